package causes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/tidy"
)

var (
	// brackets end a label, as its codes do in "Sepsis [A40-A41]".
	brackets = lazy.Regexp(`\s*[\[(][^\[(]*[\])]\s*$`)
	// codes are brackets that, unlike "(excluding cancer)", do not change what a total means.
	codes      = lazy.Regexp(`\s*[\[(][A-Z]?\d[\dA-Z., –-]*[\])]\s*$`)
	totalLabel = lazy.Regexp(`^(total|tot|all|overall|a00-y\d\d|` +
		`(total\W+)?(all|any)[ _-]?(causes?|deaths)( of death| combined|[ _](deaths|mortality)|\W+total)*\)?|` +
		`total[ _](deaths|causes|mortality)|toutes causes|insgesamt|alle todesursachen|todas las causas)$`)
)

// isTotal reports whether a label stands for all causes together.
func isTotal(label string) bool {
	return totalLabel().MatchString(strings.ToLower(codes().ReplaceAllString(label, "")))
}

// Pick returns the label that a user means in an option, where its codes may be left out.
func Pick(job *analysis.Job, option, typed string, labels []string) (string, error) {
	if slices.Contains(labels, typed) {
		return typed, nil
	}
	bare := make([]string, len(labels))
	var found []string
	for i, label := range labels {
		bare[i] = brackets().ReplaceAllString(label, "")
		if tidy.Fold(bare[i]) == tidy.Fold(typed) || tidy.Fold(label) == tidy.Fold(typed) {
			found = append(found, label)
		}
	}
	switch len(found) {
	case 0:
		return "", job.Errorf(option, "there is no cause %q; %s", typed, diag.Suggest(typed, bare))
	case 1:
		return found[0], nil
	}
	return "", job.Errorf(option, "%q could be %q or %q; write it in full", typed, found[0], found[1])
}

// readLabels finds the total among the labels, and the broader cause of each.
func (l *layout) readLabels(opt *Options) (err error) {
	var labels []string
	for _, g := range l.table.All().By("cause") {
		label := g.Key.Text("cause")
		switch {
		case label == "":
			return diag.Errorf(g.Pos(0), "the cause is missing; fill it in, or remove the row")
		case l.totalStated || !isTotal(label):
		case l.total != "":
			return diag.Errorf(g.Pos(0),
				"both %q and %q look like the total of all causes; leave one out with where or ignore", l.total, label)
		default:
			l.total, opt.Total = label, label
		}
		labels = append(labels, label)
	}
	if l.totalStated && opt.Total != "none" {
		if l.total, err = Pick(l.job, "total", opt.Total, labels); err != nil {
			return err
		}
	}
	labels = slices.DeleteFunc(labels, func(label string) bool { return label == l.total })
	if len(labels) == 0 {
		return l.job.Errorf(l.option, "%q has the total of all causes and no cause; add some, or widen where",
			l.table.Name)
	}
	return l.readCombine(opt, labels)
}

func (l *layout) readCombine(opt *Options, labels []string) error {
	l.broader = map[string]string{}
	var errs diag.List
	for _, e := range opt.Combine {
		for i, member := range e.Value {
			option := fmt.Sprintf("combine.%s.%d", e.Key, i)
			label, err := Pick(l.job, option, member, labels)
			if other, taken := l.broader[label]; err == nil && taken {
				err = l.job.Errorf(option, "%q is already part of %q; list each cause once", member, other)
			}
			errs.Add(err)
			l.broader[label] = e.Key
		}
	}
	return errs.Err()
}

package measure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// chooseBetween returns the grouping in which the two sides differ.
func chooseBetween(job *analysis.Job, keys *tidy.Table, opt *decompositionOptions) (string, error) {
	varying := keys.Varying(keys.Keys(), keys.Rows())
	if len(varying) == 0 {
		return "", job.Errorf("data",
			"the data hold one life table, and a gap needs two; name the other with against, or widen where")
	}
	if opt.Between == "" {
		holdingFrom := slices.IndexFunc(varying, func(name string) bool {
			isFrom := tidy.Condition{Column: name, Values: []string{opt.From}}
			return opt.From != "" && keys.All().Matching(isFrom).Rows != nil
		})
		switch others := keys.Varying(keys.Keys("sex"), keys.Rows()); {
		case holdingFrom >= 0:
			opt.Between = varying[holdingFrom]
		case len(others) == 0:
			opt.Between = "sex"
		case len(others) == 1:
			opt.Between = others[0]
		default:
			return "", job.Errorf("between", "the life tables differ in %s; say which to compare, as in between: %s",
				strings.Join(varying, " and "), varying[0])
		}
	}
	if c := input.Find(keys, opt.Between); c != nil && slices.Contains(varying, c.Name) {
		return c.Name, nil
	}
	return "", job.Errorf("between", "the life tables do not differ in %q; %s",
		opt.Between, diag.Suggest(opt.Between, varying))
}

// chooseEnds settles from and to: the first year to the last, males to females, or the first group to each other.
func chooseEnds(job *analysis.Job, keys *tidy.Table, between string, opt *decompositionOptions) error {
	if err := readEnds(job, keys, between, opt); err != nil {
		return err
	}
	others := slices.DeleteFunc(orderedValues(keys, between), func(value string) bool {
		return value == opt.From || slices.Contains(opt.To, value)
	})
	if opt.From == "" {
		hasOrder := between == "year" || between == "sex"
		if len(others) == 0 || len(others)+len(opt.To) > 2 && !hasOrder {
			return job.Errorf("from", "it is not clear which %s the others are to be compared with; "+
				"name it, as in from: %s", between, keys.Column(between).Text(0))
		}
		opt.From, others = others[0], others[1:]
	}
	switch {
	case opt.To != nil:
	case between == "year":
		opt.To = others[len(others)-1:]
	case between == "sex":
		opt.To = others[:1]
	default:
		opt.To = others
	}
	return nil
}

// readEnds replaces from and to, where they are given, by the values that they mean.
func readEnds(job *analysis.Job, keys *tidy.Table, between string, opt *decompositionOptions) (err error) {
	if opt.From != "" {
		if opt.From, err = valueMeant(job, "from", keys, between, opt.From); err != nil {
			return err
		}
	}
	for i, typed := range opt.To {
		option := fmt.Sprint("to.", i)
		if opt.To[i], err = valueMeant(job, option, keys, between, typed); err != nil {
			return err
		}
		if opt.To[i] == opt.From || slices.Contains(opt.To[:i], opt.To[i]) {
			return job.Errorf(option, "%q is named twice among from and to; choose another %s", typed, between)
		}
	}
	return nil
}

// orderedValues returns the values of a grouping: years rising, males before females, and others as they come.
func orderedValues(keys *tidy.Table, grouping string) []string {
	all, c := keys.All(), keys.Column(grouping)
	if grouping == "year" && c.Num != nil {
		all = all.Sorted("year")
	}
	var values []string
	for _, row := range all.Firsts(grouping) {
		values = append(values, c.Text(row))
	}
	if grouping == "sex" {
		lastFirst := []string{string(tidy.Both), string(tidy.Female), string(tidy.Male)}
		slices.SortStableFunc(values, func(a, b string) int {
			return cmp.Compare(slices.Index(lastFirst, b), slices.Index(lastFirst, a))
		})
	}
	return values
}

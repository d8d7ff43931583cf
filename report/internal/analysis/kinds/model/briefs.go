package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// adultFigure names 45q15, the chance that someone aged 15 dies before 60.
const adultFigure = "q15_45"

// figureNames are what can choose a log-quadratic table, in the order in which they are preferred.
var figureNames = []string{"q5", "q0", adultFigure, "e0"}

// A figure is one number that a log-quadratic table is to have, with where it is from.
type figure struct {
	request
	origin msg.Text
	date   float64 // NaN if not known
}

func (f figure) isOfChildren() bool { return childAge[f.by] > 0 }

func (f figure) check(key tidy.Key) error {
	f.key = key
	if err := f.checkChildDeaths(); err != nil {
		return err
	}
	if f.value <= 0 || f.value >= 1 && f.by != "e0" {
		return f.errorf("%s is %g, and must be above 0, and if it is a probability below 1; "+
			"correct it, or if it is per 1,000, declare the units of the dataset", f.by, f.value)
	}
	return nil
}

// A brief is the figures for one table.
type brief struct {
	key     tidy.Key
	figures []figure
}

// GroupKey returns the key, by which a brief finds its partners.
func (b brief) GroupKey() tidy.Key { return b.key }

// readBriefs gathers the figures of each table from the options and from every entry of the data.
func readBriefs(job *analysis.Job, opt *modelOptions) ([]brief, error) {
	if given := opt.givenChoosers(); len(given) > 2 || slices.Equal(given, figureNames[:2]) {
		return nil, job.Errorf(given[1], "the system meets one of q5 and q0, and one of q15_45 and e0; remove the rest")
	}
	briefs, err := briefsOfData(job, opt)
	if err == nil && briefs == nil {
		briefs, err = briefsOfSexes(job, opt)
	}
	if err != nil {
		return nil, err
	}
	return analysis.Map(job, briefs, func(b brief) (brief, error) {
		var own []figure
		sex := string(input.Sex(b.key))
		for _, by := range opt.givenChoosers() {
			value, err := input.ForSex(job, by, opt.chooser(by), sex)
			if err != nil {
				return b, err
			}
			r := request{by: by, value: value, pos: job.At(by + "." + sex)}
			own = append(own, figure{r, msg.T("The configuration"), math.NaN()})
		}
		return b.choose(job, own)
	})
}

// choose keeps one figure for children and one other. Those of the options come first.
func (b brief) choose(job *analysis.Job, own []figure) (brief, error) {
	all := slices.Concat(own, b.figures)
	if len(own) == 2 && len(b.figures) > 0 {
		return b, job.Errorf(own[1].by, "the options choose the table, and leave nothing to the data; remove one of "+
			"them")
	}
	child := slices.IndexFunc(all, figure.isOfChildren)
	other := slices.IndexFunc(all, func(f figure) bool { return !f.isOfChildren() })
	e0 := slices.IndexFunc(all, func(f figure) bool { return f.by == "e0" })
	adult := slices.IndexFunc(all, func(f figure) bool { return f.by == adultFigure })
	places := []int{child, other}
	switch {
	case child < 0 && e0 < 0:
		return b, b.key.Wrap(job.Errorf("", "q15_45 alone does not choose a table; give q5, q0 or e0 as well"))
	case child < 0:
		places = []int{adult, e0}
	}
	b.figures = nil
	for _, i := range places {
		if i >= 0 {
			b.figures = append(b.figures, all[i])
		}
	}
	return b, nil
}

// briefsOfSexes returns an empty brief for each sex that the options name.
func briefsOfSexes(job *analysis.Job, opt *modelOptions) ([]brief, error) {
	given := opt.givenChoosers()
	if len(given) == 0 || opt.Match != "" {
		return nil, opt.checkChoice(job, nil)
	}
	by := given[0]
	if len(opt.chooser(by).BySex) == 0 {
		by = given[len(given)-1]
	}
	requests, err := fromOptions(job, opt, by)
	briefs := make([]brief, len(requests))
	for i, r := range requests {
		briefs[i].key = r.key
	}
	return briefs, err
}

// briefsOfData returns a brief for each group of the entry that has most, with the figures of its partners in the
// other entries. Those of a life table come last, so that it gives only what no other entry does.
func briefsOfData(job *analysis.Job, opt *modelOptions) ([]brief, error) {
	inputs, err := job.Inputs()
	if err != nil || len(inputs) == 0 {
		return nil, err
	}
	isLifeTable := func(t *tidy.Table) bool { return t.Has("age") && !lifetables.IsFromMothers(t) }
	inputs = slices.Concat(slices.DeleteFunc(slices.Clone(inputs), isLifeTable),
		slices.DeleteFunc(inputs, func(t *tidy.Table) bool { return !isLifeTable(t) }))
	entries, lead := make([][]brief, len(inputs)), 0
	for i, t := range inputs {
		if entries[i], err = opt.readEntry(job, t); err != nil {
			return nil, err
		}
		alike := func(other *tidy.Table) bool { return slices.Equal(other.Values(), t.Values()) }
		if slices.ContainsFunc(inputs[:i], alike) {
			return nil, job.Errorf("data", "%q gives the same figures as an entry before it; "+
				"stack the two in an analysis of the kind table, and name that", t.Name)
		}
		if size(entries[i]) >= size(entries[lead]) {
			lead = i
		}
	}
	partners := make([]*input.Partners[brief], len(inputs))
	for i, t := range inputs {
		partners[i] = input.NewPartners(job, "data", t.Name, entries[i], input.AnyYear|input.StatedSex)
	}
	return analysis.Map(job, entries[lead], func(own brief) (brief, error) {
		joined := brief{key: own.key}
		for i := range entries {
			b := own
			if i != lead {
				if b, err = partners[i].One(own.key); err != nil {
					return b, err
				}
			}
			joined.figures = append(joined.figures, b.figures...)
		}
		return joined, nil
	})
}

// size puts the entries with more groupings first, and then those with more groups.
func size(entry []brief) float64 {
	return float64(len(entry[0].key.Without("year"))) - 1/float64(len(entry)+1)
}

// readEntry reads one entry of the data: mothers' reports, life tables, or a row for each population.
func (opt *modelOptions) readEntry(job *analysis.Job, t *tidy.Table) (briefs []brief, err error) {
	err = input.Reserve(job, "data", t, "e0", "q0", "q5", "k", adultFigure, "figure", "value", "origin", "date")
	switch {
	case err != nil:
		return nil, err
	case opt.Sex != nil && (t.Has("sex") || len(opt.Sex) > 1):
		return nil, job.Errorf("sex", "sex names the one sex of data that name none; to keep one, write where: {sex: "+
			"%s}",
			opt.Sex[0])
	case lifetables.IsFromMothers(t):
		briefs, err = analysis.Map(job, t.Groups("age"), briefOfMothers)
	case t.Has("age"):
		briefs, err = opt.briefsOfTables(job, t)
	default:
		briefs, err = opt.briefsOfRows(job, t)
	}
	if opt.Sex != nil {
		for i := range briefs {
			briefs[i].key = briefs[i].key.With("sex", tidy.Text(opt.Sex[0]))
		}
	}
	return briefs, err
}

func figureOf(g tidy.Group, by string, value float64) figure {
	r := request{key: g.Key, by: by, value: value, pos: g.Pos(0), fromData: true}
	return figure{r, msg.Source(g.Table.Name), lifetables.DateOf(g.Key)}
}

func briefOfMothers(g tidy.Group) (brief, error) {
	single := lifetables.FromMothers(g)
	if math.IsNaN(single.Q5) {
		return brief{}, g.Errorf(0, "there is no estimate from mothers aged 25-34; keep those ages")
	}
	f := figureOf(g, "q5", single.Q5)
	f.date = single.Date
	return brief{g.Key, []figure{f}}, nil
}

func (opt *modelOptions) briefsOfTables(job *analysis.Job, t *tidy.Table) ([]brief, error) {
	names := []string{"q5", adultFigure}
	if opt.Match != "" {
		names = []string{opt.Match}
	}
	tables, err := readObserved(job, "data", t, opt.Match == "e0")
	if err != nil {
		return nil, err
	}
	spans := map[string]age.Group{"q0": {Width: 1}, "q5": {Width: 5}, adultFigure: {Start: 15, Width: 45}}
	return analysis.Map(job, tables, func(o observed) (brief, error) {
		b := brief{key: o.Key}
		for _, by := range names {
			if opt.Match == "" && by == "q5" && o.Ages[0].Start > 0 {
				continue // a table of adults
			}
			value, err := o.e0()
			if by != "e0" {
				value, err = o.q(spans[by])
			}
			if err != nil {
				return b, err
			}
			f := figureOf(o.Group, by, value)
			f.observed = &o
			b.figures = append(b.figures, f)
		}
		return b, nil
	})
}

func (opt *modelOptions) briefsOfRows(job *analysis.Job, t *tidy.Table) ([]brief, error) {
	headers := map[string]string{"q5": "5q0", "q0": "1q0", adultFigure: "45q15"}
	names := slices.DeleteFunc(slices.Clone(figureNames), func(name string) bool {
		there := hasNumbers(t, name) || hasNumbers(t, cmp.Or(headers[name], name))
		return !there || opt.Match != "" && name != opt.Match
	})
	if len(names) == 0 {
		return nil, job.Errorf("data", "%q needs ages, or one of the columns q5, q0, q15_45 and e0 (it has %s); "+
			"name one in the dataset with columns: {q5: HEADER}", t.Name, diag.Some(t.Names(), 12))
	}
	return analysis.Map(job, rowGroups(t), func(g tidy.Group) (brief, error) {
		b := brief{key: g.Key}
		for _, by := range names {
			if f := figureOf(g, by, numbers(g, by, cmp.Or(headers[by], by))[0]); !math.IsNaN(f.value) {
				if date := numbers(g, "date")[0]; !math.IsNaN(date) {
					f.date = date
				}
				b.figures = append(b.figures, f)
			}
		}
		first := figureOf(g, names[0], math.NaN())
		if b.figures != nil {
			first = b.figures[0]
		}
		return b, first.checkRow(g)
	})
}

package projection

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type fertilityOptions struct {
	Rates      config.Ref     `yaml:"rates" doc:"Births a year to a woman, by age; by year, or those at the start."`
	Total      totalFertility `yaml:"total" min:"0" max:"15" doc:"Total fertility: a number, a table by year, or a path such as {2020: 2.2, 2050: 1.8}."`
	Pattern    config.Ref     `yaml:"pattern" doc:"With total: the share of it at each age, on any scale."`
	Decline    []float64      `yaml:"decline" min:"-1" max:"1" doc:"The fraction by which fertility falls during each step. The last one given holds for the rest."`
	EventsOver float64        `yaml:"events_over" min:"0.01" max:"100" doc:"Where the rates are made from births: the years over which those were counted."`
}

// totalFertility is a number or a table, or else a path by year.
type totalFertility = config.Either[config.Either[float64, config.Ref], config.Map[float64]]

// fertility is a variant's rates, or its pattern and total.
type fertility struct {
	byAge   *assumption
	total   *assumption // nil where byAge holds rates
	decline []float64
	births  input.Counts // tells over how many years they were counted, where byAge holds them
}

// mostChildren is a total fertility beyond that of any population.
const mostChildren = 15

// fertilityOf spells out the short form of the option.
func fertilityOf(a assumptions) fertilityOptions {
	if a.Fertility.First != nil {
		return fertilityOptions{Rates: *a.Fertility.First}
	}
	return *cmp.Or(a.Fertility.Second, &fertilityOptions{})
}

// over lays a variant's options over the common ones. Its own rates or total stand alone, but for the age pattern.
func (o fertilityOptions) over(common fertilityOptions) fertilityOptions {
	switch {
	case o.Rates.IsSet():
	case o.Total.IsSet():
		o.Pattern = cmp.Or(o.Pattern, common.Pattern, common.Rates)
	default:
		o.Rates, o.Total, o.Pattern = common.Rates, common.Total, cmp.Or(o.Pattern, common.Pattern)
		o.EventsOver = cmp.Or(o.EventsOver, common.EventsOver)
		if o.Decline == nil {
			o.Decline = common.Decline
		}
	}
	return o
}

func (v *variant) readFertility(common, own assumptions) (err error) {
	o, f := fertilityOf(own).over(fertilityOf(common)), &v.fertility
	inData := !o.Rates.IsSet() && !o.Pattern.IsSet() && len(v.data.fertility) > 0
	switch {
	case o.Rates.IsSet() && (o.Total.IsSet() || o.Pattern.IsSet()):
		return v.errorf("fertility.rates", "rates stand in place of total and pattern; keep one or the other")
	case o.Rates.IsSet(), inData && !o.Total.IsSet():
	case !o.Total.IsSet() || !o.Pattern.IsSet() && !inData:
		return v.errorf("fertility", "fertility needs rates by age, or a total with a pattern; "+
			"give fertility: NAME, or fertility: {total: 2.1, pattern: NAME}")
	default:
		if f.total, err = v.readTotal(o.Total); err != nil {
			return err
		}
	}
	t := v.job.Table(cmp.Or(o.Rates, o.Pattern))
	if inData {
		if t, err = v.data.join(v.job, v.data.fertility); err != nil {
			return err
		}
		v.job.Check("fertility-from-data", nil).Note("No fertility by age was named, so it is that of the data.")
	}
	f.decline = o.Decline
	if f.byAge, err = v.readByAge(t); err != nil {
		return err
	}
	f.births = input.Counts{
		Job: v.job, Option: "fertility", Period: input.AssumePeriod, Over: o.EventsOver,
		OverOption: "fertility.events_over",
	}
	if inData && t.Has("deaths") { // births that stand beside the deaths cover the same years
		f.births.Option = "data"
	}
	return v.checkFertility(o)
}

func (v *variant) checkFertility(o fertilityOptions) error {
	switch f := &v.fertility; {
	case len(o.Decline) > v.clock.steps:
		return v.errorf("fertility.decline", "%d declines are given for %s; remove the last, or raise until",
			len(o.Decline), diag.Count(v.clock.steps, "step"))
	case len(o.Decline) > 0 && cmp.Or(f.total, f.byAge).Varies("year"):
		return v.errorf("fertility.decline", "fertility is given for several years, so it has its path already; "+
			"remove decline, or keep one year with where")
	case o.EventsOver > 0 && (f.total != nil || f.byAge.column != "births"):
		return v.errorf("fertility.events_over", "events_over applies to rates that are made from births; remove it")
	}
	return nil
}

func (v *variant) readTotal(total totalFertility) (*assumption, error) {
	const path = "fertility.total"
	subject := msg.T("Total fertility")
	if total.First != nil {
		return v.assume(subject, path, unsexed(v.numberOrTable(*total.First, "tfr")), "tfr", "total")
	}
	if len(*total.Second) == 0 {
		return nil, v.errorf(path, "the path is empty; write it as {2020: 2.2, 2050: 1.8}")
	}
	written := present.NewTable("", msg.Text{})
	for _, e := range *total.Second {
		year, err := strconv.ParseFloat(e.Key, 64)
		if err != nil || !(year > 0 && year < 1e4) {
			return nil, diag.Errorf(e.Pos, "%q is not a year; write the path as {2020: 2.2, 2050: 1.8}", e.Key)
		}
		written.Add(nil, tidy.Keys("year", []float64{year}), tidy.Num("tfr", e.Value))
	}
	return v.assume(subject, path, written.Table(), "tfr")
}

// readByAge finds the rates, shares or births in a table. One that is by sex must have them for women alone.
func (v *variant) readByAge(t *tidy.Table) (*assumption, error) {
	path, subject := "fertility.rates", msg.T("Fertility")
	if v.fertility.total != nil {
		path, subject = "fertility.pattern", msg.T("The age pattern of fertility")
	} else if len(v.fertility.decline) > 0 {
		subject = msg.T("Fertility before any decline")
	}
	column := valueColumn(t, "fx", "asfr", "share", "births")
	if err := v.job.Need(v.option(path), t, column, "age"); err != nil {
		return nil, err
	}
	men := t.All().Matching(tidy.Condition{Column: "sex", Values: []string{agesex.Male}})
	if i := slices.IndexFunc(men.Numbers(column), func(x float64) bool { return x > 0 }); i >= 0 {
		return nil, men.Errorf(i, "%s is given for males, but fertility is the births of both sexes by age of mother; "+
			"give it for females alone, or with no sex", column)
	}
	if women := t.All().Matching(tidy.Condition{Column: "sex", Values: []string{agesex.Female}}); len(women.Rows) > 0 {
		t = t.Take(women.Rows).Without("sex")
	}
	// Beside the population, the ages at which nobody gives birth may be left empty.
	if values := t.Column(column).Num; t.Has("population") && values != nil {
		t = t.Take(slices.DeleteFunc(t.Rows(), func(row int) bool { return tidy.IsMissing(values[row]) }))
	}
	if column == "births" && t.Varies("year") {
		return nil, v.errorf(path, "%q has the births of several years, and only the base population to divide "+
			"them by; keep one year with where, or give rates", t.Name)
	}
	return v.assume(subject, path, t, column)
}

func (v *variant) setFertility(c *course) error {
	f := &v.fertility
	rates, errRates := f.byAge.follow(c.key,
		func(g tidy.Group) ([]float64, error) { return v.fertilityRates(g, c.base) })
	var totals []float64
	var errTotals error
	if f.total != nil {
		totals, errTotals = f.total.numbers(c.key, 0, mostChildren, "give it in children to a woman")
	}
	if err := analysis.Worst(errRates, errTotals); err != nil {
		return err
	}
	left := 1.0 // after the declines so far
	for i := range c.steps {
		step := &c.steps[i]
		step.Fertility = rates[i]
		if totals != nil {
			floats.Scale(totals[i], step.Fertility)
		}
		floats.Scale(left, step.Fertility)
		if len(f.decline) > 0 {
			step.Decline = f.decline[min(i, len(f.decline)-1)]
		}
		left *= 1 - step.Decline
	}
	return nil
}

package censuses

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type fertilityOptions struct {
	Rates   config.Ref                                                             `yaml:"rates" doc:"Births a year to a woman, by age; by year, or those at the start."`
	Total   config.Either[config.Either[float64, config.Ref], config.Map[float64]] `yaml:"total" min:"0" max:"15" doc:"Total fertility: a number, a table by year, or a path such as {2020: 2.2, 2050: 1.8}."`
	Pattern config.Ref                                                             `yaml:"pattern" doc:"With total: the share of it at each age, on any scale."`
	Decline []float64                                                              `yaml:"decline" min:"-1" max:"1" doc:"The fraction by which fertility falls during each step. The last one given holds for the rest."`
}

// fertility is a variant's rates, or its pattern and total.
type fertility struct {
	byAge   series
	total   series // with no source where byAge holds rates
	decline []float64
}

// mostChildren is a total fertility beyond that of any population.
const mostChildren = 15

func fertilityOf(a assumptions) fertilityOptions {
	if a.Fertility.First != nil {
		return fertilityOptions{Rates: *a.Fertility.First}
	}
	return *cmp.Or(a.Fertility.Second, &fertilityOptions{})
}

// over lays a variant's options over the common ones. A variant's own rates or total stand alone, but for the age pattern.
func (o fertilityOptions) over(base fertilityOptions) fertilityOptions {
	switch {
	case o.Rates.IsSet():
	case o.Total.IsSet():
		o.Pattern = cmp.Or(o.Pattern, base.Pattern, base.Rates)
	default:
		o.Rates, o.Total, o.Pattern = base.Rates, base.Total, cmp.Or(o.Pattern, base.Pattern)
		if o.Decline == nil {
			o.Decline = base.Decline
		}
	}
	return o
}

func (v *variant) readFertility(common, own assumptions) (err error) {
	o, f := fertilityOf(own).over(fertilityOf(common)), &v.fertility
	path, inData := "fertility.pattern", !o.Rates.IsSet() && !o.Pattern.IsSet() && len(v.inputs.fertility) > 0
	switch {
	case o.Rates.IsSet() && (o.Total.IsSet() || o.Pattern.IsSet()):
		return v.errorf("fertility.rates", "rates stand in place of total and pattern; keep one or the other")
	case o.Rates.IsSet(), inData && !o.Total.IsSet():
		path = "fertility.rates"
	case !o.Total.IsSet() || !o.Pattern.IsSet() && !inData:
		return v.errorf("fertility", "fertility needs rates by age, or a total with a pattern; give fertility: NAME, or fertility: {total: 2.1, pattern: NAME}")
	case o.Total.First != nil:
		f.total, err = v.newSeries("fertility.total", *o.Total.First, "tfr", "total")
	default:
		f.total, err = v.writtenPath(*o.Total.Second)
	}
	if err != nil {
		return err
	}
	t := v.job.Table(cmp.Or(o.Rates, o.Pattern))
	if inData {
		if t, err = v.fromData(v.inputs.fertility); err != nil {
			return err
		}
		v.job.Check("fertility-from-data", nil).Note("No fertility by age was named, so it is that of the data.")
	}
	if err := v.readByAge(path, t); err != nil {
		return err
	}
	if f.decline = o.Decline; len(f.decline) > v.clock.steps {
		return v.errorf("fertility.decline", "%d declines are given for %s; remove the last, or raise until", len(f.decline), diag.Count(v.clock.steps, "step"))
	}
	if level := cmp.Or(f.total.source, f.byAge.source); len(f.decline) > 0 && slices.Contains(groupings(level.Table), "year") {
		return v.errorf("fertility.decline", "fertility is given for several years, so it has its path already; remove decline, or keep one year with where")
	}
	return nil
}

// readByAge finds the rates, shares or births in a table. One that is by sex must have them for women alone.
func (v *variant) readByAge(path string, t *tidy.Table) error {
	column, err := valueColumn(v.job, v.option(path), t, "fx", "asfr", "share", "births")
	if err := cmp.Or(err, v.job.Need(v.option(path), t, "age")); err != nil {
		return err
	}
	men := t.All().Matching(tidy.Condition{Column: "sex", Values: []string{male}})
	if i := slices.IndexFunc(men.Numbers(column), func(x float64) bool { return x > 0 }); i >= 0 {
		return men.Errorf(i, "%s is given for males, but fertility is the births of both sexes by age of mother; give it for females alone, or with no sex", column)
	}
	if women := t.All().Matching(tidy.Condition{Column: "sex", Values: []string{female}}); len(women.Rows) > 0 {
		t = t.Take(women.Rows).Without("sex")
	}
	if values := t.Column(column).Num; t.Has("population") && values != nil { // beside the population, other ages are left empty
		t = t.Take(slices.DeleteFunc(t.Rows(), func(row int) bool { return tidy.IsMissing(values[row]) }))
	}
	if column == "births" && slices.Contains(groupings(t), "year") {
		return v.errorf(path, "%q has the births of several years, and only the base population to divide them by; keep one year with where, or give rates", t.Name)
	}
	if column == "births" && path == "fertility.rates" {
		warnOfPeriods(v.job, t, column)
	}
	v.fertility.byAge, err = v.seriesOf(path, t, column)
	return err
}

// perWoman turns a year's births into rates, by the women of the base population.
func (v *variant) perWoman(s schedule, b base) (schedule, error) {
	grid := age.Common(s.ages, b.ages)
	births, errBirths := s.on(grid)
	women, errWomen := age.Pool(b.people[projection.Female], b.ages, grid)
	if len(grid) == 0 || errBirths != nil || errWomen != nil || !near(floats.Sum(births), floats.Sum(s.values)) {
		return s, s.Errorf(0, "the ages of the mothers, %s to %s, do not fit those of the population; regroup them, or give rates", s.ages[0], s.last())
	}
	rows := make([]int, len(grid))
	for i, group := range grid {
		rows[i] = s.Rows[s.ages.Index(group.Start)]
	}
	s.Rows, s.ages, s.values = rows, grid, births
	for i := range births {
		if births[i] > 0 && women[i] == 0 {
			return s, s.Errorf(i, "ages %s have %g births but no women; correct one of the two", grid[i], births[i])
		} else if births[i] > 0 {
			births[i] /= women[i]
		}
	}
	v.job.Check("fertility-from-births", nil).Note("The fertility rates are the births, taken as those of one year, divided by the women of the base population.")
	return s, nil
}

func (v *variant) writtenPath(points config.Map[float64]) (series, error) {
	b := tidy.NewBuilder("", msg.T(""))
	for _, e := range points {
		year, err := strconv.ParseFloat(e.Key, 64)
		if err != nil || !(year > 0 && year < 1e4) {
			return series{}, diag.Errorf(e.Pos, "%q is not a year; write the path as {2020: 2.2, 2050: 1.8}", e.Key)
		}
		b.Add(nil, tidy.Keys("year", []float64{year}), tidy.Num("tfr", e.Value))
	}
	if len(points) == 0 {
		return series{}, v.errorf("fertility.total", "the path is empty; write it as {2020: 2.2, 2050: 1.8}")
	}
	return v.seriesOf("fertility.total", b.Table(), "tfr")
}

func (v *variant) setFertility(c *course) error {
	f, what := &v.fertility, "Fertility before any decline"
	if f.total.source != nil {
		what = "The age pattern of fertility"
	} else if len(f.decline) == 0 {
		what = "Fertility"
	}
	rates, err := v.along(f.byAge.source, c.key, what, func(g tidy.Group) ([]float64, error) { return v.fertilityRates(g, c.base) })
	var totals [][]float64
	if f.total.source != nil {
		var errTotals error
		totals, errTotals = v.along(f.total.source, c.key, "Total fertility", f.total.bounded(0, mostChildren, "give it in children to a woman"))
		err = errors.Join(err, errTotals)
	}
	if err != nil {
		return err
	}
	left := 1.0
	for i := range c.steps {
		step := &c.steps[i]
		if step.Fertility = rates[i]; totals != nil {
			floats.Scale(totals[i][0], step.Fertility)
		}
		floats.Scale(left, step.Fertility)
		if len(f.decline) > 0 {
			step.Decline = f.decline[min(i, len(f.decline)-1)]
		}
		left *= 1 - step.Decline
	}
	return nil
}

// fertilityRates returns the rate in each group of the population. A pattern is scaled to a total of one child.
func (v *variant) fertilityRates(g tidy.Group, b base) ([]float64, error) {
	ages, column, isPattern := b.ages, v.fertility.byAge.column, v.fertility.total.source != nil
	s, err := readSchedule(g, column)
	if err != nil {
		return nil, err
	}
	if s = s.closed(float64(v.clock.width)); s.last().IsOpen() {
		s.ages[len(s.ages)-1].Width = float64(v.clock.width)
		if len(s.ages) > 1 {
			s.ages[len(s.ages)-1].Width = s.ages[len(s.ages)-2].Width
		}
		v.job.Check("fertility-ages", nil).Repair().Note("The open group of mothers was taken as ages %s.", s.last())
	}
	if column == "births" {
		if s, err = v.perWoman(s, b); err != nil {
			return nil, err
		}
	}
	children := slices.Clone(s.values) // born to a woman who lives through each group
	for i, group := range s.ages {
		if !isPattern || column == "fx" || column == "births" {
			children[i] *= group.Width
		}
		if children[i] > 0 && (group.Start < ages[1].Start || group.End() > ages[len(ages)-1].Start+float64(v.clock.width)) {
			return nil, s.Errorf(i, "mothers aged %s must lie between the first age group of the population and its open group, %s; narrow their ages", group, ages[len(ages)-1])
		}
	}
	if isPattern {
		if floats.Sum(children) == 0 {
			return nil, s.Errorf(0, "the pattern of fertility is zero at every age; correct it")
		}
		floats.Scale(1/floats.Sum(children), children)
	} else if err := v.checkRates(s, floats.Sum(children)); err != nil {
		return nil, err
	}
	rates := v.spread(children, s.ages, ages, "Fertility")
	floats.Scale(1/float64(v.clock.width), rates)
	return rates, nil
}

// checkRates looks for shares, or rates per 1,000, that were passed off as rates.
func (v *variant) checkRates(s schedule, total float64) error {
	switch sum := floats.Sum(s.values); {
	case math.Abs(sum-100) < 0.5:
		return s.Errorf(0, "the fertility rates add up to %.4g, so they are percentages of the total and not rates; give them as pattern, with a total", sum)
	case total > mostChildren:
		return s.Errorf(0, "the fertility rates come to %.4g children for each woman; declare the units of the dataset if they are per 1,000", total)
	case math.Abs(sum-1) < 0.002 && v.fertility.byAge.column != "births":
		v.job.Check("fertility-shares", s.Key).Warn("The fertility rates add up to 1, as shares of the total would. Read as rates, they come to %.3g children for each woman.", total)
	}
	return nil
}

// spread brings counts onto the groups of the population, evenly within any group that has to be split.
func (v *variant) spread(counts []float64, from, to age.Grid, what string) []float64 {
	spread := make([]float64, len(to))
	for i, group := range from {
		first := to.Containing(max(group.Start, 0))
		if group.End() <= to[first].End() {
			spread[first] += counts[i]
			continue
		}
		if group.IsOpen() { // as wide as the group before it, or as a step
			if group.Width = float64(v.clock.width); i > 0 {
				group.Width = from[i-1].Width
			}
			if counts[i] != 0 && v.said.first("open "+what) {
				v.job.Check("ages-spread", nil).Repair().Note("%s ends with the open group %s, which was taken as ages %s.", what, from[i], group)
			}
		}
		if counts[i] != 0 && group.End() > to[first].End() && v.said.first("spread "+what) {
			v.job.Check("ages-spread", nil).Repair().Note("%s is given in wider age groups than the population's, and was spread evenly within them.", what)
		}
		for j := first; j < len(to) && to[j].Start < group.End(); j++ {
			spread[j] += counts[i] * (min(group.End(), to[j].End()) - max(group.Start, to[j].Start)) / group.Width
		}
	}
	return spread
}

func (v *variant) setSexRatio(c *course) error {
	ratios, err := v.along(v.sexRatio.source, c.key, "The sex ratio at birth", v.sexRatio.bounded(0.5, 2, "give boys for each girl, such as 1.05"))
	for i, ratio := range ratios {
		c.steps[i].SexRatio = ratio[0]
	}
	return err
}

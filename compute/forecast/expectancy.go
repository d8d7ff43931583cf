package forecast

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
)

// ErrExtreme is returned when an index has run so far that the rates mean nothing.
var ErrExtreme = errors.New("the forecast runs to death rates too extreme to compute with")

// expectancies computes the column e of many life tables on one grid by one
// rule. Each result is overwritten by the next.
type expectancies struct {
	ages     age.Grid
	rule     lifetable.Options
	table    lifetable.Table
	rates, e []float64
	// halves is true when, beyond the first row, the rule is just that those who
	// die live half of a single year. Those rows then need no full table.
	halves bool
	head   age.Grid // the first group, and all the rest as one
}

func newExpectancies(ages age.Grid, rule lifetable.Options) (*expectancies, error) {
	last := len(ages) - 1
	if last < 0 || !ages[last].IsOpen() {
		return nil, errors.New("life expectancy needs an open last age group")
	}
	l := &expectancies{ages: ages, rule: rule, rates: make([]float64, last+1), e: make([]float64, last+1)}
	switch rule.Method {
	case "", lifetable.Standard, lifetable.Mortpak, lifetable.Actuarial, lifetable.Chiang:
		l.halves = last > 0 && !slices.ContainsFunc(ages[:last], func(g age.Group) bool { return g.Width != 1 })
		l.head = age.Grid{ages[0], age.Open(ages[0].End())}
	}
	return l, nil
}

func (l *expectancies) ofRates(rates []float64) ([]float64, error) {
	err := l.table.Rebuild(lifetable.Input{Ages: l.ages, M: rates}, l.rule)
	return l.table.E, err
}

func (l *expectancies) ofLogs(logs []float64) ([]float64, error) {
	if l.halves && l.olderRows(logs) {
		l.rates[0], l.rates[1] = exp(logs[0]), 1/l.e[1]
		if err := l.table.Rebuild(lifetable.Input{Ages: l.head, M: l.rates[:2]}, l.rule); err != nil {
			return nil, err
		}
		l.e[0] = l.table.E[0]
		return l.e, nil
	}
	if err := exponentiate(l.rates, logs); err != nil {
		return nil, err
	}
	return l.ofRates(l.rates)
}

// atBirth returns e0 from the log rate at age 0 and e1, on single years of age.
// ok is false where the separation rule does not settle it.
func (l *expectancies) atBirth(logRate, later float64) (e float64, ok bool) {
	if !(logRate < 0 && logRate > -maxLog) {
		return 0, false
	}
	m := exp(logRate)
	a, ok := l.rule.Separation.Infant(l.rule.Sex, m)
	q := lifetable.Probability(1, m, a)
	return a*q + (1-q)*(1+later), ok
}

// olderRows fills e beyond the first row, unless some rate is too high for
// half a year to give a probability below 1, or is out of range.
func (l *expectancies) olderRows(logs []float64) bool {
	const highest = 0.69 // just under ln 2
	last, column := len(logs)-1, l.e[:len(logs)]
	if !inRange(logs[0]) || !inRange(logs[last]) {
		return false
	}
	e := exp(-logs[last])
	column[last] = e
	for x := last - 1; x > 0; x-- {
		y := logs[x]
		if !(y < highest && y > -maxLog) {
			return false
		}
		lived := 2 / (2 + exp(y)) // L/l, and the chance of surviving is 2L/l − 1
		e = lived + (lived+lived-1)*e
		column[x] = e
	}
	return true
}

func inRange(logRate float64) bool { return logRate > -maxLog && logRate < maxLog }

func exponentiate(rates, logs []float64) error {
	for x, y := range logs {
		if !inRange(y) {
			return ErrExtreme
		}
		rates[x] = exp(y)
	}
	return nil
}

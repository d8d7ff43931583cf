package lifetable

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
)

// Survival returns l(y)/l(x), the chance of living from exact age x to exact
// age y. Both must be bounds of the table's groups.
func (t *Table) Survival(x, y float64) (float64, error) {
	from, to := t.Ages.Index(x), t.Ages.Index(y)
	if last := len(t.Ages) - 1; y == t.Ages[last].End() {
		to = last + 1
	}
	switch {
	case y < x:
		return 0, fmt.Errorf("age %g comes before age %g", y, x)
	case from < 0:
		return 0, fmt.Errorf("no age group starts at %g", x)
	case to < 0:
		return 0, fmt.Errorf("no age group starts at %g", y)
	}
	p := 1.0
	for _, q := range t.Q[from:to] {
		p *= 1 - q
	}
	return p, nil
}

// Lived returns the years lived in a group whose bounds are bounds of the table.
func (t *Table) Lived(g age.Group) (float64, error) {
	i := t.Ages.Index(g.Start)
	if i < 0 {
		return 0, fmt.Errorf("the life table has no age group that starts at %g", g.Start)
	}
	if g.IsOpen() {
		return t.T[i], nil
	}
	lived, err := age.Pool(t.PersonYears, t.Ages, age.Grid{g})
	if err != nil {
		return 0, err
	}
	return lived[0], nil
}

// Ratio returns the factor that turns the people in a group into the same
// cohort some years later, L(x+years)/L(x), or earlier when years is negative.
// Ages below zero stand for births, at l(0) a year: the group from −5 to 0 is
// five years of them.
func (t *Table) Ratio(g age.Group, years float64) (float64, error) {
	from, err := t.livedOrBorn(g)
	if err != nil {
		return 0, err
	}
	to, err := t.livedOrBorn(age.Group{Start: g.Start + years, Width: g.Width})
	if err != nil {
		return 0, err
	}
	if from == 0 {
		return 0, fmt.Errorf("nobody in the life table lives to ages %s", g)
	}
	return to / from, nil
}

func (t *Table) livedOrBorn(g age.Group) (float64, error) {
	switch {
	case g.Start >= 0:
		return t.Lived(g)
	case t.Ages[0].Start > 0:
		return 0, fmt.Errorf("the life table starts at age %g, so it does not reach back to birth", t.Ages[0].Start)
	case g.End() > 0:
		return 0, fmt.Errorf("ages %g to %g mix people born and unborn", g.Start, g.End())
	}
	return g.Width * t.Survivors[0], nil
}

// SurvivalRatios returns the column P as it is customarily printed, with NaN
// where there is none.
//
// A table by single years looks back: L(0)/l(0), then L(x)/L(x−1). Any other
// looks ahead: L(x+n)/L(x), and T(x+n)/T(x) into the open group. In an abridged
// table, row 0 is from five years of births to ages 0-4 and row 1 from 0-4 to 5-9.
func (t *Table) SurvivalRatios() []float64 {
	return t.AppendSurvivalRatios(make([]float64, 0, len(t.Ages)))
}

// AppendSurvivalRatios appends [Table.SurvivalRatios] to p, for loops over many tables.
func (t *Table) AppendSurvivalRatios(p []float64) []float64 {
	ages, lived := t.Ages, t.PersonYears
	w := len(ages) - 1
	single := w > 0 && ages[w].Start-ages[0].Start == float64(w)
	abridged := w >= 2 && ages[0] == age.Group{Start: 0, Width: 1} && ages[1].Width == 4
	for i := range ages {
		to, from := 0.0, 0.0
		switch {
		case i == w:
		case single && i > 0:
			to, from = lived[i], lived[i-1]
		case single && ages[0].Start == 0:
			to, from = lived[0], t.Survivors[0]
		case single:
		case abridged && i == 0:
			to, from = lived[0]+lived[1], 5*t.Survivors[0]
		case abridged && i == 1 && ages[2].Width == 5:
			to, from = lived[2], lived[0]+lived[1]
		case abridged && i == 1 && ages[2].IsOpen():
			to, from = t.T[2], t.T[0]
		case ages[i+1].IsOpen():
			to, from = t.T[i+1], t.T[i]
		case ages[i+1].Width == ages[i].Width:
			to, from = lived[i+1], lived[i]
		}
		ratio := math.NaN()
		if from > 0 {
			ratio = to / from
		}
		p = append(p, ratio)
	}
	return p
}

package graduate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
)

// The formula splits deaths up to this age, and the tail rule reshapes the ten years before it.
const (
	formulaEnd = 100
	tailStart  = 90
)

// Options choose how [Complete] works. The zero value suits any ordinary abridged table.
type Options struct {
	Formula Formula // BeersModified by default
	// Sex chooses the default model for childhood.
	Sex lifetable.Sex
	// Childhood holds a model's survivors at exact ages 0 to 5, on any radix. By default deaths
	// at 1-4 are shared as in the Coale-Demeny West table of the same child mortality.
	Childhood []float64
	// Shares split the deaths of the open group among five-year groups up to 95-99
	// and then 100+, in proportion. By default a Kannisto curve does.
	Shares []float64
	// Substitute is the age, 1 to 4, at which five times the deaths stand in for the total
	// under age 5. By default it is 2, unless another joins childhood to the formula more smoothly.
	Substitute int
	// KeepTail turns the tail rule off.
	KeepTail bool
	// TailDeaths is the number of deaths at 90-99 that the tail rule aims at; by default, what the formula gave.
	TailDeaths float64
	// WholeNumbers rounds survivors and deaths at every step, as the 1978 report does.
	WholeNumbers bool
	// OpenAge is where the table ends: by default 100, or the abridged table's own open age if that is higher.
	OpenAge int
	// ClosedLastRow drops the open group. The year before it keeps its one-year q,
	// and its L covers all later life at its own death rate.
	ClosedLastRow bool
}

// A Result is a complete life table with the steps that led to it.
type Result struct {
	Table *lifetable.Table
	// Abridged is the table that was split: the input on the ages 0, 1-4, 5-9 and so on.
	Abridged *lifetable.Table
	OldAge   OldAge
	// Childhood is nil for a table that starts after birth.
	Childhood *Childhood
	// Totals are the five-year deaths that the formula was given, from the first age to 95-99.
	// Under age 5 they hold the substitute.
	Totals []float64
	// Split holds the deaths at single ages, from the first to 99, before any were mended
	// or reshaped: the formula's from age 5 on. They may be negative.
	Split []float64
	// Mended lists the groups in which the formula's deaths were negative or implausible.
	// There the abridged table's hazard was interpolated, which keeps the group's q.
	Mended []age.Group
	Tail   Tail
}

// work is a complete table in the making. Its slices start at the table's first age.
type work struct {
	Result
	opt     Options
	first   int       // age
	end     int       // the age at which the single years end
	l       []float64 // abridged survivors at every fifth age, extended to end
	hazards []float64 // −ln(1 − q) of each five-year group
	q       []float64 // by single years
}

// Complete turns an abridged life table into one by single years, by the procedure
// of the Department of Census and Statistics of Sri Lanka (1978):
//
//  1. The deaths of the open group are split into five-year groups.
//  2. Ages 1 to 4 come from a model table.
//  3. The deaths under age 5, which infants dominate, are replaced by a substitute.
//  4. A formula splits the five-year deaths at ages 5 to 99.
//  5. At 90-99 the second difference of q is held constant.
//
// The table needs a bound at every fifth age up to its last group, which is taken as
// open and must start at 50 or later.
func Complete(abridged *lifetable.Table, opt Options) (*Result, error) {
	w := &work{opt: opt}
	w.opt.Formula = cmp.Or(opt.Formula, BeersModified)
	if err := w.prepare(abridged); err != nil {
		return nil, err
	}
	for _, step := range []func() error{w.extend, w.childhood, w.split, w.mend, w.assemble} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return &w.Result, nil
}

// round goes to the nearest whole number, halves up, if that was asked for. The
// margin lets a decimal half that binary arithmetic left just short go up too.
func (w *work) round(x float64) float64 {
	if w.opt.WholeNumbers {
		return math.Floor(x + 0.5 + 1e-7)
	}
	return x
}

// prepare checks the options and brings the input to the abridged ages.
func (w *work) prepare(t *lifetable.Table) error {
	grid, err := abridgedGrid(t)
	if err != nil {
		return err
	}
	open := int(grid[len(grid)-1].Start)
	w.first, w.opt.OpenAge = int(grid[0].Start), cmp.Or(w.opt.OpenAge, max(open, formulaEnd))
	w.end = max(open, formulaEnd, (w.opt.OpenAge+4)/5*5)
	switch {
	case w.opt.OpenAge < w.first+5 || w.opt.OpenAge > max(open, 130):
		return fmt.Errorf("the open age is %d, and must lie between %d and 130", w.opt.OpenAge, w.first+5)
	case w.opt.Substitute < 0 || w.opt.Substitute > 4:
		return fmt.Errorf("the substitute is taken from an age between 1 and 4, not %d", w.opt.Substitute)
	case w.opt.WholeNumbers && t.Survivors[0] < 1000:
		return fmt.Errorf("whole numbers need a radix of 1,000 or more, and the table has %g", t.Survivors[0])
	}
	// A printed table's survivors are rounded, down to 0 at the oldest ages, so q is
	// what counts; but whole numbers carry on from the survivors as printed.
	n := t.Ages.Index(float64(open)) + 1
	in := lifetable.Input{Ages: age.FromStarts(t.Ages[:n].Starts()...), Q: slices.Clone(t.Q[:n]), A: t.A[:n],
		LastE: t.E[n-1]}
	for i := range n - 1 {
		if l, next := w.round(t.Survivors[i]), w.round(t.Survivors[i+1]); w.opt.WholeNumbers && next > 0 {
			in.Q[i] = 1 - next/l
		}
	}
	if w.Abridged, err = lifetable.New(in, lifetable.Options{Radix: w.round(t.Survivors[0])}); err != nil {
		return err
	}
	// A table by single years is its own model for childhood, unless nobody dies at 1-4.
	singleYears := in.Ages.Index(1) == 1 && in.Ages.Index(5) == 5
	if w.opt.Childhood == nil && singleYears && w.Abridged.Survivors[1] > w.Abridged.Survivors[5] {
		w.opt.Childhood = slices.Clone(w.Abridged.Survivors[:6])
	}
	if len(grid) < n {
		w.Abridged, err = w.Abridged.Regroup(grid)
	}
	return err
}

// abridgedGrid returns the ages 0, 1, 5, 10, ... as far as the table has them and has survivors.
func abridgedGrid(t *lifetable.Table) (age.Grid, error) {
	if t == nil || len(t.Ages) == 0 {
		return nil, errors.New("there is no table to complete")
	}
	first, last := t.Ages[0].Start, t.Ages[len(t.Ages)-1].Start
	if i := slices.Index(t.Q, 1); i >= 0 {
		last = t.Ages[i].Start
	}
	if math.Mod(first, 5) != 0 {
		return nil, fmt.Errorf("the table starts at age %g, and must start at birth or at a multiple of 5", first)
	}
	if first > 75 || last < max(50, first+10) {
		return nil, fmt.Errorf("the table runs from age %g to %g+; it must start by 75, "+
			"and have five-year groups up to an open age of %g or more", first, last, max(50, first+10))
	}
	var starts []float64
	for x := first; x <= last; x += 5 {
		if t.Ages.Index(x) < 0 {
			return nil, fmt.Errorf("the ages %s are no five-year group; the formulas need the groups 0, 1-4, 5-9, "+
				"10-14 and so on", t.Ages[t.Ages.Containing(x)])
		}
		if starts = append(starts, x); x == 0 && t.Ages.Index(1) > 0 {
			starts = append(starts, 1)
		}
	}
	return age.FromStarts(starts...), nil
}

// split applies the formula, and turns its deaths into probabilities.
func (w *work) split() (err error) {
	w.Totals = make([]float64, (formulaEnd-w.first)/5)
	for i := range w.Totals {
		w.Totals[i] = w.l[i] - w.l[i+1]
	}
	if w.Childhood != nil {
		err = w.chooseSubstitute()
	} else {
		err = w.apply()
	}
	return err
}

func (w *work) apply() (err error) {
	if w.Split, err = w.opt.Formula.Split(w.Totals); err != nil {
		return err
	}
	w.q = make([]float64, w.end-w.first)
	l := w.l[0]
	for i := range w.Split {
		if w.Split[i] = w.round(w.Split[i]); w.Childhood != nil && i < 5 {
			w.Split[i] = w.Childhood.Survivors[i] - w.Childhood.Survivors[i+1]
		}
		if w.q[i] = w.Split[i] / l; !(l > 0) {
			w.q[i] = math.NaN()
		}
		l -= w.Split[i]
	}
	return nil
}

// assemble builds the table from the single-year probabilities.
func (w *work) assemble() (err error) {
	if err := w.roundSurvivors(); err != nil {
		return err
	}
	n := len(w.q)
	in := lifetable.Input{Ages: make(age.Grid, n+1), Q: append(w.q, 1), A: slices.Repeat([]float64{0.5}, n+1),
		LastE: w.OldAge.lastE}
	for i := range in.Ages {
		in.Ages[i] = age.Group{Start: float64(w.first + i), Width: 1}
	}
	in.Ages[n] = age.Open(float64(w.end))
	if w.Childhood != nil {
		in.A[0] = w.Childhood.a0
	}
	last := w.opt.OpenAge - w.first - 1
	ownRate := func(i int) (float64, error) {
		if w.q[i] == 0 {
			return 0, fmt.Errorf("nobody dies at age %d, so its death rate cannot close the table", w.first+i)
		}
		return 1 / lifetable.Rate(1, w.q[i], 0.5), nil
	}
	if w.opt.ClosedLastRow {
		in.Ages, in.Q, in.A = in.Ages[:last+1], in.Q[:last+1], in.A[:last+1]
		in.LastE, err = ownRate(last)
	} else if in.LastE == 0 {
		in.LastE, err = ownRate(n - 1)
	}
	if err != nil {
		return err
	}
	if w.Table, err = lifetable.New(in, lifetable.Options{Method: lifetable.Actuarial, Radix: w.l[0]}); err != nil {
		return err
	}
	t := w.Table
	for i := range t.Ages {
		t.Survivors[i], t.Deaths[i] = w.round(t.Survivors[i]), w.round(t.Deaths[i])
	}
	if w.opt.ClosedLastRow {
		t.PersonYears[last] = t.T[last]
	} else if last+1 < n {
		w.Table, err = t.Regroup(age.FromStarts(t.Ages[:last+2].Starts()...))
	}
	return err
}

// roundSurvivors adjusts the probabilities so that they leave whole numbers alive, if that was asked for.
func (w *work) roundSurvivors() error {
	if !w.opt.WholeNumbers {
		return nil
	}
	l := w.l[0]
	for i, q := range w.q {
		now := w.round(l)
		if l *= 1 - q; w.round(l) == 0 && w.first+i+1 < w.opt.OpenAge {
			return fmt.Errorf("in whole numbers nobody lives to age %d; end the table earlier, or do not round",
				w.first+i+1)
		} else if w.round(l) > 0 {
			w.q[i] = 1 - w.round(l)/now
		}
	}
	return nil
}

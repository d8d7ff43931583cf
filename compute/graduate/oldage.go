package graduate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/root"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// OldAge is how the deaths of the open group were split. It is empty when the
// abridged table already reaches the end of the complete one.
type OldAge struct {
	Ages   age.Grid
	Shares []float64 // add up to 1
	Deaths []float64
	// Curve is the Kannisto curve through the hazard of the last closed group that keeps the
	// open group's life expectancy, as far as a slope between 0.03 and 0.3 can. It is nil if
	// shares were given, and if that hazard is 0 or over 1: the open group's rate then holds throughout.
	Curve *lifetable.Kannisto

	lastE float64 // at the end of the single years; 0 if only the last of them can tell
}

// The slopes of a Kannisto curve that are credible; human populations have about 0.1.
const leastSlope, mostSlope = 0.03, 0.3

// extend finds the survivors at every fifth age, past the open age.
func (w *work) extend() error {
	t := w.Abridged
	for i, group := range t.Ages {
		if group.Start != 1 {
			w.l = append(w.l, w.round(t.Survivors[i]))
		}
	}
	for i := range len(w.l) - 1 {
		p, err := t.Survival(float64(w.first+5*i), float64(w.first+5*i+5))
		if err != nil {
			return err
		}
		w.hazards = append(w.hazards, -math.Log(p))
	}
	last := len(t.Ages) - 1
	open, o := t.Ages[last].Start, &w.OldAge
	var starts []float64
	for x := open; x <= float64(w.end); x += 5 {
		starts = append(starts, x)
	}
	switch {
	case w.opt.Shares != nil:
		if err := w.useShares(len(starts)); err != nil {
			return err
		}
	case len(starts) == 1:
		o.lastE = t.E[last]
		return nil
	default:
		w.useCurve(starts, t.E[last])
	}
	o.Ages = age.FromStarts(starts...)
	all := w.l[len(w.l)-1]
	left := all
	for i, share := range o.Shares[:len(starts)-1] {
		d := min(w.round(all*share), left)
		if left -= d; !w.opt.WholeNumbers {
			left = all * floats.Sum(o.Shares[i+1:]) // keeps its digits where few are left
		}
		o.Deaths, w.l = append(o.Deaths, d), append(w.l, left)
		w.hazards = append(w.hazards, math.Log(floats.Sum(o.Shares[i:])/floats.Sum(o.Shares[i+1:])))
	}
	o.Deaths = append(o.Deaths, left)
	return nil
}

func (w *work) useShares(groups int) error {
	shares := slices.Clone(w.opt.Shares)
	switch {
	case groups == 1 || w.end > formulaEnd:
		return errors.New("shares split an open group that starts before 100, and end the table at 100")
	case len(shares) != groups:
		return fmt.Errorf("the open group needs %d shares, for five-year groups up to 95-99 and then 100+, and has %d",
			groups, len(shares))
	case slices.ContainsFunc(shares, func(s float64) bool { return !(s > 0) || math.IsInf(s, 0) }):
		return errors.New("every share of the open group's deaths must be above 0")
	}
	floats.Scale(1/floats.Sum(shares), shares)
	w.OldAge.Shares = shares
	return nil
}

func (w *work) useCurve(starts []float64, e float64) {
	o, open, n := &w.OldAge, starts[0], len(starts)
	survival := func(x float64) float64 { return math.Exp((open - x) / e) }
	o.lastE = e
	if hazard := w.hazards[len(w.hazards)-1] / 5; hazard > 0 && hazard < 1 {
		through := func(slope float64) lifetable.Kannisto {
			return lifetable.Kannisto{Intercept: math.Log(hazard/(1-hazard)) - slope*(open-2.5), Slope: slope}
		}
		excess := func(slope float64) float64 { return through(slope).Expectation(open) - e }
		slope, ok := root.Find(excess, leastSlope, mostSlope)
		if !ok {
			slope = leastSlope
			if excess(slope) > 0 {
				slope = mostSlope
			}
		}
		curve := through(slope)
		o.Curve, o.lastE = &curve, curve.Expectation(starts[n-1])
		survival = func(x float64) float64 { return curve.Survival(open, x) }
	}
	o.Shares = make([]float64, n)
	for i, x := range starts {
		if o.Shares[i] = survival(x); i < n-1 {
			o.Shares[i] -= survival(x + 5)
		}
	}
}

package projection

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// TotalFertility returns the children born to a woman at the step's mean rates.
func (s Step) TotalFertility() float64 {
	return float64(s.Years) * floats.Sum(s.Fertility) * (1 - s.Decline/2)
}

// Dependency returns the people younger than the working ages, those older, and
// both together, per 100 of working age. The working ages are the groups from
// one place up to another. With nobody in them, the ratios are NaN.
func (p Population) Dependency(from, to int) (young, old, total float64) {
	all := floats.AddTo(make([]float64, len(p[Male])), p[Male], p[Female])
	younger, working, older := floats.Sum(all[:from]), floats.Sum(all[from:to]), floats.Sum(all[to:])
	if working == 0 {
		working = math.NaN()
	}
	return 100 * younger / working, 100 * older / working, 100 * (younger + older) / working
}

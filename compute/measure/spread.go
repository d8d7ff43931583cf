package measure

import (
	"math"

	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// A Spread says, for each age of a life table, how unequal the remaining lifetimes are.
type Spread struct {
	Disparity []float64 // as from [Disparity]
	Gini      []float64 // as from [Gini]
	Entropy   []float64 // Keyfitz's: e†/e
}

// SpreadOf returns the three measures of the spread of lifetimes.
func SpreadOf(t *lifetable.Table) (Spread, error) {
	disparity, err := Disparity(t)
	if err != nil {
		return Spread{}, err
	}
	gini, err := Gini(t)
	return Spread{disparity, gini, floats.DivTo(make([]float64, len(t.E)), disparity, t.E)}, err
}

// Disparity returns e† at each age: the life expectancy that those alive there
// lose, on average, when they die (Vaupel and Canudas-Romo, 2003). It is the sum
// of d e(x+a) from that age on, over l, with e(x+a) on the straight line from
// e(x) to e(x+n). The hazard of the open group is taken as constant.
func Disparity(t *lifetable.Table) ([]float64, error) {
	if err := checkTable(t); err != nil {
		return nil, err
	}
	w := len(t.Ages) - 1
	lost := make([]float64, w+1)
	lost[w] = t.E[w]
	for i := w - 1; i >= 0; i-- {
		atDeath := t.E[i] + t.A[i]/t.Ages[i].Width*(t.E[i+1]-t.E[i])
		lost[i] = t.Q[i]*atDeath + (1-t.Q[i])*lost[i+1]
	}
	return lost, nil
}

// Gini returns, at each age, the Gini coefficient of the years left to live:
// 1 − ∫l² / (l(x)² e(x)) (Hanada, 1983).
//
// Within a group the deaths are spread by the exponential curve whose mean is
// the table's a. That is exact both for evenly spread deaths and for a constant
// hazard, which is also what the open group is taken to have.
func Gini(t *lifetable.Table) ([]float64, error) {
	if err := checkTable(t); err != nil {
		return nil, err
	}
	w := len(t.Ages) - 1
	gini, squares := make([]float64, w+1), t.E[w]/2
	gini[w] = 0.5
	for i := w - 1; i >= 0; i-- {
		n, a, q := t.Ages[i].Width, t.A[i], t.Q[i]
		p := 1 - q
		squares = p*p*(n+squares) + 2*p*q*a + q*q*(a-n*halfDifference(a/n))
		gini[i] = max(1-squares/t.E[i], 0)
	}
	return gini, nil
}

// halfDifference returns half the mean difference between two draws from the
// density on [0, 1] that is proportional to exp(−2ut) and has the given mean.
func halfDifference(mean float64) float64 {
	// The mean is (1 − y)/2, where y = coth u − 1/u.
	y := math.Abs(1 - 2*mean)
	switch {
	case y < 1e-3: // the terms below cancel; use the series
		return 1.0/6 - y*y/5
	case y > 0.95: // the cut at the far end no longer matters
		return (1 - y) / 4
	}
	u := y * (3 - y*y) / (1 - y*y) // within 5%, from where Newton's method needs four steps
	for range 4 {
		sinh := math.Sinh(u)
		u -= (1/math.Tanh(u) - 1/u - y) / (1/(u*u) - 1/(sinh*sinh))
	}
	sinh := math.Sinh(u)
	return (1/math.Tanh(u) - u/(sinh*sinh)) / (4 * u)
}

package forecast

import (
	"math"
	"slices"
)

// SimulatedLimits returns the quantiles (1 ∓ level)/2 of the draws, which it
// sorts, by linear interpolation between them as R's quantile does by default.
// They are NaN with fewer than two draws, or a level outside 0 to 1.
//
// Where b has both signs, nearly every path may do worse than the central
// forecast, so the limits are widened if need be to hold it.
func SimulatedLimits(draws []float64, level, central float64) (lower, upper float64) {
	if len(draws) < 2 || !(level >= 0 && level <= 1) {
		return math.NaN(), math.NaN()
	}
	slices.Sort(draws)
	quantile := func(position float64) float64 {
		i := min(int(position), len(draws)-2)
		return draws[i] + (position-float64(i))*(draws[i+1]-draws[i])
	}
	last := float64(len(draws) - 1)
	tail := (1 - level) / 2 * last
	return min(quantile(tail), central), max(quantile(last-tail), central)
}

// Widen moves the limits out as far as is needed to hold another column of forecasts.
func (b Band) Widen(values []float64) {
	for i := range min(len(values), len(b.Lower), len(b.Upper)) {
		b.Lower[i], b.Upper[i] = min(b.Lower[i], values[i]), max(b.Upper[i], values[i])
	}
}

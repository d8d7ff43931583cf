package forecast

import "math"

// A Score sums up how forecasts compare with what was then observed. The zero
// Score is empty, and a mean over no forecasts is NaN.
type Score struct {
	N                int // the errors added
	Limited, Covered int // the limits added, and those that held the observation

	sum, absolute, squared float64
}

// AddError adds a forecast less its observation.
func (s *Score) AddError(miss float64) {
	s.N++
	s.sum += miss
	s.absolute += math.Abs(miss)
	s.squared += miss * miss
}

// AddLimits adds the limits of a forecast. They hold an observation that equals one of them.
func (s *Score) AddLimits(lower, upper, observed float64) {
	s.Limited++
	if lower <= observed && observed <= upper {
		s.Covered++
	}
}

// MeanError returns the bias: above zero where the forecasts ran high.
func (s *Score) MeanError() float64 { return s.sum / float64(s.N) }

// MAE returns the mean absolute error.
func (s *Score) MAE() float64 { return s.absolute / float64(s.N) }

// RMSE returns the root mean square error.
func (s *Score) RMSE() float64 { return math.Sqrt(s.squared / float64(s.N)) }

// Coverage returns the share of the limits that held.
func (s *Score) Coverage() float64 { return float64(s.Covered) / float64(s.Limited) }

// Improvement returns the share by which death rates fall in a year, as a
// geometric mean over the ages, on the way from the log rates of a jump-off to
// the rates of so many years later. It is NaN unless both have the same ages.
func Improvement(jumpOff, rates []float64, years float64) float64 {
	if len(jumpOff) != len(rates) {
		return math.NaN()
	}
	change := 0.0
	for x, rate := range rates {
		change += (math.Log(rate) - jumpOff[x]) / float64(len(rates))
	}
	return -math.Expm1(change / years)
}

package forecast

import (
	"errors"
	"math"

	"github.com/graunt/graunt/compute/timeseries"
)

// An Excess sets the deaths of some years and ages against those that were expected.
type Excess struct {
	Observed, Expected float64
	// SD is the standard deviation of their difference in ordinary times.
	SD float64
}

// Deaths returns the observed less the expected.
func (e Excess) Deaths() float64 { return e.Observed - e.Expected }

// PScore returns the excess as a percentage of the deaths expected.
func (e Excess) PScore() float64 { return 100 * e.Deaths() / e.Expected }

// Plus returns the excess of both together, whose errors have some correlation.
func (e Excess) Plus(other Excess, correlation float64) Excess {
	variance := e.SD*e.SD + other.SD*other.SD + 2*correlation*e.SD*other.SD
	return Excess{e.Observed + other.Observed, e.Expected + other.Expected, math.Sqrt(variance)}
}

// A Baseline is what mortality would have been but for an event: a Lee-Carter
// model of the years before it, whose index walks on from the last of them.
type Baseline struct {
	Model *LeeCarter
	Walk  *timeseries.RandomWalk
	Year  float64 // the last one fitted
}

// Excess returns that of some rows of the counts, all later than the baseline, at
// the ages from one column up to another. A cell with no count is an [*Error].
//
// The deaths expected h years on are X(h) = Σ E·m, at that year's own exposure.
// With S(h) = Σ E·m·B, the errors of two years have the covariance
// S(h)·S(j)·(Sigma²·min(h, j) + h·j·se(drift)²), to which chance adds X(h) within a year.
func (b Baseline) Excess(d *Data, rows []int, from, to int) (Excess, error) {
	if !d.HasCounts() || len(d.Ages) != len(b.Model.B) || from < 0 || to > len(d.Ages) {
		return Excess{}, errors.New("excess deaths need counts at the ages of the baseline")
	}
	var e Excess
	ahead, response := make([]float64, len(rows)), make([]float64, len(rows))
	for i, t := range rows {
		if t < 0 || t >= len(d.Years) || d.Years[t] <= b.Year {
			return Excess{}, errors.New("excess deaths are those of years after the baseline")
		}
		ahead[i] = d.Years[t] - b.Year
		logs := b.Model.LogRates(b.Walk.Start + ahead[i]*b.Walk.Drift.Estimate)
		for x := from; x < to; x++ {
			expected := d.Exposure[t][x] * math.Exp(logs[x])
			if math.IsNaN(expected + d.Deaths[t][x]) {
				return Excess{}, d.errorf(Invalid, t, x, "lacks its deaths or its people at risk")
			}
			e.Observed, e.Expected = e.Observed+d.Deaths[t][x], e.Expected+expected
			response[i] += expected * b.Model.B[x]
		}
	}
	variance, sigma, se := e.Expected, b.Walk.Sigma, b.Walk.Drift.SE
	for i, h := range ahead {
		for n, j := range ahead {
			variance += response[i] * response[n] * (sigma*sigma*min(h, j) + h*j*se*se)
		}
	}
	e.SD = math.Sqrt(variance)
	return e, nil
}

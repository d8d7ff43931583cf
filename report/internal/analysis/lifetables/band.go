package lifetables

import (
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/input"
)

// A band is the mortality of five years of age or more, which is steadier than that of one.
type band struct {
	age.Group
	rate   float64
	deaths float64 // observed; infinite when unknown
}

// reviewedAges is where the checks stop, as older rates are too often misreported or smoothed.
const reviewedAges = 90

// bands returns those that the figures show.
func (t Table) bands() []band { return t.appendBands(nil, input.OldestAge) }

// appendBands adds the closed bands below an age, with age 0 and ages 1-4 apart.
func (t *Table) appendBands(bands []band, below float64) []band {
	var next band
	var died, lived float64
	for i, group := range t.Ages {
		if group.IsOpen() || group.Start >= below {
			break
		}
		if next.Width == 0 {
			next.Start = group.Start
		}
		next.Width += group.Width
		died, lived = died+t.Deaths[i], lived+t.PersonYears[i]
		if next.deaths += at(t.Observed, i); t.Observed == nil {
			next.deaths = math.Inf(1)
		}
		if end := next.End(); end == 1 || end == 5*math.Trunc(end/5) {
			next.rate = died / lived
			bands, next, died, lived = append(bands, next), band{}, 0, 0
		}
	}
	return bands
}

// exceeds reports whether a's rate is more than factor times b's, by more than chance would explain.
func (a band) exceeds(b band, factor float64) bool {
	if !(a.rate > factor*b.rate) {
		return false
	}
	if math.IsInf(a.deaths, 0) || math.IsInf(b.deaths, 0) {
		return b.rate > 0.0005 // lower rates are too often noisy or coarsely rounded
	}
	// Given the deaths of both, a's are binomial.
	total := a.deaths + b.deaths
	if b.deaths == 0 {
		return a.deaths >= 20
	}
	odds := factor * (a.deaths / a.rate) / (b.deaths / b.rate)
	share := odds / (1 + odds)
	return a.deaths-total*share > 3*math.Sqrt(total*share*(1-share))
}

package projection

import (
	"math"
	"sort"

	"github.com/graunt/graunt/compute/age"
)

// Spread brings counts from one grid onto another, evenly within each group that
// has to be split. An open group cannot be split, and falls whole into the group
// where it starts. What lies outside the new grid is lost.
func Spread(counts []float64, from, to age.Grid) []float64 {
	spread := make([]float64, len(to))
	first := 0
	for i, group := range from {
		for first < len(to) && to[first].End() <= group.Start {
			first++
		}
		for j := first; j < len(to) && to[j].Start < group.End(); j++ {
			whole := group.IsOpen() || group.End() <= to[j].End()
			if group.Start >= to[j].Start && whole {
				spread[j] += counts[i]
				break
			}
			if !group.IsOpen() {
				spread[j] += counts[i] * (min(group.End(), to[j].End()) - max(group.Start, to[j].Start)) / group.Width
			}
		}
	}
	return spread
}

// A Date is when an assumption holds: a calendar year, or a period of them. As
// in a column of years, a whole number stands for the middle of that year.
type Date struct {
	// Middle is 2020 for that year, and 2022.5 for 2020-2025.
	Middle float64
	// Reach is how far the first and the last year lie from the middle: 0 for a single year.
	Reach float64
}

// Weights returns the share of each date's assumption in a step of so many years
// from a start. The dates are in rising order, and the shares add up to 1. Each
// year of the step takes the period that holds it, or else the straight line
// between the dates on either side. Beyond the dates, the nearest holds.
func Weights(dates []Date, start float64, years int) []float64 {
	weights := make([]float64, len(dates))
	if len(dates) == 1 {
		weights[0] = 1
	}
	if len(dates) < 2 {
		return weights
	}
	share := 1 / float64(years)
	for year := range years {
		at := start + float64(year) + 0.5
		next := sort.Search(len(dates), func(i int) bool { return dates[i].Middle >= at })
		next = min(max(next, 1), len(dates)-1)
		before, after := dates[next-1].Middle, dates[next].Middle
		along := min(max((at-before)/max(after-before, 1e-9), 0), 1)
		nearest := dates[next-1+int(math.Round(along))]
		if nearest.Reach > 0 && math.Abs(at-nearest.Middle) <= nearest.Reach+0.5 {
			along = math.Round(along)
		}
		weights[next-1] += share * (1 - along)
		weights[next] += share * along
	}
	return weights
}

// Package graduate smooths death rates, fits laws of mortality and tests the
// result. It also splits age groups into single years, and turns an abridged
// life table into a complete one.
package graduate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Formula is a set of weights that splits five-year totals into single years.
type Formula string

// The formulas.
const (
	// BeersModified (Beers, 1945) smooths as it splits, so single groups do not keep their totals.
	BeersModified Formula = "beers-modified"
	// Beers (1944) and Sprague (1880) keep each total, and are exact for a cubic.
	Beers   Formula = "beers"
	Sprague Formula = "sprague"
	// KarupKing keeps each total, and looks only at the groups on either side.
	KarupKing Formula = "karup-king"
)

// A Panel holds, for each of the five years of a group, the weights of consecutive totals, youngest first.
type Panel [5][]float64

// Panels returns the formula's weights: for the first group, the second, any
// middle one, the next to last and the last. Karup-King has only a first, a middle and a last panel.
func (f Formula) Panels() ([]Panel, error) {
	young := panels[f]
	if young == nil {
		return nil, fmt.Errorf("unknown formula %q", f)
	}
	all := make([]Panel, 2*len(young)-1)
	for i, panel := range young {
		for year, weights := range panel {
			mirrored := slices.Clone(weights)
			slices.Reverse(mirrored)
			all[len(all)-1-i][4-year], all[i][year] = mirrored, slices.Clone(weights)
		}
	}
	return all, nil
}

// Split returns five single years for each total, as the formula gives them.
// Some may be negative: see [Formula.SplitCounts]. The totals must be of closed
// five-year groups, and at least five of them (three for Karup-King).
func (f Formula) Split(totals []float64) ([]float64, error) {
	all, err := f.Panels()
	if err != nil {
		return nil, err
	}
	span := len(all)
	if len(totals) < span {
		return nil, fmt.Errorf("the formula %s needs at least %d five-year groups, and there are %d",
			f, span, len(totals))
	}
	if sum := floats.Sum(totals); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, fmt.Errorf("the totals add up to %g; each must be a finite number", sum)
	}
	years := make([]float64, 0, 5*len(totals))
	for i := range totals {
		first := min(max(i-span/2, 0), len(totals)-span)
		for _, weights := range all[i-first] {
			years = append(years, floats.Dot(weights, totals[first:first+span]))
		}
	}
	return years, nil
}

// SplitCounts is [Formula.Split] for counts, which cannot be negative. A group in which
// the formula gives a negative year is split geometrically instead, and keeps its total.
// The places of such groups are returned as mended.
func (f Formula) SplitCounts(totals []float64) (years []float64, mended []int, err error) {
	if i := slices.IndexFunc(totals, func(total float64) bool { return total < 0 }); i >= 0 {
		return nil, nil, fmt.Errorf("the count of group %d is %g, and cannot be negative", i+1, totals[i])
	}
	if years, err = f.Split(totals); err != nil {
		return nil, nil, err
	}
	for i := range totals {
		if group := years[5*i : 5*i+5]; slices.Min(group) < 0 {
			copy(group, geometric(totals, i))
			mended = append(mended, i)
		}
	}
	return years, mended, nil
}

// geometric splits total i into five parts that follow, on a logarithmic scale, the
// straight lines to its neighbours. A side with no neighbour, or with zero, continues the other side.
func geometric(totals []float64, i int) []float64 {
	parts := make([]float64, 5)
	if totals[i] == 0 {
		return parts
	}
	ratio := func(j int) (float64, bool) {
		if j < 0 || j >= len(totals) || totals[j] == 0 {
			return 1, false
		}
		return totals[j] / totals[i], true
	}
	before, hasBefore := ratio(i - 1)
	after, hasAfter := ratio(i + 1)
	if !hasBefore {
		before = 1 / after
	} else if !hasAfter {
		after = 1 / before
	}
	if before < 1 && after > 1 {
		// One slope, not much over the gentler of the two, keeps a rise from falling back at the next group.
		after = min(math.Sqrt(after/before), math.Pow(min(after, 1/before), 1.2))
		before = 1 / after
	}
	copy(parts, []float64{math.Pow(before, 0.4), math.Pow(before, 0.2), 1, math.Pow(after, 0.2), math.Pow(after, 0.4)})
	floats.Scale(totals[i]/floats.Sum(parts), parts)
	return parts
}

package measure

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// Sullivan returns the years free of a condition that can be expected at each
// age, given the share π of each group that has it: the sum of (1 − π)L from x
// on, over l(x) (Sullivan, 1971).
func Sullivan(t *lifetable.Table, prevalence []float64) ([]float64, error) {
	if err := checkTable(t); err != nil {
		return nil, err
	}
	if err := checkProportions(t.Ages, "the prevalence", prevalence); err != nil {
		return nil, err
	}
	healthy, later := make([]float64, len(t.Ages)), 0.0
	for i := len(healthy) - 1; i >= 0; i-- {
		later = (1-prevalence[i])*yearsWithin(t, i) + (1-t.Q[i])*later
		healthy[i] = later
	}
	return healthy, nil
}

// An Estimate is a prevalence found in one sample, which may serve several
// groups of a life table.
type Estimate struct {
	Prevalence float64
	Sample     float64 // the people asked; the effective number, in a complex survey
	// Covers is, for each group of the life table, the share of its years to which
	// the estimate applies, as from [Coverage].
	Covers []float64
}

// Coverage returns, for each group of a life table, the share of its years that
// are lived at some ages. Within a group the hazard is taken as constant.
func Coverage(t *lifetable.Table, ages age.Group) []float64 {
	shares := make([]float64, len(t.Ages))
	for i, group := range t.Ages {
		livedBefore := func(x float64) float64 { // but for a constant factor
			years := min(max(x-group.Start, 0), group.Width)
			if t.M[i] == 0 {
				return years
			}
			return -math.Expm1(-t.M[i] * years)
		}
		shares[i] = (livedBefore(ages.End()) - livedBefore(ages.Start)) / livedBefore(math.Inf(1))
	}
	return shares
}

// Prevalence returns the prevalence in each group of a life table: the mean of
// some estimates, weighted by the years that they cover. Those must not overlap.
func Prevalence(t *lifetable.Table, estimates []Estimate) ([]float64, error) {
	prevalence := make([]float64, len(t.Ages))
	for _, e := range estimates {
		if err := checkProportions(t.Ages, "the share that an estimate covers", e.Covers); err != nil {
			return nil, err
		}
		floats.AddScaled(prevalence, e.Prevalence, e.Covers)
	}
	for i := range prevalence {
		prevalence[i] = min(prevalence[i], 1) // shares that add up to 1 may round to just above it
	}
	return prevalence, nil
}

// SullivanErrors returns the standard error that sampling gives to [Sullivan]'s
// expectancy at each age. Each estimate, independent of the others, adds
// W² π(1 − π)/N to the variance, where W is the years from x on that it covers,
// over l(x). The life table is taken as known.
func SullivanErrors(t *lifetable.Table, estimates []Estimate) ([]float64, error) {
	if err := checkTable(t); err != nil {
		return nil, err
	}
	se := make([]float64, len(t.Ages))
	for _, e := range estimates {
		if !(e.Sample > 0 && e.Prevalence >= 0 && e.Prevalence <= 1) {
			return nil, fmt.Errorf("a prevalence of %g in a sample of %g has no standard error", e.Prevalence, e.Sample)
		}
		if err := checkProportions(t.Ages, "the share that an estimate covers", e.Covers); err != nil {
			return nil, err
		}
		years := 0.0
		for i := len(se) - 1; i >= 0; i-- {
			years = e.Covers[i]*yearsWithin(t, i) + (1-t.Q[i])*years
			se[i] += years * years * e.Prevalence * (1 - e.Prevalence) / e.Sample
		}
	}
	for i, variance := range se {
		se[i] = math.Sqrt(variance)
	}
	return se, nil
}

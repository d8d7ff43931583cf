package measure

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Standardise returns the directly standardised rate: the mean of the rates by
// age, weighted by a standard population on the same age groups.
func Standardise(rates, standard []float64) (float64, error) {
	if len(rates) != len(standard) {
		return 0, fmt.Errorf("%d rates were given for %d age groups of the standard", len(rates), len(standard))
	}
	for i, rate := range rates {
		if !(rate >= 0 && standard[i] >= 0) || math.IsInf(rate+standard[i], 0) {
			return 0, fmt.Errorf("group %d has a rate of %g and a weight of %g; both must be finite and not negative",
				i+1, rate, standard[i])
		}
	}
	if floats.Sum(standard) == 0 {
		return 0, errors.New("the standard population has nobody in it")
	}
	return stat.Mean(rates, standard), nil
}

// StandardiseCounts is [Standardise] from deaths and person-years, which must
// be above zero, with limits at a confidence such as 0.95.
//
// The limits are the gamma limits of Fay and Feuer (1997). They hold with few
// deaths or none, and are the exact Poisson limits when the population is
// proportional to the standard.
func StandardiseCounts(
	deaths, exposure, standard []float64, confidence float64,
) (rate, lower, upper float64, err error) {
	switch {
	case !(confidence > 0 && confidence < 1):
		return 0, 0, 0, fmt.Errorf("the confidence is %g; it must lie between 0 and 1", confidence)
	case len(deaths) != len(exposure):
		return 0, 0, 0, fmt.Errorf("%d counts of deaths were given for %d of person-years", len(deaths), len(exposure))
	case len(exposure) > 0 && !(floats.Min(exposure) > 0):
		return 0, 0, 0, errors.New("every age group needs person-years above zero")
	}
	if rate, err = Standardise(floats.DivTo(make([]float64, len(deaths)), deaths, exposure), standard); err != nil {
		return 0, 0, 0, err
	}
	total, variance, heaviest := floats.Sum(standard), 0.0, 0.0
	for i, d := range deaths {
		weight := standard[i] / total / exposure[i]
		variance, heaviest = variance+weight*weight*d, max(heaviest, weight)
	}
	if !(heaviest > 1e-100 && heaviest < 1e100 && rate < 1e100) {
		return 0, 0, 0, errors.New("the counts are too extreme to give limits")
	}
	quantile := func(p, mean, variance float64) float64 {
		if variance == 0 {
			return 0
		}
		return distuv.Gamma{Alpha: mean / variance * mean, Beta: mean / variance}.Quantile(p)
	}
	lower = quantile(0.5-confidence/2, rate, variance)
	upper = quantile(0.5+confidence/2, rate+heaviest, variance+heaviest*heaviest)
	return rate, lower, upper, nil
}

// MeanRates returns death rates on a coarser grid, whose bounds must be bounds
// of from. The rates within a wider group are weighted by the years lived at
// them, which may be nil if no group is widened. A wider group that lacks those
// years is returned as a [*lifetable.Error] at its first row in from.
func MeanRates(rates, years []float64, from, to age.Grid) ([]float64, error) {
	if len(rates) != len(from) || years != nil && len(years) != len(from) {
		return nil, fmt.Errorf("%d rates and %d weights were given for %d age groups",
			len(rates), len(years), len(from))
	}
	means := make([]float64, len(to))
	for i, group := range to {
		first, end := from.Index(group.Start), from.Containing(group.End())
		if end < 0 {
			end = len(from)
		}
		if first < 0 || end <= first || math.Abs(from[end-1].End()-group.End()) > 1e-9 {
			return nil, fmt.Errorf("the rates cannot form the age group %s", group)
		}
		if end == first+1 {
			means[i] = rates[first]
			continue
		}
		err := errors.New("no years lived")
		if years != nil {
			means[i], err = Standardise(rates[first:end], years[first:end])
		}
		if err != nil {
			return nil, &lifetable.Error{Row: first, Ages: group, Problem: "the years lived are missing or zero"}
		}
	}
	return means, nil
}

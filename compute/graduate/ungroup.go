package graduate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/penalised"
	"gonum.org/v1/gonum/floats"
)

// The open group is spread over the ages up to topAge. Nobody is taken to be alive from there to emptyAge.
const topAge, emptyAge = 110, 130

// Ungroup splits counts in age groups into single years up to 110+, by the
// penalised composite link model (Rizzi, Gampe and Eilers, 2015). It returns
// the smooth rates, and single-year counts that add up to those of each group.
//
// The last group must be open. Age 0, where it is counted apart, keeps its
// observed rate. A lambda of 0 is chosen by AIC among 1, 10^0.5, …, 10^6.
func Ungroup(c Counts, lambda float64) (*Curve, Counts, error) {
	if err := cmp.Or(validateLambda(lambda), c.Validate()); err != nil {
		return nil, Counts{}, err
	}
	first := 0
	if c.Ages[0] == (age.Group{Start: 0, Width: 1}) {
		first = 1
	}
	groups := Counts{c.Ages[first:], slices.Clone(c.Deaths[first:]), c.Exposure[first:]}
	for g, exposure := range groups.Exposure {
		if exposure == 0 {
			groups.Deaths[g] = 0
		}
	}
	bounds, err := singleYearBounds(groups.Ages)
	if err = cmp.Or(groups.need(5, 3), err); err != nil {
		return nil, Counts{}, err
	}
	shares, err := exposureShares(groups.Exposure, bounds)
	if err != nil {
		return nil, Counts{}, err
	}
	model := penalised.Model{
		Basis: penalised.Identity(len(shares)), Bounds: bounds, Shares: shares,
		Deaths: groups.Deaths, Exposure: groups.Exposure, Order: 2,
	}
	level := math.Log(floats.Sum(groups.Deaths) / floats.Sum(groups.Exposure))
	fit := penalised.Start(model, slices.Repeat([]float64{level}, len(shares)))
	if lambda == 0 {
		lambda = lambdaByAIC(fit)
	}
	if !fit.Solve(lambda, penalised.Exact) {
		return nil, Counts{}, ErrNoConvergence
	}
	single := Counts{age.Regular(1, topAge)[int(c.Ages[0].Start):], slices.Clone(c.Deaths[:first]),
		slices.Clone(c.Exposure[:first])}
	for g, rate := range fit.CellRates {
		for x := bounds[g]; x < bounds[g+1]; x++ {
			single.Exposure = append(single.Exposure, shares[x]*groups.Exposure[g])
			single.Deaths = append(single.Deaths, shares[x]*fit.Rates[x]/rate*c.Deaths[first+g])
		}
	}
	curve, loadings := observedCurve(single), fit.Loadings()
	curve.overlay(first, fit.Rates, loadings)
	curve.restOn(groups, fit.CellRates)
	curve.EDF, curve.Lambda = fit.EDF(loadings), lambda
	return curve, single, nil
}

// singleYearBounds returns where each group starts among the single years, and where the last one ends.
func singleYearBounds(groups age.Grid) (bounds []int, err error) {
	for g, group := range groups {
		switch {
		case group.Start != math.Trunc(group.Start) || group.Start < 0:
			return nil, fmt.Errorf("ungrouping needs whole years of age, and a group starts at %g", group.Start)
		case g > 0 && (group.Start != groups[g-1].End() || group.Start <= groups[g-1].Start):
			return nil, fmt.Errorf("the group %s does not follow on from %s", group, groups[g-1])
		case g == len(groups)-1 && (!group.IsOpen() || group.Start > topAge):
			return nil, fmt.Errorf("ungrouping needs an open last group that starts by age %d, not %s", topAge, group)
		}
		bounds = append(bounds, int(group.Start-groups[0].Start))
		if g == len(groups)-1 {
			bounds = append(bounds, topAge+1-int(groups[0].Start))
		}
	}
	return bounds, nil
}

// exposureShares returns each single year's share of its group's exposure. A
// further group with nobody in it draws the oldest ages down. The total and λ
// are fixed, as the exposures are no Poisson counts.
func exposureShares(exposure []float64, bounds []int) ([]float64, error) {
	const total, lambda = 1e6, 1000
	n := bounds[len(bounds)-1]
	size := n + emptyAge - topAge
	model := penalised.Model{
		Basis: penalised.Identity(size), Bounds: append(slices.Clone(bounds), size),
		Shares: slices.Repeat([]float64{1}, size), Deaths: append(slices.Clone(exposure), 0),
		Exposure: slices.Repeat([]float64{1}, len(exposure)+1), Order: 2,
	}
	floats.Scale(total/floats.Sum(exposure), model.Deaths)
	var start []float64
	for g, count := range model.Deaths {
		width := model.Bounds[g+1] - model.Bounds[g]
		start = append(start, slices.Repeat([]float64{math.Log((count + 0.5) / float64(width))}, width)...)
	}
	fit := penalised.Start(model, start)
	if !fit.Solve(lambda, penalised.Exact) {
		return nil, ErrNoConvergence
	}
	for g := range exposure {
		floats.Scale(1/fit.CellRates[g], fit.Rates[bounds[g]:bounds[g+1]])
	}
	return fit.Rates[:n], nil
}

func lambdaByAIC(fit *penalised.Fit) float64 {
	best, least := 1e6, math.Inf(1)
	for x := 6.0; x >= 0; x -= 0.5 {
		if lambda := math.Pow(10, x); fit.Solve(lambda, 1e-6) {
			if aic := fit.Deviance + 2*fit.EDF(fit.Loadings()); aic < least {
				best, least = lambda, aic
			}
		}
	}
	return best
}

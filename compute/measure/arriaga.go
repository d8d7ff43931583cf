package measure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
)

// A Contribution is the years that one age group adds to a gap in life expectancy.
type Contribution struct {
	Direct   float64 // lived within the group
	Indirect float64 // lived later by its extra survivors, interaction included
}

// Total returns the whole contribution.
func (c Contribution) Total() float64 { return c.Direct + c.Indirect }

// Arriaga splits the gap in life expectancy at the first age, that of the
// second table less that of the first, among their age groups, which must be
// the same (Arriaga, 1984). On a radix of 1, the group from x adds
//
//	l₁(x) (L₂(x)/l₂(x) − L₁(x)/l₁(x)) + l₁(x) (q₁(x) − q₂(x)) e₂(x+n)
//
// with only the first term in the open group. The contributions add up to the
// gap. Exchanging the tables changes them a little, beyond their sign.
func Arriaga(first, second *lifetable.Table) ([]Contribution, error) {
	if err := errors.Join(checkTable(first), checkTable(second)); err != nil {
		return nil, err
	}
	if !slices.Equal(first.Ages, second.Ages) {
		return nil, errors.New("the two life tables must have the same age groups")
	}
	parts := make([]Contribution, len(first.Ages))
	for i, group := range first.Ages {
		l := first.Survivors[i] / first.Survivors[0]
		parts[i].Direct = l * (yearsWithin(second, i) - yearsWithin(first, i))
		if !group.IsOpen() {
			parts[i].Indirect = l * (first.Q[i] - second.Q[i]) * second.E[i+1]
		}
	}
	return parts, nil
}

// A CauseSplit is a gap in life expectancy by cause and age.
type CauseSplit struct {
	Years [][]float64 // [cause][age group]
	// Unstable lists the age groups whose two death rates are within 2% of each
	// other, so that their difference could not serve as a divisor.
	Unstable []int
}

// ArriagaByCause splits each contribution of [Arriaga] in proportion to each
// cause's part of m₂ − m₁ (Preston, Heuveline and Guillot, 2001). The
// shares of the deaths are indexed [cause][age group], and must add up to 1
// wherever there are deaths.
//
// As m₂ − m₁ nears zero that proportion grows without bound. There, each cause
// gets the change in its rate times the derivative of life expectancy by the
// rate, which is the limit of the usual rule. What little is left of the group's
// contribution goes to the causes by their shares, so that the sum is kept.
func ArriagaByCause(first, second *lifetable.Table, firstShares, secondShares [][]float64) (*CauseSplit, error) {
	parts, err := Arriaga(first, second)
	if err != nil {
		return nil, err
	}
	if len(firstShares) != len(secondShares) {
		return nil, fmt.Errorf("the first table has %d causes and the second %d", len(firstShares), len(secondShares))
	}
	if err := errors.Join(checkCauses(first, firstShares), checkCauses(second, secondShares)); err != nil {
		return nil, err
	}
	split := &CauseSplit{Years: slices.Collect(slices.Chunk(make([]float64, len(firstShares)*len(parts)), len(parts)))}
	for i, part := range parts {
		m1, m2 := first.M[i], second.M[i]
		if m1+m2 == 0 {
			continue
		}
		slope, rest := part.Total()/(m2-m1), 0.0
		if math.Abs(m2-m1) < 0.01*(m1+m2) {
			slope = derivative(first, second, i)
			rest = part.Total() - slope*(m2-m1)
			split.Unstable = append(split.Unstable, i)
		}
		for c, years := range split.Years {
			before, after := firstShares[c][i]*m1, secondShares[c][i]*m2
			years[i] = slope*(after-before) + rest*(before+after)/(m1+m2)
		}
	}
	return split, nil
}

// derivative returns the contribution of row i for each unit of change in its death rate, with a held fixed.
func derivative(first, second *lifetable.Table, i int) float64 {
	weight := -first.Survivors[i] / first.Survivors[0] * yearsWithin(first, i) * yearsWithin(second, i)
	if group := first.Ages[i]; !group.IsOpen() {
		weight *= (group.Width - first.A[i] + second.E[i+1]) / group.Width
	}
	return weight
}

func checkCauses(t *lifetable.Table, shares [][]float64) error {
	for _, cause := range shares {
		if err := checkProportions(t.Ages, "a cause's share of the deaths", cause); err != nil {
			return err
		}
	}
	for i, group := range t.Ages {
		sum := 0.0
		for _, cause := range shares {
			sum += cause[i]
		}
		if t.M[i] > 0 && math.Abs(sum-1) > 1e-6 {
			problem := fmt.Sprintf("the shares of the causes add up to %g, and not to 1", sum)
			return &lifetable.Error{Row: i, Ages: group, Problem: problem}
		}
	}
	return nil
}

// Package compare measures how far one life table lies from another by s², the
// mean square difference of their probabilities of dying per 1,000 (Department of
// Census and Statistics of Sri Lanka, 1978), and finds the model table that fits best.
package compare

import (
	"errors"
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
)

// A Schedule is the probability of dying in each of a run of age groups.
type Schedule struct {
	Ages age.Grid
	Q    []float64
}

// On returns the probabilities in other closed groups, each of which must be made
// of whole groups of the schedule: q = 1 − Π(1 − qᵢ).
func (s Schedule) On(groups age.Grid) ([]float64, error) {
	if len(s.Q) != len(s.Ages) {
		return nil, fmt.Errorf("%d probabilities were given for %d age groups", len(s.Q), len(s.Ages))
	}
	q, i := make([]float64, len(groups)), 0
	for k, group := range groups {
		if i >= len(s.Ages) || s.Ages[i].Start != group.Start {
			i = s.Ages.Index(group.Start)
		}
		if i < 0 {
			return nil, fmt.Errorf("no age group starts at %g", group.Start)
		}
		for ; i < len(s.Ages) && s.Ages[i].Start < group.End(); i++ {
			if !(s.Q[i] >= 0 && s.Q[i] <= 1) {
				return nil, fmt.Errorf("the probability of dying at age %s is %g, and must lie between 0 and 1",
					s.Ages[i], s.Q[i])
			}
			q[k] += (1 - q[k]) * s.Q[i]
		}
		if group.IsOpen() || !(group.Width > 0) || s.Ages[i-1].End() != group.End() {
			return nil, fmt.Errorf("ages %s cannot be made of whole closed groups", group)
		}
	}
	return q, nil
}

// Survivors returns the exact age at which each closed group ends, and the share
// of those alive at the first age who reach it: l = Π(1 − qᵢ).
func (s Schedule) Survivors() (ages, l []float64) {
	alive := 1.0
	for i, group := range s.Ages {
		if !group.IsOpen() {
			alive *= 1 - s.Q[i]
			ages, l = append(ages, group.End()), append(l, alive)
		}
	}
	return ages, l
}

// Shared returns the closed groups on which tables with these grids can be compared:
// at each age, the group of whichever is coarsest. It is an error if they have no closed
// ages in common, or if their groups straddle one another.
func Shared(grids ...age.Grid) (age.Grid, error) {
	var shared age.Grid
	for i, grid := range grids {
		if i == 0 {
			shared = slices.Clone(grid)
			continue
		}
		common := age.Common(shared, grid)
		for _, group := range common {
			if !group.IsOpen() && !slices.Contains(shared, group) && !slices.Contains(grid, group) {
				return nil, fmt.Errorf("the age groups do not line up between ages %g and %g", group.Start, group.End())
			}
		}
		shared = common
	}
	if shared = slices.DeleteFunc(shared, age.Group.IsOpen); len(shared) == 0 {
		return nil, errors.New("the age groups do not line up at any age")
	}
	return shared, nil
}

// A Comparison holds one table against another, group by group.
type Comparison struct {
	Ages               age.Grid
	Subject, Reference []float64 // the probabilities of dying
	Differences        []float64 // subject − reference, per 1,000
	Shares             []float64 // each group's part of S2; all 0 when the tables agree
	// S2 is the mean of the squared differences. No mean difference is taken out first.
	S2 float64
}

// Tables compares two schedules in the given closed groups, such as [Shared] returns.
func Tables(subject, reference Schedule, groups age.Grid) (*Comparison, error) {
	if len(groups) == 0 {
		return nil, errors.New("a comparison needs at least one age group")
	}
	c := &Comparison{Ages: groups, Differences: make([]float64, len(groups)), Shares: make([]float64, len(groups))}
	var err error
	if c.Subject, err = subject.On(groups); err != nil {
		return nil, fmt.Errorf("in the subject, %w", err)
	}
	if c.Reference, err = reference.On(groups); err != nil {
		return nil, fmt.Errorf("in the reference, %w", err)
	}
	c.S2 = meanSquare(c.Subject, c.Reference)
	for i := range groups {
		d := 1000 * (c.Subject[i] - c.Reference[i])
		if c.Differences[i] = d; c.S2 > 0 {
			c.Shares[i] = d * d / (c.S2 * float64(len(groups)))
		}
	}
	return c, nil
}

func meanSquare(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		d := 1000 * (a[i] - b[i])
		sum += d * d
	}
	return sum / float64(len(a))
}

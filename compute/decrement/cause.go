// Package decrement builds the tables in which there is more than one way out:
// several causes of death, several states with moves between them, and
// follow-up in which some subjects are lost.
package decrement

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// A Cause is one cause's part of a multiple-decrement table. Each column has
// one value for each age group of the life table.
type Cause struct {
	M      []float64 // death rate from the cause
	Q      []float64 // chance of dying of it in the group, with all causes at work
	Deaths []float64 // life-table deaths from it
	Chance []float64 // of ever dying of it, for someone alive at the start of the group
	// MeanAge is the mean age of those who die of the cause, or NaN when nobody does.
	MeanAge float64
}

// ErrOnlyCause says that a cause accounts for every death in the open group,
// so that without it people would live for ever.
var ErrOnlyCause = errors.New("the cause accounts for every death in the open age group")

// OfCause returns the part of a life table that falls to one cause, given the
// share R of each group's deaths that is due to it. Its deaths are Rd, and the
// chance of ever dying of it is their sum from x on, over l(x) (Preston,
// Heuveline and Guillot, 2001). The last group must be open.
func OfCause(t *lifetable.Table, shares []float64) (*Cause, error) {
	if err := checkShares(t, shares); err != nil {
		return nil, err
	}
	n := len(shares)
	c := &Cause{M: make([]float64, n), Q: make([]float64, n), Deaths: make([]float64, n), Chance: make([]float64, n)}
	var chance, deaths, years float64
	for i := n - 1; i >= 0; i-- {
		c.M[i], c.Q[i], c.Deaths[i] = shares[i]*t.M[i], shares[i]*t.Q[i], shares[i]*t.Deaths[i]
		chance = c.Q[i] + (1-t.Q[i])*chance
		c.Chance[i] = chance
		deaths, years = deaths+c.Deaths[i], years+c.Deaths[i]*(t.Ages[i].Start+t.A[i])
	}
	c.MeanAge = years / deaths
	return c, nil
}

// Remove returns the life table that is left when a cause with these shares R
// of the deaths ceases and the others act as before. The chance of surviving a
// group becomes p^(1−R) (Chiang, 1968), and the expectation of life in the open
// group, which the table must have, becomes e/(1−R).
//
// At a lower hazard, those who die do so a little later in the group. So a
// rises by as much as it would under a constant hazard, which keeps the slope
// of mortality within the group as it was. Shares of zero return the same table.
func Remove(t *lifetable.Table, shares []float64) (*lifetable.Table, error) {
	if err := checkShares(t, shares); err != nil {
		return nil, err
	}
	w := len(shares) - 1
	if shares[w] > 1-1e-12 {
		return nil, ErrOnlyCause
	}
	in := lifetable.Input{
		Ages: t.Ages, M: make([]float64, w+1), Q: make([]float64, w+1), A: make([]float64, w+1),
		LastE: t.E[w] / (1 - shares[w]),
	}
	in.M[w], in.Q[w] = (1-shares[w])*t.M[w], 1
	for i, group := range t.Ages[:w] {
		in.M[i], in.Q[i], in.A[i] = t.M[i], t.Q[i], t.A[i]
		if shares[i] == 0 {
			continue
		}
		before, after := -math.Log1p(-t.Q[i]), 0.0
		if shares[i] < 1 {
			after = (1 - shares[i]) * before
		}
		in.Q[i] = -math.Expm1(-after)
		in.A[i] = min(t.A[i]+group.Width*(fractionLived(after)-fractionLived(before)), group.Width)
		in.M[i] = lifetable.Rate(group.Width, in.Q[i], in.A[i])
	}
	return lifetable.New(in, lifetable.Options{Method: lifetable.Actuarial, Radix: t.Survivors[0]})
}

// PoolShares returns a cause's shares of the deaths in a life table that was
// regrouped from a finer one, given its shares in that.
func PoolShares(fine, coarse *lifetable.Table, shares []float64) ([]float64, error) {
	if err := checkShares(fine, shares); err != nil {
		return nil, err
	}
	pooled, err := age.Pool(floats.MulTo(make([]float64, len(shares)), shares, fine.Deaths), fine.Ages, coarse.Ages)
	if err != nil {
		return nil, err
	}
	for i, deaths := range coarse.Deaths {
		if deaths > 0 {
			pooled[i] = min(pooled[i]/deaths, 1)
		}
	}
	return pooled, nil
}

// CohortDeaths returns the deaths from one cause, in each age group, of a
// cohort of 1 that lives under constant hazards. The rates are those of the
// cause and of all causes. Unlike rates, such deaths add up over ages.
func CohortDeaths(ages age.Grid, cause, all []float64) ([]float64, error) {
	if len(cause) != len(ages) || len(all) != len(ages) {
		return nil, fmt.Errorf("%d and %d rates were given for %d age groups", len(cause), len(all), len(ages))
	}
	deaths, alive := make([]float64, len(ages)), 1.0
	for i, rate := range all {
		if rate > 0 {
			dying := -alive * math.Expm1(-ages[i].Width*rate)
			deaths[i], alive = cause[i]*(dying/rate), alive-dying
		}
	}
	return deaths, nil
}

// fractionLived returns a/n under a constant hazard that adds up to h over the group.
func fractionLived(h float64) float64 {
	if h < 1e-4 { // the two terms cancel; use the series
		return 0.5 - h/12
	}
	return 1/h - 1/math.Expm1(h)
}

func checkShares(t *lifetable.Table, shares []float64) error {
	switch {
	case t == nil || len(t.Ages) == 0 || !t.Ages[len(t.Ages)-1].IsOpen():
		return errors.New("a table by cause needs a life table whose last age group is open")
	case len(shares) != len(t.Ages):
		return fmt.Errorf("%d shares were given for %d age groups", len(shares), len(t.Ages))
	}
	for i, share := range shares {
		if !(share >= 0 && share <= 1) {
			problem := fmt.Sprintf("the cause's share of the deaths is %g; it must lie between 0 and 1", share)
			return &lifetable.Error{Row: i, Ages: t.Ages[i], Problem: problem}
		}
	}
	return nil
}

package decrement_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// Under a hazard of 0.1 from age 60, these shares of a cohort die before 70 and after.
var early, late = -math.Expm1(-1), math.Exp(-1)

func agree(t *testing.T, what string, got []float64, err error, want ...float64) {
	t.Helper()
	if err != nil || !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s = %v, %v; want %v", what, got, err, want)
	}
}

func TestCohortDeaths(t *testing.T) {
	deaths, err := decrement.CohortDeaths(age.FromStarts(50, 60, 70), []float64{0, 0.02, 0.07}, []float64{0, 0.1, 0.1})
	agree(t, "deaths", deaths, err, 0, 0.2*early, 0.7*late)
}

func TestPoolShares(t *testing.T) {
	fine, err := lifetable.New(lifetable.Input{Ages: age.FromStarts(60, 70), M: []float64{0.1, 0.1}},
		lifetable.Options{Method: lifetable.ConstantHazard})
	if err != nil {
		t.Fatal(err)
	}
	coarse, err := fine.Regroup(age.FromStarts(60))
	if err != nil {
		t.Fatal(err)
	}
	shares, err := decrement.PoolShares(fine, coarse, []float64{0.2, 0.7})
	agree(t, "shares", shares, err, 0.2*early+0.7*late)
}

func TestOccupancies(t *testing.T) {
	// All die at 0.1, and the well also fall ill at 0.1, so of the living exp(−0.1t) are well.
	rates := [][]float64{{0, 0.1, 0.1}, {0, 0, 0.1}, {0, 0, 0}}
	p := decrement.Process{
		Ages: age.FromStarts(60, 70), Absorbing: []bool{false, false, true}, Rates: [][][]float64{rates, rates},
	}
	table, err := p.Table([]float64{1, 0, 0})
	if err != nil {
		t.Fatal(err)
	}
	states := p.Occupancies(table)
	agree(t, "the share who are well", states[0].Share, nil, 1, late)
	agree(t, "the years well", states[0].T, nil, 5, 5*late*late)
	agree(t, "the years to be ill", states[1].E, nil, 5, 10-5*late)
}

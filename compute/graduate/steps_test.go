package graduate_test

import (
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

func TestSpragueKeepsEveryGroup(t *testing.T) {
	abridged := west(15) // ends with 80+
	r := fixture.Must(graduate.Complete(abridged, graduate.Options{Formula: graduate.Sprague}))
	q, e := r.Regrouped()
	if !floats.EqualApprox(q, abridged.Q, 1e-9) || len(e) != len(q) || e[2] != r.Table.E[5] {
		t.Errorf("regrouped, q is %v and e is %v; want q as in %v", q, e, abridged.Q)
	}
	// Nothing is mended at these ages, so the formula's q is the table's.
	if got := r.FormulaQ(30); len(got) != 70 || !floats.EqualApprox(got[:30], r.Table.Q[30:60], 1e-9) {
		t.Errorf("the formula's q is %v; want %v", got, r.Table.Q[30:60])
	}
	if r.FormulaQ(100) != nil {
		t.Error("the formula gives a q at age 100")
	}
}

func TestSingleYearsWithNoDeathsInChildhood(t *testing.T) {
	single := fixture.Must(graduate.Complete(west(22), graduate.Options{})).Table
	q := slices.Clone(single.Q)
	clear(q[1:5])
	table := fixture.Must(lifetable.New(lifetable.Input{Ages: single.Ages, Q: q, LastE: 2}, lifetable.Options{}))
	got := fixture.Must(graduate.Complete(table, graduate.Options{})).Table
	if !floats.EqualApprox(got.Q[:5], q[:5], 1e-12) {
		t.Errorf("under age 5, q is %v; want %v", got.Q[:5], q[:5])
	}
}

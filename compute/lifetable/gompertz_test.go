package lifetable_test

import (
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
)

func gompertzTable(t *testing.T, ages age.Grid) *lifetable.Table {
	t.Helper()
	rates := make([]float64, len(ages))
	for i, group := range ages {
		rates[i] = 0.0001 * math.Exp(0.085*group.Start)
	}
	table, err := lifetable.New(lifetable.Input{Ages: ages, M: rates}, lifetable.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// A pooled rate is the deaths over the years lived in the stationary population.
func TestPoolRates(t *testing.T) {
	table := gompertzTable(t, age.Regular(1, 100))
	to := table.Ages.Coarsen(func(x float64) bool { return x == 1 || x == 40 || x == 70 })
	if !slices.Equal(to, age.FromStarts(0, 1, 40, 70)) {
		t.Fatalf("the grid is %v", to)
	}
	got, err := lifetable.PoolRates(table.Ages, table.M, to, lifetable.Options{})
	if err != nil {
		t.Fatal(err)
	}
	l, lived := table.Survivors, table.T
	want := []float64{table.M[0], (l[1] - l[40]) / (lived[1] - lived[40]), (l[40] - l[70]) / (lived[40] - lived[70]),
		1 / table.E[70]}
	for i := range want {
		if math.Abs(got[i]/want[i]-1) > 1e-10 {
			t.Errorf("the rate at %s is %g, want %g", to[i], got[i], want[i])
		}
	}
	if _, err := lifetable.PoolRates(table.Ages, table.M, age.FromStarts(0, 2.5), lifetable.Options{}); err == nil {
		t.Error("a bound within a group was accepted")
	}
}

func TestFillGapsRestoresWhatWasNotPrinted(t *testing.T) {
	whole, printed := gompertzTable(t, age.Abridged(85)), gompertzTable(t, age.Abridged(85))
	columns := func(t *lifetable.Table) [][]float64 { return [][]float64{t.M, t.A, t.Deaths, t.T} }
	for _, column := range columns(printed) {
		for i := range column {
			column[i] = math.NaN()
		}
	}
	if err := printed.FillGaps(); err != nil {
		t.Fatal(err)
	}
	for k, want := range columns(whole) {
		for i, got := range columns(printed)[k] {
			if !(math.Abs(got/want[i]-1) < 1e-9) {
				t.Errorf("column %d at %s is %g, want %g", k, whole.Ages[i], got, want[i])
			}
		}
	}
	if printed.E[3] = math.NaN(); printed.FillGaps() == nil {
		t.Error("a table without a life expectancy was accepted")
	}
}

// The deaths of the hazard a·exp(bx) peak at ln(b/a)/b. The rates here are
// those of each group's first age, which puts the curve half a year later.
func TestModalAgeOfGompertz(t *testing.T) {
	table := gompertzTable(t, age.Regular(1, 110))
	want := math.Log(0.085/0.0001)/0.085 + 0.5
	if got := table.ModalAge(); !(math.Abs(got-want) < 0.05) {
		t.Errorf("the mode is %g, want %g", got, want)
	}
	abridged, err := table.Regroup(age.Abridged(100))
	if err != nil {
		t.Fatal(err)
	}
	if got := abridged.ModalAge(); !(math.Abs(got-want) < 0.5) {
		t.Errorf("from five-year groups the mode is %g, want %g", got, want)
	}
	if got := gompertzTable(t, age.Regular(1, 75)).ModalAge(); !math.IsNaN(got) {
		t.Errorf("a table that closes before its peak has the mode %g", got)
	}
}

package decrement_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/integrate/quad"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m, 1662, 100) }

func near(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func ExampleRemove() {
	table, _ := lifetable.New(lifetable.Input{Ages: age.FromStarts(60, 70), M: []float64{0.02, 0.1}}, lifetable.Options{Method: lifetable.ConstantHazard})
	shares := []float64{0.5, 0.2}
	cause, _ := decrement.OfCause(table, shares)
	without, _ := decrement.Remove(table, shares)
	fmt.Printf("chance %.4f, years gained %.2f\n", cause.Chance[0], without.E[0]-table.E[0])
	// Output: chance 0.2544, years gained 3.58
}

func anyTable(t *rapid.T, method lifetable.Method) (table *lifetable.Table, shares []float64) {
	ages := age.Abridged(5 * rapid.IntRange(1, 20).Draw(t, "open"))
	rates := rapid.SliceOfN(rapid.Float64Range(0, 0.6), len(ages), len(ages)).Draw(t, "rates")
	rates[len(rates)-1] += 0.01
	shares = rapid.SliceOfN(rapid.Float64Range(0, 1), len(ages), len(ages)).Draw(t, "shares")
	shares[len(shares)-1] = 0.01 + 0.98*shares[len(shares)-1]
	return fixture.Must(lifetable.New(lifetable.Input{Ages: ages, M: rates}, lifetable.Options{Method: method, Separation: lifetable.NoSeparation})), shares
}

func TestChancesAddUpAndRemovalNeverShortensLife(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, shares := anyTable(t, lifetable.Standard)
		rest := make([]float64, len(shares))
		for i := range rest {
			rest[i] = 1 - shares[i]
		}
		one, other, without := fixture.Must(decrement.OfCause(table, shares)), fixture.Must(decrement.OfCause(table, rest)), fixture.Must(decrement.Remove(table, shares))
		withoutOther := fixture.Must(decrement.Remove(table, rest))
		for i := range shares {
			near(t, "the sum of the chances", one.Chance[i]+other.Chance[i], 1, 1e-12)
			near(t, "the product of the chances of surviving", (1-without.Q[i])*(1-withoutOther.Q[i]), 1-table.Q[i], 1e-12)
			if without.E[i] < table.E[i]-1e-9 {
				t.Errorf("life expectancy at %s falls from %g to %g", table.Ages[i], table.E[i], without.E[i])
			}
		}
	})
}

func TestRemovingNothingKeepsTheTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, shares := anyTable(t, lifetable.Standard)
		same := fixture.Must(decrement.Remove(table, make([]float64, len(shares))))
		if !slices.Equal(same.E, table.E) || !slices.Equal(same.Survivors, table.Survivors) || !slices.Equal(same.M, table.M) {
			t.Errorf("life expectancy went from %v to %v", table.E, same.E)
		}
	})
}

func TestRemovalIsExactUnderConstantHazards(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, shares := anyTable(t, lifetable.ConstantHazard)
		rates := make([]float64, len(shares))
		for i := range rates {
			rates[i] = (1 - shares[i]) * table.M[i]
		}
		want := fixture.Must(lifetable.New(lifetable.Input{Ages: table.Ages, M: rates}, lifetable.Options{Method: lifetable.ConstantHazard, Separation: lifetable.NoSeparation}))
		near(t, "e0", fixture.Must(decrement.Remove(table, shares)).E[0], want.E[0], 1e-9*want.E[0])
	})
}

// A Gompertz hazard has no constant stretch, and its life expectancy can be had by quadrature.
func TestRemovalFromGompertzInFiveYearGroups(t *testing.T) {
	survival := func(level float64) func(float64) float64 {
		return func(x float64) float64 { return math.Exp(-level * math.Expm1(0.1*x) / 0.1) }
	}
	l, ages := survival(3e-5), age.Regular(5, 110)
	in := lifetable.Input{Ages: ages, LastE: quad.Fixed(l, 110, 140, 200, nil, 0) / l(110)}
	for _, g := range ages {
		end := min(g.End(), 140)
		deaths := l(g.Start) - l(end)
		in.Q, in.A = append(in.Q, deaths/l(g.Start)), append(in.A, (quad.Fixed(l, g.Start, end, 50, nil, 0)-(end-g.Start)*l(end))/deaths)
	}
	without := fixture.Must(decrement.Remove(fixture.Must(lifetable.New(in, lifetable.Options{})), slices.Repeat([]float64{0.4}, len(ages))))
	near(t, "e0", without.E[0], quad.Fixed(survival(0.6*3e-5), 0, 140, 400, nil, 0), 0.005) // half of the last decimal shown
}

func TestBadShares(t *testing.T) {
	table := fixture.Must(lifetable.New(lifetable.Input{Ages: age.FromStarts(60, 70), M: []float64{0.02, 0.1}}, lifetable.Options{}))
	if _, err := decrement.Remove(table, []float64{0.5, 1}); !errors.Is(err, decrement.ErrOnlyCause) {
		t.Errorf("removing the only cause of the open group: %v", err)
	}
	for _, shares := range [][]float64{nil, {0.5}, {1.1, 0}, {-0.1, 0}, {math.NaN(), 0}} {
		_, ofCause := decrement.OfCause(table, shares)
		if _, removed := decrement.Remove(table, shares); ofCause == nil || removed == nil {
			t.Errorf("the shares %v were accepted", shares)
		}
	}
}

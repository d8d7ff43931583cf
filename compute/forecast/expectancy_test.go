package forecast

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m, 1992, 1000) }

func TestExpIsThatOfTheStandardLibrary(t *testing.T) {
	for x := -float64(maxLog); x < maxLog; x += 0.000731 {
		if got, want := exp(x), math.Exp(x); math.Abs(got/want-1) > 0x1p-52*(3+math.Abs(x)) {
			t.Fatalf("exp(%g) = %g, want %g", x, got, want)
		}
	}
}

// The short cut must give the full table's life expectancy at every age, under
// every rule, on any grid, and at rates so high that the rule gives way.
func TestExpectanciesAreThoseOfTheLifeTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rule := lifetable.Options{
			Method: rapid.SampledFrom([]lifetable.Method{"", "standard", "mortpak", "actuarial", "chiang",
				"reed-merrell", "greville", "constant-hazard"}).Draw(t, "method"),
			Separation: rapid.SampledFrom([]lifetable.Separation{"", "preston", "coale-demeny-west",
				"coale-demeny-east", "none"}).Draw(t, "separation"),
			Sex: rapid.SampledFrom([]lifetable.Sex{"male", "female", "both"}).Draw(t, "sex"),
		}
		ages := rapid.SampledFrom([]age.Grid{age.Regular(1, 110), age.Regular(1, 1), age.Regular(1, 99)[65:],
			age.Abridged(85), age.Regular(5, 75), age.FromStarts(90)}).Draw(t, "ages")
		highest := rapid.SampledFrom([]float64{-2, 0.68, 1.5}).Draw(t, "highest")
		logs := rapid.SliceOfN(rapid.Float64Range(-12, highest), len(ages), len(ages)).Draw(t, "logs")
		rates := make([]float64, len(logs))
		for x, y := range logs {
			rates[x] = math.Exp(y)
		}
		table, err := lifetable.New(lifetable.Input{Ages: ages, M: rates}, rule)
		if err != nil {
			t.Fatal(err)
		}
		life, err := newExpectancies(ages, rule)
		if err != nil {
			t.Fatal(err)
		}
		got, err := life.ofLogs(logs)
		if err != nil {
			t.Fatal(err)
		}
		for x, want := range table.E {
			if !(math.Abs(got[x]/want-1) < 1e-11) {
				t.Fatalf("e at age %s = %.15g, want %.15g", ages[x], got[x], want)
			}
		}
	})
}

package compare_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
)

func ExampleTables() {
	single := compare.Schedule{Ages: age.Regular(1, 2), Q: []float64{0.1, 0.1, 1}}
	grouped := compare.Schedule{Ages: age.Regular(2, 2), Q: []float64{0.187, 1}}
	groups, err := compare.Shared(single.Ages, grouped.Ages)
	if err != nil {
		panic(err)
	}
	c, err := compare.Tables(single, grouped, groups)
	if err != nil {
		panic(err)
	}
	fmt.Printf("ages %s: %.0f per 1,000 apart, s² %.0f\n", groups[0], c.Differences[0], c.S2)
	// Output: ages 0-1: 3 per 1,000 apart, s² 9
}

func north(sex lifetable.Sex) modeltable.CoaleDemeny {
	return modeltable.CoaleDemeny{Region: modeltable.North, Sex: sex, Edition: modeltable.Edition1966}
}

func sriLanka(t *testing.T, sex lifetable.Sex, column string) compare.Schedule {
	q := fixture.Example(t, "sri-lanka-1970-72/table-13-abridged-and-complete-mortality.csv").Where("sex",
		string(sex)).Column(column)
	for i := range q {
		q[i] /= 1000
	}
	return compare.Schedule{Ages: age.Abridged(85), Q: q}
}

func TestPrintedMeanSquares(t *testing.T) {
	for _, c := range []struct {
		sex       lifetable.Sex
		column    string
		level, s2 float64
	}{
		{lifetable.Male, "qx_complete_per_1000", 20, 96.32}, {lifetable.Male, "qx_abridged_per_1000", 20, 92.85},
		{lifetable.Female, "qx_complete_per_1000", 19, 18.37}, {lifetable.Female, "qx_abridged_per_1000", 19, 29.59},
	} {
		model, observed := fixture.Must(north(c.sex).Level(c.level)), sriLanka(t, c.sex, c.column)
		got := fixture.Must(compare.Tables(observed, compare.Schedule{Ages: model.Ages, Q: model.Q},
			fixture.Must(compare.Shared(observed.Ages, model.Ages))))
		fixture.Near(t, fmt.Sprint(c), got.S2, c.s2, 0.05)
		sum := 0.0
		for _, share := range got.Shares {
			sum += share
		}
		fixture.Near(t, "the sum of the shares", sum, 1, 1e-12)
	}
}

func TestMalesFitNorth19(t *testing.T) {
	fits := fixture.Must(compare.Rank(sriLanka(t, lifetable.Male, "qx_abridged_per_1000"), age.Abridged(80)[:17],
		fixture.Must(compare.CoaleDemenyLevels(north(lifetable.Male)))))
	if len(fits) != 24 || fits[0].Level != 19 {
		t.Errorf("level %d is the best of %d", fits[0].Level, len(fits))
	}
	fixture.Near(t, "s²", fits[0].S2, 37.99, 0.005)
}

func TestTamilNaduFitsFarEastern64(t *testing.T) {
	observed := compare.Schedule{Ages: age.Abridged(70),
		Q: fixture.Example(t, "india-model-tables/tables-01-02-observed.csv").Column("qx")[:16]}
	fits := fixture.Must(compare.Rank(observed, observed.Ages[:15],
		fixture.Must(compare.UNLevels(modeltable.UN{Pattern: modeltable.FarEastern, Sex: lifetable.Female}))))
	fixture.Near(t, "e0", fits[0].E[0], 64, 1e-8)
	fixture.Near(t, "s²", fits[0].S2, 87.96, 0.005)
}

func TestRefineFindsATableOfTheFamily(t *testing.T) {
	family := north(lifetable.Female)
	model := fixture.Must(family.At(57.3))
	found, s2, err := compare.Refine(compare.Schedule{Ages: model.Ages, Q: model.Q}, model.Ages[:17], family, 59, 55)
	if err != nil {
		t.Fatal(err)
	}
	fixture.Near(t, "index", found.Parameter, 57.3, 1e-4)
	fixture.Near(t, "s²", s2, 0, 1e-6)
}

func TestEveryUNLevelHasItsLifeExpectancy(t *testing.T) {
	for _, pattern := range []modeltable.Pattern{modeltable.General, modeltable.Chilean, modeltable.FarEastern} {
		for i, c := range fixture.Must(compare.UNLevels(modeltable.UN{Pattern: pattern, Sex: lifetable.Male})) {
			fixture.Near(t, string(pattern), c.E[0], float64(modeltable.UNLowestE0+i), 1e-9)
		}
	}
}

func TestShared(t *testing.T) {
	if got := fixture.Must(compare.Shared(age.Regular(1, 100), age.Abridged(85),
		age.Regular(5, 70))); !slices.Equal(got, age.Regular(5, 70)[:14]) {
		t.Errorf("got %v", got)
	}
	for _, other := range []age.Grid{age.Regular(7, 84), age.FromStarts(3, 8, 13), age.FromStarts(85)} {
		if got, err := compare.Shared(age.Abridged(85), other); err == nil {
			t.Errorf("%v lines up as %v", other, got)
		}
	}
	if _, err := (compare.Schedule{Ages: age.Abridged(5), Q: []float64{0.1, 50, 1}}).On(age.Regular(5,
		5)[:1]); err == nil {
		t.Error("a probability of 50 was accepted")
	}
}

func BenchmarkLevels(b *testing.B) {
	b.Run("un", func(b *testing.B) {
		for b.Loop() {
			fixture.Must(compare.UNLevels(modeltable.UN{Pattern: modeltable.General, Sex: lifetable.Female}))
		}
	})
	b.Run("coale-demeny", func(b *testing.B) {
		for b.Loop() {
			fixture.Must(compare.CoaleDemenyLevels(modeltable.CoaleDemeny{Region: modeltable.West, Sex: lifetable.Male,
				Edition: modeltable.Edition1983}))
		}
	})
}

func TestRefineLevelFindsALevelInBetween(t *testing.T) {
	family, groups := north(lifetable.Female), age.Abridged(80)[:17]
	candidates := fixture.Must(compare.CoaleDemenyLevels(family))
	between := fixture.Must(family.Level(11.4))
	observed := compare.Schedule{Ages: between.Ages, Q: between.Q}
	best := fixture.Must(compare.Rank(observed, groups, candidates))[0]
	level, s2, err := compare.RefineLevel(observed, groups, best, candidates)
	if err != nil || math.Abs(level-11.4) > 0.001 || s2 >= best.S2 {
		t.Errorf("the level is %g with s² %g (%v); want 11.4", level, s2, err)
	}
	if best.IsLast(candidates) || !candidates[0].IsLast(candidates) || !candidates[23].IsLast(candidates) {
		t.Error("levels 1 and 24 alone end the family")
	}
}

func ExampleSchedule_Survivors() {
	fmt.Println(compare.Schedule{Ages: age.Abridged(5), Q: []float64{0.5, 0.25, 1}}.Survivors())
	// Output: [1 5] [0.5 0.375]
}

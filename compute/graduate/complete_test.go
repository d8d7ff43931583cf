package graduate_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m, 1978, 300) }

func west(level float64) *lifetable.Table {
	return fixture.Must(modeltable.CoaleDemeny{Region: modeltable.West, Sex: lifetable.Female,
		Edition: modeltable.Edition1966}.Level(level)).Table
}

func ExampleComplete() {
	abridged := west(20) // ends with 80+
	r, err := graduate.Complete(abridged, graduate.Options{Sex: lifetable.Female})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%d rows to %s; e0 moves by under 0.1: %t\n", len(r.Table.Ages), r.Table.Ages[100],
		math.Abs(r.Table.E[0]-abridged.E[0]) < 0.1)
	// Output: 101 rows to 100+; e0 moves by under 0.1: true
}

// asReported returns the printed abridged table, and the options that follow the 1978 report.
func asReported(t testing.TB, sex lifetable.Sex) (*lifetable.Table, graduate.Options) {
	rows := fixture.Example(t, "sri-lanka-1970-72/table-03-abridged-life-table.csv").Where("sex", string(sex))
	abridged := fixture.Must(lifetable.New(lifetable.Input{Ages: age.Abridged(85), Q: rows.Column("qx"),
		M: rows.Column("mx")},
		lifetable.Options{Sex: sex, Separation: lifetable.CoaleDemenyNorth}))
	abridged.Survivors = rows.Column("lx")
	model := fixture.Example(t, "sri-lanka-1970-72/table-09-child-survivors-and-model-north.csv").Where("sex",
		string(sex)).Column("model_lx")
	return abridged, graduate.Options{
		Childhood: append([]float64{100000}, model...), WholeNumbers: true, ClosedLastRow: true,
		Shares: fixture.Example(t, "sri-lanka-1970-72/table-06-deaths-above-85-1962-64.csv").Where("sex",
			string(sex)).Column("percent"),
	}
}

func TestAppendix3(t *testing.T) {
	for sex, tail := range map[lifetable.Sex]struct{ c, deaths, gap float64 }{lifetable.Male: {0.002016, 4394, 6},
		lifetable.Female: {0.001491, 5944, 1}} {
		r := fixture.Must(graduate.Complete(asReported(t, sex)))
		fixture.Near(t, "c", r.Tail.C, tail.c, 5e-7)
		fixture.Near(t, "deaths at 90-99", r.Tail.Deaths, tail.deaths, 1e-6)
		printed := fixture.Example(t, "sri-lanka-1970-72/appendix-3-complete-life-table.csv").Where("sex", string(sex))
		for x, want := range printed.Column("dx") {
			tolerance := 0.0
			if x < 5 {
				tolerance = 1
			} else if x >= 90 {
				tolerance = tail.gap
			}
			fixture.Near(t, fmt.Sprint(sex, " d", x), r.Table.Deaths[x], want, tolerance)
		}
	}
}

func TestThePrintedMaleTailFollowsFromItsTotal(t *testing.T) {
	abridged, opt := asReported(t, lifetable.Male)
	opt.TailDeaths = 4383
	got := fixture.Must(graduate.Complete(abridged, opt)).Table
	for x, r := range fixture.Example(t, "sri-lanka-1970-72/appendix-3-complete-life-table.csv").Where("sex", "male") {
		fixture.Near(t, fmt.Sprint("d", x), got.Deaths[x], r.Num("dx"), 0)
		fixture.Near(t, fmt.Sprint("L", x), math.Floor(got.PersonYears[x]+1e-6), r.Num("person_years"), 0)
		fixture.Near(t, fmt.Sprint("e", x), got.E[x], r.Num("ex"), 0.005)
	}
}

func TestTailRuleTurnedOff(t *testing.T) {
	abridged, opt := asReported(t, lifetable.Male)
	opt.KeepTail = true
	want := []float64{1074, 883, 710, 556, 421, 305, 208, 131, 72, 34}
	if got := fixture.Must(graduate.Complete(abridged, opt)).Table.Deaths[90:]; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFarModelGivesNoNegativeDeaths(t *testing.T) {
	_, opt := asReported(t, lifetable.Male)
	r := fixture.Must(graduate.Complete(west(24), graduate.Options{Childhood: opt.Childhood}))
	if !r.Childhood.Proportional || !(slices.Min(r.Table.Deaths[:5]) > 0) {
		t.Errorf("deaths under 5: %v", r.Table.Deaths[:5])
	}
}

func TestOtherGrids(t *testing.T) {
	full := west(18)
	single := fixture.Must(graduate.Complete(full, graduate.Options{Formula: graduate.Sprague})).Table
	for name, abridged := range map[string]*lifetable.Table{
		"no infants":   fixture.Must(full.Regroup(age.Regular(5, 80))),
		"adults":       fixture.Must(full.Regroup(age.Regular(5, 80)[4:])),
		"open at 60":   fixture.Must(full.Regroup(age.Abridged(60))),
		"single years": fixture.Must(single.Regroup(age.Regular(1, 93))),
	} {
		for _, open := range []int{87, 112} {
			got := fixture.Must(graduate.Complete(abridged, graduate.Options{OpenAge: open})).Table
			if got.Ages[len(got.Ages)-1] != age.Open(float64(open)) {
				t.Errorf("%s ends with %s", name, got.Ages[len(got.Ages)-1])
			}
			fixture.Near(t, name+": e", got.E[0], abridged.E[0], 0.1)
		}
	}
}

func TestRefusals(t *testing.T) {
	table := west(18)
	for want, c := range map[string]struct {
		grid age.Grid
		opt  graduate.Options
	}{
		"10-19 are no five-year group": {age.FromStarts(0, 1, 5, 10, 20, 80), graduate.Options{}},
		"open age of 50":               {age.Abridged(40), graduate.Options{}},
		"needs 5 shares":               {table.Ages, graduate.Options{Shares: []float64{1, 2}}},
		"each exact age from 0 to 5":   {table.Ages, graduate.Options{Childhood: []float64{1, 0.9}}},
		"cannot give":                  {table.Ages, graduate.Options{TailDeaths: 1}},
	} {
		if _, err := graduate.Complete(fixture.Must(table.Regroup(c.grid)),
			c.opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The tables of small populations are ragged and have ages with no deaths.
func TestRaggedTablesStaySound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := fixture.Must(modeltable.UN{Pattern: modeltable.General,
			Sex: lifetable.Male}.At(rapid.Float64Range(-5, 3).Draw(t, "level")))
		in := lifetable.Input{Ages: model.Ages, M: slices.Clone(model.M)}
		for i := range len(in.M) - 1 {
			in.M[i] *= rapid.SampledFrom([]float64{1, 1, 1, 0, 0.2, 0.7, 1.5, 4}).Draw(t, "noise")
		}
		abridged := fixture.Must(lifetable.New(in, lifetable.Options{}))
		formula := rapid.SampledFrom(formulas).Draw(t, "formula")
		r, err := graduate.Complete(abridged, graduate.Options{Formula: formula})
		if err != nil {
			t.Fatal(err)
		}
		got := r.Table
		if floats.HasNaN(got.E) || slices.Min(got.Deaths) < 0 || math.Abs(floats.Sum(got.Deaths)-100000) > 1e-6 {
			t.Fatalf("deaths %v", got.Deaths)
		}
		for i, group := range abridged.Ages {
			if l := got.Survivors[int(group.Start)]; (formula != graduate.BeersModified || i < 3) &&
				math.Abs(l-abridged.Survivors[i]) > 1e-6 {
				t.Fatalf("l(%g) = %g, and was %g", group.Start, l, abridged.Survivors[i])
			}
		}
	})
}

func BenchmarkComplete(b *testing.B) {
	abridged := west(20)
	for b.Loop() {
		fixture.Must(graduate.Complete(abridged, graduate.Options{Sex: lifetable.Female}))
	}
}

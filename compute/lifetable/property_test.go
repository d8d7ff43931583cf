package lifetable_test

import (
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m, 1662, 500) }

func drawOptions(t *rapid.T) lifetable.Options {
	return lifetable.Options{
		Method: rapid.SampledFrom([]lifetable.Method{
			lifetable.Standard, lifetable.Mortpak, lifetable.ReedMerrell, lifetable.Greville, lifetable.Actuarial, lifetable.ConstantHazard, lifetable.Chiang,
		}).Draw(t, "method"),
		Separation: rapid.SampledFrom([]lifetable.Separation{
			lifetable.AndreevKingkade, lifetable.CoaleDemenyWest, lifetable.CoaleDemenyNorth, lifetable.CoaleDemenyEast, lifetable.CoaleDemenySouth, lifetable.Preston, lifetable.NoSeparation,
		}).Draw(t, "separation"),
		Sex: rapid.SampledFrom([]lifetable.Sex{lifetable.Male, lifetable.Female, lifetable.Both}).Draw(t, "sex"),
	}
}

func drawGrid(t *rapid.T) age.Grid {
	grid := rapid.SampledFrom([]age.Grid{age.Abridged(85), age.Abridged(100), age.Regular(1, 100), age.Regular(5, 75), age.Regular(10, 80)}).Draw(t, "grid")
	return grid[rapid.SampledFrom([]int{0, 0, 0, 1, 3}).Draw(t, "first"):]
}

// drawSmooth draws rates of a human shape.
func drawSmooth(t *rapid.T) lifetable.Input {
	in := lifetable.Input{Ages: drawGrid(t)}
	infant, base, old := rapid.Float64Range(0.002, 0.06).Draw(t, "infant"), rapid.Float64Range(0.0001, 0.005).Draw(t, "base"), rapid.Float64Range(0.00001, 0.00003).Draw(t, "old")
	for _, group := range in.Ages {
		in.M = append(in.M, infant*math.Exp(-2*group.Start)+base+old*math.Exp(0.095*group.Start))
	}
	return in
}

func same(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b))+1e-200 }

// The identities hold for any rates at all, zeros and rates above 1 among them.
func TestIdentities(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, opt := lifetable.Input{Ages: drawGrid(t)}, drawOptions(t)
		rate := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(1e-6, 0.05), rapid.Float64Range(1e-6, 3))
		in.M = append(rapid.SliceOfN(rate, len(in.Ages)-1, len(in.Ages)-1).Draw(t, "m"), rapid.Float64Range(0.05, 3).Draw(t, "open"))
		table, err := lifetable.New(in, opt)
		if err != nil {
			t.Fatal(err)
		}
		if !same(floats.Sum(table.Deaths), 100000) || !same(floats.Sum(table.PersonYears), table.T[0]) {
			t.Fatalf("d adds up to %g, and L to %g where T is %g", floats.Sum(table.Deaths), floats.Sum(table.PersonYears), table.T[0])
		}
		for i, group := range table.Ages {
			l, lived, q := table.Survivors[i], table.PersonYears[i], table.Q[i]
			switch {
			case !(q >= 0 && q <= 1 && l >= 0 && table.E[i] > 0 && table.A[i] >= 0 && table.A[i] <= group.Width):
				t.Fatalf("age %s: q = %g, l = %g, a = %g, e = %g", group, q, l, table.A[i], table.E[i])
			case math.Abs(table.T[i]-l*table.E[i]) > 1e-9*table.T[0]:
				t.Fatalf("age %s: T = %g, but l e = %g", group, table.T[i], l*table.E[i])
			case opt.Method != lifetable.ReedMerrell && math.Abs(table.Deaths[i]-in.M[i]*lived) > 1e-9*l:
				t.Fatalf("age %s: d/L = %g, but m = %g", group, table.Deaths[i]/lived, in.M[i])
			}
		}
	})
}

// Rates alone take a shorter path through the code than rates beside an empty column.
func TestAnEmptyColumnChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, opt := drawSmooth(t), drawOptions(t)
		alone, err := lifetable.New(in, opt)
		if err != nil {
			t.Fatal(err)
		}
		in.A = slices.Repeat([]float64{none}, len(in.M))
		beside, err := lifetable.New(in, opt)
		if err != nil || !slices.Equal(alone.E, beside.E) || !slices.Equal(alone.Repairs, beside.Repairs) {
			t.Fatalf("%v against %v (%v)", alone, beside, err)
		}
	})
}

func TestProbabilitiesGiveBackTheirRates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, opt := drawSmooth(t), drawOptions(t)
		if opt.Separation == lifetable.AndreevKingkade { // its two printed forms are not exact inverses
			opt.Separation = lifetable.CoaleDemenyWest
		}
		forth, err := lifetable.New(in, opt)
		if err != nil {
			t.Fatal(err)
		}
		if len(forth.Repairs) > 0 {
			return
		}
		back, err := lifetable.New(lifetable.Input{Ages: in.Ages, Q: forth.Q, LastE: forth.E[len(in.M)-1]}, opt)
		if err != nil {
			t.Fatal(err)
		}
		// The mean of the two sexes' exact solutions is not quite the solution for their mean.
		tolerance := map[bool]float64{true: 1e-5, false: 1e-9}[opt.Sex == lifetable.Both]
		if !slices.EqualFunc(back.M, in.M, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*b }) {
			t.Fatalf("rates %v came back as %v", in.M, back.M)
		}
	})
}

func TestHigherRatesLowerEveryExpectationALittle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, opt := drawSmooth(t), drawOptions(t)
		before, err := lifetable.New(in, opt)
		if err != nil {
			t.Fatal(err)
		}
		floats.Scale(1.001, in.M)
		after, err := lifetable.New(in, opt)
		if err != nil {
			t.Fatal(err)
		}
		for i := range before.E {
			if fall := 1 - after.E[i]/before.E[i]; len(after.Repairs) == len(before.Repairs) && (fall <= 0 || fall > 0.0011) {
				t.Fatalf("e at %s fell by %g%%", in.Ages[i], 100*fall)
			}
		}
	})
}

func TestRegroupingKeepsSurvivorsAndYears(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fine, err := lifetable.New(drawSmooth(t), drawOptions(t))
		if err != nil {
			t.Fatal(err)
		}
		coarse, err := fine.Regroup(age.FromStarts(fine.Ages[0].Start, 40, 60))
		if err != nil {
			t.Fatal(err)
		}
		again, err := lifetable.New(lifetable.Input{Ages: coarse.Ages, M: coarse.M, A: coarse.A}, lifetable.Options{Method: lifetable.Chiang})
		if err != nil {
			t.Fatal(err)
		}
		if !same(again.E[0], fine.E[0]) || !same(again.Survivors[2], fine.Survivors[fine.Ages.Index(60)]) {
			t.Fatalf("e = %g became %g", fine.E[0], again.E[0])
		}
	})
}

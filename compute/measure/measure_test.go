package measure_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/integrate/quad"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m, 1984, 100) }

// A verifier ends a test at an error, and compares numbers.
type verifier struct{ rapid.TB }

func (v verifier) near(what string, got, want, tolerance float64) {
	if v.Helper(); !scalar.EqualWithinAbs(got, want, tolerance) {
		v.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func (v verifier) ok(err error) {
	if v.Helper(); err != nil {
		v.Fatal(err)
	}
}

func (v verifier) column(values []float64, err error) []float64 {
	v.ok(err)
	return values
}

func (v verifier) table(method lifetable.Method, ages age.Grid, rates []float64) *lifetable.Table {
	t, err := lifetable.New(lifetable.Input{Ages: ages, M: rates}, lifetable.Options{Method: method, Separation: lifetable.NoSeparation})
	v.ok(err)
	return t
}

var abridged = age.Abridged(85)

func constant(x float64) []float64 { return slices.Repeat([]float64{x}, len(abridged)) }

func draw(t *rapid.T, low, high float64) []float64 {
	return rapid.SliceOfN(rapid.Float64Range(low, high), len(abridged), len(abridged)).Draw(t, "column")
}

func Example() {
	build := func(rates ...float64) *lifetable.Table {
		t, _ := lifetable.New(lifetable.Input{Ages: age.FromStarts(60, 70), M: rates}, lifetable.Options{Method: lifetable.ConstantHazard})
		return t
	}
	before, after := build(0.1, 0.1), build(0.1, 0.05)
	parts, _ := measure.Arriaga(before, after)
	healthy, _ := measure.Sullivan(before, []float64{0.25, 0.25})
	gini, _ := measure.Gini(before)
	fmt.Printf("ages 70+ add %.2f years; %.1f healthy years; Gini %.2f\n", parts[1].Total(), healthy[0], gini[0])
	// Output: ages 70+ add 3.68 years; 7.5 healthy years; Gini 0.50
}

// Arriaga's contribution is what life expectancy gains as one more group, from the oldest down, takes the second table's rate.
func TestArriagaIsStepwiseReplacement(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := verifier{t}
		rates, others := draw(t, 0.001, 0.3), draw(t, 0.001, 0.3)
		first, second := v.table(lifetable.Actuarial, abridged, rates), v.table(lifetable.Actuarial, abridged, others)
		parts, err := measure.Arriaga(first, second)
		v.ok(err)
		e := first.E[0]
		for i := len(rates) - 1; i >= 0; i-- {
			rates[i] = others[i]
			next := v.table(lifetable.Actuarial, abridged, rates).E[0]
			v.near("a contribution", parts[i].Total(), next-e, 1e-9)
			v.near("its direct part", parts[i].Direct, first.Survivors[i]/1e5*(second.PersonYears[i]/second.Survivors[i]-first.PersonYears[i]/first.Survivors[i]), 1e-9)
			e = next
		}
	})
}

func complement(shares []float64) [][]float64 {
	return [][]float64{shares, floats.SubTo(make([]float64, len(shares)), constant(1), shares)}
}

func TestCausesAddUpAtEveryAge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := verifier{t}
		rates := draw(t, 0.001, 0.3)
		others := floats.MulTo(make([]float64, len(rates)), rates, draw(t, 0.95, 1.05))
		first, second := v.table(lifetable.Standard, abridged, rates), v.table(lifetable.Standard, abridged, others)
		parts, err := measure.Arriaga(first, second)
		v.ok(err)
		split, err := measure.ArriagaByCause(first, second, complement(draw(t, 0, 1)), complement(draw(t, 0, 1)))
		v.ok(err)
		for i, part := range parts {
			v.near("the sum of the causes", split.Years[0][i]+split.Years[1][i], part.Total(), 1e-9)
		}
	})
}

// One cause rises as much as the other falls. The usual rule would divide by zero; the result must be its limit.
func TestOffsettingCauses(t *testing.T) {
	v := verifier{t}
	first := v.table(lifetable.Actuarial, abridged, constant(0.02))
	split, err := measure.ArriagaByCause(first, first, complement(constant(0.5)), complement(constant(0.4)))
	v.ok(err)
	if len(split.Unstable) != len(abridged) {
		t.Errorf("only the groups %v are called unstable", split.Unstable)
	}
	for i := range abridged {
		rates := constant(0.02)
		rates[i] -= 1e-8
		slope := (v.table(lifetable.Actuarial, abridged, rates).E[0] - first.E[0]) / 1e-8
		v.near("the falling cause", split.Years[0][i], 0.002*slope, 1e-5)
		v.near("the rising cause", split.Years[1][i], -0.002*slope, 1e-5)
	}
}

func TestSullivan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := verifier{t}
		table, prevalence := v.table(lifetable.Standard, abridged, draw(t, 0.001, 0.3)), draw(t, 0, 1)
		none, quarter, healthy := v.column(measure.Sullivan(table, constant(0))), v.column(measure.Sullivan(table, constant(0.25))), v.column(measure.Sullivan(table, prevalence))
		for i, e := range table.E {
			v.near("with no prevalence", none[i], e, 1e-9)
			v.near("with a quarter", quarter[i], 0.75*e, 1e-9)
			v.near("healthy years", healthy[i], e-floats.Dot(prevalence[i:], table.PersonYears[i:])/table.Survivors[i], 1e-9)
		}
	})
}

func TestOneSampleForAllAgesIsOneBinomial(t *testing.T) {
	v := verifier{t}
	table := v.table(lifetable.Standard, abridged, constant(0.02))
	se := v.column(measure.SullivanErrors(table, []measure.Estimate{{Prevalence: 0.2, Sample: 400, Covers: constant(1)}}))
	v.near("the standard error", se[0], 0.02*table.E[0], 1e-12)
}

func TestSpreadUnderAConstantHazard(t *testing.T) {
	v := verifier{t}
	for _, rate := range []float64{1e-5, 1e-3, 0.02, 0.3, 2, 7} {
		table := v.table(lifetable.ConstantHazard, abridged, constant(rate))
		v.near("disparity", v.column(measure.Disparity(table))[0]*rate, 1, 1e-9)
		v.near("Gini", v.column(measure.Gini(table))[0], 0.5, 1e-9)
	}
}

func TestGiniOfEvenlySpreadDeaths(t *testing.T) {
	v := verifier{t}
	table, err := lifetable.New(lifetable.Input{Ages: age.FromStarts(0, 50, 100), Q: []float64{0.5, 1, 1}, LastE: 1}, lifetable.Options{Method: lifetable.Actuarial})
	v.ok(err)
	v.near("Gini", v.column(measure.Gini(table))[0], 1.0/3, 1e-12)
}

func TestSpreadOfGompertzAgainstQuadrature(t *testing.T) {
	v := verifier{t}
	hazard := func(x float64) float64 { return 3e-4 * math.Expm1(0.1*x) }
	l := func(x float64) float64 { return math.Exp(-hazard(x)) }
	integral := func(f func(float64) float64, from, to float64) float64 {
		return quad.Fixed(f, from, min(to, 140), 200, nil, 0)
	}
	ages := age.Regular(1, 110)
	var rates []float64
	for _, g := range ages {
		rates = append(rates, (l(g.Start)-l(g.End()))/integral(l, g.Start, g.End()))
	}
	table := v.table(lifetable.Standard, ages, rates)
	// The tolerances are half of the last decimal that a report shows.
	v.near("disparity", v.column(measure.Disparity(table))[0], integral(func(x float64) float64 { return l(x) * hazard(x) }, 0, 140), 0.005)
	v.near("Gini", v.column(measure.Gini(table))[0], 1-integral(func(x float64) float64 { return l(x) * l(x) }, 0, 140)/integral(l, 0, 140), 0.00005)
}

func TestStandardisedLimitsAreExactPoissonLimitsUnderEqualWeights(t *testing.T) {
	v := verifier{t}
	// Garwood's 95% limits for counts of 0 and 10, as the usual tables print them.
	for deaths, want := range map[float64][2]float64{0: {0, 3.689}, 10: {4.795, 18.390}} {
		rate, lower, upper, err := measure.StandardiseCounts([]float64{0.3 * deaths, 0.7 * deaths}, []float64{750, 250}, []float64{3, 1}, 0.95)
		v.ok(err)
		v.near("rate", 1000*rate, deaths, 1e-12)
		v.near("lower", 1000*lower, want[0], 0.0005)
		v.near("upper", 1000*upper, want[1], 0.0005)
	}
}

func TestStandardisedLimitsOfLargeCountsAreNormal(t *testing.T) {
	v := verifier{t}
	rate, lower, upper, err := measure.StandardiseCounts([]float64{4e6, 9e6}, []float64{1e9, 1e8}, []float64{1, 1}, 0.95)
	v.ok(err)
	half := 1.959964 * math.Hypot(0.5*2e3/1e9, 0.5*3e3/1e8)
	v.near("rate", rate, 0.047, 1e-15)
	v.near("lower", lower, 0.047-half, half/1000)
	v.near("upper", upper, 0.047+half, half/1000)
}

func TestRefusals(t *testing.T) {
	v := verifier{t}
	table, other := v.table(lifetable.Standard, abridged, constant(0.02)), v.table(lifetable.Standard, age.FromStarts(0), []float64{0.02})
	failure := func(_ any, err error) error { return err }
	_, _, _, unexposed := measure.StandardiseCounts([]float64{0}, []float64{0}, []float64{1}, 0.95)
	for name, err := range map[string]error{
		"other ages":       failure(measure.Arriaga(table, other)),
		"no table":         failure(measure.Gini(nil)),
		"an empty table":   failure(measure.Disparity(new(lifetable.Table))),
		"half the deaths":  failure(measure.ArriagaByCause(table, table, [][]float64{constant(0.5)}, [][]float64{constant(1)})),
		"percentages":      failure(measure.Sullivan(table, constant(25))),
		"a short column":   failure(measure.Sullivan(table, []float64{0})),
		"an empty sample":  failure(measure.SullivanErrors(table, []measure.Estimate{{Covers: constant(1)}})),
		"nobody weighed":   failure(measure.Standardise([]float64{0.1}, []float64{0})),
		"a negative rate":  failure(measure.Standardise([]float64{-0.1}, []float64{1})),
		"nobody at risk":   unexposed,
		"too many weights": failure(measure.Standardise(nil, []float64{1})),
	} {
		if err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func BenchmarkGini(b *testing.B) {
	v := verifier{b}
	table := v.table(lifetable.Standard, abridged, constant(0.02))
	for b.Loop() {
		v.column(measure.Gini(table))
	}
}

package modeltable_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/modeltable"
	"gonum.org/v1/gonum/floats"
)

func regression(t *testing.T, area string) modeltable.Regression {
	rows := fixture.Example(t, "india-model-tables/table-10-state-coefficients.csv").Where("area", area)
	if area == "India" {
		rows = fixture.Example(t, "india-model-tables/tables-05-06-india-coefficients.csv")
	}
	curves := func(function string) (all []modeltable.Polynomial) {
		for _, r := range rows.Where("function", function) {
			all = append(all, modeltable.Polynomial{r.Num("b0"), r.Num("b1"), r.Num("b2"), r.Num("b3")})
		}
		return all
	}
	return modeltable.Regression{Ages: age.Abridged(70), Q: curves("qx"), E: curves("ex")}
}

func TestPublishedTablesOfTheStates(t *testing.T) {
	printed := fixture.Example(t, "india-model-tables/table-11-generated.csv")
	for _, area := range []string{"Himachal Pradesh", "Uttar Pradesh", "West Bengal"} {
		rows := printed.Where("area", area)
		got := fixture.Must(regression(t, area).Generate(rows[0].Num("ex"))).Published
		for i, r := range rows {
			near(t, area+" l", got.Survivors[i], r.Num("lx"), 0.5)
			near(t, area+" L", got.PersonYears[i], r.Num("Lx"), 0.5)
			near(t, area+" T", got.T[i], r.Num("Tx"), 0.5)
		}
	}
}

func TestCoherentTables(t *testing.T) {
	for area, want := range map[string][3]float64{"India": {63.2, 63.040, 0.9893},
		"Himachal Pradesh": {66.8, 66.837, 1.0029}, "West Bengal": {64.9, 63.808, 0.9256}} {
		g := fixture.Must(regression(t, area).Generate(want[0]))
		near(t, area+" e0", g.Coherent.E[0], want[0], 1e-9)
		near(t, area+" unscaled", g.Unscaled, want[1], 0.0005)
		near(t, area+" k", g.K, want[2], 0.00005)
	}
}

func TestImpossibleYearsLived(t *testing.T) {
	g := fixture.Must(regression(t, "India").Generate(63.2))
	for _, x := range []float64{10, 15, 20, 30, 40, 45} {
		if !slices.Contains(g.Impossible, g.Published.Ages.Index(x)) {
			t.Errorf("L at %g is not flagged: %v", x, g.Impossible)
		}
	}
	if slices.Contains(g.Impossible, g.Published.Ages.Index(25)) {
		t.Error("L at 25 is flagged, and is possible")
	}
	near(t, "ΣL − T0", floats.Sum(g.Published.PersonYears)-g.Published.T[0], 95151+364781+449093+5390675-6320000, 2) // four printed values
}

func TestOwnChildMortalityIsKept(t *testing.T) {
	g := fixture.Must(regression(t, "India").Generate(60, math.NaN(), 0.05))
	near(t, "4q1", g.Coherent.Q[1], 0.05, 1e-12)
	near(t, "published q0", g.Published.Q[0], 0.3893-0.0051*60, 1e-12)
	near(t, "e0", g.Coherent.E[0], 60, 1e-9)
}

func TestReachAndRoots(t *testing.T) {
	for area, want := range map[string]float64{"India": 69.3, "Assam": 66.9, "Kerala": 75.8, "Uttar Pradesh": 64.7} {
		r := regression(t, area)
		_, high, _ := r.Reach(80)
		near(t, area, high, want, 1e-9)
		var impossible *modeltable.CurveError
		if _, err := r.Generate(want + 0.1); !errors.As(err, &impossible) {
			t.Errorf("%s beyond its reach: got %v", area, err)
		}
	}
	roots := fixture.Must(regression(t, "India").Roots(modeltable.Q0, 0.3893-0.0051*55, 45, 65))
	if !floats.EqualApprox(roots, []float64{55}, 1e-9) {
		t.Errorf("roots = %v, want 55", roots)
	}
	turning := modeltable.Regression{Ages: age.Abridged(1), Q: []modeltable.Polynomial{{0.36 + 0.04, -0.012, 0.0001}}}
	if roots := fixture.Must(turning.Roots(modeltable.Q0, 0.05, 40, 80)); !floats.EqualApprox(roots, []float64{50, 70},
		1e-9) {
		t.Errorf("roots = %v, want 50 and 70", roots)
	}
}

func TestCurvesOfTheIndianSeries(t *testing.T) {
	both := fixture.Shared(t, "reference/model-tables/india-wpp2019.csv").Where("sex", "both")
	e0, q0, e10 := both.Where("age", "0").Column("ex"), both.Where("age", "0").Column("qx"), both.Where("age",
		"10").Column("ex")
	for i, want := range [][2]float64{{0.992557, 0.974429}, {0.997016, 0.996096}, {0.997524, 0.997812}} {
		near(t, "R² of q0", fixture.Must(modeltable.FitCurve(e0, q0, i+1)).R2, want[0], 5e-7)
		near(t, "R² of e10", fixture.Must(modeltable.FitCurve(e0, e10, i+1)).R2, want[1], 5e-7)
	}
	line := fixture.Must(modeltable.FitCurve(e0, q0, 1))
	near(t, "b0", line.Polynomial[0], 0.358676, 5e-7)
	near(t, "b1", line.Polynomial[1], -0.00467822, 5e-9)
	for slack, degree := range map[float64]int{0.01: 2, 0: 3, 0.05: 1} {
		if c, _, _ := modeltable.ChooseCurve(e0, e10, slack,
			func(modeltable.Polynomial) bool { return true }); c.Degree != degree {
			t.Errorf("a slack of %g chose degree %d, want %d", slack, c.Degree, degree)
		}
	}
}

func TestFitCurve(t *testing.T) {
	cubic, e0 := modeltable.Polynomial{0.7353, -0.0159, 0, 0.0000012}, []float64{49, 51, 54, 55.5, 58, 60, 63}
	var y []float64
	for _, x := range e0 {
		y = append(y, cubic.At(x))
	}
	if c := fixture.Must(modeltable.FitCurve(e0, y, 3)); !floats.EqualApprox(c.Polynomial[:], cubic[:],
		1e-10) || c.DF != 3 {
		t.Errorf("got %+v, want %v", c, cubic)
	}
	if _, err := modeltable.FitCurve(e0[:4], y[:4], 3); err == nil {
		t.Error("a cubic was fitted with no degree of freedom")
	}
	// Anscombe's third set (1973). Its outlier has an externally studentised residual of 1203.54.
	c := fixture.Must(modeltable.FitCurve([]float64{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5},
		[]float64{7.46, 6.77, 12.74, 7.11, 7.81, 8.84, 6.08, 5.39, 8.15, 6.42, 5.73}, 1))
	near(t, "R²", c.R2, 0.6663, 0.00005)
	near(t, "studentised residual", c.Studentised[2], 1203.54, 0.005)
}

func TestChildMortalityOfTheCurves(t *testing.T) {
	r := modeltable.Regression{Ages: age.Abridged(5), Q: []modeltable.Polynomial{{0.4, -0.005}, {0.2}}}
	near(t, "q0", fixture.Must(r.ChildMortality(modeltable.Q0, 60)), 0.1, 1e-12)
	near(t, "q5", fixture.Must(r.ChildMortality(modeltable.Q5, 60)), 1-0.9*0.8, 1e-12)
	if _, err := r.ChildMortality(modeltable.E0, 60); err == nil {
		t.Error("e0 is taken for a probability")
	}
}

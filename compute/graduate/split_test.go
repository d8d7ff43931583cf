package graduate_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/fixture"
	"gonum.org/v1/gonum/floats"
)

var formulas = []graduate.Formula{graduate.BeersModified, graduate.Beers, graduate.Sprague, graduate.KarupKing}

func ExampleFormula_Split() {
	years, err := graduate.Sprague.Split([]float64{1000, 400, 20, 2, 0})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.4f\n", years[10:15])
	// Output: [24.0800 8.5248 -2.0192 -5.7632 -4.8224]
}

func TestCountsStayPositiveAndKeepTheirTotal(t *testing.T) {
	totals := []float64{1000, 400, 20, 2, 0}
	for _, formula := range formulas[1:] {
		years, mended, err := formula.SplitCounts(totals)
		if err != nil || slices.Min(years) < 0 || !slices.Contains(mended, 2) {
			t.Fatalf("%s: %v, mended %v, %v", formula, years, mended, err)
		}
		for i, total := range totals {
			fixture.Near(t, string(formula), floats.Sum(years[5*i:5*i+5]), total, 1e-9)
		}
	}
}

func TestPolynomialsAreRecovered(t *testing.T) {
	for formula, degree := range map[graduate.Formula]float64{
		graduate.Beers: 3, graduate.Sprague: 3, graduate.BeersModified: 2, graduate.KarupKing: 1,
	} {
		years, totals := make([]float64, 40), make([]float64, 8)
		for x := range years {
			years[x] = 7 + math.Pow(float64(x)/10-1, degree)
			totals[x/5] += years[x]
		}
		if got := fixture.Must(formula.Split(totals)); !floats.EqualApprox(got, years, 1e-9) {
			t.Errorf("%s gives %v, want %v", formula, got, years)
		}
	}
}

func TestSplitRefuses(t *testing.T) {
	for name, split := range map[string]func() ([]float64, error){
		"too few groups":     func() ([]float64, error) { return graduate.Beers.Split([]float64{1, 2, 3, 4}) },
		"an unknown formula": func() ([]float64, error) { return graduate.Formula("spline").Split(make([]float64, 5)) },
		"a missing total": func() ([]float64, error) {
			return graduate.KarupKing.Split([]float64{1, math.NaN(), 3})
		},
	} {
		if _, err := split(); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

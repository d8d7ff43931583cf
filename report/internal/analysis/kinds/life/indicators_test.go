package life_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

// With a constant hazard m, life expectancy is 1/m, exp(−mx) survive to x, and half are dead by ln 2/m.
func TestIndicatorsOfAConstantHazard(t *testing.T) {
	var csv strings.Builder
	for year, rate := range map[int]float64{2000: 0.025, 2005: 0.0215, 2010: 0.02, 2020: 0.0125} {
		for x := range 101 {
			fmt.Fprintf(&csv, "%d,%d,%g\n", year, x, rate)
		}
	}
	r := projecttest.Run(t, "datasets: {d: {file: d.csv}}\nanalyses:\n"+
		"  t: {kind: life-table, data: d, method: constant-hazard, separation: none}\n  i: "+
		"{kind: indicators, data: t}\n"+
		"-- d.csv --\nyear,age,mx\n"+csv.String())
	r.Near(100*math.Exp(-0.02*65), 1e-9, "i", "survivors_65", "year=2010")
	r.Near(math.Ln2/0.02, 0.01, "i", "median_age", "year=2010")
	r.Near(80-50, 1e-9, "i.pace", "gain", "year=latest")
	r.Near((50-40)*365.25/7/10, 1e-9, "i.pace", "weeks", "year=2010")
	if r.Table("i.pace").Len() != 2 || !math.IsNaN(r.Value("i", "modal_age", "year=2010")) {
		t.Error("there is a span of under ten years, or a mode where deaths only fall")
	}
}

// Rates that fall by 2% a year lie on their own trend, until the last year is raised by a tenth.
func TestTheNewestRatesAreHeldAgainstTheirTrend(t *testing.T) {
	var csv strings.Builder
	for year := 2005; year <= 2020; year++ {
		for sex, level := range map[string]float64{"male": 1.5, "female": 1} {
			if year == 2020 {
				level *= 1.1
			}
			for x := 60; x <= 90; x += 5 {
				fmt.Fprintf(&csv, "%d,%s,%d,%g\n", year, sex, x,
					level*1e-4*math.Exp(0.08*float64(x)-0.02*float64(year-2005)))
			}
		}
	}
	r := projecttest.Run(t, "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d}}\n"+
		"-- d.csv --\nyear,sex,age,mx\n"+csv.String()).Result("t")
	for _, c := range []struct {
		figure, column string
		want           float64
	}{{"unexpected", "departure", 10}, {"sex-ratio", "ratio", 1.5}} {
		f, ok := r.Figure(c.figure)
		if !ok {
			t.Fatalf("there is no figure %s", c.figure)
		}
		for _, got := range f.Layers[0].Table.All().Numbers(c.column) {
			if !(math.Abs(got-c.want) < 1e-6) {
				t.Errorf("%s is %g, want %g", c.column, got, c.want)
			}
		}
	}
}

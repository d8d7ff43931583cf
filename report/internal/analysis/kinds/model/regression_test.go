package model_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestDistricts(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}",
		`a: {kind: model-table, system: regression, coefficients: india, range: 48.9-63.2, data: d}
  again: {kind: model-table, system: regression, coefficients: a.coefficients, q0: 0.1088}
-- d.csv --
district,e0,q0,4q1
Plain,63.2,,
Hill,60,0.07,0.03
Coast,68,,`))
	r.Near(89140, 0.5, "a.published", "lx", "district=Plain", "age=15")
	if got := r.Table("a.published", "district=Plain", "age=15").Column("impossible").Text(0); got != "too high" {
		t.Errorf("L at 15 is flagged %q", got)
	}
	r.Near(0.9893, 0.00005, "a.parameters", "k", "district=Plain")
	r.Near((66.68-63.2)/63.2, 0.0001, "a.change", "change", "district=Plain", "age=1")
	r.Near(60, 1e-8, "a", "ex", "district=Hill", "age=0")
	r.Near(0.07, 1e-12, "a", "qx", "district=Hill", "age=0")
	r.Near(0.03, 1e-12, "a", "qx", "district=Hill", "age=1")
	r.Says("a", "outside-range", result.Warn, "Coast")
	r.Says("a", "curve-turns", result.Warn, "Coast: At a life expectancy of 68, the probability of dying at age 1-4")
	r.Says("a", "impossible-years-lived", result.Note, "of 45 values")
	r.Near(55, 1e-6, "again.summary", "e0") // 0.3893 − 0.0051 × 55
	r.Near(0.1088, 1e-9, "again.summary", "q0")
}

// series returns tables in which q0 is a line in e0, but for a slip in 1975, and q1 a parabola.
func series(tables int) string {
	var b strings.Builder
	b.WriteString("year,age,qx,ex\n")
	for i := range tables {
		year, e0 := 1970+i, 50+2*float64(i)
		q0 := 0.4 - 0.005*e0
		if year == 1975 {
			q0 += 0.02
		}
		fmt.Fprintf(&b, "%d,0,%.6f,%g\n%d,1,%.6f,%g\n%d,5,1,%g\n", year, q0, e0, year, 0.01+0.0001*(72-e0)*(72-e0),
			20+0.75*e0, year, 27+0.6*e0)
	}
	return b.String()
}

func TestFittingASeries(t *testing.T) {
	r := projecttest.Run(t,
		project("d: {file: d.csv}", `all: {kind: model-table, system: regression, data: d, curve: linear}
  clean: {kind: model-table, system: regression, data: d, e0: 70, exclude: [{year: 1975, age: 0, function: qx}]}
-- d.csv --
`+series(10)))
	r.Says("all", "outliers", result.Note, "1 point")
	r.Near(0.12, 1e-9, "all.outliers", "value", "year=1975")
	r.Near(8, 0, "all.coefficients", "df", "function=qx", "age=0")
	r.Near(58, 1e-8, "all.summary", "e0", "year=1974")
	r.Near(-0.005, 1e-9, "clean.coefficients", "b1", "function=qx", "age=0")
	r.Near(7, 0, "clean.coefficients", "df", "function=qx", "age=0")
	r.Near(0.0001, 1e-9, "clean.coefficients", "b2", "function=qx", "age=1")
	r.Near(1, 1e-9, "clean.exclusions", "r2_after")
	r.Near(r.Value("all.coefficients", "r2", "function=qx", "age=0"), 1e-12, "clean.exclusions", "r2_before")
	r.Says("clean", "outside-range", result.Warn, "50 to 68")
}

func TestFittingTheIndianSeries(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: $SHARED/reference/model-tables/india-wpp2019.csv}",
		`a: {kind: model-table, system: regression, series: d, e0: 60}`))
	r.Near(0.358676, 5e-7, "a.coefficients", "b0", "sex=both", "function=qx", "age=0")
	r.Near(0.996096, 5e-7, "a.coefficients", "r2", "sex=both", "function=ex", "age=10")
	r.Near(60, 1e-8, "a.summary", "e0", "sex=male")
}

func TestRegressionRefusals(t *testing.T) {
	const kind = "kind: model-table, system: regression, "
	refused(t, [][3]string{
		{kind + "e0: 60", "", "give coefficients, or a series"},
		{kind + "coefficients: india, e0: 72", "", "only for e0 from 15 to 69.3"},
		{kind + "coefficients: india, range: 48.9-63.2, q0: 0.01", "",
			"no life expectancy from 48.9 to 63.2 gives q0 0.01"},
		{kind + "coefficients: india, e0: 60, curve: best", "", "curve applies to a fit"},
		{kind + "coefficients: india, data: d", "district,e0,q0\nA,60,70", "not per 1,000"},
		{kind + "coefficients: d, e0: 60", "function,age,b0,b1\nqx,0,0.1,0\nex,5,50,0\nex,1,50,0",
			"qx at age 1 or of ex at age 5 is missing"},
		{kind + "coefficients: d, e0: 60", "function,age,b0,b1\nmx,0,0.1,0", "write qx or ex"},
		{kind + "data: d", series(2), "needs at least 3 life tables, and this series has 2"},
		{kind + "data: d, curve: cubic", series(4), "needs at least 5 life tables"},
		{kind + "data: d, exclude: [{year: 1970}]", series(3), "exclude fewer"},
		{kind + "data: d, exclude: [{year: 1999}]", series(5), "no row has year"},
		{kind + "data: d, exclude: [{year: 1970, age: 0, function: ex}]", series(5), "matches no point"},
		{kind + "data: d, over: period", series(5), `no grouping "period"`},
	})
}

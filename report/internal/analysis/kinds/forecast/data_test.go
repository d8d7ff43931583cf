package forecast_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// Only the data say which years are projected: today's date plays no part.
func TestProjectedYearsAreNoObservations(t *testing.T) {
	csv := twoAges("2000", "2005", "2010") + "2015,60,0.0009\n2015,65,0.09\n"
	marked := func(options string) string {
		return strings.Replace(small("kind: lee-carter"+options, csv), "d.csv}", "d.csv, projected_from: 2015}", 1)
	}
	r := projecttest.Run(t, marked(""))
	r.Says("f", "projected-years", result.Note, "From 2015 on")
	r.Near(0.00025, 1e-12, "f", "mx", "year=2015", "age=60")
	projecttest.Run(t, marked(", years: 2000-2015")).Says("f", "projected-years",
		result.Warn, "treats them as observed")
	for _, project := range []string{marked(", years: 2000-2010"), marked(", where: {projected: 0}"),
		small("kind: lee-carter", twoAges("2100", "2105", "2110"))} {
		if hasCheck(projecttest.Run(t, project).Result("f"), "projected-years") {
			t.Errorf("observed years were called projected in\n%s", project)
		}
	}
}

func TestZeroRatesInTheFirstAndLastYears(t *testing.T) {
	csv := "year,age,mx\n2000,60,0\n2001,60,0.004\n2002,60,0.001\n2003,60,0\n2000,65,0.2\n2001,65,0.2\n2002,65,0.1\n2003,65,0.1\n"
	r := projecttest.Run(t, small("kind: lee-carter", csv))
	r.Says("f", "cells-filled", result.Warn, "age 60-64 in 2003")
	r.Near(0.004, 1e-12, "f.fitted", "fitted", "year=2000", "age=60")
	r.Near(0.001, 1e-12, "f.fitted", "fitted", "year=2003", "age=60")
}

func TestVARLeavesOutBothSexesTogether(t *testing.T) {
	csv := "sex,year,age,deaths,exposure\n"
	for i, sex := range []string{"female", "male", "both"} {
		_, rows, _ := strings.Cut(counts(func(year, age int, row string) string {
			return fmt.Sprintf("%s,%s%d", sex, strings.TrimSuffix(row, "000"), 100+year*year*(i+1)*age%887)
		}), "\n")
		csv += rows
	}
	r := projecttest.Run(t, strings.Replace(small("kind: lee-carter, index: var", csv), "analyses:\n", `analyses:
  two: {kind: lee-carter, data: d, index: var, where: {sex: [female, male]}}
  trial: {kind: backtest, data: d, models: {walk: {}, joint: {index: var}}}
`, 1))
	r.Says("f", "both-sexes", result.Note, "left out")
	r.Says("trial", "both-sexes", result.Note, "left out")
	r.Near(r.Value("two.index", "upper", "sex=male", "year=2030"), 0, "f.index", "upper", "sex=male", "year=2030")
}

func TestPoissonWithASecondStage(t *testing.T) {
	csv := counts(func(year, age int, row string) string {
		return at(2004, 60, "0,100")(year, age, at(2009, 70, ",20000")(year, age, row))
	})
	r := projecttest.Run(t, small("kind: lee-carter, fit: poisson, adjust: deaths", csv))
	deaths := 0.0
	for x, rate := range r.Table("f.fitted", "year=2004").Column("fitted").Num {
		deaths += rate * []float64{100, 20000, 20000, 20000}[x]
	}
	r.Near(deaths, 1e-6, "f.totals", "deaths", "year=2004")
	if hasCheck(r.Result("f"), "not-adjusted") {
		t.Error("a year with an unknown cell was not matched on the others")
	}
	r = projecttest.Run(t, small("kind: lee-carter, fit: poisson, adjust: e0", csv))
	r.Near(r.Value("f.expectancy", "ex", "year=2004"), 1e-9, "f.expectancy", "fitted", "year=2004")
	r.Says("f", "not-adjusted", result.Warn, "2009")
}

func TestAPublishedForecastImprovesFromItsFirstYear(t *testing.T) {
	project := small("kind: lee-carter, published: {forecast: k}",
		"age,ax,bx\n60,-4,0.5\n70,-2,0.5\n-- k.csv --\nyear,kt\n2001,-1\n2002,-1.1\n2003,-1.2\n")
	r := projecttest.Run(t, strings.Replace(project, "{d:", "{k: {file: k.csv}, d:", 1))
	r.Near(100*(1-math.Exp(-0.05)), 1e-12, "f.summary", "improvement")
}

package forecast_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// siler invents twelve years by single ages up to 100+, as rows of a file. The level falls by 2% a year.
func siler(row func(year, age int, rate float64) string) string {
	var text strings.Builder
	for year := 2000; year < 2012; year++ {
		level := math.Exp(-0.02*float64(year-2000) + 0.02*math.Sin(float64(year*year)))
		for age := 0; age <= 100; age++ {
			x := float64(age)
			text.WriteString(row(year, age, level*(0.02*math.Exp(-1.5*x)+0.0004+0.00004*math.Exp(0.095*x))))
		}
	}
	return text.String()
}

func silerRates(edit func(year, age int, row string) string) string {
	return "year,age,mx\n" + siler(func(year, age int, rate float64) string {
		return edit(year, age, fmt.Sprintf("%d,%d,%.12g", year, age, rate)) + "\n"
	})
}

// with adds analyses to a project made by small.
func with(project, analyses string) string {
	return strings.Replace(project, "analyses:\n", "analyses:\n"+analyses, 1)
}

func TestOpenAgeOnRatesKeepsLifeExpectancy(t *testing.T) {
	const table = "  table: {kind: life-table, data: d, open_age: 70}\n"
	r := projecttest.Run(t, with(small("kind: lee-carter, open_age: 70", silerRates(without())), table+
		"  whole: {kind: life-table, data: d}\n  trial: {kind: backtest, data: d, open_age: 70}\n"))
	for _, ref := range []string{"table", "whole"} {
		want := r.Value(ref, "ex", "year=2011", "age=0")
		r.Near(want, 1e-9, "f.e0", "e0", "year=2011")
		r.Near(want, 1e-9, "trial.observed", "e0", "year=2011")
	}
	if worst := r.Result("f").Worst(); worst > result.Note {
		t.Errorf("rates that were pooled soundly have a check with the status %v", worst)
	}

	closed := silerRates(func(_, _ int, row string) string { return strings.Replace(row, ",100,", ",100-104,", 1) })
	r = projecttest.Run(t, with(small("kind: lee-carter, open_age: 70", closed), table))
	r.Says("f", "closed-last-age", result.Warn, "100-104")
	r.Near(r.Value("table", "ex", "year=2011", "age=0"), 1e-9, "f.e0", "e0", "year=2011")
}

func TestARateThatCannotBePooledIsLentInEveryYear(t *testing.T) {
	r := projecttest.Run(t, small("kind: lee-carter, open_age: 70", silerRates(at(2003, 95, ""))))
	r.Says("f", "open-group", result.Warn, "age 70 stands for all older ages")
	r.Near(r.Value("d", "mx", "year=2011", "age=70"), 0, "f.fitted", "mx", "year=2011", "age=70")

	r = projecttest.Run(t, with(small("kind: lee-carter, open_age: 70", silerRates(at(2003, 0, ""))),
		"  table: {kind: life-table, data: d, where: {year: 2011}}\n"))
	r.Says("f", "missing-years", result.Note, "2003")
	r.Near(r.Value("table", "ex", "age=0"), 1e-9, "f.e0", "e0", "year=2011")
}

func TestAnOpenAgeBeyondTheDataIsNoted(t *testing.T) {
	r := projecttest.Run(t, with(small("kind: lee-carter, open_age: 105", counts(without())),
		"  plain: {kind: lee-carter, data: d}\n"))
	r.Says("f", "open-group", result.Note, "short of the open age 105")
	r.Near(r.Value("plain.summary", "forecast"), 0, "f.summary", "forecast")
}

func TestDeathsOver(t *testing.T) {
	csv := "year,age,deaths,population\n" + siler(func(year, age int, rate float64) string {
		return fmt.Sprintf("%d-%d,%d,%.12g,10000\n", year-1, year+1, age, 3*rate*10000)
	})
	projecttest.Refused(t, small("kind: lee-carter", csv), "set deaths_over")
	r := projecttest.Run(t, with(small("kind: lee-carter, deaths_over: 3", csv),
		"  table: {kind: life-table, data: d, deaths_over: 3}\n"))
	r.Near(r.Value("table", "ex", "year=2010-2012", "age=0"), 1e-9, "f.e0", "e0", "year=2010-2012")
	r.Near(101*10000, 1e-6, "f.totals", "population", "year=2010-2012")
	projecttest.Refused(t, small("kind: lee-carter, deaths_over: 3", silerRates(without())), "deaths_over applies")
}

func TestDeathsInThousandsAreToldFromARareCause(t *testing.T) {
	file := func(header string, cells func(rate float64) string) string {
		return "year,age," + header + "\n" + siler(func(year, age int, rate float64) string {
			return fmt.Sprintf("%d,%d,%s\n", year, age, cells(rate/1000))
		})
	}
	const kind = "kind: cairns-blake-dowd"
	thousands := file("deaths,exposure", func(rate float64) string { return fmt.Sprintf("%.4f,1000000", rate*1e6) })
	projecttest.Run(t, small(kind, thousands)).Says("f", "implausible-level", result.Warn, "Deaths may be in thousands")
	for _, rare := range []string{
		file("deaths,exposure", func(rate float64) string { return fmt.Sprintf("%.0f,1000000", rate*1e6) }),
		file("mx,exposure", func(rate float64) string { return fmt.Sprintf("%.12g,1000000", rate) }),
	} {
		if hasCheck(projecttest.Run(t, small(kind, rare)).Result("f"), "implausible-level") {
			t.Error("the deaths of a rare cause were taken for thousands")
		}
	}
}

// regions gives north and south their own trends. Each further label is a row of their sum.
func regions(totals ...string) string {
	return "region,year,age,deaths,exposure\n" + siler(func(year, age int, rate float64) string {
		if age%10 > 0 {
			return ""
		}
		north := math.Round(9e5 * rate)
		south := math.Round(3e5 * rate * math.Exp(0.1*math.Cos(float64(year*year+age))))
		rows := fmt.Sprintf("north,%d,%d,%g,900000\nsouth,%[1]d,%[2]d,%[4]g,300000\n", year, age, north, south)
		for _, label := range totals {
			rows += fmt.Sprintf("%s,%d,%d,%g,1200000\n", label, year, age, north+south)
		}
		return rows
	})
}

// The common index is by definition that of Lee-Carter on the whole population.
func TestLiLeeCountsATotalOnce(t *testing.T) {
	const whole = "  whole: {kind: lee-carter, data: d, adjust: none, where: {region: %s}}\n"
	for _, c := range []struct{ total, where, says string }{
		{"Total", "", "left out of their sum"},
		{"Ruritania", "", "left out of their sum"},
		{"Total", ", where: {region: [south, Total]}", "fitted to it alone"},
	} {
		project := small("kind: li-lee, among: region, paths: 100"+c.where, regions(c.total))
		r := projecttest.Run(t, with(project, fmt.Sprintf(whole, c.total)))
		r.Says("f", "total-among-parts", result.Note, c.says)
		for _, region := range []string{"south", c.total} {
			r.Near(r.Value("whole.index", "kt", "year=2031"), 1e-9, "f.index", "kt", "year=2031", "region="+region)
		}
	}
}

// hamlet gives two places both sexes. The hamlet's women have no deaths at 60, and their counts are scaled.
func hamlet(times int) string {
	csv := "place,sex,year,age,deaths,exposure\n"
	for i, group := range []string{"town,female", "town,male", "hamlet,female", "hamlet,male"} {
		_, rows, _ := strings.Cut(counts(func(year, age int, row string) string {
			if group == "hamlet,female" {
				return fmt.Sprintf("%s,%d,%d,%d,%d", group, year, age, times*((age-60)/10*(year%3)/2), times*50)
			}
			return fmt.Sprintf("%s,%s%d", group, strings.TrimSuffix(row, "000"), 100+year*year*(i+1)*age%887)
		}), "\n")
		csv += rows
	}
	return csv
}

func TestASparseGroupIsLeftOut(t *testing.T) {
	for options, leftOut := range map[string]int{
		"kind: lee-carter": 1, "kind: lee-carter, fit: poisson": 1, "kind: cairns-blake-dowd": 1, "kind: backtest": 1,
		"kind: lee-carter, index: var": 2, "kind: li-lee, paths: 100": 2,
		"kind: backtest, paths: 100, models: {alone: {}, joint: {kind: li-lee}}": 2,
	} {
		r := projecttest.Run(t,
			with(small(options, hamlet(1)), "  town: {data: d, where: {place: town}, "+options+"}\n"))
		r.Says("f", "left-out", result.Warn, "No deaths were counted at age 60-69 in any year")
		if got := r.Result("f").Unavailable; len(got) != leftOut {
			t.Errorf("%s leaves out %v, want %d groups", options, got, leftOut)
		}
		got, want := r.Table("f", "place=town"), r.Table("town")
		if column := want.Values()[len(want.Values())-2]; !slices.Equal(got.Column(column).Num,
			want.Column(column).Num) {
			t.Errorf("with %s, the hamlet changes the town's %s", options, column)
		}
		projecttest.Refused(t, small(options, hamlet(1000)), "d.csv:", "no deaths in any year")
	}
}

func TestBacktestKeepsItsColumnsApart(t *testing.T) {
	projecttest.Refused(t, small("kind: backtest", strings.Replace(regions(), "region", "model", 1)), "grouping model")
}

func TestAClosedLastGroupKeepsItsLifeExpectancy(t *testing.T) {
	closed := silerRates(func(_, _ int, row string) string { return strings.Replace(row, ",100,", ",100-104,", 1) })
	r := projecttest.Run(t, with(small("kind: lee-carter", closed),
		"  table: {kind: life-table, data: d, close: kannisto}\n"+
			"  later: {kind: lee-carter, data: table, expectancy_at: [100]}\n"))
	r.Near(r.Value("table", "ex", "year=2011", "age=100"), 1e-9, "later.expectancy", "ex", "year=2011", "age=100")
	if worst := r.Result("later").Worst(); worst > result.Note {
		t.Errorf("the forecast of a whole life table has a check with the status %v", worst)
	}
}

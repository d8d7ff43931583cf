package census_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// In threeYears, 10 in 1,000 die each year at 15-49, and 100 in 1,000 women give birth.
const threeYears = `
datasets:
  people: {file: people.csv}
  deaths: {file: deaths.csv}
  births: {file: births.csv}
  events: {file: events.csv}
analyses:
  a: {kind: adjust-population, data: people, date: 2010-10-09, OPTIONS}
-- people.csv --
sex,year,age,population
female,2010,0-14,600
female,2010,15-49,1000
female,2010,50+,400
-- deaths.csv --
year,age,deaths
2009-2011,0-14,18
2009-2011,15-49,30
2009-2011,50+,60
-- births.csv --
year,age,births
2009-2011,15-49,300
-- events.csv --
year,births,deaths
2009-2011,300,81
`

func ofThreeYears(options string) string { return strings.Replace(threeYears, "OPTIONS", options, 1) }

func warnsOfPeriod(r *result.Result) bool {
	return slices.ContainsFunc(r.Checks, func(c result.Check) bool { return c.Name == "events-of-a-period" })
}

func TestTheEventsOfAPeriodAreItsTotalUntilTheUserSays(t *testing.T) {
	for _, c := range []struct {
		step, table, column, row string
		yearly                   float64
	}{
		{"rates: deaths", "a.rates", "mx", "age=15", 0.01},
		{"rates: births", "a.rates", "fx", "age=15", 0.1},
		{"mid_year: {events: events}", "a.totals", "change", "step=mid-year", -20},
	} {
		r := projecttest.Run(t, ofThreeYears("steps: [{"+c.step+"}]"))
		r.Says("a", "events-of-a-period", result.Warn, "2009-2011 were taken as the total of 3 years")
		r.Says("a", "events-of-a-period", result.Warn, "Set events_over")
		r.Near(c.yearly, 1e-9, c.table, c.column, c.row)
		for over, want := range map[string]float64{"3": c.yearly, "1": 3 * c.yearly} {
			r = projecttest.Run(t, ofThreeYears("steps: [{"+c.step+", events_over: "+over+"}]"))
			r.Near(want, 1e-9, c.table, c.column, c.row)
			if warnsOfPeriod(r.Result("a")) {
				t.Errorf("%s: the advice was followed, and is given again", c.step)
			}
		}
		// A project that accepted the warning of an earlier release keeps its numbers.
		r = projecttest.Run(t, ofThreeYears("accept: {events-of-a-period: They are yearly.}, steps: [{"+c.step+"}]"))
		r.Near(3*c.yearly, 1e-9, c.table, c.column, c.row)
	}
	projecttest.Refused(t, ofThreeYears("steps: [{correct: {population: 0.9}, events_over: 3}]"), "applies to rates")
}

func TestDeathsOverLeavesBirthsAlone(t *testing.T) {
	project := ofThreeYears("deaths_over: 3, steps: [{rates: deaths}, {rates: births}]")
	r := projecttest.Run(t, strings.Replace(project, "2009-2011,15-49,300", "2010,15-49,100", 1))
	r.Near(0.01, 1e-15, "a.rates", "mx", "age=15")
	r.Near(0.1, 1e-15, "a.rates-2", "fx", "age=15")
	if warnsOfPeriod(r.Result("a")) {
		t.Error("deaths_over is given, and the period is still in doubt")
	}
}

// A life table starts from counts, so the table of rates must hand on the person-years.
func TestTheRatesOfAPeriodFeedALifeTable(t *testing.T) {
	project := ofThreeYears("steps: [{rates: deaths, events_over: 3}]}\n  life: {kind: life-table, data: a.rates")
	projecttest.Run(t, project).Near(0.05, 1e-15, "life", "mx", "age=50")
}

func TestEventsOfAnotherYearAreNoted(t *testing.T) {
	r := projecttest.Run(t, strings.ReplaceAll(ofThreeYears("steps: [{rates: deaths}]"), "2009-2011", "2001"))
	r.Says("a", "other-group", result.Note, "events of 2001 are divided by the population of 2010")
}

func TestTheSensitivityOfAPeriodsRate(t *testing.T) {
	project := strings.NewReplacer("counts.csv}", "counts.csv, set: {year: 1970-1972}}", "60,20,", "60,60,").
		Replace(sensitivity)
	r := projecttest.Run(t, project)
	r.Says("s", "events-of-a-period", result.Warn, "1970-1972 were taken as the total of 3 years")
	r.Near(0.02, 1e-15, "s", "mx", "assumption=counted")
	r = projecttest.Run(t, strings.Replace(project, "data: counts", "data: counts\n    deaths_over: 3", 1))
	r.Near(25.0/2000, 1e-15, "s", "mx", "assumption=registered")
	if warnsOfPeriod(r.Result("s")) {
		t.Error("the advice was followed, and is given again")
	}
}

package census_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// In the stationary population of these tests, each sex has 10,000 births a
// year. Of them 600 die at age 0, 300 at age 1 and 100 at every age from 2 to 92.
func died(age int) float64 { return []float64{600, 300, 100}[min(age, 2)] }

func alive(age int) float64 {
	n := 10000 - []float64{0.7, 0.6, 0.5}[min(age, 2)]*died(age)
	for a := range age {
		n -= died(a)
	}
	return n
}

func aliveAt(first, last int) (n float64) {
	for a := first; a <= last; a++ {
		n += alive(a)
	}
	return n
}

// stationary returns a project with that population's census, births and deaths, and some analyses.
func stationary(analyses string) string {
	return "datasets:\n  census: {file: census.csv}\n  births: {file: births.csv}\n  deaths: " +
		"{file: deaths.csv}\nanalyses:\n  " + analyses + "\n" +
		file("census.csv", "sex,age,population", 0, 84, func(a int) string {
			return bothSexes("%d,%g",
				a, alive(a))
		}) + bothSexes("85+,%g", aliveAt(85, 92)) + "\n" +
		file("births.csv", "sex,year,births", 1985, 2012, func(year int) string {
			return bothSexes("%d,10000",
				year)
		}) +
		file("deaths.csv", "sex,year,age,deaths", 1985, 2012, func(year int) string {
			var lines []string
			for a := range 5 {
				lines = append(lines, bothSexes("%d,%d,%g", year, a, died(a)))
			}
			for a := 5; a < 85; a += 5 {
				lines = append(lines, bothSexes("%d,%d-%d,500", year, a, a+4))
			}
			return strings.Join(append(lines, bothSexes("%d,85+,800", year)), "\n")
		})
}

func adjusting(steps string) string {
	return stationary("a: {kind: adjust-population, data: census, date: 2000-04-10, " +
		"births: births, deaths: deaths, steps: [" + steps + "]}")
}

func TestAStationaryPopulationIsCarriedForwardUnchanged(t *testing.T) {
	for _, to := range []string{"2000-04-11", "2000-12-31", "2003-07-01", "2005-04-10"} {
		r := projecttest.Run(t, adjusting("{pool: {}}, {children: {}}, {carry_forward: {to: "+to+"}}, {regroup: {}}"))
		r.Near(0, 1e-6, "a.totals", "change", "sex=male", "step=children")
		r.Near(aliveAt(0, 92), 1e-6, "a.totals", "population", "sex=male", "step=regroup")
		for _, x := range []int{0, 15, 40, 60} {
			r.Near(aliveAt(x, x+4), 1e-6, "a", "population", "sex=female", fmt.Sprint("age=", x))
		}
		r.Says("a", "deaths-split", result.Note, "5-9 were split")
	}
}

func TestCarryingForwardTwice(t *testing.T) {
	r := projecttest.Run(t, adjusting("{pool: {}}, {carry_forward: {to: 2004-12-31}}, {regroup: {}}, "+
		"{carry_forward: {to: 2008-12-31}}, {regroup: {open_age: 60}}, {mid_year: {}}"))
	r.Near(aliveAt(0, 92), 1e-6, "a.totals", "population", "sex=male", "step=mid-year")
	r.Near(aliveAt(30, 34), 1e-6, "a.regroup-2", "population", "sex=male", "age=30")
}

func TestAnotherGroupingIsBroughtBack(t *testing.T) {
	r := projecttest.Run(t,
		stationary("a: {kind: adjust-population, data: census, "+
			"steps: [{pool: {first_age: 2}}, {graduate: un, name: smoothed}, {regroup: {}}]}"))
	r.Near(aliveAt(22, 26), 1e-6, "a.smoothed", "population", "sex=male", "age=22")
	r.Near(aliveAt(20, 24), 1e-6, "a", "population", "sex=male", "age=20")
	r.Says("a", "regroup", result.Note, "0-4 were interpolated")
}

func TestCorrections(t *testing.T) {
	r := projecttest.Run(t,
		adjusting("{correct: {population: {male: 0.5, female: 0.8}, ages: 20-29, births: 0.9, deaths: 0.9}}, "+
			"{children: {under: 5}}"))
	r.Near(alive(29)/0.5, 1e-9, "a", "population", "sex=male", "age=29")
	r.Near(alive(30), 1e-9, "a", "population", "sex=male", "age=30")
	r.Near(alive(4)/0.9, 1e-6, "a", "population", "sex=female", "age=4")
	r.Near(aliveAt(0, 92)/(aliveAt(0, 92)+aliveAt(20, 29)/4+aliveAt(0, 4)/9), 1e-12, "a.coverage", "coverage",
		"sex=female")
}

func TestWholeNumbersAreHandedOn(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  census: {file: census.csv}
analyses:
  a: {kind: adjust-population, data: census, whole_numbers: true, steps: [{correct: {population: 0.75}}, {correct: {population: 0.5}}]}
-- census.csv --
age,population
0-39,100
40+,50.25
`)
	r.Near(2*133, 0, "a", "population", "age=0")
	r.Near(50.25, 0, "a.correct", "before", "age=40")
	r.Says("a", "whole-numbers", result.Note, "after every step")
}

const twoCensuses = `
datasets:
  people: {file: counts.csv, ignore: [deaths, expected]}
  events: {file: counts.csv, ignore: [population, expected]}
  children: {file: counts.csv, ignore: [population, deaths], where: {age: 0}}
analyses:
  a: {kind: adjust-population, data: people, steps: [{rates: events}]}
  q: {kind: census-quality, data: people, cohorts: children}
-- counts.csv --
year,age,population,deaths,expected
2000,0-4,900,9,1000
2000,5+,5000,100,0
2010,0-4,1900,38,2000
2010,5+,6000,60,0
`

func TestEachCensusMeetsTheEventsOfItsOwnYear(t *testing.T) {
	r := projecttest.Run(t, twoCensuses)
	for year, want := range map[string][2]float64{"year=2000": {0.01, 90}, "year=2010": {0.02, 95}} {
		r.Near(want[0], 1e-12, "a.rates", "mx", year, "age=0")
		r.Near(want[1], 1e-9, "q.children", "completeness", year)
	}
	projecttest.Refused(t, strings.Replace(twoCensuses, "[population, expected]",
		"[population, expected], where: {year: 2000}", 1), "has nothing for 2010")
	projecttest.Refused(t, strings.Replace(twoCensuses, "deaths], where: {age: 0}",
		"deaths], where: {age: 0, year: 2000}", 1), "has nothing for 2010")
}

const midYear = `
datasets:
  now: {file: now.csv}
  then: {file: then.csv}
  events: {file: events.csv}
  deaths: {file: deaths.csv}
analyses:
  a:
    kind: adjust-population
    data: now
    date: 1971-10-09
    steps:
      - mid_year: {events: events, previous: then, previous_date: 1963-07-09}
      - correct: {deaths: 0.8}
      - rates: deaths
-- now.csv --
sex,age,population
male,0-39,4000
male,40+,1000
female,0-39,3000
female,40+,2000
-- then.csv --
sex,age,population
male,0-39,2000
male,40+,2000
female,0-39,2000
female,40+,2000
-- events.csv --
year,births,deaths,migration
1970,1,1,1
1971,500,100,-35
-- deaths.csv --
sex,age,deaths
male,0-39,8
male,40+,40
female,0-39,8
female,40+,40
`

func TestMidYearFollowsEventsAndThePreviousCensus(t *testing.T) {
	r := projecttest.Run(t, midYear)
	want := 9900 * (0.4 + 100.0/3014*(0.25-0.4))
	r.Near(want, 1e-9, "a", "population", "sex=male", "age=0")
	r.Near(10/want, 1e-12, "a.rates", "mx", "sex=male", "age=0")
	r.Near(4000, 0, "now", "population", "sex=male", "age=0")
	r = projecttest.Run(t, adjusting("{correct: {births: 0.5}}, {mid_year: {}}"))
	r.Near(82.0/365*10000, 1e-6, "a.totals", "change", "sex=male", "step=mid-year")
}

// Each stage starts from the printed result of the one before, so no rounding is handed on.
func TestCeylonStageByStage(t *testing.T) {
	var datasets strings.Builder
	for name, file := range map[string]string{
		"t7": "table-07-adjusted", "deaths": "appendix-1-2-deaths-1953-56", "youngest": "youngest-cohort-1953-56",
		"children": "children-1956",
		"a3":       "appendix-3-shifted-1956", "t8": "table-08-base-1956",
	} {
		fmt.Fprintf(&datasets, "  %s: {file: $ROOT/content/data/ceylon-1956-81/%s.csv}\n", name, file)
	}
	projecttest.Run(t, "datasets:\n"+datasets.String()+`
analyses:
  base:
    kind: adjust-population
    data: t7
    date: 1953-03-20
    steps:
      - carry_forward: {to: 1956-12-31, deaths: deaths, youngest_deaths: youngest, children: children}
      - regroup: {cubic: each-group, under_five: t8}
    expect:
      - {against: deaths, table: carry-forward-workings, within: {cohort_deaths: 0.5, population: 0.5}}
      - {against: a3, table: carry-forward, within: {population: 0.5}}
      - against: t8
        within: {population: 4}
        misprints: [{where: {sex: female, age: 5}, column: population, printed: 668855, right: 666855, reason: The total.}]
`)
}

func TestAdjustmentRefuses(t *testing.T) {
	for steps, want := range map[string]string{
		"":                            "no steps",
		"{graduate: un}":              "single years; put the step pool",
		"{pool: {}, graduate: un}":    "has pool and graduate",
		"{graduat: un}":               `did you mean "graduate"`,
		"{pool: {}}, {smooth: 15-34}": "not three closed groups",
		"{pool: {}}":                  "no step uses births and deaths",
		"{pool: {}, name: totals}":    "is taken",
		"{children: {}}, {correct: {births: 0.9}}": "no later step uses the births",
		"{correct: {births: 90}}":                  "at most 1.5",
		"{correct: {population: {male: 0.9}}}": "no share is given for the sex " +
			"female",
		"{children: {under: 20}}":            "the births of 1984 are missing",
		"{pool: {}}, {children: {under: 7}}": "ends just under 7",
		"{carry_forward: {to: 2001-01-01}}": "put the step pool or regroup " +
			"before",
		"{carry_forward: {to: 2007-01-01}}":         "at most 5",
		"{regroup: {}}":                             "one short group",
		"{mid_year: {year: 2004}}":                  "more than a year",
		"{mid_year: {previous: census}}":            "go together",
		"{rates: census}":                           "a column births or a column deaths",
		"{correct: {population: 0.9, ages: 80-86}}": "cut through an age group",
		"{pool: {}}, {carry_forward: {to: 2001-01-01}}, {mid_year: {year: 2000}}":  "put the step regroup before",
		"{pool: {}}, {correct: {deaths: 0.05}}, {carry_forward: {to: 2005-01-01}}": "check the units",
	} {
		projecttest.Refused(t, adjusting(steps), want)
	}
	projecttest.Refused(t, strings.Replace(midYear, "sex,age,deaths\nmale,0-39,8\nmale,40+,40\nfemale,0-39,8\nfemale,",
		"age,deaths\n0-39,8\n", 1), "its counts would be used for each")
}

// Graduation takes (0 − 4·0 + 6·0 − 4·0 + n)/16 from the group at 10-14, which is empty.
func TestASmallAreaThatAStepWouldExhaustIsLeftOut(t *testing.T) {
	project := func(oldest int) string {
		return "datasets: {census: {file: census.csv}}\n" +
			"analyses: {a: {kind: adjust-population, data: census, steps: [{graduate: un}]}}\n" +
			file("census.csv", "place,age,population", 0, 5, func(i int) string {
				return fmt.Sprintf("town,%d,500\nreef,%[1]d,%d", 5*i, map[int]int{4: oldest}[i])
			})
	}
	r := projecttest.Run(t, project(16))
	r.Says("a", "left-out", result.Warn, "reef: So few people were counted")
	r.Near(3000, 0, "a.totals", "population", "step=graduate")
	projecttest.Refused(t, project(160000), "reef: ages 10-14 would hold -10000 people")
}

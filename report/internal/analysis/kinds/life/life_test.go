package life_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

const sriLanka = `
datasets:
  rates: {file: $ROOT/content/data/sri-lanka-1970-72/rates.csv}
  printed: {file: $ROOT/content/data/sri-lanka-1970-72/table-03-abridged-life-table.csv}
analyses:
`

func TestPrintedProbabilitiesGiveThePrintedTable(t *testing.T) {
	r := projecttest.Run(t, sriLanka+`
  t:
    kind: life-table
    data: printed
    from: qx
    method: reed-merrell
    separation: coale-demeny-north
    expect: {against: printed, within: {lx: 3, dx: 1, Lx: 11, ex: 0.006}}
`)
	r.Says("t", "expect-printed", result.Pass, "152 values")
}

func TestSirkenReturnsItsOwnStandard(t *testing.T) {
	r := projecttest.Run(t, sriLanka+`
  t: {kind: life-table, data: rates, method: sirken, standard: printed, expect: {against: printed, within: {qx: 1e-12}}}
`)
	r.Says("t", "expect-printed", result.Pass, "38 values")
}

// Public Health England's reference case, with a0 = 0.1 and half the interval elsewhere.
func TestChiangLimitsMatchPublicHealthEngland(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  area: {file: $SHARED/real/phe/local_area_deaths_population.csv}
analyses:
  t: {kind: life-table, data: area, method: chiang, ax: {0: 0.1, 1: 2}}
`)
	for x, want := range map[string][3]float64{
		"age=0": {80.169608, 79.882685, 80.456531}, "age=65": {18.768569, 18.575704, 18.961434}, "age=90": {6.162106, 5.887683, 6.436529},
	} {
		for i, column := range []string{"ex", "ex_lower", "ex_upper"} {
			r.Near(want[i], 1e-5, "t", column, x)
		}
	}
}

const fourYears = "year,age,deaths,population 2000,60-64,10,1000 2000,65+,50,1000 2001,60-64,20,1000 2001,65+,50,1000 " +
	"2002,60-64,60,2500 2002,65+,80,1000 2003,60-64,10,1000 2003,65+,50,1000"

func TestPoolingAddsCountsAndNeverAveragesRates(t *testing.T) {
	r := projecttest.Run(t, project("pool: 3", fourYears))
	r.Near(90.0/4500, 1e-15, "t", "mx", "year=2000-2002", "age=60")
	r.Near(180.0/3000, 1e-15, "t", "mx", "year=2001-2003", "age=65")
	projecttest.Run(t, project("pool: all", fourYears)).Near(100.0/5500, 1e-15, "t", "mx", "year=2000-2003", "age=60")
	projecttest.Run(t, project("pool: 2000-2001", fourYears)).Near(0.015, 1e-15, "t", "mx", "age=60")

	projecttest.Refused(t, project("pool: 2002-2004", fourYears), "lacks the year 2004")
	projecttest.Refused(t, project("pool: 5", fourYears), "5 years cannot be pooled")
	projecttest.Refused(t, project("pool: 3", "year,age,mx 2000,60+,0.05"), "cannot average rates")
}

func TestDeathsOfSeveralYears(t *testing.T) {
	const data = "year,age,deaths,population 1970-1972,60+,300,10000"
	projecttest.Run(t, project("deaths_over: 3", data)).Near(0.01, 1e-15, "t", "mx")
	projecttest.Refused(t, project("", data), "d.csv:2", "deaths_over")
}

func TestRegrouping(t *testing.T) {
	const counts = "age,deaths,population 83,10,100 84,10,100 85,20,100 86,10,50 87+,20,50"
	r := projecttest.Run(t, project("open_age: 85", counts))
	r.Near(4, 1e-12, "t", "ex", "age=85")
	projecttest.Run(t, project("abridge: true", counts)).Near(2, 0, "t", "n", "age=83")

	const rates = "age,mx 83,0.1 84,0.1 85,0.2 86,0.2 87+,0.4"
	whole, merged := projecttest.Run(t, project("", rates)), projecttest.Run(t, project("open_age: 85", rates))
	merged.Near(whole.Value("t", "ex", "age=83"), 1e-12, "t", "ex", "age=83")
	merged.Near(1, 0, "t", "qx", "age=85")
}

func TestAgesThatDoNotLineUp(t *testing.T) {
	projecttest.Refused(t, project("", "age,mx 0,0.01 1-4,0.001 10-14,0.001 15+,0.02"), "d.csv:4", "5-9 is missing")
	projecttest.Refused(t, project("", "age,mx 0,0.01 1,0.001 5,0.001 15,0.001 20,0.001 25,0.02"), "d.csv:5", "10 seems to be missing")
}

func TestOptionsThatWouldBeIgnoredAreRefused(t *testing.T) {
	const data = "age,mx 60-64,0.02 65+,0.05"
	projecttest.Refused(t, project("method: sirken", data), "config.yaml:4:", "standard: NAME")
	projecttest.Refused(t, project("fraction: 0.4", data), "only by the method chiang")
	projecttest.Refused(t, project("from: lx", data), "no lx")
	projecttest.Refused(t, project("confidence: 0.9", data), "remove confidence")
	projecttest.Refused(t, project("from: mx, deaths_over: 3", data), "applies to counts")
	projecttest.Refused(t, sriLanka+"  t: {kind: table, data: printed, columns: age}", "keeps no values")
	projecttest.Refused(t, project("ax: {61: 2}", data), `no closed age group starts at "61"`)
	projecttest.Run(t, project("method: chiang, fraction: 0.4", data)).Near(2, 0, "t", "ax", "age=60")
}

// schedule writes a smooth abridged schedule, times a factor at each age.
func schedule(prefix string, factor func(x float64) float64) string {
	var rows strings.Builder
	for _, x := range []float64{0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85} {
		fmt.Fprintf(&rows, " %s%g,%.6f", prefix, x, factor(x)*(0.02*math.Exp(-2*x)+0.0008+0.00006*math.Exp(0.092*x)))
	}
	return rows.String()
}

func times(factor float64) func(float64) float64 { return func(float64) float64 { return factor } }

func TestAWrongUnitStopsTheRun(t *testing.T) {
	projecttest.Refused(t, project("", "age,mx"+schedule("", times(1000))), "per 1,000")
	projecttest.Refused(t, project("", "age,mx"+schedule("", times(0.001))), "thousands")
	projecttest.Refused(t, project("", "age,mx 80,60 85,110 90,188"), "per 1,000")
}

func TestReview(t *testing.T) {
	sound := projecttest.Run(t, project("", "sex,year,age,mx"+schedule("male,2000,", times(1.3))+schedule("male,2001,", times(1.28))+schedule("female,2001,", times(1))))
	for _, check := range []string{"falling-rates", "year-jump", "sex-ratio"} {
		sound.Says("t", check, result.Pass, "")
	}
	slip := func(x float64) float64 { return map[bool]float64{true: 0.1, false: 1}[x == 60] }
	projecttest.Run(t, project("", "age,mx"+schedule("", slip))).Says("t", "falling-rates", result.Warn, "60-64")

	jumps := projecttest.Run(t, project("", "year,age,mx"+schedule("2000,", times(1))+schedule("2001,", times(1.5))+schedule("2002,", times(1))))
	jumps.Says("t", "year-jump", result.Note, "2001: ")
	jumps.Says("t", "year-jump", result.Warn, "2002: ")

	projecttest.Run(t, project("", "sex,age,mx"+schedule("male,", times(1))+schedule("female,", times(1.5)))).Says("t", "sex-ratio", result.Warn, "swapped")
	projecttest.Run(t, project("", "sex,age,mx"+schedule("male,", times(1))+schedule("female,", times(1)))).Says("t", "sex-ratio", result.Warn, "copy")
}

// The ratios are those of the printed table's own columns.
func TestSurvival(t *testing.T) {
	const people = "\n-- people.csv --\nsex,age,population\nmale,0-4,1000\nmale,5-9,900\nmale,10+,5000\n"
	config := strings.Replace(sriLanka, "analyses:", "  people: {file: people.csv}\nanalyses:", 1)
	r := projecttest.Run(t, config+`
  between: {kind: survival, data: printed, between: 55-75}
  later: {kind: survival, data: printed, population: people, years: 10}
  earlier: {kind: survival, data: printed, population: people, years: -5}`+people)
	r.Near(40731.0/76750, 0.00002, "between", "chance", "sex=male")
	r.Near(900*457105.0/463310, 1e-9, "later", "population_then", "age=5")
	r.Near(5000*4551276.0/5468496, 1e-9, "later", "population_then", "age=10")
	r.Near(1000*500000.0/(95931+375529), 1e-9, "earlier", "population_then", "age=0")

	projecttest.Refused(t, config+"  s: {kind: survival, data: printed, between: 55-72}"+people, "config.yaml:7:", "starts at 72")
	projecttest.Refused(t, config+"  s: {kind: survival, data: printed, between: [20, 60]}"+people, "20 is not a pair")
	projecttest.Refused(t, config+"  s: {kind: survival, data: printed, population: people, years: 3}"+people, "multiple")
}

func TestDeathsAroundACensus(t *testing.T) {
	const census = `
datasets:
  deaths: {file: deaths.csv}
  census: {file: census.csv}
analyses:
  t: {kind: life-table, data: [deaths, census], pool: %s}
-- deaths.csv --
year,age,deaths
1970,60+,400
1971,60+,450
1972,60+,650
-- census.csv --
year,age,population
%d,60+,10000
`
	for _, pool := range []string{"3", "all", "1970-72", "[3, all]"} {
		r := projecttest.Run(t, fmt.Sprintf(census, pool, 1971))
		r.Near(0.05, 1e-15, "t", "mx", "year=1970-1972")
		r.Says("t", "middle-year", result.Note, "1971")
		for _, c := range r.Result("t").Checks {
			if c.Status == result.Warn {
				t.Errorf("pool %s warns: %s", pool, c.Message)
			}
		}
	}
	projecttest.Refused(t, fmt.Sprintf(census, "3", 1970), "cannot be pooled")
}

func TestBirths(t *testing.T) {
	r := projecttest.Run(t, project("open_age: 5", "age,deaths,births,mx 0,50,1000, 1-4,,,0.02 5-9,,,0.02 10+,,,0.02"))
	r.Near(0.05, 1e-15, "t", "qx", "age=0")

	const counts = "age,deaths,population,births 0,150,900,%d 1+,600,10000,"
	projecttest.Run(t, project("deaths_over: 3", fmt.Sprintf(counts, 1000))).Says("t", "births", result.Warn, "2700 person-years")
	projecttest.Run(t, project("", fmt.Sprintf(counts, 0))).Says("t", "births", result.Note, "death rate")
	projecttest.Refused(t, project("", fmt.Sprintf(counts, -5)), "d.csv:2", "negative")
}

func TestSuppliedAx(t *testing.T) {
	projecttest.Refused(t, project("", "age,mx,ax 60,0.02,0.5 65,0.03,0.5 70,0.05,0.5"), "d.csv:2", "fraction")
	r := projecttest.Run(t, project("method: actuarial", "age,mx,ax 60,0.02,2.7 65,0.03,2.6 70,0.05,"))
	if summary := r.Result("t").Method.Summary; !strings.Contains(summary.String(), "supplied") {
		t.Errorf("the method claims a rule that was not used: %s", summary)
	}
}

func TestMortpakForOneSexBringsItsSeparation(t *testing.T) {
	r := projecttest.Run(t, project("method: {male: mortpak, female: standard}", "sex,age,mx male,0,0.02 male,1+,0.02 female,0,0.01 female,1+,0.02"))
	r.Near(0.0425+2.875*r.Value("t", "qx", "sex=male", "age=0"), 1e-12, "t", "ax", "sex=male", "age=0")
	r.Near(0.14903-2.05527*0.01, 1e-12, "t", "ax", "sex=female", "age=0")
}

func TestAPrintedRowThatWasNotComputedFailsOnce(t *testing.T) {
	r := projecttest.RunFailing(t, sriLanka+`
  t: {kind: life-table, data: rates, where: {sex: male}, expect: {against: printed, within: {ex: 1}}}
`)
	r.Says("t", "expect-printed", result.Fail, "was not computed")
	for _, c := range r.Result("t").Checks {
		if strings.Contains(c.Message.String(), "differs") || strings.Contains(c.Message.String(), "Agrees") {
			t.Errorf("a missing row is also reported as: %s", c.Message)
		}
	}
}

func TestTheMarkOfAProjectionIsPassedOn(t *testing.T) {
	r := projecttest.Run(t, strings.Replace(project("", "year,age,mx 2020,60+,0.05 2021,60+,0.049"), "file: d.csv", "file: d.csv, projected_from: 2021", 1))
	r.Near(0, 0, "t", "projected", "year=2020")
	r.Near(1, 0, "t", "projected", "year=2021")
}

func TestAMistypedLabelIsNoticed(t *testing.T) {
	r := projecttest.Run(t, project("", "region,age,mx"+strings.Replace(schedule("North,", times(1)), "North", "Nroth", 1)+schedule("South,", times(1))))
	r.Says("t", "fewer-ages", result.Warn, "North: This table runs from 1-4")
	r.Says("t", "fewer-ages", result.Warn, "Nroth: ")
}

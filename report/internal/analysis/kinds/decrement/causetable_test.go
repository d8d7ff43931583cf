package decrement_test

import (
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/floats"
)

// The hazard is 0.1 at every age, so life expectancy is 10 years, and 10/(1 − R) without a cause.
const (
	causeRows = `age,cause,deaths,population
60-69,All causes,100,1000
60-69,A,30,1000
60-69,B,50,1000
70+,All causes,100,1000
70+,A,30,1000
70+,B,50,1000
`
	constantHazard = "method: constant-hazard"
)

func TestEveryLayoutOfCausesGivesTheSameTable(t *testing.T) {
	for name, c := range map[string]struct{ options, data string }{
		"rows": {constantHazard, causeRows},
		"rates in rows": {constantHazard,
			"age,cause,mx\n60,Total,0.1\n60,A,0.03\n60,B,0.05\n70,B,0.05\n70,A,0.03\n70,Total,0.1\n"},
		"no total": {constantHazard,
			"age,cause,deaths,exposure\n60,A,30,1000\n60,B,50,1000\n60,remainder,20,1000\n" +
				"70,A,3,100\n70,B,5,100\n70,remainder,2,100\n"},
		"deaths beside rates": {constantHazard,
			"age,cause,deaths,mx\n60,Total,100,0.1\n60,A,30,0\n60,B,50,0.1\n70,Total,10,0.1\n70,A,3,0\n70,B,5,0.1\n"},
		"one rate on each row": {constantHazard,
			"age,cause,deaths,mx\n60,A,30,0.1\n60,B,50,0.1\n60,remainder,20,0.1\n" +
				"70,A,3,0.1\n70,B,5,0.1\n70,remainder,2,0.1\n"},
		"columns": {constantHazard, "age,population,deaths,A,B\n60,1000,100,30,50\n70,1000,100,30,50\n"},
		"columns with a total": {constantHazard,
			"age,population,A,B,All causes\n60,1000,30,50,100\n70,1000,30,50,100\n"},
		"chosen columns": {constantHazard + ", cause_columns: [A, B]",
			"age,population,deaths,A,B,C\n60,1000,100,30,50,99\n70,1000,100,30,50,99\n"},
		"rates in columns": {constantHazard, "age,mx,A,B\n60,0.1,0.03,0.05\n70,0.1,0.03,0.05\n"},
		"a total beside each": {constantHazard,
			"age,cause,deaths,total_deaths,population\n60,A,30,100,1000\n60,B,50,100,1000\n" +
				"70,A,3,10,100\n70,B,5,10,100\n"},
		"rates and people": {constantHazard,
			"age,population,mx,A,B\n60,1000,0.1,0.03,0.05\n70,1000,0.1,0.03,0.05\n"},
		"a named total": {constantHazard + ", total: Sum", strings.ReplaceAll(causeRows, "All causes", "Sum")},
		"combined": {constantHazard + ", combine: {A: [a1, a2]}",
			"age,population,deaths,a1,a2 [X10-X19],B\n60,1000,100,10,20,50\n70,1000,100,25,5,50\n"},
		"pooled rates": {constantHazard + ", open_age: 70",
			"age,mx,A,B\n60,0.1,0.03,0.05\n70,0.1,0.03,0.05\n80,0.1,0.03,0.05\n"},
		"pooled deaths": {constantHazard + ", open_age: 70",
			"age,population,deaths,A,B\n60,1000,100,30,50\n70,900,50,30,10\n80,100,50,0,40\n"},
		"a life table apart": {"life_table: lt", "age,cause,deaths\n60+,Total,10\n60+,A,3\n60+,B,5\n-- lt.csv " +
			"--\nage,mx,qx,lx,Lx,ex\n60-69,0.1,0.6321205588285577,1,6.321205588285577,10\n" +
			"70+,0.1,1,0.36787944117144233,3.6787944117144233,10\n"},
	} {
		t.Run(name, func(t *testing.T) {
			r := projecttest.RunSingle(t, "cause-table", c.options, c.data)
			r.Near(10, 1e-9, "a", "ex", "age=60")
			for cause, share := range map[string]float64{"A": 0.3, "B": 0.5, "remainder": 0.2} {
				r.Near(share, 1e-9, "a.causes", "chance", "cause="+cause)
				r.Near(10/(1-share)-10, 1e-9, "a.causes", "years_gained", "cause="+cause)
				r.Near(70, 1e-9, "a.causes", "mean_age", "cause="+cause)
				r.Near(10/(1-share), 1e-9, "a.removed", "ex", "removed="+cause, "age=70")
				r.Near(share*-math.Expm1(-1), 1e-9, "a.decrements", "qx", "cause="+cause, "age=60")
			}
		})
	}
}

func TestSpellingsOfTheTotal(t *testing.T) {
	for _, label := range []string{"Total", "Overall", "Any cause", "All-cause mortality", "A00-Y89", "TOT",
		"Total (all causes)", `"All causes, total"`} {
		r := projecttest.RunSingle(t, "cause-table", "", strings.ReplaceAll(causeRows, "All causes", label))
		r.Near(40, 0, "a.causes", "deaths", "cause=remainder")
	}
}

func TestCauseThatOutweighsTheRestMayBeTheirTotal(t *testing.T) {
	const data = "age,population,Sum,A,B\n60,1000,50,3,5\n65,1000,60,9,5\n" +
		"70,1000,70,30,5\n75,1000,80,30,40\n80,1000,150,30,90\n"
	projecttest.RunSingle(t, "cause-table", "", data).Says("a", "possible-total", result.Warn, `total: "Sum"`)
	if worst := projecttest.RunSingle(t, "cause-table", "", strings.Replace(data, "Sum", "Other",
		1)).Result("a").Worst(); worst > result.Note {
		t.Errorf("a large remainder has a %s", worst)
	}
}

func TestCauseThatEqualsTheRest(t *testing.T) {
	const fixed = "age,population,A,B,C\n60,1000,3,5,2\n65,1000,6,10,4\n" +
		"70,1000,15,25,10\n75,1000,30,50,20\n80,1000,60,100,40\n"
	r := projecttest.RunSingle(t, "cause-table", "", fixed)
	r.Near(0.5, 1e-12, "a.causes", "chance", "cause=B")
	r.Says("a", "possible-total", result.Warn, `"B"`)
	projecttest.Refused(t, projecttest.Single("cause-table", "", strings.Replace(fixed, "30,50,20", "10,50,40",
		1)), `total: "B"`)
}

func TestCausesThatFallShortOfTheLifeTable(t *testing.T) {
	for name, c := range map[string]struct{ options, data string }{
		"deaths": {"life_table: lt", "age,A,B\n60+,30,50\n-- lt.csv --\nage,deaths,population\n60+,100,1000\n"},
		"rates":  {"", "age,deaths,population,A,B\n60+,100,1000,0.03,0.05\n"},
	} {
		t.Run(name, func(t *testing.T) {
			projecttest.RunSingle(t, "cause-table", c.options, c.data).Says("a", "causes-total", result.Warn, "80%")
		})
	}
}

func TestOnlyTheChosenCausesAreRemoved(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", constantHazard+", remove: B", causeRows)
	r.Near(10, 1e-9, "a.causes", "years_gained", "cause=B")
	r.Near(0.3, 1e-9, "a.causes", "chance", "cause=A")
	if gained, rows := r.Value("a.causes", "years_gained",
		"cause=A"), r.Table("a.removed").Len(); !math.IsNaN(gained) || rows != 2 {
		t.Errorf("A gains %g years and the removed tables have %d rows; want none and 2", gained, rows)
	}
}

func TestRemainderIsReported(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", "", causeRows)
	r.Near(40, 0, "a.causes", "deaths", "cause=remainder")
	r.Says("a", "causes-total", result.Note, "leave 40 of the 200 deaths")
	r.Says("a", "independent-causes", result.Note, "independently")
}

func TestCauseWithNoDeaths(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", "", causeRows+"60-69,C,0,1000\n")
	r.Near(0, 0, "a.causes", "years_gained", "cause=C")
	r.Near(r.Value("a", "Lx", "age=60"), 0, "a.removed", "Lx", "removed=C", "age=60")
	r.Says("a", "absent-rows", result.Note, "1 case")
}

func TestOnlyCauseOfTheOpenGroup(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", constantHazard, "age,population,A,B\n60,1000,50,50\n70,1000,100,0\n")
	r.Says("a", "only-cause", result.Warn, "merged into 60+")
	r.Near(10/(0.5*-math.Expm1(-1))-10, 1e-9, "a.causes", "years_gained", "cause=A")

	r = projecttest.RunSingle(t, "cause-table", "", "age,population,A\n60,1000,50\n70,1000,100\n")
	r.Says("a", "only-cause", result.Warn, "no gain is given")
	if gained := r.Value("a.causes", "years_gained"); !math.IsNaN(gained) {
		t.Errorf("removing every death gains %g years", gained)
	}
}

func TestRoundedRatesAreScaledToTheirTotal(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", "", "age,mx,A,B\n60+,0.101,0.051,0.051\n")
	r.Says("a", "causes-total", result.Note, "rounding")
	r.Near(0.5, 1e-12, "a.causes", "chance", "cause=A")
}

func TestDeathsThatNoCauseExplains(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", "life_table: lt",
		"age,A,B\n60,0,0\n70,1,1\n-- lt.csv --\nage,mx\n60,0.02\n70,0.1\n")
	r.Says("a", "no-causes", result.Warn, "60-69")
	r.Near(0.2/1.1, 1e-12, "a.causes", "chance", "cause=remainder")
}

func TestCanada(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  bare: {file: $SHARED/real/statcan/deaths_by_age_and_cause.csv}
  declared: {file: $SHARED/real/statcan/deaths_by_age_and_cause.csv, units: per 100000}
analyses:
  guessed: {kind: cause-table, data: bare}
  a: {kind: cause-table, data: declared}
  all: {kind: life-table, data: declared, where: {cause: "Total, all causes of death  [A00-Y89]"}}
  gap: {kind: decomposition, data: a}
`)
	causes := r.Table("a.causes", "year=2016")
	deaths, chance := floats.Sum(causes.Column("deaths").Num), floats.Sum(causes.Column("chance").Num)
	if causes.Len() != 53 || deaths != 267213 || math.Abs(chance-1) > 1e-12 {
		t.Errorf("%d causes have %g deaths and a chance of %g; want 53, 267213 and 1", causes.Len(), deaths, chance)
	}
	const cancer = "cause=Malignant neoplasms  [C00-C97]"
	r.Near(79084, 0, "a.causes", "deaths", "year=2016", cancer)
	r.Near(69576, 0, "a.causes", "deaths", "year=2016", "cause=Major cardiovascular diseases  [I00-I78]")
	r.Near(r.Value("all.summary", "e0", "year=2012"), 1e-12, "a.summary", "e0", "year=2012")
	r.Near(r.Value("a.causes", "years_gained", "year=2016", cancer), 1e-9, "guessed.causes", "years_gained",
		"year=2016", cancer)
	r.Says("guessed", "rate-unit", result.Warn, "per 100,000")
	r.Near(floats.Sum(r.Table("gap.causes").Column("contribution").Num), 1e-9, "gap.summary", "gap")
	if worst := r.Result("a").Worst(); worst > result.Note {
		t.Errorf("with its unit declared, the table still has a %s", worst)
	}
}

func TestUnitOfRatesIsTakenOnlyWhenCertain(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", "", "age,cause,mx\n75+,Total,10000\n75+,A,3000\n")
	r.Near(10, 1e-12, "a", "ex")
	r.Says("a", "rate-unit", result.Warn, "per 100,000")
	projecttest.Refused(t, projecttest.Single("cause-table", "", "age,cause,mx\n75+,Total,1000\n75+,A,300\n"),
		"declare the units")
}

func TestRepeatsWithNoDeathsAreDropped(t *testing.T) {
	r := projecttest.RunSingle(t, "cause-table", "", causeRows+"70+,A,0,1000\n")
	r.Near(60, 0, "a.causes", "deaths", "cause=A")
}

func TestBadCauses(t *testing.T) {
	with := func(old, changed string) string { return strings.Replace(causeRows, old, changed, 1) }
	projecttest.Refuses(t, "cause-table", []projecttest.Refusal{
		{"over the total", "", with("70+,A,30", "70+,A,70"), []string{"d.csv:5", "age 70+", "120", "100",
			"contains another"}},
		{"one death over", "", with("70+,A,30", "70+,A,51"), []string{"d.csv:5", "101"}},
		{"rates over the total", "", "age,mx,A,B\n60+,0.1,0.06,0.05\n", []string{"d.csv:2", "0.11"}},
		{"missing", "", with("70+,A,30", "70+,A,"), []string{"d.csv:6", "70+"}},
		{"negative", "", with("70+,A,30", "70+,A,-3"), []string{"d.csv:6", "negative"}},
		{"twice", "", causeRows + "70+,A,4,1000\n", []string{"d.csv:8", "twice"}},
		{"no total at an age", "", with("70+,All causes,100,1000\n", ""), []string{"d.csv:5", "no row at age 70+"}},
		{"overlap", "", with("60-69,B", "60-64,B"), []string{"d.csv:4", "overlap"}},
		{"other populations", "", "age,cause,deaths,population\n60+,A,3,100\n60+,B,3,90\n", []string{"d.csv:3",
			"same people at risk"}},
		{"another population for the total", "", with("70+,All causes,100,1000",
			"70+,All causes,100,2000"), []string{"d.csv:6", "same people at risk"}},
		{"two totals in a column", "", "age,cause,deaths,total_deaths,population\n60+,A,3,10,100\n60+,B,3,11,100\n",
			[]string{"d.csv:3", "twice"}},
		{"an unknown cause to remove", "remove: Z", causeRows, []string{"config.yaml:3", `no cause "Z"`}},
		{"an unrecognised total", "", strings.ReplaceAll(causeRows, "All causes",
			"Grand total"), []string{`total: "Grand total"`}},
		{"no population", "", "age,cause,deaths\n60+,A,3\n60+,B,3\n", []string{"no population"}},
		{"no causes", "", "age,deaths,population\n60+,3,100\n", []string{"no causes", "columns: {cause: HEADER}"}},
		{"rates per 100,000", "", "age,A,B\n0,400,100\n1,10,9\n5,8,3\n10+,900,800\n", []string{"per 100,000"}},
		{"an unknown member", "combine: {x: [A, Z]}", causeRows, []string{"config.yaml:3", `no cause "Z"`}},
		{"a member twice", "combine: {x: A, y: A}", causeRows, []string{"already part of"}},
		{"columns of rows", "cause_columns: A", causeRows, []string{"remove cause_columns"}},
		{"a rule with a given table", "life_table: lt, method: greville", causeRows + "-- lt.csv --\nage,mx\n60+,0.1\n",
			[]string{"method builds a life table"}},
		{"a reading of qx with a given table", "life_table: lt, qx_of: year",
			causeRows + "-- lt.csv --\nage,mx\n60+,0.1\n", []string{"qx_of", "builds a life table"}},
		{"ages not covered", "life_table: lt", causeRows + "-- lt.csv --\nage,mx\n50,0.01\n60,0.1\n",
			[]string{"do not cover"}},
	})
}

func TestTableOfAllCausesIsReviewed(t *testing.T) {
	projecttest.RunSingle(t, "cause-table", "", causeRows).Says("a", "small-counts", result.Warn, "2000 person-years")
}

func TestCausesOfAPeriod(t *testing.T) {
	const period = "year,age,cause,deaths,population\n2018-2020,60+,A,90,1000\n2018-2020,60+,B,210,1000\n"
	projecttest.Refused(t, projecttest.Single("cause-table", "", period), "set deaths_over")
	projecttest.RunSingle(t, "cause-table", "deaths_over: 3", period).Near(10, 1e-12, "a", "ex")
}

func TestGivenLifeTableIsOfTheSamePeople(t *testing.T) {
	const data, sexless = "age,A,B\n60+,1,3\n-- lt.csv --\nsex,year,age,mx\nfemale,2010,60+,0.1\n", "age,mx\n60+,0.1\n"
	r := projecttest.RunSingle(t, "cause-table", "life_table: lt", data)
	r.Near(0.25, 1e-12, "a.causes", "chance", "cause=A", "sex=female", "year=2010")
	r.Says("a", "other-group", result.Note, "name no sex")
	projecttest.Refuses(t, "cause-table", []projecttest.Refusal{
		{"another year", "life_table: lt, set: {year: 2020}", data, []string{"nothing for 2020"}},
		{"the other sex", "life_table: lt, set: {sex: male}", data, []string{"nothing for male"}},
		{"no sex", "life_table: lt, set: {sex: male}", "age,A,B\n60+,1,3\n-- lt.csv --\n" + sexless,
			[]string{"by sex"}},
	})
}

func TestFewDeathsMakeNoCauseATotal(t *testing.T) {
	const village = "age,population,A,B,C\n60,9,0,0,0\n65,8,0,0,0\n70,9,0,0,0\n75,7,0,0,0\n80,20,1,1,0\n"
	projecttest.RunSingle(t, "cause-table", "", village).Near(0.5, 1e-12, "a.causes", "chance", "cause=A")
}

package decrement_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestGammopathyAgainstR(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  moves: {file: $ROOT/content/data/survival/mgus-transitions.csv}
  r: {file: $ROOT/content/data/survival/mgus-multistate.csv}
analyses:
  a: {kind: multistate, data: moves}
  causes: {kind: cause-table, data: moves, method: constant-hazard}
`)
	var progressing, ill float64
	for age := 60; age <= 90; age += 5 {
		at := fmt.Sprint("age=", age)
		same := func(theirs, table, column string, where ...string) {
			want := 1e5 * r.Value("r", theirs, at)
			r.Near(want, 1e-8*want, table, column, append(where, at)...)
		}
		for _, state := range []string{"mgus", "malignancy"} {
			same("l_"+state, "a", "lx", "state="+state)
			same("years_"+state, "a", "Lx", "state="+state)
		}
		same("exits_to_malignancy", "a.moves", "moves", "from=mgus", "to=malignancy")
		same("exits_to_dead", "a.moves", "moves", "from=mgus", "to=dead")
		same("exits_to_dead", "causes.decrements", "dx", "from=mgus", "cause=dead")
		progressing, ill = progressing+r.Value("r", "exits_to_malignancy", at), ill+r.Value("r", "years_malignancy", at)
	}
	r.Near(14.027789, 5e-7, "a.states", "years", "state=mgus")
	r.Near(ill, 1e-9, "a.expectancies", "years", "from=mgus", "state=malignancy", "age=60")
	r.Near(progressing, 1e-9, "a.states", "chance", "state=malignancy")
	r.Near(progressing, 1e-9, "causes.causes", "chance", "from=mgus", "cause=malignancy")
	r.Says("a", "starting-state", result.Note, `starts in "mgus"`)
	r.Says("a", "absorbing-states", result.Note, "dead")
}

// Everyone dies at 0.02, so life lasts 50 years. The single spend 1/0.12 of them so.
const marriage = `age,from,to,rate
20+,married,divorced,0.02
20+,married,widowed,0.01
20+,divorced,married,0.08
20+,widowed,married,0.03
20+,single,married,0.1
20+,single,dead,0.02
20+,married,dead,0.02
20+,divorced,dead,0.02
20+,widowed,dead,0.02
`

func TestMarriageWithReturnMoves(t *testing.T) {
	r := projecttest.RunSingle(t, "multistate", "", marriage)
	r.Says("a", "starting-state", result.Note, `"single"`)
	r.Near(50, 1e-9, "a.summary", "years")
	// Entries equal exits: each married year brings 0.02/0.1 divorced years and 0.01/0.05 widowed ones.
	married := (50 - 1/0.12) / 1.4
	for state, years := range map[string]float64{"single": 1 / 0.12, "married": married, "divorced": 0.2 * married,
		"widowed": 0.2 * married} {
		r.Near(years, 1e-9, "a.states", "years", "state="+state)
	}
	r.Near(0.1/0.12, 1e-12, "a.states", "chance", "state=married")

	r = projecttest.RunSingle(t, "multistate", "start: {single: 25, married: 75}, radix: 1", marriage)
	r.Near(0.25/0.12, 1e-9, "a.states", "years", "state=single")
	r.Near(0.75, 1e-12, "a", "lx", "state=married")
}

func TestNumberedStatesAndAClosedLastAge(t *testing.T) {
	r := projecttest.RunSingle(t, "multistate", "",
		"sex,age,from,to,rate\nmale,20-29,1,2,0.1\nmale,20-29,2,1,0\nmale,20-29,1,1,0.9\n"+
			"female,20-29,1,2,0.2\nfemale,20-29,2,1,0\n")
	r.Near(-math.Expm1(-2)/0.2, 1e-12, "a.states", "years", "sex=female", "state=1")
	r.Near(10, 1e-12, "a.summary", "years", "sex=male")
	r.Says("a", "closed-last-age", result.Note, "up to age 30")
	r.Says("a", "same-state", result.Note, "left out")
}

const illness = `age,from,to,events,exposure
60,well,ill,10,1000
60,well,dead,20,1000
60,ill,dead,5,50
70,well,ill,10,500
70,well,dead,40,500
70,ill,dead,9,30
`

func TestDoubtfulMoves(t *testing.T) {
	run := func(old, changed string) projecttest.Results {
		return projecttest.RunSingle(t, "multistate", "", strings.Replace(illness, old, changed, 1))
	}
	run("60,well,ill", "60,well,il").Says("a", "absorbing-states", result.Warn, "out of il,")
	run("60,ill,dead,5,50\n", "").Says("a", "no-exits", result.Warn, `"ill" at age 60-69`)
	run("20,1000", "20,100").Says("a", "exposure", result.Warn, "1000 and 100")
	projecttest.RunSingle(t, "multistate", "", "age,from,to,rate\n60,well,dead,12\n70,well,dead,48\n").Says("a",
		"implausible-level", result.Warn, "per 1,000")

	// Nobody is ill before 70, so the future of someone who was is unknown.
	r := run("60,well,ill,10,1000\n60,well,dead,20,1000\n60,ill,dead,5,50", "60,well,dead,20,1000\n60,ill,dead,0,0")
	if years := r.Value("a.expectancies", "years", "from=ill", "state=ill", "age=60"); !math.IsNaN(years) {
		t.Errorf("the ill of 60 can expect %g years, from no data", years)
	}
	r.Near(30.0/9, 1e-12, "a.expectancies", "years", "from=ill", "state=ill", "age=70")
}

func TestBadMoves(t *testing.T) {
	with := func(old, changed string) string { return strings.Replace(illness, old, changed, 1) }
	projecttest.Refuses(t, "multistate", []projecttest.Refusal{
		{"no way out", "", with("9,30", "0,30"), []string{"d.csv:7", `"ill" has no way out at the last age, 70+`}},
		{"no row at the last age", "", with("70,ill,dead,9,30\n", ""), []string{"d.csv:5", `"ill" has no way out`}},
		{"a closed loop", "", "age,from,to,rate\n60,a,b,1\n60,b,a,1\n", []string{"d.csv:2", "no way out"}},
		{"never a way out", "absorbing: dead", with("70,well,ill", "70,well,sick"), []string{"d.csv:5",
			`"sick" has no way out`}},
		{"nobody at risk", "", with("5,50", "5,0"), []string{"d.csv:4", "5 events but nobody at risk"}},
		{"an unknown rate", "", with("5,50", "0,0"), []string{"d.csv:4", "rates are unknown"}},
		{"missing", "", with("5,50", ",50"), []string{"d.csv:4", "fill it in"}},
		{"negative", "", with("5,50", "-5,50"), []string{"d.csv:4", "negative"}},
		{"twice", "", illness + "70,ill,dead,8,30\n", []string{"d.csv:8", "twice"}},
		{"an unknown start", "start: wel", illness, []string{"config.yaml:3", `did you mean "well"`}},
		{"a dead start", "start: dead", illness, []string{"cannot start"}},
		{"an empty start", "start: {well: 0}", illness, []string{"nobody starts"}},
		{"a grouping called state", "set: {state: Ohio}", illness, []string{"columns: {group: state}"}},
		{"no states", "", "age,mx\n60,0.1\n", []string{"no column from"}},
		{"no exposure", "", "age,from,to,events\n60,a,b,1\n", []string{"events and exposure, or a rate"}},
	})
}

// threeYears is invented deaths of three years, beside the mean population.
const threeYears = `age,deaths,population
0,1200,20000
1-4,131,78677
5-9,161,92004
10-14,160,84648
15-19,166,77880
20-24,180,71653
25-29,207,65924
30-34,251,60653
35-39,320,55803
40-44,426,51341
45-49,588,47236
50-54,830,43459
55-59,1191,39984
60-64,1728,36787
65-69,2526,33846
70-74,3709,31140
75-79,5460,28650
80-84,8054,26359
85+,9044,14551
`

func TestEventsOfAPeriod(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  counts: {file: d.csv, set: {year: 2018-2020}}
  moves: {file: d.csv, set: {year: 2018-2020, from: alive, to: dead}}
analyses:
  life: {kind: life-table, data: counts, deaths_over: 3, method: constant-hazard, separation: none}
  stated: {kind: multistate, data: moves, deaths_over: 3}
  assumed: {kind: multistate, data: moves}
  yearly: {kind: multistate, data: moves, deaths_over: 1}
-- d.csv --
`+threeYears)
	for _, name := range []string{"stated", "assumed"} {
		r.Near(72.8, 0.05, name+".summary", "years")
		r.Near(r.Value("life.summary", "e0"), 1e-9, name+".summary", "years")
		r.Says(name, "exposure", result.Note, "times 3 years")
	}
	r.Near(57.6, 0.05, "yearly.summary", "years")
	r.Says("assumed", "events-of-a-period", result.Warn, "total of 3 years")
	if worst := r.Result("stated").Worst(); worst > result.Note {
		t.Errorf("with deaths_over, the table still has a %s", worst)
	}
}

func TestSparseGroupsAreLeftOut(t *testing.T) {
	withVillage := func(old, changed string) string {
		const village = "60,well,ill,1,40\n60,well,dead,1,40\n60,ill,dead,1,5\n" +
			"70,well,ill,1,20\n70,well,dead,2,20\n70,ill,dead,1,3\n"
		header, town, _ := strings.Cut(illness, "\n")
		return header + ",area\n" + strings.ReplaceAll(town, "\n", ",town\n") +
			strings.ReplaceAll(strings.Replace(village, old, changed, 1), "\n", ",village\n")
	}
	alone := projecttest.RunSingle(t, "multistate", "", illness).Value("a.summary", "years")
	for _, c := range []struct{ old, changed, reason string }{
		{"dead,1,5", "dead,0,0", `Nobody is at risk in "ill" at age 60-69`},
		{"dead,1,5", "dead,1,0", `Nobody is at risk in "ill" at age 60-69`},
		{"dead,1,3", "dead,0,0", `Nobody is at risk in "ill" at age 70+`},
		{"dead,1,3", "dead,0,3", `No death was counted in "ill" at 70+`},
	} {
		r := projecttest.RunSingle(t, "multistate", "", withVillage(c.old, c.changed))
		r.Says("a", "left-out", result.Warn, "village: "+c.reason)
		r.Near(alone, 0, "a.summary", "years", "area=town")
		if years := r.Value("a.summary", "years", "area=village"); !math.IsNaN(years) {
			t.Errorf("the village has %g years", years)
		}
	}
	projecttest.Refuses(t, "multistate", []projecttest.Refusal{
		{"many events", "", withVillage("dead,1,5", "dead,60,0"), []string{"d.csv:10", "60 events but nobody"}},
		{"many survivors", "", withVillage("dead,1,3", "dead,0,3000"), []string{"d.csv:13", "no way out"}},
	})
}

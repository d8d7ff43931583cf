package life_test

import (
	"slices"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// withPrinted returns a configuration with the printed tables as datasets, more datasets, and analyses.
func withPrinted(datasets, analyses string) string {
	return `version: 1
datasets:
  rates: {file: $ROOT/content/data/sri-lanka-1970-72/rates.csv}
  printed: {file: $ROOT/content/data/sri-lanka-1970-72/table-03-abridged-life-table.csv}
  states: {file: $ROOT/content/data/india-model-tables/tables-01-02-observed.csv}
  ` + datasets + `
analyses:
  north: {kind: model-table, family: north, edition: 1966, level: {male: 20, female: 19}}
  ` + analyses + "\n"
}

const reportData = `shares: {file: $ROOT/content/data/sri-lanka-1970-72/table-06-deaths-above-85-1962-64.csv}
  appendix: {file: $ROOT/content/data/sri-lanka-1970-72/appendix-3-complete-life-table.csv}`

func TestTheReportFromItsRates(t *testing.T) {
	r := projecttest.Run(t, withPrinted(reportData,
		`abridged: {kind: life-table, data: rates, method: reed-merrell, separation: coale-demeny-north}
  complete:
    kind: complete-table
    data: abridged
    childhood: north
    old_age: shares
    expect:
      - {against: appendix, where: {age: 0-89}, within: {qx: 0.00005, dx: 1.2, lx: 10, Tx: 730, ex: 0.03}}
      - {against: appendix, where: {age: 90-99}, within: {qx: 0.026, dx: 5.3, lx: 20, ex: 0.12}}`))
	r.Near(6419613/1e5, 0.008, "complete.summary", "e0", "sex=male") // the printed T at birth
	r.Near(2, 0, "complete.steps", "substitute", "sex=female")
	r.Says("complete", "childhood-fall", result.Pass, "to age 11")
	r.Says("complete", "old-age-rise", result.Pass, "second differences")
}

func TestTheReportsOwnArithmetic(t *testing.T) {
	r := projecttest.Run(t, withPrinted(reportData, `complete:
    kind: complete-table
    data: printed
    childhood: north
    old_age: shares
    whole_numbers: true
    last_row: closed
    expect:
      - {against: appendix, where: {age: 5-89}, within: {dx: 0}}
      - {against: appendix, where: {age: 0-4}, within: {dx: 1}}
  bent: {kind: complete-table, data: printed, childhood: north, old_age: shares, tail: none}`))
	r.Near(100*(8.34-8.84)/8.34, 1e-9, "complete.regrouped", "difference", "sex=male", "age=5") // from the printed Table 13
	r.Near(2610, 0, "complete.totals", "dx", "sex=male", "age=0")
	r.Near(51, 0, "complete.open-group", "dx", "sex=male", "age=100")
	r.Near(34, 0, "complete.tail", "dx_formula", "sex=male", "age=99")
	r.Says("bent", "old-age-rise", result.Warn, "does not rise")
}

func TestCompleteWithNoOptions(t *testing.T) {
	r := projecttest.Run(t, withPrinted(`recent: {file: $ROOT/content/data/sri-lanka-2006-08/rates.csv}
  bare: {file: $ROOT/content/data/sri-lanka-1970-72/table-03-abridged-life-table.csv, ignore: [mx, lx, dx, person_years, tx, ex, survival_ratio]}`, `old: {kind: complete-table, data: printed}
  new: {kind: complete-table, data: recent}
  short: {kind: complete-table, data: states}
  only-q: {kind: complete-table, data: bare}
  far: {kind: complete-table, data: recent, childhood: north, method: sprague}
  karup: {kind: complete-table, data: north, method: karup-king, open_age: 90}`))
	for _, name := range []string{"old", "new", "short", "only-q", "far", "karup"} {
		if least := slices.Min(r.Table(name).Column("dx").Num); !(least > 0) || r.Result(name).Worst() > result.Note {
			t.Errorf("%s: the fewest deaths are %g, and the checks %v", name, least, r.Result(name).Checks)
		}
	}
	r.Near(64.03, 0.1, "old.summary", "e0", "sex=male")
	r.Near(8.4, 0.1, "short", "ex", "area=Tamil Nadu rural 1993-97", "age=70")
	r.Near(0, 1e-8, "far.regrouped", "difference", "sex=male", "age=40")
	r.Says("far", "childhood", result.Note, "in proportion")
}

func TestNegativeDeathsAreMended(t *testing.T) {
	r := projecttest.Run(t, withPrinted("d: {file: d.csv}", `a: {kind: complete-table, data: d, method: sprague}
-- d.csv --
age,mx
20,0.002
25,0.0008
30,0.00004
35,0.000004
40,0
45,0.002
50,0.004
55,0.007
60,0.012
65,0.02
70,0.08`))
	r.Says("a", "negative-deaths", result.Note, "30-34")
	r.Near(0, 1e-8, "a.regrouped", "difference", "age=30")
}

func TestCompleteRefusals(t *testing.T) {
	const kind = "kind: complete-table, "
	for _, c := range [][3]string{
		{kind + "data: d", "age,mx\n0,0.05\n1-4,0.01\n5-14,0.001\n15-59,0.004\n60+,0.06",
			"5-14 are no five-year group"},
		{kind + "data: printed, childhood: printed", "", "no survivors at age 2"},
		{kind + "data: printed, childhood: d",
			"sex,age,lx\nmale,1,0.95\nmale,2,0.94\nmale,3,0.93\nmale,4,0.92\nmale,5,0.91", "has nothing for female"},
		{kind + "data: printed, old_age: d", "age,share\n85,0.7\n90,0.3", "no share starts at age 95"},
		{kind + "data: printed, old_age: d", "age,b0\n85,1", "or write old_age: kannisto"},
		{kind + "data: printed, tail: none, tail_deaths: 4000", "", "remove one of the two"},
		{kind + "data: printed, tail_deaths: {both: 4000}", "", "no table for the sex both"},
		{kind + "data: printed, tail_deaths: 10", "", "cannot give 10 deaths"},
	} {
		dataset := ""
		if c[1] != "" {
			dataset = "d: {file: d.csv}"
		}
		t.Run(c[2], func(t *testing.T) {
			projecttest.Refused(t, withPrinted(dataset, "a: {"+c[0]+"}\n-- d.csv --\n"+c[1]), c[2])
		})
	}
}

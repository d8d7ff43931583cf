package measure_test

import (
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/floats"
)

func TestSriLankaAgainstThePrintedTables(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  then: {file: $ROOT/content/data/sri-lanka-1970-72/table-03-abridged-life-table.csv}
  men: {file: $ROOT/content/data/sri-lanka-2006-08/table-4-2-abridged-life-table-male.csv}
analyses:
  a: {kind: decomposition, data: men, against: then}
  broad: {kind: decomposition, data: men, against: then, ages: [1, 65]}
  sexes: {kind: decomposition, data: then}
`)
	// Arriaga's own form, on the printed columns. Their rounding allows no better than the second decimal.
	one, two := r.Table("then", "sex=male"), r.Table("men")
	l1, big1 := one.Column("lx").Num, one.Column("Lx").Num
	l2, big2, t2 := two.Column("lx").Num, two.Column("Lx").Num, two.Column("Tx").Num
	got := r.Table("a").Column("contribution").Num
	for i := range len(got) - 1 {
		want := (l1[i]*(big2[i]/l2[i]-big1[i]/l1[i]) + t2[i+1]*(l1[i]/l2[i]-l1[i+1]/l2[i+1])) / l1[0]
		if math.Abs(got[i]-want) > 0.005 {
			t.Errorf("row %d adds %g years, want %g", i, got[i], want)
		}
	}
	r.Near(floats.Sum(got), 1e-9, "a.summary", "gap")
	r.Near(floats.Sum(got[1:14]), 1e-12, "broad", "contribution", "age=1")
	r.Near(r.Value("then", "ex", "sex=female", "age=0")-r.Value("then", "ex", "sex=male",
		"age=0"), 0.01, "sexes.summary", "gap")
}

// With one open group, life expectancy is 1/m.
const places = `region,year,age,mx
north,2000,60+,0.1
north,2010,60+,0.08
north,2020,60+,0.05
south,2020,60+,0.04
east,2020,60+,0.2
`

func TestChoiceOfTheTwoSides(t *testing.T) {
	for options, gap := range map[string]float64{
		"where: {region: north}":                           10,
		"where: {region: north}, from: 2010":               7.5,
		"where: {region: north}, from: 2020, to: 2000":     -10,
		"where: {region: [north, south], year: 2020}":      5,
		"where: {year: 2020}, from: South, to: east":       -20,
		"where: {region: south}, against: old":             15,
		"where: {region: north, year: 2020}, against: old": 10,
	} {
		t.Run(options, func(t *testing.T) {
			projecttest.RunSingle(t, "decomposition", options,
				places+"-- old.csv --\nregion,year,age,mx\nnorth,1990,60+,0.1\n").Near(gap, 1e-9, "a", "contribution")
		})
	}
	r := projecttest.RunSingle(t, "decomposition", "from: north", places)
	r.Near(-15, 1e-9, "a.summary", "gap", "region=east")
	r.Says("a", "unpaired", result.Warn, "2000")
}

func TestOtherAgeGroupsArePooled(t *testing.T) {
	r := projecttest.RunSingle(t, "decomposition", "", "year,age,mx\n2000,60+,0.1\n2020,60-69,0\n2020,70+,0.1\n")
	r.Near(10, 1e-9, "a", "contribution")
	r.Says("a", "ages-pooled", result.Note, "60+")
}

// The rate falls by 0.05 and life grows by 10 years: A's rate falls by 0.06, and B's rises by 0.01.
const changingCauses = "year,age,cause,mx\n2000,60+,A,0.08\n2000,60+,B,0.02\n2020,60+,A,0.02\n2020,60+,B,0.03\n"

func TestGapByCause(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  rows: {file: rows.csv}
  columns: {file: columns.csv}
  rates: {file: rates.csv}
  deaths: {file: deaths.csv}
analyses:
  tables: {kind: cause-table, data: rows}
  early: {kind: cause-table, data: rows, where: {year: 2000}}
  late: {kind: cause-table, data: rows, where: {year: 2020}}
  of-rows: {kind: decomposition, data: rows}
  of-columns: {kind: decomposition, data: columns, cause_columns: [A, B]}
  of-tables: {kind: decomposition, data: tables}
  of-two: {kind: decomposition, data: late, against: early}
  of-deaths: {kind: decomposition, data: rates, causes: deaths}
  of-named: {kind: decomposition, data: rates, causes: tables}
-- rows.csv --
`+changingCauses+`-- columns.csv --
year,age,population,A,B
2000,60+,100,8,2
2020,60+,100,2,3
-- rates.csv --
year,age,mx
2000,60+,0.1
2020,60+,0.05
-- deaths.csv --
year,age,A,B
2000,60+,80,20
2020,60+,4,6
`)
	for _, name := range []string{"of-rows", "of-columns", "of-tables", "of-two", "of-deaths", "of-named"} {
		r.Near(12, 1e-9, name+".causes", "contribution", "cause=A")
		r.Near(-2, 1e-9, name+".age-causes", "contribution", "cause=B")
	}
}

func TestDoubtfulSplitsByCause(t *testing.T) {
	run := func(old, changed string) projecttest.Results {
		return projecttest.RunSingle(t, "decomposition", "", strings.Replace(changingCauses, old, changed, 1))
	}
	r := run("B,0.03", "B,0.08")
	r.Says("a", "unstable-split", result.Note, "unstable")
	r.Near(0.06/(0.1*0.1), 1e-9, "a.causes", "contribution", "cause=A")
	run("B,0.03", "C,0.03").Says("a", "different-causes", result.Warn, "B, C")
}

func TestBadDecompositions(t *testing.T) {
	projecttest.Refuses(t, "decomposition", []projecttest.Refusal{
		{"one table", "", "age,mx\n60+,0.1\n", []string{"needs two"}},
		{"two groupings", "", places, []string{"between: "}},
		{"no baseline", "where: {year: 2020}", places, []string{"from: north"}},
		{"an unknown grouping", "between: years", places, []string{`did you mean "year"`}},
		{"an unknown year", "between: year, from: 1999", places, []string{"config.yaml:3", "1999"}},
		{"a range of years", "between: year, from: 2000-2010", places, []string{"name one year"}},
		{"against itself", "from: 2000, to: 2000", places, []string{"named twice"}},
		{"no pair", "between: year", "region,year,age,mx\nn,2000,60+,0.1\ns,2010,60+,0.1\n",
			[]string{"differ in year alone"}},
		{"against with from", "against: d, from: 2000", places, []string{"from needs both sides"}},
		{"ages off the grid", "ages: 65", changingCauses, []string{"age 65"}},
		{"no causes to combine", "combine: {x: y}", places, []string{"there are none"}},
		{"causes of one year", "where: {region: north}, causes: c", places + "-- c.csv --\nage,A,B\n60+,1,2\n",
			[]string{"no column year"}},
	})
}

func TestBaselineOfAnotherSexAndYear(t *testing.T) {
	r := projecttest.RunSingle(t, "decomposition", "against: old",
		"sex,year,age,mx\nfemale,2020,60+,0.05\n-- old.csv --\nsex,year,age,mx\nmale,1990,60+,0.1\n")
	r.Near(10, 1e-9, "a.summary", "gap")
	r.Says("a", "other-group", result.Note, "male, 1990 serves female, 2020")
	const want = "What each age adds to the gap of 10.00 years in life expectancy, from male, 1990 to female, 2020"
	if f, _ := r.Result("a").Figure("ages"); f.Caption.String() != want {
		t.Errorf("the caption is %q", f.Caption)
	}
}

func TestCausesAreOfTheSamePeople(t *testing.T) {
	const rates = "year,age,mx\n2000,60+,0.1\n2020,60+,0.05\n-- c.csv --\n"
	projecttest.Refuses(t, "decomposition", []projecttest.Refusal{
		{"one year", "causes: c", rates + "year,age,A,B\n2020,60+,1,2\n", []string{"nothing for 2000"}},
		{"one sex", "causes: c", rates + "sex,year,age,A,B\nmale,2000,60+,1,2\nmale,2020,60+,1,2\n",
			[]string{"by sex"}},
	})
}

// With one open group, life expectancy is one over the rate: 20 years against 25.
func TestBetweenTakesTheFilesOwnWords(t *testing.T) {
	projecttest.Run(t, `datasets: {d: {file: d.csv}}
analyses:
  t: {kind: life-table, data: d}
  g: {kind: decomposition, data: t, between: kön, from: män, to: kvinnor}
-- d.csv --
kön,age,mx
män,65+,0.05
kvinnor,65+,0.04
`).Near(5, 1e-9, "g.summary", "gap")
}

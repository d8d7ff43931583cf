package model_test

import (
	"slices"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// project returns a configuration with the printed tables as datasets, more datasets, and analyses.
func project(datasets, analyses string) string {
	return `version: 1
datasets:
  rates: {file: $ROOT/content/data/sri-lanka-1970-72/rates.csv}
  printed: {file: $ROOT/content/data/sri-lanka-1970-72/table-03-abridged-life-table.csv}
  states: {file: $ROOT/content/data/india-model-tables/tables-01-02-observed.csv}
  india: {file: $ROOT/content/data/india-model-tables/tables-05-06-india-coefficients.csv, ignore: [repair]}
  ` + datasets + `
analyses:
  north: {kind: model-table, system: coale-demeny, family: north, edition: 1966, level: {male: 20, female: 19}}
  ` + analyses + "\n"
}

// refused checks that each analysis, with the file d.csv as the dataset d, gives an error with the text.
func refused(t *testing.T, cases [][3]string) {
	t.Helper()
	for _, c := range cases {
		dataset, file := "", ""
		if c[1] != "" {
			dataset, file = "d: {file: d.csv}", "-- d.csv --\n"+c[1]
		}
		t.Run(c[2], func(t *testing.T) { projecttest.Refused(t, project(dataset, "a: {"+c[0]+"}\n"+file), c[2]) })
	}
}

func TestCoaleDemeny(t *testing.T) {
	r := projecttest.Run(t, project("", `west: {kind: model-table, level: 12.5}
  by-q0: {kind: model-table, family: north, edition: 1966, sex: male, q0: 0.04885}
  by-q5: {kind: model-table, family: north, edition: 1966, q5: {female: 0.07355}}
  by-e0: {kind: model-table, family: north, sex: male, e0: 63.85}
  matched: {kind: model-table, data: north, family: north, edition: 1966, match: q5}
  beyond: {kind: model-table, edition: 1966, sex: both, level: 25}`))
	want := []string{"sex", "age", "n", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex", "Px"}
	if got := r.Table("north.table").Names(); !slices.Equal(got, want) {
		t.Errorf("the columns are %v, want %v", got, want)
	}
	r.Near(93355, 1, "north.childhood", "lx", "sex=male", "age=4")
	r.Near(48.75, 1e-8, "west", "ex", "sex=female", "age=0")
	r.Near(20, 0.002, "by-q0.parameters", "level")
	r.Near(19, 0.002, "by-q5.parameters", "level")
	r.Near(20, 0.002, "by-e0.parameters", "level")
	r.Near(20, 1e-7, "matched.parameters", "level", "sex=male")
	r.Says("beyond", "outside-range", result.Warn, "levels 1 to 24")
	r.Says("beyond", "both-sexes", result.Note, "105 boys")
}

func TestOneTableForEachRow(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}\n  levels: {file: levels.csv}",
		`a: {kind: model-table, system: un, data: d}
  b: {kind: model-table, data: levels, sex: female}
-- d.csv --
district,sex,e0
A,female,63.3
B,male,80
-- levels.csv --
level
1
25`))
	r.Near(63.3, 1e-8, "a", "ex", "district=A", "age=0")
	r.Says("a", "outside-range", result.Warn, "B, male")
	r.Near(80, 1e-8, "b.summary", "e0", "row=2")
}

func TestFittingTheUNSystem(t *testing.T) {
	r := projecttest.Run(t,
		project("d: {file: d.csv}", `one: {kind: model-table, system: un, family: south-asian, data: states}
  two: {kind: model-table, system: un, family: south-asian, data: states, components: 2}
  gap: {kind: model-table, system: un, data: d, ages: 0-10}
-- d.csv --
age,qx
0,0.05
1,0.02
5,0
10,0.004
15,0.9`))
	const tamil = "area=Tamil Nadu rural 1993-97"
	r.Near(-1.0203, 0.00005, "one.parameters", "c1", tamil)
	r.Near(0.8602, 0.00005, "two.parameters", "c2", tamil)
	r.Near(0.05375, 0, "two.observed", "qx_observed", tamil, "age=0")
	r.Says("gap", "ages-left-out", result.Note, "5-9")
}

func TestBrass(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}", `given: {kind: model-table, system: brass, alpha: -0.5}
  by-e0: {kind: model-table, system: brass, family: general, e0: 58.985}
  african: {kind: model-table, system: brass, standard: african, alpha: 0, beta: 1.7}
  fitted: {kind: model-table, system: brass, standard: north, data: printed}
  same: {kind: model-table, system: brass, standard: north, alpha: 0}
  two-ages: {kind: model-table, system: brass, data: d}
  level-only: {kind: model-table, system: brass, data: d, ages: 5}
-- d.csv --
age,lx
5,0.9
60,0.6`))
	r.Near(58.94, 0.06, "given.summary", "e0")
	r.Near(-0.5, 0.0001, "by-e0.parameters", "alpha")
	r.Says("african", "unverified-standard", result.Warn, "unverified")
	r.Says("african", "outside-range", result.Warn, "β is 1.70")
	// Computed independently of this program, with survivors made from the printed q.
	r.Near(0.0131444, 5e-8, "fitted.parameters", "alpha", "sex=male")
	r.Near(1.0234701, 5e-8, "fitted.parameters", "beta", "sex=female")
	r.Says("fitted", "ages-left-out", result.Note, "age 85")
	r.Near(65, 1e-8, "same.summary", "e0", "sex=female")
	r.Near(60000, 1e-6, "two-ages", "lx", "age=60")
	r.Near(90000, 1e-6, "level-only", "lx", "age=5")
	r.Says("level-only", "beta-fixed", result.Note, "held at 1")
}

func TestModelTableRefusals(t *testing.T) {
	const kind = "kind: model-table, "
	refused(t, [][3]string{
		{"kind: model-table", "", "give one of level, e0, q0, q5, or data"},
		{kind + "level: 20, e0: 60", "", "level and e0 each choose a table"},
		{kind + "e0: 99", "", "Coale-Demeny West has no table with e0 99; choose a value from"},
		{kind + "level: 40", "", "no table with level 40"},
		{kind + "q0: 0", "", "no table with q0 0"},
		{kind + "level: 20, edition: 1970", "", "choose 1983 or 1966"},
		{kind + "system: un, level: 20", "", "level belongs to the system coale-demeny"},
		{kind + "family: chilean, e0: 60", "", "write system: un"},
		{kind + "sex: [male, female], level: {male: 3}", "", "no level is given for the sex female"},
		{kind + "system: un, e0: 60, components: 2", "", "components applies to a fit"},
		{kind + "data: printed, e0: 60", "", "both e0 and the data"},
		{kind + "data: printed, sex: male", "", "where: {sex: male}"},
		{kind + "data: d", "pattern,e0\nhill,60", "has a grouping pattern"},
		{kind + "data: d", "district,size\nA,3", "one of the columns level, e0, q0, q5"},
		{kind + "data: d", "district,e0,size\nA,60,1\nB,,2\nC,61,3", "d.csv:3"},
		{kind + "data: d", "age,qx\n0,0.1\n1,0.02", "no life expectancy at birth"},
		{kind + "system: un, components: 3, data: d", "age,qx\n0,0.1\n1-4,0.02", "fit fewer components"},
		{kind + "system: brass, data: d", "age,lx\n5,90000\n60,60000", "add a row for age 0"},
		{kind + "system: brass, data: d", "age,lx\n5,0.6\n60,0.9", "survivors go from 0.6 to 0.9"},
		{kind + "system: brass, standard: north, data: d", "age,lx\n5,0.9", "is by sex, and the data are not"},
	})
}

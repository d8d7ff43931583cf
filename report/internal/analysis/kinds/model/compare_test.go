package model_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

const appendix = "appendix: {file: $ROOT/content/data/sri-lanka-1970-72/appendix-3-complete-life-table.csv}"

func TestAgainstNorth(t *testing.T) {
	r := projecttest.Run(t,
		project(appendix, `s2: {kind: compare, data: [printed, appendix], against: north, ages: 0-75}
  younger: {kind: compare, data: [printed, appendix], against: north, ages: 0-70, where: {sex: male}}`))
	if got := r.Table("s2.s2").Names()[:4]; !slices.Equal(got, []string{"sex", "subject", "groups", "s2"}) {
		t.Errorf("the columns start with %v", got)
	}
	r.Near(96.32, 0.05, "s2", "s2", "sex=male", "subject=appendix")
	r.Near(92.85, 0.05, "s2", "s2", "sex=male", "subject=printed")
	r.Near(18.37, 0.05, "s2", "s2", "sex=female", "subject=appendix")
	r.Near(29.59, 0.05, "s2", "s2", "sex=female", "subject=printed")
	r.Near(17, 0, "s2", "groups", "sex=male", "subject=appendix")
	r.Near(50.01-48.85, 0.005, "s2.differences", "difference", "sex=male", "subject=printed", "age=0")
	r.Says("s2", "closer", result.Note, `male: "printed" is closer`)
	r.Says("younger", "closer", result.Note, `"appendix" is closer`)
	if !slices.Contains(r.Result("s2").Review, "s2") {
		t.Error("the diagnostics page does not show s²")
	}
}

func TestProbabilitiesAlone(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}\n  e: {file: e.csv}", `a: {kind: compare, data: d, against: e}
  same: {kind: compare, data: north, against: north}
-- d.csv --
year,age,qx
2001,0,0.010
2001,1,0.004
2001,5,0.002
-- e.csv --
year,age,qx
1971,0,0.013
1971,1,0.008
1971,5,0.002`))
	r.Near(25.0/3, 1e-9, "a", "s2")
	r.Near(16.0/25, 1e-9, "a.differences", "share", "age=1")
	r.Says("a", "other-group", result.Note, "1971 serves 2001")
	r.Near(0, 0, "same", "s2", "sex=male")
}

func TestBestFit(t *testing.T) {
	r := projecttest.Run(t, project("", `regions: {kind: compare, data: printed, search: coale-demeny, edition: 1966}
  all: {kind: compare, data: states, edition: 1966}
  between: {kind: model-table, family: south, level: 11.4, sex: male}
  found: {kind: compare, data: between, search: south}
  light: {kind: model-table, level: 26.2, sex: female}
  edge: {kind: compare, data: light, search: west}`))
	r.Says("regions", "best-fit", result.Note, "male, printed: Of 96 model tables, North 19 fits best")
	r.Near(37.99, 0.005, "regions", "s2", "sex=male")
	r.Near(51.24, 0.005, "regions.ranking", "s2", "sex=female", "family=north", "level=20")
	r.Near(55.23, 0.005, "all.ranking", "s2", "area=Orissa urban 2001-05", "rank=1")
	r.Near(68, 0, "all.best-fit", "level", "area=Orissa urban 2001-05", "family=south-asian")
	r.Near(11.4, 0.001, "found.best-fit", "refined_level")
	r.Says("edge", "outside-range", result.Warn, "West 25")
}

func TestCompareRefusals(t *testing.T) {
	const kind = "kind: compare, "
	refused(t, [][3]string{
		{kind + "data: printed, against: north, ages: 0-80", "", "write, for example, ages: 0-75"},
		{kind + "data: printed, against: north, ages: 3-75", "", "ages 3-75 do not fit"},
		{kind + "data: printed, against: d", "age,qx\n0-2,0.1\n3-9,0.01\n10-19,0.01", "do not line up"},
		{kind + "data: d, against: north", "age,qx\n0,0.1\n1-4,0.01", "set: {sex: …}"},
		{kind + "data: printed, against: d", "sex,age,qx\nmale,0,0.1\nmale,1-4,0.01", "has nothing for female"},
		{kind + "data: printed, against: d", "age,qx\n0,0.1\n1-4,\n5-9,0.01", "d.csv:3"},
		{kind + "data: india, against: north", "", "has no mortality in it"},
		{kind + "data: printed, against: north, edition: 1966", "", "edition applies to a search"},
	})
}

func BenchmarkSearch(b *testing.B) {
	for b.Loop() {
		projecttest.Run(b, project("", "a: {kind: compare, data: printed}"))
	}
}

// s² is the mean of the squared differences per 1,000: (10² + 20²)/2.
func TestCompareWithThePreviousPeriod(t *testing.T) {
	r := projecttest.Run(t, `datasets: {d: {file: d.csv}}
analyses: {c: {kind: compare, data: d, where: {year: latest}, against_year: previous}}
-- d.csv --
year,age,qx
2018-2020,60-64,0.06
2018-2020,65-69,0.1
2019-2021,60-64,0.3
2019-2021,65-69,0.4
2021-2023,60-64,0.05
2021-2023,65-69,0.08
`)
	r.Near(250, 1e-9, "c", "s2")
	if checks := r.Result("c").Checks; len(checks) != 1 || !strings.Contains(checks[0].Text().String(), "2018-2020") {
		t.Errorf("the checks are %v", checks)
	}
}

func TestMortalityBelowEveryModel(t *testing.T) {
	r := projecttest.Run(t, `datasets: {d: {file: d.csv}}
analyses: {c: {kind: compare, data: d, outside_range: note}}
-- d.csv --
area,sex,age,qx
Low,female,60-64,0.01
Low,female,65-69,0.02
Middle,female,60-64,0.1
Middle,female,65-69,0.15
`)
	r.Says("c", "outside-range", result.Note, "Low")
	if got := r.Table("c.closest").Column("mortality"); got.Text(0) != "below all" || got.Text(1) != "among them" {
		t.Errorf("mortality is %v", got.Levels)
	}
}

func TestSearchShowsFamiliesByName(t *testing.T) {
	r := projecttest.Run(t, `analyses:
  model: {kind: model-table, sex: [male], e0: 60}
  a: {kind: compare, data: model, search: [south-asian, log-quadratic]}
`)
	var shown []string
	for _, f := range r.Result("a").Figures {
		if table := f.Layers[0].Table; strings.HasPrefix(f.Name, "levels-") {
			shown = append(shown, table.Column("family").Show(table.Len()-1, locale.English()))
		}
	}
	if len(shown) != 2 || shown[0] != "South Asian" || !strings.HasPrefix(shown[1], "with k = ") {
		t.Errorf("the legends have %q", shown)
	}
}

package measure_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// With one open group, e = population/deaths, and its standard error is e/√deaths.
const districts = `district,age,deaths,population
hill,60+,100,1000
coast,60+,400,8000
plain,60+,25,400
town,60+,100,1600
all,60+,625,11000
`

func TestAnUncertainAreaIsSetAside(t *testing.T) {
	const areas = "area,e0,e0_lower,e0_upper\nIslet,93,85,101\nTown,82,81,83\nCity,80,79.5,80.5\nAll,80.4,80,80.8\n"
	projecttest.RunSingle(t, "ranking", "reference: All", areas).
		Says("a", "uncertain-extreme", result.Warn, "set-aside")
	r := projecttest.RunSingle(t, "ranking", "reference: All, uncertain: set-aside", areas)
	r.Says("a", "set-aside", result.Note, "too uncertain")
	ranks, summary := r.Table("a"), r.Table("a.summary")
	if got := summary.Column("range").Num[0]; got != 2 || summary.Column("highest").Text(0) != "Town" {
		t.Errorf("the range is %g, down from %s", got, summary.Column("highest").Text(0))
	}
	isMarked := ranks.Column("remark").Text(0) != "" && ranks.Column("verdict").Text(0) == ""
	if !isMarked || ranks.Column("rank").Num[1] != 1 {
		t.Error("Islet is not marked, or still has a verdict or a rank")
	}
}

func TestRanking(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  d: {file: d.csv}
analyses:
  tables: {kind: life-table, data: d}
  of-counts: {kind: ranking, data: d, reference: all}
  of-tables: {kind: ranking, data: tables, reference: all}
  of-summary: {kind: ranking, data: tables.summary, age: 60, reference: all}
-- d.csv --
`+districts)
	for _, name := range []string{"of-counts", "of-tables", "of-summary"} {
		table := r.Table(name)
		var got []string
		for row := range table.Len() {
			cell := func(column string) string { return table.Column(column).Text(row) }
			got = append(got, cell("rank")+" "+cell("district")+" "+cell("verdict"))
		}
		if want := []string{"1 coast higher", "2 plain not distinct", "2 town not distinct",
			"4 hill lower"}; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
		r.Near(20-1.959964, 1e-6, name, "e60_lower", "district=coast")
		r.Near(10, 1e-12, name+".summary", "range")
		if f, _ := r.Result(name).Figure("ranking"); f.Layers[0].Lower != "e60_lower" || len(f.Rules) != 1 {
			t.Errorf("%s: the chart lacks its limits or its reference: %+v", name, f)
		}
	}
	projecttest.RunSingle(t, "ranking", "where: {year: 2020}", places).Says("a", "limits", result.Note, "no limits")
}

func TestCodesAndRegionsDoNotSplitTheAreas(t *testing.T) {
	const areas = `
datasets:
  d: {file: d.csv, groups: [number]}
analyses:
  ranks: {kind: ranking, data: d}
  gap: {kind: decomposition, data: d, from: Hill, to: TO}
-- d.csv --
number,place,region,age,mx
1,Hill,north,60+,0.1
2,Newtown,north,60+,0.05
3,Newtown,south,60+,0.2
4,Coast,south,60+,0.04
`
	r := projecttest.Run(t, strings.Replace(areas, "TO", "Coast", 1))
	r.Near(1, 0, "ranks", "rank", "place=Coast")
	r.Near(4, 0, "ranks", "rank", "place=Newtown (3, south)")
	r.Near(15, 1e-12, "gap.summary", "gap")
	projecttest.Refused(t, strings.Replace(areas, "TO", "Newtown", 1), `"Newtown" has several life tables`)
}

func TestBadRankings(t *testing.T) {
	projecttest.Refuses(t, "ranking", []projecttest.Refusal{
		{"one area", "", levelTable, []string{"no areas"}},
		{"an unknown grouping", "by: distrct", districts, []string{`did you mean "district"`}},
		{"an unknown reference", "reference: al", districts, []string{`did you mean "all"`}},
		{"an unknown age", "age: 65", districts, []string{"starts at 65"}},
		{"twice", "", "area,e0\nx,70\ny,71\nx,72\n", []string{"d.csv:4", "twice"}},
		{"outside its limits", "", "area,e0,e0_lower,e0_upper\nx,70,71,72\ny,70,69,71\n", []string{"d.csv:2",
			"outside its limits"}},
	})
}

func TestTablesBuiltOnTheWayAreReviewed(t *testing.T) {
	projecttest.RunSingle(t, "ranking", "", "area,age,deaths,population\nx,60+,9,100\ny,60+,900,10000\n").Says("a",
		"small-counts", result.Warn, "9 deaths")
}

// order lists the rank and the name of each row.
func order(t *tidy.Table, by string) string {
	var rows []string
	for row := range t.Len() {
		rows = append(rows, t.Column("rank").Text(row)+":"+t.Column(by).Text(row))
	}
	return strings.Join(rows, " ")
}

func TestTotalHasNoRank(t *testing.T) {
	for total, says := range map[string]string{"all": "is a total", "Ruritania": "equals the sum"} {
		r := projecttest.Run(t, `
datasets: {d: {file: d.csv}}
analyses:
  tables: {kind: life-table, data: d}
  of-counts: {kind: ranking, data: d}
  of-tables: {kind: ranking, data: tables}
  of-summary: {kind: ranking, data: tables.summary, age: 60}
-- d.csv --
`+strings.Replace(districts, "all", total, 1))
		for _, name := range []string{"of-counts", "of-tables", "of-summary"} {
			if got, want := order(r.Table(name), "district"), "1:coast :"+total+" 2:plain 2:town 4:hill"; got != want {
				t.Errorf("%s: got %q, want %q", name, got, want)
			}
			r.Near(11000.0/625, 1e-12, name, "e60", "district="+total)
			r.Says(name, "total-among-parts", result.Note, says)
		}
	}
}

func TestAreasThatAreNotAvailableComeLast(t *testing.T) {
	const project = `
datasets: {d: {file: d.csv, groups: [code]}}
analyses:
  tables: {kind: life-table, data: d}
  of-counts: {kind: ranking, data: d}
  of-tables: {kind: ranking, data: tables}
  of-summary: {kind: ranking, data: tables.summary, age: 60}
  against: {kind: ranking, data: tables, reference: 1}
-- d.csv --
code,sex,age,deaths,population
1,female,60+,0,9
2,female,60+,100,1000
3,female,60+,100,2000
1,male,60+,100,1500
2,male,60+,100,1000
3,male,60+,100,1200
`
	r := projecttest.Run(t, project)
	for _, name := range []string{"of-counts", "of-tables", "of-summary"} {
		table := r.Table(name)
		if got, want := order(table, "code"), "1:3 2:2 :1 1:1 2:3 3:2"; got != want || !table.Column("code").IsText() {
			t.Errorf("%s: got %q, want %q as text", name, got, want)
		}
	}
	r.Says("against", "left-out", result.Warn, "female: There is no life expectancy for the reference")
	r.Near(-3, 1e-12, "against", "difference", "sex=male", "code=3")
}

func TestRankingWithOnlyOneSidePooled(t *testing.T) {
	const project = `datasets: {d: {file: d.csv}}
analyses:
  areas: {kind: life-table, data: d, %s}
  sums: {kind: table, data: d, sum_over: [area]}
  whole: {kind: life-table, data: sums, set: {area: All}, %s}
  a: {kind: ranking, data: [areas, whole], by: area, reference: All, %s}
-- d.csv --
area,year,age,deaths,population
Hill,2021,60+,400,8000
Hill,2022,60+,410,8000
Moor,2021,60+,500,8000
Moor,2022,60+,510,8000
`
	for _, where := range []string{"", "where: {year: latest}"} {
		projecttest.Refused(t, fmt.Sprintf(project, "pool: 2", "", where),
			`"whole" is 2022`, `"areas" is 2021-2022`, "the same pool")
		projecttest.Refused(t, fmt.Sprintf(project, "", "pool: 2", where), `"whole" is 2021-2022`, "the same pool")
		r := projecttest.Run(t, fmt.Sprintf(project, "pool: 2", "pool: 2", where))
		r.Near(16000.0/810, 1e-9, "a", "e60", "area=Hill")
	}
}

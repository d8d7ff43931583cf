package analysis_test

import (
	"slices"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestExpectTellsAPeriodFromItsMiddleYear(t *testing.T) {
	project := func(printed string) string {
		return "datasets: {d: {file: d.csv}, p: {file: p.csv}}\nanalyses: " +
			"{t: {kind: table, data: d, expect: {against: p, within: {e0: 0}}}}\n" +
			"-- d.csv --\nyear,e0\n1970-1972,64\n-- p.csv --\nyear,e0\n" + printed + ",64\n"
	}
	projecttest.Run(t, project("1970-72")).Says("t", "expect-p", result.Pass, "1 value")
	for _, other := range []string{"1971", "1969-1973"} {
		projecttest.RunFailing(t, project(other)).Says("t", "expect-p", result.Fail, "not computed")
	}
}

func TestUnnamedCountsAskForTheirMeasure(t *testing.T) {
	projecttest.Refused(t, "datasets: {d: {file: d.csv}}\nanalyses: {q: {kind: census-quality, data: d}}\n-- d.csv "+
		"--\nage,males,females\n0-4,50,48\n5+,400,410\n",
		"config.yaml:2:", "measure: population")
}

func TestLatestIsThatOfTheJoinedData(t *testing.T) {
	r := projecttest.Run(t, `datasets: {old: {file: old.csv}, new: {file: new.csv}, people: {file: people.csv}}
analyses:
  t: {kind: table, data: [old, new, people], where: {year: latest}}
  before: {kind: table, data: [old, new, people], where: {year: previous}}
-- old.csv --
year,deaths
2020,5
2021,6
-- new.csv --
year,deaths
2022,7
-- people.csv --
year,population
2021,100
2022,110
2023,120
`)
	r.Near(7, 0, "t", "deaths")
	r.Near(110, 0, "t", "population")
	r.Near(6, 0, "before", "deaths")
	if i := slices.IndexFunc(r.Result("t").Checks, func(c result.Check) bool { return c.Status == result.Warn }); i >= 0 {
		t.Errorf("files that follow one another warn: %s", r.Result("t").Checks[i].Text())
	}
}

func TestLatestWarnsOfAFileThatItLeavesOut(t *testing.T) {
	projecttest.Run(t, `datasets: {areas: {file: areas.csv}, whole: {file: whole.csv}}
analyses: {t: {kind: table, data: [areas, whole], where: {year: latest}}}
-- areas.csv --
area,year,deaths
North,2020-2022,5
South,2020-2022,6
-- whole.csv --
area,year,deaths
Nation,2022,4
`).Says("t", "unmatched-groups", result.Warn, "areas has no rows for 2022")
}

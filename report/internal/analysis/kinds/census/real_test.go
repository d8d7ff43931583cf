package census_test

import (
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// The expected indices were computed from the same files independently of this program.
func TestIndianCensuses(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  c13: {file: $SHARED/real/census-india/C-13_india_bihar_kerala.csv}
  c1971: {file: $SHARED/real/census-india/1971_males_single_year.csv, measure: population}
analyses:
  q2011: {kind: census-quality, data: c13}
  q1971: {kind: census-quality, data: c1971}
`)
	for place, want := range map[string][2]float64{"India": {171.04, 12.95}, "State - BIHAR (10)": {208.99, 18.50},
		"State - KERALA (32)": {119.39, 4.72}} {
		for i, measure := range []string{"whipple", "myers"} {
			r.Near(want[i], 0.005, "q2011", "value", "Area Name="+place, "residence=Total", "sex=both",
				"measure="+measure)
		}
	}
	r.Near(292.56, 0.005, "q1971", "value", "measure=whipple")
	r.Near(31.93, 0.005, "q1971", "value", "measure=myers")
	r.Says("q1971", "whipple", result.Warn, "very rough")
}
func TestSixHundredSmallAreas(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  areas: {file: $SHARED/reference/graduation/small-areas.csv}
analyses:
  life: {kind: life-table, data: areas}
  quality: {kind: census-quality, data: areas}
  adjusted: {kind: adjust-population, data: areas, steps: [{pool: {}}, {graduate: un}, {rates: areas}]}
  downstream: {kind: rate-sensitivity, data: areas, where: {age: 0-60}, life_table: life, assumptions: {a: {}}}
  direct: {kind: rate-sensitivity, data: areas, life_table: areas, assumptions: {a: {}, b: {deaths: 0.9}}}
`)
	for name, groups := range map[string]int{"quality": 300, "adjusted": 300, "downstream": 600, "direct": 600} {
		main, keys := r.Table(name), []string{"area", "sex"}[:groups/300]
		shown, leftOut := len(main.All().Firsts(keys...)), len(r.Result(name).Unavailable)
		t.Log(name, "leaves out", leftOut)
		if shown+leftOut != groups {
			t.Errorf("%s shows %d groups and leaves out %d, of %d", name, shown, leftOut, groups)
		}
	}
}

package projection_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

const sriLanka = `
datasets:
  men: {file: $SHARED/real/un-wpp/2019-sri-lanka/popM.txt, measure: population, set: {sex: male}}
  women: {file: $SHARED/real/un-wpp/2019-sri-lanka/popF.txt, measure: population, set: {sex: female}}
  male-rates: {file: $SHARED/real/un-wpp/2019-sri-lanka/mxM.txt, measure: mx, set: {sex: male}, projected_from: 2020}
  female-rates: {file: $SHARED/real/un-wpp/2019-sri-lanka/mxF.txt, measure: mx, set: {sex: female}, projected_from: 2020}
  tfr: {file: $SHARED/real/un-wpp/2019-sri-lanka/tfrprojMed.txt, measure: tfr}
  pattern: {file: $SHARED/real/un-wpp/2019-sri-lanka/percentASFR.txt, measure: percent, projected_from: 2020}
  boys: {file: $SHARED/real/un-wpp/2019-sri-lanka/sexRatio.txt, measure: sex_ratio}
  migrants: {file: $SHARED/real/un-wpp/2019-sri-lanka/migration.txt, measure: migration}
analyses:
  p:
    kind: projection
    data: [men, women]
    until: 2050
    mortality: [male-rates, female-rates]
    fertility: {total: tfr, pattern: pattern}
    sex_ratio_at_birth: boys
    migration: {per_step: migrants}
    variants: {medium: {}, pro-rata: {migration: {pattern: pro-rata}}}
`

func TestSriLankaComesWithinOnePerCentOfTheUnitedNations(t *testing.T) {
	r := projecttest.Run(t, sriLanka)
	for year, published := range map[string]float64{"2025": 11382.391 + 10397.292, "2050": 11494.888 + 10319.076} {
		r.Near(published, 0.01*published, "p.totals", "population", "variant=medium", "year="+year)
	}
	if got := r.Value("p.totals", "population", "variant=pro-rata", "year=2050"); got < 1.02*(11494.888+10319.076) {
		t.Errorf("emigrants of all ages take fewer births with them, yet the total is only %g", got)
	}
	if worst := r.Result("p").Worst(); worst > result.Note {
		t.Errorf("the projection has a %s: %v", worst, r.Result("p").Checks)
	}
}

const denmark = `
datasets:
  deaths: {file: $ROOT/content/data/denmark/deaths-1974-2012.csv}
  people: {file: $ROOT/content/data/denmark/deaths-1974-2012.csv, columns: {population: exposure}, where: {year: 2012}}
  pattern: {file: pattern.csv}
analyses:
  forecast: {kind: lee-carter, data: deaths, horizon: %d}
  p:
    kind: projection
    data: people
    start: 2012-12-31
    until: 2032
    mortality: forecast
    fertility: {total: 1.8, pattern: pattern}
-- pattern.csv --
age,share
20-29,40
30-39,60
`

func TestMortalityFromALeeCarterForecast(t *testing.T) {
	r := projecttest.Run(t, fmt.Sprintf(denmark, 20))
	// A step from one 31 December to the next is a calendar year, and so has that year's life table.
	for year, step := range map[string]string{"2013": "2012-2013", "2032": "2031-2032"} {
		r.Near(r.Value("forecast.e0", "e0", "sex=female", "year="+year), 1e-9, "p.life-expectancy", "e0", "sex=female",
			"year="+step)
	}
	projecttest.Run(t, fmt.Sprintf(denmark, 10)).Says("p", "assumption-held", result.Warn, "does not cover 2022-2023")
}

// Read as the ratios of those who start a step at each age, they would all be a year out.
func TestThePxOfASingleYearTableIsRefused(t *testing.T) {
	project := strings.Replace(fmt.Sprintf(denmark, 20), "    mortality: forecast\n",
		"    mortality: {tables: forecast, ratios: life}\n", 1)
	projecttest.Refused(t, strings.Replace(project, "analyses:\n",
		"analyses:\n  life: {kind: life-table, data: deaths, where: {year: 2012}}\n", 1), "name it under tables")
}

func TestAreasTooSparseForALifeTableAreLeftOut(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  areas: {file: $SHARED/reference/graduation/small-areas.csv}
  fx: {file: fx.csv}
analyses:
  life: {kind: life-table, data: areas}
  direct: {kind: projection, data: areas, start: 2020, until: 2022, fertility: fx, variants: {a: {}, b: {}}}
  downstream: {kind: projection, data: areas, start: 2020, until: 2022, fertility: fx, mortality: life}
-- fx.csv --
age,fx
20-39,0.09
`)
	sparse := map[string]bool{}
	for _, key := range r.Result("life").Unavailable {
		sparse[key.Text("area")] = true
	}
	for _, name := range []string{"direct", "downstream"} {
		leftOut := r.Result(name).Unavailable
		if len(sparse) == 0 || len(leftOut) != len(sparse) || !sparse[leftOut[0].Text("area")] {
			t.Errorf("%s leaves out %v, and the life tables %v", name, leftOut, sparse)
		}
	}
	r.Near(r.Value("downstream.summary", "population", "area=A001"), 1e-6,
		"direct.summary", "population", "area=A001", "variant=b")
}

package census_test

import (
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

const sensitivity = `
datasets:
  counts: {file: counts.csv}
  rates: {file: rates.csv}
analyses:
  s:
    kind: rate-sensitivity
    data: counts
    life_table: rates
    assumptions:
      counted: {}
      cancel: {census: 0.8, deaths: 0.8}
      registered: {population: registration, births: 0.5, deaths: 0.8}
-- counts.csv --
age,deaths,population,births,cohort_deaths
60,20,1000,1100,160
-- rates.csv --
age,mx
60-64,0.01
65+,0.05
`

func TestSensitivity(t *testing.T) {
	r := projecttest.Run(t, sensitivity)
	r.Near(22.857143, 1e-6, "s", "e60", "assumption=counted")
	r.Near(0, 1e-9, "s", "change", "assumption=cancel")
	r.Near(25.0/2000, 1e-15, "s", "mx", "assumption=registered")
	r.Says("s", "sensitivity", result.Note, "-37.5%")
	r = projecttest.Run(t, strings.NewReplacer("counted: {}", "counted: {deaths: 0.9}", "life_table: rates",
		"whole_numbers: true").Replace(sensitivity))
	r.Near(22.0/1000, 1e-15, "s", "mx", "assumption=counted")
	for _, c := range [][3]string{
		{"counted: {}", "counted: {births: 0.9}", "only with population: registration"},
		{"1100,160", "10,160", "people at risk"},
		{"cohort_deaths", "other", "no column cohort_deaths"},
		{"60,20", "55,20", "does not have the age groups"},
	} {
		projecttest.Refused(t, strings.Replace(sensitivity, c[0], c[1], 1), c[2])
	}
}

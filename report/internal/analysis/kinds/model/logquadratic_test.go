package model_test

import (
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// The expected values are from the programs of Wilmoth and others (2012).
func TestLogQuadratic(t *testing.T) {
	r := projecttest.Run(t, `
datasets: {districts: {file: districts.csv}}
analyses:
  one: {kind: model-table, system: log-quadratic, q5: 0.05}
  two: {kind: model-table, system: log-quadratic, q5: 0.05, q15_45: {female: 0.2}}
  rows: {kind: model-table, system: log-quadratic, data: districts}
  refitted: {kind: model-table, system: log-quadratic, data: two}
  odd: {kind: model-table, system: log-quadratic, q5: 0.05, q15_45: 0.5, sex: female}
  search: {kind: compare, data: two, search: [all, log-quadratic]}
-- districts.csv --
district,sex,q5,45q15,e0
Hill,female,0.25,0.45,
Coast,male,0.05,,65
Plain,female,,0.2,65
`)
	r.Near(68.2385124, 1e-6, "one.summary", "e0", "sex=female")
	r.Near(0.973001962, 1e-6, "two.parameters", "k")
	r.Near(0.973001962, 1e-6, "refitted.parameters", "k")
	r.Near(41.323181, 1e-6, "rows.summary", "e0", "district=Hill")
	r.Near(-0.179815488, 1e-6, "rows.parameters", "k", "district=Coast")
	r.Near(0.0691130583, 1e-6, "rows.parameters", "q5", "district=Plain")
	r.Says("odd", "outside-range", result.Warn, "outside the usual")
	r.Says("search", "best-fit", result.Note, "log-quadratic with k = 1 at e0 67 fits best")
}

func TestLogQuadraticRefuses(t *testing.T) {
	for options, text := range map[string]string{
		"system: log-quadratic, q15_45: 0.2":         "q15_45 alone",
		"system: log-quadratic, q5: 0.05, q0: 0.04":  "one of q5 and q0",
		"system: log-quadratic, q5: 0.3, e0: 80":     "choose a value from",
		"system: log-quadratic, q15_45: 0.7, e0: 80": "no table has both",
		"system: log-quadratic":                      "nothing chooses",
		"q5: 0.05, q15_45: 0.2":                      "belongs to the system log-quadratic",
	} {
		projecttest.Refused(t, "analyses: {a: {kind: model-table, "+options+"}}", text)
	}
}

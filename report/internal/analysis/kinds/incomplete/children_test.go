package incomplete_test

import (
	"strings"
	"testing"

	_ "github.com/graunt/graunt/report/internal/analysis/kinds" // registers every kind
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// mothers are invented, with parities in the ratios 1 : 5 : 10.
const mothers = `age,women,born,dead
15-19,5000,1000,60
20-24,4000,4000,160
25-29,4000,8000,360
30-34,3000,9000,450
`

func TestPanamaAsInManualX(t *testing.T) {
	r := projecttest.Run(t, `
datasets: {d: {file: $SHARED/reference/incomplete-data/panama-1976.csv}}
analyses: {a: {kind: child-mortality, data: d, date: 1976.7}}`)
	for _, want := range reference(t, "panama-trussell") {
		where := []string{"sex=" + want["sex"], "age=" + want["mother_age"][:2]}
		r.Near(number(want["q5"]), 0.001, "a.families", "q5", append(where, "family="+want["family"])...)
		if want["published_qx"] != "" {
			r.Near(number(want["published_qx"]), 0.0001, "a", "qx", where...)
			r.Near(1976.7-number(want["published_years"]), 0.01, "a", "date", where...)
		}
	}
}

func TestSurvivingChildren(t *testing.T) {
	r := projecttest.RunSingle(t, "child-mortality", "", `Age of mother,Women,Children ever born,Children surviving
15-19,5000,1000,940
20-24,4000,4000,3840
25-29,4000,8000,7640
30-34,3000,9000,8550
`)
	// The West coefficients of Manual X, table 47, for mothers aged 30-34.
	r.Near(0.05*(1.172+0.2341*0.2-0.4272*0.5), 1e-12, "a", "q5", "age=30")
	r.Near((r.Value("a", "q5", "age=25")+r.Value("a", "q5", "age=30"))/2, 1e-12, "a.summary", "q5")
	r.Says("a", "undated", result.Note, "years before")
	if got := r.Table("a", "age=15").Column("reliability").Text(0); got != "unreliable" {
		t.Errorf("the youngest mothers are marked %q", got)
	}
}

func TestDoubtfulReports(t *testing.T) {
	r := projecttest.RunSingle(t, "child-mortality", "", strings.Replace(mothers, "3000,9000", "5000,9000", 1))
	r.Says("a", "parities", result.Warn, "30-34 report fewer")
	with := func(old, written string) string { return strings.Replace(mothers, old, written, 1) }
	projecttest.Refuses(t, "child-mortality", []projecttest.Refusal{
		{Name: "more dead", Data: with("4000,160", "4000,4160"), Texts: []string{"d.csv:3", "more children dead"}},
		{Name: "dead as surviving", Data: with("dead", "surviving"), Texts: []string{"may hold the other children"}},
		{Name: "no young women", Data: with("15-19,5000,1000,60\n", ""), Texts: []string{"15-19, 20-24 and 25-29"}},
		{Name: "no dead", Data: with("dead", "other"), Texts: []string{"no column dead or surviving"}},
	})
}

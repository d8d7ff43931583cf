package life_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestHMDGivesThePublishedAustralianTables(t *testing.T) {
	projecttest.Shared(t, "real/hmd/AUS")
	r := projecttest.Run(t, `datasets:
  deaths: {file: $SHARED/real/hmd/AUS/Deaths_1x1.txt}
  rates: {file: $SHARED/real/hmd/AUS/Mx_1x1.txt}
  exposures: {file: $SHARED/real/hmd/AUS/Exposures_1x1.txt}
  e0: {file: $SHARED/real/hmd/AUS/E0per.txt}
analyses:
  counted: {kind: life-table, data: [deaths, exposures], method: hmd}
  rated: {kind: life-table, data: [rates, exposures], method: hmd}
  abridged: {kind: life-table, data: [deaths, exposures], method: hmd, abridge: true, where: {year: 2016}}
`)
	published := r.Table("e0")
	if published.Len() != 3*96 {
		t.Fatalf("there are %d published values", published.Len())
	}
	for row, want := range published.Column(published.Values()[0]).Num {
		where := []string{"year=" + published.Column("year").Text(row), "sex=" + published.Column("sex").Text(row)}
		r.Near(want, 0.005, "counted.summary", "e0", where...)
		// A rate printed to six decimals is off by up to 5e-7, and ∂e₀/∂m sums to under 4,000 over all ages.
		r.Near(r.Value("counted.summary", "e0", where...), 5e-7*4000, "rated.summary", "e0", where...)
		if where[1] != "sex=both" {
			r.Near(want, 0.005, "rated.summary", "e0", where...)
		}
	}
	r.Near(82.88562, 1e-4, "abridged", "ex", "sex=both", "age=0")
}

// Counts that follow a Kannisto curve up to 100+ are carried on along it.
func TestHMDOfOnePopulation(t *testing.T) {
	kannisto := func(x float64) float64 { return 1 / (1 + math.Exp(-0.12*(x+0.5-80))/0.05) }
	var csv strings.Builder
	for x := range 101 {
		fmt.Fprintf(&csv, "%d,%g,10000\n", x, 10000*kannisto(float64(x)))
	}
	project := "datasets: {d: {file: d.csv}}\nanalyses: {a: {kind: life-table, data: d, method: hmd}}\n" +
		"-- d.csv --\nage,deaths,exposure\n" + csv.String()
	r := projecttest.Run(t, project)
	r.Near(kannisto(107), 1e-6, "a", "mx", "age=107")
	r.Says("a", "hmd-one-sex", result.Note, "own deaths")
	r.Says("a", "extrapolated", result.Note, "100+")
	projecttest.Refused(t, strings.Replace(project, "hmd", "hmd, close: rate", 1), "close is settled by the method hmd")
	projecttest.Refused(t, strings.Replace(project, "deaths,exposure", "mx,lx", 1), "mx with exposure")
	projecttest.Refused(t, strings.Replace(project, "hmd", "hmd, where: {age: 0-82}", 1),
		"d.csv:", "choose another method")
}

package input_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// gompertz has 100,000 people in each group from 40 to 85+, and their deaths divided by a unit.
func gompertz(kind string, unit float64, rounded bool) string {
	var csv strings.Builder
	for x := 40.0; x <= 85; x += 5 {
		deaths := math.Round(5*math.Exp(0.09*x)) / unit
		if rounded {
			deaths = math.Round(deaths)
		}
		fmt.Fprintf(&csv, "%g,%g,100000\n", x, deaths)
	}
	return "datasets: {d: {file: d.csv}}\nanalyses: {a: {data: d, kind: " + kind + "}}\n" +
		"-- d.csv --\nage,deaths,population\n" + csv.String()
}

func TestDeathsInThousandsAreToldFromARareCause(t *testing.T) {
	const someDeaths = "standardised-rate, standard: d"
	projecttest.Refused(t, gompertz("life-table", 1000, false), "d.csv:", "declare the units")
	projecttest.Run(t, gompertz(someDeaths, 1000, false)).Says("a", "implausible-level", result.Warn, "in thousands")
	for _, sound := range []string{gompertz(someDeaths, 1000, true), gompertz(someDeaths, 7, false)} {
		if r := projecttest.Run(t, sound).Result("a"); r.Worst() >= result.Warn {
			t.Errorf("sound data raise %v", r.Checks)
		}
	}
}

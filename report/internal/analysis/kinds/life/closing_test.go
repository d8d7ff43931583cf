package life_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestProbabilitiesAloneToAVeryOldAge(t *testing.T) {
	r := projecttest.Run(t, project("", "age,qx 118,0.5 119,0.5 120,1"))
	r.Near(0.5, 0, "t", "ex", "age=120")
	r.Near(1.25, 1e-12, "t", "ex", "age=118")
	r.Says("t", "open-group", result.Note, "limit of life")

	for _, data := range []string{"age,qx 98,0.3 99,0.35 100,1", "age,qx 98,0.3 99,0.35 100+,1", "age,lx 98,1 99,0.7 100,0.455"} {
		r = projecttest.Run(t, project("", data))
		r.Near(-1/math.Log(0.65), 1e-12, "t", "ex", "age=100")
		r.Says("t", "open-group", result.Warn, "risk at age 99")
	}
	projecttest.Refused(t, project("", "age,qx 84,0.5 85,1"), "d.csv:3", "give mx or ex")
}

func TestAGroupThatNobodySurvives(t *testing.T) {
	projecttest.Run(t, project("", "age,qx,ex 80-84,0.4, 85-89,1,6")).Near(6, 0, "t", "ex", "age=85")
	projecttest.Run(t, project("from: qx", "age,qx,mx 80-84,0.4,0.1 85-89,1,0.25")).Near(4, 0, "t", "ex", "age=85")
	projecttest.Refused(t, project("close: ex", "age,qx 80-84,0.4 85-89,1"), "close: ex needs")

	r := projecttest.Run(t, project("", "age,lx 97,1 98,0.5 99,0.1 100,0"))
	r.Near(1.1, 1e-12, "t", "ex", "age=97")
	r.Says("t", "open-group", result.Note, "Nobody survives age 99")

	projecttest.Refused(t, project("", "age,qx,ex 60,0.1, 65,1, 70,0.2, 75,1,9"), "d.csv:3", "go on at age 70")
	projecttest.Refused(t, project("", "age,lx,ex 60,9, 65,0, 70,7, 75,5,9"), "d.csv:2", "go on at age 70")
}

func TestKannistoIgnoresTheNoiseOfCentenarians(t *testing.T) {
	rates := "age,mx"
	for x := 80.0; x < 100; x++ {
		odds := 0.06 * math.Exp(0.11*(x+0.5-80))
		rates += fmt.Sprintf(" %g,%.9f", x, odds/(1+odds))
	}
	smooth := projecttest.Run(t, project("close: kannisto", rates+" 100,0.4 101,0.4 102,0.4 103+,"))
	noisy := projecttest.Run(t, project("close: kannisto", rates+" 100,0.01 101,0 102,0.01 103, 104, 105+,"))
	noisy.Near(smooth.Value("t", "ex", "age=103"), 1e-12, "t", "ex", "age=103")
	noisy.Near(1, 0, "t", "n", "age=102")
	if summary := noisy.Result("t").Method.Summary; !strings.Contains(summary.String(), "Kannisto") {
		t.Errorf("the method does not say how the table was closed: %s", summary)
	}
}

func TestReedMerrellAtARateThatHalfTheIntervalCannotBear(t *testing.T) {
	r := projecttest.Run(t, project("method: reed-merrell", "age,mx 100-104,1 105+,1"))
	r.Near(1, 1e-12, "t", "ex", "age=100")
	r.Says("t", "constant-hazard", result.Note, "100-104")
}

func TestExtendingATableThatStopsEarlyWarns(t *testing.T) {
	project := func(lastAge int) string {
		return "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d, close: kannisto}}\n" +
			projecttest.File("d.csv", "age,qx", 8, lastAge/5, func(i int) string {
				return fmt.Sprintf("%d-%d,%g", 5*i, 5*i+4, 0.0002*math.Exp(0.085*float64(5*i)))
			})
	}
	projecttest.Run(t, project(70)).Says("t", "long-extension", result.Warn, "stop at age 70")
	if r := projecttest.Run(t, project(85)).Result("t"); r.Worst() >= result.Warn {
		t.Errorf("a table to age 89 raises %v", r.Checks)
	}
}

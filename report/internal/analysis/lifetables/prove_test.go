package lifetables_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// constantHazard writes the life table of a hazard of 0.0214 from age 0 to 90+, in which e is 46.73 at every age.
func constantHazard(columns string, row func(l float64, open bool) string) string {
	text := "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d, separation: none}}\n" +
		"-- d.csv --\nage," + columns + "\n"
	for x := 0.0; x <= 90; x++ {
		text += strings.Replace(fmt.Sprint(x), "90", "90+", 1) + "," + row(1e5*math.Exp(-0.0214*x), x == 90) + "\n"
	}
	return text
}

func TestACoarseColumnGivesWayToAFineOne(t *testing.T) {
	r := projecttest.Run(t, constantHazard("mx,lx,ex", func(l float64, open bool) string {
		if open {
			return fmt.Sprintf(",%.0f,46.73", l)
		}
		return fmt.Sprintf("0.021,%.0f,46.73", l)
	}))
	r.Near(1/0.0214, 0.01, "t", "ex", "age=0")
	r.Says("t", "starting-column", result.Note, "starts from lx")
	r.Says("t", "own-expectancy", result.Pass, "agrees")
}

func TestAGapIsReportedWithWhatClosesIt(t *testing.T) {
	// The rate of the open group is misprinted, and its life expectancy is right.
	project := constantHazard("mx,ex", func(_ float64, open bool) string {
		if open {
			return "0.0412,46.729"
		}
		return "0.0214,46.729"
	})
	projecttest.Run(t, project).Says("t", "own-expectancy", result.Warn, "With close: ex, no gap")
	advised := strings.Replace(project, "separation: none", "separation: none, close: ex", 1)
	projecttest.Run(t, advised).Near(1/0.0214, 0.01, "t", "ex", "age=0")

	wrong := constantHazard("mx,ex", func(float64, bool) string { return "0.0214,50.25" })
	projecttest.Run(t, wrong).Says("t", "own-expectancy", result.Warn, "No choice of from, close or method")
}

func TestOnlyANamingThatWorksIsAdvised(t *testing.T) {
	const project = "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d}}\n-- d.csv --\n"
	projecttest.Refused(t, project+"age,everyone,gone\n60-69,101000,1210\n70-79,66000,2050\n80+,28000,3020\n",
		"with columns: {deaths: gone, population: everyone}")
	_, err := projecttest.Compute(t, project+"age,height\n60-69,171\n70-79,169\n80+,166\n")
	if err == nil || strings.Contains(err.Error(), "columns: {") {
		t.Errorf("heights give %v", err)
	}
}

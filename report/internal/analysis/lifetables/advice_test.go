package lifetables_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

// unnamedCounts writes a project on deaths among 100,000 people at each age, which pass for rates per 100,000 too.
func unnamedCounts(options, header, row string) string {
	text := "datasets: {d: {file: d.csv, " + options + "}}\nanalyses: {t: {kind: life-table, data: d}}\n" +
		"-- d.csv --\n" + header + "\n"
	for x := range 91 {
		deaths := 20 + 500*math.Exp(-3*float64(x)) + 3*math.Exp(0.095*float64(x))
		text += fmt.Sprintf(row, x, int(deaths), 100000+x)
	}
	return text
}

func TestCountsAreOfferedAsCountsAndNotAsRates(t *testing.T) {
	const advice = "columns: {deaths: Kifo, population: Watu}"
	want := projecttest.Run(t, unnamedCounts("", "age,deaths,population", "%d,%d,%d\n")).Value("t", "ex", "age=0")
	for header, row := range map[string]string{
		"age,Kifo,Watu":    "%d,%d,%d\n",
		"age,Kipimo,Kiasi": "%[1]d,Kifo,%[2]d\n%[1]d,Watu,%[3]d\n",
		"age,Kipimo,value": "%[1]d,Kifo,%[2]d\n%[1]d,Watu,%[3]d\n",
	} {
		_, err := projecttest.Compute(t, unnamedCounts("", header, row))
		if err == nil || !strings.Contains(err.Error(), advice) || strings.Contains(err.Error(), "{mx:") {
			t.Errorf("%s: the error is %v; want the advice %s alone", header, err, advice)
		}
		projecttest.Run(t, unnamedCounts(advice, header, row)).Near(want, 1e-9, "t", "ex", "age=0")
	}
}

func TestADashForNoDeathsHasAWayOut(t *testing.T) {
	const advice = `zero: ["-"]`
	project := func(options string) string {
		return strings.Replace(unnamedCounts(options, "age,deaths,population", "%d,%d,%d\n"), "\n8,26,", "\n8,-,", 1)
	}
	projecttest.Refused(t, project(""), advice)
	projecttest.Run(t, project(advice)).Near(0, 0, "t", "mx", "age=8")
}

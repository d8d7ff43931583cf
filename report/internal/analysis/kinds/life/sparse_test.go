package life_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// towns has a sound town and another, whose rows at 60-69, 70-79 and 80+ are given as deaths and people.
func towns(analyses string, other ...string) string {
	return "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d}, " + analyses + "}\n" +
		"-- d.csv --\narea,age,deaths,population\n" +
		fmt.Sprintf("Moor,60-69,%s\nMoor,70-79,%s\nMoor,80+,%s\n", other[0], other[1], other[2]) +
		"Town,60-69,100,9000\nTown,70-79,200,6000\nTown,80+,300,3000\n"
}

func TestASparseAreaIsLeftOut(t *testing.T) {
	for reason, rows := range map[string][]string{
		"no deaths at any age":           {"0,40", "0,20", "0,5"},
		"Nobody is at risk at age 70-79": {"1,40", "0,0", "1,5"},
		"its death rate is unknown":      {"1,40", "1,0", "1,5"},
		"all zero or missing":            {",", ",", ","},
	} {
		r := projecttest.Run(t, towns("s: {kind: survival, data: t, between: 60-80}, "+
			"town: {kind: survival, data: t, between: 60-80, where: {area: Town}}", rows...))
		r.Says("t", "left-out", result.Warn, reason)
		r.Near(10, 1e-12, "t", "ex", "area=Town", "age=80")
		if r.Table("t").Len() != 3 || !math.IsNaN(r.Value("t.summary", "e60", "area=Moor")) {
			t.Errorf("%s: the area has rows in the table, or a figure in the summary", reason)
		}
		r.Says("s", "left-out", result.Note, "Moor")
		if len(r.Result("town").Unavailable) > 0 {
			t.Errorf("%s: an area that was not asked for is not available", reason)
		}
	}
}

func TestAFaultIsNotTakenForSparseness(t *testing.T) {
	for message, rows := range map[string][]string{
		"nobody is at risk":    {"100,9000", "0,0", "300,3000"},
		"deaths but nobody":    {"1,40", "30,0", "1,5"},
		"no deaths at any age": {"0,90000", "0,60000", "0,30000"},
		"cannot be negative":   {"1,40", "0,0", "-1,5"},
		"no value to start":    {",40", "0,0", "1,5"},
		"units of the dataset": {"100,9", "200,6", "300,3"},
	} {
		projecttest.Refused(t, towns("", rows...), "d.csv:", "Moor", message)
	}
	alone, _, _ := strings.Cut(towns("", "0,40", "0,20", "0,5"), "Town,")
	projecttest.Refused(t, alone, "d.csv:4", "no deaths at any age")
}

func TestAFewSparseGroupsDoNotStopSixHundred(t *testing.T) {
	r := projecttest.Run(t, "datasets: {d: {file: $SHARED/reference/graduation/small-areas.csv}}\n"+
		"analyses: {t: {kind: life-table, data: d}}\n")
	r.Says("t", "left-out", result.Warn, "A104, male: There are no deaths")
	computed, leftOut := len(r.Table("t").Groups("age")), len(r.Result("t").Unavailable)
	if computed+leftOut != 600 || r.Table("t.summary").Len() != 600 || leftOut > 10 {
		t.Errorf("%d groups were computed and %d left out", computed, leftOut)
	}
}

package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func project(options, csv string) string {
	return "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: table, data: d, " + options + "}}\n-- d.csv --\n" + csv
}

func TestSumOver(t *testing.T) {
	const csv = "sex,age,deaths,mx\nmale,0,1,0.1\nmale,1+,2,0.1\nfemale,0,4,0.1\nfemale,1+,8,0.1\n" +
		"both,0,5,0.1\nboth,1+,10,0.1\n"
	projecttest.Run(t, project("columns: deaths, sum_over: age", csv)).Near(12, 0, "t", "deaths", "sex=female")
	projecttest.Run(t, project("columns: deaths, sum_over: [age, sex]", csv)).Near(15, 0, "t", "deaths")
	projecttest.Refused(t, project("sum_over: age", csv), "config.yaml:2:", "mx does not add up")
	projecttest.Refused(t, project("sum_over: ages", csv), `did you mean "age"`)
}

func TestWhatDoesNotAddUpIsNeverSummed(t *testing.T) {
	const csv = "year,deaths,e65,rate,lower\n2001,10,18,5,4\n2002,30,19,6,5\n"
	projecttest.Refused(t, project("sum_over: year, columns: e65", csv), "e65 does not add up")
	projecttest.Refused(t, project("sum_over: year, columns: [deaths, rate]", csv), "rate does not add up")
	r := projecttest.Run(t, project("sum_over: year", "year,deaths,rate,lower\n2001,10,5,4\n2002,30,6,5\n"))
	r.Says("t", "not-summed", result.Warn, "rate and lower do not add up")
	if r.Near(40, 0, "t", "deaths"); r.Table("t").Has("rate") {
		t.Error("rates were summed")
	}
}

// byArea writes each area's deaths at two ages.
func byArea(areas ...any) string {
	var csv strings.Builder
	csv.WriteString("area,age,deaths\n")
	for a := range slices.Chunk(areas, 3) {
		fmt.Fprintf(&csv, "%s,60-79,%v\n%[1]s,80+,%[3]v\n", a...)
	}
	return csv.String()
}

func TestATotalIsNotAddedToItsParts(t *testing.T) {
	for name, c := range map[string]struct {
		csv    string
		want   float64
		status result.Status // Pass for no check
	}{
		"by its label":    {byArea("North", 200, 300, "South", 100, 150, "Total", 300, 450), 300, result.Note},
		"by its sum":      {byArea("Ruritania", 300, 450, "North", 200, 300, "South", 100, 150), 300, result.Note},
		"twice":           {byArea("All", 30, 45, "Ruritania", 30, 45, "North", 20, 30, "South", 10, 15), 30, result.Note},
		"a part missing":  {byArea("North", 200, 300, "Total", 300, 450), 200, result.Warn},
		"rounded":         {byArea("North", 200.4, 300.2, "South", 100.4, 150.3, "Ruritania", 300.9, 450.4), 300.8, result.Note},
		"two equal areas": {byArea("North", 200, 300, "South", 200, 300), 400, result.Pass},
		"three of them":   {byArea("North", 200, 300, "South", 200, 300, "West", 200, 300), 600, result.Pass},
		"no total":        {byArea("North", 200, 300, "South", 100, 150, "West", 300, 350), 600, result.Pass},
		"small counts":    {byArea("North", 1, 3, "South", 2, 2, "West", 4, 6), 7, result.Pass},
		"one cell":        {byArea("North", 1, 0, "South", 2, 0, "West", 3, 0), 6, result.Warn},
		"regions among districts": {
			byArea("A", 1, 2, "B", 3, 5, "AB", 4, 7, "C", 2, 9, "D", 4, 1, "CD", 6, 10, "Ruritania", 10, 17), 30, result.Warn,
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := projecttest.Run(t, project("sum_over: area", c.csv))
			r.Near(c.want, 1e-9, "t", "deaths", "age=60")
			if got := r.Result("t").Worst(); got != c.status {
				t.Errorf("the worst check is %s, want %s: %v", got, c.status, r.Result("t").Checks)
			}
		})
	}
}

func TestAPeriodAmongItsYearsIsATotalAndAYearIsNot(t *testing.T) {
	const years = "year,sex,deaths\n2001,male,10\n2002,male,20\n%[1]s,male,30\n2001,female,5\n2002,female,7\n%[1]s,female,12\n"
	projecttest.Run(t, project("sum_over: year", fmt.Sprintf(years, "2001-2002"))).Near(30, 0, "t", "deaths", "sex=male")
	projecttest.Run(t, project("sum_over: year", fmt.Sprintf(years, "2003"))).Near(60, 0, "t", "deaths", "sex=male")
}

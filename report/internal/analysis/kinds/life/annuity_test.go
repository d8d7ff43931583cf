package life_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

// The values are those that Dickson, Hardy and Waters print for their Standard Ultimate Life Table.
func TestAnnuitiesOfTheStandardUltimateTable(t *testing.T) {
	const a, b, c = 0.00022, 2.7e-6, 1.124
	var csv strings.Builder
	for x := 20.0; x < 120; x++ {
		fmt.Fprintf(&csv, "%g,%g\n", x, -math.Expm1(-a-b*math.Pow(c, x)*(c-1)/math.Log(c)))
	}
	project := "datasets: {d: {file: d.csv}}\nanalyses: {a: {kind: annuity, data: d, interest: 0.05, term: 10}}\n" +
		"-- d.csv --\nage,qx\n" + csv.String() + "120,1\n"
	r := projecttest.Run(t, project)
	r.Near(19.9664, 5e-5, "a", "annuity_due", "age=20")
	r.Near(0.87068, 5e-6, "a", "insurance", "age=100")
	r.Near(7.8435, 5e-5, "a", "term_annuity_due", "age=65")
	r.Near(0.55305, 5e-6, "a", "pure_endowment", "age=65")
	r.Near(0.07345, 5e-6, "a", "term_insurance", "age=65")
	r.Near(100000/math.Pow(1.05, 20), 1e-6, "a", "D", "age=20")
	projecttest.Run(t, strings.Replace(project, "0.05,", "0,", 1)).Near(1, 1e-12, "a", "insurance", "age=40")
	projecttest.Refused(t, strings.Replace(project, "0.05,", "5,", 1), "config.yaml:2", "for 5%, write 0.05")
}

package table_test

import (
	"fmt"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

const (
	townCounts = "town,code,age,deaths,population\nAsh,a,0+,1,100\nBirch,b,0+,2,200\nCedar,c,0+,4,400\nDean,d,0+,9,900\n"
	townLookup = "-- s.csv --\nname,region\nAsh,West\nBirch,West\nCedar,East\nDean,East\n"
)

func TestRegions(t *testing.T) {
	const wider = "West,w,0+,3,300\nEast,e,0+,13,1300\nRuritania,r,0+,16,1600\n"
	for _, data := range []string{townCounts, townCounts + wider} {
		r := projecttest.RunSingle(t, "regions", "lookup: s, whole: Nation", data+townLookup)
		r.Near(3, 0, "a", "deaths", "region=West")
		r.Near(1600, 0, "a", "population", "region=Nation")
		r.Near(16, 0, "a.whole", "deaths")
		if worst := r.Result("a").Worst(); worst > result.Note {
			t.Errorf("sound data have a %s", worst)
		}
	}
	projecttest.RunSingle(t, "regions", "lookup: s", townCounts+townLookup+"Elm,East\n").
		Says("a", "missing-areas", result.Warn, "lack Elm")
	projecttest.RunSingle(t, "regions", "lookup: s",
		"town,year,deaths\nAsh,2020,1\nAsh,2021,1\nBirch,2021,2\n"+townLookup).
		Says("a", "uneven-areas", result.Warn, "Birch lacks")
	projecttest.Refuses(t, "regions", []projecttest.Refusal{
		{"misspelt", "lookup: s", townCounts + "Elmm,e,0+,1,70\n" + townLookup + "Elm,East\n",
			[]string{`"Elmm" (did you mean "Elm"?)`}},
		{"in two regions", "lookup: s", townCounts + townLookup + "Ash,East\n", []string{"s.csv:6",
			"both West and East"}},
		{"rates", "lookup: s", "town,age,mx\nAsh,0+,0.1\nBirch,0+,0.1\n" + townLookup, []string{"only counts"}},
		{"other areas", "lookup: s", "town,deaths\nX,1\nY,2\n" + townLookup, []string{"same names or codes"}},
	})
}

// The totals are the publisher's.
func TestRegionsOfEnglandAndWales(t *testing.T) {
	const folder = "field/england-wales/england-wales-"
	for _, lookup := range []string{"areas.csv", "areas.geojson"} {
		r := projecttest.Run(t, fmt.Sprintf(`datasets: {d: {file: %q}, l: {file: %q}}
analyses:
  a: {kind: regions, data: d, lookup: l}
  sum: {kind: table, data: a, sum_over: [region, age]}
`, projecttest.Shared(t, folder+"2014.csv"), projecttest.Shared(t, folder+lookup)))
		r.Near(255857, 0, "sum", "deaths", "sex=female")
		r.Near(28294511, 0, "sum", "population", "sex=male")
		r.Near(4306, 0, "a", "deaths", "region=Wales", "sex=female", "age=90") // by merge and sum in R
	}
}

package measure_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/floats"
)

// Together these have rates of 0.002 and 0.05.
const towns = `town,age,deaths,population
Hill,0-59,10,1000
Hill,60+,0,120
Coast,0-59,10,9000
Coast,60+,100,1880
Islet,0-59,0,0
Islet,60+,0,0
`

func TestMortalityRatios(t *testing.T) {
	r := projecttest.RunSingle(t, "mortality-ratio", "", towns+"All,0-59,20,10000\nAll,60+,100,2000\n")
	r.Near(8, 1e-12, "a", "expected", "town=Hill")
	r.Near(59.9423587017, 1e-8, "a", "lower", "town=Hill") // poisson.test(10, 8) in R
	r.Near(100, 1e-12, "a", "smr", "town=All")
	r.Says("a", "left-out", result.Warn, "Islet")
	if f, _ := r.Result("a").Figure("funnel"); len(f.Layers) != 5 || f.Layers[0].Table.Len() != 2 {
		t.Errorf("the funnel should have two areas and four curves: %+v", f)
	}

	r = projecttest.RunSingle(t, "mortality-ratio", "standard: s", towns+"-- s.csv --\nage,mx\n0-59,0.001\n60+,0.01\n")
	r.Near(100*110/27.8, 1e-9, "a", "smr", "town=Coast", "verdict=higher", "funnel=above")
	r.Says("a", "funnel", result.Note, "2 of 2")

	projecttest.Refuses(t, "mortality-ratio", []projecttest.Refusal{
		{"one area", "", "age,deaths,population\n0+,3,100\n", []string{"name a standard"}},
		{"rates", "", "area,age,mx\nx,0+,0.1\ny,0+,0.2\n", []string{"counts are needed"}},
		{"a standard population", "standard: who-2000", towns, []string{"standardised-rate"}},
		{"other ages", "", towns + "Moor,60+,3,100\n", []string{"d.csv:8", "not those of Hill"}},
	})
}

// The expected values are from R 4.2: ave and poisson.test.
func TestRatiosOfEnglandAndWales(t *testing.T) {
	r := projecttest.Run(t, fmt.Sprintf("datasets: {d: {file: %q}}\nanalyses: {a: {kind: mortality-ratio, data: d}}",
		projecttest.Shared(t, "field/england-wales/england-wales-2014.csv")))
	r.Near(656.409506829, 1e-8, "a", "expected", "area=Blackpool", "sex=male")
	r.Near(141.804511662, 1e-8, "a", "upper", "area=Blackpool", "sex=male")
	r.Near(27.3152637506, 1e-8, "a", "lower", "area=City of London", "sex=male")
}

func TestBuiltInStandards(t *testing.T) {
	const rates = "age,mx\n0-64,0\n65+,0.1\n"
	for name, old := range map[string]float64{"european-2013": 0.195, "who-2000": 8.235 / 100.035,
		"us-2000": 0.126386} {
		projecttest.RunSingle(t, "standardised-rate", "standard: "+name, rates).Near(10000*old, 1e-9, "a", "rate")
	}
	projecttest.Run(t, "datasets: {d: {file: d.csv}, us-2000: {file: s.csv}}\n"+
		"analyses: {a: {kind: standardised-rate, data: d, standard: us-2000}}\n"+
		"-- d.csv --\n"+rates+"-- s.csv --\nage,population\n0-64,1\n65+,1\n").Near(5000, 1e-9, "a", "rate")
	projecttest.Refused(t, projecttest.Single("standardised-rate", "standard: esp2013", rates), "european-2013")
}

// With one open group, e = population/deaths: here 10, 12 and 14, at the ranks 1/6, 1/2 and 5/6.
const thirds = "third,age,deaths,population\nT1,60+,840,8400\nT2,60+,700,8400\nT3,60+,600,8400\n"

func TestSlopeIndex(t *testing.T) {
	const scored = "area,age,deaths,population\na,60+,400,4000\nb,60+,440,4400\nc,60+,700,8400\nd,60+,600,8400\n" +
		"-- s.csv --\narea,poverty\nd,1\nc,5\nb,9\na,9\n"
	for options, data := range map[string]string{
		"most_deprived: lowest": thirds, "order: [T1, T2, T3]": thirds,
		"lookup: s, most_deprived: highest, classes: 4": scored,
	} {
		r := projecttest.RunSingle(t, "slope-index", options, data)
		r.Near(6, 1e-9, "a", "sii")
		r.Near(6+1.959964*1.5*0.667618, 1e-5, "a", "upper") // the root of 10²/840 + 14²/600
	}
	projecttest.RunSingle(t, "slope-index", "most_deprived: highest", thirds).Says("a", "direction",
		result.Warn, "reversed")
	projecttest.Refuses(t, "slope-index", []projecttest.Refusal{
		{"no direction", "", thirds, []string{"most_deprived"}},
		{"no order", "", districts, []string{"not numbered"}},
		{"a class lacking", "order: [T1, T2]", thirds, []string{"order lacks T3"}},
		{"two classes", "most_deprived: lowest, where: {third: [T1, T2]}", thirds, []string{"needs 3"}},
		{"no score", "lookup: s, most_deprived: lowest", strings.Replace(scored, "c,5", "c,", 1), []string{"s.csv:3"}},
	})
}

// The classes have the ranks 1/6, 1/2 and 5/6, and the life expectancies 10, 12 and 14.
func TestSlopeLineSpansAllRanks(t *testing.T) {
	r := projecttest.RunSingle(t, "slope-index", "most_deprived: lowest", thirds)
	line := r.Result("a").Figures[0].Layers[1]
	x, y := line.Table.Column(line.X).Num, line.Table.Column(line.Y).Num
	if !slices.Equal(x, []float64{0, 1}) || !floats.EqualApprox(y, []float64{9, 15}, 1e-9) {
		t.Errorf("the line has the values %v at the ranks %v, want 9 at 0 and 15 at 1", y, x)
	}
}

package forecast_test

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// small returns a project with one analysis, "f", of the dataset in csv.
func small(options, csv string) string {
	return "datasets: {d: {file: d.csv}}\nanalyses:\n  f: {data: d, " + options + "}\n-- d.csv --\n" + csv
}

func danish(options string) string {
	return denmark + "analyses:\n  f: {data: denmark, " + options + "}\n"
}

// twoAges has rates that fall to a quarter and to a half from each of three dates to the next.
func twoAges(dates ...string) string {
	return fmt.Sprintf("year,age,mx\n%s,60,0.016\n%[1]s,65,0.4\n%s,60,0.004\n%[2]s,65,0.2\n%s,60,0.001\n%[3]s,65,0.1\n",
		dates[0], dates[1], dates[2])
}

// counts makes up deaths at four ages from 2000 to 2019. edit may change a row, or drop it by returning "".
func counts(edit func(year, age int, row string) string) string {
	text := "year,age,deaths,exposure\n"
	for year := 2000; year < 2020; year++ {
		for i, age := range []int{60, 70, 80, 90} {
			deaths := 200 * math.Exp(float64(i)-0.02*float64(year-2000)+0.03*math.Sin(float64(year*year+i)))
			if row := edit(year, age, fmt.Sprintf("%d,%d,%.0f,20000", year, age, deaths)); row != "" {
				text += row + "\n"
			}
		}
	}
	return text
}

// at replaces the counts of one age in one year, or in all of them when that is 0.
func at(year, age int, cells string) func(int, int, string) string {
	return func(y, x int, row string) string {
		if (year == 0 || y == year) && (age == 0 || x == age) {
			return fmt.Sprintf("%d,%d,%s", y, x, cells)
		}
		return row
	}
}

func without(years ...int) func(int, int, string) string {
	return func(year, _ int, row string) string {
		if strings.Contains(fmt.Sprint(years), fmt.Sprint(year)) {
			return ""
		}
		return row
	}
}

func hasCheck(r *result.Result, name string) bool {
	return slices.ContainsFunc(r.Checks, func(c result.Check) bool { return c.Name == name })
}

func TestTheContractsTables(t *testing.T) {
	r := projecttest.Run(t, danish("kind: lee-carter"))
	for table, want := range map[string]string{"f": "sex year age mx lower upper", "f.ages": "sex age ax bx",
		"f.index": "sex year kt lower upper", "f.e0": "sex year e0 lower upper"} {
		if got := strings.Join(r.Table(table).Names(), " "); !strings.HasPrefix(got, want) {
			t.Errorf("%s has the columns %s, want %s first", table, got, want)
		}
	}
	if worst := r.Result("f").Worst(); worst > result.Note {
		t.Errorf("a sound forecast has a check with the status %v", worst)
	}
	r.Says("f", "zero-deaths", result.Note, "female: Half a death was put in 13 cells")
	r.Says("f", "rising-rates", result.Note, "male: The death rate is forecast to go on rising at age 97")
	for _, c := range r.Result("f").Checks {
		if strings.Contains(c.Message.String(), "best") {
			t.Errorf("only a backtest may call a model best: %s", c.Message)
		}
	}
}

func TestTheTimeStep(t *testing.T) {
	r := projecttest.Run(t, small("kind: lee-carter, horizon: 5", twoAges("2000", "2005", "2010")))
	r.Near(2.0/3, 1e-9, "f.ages", "bx", "age=60")
	r.Near(2.079442, 1e-6, "f.index", "kt", "year=2000")
	r.Near(-0.415888, 1e-6, "f.coefficients", "estimate", "term=drift")
	r.Near(0.00025, 1e-12, "f", "mx", "year=2015", "age=60")
	r.Near(0.05, 1e-12, "f", "mx", "year=2015", "age=65")
	if _, err := r.Result("f").Table("e0"); err == nil {
		t.Error("a table from age 60 has a life expectancy at birth")
	}
	lines := strings.Split(twoAges("2000", "2005", "2015"), "\n")
	r = projecttest.Run(t, small("kind: lee-carter",
		strings.Join([]string{lines[0], lines[6], lines[5], lines[4], lines[3], lines[2], lines[1]}, "\n")))
	r.Near(-0.277259, 1e-6, "f.coefficients", "estimate", "term=drift")
	r.Says("f", "uneven-years", result.Note, "5 to 10 apart")
	r = projecttest.Run(t, small("kind: lee-carter, horizon: 10", twoAges("1995-2000", "2000-2005", "2005-2010")))
	r.Near(0.025, 1e-12, "f", "mx", "year=2015-2020", "age=65")
	if hasCheck(r.Result("f"), "overlapping-periods") {
		t.Error("periods that only meet were said to overlap")
	}
	r = projecttest.Run(t, small("kind: lee-carter", twoAges("2000-2002", "2001-2003", "2002-2004")))
	r.Says("f", "overlapping-periods", result.Note, "2000-2002 and 2001-2003")
}

// The last rate at 60 is 0.010 as fitted and 0.012 as observed, and its logarithm drifts by -0.02.
func TestJumpOff(t *testing.T) {
	csv := "year,age,mx\n"
	for i, wave := range []float64{1, -2, 1} {
		back, miss := float64(2-i), wave*math.Log(1.2)
		csv += fmt.Sprintf("%d,60,%.15f\n%[1]d,65,%.15[3]f\n", 2000+i, 0.01*math.Exp(0.02*back+miss),
			0.05*math.Exp(back-0.02*miss))
	}
	for from, want := range map[string]float64{"fitted": 0.009802, "observed": 0.011762} {
		r := projecttest.Run(t, small("kind: lee-carter, horizon: 1, jump_off: "+from, csv))
		r.Near(want, 5e-7, "f", "mx", "age=60")
		if summary := r.Result("f").Method.Summary; !strings.Contains(summary.String(),
			"starts from the "+from) || !strings.Contains(summary.String(), "not refitted") {
			t.Errorf("the method does not name its variant: %s", summary)
		}
	}
}

func TestRepairsAreReported(t *testing.T) {
	r := projecttest.Run(t, small("kind: lee-carter", strings.Replace(twoAges("2000", "2001", "2002"), "0.004", "0",
		1)))
	r.Says("f", "cells-filled", result.Warn, "age 60-64 in 2001")
	r.Near(0.004, 1e-12, "f.fitted", "fitted", "year=2001", "age=60")

	for _, gap := range []func(int, int, string) string{without(2010), at(2010, 0, ",20000")} {
		r = projecttest.Run(t, small("kind: lee-carter, index: arima", counts(gap)))
		r.Says("f", "missing-years", result.Note, "lack 2010")
		filled := 0.0
		for _, rate := range r.Table("f.fitted", "year=2010").Column("fitted").Num {
			filled += 20000 * rate
		}
		if want := (r.Value("f.totals", "deaths", "year=2009") + r.Value("f.totals", "deaths",
			"year=2011")) / 2; math.Abs(filled-want) > 1e-6 {
			t.Errorf("2010 has %g deaths, want the mean of its neighbours, %g", filled, want)
		}
	}
	for _, c := range []struct {
		options, csv, check, text string
	}{
		{"missing_years: skip", counts(without(2010)), "uneven-years", "1 to 2 apart"},
		{"fit: poisson", counts(at(2019, 70, ",20000")), "cells-left-out", "age 70-79 in 2019"},
		{"fit: poisson, jump_off: observed", counts(at(2019, 60, "0,100")), "jump-off-repaired", "age 60-69 in 2019"},
		{"fit: svd", counts(at(2005, 90, "0,0")), "cells-filled", "age 90+ in 2005"},
		{"fit: svd", counts(at(2005, 90, "0,10")), "no-observed-expectancy", "2005"},
		{"fit: svd", counts(at(2019, 0, ",20000")), "empty-years", "2000 to 2018"},
		{"fit: svd", counts(at(0, 90, "4000,20000")) + "2019,100,50,100\n", "ages-pooled", "first 2000 and 2019"},
		{"ages: 60-79", counts(without()), "no-life-table", "70-79"},
		{"fit: poisson", strings.Replace(twoAges("2000,1000", "2001,1000", "2002,1000"), "year", "year,exposure",
			1), "deaths-from-rates", "product"},
		{"fit: svd", strings.Replace(twoAges("2000,", "2001,1000", "2002,1000"), "year", "year,exposure",
			1), "counts-unused", "rates alone"},
	} {
		projecttest.Run(t, small("kind: lee-carter, "+c.options, c.csv)).Says("f", c.check, result.Note, c.text)
	}
}

func TestEmptyOldestAges(t *testing.T) {
	withCounts, rates := "year,age,deaths,exposure\n", "year,age,mx\n"
	for year := 1; year <= 3; year++ {
		withCounts += fmt.Sprintf("%d,95,%d,100\n%[1]d,100,9,20\n%[1]d,105,3,4\n%[1]d,110,0,0\n", year, 40-year)
		rates += fmt.Sprintf("%d,95,0.%d\n%[1]d,100,0.45\n%[1]d,105,0.75\n%[1]d,110,\n", year, 40-year)
	}
	for csv, want := range map[string]float64{withCounts: 12.0 / 24, rates: 0.45} {
		r := projecttest.Run(t, small("kind: lee-carter", csv))
		r.Says("f", "open-group", result.Note, "beyond 100")
		r.Near(1/want, 1e-9, "f.table", "ex", "age=100")
	}
	r := projecttest.Run(t, small("kind: lee-carter, open_age: 95", rates))
	r.Says("f", "open-group", result.Note, "the rate at that age stands for them")
}

func TestWarnings(t *testing.T) {
	projecttest.Run(t, danish("kind: lee-carter, index: var, form: levels")).Says("f", "explosive",
		result.Warn, "1.059")
	projecttest.Run(t, danish("kind: lee-carter, index: var")).Says("f", "cointegration", result.Note, "rank 2")
	projecttest.Run(t, small("kind: lee-carter", twoAges("2002", "2001", "2000"))).Says("f", "improvement-reverses",
		result.Warn, "forecast to rise")
	projecttest.Run(t, small("kind: lee-carter, index: arima", counts(without()))).Says("f", "arima-boundary",
		result.Warn, "edge of its range")
	projecttest.Run(t, danish("kind: lee-carter, where: {age: 0-89}")).Says("f", "open-group",
		result.Warn, "89 and over")
	projecttest.Run(t, danish("kind: cairns-blake-dowd, ages: 80+")).Says("f", "open-group",
		result.Note, "from age 99, is left out")

	csv := "region,year,age,deaths,exposure\n"
	for year := range 20 {
		for age := range 3 {
			trend, apart := math.Exp(float64(age)-0.03*float64(year)), math.Exp(0.01*math.Pow(1.2, float64(year)))
			csv += fmt.Sprintf("a,%d,%d,%f,90000\nb,%[1]d,%[2]d,%[4]f,9000\n",
				1990+year, 60+age, 900*trend, 90*trend*apart)
		}
	}
	r := projecttest.Run(t, small("kind: li-lee, among: region, paths: 100", csv))
	r.Says("f", "coherence", result.Warn, "b: The group's own index does not settle")
	r.Near(r.Value("f.index", "own_kt", "region=b", "year=2009"), 0, "f.index", "own_kt", "region=b", "year=2029")
}

func TestRealSeriesWithUnevenYears(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  usa: {file: $SHARED/series/usa-1940-2014.csv, groups: interpolated, where: {interpolated: 0}}
  lined: {file: $SHARED/series/usa-1940-2014.csv, ignore: interpolated, where: {sex: male}}
analyses:
  f: {kind: lee-carter, data: usa, adjust: e0}
  smooth: {kind: lee-carter, data: lined}
`)
	r.Says("smooth", "interpolated-data", result.Warn, "1941, 1942")
	k := func(year string) float64 { return r.Value("f.index", "kt", "sex=male", "year="+year) }
	r.Near((k("2014")-k("1940"))/74, 1e-12, "f.coefficients", "estimate", "sex=male", "term=drift")
	r.Near(r.Value("f.e0", "e0", "sex=male", "year=1950"), 1e-9, "f.e0", "fitted", "sex=male", "year=1950")
}

func TestOneLifeTableRule(t *testing.T) {
	for _, rule := range []string{"separation: coale-demeny-north", "abridge: true, method: mortpak",
		"open_age: 85, method: {male: greville, female: reed-merrell}"} {
		_, plain, _ := strings.Cut(rule, "method")
		if plain = "method" + plain; plain == "method" {
			plain = rule
		}
		r := projecttest.Run(t, danish("kind: lee-carter, expectancy_at: 80, life_tables: [2020, 2030-2031], "+rule)+`
  past: {kind: life-table, data: denmark, where: {year: 2012}, `+rule+`}
  ahead: {kind: life-table, data: f, where: {year: 2030}, `+plain+`}
  chance: {kind: survival, data: f.table, between: 0-80}
`)
		r.Near(r.Value("past", "ex", "sex=male", "age=0"), 1e-10, "f.e0", "e0", "sex=male", "year=2012")
		r.Near(r.Value("ahead", "ex", "sex=male", "age=0"), 1e-10, "f.e0", "e0", "sex=male", "year=2030")
		r.Near(r.Value("ahead", "ex", "sex=female", "age=80"), 1e-10, "f.expectancy", "ex", "sex=female", "year=2030",
			"age=80")
		r.Near(r.Value("ahead", "lx", "sex=male", "age=80")/100000, 1e-12, "chance", "chance", "sex=male", "year=2030")
	}
}

func TestCohorts(t *testing.T) {
	const options = "kind: lee-carter, where: {sex: female}, horizon: 5, paths: 4000, cohort: " +
		"{ages: [65, 99], years: 2015}"
	r, known := projecttest.Run(t, danish(options)), projecttest.Run(t, danish(options+", drift_uncertainty: false"))
	// The open group is one year's rate, so its cohort figures are the period ones.
	r.Near(r.Value("f.cohort", "period", "age=99"), 1e-12, "f.cohort", "ex", "age=99")
	r.Near(1/r.Value("f", "upper", "year=2015", "age=99"), 0.005, "f.cohort", "lower", "age=99")
	width := func(r projecttest.Results) float64 {
		return r.Value("f.cohort", "upper", "age=65") - r.Value("f.cohort", "lower", "age=65")
	}
	if r.Value("f.cohort", "ex", "age=65") <= r.Value("f.cohort", "period", "age=65") || width(r) < 1.1*width(known) {
		t.Errorf("the cohort gains nothing, or drawing the drift does not widen its limits from %g to more than %g",
			width(known), width(r))
	}
}

func TestResultsDoNotDependOnTheCores(t *testing.T) {
	run := func(cores int, seed string) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		var out bytes.Buffer
		for _, table := range projecttest.Run(t,
			danish("kind: li-lee, paths: 100, cohort: {}, seed: "+seed)).Result("f").Tables {
			if err := table.WriteCSV(&out); err != nil {
				t.Fatal(err)
			}
		}
		return out.String()
	}
	if one := run(1, "1"); one != run(8, "1") || one == run(1, "2") {
		t.Error("the results must depend on the seed, and on nothing else")
	}
}

func TestPublishedModels(t *testing.T) {
	const patterns = "age,ax,bx\n60,-4,0.6\n70,-2,0.4\n"
	r := projecttest.Run(t,
		small("kind: lee-carter, published: {year: 2000, kt: -1, drift: -0.5, sigma: 0.3, drift_se: 0.1}", patterns))
	r.Near(math.Exp(-4+0.6*-3), 1e-15, "f", "mx", "year=2004", "age=60")
	r.Near(-3+1.959963985*math.Sqrt(4*0.09+16*0.01), 1e-8, "f.index", "upper", "year=2004")
	r = projecttest.Run(t, small("kind: lee-carter, index: arima, order: [1, 1, 1], published: "+
		"{year: 2000, kt: 0, drift: -1, sigma: 1, ar: 0.5, ma: 0.2, last_change: -3, last_residual: 1}", patterns))
	r.Near(-1-0.8-1-0.4, 1e-12, "f.index", "kt", "year=2002")
	r.Near(-3.2+1.959963985*math.Sqrt(1+1.7*1.7), 1e-8, "f.index", "upper", "year=2002")

	// The paper's VAR and its lopsided limits, against independent recomputation.
	r = projecttest.Run(t, `
datasets:
  ab: {file: $ROOT/content/data/sri-lanka-forecast-2014/table-4-1-ax-bx.csv}
  k: {file: $ROOT/content/data/sri-lanka-forecast-2014/tables-4-4-and-4-5-index.csv, where: {model: var}}
analyses:
  printed: {kind: lee-carter, data: ab, published: {forecast: k}}
  f:
    <<: {kind: lee-carter, data: ab, index: var, form: levels, horizon: 24}
    published:
      <<: {year: 2008, kt: {male: -3.14, female: -9.34}, sigma: {male: 1.63936, female: 2.396527}, covariance: 3.2605}
      constant: {male: 0.05517314328, female: -0.1980843972}
      female_lag: {male: 0.145375603, female: 1.059236473}
      male_lag: {male: 0.4989909555, female: -0.343156097}
`)
	r.Near(-6.70181, 2e-4, "f.index", "kt", "sex=female", "year=2032")
	r.Near(-19.17289, 2e-4, "f.index", "lower", "sex=female", "year=2032")
	r.Near(3.56385, 2e-4, "f.index", "upper", "sex=male", "year=2032")
	r.Near(-5.84779, 1e-5, "f.coefficients", "estimate", "sex=female", "term=long-run mean")
	r.Says("f", "improvement-reverses", result.Warn, "returns to a mean")
	r.Near(1109.43e-5, 5e-8, "printed", "lower", "sex=male", "year=2010", "age=55")
	r.Near(24.61e-5, 5e-8, "printed", "lower", "sex=female", "year=2030", "age=5")
	r.Near(math.Exp(-4.68823+0.05897*1.405362), 1e-15, "printed", "upper", "sex=male", "year=2010", "age=0")
}

func TestCairnsBlakeDowdFromRates(t *testing.T) {
	csv := "year,age,mx\n"
	for year := range 3 {
		for age := 60; age <= 75; age += 5 {
			q := 1 / (1 + math.Exp(2+0.1*float64(year)-0.08*float64(age-65)))
			csv += fmt.Sprintf("%d,%d,%.15f\n", 2000+year, age, q/(5-2.5*q))
		}
	}
	r := projecttest.Run(t, small("kind: cairns-blake-dowd", csv))
	r.Near(0.08, 1e-10, "f.index", "k2", "year=2001")
	r.Near(1/(1+math.Exp(2+1-0.4)), 1e-10, "f", "qx", "year=2010", "age=70")
}

func TestBacktestRefitsAsTheKindsDo(t *testing.T) {
	r := projecttest.Run(t, danish("kind: backtest, cut_off: [1997, 2002], horizon: 5, paths: 100, models: "+
		"{shifted: {steps: [1980, 2000]}, both: {kind: li-lee}}")+`
  early: {kind: lee-carter, data: denmark, years: 1974-1997, steps: 1980}
  coherent: {kind: li-lee, data: denmark, years: 1974-2002, paths: 100, horizon: 5}
  old: {kind: backtest, data: denmark, ages: 55-89, cut_off: 2011, models: {line: {kind: cairns-blake-dowd}, lc: {}}}
  line: {kind: cairns-blake-dowd, data: denmark, years: 1974-2011, horizon: 1}
  rates: {kind: life-table, data: denmark, where: {year: 2012}}
  usual: {kind: backtest, data: denmark}
`)
	r.Near(r.Value("early.e0", "upper", "sex=male", "year=2001"), 1e-12, "f.forecasts", "upper", "sex=male",
		"model=shifted", "cut_off=1997", "year=2001")
	r.Near(r.Value("coherent.e0", "lower", "sex=male", "year=2007"), 1e-12, "f.forecasts", "lower", "sex=male",
		"model=both", "cut_off=2002", "year=2007")
	one := func(year string) float64 {
		return r.Value("f.scores", "mae_e0", "sex=male", "model=both", "cut_off="+year)
	}
	r.Near((one("1997")+one("2002"))/2, 1e-12, "f", "mae_e0", "sex=male", "model=both")
	squares, observed := 0.0, r.Table("rates", "sex=male", "age=55-89").Column("mx").Num
	for i, rate := range r.Table("line", "sex=male").Column("mx").Num {
		squares += math.Pow(math.Log(rate/observed[i]), 2) / 35
	}
	r.Near(math.Sqrt(squares), 1e-12, "old", "rmse_log", "sex=male", "model=line")
	r.Near(1, 0, "usual", "rank", "sex=female", "model=lee-carter-observed")
	r.Near(3, 0, "usual", "rank", "sex=female", "model=no-change")
	r.Near(2, 0, "usual", "rank_limits", "sex=female", "model=lee-carter-fitted")
	r.Says("usual", "best-model", result.Note, "female: Over the years held out, lee-carter-observed was best")
	r.Says("usual", "limits-held", result.Note, "lee-carter-fitted (70%)")
}

func TestBadInputIsExplained(t *testing.T) {
	whole, lc := counts(without()), "kind: lee-carter, "
	sparse := counts(func(year, age int, row string) string {
		if age == 60 && year > 2000 {
			return fmt.Sprintf("%d,60,0,100", year)
		}
		return row
	})
	const patterns, walk = "age,ax,bx\n60,-4,0.6\n70,-2,0.4\n", "year: 2000, kt: 0, sigma: 1"
	for _, c := range [][]string{
		{small(lc+"years: 2000-2001", whole), "at least 3 years", "there are 2"},
		{small(lc+"years: 1950-1960", whole), "no year lies in 1950-1960", "2000-2019"},
		{small(lc+"fit: svd", counts(at(0, 70, "0,100"))), "d.csv:3", "age 70-79 has no deaths in any year",
			"age_width"},
		{small(lc+"fit: poisson", counts(at(0, 70, "0,100"))), "age 70-79 has no deaths in any year"},
		{small(lc+"fit: poisson", counts(at(2003, 0, "0,100"))), "the year 2003 has no deaths at any age"},
		{small(lc+"fit: poisson", sparse), "age 60-69 in 20", "does not converge", "fit: svd"},
		{small(lc+"fit: svd", counts(at(2001, 90, "3,0"))), "d.csv:9",
			"age 90+ has 3 deaths but nobody at risk", "open_age"},
		{small(lc+"fit: svd", counts(at(2019, 60, ",100"))), "age 60-69 in 2019", "fit: poisson"},
		{small(lc+"fit: svd", strings.Replace(whole, "2005,60,", "2005,50,1,100\n2005,60,", 1)), "d.csv:22",
			"differ from those of 2000"},
		{small(lc+"fit: svd", counts(at(0, 0, "5,100"))), "the same in every year"},
		{small(lc+"fit: svd", counts(at(0, 0, "500,100"))), "above 1", "units"},
		{small(lc+"index: arima", counts(without(2003, 2004, 2005, 2006, 2007))), "from 2002 to 2008",
			"missing_years: interpolate"},
		{small(lc+"index: arima, years: 2000-2005", whole), "at least 10 observations", "index: random-walk"},
		{small(lc+"index: var", whole), "male and female"},
		{small(lc+"index: arima, order: [1, 1, 0]", whole), "[0, 1, 1] or [1, 1, 1]"},
		{small(lc+"index: arima, steps: 2005, form: levels", whole), "steps applies only", "form applies only"},
		{small(lc+"steps: 2000", whole), "step in 2000", "2001 to 2019"},
		{small(lc+"steps: 2019, spikes: 2019", whole), "cannot be told apart"},
		{small(lc+"steps: {male: 2005}", whole), "no one sex"},
		{small(lc+"seed: 3", whole), "seed applies only"},
		{small(lc+"life_tables: 2050", whole), "2020 to 2039"},
		{small(lc+"expectancy_at: 65", whole), "no age group starts at 65"},
		{small(lc+"ages: 60-79, cohort: {}", whole), "cohort needs a life table"},
		{small(lc+"open_age: 85", whole), "no age group starts at 85"},
		{small(lc+"fit: poisson", twoAges("1", "2", "3")), "only rates"},
		{small(lc+"adjust: deaths", twoAges("1", "2", "3")), "adjust: e0 or none"},
		{small(lc+"age_width: 10", twoAges("1", "2", "3")), "only rates"},
		{small(lc+"fit: svd", "year,age,qx\n2000,0,0.1\n"), "life-table analysis first"},
		{small(lc+"fit: svd", "age,mx\n0,0.1\n"), "no column year"},
		{danish(lc + "index: var, form: levels, horizon: 300"), "too extreme", "shorten the horizon"},
		{small(lc+"published: {"+walk+"}", patterns), "needs drift"},
		{small(lc+"fit: svd, published: {drift: 1, ma: 0.1, "+walk+"}", patterns), "this model is published"},
		{small(lc+"published: {drift: 1, ma: 0.1, "+walk+"}", patterns), "ma is no part of a random walk"},
		{small(lc+"published: {drift: {male: 1}, "+walk+"}", patterns), "no drift is given for the sex"},
		{small("kind: li-lee", whole), `no grouping "sex"`},
		{danish("kind: li-lee, where: {sex: male}"), "two or more groups"},
		{small("kind: cairns-blake-dowd, ages: 60-79", whole), "three or more closed age groups"},
		{small("kind: backtest, cut_off: 2019", whole), "1 to test"},
		{small("kind: backtest, cut_off: 2005, models: {m: {index: arima}}", whole), `model "m" up to 2005`},
		{small("kind: backtest, models: {m: {kind: cairns-blake-dowd}}", whole), "ages: 55-89"},
		{small("kind: backtest, models: {m: {kind: li-lee, fit: svd}}", whole), "fit is no option"},
	} {
		projecttest.Refused(t, c[0], c[1:]...)
	}
}

func TestBacktestShowsModelsWithTheirCapitals(t *testing.T) {
	r := projecttest.Run(t, danish("kind: backtest, where: {sex: male}, models: {lee-carter: {}, my-svd: {}}"))
	worded := locale.English()
	for _, want := range [][]string{{"Lee-Carter", "my-SVD", "no-change"}, {"Ours", "my-SVD", "no-change"}} {
		table := r.Result("f").Figures[0].Layers[0].Table
		var shown []string
		for _, row := range table.All().Firsts("model") {
			shown = append(shown, table.Column("model").Show(row, worded))
		}
		if !slices.Equal(shown, want) || table.Column("model").Text(0) != "lee-carter" {
			t.Errorf("the models are shown as %q, want %q over unchanged cells", shown, want)
		}
		own := *worded
		own.Words = map[string]string{"lee-carter": "Ours"}
		worded = &own
	}
}

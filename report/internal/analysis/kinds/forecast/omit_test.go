package forecast_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// pandemic invents both sexes from 1990 to a last year, by single ages.
// From age 50, some years' rates are a fifth higher.
func pandemic(last int, shocks ...int) string {
	var text strings.Builder
	text.WriteString("sex,year,age,deaths,exposure\n")
	for i, sex := range []string{"female", "male"} {
		for year := 1990; year <= last; year++ {
			level := (1 + 0.4*float64(i)) * math.Exp(-0.02*float64(year-1990)+0.008*math.Sin(float64(year*year+i)))
			for age := 0; age <= 95; age++ {
				x := float64(age)
				rate := level * (0.005*math.Exp(-1.5*x) + 0.0003 + 0.00003*math.Exp(0.095*x))
				if age >= 50 && strings.Contains(fmt.Sprint(shocks), fmt.Sprint(year)) {
					rate *= 1.2
				}
				people := 1e5 * math.Exp(-math.Pow(x/82, 6))
				noise := 1 + 0.02*math.Sin(float64(year*age*(i+3)))
				fmt.Fprintf(&text, "%s,%d,%d,%.4f,%.0f\n", sex, year, age, rate*people*noise, people)
			}
		}
	}
	return text.String()
}

var everyModel = []string{
	"kind: lee-carter", "kind: lee-carter, fit: poisson, jump_off: observed", "kind: lee-carter, index: arima",
	"kind: lee-carter, index: var", "kind: li-lee, paths: 100", "kind: cairns-blake-dowd", "kind: forecast",
	"kind: cohort-model, model: apc",
}

// A model cannot tell what happened in a year that it omits, and yet that year is shown.
func TestOmittedYearsPlayNoPart(t *testing.T) {
	calm, shaken := pandemic(2021), pandemic(2021, 2005, 2006, 2020, 2021)
	for _, model := range everyModel {
		t.Run(model, func(t *testing.T) {
			r := projecttest.Run(t, with(small(model+", omit: [2005-2006, previous..latest]", shaken),
				"  found: {data: d, omit: shocks, "+model+"}\n  all: {data: d, "+model+"}\n"))
			listed := projecttest.Run(t, small(model+", years: [1990-2004, 2007-2019], horizon: 22", calm))
			cell := []string{"sex=male", "year=2041", "age=70"}
			for _, column := range []string{"mx", "upper"} {
				r.Near(listed.Value("f", column, cell...), 1e-12, "f", column, cell...)
				r.Near(listed.Value("f", column, cell...), 1e-12, "found", column, cell...)
			}
			r.Near(math.Log(1.2), 0.1, "f.fitted", "residual", "sex=male", "year=2021", "age=70")
			r.Near(math.Log(1.2), 0.1, "f.fitted", "residual", "sex=male", "year=2005", "age=70")
			r.Says("found", "omitted-years", result.Note,
				"2005, 2006, 2020, 2021. The forecast therefore starts from 2019")
			r.Says("all", "recent-shock", result.Warn, "2020 and 2021")
			if hasCheck(r.Result("f"), "recent-shock") || hasCheck(listed.Result("f"), "missing-years") {
				t.Error("years that were left out are warned of, or filled")
			}
		})
	}
}

func TestAnOmittedYearIsNotQuestioned(t *testing.T) {
	r := projecttest.Run(t, norway+`analyses:
  f: {kind: forecast, data: norway, years: 1900-1918, omit: shocks, horizon: 10}
  excess: {kind: excess-deaths, data: norway, where: {year: 1900-1918}}`)
	if hasCheck(r.Result("f"), "year-jump") || hasCheck(r.Result("excess"), "year-jump") {
		t.Error("the influenza of 1918 is taken for a slip in the data")
	}
}

func TestASoundFitGetsNoWarning(t *testing.T) {
	for _, model := range []string{"kind: lee-carter", "kind: forecast, omit: shocks",
		"kind: cohort-model, model: apc"} {
		if r := projecttest.Run(t, small(model, pandemic(2021))).Result("f"); r.Worst() > result.Note {
			t.Errorf("%s has the checks %v", model, r.Checks)
		}
	}
}

func TestLiLeeSpikesLeaveTheOwnIndexToo(t *testing.T) {
	r := projecttest.Run(t, `
datasets: {d: {file: $SHARED/faults/li-lee-covid-spikes/counts.csv}}
analyses: {f: {kind: li-lee, data: d, spikes: [2020, 2021]}}`)
	// The limits must hold the values of the hazard that made the data.
	for year, want := range map[string]float64{"year=2022": 77.36, "year=2035": 79.48} {
		lower, upper := r.Value("f.e0", "lower", "sex=male", year), r.Value("f.e0", "upper", "sex=male", year)
		if want < lower || want > upper {
			t.Errorf("%s has the limits %.2f to %.2f, which miss %.2f", year, lower, upper, want)
		}
	}
	if hasCheck(r.Result("f"), "recent-shock") {
		t.Error("years that are spikes are warned of")
	}
}

func TestGuardsOnRealSeries(t *testing.T) {
	r := projecttest.RunFailing(t, norway+`
  australia: {file: $SHARED/real/hmd/AUS/Mx_1x1.txt, where: {sex: male}}
  deaths: {file: $SHARED/real/hmd/EST/Deaths_5x1.txt}
  people: {file: $SHARED/real/hmd/EST/Exposures_5x1.txt}
  zeros: {file: $SHARED/faults/zero-rates-bias-forecast/rates.csv}
analyses:
  low: {kind: lee-carter, data: australia}
  mended: {kind: lee-carter, data: australia, jump_off: observed}
  estonia: {kind: lee-carter, data: [deaths, people]}
  stagnant: {kind: lee-carter, data: norway, years: 1950-1982}
  unadjusted: {kind: lee-carter, data: norway, years: 1950-1982, adjust: none}
  pandemic: {kind: lee-carter, data: norway, years: 1990-2022}
  sound: {kind: lee-carter, data: norway, years: 1990-2019}
  without: {kind: lee-carter, data: norway, years: 1990+, omit: 2020-2022}
  century: {kind: forecast, data: norway, omit: shocks}
  filled: {kind: lee-carter, data: zeros}
  unbiased: {kind: forecast, data: zeros}
`)
	r.Says("low", "jump-off", result.Warn, "80.83 was observed")
	r.Says("estonia", "poor-fit", result.Warn, "from 70% to 55%")
	r.Says("stagnant", "poor-fit", result.Fail, "-158%")
	r.Says("stagnant", "implausible-limits", result.Warn, "0.1 to 72.2")
	r.Says("unadjusted", "implausible-limits", result.Warn, "all but equals")
	r.Says("pandemic", "recent-shock", result.Warn, "2022")
	r.Says("century", "omitted-years", result.Note, "1918, 1940, 2022.")
	r.Says("filled", "zeros-filled", result.Warn, "Give deaths and population")
	for _, name := range []string{"mended", "sound", "without", "unbiased"} {
		if r.Result(name).Worst() > result.Note {
			t.Errorf("%s has the checks %v", name, r.Result(name).Checks)
		}
	}
}

func TestYearsThatCannotBeMeant(t *testing.T) {
	projecttest.Run(t, small("kind: lee-carter", twoAges("2500", "2505", "2510"))).
		Says("f", "future-years", result.Warn, "2510")
	csv := counts(without())
	projecttest.Run(t, small("kind: lee-carter, omit: 2100", csv)).Says("f", "no-such-year", result.Warn, "2100")
	for options, text := range map[string]string{
		"kind: forecast, omit: covid":                 "names no years",
		"kind: forecast, years: shocks":               "write omit: shocks",
		"kind: forecast, omit: 2001-2018":             "omit fewer years",
		"kind: forecast, ages: 60-79":                 "keep the oldest ages",
		"kind: lee-carter, omit: 2005, spikes: 2005":  "2005 is omitted",
		"kind: cohort-model":                          "single years of age",
		"kind: excess-deaths, years: 2001":            "at least 3 years",
		"kind: excess-deaths, years: shocks":          "add latest",
		"kind: backtest, models: {a: {model: apc}}":   "no option of the kind lee-carter",
		"kind: excess-deaths, years: 2019, bands: 75": "no age group starts at 75",
	} {
		projecttest.Refused(t, small(options, csv), text)
	}
}

func TestRatesArePooledAsFarAsTheyAreKnown(t *testing.T) {
	tail := silerRates(func(year, age int, row string) string {
		if age < 100 {
			return row
		}
		return fmt.Sprintf("%s\n%d,101,0\n%[2]d,102,", row, year)
	})
	whole := projecttest.Run(t, small("kind: life-table", silerRates(without())))
	r := projecttest.Run(t, small("kind: lee-carter, open_age: 70", tail))
	r.Near(whole.Value("f", "ex", "year=2011", "age=0"), 1e-9, "f.e0", "e0", "year=2011")
}

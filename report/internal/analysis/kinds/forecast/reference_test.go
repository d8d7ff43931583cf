package forecast_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

const denmark = "datasets:\n  denmark: {file: $ROOT/content/data/denmark/deaths-1974-2012.csv}\n"

// references declares files of expected values as datasets of the same names.
func references(folder string, names ...string) string {
	text := ""
	for _, name := range names {
		text += fmt.Sprintf("  %s: {file: $ROOT/%s/testdata/%s.csv}\n", name, folder, name)
	}
	return text
}

const here = "report/internal/analysis/kinds/forecast"

// holds runs a project, in which every expectation must be met, and logs the gaps.
func holds(t *testing.T, project string) {
	t.Helper()
	met := 0
	for _, r := range projecttest.Run(t, project).All {
		for _, reproduction := range r.Reproductions {
			for _, gap := range reproduction.Columns {
				t.Logf("gap %s %s %.2g", reproduction.Against, gap.Column, gap.Largest)
			}
			met++
		}
	}
	if want := strings.Count(project, "against:"); met != want {
		t.Errorf("%d of %d expectations were checked", met, want)
	}
}

var models = []struct{ name, options string }{
	{"lc_none", "adjust: none"}, {"lc_deaths", "adjust: deaths"}, {"lc_e0", "adjust: e0"},
	{"uncentred_none", "fit: uncentred, adjust: none"}, {"uncentred_deaths", "fit: uncentred"}, {"poisson",
		"fit: poisson"},
}

func TestLeeCarterFitsMatchR(t *testing.T) {
	project := denmark + references(here, "lee-carter-age", "lee-carter-index", "lee-carter-fit") + "analyses:\n"
	for _, layout := range [][2]string{{"single", "separation: preston"}, {"grouped", "age_width: 5, open_age: 75"}} {
		for _, m := range models {
			if layout[0] == "grouped" && m.name == "lc_e0" {
				continue
			}
			fit := `{against: lee-carter-fit, table: fit, where: {WHERE}, within: {explained: 1e-6, deviance: 1e-3, loglik: 1e-3, parameters: 0}}`
			if m.name != "poisson" {
				fit = `{against: lee-carter-fit, table: fit, where: {WHERE}, within: {explained: 1e-6, share_singular: 1e-6, share_squared: 1e-6}},
      {against: lee-carter-fit, table: singular-values, where: {WHERE, component: 1}, columns: {value: s1}, within: {value: 1e-6}},
      {against: lee-carter-fit, table: singular-values, where: {WHERE, component: 2}, columns: {value: s2}, within: {value: 1e-6}}`
			}
			family, _, _ := strings.Cut(m.name, "_")
			project += strings.ReplaceAll(fmt.Sprintf(`  %s-%s: {kind: lee-carter, data: denmark, horizon: 1, %s, %s, expect: [
      {against: lee-carter-age, table: ages, where: {layout: %[1]s, model: %[5]s}, within: {ax: 1e-6, bx: 1e-7}},
      {against: lee-carter-index, table: index, where: {WHERE}, within: {kt: 1e-4}},
      %s]}
`, layout[0], strings.ReplaceAll(m.name, "_", "-"), layout[1], m.options, family, fit), "WHERE", "layout: "+layout[0]+", model: "+m.name)
		}
	}
	holds(t, project)
}

func TestLeeCarterForecastsMatchR(t *testing.T) {
	project := denmark + references(here, "e0-forecast", "rate-forecast", "e0-observed") + "analyses:\n"
	for _, m := range models {
		for _, from := range []string{"fitted", "observed"} {
			where := "where: {model: " + m.name + ", jump_off: " + from + "}"
			project += fmt.Sprintf(`  %s-%s:
    <<: {kind: lee-carter, data: denmark, separation: preston, jump_off: %[2]s, %s}
    expect:
      - {against: e0-observed, table: e0, within: {e0: 1e-6}}
      - {against: e0-forecast, table: e0, %s, within: {e0: 1e-4, lower: 1e-4, upper: 1e-4}}
`, strings.ReplaceAll(m.name, "_", "-"), from, m.options, where)
			if m.name == "lc_deaths" {
				project += "      - {against: rate-forecast, " + where + ", within: {mx: 0.001%, lower: 0.001%, upper: 0.001%}}\n"
			}
			if m.name == "lc_e0" {
				project += "      - {against: e0-observed, table: e0, columns: {fitted: e0_prepared}, within: {fitted: 1e-6}}\n"
			}
		}
	}
	holds(t, project)
}

// The index is known to 1e-4, which bounds what follows from it; package timeseries tests the models more closely.
func TestIndexModelsMatchR(t *testing.T) {
	const limits = "within: {kt: 1e-4, lower: 1e-4, upper: 1e-4}"
	holds(t, denmark+references("compute/timeseries", "random-walk-forecast", "arima-forecast", "arima-fit",
		"var-forecast", "var-portmanteau", "var-equations", "johansen", "adf", "ljung-box")+`
analyses:
  plain:
    <<: &usual {kind: lee-carter, data: denmark}
    expect:
      - {against: random-walk-forecast, table: index, where: {model: plain}, columns: {lower: lower_with_drift, upper: upper_with_drift}, `+limits+`}
      - {against: adf, table: unit-roots, where: {selection: aic}, within: {lags: 0, statistic: 1e-4, p_value: 1e-4, crit_5: 1e-6}}
      - {against: ljung-box, table: autocorrelation, where: {model: random_walk}, within: {statistic: 1e-4, p_value: 1e-4}}
  shared: {<<: *usual, drift_uncertainty: false, steps: [[1976, 1995]], expect: {against: random-walk-forecast, table: index, where: {model: shared_step}, `+limits+`}}
  apart: {<<: *usual, drift_uncertainty: false, steps: [1976, 1995], expect: {against: random-walk-forecast, table: index, where: {model: separate_steps}, `+limits+`}}
  spike: {<<: *usual, drift_uncertainty: false, spikes: {male: 1976, female: 1976}, expect: {against: random-walk-forecast, table: index, where: {model: spike}, `+limits+`}}
  ma: {<<: *usual, index: arima, expect: {against: arima-forecast, table: index, where: {model: arima_011}, within: {kt: 0.02, lower: 0.02, upper: 0.02}}}
  arma: {<<: *usual, index: arima, order: [1, 1, 1], expect: {against: arima-forecast, table: index, where: {model: arima_111}, within: {kt: 0.02, lower: 0.02, upper: 0.02}}}
  levels: {<<: *usual, index: var, form: levels, expect: {against: var-forecast, table: index, where: {form: levels}, `+limits+`}}
  differences:
    <<: *usual
    index: var
    expect:
      - {against: var-forecast, table: index, where: {form: differences}, `+limits+`}
      - {against: var-equations, table: equations, where: {form: differences}, columns: {sex: equation}, within: {r2: 1e-4, aic_per_obs: 1e-4}}
      - {against: var-portmanteau, table: portmanteau, where: {form: differences}, columns: {statistic: q}, within: {statistic: 1e-4, p_adjusted: 1e-4}}
      - {against: johansen, table: cointegration, columns: {lags: lagged_differences}, within: {statistic: 1e-4, p_value: 1e-4}}
`)
}

func TestLiLeeMatchesR(t *testing.T) {
	term := func(name, column string) string {
		return "      - {against: li-lee-fit, table: coefficients, where: {term: " + name + "}, columns: {estimate: " + column + "}, within: {estimate: 1e-5}}\n"
	}
	holds(t, denmark+references(here, "li-lee-age", "li-lee-index", "li-lee-fit", "li-lee-forecast")+`
analyses:
  observed:
    <<: &usual {kind: li-lee, data: denmark, separation: preston, paths: 100}
    jump_off: observed
    expect: {against: li-lee-forecast, table: e0, where: {jump_off: observed}, within: {e0: 1e-4}}
  fitted:
    <<: *usual
    expect:
      - {against: li-lee-age, table: ages, columns: {bx: common_bx, own_bx: specific_bx}, within: {ax: 1e-5, bx: 1e-7, own_bx: 1e-7}}
      - {against: li-lee-index, table: index, columns: &k {kt: common_kt, own_kt: specific_kt}, within: {kt: 1e-5, own_kt: 1e-5}}
      - {against: li-lee-forecast, table: index, columns: *k, within: {kt: 1e-5, own_kt: 1e-5}}
      - {against: li-lee-forecast, table: e0, where: {jump_off: fitted}, within: {e0: 1e-4}}
      - {against: li-lee-fit, table: fit, columns: {explained: explained_augmented}, within: {explained: 1e-5, explained_common: 1e-5}}
`+term("drift", "common_drift")+term("own constant", "ar_constant")+term("own slope", "ar_slope")+term("own sigma", "ar_sigma"))
}

func TestCairnsBlakeDowdMatchesR(t *testing.T) {
	holds(t, denmark+references(here, "cbd-index", "cbd-fit", "cbd-forecast")+`
analyses:
  pensions:
    kind: cairns-blake-dowd
    data: denmark
    drift_uncertainty: false
    expect:
      - {against: cbd-index, table: index, within: {k1: 1e-7, k2: 1e-7}}
      - {against: cbd-fit, table: fit, within: {mean_age: 0, deviance: 1e-3, drift1: 0.001%, drift2: 0.001%, var1: 0.001%, cov12: 0.001%, var2: 0.001%}}
      - {against: cbd-forecast, within: {qx: 0.001%, lower: 0.001%, upper: 0.001%}}
`)
}

func TestBacktestMatchesR(t *testing.T) {
	const errors = "cells: 0, rmse_log: 1e-4, mean_error_log: 1e-4, mae_e0: 1e-4, mean_error_e0: 1e-4"
	project := denmark + references(here,
		"backtest") + "  baseline: {file: $ROOT/" + here + "/testdata/backtest.csv, where: {model: no_change}, set: " +
		"{name: no-change}}\nanalyses:\n"
	for _, from := range []string{"fitted", "observed"} {
		var names []string
		project += "  " + from + ":\n    <<: {kind: backtest, data: denmark, cut_off: 2002, separation: preston}\n   " +
			" models:\n"
		for _, m := range models {
			project, names = project+"      "+m.name+": {jump_off: "+from+", "+m.options+"}\n", append(names, m.name)
		}
		project += fmt.Sprintf(`    expect:
      - {against: backtest, where: {%s}, within: {%s, years_covered: 0}}
      - {against: backtest, table: forecasts, where: {%[1]s, year: 2012}, columns: {e0: e0_last}, within: {e0: 1e-4}}
      - {against: baseline, table: scores, columns: {model: name}, where: {model: no-change}, within: {%[2]s}}
      - {against: baseline, table: forecasts, where: {model: no-change, year: 2012}, columns: {model: name, e0: e0_last}, within: {e0: 1e-4}}
`, "jump_off: "+from+", model: ["+strings.Join(names, ", ")+"]", errors)
	}
	holds(t, project)
}

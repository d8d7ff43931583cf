package timeseries_test

import (
	"math/cmplx"
	"testing"

	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/timeseries"
)

const z = 1.959963985

func reference(t *testing.T, name string) fixture.Rows {
	return fixture.Read(t, "testdata/"+name+".csv")
}

func danish(t *testing.T, sex string) (years, k []float64) {
	for _, r := range reference(t, "index-series") {
		if r["sex"] == sex {
			years, k = append(years, r.Num("year")), append(k, r.Num("kt"))
		}
	}
	return years, k
}

func danishPair(t *testing.T) [2][]float64 {
	_, female := danish(t, "female")
	_, male := danish(t, "male")
	return [2][]float64{female, male}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	sexes  = map[string]int{"female": 0, "male": 1}
	forms  = map[string]timeseries.Form{"levels": timeseries.Levels, "differences": timeseries.Differences}
	orders = map[string]timeseries.Order{"arima_011": timeseries.ARIMA011, "arima_111": timeseries.ARIMA111}
	events = map[string][]timeseries.Intervention{
		"shared_step": {{Shape: timeseries.Step, Times: []float64{1976, 1995}}},
		"separate_steps": {{Shape: timeseries.Step, Times: []float64{1976}},
			{Shape: timeseries.Step, Times: []float64{1995}}},
		"spike": {{Shape: timeseries.Spike, Times: []float64{1976}}},
	}
)

func walkOf(t *testing.T, r fixture.Row) *timeseries.RandomWalk {
	years, k := danish(t, r["sex"])
	return must(timeseries.FitRandomWalk(years, k, events[r["model"]]...))
}

func arimaOf(t *testing.T, r fixture.Row) *timeseries.ARIMA {
	_, k := danish(t, r["sex"])
	return must(timeseries.FitARIMA(k, orders[r["model"]]))
}

func varOf(t *testing.T, r fixture.Row) *timeseries.VAR {
	return must(timeseries.FitVAR(danishPair(t), forms[r["form"]]))
}

func checkForecast(t *testing.T, r fixture.Row, f timeseries.Forecast, suffix string, tolerance float64) {
	t.Helper()
	h := int(r.Num("year")) - 2013
	lower, upper := f.Limits(z)
	r.Near(t, "kt", f.Mean[h], tolerance)
	r.Near(t, "lower"+suffix, lower[h], tolerance)
	r.Near(t, "upper"+suffix, upper[h], tolerance)
}

func TestRandomWalkMatchesR(t *testing.T) {
	for _, r := range reference(t, "random-walk-fit") {
		w := walkOf(t, r)
		c := w.Drift
		switch r["term"] {
		case "drift":
		case "sigma":
			r.Near(t, "estimate", w.Sigma, 1e-6)
			continue
		case "step_1995":
			c = w.Effects[1]
		default:
			c = w.Effects[0]
		}
		r.Near(t, "estimate", c.Estimate, 1e-6)
		r.Near(t, "se", c.SE, 1e-6)
	}
	for _, r := range reference(t, "random-walk-forecast") {
		w := walkOf(t, r)
		checkForecast(t, r, w.Forecast(20, 1, timeseries.Shocks), "", 1e-6)
		checkForecast(t, r, w.Forecast(20, 1, timeseries.ShocksAndDrift), "_with_drift", 1e-6)
	}
}

func TestARIMAMatchesR(t *testing.T) {
	for _, r := range reference(t, "arima-likelihood") {
		_, k := danish(t, r["sex"])
		ar := 0.0
		if r["ar1"] != "" {
			ar = r.Num("ar1")
		}
		m := must(timeseries.ARIMAAt(k, ar, r.Num("ma1"), r.Num("drift")))
		r.Near(t, "sigma2", m.Sigma*m.Sigma, 1e-6)
		r.Near(t, "loglik", m.Likelihood.Log, 1e-6)
	}
	for _, r := range reference(t, "arima-fit") {
		m := arimaOf(t, r)
		for name, c := range map[string]timeseries.Coefficient{"ar1": m.AR, "ma1": m.MA, "drift": m.Drift} {
			if r[name] != "" {
				r.Near(t, name, c.Estimate, 2e-3)
				r.Near(t, "se_"+name, c.SE, 0.02*r.Num("se_"+name))
			}
		}
		r.Near(t, "sigma2", m.Sigma*m.Sigma, 1e-3*r.Num("sigma2"))
		r.Near(t, "loglik", m.Likelihood.Log, 1e-4)
		r.Near(t, "aic", m.Likelihood.AIC(), 2e-4)
		r.Near(t, "bic", m.Likelihood.BIC(), 2e-4)
	}
	for _, r := range reference(t, "arima-forecast") {
		f := arimaOf(t, r).Forecast(20, timeseries.Shocks)
		checkForecast(t, r, f, "", 0.02)
		r.Near(t, "se", f.SE[int(r.Num("year"))-2013], 0.02)
	}
}

func TestLjungBoxMatchesR(t *testing.T) {
	for _, r := range reference(t, "ljung-box") {
		residuals, terms, tolerance := walkOf(t, r).Residuals, 0, [2]float64{1e-6, 1e-6}
		if order, ok := orders[r["model"]]; ok {
			residuals, terms, tolerance = arimaOf(t, r).Residuals, 1+int(order), [2]float64{0.02, 0.005}
		}
		test := must(timeseries.LjungBox(residuals, int(r.Num("lags")), terms))
		r.Near(t, "df", float64(test.DF), 0)
		r.Near(t, "statistic", test.Statistic, tolerance[0])
		r.Near(t, "p_value", test.P, tolerance[1])
	}
}

func checkAll(t *testing.T, r fixture.Row, got map[string]float64) {
	t.Helper()
	for column, value := range got {
		r.Near(t, column, value, 1e-6)
	}
}

func checkCritical(t *testing.T, r fixture.Row, c timeseries.Critical) {
	t.Helper()
	checkAll(t, r, map[string]float64{"crit_1": c.At1, "crit_5": c.At5, "crit_10": c.At10})
}

func checkLikelihood(t *testing.T, r fixture.Row, l timeseries.Likelihood) {
	t.Helper()
	checkAll(t, r, map[string]float64{"loglik": l.Log, "aic_per_obs": l.AIC() / float64(l.N),
		"bic_per_obs": l.BIC() / float64(l.N)})
}

func TestADFMatchesStatsmodels(t *testing.T) {
	for _, r := range reference(t, "adf") {
		_, y := danish(t, r["sex"])
		if r["series"] == "difference" {
			y = timeseries.Changes(y)
		}
		terms := map[string]timeseries.Terms{"none": timeseries.NoTerms, "constant": timeseries.Constant,
			"trend": timeseries.Trend}[r["terms"]]
		test := must(timeseries.ADF(y, terms, 1))
		if r["selection"] == "aic" {
			test = must(timeseries.ADFByAIC(y, terms, 4))
		}
		checkAll(t, r, map[string]float64{"lags": float64(test.Lags), "nobs": float64(test.N),
			"statistic": test.Statistic, "p_value": test.P})
		checkCritical(t, r, test.Critical)
	}
}

func TestVARMatchesStatsmodels(t *testing.T) {
	for _, r := range reference(t, "var-coefficients") {
		m, i := varOf(t, r), sexes[r["equation"]]
		c := map[string]timeseries.Coefficient{"constant": m.Constant[i], "female_lag1": m.Lag[i][0],
			"male_lag1": m.Lag[i][1]}[r["term"]]
		checkAll(t, r, map[string]float64{"estimate": c.Estimate, "se": c.SE, "t": c.Estimate / c.SE})
	}
	for _, r := range reference(t, "var-equations") {
		e := varOf(t, r).Equations[sexes[r["equation"]]]
		checkAll(t, r, map[string]float64{"r2": e.R2, "adj_r2": e.AdjustedR2, "ssr": e.SSR, "sigma": e.Sigma, "f": e.F})
		checkLikelihood(t, r, e.Likelihood)
	}
	for _, r := range reference(t, "var-system") {
		m := varOf(t, r)
		checkAll(t, r, map[string]float64{
			"nobs": float64(m.Likelihood.N), "var_female": m.Covariance[0][0], "cov": m.Covariance[0][1],
			"var_male":       m.Covariance[1][1],
			"root_modulus_1": cmplx.Abs(m.Roots()[0]), "root_modulus_2": cmplx.Abs(m.Roots()[1]),
		})
		checkLikelihood(t, r, m.Likelihood)
	}
	for _, r := range reference(t, "var-portmanteau") {
		plain, adjusted, err := varOf(t, r).Portmanteau(int(r.Num("lags")))
		if err != nil {
			t.Fatal(err)
		}
		checkAll(t, r, map[string]float64{"df": float64(plain.DF), "q": plain.Statistic, "p_value": plain.P,
			"q_adjusted": adjusted.Statistic, "p_adjusted": adjusted.P})
	}
	for _, r := range reference(t, "var-forecast") {
		checkForecast(t, r, varOf(t, r).Forecast(20, timeseries.Shocks)[sexes[r["sex"]]], "", 1e-6)
	}
}

func TestJohansenMatchesStatsmodels(t *testing.T) {
	for _, r := range reference(t, "johansen") {
		c, rank := must(timeseries.Johansen(danishPair(t), int(r.Num("lagged_differences")))), int(r.Num("rank"))
		test := map[string]timeseries.RankTest{"trace": c.Trace[rank], "max": c.Max[rank]}[r["test"]]
		checkAll(t, r,
			map[string]float64{"nobs": float64(c.N), "eigenvalue": c.Eigenvalues[rank], "statistic": test.Statistic})
		r.Near(t, "p_value", test.P, 1e-4)
		if checkCritical(t, r, test.Critical); c.Rank() != 2 {
			t.Errorf("the rank is %d, but both trace statistics exceed their critical values", c.Rank())
		}
	}
}

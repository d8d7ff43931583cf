package forecasts

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"slices"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

const (
	// testableYears is the fewest years on which the tests of an index say anything.
	testableYears = 12
	significance  = 0.05
)

// A diagnosis gathers the tables on the index models of a job. A test that a
// series is too short or too regular for is left out.
type diagnosis struct {
	job *analysis.Job

	coefficients, models, unitRoots, autocorrelation     *tidy.Builder
	equations, system, roots, portmanteau, cointegration *tidy.Builder
}

func diagnose(job *analysis.Job, fits []*fit) error {
	d := &diagnosis{
		job:             job,
		coefficients:    newCoefficients(),
		models:          tidy.NewBuilder("index-models", msg.T("Models of the index, by their likelihood")),
		unitRoots:       tidy.NewBuilder("unit-roots", msg.T("Augmented Dickey-Fuller tests of the index")),
		autocorrelation: tidy.NewBuilder("autocorrelation", msg.T("Ljung-Box tests of the index model's residuals")),
		equations:       tidy.NewBuilder("equations", msg.T("The equations of the VAR")),
		system:          tidy.NewBuilder("system", msg.T("The VAR as a whole")),
		roots:           tidy.NewBuilder("roots", msg.T("The roots of the VAR")),
		portmanteau:     tidy.NewBuilder("portmanteau", msg.T("Portmanteau tests of the VAR's residuals")),
		cointegration:   tidy.NewBuilder("cointegration", msg.T("Johansen's tests of cointegration")),
	}
	err := analysis.Each(job, families(fits, func(f *fit) tidy.Key { return f.key }, "sex"), func(family []*fit) error {
		var k [2][]float64
		for _, f := range family {
			d.addIndex(f)
			k[f.index.own] = f.factors[0].k
		}
		if f := family[0]; f.index.pair != nil {
			d.addPair(f.key.Without("sex"), f.index.pair, k)
		}
		return nil
	})
	job.Add(describeCoefficients(d.coefficients.Table()))
	for _, b := range []*tidy.Builder{d.models, d.unitRoots, d.autocorrelation, d.equations, d.system, d.roots, d.portmanteau, d.cointegration} {
		job.Add(describeTests(b.Table()))
	}
	return err
}

func newCoefficients() *tidy.Builder {
	return tidy.NewBuilder("coefficients", msg.T("The coefficients of the index model"))
}

func describeCoefficients(t *tidy.Table) *tidy.Table {
	return t.Describe("estimate", msg.T("Estimate"), tidy.AutoDigits).Describe("se", msg.T("Standard error"), tidy.AutoDigits).Describe("t", msg.T("t-ratio"), 2)
}

func describeTests(t *tidy.Table) *tidy.Table {
	for _, c := range []struct {
		name, label string
		digits      int
	}{
		{"loglik", "Log-likelihood", 2}, {"aic", "AIC", 2}, {"bic", "BIC", 2}, {"aic_per_obs", "AIC per observation", 3}, {"bic_per_obs", "BIC per observation", 3},
		{"nobs", "Observations", 0}, {"df", "Degrees of freedom", 0}, {"statistic", "Statistic", 3}, {"p_value", "p-value", 4},
		{"crit_1", "Critical value, 1%", 2}, {"crit_5", "Critical value, 5%", 2}, {"crit_10", "Critical value, 10%", 2},
		{"adjusted", "Adjusted statistic", 3}, {"p_adjusted", "p-value, adjusted", 4}, {"eigenvalue", "Eigenvalue", 4},
		{"r2", "R²", 4}, {"adj_r2", "Adjusted R²", 4}, {"ssr", "Residual sum of squares", 2}, {"f", "F", 2},
		{"real", "Real part", 4}, {"imaginary", "Imaginary part", 4}, {"modulus", "Modulus", 4},
	} {
		t.Describe(c.name, msg.Label(c.label), c.digits)
	}
	return t
}

func addCoefficient(b *tidy.Builder, key tidy.Key, term string, c timeseries.Coefficient) {
	ratio := tidy.Missing
	if c.SE > 0 {
		ratio = c.Estimate / c.SE
	}
	b.Add(key.With("term", tidy.Text(term)), tidy.Num("estimate", c.Estimate), tidy.Num("se", tidy.OrMissing(c.SE)), tidy.Num("t", ratio))
}

func plain(estimate float64) timeseries.Coefficient {
	return timeseries.Coefficient{Estimate: estimate, SE: tidy.Missing}
}

func addWalk(b *tidy.Builder, key tidy.Key, w *timeseries.RandomWalk, effects []string) {
	addCoefficient(b, key, "drift", w.Drift)
	for i, name := range effects {
		addCoefficient(b, key, name, w.Effects[i])
	}
	addCoefficient(b, key, "sigma", plain(w.Sigma))
}

func (d *diagnosis) addCoefficients(f *fit) {
	add := func(term string, c timeseries.Coefficient) { addCoefficient(d.coefficients, f.key, term, c) }
	switch i := f.index; {
	case i.walk != nil:
		addWalk(d.coefficients, f.key, i.walk, i.effects)
	case i.arima != nil:
		if add("drift", i.arima.Drift); i.order == timeseries.ARIMA111 {
			add("ar", i.arima.AR)
		}
		add("ma", i.arima.MA)
		add("sigma", plain(i.arima.Sigma))
	case i.pair != nil:
		add("constant", i.pair.Constant[i.own])
		for j, sex := range pairSexes {
			add(sex+" lag", i.pair.Lag[i.own][j])
		}
	}
	if own := f.own; own != nil {
		add("own constant", own.Constant)
		add("own slope", own.Slope)
		add("own sigma", plain(own.Sigma))
	}
}

func (d *diagnosis) addIndex(f *fit) {
	if d.addCoefficients(f); f.logRates == nil {
		return
	}
	if f.index.pair != nil {
		e := f.index.pair.Equations[f.index.own]
		d.equations.Add(f.key, append([]tidy.Cells{tidy.Num("r2", e.R2), tidy.Num("adj_r2", e.AdjustedR2), tidy.Num("ssr", e.SSR), tidy.Num("sigma", e.Sigma), tidy.Num("f", e.F)}, perObservation(e.Likelihood)...)...)
	}
	key := f.key
	if f.liLee != nil { // the common index is tested once
		if key = key.Without(f.among); !f.firstOfFamily {
			return
		}
	}
	switch {
	case len(f.Years) < testableYears:
		d.job.Check("few-years", key).In("index").Note("With only %d years, the limits rest on a rough estimate of the noise, and the index is not tested.", len(f.Years))
	case !f.isEven():
		d.job.Check("index-not-tested", key).In("index").Note("The index is not tested, since the tests need evenly spaced years.")
	case f.index.walk != nil && f.index.walk.Sigma == 0:
		d.job.Check("index-not-tested", key).In("index").Warn("The index follows its trend exactly, so its limits have no width. The data look like a model's output.")
	default:
		d.addUnitRoots(key, f.factors[0].k)
		d.addAutocorrelation(key, f.index)
		d.addModels(key, f)
	}
}

func perObservation(l timeseries.Likelihood) []tidy.Cells {
	n := float64(l.N)
	return []tidy.Cells{tidy.Num("loglik", l.Log), tidy.Num("aic_per_obs", l.AIC()/n), tidy.Num("bic_per_obs", l.BIC()/n)}
}

func testCells(statistic, p float64, c timeseries.Critical) []tidy.Cells {
	return []tidy.Cells{tidy.Num("statistic", statistic), tidy.Num("p_value", p), tidy.Num("crit_1", c.At1), tidy.Num("crit_5", c.At5), tidy.Num("crit_10", c.At10)}
}

// probability words a p-value.
func probability(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return fmt.Sprintf("p = %.3f", p)
}

func (d *diagnosis) addUnitRoots(key tidy.Key, k []float64) {
	var p [2][3]float64
	for i, y := range [][]float64{k, timeseries.Changes(k)} {
		for terms, name := range []string{timeseries.NoTerms: "none", timeseries.Constant: "constant", timeseries.Trend: "trend"} {
			test, err := timeseries.ADFByAIC(y, timeseries.Terms(terms), min(4, (len(k)-8)/4))
			if err != nil {
				return
			}
			p[i][terms] = test.P
			d.unitRoots.Add(key.With("series", tidy.Text([]string{"level", "difference"}[i])).With("terms", tidy.Text(name)),
				append([]tidy.Cells{tidy.Num("lags", float64(test.Lags)), tidy.Num("nobs", float64(test.N))}, testCells(test.Statistic, test.P, test.Critical)...)...)
		}
	}
	level, change := p[0][timeseries.Trend], p[1][timeseries.Constant]
	switch check := d.job.Check("unit-root", key).In("unit-roots"); {
	case level < significance:
		check.Note("The index seems to return to a straight line (Dickey-Fuller %s), so limits that assume lasting shocks may be too wide.", probability(level))
	case change >= significance:
		check.Note("Even the changes of the index show no fixed mean (Dickey-Fuller %s): the pace of decline may have shifted, and the years fitted matter.", probability(change))
	default:
		check.Pass("The index wanders (Dickey-Fuller %s) while its changes keep to a mean (%s), as a random walk's would.", probability(level), probability(change))
	}
}

func (d *diagnosis) addAutocorrelation(key tidy.Key, i index) {
	var residuals []float64
	terms := 0
	if i.walk != nil {
		residuals = i.walk.Residuals
	} else if i.arima != nil {
		residuals, terms = i.arima.Residuals, 1+int(i.order)
	}
	longest, p := 0, 0.0
	for _, lags := range []int{5, 10} {
		if test, err := timeseries.LjungBox(residuals, lags, terms); err == nil && 2*lags <= len(residuals) {
			d.autocorrelation.Add(key.With("lags", tidy.Number(float64(lags))), tidy.Num("df", float64(test.DF)), tidy.Num("statistic", test.Statistic), tidy.Num("p_value", test.P))
			longest, p = lags, test.P
		}
	}
	d.reviewResiduals(key, "autocorrelation", "Ljung-Box", longest, p)
}

func (d *diagnosis) reviewResiduals(key tidy.Key, table, test string, lags int, p float64) {
	if check := d.job.Check("autocorrelation", key).In(table); lags > 0 && p < significance {
		check.Note("The index model leaves a pattern in its residuals (%s %s over %d lags), so its limits may be too wide or too narrow.", test, probability(p), lags)
	} else if lags > 0 {
		check.Pass("The residuals of the index model show no pattern over time (%s %s over %d lags).", test, probability(p), lags)
	}
}

// addModels sets the likelihoods of the models of one series side by side.
func (d *diagnosis) addModels(key tidy.Key, f *fit) {
	type rival struct {
		name string
		timeseries.Likelihood
	}
	var rivals []rival
	k := f.factors[0].k
	if w, err := timeseries.FitRandomWalk(f.Years, k); err == nil && w.Sigma > 0 {
		rivals = append(rivals, rival{"random walk", w.Likelihood})
	}
	if len(f.index.effects) > 0 {
		rivals = append(rivals, rival{"random walk with interventions", f.index.walk.Likelihood})
	}
	for _, order := range []timeseries.Order{timeseries.ARIMA011, timeseries.ARIMA111} {
		if m, err := timeseries.FitARIMA(k, order); err == nil {
			rivals = append(rivals, rival{order.String(), m.Likelihood})
		}
	}
	for _, r := range rivals {
		d.models.Add(key.With("model", tidy.Text(r.name)), tidy.Num("parameters", float64(r.Parameters)), tidy.Num("loglik", r.Log), tidy.Num("aic", r.AIC()), tidy.Num("bic", r.BIC()))
	}
	if slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(a.AIC(), b.AIC()) }); len(rivals) > 1 {
		d.job.Check("aic", key).In("index-models").Note("AIC is lowest for the %s, at %.1f against %.1f for the %s. That measures fit to the past; only a backtest shows which forecasts better.",
			rivals[0].name, rivals[0].AIC(), rivals[1].AIC(), rivals[1].name)
	}
}

func (d *diagnosis) addPair(key tidy.Key, m *timeseries.VAR, k [2][]float64) {
	for i, root := range m.Roots() {
		d.roots.Add(key.With("root", tidy.Number(float64(i+1))), tidy.Num("modulus", cmplx.Abs(root)), tidy.Num("real", real(root)), tidy.Num("imaginary", imag(root)))
	}
	if m.Form == timeseries.Levels && cmplx.Abs(m.Roots()[0]) < 1 {
		for i, mean := range m.LongRun() {
			addCoefficient(d.coefficients, key.With("sex", tidy.Text(pairSexes[i])), "long-run mean", plain(mean))
		}
	}
	n := m.Likelihood.N
	if n == 0 { // a published model has no residuals
		return
	}
	d.system.Add(key, append([]tidy.Cells{tidy.Num("nobs", float64(n)), tidy.Num("female_variance", m.Covariance[0][0]), tidy.Num("covariance", m.Covariance[0][1]), tidy.Num("male_variance", m.Covariance[1][1])},
		perObservation(m.Likelihood)...)...)
	longest, p := 0, 0.0
	for lags := 2; lags <= min(12, n/2); lags++ {
		if test, adjusted, err := m.Portmanteau(lags); err == nil {
			d.portmanteau.Add(key.With("lags", tidy.Number(float64(lags))), tidy.Num("df", float64(test.DF)),
				tidy.Num("statistic", test.Statistic), tidy.Num("p_value", test.P), tidy.Num("adjusted", adjusted.Statistic), tidy.Num("p_adjusted", adjusted.P))
			longest, p = lags, adjusted.P
		}
	}
	d.reviewResiduals(key, "portmanteau", "portmanteau", longest, p)
	d.addCointegration(key, m.Form, k)
}

func (d *diagnosis) addCointegration(key tidy.Key, form timeseries.Form, k [2][]float64) {
	for lags := 1; lags <= 2; lags++ {
		c, err := timeseries.Johansen(k, lags)
		if err != nil {
			return
		}
		for i, tests := range [][2]timeseries.RankTest{c.Trace, c.Max} {
			for rank, test := range tests {
				d.cointegration.Add(key.With("lags", tidy.Number(float64(lags))).With("test", tidy.Text([]string{"trace", "max"}[i])).With("rank", tidy.Number(float64(rank))),
					append([]tidy.Cells{tidy.Num("eigenvalue", c.Eigenvalues[rank])}, testCells(test.Statistic, test.P, test.Critical)...)...)
			}
		}
		if lags > 1 {
			continue
		}
		rank, status := c.Rank(), result.Note
		if rank == 0 && form == timeseries.Differences {
			status = result.Pass
		}
		d.job.Check("cointegration", key).In("cointegration").As(status, "Johansen's trace test gives the rank %d: %s.", rank, [...]string{
			"nothing ties the two indices together, which points to a VAR in differences",
			"the two indices are tied in the long run, which neither form of the VAR expresses, but the kind li-lee does",
			"it finds no unit root, which points to a VAR in levels, or else to a trend that has changed",
		}[rank])
	}
}

// reviewDirection warns when a forecast makes mortality rise.
func reviewDirection(job *analysis.Job, f *fit, k []float64, years []tidy.Value) {
	b, past := f.factors[0].b, f.factors[0].k
	change := k[len(k)-1] - past[len(past)-1]
	if change*floats.Sum(b) > 0 {
		job.Check("improvement-reverses", f.key).In("index").Warn("Mortality is forecast to rise: the index goes from %.2f to %.2f by %s.", past[len(past)-1], k[len(k)-1], years[len(years)-1])
		return
	}
	var rising []string
	for x, response := range b {
		if response*change > 1e-12 {
			rising = append(rising, f.Ages[x].String())
		}
	}
	if len(rising) > 0 {
		job.Check("rising-rates", f.key).In("bx").Note("The death rate is forecast to go on rising at age %s, where b is negative.", diag.Some(rising, 8))
	}
}

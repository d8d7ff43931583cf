package forecast

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

const (
	// testableYears is the fewest years on which the tests of an index say anything.
	testableYears = 12
	significance  = 0.05
)

// testColumns declares the columns of all the tables of tests.
var testColumns = []present.Column{
	present.Heading("model", msg.T("Model")), present.Heading("series", msg.T("Series")),
	present.Heading("terms", msg.T("Terms")), present.Heading("test", msg.T("Test")),
	present.Heading("root", msg.T("Root")), present.Heading("rank", msg.T("Rank")),
	statistic("lags", "Lags", tidy.AutoDigits), statistic("parameters", "Parameters", tidy.AutoDigits),
	statistic("nobs", "Observations", 0), statistic("df", "Degrees of freedom", 0),
	statistic("loglik", "Log-likelihood", 2), statistic("aic", "AIC", 2), statistic("bic", "BIC", 2),
	statistic("aic_per_obs", "AIC per observation", 3), statistic("bic_per_obs", "BIC per observation", 3),
	statistic("statistic", "Statistic", 3), statistic("p_value", "p-value", 4),
	statistic("adjusted", "Adjusted statistic", 3), statistic("p_adjusted", "p-value, adjusted", 4),
	statistic("crit_1", "Critical value, 1%%", 2), statistic("crit_5", "Critical value, 5%%", 2),
	statistic("crit_10", "Critical value, 10%%", 2), statistic("eigenvalue", "Eigenvalue", 4),
	statistic("r2", "R²", 4), statistic("adj_r2", "Adjusted R²", 4), statistic("f", "F", 2),
	statistic("ssr", "Residual sum of squares", 2), statistic("sigma", "Sigma", tidy.AutoDigits),
	statistic("female_variance", "Female variance", tidy.AutoDigits),
	statistic("male_variance", "Male variance", tidy.AutoDigits),
	statistic("covariance", "Covariance", tidy.AutoDigits),
	statistic("real", "Real part", 4), statistic("imaginary", "Imaginary part", 4), statistic("modulus", "Modulus", 4),
}

// A diagnosis gathers the tables on the index models of a job. A test that a
// series is too short or too regular for is left out.
type diagnosis struct {
	job *analysis.Job

	coefficients, models, unitRoots, autocorrelation     *present.Table
	equations, system, roots, portmanteau, cointegration *present.Table
}

// diagnose publishes the coefficients of the index models, and tests them.
func (m *fitter) diagnose(models []*factorModel) error {
	tests := func(name string, title msg.Key) *present.Table {
		return present.NewTable(name, msg.T(title), testColumns...)
	}
	d := &diagnosis{
		job:             m.job,
		coefficients:    newCoefficients(),
		models:          tests("index-models", "Models of the index, by their likelihood"),
		unitRoots:       tests("unit-roots", "Augmented Dickey-Fuller tests of the index"),
		autocorrelation: tests("autocorrelation", "Ljung-Box tests of the index model's residuals"),
		equations:       tests("equations", "The equations of the VAR"),
		system:          tests("system", "The VAR as a whole"),
		roots:           tests("roots", "The roots of the VAR"),
		portmanteau:     tests("portmanteau", "Portmanteau tests of the VAR's residuals"),
		cointegration:   tests("cointegration", "Johansen's tests of cointegration"),
	}
	tested := map[*timeseries.RandomWalk]bool{} // a trend that a family shares is tested once
	err := analysis.Each(m.job, input.Families(models, "sex"), func(family []*factorModel) error {
		for _, f := range family {
			for _, one := range f.factors {
				addTerms(d.coefficients, f.key, one.terms...)
			}
			if walk := f.trend().walk; f.hasPast() && !tested[walk] {
				d.testTrend(f.key.Without(m.among), f)
				tested[walk] = walk != nil
			}
		}
		if m.Index != "var" {
			return nil
		}
		p, err := m.pairOf(family)
		if err == nil {
			d.testPair(p)
		}
		return err
	})
	for _, t := range []*present.Table{
		d.coefficients, d.models, d.unitRoots, d.autocorrelation,
		d.equations, d.system, d.roots, d.portmanteau, d.cointegration,
	} {
		t.Publish(m.job)
	}
	present.Condense(m.job, "unit-roots", "unit-root")
	present.Condense(m.job, "index-models", "aic")
	return err
}

func (d *diagnosis) testTrend(key tidy.Key, f *factorModel) {
	trend := f.trend()
	if trend.pair != nil {
		d.addEquation(key, trend.pair)
	}
	switch notTested := d.job.Check("index-not-tested", key).In("index"); {
	case len(f.Years) < testableYears:
		d.job.Check("few-years", key).In("index").Note("With only %d years, the limits rest on a rough estimate of "+
			"the noise, and the index is not tested.", len(f.Years))
	case !f.isEven():
		notTested.Note("The index is not tested, since the tests need evenly spaced years.")
	case trend.walk != nil && trend.walk.Sigma == 0:
		notTested.Warn("The index follows its trend exactly, so its limits have no width. " +
			"The data look like a model's output.")
	default:
		d.testUnitRoots(key, trend.k)
		d.testAutocorrelation(key, trend.indexModel)
		d.compareModels(key, f.Years, trend)
	}
}

func testCells(statistic, p float64, c timeseries.Critical) []tidy.Cells {
	return []tidy.Cells{
		tidy.Num("statistic", statistic), tidy.Num("p_value", p),
		tidy.Num("crit_1", c.At1), tidy.Num("crit_5", c.At5), tidy.Num("crit_10", c.At10),
	}
}

func chiSquareCells(test timeseries.ChiSquare) []tidy.Cells {
	return []tidy.Cells{
		tidy.Num("df", float64(test.DF)), tidy.Num("statistic", test.Statistic), tidy.Num("p_value", test.P),
	}
}

// pValue writes a p-value as a formula.
func pValue(p float64) msg.Text {
	const least = 0.001
	if p < least {
		return msg.T("p < %.3f", least)
	}
	return msg.T("p = %.3f", p)
}

func (d *diagnosis) testUnitRoots(key tidy.Key, k []float64) {
	termNames := []msg.Key{timeseries.NoTerms: "none", timeseries.Constant: "constant", timeseries.Trend: "trend"}
	seriesNames := []msg.Key{"level", "difference"}
	var p [2][3]float64
	for i, y := range [][]float64{k, timeseries.Changes(k)} {
		for terms, name := range termNames {
			test, err := timeseries.ADFByAIC(y, timeseries.Terms(terms), min(4, (len(k)-8)/4))
			if err != nil {
				return
			}
			p[i][terms] = test.P
			size := []tidy.Cells{tidy.Num("lags", float64(test.Lags)), tidy.Num("nobs", float64(test.N))}
			d.unitRoots.Add(key.With("series", tidy.Word(seriesNames[i])).With("terms", tidy.Word(name)),
				append(size, testCells(test.Statistic, test.P, test.Critical)...)...)
		}
	}
	level, change := p[0][timeseries.Trend], p[1][timeseries.Constant]
	switch check := d.job.Check("unit-root", key).In("unit-roots"); {
	case level < significance:
		check.Note("The index seems to return to a straight line (Dickey-Fuller %s), "+
			"so limits that assume lasting shocks may be too wide.", pValue(level))
	case change >= significance:
		check.Note("Even the changes of the index show no fixed mean (Dickey-Fuller %s): "+
			"the pace of decline may have shifted, and the years fitted matter.", pValue(change))
	default:
		check.Pass("The index wanders (Dickey-Fuller %s) while its changes keep to a mean (%s), "+
			"as a random walk's would.", pValue(level), pValue(change))
	}
}

func (d *diagnosis) testAutocorrelation(key tidy.Key, index indexModel) {
	var residuals []float64
	terms := 0
	if index.walk != nil {
		residuals = index.walk.Residuals
	} else if index.arima != nil {
		residuals, terms = index.arima.Residuals, 1+int(index.order)
	}
	longest, p := 0, 0.0
	for _, lags := range []int{5, 10} {
		if test, err := timeseries.LjungBox(residuals, lags, terms); err == nil && 2*lags <= len(residuals) {
			d.autocorrelation.Add(key.With("lags", whole(lags)), chiSquareCells(test)...)
			longest, p = lags, test.P
		}
	}
	switch check := d.job.Check("autocorrelation", key).In("autocorrelation"); {
	case longest == 0:
	case p < significance:
		check.Note("The index model leaves a pattern in its residuals (Ljung-Box %s over %d lags), "+
			"so its limits may be too wide or too narrow.", pValue(p), longest)
	default:
		check.Pass("The residuals of the index model show no pattern over time (Ljung-Box %s over %d lags).",
			pValue(p), longest)
	}
}

// compareModels sets the likelihoods of the models of one index side by side.
func (d *diagnosis) compareModels(key tidy.Key, years []float64, trend *factor) {
	type rival struct {
		name tidy.Value
		timeseries.Likelihood
	}
	var rivals []rival
	if w, err := timeseries.FitRandomWalk(years, trend.k); err == nil && w.Sigma > 0 {
		rivals = append(rivals, rival{tidy.Word("random walk"), w.Likelihood})
	}
	if w := trend.walk; w != nil && len(w.Effects) > 0 {
		rivals = append(rivals, rival{tidy.Word("random walk with interventions"), w.Likelihood})
	}
	for _, order := range []timeseries.Order{timeseries.ARIMA011, timeseries.ARIMA111} {
		if m, err := timeseries.FitARIMA(trend.k, order); err == nil {
			rivals = append(rivals, rival{tidy.Text(order.String()), m.Likelihood})
		}
	}
	for _, r := range rivals {
		d.models.Add(key.With("model", r.name), tidy.Num("parameters", float64(r.Parameters)),
			tidy.Num("loglik", r.Log), tidy.Num("aic", r.AIC()), tidy.Num("bic", r.BIC()))
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(a.AIC(), b.AIC()) })
	if len(rivals) > 1 {
		d.job.Check("aic", key).In("index-models").Note("AIC is lowest for the %s, at %.1f against %.1f for the %s. "+
			"That measures fit to the past; only a backtest shows which forecasts better.",
			rivals[0].name, rivals[0].AIC(), rivals[1].AIC(), rivals[1].name)
	}
}

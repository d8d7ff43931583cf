package forecast

import (
	"math/cmplx"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func perObservation(l timeseries.Likelihood) []tidy.Cells {
	n := float64(l.N)
	return []tidy.Cells{
		tidy.Num("loglik", l.Log), tidy.Num("aic_per_obs", l.AIC()/n), tidy.Num("bic_per_obs", l.BIC()/n),
	}
}

// addEquation adds the fit of one sex's equation.
func (d *diagnosis) addEquation(key tidy.Key, v *timeseries.VAR) {
	e := v.Equations[placeInPair(key)]
	cells := []tidy.Cells{
		tidy.Num("r2", e.R2), tidy.Num("adj_r2", e.AdjustedR2), tidy.Num("ssr", e.SSR),
		tidy.Num("sigma", e.Sigma), tidy.Num("f", e.F),
	}
	d.equations.Add(key, append(cells, perObservation(e.Likelihood)...)...)
}

// testPair adds what concerns a VAR as a whole.
func (d *diagnosis) testPair(p pair) {
	key, v := p.key(), p[0].trend().pair
	for i, root := range v.Roots() {
		d.roots.Add(key.With("root", whole(i+1)),
			tidy.Num("modulus", cmplx.Abs(root)), tidy.Num("real", real(root)), tidy.Num("imaginary", imag(root)))
	}
	if v.Form == timeseries.Levels && cmplx.Abs(v.Roots()[0]) < 1 {
		for i, mean := range v.LongRun() {
			addTerms(d.coefficients, p[i].key, withoutError("long-run mean", mean))
		}
	}
	if !p[0].hasPast() { // a published model has no residuals
		return
	}
	cells := []tidy.Cells{
		tidy.Num("nobs", float64(v.Likelihood.N)), tidy.Num("female_variance", v.Covariance[0][0]),
		tidy.Num("covariance", v.Covariance[0][1]), tidy.Num("male_variance", v.Covariance[1][1]),
	}
	d.system.Add(key, append(cells, perObservation(v.Likelihood)...)...)
	if !p[0].isEven() {
		return
	}
	d.testPortmanteau(key, v)
	d.testCointegration(key, v.Form, p.indices())
}

func (d *diagnosis) testPortmanteau(key tidy.Key, v *timeseries.VAR) {
	longest, p := 0, 0.0
	for lags := 2; lags <= min(12, v.Likelihood.N/2); lags++ {
		if test, adjusted, err := v.Portmanteau(lags); err == nil {
			d.portmanteau.Add(key.With("lags", whole(lags)), append(chiSquareCells(test),
				tidy.Num("adjusted", adjusted.Statistic), tidy.Num("p_adjusted", adjusted.P))...)
			longest, p = lags, adjusted.P
		}
	}
	switch check := d.job.Check("autocorrelation", key).In("portmanteau"); {
	case longest == 0:
	case p < significance:
		check.Note("The index model leaves a pattern in its residuals (portmanteau %s over %d lags), "+
			"so its limits may be too wide or too narrow.", pValue(p), longest)
	default:
		check.Pass("The residuals of the index model show no pattern over time (portmanteau %s over %d lags).",
			pValue(p), longest)
	}
}

// rankFindings say what each rank of cointegration points to.
var rankFindings = [...]msg.Key{
	"Johansen's trace test gives the rank 0: nothing ties the two indices together, " +
		"which points to a VAR in differences.",
	"Johansen's trace test gives the rank 1: the two indices are tied in the long run, " +
		"which neither form of the VAR expresses, but the kind li-lee does.",
	"Johansen's trace test gives the rank 2: it finds no unit root, " +
		"which points to a VAR in levels, or else to a trend that has changed.",
}

func (d *diagnosis) testCointegration(key tidy.Key, form timeseries.Form, k [2][]float64) {
	for lags := 1; lags <= 2; lags++ {
		c, err := timeseries.Johansen(k, lags)
		if err != nil {
			return
		}
		add := func(name msg.Key, tests [2]timeseries.RankTest) {
			for rank, test := range tests {
				cells := []tidy.Cells{tidy.Num("eigenvalue", c.Eigenvalues[rank])}
				row := key.With("lags", whole(lags)).With("test", tidy.Word(name)).With("rank", whole(rank))
				d.cointegration.Add(row, append(cells, testCells(test.Statistic, test.P, test.Critical)...)...)
			}
		}
		add("trace", c.Trace)
		add("max", c.Max)
		if lags > 1 {
			continue
		}
		status := result.Note
		if c.Rank() == 0 && form == timeseries.Differences {
			status = result.Pass
		}
		d.job.Check("cointegration", key).In("cointegration").As(status, rankFindings[c.Rank()])
	}
}

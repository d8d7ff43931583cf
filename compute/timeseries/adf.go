package timeseries

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Terms are the deterministic terms of a Dickey-Fuller regression.
type Terms int

// The terms. The value of each is its number of columns.
const (
	NoTerms Terms = iota
	Constant
	Trend // and a constant
)

// Critical holds the critical values of a test at three levels.
type Critical struct{ At1, At5, At10 float64 }

// A UnitRoot is an augmented Dickey-Fuller test. A small P rejects a unit root.
type UnitRoot struct {
	Lags, N      int
	Statistic, P float64
	Critical     Critical
}

// ADF regresses the changes of y on its last level, so many lagged changes and
// the terms. The statistic is the t-ratio of the level. The p-value follows
// MacKinnon (1994), and the critical values MacKinnon (1996, 2010).
func ADF(y []float64, terms Terms, lags int) (UnitRoot, error) {
	fit, err := dickeyFuller(y, terms, lags, lags)
	if err != nil {
		return UnitRoot{}, err
	}
	level, n := fit.coefficient(0, fit.variance()), len(fit.residuals)
	tau, s := level.Estimate/level.SE, &surfaces[terms]
	at := func(i int) float64 { return polynomial(s.critical[i], 1/float64(n)) }
	return UnitRoot{Lags: lags, N: n, Statistic: tau, P: s.probability(tau),
		Critical: Critical{at(0), at(1), at(2)}}, nil
}

// ADFByAIC is [ADF] with the number of lags, up to most, that has the least AIC
// when all are fitted to the same rows.
func ADFByAIC(y []float64, terms Terms, most int) (UnitRoot, error) {
	best, least := -1, math.Inf(1)
	for lags := 0; lags <= most; lags++ {
		fit, err := dickeyFuller(y, terms, lags, most)
		if err != nil {
			return UnitRoot{}, err
		}
		n := len(fit.residuals)
		if aic := (Likelihood{normalLogLikelihood(fit.ssr, n), len(fit.beta), n}).AIC(); aic < least {
			best, least = lags, aic
		}
	}
	return ADF(y, terms, best)
}

// dickeyFuller fits the regression on all changes but the first skip.
func dickeyFuller(y []float64, terms Terms, lags, skip int) (*regression, error) {
	if terms < NoTerms || terms > Trend || lags < 0 {
		return nil, errors.New("the Dickey-Fuller test needs known terms and 0 or more lags")
	}
	if err := need(y, skip+lags+int(terms)+4, "this Dickey-Fuller test"); err != nil {
		return nil, err
	}
	changes := Changes(y)
	n := len(changes) - skip
	columns := [][]float64{y[skip : skip+n], ones(n), over(n, func(i int) float64 { return float64(i) })}[:1+terms]
	for j := 1; j <= lags; j++ {
		columns = append(columns, changes[skip-j:][:n])
	}
	fit, err := regress(changes[skip:], columns...)
	if err == nil && fit.exact {
		return nil, ErrDegenerate
	}
	return fit, err
}

// A surface holds MacKinnon's polynomials for one choice of terms.
type surface struct {
	least, middle, most float64       // bounds on the statistic
	low, high           [4]float64    // the normal quantile of P, below and above the middle
	critical            [3][4]float64 // in 1/N, at 1%, 5% and 10%
}

var surfaces = [...]surface{
	NoTerms: {
		-19.04, -1.04, math.Inf(1), [4]float64{0.6344, 1.2378, 0.032496},
		[4]float64{0.4797, 0.93557, -0.06999, 0.033066},
		[3][4]float64{{-2.56574, -2.2358, -3.627}, {-1.94100, -0.2686, -3.365, 31.223},
			{-1.61682, 0.2656, -2.714, 25.364}},
	},
	Constant: {
		-18.83, -1.61, 2.74, [4]float64{2.1659, 1.4412, 0.038269}, [4]float64{1.7339, 0.93202, -0.12745, -0.010368},
		[3][4]float64{{-3.43035, -6.5393, -16.786, -79.433}, {-2.86154, -2.8903, -4.234, -40.040},
			{-2.56677, -1.5384, -2.809}},
	},
	Trend: {
		-16.18, -2.89, 0.70, [4]float64{3.2512, 1.6047, 0.049588}, [4]float64{2.5261, 0.61654, -0.37956, -0.060285},
		[3][4]float64{{-3.95877, -9.0531, -28.428, -134.155}, {-3.41049, -4.3904, -9.036, -45.374},
			{-3.12705, -2.5856, -3.925, -22.380}},
	},
}

func (s *surface) probability(tau float64) float64 {
	switch {
	case tau < s.least:
		return 0
	case tau > s.most:
		return 1
	case tau <= s.middle:
		return distuv.UnitNormal.CDF(polynomial(s.low, tau))
	}
	return distuv.UnitNormal.CDF(polynomial(s.high, tau))
}

func polynomial(c [4]float64, x float64) float64 { return c[0] + x*(c[1]+x*(c[2]+x*c[3])) }

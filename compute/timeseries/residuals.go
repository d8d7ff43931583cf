package timeseries

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A ChiSquare is a test statistic with its degrees of freedom and its upper-tail probability.
type ChiSquare struct {
	Statistic float64
	DF        int
	P         float64
}

func chiSquare(statistic float64, df int) ChiSquare {
	return ChiSquare{statistic, df, distuv.ChiSquared{K: float64(df)}.Survival(statistic)}
}

// LjungBox tests residuals for autocorrelation up to a lag, by
// Q = N(N + 2) Σ ρ(j)²/(N − j) (Ljung and Box, 1978). The degrees of freedom are
// the lags less the number of AR and MA terms that were fitted.
func LjungBox(residuals []float64, lags, fitted int) (ChiSquare, error) {
	if fitted < 0 || lags <= fitted {
		return ChiSquare{}, fmt.Errorf("the Ljung-Box test needs more lags than the %d fitted terms", fitted)
	}
	if err := need(residuals, lags+1, "this Ljung-Box test"); err != nil {
		return ChiSquare{}, err
	}
	e, n := slices.Clone(residuals), len(residuals)
	floats.AddConst(-stat.Mean(e, nil), e)
	total, q := floats.Dot(e, e), 0.0
	if total == 0 {
		return ChiSquare{}, ErrDegenerate
	}
	for j := 1; j <= lags; j++ {
		rho := floats.Dot(e[j:], e[:n-j]) / total
		q += rho * rho / float64(n-j)
	}
	return chiSquare(float64(n*(n+2))*q, lags-fitted), nil
}

// Portmanteau tests the residuals of a fitted model for correlation up to a
// lag of 2 or more. With G(j) their covariance at lag j and
// q(j) = tr(G(j)′ G(0)⁻¹ G(j) G(0)⁻¹), the plain statistic is T Σ q(j), and the
// one adjusted for short series is T² Σ q(j)/(T − j).
func (m *VAR) Portmanteau(lags int) (plain, adjusted ChiSquare, err error) {
	e, n := m.Residuals, len(m.Residuals[0])
	if lags < 2 || lags >= n {
		return plain, adjusted, fmt.Errorf(
			"the portmanteau test needs at least 2 lags, and fewer than the %d residuals", n)
	}
	precision := moments(e, e, n).inverse()
	sum, weighted := 0.0, 0.0
	for j := 1; j <= lags; j++ {
		g := moments([2][]float64{e[0][j:], e[1][j:]}, [2][]float64{e[0][:n-j], e[1][:n-j]}, n)
		q := g.transposed().times(precision).times(g).times(precision).trace()
		sum, weighted = sum+q, weighted+q/float64(n-j)
	}
	return chiSquare(float64(n)*sum, 4*(lags-1)), chiSquare(float64(n*n)*weighted, 4*(lags-1)), nil
}

package timeseries

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Cointegration holds Johansen's tests for two series. Each array is indexed by
// the rank under the null hypothesis.
type Cointegration struct {
	N           int
	Eigenvalues [2]float64
	Trace, Max  [2]RankTest
}

// A RankTest is one of Johansen's statistics. A small P rejects its rank.
type RankTest struct {
	Statistic, P float64
	Critical     Critical
}

// Johansen tests two evenly spaced series for cointegration, with an
// unrestricted constant and so many lagged changes. Critical values follow
// MacKinnon, Haug and Michelis (1999), and p-values Doornik's (1998) gamma laws.
func Johansen(y [2][]float64, lags int) (Cointegration, error) {
	if lags < 0 {
		return Cointegration{}, errors.New("the Johansen test needs 0 or more lags")
	}
	if err := needPair(y, 3*lags+7, "this Johansen test"); err != nil {
		return Cointegration{}, err
	}
	changes := [2][]float64{Changes(y[0]), Changes(y[1])}
	n := len(changes[0]) - lags
	columns := [][]float64{ones(n)}
	for j := 1; j <= lags; j++ {
		columns = append(columns, changes[0][lags-j:][:n], changes[1][lags-j:][:n])
	}
	var r [2][2][]float64 // the residuals of the changes, then of the lagged levels
	for i := range y {
		for k, series := range [][]float64{changes[i][lags:], y[i][lags:][:n]} {
			fit, err := regress(series, columns...)
			if err != nil || fit.exact {
				return Cointegration{}, ErrDegenerate
			}
			r[k][i] = fit.residuals
		}
	}
	s00, s01, s11 := moments(r[0], r[0], n), moments(r[0], r[1], n), moments(r[1], r[1], n)
	roots := s11.inverse().times(s01.transposed()).times(s00.inverse()).times(s01).eigenvalues()
	if s00.singular() || s11.singular() || real(roots[0]) > 1-1e-12 {
		return Cointegration{}, ErrDegenerate
	}
	return rankTests([2]float64{real(roots[0]), max(real(roots[1]), 0)}, n), nil
}

func rankTests(eigenvalues [2]float64, n int) Cointegration {
	first, second := -float64(n)*math.Log1p(-eigenvalues[0]), -float64(n)*math.Log1p(-eigenvalues[1])
	test := func(statistic, mean, variance float64, critical Critical) RankTest {
		gamma := distuv.Gamma{Alpha: mean * mean / variance, Beta: mean / variance}
		return RankTest{statistic, gamma.Survival(statistic), critical}
	}
	last := test(second, 1, 2, Critical{6.6349, 3.8415, 2.7055}) // chi-square on one degree of freedom
	return Cointegration{
		N: n, Eigenvalues: eigenvalues,
		Trace: [2]RankTest{test(first+second, 8.32, 14.5, Critical{19.9349, 15.4943, 13.4294}), last},
		Max:   [2]RankTest{test(first, 7.5305, 12.6165, Critical{18.52, 14.2639, 12.2971}), last},
	}
}

// Rank returns the first rank that the trace test does not reject at 5%, or 2.
func (c Cointegration) Rank() int {
	for rank, test := range c.Trace {
		if test.Statistic <= test.Critical.At5 {
			return rank
		}
	}
	return 2
}

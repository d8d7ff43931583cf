package timeseries

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ExtendLine fits a straight line to y against x by least squares, and returns
// its value at x0 with the prediction limits for a new observation there:
// ± t·s·√(1 + 1/n + (x0 − x̄)²/Σ(x − x̄)²), with n − 2 degrees of freedom.
func ExtendLine(x, y []float64, x0, confidence float64) (value, lower, upper float64, err error) {
	if err := need(y, 3, "a line with limits"); err != nil {
		return 0, 0, 0, err
	}
	if len(x) != len(y) || !(confidence > 0 && confidence < 1) {
		return 0, 0, 0, errors.New("a line needs one x for each y, and a confidence level between 0 and 1")
	}
	n := float64(len(y))
	mean, variance := stat.MeanVariance(x, nil)
	if !(variance > 0) {
		return 0, 0, 0, ErrDegenerate
	}
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	squares := 0.0
	for i := range y {
		residual := y[i] - intercept - slope*x[i]
		squares += residual * residual
	}
	t := distuv.StudentsT{Sigma: 1, Nu: n - 2}.Quantile(0.5 + confidence/2)
	margin := t * math.Sqrt(squares/(n-2)*(1+1/n+(x0-mean)*(x0-mean)/(variance*(n-1))))
	value = intercept + slope*x0
	return value, value - margin, value + margin, nil
}

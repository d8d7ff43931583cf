package timeseries_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/timeseries"
)

// By hand: the line is 0.6 + 0.8x, the residuals' squares add up to 3.6, and t(0.975, 3) is 3.182446.
func TestExtendLine(t *testing.T) {
	value, lower, upper, err := timeseries.ExtendLine([]float64{1, 2, 3, 4, 5}, []float64{1, 3, 2, 5, 4}, 6, 0.95)
	margin := 3.182446 * math.Sqrt(3.6/3*(1+0.2+0.9))
	if err != nil || math.Abs(value-5.4) > 1e-12 || math.Abs(upper-5.4-margin) > 1e-5 ||
		math.Abs(5.4-lower-margin) > 1e-5 {
		t.Errorf("got %g (%g to %g), %v; want 5.4 ± %g", value, lower, upper, err, margin)
	}
	if _, _, _, err := timeseries.ExtendLine([]float64{1, 1, 1}, []float64{1, 2, 3}, 2, 0.95); err == nil {
		t.Error("a line was drawn through one date")
	}
}

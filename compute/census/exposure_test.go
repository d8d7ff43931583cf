package census_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/census"
	"gonum.org/v1/gonum/floats"
)

func TestTriangleExposure(t *testing.T) {
	// With no deaths, each of those who enter a triangle has half a year in it.
	if got := census.TriangleExposure(1000, 0, 900, 0); got != 950 {
		t.Errorf("the exposure is %g; want 950", got)
	}
	// Where the triangles have as many deaths, it is the mean of the counts on 1 January and a year later.
	if got := census.TriangleExposure(1000, 30, 900, 30); got != (900+970)/2 {
		t.Errorf("the exposure is %g; want 935", got)
	}
}

func TestCompletedRecoversALinearSchedule(t *testing.T) {
	// People at exact age x are 1000 − 10x. The age reached x runs from x − ½ to x + ½.
	between := func(from, to float64) float64 { return (to - from) * (1000 - 5*(from+to)) }
	reached := []float64{between(0, 0.5)}
	for x := 1.0; x < 20; x++ {
		reached = append(reached, between(x-0.5, x+0.5))
	}
	reached = append(reached, between(19.5, 100))
	completed := census.Completed(reached, false, true)
	for x := 1; x < 19; x++ {
		if want := between(float64(x), float64(x+1)); math.Abs(completed[x]-want) > 1e-9 {
			t.Errorf("age %d has %g; want %g", x, completed[x], want)
		}
	}
	if got, want := floats.Sum(completed), floats.Sum(reached); math.Abs(got-want) > 1e-9 {
		t.Errorf("the total is %g; want %g", got, want)
	}
}

package projection_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/projection"
	"gonum.org/v1/gonum/floats"
)

func TestSpread(t *testing.T) {
	from := age.FromStarts(0, 1, 3, 13, 17)
	got := projection.Spread([]float64{7, 2, -100, 40, 5}, from, age.Regular(5, 20))
	if want := []float64{7 + 2 - 20, -50, -30 + 20, 20 + 5, 0}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWeights(t *testing.T) {
	years := []projection.Date{{Middle: 2020}, {Middle: 2030}}
	periods := []projection.Date{{Middle: 2017, Reach: 2}, {Middle: 2022, Reach: 2}}
	for name, c := range map[string]struct {
		dates []projection.Date
		start float64
		want  []float64
	}{
		"a line has its mean in the middle of the step": {years, 2020, []float64{0.75, 0.25}},
		"beyond the dates the nearest holds":            {years, 2040, []float64{0, 1}},
		"2018 to 2022 take their own periods":           {periods, 2017.5, []float64{0.4, 0.6}},
		"one date holds throughout":                     {years[:1], 1990, []float64{1}},
	} {
		if got := projection.Weights(c.dates, c.start, 5); !floats.EqualApprox(got, c.want, 1e-12) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestMeasuresOfAProjection(t *testing.T) {
	step := projection.Step{Years: 5, Fertility: []float64{0, 0.25, 0.25}, Decline: 0.5}
	if got := step.TotalFertility(); got != (2.5+1.25)/2 {
		t.Errorf("fertility that falls from 2.5 to 1.25 has the mean %g", got)
	}
	people := projection.Population{{30, 40, 5}, {20, 60, 15}}
	if young, old, total := people.Dependency(1, 2); young != 50 || old != 20 || total != 70 {
		t.Errorf("the dependency ratios are %g, %g and %g; want 50, 20 and 70", young, old, total)
	}
	if young, _, _ := people.Dependency(1, 1); !math.IsNaN(young) {
		t.Errorf("with nobody of working age the ratio is %g", young)
	}
}

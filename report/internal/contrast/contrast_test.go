package contrast

import (
	"math"
	"slices"
	"testing"
)

func TestSubtract(t *testing.T) {
	for name, c := range map[string]struct {
		a, b     Estimate
		outcome  Outcome
		tenths   float64
		misleads bool
	}{
		"no limits":                 {Exact(80.31), Exact(80.1), Higher, 2, false},
		"limits on one side":        {Estimate{80, 70, 90}, Exact(81), Lower, -10, false},
		"a half rounds up":          {Exact(80.35), Exact(80.2), Higher, 2, false},
		"a half rounds down":        {Exact(80.2), Exact(80.35), Lower, -2, false},
		"80.1 less 80.0 is none":    {Exact(80.06), Exact(80.04), Same, 0, true},
		"80.0 less 80.0 is some":    {Exact(80.04), Exact(79.96), Higher, 1, true},
		"on the margin, of 3, 4, 5": {Estimate{85, 82, 85.5}, Estimate{80, 79.5, 84}, NotSignificant, 50, false},
		"beyond the margin":         {Estimate{85.1, 82.1, 99}, Estimate{80, 60, 84}, Higher, 51, false},
		"the other way round":       {Estimate{80, 60, 84}, Estimate{85.1, 82.1, 99}, Lower, -51, false},
		"equal, with limits":        {Estimate{80, 79, 81}, Estimate{80, 79, 81}, NotSignificant, 0, false},
		"significant, but tiny":     {Estimate{80.04, 80.03, 80.05}, Estimate{80, 79.99, 80.01}, Same, 0, false},
		"limits of no width":        {Estimate{1, 1, 1}, Estimate{1, 1, 1}, Same, 0, false},
	} {
		d := Subtract(c.a, c.b, 1)
		if d.Outcome != c.outcome || Steps(d.Size, 1) != c.tenths || d.Misleads != c.misleads {
			t.Errorf("%s: got %+v", name, d)
		}
	}
}

func TestPercent(t *testing.T) {
	if d := Percent(Exact(0.0022), Exact(0.0025), 0); d.Outcome != Lower || Steps(d.Size, 0) != -12 {
		t.Errorf("got %+v, want 12%% lower", d)
	}
	if d := Percent(Exact(1004), Exact(1000), 0); d.Outcome != Same {
		t.Errorf("got %+v, want 0.4%% to round to none", d)
	}
	if d := Percent(Estimate{3, 2, 4}, Estimate{2, 1, 3}, 0); d.Outcome != NotSignificant {
		t.Errorf("got %+v, want 1 to be within √2", d)
	}
}

func TestTiesAreAtTheDigitsShown(t *testing.T) {
	values := []float64{84.95, math.NaN(), 85.04, 84.94, -3}
	for _, c := range [][2][]int{
		{Highest(values, 1), {2, 0}}, {Highest(values, 2), {2}}, {Highest(values, 0), {2, 0, 3}},
		{Lowest(values, 1), {4}}, {Lowest(values[1:2], 1), nil},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
}

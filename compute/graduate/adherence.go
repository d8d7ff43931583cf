package graduate

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Test is a statistic, and the chance of one so extreme if the curve were true.
type Test struct{ Statistic, P float64 }

// Adherence holds the standard tests of how well a graduation keeps to its data
// (Benjamin and Pollard, 1980; Forfar, McCutcheon and Wilkie, 1988).
type Adherence struct {
	// Cells are the fitted ages, merged from the youngest until each expects five deaths.
	Cells            age.Grid
	Deaths, Expected []float64
	Z                []float64 // (D − μ)/√μ
	DF               float64   // the cells less the effective parameters

	ChiSquare, Deviance Test
	// Deviations is Pearson's χ² of the counts of Z, cut at −1, 0 and 1, against the normal.
	Deviations       Test
	Beyond2, Beyond3 int  // how many of Z lie further than that from zero
	Signs            Test // the number of positive Z; two-sided
	Runs             Test // the number of runs of positive Z, against too few (Stevens)
	Serial           Test // the correlation of neighbouring Z, against a positive one
}

// Adherence tests the curve. It returns [ErrTooFewDeaths] if that leaves under one degree of freedom.
func (c *Curve) Adherence() (*Adherence, error) {
	a := c.mergedCells()
	cells := float64(len(a.Cells))
	a.DF = cells - c.EDF
	if a.DF < 1 || cells < 3 {
		return nil, fmt.Errorf("%w to test the fit", ErrTooFewDeaths)
	}
	var classes [4]float64
	var positive, runs float64
	for i, expected := range a.Expected {
		z := (a.Deaths[i] - expected) / math.Sqrt(expected)
		a.Z = append(a.Z, z)
		classes[int(min(max(math.Ceil(z)+1, 0), 3))]++
		if z > 0 {
			positive++
			if i == 0 || a.Z[i-1] <= 0 {
				runs++
			}
		}
	}
	a.Beyond2 = floats.Count(func(z float64) bool { return math.Abs(z) > 2 }, a.Z)
	a.Beyond3 = floats.Count(func(z float64) bool { return math.Abs(z) > 3 }, a.Z)
	tail := cells * distuv.UnitNormal.CDF(-1)
	a.ChiSquare = chiSquareTest(floats.Dot(a.Z, a.Z), a.DF)
	a.Deviance = chiSquareTest(poissonDeviance(a.Deaths, a.Expected), a.DF)
	a.Deviations = chiSquareTest(stat.ChiSquare(classes[:], []float64{tail, cells/2 - tail, cells/2 - tail, tail}), 3)
	a.Signs = Test{positive, min(1, 2*distuv.Binomial{N: cells, P: 0.5}.CDF(min(positive, cells-positive)))}
	a.Runs = runsTest(runs, positive, cells)
	a.Serial = serialTest(a.Z)
	return a, nil
}

// mergedCells merges ages until five deaths are expected. A remainder joins the last cell.
func (c *Curve) mergedCells() *Adherence {
	const least = 5
	a, left := new(Adherence), floats.Sum(c.Expected)
	for i, group := range c.Fitted.Ages {
		last := len(a.Cells) - 1
		if last < 0 || a.Expected[last] >= least && left >= least {
			a.Cells = append(a.Cells, age.Group{Start: group.Start})
			a.Deaths, a.Expected = append(a.Deaths, 0), append(a.Expected, 0)
			last++
		}
		a.Cells[last].Width += group.Width
		a.Deaths[last] += c.Fitted.Deaths[i]
		a.Expected[last] += c.Expected[i]
		left -= c.Expected[i]
	}
	return a
}

func chiSquareTest(x, df float64) Test { return Test{x, distuv.ChiSquared{K: df}.Survival(x)} }

func runsTest(runs, positive, cells float64) Test {
	if positive == 0 {
		return Test{0, 1}
	}
	choose, p := combin.LogGeneralizedBinomial, 0.0
	for t := 1.0; t <= runs; t++ {
		p += math.Exp(choose(positive-1, t-1) + choose(cells-positive+1, t) - choose(cells, positive))
	}
	return Test{runs, min(p, 1)}
}

func serialTest(z []float64) Test {
	centred := append([]float64(nil), z...)
	floats.AddConst(-stat.Mean(z, nil), centred)
	r := 0.0
	if squares := floats.Dot(centred, centred); squares > 0 {
		r = floats.Dot(centred[1:], centred[:len(z)-1]) / squares
	}
	return Test{r, distuv.UnitNormal.Survival(r * math.Sqrt(float64(len(z))))}
}

// CumulativeDeviation tests Σ(D − μ)/√Σμ over some of the fitted ages, which
// must be chosen before the deviations are seen. Over all of them it is zero
// by construction, so ok is false for all, as it is for none.
func (c *Curve) CumulativeDeviation(ages AgeRange) (test Test, ok bool) {
	var deaths, expected float64
	inside := 0
	for i, group := range c.Fitted.Ages {
		if ages.has(group) {
			deaths, expected, inside = deaths+c.Fitted.Deaths[i], expected+c.Expected[i], inside+1
		}
	}
	if expected == 0 || inside == len(c.Fitted.Ages) {
		return Test{}, false
	}
	z := (deaths - expected) / math.Sqrt(expected)
	return Test{z, 2 * distuv.UnitNormal.Survival(math.Abs(z))}, true
}

// Package indirect estimates mortality where deaths are not all registered: the share of adult deaths that is
// recorded, by the death-distribution methods, and child mortality from what mothers report.
//
// The death-distribution methods take counts for the ages 0-4, 5-9 and so on, with the last group open. They assume
// that deaths are missed to the same degree at all adult ages, that each census is too, and that ages are right.
// Completeness is relative to the population as counted, so it is what rates are to be divided by, and may exceed 1.
package indirect

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// width is that of the age groups.
const width = 5

// TwoCensuses are two counts of a population, with the events between them.
type TwoCensuses struct {
	Sex           lifetable.Sex
	First, Second []float64
	Years         float64   // from the first to the second
	Deaths        []float64 // recorded in a year, on average
	Migrants      []float64 // net arrivals in a year; nil for none
}

// OneCensus is a count of a population that is taken to be stable, with a year's deaths.
type OneCensus struct {
	Sex        lifetable.Sex
	Population []float64
	Deaths     []float64
	// Lag is the years by which the middle of the deaths' period comes before the census.
	Lag float64
}

// A Trim names the age groups from which an estimate is taken, by their first ages. Both ends belong to it.
type Trim struct{ From, To int }

// String writes the trim as "30-65".
func (t Trim) String() string { return fmt.Sprintf("%d-%d", t.From, t.To) }

// Has reports whether the group that starts at age x belongs to the trim.
func (t Trim) Has(x float64) bool { return float64(t.From) <= x && x <= float64(t.To) }

// Fits reports whether the trim has four groups or more, all from age 5 on and below an open age.
func (t Trim) Fits(open int) bool {
	return t.From%width == 0 && t.To%width == 0 && t.From >= width && t.To-t.From >= 3*width && t.To < open
}

func (t Trim) of(byAge []float64) []float64 { return byAge[t.From/width : t.To/width+1] }

// ErrNoLine says that the points of a growth balance do not rise together, so that no line describes them.
var ErrNoLine = errors.New("the death rates that the population implies do not rise with those recorded")

// A Balance is the line through the death rates above each age: those that the population's age
// structure and growth imply (Y) against those recorded (X). Both are NaN at age 0.
type Balance struct {
	X, Y []float64
	// Intercept is, from one census, the growth rate.
	Intercept, Slope float64
	Completeness     float64
	// CensusRatio is the coverage of the first census over that of the second, or 1 with one census.
	CensusRatio float64
}

// GrowthBalance is the generalised growth balance method (Hill, 1987). Above each
// age, the rate of entry less the rate of growth is the true death rate.
func (c TwoCensuses) GrowthBalance(trim Trim) (Balance, error) {
	if err := c.validate(trim); err != nil {
		return Balance{}, err
	}
	b := newBalance(len(c.Deaths))
	for i := 1; i < len(c.Deaths); i++ {
		first, second := floats.Sum(c.First[i:]), floats.Sum(c.Second[i:])
		entries := math.Sqrt(c.First[i-1]*c.Second[i]) / width
		if c.Migrants != nil {
			entries += floats.Sum(c.Migrants[i:])
		}
		people := math.Sqrt(first * second)
		b.X[i], b.Y[i] = floats.Sum(c.Deaths[i:])/people, (entries-(second-first)/c.Years)/people
	}
	err := b.fit(trim)
	b.CensusRatio = math.Exp(b.Intercept * c.Years)
	return b, err
}

// Brass is the growth balance method for a stable population (Brass, 1975).
func (c OneCensus) Brass(trim Trim) (Balance, error) {
	b, err := c.twice().GrowthBalance(trim)
	b.Completeness, b.CensusRatio = b.Completeness*math.Exp(b.Intercept*c.Lag), 1
	return b, err
}

// twice returns the census as two between which nothing grows, which leaves the growth rate in the intercept.
func (c OneCensus) twice() TwoCensuses {
	return TwoCensuses{Sex: c.Sex, First: c.Population, Second: c.Population, Years: 1, Deaths: c.Deaths}
}

func newBalance(n int) Balance {
	b := Balance{X: make([]float64, n), Y: make([]float64, n)}
	b.X[0], b.Y[0] = math.NaN(), math.NaN()
	return b
}

// fit draws the line whose slope is the ratio of the standard deviations, as both variables have errors.
func (b *Balance) fit(trim Trim) error {
	x, y := trim.of(b.X), trim.of(b.Y)
	if !(stat.Correlation(x, y, nil) > 0) {
		return ErrNoLine
	}
	b.Slope = stat.StdDev(y, nil) / stat.StdDev(x, nil)
	b.Intercept, b.Completeness = stat.Mean(y, nil)-b.Slope*stat.Mean(x, nil), 1/b.Slope
	return nil
}

// SeemSwapped reports whether the censuses fit the deaths far better in the other order. In the right order, the
// points of the growth balance lie near a line through the origin. In the wrong one, twice the growth rate lifts
// them off it, and large and small cohorts scatter them. Heavy emigration that is not given can look the same.
func (c TwoCensuses) SeemSwapped() bool {
	trim := Trim{width, min(65, width*(len(c.Deaths)-2))}
	// The gaps from that line, over the whole interval, are shares of the population.
	gaps := func(c TwoCensuses) (size, scatter float64) {
		b, err := c.GrowthBalance(trim)
		if err != nil {
			return math.Inf(1), math.Inf(1)
		}
		y := trim.of(b.Y)
		floats.AddScaled(y, -b.Slope, trim.of(b.X))
		mean, deviation := stat.PopMeanStdDev(y, nil)
		return c.Years * math.Hypot(mean, deviation), c.Years * deviation
	}
	size, scatter := gaps(c)
	c.First, c.Second = c.Second, c.First
	swappedSize, swappedScatter := gaps(c)
	return size > max(0.05, 3*swappedSize) || scatter > max(0.02, 3*swappedScatter)
}

func (c TwoCensuses) validate(trim Trim) error {
	n := len(c.Deaths)
	switch {
	case len(c.First) != n || len(c.Second) != n || c.Migrants != nil && len(c.Migrants) != n:
		return errors.New("the censuses, deaths and migrants must have the same age groups")
	case !(c.Years > 0):
		return errors.New("the second census must come after the first")
	case !trim.Fits(width * (n - 1)):
		return fmt.Errorf("the trim %s must hold four closed five-year groups or more, from age 5 on", trim)
	}
	for i, deaths := range c.Deaths {
		if !(c.First[i] > 0 && c.Second[i] > 0 && deaths >= 0) {
			return fmt.Errorf("the group from age %d needs people in it, and deaths of zero or more", width*i)
		}
	}
	return nil
}

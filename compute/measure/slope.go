package measure

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Slope is the line of a value, such as life expectancy, on the social rank of classes of people.
type Slope struct {
	// Index is the slope index of inequality: the line at rank 1 less the line at rank 0, which is Intercept.
	Index, Intercept float64
	// SE is the standard error of Index, where those of the values were given.
	SE float64
	// Ranks are the shares of all the people that come before the middle of each class.
	Ranks []float64
}

// SlopeIndex fits the line by least squares, weighted by the people in each
// class (Pamuk, 1985). The classes are in order from the most deprived to the
// least. Their errors se, which may be nil, are taken as independent.
func SlopeIndex(values, se, people []float64) (Slope, error) {
	n := len(values)
	switch {
	case len(people) != n || se != nil && len(se) != n:
		return Slope{}, fmt.Errorf("%d values were given with %d errors and %d populations", n, len(se), len(people))
	case n < 2:
		return Slope{}, errors.New("a slope needs at least two classes")
	}
	total, s := floats.Sum(people), Slope{Ranks: make([]float64, n)}
	if sum := total + floats.Sum(values) + floats.Sum(se); !(floats.Min(people) > 0) || math.IsNaN(sum-sum) {
		return Slope{}, errors.New("every class needs people, and a finite value")
	}
	var before, spread float64
	for i, p := range people {
		s.Ranks[i], before = (before+p/2)/total, before+p
		spread += p * (s.Ranks[i] - 0.5) * (s.Ranks[i] - 0.5) // the mean rank is always a half
	}
	for i, p := range people {
		weight := p * (s.Ranks[i] - 0.5) / spread
		if s.Index += weight * values[i]; se != nil {
			s.SE = math.Hypot(s.SE, weight*se[i])
		}
	}
	s.Intercept = stat.Mean(values, people) - s.Index/2
	return s, nil
}

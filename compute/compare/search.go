package compare

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/modeltable"
)

// A Candidate is one printed table of a model family.
type Candidate struct {
	*modeltable.Model
	Family modeltable.Family
	// Level is the Coale-Demeny level, or for a table of another system its e0.
	Level int
}

// CoaleDemenyLevels returns the tables of every level that the edition prints.
func CoaleDemenyLevels(family modeltable.CoaleDemeny) ([]Candidate, error) {
	return levels(family, 1, family.Edition.Levels(), family.Level)
}

// UNLevels returns the tables of every whole year of e0 that the United Nations printed.
func UNLevels(family modeltable.UN) ([]Candidate, error) {
	var found []float64
	next := func(e0 float64) (model *modeltable.Model, err error) {
		// The levels are so evenly spaced that three of them place the next closely, which spares most of the work.
		if n := len(found); n >= 3 {
			guess := 3*(found[n-1]-found[n-2]) + found[n-3]
			model = fromGuess(family, e0, guess, (3*guess-4*found[n-1]+found[n-2])/2)
		}
		if model == nil {
			model, err = modeltable.Solve(family, modeltable.E0, e0)
		}
		if err == nil {
			found = append(found, model.Parameter)
		}
		return model, err
	}
	return levels(family, modeltable.UNLowestE0, modeltable.UNHighestE0, next)
}

// LogQuadraticLevels returns the tables of every whole year of e0 within the range of child
// mortality that the system was fitted to.
func LogQuadraticLevels(family modeltable.LogQuadratic) ([]Candidate, error) {
	worst, errWorst := family.At(math.Log(modeltable.LogQuadraticHighestQ5))
	best, errBest := family.At(math.Log(modeltable.LogQuadraticLowestQ5))
	if err := cmp.Or(errWorst, errBest); err != nil {
		return nil, err
	}
	return levels(family, int(math.Ceil(worst.E[0])), int(best.E[0]), func(e0 float64) (*modeltable.Model, error) {
		return modeltable.Solve(family, modeltable.E0, e0)
	})
}

// fromGuess finds the table with an e0 by Newton's method, from a parameter close to its
// own and the change in that parameter for a year of e0. It returns nil if a few steps do not.
func fromGuess(family modeltable.Family, e0, x, slope float64) *modeltable.Model {
	for range 5 {
		model, err := family.At(x)
		if err != nil {
			return nil
		}
		gap := model.E[0] - e0
		if math.Abs(gap) < 1e-9 {
			return model
		}
		x -= gap * slope
	}
	return nil
}

func levels(
	family modeltable.Family, first, last int, at func(level float64) (*modeltable.Model, error),
) ([]Candidate, error) {
	var all []Candidate
	for level := first; level <= last; level++ {
		model, err := at(float64(level))
		if err != nil {
			return nil, err
		}
		all = append(all, Candidate{model, family, level})
	}
	return all, nil
}

// A Fit is a candidate with its distance from an observed table.
type Fit struct {
	Candidate
	S2 float64
}

// Rank returns the candidates in rising order of s² from the observed table, over the given groups.
func Rank(observed Schedule, groups age.Grid, candidates []Candidate) ([]Fit, error) {
	if len(groups) == 0 {
		return nil, errors.New("a ranking needs at least one age group")
	}
	q, err := observed.On(groups)
	if err != nil {
		return nil, err
	}
	fits := make([]Fit, len(candidates))
	for i, c := range candidates {
		model, err := Schedule{c.Ages, c.Q}.On(groups)
		if err != nil {
			return nil, err
		}
		fits[i] = Fit{c, meanSquare(q, model)}
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.S2, b.S2) })
	return fits, nil
}

// Refine returns the table of a family, with a parameter between a and b, that has the least s²
// from the observed one, and that s². It is a golden-section search, so a and b should
// bracket one minimum, as the levels on either side of the best whole level do.
func Refine(
	observed Schedule, groups age.Grid, family modeltable.Family, a, b float64,
) (*modeltable.Model, float64, error) {
	type trial struct {
		model *modeltable.Model
		s2    float64
	}
	var failure error
	try := func(x float64) trial {
		model, err := family.At(x)
		if err == nil {
			var fits []Fit
			if fits, err = Rank(observed, groups, []Candidate{{Model: model}}); err == nil {
				return trial{model, fits[0].S2}
			}
		}
		failure = err
		return trial{}
	}
	const golden = math.Phi - 1
	left, right := try(b-golden*(b-a)), try(a+golden*(b-a))
	for failure == nil && math.Abs(b-a) > 1e-4 {
		if left.s2 < right.s2 {
			b, right = right.model.Parameter, left
			left = try(b - golden*(b-a))
		} else {
			a, left = left.model.Parameter, right
			right = try(a + golden*(b-a))
		}
	}
	return left.model, left.s2, failure
}

// RefineLevel is [Refine] between the levels on either side of a fit, among the
// candidates that were ranked. It returns the level, whole or not, with its s².
func RefineLevel(observed Schedule, groups age.Grid, fit Fit, candidates []Candidate) (level, s2 float64, err error) {
	below, above := fit.neighbours(candidates)
	model, s2, err := Refine(observed, groups, fit.Family, below.Parameter, above.Parameter)
	if err != nil || s2 >= fit.S2 {
		return float64(fit.Level), fit.S2, err
	}
	if family, ok := fit.Family.(modeltable.CoaleDemeny); ok {
		level, err = family.LevelAt(model.Parameter)
		return level, s2, err
	}
	return model.E[0], s2, nil
}

// IsLast reports whether c is the lowest or the highest level of its family among
// the candidates, in which each family's levels stand together and in order.
func (c Candidate) IsLast(candidates []Candidate) bool {
	below, above := c.neighbours(candidates)
	return below == c || above == c
}

// neighbours returns the levels on either side of c, or c itself at an end of its family.
func (c Candidate) neighbours(candidates []Candidate) (below, above Candidate) {
	i := slices.Index(candidates, c)
	below, above = c, c
	if i > 0 && candidates[i-1].Family == c.Family {
		below = candidates[i-1]
	}
	if i >= 0 && i+1 < len(candidates) && candidates[i+1].Family == c.Family {
		above = candidates[i+1]
	}
	return below, above
}

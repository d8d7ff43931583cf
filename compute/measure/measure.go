// Package measure draws summary measures from life tables and death rates: the
// split of a gap in life expectancy, healthy life expectancy, the spread of
// lifespans and age-standardised rates.
//
// A life table given to it must end with an open group, and its columns must
// agree with one another, as those from [lifetable.New] do.
package measure

import (
	"errors"
	"fmt"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/stat/distuv"
)

func checkTable(t *lifetable.Table) error {
	if t == nil || len(t.Ages) == 0 || !t.Ages[len(t.Ages)-1].IsOpen() {
		return errors.New("the measure needs a life table whose last age group is open")
	}
	return nil
}

// checkProportions checks a column that has a value from 0 to 1 for each age group.
func checkProportions(ages age.Grid, what string, values []float64) error {
	if len(values) != len(ages) {
		return fmt.Errorf("%s has %d values for %d age groups", what, len(values), len(ages))
	}
	for i, x := range values {
		if !(x >= 0 && x <= 1) {
			problem := fmt.Sprintf("%s is %g; it must lie between 0 and 1", what, x)
			return &lifetable.Error{Row: i, Ages: ages[i], Problem: problem}
		}
	}
	return nil
}

// yearsWithin returns L/l, in a form that holds where the survivors have run out.
func yearsWithin(t *lifetable.Table, i int) float64 {
	if t.Ages[i].IsOpen() {
		return t.E[i]
	}
	return t.Ages[i].Width - (t.Ages[i].Width-t.A[i])*t.Q[i]
}

// Z returns how many standard errors either side of an estimate make normal
// limits at a confidence level: 1.96 for 0.95.
func Z(confidence float64) float64 { return distuv.UnitNormal.Quantile(0.5 + confidence/2) }

// Limits returns normal limits, at a confidence level, on values that cannot be
// negative. There must be a standard error for each.
func Limits(values, se []float64, confidence float64) (lower, upper []float64) {
	z := Z(confidence)
	lower, upper = make([]float64, len(values)), make([]float64, len(values))
	for i, x := range values {
		lower[i], upper[i] = max(x-z*se[i], 0), x+z*se[i]
	}
	return lower, upper
}

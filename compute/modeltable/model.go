// Package modeltable computes model life tables: whole tables from one to three
// numbers. It has the regional tables of Coale and Demeny, the United Nations
// tables for developing countries, Brass's logit system, the log-quadratic system,
// and regressions on life expectancy at birth. Tables are computed from each system's constants,
// so any level between the printed ones can be had. The radix is 100,000.
package modeltable

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/internal/root"
	"github.com/graunt/graunt/compute/lifetable"
)

const radix = 100000

// A Model is one table of a family.
type Model struct {
	*lifetable.Table
	// Parameter is the value at which [Family.At] gives this table.
	Parameter float64
	// Childhood holds the survivors at exact ages 0 to 5, or is nil where the system does not give them.
	Childhood []float64
}

// A Family is a run of tables that differ in one parameter, their level of mortality.
type Family interface {
	// At returns the table at a value of the parameter.
	At(parameter float64) (*Model, error)
	// Bounds returns the values between which [Solve] looks.
	Bounds() (low, high float64)
}

// A Measure is a figure by which a table can be chosen.
type Measure string

// The measures.
const (
	E0 Measure = "e0" // life expectancy at birth
	Q0 Measure = "q0" // the chance of dying before age 1
	Q5 Measure = "q5" // the chance of dying before age 5

	Adult Measure = "q15_45" // the chance that someone aged 15 dies before 60
)

// Of returns the measure of a table that starts at birth.
func (m Measure) Of(t *lifetable.Table) (float64, error) {
	var start, end float64
	switch m {
	case E0:
	case Q0:
		end = 1
	case Q5:
		end = 5
	case Adult:
		start, end = 15, 60
	default:
		return 0, fmt.Errorf("unknown measure %q", m)
	}
	p, err := t.Survival(start, end)
	if m == E0 {
		return t.E[0], err
	}
	return 1 - p, err
}

// A RangeError says that a family has no table with the value asked for.
type RangeError struct {
	What      string // a measure, or "level"
	Value     float64
	Low, High float64 // what the family can reach
}

func (e *RangeError) Error() string {
	return fmt.Sprintf("no table has %s = %g: the family reaches from %.4g to %.4g", e.What, e.Value, e.Low, e.High)
}

// Solve returns the table of a family in which a measure has the target value.
// A target out of reach gives a [*RangeError].
func Solve(f Family, m Measure, target float64) (*Model, error) {
	var (
		model   *Model
		failure error
	)
	least, most := math.Inf(1), math.Inf(-1)
	low, high := f.Bounds()
	x, ok := root.Find(func(x float64) float64 {
		var value float64
		if model, failure = f.At(x); failure == nil {
			value, failure = m.Of(model.Table)
		}
		if failure != nil {
			return math.NaN()
		}
		least, most = min(least, value), max(most, value)
		if m == E0 {
			return value - target
		}
		return math.Log(value / target) // nearly a line in the parameter
	}, low, high)
	switch {
	case failure != nil:
		return nil, failure
	case !ok && least > most:
		return nil, errors.New("the family has no table at its bounds")
	case !ok:
		return nil, &RangeError{string(m), target, least, most}
	case model.Parameter != x:
		return f.At(x)
	}
	return model, nil
}

// logit is ½ ln(p / (1 − p)). All the systems here use the factor one half.
func logit(p float64) float64 { return 0.5 * math.Log(p/(1-p)) }

func expit(y float64) float64 { return 1 / (1 + math.Exp(-2*y)) }

// columns returns the sex's places among constants that hold males and then
// females. Both sexes take one of each.
func columns(sex lifetable.Sex) ([2]int, error) {
	switch sex {
	case lifetable.Male:
		return [2]int{0, 0}, nil
	case lifetable.Female:
		return [2]int{1, 1}, nil
	case lifetable.Both:
		return [2]int{0, 1}, nil
	}
	return [2]int{}, fmt.Errorf("unknown sex %q", sex)
}

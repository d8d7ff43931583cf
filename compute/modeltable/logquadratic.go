package modeltable

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/root"
	"github.com/graunt/graunt/compute/lifetable"
)

// The log-quadratic system was fitted to tables with 5q0 in this range, and its authors display k up to this size.
const (
	LogQuadraticLowestQ5  = 0.0025
	LogQuadraticHighestQ5 = 0.43
	LogQuadraticUsualK    = 4
)

// widestK bounds the search for k.
const widestK = 10

var logQuadraticAges = age.Abridged(110)

// LogQuadratic is a family of the log-quadratic system (Wilmoth, Zureick, Canudas-Romo, Inoue and
// Sawyer, 2012): ln m(x) = a + b h + c h² + v k. Its parameter is h = ln 5q0.
//
// Tables follow the authors' own rule: the Coale-Demeny separation factors under
// age 5, and a constant hazard within each older group.
type LogQuadratic struct {
	Sex lifetable.Sex
	// K raises adult mortality above what is usual beside that of children, or if negative lowers it.
	K float64
}

// Bounds implements [Family].
func (LogQuadratic) Bounds() (low, high float64) { return math.Log(0.0001), math.Log(0.8) }

// At implements [Family].
func (f LogQuadratic) At(h float64) (*Model, error) {
	coefficients := logQuadratic[f.Sex]
	if coefficients == nil {
		return nil, fmt.Errorf("unknown sex %q", f.Sex)
	}
	in := lifetable.Input{Ages: slices.Clone(logQuadraticAges)}
	for _, c := range coefficients {
		in.M, in.Q = append(in.M, math.Exp(c[0]+c[1]*h+c[2]*h*h+c[3]*f.K)), append(in.Q, math.NaN())
	}
	// Ages 1-4 take whatever makes 5q0 exact.
	a0, _ := lifetable.Preston.Infant(f.Sex, in.M[0])
	in.M[1], in.Q[1] = math.NaN(), 1-(1-math.Exp(h))/(1-lifetable.Probability(1, in.M[0], a0))
	rule := lifetable.Options{Method: lifetable.ConstantHazard, Separation: lifetable.Preston, Sex: f.Sex}
	t, err := lifetable.New(in, rule)
	if err != nil {
		return nil, fmt.Errorf("a 5q0 of %.4g gives no table: %w", math.Exp(h), err)
	}
	return &Model{Table: t, Parameter: h}, nil
}

// Targets are what a log-quadratic table is to have. Zero stands for a figure that is not given.
type Targets struct {
	Q5, Q0, Adult, E0 float64 // 5q0, 1q0, 45q15 and life expectancy at birth
}

// SolveLogQuadratic returns the table that meets one or two targets, and its k. They may be 5q0 or 1q0, alone or
// with 45q15 or e0; or e0, alone or with 45q15. With one, k is 0. A target out of reach gives a [*RangeError].
func SolveLogQuadratic(sex lifetable.Sex, want Targets) (model *Model, k float64, err error) {
	family, hasChild := LogQuadratic{Sex: sex}, want.Q5 != 0 || want.Q0 != 0
	switch {
	case want.Q5 != 0 && want.Q0 != 0, hasChild && want.Adult != 0 && want.E0 != 0:
		return nil, 0, errors.New("the system can meet one figure for children, and one other")
	case want.Q5 != 0:
		model, err = Solve(family, Q5, want.Q5)
	case want.Q0 != 0:
		model, err = Solve(family, Q0, want.Q0)
	case want.E0 == 0:
		return nil, 0, errors.New("the system needs 5q0, 1q0 or e0")
	case want.Adult == 0:
		model, err = Solve(family, E0, want.E0)
	default:
		return solveBoth(sex, want.E0, want.Adult)
	}
	switch {
	case err != nil:
		return nil, 0, err
	case want.Adult != 0:
		return shapes{sex, model.Parameter}.solve(Adult, want.Adult)
	case hasChild && want.E0 != 0:
		return shapes{sex, model.Parameter}.solve(E0, want.E0)
	}
	return model, 0, nil
}

// shapes is the family of the log-quadratic tables with one h. Its parameter is k.
type shapes struct {
	sex lifetable.Sex
	h   float64
}

func (shapes) Bounds() (low, high float64) { return -widestK, widestK }

func (s shapes) At(k float64) (*Model, error) {
	model, err := LogQuadratic{s.sex, k}.At(s.h)
	if err == nil {
		model.Parameter = k
	}
	return model, err
}

func (s shapes) solve(m Measure, target float64) (model *Model, k float64, err error) {
	if model, err = Solve(s, m, target); err != nil {
		return nil, 0, err
	}
	k, model.Parameter = model.Parameter, s.h
	return model, k, nil
}

// solveBoth finds h for e0, with k solved for 45q15 at each trial, or held at the nearer of its bounds.
func solveBoth(sex lifetable.Sex, e0, adult float64) (*Model, float64, error) {
	low, high := LogQuadratic{}.Bounds()
	h, found := root.Find(func(h float64) float64 {
		model, _, err := shapes{sex, h}.solve(Adult, adult)
		if beyond := (*RangeError)(nil); errors.As(err, &beyond) {
			model, err = LogQuadratic{sex, math.Copysign(widestK, adult-beyond.Low)}.At(h)
		}
		if err != nil {
			return math.NaN()
		}
		return model.E[0] - e0
	}, low, high)
	if found {
		if model, k, err := (shapes{sex, h}).solve(Adult, adult); err == nil {
			return model, k, nil
		}
	}
	return nil, 0, fmt.Errorf("no table has both e0 = %.4g and 45q15 = %.4g", e0, adult)
}

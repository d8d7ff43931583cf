package models

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// brass makes a table on each standard that serves the request.
func (m *modeller) brass(r request) error {
	if m.partners == nil {
		family, err := m.family(r)
		if err != nil {
			return err
		}
		if family == "general" {
			return m.bend(r, modeltable.GeneralStandard())
		}
		if !slices.ContainsFunc(m.job.Result.Checks, func(c result.Check) bool { return c.Name == "unverified-standard" }) {
			m.job.Check("unverified-standard", nil).Warn("The figures of the African standard are unverified: no source was found to check them against.")
		}
		return m.bend(r, modeltable.AfricanStandard())
	}
	found, err := r.among(m.partners)
	if err != nil {
		return err
	}
	for _, i := range found {
		standard, err := modeltable.NewStandard(m.standards[i].Table)
		if err != nil {
			return m.job.Errorf("standard", "%v; choose another", err)
		}
		one := r
		one.key = m.partners.joined(r.key, i)
		if err := m.bend(one, standard); err != nil {
			return err
		}
	}
	return nil
}

// among returns the groups of a reference that serve the request.
func (r request) among(p *partners) ([]int, error) {
	if r.fromData {
		return p.forData(r.key)
	}
	return p.all(r.key)
}

func (m *modeller) bend(r request, standard modeltable.Standard) (err error) {
	beta, given := m.opt.Beta.For(string(input.Sex(r.key)))
	if m.opt.Beta.IsSet() && !given {
		return m.job.Errorf("beta", "no beta is given for the sex %s; add one", input.Sex(r.key))
	}
	alpha := r.value
	if r.by == byFit {
		if alpha, beta, err = m.fitBrass(r, standard, beta); err != nil {
			return err
		}
	}
	family := modeltable.Brass{Standard: standard, Beta: cmp.Or(beta, 1)}
	var model *modeltable.Model
	if r.by == byFit || r.by == "alpha" {
		model, err = family.At(alpha)
	} else {
		model, err = modeltable.Solve(family, modeltable.Measure(r.by), r.value)
	}
	if err != nil {
		return explain(r, "the logit system on this standard", err)
	}
	if alpha = model.Parameter; alpha < -1.4 || alpha > 0.6 {
		m.outside(r).Warn("α is %.2f, outside the usual −1.4 to 0.6. A standard nearer to this level of mortality would serve better.", alpha)
	}
	if family.Beta < 0.6 || family.Beta > 1.6 {
		m.outside(r).Warn("β is %.2f, outside the usual 0.6 to 1.6, which makes mortality in old age implausible.", family.Beta)
	}
	m.add(r, model, tidy.Num("alpha", alpha), tidy.Num("beta", family.Beta))
	return nil
}

func (m *modeller) fitBrass(r request, standard modeltable.Standard, fixedBeta float64) (alpha, beta float64, err error) {
	ages, alive, err := r.observed.survivors()
	if err != nil {
		return 0, 0, err
	}
	var x, l []float64
	var left []string
	for i, age := range ages {
		if _, ok := standard.Logit(age); age == 0 || !m.opt.Ages.Has(age) {
			continue
		} else if ok && alive[i] > 0 && alive[i] < 1 {
			x, l = append(x, age), append(l, alive[i])
		} else {
			left = append(left, tidy.FormatNumber(age))
		}
	}
	if len(x) == 0 {
		return 0, 0, r.errorf("a fit needs survivors at one or more ages after birth that the standard has too; add some, or widen ages")
	}
	if left != nil {
		m.job.Check("ages-left-out", r.key).In("parameters").Repair().Note("Left out of the fit, as the table or the standard has no logit there: age %s.", diag.Some(left, 8))
	}
	if len(x) == 1 && fixedBeta == 0 {
		m.job.Check("beta-fixed", r.key).In("parameters").Note("One age cannot give a slope, so β was held at 1.")
	}
	if alpha, beta, err = standard.Fit(x, l, fixedBeta); err != nil {
		return 0, 0, r.errorf("%v; correct the data", err)
	}
	return alpha, beta, nil
}

// survivors returns exact ages, and the share of births alive at each.
func (o observed) survivors() (ages, l []float64, err error) {
	if o.Ages == nil {
		return o.listedSurvivors()
	}
	if o.Ages[0].Start != 0 {
		return nil, nil, o.Errorf(0, "the table starts at age %g, and the logit system counts survivors from birth; add the younger ages", o.Ages[0].Start)
	}
	alive := 1.0
	for i, group := range o.Ages {
		if !group.IsOpen() {
			alive *= 1 - o.Q[i]
			ages, l = append(ages, group.End()), append(l, alive)
		}
	}
	return ages, l, nil
}

func (o observed) listedSurvivors() (ages, l []float64, err error) {
	ages, l = o.Numbers("age"), numbers(o.Group, "lx")
	births := 1.0
	if ages[0] == 0 {
		births = l[0]
	}
	before := births
	for i := range l {
		switch {
		case math.IsNaN(ages[i]) || i > 0 && ages[i] == ages[i-1]:
			return nil, nil, o.Errorf(i, "the age is missing or repeated; correct it")
		case l[i] > births && ages[0] > 0:
			return nil, nil, o.Errorf(i, "lx is %g, of an unknown number of births; add a row for age 0, or give shares between 0 and 1", l[i])
		case l[i] > before || l[i] < 0:
			return nil, nil, o.Errorf(i, "the survivors go from %g to %g at age %g; correct one of the two", before, l[i], ages[i])
		case !math.IsNaN(l[i]):
			before = l[i]
		}
		l[i] /= births
	}
	return ages, l, nil
}

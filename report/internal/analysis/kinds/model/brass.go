package model

import (
	"cmp"
	"math"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// brass makes a table on one of Brass's own standards.
func (m modeller) brass(r request) (model, error) {
	family, err := m.family(r)
	if err != nil {
		return model{}, err
	}
	if family == "general" {
		return m.logit(r, modeltable.GeneralStandard())
	}
	m.job.Check("unverified-standard", nil).
		Warn("The figures of the African standard are unverified: no source was found to check them against.")
	return m.logit(r, modeltable.AfricanStandard())
}

// brassOnTables makes a table for each request on each of the life tables that serve it as a standard.
func (m modeller) brassOnTables(requests []request, ref config.Ref) ([]model, error) {
	standards, err := lifetables.ReadExtended(m.job, "standard", m.job.Table(ref))
	if err != nil {
		return nil, diag.Prefix(err, ref.Pos, "")
	}
	pairs, err := pair(m.job, requests, input.NewPartners(m.job, "standard", ref.String(), standards, anyReference))
	if err != nil {
		return nil, err
	}
	return analysis.Map(m.job, pairs, func(p pairing[lifetables.Table]) (model, error) {
		standard, err := modeltable.NewStandard(p.partner.Table)
		if err != nil {
			return model{}, m.job.Errorf("standard", "%v; choose another", err)
		}
		return m.logit(p.request, standard)
	})
}

// logit makes the table of the logit system on a standard.
func (m modeller) logit(r request, standard modeltable.Standard) (model, error) {
	beta, err := input.ForSex(m.job, "beta", m.opt.Beta, string(input.Sex(r.key)))
	if err != nil {
		return model{}, err
	}
	alpha := r.value
	if r.by == byFit {
		if alpha, beta, err = m.fitBrass(r, standard, beta); err != nil {
			return model{}, err
		}
	}
	family := modeltable.Brass{Standard: standard, Beta: cmp.Or(beta, 1)}
	var made *modeltable.Model
	if r.by == byFit || r.by == "alpha" {
		made, err = family.At(alpha)
	} else {
		made, err = modeltable.Solve(family, modeltable.Measure(r.by), r.value)
	}
	if err != nil {
		return model{}, r.unreachable("the logit system on this standard", err)
	}
	alpha, beta = made.Parameter, family.Beta
	if alpha < -1.4 || alpha > 0.6 {
		m.outsideRange(r).Warn("α is %.2f, outside the usual −1.4 to 0.6. "+
			"A standard nearer to this level of mortality would serve better.", alpha)
	}
	if beta < 0.6 || beta > 1.6 {
		m.outsideRange(r).
			Warn("β is %.2f, outside the usual 0.6 to 1.6, which makes mortality in old age implausible.", beta)
	}
	return r.answer(made, tidy.Num("alpha", alpha), tidy.Num("beta", beta)), nil
}

// fitBrass fits α, and β unless that is fixed, at the ages where both the table and the standard have a logit.
func (m modeller) fitBrass(r request, standard modeltable.Standard, fixed float64) (alpha, beta float64, err error) {
	ages, alive, err := r.observed.survivors()
	if err != nil {
		return 0, 0, err
	}
	var used, l, left []float64
	deathless := false
	for i, x := range ages {
		switch _, hasLogit := standard.Logit(x); {
		case x == 0 || !m.opt.Ages.Has(x):
		case hasLogit && alive[i] > 0 && alive[i] < 1:
			used, l = append(used, x), append(l, alive[i])
		default:
			left, deathless = append(left, x), deathless || hasLogit && alive[i] == 1
		}
	}
	if len(used) == 0 {
		err = r.errorf("a fit needs survivors at one or more ages after birth that the standard has too; " +
			"add some, or widen ages")
		if deathless {
			err = analysis.Sparse(err, r.key, msg.T(tooFewDeaths))
		}
		return 0, 0, err
	}
	if left != nil {
		m.job.Check("ages-left-out", r.key).In("parameters").Repair().Note(
			"Left out of the fit, as the table or the standard has no logit there: {1|age|ages} %s.", msg.Some(left, 8))
	}
	if len(used) == 1 && fixed == 0 {
		m.job.Check("beta-fixed", r.key).In("parameters").Note("One age cannot give a slope, so β was held at 1.")
	}
	if alpha, beta, err = standard.Fit(used, l, fixed); err == nil {
		return alpha, beta, nil
	}
	err = r.errorf("%v; correct the data", err)
	if l[0] == l[len(l)-1] { // nobody died between the ages, so there is no slope
		err = analysis.Sparse(err, r.key, msg.T(tooFewDeaths))
	}
	return 0, 0, err
}

// survivors returns exact ages, and the share of births alive at each.
func (o observed) survivors() (ages, l []float64, err error) {
	if o.Ages == nil {
		return o.listedSurvivors()
	}
	if first := o.Ages[0].Start; first != 0 {
		return nil, nil, o.Errorf(0,
			"the table starts at age %g, and the logit system counts survivors from birth; add the younger ages", first)
	}
	ages, l = o.Survivors()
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
			return nil, nil, o.Errorf(i,
				"lx is %g, of an unknown number of births; add a row for age 0, or give shares between 0 and 1", l[i])
		case l[i] > before || l[i] < 0:
			return nil, nil, o.Errorf(i,
				"the survivors go from %g to %g at age %g; correct one of the two", before, l[i], ages[i])
		case !math.IsNaN(l[i]):
			before = l[i]
		}
		l[i] /= births
	}
	return ages, l, nil
}

package model

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A system is the regression of one state, sex or other group.
type system struct {
	key tidy.Key
	modeltable.Regression
	fitted config.Range // the e0 that its curves rest on, if known
	series []observed   // the tables to fit it to, if it was not given
	asked  []float64    // the e0 that it must serve
}

func (s *system) GroupKey() tidy.Key { return s.key }

func runRegression(job *analysis.Job, opt *modelOptions, data *tidy.Table) error {
	systems, partners, err := readSystems(job, opt, data)
	if err != nil {
		return err
	}
	if opt.Coefficients == nil && !opt.Series.IsSet() && len(opt.givenChoosers()) > 0 {
		data = nil // it was the series
	}
	requests, err := readRequests(job, opt, data)
	if err != nil {
		return err
	}
	pairs, err := pair(job, requests, partners)
	if err != nil {
		return err
	}
	for _, p := range pairs {
		if p.by == "e0" {
			p.partner.asked = append(p.partner.asked, p.value)
		}
	}
	var curves []*tidy.Table
	if opt.Coefficients != nil {
		curves = append(curves, givenCoefficients(systems))
	} else if curves, err = fitSystems(job, opt, systems); err != nil {
		return err
	}
	models, err := analysis.Map(job, pairs, func(p pairing[*system]) (model, error) {
		return p.partner.generate(job, p.request)
	})
	if err != nil {
		return err
	}
	publishRegression(job, models)
	job.Add(curves...)
	reviewYearsLived(job, models)
	reviewRange(job, pairs)
	present.Condense(job, "published", "own-childhood")
	job.Method(regressionMethod)
	return nil
}

// e0For returns the life expectancy that a request asks for, or that its q0 or q5 implies.
func (s *system) e0For(r request) (float64, error) {
	if r.by == "e0" {
		return r.value, nil
	}
	measure, low, high := modeltable.Measure(r.by), s.fitted.Low, s.fitted.High
	if !s.fitted.IsSet || math.IsInf(high, 0) {
		low, high, _ = s.Reach(60)
	}
	roots, err := s.Roots(measure, r.value, low, high)
	switch {
	case err != nil:
		return 0, r.errorf("%v; give e0 instead", err)
	case len(roots) == 0:
		atLow, _ := s.ChildMortality(measure, low) // it fails only where Roots does
		atHigh, _ := s.ChildMortality(measure, high)
		return 0, r.errorf("no life expectancy from %.1f to %.1f gives %s %g (those two give %.4f and %.4f); "+
			"choose a value between them, or give e0", low, high, r.by, r.value, atLow, atHigh)
	case len(roots) > 1:
		return 0, r.errorf("the curves turn, so %s %g belongs to each of the life expectancies %.2f; give e0 instead",
			r.by, r.value, roots)
	}
	return roots[0], nil
}

// unscaled returns the probabilities of childhood that the coherent table must
// keep: a district's own, or those of the figure that chose it.
func (s *system) unscaled(r request, e0 float64) (q []float64, err error) {
	if r.by != "e0" {
		for _, curve := range s.Q[:s.Ages.Index(childAge[r.by])] {
			q = append(q, curve.At(e0))
		}
		return q, nil
	}
	for i, own := range r.own {
		hasGroup := s.Ages.Index(1) == 1 && (i == 0 || s.Ages.Index(5) == 2)
		if !math.IsNaN(own) && !hasGroup {
			return nil, r.errorf("its own q0 and 4q1 need the age groups 0 and 1-4, which the regression lacks; " +
				"ignore those columns")
		}
	}
	return r.own, nil
}

func (s *system) generate(job *analysis.Job, r request) (model, error) {
	e0, err := s.e0For(r)
	if err != nil {
		return model{}, err
	}
	kept, err := s.unscaled(r, e0)
	if err != nil {
		return model{}, err
	}
	made, err := s.Generate(e0, kept...)
	if impossible := (*modeltable.CurveError)(nil); errors.As(err, &impossible) {
		if low, high, ok := s.Reach(e0); ok {
			return model{}, r.errorf("%v; these curves give a table only for e0 from %g to %g", err, low, high)
		}
	}
	if err != nil {
		return model{}, r.errorf("%v; check e0 and the curves", err)
	}
	s.review(job, r, e0)
	return model{request: r, table: made.Coherent, generated: made, parameters: regressionCells(made)}, nil
}

// review tells the reader how well the curves serve at one life expectancy.
func (s *system) review(job *analysis.Job, r request, e0 float64) {
	if !s.fitted.Has(e0) {
		job.Check("outside-range", r.key).Warn("Life expectancy %.4g lies outside the %.4g to %.4g that the curves "+
			"were fitted to, so the table is an extrapolation.", e0, s.fitted.Low, s.fitted.High)
	}
	isOwn := func(i int) bool { return i < len(r.own) && !math.IsNaN(r.own[i]) }
	var rising []age.Group
	for i, curve := range s.Q {
		if curve.Slope(e0) > 0 && !isOwn(i) {
			rising = append(rising, s.Ages[i])
		}
	}
	if rising != nil {
		job.Check("curve-turns", r.key).In("coefficients").Warn("At a life expectancy of %.4g, the probability of "+
			"dying at {2|age|ages} %s rises as life expectancy rises.", e0, msg.Some(rising, 8))
	}
	if isOwn(0) || isOwn(1) {
		job.Check("own-childhood", r.key).In("published").
			Note("Its own child mortality is used in place of the curves.")
	}
}

// reviewRange sums up what [system.review] did not find, or could not know.
func reviewRange(job *analysis.Job, pairs []pairing[*system]) {
	if slices.ContainsFunc(pairs, func(p pairing[*system]) bool { return !p.partner.fitted.IsSet }) {
		job.Check("range-unknown", nil).In("coefficients").Note("The range of life expectancy that the curves " +
			"were fitted to is not known, so an extrapolation would go unnoticed.")
	} else {
		job.Check("outside-range", nil).
			Otherwise("Every life expectancy lies within the range that the curves were fitted to.")
	}
	job.Check("curve-turns", nil).In("coefficients").
		Otherwise("No probability of dying rises with life expectancy at the levels asked for.")
}

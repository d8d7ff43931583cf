package models

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A system is the regression of one state, sex or other group.
type system struct {
	key tidy.Key
	modeltable.Regression
	fitted config.Range // the e0 that its curves rest on, if known
	series []observed   // the tables to fit it to, if it was not given
	asked  []float64    // the e0 that it must serve
}

// A generator makes the tables of the regression system.
type generator struct {
	job                           *analysis.Job
	answers                       []answer
	published, parameters, change *tidy.Builder
	impossible, rows              int
	largestGap                    float64 // between ΣL and T(0), in years a birth
}

func runRegression(job *analysis.Job, opt *modelOptions, data *tidy.Table) error {
	systems, source, err := readSystems(job, opt, data)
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
	requests, served, err := assign(requests, systems, newPartners(job, source.option, source.name, keysOf(systems, func(s *system) tidy.Key { return s.key })))
	if err != nil {
		return err
	}
	var curves []*tidy.Table
	if opt.Coefficients != nil {
		curves = append(curves, givenCoefficients(systems))
	} else if curves, err = fitSystems(job, opt, systems); err != nil {
		return err
	}
	g := &generator{job: job,
		published:  tidy.NewBuilder("published", msg.T("The table as the method's authors make it")),
		parameters: tidy.NewBuilder("parameters", msg.T("From the published to the coherent table")),
		change:     tidy.NewBuilder("change", msg.T("Life expectancy relative to that at birth")),
	}
	if err := analysis.EachAt(job, requests, func(i int, r request) error { return g.generate(r, served[i]) }); err != nil {
		return err
	}
	g.publish(served)
	job.Add(curves...)
	job.Result.Method = modelMethod(opt)
	return nil
}

// assign returns one request for each system that serves it, and those systems.
func assign(requests []request, systems []*system, p *partners) (all []request, served []*system, err error) {
	var errs diag.List
	for _, r := range requests {
		found, err := r.among(p)
		errs.Add(err)
		for _, i := range found {
			one := r
			one.key = p.joined(r.key, i)
			all, served = append(all, one), append(served, systems[i])
			if r.by == "e0" {
				systems[i].asked = append(systems[i].asked, r.value)
			}
		}
	}
	return all, served, errs.Err()
}

// e0For returns the life expectancy that a request asks for, or that its q0 or q5 implies.
func (s *system) e0For(r request) (float64, error) {
	if r.by == "e0" {
		return r.value, nil
	}
	low, high := s.fitted.Low, s.fitted.High
	if !s.fitted.IsSet || math.IsInf(high, 0) {
		low, high, _ = s.Reach(60)
	}
	roots, err := s.Roots(modeltable.Measure(r.by), r.value, low, high)
	switch {
	case err != nil:
		return 0, r.errorf("%v; give e0 instead", err)
	case len(roots) == 0:
		at := func(e0 float64) float64 {
			p := 1.0
			for _, curve := range s.Q[:s.Ages.Index(childAge[r.by])] {
				p *= 1 - curve.At(e0)
			}
			return 1 - p
		}
		return 0, r.errorf("no life expectancy from %.1f to %.1f gives %s %g (those two give %.4f and %.4f); choose a value between them, or give e0", low, high, r.by, r.value, at(low), at(high))
	case len(roots) > 1:
		return 0, r.errorf("the curves turn, so %s %g belongs to each of the life expectancies %.2f; give e0 instead", r.by, r.value, roots)
	}
	return roots[0], nil
}

func (g *generator) generate(r request, s *system) error {
	e0, err := s.e0For(r)
	if err != nil {
		return err
	}
	for i, q := range r.own {
		if !math.IsNaN(q) && (s.Ages.Index(1) != 1 || i == 1 && s.Ages.Index(5) != 2) {
			return r.errorf("its own q0 and 4q1 need the age groups 0 and 1-4, which the regression lacks; ignore those columns")
		}
	}
	own := r.own
	if r.by != "e0" { // the coherent table must keep the figure that chose it
		own = nil
		for _, curve := range s.Q[:s.Ages.Index(childAge[r.by])] {
			own = append(own, curve.At(e0))
		}
	}
	made, err := s.Generate(e0, own...)
	if impossible := (*modeltable.CurveError)(nil); errors.As(err, &impossible) {
		if low, high, ok := s.Reach(e0); ok {
			return r.errorf("%v; these curves give a table only for e0 from %g to %g", err, low, high)
		}
	}
	if err != nil {
		return r.errorf("%v; check e0 and the curves", err)
	}
	g.review(r, s, e0, own)
	g.record(r, made)
	return nil
}

func (g *generator) review(r request, s *system, e0 float64, own []float64) {
	if !s.fitted.Has(e0) {
		g.job.Check("outside-range", r.key).Warn("Life expectancy %.4g lies outside the %.4g to %.4g that the curves were fitted to, so the table is an extrapolation.", e0, s.fitted.Low, s.fitted.High)
	}
	var rising []string
	for i, curve := range s.Q {
		if replaced := r.by == "e0" && i < len(own) && !math.IsNaN(own[i]); curve.Slope(e0) > 0 && !replaced {
			rising = append(rising, s.Ages[i].String())
		}
	}
	if rising != nil {
		g.job.Check("curve-turns", r.key).In("coefficients").Warn("At a life expectancy of %.4g, the probability of dying at age %s rises as life expectancy rises.", e0, diag.Some(rising, 8))
	}
	if slices.ContainsFunc(r.own, func(q float64) bool { return !math.IsNaN(q) }) {
		g.job.Check("own-childhood", r.key).In("published").Note("Its own child mortality is used in place of the curves.")
	}
}

func (g *generator) record(r request, made *modeltable.Generated) {
	t := made.Published
	g.answers = append(g.answers, answer{r, lifetables.Table{Key: r.key, Table: made.Coherent}, t})
	flags := make([]string, len(t.Ages))
	for _, i := range made.Impossible {
		if flags[i] = "too low"; t.PersonYears[i] > t.Ages[i].Width*t.Survivors[i] {
			flags[i] = "too high"
		}
	}
	g.published.Add(r.key, tidy.Ages(t.Ages), tidy.Nums("qx", t.Q), tidy.Nums("lx", t.Survivors), tidy.Nums("dx", t.Deaths),
		tidy.Nums("Lx", t.PersonYears), tidy.Nums("Tx", t.T), tidy.Nums("ex", t.E), tidy.Note("impossible", flags...))
	gap := floats.Sum(t.PersonYears) - t.T[0]
	g.impossible, g.rows, g.largestGap = g.impossible+len(made.Impossible), g.rows+len(t.Ages)-1, max(g.largestGap, math.Abs(gap)/t.Survivors[0])
	g.parameters.Add(r.key, tidy.Num("e0", t.E[0]), tidy.Num("impossible", float64(len(made.Impossible))), tidy.Num("gap", gap),
		tidy.Num("unscaled", made.Unscaled), tidy.Num("k", made.K))
	model, seen := make([]float64, len(t.E)), slices.Repeat([]float64{tidy.Missing}, len(t.E))
	for i, e := range t.E {
		model[i] = e/t.E[0] - 1
		if o := r.observed; o != nil && o.Ages[0].Start == 0 && o.Ages.Index(t.Ages[i].Start) >= 0 {
			seen[i] = tidy.OrMissing(o.e[o.Ages.Index(t.Ages[i].Start)]/o.e[0] - 1)
		}
	}
	exact := slices.Clone(t.Ages[1:])
	for i := range exact {
		exact[i].Width = 0
	}
	cells := []tidy.Cells{tidy.Ages(exact), tidy.Nums("change", model[1:])}
	if r.observed != nil {
		cells = append(cells, tidy.Nums("observed_change", seen[1:]))
	}
	g.change.Add(r.key, cells...)
}

func (g *generator) publish(served []*system) {
	job := g.job
	publishModels(job, g.answers)
	published := g.published.Table().Describe("impossible", msg.T("Impossible years lived"), 0)
	published.Column("Lx").Unit = tidy.Amount // an impossible one may even be negative
	change := g.change.Table().Describe("change", msg.T("Change from birth, model"), 3).Describe("observed_change", msg.T("Change from birth, observed"), 3)
	job.Add(published, g.parameters.Table().Describe("impossible", msg.T("Impossible values of L"), 0).Describe("gap", msg.T("Sum of L less T at birth"), 0).
		Describe("unscaled", msg.T("Life expectancy before scaling"), 3).Describe("k", msg.T("Scale k"), 4), change)
	publishObserved(job, g.answers)
	figure := result.Lines("change", msg.T("Life expectancy relative to that at birth"), change, "age", "change")
	figure.Rules = []float64{0}
	job.Draw(figure)

	if g.impossible > 0 {
		job.Check("impossible-years-lived", nil).In("published").Note("In the table as published, %d of %d values of L lie outside what the survivors allow, and are flagged. The main table is the coherent one.", g.impossible, g.rows)
	}
	job.Check("impossible-years-lived", nil).In("published").Otherwise("In the table as published, every L lies within what the survivors allow.")
	job.Check("years-lived-sum", nil).In("parameters").Note("In the table as published, L does not add up to T at birth: the gap reaches %.2f years for each birth.", g.largestGap)
	if slices.ContainsFunc(served, func(s *system) bool { return !s.fitted.IsSet }) {
		job.Check("range-unknown", nil).In("coefficients").Note("The range of life expectancy that the curves were fitted to is not known, so an extrapolation would go unnoticed.")
	} else {
		job.Check("outside-range", nil).Otherwise("Every life expectancy lies within the range that the curves were fitted to.")
	}
	job.Check("curve-turns", nil).In("coefficients").Otherwise("No probability of dying rises with life expectancy at the levels asked for.")
	condense(job, "published", "own-childhood")
}

package forecast

import (
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[leeCarterOptions]{
		Name: "lee-carter", Reads: analysis.Mortality, Run: runLeeCarter,
		Doc: "A Lee-Carter forecast of death rates and life expectancy, from data or from a published model.",
	})
}

type leeCarterOptions struct {
	modelOptions   `yaml:",inline"`
	selection      `yaml:",inline"`
	outlookOptions `yaml:",inline"`
	Published      *printedOptions `yaml:"published" doc:"The published model of the index, or its published forecast. The data are then the published ax and bx."`
}

var leeCarterKind = modelKind{
	options: append([]string{"fit", "index", "order", "form", "adjust", "jump_off"}, walkOptionNames...),
	resolve: func(m *fitter, _ *contender, all []*series) ([]*series, error) { return m.resolveLeeCarter(all) },
	fit:     asForecasters((*fitter).fitLeeCarter),
}

func runLeeCarter(job *analysis.Job, opt *leeCarterOptions) error {
	maker, err := opt.newMaker(job)
	if err != nil {
		return err
	}
	m := &fitter{modelOptions: &opt.modelOptions, job: job, selection: &opt.selection, maker: maker}
	models, err := m.leeCarterModels(opt)
	if err != nil {
		return err
	}
	if err := m.publishFactors(&opt.outlookOptions, models, fitNotes[m.Fit], adjustNotes[m.Adjust]); err != nil {
		return err
	}
	if opt.Published == nil {
		publishLeeCarterFit(job, models)
	}
	return m.diagnose(models)
}

// leeCarterModels returns the models as published, or else as fitted to the data.
func (m *fitter) leeCarterModels(opt *leeCarterOptions) ([]*factorModel, error) {
	if err := m.refuseSimulation(&opt.outlookOptions); err != nil {
		return nil, err
	}
	if opt.Published != nil {
		if opt.Published.Forecast.IsSet() {
			opt.Horizon = 0 // the published table settles it
		}
		return m.readPrinted(opt.Published)
	}
	all, err := readSeries(m.job, m.selection)
	if err != nil {
		return nil, err
	}
	if all, err = m.resolveLeeCarter(all); err != nil {
		return nil, err
	}
	return m.fitLeeCarter(all)
}

// resolveLeeCarter settles the defaults that depend on the data, refuses options
// that would be ignored, and returns the series that the model has a place for.
func (m *fitter) resolveLeeCarter(all []*series) ([]*series, error) {
	var errs diag.List
	switch counts := all[0].HasCounts(); {
	case m.Fit == "poisson" && !counts:
		errs.Add(m.errorf("fit", "the Poisson fit needs deaths and exposure, and the data have only rates; "+
			"give the counts, or use fit: svd"))
	case m.Adjust == "" && counts && m.Fit != "poisson":
		m.Adjust = "deaths"
	case m.Adjust == "deaths" && !counts:
		errs.Add(m.errorf("adjust",
			"the index cannot be matched to deaths, as the data have only rates; use adjust: e0 or none"))
	case m.Adjust == "":
		m.Adjust = "none"
	}
	errs.Add(m.resolveIndex())
	switch m.Index {
	case "random-walk":
		m.resolveWalk()
	case "var":
		all = withoutBoth(m.job, all)
	}
	return all, errs.Err()
}

func (m *fitter) fitLeeCarter(all []*series) ([]*factorModel, error) {
	models, err := analysis.Map(m.job, all, m.fitPatterns)
	if err != nil {
		return nil, err
	}
	return m.fitIndices(models)
}

// fitPatterns estimates one group's a, b and k.
func (m *fitter) fitPatterns(observed *series) (*factorModel, error) {
	s, err := m.prepare(observed, needs{everyCell: m.Fit != "poisson", evenYears: m.Index != "random-walk"})
	if err != nil {
		return nil, err
	}
	fit, data := forecast.FitSVD, s.positive
	switch m.Fit {
	case "poisson":
		fit, data = forecast.FitPoisson, s.filled
	case "uncentred":
		fit = forecast.FitUncentred
	}
	lc, err := fit(data)
	if err != nil {
		return nil, s.explainOrLeaveOut(err)
	}
	unadjusted := lc.Explained(s.positive)
	if err := m.adjust(s, lc, data); err != nil {
		return nil, err
	}
	f := &factorModel{
		sample: s, options: m.modelOptions, leeCarter: lc, a: lc.A, factors: []factor{{b: lc.B, k: lc.K}},
		logRates: func(t int) []float64 { return lc.LogRates(lc.K[t]) }, unadjusted: unadjusted,
	}
	f.setJumpOff(m.job)
	return f, nil
}

// adjust runs the second stage, in which each year's k is solved again.
func (m *fitter) adjust(s *sample, lc *forecast.LeeCarter, data *forecast.Data) (err error) {
	var unmatched []int
	var warning msg.Key
	switch {
	case m.Adjust == "deaths":
		unmatched, err = lc.MatchDeaths(data)
		warning = "No value of k matches the deaths of %s, so k stays as first fitted there."
	case m.Adjust == "e0" && !s.hasLifeTable():
		return m.errorf("adjust", "the ages end with the closed group %s, so there is no life expectancy to match; "+
			"keep the oldest ages, or choose another adjust", s.oldest())
	case m.Adjust == "e0":
		unmatched, err = lc.MatchExpectancy(data, s.rule)
		warning = "No value of k matches the life expectancy of %s, so k stays as first fitted there."
	}
	if len(unmatched) > 0 {
		m.job.Check("not-adjusted", s.key).In("index").Warn(warning, msg.Some(pick(s.labels, unmatched), 6))
	}
	return s.explain(err)
}

// publishLeeCarterFit publishes how well the age patterns and the index fit the rates.
func publishLeeCarterFit(job *analysis.Job, models []*factorModel) {
	fit := present.NewTable("fit", msg.T("How well the model fits"),
		present.Declare("explained", msg.T("Variance explained"), tidy.Ratio, 4),
		statistic("deviance", "Deviance", 1),
		statistic("loglik", "Log-likelihood", 1),
		statistic("parameters", "Parameters", 0),
		present.Declare("share_singular", msg.T("Share of the singular values"), tidy.Ratio, 4),
		present.Declare("share_squared", msg.T("Share of their squares"), tidy.Ratio, 4))
	singular := present.NewTable("singular-values", msg.T("The leading singular values"),
		present.Heading("component", msg.T("Component")), statistic("value", "Singular value", 4))
	for _, f := range models {
		lc := f.leeCarter
		explained := lc.Explained(f.positive)
		cells := []tidy.Cells{tidy.Num("explained", explained)}
		if lc.Singular == nil {
			deviance, logLikelihood := lc.Deviance(f.filled)
			cells = append(cells, tidy.Num("deviance", deviance), tidy.Num("loglik", logLikelihood),
				tidy.Num("parameters", float64(2*len(lc.A)+len(lc.K)-2)))
		} else {
			plain, squared := lc.Shares()
			cells = append(cells, tidy.Num("share_singular", plain), tidy.Num("share_squared", squared))
		}
		fit.Add(f.key, cells...)
		for i, value := range lc.Singular[:min(len(lc.Singular), 5)] {
			singular.Add(f.key.With("component", whole(i+1)), tidy.Num("value", value))
		}
		job.Check("explained", f.key).In("fit").Note("The model accounts for %.1f%% of the variance of the "+
			"log death rates over %s to %s.", 100*explained, f.firstYear(), f.lastYear())
		reviewExplained(job, f, explained)
	}
	fit.Publish(job)
	singular.Publish(job)
	present.Condense(job, "fit", "explained")
}

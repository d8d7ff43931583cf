package forecasts

import (
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[leeCarterOptions]{
		Name: "lee-carter", Doc: "A Lee-Carter forecast of death rates and life expectancy, from data or from a published model.", Run: runLeeCarter,
	})
}

type leeCarterOptions struct {
	model     `yaml:",inline"`
	selection `yaml:",inline"`
	outputs   `yaml:",inline"`
	Published *publication `yaml:"published" doc:"The published model of the index, or its published forecast. The data are then the published ax and bx."`
}

func runLeeCarter(job *analysis.Job, opt *leeCarterOptions) error {
	defer dropRepeats(job)
	var errs diag.List
	if errs.Add(opt.resolve(job)); opt.Cohort == nil {
		errs.Add(refuse(job, "", "applies only to the simulation of a cohort", "paths", "seed"))
	}
	if errs.Len() > 0 {
		return errs.Err()
	}
	m := &fitter{model: &opt.model, job: job, selection: &opt.selection, rule: &opt.lifeRule}
	var fits []*fit
	var err error
	if opt.Published != nil {
		if fits, err = m.fromPublication(opt.Published); opt.Published.Forecast.IsSet() {
			opt.Horizon = 0 // the published table settles it
		}
	} else {
		fits, err = m.fromData()
	}
	if err != nil {
		return err
	}
	p := newPublisher(job, &opt.outputs, &opt.model)
	if err := p.publish(fits); err != nil {
		return err
	}
	if opt.Published == nil {
		addMeasures(job, fits)
	}
	if err := diagnose(job, fits); err != nil {
		return err
	}
	job.Result.Method = p.describe(fits[0], leeCarterNotes(&opt.model, fits[0])...)
	return nil
}

func (m *fitter) fromData() ([]*fit, error) {
	all, err := (&reader{selection: m.selection, job: m.job}).read()
	if err != nil {
		return nil, err
	}
	if err := m.resolveLeeCarter(all[0].HasCounts()); err != nil {
		return nil, err
	}
	if m.Index == "var" {
		all = withoutBoth(m.job, all)
	}
	return m.fitLeeCarter(all)
}

// addMeasures publishes how well the age patterns and the index fit the rates.
func addMeasures(job *analysis.Job, fits []*fit) {
	measures, singular := tidy.NewBuilder("fit", msg.T("How well the model fits")), tidy.NewBuilder("singular-values", msg.T("The leading singular values"))
	for _, f := range fits {
		m := f.leeCarter
		explained := m.Explained(f.positive)
		cells := []tidy.Cells{tidy.Num("explained", explained)}
		if m.Singular == nil {
			deviance, logLikelihood := m.Deviance(f.filled)
			cells = append(cells, tidy.Num("deviance", deviance), tidy.Num("loglik", logLikelihood), tidy.Num("parameters", float64(2*len(m.A)+len(m.K)-2)))
		} else {
			plain, squared := m.Shares()
			cells = append(cells, tidy.Num("share_singular", plain), tidy.Num("share_squared", squared))
		}
		measures.Add(f.key, cells...)
		for i, value := range m.Singular[:min(len(m.Singular), 5)] {
			singular.Add(f.key.With("component", tidy.Number(float64(i+1))), tidy.Num("value", value))
		}
		job.Check("explained", f.key).In("fit").Note("The model accounts for %.1f%% of the variance of the log death rates over %s.", 100*explained, f.span())
	}
	job.Add(
		measures.Table().Describe("explained", msg.T("Variance explained"), 4).Describe("deviance", msg.T("Deviance"), 1).Describe("loglik", msg.T("Log-likelihood"), 1).Describe("parameters", msg.T("Parameters"), 0).
			Describe("share_singular", msg.T("Share of the singular values"), 4).Describe("share_squared", msg.T("Share of their squares"), 4),
		singular.Table().Describe("value", msg.T("Singular value"), 4))
}

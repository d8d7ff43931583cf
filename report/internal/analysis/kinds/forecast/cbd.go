package forecast

import (
	"cmp"
	"context"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

func init() {
	analysis.Register(analysis.Kind[cbdOptions]{
		Name: "cairns-blake-dowd", Reads: analysis.Mortality, Run: runCBD,
		Doc: "A forecast of the probabilities of dying at pension ages, from a level and a slope in each year.",
	})
}

type cbdOptions struct {
	selection      `yaml:",inline"`
	walkOptions    `yaml:",inline"`
	horizonOptions `yaml:",inline"`
}

var cbdKind = modelKind{
	options: walkOptionNames,
	resolve: func(m *fitter, c *contender, all []*series) ([]*series, error) {
		c.Fit = ""
		return all, m.needClosedAges(c.Kind, all)
	},
	fit: asForecasters((*fitter).fitCBD),
}

// A cbdModel is one group's Cairns-Blake-Dowd model.
type cbdModel struct {
	*sample
	lines       *forecast.CBD
	walk        *forecast.CBDWalk
	effects     []msg.Text // the names of the walk's interventions
	uncertainty timeseries.Uncertainty
}

func runCBD(job *analysis.Job, opt *cbdOptions) error {
	opt.resolveWalk()
	opt.Ages = cmp.Or(opt.Ages, pensionAges)
	all, err := (&reader{selection: &opt.selection, job: job, closedOnly: true}).read()
	if err != nil {
		return err
	}
	m := &fitter{modelOptions: &modelOptions{walkOptions: opt.walkOptions}, job: job, selection: &opt.selection}
	models, err := m.fitCBD(all)
	if err != nil {
		return err
	}
	out := newCBDTables(job, opt.horizonOptions)
	if err := analysis.Each(job, models, out.add); err != nil {
		return err
	}
	out.publish(models[0].sample)
	describe(job, cbdNote(all[0].HasCounts()), opt.walkNote(), opt.omitNote())
	return nil
}

func (m *fitter) fitCBD(all []*series) ([]*cbdModel, error) {
	return analysis.Map(m.job, all, func(observed *series) (*cbdModel, error) {
		s, err := m.prepare(observed, needs{})
		if err != nil {
			return nil, err
		}
		lines, err := forecast.FitCBD(s.filled)
		if err != nil {
			return nil, s.explainOrLeaveOut(err)
		}
		events, effects, err := m.interventions(s)
		if err != nil {
			return nil, err
		}
		walk, err := lines.Walk(events...)
		if err != nil {
			return nil, m.walkError(s, err)
		}
		if first := s.Ages[0].Start; first < 40 {
			m.job.Check("young-ages", nil).Warn("The model is a straight line in age, "+
				"which suits the ages from about 55, but it is fitted from age %g.", first)
		}
		return &cbdModel{s, lines, walk, effects, m.uncertainty()}, nil
	})
}

// probabilities forecasts the probabilities of dying at each step within a horizon.
func (f *cbdModel) probabilities(horizon, level float64) []forecast.Band {
	return f.walk.Forecast(f.steps(horizon), f.step, measure.Z(level), f.uncertainty)
}

// rates turns probabilities of dying into the death rates that the fit took them from.
func (f *cbdModel) rates(q []float64) []float64 {
	rates := make([]float64, len(q))
	for x, g := range f.Ages {
		rates[x] = lifetable.Rate(g.Width, q[x], g.Width/2)
	}
	return rates
}

func (f *cbdModel) predict(ctx context.Context, r request) (*prediction, error) {
	ahead := f.newPrediction(f.steps(r.horizon), logarithms(f.rates(f.lines.Probabilities(f.last()))))
	for _, q := range f.probabilities(r.horizon, r.levels[0]) {
		ahead.rates = append(ahead.rates,
			forecast.Band{Central: f.rates(q.Central), Lower: f.rates(q.Lower), Upper: f.rates(q.Upper)})
	}
	return ahead, ctx.Err()
}

// reviewDirection warns when mortality is forecast to rise at either end of the ages.
func (f *cbdModel) reviewDirection(job *analysis.Job) {
	check, drifts := job.Check("improvement-reverses", f.key).In("index"), f.walk.Drifts()
	if young, old := 100*drifts[0], 100*drifts[len(drifts)-1]; max(young, old) > 0 {
		check.Warn("Mortality is forecast to rise at some ages: the odds of dying change by %+.2f%% a year at age %s "+
			"and by %+.2f%% at %s.", young, f.Ages[0], old, f.oldest())
	} else {
		check.Pass("The odds of dying fall by %.2f%% a year at age %s and by %.2f%% at %s.",
			-young, f.Ages[0], -old, f.oldest())
	}
}

func cbdNote(counts bool) result.Method {
	fit := msg.T("In each year the logit of the probability of dying is a straight line in age, " +
		"fitted by least squares.")
	if counts {
		fit = msg.T("In each year the logit of the probability of dying is a straight line in age, " +
			"fitted by logistic regression of the deaths on the people at the start of the age.")
	}
	return result.Method{
		Summary: msg.Join(fit, msg.T("The forecast starts from the last fitted line, "+
			"and the shocks to its level and slope are correlated.")),
		Formulas: []string{`\operatorname{logit} q_{x,t} = k^{(1)}_t + k^{(2)}_t\,(x - \bar x)`},
		References: []string{"Cairns, A. J. G., Blake, D. and Dowd, K. (2006). A two-factor model for stochastic " +
			"mortality with parameter uncertainty: theory and calibration. Journal of Risk and Insurance 73."},
	}
}

package forecast

import (
	"cmp"
	"context"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

func init() {
	analysis.Register(analysis.Kind[cohortModelOptions]{
		Name: "cohort-model", Reads: analysis.Mortality, Run: runCohortModel,
		Doc: "A forecast of death rates at pension ages by a model with an effect of the year of birth.",
	})
}

// cohortModelOptions lack those that merge ages, as a cohort is followed by single years.
type cohortModelOptions struct {
	Model          string `yaml:"model" enum:"rh,apc,m7,plat,plat3,m7-logit,lc" doc:"Renshaw-Haberman, age-period-cohort, M7 or Plat; or lc, Lee-Carter on the same cells, for comparison."`
	yearOptions    `yaml:",inline"`
	ageOptions     `yaml:",inline"`
	gapOptions     `yaml:",inline"`
	horizonOptions `yaml:",inline"`
}

var cohortKind = modelKind{
	options: []string{"model"},
	resolve: func(m *fitter, c *contender, all []*series) ([]*series, error) {
		c.Fit, c.Index, c.JumpOff, c.Model = "", "", "", cmp.Or(c.Model, string(forecast.RenshawHaberman))
		m.cohortForm = forecast.CohortForm(c.Model)
		return all, m.needClosedAges(c.Kind, all)
	},
	fit: asForecasters((*fitter).fitCohortModels),
}

// A cohortModel is one group's model with a cohort effect.
type cohortModel struct {
	*sample
	fit  *forecast.CohortModel
	walk *forecast.CohortWalk
}

func runCohortModel(job *analysis.Job, opt *cohortModelOptions) error {
	opt.Ages = cmp.Or(opt.Ages, pensionAges)
	fitted := &selection{opt.yearOptions, gridOptions{ageOptions: opt.ageOptions, gapOptions: opt.gapOptions}}
	all, err := (&reader{selection: fitted, job: job, closedOnly: true, singleAges: true}).read()
	if err != nil {
		return err
	}
	m := &fitter{modelOptions: new(modelOptions), job: job, selection: fitted}
	m.cohortForm = forecast.CohortForm(opt.Model)
	models, err := m.fitCohortModels(all)
	if err != nil {
		return err
	}
	out := newCohortTables(job, opt.horizonOptions)
	if err := analysis.Each(job, models, out.add); err != nil {
		return err
	}
	out.publish(models[0])
	describe(job, append(cohortNotes(m.cohortForm), opt.omitNote())...)
	return nil
}

// pensionAges are those that a model of closed ages fits by default.
var pensionAges = config.Range{Low: 55, High: 89, IsSet: true}

// needClosedAges refuses a backtest with an open group for a kind that has no place for it.
func (m *fitter) needClosedAges(kind string, all []*series) error {
	if slices.ContainsFunc(all, (*series).hasLifeTable) {
		return m.errorf("kind", "%s fits only the older closed ages, and every model "+
			"must be scored on the same ones; give the backtest ages: 55-89 or the like", kind)
	}
	return nil
}

// needSingleYears refuses data in which a cohort cannot be followed.
func (m *fitter) needSingleYears(s *series) error {
	wide := slices.IndexFunc(s.Ages, func(g age.Group) bool { return g.Width != 1 })
	switch {
	case !s.HasCounts():
		return m.job.Errorf("data", "a cohort model needs deaths with exposure or population, and the data have "+
			"only rates; give the counts, or use lee-carter")
	case wide >= 0:
		return s.errorf(forecast.Cell{Age: wide}, "a cohort model needs single years of age, and the data have the "+
			"group %s; give single ages and do not merge them, or use lee-carter", s.Ages[wide])
	case len(s.Years) > 1 && slices.Min(timeseries.Changes(s.Years)) != 1:
		return s.errorf(forecast.Cell{Year: 1}, "a cohort model needs yearly data, and these go from %s to %s; "+
			"give single years, or use lee-carter", s.labels[0], s.labels[1])
	}
	return nil
}

func (m *fitter) fitCohortModels(all []*series) ([]*cohortModel, error) {
	return analysis.Map(m.job, all, func(observed *series) (*cohortModel, error) {
		if err := m.needSingleYears(observed); err != nil {
			return nil, err
		}
		s, err := m.prepare(observed, needs{})
		if err != nil {
			return nil, err
		}
		f := &cohortModel{sample: s}
		if f.fit, err = forecast.FitCohort(m.job.Context, s.filled, m.cohortForm); err != nil {
			return nil, cmp.Or(m.job.Context.Err(), s.explainCohorts(err))
		}
		if f.walk, err = f.fit.Walk(); err != nil {
			return nil, s.explainCohorts(err)
		}
		if !f.fit.Converged {
			m.job.Check("no-convergence", s.key).In("fit").Warn("The fit had not settled after 200 steps, so its " +
				"terms and its forecast are unreliable. Fit other years or older ages, or use model: apc.")
		}
		if first := s.Ages[0].Start; first < 40 && f.fit.A == nil {
			m.job.Check("young-ages", nil).Warn("The model is a parabola in age, "+
				"which suits the ages from about 55, but it is fitted from age %g.", first)
		}
		return f, nil
	})
}

// explainCohorts is [series.explainOrLeaveOut] for a model whose ages cannot be merged.
func (s *series) explainCohorts(err error) error {
	explained := s.errorf(forecast.Cell{}, "%v; choose other years or ages, or use lee-carter", err)
	return s.year(s.last()).Thin(explained, msg.T("Too few deaths were counted to fit a cohort model."))
}

func (f *cohortModel) predict(ctx context.Context, r request) (*prediction, error) {
	last, rates := f.walk.Forecast(f.steps(r.horizon), measure.Z(r.levels[0]))
	ahead := f.newPrediction(len(rates), logarithms(last))
	ahead.rates = rates
	return ahead, ctx.Err()
}

const (
	renshawWork = "Renshaw, A. E. and Haberman, S. (2006). A cohort-based extension to the Lee-Carter model for " +
		"mortality reduction factors. Insurance: Mathematics and Economics 38."
	huntWork = "Hunt, A. and Villegas, A. M. (2015). Robustness and convergence in the Lee-Carter model with cohort " +
		"effects. Insurance: Mathematics and Economics 64."
	cairnsWork = "Cairns, A. J. G. and others (2009). A quantitative comparison of stochastic mortality models using " +
		"data from England and Wales and the United States. North American Actuarial Journal 13."
	platWork = "Plat, R. (2009). On stochastic mortality modeling. Insurance: Mathematics and Economics 45."

	m7TeX   = `k^{(1)}_t + (x - \bar x)\,k^{(2)}_t + \left( (x - \bar x)^2 - s^2 \right) k^{(3)}_t + g_{t-x}`
	platTeX = `\ln m_{x,t} = a_x + k^{(1)}_t + (\bar x - x)\,k^{(2)}_t`
)

func formNote(sentence msg.Key, formula string, works ...string) result.Method {
	return result.Method{Summary: msg.T(sentence), Formulas: []string{formula}, References: works}
}

var formNotes = map[forecast.CohortForm]result.Method{
	forecast.APC: formNote("The log death rate is the sum of an effect of age, one of the year and one of the year "+
		"of birth.", `\ln m_{x,t} = a_x + k_t + g_{t-x}`, cairnsWork),
	forecast.RenshawHaberman: formNote("The log death rate follows a Lee-Carter model, plus an effect of the year of "+
		"birth.", `\ln m_{x,t} = a_x + b_x k_t + g_{t-x}`, renshawWork, huntWork),
	forecast.M7: formNote("In each year the log death rate is a parabola in age, plus an effect of the year of birth.",
		`\ln m_{x,t} = `+m7TeX, cairnsWork),
	forecast.M7Logit: formNote("In each year the logit of the probability of dying is a parabola in age, plus an "+
		"effect of the year of birth.", `\operatorname{logit} q_{x,t} = `+m7TeX, cairnsWork),
	forecast.Plat: formNote("The log death rate is an effect of age, plus a level and a slope in each year, plus an "+
		"effect of the year of birth.", platTeX+` + g_{t-x}`, platWork),
	forecast.Plat3: formNote("The log death rate is an effect of age, plus a level and two slopes in each year, plus "+
		"an effect of the year of birth.", platTeX+` + (\bar x - x)^+ k^{(3)}_t + g_{t-x}`, platWork),
	forecast.NoCohort: formNote("The log death rate follows a Lee-Carter model, with no effect of the year of birth.",
		leeCarterTeX, leeCarterWork),
}

func cohortNotes(form forecast.CohortForm) []result.Method {
	var effect result.Method
	switch form {
	case forecast.NoCohort:
	case forecast.APC, forecast.RenshawHaberman:
		effect = note("The cohort effect is held to have no level or linear trend of its own, and its changes are " +
			"forecast by an autoregression about a drift.")
	default:
		effect = note("The cohort effect is held to have no level, linear trend or curvature of its own, and is " +
			"forecast by an autoregression about zero.")
	}
	return []result.Method{
		formNotes[form],
		note("It is fitted by maximum likelihood, without the oldest and youngest cohorts, " +
			"which are seen in three years or fewer."),
		effect,
		note("The indices of the years are forecast as a random walk with drift, from the fitted rates."),
		{Summary: limitsSentence(timeseries.ShocksAndDrift)},
	}
}

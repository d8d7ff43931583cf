package forecasts

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[cbdOptions]{
		Name: "cairns-blake-dowd", Doc: "A forecast of the probabilities of dying at pension ages, from a level and a slope in each year.", Run: runCBD,
	})
}

type cbdOptions struct {
	selection `yaml:",inline"`
	walk      `yaml:",inline"`
	reach     `yaml:",inline"`
}

// A cbdFit is one group's Cairns-Blake-Dowd model.
type cbdFit struct {
	*sample
	model   *forecast.CBD
	walk    *forecast.CBDWalk
	effects []string
}

func (m *fitter) fitCBD(s *series) (*cbdFit, error) {
	p, err := prepare(m.job, m.selection, s, needs{})
	if err != nil {
		return nil, err
	}
	f := &cbdFit{sample: p}
	if f.model, err = forecast.FitCBD(p.filled); err != nil {
		return nil, p.explain(err)
	}
	var events []timeseries.Intervention
	if events, f.effects, err = m.interventions(p.series); err != nil {
		return nil, err
	}
	if s.Ages[0].Start < 40 {
		m.job.Check("young-ages", nil).Warn("The model is a straight line in age, which suits the ages from about 55, but it is fitted from age %g.", s.Ages[0].Start)
	}
	f.walk, err = f.model.Walk(events...)
	return f, m.walkError(p.series, err)
}

// rates turns probabilities of dying into the death rates that the fit took them from.
func (f *cbdFit) rates(q []float64) []float64 {
	rates := make([]float64, len(q))
	for x, g := range f.Ages {
		rates[x] = lifetable.Rate(g.Width, q[x], g.Width/2)
	}
	return rates
}

// cbdTables gathers the tables of the kind.
type cbdTables struct {
	rates, index, fit, coefficients, fitted *tidy.Builder
}

func runCBD(job *analysis.Job, opt *cbdOptions) error {
	defer dropRepeats(job)
	if opt.resolveWalk(); !opt.Ages.IsSet {
		opt.Ages = config.Range{Low: 55, High: 89, IsSet: true}
	}
	all, err := (&reader{selection: &opt.selection, job: job, closed: true}).read()
	if err != nil {
		return err
	}
	m := &fitter{model: &model{walk: opt.walk}, job: job, selection: &opt.selection}
	b := cbdTables{
		tidy.NewBuilder("rates", msg.T("Forecast probabilities of dying")), tidy.NewBuilder("index", msg.T("The level and the slope, past and forecast")),
		tidy.NewBuilder("fit", msg.T("The fit and its random walk")), newCoefficients(), tidy.NewBuilder("fitted", msg.T("Observed and fitted probabilities of dying")),
	}
	var years []float64
	err = analysis.EachAt(job, all, func(i int, s *series) error {
		f, err := m.fitCBD(s)
		if err != nil {
			return err
		}
		b.addPast(f)
		if b.addFuture(job, f, opt); i == 0 {
			years = f.usualYears(f.steps(float64(opt.Horizon)))
		}
		return nil
	})
	if err != nil {
		return err
	}
	b.publish(job, years, opt.Confidence)
	job.Result.Method = combine(cbdNote(all[0].HasCounts()), walkNote(opt.uncertainty(true), opt.Steps.IsSet() || opt.Spikes.IsSet()))
	return nil
}

func (b cbdTables) addPast(f *cbdFit) {
	m, w := f.model, f.walk
	for t, year := range f.labels {
		key, observed := f.key.With("year", year), f.Schedule(t)
		for x, g := range f.Ages {
			observed[x] = lifetable.Probability(g.Width, observed[x], g.Width/2)
		}
		addFitted(b.fitted, key, f.Ages, "qx", observed, m.Probabilities(t), func(q float64) float64 { return math.Log(q / (1 - q)) })
		b.index.Add(key, tidy.Num("k1", m.K1[t]), tidy.Num("k2", m.K2[t]))
	}
	b.fit.Add(f.key, tidy.Num("mean_age", m.MeanAge), tidy.Num("deviance", tidy.OrMissing(m.Deviance)),
		tidy.Num("drift1", w.K1.Drift.Estimate), tidy.Num("drift2", w.K2.Drift.Estimate),
		tidy.Num("var1", w.K1.Sigma*w.K1.Sigma), tidy.Num("cov12", w.Covariance), tidy.Num("var2", w.K2.Sigma*w.K2.Sigma))
	addWalk(b.coefficients, f.key.With("index", tidy.Text("k1")), w.K1, f.effects)
	addWalk(b.coefficients, f.key.With("index", tidy.Text("k2")), w.K2, f.effects)
}

func (b cbdTables) addFuture(job *analysis.Job, f *cbdFit, opt *cbdOptions) {
	steps, z, u := f.steps(float64(opt.Horizon)), measure.Z(opt.Confidence), opt.uncertainty(true)
	bands := f.walk.Forecast(steps, f.step, z, u)
	indices := []timeseries.Forecast{f.walk.K1.Forecast(steps, f.step, u), f.walk.K2.Forecast(steps, f.step, u)}
	for h, year := range f.future(steps) {
		key, q := f.key.With("year", year), bands[h]
		b.rates.Add(key, tidy.Ages(f.Ages), tidy.Nums("qx", q.Central), tidy.Nums("lower", q.Lower), tidy.Nums("upper", q.Upper), tidy.Nums("mx", f.rates(q.Central)))
		var cells []tidy.Cells
		for i, k := range indices {
			name := fmt.Sprint("k", i+1)
			cells = append(cells, tidy.Num(name, k.Mean[h]), tidy.Num(name+"_lower", k.Mean[h]-z*k.SE[h]), tidy.Num(name+"_upper", k.Mean[h]+z*k.SE[h]))
		}
		b.index.Add(key, cells...)
	}
	check, last := job.Check("improvement-reverses", f.key).In("index"), f.Ages[len(f.Ages)-1]
	drift := func(x float64) float64 {
		return f.walk.K1.Drift.Estimate + f.walk.K2.Drift.Estimate*(x-f.model.MeanAge)
	}
	if young, old := drift(f.Ages[0].Start), drift(last.Start); max(young, old) > 0 {
		check.Warn("Mortality is forecast to rise at some ages: the odds of dying change by %+.2f%% a year at age %s and by %+.2f%% at %s.", 100*young, f.Ages[0], 100*old, last)
	} else {
		check.Pass("The odds of dying fall by %.2f%% a year at age %s and by %.2f%% at %s.", -100*young, f.Ages[0], -100*old, last)
	}
}

func (b cbdTables) publish(job *analysis.Job, years []float64, confidence float64) {
	rates, index := describeLimits(b.rates.Table(), 5), b.index.Table()
	fitted := b.fitted.Table().Describe("fitted", msg.T("Fitted probability"), 5).Describe("residual", msg.T("Observed less fitted logit"), 3)
	job.Add(rates, index,
		b.fit.Table().Describe("mean_age", msg.T("Mean age"), 1).Describe("deviance", msg.T("Deviance"), 1).Describe("drift1", msg.T("Drift of the level"), 5).Describe("drift2", msg.T("Drift of the slope"), 6).
			Describe("var1", msg.T("Variance of the level"), 6).Describe("cov12", msg.T("Covariance"), 8).Describe("var2", msg.T("Variance of the slope"), 9),
		describeCoefficients(b.coefficients.Table()), fitted)
	job.Result.Summary = "fit"
	job.Draw(byAge("qx", "Observed and forecast probabilities of dying, by age", fitted, rates, years))
	for i, what := range []string{"level", "slope"} {
		name, digits := fmt.Sprint("k", i+1), 3+2*i
		index.Describe(name, msg.Label(tidy.Capitalise(what)+" of the logit"), digits).
			Describe(name+"_lower", msg.Label("Lower limit of the "+what), digits).Describe(name+"_upper", msg.Label("Upper limit of the "+what), digits)
		job.Draw(trend(name, fmt.Sprintf("The %s of mortality and its forecast, with %s limits", what, percent(confidence)), index, name, name+"_lower", name+"_upper", "fitted", true))
	}
	job.Draw(heat("residuals", "Residuals of the logits, by year and age", fitted, "residual", result.Heat))
}

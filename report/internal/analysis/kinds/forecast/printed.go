package forecast

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type number = config.PerSex[float64]

// printedOptions are a model of the index as someone printed it, with yearly steps.
type printedOptions struct {
	Forecast config.Ref `yaml:"forecast" doc:"A table of year and kt, with lower and upper if there are limits: the published forecast, in place of a model."`

	Year       float64 `yaml:"year" doc:"The last year of the fit."`
	Kt         number  `yaml:"kt" doc:"The index in that year."`
	Sigma      number  `yaml:"sigma" min:"0" doc:"The standard deviation of the yearly shocks."`
	Drift      number  `yaml:"drift" doc:"For random-walk and arima, the yearly drift."`
	DriftSE    number  `yaml:"drift_se" min:"0" doc:"The standard error of the drift; without it the limits take the drift as known."`
	LastChange number  `yaml:"last_change" doc:"For ARIMA(1,1,1) and for var in differences, the change of the index into that year."`

	AR           number `yaml:"ar" min:"-1" max:"1" doc:"For ARIMA(1,1,1), the autoregressive coefficient."`
	MA           number `yaml:"ma" min:"-1" max:"1" doc:"For arima, the moving-average coefficient, which is added."`
	LastResidual number `yaml:"last_residual" doc:"For arima, the residual of that year."`

	Constant   number   `yaml:"constant" doc:"For var, the constant of each sex's equation."`
	FemaleLag  number   `yaml:"female_lag" doc:"For var, the coefficient of the female index in each sex's equation."`
	MaleLag    number   `yaml:"male_lag" doc:"For var, the coefficient of the male index in each sex's equation."`
	Covariance *float64 `yaml:"covariance" doc:"For var, the covariance of the two sexes' shocks."`
}

var coefficientNames = []string{
	"year", "kt", "sigma", "drift", "drift_se", "last_change",
	"ar", "ma", "last_residual", "constant", "female_lag", "male_lag", "covariance",
}

// readPrinted builds the models from published age patterns, with their published coefficients or forecast.
func (m *fitter) readPrinted(p *printedOptions) ([]*factorModel, error) {
	if err := m.resolvePrinted(p); err != nil {
		return nil, err
	}
	data, err := m.job.Data()
	if err != nil {
		return nil, err
	}
	if err := m.job.Need("data", data, "age", "ax", "bx"); err != nil {
		return nil, err
	}
	if data.Has("year") {
		return nil, m.errorf("data",
			"the published ax and bx belong to no one year; remove the column year from %q", data.Name)
	}
	models, err := analysis.Map(m.job, input.Groups(m.job, data, "age"), m.readPatterns)
	if err != nil {
		return nil, err
	}
	if p.Forecast.IsSet() {
		return models, m.readForecasts(models, m.job.Table(p.Forecast))
	}
	err = analysis.Each(m.job, models, func(f *factorModel) error { return m.readCoefficients(f, p) })
	if err != nil || m.Index != "var" {
		return models, err
	}
	return m.eachPair(models, func(sexes pair) (*timeseries.VAR, error) { return m.readVAR(sexes, p) })
}

// resolvePrinted refuses the options that a published model would ignore, and settles the others.
func (m *fitter) resolvePrinted(p *printedOptions) error {
	var errs diag.List
	errs.Add(m.refuse("applies to a fit, and this model is published",
		"fit", "adjust", "steps", "spikes", "years", "omit",
		"ages", "open_age", "age_width", "abridge", "missing_years"))
	if m.JumpOff == "observed" {
		errs.Add(m.errorf("jump_off", "a published model has no observed rates to start from; remove jump_off"))
	}
	m.Fit = ""
	if p.Forecast.IsSet() {
		const why = "does not apply when the forecast itself is published"
		errs.Add(m.refuse(why, "index", "order", "form", "drift_uncertainty", "horizon", "cohort"))
		for _, name := range coefficientNames {
			errs.Add(m.refuse(why, "published."+name))
		}
		m.Index = ""
		return errs.Err()
	}
	errs.Add(m.resolveIndex())
	if errs.Len() > 0 {
		return errs.Err()
	}
	errs.Add(m.checkCoefficients())
	if m.DriftUncertainty == nil {
		m.DriftUncertainty = new(p.DriftSE.IsSet())
	} else if *m.DriftUncertainty && !p.DriftSE.IsSet() {
		errs.Add(m.errorf("drift_uncertainty", "the error of the drift is not known; "+
			"remove drift_uncertainty, or for a random walk or ARIMA give drift_se under published"))
	}
	return errs.Err()
}

// checkCoefficients asks for the coefficients that the index model needs, and refuses the others.
func (m *fitter) checkCoefficients() error {
	model, needed := "random walk", []string{"drift"}
	switch m.Index {
	case "arima":
		model, needed = m.order().String(), []string{"drift", "ma", "last_residual"}
		if m.order() == timeseries.ARIMA111 {
			needed = append(needed, "ar", "last_change")
		}
	case "var":
		model, needed = "VAR in "+m.Form, []string{"constant", "female_lag", "male_lag", "covariance"}
		if m.form() == timeseries.Differences {
			needed = append(needed, "last_change")
		}
	}
	needed = append(needed, "year", "kt", "sigma")
	var errs diag.List
	for _, name := range coefficientNames {
		switch optional := name == "drift_se" && m.Index != "var"; {
		case optional:
		case !slices.Contains(needed, name):
			errs.Add(m.refuse("is no part of a "+model+" model", "published."+name))
		case !m.job.Given("published." + name):
			errs.Add(m.errorf("published", "this published %s model needs %s; "+
				"add it, or give the published forecast under forecast", model, name))
		}
	}
	return errs.Err()
}

func (m *fitter) readPatterns(g tidy.Group) (*factorModel, error) {
	g, grid, err := g.ByAge()
	if err != nil {
		return nil, err
	}
	a, errA := input.Signed(g, grid, "ax")
	b, errB := input.Signed(g, grid, "bx")
	if err := errors.Join(errA, errB); err != nil {
		return nil, err
	}
	if x := floats.MinIdx(a); a[x] > 0 {
		return nil, g.Errorf(x, "ax is positive at every age, but here it must be the logarithm of a death rate; "+
			"give the model's a, not a life table's")
	}
	last := len(grid) - 1
	grid = openEnd(m.job, grid, grid[last], g.StatesWidth(last))
	s, err := m.newSample(&series{key: g.Key, Data: &forecast.Data{Ages: grid}})
	return &factorModel{sample: s, options: m.modelOptions, a: a, leeCarter: &forecast.LeeCarter{A: a, B: b}}, err
}

// startAt makes a published model start from an index in a year.
func (f *factorModel) startAt(year tidy.Value, k float64) {
	f.Years, f.labels, f.jumpOff = []float64{year.Num}, []tidy.Value{year}, f.leeCarter.LogRates(k)
	f.factors = []factor{{b: f.leeCarter.B, k: []float64{k}}}
}

// A coefficientReader finds the published coefficients of one sex, and gathers those that are lacking.
type coefficientReader struct {
	job  *analysis.Job
	key  tidy.Key
	errs diag.List
}

// value returns a coefficient, or 0 if the option is not given at all.
func (r *coefficientReader) value(name string, option number) float64 {
	value, err := input.ForSex(r.job, "published."+name, option, r.key.Text("sex"))
	r.errs.Add(r.key.Wrap(err))
	return value
}

// coefficient is [coefficientReader.value] with no standard error.
func (r *coefficientReader) coefficient(name string, option number) timeseries.Coefficient {
	return timeseries.Coefficient{Estimate: r.value(name, option), SE: math.NaN()}
}

func (m *fitter) readCoefficients(f *factorModel, p *printedOptions) error {
	r := &coefficientReader{job: m.job, key: f.key}
	k, sigma, drift := r.value("kt", p.Kt), r.value("sigma", p.Sigma), r.coefficient("drift", p.Drift)
	if p.DriftSE.IsSet() {
		drift.SE = r.value("drift_se", p.DriftSE)
	}
	f.startAt(tidy.Number(p.Year), k)
	switch m.Index {
	case "random-walk":
		f.trend().indexModel = walkIndex(&timeseries.RandomWalk{Start: k, Drift: drift, Sigma: sigma}, nil, f.step)
	case "arima":
		arima := &timeseries.ARIMA{
			AR: r.coefficient("ar", p.AR), MA: r.coefficient("ma", p.MA), Drift: drift, Sigma: sigma, Last: k,
		}
		arima.Resume(r.value("last_change", p.LastChange), r.value("last_residual", p.LastResidual))
		f.trend().indexModel = arimaIndex(arima, m.order())
	}
	return r.errs.Err()
}

func (m *fitter) readVAR(sexes pair, p *printedOptions) (*timeseries.VAR, error) {
	v, r := &timeseries.VAR{Form: m.form()}, &coefficientReader{job: m.job}
	for i, f := range sexes {
		r.key = f.key
		v.Constant[i] = r.coefficient("constant", p.Constant)
		v.Lag[i][0], v.Lag[i][1] = r.coefficient("female_lag", p.FemaleLag), r.coefficient("male_lag", p.MaleLag)
		v.Last[i], v.LastChange[i] = f.trend().k[0], r.value("last_change", p.LastChange)
		sigma := r.value("sigma", p.Sigma)
		v.Covariance[i][i], v.Covariance[i][1-i] = sigma*sigma, *p.Covariance
	}
	if most := math.Sqrt(v.Covariance[0][0] * v.Covariance[1][1]); r.errs.Len() == 0 && math.Abs(*p.Covariance) > most {
		return nil, m.errorf("published.covariance", "the covariance %g is more than the product of the two sigmas, "+
			"%.4g; correct one of them", *p.Covariance, most)
	}
	return v, r.errs.Err()
}

package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// cohortTables gathers the tables of the kind cohort-model.
type cohortTables struct {
	horizonOptions
	job *analysis.Job

	rates, fit, cohorts, ages, index, coefficients, fitted *present.Table
}

var indexHeadings = []msg.Key{"First index", "Second index", "Third index"}

func newCohortTables(job *analysis.Job, opt horizonOptions) *cohortTables {
	var indices []present.Column
	for i, heading := range indexHeadings {
		name := indexName(i)
		indices = append(indices, statistic(name, heading, tidy.AutoDigits),
			statistic(name+"_lower", "Lower limit", tidy.AutoDigits),
			statistic(name+"_upper", "Upper limit", tidy.AutoDigits))
	}
	return &cohortTables{
		horizonOptions: opt, job: job,
		rates: newForecastRates(),
		fit: present.NewTable("fit", msg.T("How well the model fits"),
			statistic("deviance", "Deviance", 1), statistic("loglik", "Log-likelihood", 1), statistic("bic", "BIC", 1),
			statistic("parameters", "Parameters", 0), statistic("cells", "Cells fitted", 0),
			statistic("loglik_effect", "Log-likelihood of the effect's autoregression", 1)),
		cohorts: present.NewTable("cohorts", msg.T("The effect of the year of birth, estimated and forecast"),
			append(present.Limits(3), present.Heading("born", msg.T("Year of birth")),
				statistic("effect", "Cohort effect", 3))...),
		ages:         newPatterns(),
		index:        present.NewTable("index", msg.T("The indices of the years, past and forecast"), indices...),
		coefficients: newCoefficients(),
		fitted:       newFittedRates(),
	}
}

func (out *cohortTables) add(f *cohortModel) error {
	ahead, err := predictBeyond(out.job.Context, f, out.ratesRequest())
	if err != nil {
		return err
	}
	for _, year := range f.past(f.fit.Rates, ahead) {
		out.fitted.Add(year.key(), fittedCells(f.Ages, "mx", year.observed(), year.fitted, math.Log)...)
	}
	for h, year := range ahead.years {
		out.rates.Add(f.key.With("year", year), append(bandCells("mx", ahead.rates[h]), tidy.Ages(f.Ages))...)
	}
	m, steps := f.fit, len(ahead.passed)+len(ahead.years)
	fit := []tidy.Cells{
		tidy.Num("deviance", m.Deviance), tidy.Num("loglik", m.LogLikelihood), tidy.Num("bic", m.BIC()),
		tidy.Num("parameters", float64(m.Parameters)), tidy.Num("cells", float64(m.Cells)),
	}
	if m.G != nil {
		fit = append(fit, tidy.Num("loglik_effect", f.walk.Likelihood.Log))
	}
	out.fit.Add(f.key, fit...)
	switch {
	case m.Form == forecast.RenshawHaberman, m.Form == forecast.NoCohort:
		out.ages.Add(f.key, tidy.Ages(f.Ages), tidy.Nums("ax", m.A), tidy.Nums("bx", m.B[0]))
	case m.A != nil:
		out.ages.Add(f.key, tidy.Ages(f.Ages), tidy.Nums("ax", m.A))
	}
	out.addIndices(f, steps)
	out.addEffects(f, steps)
	f.reviewDirection(out.job, ahead)
	reviewForecast(out.job, f.sample, ahead, out.Confidence)
	return nil
}

func (out *cohortTables) addIndices(f *cohortModel, steps int) {
	var columns []tidy.Cells
	for i, walk := range f.walk.Indices {
		k := pastAndFuture(f.fit.K[i], walk.Forecast(steps, 1, timeseries.ShocksAndDrift), out.Confidence)
		columns = append(columns, indexCells(i, k)...)
		addTerms(out.coefficients, f.key.With("index", tidy.Text(indexName(i))), walkTerms(walk, nil)...)
	}
	addByYear(out.index, f.key, slices.Concat(f.labels, f.future(steps)), columns)
}

func (out *cohortTables) addEffects(f *cohortModel, steps int) {
	if f.fit.G == nil {
		return
	}
	g := pastAndFuture(f.fit.G, f.walk.Effects(steps), out.Confidence)
	born := make([]float64, len(g.Central))
	for i := range born {
		born[i] = f.fit.Born[0] + float64(i)
	}
	out.cohorts.Add(f.key, append(bandCells("effect", g), tidy.Keys("born", born))...)
	key := f.key.With("index", tidy.Text("g"))
	if m := f.walk.Changes; m != nil {
		addTerms(out.coefficients, key, estimated("drift", m.Drift), estimated("ar", m.AR),
			withoutError("sigma", m.Sigma))
	} else {
		addTerms(out.coefficients, key, estimated("ar", f.walk.Level.Slope), withoutError("sigma", f.walk.Level.Sigma))
	}
}

// reviewDirection tells of the ages whose rates end higher than they start, and warns if they are a quarter of all.
func (f *cohortModel) reviewDirection(job *analysis.Job, ahead *prediction) {
	last := len(ahead.years) - 1
	if last < 9 { // over a few years, the passing of one cohort outweighs the trend
		return
	}
	end := ahead.rates[last].Central
	rising := indices(len(f.Ages), func(x int) bool { return math.Log(end[x]) > ahead.jumpOff[x] })
	ages, year := msg.Some(pick(f.Ages, rising), 8), ahead.years[last]
	if 4*len(rising) >= len(f.Ages) {
		job.Check("improvement-reverses", f.key).Warn("Mortality is forecast to be higher in %s than at the start at "+
			"age %s. Compare the models in a backtest before relying on this one.", year, ages)
	} else if len(rising) > 0 {
		job.Check("rising-rates", f.key).Note("Mortality is forecast to be higher in %s than at the start at age %s.",
			year, ages)
	}
}

// publish adds the tables and figures to the result. The first group's years are those drawn by age.
func (out *cohortTables) publish(first *cohortModel) {
	job, level := out.job, percent(out.Confidence)
	rates := out.rates.Publish(job)
	out.fit.PublishSummary(job)
	cohorts, ages, index := out.cohorts.Publish(job), out.ages.Publish(job), out.index.Publish(job)
	out.coefficients.Publish(job)
	fitted := out.fitted.Publish(job)
	job.Result.Lead = result.Lead{Table: "fit", Columns: []string{"deviance", "bic"}, Figure: "cohorts"}
	years := first.usualYears(first.future(first.stepsBeyond(out.Horizon)))
	job.Draw(
		fanChartOver("born", "cohorts",
			msg.T("The effect of the year of birth and its forecast, with %g%% limits", level),
			cohorts, "effect", msg.T("fitted")),
		rateResiduals(fitted),
		ratesByAge(fitted, rates, years))
	for i := range first.fit.K {
		job.Draw(fanChart(indexName(i), msg.T("Index %d of the years and its forecast, with %g%% limits", i+1, level),
			index, indexName(i), msg.T("fitted")))
	}
	if ages.Has("bx") {
		job.Draw(responseByAge(ages))
	}
}

package forecast

import (
	"math"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// cbdTables gathers the tables of the kind cairns-blake-dowd.
type cbdTables struct {
	horizonOptions
	job *analysis.Job

	rates, index, fit, coefficients, fitted *present.Table
}

func newCBDTables(job *analysis.Job, opt horizonOptions) *cbdTables {
	return &cbdTables{
		horizonOptions: opt, job: job,
		rates: present.NewTable("rates", msg.T("Forecast probabilities of dying"), present.Limits(5)...),
		index: present.NewTable("index", msg.T("The level and the slope, past and forecast"),
			statistic("k1", "Level of the logit", 3),
			statistic("k1_lower", "Lower limit of the level", 3),
			statistic("k1_upper", "Upper limit of the level", 3),
			statistic("k2", "Slope of the logit", 5),
			statistic("k2_lower", "Lower limit of the slope", 5),
			statistic("k2_upper", "Upper limit of the slope", 5)),
		fit: present.NewTable("fit", msg.T("The fit and its random walk"),
			present.Declare("mean_age", msg.T("Mean age"), tidy.Years, 1),
			statistic("deviance", "Deviance", 1),
			statistic("drift1", "Drift of the level", 5),
			statistic("drift2", "Drift of the slope", 6),
			statistic("var1", "Variance of the level", 6),
			statistic("cov12", "Covariance", 8),
			statistic("var2", "Variance of the slope", 9)),
		coefficients: newCoefficients(),
		fitted: present.NewTable("fitted", msg.T("Observed and fitted probabilities of dying"),
			present.Declare("fitted", msg.T("Fitted probability"), tidy.Ratio, 5),
			statistic("residual", "Observed less fitted logit", 3)),
	}
}

func (out *cbdTables) add(f *cbdModel) error {
	ahead, err := predictBeyond(out.job.Context, f, out.ratesRequest())
	if err != nil {
		return err
	}
	out.addPast(f, ahead)
	out.addFuture(f, ahead)
	f.reviewDirection(out.job)
	reviewForecast(out.job, f.sample, ahead, out.Confidence)
	return nil
}

func (out *cbdTables) addPast(f *cbdModel, ahead *prediction) {
	lines, w := f.lines, f.walk
	logit := func(q float64) float64 { return math.Log(q / (1 - q)) }
	probabilities := func(rates []float64) []float64 {
		q := make([]float64, len(rates))
		for x, g := range f.Ages {
			q[x] = lifetable.Probability(g.Width, rates[x], g.Width/2)
		}
		return q
	}
	for _, year := range f.past(func(t int) []float64 { return f.rates(lines.Probabilities(t)) }, ahead) {
		fitted := probabilities(year.fitted)
		if !year.isOmitted {
			fitted = lines.Probabilities(year.row)
		}
		out.fitted.Add(year.key(), fittedCells(f.Ages, "qx", probabilities(year.observed()), fitted, logit)...)
	}
	for t, year := range f.labels {
		out.index.Add(f.key.With("year", year), tidy.Num("k1", lines.K1[t]), tidy.Num("k2", lines.K2[t]))
	}
	out.fit.Add(f.key, tidy.Num("mean_age", lines.MeanAge), tidy.Num("deviance", tidy.OrMissing(lines.Deviance)),
		tidy.Num("drift1", w.K1.Drift.Estimate), tidy.Num("drift2", w.K2.Drift.Estimate),
		tidy.Num("var1", w.K1.Sigma*w.K1.Sigma), tidy.Num("cov12", w.Covariance),
		tidy.Num("var2", w.K2.Sigma*w.K2.Sigma))
	addTerms(out.coefficients, f.key.With("index", tidy.Text("k1")), walkTerms(w.K1, f.effects)...)
	addTerms(out.coefficients, f.key.With("index", tidy.Text("k2")), walkTerms(w.K2, f.effects)...)
}

func (out *cbdTables) addFuture(f *cbdModel, ahead *prediction) {
	q := f.probabilities(f.lead()+float64(out.Horizon), out.Confidence)
	var indices []tidy.Cells
	for i, walk := range []*timeseries.RandomWalk{f.walk.K1, f.walk.K2} {
		k := pastAndFuture(nil, walk.Forecast(len(q), f.step, f.uncertainty), out.Confidence)
		indices = append(indices, indexCells(i, k)...)
	}
	addByYear(out.index, f.key, f.future(len(q)), indices)
	for h, year := range ahead.years {
		cells := append(bandCells("qx", q[len(ahead.passed)+h]), tidy.Ages(f.Ages))
		out.rates.Add(f.key.With("year", year), append(cells, tidy.Nums("mx", ahead.rates[h].Central))...)
	}
}

// publish adds the tables and figures to the result. The first group's years are those drawn by age.
func (out *cbdTables) publish(first *sample) {
	job, level := out.job, percent(out.Confidence)
	rates, index := out.rates.Publish(job), out.index.Publish(job)
	out.fit.PublishSummary(job)
	present.Lead(job, "rates", "qx")
	out.coefficients.Publish(job)
	fitted := out.fitted.Publish(job)
	years := first.usualYears(first.future(first.stepsBeyond(out.Horizon)))
	job.Draw(
		byAge("qx", msg.T("Observed and forecast probabilities of dying, by age"), fitted, rates, years),
		fanChart("k1", msg.T("The level of mortality and its forecast, with %g%% limits", level),
			index, "k1", msg.T("fitted")),
		fanChart("k2", msg.T("The slope of mortality and its forecast, with %g%% limits", level),
			index, "k2", msg.T("fitted")),
		heatMap("residuals", msg.T("Residuals of the logits, by year and age"), fitted, "residual", result.Heat))
}

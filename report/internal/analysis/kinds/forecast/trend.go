package forecast

import (
	"context"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
)

func init() {
	analysis.Register(analysis.Kind[trendOptions]{
		Name: "forecast", Reads: analysis.Mortality, Run: runTrend,
		Doc: "A forecast of death rates and life expectancy from the last observation and the pace of recent years.",
	})
}

type trendOptions struct {
	selection      `yaml:",inline"`
	outlookOptions `yaml:",inline"`
}

var trendKind = modelKind{
	resolve: func(_ *fitter, c *contender, all []*series) ([]*series, error) {
		c.Fit, c.Index, c.JumpOff = "", "", ""
		return all, nil
	},
	fit: asForecasters((*fitter).fitTrends),
}

// A trendModel is one group's forecast by its recent trend.
type trendModel struct {
	*sample
	trend   *forecast.Trend
	ownGain float64 // before it is averaged with that of the other sex
}

func runTrend(job *analysis.Job, opt *trendOptions) error {
	maker, err := opt.newMaker(job)
	if err != nil {
		return err
	}
	m := &fitter{modelOptions: new(modelOptions), job: job, selection: &opt.selection, maker: maker}
	if err := m.refuseSimulation(&opt.outlookOptions); err != nil {
		return err
	}
	all, err := readSeries(job, &opt.selection)
	if err != nil {
		return err
	}
	models, err := m.fitTrends(all)
	if err != nil {
		return err
	}
	return m.publishTrends(&opt.outlookOptions, models)
}

func (m *fitter) fitTrends(all []*series) ([]*trendModel, error) {
	models, err := analysis.Map(m.job, all, m.fitTrend)
	shareGains(models)
	return models, err
}

func (m *fitter) fitTrend(observed *series) (*trendModel, error) {
	if !observed.hasLifeTable() {
		return nil, m.job.Errorf("ages", "the kind forecast follows life expectancy, and the ages end with the closed "+
			"group %s; keep the oldest ages, or use lee-carter", observed.oldest())
	}
	s, err := m.prepare(observed, needs{everyCell: true, patternOnly: true})
	if err != nil {
		return nil, err
	}
	trend, err := forecast.FitTrend(s.Data, s.positive, s.rule)
	if err != nil {
		return nil, s.explainOrLeaveOut(err)
	}
	return &trendModel{s, trend, trend.Gain}, nil
}

// shareGains gives females and males the mean of their gains, where both end in the same year.
func shareGains(models []*trendModel) {
	for _, family := range input.Families(models, "sex") {
		sexes := slices.DeleteFunc(family, func(f *trendModel) bool { return placeInPair(f.key) < 0 })
		if len(sexes) == 2 && sexes[0].lastYear().Num == sexes[1].lastYear().Num {
			mean := (sexes[0].ownGain + sexes[1].ownGain) / 2
			sexes[0].trend.Gain, sexes[1].trend.Gain = mean, mean
		}
	}
}

func (f *trendModel) fittedRates(t int) []float64 {
	return exponentials(f.trend.LogRates(f.trend.K[t]))
}

func (f *trendModel) predict(ctx context.Context, r request) (*prediction, error) {
	e := f.trend.Forecast(f.steps(r.horizon), f.step)
	ahead := f.newPrediction(len(e.Mean), f.trend.LogRates(f.trend.K[f.last()]))
	for h := range ahead.years {
		var bands []forecast.Band
		for i, level := range r.levels {
			rates, expectancy, err := f.bands(e, h, measure.Z(level), r.ages)
			if err != nil {
				return nil, f.explain(err)
			}
			if bands = append(bands, expectancy); i == 0 {
				ahead.rates = append(ahead.rates, rates)
			}
		}
		ahead.expectancy = append(ahead.expectancy, bands)
	}
	return ahead, ctx.Err()
}

// bands returns the rates, and life expectancy at some ages, that go with step h of a forecast and with its limits.
func (f *trendModel) bands(
	e timeseries.Forecast, h int, z float64, ages []float64,
) (rates, expectancy forecast.Band, err error) {
	var m, ex [3][]float64
	for i, side := range []float64{0, -z, z} {
		k, err := f.trend.IndexAt(e, h, side)
		if err != nil {
			return rates, expectancy, err
		}
		m[i] = exponentials(f.trend.LogRates(k))
		column := f.expectancy(m[i], f.rule)
		if column == nil {
			return rates, expectancy, forecast.ErrExtreme
		}
		for _, x := range ages {
			ex[i] = append(ex[i], column[f.Ages.Index(x)])
		}
	}
	return forecast.Band{Central: m[0], Lower: m[2], Upper: m[1]},
		forecast.Band{Central: ex[0], Lower: ex[1], Upper: ex[2]}, nil
}

func (f *trendModel) followCohort(
	ctx context.Context, s forecast.Simulation, c forecast.Cohort,
) (central float64, draws []float64, err error) {
	return f.trend.CohortExpectancy(ctx, s, c)
}

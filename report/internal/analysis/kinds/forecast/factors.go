package forecast

import (
	"context"
	"math"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
)

// A factorModel is one group's log rates as a level by age, plus age patterns
// that each follow an index: ln m(x,t) = a(x) + Σ b(x)·k(t).
type factorModel struct {
	*sample
	options  *modelOptions
	a        []float64
	factors  []factor              // the first carries the trend
	logRates func(t int) []float64 // as fitted; nil for a published model
	jumpOff  []float64             // the log rates from which the forecast starts

	leeCarter  *forecast.LeeCarter // of the first factor
	liLee      *forecast.LiLee
	unadjusted float64 // the share of the variance that a Lee-Carter model explained before its second stage
}

// A factor is an age pattern with its index, and the model that forecasts that.
type factor struct {
	prefix string // of its columns bx and kt
	b, k   []float64
	indexModel
}

func (f *factorModel) trend() *factor { return &f.factors[0] }

func (f *factorModel) fittedRates(t int) []float64 { return exponentials(f.logRates(t)) }

// setJumpOff starts the forecast from the last year's fitted or observed rates.
func (f *factorModel) setJumpOff(job *analysis.Job) {
	last := f.last()
	f.jumpOff = f.logRates(last)
	if f.options.JumpOff != "observed" {
		return
	}
	var repaired []forecast.Cell
	for x, rate := range f.positive.Schedule(last) {
		if rate > 0 {
			f.jumpOff[x] = math.Log(rate)
		}
		if rate != f.Rate(last, x) {
			repaired = append(repaired, forecast.Cell{Year: last, Age: x})
		}
	}
	if len(repaired) > 0 {
		job.Check("jump-off-repaired", f.key).Repair().Note("Where the last observed rate is zero or unknown, "+
			"the forecast starts from the repaired rate (half a death for none), or failing that from the "+
			"fitted one: %s.", f.listCells(repaired))
	}
}

func (f *factorModel) project(steps int, u timeseries.Uncertainty) *forecast.Projection {
	p := &forecast.Projection{Ages: f.Ages, JumpOff: f.jumpOff}
	for _, one := range f.factors {
		index := one.forecast(steps, u)
		p.Factors = append(p.Factors, forecast.Factor{B: one.b, Last: one.k[len(one.k)-1], Index: index})
	}
	return p
}

func (f *factorModel) predict(ctx context.Context, r request) (*prediction, error) {
	if f.trend().printed != nil {
		return f.predictPrinted(ctx, r)
	}
	return f.predictFrom(ctx, f.project(f.steps(r.horizon), f.options.indexUncertainty()), r)
}

// predictFrom turns forecasts of the indices into those of rates and life expectancy.
func (f *factorModel) predictFrom(ctx context.Context, p *forecast.Projection, r request) (*prediction, error) {
	ahead := f.newPrediction(len(p.Factors[0].Index.Mean), f.jumpOff)
	var draws [][][]float64 // by age, step and path: with several indices, only simulation gives the limits of e
	if len(p.Factors) > 1 && r.ages != nil {
		var err error
		if draws, err = p.Simulate(ctx, r.simulation, f.rule, r.ages...); err != nil {
			return nil, f.explain(err)
		}
	}
	for h := range ahead.years {
		rates, err := p.Rates(h, measure.Z(r.levels[0]))
		if err != nil {
			return nil, f.explain(err)
		}
		ahead.rates = append(ahead.rates, rates)
		if r.ages == nil {
			continue
		}
		bands, err := f.expectancyBands(p, h, r, draws)
		if err != nil {
			return nil, f.explain(err)
		}
		ahead.expectancy = append(ahead.expectancy, bands)
	}
	return ahead, nil
}

// expectancyBands returns life expectancy at step h, with its limits at each level.
func (f *factorModel) expectancyBands(
	p *forecast.Projection, h int, r request, draws [][][]float64,
) ([]forecast.Band, error) {
	rows := make([]int, len(r.ages))
	for i, x := range r.ages {
		rows[i] = f.Ages.Index(x)
	}
	var bands []forecast.Band
	for _, level := range r.levels {
		e, err := p.Expectancy(h, measure.Z(level), f.rule)
		if err != nil {
			return nil, err
		}
		e = pickBand(e, rows...)
		for i, byStep := range draws {
			lower, upper := forecast.SimulatedLimits(byStep[h], level, e.Central[i])
			e.Lower, e.Upper = append(e.Lower, lower), append(e.Upper, upper)
		}
		bands = append(bands, e)
	}
	return bands, nil
}

func (f *factorModel) followCohort(
	ctx context.Context, s forecast.Simulation, c forecast.Cohort,
) (central float64, draws []float64, err error) {
	return f.project(c.Steps(f.Ages), f.options.uncertainty()).CohortExpectancy(ctx, s, f.rule, c)
}

func pickBand(b forecast.Band, places ...int) forecast.Band {
	return forecast.Band{Central: pick(b.Central, places), Lower: pick(b.Lower, places), Upper: pick(b.Upper, places)}
}

package forecast

import (
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// publishFactors publishes the outlook of factor models, with their age patterns
// and indices. The notes on the models lead those on the method.
func (m *fitter) publishFactors(opt *outlookOptions, models []*factorModel, notes ...result.Method) error {
	ages := newPatterns()
	index := present.NewTable("index", msg.T("The index of mortality, past and forecast"),
		append(present.Limits(2), present.Known("kt").To(2),
			present.Declare("own_kt", msg.T("The group's own index"), tidy.Statistic, 3))...)
	out := newOutlook(m.job, opt, m.maker, models)
	err := analysis.Each(m.job, models, func(f *factorModel) error {
		f.addPatterns(ages)
		f.addPastIndices(index)
		f.addFutureIndices(m.job, index, opt.horizonOptions)
		reviewZeros(m.job, f.sample)
		return out.add(f)
	})
	if err != nil {
		return err
	}
	patterns, indices, first := ages.Table(), index.Table(), models[0]
	kt := msg.T("The index of mortality and its forecast, with %g%% limits", percent(opt.Confidence))
	err = out.publish(parameters{
		tables:   []*tidy.Table{patterns, indices},
		overTime: []result.Figure{fanChart("kt", kt, indices, "kt", first.pastAs(msg.T("fitted")))},
		byAge: []result.Figure{
			result.Lines("ax", msg.T("The mean log death rate, by age"), patterns, "age", "ax"),
			responseByAge(patterns),
		},
	})
	if indices.Has("own_kt") {
		m.job.Draw(result.Lines("own_kt", msg.T("Each group's own index, past and forecast"),
			indices, "year", "own_kt"))
	}
	describe(m.job, slices.Concat(notes, first.notes(opt), out.notes(m.selection))...)
	return err
}

func (f *factorModel) addPatterns(out *present.Table) {
	cells := []tidy.Cells{tidy.Ages(f.Ages), tidy.Nums("ax", f.a)}
	for _, one := range f.factors {
		cells = append(cells, tidy.Nums(one.prefix+"bx", one.b))
	}
	out.Add(f.key, cells...)
}

func (f *factorModel) addPastIndices(out *present.Table) {
	if f.trend().printed != nil {
		return
	}
	for t, year := range f.labels {
		cells := append([]tidy.Cells{tidy.Num("kt", f.trend().k[t])}, noLimits()...)
		for _, one := range f.factors[1:] {
			cells = append(cells, tidy.Num(one.prefix+"kt", one.k[t]))
		}
		out.Add(f.key.With("year", year), cells...)
	}
}

func (f *factorModel) addFutureIndices(job *analysis.Job, out *present.Table, opt horizonOptions) {
	projected := f.project(f.stepsBeyond(opt.Horizon), f.options.indexUncertainty()).Factors
	k := forecast.Band{Central: projected[0].Index.Mean}
	if printed := f.trend().printed; printed != nil {
		k = *printed
	} else {
		k.Lower, k.Upper = projected[0].Index.Limits(measure.Z(opt.Confidence))
	}
	years := f.future(len(k.Central))
	for h, year := range years {
		cells := bandCells("kt", pickBand(k, h))
		for i := 1; i < len(projected); i++ {
			cells = append(cells, tidy.Num(f.factors[i].prefix+"kt", projected[i].Index.Mean[h]))
		}
		out.Add(f.key.With("year", year), cells...)
	}
	f.reviewDirection(job, k.Central[len(years)-1], years[len(years)-1])
}

// reviewDirection warns when the trend's index, on its way to k in some year, makes mortality rise.
func (f *factorModel) reviewDirection(job *analysis.Job, k float64, year tidy.Value) {
	b, latest := f.trend().b, f.trend().k[f.last()]
	change := k - latest
	if change*floats.Sum(b) > 0 {
		job.Check("improvement-reverses", f.key).In("index").
			Warn("Mortality is forecast to rise: the index goes from %.2f to %.2f by %s.", latest, k, year)
		return
	}
	if rising := indices(len(b), func(x int) bool { return b[x]*change > 1e-12 }); len(rising) > 0 {
		job.Check("rising-rates", f.key).In("bx").Note(
			"The death rate is forecast to go on rising at age %s, where b is negative.",
			msg.Some(pick(f.Ages, rising), 8))
	}
}

// notes describe how the model is forecast, and what its limits allow for.
func (f *factorModel) notes(opt *outlookOptions) []result.Method {
	observed := f.options.JumpOff == "observed"
	cohorts, drift := f.hasLifeTable() && opt.Cohort != nil, f.options.uncertainty() == timeseries.ShocksAndDrift
	return []result.Method{
		f.trend().note(f.options),
		note("The forecast starts from the fitted rates of the last year.").If(f.hasPast() && !observed),
		note("The forecast starts from the observed rates of the last year.").If(f.hasPast() && observed),
		note("All limits reflect the index alone, so those of a single age's rate are too narrow."),
		note("The limits of life expectancy come from %d simulated paths.", opt.Paths).
			If(f.hasLifeTable() && len(f.factors) > 1),
		note("A cohort meets each age's rate in the year in which it reaches that age; "+
			"its limits come from %d draws of the shocks and of the drift.", opt.Paths).If(cohorts && drift),
		note("A cohort meets each age's rate in the year in which it reaches that age; "+
			"its limits come from %d draws of the shocks alone.", opt.Paths).If(cohorts && !drift),
	}
}

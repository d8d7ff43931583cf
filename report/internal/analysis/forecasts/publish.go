package forecasts

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// fanLevels are those of the inner bands of the fan chart.
var fanLevels = []float64{0.8, 0.5}

// A publisher turns fits of the log rates into the tables that the kinds lee-carter and li-lee share.
type publisher struct {
	*outputs
	model *model
	job   *analysis.Job

	rates, ages, index, e0, expectancy, cohort, table, fitted, totals, summary *tidy.Builder
	lifeTables                                                                 []lifetables.Table
}

func newPublisher(job *analysis.Job, out *outputs, m *model) *publisher {
	return &publisher{
		outputs: out, model: m, job: job,
		rates:      tidy.NewBuilder("rates", msg.T("Forecast death rates")),
		ages:       tidy.NewBuilder("ages", msg.T("The age patterns of the model")),
		index:      tidy.NewBuilder("index", msg.T("The index of mortality, past and forecast")),
		e0:         tidy.NewBuilder("e0", msg.T("Life expectancy at birth, observed and forecast")),
		expectancy: tidy.NewBuilder("expectancy", msg.T("Period life expectancy, observed and forecast")),
		cohort:     tidy.NewBuilder("cohort", msg.T("Cohort life expectancy")),
		table:      tidy.NewBuilder("table", msg.T("Forecast life table")),
		fitted:     tidy.NewBuilder("fitted", msg.T("Observed and fitted death rates")),
		totals:     tidy.NewBuilder("totals", msg.T("People at risk and deaths")),
		summary:    tidy.NewBuilder("summary", msg.T("The forecast in brief")),
	}
}

// publish adds the tables and figures of the fits to the result.
func (p *publisher) publish(fits []*fit) error {
	cells := 0
	for _, f := range fits {
		cells += len(f.Ages)
	}
	p.rates.Expect(cells * p.stepsOf(fits[0]))
	p.fitted.Expect(cells * len(fits[0].Years))
	if err := analysis.Each(p.job, fits, func(f *fit) error { return p.add(f) }); err != nil {
		return err
	}
	t := drawn{
		rates: p.rates.Table(), ages: p.ages.Table(), index: p.index.Table(), e0: p.e0.Table(),
		expectancy: p.expectancy.Table(), fitted: p.fitted.Table(), totals: p.totals.Table(),
	}
	t.describe()
	p.job.Add(t.rates, t.ages, t.index, t.e0, t.expectancy,
		p.cohort.Table().Describe("ex", msg.T("Cohort life expectancy"), 2).Describe("lower", msg.T("Lower limit"), 2).Describe("upper", msg.T("Upper limit"), 2).Describe("period", msg.T("Period life expectancy"), 2),
		p.table.Table(), t.fitted, t.totals, describeSummary(p.summary.Table()))
	p.job.Result.Summary = "summary"
	return p.draw(t, fits[0])
}

// stepsOf returns how many steps of a fit are forecast.
func (p *publisher) stepsOf(f *fit) int {
	return cmp.Or(len(f.index.published), f.steps(float64(p.Horizon)))
}

func (p *publisher) add(f *fit) error {
	ages, err := p.agesOf(f)
	if err != nil {
		return err
	}
	r := request{steps: p.stepsOf(f), uncertainty: p.model.limits(), levels: []float64{p.Confidence}, ages: ages, simulation: p.settings()}
	if f.index.published == nil {
		r.levels = append(r.levels, fanLevels...)
	}
	ahead, err := f.predict(p.job.Context, r)
	if err != nil {
		return err
	}
	years := f.future(r.steps)
	p.addAges(f)
	p.addIndex(f, years, r)
	summary := p.addPast(f, ages)
	for h, year := range years {
		key, rates := f.key.With("year", year), ahead.rates[h]
		p.rates.Add(key, append([]tidy.Cells{tidy.Ages(f.Ages), tidy.Nums("mx", rates.Central)}, f.limits(rates, "")...)...)
		p.addExpectancy(f, key, ages, ahead.expectancy[h])
	}
	p.addSummary(f, summary, years[r.steps-1], ages, ahead)
	if ages == nil {
		return nil
	}
	if err := p.addLifeTables(f, years, ahead); err != nil || p.Cohort == nil {
		return err
	}
	return p.addCohorts(f, years, ages, ahead)
}

// agesOf returns the ages at which life expectancy is given, the first age first, or nil if there is none.
func (p *publisher) agesOf(f *fit) ([]float64, error) {
	if !isWhole(f.Ages) {
		return nil, refuse(p.job, "", fmt.Sprintf("needs a life table, and the ages end with the closed group %s", f.Ages[len(f.Ages)-1]),
			"expectancy_at", "life_tables", "cohort", "method", "separation")
	}
	ages := append([]float64{f.Ages[0].Start}, p.ExpectancyAt...)
	if p.ExpectancyAt == nil && f.Ages.Index(65) > 0 {
		ages = append(ages, 65)
	}
	return p.checkAges(f, "expectancy_at", ages)
}

func (p *publisher) checkAges(f *fit, option string, ages []float64) ([]float64, error) {
	for _, x := range ages {
		if f.Ages.Index(x) < 0 {
			return nil, p.job.Errorf(option, "%sno age group starts at %g; choose the first age of a group from %s to %s", prefix(f.key), x, f.Ages[0], f.Ages[len(f.Ages)-1])
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(ages))), nil
}

// limits returns the columns lower and upper, which are empty for a published index that has none.
func (f *fit) limits(b forecast.Band, suffix string) []tidy.Cells {
	if f.index.published != nil && f.index.lower == nil {
		b.Lower = slices.Repeat([]float64{tidy.Missing}, len(b.Central))
		b.Upper = b.Lower
	}
	return []tidy.Cells{tidy.Nums("lower"+suffix, b.Lower), tidy.Nums("upper"+suffix, b.Upper)}
}

func element(b forecast.Band, i int) forecast.Band {
	return forecast.Band{Central: b.Central[i : i+1], Lower: b.Lower[i : i+1], Upper: b.Upper[i : i+1]}
}

// noLimits keeps the columns of limits in their place in a table that starts with the past.
func noLimits() []tidy.Cells {
	return []tidy.Cells{tidy.Num("lower", tidy.Missing), tidy.Num("upper", tidy.Missing)}
}

func (p *publisher) addAges(f *fit) {
	if m := f.liLee; m != nil {
		p.ages.Add(f.key, tidy.Ages(f.Ages), tidy.Nums("ax", m.A), tidy.Nums("bx", m.Common.B), tidy.Nums("own_bx", m.B))
	} else {
		p.ages.Add(f.key, tidy.Ages(f.Ages), tidy.Nums("ax", f.leeCarter.A), tidy.Nums("bx", f.leeCarter.B))
	}
}

func (p *publisher) addIndex(f *fit, years []tidy.Value, r request) {
	for t, year := range f.labels {
		if f.index.published != nil {
			break
		}
		cells := append([]tidy.Cells{tidy.Num("kt", f.factors[0].k[t])}, noLimits()...)
		if f.liLee != nil {
			cells = append(cells, tidy.Num("own_kt", f.liLee.K[t]))
		}
		p.index.Add(f.key.With("year", year), cells...)
	}
	factors := f.project(r.steps, r.uncertainty).Factors
	k := forecast.Band{Central: factors[0].Index.Mean, Lower: f.index.lower, Upper: f.index.upper}
	if k.Lower == nil {
		k.Lower, k.Upper = factors[0].Index.Limits(measure.Z(p.Confidence))
	}
	for h, year := range years {
		cells := append([]tidy.Cells{tidy.Num("kt", k.Central[h])}, f.limits(element(k, h), "")...)
		if f.liLee != nil {
			cells = append(cells, tidy.Num("own_kt", factors[1].Index.Mean[h]))
		}
		p.index.Add(f.key.With("year", year), cells...)
	}
	reviewDirection(p.job, f, k.Central, years)
}

// addPast publishes the fitted years, and returns the last one's life expectancy at the first age.
func (p *publisher) addPast(f *fit, ages []float64) (last float64) {
	last = tidy.Missing
	var without []tidy.Value
	for t, year := range f.labels {
		if f.logRates == nil {
			break
		}
		key, observed, fitted := f.key.With("year", year), f.Schedule(t), exponentials(f.logRates(t))
		addFitted(p.fitted, key, f.Ages, "mx", observed, fitted, math.Log)
		if f.HasCounts() {
			p.totals.Add(key, tidy.Num("population", total(f.Exposure[t])), tidy.Num("deaths", total(f.Deaths[t])))
		}
		if ages == nil {
			continue
		}
		e, model := f.observedExpectancy(t, f.rule), expectancyOf(f.Data, fitted, f.rule)
		if last = cell(e, 0); e == nil {
			without = append(without, year)
		}
		for _, x := range ages {
			row := f.Ages.Index(x)
			rest := append(noLimits(), tidy.Num("fitted", cell(model, row)))
			p.expectancy.Add(key, append([]tidy.Cells{tidy.Ages(tidy.Exact(x)), tidy.Num("ex", cell(e, row))}, rest...)...)
			if x == 0 {
				p.e0.Add(key, append([]tidy.Cells{tidy.Num("e0", cell(e, row))}, rest...)...)
			}
		}
	}
	if len(without) > 0 {
		p.job.Check("no-observed-expectancy", f.key).In("expectancy").Note("Only the fitted life expectancy is given for %s, where a rate is missing or the open group has no deaths.", diag.Some(words(without), 6))
	}
	return last
}

// total is the sum of the counts, or an empty cell if one is unknown.
func total(counts []float64) float64 { return tidy.OrMissing(floats.Sum(counts)) }

// addFitted adds a year's observed and fitted values, with their difference on the scale of the model.
func addFitted(b *tidy.Builder, key tidy.Key, ages age.Grid, name string, observed, fitted []float64, scale func(float64) float64) {
	shown, residuals := make([]float64, len(ages)), make([]float64, len(ages))
	for x, value := range observed {
		if shown[x], residuals[x] = tidy.OrMissing(value), tidy.Missing; value > 0 {
			residuals[x] = scale(value) - scale(fitted[x])
		}
	}
	b.Add(key, tidy.Ages(ages), tidy.Nums(name, shown), tidy.Nums("fitted", fitted), tidy.Nums("residual", residuals))
}

func (p *publisher) addExpectancy(f *fit, key tidy.Key, ages []float64, bands []forecast.Band) {
	if ages == nil {
		return
	}
	block := func(name string, part func(forecast.Band) forecast.Band) []tidy.Cells {
		cells := append([]tidy.Cells{tidy.Nums(name, part(bands[0]).Central)}, f.limits(part(bands[0]), "")...)
		for i, band := range bands[1:] {
			cells = append(cells, f.limits(part(band), fanSuffix(fanLevels[i]))...)
		}
		return cells
	}
	p.expectancy.Add(key, append(block("ex", func(b forecast.Band) forecast.Band { return b }), tidy.Ages(tidy.Exact(ages...)))...)
	if ages[0] == 0 {
		p.e0.Add(key, block("e0", func(b forecast.Band) forecast.Band { return element(b, 0) })...)
	}
}

func fanSuffix(level float64) string { return fmt.Sprintf("_%.0f", 100*level) }

func (p *publisher) addSummary(f *fit, observed float64, year tidy.Value, ages []float64, ahead *prediction) {
	last, from := len(ahead.rates)-1, f.labels[f.last()]
	if f.index.published != nil { // nothing is known before its first year
		from = f.future(1)[0]
	}
	change := 0.0
	for x, rate := range ahead.rates[last].Central {
		change += (math.Log(rate) - f.jumpOff[x]) / float64(len(f.Ages))
	}
	cells := []tidy.Cells{
		tidy.Note("from", from.String()), tidy.Note("to", year.String()),
		tidy.Num("improvement", tidy.OrMissing(-100*math.Expm1(mean(change, year.Num-from.Num)))),
	}
	if ages != nil {
		e := element(ahead.expectancy[last][0], 0)
		if f.logRates != nil {
			cells = append(cells, tidy.Num("observed", observed))
		}
		cells = append(append(cells, tidy.Num("forecast", e.Central[0])), f.limits(e, "")...)
		if len(f.Ages) >= 5 && ages[0] <= 65 && (ages[0]+e.Central[0] > 110 || ages[0]+e.Central[0] < 10) {
			p.job.Check("implausible-level", f.key).In("expectancy").Warn("Life expectancy at age %g is forecast at %.1f years in %s. Check the units of the data, the last age group and the horizon.", ages[0], e.Central[0], year)
		}
	}
	p.summary.Add(f.key, cells...)
}

// stepsIn returns the steps whose years an option lists, or else the usual one.
func (p *publisher) stepsIn(option string, ranges []config.Range, years []tidy.Value, usual int) ([]int, error) {
	if ranges == nil {
		return []int{usual}, nil
	}
	for _, r := range ranges {
		if !slices.ContainsFunc(years, func(year tidy.Value) bool { return r.Has(year.Num) }) {
			return nil, p.job.Errorf(option, "%s is not among the years, which run from %s to %s; choose one of them, or lengthen the horizon", r, years[0], years[len(years)-1])
		}
	}
	return indices(len(years), func(h int) bool {
		return slices.ContainsFunc(ranges, func(r config.Range) bool { return r.Has(years[h].Num) })
	}), nil
}

func (p *publisher) addLifeTables(f *fit, years []tidy.Value, ahead *prediction) error {
	steps, err := p.stepsIn("life_tables", p.LifeTables, years, len(years)-1)
	for _, h := range steps {
		table, err := lifetable.New(lifetable.Input{Ages: f.Ages, M: ahead.rates[h].Central}, f.rule)
		if err != nil {
			return f.explain(err)
		}
		t := lifetables.Table{Key: f.key.With("year", years[h]), Table: table}
		p.table.Add(t.Key, lifetables.Cells(t)...)
		if p.lifeTables = append(p.lifeTables, t); len(table.Repairs) > 0 {
			p.job.Check("constant-hazard", f.key).In("table").Repair().Note("A constant hazard is assumed at age %s, where the method gives no valid probability.", f.Ages[table.Repairs[0].Row])
		}
	}
	return err
}

func (p *publisher) addCohorts(f *fit, years []tidy.Value, ages []float64, ahead *prediction) error {
	steps, err := p.stepsIn("cohort.years", p.Cohort.Years, years, 0)
	if err == nil && p.Cohort.Ages != nil {
		ages, err = p.checkAges(f, "cohort.ages", p.Cohort.Ages)
	}
	if err != nil {
		return err
	}
	for _, h := range steps {
		period := expectancyOf(f.Data, ahead.rates[h].Central, f.rule)
		for _, x := range ages {
			c := forecast.Cohort{Age: x, Step: h, StepLength: f.step}
			projection := f.project(c.Steps(f.Ages), p.model.uncertainty(true))
			central, draws, err := projection.CohortExpectancy(p.job.Context, p.settings(), f.rule, c)
			if err != nil {
				return f.explain(err)
			}
			lower, upper := middle(draws, p.Confidence, central)
			p.cohort.Add(f.key.With("year", years[h]), tidy.Ages(tidy.Exact(x)), tidy.Num("ex", central),
				tidy.Num("lower", lower), tidy.Num("upper", upper), tidy.Num("period", cell(period, f.Ages.Index(x))))
		}
	}
	return nil
}

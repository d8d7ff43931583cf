package forecast

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// An outlook gathers what a forecast of the whole life table publishes, whatever its model.
type outlook struct {
	*outlookOptions
	job   *analysis.Job
	maker *lifetables.Maker

	rates, e0, expectancy, cohort, table, fitted, totals, summary *present.Table

	lifeTables []lifetables.Table
	first      *sample      // the figures by age show years of the first group
	future     []tidy.Value // the years forecast for it
	// compared has further cells of the summary, for the kind that forecasts with and without the omitted years.
	// Its summary has the same columns whether or not any are omitted, since chapters test them.
	compared map[*sample][]tidy.Cells
}

// parameters are the tables and figures of a model's own, which stand among those of its outlook.
type parameters struct {
	tables          []*tidy.Table
	overTime, byAge []result.Figure
}

// newOutlook returns an outlook with room for the models, which are still to be added.
func newOutlook[M lifeModel](job *analysis.Job, opt *outlookOptions, maker *lifetables.Maker, models []M) *outlook {

	out := &outlook{
		outlookOptions: opt, job: job, maker: maker, first: models[0].fittedTo(),
		rates: newForecastRates(),
		e0:    present.NewTable("e0", msg.T("Life expectancy at birth, observed and forecast"), expectancyColumns()...),
		expectancy: present.NewTable("expectancy", msg.T("Period life expectancy, observed and forecast"),
			expectancyColumns()...),
		cohort: present.NewTable("cohort", msg.T("Cohort life expectancy"),
			append(present.Limits(2), inYears("ex", "Cohort life expectancy", 2),
				inYears("period", "Period life expectancy", 2))...),
		table:  present.NewTable("table", msg.T("Forecast life table")),
		fitted: newFittedRates(),
		totals: present.NewTable("totals", msg.T("People at risk and deaths"),
			present.Declare("population", msg.T("People at risk"), tidy.Count, 0)),
		summary: present.NewTable("summary", msg.T("The forecast in brief"), append(present.Limits(2),
			present.Heading("from", msg.T("Last year fitted")),
			present.Heading("to", msg.T("Last year forecast")),
			statistic("omitted", "Years left out", 0),
			statistic("omitted_last", "Of them, at the end", 0),
			inYears("with_all", "Forecast with every year", 2),
			present.Heading("omitted_years", msg.T("Which years")),
			statistic("improvement", "Mean fall in the rates, %% a year", 2),
			inYears("observed", "Life expectancy, observed", 2),
			inYears("forecast", "Life expectancy, forecast", 2))...),
	}
	cells := len(models) * len(out.first.Ages)
	out.rates.Expect(cells * out.first.steps(float64(opt.Horizon)))
	out.fitted.Expect(cells * len(out.first.Years))
	return out
}

// add forecasts one group, reviews the forecast and adds its rows.
func (out *outlook) add(model lifeModel) error {
	s := model.fittedTo()
	ages, err := out.expectancyAges(s)
	if err != nil {
		return err
	}
	ahead, err := predictBeyond(out.job.Context, model, request{
		horizon: float64(out.Horizon), levels: append([]float64{out.Confidence}, fanLevels...),
		ages: ages, simulation: out.simulation(),
	})
	if err != nil {
		return err
	}
	if s == out.first {
		out.future = ahead.years
	}
	if s.hasPast() {
		past := s.past(model.fittedRates, ahead)
		out.addPastRates(past)
		out.addPastExpectancy(s, past, ages)
	}
	out.addFuture(s, ages, ahead)
	out.addSummary(s, ahead)
	reviewForecast(out.job, s, ahead, out.Confidence)
	if !s.hasLifeTable() {
		return nil
	}
	if err := out.addLifeTables(s, ahead); err != nil || out.Cohort == nil {
		return err
	}
	return out.addCohorts(model, ages, ahead)
}

// publish adds the tables and figures to the result.
func (out *outlook) publish(own parameters) error {
	job := out.job
	t := drawnTables{rates: out.rates.Publish(job)}
	job.Add(own.tables...)
	t.e0, t.expectancy = out.e0.Publish(job), out.expectancy.Publish(job)
	out.cohort.Publish(job)
	out.table.Publish(job)
	t.fitted, t.totals = out.fitted.Publish(job), out.totals.Publish(job)
	out.summary.PublishSummary(job)
	job.Result.Lead = result.Lead{Table: "e0", Columns: []string{"e0"}, Figure: "e0"}
	return out.draw(t, own)
}

// notes describe the omitted years and the life tables, if there are any.
func (out *outlook) notes(fitted *selection) []result.Method {
	notes := []result.Method{fitted.omitNote()}
	if len(out.lifeTables) == 0 {
		return notes
	}
	return append(notes, note("One life-table rule serves for past and future."), out.maker.Describe(out.lifeTables))
}

// expectancyAges returns the ages at which life expectancy is given, the first age first, or nil if there is none.
func (out *outlook) expectancyAges(s *sample) ([]float64, error) {
	if !s.hasLifeTable() {
		why := fmt.Sprintf("needs a life table, and the ages end with the closed group %s", s.oldest())
		return nil, out.job.Refuse(why, "expectancy_at", "life_tables", "cohort", "method", "separation")
	}
	ages := append([]float64{s.Ages[0].Start}, out.ExpectancyAt...)
	if out.ExpectancyAt == nil && s.Ages.Index(65) > 0 {
		ages = append(ages, 65)
	}
	return out.chooseAges(s, "expectancy_at", ages)
}

// chooseAges returns the ages that an option lists in order, if each starts a group.
func (out *outlook) chooseAges(s *sample, option string, ages []float64) ([]float64, error) {
	return slices.Compact(slices.Sorted(slices.Values(ages))), s.needAges(out.job, option, ages)
}

func (out *outlook) addPastRates(past []pastYear) {
	for _, year := range past {
		s, t, key := year.in, year.row, year.key()
		out.fitted.Add(key, fittedCells(s.Ages, "mx", year.observed(), year.fitted, math.Log)...)
		if s.HasCounts() {
			out.totals.Add(key, tidy.Num("population", tidy.OrMissing(floats.Sum(s.Exposure[t])/s.deathsOver)),
				tidy.Num("deaths", tidy.OrMissing(floats.Sum(s.Deaths[t]))))
		}
	}
}

func (out *outlook) addPastExpectancy(s *sample, past []pastYear, ages []float64) {
	if !s.hasLifeTable() {
		return
	}
	var unobserved []tidy.Value
	for _, year := range past {
		observed, fitted := s.expectancy(year.observed(), s.rule), s.expectancy(year.fitted, s.rule)
		if observed == nil {
			unobserved = append(unobserved, year.label())
		}
		cells := func(name string, x float64) []tidy.Cells {
			row := s.Ages.Index(x)
			cells := slices.Concat([]tidy.Cells{tidy.Num(name, at(observed, row))}, noLimits(),
				[]tidy.Cells{tidy.Num("fitted", at(fitted, row))})
			if year.isOmitted {
				cells = append(cells, tidy.Num("omitted", 1))
			}
			return cells
		}
		key := year.key()
		for _, x := range ages {
			out.expectancy.Add(key, append(cells("ex", x), tidy.Ages(tidy.Exact(x)))...)
		}
		if ages[0] == 0 {
			out.e0.Add(key, cells("e0", 0)...)
		}
	}
	if len(unobserved) > 0 {
		out.job.Check("no-observed-expectancy", s.key).In("expectancy").Note("Only the fitted life expectancy is "+
			"given for %s, where a rate is missing or the open group has no deaths.", msg.Some(unobserved, 6))
	}
}

func (out *outlook) addFuture(s *sample, ages []float64, ahead *prediction) {
	everyAge := indices(len(ages), func(int) bool { return true })
	for h, year := range ahead.years {
		key := s.key.With("year", year)
		out.rates.Add(key, append(bandCells("mx", ahead.rates[h]), tidy.Ages(s.Ages))...)
		if !s.hasLifeTable() {
			continue
		}
		cells := fanCells("ex", ahead.expectancy[h], everyAge...)
		out.expectancy.Add(key, append(cells, tidy.Ages(tidy.Exact(ages...)))...)
		if ages[0] == 0 {
			out.e0.Add(key, fanCells("e0", ahead.expectancy[h], 0)...)
		}
	}
}

func (out *outlook) addSummary(s *sample, ahead *prediction) {
	last := len(ahead.years) - 1
	from, to := ahead.from, ahead.years[last]
	improvement := forecast.Improvement(ahead.jumpOff, ahead.rates[last].Central, to.Num-from.Num)
	if to.Num == from.Num {
		improvement = tidy.Missing
	}
	cells := []tidy.Cells{
		tidy.Note("from", from.String()), tidy.Note("to", to.String()),
		tidy.Num("improvement", tidy.OrMissing(100*improvement)),
	}
	if s.hasLifeTable() && s.hasPast() {
		cells = append(cells, tidy.Num("observed", at(s.expectancy(s.Schedule(s.last()), s.rule), 0)))
	}
	if s.hasLifeTable() {
		cells = append(cells, bandCells("forecast", pickBand(ahead.expectancy[last][0], 0))...)
	}
	if out.job.Given("omit") || out.compared != nil {
		cells = append(cells, s.whole.omissionCells()...)
		cells = append(cells, out.compared[s]...)
	}
	out.summary.Add(s.key, cells...)
}

func (out *outlook) addLifeTables(s *sample, ahead *prediction) error {
	steps, err := chooseYears(out.job, "life_tables", out.LifeTables, ahead.years, len(ahead.years)-1)
	if err != nil {
		return err
	}
	for _, h := range steps {
		table, err := lifetable.New(lifetable.Input{Ages: s.Ages, M: ahead.rates[h].Central}, s.rule)
		if err != nil {
			return s.explain(err)
		}
		t := lifetables.Table{Key: s.key.With("year", ahead.years[h]), Table: table}
		out.table.Add(t.Key, lifetables.Cells(t)...)
		out.lifeTables = append(out.lifeTables, t)
		if len(table.Repairs) > 0 {
			out.job.Check("constant-hazard", s.key).In("table").Repair().Note("A constant hazard is assumed at "+
				"age %s, where the method gives no valid probability.", s.Ages[table.Repairs[0].Row])
		}
	}
	return nil
}

func (out *outlook) addCohorts(model lifeModel, ages []float64, ahead *prediction) error {
	s := model.fittedTo()
	steps, err := chooseYears(out.job, "cohort.years", out.Cohort.Years, ahead.years, 0)
	if err == nil && out.Cohort.Ages != nil {
		ages, err = out.chooseAges(s, "cohort.ages", out.Cohort.Ages)
	}
	if err != nil {
		return err
	}
	for _, h := range steps {
		period := s.expectancy(ahead.rates[h].Central, s.rule)
		for _, x := range ages {
			cohort := forecast.Cohort{Age: x, Step: len(ahead.passed) + h, StepLength: s.step}
			central, draws, err := model.followCohort(out.job.Context, out.simulation(), cohort)
			if err != nil {
				return s.explain(err)
			}
			lower, upper := forecast.SimulatedLimits(draws, out.Confidence, central)
			out.reviewCohort(s, x, ahead.years[h], central, lower, upper)
			out.cohort.Add(s.key.With("year", ahead.years[h]), tidy.Ages(tidy.Exact(x)), tidy.Num("ex", central),
				tidy.Num("lower", lower), tidy.Num("upper", upper), tidy.Num("period", at(period, s.Ages.Index(x))))
		}
	}
	return nil
}

package census

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

var ratesMethod = result.Method{Summary: msg.T("A rate is the year's events divided by the population.")}

func (o *stepOptions) planRates(st *step) (change, error) {
	switch t := st.job.Table(o.Rates); {
	case t.Has("births") == t.Has("deaths"):
		return nil, fmt.Errorf("%q must have a column births or a column deaths, and not both; "+
			"list one step for each", t.Name)
	case t.Has("births"):
		return planFertilityRates(st, t)
	}
	return planDeathRates(st, o.Rates)
}

func planDeathRates(st *step, ref config.Ref) (change, error) {
	st.events, st.title = "deaths", msg.T("Death rates")
	if st.eventsOver == 0 {
		st.eventsOver = st.job.DeathsOver()
	}
	given, err := st.registry.source(st.option, ref, "age")
	return st.eachSex(func(h *history, people *agesex.Schedule) error {
		deaths, err := given.Schedule(people.Key, "deaths")
		if err != nil {
			return err
		}
		e, err := st.expose(deaths, *people, msg.T("The deaths were pooled into the age groups of the population."))
		if err != nil {
			return err
		}
		e.Key = people.Key
		if i := e.FirstUnexposed(); i >= 0 {
			return e.NobodyAtRisk(i, "pool the oldest ages first")
		}
		if err := e.CheckRates(st.job, quotients(e.Deaths, e.Exposure), input.Exits); err != nil {
			return err
		}
		err = st.registry.deathShare.apply(people.Sex(), e.Deaths)
		h.show(people.Key, e.cells("deaths", "mx")...)
		return err
	}), err
}

func planFertilityRates(st *step, t *tidy.Table) (change, error) {
	if t.Varies("sex") {
		return nil, fmt.Errorf("%q is by sex, but fertility rates count the births of both; "+
			"keep their total with where", t.Name)
	}
	st.events, st.title = "births", msg.T("Fertility rates")
	given, err := st.registry.areaSource(st.option, t.Without("sex"), "age")
	return func(h *history) error {
		women, ok := h.now().Of(agesex.Female)
		if !ok {
			return nil
		}
		births, err := given.Schedule(h.now().Key, "births")
		if err != nil {
			return err
		}
		e, err := st.expose(births.Closed(5), women,
			msg.T("The births were pooled into the age groups of the population."))
		if err != nil {
			return err
		}
		err = cmp.Or(agesex.NeedMothers(e.Schedule, women.Values), st.registry.birthShare.apply(agesex.Both, e.Deaths))
		h.show(h.now().Key, e.cells("births", "fx")...)
		return err
	}, err
}

// needWomen refuses a step of fertility rates that found no women in any area.
func needWomen(steps []*step, histories []*history) error {
	for _, st := range steps {
		hasRates := func(h *history) bool { return h.workings[st.index] != nil }
		if st.events == "births" && !slices.ContainsFunc(histories, hasRates) {
			return st.job.Errorf(st.option,
				"fertility rates need the number of women; give the population a column sex")
		}
	}
	return nil
}

// exposed is events, as its Deaths, with the population and the person-years at risk of them.
type exposed struct {
	input.Schedule
	population []float64
}

// expose sets the step's events beside the people, and makes a note if it has to pool them.
func (st *step) expose(events, people agesex.Schedule, pooled msg.Text) (exposed, error) {
	s, ok := events.Beside(people.Ages, people.Values)
	if !ok {
		return exposed{}, fmt.Errorf("the ages of the %s, %s to %s, do not fit those of the population; "+
			"regroup one of them", st.events, events.Ages[0], events.Last())
	}
	if len(s.Ages) < len(events.Ages) {
		st.job.Check(st.name, nil).In(st.name).Repair().Say(result.Note, pooled)
	}
	st.noteOtherYear(events, people)
	e := exposed{s, slices.Clone(s.Exposure)}
	years, err := st.counts().Years(events.Group)
	floats.Scale(years, e.Exposure)
	return e, err
}

// cells returns the columns of a table of rates, under the names for its events and its rate.
func (e exposed) cells(events, rate string) []tidy.Cells {
	return []tidy.Cells{
		tidy.Ages(e.Ages), tidy.Nums(events, e.Deaths), tidy.Nums("population", e.population),
		tidy.Nums("exposure", e.Exposure), tidy.Nums(rate, quotients(e.Deaths, e.Exposure)),
	}
}

// noteOtherYear tells the reader of events that are divided by the population of another year.
func (st *step) noteOtherYear(events, people agesex.Schedule) {
	counted, _ := people.Key.Get("year")
	if !events.Table.Has("year") {
		return
	}
	if year := events.Table.Column("year").Value(events.Rows[0]); math.Abs(year.Num-counted.Num) > 0.5 {
		st.job.Check("other-group", nil).In(st.name).Once().
			Note("The events of %s are divided by the population of %s.", year, counted)
	}
}

func quotients(events, exposure []float64) []float64 {
	rates := make([]float64, len(events))
	for i := range rates {
		rates[i] = quotient(events[i], exposure[i])
	}
	return rates
}

// withoutIdleExposure drops the person-years from a table where they only repeat the population.
func withoutIdleExposure(t *tidy.Table) *tidy.Table {
	if t.Has("exposure") && slices.Equal(t.Column("exposure").Num, t.Column("population").Num) {
		return t.Without("exposure")
	}
	return t
}

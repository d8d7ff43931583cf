package census

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type midYearStep struct {
	Year         int         `yaml:"year" min:"1" max:"9999" doc:"The year whose middle is wanted; by default that in which the population stands."`
	Events       config.Ref  `yaml:"events" doc:"The year's births, deaths and, if any, net migration; by default the analysis's births and deaths."`
	Previous     config.Ref  `yaml:"previous" doc:"The previous census, towards which the shares of ages and sexes move."`
	PreviousDate config.Date `yaml:"previous_date" doc:"The day of that census."`
}

var midYearMethod = result.Method{Summary: msg.T("The population is shifted to 1 July along straight lines in time.")}

func (m *midYearStep) plan(st *step) (change, error) {
	if err := st.needDate(); err != nil {
		return nil, err
	}
	switch {
	case m.Previous.IsSet() == m.PreviousDate.IsZero():
		return nil, errors.New("previous and previous_date go together; give both")
	case m.Previous.IsSet() && !m.PreviousDate.Before(st.date):
		return nil, st.job.Errorf(st.option+".previous_date", "%s is not before %s; correct one of the two",
			msg.Date(m.PreviousDate.Time), msg.Date(st.date))
	}
	m.Year = cmp.Or(m.Year, st.date.Year())
	st.moveTo(time.Date(m.Year, time.July, 1, 0, 0, 0, 0, time.UTC))
	if st.carried != nil && !m.Events.IsSet() && !m.Previous.IsSet() {
		return planInterpolation(st)
	}
	return m.planShift(st)
}

// planInterpolation draws a line, for each age group, between the population before and after it was carried forward.
func planInterpolation(st *step) (change, error) {
	thenDay, nowDay, midDay := msg.Date(st.carried.date), msg.Date(st.date), msg.Date(st.after.date)
	then, now, mid := census.Time(st.carried.date), census.Time(st.date), census.Time(st.after.date)
	if mid < then || mid > now+0.5 {
		return nil, fmt.Errorf("%s is not between %s and half a year after %s; choose another year",
			midDay, thenDay, nowDay)
	}
	return st.eachSex(func(h *history, s *agesex.Schedule) error {
		st.note("Each age group was interpolated to %s, between its sizes on %s and %s.", midDay, thenDay, nowDay)
		earlier, _ := h.states[st.carried.index].Of(s.Sex())
		closed := len(earlier.Ages) - 1
		if len(s.Ages) > closed+1 && slices.Equal(s.Ages[:closed], earlier.Ages[:closed]) {
			s.Ages, s.Values = earlier.Ages, append(s.Values[:closed], floats.Sum(s.Values[closed:]))
			st.note("The oldest ages were pooled into %s, as at the earlier date.", s.Last())
		}
		before, err := earlier.Pool(s.Ages)
		if err != nil {
			return errors.New("the age groups are not those from before the population was carried forward; " +
				"put the step regroup before this")
		}
		counts, err := census.Interpolate(s.Values, before, (now-mid)/(now-then))
		copy(s.Values, counts)
		return tooFew(err, *s, s.Ages, "pool the oldest ages first")
	}), nil
}

// A shift moves an area's total by the year's events, and its shares towards those of the previous census.
type shift struct {
	*step
	given, previous *agesex.Source // the step's events and earlier census, where it names them
	days            float64        // from mid-year to the date of the population
	back            float64        // that time as a share of the time since the previous census
}

func (m *midYearStep) planShift(st *step) (_ change, err error) {
	daysSince := func(day time.Time) float64 { return st.date.Sub(day).Hours() / 24 }
	sh := shift{step: st, days: daysSince(st.after.date)}
	switch {
	case math.Abs(sh.days) > 366:
		err = fmt.Errorf("%s is more than a year from %s; carry the population forward first",
			msg.Date(st.after.date), msg.Date(st.date))
	case m.Events.IsSet():
		sh.given, err = st.registry.areaSource(st.option+".events", st.job.Table(m.Events), "births", "deaths")
	case st.registry.events == nil:
		err = errors.New("the year's increase is not known; " +
			"give the analysis births and deaths by year, or give this step events")
	}
	if err == nil && m.Previous.IsSet() {
		sh.previous, err = st.registry.source(st.option+".previous", m.Previous, "age", "population")
		sh.back = sh.days / daysSince(m.PreviousDate.Time)
	}
	return func(h *history) error {
		if sh.previous == nil {
			st.note("The total was shifted %.0f {1|day|days}, to %s, by the year's events. "+
				"Every age and sex keeps its share.", math.Abs(sh.days), msg.Date(st.after.date))
		} else {
			st.note("The total was shifted %.0f {1|day|days}, to %s, by the year's events. "+
				"The shares of ages and sexes follow their trend since %s.",
				math.Abs(sh.days), msg.Date(st.after.date), msg.Date(m.PreviousDate.Time))
		}
		return sh.apply(*h.now())
	}, err
}

// apply changes the counts of an area in place.
func (sh shift) apply(area agesex.Area) error {
	if _, has := area.Of(agesex.Both); has && len(area.Sexes) > 1 {
		return errors.New("the data hold both sexes together as well as apart; keep males and females with where")
	}
	increase, err := sh.increase(area)
	if err != nil {
		return err
	}
	var all agesex.Schedule // the sexes one after the other
	var earlier []float64
	for _, s := range area.Sexes {
		all.Ages, all.Values = append(all.Ages, s.Ages...), append(all.Values, s.Values...)
		counts, err := sh.previousCounts(s)
		if err != nil {
			return err
		}
		earlier = append(earlier, counts...)
	}
	shifted, err := census.Shift(all.Values, earlier, -sh.days/365*increase, sh.back)
	if err != nil {
		return tooFew(err, all, all.Ages, "pool the oldest ages first")
	}
	for _, s := range area.Sexes {
		shifted = shifted[copy(s.Values, shifted):]
	}
	return nil
}

// previousCounts returns the previous census in a population's age groups, or nil if there is none.
func (sh shift) previousCounts(people agesex.Schedule) ([]float64, error) {
	if sh.previous == nil {
		return nil, nil
	}
	previous, err := sh.previous.Schedule(people.Key, "population")
	if err != nil {
		return nil, err
	}
	counts, err := previous.Pool(people.Ages)
	if err != nil {
		return nil, previous.Errorf(0, "%v; give both censuses the same age groups, with the step pool if need be", err)
	}
	return counts, nil
}

// increase returns the year's births less deaths plus net migration in an area.
func (sh shift) increase(area agesex.Area) (total float64, err error) {
	if sh.given != nil && !sh.given.Has("sex") {
		return sh.givenIncrease(area.Key, agesex.Both)
	}
	for _, s := range area.Sexes {
		var increase float64
		if sh.given != nil {
			increase, err = sh.givenIncrease(s.Key, s.Sex())
		} else {
			increase, err = sh.registeredIncrease(s)
		}
		if err != nil {
			return 0, err
		}
		total += increase
	}
	return total, nil
}

func (sh shift) registeredIncrease(people agesex.Schedule) (float64, error) {
	reg, err := sh.registry.register(people, 0)
	if err != nil {
		return 0, err
	}
	year := sh.after.date.Year()
	deaths, err := reg.deathsBetween(age.Grid{age.Open(0)}, float64(year), float64(year+1))
	if err != nil {
		return 0, err
	}
	births, ok := reg.Births[year]
	if !ok {
		return 0, fmt.Errorf("the births of %d are missing; add them", year)
	}
	return births - deaths[0], nil
}

func (sh shift) givenIncrease(key tidy.Key, sex string) (float64, error) {
	g, err := sh.given.Find(key)
	if err == nil && sh.given.Has("year") {
		year, at := strconv.Itoa(sh.after.date.Year()), sh.job.At(sh.option+".events")
		g, err = g.Where([]tidy.Condition{{Column: "year", Values: []string{year}, Pos: at}})
	}
	if err != nil {
		return 0, err
	}
	corrected := func(column string, c *correction) (float64, error) {
		count, err := onlyCount(g, column)
		counts := []float64{count}
		err = errors.Join(err, c.apply(sex, counts))
		return counts[0], err
	}
	births, errBirths := corrected("births", sh.registry.birthShare)
	deaths, errDeaths := corrected("deaths", sh.registry.deathShare)
	var migrants float64
	if sh.given.Has("migration") {
		migrants, err = agesex.OnlyNumber(g, "migration")
	}
	years, errYears := sh.counts().Years(g)
	return (births - deaths + migrants) / years, errors.Join(errBirths, errDeaths, err, errYears)
}

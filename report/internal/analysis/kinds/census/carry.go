package census

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type carryStep struct {
	To             config.Date `yaml:"to" required:"true" doc:"The day to carry the population to, at most five years on."`
	Deaths         config.Ref  `yaml:"deaths" doc:"In place of births and deaths by year: the deaths of the whole interval, by age group from 5 on."`
	YoungestDeaths config.Ref  `yaml:"youngest_deaths" doc:"With deaths: how many of those under 5 at the start died in the interval."`
	Children       config.Ref  `yaml:"children" doc:"With deaths: the population at the end in single years of age, as far as those born in the interval reach."`
}

var carryMethod = result.Method{
	Summary: msg.T("Each cohort loses its share of the deaths in the age groups that it passes through, " +
		"and the survivors of new births are added. Nobody migrates."),
	Formulas: []string{`N_{x+T} = P_x - \left(1 - \tfrac{T}{10}\right) D_x - \tfrac{T}{10} D_{x+5}`},
}

// An interval is what happened to a population while it was carried forward.
type interval struct {
	groupDeaths  []float64 // in each age group
	cohortDeaths []float64 // of those in each age group at the start
	newborn      float64   // born in the interval and alive at its end
}

func (c *carryStep) plan(st *step) (change, error) {
	if err := st.needDate(); err != nil {
		return nil, err
	}
	from, to := census.Time(st.date), census.Time(c.To.Time)
	years := to - from
	if c.To.Equal(st.date.AddDate(5, 0, 0)) { // a leap day must not make five years a little more or less
		years, to = 5, from+5
	}
	if years <= 0 || years > 5 {
		return nil, st.job.Errorf(st.option+".to", "%s is %.2f years after %s, and must be above 0 and at most 5; "+
			"to go further, regroup and carry forward again", msg.Date(c.To.Time), years, msg.Date(st.date))
	}
	follow, err := c.follower(st, from, to)
	if err != nil {
		return nil, err
	}
	st.moveTo(c.To.Time)
	st.after.carried = st
	return st.eachSex(func(h *history, s *agesex.Schedule) error {
		if len(s.Ages) < 3 || !slices.Equal(s.Ages, age.Regular(5, 5*(len(s.Ages)-1))) {
			return errors.New("only the groups 0-4, 5-9 and so on, to an open one, can be carried forward; " +
				"put the step pool or regroup before this")
		}
		in, err := follow(*s)
		if err != nil {
			return err
		}
		st.note("The population was carried forward %.2f years, from %s to %s, with no migration.",
			years, msg.Date(st.date), msg.Date(c.To.Time))
		return carry(h, s, in, years)
	}), nil
}

// carry takes the deaths from each cohort, ages the survivors, and puts the newborn below them.
func carry(h *history, s *agesex.Schedule, in interval, years float64) error {
	survivors := floats.SubTo(make([]float64, len(s.Values)), s.Values, in.cohortDeaths)
	if i := floats.MinIdx(survivors); survivors[i] < 0 {
		err := fmt.Errorf("the %.0f people aged %s would have %.0f deaths; "+
			"check the units, or pool the oldest ages first", s.Values[i], s.Ages[i], in.cohortDeaths[i])
		counts := input.Schedule{Group: s.Group, Deaths: []float64{math.Ceil(-survivors[i])}, Exposure: s.Values}
		return counts.Thin(err, msg.T("So few people are aged %s that more of them would die than were counted.",
			s.Ages[i]))
	}
	h.show(s.Key, tidy.Ages(s.Ages), tidy.Nums("before", s.Values), tidy.Nums("group_deaths", in.groupDeaths),
		tidy.Nums("cohort_deaths", in.cohortDeaths), tidy.Nums("population", survivors))
	aged := age.Grid{{Start: 0, Width: years}}
	for _, group := range s.Ages {
		aged = append(aged, age.Group{Start: group.Start + years, Width: group.Width})
	}
	s.Ages, s.Values = aged, append([]float64{in.newborn}, survivors...)
	return nil
}

// follower returns the function that finds the events of a population between two times.
func (c *carryStep) follower(st *step, from, to float64) (func(agesex.Schedule) (interval, error), error) {
	r, own := st.registry, []bool{c.Deaths.IsSet(), c.YoungestDeaths.IsSet(), c.Children.IsSet()}
	switch {
	case !slices.Contains(own, true) && r.events != nil:
		return func(s agesex.Schedule) (interval, error) { return r.registeredInterval(s, from, to) }, nil
	case slices.Contains(own, false):
		return nil, errors.New("the events of the interval are not known; " +
			"give the analysis births and deaths by year, or give this step deaths, youngest_deaths and children")
	}
	deaths, errDeaths := r.source(st.option+".deaths", c.Deaths, "age", "deaths")
	youngest, errYoungest := r.source(st.option+".youngest_deaths", c.YoungestDeaths, "deaths")
	children, errChildren := r.source(st.option+".children", c.Children, "age", "population")
	given := intervalSources{deaths, youngest, children}
	return func(s agesex.Schedule) (interval, error) { return r.givenInterval(given, s, to-from) },
		errors.Join(errDeaths, errYoungest, errChildren)
}

func (r registry) registeredInterval(people agesex.Schedule, from, to float64) (interval, error) {
	reg, err := r.register(people, childAge)
	if err != nil {
		return interval{}, err
	}
	deaths, err := reg.deathsBetween(people.Ages, from, to)
	if err != nil {
		return interval{}, err
	}
	in, err := reg.Interval(deaths, from, to)
	if isGap(err) {
		err = fmt.Errorf("%w; add them", err)
	} else if in.NewbornDeaths > in.Births {
		err = fmt.Errorf("the %.0f children born in the interval would have %.0f deaths; check the units of both",
			in.Births, in.NewbornDeaths)
	}
	return interval{deaths, in.CohortDeaths, in.Births - in.NewbornDeaths}, err
}

// intervalSources are the tables that stand in for a register.
type intervalSources struct{ deaths, youngest, children *agesex.Source }

func (r registry) givenInterval(given intervalSources, people agesex.Schedule, years float64) (interval, error) {
	deaths, errDeaths := given.deaths.Schedule(people.Key, "deaths")
	youngest, errYoungest := given.youngest.Number(people.Key, "deaths")
	children, errChildren := given.children.Schedule(people.Key, "population")
	if err := analysis.Worst(errDeaths, errYoungest, errChildren); err != nil {
		return interval{}, err
	}
	older, err := deaths.Pool(people.Ages[1:])
	single := children.Closed(1).EqualGroups(0, 1)
	switch {
	case err != nil:
		return interval{}, deaths.Errorf(0, "%v; give the deaths the age groups of the population", err)
	case youngest < 0:
		return interval{}, fmt.Errorf("the deaths in %q are %g, and cannot be negative; correct them",
			given.youngest.Name, youngest)
	case float64(len(single)) < years-1e-9:
		return interval{}, children.Errorf(0, "the children need single years of age from 0 to %g; add them",
			math.Ceil(years)-1)
	}
	all := append([]float64{youngest}, older...)
	if err := r.deathShare.apply(people.Sex(), all); err != nil {
		return interval{}, err
	}
	ofCohorts, err := census.CohortDeaths(all[1:], min(years, 5))
	return interval{
		groupDeaths:  append([]float64{tidy.Missing}, all[1:]...),
		cohortDeaths: append([]float64{all[0]}, ofCohorts...),
		newborn:      census.Under(single, years),
	}, err
}

package census

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// cohorts are the children that births and deaths lead one to expect. Where
// only that number was given, births and deaths are nil.
type cohorts struct {
	ages                     age.Grid
	births, deaths, expected []float64
}

const cohortFormula = `E_x = B_{y-x} - \sum_{a=0}^{x} s_a D_{a,\,y-x+a} - \sum_{a=0}^{x-1} (1-s_a) D_{a,\,y-x+a+1}, ` +
	`\quad s = 0.7, 0.6, 0.5, 0.5, \ldots`

const moreDeathsThanBirths = "those aged %s had %.0f births but %.0f deaths; check the units of both"

// end returns the age that the oldest cohort is under.
func (c cohorts) end() float64 { return c.ages[len(c.ages)-1].End() }

// cells returns the columns that show how the cohorts were followed.
func (c cohorts) cells() []tidy.Cells {
	if c.births == nil {
		return []tidy.Cells{tidy.Ages(c.ages)}
	}
	return []tidy.Cells{tidy.Ages(c.ages), tidy.Nums("births", c.births), tidy.Nums("deaths", c.deaths)}
}

// registeredCohorts follows a population's groups under an age through the
// register up to a day. At a gap it returns the cohorts before it, and the error.
func (r registry) registeredCohorts(people agesex.Schedule, day time.Time, under float64) (c cohorts, err error) {
	reg, err := r.register(people, under)
	if err != nil {
		return c, err
	}
	for _, group := range people.Ages {
		if group.End() > under {
			break
		}
		births, deaths, err := reg.Cohort(census.Time(day), group.Start, group.End())
		if err != nil {
			return c, err
		}
		if deaths > births {
			return c, fmt.Errorf(moreDeathsThanBirths, group, births, deaths)
		}
		c.ages, c.expected = append(c.ages, group), append(c.expected, births-deaths)
		c.births, c.deaths = append(c.births, births), append(c.deaths, deaths)
	}
	return c, nil
}

// cohortSource takes a table that gives, by age at the census, either births and deaths or the number expected.
func (r registry) cohortSource(option string, ref config.Ref) (*agesex.Source, error) {
	if r.job.Table(ref).Has("expected") {
		return r.source(option, ref, "age")
	}
	return r.source(option, ref, "age", "births", "deaths")
}

// givenCohorts reads a population's cohorts from such a table.
func (r registry) givenCohorts(given *agesex.Source, people agesex.Schedule) (cohorts, error) {
	onlyExpected := !given.Has("births", "deaths")
	read := func(column string, c *correction) (agesex.Schedule, error) {
		if onlyExpected {
			column = "expected"
		}
		s, err := given.Schedule(people.Key, column)
		if err != nil {
			return s, err
		}
		return s, c.apply(people.Sex(), s.Values)
	}
	births, errBirths := read("births", r.birthShare)
	deaths, errDeaths := read("deaths", r.deathShare)
	if err := cmp.Or(errBirths, errDeaths); err != nil {
		return cohorts{}, err
	}
	c := cohorts{ages: births.Closed(people.Ages[0].Width).Ages, expected: slices.Clone(births.Values)}
	if onlyExpected {
		if !floats.Equal(births.Values, deaths.Values) {
			return c, fmt.Errorf("%q gives only the number expected, so births and deaths cannot differ in "+
				"completeness; give its births and deaths", given.Name)
		}
		return c, nil
	}
	c.births, c.deaths = births.Values, deaths.Values
	floats.Sub(c.expected, c.deaths)
	if i := floats.MinIdx(c.expected); c.expected[i] < 0 {
		return c, births.Errorf(i, moreDeathsThanBirths, c.ages[i], c.births[i], c.deaths[i])
	}
	return c, nil
}

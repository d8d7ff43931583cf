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
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// Children are held against the register under childAge. A table that ends under adultAge is one of children only.
const (
	childAge = 10
	adultAge = 15
)

// registration holds the options that set a census beside registered events.
type registration struct {
	Date   config.Date `yaml:"date" doc:"The day of the census."`
	Births config.Ref  `yaml:"births" doc:"Registered births, by calendar year."`
	Deaths config.Ref  `yaml:"deaths" doc:"Registered deaths, by calendar year and age, with single years under age 5."`
}

// completeness is the share of the true events that was registered.
type completeness struct {
	Births config.PerSex[float64] `yaml:"births" min:"0.05" max:"1.5" doc:"The share of births that was registered, such as 0.9; all by default."`
	Deaths config.PerSex[float64] `yaml:"deaths" min:"0.05" max:"1.5" doc:"The share of deaths that was registered; all by default."`
}

// A correction makes up for people who were not counted, or for events that were not registered.
type correction struct {
	share config.PerSex[float64]
	used  bool
}

// apply divides the counts of one sex by their completeness.
func (c *correction) apply(sex string, counts []float64) error {
	c.used = true
	share, err := agesex.Share(c.share, sex)
	for i := range counts {
		counts[i] /= share
	}
	return err
}

// A registry hands out the events of the populations in the data, corrected for those that were missed.
type registry struct {
	job                    *analysis.Job
	groupings              []string     // that tell the populations apart
	events                 *vitalEvents // nil unless they were given
	birthShare, deathShare *correction
}

// vitalEvents are the registered births and deaths by calendar year.
type vitalEvents struct {
	births, deaths *agesex.Source
	used           bool
}

func newRegistry(job *analysis.Job, opt *registration, data *tidy.Table) (registry, error) {
	r := registry{job: job, groupings: agesex.Groupings(data), birthShare: &correction{}, deathShare: &correction{}}
	isOther := func(year float64) bool { return year != float64(opt.Date.Year()) }
	switch other := slices.IndexFunc(data.All().Numbers("year"), isOther); {
	case !opt.Date.IsZero() && other >= 0:
		return r, job.Errorf("date", "the date is in %d, but the data have the year %s; "+
			"correct one of the two, or keep one year with where", opt.Date.Year(), data.Column("year").Text(other))
	case !opt.Births.IsSet() && !opt.Deaths.IsSet():
		return r, nil
	case !opt.Births.IsSet() || !opt.Deaths.IsSet() || opt.Date.IsZero():
		return r, job.Errorf("births", "births, deaths and date go together; give all three")
	}
	births, errBirths := r.source("births", opt.Births, "year", "births")
	deaths, errDeaths := r.source("deaths", opt.Deaths, "year", "age", "deaths")
	r.events = &vitalEvents{births: births, deaths: deaths}
	return r, errors.Join(errBirths, errDeaths)
}

// source returns the counts that an option names, which are split as the populations are.
func (r registry) source(option string, ref config.Ref, columns ...string) (*agesex.Source, error) {
	return agesex.NewCounts(r.job, option, r.job.Table(ref), r.groupings, columns...)
}

// areaSource is source for counts that need not be by sex.
func (r registry) areaSource(option string, t *tidy.Table, columns ...string) (*agesex.Source, error) {
	groupings := slices.DeleteFunc(slices.Clone(r.groupings), func(name string) bool { return name == "sex" })
	return agesex.NewCounts(r.job, option, t, groupings, columns...)
}

// A register is the corrected events of one population.
type register struct {
	census.Register
	deathsByAge map[int]agesex.Schedule // for each year, in the groups given
}

// register reads the events of a population, with deaths in single years up to an age.
func (r registry) register(people agesex.Schedule, upTo float64) (register, error) {
	r.events.used = true
	reg := register{
		Register:    census.Register{Births: map[int]float64{}, Deaths: map[int][]float64{}},
		deathsByAge: map[int]agesex.Schedule{},
	}
	errBirths := eachYear(r.events.births, people.Key, func(year int, g tidy.Group) error {
		births, err := birthsOf(g)
		if err != nil {
			return err
		}
		err = r.birthShare.apply(people.Sex(), births)
		reg.Births[year] = floats.Sum(births)
		return err
	})
	errDeaths := eachYear(r.events.deaths, people.Key, func(year int, g tidy.Group) error {
		deaths, err := agesex.Read(g, "deaths")
		if err != nil {
			return err
		}
		if err := r.deathShare.apply(people.Sex(), deaths.Values); err != nil {
			return err
		}
		reg.deathsByAge[year], reg.Deaths[year] = deaths, r.splitDeaths(deaths, upTo)
		return nil
	})
	return reg, analysis.Worst(errBirths, errDeaths)
}

func eachYear(events *agesex.Source, key tidy.Key, read func(year int, g tidy.Group) error) error {
	all, err := events.Find(key)
	if err != nil {
		return err
	}
	var errs diag.List
	for _, g := range all.By("year") {
		year, _ := g.Key.Get("year")
		if year.Num != math.Trunc(year.Num) || year.IsPeriod() {
			return g.Errorf(0, "%q is not a calendar year; give the events year by year", year)
		}
		errs.Add(read(int(year.Num), g))
	}
	return errs.Err()
}

// birthsOf reads the births of a year, which may be split by age of mother.
func birthsOf(g tidy.Group) ([]float64, error) {
	if g.Table.Has("age") {
		s, err := agesex.Read(g, "births")
		return s.Values, err
	}
	births, err := onlyCount(g, "births")
	return []float64{births}, err
}

// onlyCount returns the events in a group that must have one row.
func onlyCount(g tidy.Group, column string) (float64, error) {
	count, err := agesex.OnlyNumber(g, column)
	if count < 0 {
		return 0, g.Errorf(0, "%s are %g, and cannot be negative; correct them", column, count)
	}
	return count, err
}

// splitDeaths returns a year's deaths by single years of age. From age 5 up to an age, it splits five-year groups.
func (r registry) splitDeaths(deaths agesex.Schedule, upTo float64) []float64 {
	if deaths.Last().Start < adultAge {
		deaths = deaths.Closed(1)
	}
	single := deaths.EqualGroups(0, 1)
	groups := deaths.EqualGroups(float64(len(single)), 5)
	check := r.job.Check("deaths-split", nil).Repair().Once()
	for i := 0; i < len(groups) && len(single) >= 5 && float64(len(single)) < upTo; i++ {
		ages, isLast := age.Group{Start: float64(len(single)), Width: 5}, i == len(groups)-1
		split, sloped := census.SplitGroup(groups[i], groups[min(i+1, len(groups)-1)])
		if sloped && !isLast {
			check.Note("Deaths at ages %s were split into single years "+
				"along a straight line through the means of that group and the next.", ages)
		} else {
			check.Note("Deaths at ages %s were split into single years "+
				"evenly, where no falling or rising line could be drawn.", ages)
		}
		single = append(single, split[:]...)
	}
	return single
}

// deathsBetween returns the deaths in each group of a grid between two times.
func (reg register) deathsBetween(grid age.Grid, from, to float64) ([]float64, error) {
	total := make([]float64, len(grid))
	for year := math.Floor(from); year < to; year++ {
		deaths, ok := reg.deathsByAge[int(year)]
		if !ok {
			return nil, fmt.Errorf("the deaths of %g are missing; add them", year)
		}
		pooled, err := deaths.Pool(grid)
		if err != nil {
			return nil, deaths.Errorf(0, "%v; give the deaths the age groups of the population, "+
				"or pool the population to a lower open age", err)
		}
		floats.AddScaled(total, min(to, year+1)-max(from, year), pooled)
	}
	return total, nil
}

// isGap reports whether an error is that of events that the register lacks.
func isGap(err error) bool {
	var gap *census.GapError
	return errors.As(err, &gap)
}

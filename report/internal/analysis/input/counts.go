package input

import (
	"cmp"
	"errors"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A Period is the policy for the events of a period, such as 2018-2020, that
// stand beside a population with no deaths_over. They may be its total or a
// yearly mean, and the population a mean or a sum.
type Period int

const (
	// RefusePeriod asks for deaths_over. It is the policy for any new kind.
	RefusePeriod Period = iota
	// AssumePeriod warns, and takes the total of the period beside a mean
	// population. It is for the kinds whose released projects may hold such data.
	AssumePeriod
)

// Counts reads events and the people at risk of them.
type Counts struct {
	Job *analysis.Job
	// Option names the table. The common option deaths_over applies to "data" alone.
	Option string
	Period Period
	// Over, if not zero, is the years of events as an option of the kind's own gives them.
	Over float64
	// OverOption names that option, for the advice in a warning.
	OverOption string
}

// Data returns the reader of a job's data.
func Data(job *analysis.Job) Counts { return Counts{Job: job, Option: "data"} }

// AtRisk names the column of those at risk, exposure or else population, or is "".
func AtRisk(t *tidy.Table) string {
	if c := cmp.Or(t.Column("exposure"), t.Column("population")); c != nil {
		return c.Name
	}
	return ""
}

// Read returns a group's deaths, person-years and death rates by age. What the
// table lacks is nil, and an empty cell is NaN.
func (c Counts) Read(g tidy.Group) (Schedule, error) { return c.ReadIn(Schedule{}, g) }

// ReadIn is [Counts.Read] in the memory of the Ages and the Rates of a schedule that is no longer needed.
func (c Counts) ReadIn(room Schedule, g tidy.Group) (Schedule, error) {
	g, grid, err := g.ByAgeIn(room.Ages)
	if err != nil {
		return Schedule{}, err
	}
	atRisk := AtRisk(g.Table)
	s := Schedule{Group: g, Ages: grid, Deaths: g.Numbers("deaths"), Exposure: g.Numbers(atRisk),
		Rates: g.NumbersIn(room.Rates, "mx")}
	err = errors.Join(notNegative(g, grid, "deaths", s.Deaths), notNegative(g, grid, atRisk, s.Exposure))
	if err != nil || s.Deaths == nil || atRisk != "population" {
		return s, err
	}
	years, err := c.Years(g)
	if years != 1 {
		floats.Scale(years, s.Exposure)
	}
	return s, err
}

// Years returns for how many years a group's events were counted, where they
// stand beside a population. That population times the years is the exposure.
func (c Counts) Years(g tidy.Group) (float64, error) {
	over := c.Over
	if over == 0 && c.Option == "data" {
		over = c.Job.DeathsOver()
	}
	year, _ := g.Table.KeyAt(g.Rows[0], yearOf(g.Table)).Get("year")
	const unclear = "it is not clear how many years of deaths stand beside this population; "
	switch {
	case over > 0:
		return over, nil
	case !year.IsPeriod():
		return 1, nil
	case c.Period == AssumePeriod:
		return c.assumeYears(year), nil
	case c.Option != "data":
		return 1, g.Errorf(0, unclear+"make a life-table analysis of %q with deaths_over, and name that under %s",
			g.Table.Name, c.Option)
	}
	return 1, g.Errorf(0, unclear+"set deaths_over to the length of the period if the population is a mean, "+
		"or to 1 if the deaths are yearly or the population is summed too")
}

func yearOf(t *tidy.Table) []string {
	if t.Has("year") {
		return []string{"year"}
	}
	return nil
}

const periodCheck = "events-of-a-period"

func (c Counts) assumeYears(year tidy.Value) float64 {
	check := c.Job.Check(periodCheck, nil).Repair().Once()
	option := msg.Name(cmp.Or(c.OverOption, "deaths_over"))
	span, ok := cell.ParseYear(year.Label)
	// To accept this warning is to say that the events are those of one year.
	if !ok || c.Job.Given("accept."+periodCheck) {
		check.Warn("The events of %s were taken as those of one year. "+
			"If they are the total of the period, set %s to its length.", year, option)
		return 1
	}
	years := span.Last - span.First + 1
	if years > 1 && years%5 == 1 {
		years-- // 1950-1955 runs from one date to another
	}
	check.Warn("The events of %s were taken as the total of %d years, beside a mean population. Set %s to the "+
		"years that they cover, or to 1 if they are yearly or the population is summed too.", year, years, option)
	return float64(years)
}

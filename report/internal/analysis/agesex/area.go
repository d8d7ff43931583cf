package agesex

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// The values of the column sex, as text.
const (
	Male   = string(tidy.Male)
	Female = string(tidy.Female)
	Both   = string(tidy.Both)
)

// Sexes are males and females, in the order that package projection keeps them in.
var Sexes = [2]string{Male, Female}

// WithSex returns the key of one sex of a group.
func WithSex(key tidy.Key, sex string) tidy.Key { return key.With("sex", tidy.Text(sex)) }

// Share returns the completeness that an option gives a sex, or 1 if the option is not set.
func Share(option config.PerSex[float64], sex string) (float64, error) {
	share, given := option.For(sex)
	switch {
	case !option.IsSet():
		return 1, nil
	case !given:
		return 0, fmt.Errorf("no share is given for the sex %s; add one", sex)
	}
	return share, nil
}

// An Area is the populations that differ in nothing but sex.
type Area struct {
	Key   tidy.Key
	Sexes []Schedule // those that the data have, in their order
}

// ReadAreas reads the population of a job's data. An area with nobody in it is left out with a warning.
func ReadAreas(job *analysis.Job, data *tidy.Table) ([]Area, error) {
	if err := job.Need("data", data, "age", "population"); err != nil {
		return nil, err
	}
	people, keys := input.Only(data, "population"), data.Keys("age")
	return analysis.Map(job, input.Groups(job, people, "age", "sex"), func(g tidy.Group) (Area, error) {
		area := Area{Key: g.Key}
		g.Key = nil // so that sex keeps its place among the groupings
		var errs diag.List
		for _, sex := range g.By(keys...) {
			s, err := Read(sex, "population")
			errs.Add(err)
			area.Sexes = append(area.Sexes, s)
		}
		return area, errs.Err()
	})
}

// Of returns the population of one sex, and whether the area has it.
func (a Area) Of(sex string) (Schedule, bool) {
	i := slices.IndexFunc(a.Sexes, func(s Schedule) bool { return s.Sex() == sex })
	if i < 0 {
		return Schedule{}, false
	}
	return a.Sexes[i], true
}

// MalesAndFemales returns those two populations, and whether the area has both.
func (a Area) MalesAndFemales() (males, females Schedule, ok bool) {
	males, hasMales := a.Of(Male)
	females, hasFemales := a.Of(Female)
	return males, females, hasMales && hasFemales
}

// Clone returns a copy whose counts can be changed.
func (a Area) Clone() Area {
	a.Sexes = slices.Clone(a.Sexes)
	for i, s := range a.Sexes {
		a.Sexes[i].Values = slices.Clone(s.Values)
	}
	return a
}

// Groupings returns the columns that tell a table's populations apart, but for those excepted.
func Groupings(t *tidy.Table, except ...string) []string {
	return t.Varying(t.Keys(append(except, "age")...), t.Rows())
}

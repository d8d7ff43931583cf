package agesex

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Source is a table that an option names, with more data on the same people:
// their births, say, or what is assumed of their future.
type Source struct {
	*tidy.Table
	// BySex reports whether some of its rows are of males or of females.
	BySex bool

	partners *input.Partners[tidy.Group]
}

// NewSource takes a table that needs some columns. Its groups run over age and the keys named within.
func NewSource(job *analysis.Job, option string, t *tidy.Table, columns []string, within ...string) (*Source, error) {
	if err := job.Need(option, t, columns...); err != nil {
		return nil, err
	}
	groups := t.Groups(append(within, "age")...)
	if len(groups) == 0 {
		return nil, job.Errorf(option, "%q has no values to use; fill them in", t.Name)
	}
	ofOneSex := func(g tidy.Group) bool { return slices.Contains(Sexes[:], g.Key.Text("sex")) }
	return &Source{
		Table: t, BySex: slices.ContainsFunc(groups, ofOneSex),
		partners: input.NewPartners(job, option, t.Name, groups, input.Same),
	}, nil
}

// NewCounts is [NewSource] for counts, which must be split by every grouping that
// tells the populations apart. Its groups run over the years, unless year is one of those.
func NewCounts(
	job *analysis.Job, option string, t *tidy.Table, groupings []string, columns ...string,
) (*Source, error) {
	if err := NeedGroupings(job, option, t, groupings); err != nil {
		return nil, err
	}
	if slices.Contains(groupings, "year") {
		return NewSource(job, option, t, columns)
	}
	return NewSource(job, option, t, columns, "year")
}

// NeedGroupings refuses counts that would serve each of several populations whole.
func NeedGroupings(job *analysis.Job, option string, t *tidy.Table, groupings []string) error {
	for _, name := range groupings {
		if !t.Has(name) {
			return job.Errorf(option, "the population is by %s but %q is not, so its counts would be used for each; "+
				"give it a column %[1]s, or keep one with where", name, t.Name)
		}
	}
	return nil
}

// Find returns the rows for a population.
func (s *Source) Find(key tidy.Key) (tidy.Group, error) { return s.partners.One(key) }

// FindAll returns the groups for a population, which are several if the source has further groupings.
func (s *Source) FindAll(key tidy.Key) ([]tidy.Group, error) { return s.partners.Crossed(key) }

// Schedule returns a column by age for a population.
func (s *Source) Schedule(key tidy.Key, column string) (Schedule, error) {
	g, err := s.Find(key)
	if err != nil {
		return Schedule{}, err
	}
	return Read(g, column)
}

// Number is [OnlyNumber] of the rows for a population.
func (s *Source) Number(key tidy.Key, column string) (float64, error) {
	g, err := s.Find(key)
	if err != nil {
		return 0, err
	}
	return OnlyNumber(g, column)
}

// OnlyNumber returns the value in a group that must have one row.
func OnlyNumber(g tidy.Group, column string) (float64, error) {
	values := g.Numbers(column)
	switch {
	case len(g.Rows) > 1:
		return 0, g.Errorf(1, "%q has more than one row where one value of %s is needed; keep one with where",
			g.Table.Name, column)
	case values == nil || tidy.IsMissing(values[0]):
		return 0, g.Errorf(0, "%s is missing; fill in a number", column)
	}
	return values[0], nil
}

package measure

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// countValues returns how many different values a column has.
func countValues(t *tidy.Table, column string) int { return len(t.All().Firsts(column)) }

// mostVaried returns the one of some groupings that has most values.
func mostVaried(t *tidy.Table, groupings []string) string {
	return slices.MaxFunc(groupings, func(a, b string) int { return cmp.Compare(countValues(t, a), countValues(t, b)) })
}

// valueMeant returns the one value of a grouping that a user means in an option.
func valueMeant(job *analysis.Job, option string, t *tidy.Table, grouping, typed string) (string, error) {
	g, err := t.All().Where([]tidy.Condition{{Column: grouping, Values: []string{typed}, Pos: job.At(option)}})
	if err != nil {
		return "", err
	}
	if values := g.By(grouping); len(values) > 1 {
		return "", job.Errorf(option, "%q covers both %s and %s; name one %s",
			typed, values[0].Key, values[1].Key, grouping)
	}
	return t.Column(grouping).Text(g.Rows[0]), nil
}

// namedGrouping returns the grouping that the option by names.
func namedGrouping(job *analysis.Job, t *tidy.Table, by string) (string, error) {
	c := input.Find(t, by)
	if c == nil || !c.Key || c.Name == "age" {
		return "", job.Errorf("by", "the data have no grouping %q; %s", by, diag.Suggest(by, t.Keys("age")))
	}
	return c.Name, nil
}

// areaGrouping returns the grouping that the option by names, or else the one with most values, or "" if none varies.
func areaGrouping(job *analysis.Job, t *tidy.Table, by string) (string, error) {
	if by != "" {
		return namedGrouping(job, t, by)
	}
	varying := t.Varying(t.Keys("age", "sex", "year", "cause"), t.Rows())
	if len(varying) == 0 {
		return "", nil
	}
	return mostVaried(t, varying), nil
}

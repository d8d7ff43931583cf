package input

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Groups is [tidy.Table.Groups] for the data of a job. Groups with nothing in
// them are left out with a warning, unless there are no others.
func Groups(job *analysis.Job, t *tidy.Table, within ...string) []tidy.Group {
	all := t.Groups(within...)
	if !slices.ContainsFunc(all, func(g tidy.Group) bool { return !IsEmpty(g) }) {
		return all
	}
	return slices.DeleteFunc(all, func(g tidy.Group) bool {
		empty := IsEmpty(g)
		if empty {
			job.LeaveOut(g.Key, msg.T("The data are all zero or missing."))
		}
		return empty
	})
}

// MapSchedules reads each age schedule of the table that an option names. Those
// of "data" are groups of the result, and any others those of a reference.
func MapSchedules[R any](
	job *analysis.Job, option string, t *tidy.Table, read func(tidy.Group) (R, error),
) ([]R, error) {
	if option == "data" {
		return analysis.Map(job, Groups(job, t, "age"), read)
	}
	return analysis.MapReference(job, t.Name, t.Groups("age"), read)
}

// IsEmpty reports whether all that a group measures is zero or missing.
func IsEmpty(g tidy.Group) bool {
	for _, c := range g.Table.Columns {
		if c.Key || c.Num == nil || c.Name == "n" || c.Name == "projected" {
			continue
		}
		if slices.ContainsFunc(g.Rows, func(row int) bool { return c.Num[row] != 0 && !tidy.IsMissing(c.Num[row]) }) {
			return false
		}
	}
	return true
}

// Attributes returns the groupings that go with an area and do not cut across
// it: its code, say, or the region that it lies in. Sex and year are never among them.
func Attributes(t *tidy.Table, area string) []string {
	if area == "sex" || area == "year" {
		return nil
	}
	all := t.All()
	others := t.Varying(t.Keys(area, "age", "sex", "year"), all.Rows)
	determines := func(a, b string) bool { return len(all.Firsts(a, b)) == len(all.Firsts(a)) }
	finest := area // a code, where two areas share a name
	for _, name := range others {
		if determines(name, finest) {
			finest = name
		}
	}
	return slices.DeleteFunc(others, func(name string) bool { return !determines(finest, name) })
}

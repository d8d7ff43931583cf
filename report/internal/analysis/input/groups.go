package input

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

const allEmpty msg.Key = "The data are all zero or missing."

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
			job.LeaveOut(g.Key, msg.T(allEmpty))
		}
		return empty
	})
}

// LeaveOutEmpty marks the error of a group that [IsEmpty] as [analysis.Sparse].
func LeaveOutEmpty(err error, key tidy.Key) error { return analysis.Sparse(err, key, msg.T(allEmpty)) }

// MapSchedules reads each age schedule of the table that an option names, which also runs over the keys
// named within. Those of "data" are groups of the result, and any others those of a reference.
func MapSchedules[R any](
	job *analysis.Job, option string, t *tidy.Table, read func(tidy.Group) (R, error), within ...string,
) ([]R, error) {
	within = append(within, "age")
	if option == "data" {
		return analysis.Map(job, Groups(job, t, within...), read)
	}
	return analysis.MapReference(job, t.Name, t.Groups(within...), read)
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

// RefuseCauses refuses data by cause, for a kind that makes life tables of them.
func RefuseCauses(job *analysis.Job, data *tidy.Table) error {
	if data.Varies("cause") {
		return job.Errorf("data", "%q is by cause, and a life table needs all deaths together; "+
			"keep the total with where", data.Name)
	}
	return nil
}

// Identity is equal for keys with the same fields, in any order.
func Identity(key tidy.Key) string {
	fields := make([]string, len(key))
	for i, f := range key {
		fields[i] = f.Name + "\x00" + f.String()
	}
	slices.Sort(fields)
	return strings.Join(fields, "\x00")
}

// Families sorts items into sets whose keys differ only in some groupings.
func Families[T Keyed](items []T, among ...string) [][]T {
	var sets [][]T
	places := map[string]int{}
	for _, item := range items {
		id := Identity(item.GroupKey().Without(among...))
		if _, seen := places[id]; !seen {
			places[id], sets = len(sets), append(sets, nil)
		}
		sets[places[id]] = append(sets[places[id]], item)
	}
	return sets
}

// ForSex returns what an option gives a sex, which is the zero value if the option is not set.
func ForSex[T any](job *analysis.Job, option string, values config.PerSex[T], sex string) (T, error) {
	value, given := values.For(sex)
	if values.IsSet() && !given {
		name := option[strings.LastIndex(option, ".")+1:]
		return value, job.Errorf(option, "no %s is given for the sex %s; add one", name, cmp.Or(sex, string(tidy.Both)))
	}
	return value, nil
}

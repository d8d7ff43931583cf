package analysis

import (
	"context"
	"slices"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Job is one analysis being run: where its inputs come from and its result
// goes. It is for one goroutine at a time.
type Job struct {
	// Context ends when the build is cancelled. Long loops should look at it.
	Context context.Context
	Result  *result.Result

	common   *common
	places   config.Places
	tables   map[string]*tidy.Table    // by reference
	sources  map[string]*result.Result // by name
	dataRead bool
}

// Given reports whether the user set an option: "method", "fertility.decline", "steps.0".
func (j *Job) Given(option string) bool { return j.places.Given(option) }

// At returns where an option stands in the configuration.
func (j *Job) At(option string) diag.Pos { return j.places.At(option) }

// Errorf returns an error at an option. An error that a kind returns with no
// place is put at the analysis.
func (j *Job) Errorf(option, format string, args ...any) error {
	return diag.Errorf(j.At(option), format, args...)
}

// Table returns the table that a reference among the options names. Its Name
// is that reference. It is shared, and must not be changed.
func (j *Job) Table(ref config.Ref) *tidy.Table { return j.tables[ref.String()] }

// Sibling returns another table of the analysis that a reference names, and whether it has one.
func (j *Job) Sibling(ref config.Ref, name string) (*tidy.Table, bool) {
	t, err := j.sources[ref.Name].Table(name)
	return t, err == nil
}

// Inputs returns the tables listed under `data`, one by one, after `set` and `where`.
func (j *Job) Inputs() ([]*tidy.Table, error) {
	j.dataRead = true
	conditions := config.Conditions(j.common.Where)
	applied := make([]bool, len(conditions))
	tables := make([]*tidy.Table, len(j.common.Data))
	for i, ref := range j.common.Data {
		t, err := dataset.Set(j.Table(ref), j.common.Set)
		if err != nil {
			return nil, err
		}
		var own []tidy.Condition
		for k, condition := range conditions {
			// A column that no input has is reported by the last of them.
			if _, err := t.Find(condition.Column); err == nil || i == len(tables)-1 && !applied[k] {
				own, applied[k] = append(own, condition), true
			}
		}
		if tables[i], err = t.Where(own); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

// Data returns the inputs joined into one table, or nil when there are none. Call it once.
func (j *Job) Data() (*tidy.Table, error) {
	tables, err := j.Inputs()
	if err != nil || len(tables) == 0 {
		return nil, err
	}
	t, checks, err := dataset.Join(tables)
	j.Result.Checks = append(j.Result.Checks, checks...)
	return t, diag.Prefix(err, j.At("data"), "")
}

// Need returns an error at an option unless its table has all these columns.
func (j *Job) Need(option string, t *tidy.Table, columns ...string) error {
	for _, name := range columns {
		if !t.Has(name) && slices.Equal(t.Values(), []string{"value"}) && tidy.Describe(name).Unit.IsCount() {
			return j.Errorf(option, "the file of %q does not say what its numbers are; if they are %s, give the dataset measure: %[2]s", t.Name, name)
		}
		if !t.Has(name) {
			return j.Errorf(option, "%q has no column %s (it has %s); name one in the dataset with columns: {%s: HEADER}", t.Name, name, diag.Some(t.Names(), 12), name)
		}
	}
	return nil
}

// Add adds tables to the result. The first one added is the main one.
func (j *Job) Add(tables ...*tidy.Table) { j.Result.Tables = append(j.Result.Tables, tables...) }

// Draw adds figures to the result.
func (j *Job) Draw(figures ...result.Figure) { j.Result.Figures = append(j.Result.Figures, figures...) }

// A Finding is a check that is about to be given its outcome.
type Finding struct {
	job   *Job
	check result.Check
}

// Check starts a check on a group, or on the whole result when the key is nil:
//
//	job.Check("small-counts", g.Key).In("table").Warn("Only %d deaths were counted.", n)
//
// Messages are published, so they hold no paths or line numbers.
func (j *Job) Check(name string, group tidy.Key) Finding {
	return Finding{j, result.Check{Name: name, Group: group}}
}

// In names the table or figure that shows the finding. The default is the main table.
func (f Finding) In(name string) Finding {
	f.check.Shows = name
	return f
}

// Repair marks the finding as a change made to the data or the method.
func (f Finding) Repair() Finding {
	f.check.Repair = true
	return f
}

// Pass records that all is well.
func (f Finding) Pass(format msg.Key, args ...any) { f.As(result.Pass, format, args...) }

// Note records something that the reader should know.
func (f Finding) Note(format msg.Key, args ...any) { f.As(result.Note, format, args...) }

// Warn records something that the author should review.
func (f Finding) Warn(format msg.Key, args ...any) { f.As(result.Warn, format, args...) }

// Fail records something that must not be published.
func (f Finding) Fail(format msg.Key, args ...any) { f.As(result.Fail, format, args...) }

// As records the finding with a status.
func (f Finding) As(status result.Status, format msg.Key, args ...any) {
	f.check.Status, f.check.Message = status, msg.T(format, args...)
	f.job.Result.Checks = append(f.job.Result.Checks, f.check)
}

// Otherwise records a pass unless some group already has a check of this name.
func (f Finding) Otherwise(format msg.Key, args ...any) {
	if !slices.ContainsFunc(f.job.Result.Checks, func(c result.Check) bool { return c.Name == f.check.Name }) {
		f.Pass(format, args...)
	}
}

// Each calls do for every item, and gathers the errors. It stops when the build is cancelled.
func Each[T any](job *Job, items []T, do func(item T) error) error {
	return EachAt(job, items, func(_ int, item T) error { return do(item) })
}

// EachAt is [Each] for work that needs the item's place too.
func EachAt[T any](job *Job, items []T, do func(i int, item T) error) error {
	var errs diag.List
	for i, item := range items {
		if err := job.Context.Err(); err != nil {
			return err
		}
		errs.Add(do(i, item))
	}
	return errs.Err()
}

package analysis

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Finding is a check that is about to be given its outcome.
type Finding struct {
	job   *Job
	check result.Check
	once  bool
}

// Check starts a check on a group, or on the whole result when the key is nil:
//
//	job.Check("small-counts", g.Key).In("table").Warn("Only %d {1|death was|deaths were} counted.", n)
//
// Messages are published, so they are whole sentences as package msg describes,
// with no paths or line numbers. One that repeats an earlier one is dropped.
func (j *Job) Check(name string, group tidy.Key) Finding {
	return Finding{job: j, check: result.Check{Name: name, Group: group}}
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

// Once keeps only the first finding with this name and sentence, whatever the
// arguments of the others. Its arguments then stand as an example.
func (f Finding) Once() Finding {
	f.once = true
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
	// A sentence about the whole result, with no arguments, can only repeat itself.
	if f.once || f.check.Group == nil && len(args) == 0 {
		id := sentenceID{f.check.Name, format, status}
		if f.job.said[id] {
			return
		}
		f.job.said[id] = true
	}
	f.Say(status, msg.T(format, args...))
}

type sentenceID struct {
	check  string
	format msg.Key
	status result.Status
}

// Say records the finding with sentences that are made already, as by [msg.Join].
func (f Finding) Say(status result.Status, sentences msg.Text) {
	f.check.Status, f.check.Message = status, sentences
	f.check.Group = slices.Clone(f.check.Group) // or it would keep the keys of all the groups from being freed
	f.job.Result.Checks = append(f.job.Result.Checks, f.check)
}

// Otherwise records a pass unless some group already has a check of this name.
func (f Finding) Otherwise(format msg.Key, args ...any) {
	if !slices.ContainsFunc(f.job.Result.Checks, func(c result.Check) bool { return c.Name == f.check.Name }) {
		f.Pass(format, args...)
	}
}

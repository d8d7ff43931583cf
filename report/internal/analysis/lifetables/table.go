// Package lifetables makes, reads, reviews and publishes life tables, for every kind that has them.
package lifetables

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Table is the life table of one group.
type Table struct {
	Key tidy.Key
	*lifetable.Table
	// Observed deaths and Exposure are nil unless every row came from counts.
	Observed, Exposure []float64
	// Errors are the standard errors of E, where they were computed.
	Errors []float64
	// Projected is the mark that the data give a publisher's projection (1, or else 0), if they have such marks.
	Projected *float64
}

// GroupKey returns the key, by which a table finds its partners.
func (t Table) GroupKey() tidy.Key { return t.Key }

// Read returns a life table for each group of the table that an option names. A
// group that is a whole life table already, computed or printed, is taken as it
// stands; any other is built by the default rules.
func Read(job *analysis.Job, option string, t *tidy.Table) ([]Table, error) {
	if err := job.Need(option, t, "age"); err != nil {
		return nil, err
	}
	maker, err := NewMaker(job, option, nil)
	if err != nil {
		return nil, err
	}
	read := func(g tidy.Group) (Table, error) {
		if table, ok := asItStands(g); ok {
			return table, nil
		}
		job.Check("life-table-built", nil).
			Note("%q is not a whole life table, so one was built from it by the standard method.", t.Name)
		return maker.Make(g)
	}
	defer maker.Prove()
	return input.MapSchedules(job, option, t, read)
}

// ReadExtended is [Read], except that probabilities or survivors alone, which
// do not say how long the open group lives, are closed by a Kannisto curve.
func ReadExtended(job *analysis.Job, option string, t *tidy.Table) ([]Table, error) {
	if !t.Has("age") || t.Has("mx") || t.Has("ex") || t.Has("ax") || t.Has("deaths") {
		return Read(job, option, t)
	}
	maker, err := NewMaker(job, option, nil)
	if err != nil {
		return nil, err
	}
	maker.rules.Close = "kannisto"
	return input.MapSchedules(job, option, t, maker.Make)
}

// OfData returns the life tables of a job's data, as [Settled] does.
func OfData(job *analysis.Job) ([]Table, error) {
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	return Settled(job, "data", data)
}

// Settled is [Read] for the measures that need an open last group, and columns that agree exactly.
func Settled(job *analysis.Job, option string, t *tidy.Table) ([]Table, error) {
	if t.Varies("cause") {
		return nil, job.Errorf(option, "%q is by cause, and a life table needs all deaths together; "+
			"keep the total with where, or make a cause-table of it and name that", t.Name)
	}
	tables, err := Read(job, option, t)
	if err != nil {
		return nil, err
	}
	return analysis.Map(job, tables, func(t Table) (Table, error) { return Settle(job, t) })
}

// Settle works a table through again from q, a and its last life expectancy.
// That opens a closed last group, and frees a printed table of the rounding
// that keeps its columns from agreeing.
func Settle(job *analysis.Job, t Table) (Table, error) {
	w := len(t.Ages) - 1
	in := lifetable.Input{Ages: slices.Clone(t.Ages), M: slices.Clone(t.M), Q: t.Q, A: t.A, LastE: t.E[w]}
	if last := t.Ages[w]; !last.IsOpen() {
		in.Ages[w], in.M[w] = age.Open(last.Start), math.NaN()
		NoteOpened(job, last)
	}
	settled, err := lifetable.New(in, lifetable.Options{Radix: t.Survivors[0]})
	if err != nil {
		return t, t.Key.Wrap(fmt.Errorf("%w; correct the life table", err))
	}
	if math.Abs(settled.E[0]-t.E[0]) > 0.06 { // more than one decimal can hide
		job.Check("inconsistent-table", t.Key).Repair().
			Warn("The life table gives a life expectancy of %.2f at age %g, "+
				"but its probabilities and years lived give %.2f, which is used. Look for a misprint.",
				t.E[0], t.Ages[0].Start, settled.E[0])
	}
	t.Table = settled
	return t, nil
}

// NoteOpened tells the reader that a closed last group was opened by its life expectancy.
func NoteOpened(job *analysis.Job, last age.Group) {
	job.Check("open-group", nil).Note(
		"The life table ends with the closed age %s. With the life expectancy given there, it stands for %s.",
		last, age.Open(last.Start))
}

// asItStands returns a group that is a whole life table.
func asItStands(g tidy.Group) (Table, bool) {
	if !g.Table.Has("qx", "lx", "Lx", "ex") {
		return Table{}, false
	}
	g, grid, err := g.ByAge()
	if err != nil {
		return Table{}, false
	}
	w := len(grid) - 1
	column := func(name string) []float64 {
		if values := g.Numbers(name); values != nil {
			return values
		}
		return input.Unknown(w + 1)
	}
	t := &lifetable.Table{
		Ages: grid, M: column("mx"), Q: column("qx"), A: column("ax"), Survivors: column("lx"),
		Deaths: column("dx"), PersonYears: column("Lx"), T: column("Tx"), E: column("ex"),
	}
	if !g.StatesWidth(w) && t.Q[w] < 1 && w > 0 {
		grid[w].Width = grid[w-1].Width
	}
	return Table{Key: g.Key, Table: t, Projected: projectedOf(g)}, t.FillGaps() == nil
}

// projectedOf returns the mark that the data give a group, or nil.
func projectedOf(g tidy.Group) *float64 {
	if marks := g.Table.Column("projected"); marks != nil && marks.Num != nil && !marks.Key {
		return &marks.Num[g.Rows[0]]
	}
	return nil
}

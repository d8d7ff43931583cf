package input

import (
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Regroup says which wider age groups are wanted. Its zero value keeps those of the data.
type Regroup struct {
	OpenAge int  // the option open_age: the ages from here on form the last group
	Abridge bool // 0, 1-4, 5-9 and so on
	Width   int  // groups of this many years

}

// Grid returns the wider groups that a grid can form. It ends where the grid
// does, so its last group is open only if the grid's is. An open age beyond the
// data is noted, and one within a group is an error at the option open_age.
func (r Regroup) Grid(job *analysis.Job, grid age.Grid) (age.Grid, error) {
	if r == (Regroup{}) {
		return grid, nil
	}
	open, last := float64(r.OpenAge), grid[len(grid)-1]
	switch {
	case open == 0 || grid.Index(open) >= 0:
	case open < last.Start:
		return nil, job.Errorf("open_age", "no age group starts at %g; choose the first age of a group, such as %g",
			open, grid[max(grid.Containing(open), 0)].Start)
	default:
		NoteShortOf(job, open, last)
	}
	return grid.Coarsen(r.keeps), nil
}

// NoteShortOf tells the reader that an open age lies beyond the last group of the data.
func NoteShortOf(job *analysis.Job, openAge float64, last age.Group) {
	job.Check("open-group", nil).Once().
		Note("The data end at %s, short of the open age %g that was asked for.", last, openAge)
}

// keeps reports whether an age is a bound of the wider groups.
func (r Regroup) keeps(x float64) bool {
	switch open := float64(r.OpenAge); {
	case open > 0 && x >= open:
		return x == open
	case r.Abridge:
		return x == 1 || math.Mod(x, 5) == 0
	case r.Width > 0:
		return x >= 0 && math.Mod(x, float64(r.Width)) == 0
	}
	return true
}

// OnGrid returns a group that has one row for each of some ages, with only the
// row at which each group of a coarser grid starts. Those rows place its errors.
func OnGrid(g tidy.Group, ages, coarser age.Grid) tidy.Group {
	rows := make([]int, len(coarser))
	for i, group := range coarser {
		rows[i] = g.Rows[ages.Index(group.Start)]
	}
	g.Rows = rows
	return g
}

// SameSpan reports whether two grids start and end at the same ages. The first may be empty.
func SameSpan(a, b age.Grid) bool {
	return len(a) > 0 && a[0].Start == b[0].Start && a[len(a)-1].End() == b[len(b)-1].End()
}

package dataset

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/identity"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A sample is the rows of one group, one for each age.
type sample struct {
	rows []int
	ages age.Grid
}

// samples returns a few groups on which to try the identities of a life table:
// those of the first, the middle and the last row, and the first row of each age.
func samples(ages *tidy.Column, keys []*tidy.Column) []sample {
	if len(ages.Levels) < identity.FewestAges || len(ages.Levels) > mostAgeLabels {
		return nil
	}
	forms, ok := cell.TileAges(ages.Levels)
	if !ok {
		return nil
	}
	groups, _ := cell.AgeGroups(forms)
	var found []sample
	for _, anchor := range []int{0, ages.Len() / 2, ages.Len() - 1, -1} {
		var rows []int
		taken := make([]bool, len(forms))
		for row, code := range ages.Codes[:min(ages.Len(), 20*rowsSearched)] {
			differs := func(c *tidy.Column) bool { return !c.Same(row, anchor) }
			if !taken[code] && forms[code].IsNumbered() && (anchor < 0 || !slices.ContainsFunc(keys, differs)) {
				rows, taken[code] = append(rows, row), true
			}
		}
		group := func(row int) age.Group { return groups[ages.Codes[row]] }
		slices.SortFunc(rows, func(a, b int) int {
			return cmp.Or(cmp.Compare(group(a).Start, group(b).Start), cmp.Compare(group(a).Width, group(b).Width))
		})
		rows = slices.CompactFunc(rows, func(a, b int) bool { return group(a).Start == group(b).Start })
		starts := make([]float64, len(rows))
		for i, row := range rows {
			starts[i] = group(row).Start
		}
		if len(rows) >= identity.FewestAges && !slices.ContainsFunc(found,
			func(s sample) bool { return slices.Equal(s.rows, rows) }) {
			found = append(found, sample{rows, age.FromStarts(starts...)})
		}
	}
	return found
}

func (s sample) of(values []float64) []float64 {
	taken := make([]float64, len(s.rows))
	for i, row := range s.rows {
		taken[i] = values[row]
	}
	return taken
}

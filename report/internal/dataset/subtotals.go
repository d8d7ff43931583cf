package dataset

import (
	"slices"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
)

// allCauses labels the total over the causes where the file leaves it unlabelled.
const allCauses = "All causes"

// dropSubtotals deals with rows that say "Total" in a column of notes and leave
// empty the keys that they add up over, as CDC WONDER's do.
func (r *reader) dropSubtotals() error {
	notes, err := r.t.Find("notes")
	if err != nil || notes.Key || !slices.Contains(notes.Levels, "Total") {
		r.dropGrandTotals()
		return nil
	}
	kept := map[string]string{"cause": allCauses, "sex": cell.Both, "age": "Total"}
	var others []*tidy.Column
	for _, name := range r.t.Keys() {
		c := r.t.Column(name)
		if kind, _ := cell.KeyOf(name); kept[name] == "" && kind != cell.Code {
			others = append(others, c)
		} else if kept[name] != "" {
			r.replace(relabel(c, func(label string) string {
				if label == "" {
					return kept[name]
				}
				return label
			}))
		}
	}
	n := r.keep(func(row int) bool {
		return notes.Text(row) != "Total" || !slices.ContainsFunc(others,
			func(c *tidy.Column) bool { return c.Text(row) == "" })
	})
	r.repair("totals", "Rows marked Total were read as totals over cause, sex or age. Left out, "+
		"being totals over other columns: %d {1|row|rows}.", n)
	return nil
}

// dropGrandTotals leaves out rows that have no age and say "Total" in their first cell.
func (r *reader) dropGrandTotals() {
	first, ages := r.t.Columns[0], r.t.Column("age")
	if !r.isSchedule() || !first.IsText() || !slices.Contains(ages.Levels, "") || !slices.ContainsFunc(first.Levels,
		cell.IsTotal) {
		return
	}
	if n := r.keep(func(row int) bool { return ages.Text(row) != "" || !cell.IsTotal(first.Text(row)) }); n > 0 {
		r.repair("totals", "Left out, being totals with no age: %d {1|row|rows}.", n)
	}
}

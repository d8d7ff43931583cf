package lifetables

import (
	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/tidy"
)

// AppendMark adds the column projected for so many rows, if the data mark projections.
func AppendMark(cells []tidy.Cells, t Table, rows int) []tidy.Cells {
	if t.Projected == nil {
		return cells
	}
	return append(cells, tidy.Repeat("projected", *t.Projected, rows))
}

// Headline returns the few figures that sum a table up. One that starts after birth has no e0.
func Headline(t Table) []tidy.Cells { return appendHeadline(nil, t, nil, nil) }

func appendHeadline(cells []tidy.Cells, t Table, lower, upper []float64) []tidy.Cells {
	name := present.ExpectancyName(t.Ages[0].Start)
	cells = append(cells, tidy.Num(name, t.E[0]))
	if lower != nil {
		cells = append(cells, tidy.Num(name+"_lower", lower[0]), tidy.Num(name+"_upper", upper[0]))
	}
	if i := t.Ages.Index(65); i > 0 {
		cells = append(cells, tidy.Num("e65", t.E[i]))
	}
	if t.Ages[0] == (age.Group{Start: 0, Width: 1}) {
		cells = append(cells, tidy.Num("q0", t.Q[0]))
	}
	if i := t.Ages.Index(5); i > 0 && t.Ages[0].Start == 0 {
		cells = append(cells, tidy.Num("q5", 1-t.Survivors[i]/t.Survivors[0]))
	}
	return cells
}

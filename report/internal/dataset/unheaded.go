package dataset

import (
	"slices"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
)

// findUnheadedKeys finds the years and the sexes by their labels, in a file whose ages were found so.
func (r *reader) findUnheadedKeys() error {
	for _, c := range r.t.Columns {
		if !r.tiled || !r.isFree(c) || c.Num == nil && !c.Key {
			continue
		}
		switch labels := fewLabels(c); {
		case labels == nil:
		case !r.t.Has("year") && all(labels.Levels,
			isRecentYear) && (c.Key || !varies(labels) || !distinct(r.keyColumns())):
			r.replace(labels)
			r.note("year", "The column %q holds years.", c.Name)
			r.rename(labels, "year")
		case !r.t.Has("sex") && c.Key && areSexLetters(labels.Levels):
			r.note("sex", "The column %q holds the letters of the sexes.", c.Name)
			r.rename(c, "sex")
		}
	}
	return nil
}

// fewLabels returns a column as labels, or nil if it has too many to be years.
func fewLabels(c *tidy.Column) *tidy.Column {
	if c.IsText() {
		return c
	}
	labels, codes := tidy.NewColumn(c.Name, true), map[float64]int32{}
	for row, x := range c.Num {
		code, ok := codes[x]
		if !ok && !isRecentYear(c.Text(row)) {
			return nil
		} else if !ok {
			code = labels.Code(c.Text(row))
			codes[x] = code
		}
		labels.Codes = append(labels.Codes, code)
	}
	return labels
}

func isRecentYear(label string) bool {
	year, ok := cell.ParseYear(label)
	return ok && year.First >= 1700 && year.Last <= 2200
}

// areSexLetters reports whether some labels are M with F or W, and at most a total beside them.
func areSexLetters(labels []string) bool {
	sexes := sexesOfLabels(labels)
	return slices.Contains(sexes, cell.Male) && slices.Contains(sexes, cell.Female) && !slices.Contains(sexes,
		"") && len(labels) <= 3
}

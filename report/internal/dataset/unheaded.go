package dataset

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
)

// findUnheadedKeys finds the years by their labels, in a file whose headers are not understood.
func (r *reader) findUnheadedKeys() error {
	// Counts whose roles only a join will show need their years too.
	bare := r.t.Has("age") && r.first.isForeign() && !slices.ContainsFunc(r.t.Values(), isMeasure)
	for _, c := range r.t.Columns {
		if !r.isReadByNumbers() && !bare || !r.isFree(c) || c.Num == nil && !c.Key {
			continue
		}
		labels := asLabels(c, isRecentYear)
		if labels == nil || r.t.Has("year") || !all(labels.Levels, isRecentYear) {
			continue
		}
		if c.Key || !labels.Varies() || !distinct(r.keyColumns()) {
			r.replace(labels)
			r.note("year", "The column %q holds years.", c.Name)
			r.rename(labels, "year")
		}
	}
	return nil
}

// asLabels returns a column as labels, or nil if it has a number that does not fit.
func asLabels(c *tidy.Column, fits func(string) bool) *tidy.Column {
	if c.IsText() {
		return c
	}
	labels, codes := tidy.NewColumn(c.Name, true), map[float64]int32{}
	for row, x := range c.Num {
		code, ok := codes[x]
		if !ok && !fits(c.Text(row)) {
			return nil
		} else if !ok {
			code = labels.Code(c.Text(row))
			codes[x] = code
		}
		labels.Codes = append(labels.Codes, code)
	}
	return labels
}

func isDigit(label string) bool { return len(label) == 1 && hasDigit(label) }

func isRecentYear(label string) bool {
	year, ok := cell.ParseYear(label)
	return ok && year.First >= 1700 && year.Last <= 2200
}

// isReadByNumbers reports whether the headers were too little to go by.
func (r *reader) isReadByNumbers() bool { return r.tiled || r.shaped }

// findUnheadedSexes makes the column sex of a grouping whose header is not understood. Where two or three labels are
// not shown to be the sexes, it says how to name them.
func (r *reader) findUnheadedSexes() sexing {
	if !r.isReadByNumbers() || !r.isSchedule() {
		return sexing{}
	}
	trial := r.t.Without()
	for i, c := range trial.Columns {
		if !c.Key && c.Num != nil && r.isFree(c) {
			trial.Columns[i] = cmp.Or(asLabels(c, isDigit), c)
		}
	}
	if c, found := findSexes(trial, r.isFree); c != nil {
		r.note("sex", "The column %q holds the sexes.", c.Name)
		if found.guessed {
			r.doubtSexes(c.Name, found)
		}
		r.replace(c)
		r.rename(c, "sex")
		return found
	}
	for _, c := range r.keyColumns() {
		if labels := inUse(c); c.IsText() && r.isFree(c) && len(labels) > 1 && len(labels) <= 3 {
			r.note("sexes", "Nothing shows that %s are the sexes, so they are an ordinary grouping. If they are, "+
				"translate the labels of %q to male, female and both with the option recode.",
				quoted(labels, 3), c.Name)
			break
		}
	}
	return sexing{}
}

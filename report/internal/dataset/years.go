package dataset

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// parseYear reads a cell of the column year.
func parseYear(label string) (tidy.Value, bool) {
	if y, ok := cell.ParseYear(label); ok && y.Label == strconv.Itoa(y.First) {
		return tidy.Number(y.Midpoint()), true
	} else if ok {
		return tidy.Period(y.Label, y.Midpoint()), true
	}
	low, high, ok := tidy.ParseRange(label)
	if low != high {
		return tidy.Period(label, (low+high)/2), ok && high < 10000
	}
	if label == "" {
		return tidy.Number(tidy.Missing), true
	}
	return tidy.Number(low), ok && low < 10000
}

func (r *reader) readYears() error {
	c := r.t.Column("year")
	if c == nil {
		return nil
	}
	if code := slices.IndexFunc(c.Levels, cell.IsTotal); code >= 0 {
		n := r.keep(func(row int) bool { return c.Codes[row] != int32(code) })
		r.repair("totals", "Left out, being totals over the years: %d {1|row|rows}.", n)
		c = r.t.Column("year")
	}
	if all(inUse(c), func(label string) bool { return strings.HasPrefix(label, "31.12.") }) {
		r.dated = append(r.dated, "31 December")
	}
	var errs diag.Causes
	periods := false
	years := map[string]float64{}
	for code, row := range firstRows(c) {
		v, ok := parseYear(c.Levels[code])
		if row >= 0 && !ok {
			errs.Add(diag.Errorf(r.t.Pos(row), "year %q is not understood; write it as 1971 or 1970-1972, "+
				"and not as a date that a spreadsheet stores as a number", shorten(c.Levels[code])))
		}
		years[v.String()], periods = v.Num, periods || row >= 0 && v.Label != ""
	}
	c = relabel(c, func(label string) string {
		v, _ := parseYear(label)
		return v.String()
	})
	midpoints := make([]float64, len(c.Levels))
	for code, label := range c.Levels {
		midpoints[code] = years[label]
	}
	c.Num = make([]float64, len(c.Codes))
	for row, code := range c.Codes {
		c.Num[row] = midpoints[code]
	}
	if !periods {
		c = &tidy.Column{Name: c.Name, Meta: c.Meta, Key: true, Num: c.Num}
	}
	r.replace(c)
	return errs.Err()
}

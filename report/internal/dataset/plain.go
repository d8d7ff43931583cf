package dataset

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/lazy"
)

// atOneAge matches the symbol of a life table's function at one age, such as e0 or 4q1.
var atOneAge = lazy.Regexp(`^\d*[eqml]\d+$`)

// isPlainTable reports whether the first row is a whole header with data straight
// under it. Such a table is taken as it stands, whatever its values look like.
func isPlainTable(top []grid.Row) bool {
	header, first := top[0].Cells, top[1]
	if len(header) < 2 || isNumbering(first) || slices.ContainsFunc(top,
		func(row grid.Row) bool { return len(row.Cells) > len(header) }) {
		return false
	}
	var keyed, counted, measured bool
	seen := map[string]bool{}
	for i, name := range header {
		if name == "" || seen[name] || cell.ShapeOf(name).IsNumber() {
			return false
		}
		seen[name] = true
		numbers, clean := holdsNumbers(top[1:], i)
		switch kind, sure := cell.KeyOf(name); {
		case kind == "age" && sure:
			if a, err := cell.ParseAge(first.Cell(i)); err != nil || a.Form == cell.NoAge {
				return false
			}
			keyed = true
		case sure && (kind == cell.Place || slices.Contains(keyRoles, kind)):
			if first.Cell(i) == "" || first.Cell(i) == name { // as under a merged cell
				return false
			}
			keyed = true
		case isMeasure(roleNamed(name)) || namesMeasure(name) || atOneAge().MatchString(name):
			if !clean {
				return false
			}
			measured = true
		default:
			counted = counted || numbers && clean
		}
	}
	return measured && (keyed || first.Cell(0) != "" || !hasNumber(first)) || keyed && counted && hasNumber(first)
}

// holdsNumbers reports whether a column has a number, and whether it is free of
// text down to the last of them, or else in its first row.
func holdsNumbers(rows []grid.Row, column int) (numbers, clean bool) {
	text := false
	for _, row := range rows {
		shape := cell.ShapeOf(row.Cell(column))
		if shape.IsNumber() && text {
			return true, false
		}
		numbers, text = numbers || shape.IsNumber(), text || shape == cell.Text
	}
	return numbers, cell.ShapeOf(rows[0].Cell(column)) != cell.Text
}

// isPadded reports whether a whole number has a leading zero, as only a code has.
func isPadded(text string) bool {
	return len(text) > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9'
}

// isCredit reports whether a line is a source or a note by its form, and not by its first word alone.
func isCredit(text string) bool { return strings.ContainsAny(text, ":©*#") && cell.IsRemark(text) }

package dataset

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/lazy"
)

// restack mends a table that is set for the printed page, and returns its rows.
// It needs them all, so it serves only for a short sheet.
func (s *sheet) restack(rows []grid.Row) []grid.Row {
	mended := s.joinAgeCells(s.dropInfancy(s.stackBlocks(rows)))
	if &mended[0] != &rows[0] {
		s.rows = slices.Values(mended)
	}
	return mended
}

// stackBlocks puts under the first block of columns those to its right that
// have the same header and go on with its ages.
func (s *sheet) stackBlocks(rows []grid.Row) []grid.Row {
	for h, header := range rows[:len(rows)-1] {
		edges := repeatedBlocks(header)
		if edges == nil || hasNumber(header) {
			continue
		}
		end := h + 1
		for end < len(rows) && (len(rows[end].Filled()) > 1 && hasNumber(rows[end]) || end == h+1) {
			end++
		}
		body, below := rows[h+1:end], rows[end:]
		if stacked := stackBody(body, edges); stacked != nil {
			s.repair("blocks", "The table goes on in %d blocks side by side, which were put one under another.",
				len(edges)-1)
			return slices.Concat(cutTitles(rows[:h+1], edges), stacked, below)
		}
	}
	return rows
}

// repeatedBlocks returns the columns at which a header starts again, and one beyond its end, or nil.
func repeatedBlocks(header grid.Row) []int {
	first := indent(header)
	var edges []int
	for i, text := range header.Cells {
		if text == header.Cells[first] {
			edges = append(edges, i)
		}
	}
	edges = append(edges, grid.MaxColumns)
	own := cut(header, edges[0], edges[1], 0).Filled()
	for k := 1; k+1 < len(edges); k++ {
		if !slices.Equal(own, cut(header, edges[k], edges[k+1], 0).Filled()) {
			return nil
		}
	}
	if len(edges) < 3 || len(own) < 2 {
		return nil
	}
	return edges
}

// cut returns the cells from one column up to another, moved to start at a third.
func cut(row grid.Row, from, to, at int) grid.Row {
	cells := append(make([]string, at), row.Cells[min(from, len(row.Cells)):min(to, len(row.Cells))]...)
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return grid.Row{Line: row.Line, Cells: cells}
}

// cutTitles keeps of each row that repeats over the blocks only its first part.
func cutTitles(rows []grid.Row, edges []int) []grid.Row {
	kept := slices.Clone(rows)
	for i, row := range rows {
		first := cut(row, 0, edges[1], 0)
		if first.Cells != nil && slices.Equal(first.Filled(), cut(row, edges[1], edges[2], 0).Filled()) {
			kept[i] = first
		}
	}
	return slices.DeleteFunc(kept, func(row grid.Row) bool { return len(row.Cells) == 0 })
}

var wholeNumber = lazy.Regexp(`\d+`)

// firstAge returns the first number in a label, or -1.
func firstAge(label string) int {
	x, err := strconv.Atoi(wholeNumber().FindString(label))
	if err != nil || x > 130 {
		return -1
	}
	return x
}

// stackBody returns the rows of all the blocks, or nil unless each starts just after the ages of the one before.
func stackBody(body []grid.Row, edges []int) []grid.Row {
	var stacked []grid.Row
	for k := range edges[1:] {
		block := len(stacked)
		for _, row := range body {
			part := cut(row, edges[k], edges[k+1], edges[0])
			if k == 0 {
				part = cut(row, 0, edges[1], 0)
			}
			if len(part.Cells) > 0 && (k == 0 || hasNumber(part)) {
				stacked = append(stacked, part)
			}
		}
		if len(stacked) == block {
			return nil
		}
		if k > 0 && !goOn(stacked, block, edges[0]) {
			return nil
		}
	}
	return stacked
}

// goOn reports whether the rows round one place start with ages that rise in even steps of one or five years.
func goOn(rows []grid.Row, at, column int) bool {
	if at < 4 || at+1 >= len(rows) || indent(rows[at-1]) != column {
		return false
	}
	age := func(i int) int { return firstAge(rows[i].Cell(column)) }
	step := age(at) - age(at-1)
	return (step == 1 || step == 5) && age(at-3) >= 0 && age(at-3) == age(at)-3*step && age(at+1) == age(at)+step
}

// dropInfancy leaves out the days, weeks and months that stand above the years
// of a life table. The ages then start again at 0, with the same survivors.
func (s *sheet) dropInfancy(rows []grid.Row) []grid.Row {
	first := slices.IndexFunc(rows,
		func(row grid.Row) bool { return firstAge(row.Cell(indent(row))) == 0 && len(row.Filled()) > 2 })
	if first < 1 {
		return rows
	}
	column := indent(rows[first])
	for again := first + 2; again < min(first+16, len(rows)-15); again++ {
		next := func(k int) int { return firstAge(rows[again+k].Cell(column)) }
		if next(0) != 0 || next(1) != 1 || next(14) < 14 || !all(rows[first:again], hasNumber) {
			continue
		}
		if slices.ContainsFunc(rows[first].Cells,
			func(text string) bool { return isRadix(text) && slices.Contains(rows[again].Cells, text) }) {
			s.repair("infant-ages", "Left out, being parts of the first year: %d {1|row|rows}.", again-first)
			return slices.Concat(rows[:first], rows[again:])
		}
	}
	return rows
}

func isRadix(text string) bool {
	return strings.HasPrefix(text, "10") && len(text) > 3 && strings.Trim(text[1:], "0 ,.") == ""
}

// joinAgeCells adds to an age the sign or the unit that stands in a cell of its
// own, under no header and in few rows: "105", "+".
func (s *sheet) joinAgeCells(rows []grid.Row) []grid.Row {
	first := slices.IndexFunc(rows, func(row grid.Row) bool { return row.Cell(indent(row)) == "0" })
	if first < 1 {
		return rows
	}
	column := indent(rows[first])
	body := rows[first : first+ageRun(rows[first:], column)]
	filled := slices.DeleteFunc(slices.Clone(body), func(row grid.Row) bool { return row.Cell(column+1) == "" })
	isSign := func(row grid.Row) bool {
		return !hasDigit(row.Cell(column+1)) && utf8.RuneCountInString(row.Cell(column+1)) < 16
	}
	headed := slices.ContainsFunc(rows[max(first-2, 0):first],
		func(row grid.Row) bool { return row.Cell(column+1) != "" })
	if len(body) < 15 || len(filled) > 3 || !all(filled, isSign) || headed {
		return rows
	}
	rows = slices.Clone(rows)
	for i, row := range body {
		if sign := row.Cell(column + 1); sign != "" {
			cells := slices.Clone(row.Cells)
			if cells[column+1] = ""; i > 0 { // beside the first age it is the unit of them all
				cells[column] += " " + sign
			}
			rows[first+i].Cells = cells
		}
	}
	return rows
}

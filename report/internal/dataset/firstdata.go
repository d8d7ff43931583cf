package dataset

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
)

// firstData returns the place of the first row of data.
func firstData(top []grid.Row) int {
	isData := make([]bool, len(top))
	for i, row := range top {
		isData[i] = hasNumber(row) && !headsWithNumbers(top[:i], row)
	}
	// A row that names the age or several measures is a header, whatever numbers the titles above it hold.
	from := -1
	for i, run := 0, 0; i < len(top) && run < 4 && from < 0; i++ {
		if run++; !isData[i] {
			run = 0
		}
		if !isData[i] && len(top[i].Filled()) > 1 && slices.Contains(isData[i:],
			true) && (slices.ContainsFunc(top[i].Cells, isAgeHeading) || count(top[i].Cells, isSymbol) > 1) {
			from = i
		}
	}
	for i := max(from, 0); i < len(top); i++ {
		var widths []int
		for k := i; k < min(i+12, len(top)); k++ {
			if isData[k] {
				widths = append(widths, len(top[k].Cells))
			}
		}
		slices.Sort(widths)
		if !isData[i] || i == 0 && !all(top[:min(4, len(top))], hasNumber) {
			continue
		}
		// A short row is a title with a number in it, unless a full header stands above it.
		usual := widths[len(widths)/2]
		if 2*len(top[i].Cells) > usual || slices.ContainsFunc(top[:i],
			func(row grid.Row) bool { return !hasNumber(row) && len(row.Filled()) >= usual }) {
			return i
		}
	}
	if isData[0] {
		return 0
	}
	return 1
}

// headsWithNumbers reports whether the numbers of a row are years, ages or column numbers at the top of a table.
func headsWithNumbers(above []grid.Row, row grid.Row) bool {
	first := slices.IndexFunc(row.Cells, isNumber)
	if first < 0 || slices.ContainsFunc(row.Cells, func(text string) bool { return len(text) > 4 && isNumber(text) }) {
		return false
	}
	stub := row.Cells[:first]
	numbers := slices.DeleteFunc(slices.Clone(row.Cells), func(text string) bool { return !isNumber(text) })
	steps := regularSteps(numbers)
	years := all(numbers, func(text string) bool { return len(text) == 4 && cell.IsYear(text) })
	ages := steps >= 2 && 5*steps >= 4*(len(numbers)-1) && all(numbers, cell.IsAge)
	switch {
	case len(above) > 0 && isNumbering(row):
		return true
	case !years && slices.ContainsFunc(above[max(len(above)-mostHeaderRows, 0):],
		func(header grid.Row) bool { return isAgeHeading(header.Cell(0)) && first == 0 }):
		return false
	case !years && !ages:
		// A few plain ages may stand among worded ones: 0, 1-4, 5-9.
		return count(row.Cells, func(text string) bool {
			return !isNumber(text) &&
				cell.IsAge(text)
		}) > max(len(numbers), 1) && all(numbers, cell.IsAge)
	case slices.ContainsFunc(stub, namesKey), first > 0 && strings.Join(stub, "") == "", len(above) == 0:
		return true
	}
	// Under a full header of its own, it is a row of data that happens to look so.
	before := above[len(above)-1]
	headings := len(slices.Compact(before.Filled()))
	return headings < len(row.Filled())-1 && (steps >= 4 || !hasNumber(before) && (steps >= 2 || headings < 2))
}

// regularSteps counts the numbers that are 1, 4, 5 or 10 from the one before.
func regularSteps(numbers []string) int {
	steps, before := 0, -100
	for _, text := range numbers {
		x, err := strconv.Atoi(text)
		if d := x - before; err == nil && (d == 1 || d == 4 || d == 5 || d == 10 || x > 1000 && (d == -1 || d == -5)) {
			steps++
		}
		before = x
	}
	return steps
}

// isNumbering reports whether a row only numbers the columns, as in printed tables: 1, 2, 3 or (1), (2), (3).
func isNumbering(row grid.Row) bool {
	filled := row.Filled()
	for i, text := range filled {
		if strings.Trim(text, "()-") != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(filled) >= 5 || len(filled) >= 2 && filled[0] != "1"
}

// pastMetadata returns where the data start if the first rows with numbers only
// describe them: at a long run of rising ages in the first column, under a row of text.
func pastMetadata(top []grid.Row, first int) int {
	if run := ageRun(top[first:], 0); run > 0 && first > 0 || run > 3 {
		return first
	}
	for i := first + 1; i < len(top); i++ {
		run := ageRun(top[i:], 0)
		if run < 15 {
			continue
		}
		between := top[first:i]
		named := slices.ContainsFunc(top[:first+1], func(row grid.Row) bool {
			return isAgeHeading(row.Cell(0)) && len(row.Cells) >= len(top[i].Cells)
		})
		describes := func(row grid.Row) bool {
			return !hasNumber(row) && len(row.Filled()) > 1 || strings.HasSuffix(row.Cell(0), ":")
		}
		if !named && slices.ContainsFunc(between, describes) {
			return i
		}
		break
	}
	return first
}

// ageRun returns for how many rows from the first a column has ages that rise.
func ageRun(rows []grid.Row, column int) int {
	before := -1.0
	for i, row := range rows {
		a, err := cell.ParseAge(row.Cell(column))
		if err != nil || !a.IsNumbered() || a.Low <= before || len(row.Filled()) < 2 {
			return i
		}
		before = a.Low
	}
	return len(rows)
}

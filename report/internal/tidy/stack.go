package tidy

import (
	"slices"

	"github.com/graunt/graunt/report/internal/parallel"
)

// Stack returns the rows of the tables one after another. A column that a table lacks is empty there.
func Stack(tables ...*Table) *Table {
	total := 0
	for _, t := range tables {
		total += t.Len()
	}
	stacked := &Table{Name: tables[0].Name, Title: tables[0].Title}
	steps := []func(){func() { stacked.Origins, stacked.Files = stackOrigins(tables, total) }}
	for _, t := range tables {
		for _, c := range t.Columns {
			if at := len(stacked.Columns); !stacked.Has(c.Name) {
				stacked.Columns = append(stacked.Columns, c)
				steps = append(steps, func() { stacked.Columns[at] = stackColumn(c.Name, tables, total) })
			}
		}
	}
	parallel.Do(total, steps, func(_ int, step func()) { step() })
	stacked.Arrange()
	return stacked
}

func stackOrigins(tables []*Table, total int) (origins []Origin, files []string) {
	origins, rows := make([]Origin, total), 0
	for _, t := range tables {
		for row, o := range t.Origins {
			origins[rows+row] = Origin{o.File + int32(len(files)), o.Line}
		}
		files, rows = append(files, t.Files...), rows+t.Len()
	}
	return origins, files
}

func stackColumn(name string, tables []*Table, total int) *Column {
	var into *Column
	rows := 0
	for _, t := range tables {
		if c := t.Column(name); c != nil {
			if into == nil {
				into = c.Take(nil)
				into.Num, into.Codes = roomFor(into.Num, total), roomFor(into.Codes, total)
				into.Span = roomFor(into.Span, total)
			}
			pad(into, rows)
			into.appendAll(c)
		}
		rows += t.Len()
	}
	pad(into, rows)
	return into
}

// roomFor makes room for n more items in a slice that is not nil.
func roomFor[T cell](s []T, n int) []T {
	if s == nil {
		return nil
	}
	return slices.Grow(s, n)
}

// appendAll adds all the cells of another column.
func (c *Column) appendAll(other *Column) {
	if (c.Num == nil) != (other.Num == nil) || (c.Codes == nil) != (other.Codes == nil) ||
		(c.Span == nil) != (other.Span == nil) {
		for row := range other.Len() {
			c.Append(other.Value(row), 1)
		}
		return
	}
	c.Num, c.Span = append(c.Num, other.Num...), append(c.Span, other.Span...)
	codes := make([]int32, len(other.Levels))
	for i, level := range other.Levels {
		codes[i] = c.Code(level)
	}
	for _, code := range other.Codes {
		c.Codes = append(c.Codes, codes[code])
	}
}

// WithEmptyRows returns the table with a row of empty cells for each key that
// has no row yet. Such a row follows the last of those that agree with the key
// in most of the leading columns.
func (t *Table) WithEmptyRows(keys []Key) *Table {
	if len(keys) == 0 {
		return t
	}
	b := NewBuilder(t.Name, t.Title)
	after := map[int][]int{} // the new rows, by the row that they follow
	for _, key := range keys {
		key = t.fitted(key)
		place, longest := t.Len()-1, 0
		for row := 0; row < t.Len() && longest < len(key); row++ {
			run := 0
			for run < len(key) && t.Column(key[run].Name).Text(row) == key[run].String() {
				run++
			}
			if run >= longest {
				place, longest = row, run
			}
		}
		if longest < len(key) {
			after[place] = append(after[place], t.Len()+b.rows)
			b.Add(key)
		}
	}
	var order []int
	for row := range t.Len() {
		order = append(append(order, row), after[row]...)
	}
	filled := Stack(t, b.Table()).Take(order)
	filled.Across = t.Across
	return filled
}

// fitted returns the fields of a key that the table has, in the order of its columns and as text where they are.
func (t *Table) fitted(key Key) Key {
	var fields Key
	for _, c := range t.Columns {
		if v, ok := key.Get(c.Name); ok && c.IsText() {
			fields = append(fields, Field{c.Name, Text(v.String())})
		} else if ok {
			fields = append(fields, Field{c.Name, v})
		}
	}
	return fields
}

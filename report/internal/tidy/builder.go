package tidy

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/msg"
)

// A Builder makes a table block by block. Each block has a key and some
// columns of numbers. A cell that a block does not give is empty.
type Builder struct {
	table    Table
	fillers  []filler // one for each column
	rows     int
	expected int
	model    *Table
	next     int       // the column that the last block had after the one just filled
	scratch  []float64 // for the ages of a block
}

// A filler is a column that is being filled, beside the one whose cells it is likely to repeat, or noColumn.
type filler struct {
	*Column
	model *Column
}

var noColumn Column

// NewBuilder starts a table with a name and a default caption.
func NewBuilder(name string, title msg.Text) *Builder {
	return &Builder{table: Table{Name: name, Title: title}}
}

// Expect says how many rows the table will have, which saves memory in a large one.
func (b *Builder) Expect(rows int) { b.expected = rows }

// Follow says that the table is likely to have a row for each of t's. A column
// that turns out to repeat one of t's then shares its cells, and takes no memory.
func (b *Builder) Follow(t *Table) { b.expected, b.model = t.Len(), t }

// Add appends a block of rows that share a key. It is as long as its longest column.
func (b *Builder) Add(key Key, block ...Cells) {
	n := 0
	for i := range block {
		n = max(n, block[i].len())
	}
	if len(block) == 0 {
		n = 1
	}
	if n == 0 {
		return
	}
	b.next = 0
	for i := range key {
		b.repeat(b.column(key[i].Name, true, key[i].Value), key[i].Value, n)
	}
	for i := range block {
		b.append(&block[i])
	}
	b.rows += n
	for _, c := range b.table.Columns {
		pad(c, b.rows)
	}
}

// Last returns the last n numbers of a column, in the table's own memory. They must not be changed.
func (b *Builder) Last(name string, n int) []float64 {
	return b.column(name, false, Number(0)).Num[b.rows-n : b.rows : b.rows]
}

func (b *Builder) append(cells *Cells) {
	switch {
	case cells.values != nil:
		c := b.column(cells.name, cells.key, Text(""))
		for _, v := range cells.values {
			b.repeat(c, v, 1)
		}
	case cells.ages != nil:
		c, n := b.column(cells.name, cells.key, Age(age.Group{})), len(cells.ages)
		b.scratch = slices.Grow(b.scratch[:0], 2*n)[:2*n]
		for i, g := range cells.ages {
			b.scratch[i], b.scratch[n+i] = g.Start, g.Width
		}
		c.Num = extend(c.Num, c.model.Num, b.expected, b.scratch[:n])
		c.Span = extend(c.Span, c.model.Span, b.expected, b.scratch[n:])
	case cells.times > 0:
		b.repeat(b.column(cells.name, cells.key, Number(0)), Number(cells.number), cells.times)
	default:
		c := b.column(cells.name, cells.key, Number(0))
		if c.Codes == nil && c.Span == nil {
			c.Num = extend(c.Num, c.model.Num, b.expected, cells.nums)
			return
		}
		for _, x := range cells.nums {
			c.Append(Number(x), 1)
		}
	}
}

// repeat adds a cell n times.
func (b *Builder) repeat(c *filler, v Value, n int) {
	if v.labelled != (c.Codes != nil) || v.numeric != (c.Num != nil) || v.aged || c.Span != nil {
		c.Append(v, n)
		return
	}
	if v.labelled {
		c.Codes = extendBy(c.Codes, c.model.Codes, b.expected, c.codeOf(v.Label), n)
	}
	if v.numeric {
		c.Num = extendBy(c.Num, c.model.Num, b.expected, v.Num, n)
	}
}

// column returns a column, first making it for cells like the sample if it is new.
func (b *Builder) column(name string, key bool, sample Value) *filler {
	if b.next >= len(b.fillers) || b.fillers[b.next].Name != name {
		b.next = slices.IndexFunc(b.table.Columns, func(c *Column) bool { return c.Name == name })
	}
	if b.next++; b.next > 0 {
		return &b.fillers[b.next-1]
	}
	c := filler{NewColumn(name, key), &noColumn}
	if b.model != nil && b.model.Has(name) {
		c.model = b.model.Column(name)
	}
	if sample.numeric {
		c.Num = []float64{}
	}
	if sample.labelled {
		c.Codes = []int32{}
	}
	if sample.aged {
		c.Span = []float64{}
	}
	pad(c.Column, b.rows)
	b.table.Columns, b.fillers = append(b.table.Columns, c.Column), append(b.fillers, c)
	return &b.fillers[len(b.fillers)-1]
}

func pad(c *Column, rows int) {
	if short := rows - c.Len(); short > 0 {
		c.Append(Value{Num: Missing}, short)
	}
}

// Table returns the table, with its key columns first and age as the last of them.
func (b *Builder) Table() *Table {
	t := b.table
	t.Columns = slices.Clone(t.Columns)
	t.Arrange()
	for _, c := range t.Columns {
		c.index = nil
	}
	return &t
}

// Arrange puts the key columns first, with age as the last of them.
func (t *Table) Arrange() {
	rank := func(c *Column) int {
		switch {
		case !c.Key:
			return 2
		case c.Name == "age":
			return 1
		}
		return 0
	}
	slices.SortStableFunc(t.Columns, func(a, b *Column) int { return rank(a) - rank(b) })
}

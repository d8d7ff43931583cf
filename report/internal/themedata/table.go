package themedata

import (
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Table is a tidy table. Each method that gives a table, a column or a group gives one of this package.
type Table struct {
	*tidy.Table
	Title   string
	Columns []*Column

	locale *locale.Locale
}

func newTable(t *tidy.Table, l *locale.Locale) *Table {
	if t == nil {
		return nil
	}
	return &Table{t, t.Title.In(l), each(t.Columns, l, newColumn), l}
}

// Column is [tidy.Table.Column].
func (t *Table) Column(name string) *Column { return newColumn(t.Table.Column(name), t.locale) }

// Find is [tidy.Table.Find].
func (t *Table) Find(name string) (*Column, error) {
	c, err := t.Table.Find(name)
	return newColumn(c, t.locale), err
}

// Take is [tidy.Table.Take].
func (t *Table) Take(rows []int) *Table { return newTable(t.Table.Take(rows), t.locale) }

// Without is [tidy.Table.Without].
func (t *Table) Without(names ...string) *Table { return newTable(t.Table.Without(names...), t.locale) }

// Describe returns the table with another heading and other decimals for a column.
func (t *Table) Describe(column, label string, digits int) *Table {
	own := t.Table.Take(t.Rows())
	if c := own.Column(column); c != nil {
		c.Label, c.Symbol, c.Digits = msg.Label(label), tidy.Symbol{}, digits
	}
	return newTable(own, t.locale)
}

// All is [tidy.Table.All].
func (t *Table) All() Group { return Group{t.Table.All(), t} }

// Groups is [tidy.Table.Groups].
func (t *Table) Groups(within ...string) []Group { return t.All().By(t.Keys(within...)...) }

// A Group is the rows of a table that share a key.
type Group struct {
	tidy.Group
	Table *Table
}

// By is [tidy.Group.By].
func (g Group) By(names ...string) []Group {
	var groups []Group
	for _, part := range g.Group.By(names...) {
		groups = append(groups, Group{part, g.Table})
	}
	return groups
}

// Sorted is [tidy.Group.Sorted].
func (g Group) Sorted(name string) Group { return Group{g.Group.Sorted(name), g.Table} }

// A Column is a column of a [Table].
type Column struct {
	*tidy.Column
	Meta

	locale *locale.Locale
}

// Meta says how a column is shown.
type Meta struct {
	Label, Meaning, Part string
	Symbol               tidy.Symbol
	Digits               int
	Count                bool // its numbers count something
}

func newColumn(c *tidy.Column, l *locale.Locale) *Column {
	if c == nil {
		return nil
	}
	meta := Meta{c.Label.In(l), c.Meaning.In(l), l.T(string(c.Part)), c.Symbol, c.Digits, c.Unit.IsCount()}
	return &Column{c, meta, l}
}

// Take is [tidy.Column.Take].
func (c *Column) Take(rows []int) *Column { return newColumn(c.Column.Take(rows), c.locale) }

// Renamed is [tidy.Column.Renamed].
func (c *Column) Renamed(name string) *Column { return newColumn(c.Column.Renamed(name), c.locale) }

// Package tabular lays out a tidy table as a book would, for any format: a
// stub, column heads with their symbols, and a heading over each block of lines.
package tabular

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Options narrow and arrange a table. The zero value shows all of it.
type Options struct {
	Columns []string // the columns of values to show
	Across  string   // a key column whose values become columns; "none" overrides the table's own
	Digits  *int
	Scale   float64 // multiplies every value, unless 0
	// Flat keeps every key as a column, so that the rows can be sorted.
	Flat bool
	// Choose names keys by which a reader picks the lines to see. The layout then has none until [Layout.Of].
	Choose []string
	// Unavailable, if not nil, tells the rows of groups that could not be computed.
	Unavailable func(row int) bool
}

// A Layout is a table ready to be written.
type Layout struct {
	// Constant words the keys that all the rows share, for the caption.
	Constant string
	// Columns are those of the stub, and then those of values.
	Columns []Column
	Blocks  []Block

	table        *tidy.Table
	chosen       []string     // the keys by which a reader picks, where they are not in the stub
	stub, headed []string     // the keys that head the lines, and those that head the blocks
	across       []tidy.Group // the rows of each value that runs across
	values       []*tidy.Column
	digits       *int  // as asked for
	decimals     []int // of each of the values, in the lines that it has

	locale      *locale.Locale
	scale       float64
	unavailable func(row int) bool // nil when it is true of no row
}

// A Column is a column of the layout.
type Column struct {
	Name  string // in the tidy table
	Stub  bool   // its cells head the lines
	Text  bool   // it holds words, and is set to the left
	Wraps bool   // it is in the stub, and its labels are long enough to break

	data  *tidy.Column
	plain bool  // whether it holds numbers without labels, and is not in the stub
	value int   // its place among the layout's values
	over  *Head // that spans neighbours, if any
	under Head  // the column's own
	slot  int   // which of a line's rows holds the cell
}

// A Block is the lines under one heading, which may be empty.
type Block struct {
	Heading string
	Lines   []Line
}

// A Line is a line of the body.
type Line struct {
	// rows has a row for each value across, or -1, after one row that stands for the stub.
	rows []int
}

// Row returns the row of the tidy table whose keys head the line.
func (l Line) Row() int { return l.rows[0] }

// New lays out some rows of a table. There must be at least one.
func New(g tidy.Group, opt Options, l *locale.Locale) (*Layout, error) {
	t := g.Table
	y := &Layout{table: t, locale: l, scale: cmp.Or(opt.Scale, 1)}
	if opt.Unavailable != nil && slices.ContainsFunc(g.Rows, opt.Unavailable) {
		y.unavailable = opt.Unavailable
	}
	keys := t.Varying(t.Keys(), g.Rows)
	if all := t.Keys(); len(keys) == 0 && len(all) > 0 {
		keys = all[len(all)-1:]
	}
	y.Constant = t.ShowKey(g.Rows[0], t.Keys(keys...), l)
	chosen := func(name string) bool { return slices.Contains(opt.Choose, name) }
	if others := slices.DeleteFunc(slices.Clone(keys), chosen); len(others) > 0 {
		keys, y.chosen = others, opt.Choose
	}
	values, err := valueColumns(g, opt.Columns)
	if err != nil {
		return nil, err
	}
	across, err := acrossGroups(g, opt, keys)
	if err != nil {
		return nil, err
	}
	if across != nil {
		keys = slices.DeleteFunc(keys, func(name string) bool { return name == acrossColumn(across).Name })
	}
	if n := len(keys) - 1; n > 0 && !opt.Flat {
		if blocks := g.Firsts(slices.Concat(opt.Choose, keys[:n])...); len(g.Rows) >= 4*max(len(across), 1)*len(blocks) {
			y.headed, keys = keys[:n], keys[n:]
		}
	}
	y.stub, y.across = keys, across
	y.Columns = make([]Column, 0, len(keys)+len(values)*max(len(across), 1))
	for _, name := range keys {
		y.addStub(t.Column(name))
	}
	single := singleYears(g)
	y.values, y.digits = values, opt.Digits
	for i, c := range values {
		column := Column{Name: c.Name, Text: c.IsText(), data: c, plain: c.Codes == nil, value: i}
		y.addValues(column, HeadOf(c.Meta, single, l), across)
	}
	if opt.Choose == nil {
		return y.Of(g, nil), nil
	}
	return y, nil
}

// ShareColumns gives a new layout the columns of another, if they are the same. They are most of what it holds.
func (y *Layout) ShareColumns(other *Layout) {
	same := func(a, b Column) bool {
		if a.over != nil && b.over != nil && *a.over == *b.over {
			a.over = b.over
		}
		return a == b
	}
	if slices.EqualFunc(y.Columns, other.Columns, same) && slices.Equal(y.values, other.values) {
		y.Columns, y.values = other.Columns, other.values
	}
}

func acrossColumn(across []tidy.Group) *tidy.Column {
	first := across[0]
	return first.Table.Column(first.Key[len(first.Key)-1].Name)
}

func (y *Layout) addStub(c *tidy.Column) {
	wraps := slices.ContainsFunc(c.Levels, func(label string) bool { return len(label) > 20 })
	head := HeadOf(c.Meta, false, y.locale)
	y.Columns = append(y.Columns, Column{Name: c.Name, Stub: true, Text: true, Wraps: wraps, data: c, under: head})
}

// addValues adds a column of values, once for each value across.
func (y *Layout) addValues(c Column, head Head, across []tidy.Group) {
	part := y.locale.T(string(c.data.Part))
	if across == nil {
		if c.under = head; part != "" {
			c.over, c.under = new(head), Head{Label: part}
		}
		y.Columns = append(y.Columns, c)
	}
	head.Suffix = " " + part
	for i, a := range across {
		label := tidy.Capitalise(acrossColumn(across).Show(a.Rows[0], y.locale))
		c.slot, c.over, c.under = i+1, new(head), Head{Label: label}
		y.Columns = append(y.Columns, c)
	}
}

// Index returns the place of the first column with this name, or -1.
func (y *Layout) Index(name string) int {
	return slices.IndexFunc(y.Columns, func(c Column) bool { return c.Name == name })
}

// Lines returns the number of lines in the body.
func (y *Layout) Lines() int {
	n := 0
	for _, b := range y.Blocks {
		n += len(b.Lines)
	}
	return n
}

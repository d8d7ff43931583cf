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

	stub, headed []string     // the keys that head the lines, and those that head the blocks
	across       []tidy.Group // the rows of each value that runs across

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

	data        *tidy.Column
	places      int
	over, under Head // a head that spans neighbours, if any, and the column's own
	slot        int  // which of a line's rows holds the cell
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
	y := &Layout{locale: l, scale: cmp.Or(opt.Scale, 1)}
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
		keys = others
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
	for _, name := range keys {
		y.addStub(t.Column(name))
	}
	single := singleYears(g)
	places := y.placesOfAll(values, g.Rows, opt.Digits)
	for i, c := range values {
		column := Column{Name: c.Name, Text: c.IsText(), data: c, places: places[i]}
		y.addValues(column, HeadOf(c.Meta, single, l), across)
	}
	if opt.Choose != nil {
		return y, nil
	}
	return y.Of(g), nil
}

// Of returns a layout with the same columns, and the lines of some of the rows for which it was made.
func (y *Layout) Of(g tidy.Group) *Layout {
	narrowed := *y
	narrowed.Blocks, g.Key = nil, nil
	for _, part := range g.By(y.headed...) {
		heading := tidy.Capitalise(g.Table.ShowKey(part.Rows[0], y.headed, y.locale))
		narrowed.Blocks = append(narrowed.Blocks, Block{heading, lines(part, y.stub, y.across)})
	}
	return &narrowed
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
			c.over, c.under = head, Head{Label: part}
		}
		y.Columns = append(y.Columns, c)
	}
	head.Suffix = " " + part
	for i, a := range across {
		label := tidy.Capitalise(acrossColumn(across).Show(a.Rows[0], y.locale))
		c.slot, c.over, c.under = i+1, head, Head{Label: label}
		y.Columns = append(y.Columns, c)
	}
}

// placesOfAll returns the decimals of some columns. A value and the limits that follow it have the same.
func (y *Layout) placesOfAll(columns []*tidy.Column, rows []int, digits *int) []int {
	places := make([]int, len(columns))
	for i, c := range columns {
		places[i] = y.places(c, rows, digits)
		if i < 2 || !areLimits(columns[i-2], columns[i-1], c) || min(places[i-2], places[i-1], places[i]) < 0 {
			continue
		}
		if value := columns[i-2]; value.Digits != c.Digits && value.Digits >= 0 {
			places[i-1], places[i] = places[i-2], places[i-2]
		}
		most := slices.Max(places[i-2 : i+1])
		places[i-2], places[i-1], places[i] = most, most, most
	}
	return places
}

func areLimits(value, lower, upper *tidy.Column) bool {
	own := lower.Name == value.Name+"_lower" && upper.Name == value.Name+"_upper"
	bare := lower.Name == "lower" && upper.Name == "upper"
	return !value.IsText() && (own || bare && (upper.Digits == value.Digits || upper.Digits == tidy.AutoDigits))
}

func (y *Layout) places(c *tidy.Column, rows []int, digits *int) int {
	switch {
	case digits != nil:
		return *digits
	case c.Digits == tidy.OwnDigits:
		return tidy.OwnDigits
	case c.IsText():
		return 0
	}
	return ScaledPlaces(c.Places(rows), y.scale)
}

// ScaledPlaces returns the decimals that keep the same precision once values are multiplied by scale.
func ScaledPlaces(places int, scale float64) int {
	for ; scale >= 10 && places > 0; scale /= 10 {
		places--
	}
	return places
}

func lines(g tidy.Group, stub []string, across []tidy.Group) []Line {
	if across == nil {
		all := make([]Line, len(g.Rows))
		for i := range all {
			all[i].rows = g.Rows[i : i+1]
		}
		return all
	}
	var all []Line
	c := acrossColumn(across)
	for _, same := range g.By(stub...) {
		var rows []int
		for _, row := range same.Rows {
			slot := 1 + slices.IndexFunc(across, func(a tidy.Group) bool { return c.Same(a.Rows[0], row) })
			if rows == nil || rows[slot] >= 0 { // a row that repeats the keys of another gets a line of its own
				rows = slices.Repeat([]int{-1}, 1+len(across))
				rows[0], all = row, append(all, Line{rows})
			}
			rows[slot] = row
		}
	}
	return all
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

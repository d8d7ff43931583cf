// Package htmltable sets a tidy table as a book would: a stub, column heads
// with their symbols, and a heading over each block of rows.
package htmltable

import (
	"fmt"
	"html"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/diag"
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
	// Link, if not nil, gives the address that a row's cell in the column Linked leads to, or "".
	Link   func(row int) string
	Linked string
}

// maxAcross bounds the columns that Across may make.
const maxAcross = 60

// A Layout is a table ready to be written.
type Layout struct {
	// Constant words the keys that all the rows share, for the caption.
	Constant string

	table   *tidy.Table
	locale  *locale.Locale
	link    func(row int) string
	linked  int // the place in the stub of the cell that links
	scale   float64
	stub    []*tidy.Column
	wraps   []bool // for each column of the stub, whether its labels are long enough to break
	columns []column
	blocks  []block
}

type column struct {
	*tidy.Column
	places      int
	over, under string // HTML of a head that spans neighbours, and of the column's own
	slot        int    // which of a line's rows holds the cell
}

// A block is the lines under one heading. A line has a row for each value
// across, or -1, after one row that stands for its stub.
type block struct {
	heading string
	lines   [][]int
}

// New lays out some rows of a table.
func New(g tidy.Group, opt Options, l *locale.Locale) (*Layout, error) {
	t := g.Table
	y := &Layout{table: t, locale: l, link: opt.Link, scale: opt.Scale}
	if y.scale == 0 {
		y.scale = 1
	}
	keys := t.Varying(t.Keys(), g.Rows)
	if all := t.Keys(); len(keys) == 0 && len(all) > 0 {
		keys = all[len(all)-1:]
	}
	y.Constant = t.ShowKey(g.Rows[0], t.Keys(keys...), l)
	values, err := valueColumns(g, opt.Columns)
	if err != nil {
		return nil, err
	}
	across, err := acrossGroups(g, opt, keys)
	if err != nil {
		return nil, err
	}
	if across != nil {
		keys = slices.DeleteFunc(keys, func(name string) bool { return name == across[0].Key[len(across[0].Key)-1].Name })
	}
	y.head(g, values, across, opt)
	var headed []string
	if n := len(keys) - 1; n > 0 && !opt.Flat && len(g.Rows) >= 4*max(len(across), 1)*len(g.Firsts(keys[:n]...)) {
		headed, keys = keys[:n], keys[n:]
	}
	for _, name := range keys {
		c := t.Column(name)
		y.stub, y.wraps = append(y.stub, c), append(y.wraps, slices.ContainsFunc(c.Levels, func(label string) bool { return len(label) > 20 }))
	}
	y.linked = max(slices.Index(keys, opt.Linked), 0)
	for _, part := range g.By(headed...) {
		y.blocks = append(y.blocks, block{tidy.Capitalise(t.ShowKey(part.Rows[0], headed, l)), lines(part, keys, across)})
	}
	return y, nil
}

func valueColumns(g tidy.Group, names []string) ([]*tidy.Column, error) {
	var columns []*tidy.Column
	for _, name := range names {
		parts := slices.DeleteFunc(slices.Clone(g.Table.Columns), func(c *tidy.Column) bool { return c.Part == "" || c.Name != name+"_"+string(c.Part) })
		if columns = append(columns, parts...); len(parts) > 0 {
			continue
		}
		c, err := g.Table.Find(name)
		if err != nil {
			return nil, err
		}
		if !c.Key {
			columns = append(columns, c)
		}
	}
	if names != nil {
		return columns, nil
	}
	for _, c := range g.Table.Columns {
		filled := slices.ContainsFunc(g.Rows, func(row int) bool {
			return c.IsText() && c.Text(row) != "" || !c.IsText() && !tidy.IsMissing(c.Num[row])
		})
		// The label of an age group says its width.
		if !c.Key && filled && (c.Name != "n" || !g.Table.Has("age")) {
			columns = append(columns, c)
		}
	}
	return columns, nil
}

func acrossGroups(g tidy.Group, opt Options, varying []string) ([]tidy.Group, error) {
	name := opt.Across
	if name == "" && !opt.Flat {
		name = g.Table.Across
	}
	if name == "" || name == "none" {
		return nil, nil
	}
	c, err := g.Table.Find(name)
	if err != nil {
		return nil, err
	}
	if !c.Key {
		return nil, fmt.Errorf("%s holds values, so it cannot run across; choose from %s", name, diag.Some(g.Table.Keys(), 12))
	}
	if !slices.Contains(varying, c.Name) {
		return nil, nil
	}
	groups := g.By(c.Name)
	switch {
	case opt.Across == "" && len(groups) > 12:
		return nil, nil
	case len(groups) > maxAcross:
		return nil, fmt.Errorf("%s has %d values, too many to run across; keep up to %d, as in %s=A,B,C", name, len(groups), maxAcross, name)
	case len(g.Firsts(varying...)) < len(g.Rows):
		return nil, fmt.Errorf("some rows have the same keys, so %s cannot run across; remove across", name)
	}
	return groups, nil
}

func (y *Layout) head(g tidy.Group, values []*tidy.Column, across []tidy.Group, opt Options) {
	single := y.singleYears(g)
	for _, c := range values {
		base := column{Column: c, under: Heading(c.Meta, single, y.locale)}
		switch {
		case opt.Digits != nil:
			base.places = *opt.Digits
		case c.Digits == tidy.OwnDigits:
			base.places = tidy.OwnDigits
		case !c.IsText():
			base.places = ScaledPlaces(c.Places(g.Rows), y.scale)
		}
		part := html.EscapeString(y.locale.T(string(c.Part)))
		if across == nil {
			if part != "" {
				base.over, base.under = base.under, part
			}
			y.columns = append(y.columns, base)
		}
		for slot, a := range across {
			one := base
			one.slot, one.over = slot+1, base.under+" "+part
			one.under = html.EscapeString(tidy.Capitalise(y.table.Column(a.Key[len(a.Key)-1].Name).Show(a.Rows[0], y.locale)))
			y.columns = append(y.columns, one)
		}
	}
}

// ScaledPlaces returns the decimals that keep the same precision once values are multiplied by scale.
func ScaledPlaces(places int, scale float64) int {
	for ; scale >= 10 && places > 0; scale /= 10 {
		places--
	}
	return places
}

// singleYears reports whether the ages are single years, whose symbols have no n before them.
func (y *Layout) singleYears(g tidy.Group) bool {
	ages := y.table.Column("age")
	if ages == nil || ages.Span == nil {
		return false
	}
	return !slices.ContainsFunc(g.Rows, func(row int) bool { return ages.Span[row] > 1 && ages.Span[row] < 1000 }) &&
		slices.ContainsFunc(g.Rows, func(row int) bool { return ages.Span[row] == 1 })
}

// Heading returns the HTML of a column's head: its symbol if it has one, else its label.
func Heading(meta tidy.Meta, singleYears bool, l *locale.Locale) string {
	label, s := html.EscapeString(l.T(meta.Label.String())), meta.Symbol
	if s.Letter == "" {
		return label
	}
	sub := func(text string) string {
		if text == "" {
			return ""
		}
		return "<sub>" + html.EscapeString(text) + "</sub>"
	}
	if singleYears && s.Before == "n" {
		s.Before = ""
	}
	return `<abbr class="symbol" title="` + label + `">` + sub(s.Before) + "<i>" + html.EscapeString(s.Letter) + "</i>" + sub(s.After) + "</abbr>"
}

func lines(g tidy.Group, stub []string, across []tidy.Group) [][]int {
	var all [][]int
	if across == nil {
		return slices.AppendSeq(make([][]int, 0, len(g.Rows)), slices.Chunk(g.Rows, 1))
	}
	c := g.Table.Column(across[0].Key[len(across[0].Key)-1].Name)
	for _, same := range g.By(stub...) {
		line := append([]int{same.Rows[0]}, slices.Repeat([]int{-1}, len(across))...)
		for _, row := range same.Rows {
			line[1+slices.IndexFunc(across, func(a tidy.Group) bool { return c.Same(a.Rows[0], row) })] = row
		}
		all = append(all, line)
	}
	return all
}

// Width returns the number of columns.
func (y *Layout) Width() int { return len(y.stub) + len(y.columns) }

// Shows reports whether a column of values is among those shown.
func (y *Layout) Shows(name string) bool {
	return slices.ContainsFunc(y.columns, func(c column) bool { return c.Name == name })
}

// Lines returns the number of lines in the body.
func (y *Layout) Lines() int {
	n := 0
	for _, b := range y.blocks {
		n += len(b.lines)
	}
	return n
}

func span(name string, n int) string {
	if n == 1 {
		return ""
	}
	return " " + name + `="` + strconv.Itoa(n) + `"`
}

// Package tidy is the table that every stage passes on: one column a variable,
// one row an observation. Once made, a table is only read, so stages may share it.
package tidy

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
)

// A Table is a set of columns of one length.
type Table struct {
	Name    string
	Title   msg.Text // the default caption
	Columns []*Column
	// Across names a key column whose values are shown as columns by default.
	Across string

	// Origins says where each row was read. It is nil in a computed table.
	Origins []Origin
	Files   []string
}

// An Origin is a line in one of a table's Files. It is negative where the file has no line for the row.
type Origin struct{ File, Line int32 }

// Len returns the number of rows.
func (t *Table) Len() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return t.Columns[0].Len()
}

// Column returns the column with exactly this name, or nil.
func (t *Table) Column(name string) *Column {
	for _, c := range t.Columns {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Has reports whether the table has all these columns.
func (t *Table) Has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return t.Column(name) == nil })
}

// Find returns the column that a user means by name: case, spaces, hyphens and
// underscores do not matter unless they tell two columns apart.
func (t *Table) Find(name string) (*Column, error) {
	if c := t.Column(name); c != nil {
		return c, nil
	}
	// A table with only one of lx and Lx must not pass it off as the other.
	if name != "lx" && name != "Lx" {
		for _, c := range t.Columns {
			if Fold(c.Name) == Fold(name) || c.Header != "" && Fold(c.Header) == Fold(name) {
				return c, nil
			}
		}
	}
	return nil, diag.Errorf(diag.Pos{}, "there is no column %q; %s", name, diag.Suggest(name, t.Names()))
}

// Fold reduces a name to what matters when headers are matched.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t\n\r\u00a0_-", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// Names returns the names of the columns.
func (t *Table) Names() []string {
	names := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		names[i] = c.Name
	}
	return names
}

// Keys returns the names of the key columns, but for those excepted.
func (t *Table) Keys(except ...string) []string {
	var names []string
	for _, c := range t.Columns {
		if c.Key && !contains(except, c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}

// Values returns the names of the columns that are not keys.
func (t *Table) Values() []string {
	var names []string
	for _, c := range t.Columns {
		if !c.Key {
			names = append(names, c.Name)
		}
	}
	return names
}

// Pos returns where a row was read, or the zero Pos.
func (t *Table) Pos(row int) diag.Pos {
	if t.Origins == nil || t.Origins[row].Line == 0 {
		return diag.Pos{}
	}
	o := t.Origins[row]
	return diag.Pos{File: t.Files[o.File], Line: max(int(o.Line), 0)}
}

// KeyAt returns the values of the named columns in one row.
func (t *Table) KeyAt(row int, names []string) Key {
	key := make(Key, len(names))
	for i, name := range names {
		key[i] = Field{name, t.Column(name).Value(row)}
	}
	return key
}

// Take returns a new table with the given rows, in that order.
func (t *Table) Take(rows []int) *Table {
	taken := *t
	taken.Origins = take(t.Origins, rows)
	taken.Columns = make([]*Column, len(t.Columns))
	for i, c := range t.Columns {
		taken.Columns[i] = c.Take(rows)
	}
	return &taken
}

// Drop takes the marked rows out of a table that is still being made, in its own memory.
func (t *Table) Drop(marked []bool) {
	if !slices.Contains(marked, true) {
		return
	}
	numbers, codes := map[*float64][]float64{}, map[*int32][]int32{}
	for _, c := range t.Columns {
		c.Num, c.Span = dropOnce(c.Num, marked, numbers), dropOnce(c.Span, marked, numbers)
		c.Codes = dropOnce(c.Codes, marked, codes)
	}
	t.Origins = dropOnce(t.Origins, marked, map[*Origin][]Origin{})
}

// dropOnce moves the unmarked cells up, unless another column shares them and that has been done.
func dropOnce[T cell | Origin](cells []T, marked []bool, done map[*T][]T) []T {
	if len(cells) != len(marked) { // there are none, or the column stands twice in the table
		return cells
	}
	if kept, ok := done[&cells[0]]; ok {
		return kept
	}
	kept := cells[:0]
	for row, x := range cells {
		if !marked[row] {
			kept = append(kept, x)
		}
	}
	done[&cells[0]] = slices.Clip(kept)
	return slices.Clip(kept)
}

// Without returns a table that shares all of t's columns but the named ones.
func (t *Table) Without(names ...string) *Table {
	rest := *t
	rest.Columns = slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return contains(names, c.Name) })
	return &rest
}

// Renamed returns a table that shares t's columns, with one of them last and under another name.
func (t *Table) Renamed(from, to string) *Table {
	rest := t.Without(from, to)
	rest.Columns = append(rest.Columns, t.Column(from).Renamed(to))
	return rest
}

// Varying returns those of the named columns that differ among the rows.
func (t *Table) Varying(names []string, rows []int) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		c := t.Column(name)
		return !slices.ContainsFunc(rows, func(row int) bool { return !c.Same(row, rows[0]) })
	})
}

// Varies reports whether the table has a column with more than one value.
func (t *Table) Varies(name string) bool {
	c := t.Column(name)
	return c != nil && c.Varies()
}

func contains(names []string, name string) bool { return slices.Contains(names, name) }

package tidy

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/diag"
)

// A Group is the rows of a table that share a key.
type Group struct {
	Table *Table
	Key   Key
	Rows  []int // shared with other groups, so only a copy may be changed
}

// All returns the whole table as one group.
func (t *Table) All() Group { return Group{Table: t, Rows: stretch(0, t.Len())} }

// Groups splits the table by all its key columns but those named, in the order
// in which the groups first appear. Groups("age") gives one age schedule each.
func (t *Table) Groups(within ...string) []Group { return t.All().By(t.Keys(within...)...) }

// By splits the group further by the named columns, in order of first appearance.
func (g Group) By(names ...string) []Group {
	k := g.classifier(names)
	defer k.release()
	runs := k.runs(g.Rows)
	groups, width := make([]Group, len(k.firsts)), len(g.Key)+len(names)
	fields := make(Key, 0, width*len(groups))
	for i, first := range k.firsts {
		fields = append(fields, g.Key...)
		for _, c := range k.columns {
			fields = append(fields, Field{c.Name, c.Value(first)})
		}
		if groups[i] = (Group{Table: g.Table, Key: g.Key}); width > 0 {
			groups[i].Key = fields[i*width : len(fields) : len(fields)]
		}
	}
	dealRows(g.Rows, runs, groups)
	return groups
}

// dealRows gives each group the rows of its runs. Those of a group with only one are not copied.
func dealRows(rows []int, runs []run, groups []Group) {
	sizes, copied := make([]int32, len(groups)), len(rows)
	for _, r := range runs {
		sizes[r.place] += r.to - r.from
	}
	for _, r := range runs {
		if sizes[r.place] == r.to-r.from {
			groups[r.place].Rows, copied = rows[r.from:r.to:r.to], copied-int(sizes[r.place])
		}
	}
	store := make([]int, copied)
	for _, r := range runs {
		g, size := &groups[r.place], sizes[r.place]
		if g.Rows == nil {
			g.Rows, store = store[:0:size], store[size:]
		}
		if len(g.Rows) < int(size) {
			g.Rows = append(g.Rows, rows[r.from:r.to]...)
		}
	}
}

// Firsts returns the first row of each group that [Group.By] would make.
func (g Group) Firsts(names ...string) []int { return g.FirstsWhere(nil, names...) }

// FirstsWhere is [Group.Firsts] among the rows that pass a test. With a nil test, all do.
func (g Group) FirstsWhere(test func(row int) bool, names ...string) []int {
	k := g.classifier(names)
	defer k.release()
	eachRun(k.columns, g.Rows, func(from, to int) bool {
		for test != nil && from < to && !test(g.Rows[from]) {
			from++
		}
		if from < to {
			k.place(g.Rows[from])
		}
		return true
	})
	return slices.Clone(k.firsts)
}

// Exceeds reports whether [Group.By] would make more than so many groups.
func (g Group) Exceeds(most int, names ...string) bool {
	if len(g.Rows) <= most {
		return false
	}
	k := g.classifier(names)
	defer k.release()
	return !eachRun(k.columns, g.Rows, func(from, _ int) bool { return int(k.place(g.Rows[from])) < most })
}

// Sizes is [Group.Firsts] with the number of rows in each group.
func (g Group) Sizes(names ...string) (firsts, sizes []int) {
	k := g.classifier(names)
	defer k.release()
	k.eachRun(g.Rows, func(from, to int, place int32) {
		if int(place) == len(sizes) {
			sizes = append(sizes, 0)
		}
		sizes[place] += to - from
	})
	return slices.Clone(k.firsts), sizes
}

// Members returns, for each row, the place of its group among those that [Group.By] would make, and their number.
// It uses the memory of room, which may be nil.
func (g Group) Members(room []int32, names ...string) (places []int32, n int) {
	k, places := g.classifier(names), slices.Grow(room[:0], len(g.Rows))
	defer k.release()
	for _, row := range g.Rows {
		places = append(places, k.place(row))
	}
	return places, len(k.firsts)
}

// Numbers returns a copy of the group's cells in a column, or nil when the
// table has no such column of numbers.
func (g Group) Numbers(name string) []float64 { return g.NumbersIn(nil, name) }

// Shared is [Group.Numbers] for numbers that will not be changed, and need no copy if their rows follow one another.
func (g Group) Shared(name string) []float64 {
	c, n := g.Table.Column(name), len(g.Rows)
	if c == nil || c.Num == nil || n == 0 || g.Rows[0]+n > len(c.Num) ||
		!slices.Equal(g.Rows, stretch(g.Rows[0], g.Rows[0]+n)) {
		return g.Numbers(name)
	}
	return slices.Clip(c.Num[g.Rows[0] : g.Rows[0]+n])
}

// NumbersIn is [Group.Numbers] in the memory of some that are no longer needed.
func (g Group) NumbersIn(room []float64, name string) []float64 {
	c := g.Table.Column(name)
	if c == nil {
		return nil
	}
	return takeIn(room, c.Num, g.Rows)
}

// Pos returns where the i-th row of the group was read.
func (g Group) Pos(i int) diag.Pos { return g.Table.Pos(g.Rows[i]) }

// Errorf returns an error at the i-th row of the group, which it names.
func (g Group) Errorf(i int, format string, args ...any) error {
	return g.Key.Wrap(diag.Errorf(g.Pos(i), format, args...))
}

// RowErrorf is [Group.Errorf] at a row of the group's table.
func (g Group) RowErrorf(row int, format string, args ...any) error {
	return g.Key.Wrap(diag.Errorf(g.Table.Pos(row), format, args...))
}

// GroupKey returns the key, for code that takes anything that belongs to a group.
func (g Group) GroupKey() Key { return g.Key }

// Sorted returns the group with its rows in rising order of a column of numbers.
func (g Group) Sorted(name string) Group {
	x := g.Table.Column(name).Num
	for i := 1; i < len(g.Rows); i++ {
		if !(x[g.Rows[i-1]] <= x[g.Rows[i]]) {
			return g.SortedBy(func(a, b int) int { return cmp.Compare(x[a], x[b]) })
		}
	}
	return g
}

// SortedBy returns the group with its rows in an order. Those that tie stay as they were.
func (g Group) SortedBy(order func(a, b int) int) Group {
	if !slices.IsSortedFunc(g.Rows, order) {
		g.Rows = slices.Clone(g.Rows)
		slices.SortStableFunc(g.Rows, order)
	}
	return g
}

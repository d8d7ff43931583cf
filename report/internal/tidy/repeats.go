package tidy

import "slices"

// EachRepeat calls visit for each of so many rows whose cells in some columns are those
// of an earlier row, until it returns false. It reports whether it came to the end.
func EachRepeat(columns []*Column, n int, visit func(first, row int) bool) bool {
	rows := mayRepeat(columns, n)
	k := newClassifier(columns...)
	defer k.release()
	return eachRun(columns, rows, func(from, to int) bool {
		place := k.place(rows[from])
		for _, row := range rows[from:to] {
			if first := k.firsts[place]; first != row && !visit(first, row) {
				return false
			}
		}
		return true
	})
}

// Distinct reports whether no two of so many rows agree in all of some columns.
func Distinct(columns []*Column, n int) bool {
	return EachRepeat(columns, n, func(int, int) bool { return false })
}

// mayRepeat returns, in order, those of so many rows that a quick proof does not clear. In the usual table the rows
// of a group stand together, and one column, as age does, rises among them. Such a group has no repeats.
func mayRepeat(columns []*Column, n int) []int {
	all := stretch(0, n)
	axis := slices.IndexFunc(columns, func(c *Column) bool { return n > 1 && !c.Same(0, 1) })
	if axis < 0 {
		return all
	}
	along, k := columns[axis], newClassifier(slices.Delete(slices.Clone(columns), axis, axis+1)...)
	defer k.release()
	var doubted []int
	cleared := make([]bool, 0, 64) // by group
	ends := make([]int32, 0, 64)   // of each group's first run
	if !eachRun(k.columns, all, func(from, to int) bool {
		place := int(k.place(from))
		if place == len(cleared) {
			cleared, ends = append(cleared, along.rises(from, to)), append(ends, int32(to))
		} else if cleared[place] {
			cleared[place], doubted = false, append(doubted, all[k.firsts[place]:ends[place]]...)
		}
		if cleared[place] {
			return true
		}
		if len(doubted)+to-from > 2000+from/8 {
			return false // the table is not of that sort
		}
		doubted = append(doubted, all[from:to]...)
		return true
	}) {
		return all
	}
	slices.Sort(doubted)
	return doubted
}

// rises reports whether the cells from one row up to another are all different, by rising in some order.
func (c *Column) rises(from, to int) bool {
	for row := from + 1; row < to; row++ {
		if c.identity(row) <= c.identity(row-1) {
			return false
		}
	}
	return true
}

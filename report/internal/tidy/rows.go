package tidy

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// counting is 0, 1, 2 and so on, as far as the longest table has needed. Nearly every group is a stretch of its
// table, so all of them take their rows from this one list.
var counting atomic.Pointer[[]int]

// stretch returns the rows from one up to another. They are shared, and must not be changed.
func stretch(from, to int) []int {
	known := counting.Load()
	if known == nil || len(*known) < to {
		known = countTo(to)
	}
	return (*known)[from:to:to]
}

var lengthening sync.Mutex

func countTo(n int) *[]int {
	lengthening.Lock()
	defer lengthening.Unlock()
	if known := counting.Load(); known == nil || len(*known) < n {
		counting.Store(new(count(max(n, 1<<10, min(2*n, 1<<16)))))
	}
	return counting.Load()
}

func count(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// Rows returns the numbers of all the rows, in a list that is the caller's to change.
func (t *Table) Rows() []int { return count(t.Len()) }

// Having returns the group with only the rows whose cell in a column is exactly this text.
func (g Group) Having(name, text string) Group {
	c := g.Table.Column(name)
	return g.keepCells(c, func(row int) bool { return c.Text(row) == text })
}

// keepCells is [Group.Keep] for a test of one column's cell, which is put once for each run of equal cells.
func (g Group) keepCells(c *Column, test func(row int) bool) Group {
	last, passes := -1, false
	return g.Keep(func(row int) bool {
		if last < 0 || !c.Same(row, last) {
			last, passes = row, test(row)
		}
		return passes
	})
}

// Keep returns the group with only the rows that pass a test, which may be none.
func (g Group) Keep(test func(row int) bool) Group {
	// A bit for each row lets the list be made once, at its size.
	passed := slices.Grow(make([]uint64, 0, 8), len(g.Rows)/64+1)
	first, last, n := 0, 0, 0
	for i, row := range g.Rows {
		if i%64 == 0 {
			passed = append(passed, 0)
		}
		if test(row) {
			if passed[i/64] |= 1 << (i % 64); n == 0 {
				first = i
			}
			last, n = i, n+1
		}
	}
	rows := g.Rows
	if g.Rows = nil; n == last-first+1 {
		g.Rows = rows[first : last+1 : last+1]
	} else if n > 0 {
		g.Rows = make([]int, 0, n)
		for word, set := range passed {
			for ; set != 0; set &= set - 1 {
				g.Rows = append(g.Rows, rows[64*word+bits.TrailingZeros64(set)])
			}
		}
	}
	return g
}

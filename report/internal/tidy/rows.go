package tidy

import (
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
	c, kept := g.Table.Column(name), []int(nil)
	eachRun([]*Column{c}, g.Rows, func(from, to int) bool {
		if c.Text(g.Rows[from]) == text {
			kept = append(kept, g.Rows[from:to]...)
		}
		return true
	})
	g.Rows = kept
	return g
}

// Keep returns the group with only the rows that pass a test, which may be none.
func (g Group) Keep(test func(row int) bool) Group {
	var kept []int
	for from, to := 0, 0; from < len(g.Rows); from = to + 1 {
		for to = from; to < len(g.Rows) && test(g.Rows[to]); {
			to++
		}
		switch {
		case from == to:
		case kept == nil:
			kept = g.Rows[from:to:to] // which is copied only if more follow
		case len(kept)+to-from > cap(kept): // as many are likely to pass among the rest
			likely := (len(kept) + to - from) * len(g.Rows) / to
			kept = append(slices.Grow(kept, min(likely, 16*(len(kept)+to-from))-len(kept)), g.Rows[from:to]...)
		default:
			kept = append(kept, g.Rows[from:to]...)
		}
	}
	g.Rows = kept
	return g
}

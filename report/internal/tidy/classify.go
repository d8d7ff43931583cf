package tidy

import (
	"math/bits"
	"slices"
	"sync"
)

// A classifier numbers the combinations of some columns' cells, in order of first appearance. It is a
// hash table of rows, which needs no key for each: a table of a million groups would spend its time making them.
type classifier struct {
	columns []*Column
	firsts  []int   // the first row of each combination
	last    int32   // the number that was last given
	rising  int     // how many of the first combinations are of one column, in rising order
	slots   []int32 // a combination's number plus one, or 0
	hashed  int     // how many of the combinations are in the slots
	found   []run   // see [classifier.runs]
}

// Classifiers are used again, as a large site makes thousands of small ones, and some large ones.
var classifiers = sync.Pool{New: func() any { return new(classifier) }}

// newClassifier returns one that is to be released.
func newClassifier(columns ...*Column) *classifier {
	k, _ := classifiers.Get().(*classifier)
	*k = classifier{columns: append(k.columns[:0], columns...), firsts: k.firsts[:0], slots: k.slots[:0], found: k.found}
	return k
}

func (g Group) classifier(names []string) *classifier {
	k := newClassifier()
	for _, name := range names {
		k.columns = append(k.columns, g.Table.Column(name))
	}
	return k
}

func (k *classifier) release() {
	clear(k.columns)
	classifiers.Put(k)
}

// place returns the number of a row's combination, which is new if no earlier row had it.
func (k *classifier) place(row int) int32 {
	// Years and ages come round in the same order, so the next is usually known without a search.
	if k.last++; int(k.last) >= len(k.firsts) {
		k.last = 0
	}
	if len(k.firsts) == 0 || !sameRow(k.columns, k.firsts[k.last], row) {
		k.last = k.search(row)
	}
	return k.last
}

// fewCombinations is the most that are searched without a hash.
const fewCombinations = 4

func (k *classifier) search(row int) int32 {
	n := len(k.firsts)
	rises := func(c *Column) bool { return n == 0 || c.identity(row) > c.identity(k.firsts[n-1]) }
	switch {
	case n == k.rising && len(k.columns) == 1 && rises(k.columns[0]):
		k.rising++
	case n <= fewCombinations:
		for place, first := range k.firsts {
			if sameRow(k.columns, first, row) {
				return int32(place)
			}
		}
	default:
		k.hashAll()
		slot := k.slot(row)
		if *slot > 0 {
			return *slot - 1
		}
		*slot, k.hashed = int32(n)+1, n+1
	}
	k.firsts = append(doubled(k.firsts), row)
	return int32(n)
}

// doubled makes room in a list that is full. Append would leave four times its final size behind.
func doubled[T int | run](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s))
}

// hashAll puts every combination in the slots, and leaves at least half of them empty.
func (k *classifier) hashAll() {
	if n := len(k.firsts); 2*n >= len(k.slots) {
		size := max(64, 2<<bits.Len(uint(n)))
		k.slots, k.hashed = slices.Grow(k.slots[:0], size)[:size], 0
		clear(k.slots)
	}
	for ; k.hashed < len(k.firsts); k.hashed++ {
		*k.slot(k.firsts[k.hashed]) = int32(k.hashed) + 1
	}
}

// slot returns the slot that has a row's combination, or else the empty one where it belongs.
func (k *classifier) slot(row int) *int32 {
	var hash uint64
	for _, c := range k.columns {
		high, low := bits.Mul64(hash^c.identity(row)^0xA0761D6478BD642F, 0x9E3779B97F4A7C15)
		hash = high ^ low
	}
	for mask := uint64(len(k.slots) - 1); ; hash++ {
		if slot := &k.slots[hash&mask]; *slot == 0 || sameRow(k.columns, k.firsts[*slot-1], row) {
			return slot
		}
	}
}

func sameRow(columns []*Column, a, b int) bool {
	for _, c := range columns {
		if !c.Same(a, b) {
			return false
		}
	}
	return true
}

// eachRun calls visit with each stretch rows[from:to] of one combination, and with its number.
func (k *classifier) eachRun(rows []int, visit func(from, to int, place int32)) {
	eachRun(k.columns, rows, func(from, to int) bool {
		visit(from, to, k.place(rows[from]))
		return true
	})
}

// eachRun calls visit with each stretch rows[from:to] over which no column changes, until it returns false.
func eachRun(columns []*Column, rows []int, visit func(from, to int) bool) bool {
	var room [8]int
	ends := append(room[:0], make([]int, len(columns))...) // where each column next changes
	for from := 0; from < len(rows); {
		to := len(rows)
		for i, c := range columns {
			if ends[i] <= from {
				ends[i] = from + c.runLength(rows[from:])
			}
			to = min(to, ends[i])
		}
		if !visit(from, to) {
			return false
		}
		from = to
	}
	return true
}

// A run is a stretch of a list of rows, with the number of its combination.
type run struct{ from, to, place int32 }

// runs returns them all, in the classifier's own memory.
func (k *classifier) runs(rows []int) []run {
	k.found = k.found[:0]
	k.eachRun(rows, func(from, to int, place int32) {
		k.found = append(doubled(k.found), run{int32(from), int32(to), place})
	})
	return k.found
}

// runLength returns how many of the rows, from the first on, hold the same cell.
func (c *Column) runLength(rows []int) int {
	n := 1
	if codes := c.Codes; codes != nil {
		for first := codes[rows[0]]; n < len(rows) && codes[rows[n]] == first; {
			n++
		}
		return n
	}
	nums, first := c.Num, c.Num[rows[0]]
	for n < len(rows) && (nums[rows[n]] == first || IsMissing(first) && IsMissing(nums[rows[n]])) {
		n++
	}
	return n
}

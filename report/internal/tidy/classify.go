package tidy

import (
	"math/bits"
	"slices"
)

// A classifier numbers the combinations of some columns' cells, in order of first appearance. It is a
// hash table of rows, which needs no key for each: a table of a million groups would spend its time making them.
type classifier struct {
	columns []*Column
	firsts  []int   // the first row of each combination
	slots   []int32 // a combination's number plus one, or 0; nil while they are few enough to search
	last    int32   // the number that was last given
}

// fewCombinations is the most that are searched without a hash.
const fewCombinations = 4

// place returns the number of a row's combination, which is new if no earlier row had it.
func (k *classifier) place(row int) int32 {
	// Years and ages come round in the same order, so the next is usually known without a search.
	if k.last++; int(k.last) >= len(k.firsts) || !sameRow(k.columns, k.firsts[k.last], row) {
		k.last = k.search(row)
	}
	return k.last
}

func (k *classifier) search(row int) int32 {
	if k.slots == nil {
		for place, first := range k.firsts {
			if sameRow(k.columns, first, row) {
				return int32(place)
			}
		}
	} else {
		slot := k.slot(row)
		if *slot > 0 {
			return *slot - 1
		}
		*slot = int32(len(k.firsts)) + 1
	}
	if k.firsts = append(k.firsts, row); len(k.firsts) > max(fewCombinations, len(k.slots)/2) {
		k.slots = make([]int32, max(64, 4*len(k.slots)))
		k.firsts = slices.Grow(k.firsts, len(k.slots)/2+1-len(k.firsts))
		for place, first := range k.firsts {
			*k.slot(first) = int32(place) + 1
		}
	}
	return int32(len(k.firsts) - 1)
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

func (k *classifier) runs(rows []int) []run {
	runs := make([]run, 0, 2)
	k.eachRun(rows, func(from, to int, place int32) {
		if len(runs) == cap(runs) { // the rest are likely to be as long as these
			runs = slices.Grow(runs, min((len(rows)-from)*len(runs)/from+1, 64*len(runs)))
		}
		runs = append(runs, run{int32(from), int32(to), place})
	})
	return runs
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

func (g Group) classifier(names []string) classifier {
	columns := make([]*Column, len(names))
	for i, name := range names {
		columns[i] = g.Table.Column(name)
	}
	return classifier{columns: columns}
}

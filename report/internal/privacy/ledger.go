package privacy

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A unit is a count that the data do not divide further: a row of a dataset that is no total.
type unit struct {
	measure string  // its main column; only units of one measure are added up
	count   float64 // in that column
	least   float64 // the smallest count in its row
	mark    uint64  // random, so that the sum of marks tells one set of units from another
}

// A sum is a set of units whose total some cell would give away. Cells of any results
// with the same units share one, so that what is withheld in one is withheld in all.
type sum struct {
	units []int32
	tally
	count   float64
	measure string

	byAge    bool // it is offered before those over all ages
	barred   bool // it is withheld however large it is
	withheld bool
}

// A tally describes a set of units, and can be added to and taken from.
type tally struct {
	size  int
	least float64
	mark  uint64
}

func (t *tally) add(u unit) { t.size, t.least, t.mark = t.size+1, t.least+u.least, t.mark+u.mark }

func (t tally) less(part tally) tally {
	return tally{t.size - part.size, t.least - part.least, t.mark - part.mark}
}

// A ledger holds all the units of a project, and decides which sums of them may be published.
type ledger struct {
	leastCount float64
	units      []unit
	sums       []*sum
	byMark     map[uint64]*sum
	marks      *rand.PCG
}

func newLedger(leastCount int) *ledger {
	return &ledger{leastCount: float64(leastCount), byMark: map[uint64]*sum{}, marks: rand.NewPCG(1, 2)}
}

func (l *ledger) addUnit(measure string, count, least float64) int32 {
	l.units = append(l.units, unit{measure, count, least, l.marks.Uint64()})
	return int32(len(l.units) - 1)
}

// sumsOf returns the sum of some units for each measure among them. It may reorder them.
func (l *ledger) sumsOf(units []int32, byAge bool) (sums []*sum) {
	slices.SortFunc(units, func(a, b int32) int {
		return cmp.Or(cmp.Compare(l.units[a].measure, l.units[b].measure), cmp.Compare(a, b))
	})
	for units = slices.Compact(units); len(units) > 0; {
		s := &sum{measure: l.units[units[0]].measure}
		for s.size < len(units) && l.units[units[s.size]].measure == s.measure {
			s.count += l.units[units[s.size]].count
			s.add(l.units[units[s.size]])
		}
		s.units, units = units[:s.size:s.size], units[s.size:]
		if known := l.byMark[s.mark]; known != nil {
			s = known
		} else {
			l.byMark[s.mark], l.sums = s, append(l.sums, s)
		}
		s.byAge = s.byAge || byAge
		sums = append(sums, s)
	}
	return sums
}

// decide settles which sums are withheld.
//
// The published sums cut the units into blocks: two units are in one block if
// every published sum has both or neither. All that can be had by adding and
// subtracting published sums is then made of whole blocks. So a sum is published
// only if it leaves no block that is too small, or that is a barred sum. The widest
// are offered first and, among equals, the largest, so that totals are kept and
// the cell that is withheld to shield another is the smallest that will do.
func (l *ledger) decide() {
	slices.SortStableFunc(l.sums, func(a, b *sum) int {
		switch {
		case a.byAge && !b.byAge:
			return -1
		case b.byAge && !a.byAge:
			return 1
		}
		return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(b.least, a.least))
	})
	p := partition{ledger: l, blockOf: make([]int32, len(l.units)), blocks: []tally{{}}, cuts: map[int32]tally{}}
	for _, s := range l.sums {
		s.withheld = s.barred || !p.cut(s)
	}
}

// isSafe reports whether the total of a set of units may be known.
func (l *ledger) isSafe(t tally) bool {
	same := l.byMark[t.mark]
	return t.size == 0 || t.least > l.leastCount-1e-6 && (same == nil || !same.barred)
}

// A partition is the blocks. The first is the units that are in no published sum, whose total nobody knows.
type partition struct {
	*ledger
	blockOf []int32
	blocks  []tally
	cuts    map[int32]tally // of each block, the part within the sum on offer
}

// cut divides the blocks by a sum if that is safe, and reports whether it was.
func (p *partition) cut(s *sum) bool {
	if len(p.cuts) > 8 {
		p.cuts = map[int32]tally{} // to clear a large map costs as much however little it holds
	}
	clear(p.cuts)
	for _, u := range s.units {
		part := p.cuts[p.blockOf[u]]
		part.add(p.units[u])
		p.cuts[p.blockOf[u]] = part
	}
	for block, part := range p.cuts {
		if !p.isSafe(part) || block > 0 && !p.isSafe(p.blocks[block].less(part)) {
			return false
		}
	}
	moved := make(map[int32]int32, len(p.cuts))
	for block, part := range p.cuts {
		moved[block], p.blocks[block] = int32(len(p.blocks)), p.blocks[block].less(part)
		p.blocks = append(p.blocks, part)
	}
	for _, u := range s.units {
		p.blockOf[u] = moved[p.blockOf[u]]
	}
	return true
}

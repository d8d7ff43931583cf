package privacy

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/tidy"
)

// A run is the rows of one group of a counted table, in order of age.
type run struct {
	tidy.Group
	leastCount float64

	sums     [][]*sum  // for each row, one for each measure; nil where the data have none for it
	small    []bool    // whether the row itself holds a small count
	observed []bool    // whether its mx is its deaths over its people, and not the work of a model
	weights  []float64 // about how many years of life expectancy one more death would take
	closed   bool      // nothing of it is shown: its people are too few, or its counts are not known
	borrows  bool      // it rests on counts of other groups that are withheld

	withheld []bool
}

// A headline blends at least this many withheld counts, so that it and its two limits settle none of them.
const leastBlended = 4

// settle takes over what the ledger has decided.
func (r *run) settle() {
	r.withheld = make([]bool, len(r.Rows))
	for i, sums := range r.sums {
		r.withheld[i] = r.closed || r.small[i] || slices.ContainsFunc(sums, func(s *sum) bool { return s.withheld })
	}
}

func (r *run) isWhole() bool { return !r.borrows && !slices.Contains(r.withheld, true) }

// isOpen reports whether the rows from one place to another are all observed rates that are published.
func (r *run) isOpen(first, last int) bool {
	for i := max(first, 0); i <= min(last, len(r.Rows)-1); i++ {
		if r.withheld[i] || !r.observed[i] || r.borrows {
			return false
		}
	}
	return true
}

func (r *run) count(i int) float64 {
	least := math.Inf(1)
	for _, s := range r.sums[i] {
		least = min(least, s.count)
	}
	return least
}

// blends reports whether enough is withheld for a rounded figure of the whole run to give none of it away.
func (r *run) blends() bool {
	rows, count := 0, 0.0
	for i, withheld := range r.withheld {
		if withheld && r.sums[i] != nil {
			rows, count = rows+1, count+r.count(i)
		}
	}
	return !r.closed && (rows == 0 || rows >= leastBlended && count >= r.leastCount)
}

// yearsAtStake returns the width of the i-th age group times the years that are left in it to one who lives to 85.
func (r *run) yearsAtStake(i int) float64 {
	ages := r.Table.Column("age").Num
	if i == len(r.Rows)-1 {
		return 0
	}
	return (ages[r.Rows[i+1]] - ages[r.Rows[i]]) * max(85-ages[r.Rows[i]], 0)
}

// isFragile reports whether one death at a withheld age would move life expectancy by over a quarter of a year.
// The width of its limits then tells whether there was any.
func (r *run) isFragile() bool {
	for i, weight := range r.weights {
		if r.withheld[i] && weight > 0.25 {
			return true
		}
	}
	return false
}

// bar withholds a row wherever its counts would stand, and reports whether that is news.
func (r *run) bar(i int) (changed bool) {
	for _, s := range r.sums[i] {
		if s.count == r.count(i) || r.closed {
			changed, s.barred = changed || !s.barred, true
		}
	}
	return changed
}

// pad withholds the next smallest counts until the run [run.blends], and reports whether it took any.
func (r *run) pad() (changed bool) {
	if r.closed || r.blends() {
		return false
	}
	var open []int
	for i, withheld := range r.withheld {
		if !withheld && r.sums[i] != nil {
			open = append(open, i)
		}
	}
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(r.count(a), r.count(b)) })
	for _, i := range open {
		if !r.blends() {
			r.withheld[i], changed = true, r.bar(i) || changed
		}
	}
	return changed
}

// A counted table is one whose rows each stand for a sum of the data's counts.
type counted struct {
	table *tidy.Table
	units [][]int32 // by row
	runs  []*run
	byID  map[string]*run
	keys  []string // that tell the runs apart
}

// newCounted enters the sums of a table's rows. Each must have as many measures as the fullest.
func (l *ledger) newCounted(t *tidy.Table, units [][]int32, measures int) *counted {
	c := &counted{table: t, units: units, byID: map[string]*run{}}
	counts := countColumns(t)
	for _, g := range schedules(t.All()) {
		n := len(g.Rows)
		r := &run{Group: g, leastCount: l.leastCount, closed: true}
		r.sums, r.small, r.observed = make([][]*sum, n), make([]bool, n), make([]bool, n)
		r.weights = make([]float64, n)
		for i, row := range g.Rows {
			if sums := l.sumsOf(slices.Clone(units[row]), hasAges(t)); len(sums) >= measures {
				r.sums[i], r.closed = sums, false
			}
			if r.small[i] = smallest(counts, row) < l.leastCount; r.small[i] {
				r.bar(i)
			}
		}
		c.keys = g.Key.Names()
		c.runs, c.byID[rowID(t, g.Rows[0], c.keys)] = append(c.runs, r), r
	}
	return c
}

// runOf returns the run that a row of any table belongs to, or nil.
func (c *counted) runOf(t *tidy.Table, row int) *run {
	if !t.Has(c.keys...) {
		return nil
	}
	return c.byID[rowID(t, row, c.keys)]
}

// weigh holds the runs against the data, of which within has the rows behind each of theirs. It closes
// those of too few people, and finds the rates that are plain quotients of counts over one or so many years.
func (c *counted) weigh(data *tidy.Table, within [][]int, leastPopulation, years float64) {
	rates := c.table.Column("mx")
	for _, r := range c.runs {
		total, known := 0.0, false
		for i, row := range r.Rows {
			people := peopleIn(data, within[row])
			if tidy.IsMissing(people) {
				continue
			}
			if total, known = total+people, true; hasAges(c.table) {
				r.weights[i] = r.yearsAtStake(i) / (people * years)
			}
			if at := slices.IndexFunc(r.sums[i], isDeaths); at >= 0 && rates != nil && rates.Num != nil {
				ratio := r.sums[i][at].count / (rates.Num[row] * people)
				r.observed[i] = math.Abs(ratio-1) < 1e-9 || math.Abs(ratio-years) < 1e-9
			}
		}
		if known && total*years < leastPopulation {
			r.closed = true
			for i := range r.Rows {
				r.bar(i)
			}
		}
	}
}

func isDeaths(s *sum) bool { return s.measure == "deaths" }

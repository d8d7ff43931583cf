package input

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Parts returns a table without the [Totals] among the values of a grouping, for
// an analysis that adds those values up or pools them. The reader is told of
// each, and warned where that is in doubt.
func Parts(job *analysis.Job, t *tidy.Table, grouping string) *tidy.Table {
	if grouping == "age" || !t.Varies(grouping) {
		return t
	}
	l := newLedger(t, grouping)
	check, name := job.Check("total-among-parts", nil).Repair(), msg.Name(grouping)
	totals := l.removeTotals()
	for _, level := range totals {
		switch label := msg.Label(l.label(level)); {
		case !IsTotal(grouping, l.label(level)):
			check.Note("%q equals the sum of the other values of %s, and was left out so as not to be counted twice.",
				label, name)
		case l.compare(level, 1).off > 0:
			check.Warn("%q is a total, and was left out, but the other values of %s do not add up to it. "+
				"Some may be missing, or lie within others; choose the parts with where.", label, name)
		default:
			check.Note("%q is the total of the other values of %s, and was left out so as not to be counted twice.",
				label, name)
		}
	}
	if level, ok := l.suspect(); ok {
		check.Warn("%q may be a total of other values of %s, and was added to them. "+
			"If so, choose the parts with where, so that none is counted twice.", msg.Label(l.label(level)), name)
	}
	c, labels := t.Column(grouping), l.labels(totals)
	return t.Take(slices.DeleteFunc(t.Rows(), func(row int) bool { return slices.Contains(labels, c.Text(row)) }))
}

// IsTotal reports whether a label stands for all the others of its grouping.
func IsTotal(grouping, label string) bool {
	return grouping == "sex" && label == string(tidy.Both) || len(label) > 1 && cell.IsTotal(label)
}

// Totals returns the values of a grouping that stand for all the others: by
// their label, or because their counts equal the sum of the others.
func Totals(t *tidy.Table, grouping string) []string {
	if grouping == "age" || !t.Varies(grouping) {
		return nil
	}
	l := newLedger(t, grouping)
	return l.labels(l.removeTotals())
}

// A ledger holds a table's counts by the values of one grouping, to find sums among them.
type ledger struct {
	grouping string
	levels   []tidy.Value
	parts    []int     // the levels that are not known to be totals
	entries  [][]entry // for each cell, which is a column at one set of the other keys
}

type entry struct {
	level int
	count float64
}

func newLedger(t *tidy.Table, grouping string) *ledger {
	l := &ledger{grouping: grouping}
	c, places := t.Column(grouping), map[string]int{}
	for i, row := range t.All().Firsts(grouping) {
		places[c.Text(row)], l.levels, l.parts = i, append(l.levels, c.Value(row)), append(l.parts, i)
	}
	for _, g := range t.Groups(append(Attributes(t, grouping), grouping)...) {
		for _, counts := range t.Columns {
			if counts.Key || counts.Num == nil || !counts.Unit.AddsUp() && counts.Unit != tidy.Unstated {
				continue
			}
			if slices.ContainsFunc(g.Rows, func(row int) bool { return tidy.IsMissing(counts.Num[row]) }) {
				continue
			}
			entries := make([]entry, len(g.Rows))
			for i, row := range g.Rows {
				entries[i] = entry{places[c.Text(row)], counts.Num[row]}
			}
			l.entries = append(l.entries, entries)
		}
	}
	return l
}

func (l *ledger) label(level int) string { return l.levels[level].String() }

func (l *ledger) labels(levels []int) []string {
	labels := make([]string, len(levels))
	for i, level := range levels {
		labels[i] = l.label(level)
	}
	return labels
}

// removeTotals takes the totals from among the parts, and returns them. One part always stays.
func (l *ledger) removeTotals() (totals []int) {
	remove := func(level int) {
		totals = append(totals, level)
		l.parts = slices.DeleteFunc(l.parts, func(part int) bool { return part == level })
	}
	for level := range l.levels {
		if len(l.parts) > 1 && IsTotal(l.grouping, l.label(level)) {
			remove(level)
		}
	}
	for level, found := l.largest(); found.isSum(); level, found = l.largest() {
		remove(level)
	}
	return totals
}

// Among manyCells, a gap of one in a small count is put down to rounding.
const manyCells = 20

// An agreement counts the cells in which a level was held against the sum of the others.
type agreement struct {
	exact  int
	near   int // within half a percent, as rounding or a few people of unknown area leave it
	slight int // small counts that differ by one
	off    int
}

// isSum reports whether the level is the sum of the others by more than coincidence.
func (a agreement) isSum() bool { return a.off == 0 && a.exact+a.near >= max(2, a.slight) }

// compare holds a level, taken that many times, against the sum of the other parts.
func (l *ledger) compare(level int, times float64) (found agreement) {
	isPart := make([]bool, len(l.levels))
	for _, part := range l.parts {
		isPart[part] = part != level
	}
	for _, entries := range l.entries {
		var own, others float64
		present := false
		for _, e := range entries {
			if e.level == level {
				own, present = own+times*e.count, true
			} else if isPart[e.level] {
				others += e.count
			}
		}
		switch gap := math.Abs(own - others); {
		case !present || own == 0 && others == 0:
		case gap <= 1e-9*math.Abs(own):
			found.exact++
		case gap <= 0.005*math.Abs(own):
			found.near++
		case gap <= 1 && len(l.entries) >= manyCells:
			found.slight++
		default:
			found.off++
		}
	}
	return found
}

// largest returns the part with the largest counts, the only one that can be
// the sum of the others, and how nearly it is. A total needs two parts, and a
// single year is never one.
func (l *ledger) largest() (level int, found agreement) {
	sizes := make([]float64, len(l.levels))
	for _, entries := range l.entries {
		for _, e := range entries {
			sizes[e.level] += math.Abs(e.count)
		}
	}
	if len(l.parts) < 3 {
		return -1, agreement{}
	}
	level = slices.MaxFunc(l.parts, func(a, b int) int { return cmp.Compare(sizes[a], sizes[b]) })
	filled := slices.DeleteFunc(slices.Clone(l.parts), func(part int) bool { return sizes[part] == 0 })
	if len(filled) < 3 || l.grouping == "year" && !l.levels[level].IsPeriod() {
		return -1, agreement{}
	}
	return level, l.compare(level, 1)
}

// suspect returns a part that may be a total, though its counts do not prove it.
func (l *ledger) suspect() (level int, ok bool) {
	level, found := l.largest()
	if level < 0 {
		return level, false
	}
	// Beside regions and their districts, a nation is half the sum of the others.
	nested := len(l.parts) > 5 && (l.compare(level, 2).isSum() || l.compare(level, 3).isSum())
	return level, nested || found.exact > 0 && found.off <= (found.exact+found.near)/4
}

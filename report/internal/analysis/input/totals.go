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

// Parts returns a table without the totals that stand among the values of a
// grouping, for an analysis that adds those values up or pools them. A total is
// one by its label, or because its counts equal the sum of the others. The
// reader is told of each, and warned where that is in doubt.
func Parts(job *analysis.Job, t *tidy.Table, grouping string) *tidy.Table {
	c := t.Column(grouping)
	if grouping == "age" || !t.Varies(grouping) {
		return t
	}
	l := newLedger(t, grouping)
	var labelled []int
	for _, level := range l.parts {
		if IsTotal(grouping, l.label(level)) {
			labelled = append(labelled, level)
		}
	}
	if len(labelled) == len(l.parts) {
		labelled = labelled[1:] // one of them must stand for all
	}
	l.remove(labelled...)
	check := job.Check("total-among-parts", nil).Repair()
	for _, level := range labelled {
		if found := l.compare(level, 1); found.off > 0 {
			check.Warn("%q is a total, and was left out, but the other values of %s do not add up to it. "+
				"Some may be missing, or lie within others; choose the parts with where.",
				msg.Label(l.label(level)), msg.Name(grouping))
		} else {
			check.Note("%q is the total of the other values of %s, and was left out so as not to be counted twice.",
				msg.Label(l.label(level)), msg.Name(grouping))
		}
	}
	l.removeUnlabelled(check)
	return t.Take(slices.DeleteFunc(t.Rows(), func(row int) bool { return l.removed[c.Text(row)] }))
}

// IsTotal reports whether a label stands for all the others of its grouping.
func IsTotal(grouping, label string) bool {
	return grouping == "sex" && label == string(tidy.Both) || len(label) > 1 && cell.IsTotal(label)
}

// Totals returns the values of a grouping that [Parts] would leave out, and tells the reader nothing.
func Totals(t *tidy.Table, grouping string) []string {
	if grouping == "age" || !t.Varies(grouping) {
		return nil
	}
	l := newLedger(t, grouping)
	var totals []string
	for _, level := range slices.Clone(l.parts) {
		if IsTotal(grouping, l.label(level)) {
			totals = append(totals, l.label(level))
			l.remove(level)
		}
	}
	for level, found := l.largest(); found.isSum(); level, found = l.largest() {
		totals = append(totals, l.label(level))
		l.remove(level)
	}
	return totals
}

// A ledger holds a table's counts by the values of one grouping, to find sums among them.
type ledger struct {
	grouping string
	levels   []tidy.Value
	parts    []int     // the levels that are not known to be totals
	entries  [][]entry // for each cell, which is a column at one set of the other keys
	removed  map[string]bool
}

type entry struct {
	level int
	count float64
}

func newLedger(t *tidy.Table, grouping string) *ledger {
	l := &ledger{grouping: grouping, removed: map[string]bool{}}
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

func (l *ledger) remove(levels ...int) {
	for _, level := range levels {
		l.removed[l.label(level)] = true
	}
	l.parts = slices.DeleteFunc(l.parts, func(level int) bool { return slices.Contains(levels, level) })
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

// removeUnlabelled removes the totals that only their counts give away, and warns of those that may be.
func (l *ledger) removeUnlabelled(check analysis.Finding) {
	grouping := msg.Name(l.grouping)
	level, found := l.largest()
	for ; found.isSum(); level, found = l.largest() {
		check.Note("%q equals the sum of the other values of %s, and was left out so as not to be counted twice.",
			msg.Label(l.label(level)), grouping)
		l.remove(level)
	}
	if level < 0 {
		return
	}
	// Beside regions and their districts, a nation is half the sum of the others.
	nested := len(l.parts) > 5 && (l.compare(level, 2).isSum() || l.compare(level, 3).isSum())
	if nested || found.exact > 0 && found.off <= (found.exact+found.near)/4 {
		check.Warn("%q may be a total of other values of %s, and was added to them. "+
			"If so, choose the parts with where, so that none is counted twice.", msg.Label(l.label(level)), grouping)
	}
}

package dataset

import (
	"slices"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// matchLabels spells the labels of the right table as the left one does, where
// they differ only in case or spacing. Two groupings that differ only in name become one.
func (m *merger) matchLabels() {
	for _, name := range m.right.Keys(keyRoles...) {
		right, left := m.right.Column(name), m.left.Column(name)
		if left == nil {
			left = m.namesake(right)
		}
		if left == nil || !left.IsText() || !right.IsText() {
			continue
		}
		spellings := map[string]string{}
		for _, label := range slices.Backward(left.Levels) {
			spellings[foldLabel(label)] = label
		}
		changed, known := 0, setOf(left.Levels)
		matched := relabel(right, func(label string) string {
			if other, ok := spellings[foldLabel(label)]; ok && !known[label] {
				changed++
				return other
			}
			return label
		})
		if changed == 0 && name == left.Name || len(matched.Levels) < len(inUse(right)) {
			continue
		}
		if changed > 0 {
			m.note("labels-merged", result.Note,
				"Matched to those of %q, from which they differ only in case or spacing: %d {2|label|labels} of %q.",
				m.left.Name, changed, m.right.Name)
		}
		if name != left.Name {
			m.note("groupings", result.Note, "The column %q of %q has the labels of %q, "+
				"and is taken to be the same grouping.", name, m.right.Name, left.Name)
		}
		matched.Name, matched.Meta = left.Name, left.Meta
		m.right = m.right.Without()
		m.right.Columns[slices.Index(m.right.Columns, right)] = matched
	}
}

// namesake returns the grouping that only the left table has, and that has most of a column's labels, or nil.
func (m *merger) namesake(c *tidy.Column) *tidy.Column {
	for _, name := range m.left.Keys(keyRoles...) {
		other := m.left.Column(name)
		if m.right.Has(name) || !other.IsText() || !c.IsText() || !m.left.Has("age") || !m.right.Has("age") {
			continue
		}
		labels := map[string]bool{}
		for _, label := range inUse(other) {
			labels[foldLabel(label)] = !isNumber(label)
		}
		shared := count(inUse(c), func(label string) bool { return labels[foldLabel(label)] })
		if shared > 1 && 2*shared > min(len(labels),
			len(inUse(c))) && len(columnsAmong(m.left, countRoles)) > 0 && len(columnsAmong(m.right, countRoles)) > 0 {
			return other
		}
	}
	return nil
}

func setOf(labels []string) map[string]bool {
	set := make(map[string]bool, len(labels))
	for _, label := range labels {
		set[label] = true
	}
	return set
}

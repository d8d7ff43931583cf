package dataset

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/dataset/identity"
)

// part makes a grouping of several life tables that stand side by side. Each is
// labelled by the words that its headers share, or else by its first column.
func (p *prover) part(block []*column, tables []identity.Table) {
	for _, t := range tables {
		slices.SortFunc(t, func(a, b identity.Role) int { return a.Column - b.Column })
	}
	slices.SortFunc(tables, func(a, b identity.Table) int { return a[0].Column - b[0].Column })
	labels := sharedWords(block, tables)
	if slices.Contains(labels, "") || len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
		for i, t := range tables {
			labels[i] = qualified("column", grid.Letters(block[t[0].Column].index))
		}
		p.warn("tables-unlabelled", "Several life tables stand side by side, and nothing says what each is of. "+
			"They are labelled by their first columns. Name them with the option recode.")
	}
	dim := "group"
	if all(labels, func(label string) bool { return cell.Sex(label) != "" }) && slices.ContainsFunc(labels,
		cell.IsSexWord) {
		dim = "sex"
	}
	if p.named(dim) != nil || block[0].labels[dim] != "" {
		dim = "table"
	}
	owners := map[int]int{}
	for i, t := range tables {
		for _, r := range t {
			owners[r.Column] = i
		}
	}
	owner := -1
	for i, c := range block { // a column that obeys no identity goes with the one before it
		if at, ok := owners[i]; ok {
			owner = at
		} else if owner >= 0 {
			c.name = cmp.Or(strings.Trim(strings.Replace(c.name, labels[owner], "", 1), joints), c.name)
		}
		if owner >= 0 {
			p.label(c, dim, labels[owner])
		}
	}
	p.reshape, p.parted = true, true
}

// sharedWords returns, for each table, the words that all its headers have and not all the others.
func sharedWords(block []*column, tables []identity.Table) []string {
	words := func(r identity.Role) []string {
		return strings.FieldsFunc(joined(block[r.Column].parts),
			func(r rune) bool { return strings.ContainsRune(joints, r) })
	}
	labels := make([]string, len(tables))
	for i, t := range tables {
		labels[i] = strings.Join(slices.DeleteFunc(words(t[0]), func(word string) bool {
			has := func(r identity.Role) bool { return slices.Contains(words(r), word) }
			return !all(t, has) || all(slices.Concat(tables...), has)
		}), " ")
	}
	return labels
}

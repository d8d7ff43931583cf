// Package gazetteer pairs the areas of one table with those of another, such as
// boundaries or a lookup table, by their names or codes.
package gazetteer

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
	"golang.org/x/text/unicode/norm"
)

// A Match pairs the labels in one column of the data with the rows of a list of areas.
type Match struct {
	Column, Listed string // the columns of the data and of the list
	// Rows has the rows of the list for each label of the data that is found there.
	Rows map[string][]int
	// Unmatched are the other labels of the data, and Spare those of the list that none of the data has.
	Unmatched, Spare []string
}

// Best tries some columns of the data against every column of a list, and
// returns the pair in which most labels agree. Its Column is "" if there is nothing to try.
func Best(data *tidy.Table, columns []string, list *tidy.Table) Match {
	var best Match
	for _, name := range columns {
		labels := Labels(data, name)
		for _, listed := range list.Columns {
			m := pair(labels, listed)
			if best.Column == "" || m.betterThan(best) {
				best, best.Column = m, name
			}
		}
	}
	return best
}

func (m Match) betterThan(other Match) bool {
	if len(m.Rows) != len(other.Rows) {
		return len(m.Rows) > len(other.Rows)
	}
	return len(m.Rows) > 0 && len(m.Unmatched) < len(other.Unmatched)
}

// Sound reports whether both are about the same areas: at least half of the shorter side is found in the other.
func (m Match) Sound() bool {
	return len(m.Rows) > 0 && len(m.Rows) >= min(len(m.Unmatched), len(m.Spare))
}

// Labels returns the different values of a column, as they first come, but for an empty one.
func Labels(t *tidy.Table, column string) []string {
	var labels []string
	c := t.Column(column)
	for _, row := range t.All().Firsts(column) {
		if label := c.Text(row); label != "" {
			labels = append(labels, label)
		}
	}
	return labels
}

// pair takes a label as it is written or, where that leaves no doubt, whatever its case and punctuation.
func pair(labels []string, listed *tidy.Column) Match {
	m := Match{Listed: listed.Name, Rows: map[string][]int{}}
	free := map[string][]int{}
	var names []string
	for row := range listed.Len() {
		name := listed.Text(row)
		if name != "" && free[name] == nil {
			names = append(names, name)
		}
		free[name] = append(free[name], row)
	}
	take := func(label, name string) { m.Rows[label], free[name] = free[name], nil }
	for _, label := range labels {
		if free[label] != nil {
			take(label, label)
		} else {
			m.Unmatched = append(m.Unmatched, label)
		}
	}
	taken := func(name string) bool { return free[name] == nil }
	names = slices.DeleteFunc(names, taken)
	theirs := byFold(names)
	for folded, ours := range byFold(m.Unmatched) {
		if len(ours) == 1 && len(theirs[folded]) == 1 && folded != "" {
			take(ours[0], theirs[folded][0])
		}
	}
	m.Unmatched = slices.DeleteFunc(m.Unmatched, func(label string) bool { return m.Rows[label] != nil })
	m.Spare = slices.DeleteFunc(names, taken)
	return m
}

func byFold(names []string) map[string][]string {
	all := map[string][]string{}
	for _, name := range names {
		folded := fold(name)
		all[folded] = append(all[folded], name)
	}
	return all
}

// fold drops case, spaces and punctuation, and the zeros that a spreadsheet drops from the front of a code.
func fold(name string) string {
	if !strings.ContainsFunc(name, unicode.IsLetter) {
		return strings.TrimLeft(name, "0")
	}
	return strings.Join(words(norm.NFC.String(name)), "")
}

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r)
	})
}

// Nearest returns the spare name that an unmatched label may mean, or "": one
// that is spelt nearly alike, or else the only one that holds its words or is held in them.
func (m Match) Nearest(label string) string {
	if name := diag.Nearest(label, m.Spare); name != "" {
		return name
	}
	spaced := func(name string) string { return " " + strings.Join(words(name), " ") + " " }
	own := spaced(label)
	holding := slices.DeleteFunc(slices.Clone(m.Spare), func(name string) bool {
		other := spaced(name)
		return !strings.Contains(other, own) && !strings.Contains(own, other)
	})
	if len(holding) != 1 {
		return ""
	}
	return holding[0]
}

// Misses words the first few unmatched labels for an error, each with its suggestion.
func (m Match) Misses() string {
	const most = 8
	misses := slices.Clone(m.Unmatched)
	for i, label := range misses[:min(len(misses), most)] {
		misses[i] = fmt.Sprintf("%q", label)
		if name := m.Nearest(label); name != "" {
			misses[i] += fmt.Sprintf(" (did you mean %q?)", name)
		}
	}
	return diag.Some(misses, most)
}

package dataset

import (
	"slices"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A JoinRule allows what a join would otherwise question.
type JoinRule int

const (
	// ForEveryYear says that a table with no year is meant to serve for every year of the others.
	ForEveryYear JoinRule = iota
	// KeepColumns says that columns with no role are wanted as they are, whatever their shape.
	KeepColumns
)

// Join makes one table of several. Tables that hold the same measures are
// stacked; the others are set side by side on the key columns that they share,
// with counts pooled to the coarser age grid. The checks say what was changed.
func Join(tables []*tidy.Table, rules ...JoinRule) (*tidy.Table, []result.Check, error) {
	var checks []result.Check
	if !slices.Contains(rules, KeepColumns) {
		tables, checks = nameBareTables(tables)
	}
	shaped := checks != nil
	stacks := Stacks(alignKeys(alignSexes(tables)))
	joined := stack(stacks[0])
	for _, s := range stacks[1:] {
		m := merger{left: joined, right: stack(s), census: slices.Contains(rules, ForEveryYear)}
		var err error
		if joined, err = m.merge(); err != nil {
			return nil, nil, err
		}
		checks = append(checks, m.checks...)
	}
	joined, filled := withoutGaps(joined)
	checks = append(checks, filled...)
	if !shaped {
		return joined, checks, nil
	}
	joined, found := findJoinedSexes(joined)
	return joined, append(checks, found...), nil
}

// alignKeys makes a grouping of a column of text that is one in another of the
// tables, and of the country where the tables name different ones.
func alignKeys(tables []*tidy.Table) []*tidy.Table {
	needed := func(c *tidy.Column) bool {
		return slices.ContainsFunc(tables, func(t *tidy.Table) bool {
			other := t.Column(c.Name)
			return other != nil && (other.Key || c.Name == placeColumn && !slices.Equal(other.Levels, c.Levels))
		})
	}
	aligned := make([]*tidy.Table, len(tables))
	for i, t := range tables {
		aligned[i] = t.Without()
		for k, c := range t.Columns {
			if !c.Key && c.IsText() && needed(c) {
				aligned[i].Columns[k] = c.Renamed(c.Name)
				aligned[i].Columns[k].Key = true
			}
		}
		aligned[i].Arrange()
	}
	return aligned
}

// Stacks sorts tables into the sets that [Join] stacks, and then sets side by side.
func Stacks(tables []*tidy.Table) [][]*tidy.Table {
	var stacks [][]*tidy.Table
	for _, t := range tables {
		i := slices.IndexFunc(stacks, func(stack []*tidy.Table) bool { return shareMeasures(stack[0], t) })
		if i < 0 {
			i, stacks = len(stacks), append(stacks, nil)
		}
		stacks[i] = append(stacks[i], t)
	}
	return stacks
}

func shareMeasures(a, b *tidy.Table) bool {
	measures := func(t *tidy.Table) []string {
		roles := slices.DeleteFunc(t.Values(), func(name string) bool { return !isMeasure(name) })
		if len(roles) > 0 {
			return roles
		}
		return slices.DeleteFunc(t.Values(),
			func(name string) bool { return name == projectedColumn || name == "n" || t.Column(name).IsText() })
	}
	return slices.ContainsFunc(measures(a), func(name string) bool { return slices.Contains(measures(b), name) })
}

// stack puts tables one under another. Where their groups would run together,
// a column "source" keeps them apart.
func stack(tables []*tidy.Table) *tidy.Table {
	if len(tables) == 1 {
		return tables[0]
	}
	stacked := tidy.Stack(tables...)
	apart := all(tables, func(t *tidy.Table) bool { return len(t.Keys()) == len(stacked.Keys()) })
	groupings := slices.DeleteFunc(slices.Clone(stacked.Columns),
		func(c *tidy.Column) bool { return !c.Key || c.Name == "age" })
	labelled := slices.ContainsFunc(groupings, func(c *tidy.Column) bool { return tellsApart(c.Name, tables) })
	if stacked.Has("source") || apart && labelled {
		return stacked
	}
	source := tidy.NewColumn("source", true)
	for _, t := range tables {
		source.Append(tidy.Text(t.Name), t.Len())
	}
	if !apart || !determines(groupings, source) {
		stacked.Columns = append([]*tidy.Column{source}, stacked.Columns...)
	}
	return stacked
}

// tellsApart reports whether each table has one label of a key, as files of the sexes do, and no two the same.
func tellsApart(key string, tables []*tidy.Table) bool {
	var labels []string
	for _, t := range tables {
		c := t.Column(key)
		if c == nil || c.Len() == 0 || c.Varies() || slices.Contains(labels, c.Text(0)) {
			return false
		}
		labels = append(labels, c.Text(0))
	}
	return true
}

package tabular

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// maxAcross bounds the columns that Across may make.
const maxAcross = 60

// valueColumns returns the named columns, or else those that have something to show.
func valueColumns(g tidy.Group, names []string) ([]*tidy.Column, error) {
	var columns []*tidy.Column
	for _, name := range names {
		parts := slices.DeleteFunc(slices.Clone(g.Table.Columns), func(c *tidy.Column) bool {
			return c.Part == "" || c.Name != name+"_"+string(c.Part)
		})
		if columns = append(columns, parts...); len(parts) > 0 {
			continue
		}
		c, err := g.Table.Find(name)
		if err != nil {
			return nil, err
		}
		if !c.Key {
			columns = append(columns, c)
		}
	}
	if names != nil {
		return columns, nil
	}
	for _, c := range g.Table.Columns {
		filled := slices.ContainsFunc(g.Rows, func(row int) bool {
			return c.IsText() && c.Text(row) != "" || !c.IsText() && !tidy.IsMissing(c.Num[row]) || c.Withholds(row)
		})
		// The label of an age group says its width.
		if !c.Key && filled && (c.Name != "n" || !g.Table.Has("age")) {
			columns = append(columns, c)
		}
	}
	return columns, nil
}

// acrossGroups returns the rows of each value that runs across, or nil when none does.
func acrossGroups(g tidy.Group, opt Options, varying []string) ([]tidy.Group, error) {
	name := opt.Across
	if name == "" && !opt.Flat {
		name = g.Table.Across
	}
	if name == "" || name == "none" {
		return nil, nil
	}
	c, err := g.Table.Find(name)
	if err != nil {
		return nil, err
	}
	if !c.Key {
		return nil, fmt.Errorf("%s holds values, so it cannot run across; choose from %s",
			name, diag.Some(g.Table.Keys(), 12))
	}
	if !slices.Contains(varying, c.Name) {
		return nil, nil
	}
	groups := g.By(c.Name)
	switch {
	case opt.Across == "" && len(groups) > 12:
		return nil, nil
	case len(groups) > maxAcross:
		return nil, fmt.Errorf("%s has %d values, too many to run across; keep up to %d, as in %s=A,B,C",
			name, len(groups), maxAcross, name)
	case opt.Choose == nil && len(g.Firsts(varying...)) < len(g.Rows):
		return nil, fmt.Errorf("some rows have the same keys, so %s cannot run across; remove across", name)
	}
	return groups, nil
}

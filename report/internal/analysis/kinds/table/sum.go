package table

import (
	"fmt"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// sumOver adds the values up over some groupings, without the totals that stand among their parts.
func sumOver(job *analysis.Job, t *tidy.Table, opt *options) (*tidy.Table, error) {
	over := make([]string, len(opt.SumOver))
	for i, name := range opt.SumOver {
		c, err := t.Find(name)
		if err != nil || !c.Key {
			return nil, fmt.Errorf("there is no grouping %q; %s", name, diag.Suggest(name, t.Keys()))
		}
		over[i] = c.Name
	}
	columns, err := summable(job, t, opt.Columns != nil)
	if err != nil {
		return nil, err
	}
	if err := input.RefuseNegative(t); err != nil {
		return nil, err
	}
	for _, name := range over {
		t = input.Parts(job, t, name)
	}
	table := present.NewTable(t.Name, t.Title, columns...)
	for _, g := range t.Groups(over...) {
		table.Add(g.Key, sums(g, columns)...)
	}
	job.Method(result.Method{Summary: msg.T(
		"The values of the data are added up over %s. A sum with an empty cell in it is empty.", msg.And(opt.SumOver))})
	return table.Table(), nil
}

func sums(g tidy.Group, columns []present.Column) []tidy.Cells {
	cells := make([]tidy.Cells, len(columns))
	for i, c := range columns {
		cells[i] = input.Sum(g, c.Name)
	}
	return cells
}

// summable returns the columns to add up. Of those whose sum means nothing, one
// that was asked for by name or that belongs to a life table is refused, as a
// table cannot be built on without it. Any other is left out with a warning.
func summable(job *analysis.Job, t *tidy.Table, named bool) ([]present.Column, error) {
	var columns []present.Column
	var dropped []string
	for _, c := range t.Without("n").Columns {
		switch {
		case c.Key || c.Num == nil:
		case c.Unit.AddsUp() || c.Unit == tidy.Unstated:
			columns = append(columns, present.Column{Name: c.Name, Meta: c.Meta})
		case named || c.Symbol.Letter != "":
			return nil, doesNotAddUp(c.Name)
		default:
			dropped = append(dropped, c.Name)
		}
	}
	if len(dropped) > 0 && len(columns) == 0 {
		return nil, doesNotAddUp(dropped[0])
	} else if len(dropped) > 0 {
		job.Check("not-summed", nil).Repair().Warn(
			"%s {1|does not add up, and was|do not add up, and were} left out. List the counts to keep with columns.",
			msg.And(dropped))
	}
	return columns, nil
}

func doesNotAddUp(column string) error {
	return fmt.Errorf("%s does not add up; list the counts to keep with columns, and compute it from their sums",
		column)
}

package site

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var marks = map[string]result.Mark{
	"line": result.Line, "step": result.Step, "points": result.Points, "bars": result.Bars, "stack": result.Stack, "area": result.Area,
}

// figure resolves a figure directive: one of the result's own figures, or else columns of a table.
func (c *call) figure(r *result.Result, t *tidy.Table) error {
	f, err := c.chooseFigure(r, t)
	if err != nil {
		return err
	}
	f.Y.Log = c.flag("log", f.Y.Log)
	f.X.Label, f.Y.Label = cmp.Or(msg.Label(c.given["xlabel"]), f.X.Label), cmp.Or(msg.Label(c.given["ylabel"]), f.Y.Label)
	f.Layers = slices.Clone(f.Layers)
	if name, given := c.given["mark"]; given {
		mark, known := marks[name]
		if !known {
			c.errs.Addf(c.Pos, "unknown mark %q; %s", name, diag.Suggest(name, slices.Sorted(maps.Keys(marks))))
		}
		for i := range f.Layers {
			f.Layers[i].Mark = mark
		}
	}
	if _, given := c.given["panels"]; given {
		f.Panels = nil
	}
	for _, name := range c.list("panels") {
		if column, err := f.Layers[0].Table.Find(name); err == nil {
			f.Panels = append(f.Panels, column.Name)
		} else if name != "none" {
			c.errs.Add(err)
		}
	}
	rows, err := c.layerRows(f)
	if c.errs.Add(err); c.errs.Len() > 0 {
		return c.errs.Err()
	}
	return c.site.addFigure(c.page, r, f, rows, c.label())
}

func (c *call) chooseFigure(r *result.Result, t *tidy.Table) (result.Figure, error) {
	name := ""
	if len(c.Words) > 1 {
		name = c.Words[1]
	}
	_, hasX := c.given["x"]
	if f, ok := r.Figure(name); ok && !hasX && !strings.Contains(c.Words[0], ".") {
		return f, nil
	}
	var known []string
	for _, f := range r.Figures {
		known = append(known, f.Name)
	}
	x, err := t.Find(cmp.Or(c.given["x"], defaultX(t)))
	if err != nil {
		return result.Figure{}, fmt.Errorf("%w (x= names the horizontal axis)", err)
	}
	f := result.Figure{Name: name, Caption: cmp.Or(t.Title, r.Title)}
	for column := range strings.SplitSeq(name, ",") {
		y, err := t.Find(column)
		if err != nil {
			return f, fmt.Errorf("%q has no figure or column %q; %s", c.Words[0], column, diag.Suggest(column, slices.Concat(known, t.Values())))
		}
		layer := result.Layer{Table: t, X: x.Name, Y: y.Name, ClosedOnly: y.Name == "qx"}
		if x.IsText() {
			layer.Mark = result.Bars
		}
		if strings.Contains(name, ",") {
			layer.Name, layer.Dashed = cmp.Or(msg.T(y.Part), y.Label), len(f.Layers)%2 == 1
		} else {
			f.Y.Log = x.Name == "age" && (y.Name == "qx" || y.Name == "mx")
			f.Caption = msg.Label(c.site.locale.Fill("{1}, by {2}", c.site.locale.T(y.Label.String()), strings.ToLower(c.site.locale.T(x.Label.String()))))
		}
		f.Layers = append(f.Layers, layer)
	}
	return f, nil
}

// defaultX is age if the table has it, else the year, else its last key.
func defaultX(t *tidy.Table) string {
	keys := append([]string{"age"}, t.Keys()...)
	if !t.Has("age") && t.Has("year") {
		return "year"
	}
	return keys[len(keys)-1]
}

// layerRows filters each layer. A filter need only apply to some of them: one
// whose table lacks the column is kept whole, and one with no such row is left out.
func (c *call) layerRows(f result.Figure) ([]tidy.Group, error) {
	rows := make([]tidy.Group, len(f.Layers))
	for i, layer := range f.Layers {
		var err error
		if rows[i], err = c.site.index.where(layer.Table, c.page.ownArea(layer.Table, c.conditions, c.Pos)); err != nil {
			return nil, err
		}
	}
	for _, condition := range c.conditions {
		for _, value := range condition.Values {
			if err := c.matchesSome(rows, tidy.Condition{Column: condition.Column, Values: []string{value}, Pos: condition.Pos}); err != nil {
				return nil, err
			}
		}
		for i, g := range rows {
			if _, err := g.Table.Find(condition.Column); err == nil {
				rows[i] = g.Matching(condition)
			}
		}
	}
	return rows, nil
}

func (c *call) matchesSome(layers []tidy.Group, condition tidy.Condition) error {
	var failure error
	for _, g := range layers {
		if _, err := g.Table.Find(condition.Column); err != nil {
			continue
		}
		if _, failure = g.Where([]tidy.Condition{condition}); failure == nil {
			return nil
		}
	}
	if failure == nil {
		_, failure = c.rows(layers[0].Table, []tidy.Condition{condition})
	}
	return failure
}

package compose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/chart"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// askedChoosers reads the setting choose. Of the groupings that it names, each
// must be among those on offer in some layer, and those that vary are returned.
func (c *call) askedChoosers(rows []tidy.Group, onOffer func(layer int) []string) ([]string, error) {
	var keys, all []string
	for i := range rows {
		all = result.AppendNew(all, onOffer(i)...)
	}
	for _, asked := range c.list("choose") {
		i := slices.IndexFunc(all, func(name string) bool { return tidy.Fold(name) == tidy.Fold(asked) })
		switch {
		case i >= 0:
			varies := func(g tidy.Group) bool { return g.Table.Has(all[i]) && len(g.Firsts(all[i])) > 1 }
			if slices.ContainsFunc(rows, varies) {
				keys = result.AppendNew(keys, all[i])
			}
		case asked == "none":
		case all == nil:
			return nil, fmt.Errorf("there is no grouping to choose by, such as %q; remove choose", asked)
		default:
			return nil, fmt.Errorf("%q is no grouping that a reader can choose by here; %s", asked, diag.Suggest(asked, all))
		}
	}
	return keys, nil
}

// tableChoosers returns the keys that the directive names, or else those that save the table from being cut.
func (c *call) tableChoosers(r *result.Result, g tidy.Group, request tableRequest) ([]string, error) {
	if _, asked := c.given["choose"]; asked {
		return c.askedChoosers([]tidy.Group{g}, func(int) []string { return besideAcross(g.Table, request.Across) })
	}
	if !r.Downloads || request.searchable || len(g.Rows) <= maxLines {
		return nil, nil
	}
	keys := besideAcross(g.Table, cmp.Or(request.Across, g.Table.Across))
	if len(g.Firsts(keys...)) <= maxLines {
		return nil, nil
	}
	return withoutAxis(g, keys), nil
}

// besideAcross returns the keys of a table but the one that runs across it.
func besideAcross(t *tidy.Table, across string) []string {
	return slices.DeleteFunc(t.Keys(), func(name string) bool { return tidy.Fold(name) == tidy.Fold(across) })
}

// withoutAxis returns those of the keys that vary, but for the one that should head the lines, or nil.
func withoutAxis(g tidy.Group, keys []string) []string {
	keys = g.Table.Varying(keys, g.Rows)
	if len(keys) < 2 {
		return nil
	}
	axis := slices.Index(keys, g.Table.Axis())
	if axis < 0 {
		axis = len(keys) - 1
	}
	return slices.Delete(keys, axis, axis+1)
}

// tableChoices lets a reader pick among the groups of a table, which all have the columns of its layout.
func (c *composer) tableChoices(t book.Table, g tidy.Group, keys []string, caption func(string) string) *book.Choices {
	g.Key = nil
	p := c.newPicker(g.By(keys...), keys)
	p.Numbers *= len(g.Table.Values())
	return &book.Choices{Picker: p.Picker, View: func(choice int) book.View {
		one := t
		one.Layout = t.Of(p.groups[choice])
		return c.tableView(one, caption(p.words(choice, c)))
	}}
}

// figureChoosers returns the keys that the directive names, or else those that save groups from being left out.
func (c *call) figureChoosers(r *result.Result, f result.Figure, rows []tidy.Group) ([]string, error) {
	if _, asked := c.given["choose"]; !asked {
		return c.crowdingKeys(r, f, rows), nil
	}
	return c.askedChoosers(rows, func(i int) []string { return rows[i].Table.Keys(f.Layers[i].X, f.Layers[i].Y) })
}

// maxDrawings bounds the choices of a figure that has more than one chooser without being asked.
const maxDrawings = 400

// crowdingKeys returns the fewest keys by which a figure must be chosen for all its groups to be drawn.
// Years are the last to be taken, as a spread of them is a fair picture where every one would cost too much.
func (c *composer) crowdingKeys(r *result.Result, f result.Figure, rows []tidy.Group) []string {
	if c.drawsUnpublished(r, f) {
		return nil
	}
	var keys []string
	for drawings := 1; ; {
		crowded := slices.DeleteFunc(chart.Crowded(f, rows, c.locale), func(name string) bool {
			return tidy.FixedLevels(name) != nil || slices.Contains(keys, name)
		})
		if len(crowded) == 0 {
			return keys
		}
		name := crowded[max(slices.IndexFunc(crowded, func(name string) bool { return name != yearKey }), 0)]
		split := splitLayers(f, rows, []string{name})
		if drawings *= len(split.groups); keys != nil && drawings > maxDrawings || len(split.groups) == 0 {
			return keys
		}
		largest := slices.MaxFunc(split.groups, func(a, b tidy.Group) int { return len(a.Rows) - len(b.Rows) })
		keys, rows = append(keys, name), split.rowsOf(largest.Key)
	}
}

// drawsUnpublished reports whether a figure draws the very numbers of a dataset that may not be given out.
func (c *composer) drawsUnpublished(r *result.Result, f result.Figure) bool {
	return slices.ContainsFunc(c.lineage(r), func(behind *result.Result) bool {
		return !behind.Downloads && slices.ContainsFunc(f.Layers, func(layer result.Layer) bool {
			return layer.Table == r.Data || slices.Contains(behind.Tables[0].Columns, layer.Table.Column(layer.Y))
		})
	})
}

// splitRows are the rows of a figure's layers, parted by some keys. A layer that lacks a key serves for all its values.
type splitRows struct {
	groups []tidy.Group // one for each combination of the keys
	layers []splitLayer
}

type splitLayer struct {
	table *tidy.Table
	keys  []string
	rows  map[string][]int // by [splitLayer.id]
}

func (l splitLayer) id(key tidy.Key) string {
	var id strings.Builder
	for _, name := range l.keys {
		id.WriteString(key.Text(name) + "\x00")
	}
	return id.String()
}

func splitLayers(f result.Figure, rows []tidy.Group, keys []string) splitRows {
	var split splitRows
	seen := map[string]bool{}
	for i, g := range rows {
		own := g.Table.Keys(f.Layers[i].X, f.Layers[i].Y)
		layer := splitLayer{table: g.Table, rows: map[string][]int{}}
		layer.keys = slices.DeleteFunc(slices.Clone(keys), func(name string) bool { return !slices.Contains(own, name) })
		g.Key = nil
		for _, part := range g.By(layer.keys...) {
			id := layer.id(part.Key)
			if layer.rows[id] = part.Rows; len(layer.keys) == len(keys) && !seen[id] {
				seen[id], split.groups = true, append(split.groups, part)
			}
		}
		split.layers = append(split.layers, layer)
	}
	return split
}

func (s splitRows) rowsOf(key tidy.Key) []tidy.Group {
	rows := make([]tidy.Group, len(s.layers))
	for i, layer := range s.layers {
		rows[i] = tidy.Group{Table: layer.table, Rows: layer.rows[layer.id(key)]}
	}
	return rows
}

// figureChoices returns the views of a figure, which are nil if it has no choosers, and the one to show.
func (c *composer) figureChoices(
	r *result.Result, f result.Figure, rows []tidy.Group, request figureRequest,
) (*book.Choices, book.View, error) {
	draw := func(f result.Figure, rows []tidy.Group, chosen string) (book.View, error) {
		drawing, err := chart.New(f, rows, c.locale)
		if err != nil {
			return book.View{Caption: c.captions(r, request.label, f.Caption, "")(chosen)}, err
		}
		caption := cmp.Or(request.caption, c.caption(r, f.Caption, drawing.Constant))
		if request.caption != "" && chosen != "" {
			caption = c.captions(r, request.label, f.Caption, "")(chosen)
		}
		return book.View{Caption: caption, Chart: drawing, Notes: drawing.Notes}, nil
	}
	if request.choose == nil {
		view, err := draw(f, rows, "")
		return nil, view, err
	}
	split := splitLayers(f, rows, request.choose)
	if len(split.groups) == 0 {
		return nil, book.View{}, fmt.Errorf("no part of this figure has all of %s; choose by fewer",
			strings.Join(request.choose, ", "))
	}
	p := c.newPicker(split.groups, request.choose)
	p.Numbers *= 4 * len(rows)
	drawChoice := func(choice int) (book.View, error) {
		one := f
		if choice != p.First { // the author described only the first
			one.Alt = msg.Text{}
		}
		return draw(one, split.rowsOf(p.groups[choice].Key), p.words(choice, c))
	}
	first, err := drawChoice(p.First)
	for tried := 1; err != nil && tried < len(p.groups); tried++ {
		p.First = (p.First + 1) % len(p.groups)
		first, err = drawChoice(p.First)
	}
	return &book.Choices{Picker: p.Picker, View: func(choice int) book.View {
		view, _ := drawChoice(choice) // one that cannot be drawn has no chart, and the page says so
		return view
	}}, first, err
}

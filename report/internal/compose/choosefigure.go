package compose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/chart"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// maxDrawings bounds the choices of a figure that has more than one chooser without being asked.
const maxDrawings = 400

// uncrowd returns the fewest keys by which a figure must be chosen for all its groups to be drawn. Years are the
// last to be taken. Where a drawing for each would cost too much, tooManyYears is true and they are not among the keys.
func (c *composer) uncrowd(r *result.Result, f result.Figure, rows []tidy.Group) (keys []string, tooManyYears bool) {
	if c.drawsUnpublished(r, f) {
		return nil, false
	}
	for drawings := 1; ; {
		crowded := slices.DeleteFunc(chart.Crowded(f, rows, c.locale), func(name string) bool {
			return tidy.FixedLevels(name) != nil || slices.Contains(keys, name)
		})
		if len(crowded) == 0 {
			return keys, false
		}
		name := crowded[0]
		if i := slices.IndexFunc(rows, func(g tidy.Group) bool { return g.Table.Has(crowded...) }); i >= 0 {
			name = chooserOrder(rows[i].Table, crowded)[0]
		}
		values, largest := largestPart(f, rows, name)
		if drawings *= values; keys != nil && drawings > maxDrawings || values == 0 {
			return keys, slices.Contains(crowded, yearKey)
		}
		keys, rows = append(keys, name), largest
	}
}

// largestPart returns how many values a key has in a figure, and the rows of the one that has most.
func largestPart(f result.Figure, rows []tidy.Group, name string) (values int, part []tidy.Group) {
	has := func(layer int) bool {
		return slices.Contains(rows[layer].Table.Keys(f.Layers[layer].X, f.Layers[layer].Y), name)
	}
	seen, most, largest := map[string]bool{}, 0, ""
	for i, g := range rows {
		if !has(i) {
			continue
		}
		firsts, sizes := g.Sizes(name)
		for k, first := range firsts {
			text := g.Table.Column(name).Text(first)
			if !seen[text] && sizes[k] > most {
				most, largest = sizes[k], text
			}
			seen[text] = true
		}
	}
	part = slices.Clone(rows)
	for i, g := range rows {
		if has(i) {
			part[i] = g.Having(name, largest)
		}
	}
	return len(seen), part
}

// chooseCrowded gives a figure the choosers that it needs, and returns the rows to draw.
// Of years that are too many to offer, those are the first and the latest.
func (c *composer) chooseCrowded(
	r *result.Result, f result.Figure, rows []tidy.Group, request *figureRequest,
) []tidy.Group {
	keys, tooManyYears := c.uncrowd(r, f, rows)
	if request.choose = keys; !tooManyYears {
		return rows
	}
	rows = slices.Clone(rows)
	for i, g := range rows {
		if years := g.Timeline(); len(years) > 2 && f.Layers[i].X != yearKey && f.Layers[i].Y != yearKey {
			ends := []string{years[0].String(), years[len(years)-1].String()}
			rows[i] = g.Matching(tidy.Condition{Column: yearKey, Values: ends})
		}
	}
	request.notes = append(request.notes, c.say("Of the years, only the first and the latest are drawn."))
	return rows
}

// drawsUnpublished reports whether a figure draws the very numbers of a dataset that may not be given out.
func (c *composer) drawsUnpublished(r *result.Result, f result.Figure) bool {
	return slices.ContainsFunc(c.lineage(r), func(behind *result.Result) bool {
		return !behind.Downloads && slices.ContainsFunc(f.Layers, func(layer result.Layer) bool {
			if r.Downloads && slices.Contains(r.Tables, layer.Table) {
				return false
			}
			return layer.Table == r.Data || slices.Contains(behind.Tables[0].Columns, layer.Table.Column(layer.Y))
		})
	})
}

// splitRows are the rows of a figure's layers, parted by some keys. A layer that lacks a key serves for all its values.
type splitRows struct {
	firsts []tableRow // one for each combination of the keys
	rows   int        // of all those combinations, in the layers that first have them
	layers []splitLayer
}

type splitLayer struct {
	table *tidy.Table
	keys  []string
	parts tidy.Partition
	// places has the place of each part by its [splitLayer.id]. It is nil in the only layer, whose parts are the firsts.
	places map[string]int
}

func (l splitLayer) id(r tableRow) string {
	var id strings.Builder
	for _, name := range l.keys {
		id.WriteString(r.text(name) + "\x00")
	}
	return id.String()
}

func splitLayers(f result.Figure, rows []tidy.Group, keys []string) splitRows {
	var split splitRows
	seen := map[string]bool{}
	for i, g := range rows {
		own := g.Table.Keys(f.Layers[i].X, f.Layers[i].Y)
		layer := splitLayer{table: g.Table}
		layer.keys = slices.DeleteFunc(slices.Clone(keys), func(name string) bool { return !slices.Contains(own, name) })
		if layer.parts = g.Partition(layer.keys...); len(rows) > 1 {
			layer.places = map[string]int{}
		}
		for place := range layer.parts.Len() {
			first, isNew := tableRow{g.Table, layer.parts.First(place)}, len(layer.keys) == len(keys)
			if layer.places != nil {
				id := layer.id(first)
				layer.places[id], isNew = place, isNew && !seen[id]
				seen[id] = seen[id] || isNew
			}
			if isNew {
				split.firsts, split.rows = append(split.firsts, first), split.rows+layer.parts.Size(place)
			}
		}
		split.layers = append(split.layers, layer)
	}
	return split
}

// rowsOf returns the rows of each layer for one of the combinations. One layer's may be put together in room.
func (s splitRows) rowsOf(combination int, room []int) []tidy.Group {
	rows := make([]tidy.Group, len(s.layers))
	for i, layer := range s.layers {
		place, has := combination, true
		if layer.places != nil {
			place, has = layer.places[layer.id(s.firsts[combination])]
		}
		if rows[i].Table = layer.table; has {
			rows[i], room = layer.parts.Group(place, room), nil
		}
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
	if len(split.firsts) == 0 {
		return nil, book.View{}, fmt.Errorf("no part of this figure has all of %s; choose by fewer",
			strings.Join(request.choose, ", "))
	}
	p := c.newPicker(split.firsts, request.choose)
	p.Numbers = 2 * len(rows) * split.rows
	drawChoice := func(choice int, room *tabular.Room) (book.View, error) {
		one := f
		if choice != p.First { // the author described only the first
			one.Alt = msg.Text{}
		}
		return draw(one, split.rowsOf(int(p.order[choice]), room.Rows()), p.words(choice, c))
	}
	first, err := drawChoice(p.First, nil)
	for tried := 1; err != nil && tried < len(p.Picks); tried++ {
		p.First = (p.First + 1) % len(p.Picks)
		first, err = drawChoice(p.First, nil)
	}
	return &book.Choices{Picker: p.Picker, View: func(choice int, room *tabular.Room) book.View {
		view, _ := drawChoice(choice, room) // one that cannot be drawn has no chart, and the page says so
		return view
	}}, first, err
}

package tabular

import (
	"slices"

	"github.com/graunt/graunt/report/internal/tidy"
)

// A Room is memory for one narrowed layout at a time. The zero value is ready.
type Room struct {
	layout *Layout
	lines  []Line
	rows   []int
	places []int32
	spare  []int
}

// Rows returns memory for the rows of the next view, or nil if there is no room.
func (r *Room) Rows() []int {
	if r == nil {
		return nil
	}
	if r.spare == nil {
		r.spare = make([]int, 0, 256)
	}
	return r.spare
}

// Of returns a layout with the same columns, and the lines of some of the rows for which it was made.
// If room is not nil, the layout is valid only until that is used again.
func (y *Layout) Of(g tidy.Group, room *Room) *Layout {
	if room == nil {
		room = new(Room)
	}
	if room.layout == nil {
		room.layout = new(Layout)
	}
	narrowed, blocks, decimals := room.layout, room.layout.Blocks[:0], room.layout.decimals
	*narrowed, room.lines, room.rows, g.Key = *y, room.lines[:0], room.rows[:0], nil
	narrowed.decimals = y.placesOfAll(decimals, g.Rows)
	if y.headed == nil {
		blocks = append(blocks, Block{Lines: y.lines(g, room)})
	} else {
		for _, part := range g.By(y.headed...) {
			heading := tidy.Capitalise(g.Table.ShowKey(part.Rows[0], y.headed, y.locale))
			blocks = append(blocks, Block{heading, y.lines(part, room)})
		}
	}
	narrowed.Blocks = blocks
	return narrowed
}

func (y *Layout) lines(g tidy.Group, room *Room) []Line {
	from := len(room.lines)
	if y.across == nil {
		room.lines = slices.Grow(room.lines, len(g.Rows))
		for i := range g.Rows {
			room.lines = append(room.lines, Line{g.Rows[i : i+1]})
		}
		return slices.Clip(room.lines[from:])
	}
	c, width := acrossColumn(y.across), 1+len(y.across)
	places, n := g.Members(room.places, y.stub...)
	room.places = places
	room.lines, room.rows = append(room.lines, make([]Line, n)...), slices.Grow(room.rows, n*width)
	slot := 1
	for i, row := range g.Rows {
		if !c.Same(y.across[slot-1].Rows[0], row) {
			slot = 1 + slices.IndexFunc(y.across, func(a tidy.Group) bool { return c.Same(a.Rows[0], row) })
		}
		line := &room.lines[from+int(places[i])]
		switch {
		case line.rows == nil:
			*line = room.newLine(row, width)
		case line.rows[slot] >= 0: // a row that repeats the keys of another gets a line of its own
			room.lines = append(room.lines, room.newLine(row, width))
			line = &room.lines[len(room.lines)-1]
		}
		line.rows[slot] = row
	}
	return slices.Clip(room.lines[from:])
}

// newLine returns a line that a row heads, and that has no cells yet.
func (r *Room) newLine(row, width int) Line {
	r.rows = append(r.rows, row)
	for range width - 1 {
		r.rows = append(r.rows, -1)
	}
	return Line{r.rows[len(r.rows)-width:]}
}

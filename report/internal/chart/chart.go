// Package chart turns a figure into one description of its series and scales,
// which it draws on any canvas, on its own for SVG, or as options for ECharts.
package chart

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Chart is a figure narrowed to some rows and ready to draw.
type Chart struct {
	// Constant words the keys that all the rows share, for the caption.
	Constant string
	// Notes say what was left out.
	Notes []string

	locale     *locale.Locale
	alt        msg.Text
	x, y       scale
	horizontal bool
	rules      []float64
	legend     []entry
	panels     []panel
	frameLabel string
	shades     *shades // of a heat map
}

// An entry of the legend.
type entry struct {
	Name   string `json:"name"`
	Colour int    `json:"colour"`
	Dashed bool   `json:"dashed,omitempty"`
	Shape  string `json:"shape"` // line, point, ring or box
}

type panel struct {
	title  string
	frames []frame // one, with no label, unless the figure has Frames
}

type frame struct {
	label  string
	series []*series
}

// A series is points in order of x. A missing y is a gap. x and y may be the numbers of a table, and are never changed.
type series struct {
	entry
	mark         result.Mark
	x, y         []float64
	lower, upper []float64 // limits, or the bottom and top of a stacked mark; may be nil
	fill         []float64
	labels       labels   // of x, for the pointer
	tags         []string // written beside the points
}

// labels are cells that are worded when they are needed. The column is nil if there are none.
type labels struct {
	column *tidy.Column
	rows   []int
}

// Most series in a panel, and most panels in a chart.
const (
	maxSeries = 8
	maxPanels = 12
)

// New resolves a figure. rows holds, for each layer, the rows to draw; a layer with none is left out.
func New(f result.Figure, rows []tidy.Group, l *locale.Locale) (*Chart, error) {
	r, err := newResolver(f, rows, l)
	defer r.release()
	if err != nil {
		return nil, err
	}
	for i, s := range r.layers {
		if isDrawn := drawnIn(s.Layer, s.rows.Table); isDrawn != nil {
			r.layers[i].rows = s.rows.Keep(isDrawn)
		}
	}
	r.thin()
	r.collect()
	if err := r.chart.fit(f); err != nil {
		return nil, err
	}
	return r.chart, nil
}

// Crowded returns the keys that make more series or panels than [New] would
// draw, those with the most values first.
func Crowded(f result.Figure, rows []tidy.Group, l *locale.Locale) []string {
	r, err := newResolver(f, rows, l)
	defer r.release()
	if err != nil {
		return nil
	}
	var keys []string
	if !r.stacks() && r.exceeds(r.seriesKeys, maxSeries) {
		keys = r.seriesKeys
	}
	if r.exceeds(r.panelKeys, maxPanels) {
		keys = slices.Concat(keys, r.panelKeys)
	}
	slices.SortStableFunc(keys, func(a, b string) int { return len(r.levels[b]) - len(r.levels[a]) })
	return keys
}

// newResolver returns one that is to be released, even with an error.
func newResolver(f result.Figure, rows []tidy.Group, l *locale.Locale) (*resolver, error) {
	r, _ := resolvers.Get().(*resolver)
	r.Figure, r.chart = f, &Chart{locale: l, horizontal: f.Horizontal, rules: f.Rules, alt: f.Alt}
	for i, layer := range f.Layers {
		g := rows[i]
		if len(g.Rows) == 0 {
			continue
		}
		keys := g.Table.Keys(layer.X, layer.Y)
		if firsts := g.FirstsWhere(drawnIn(layer, g.Table), keys...); len(firsts) > 0 {
			r.layers = append(r.layers, source{layer, g, tidy.Group{Table: g.Table, Rows: firsts}, keys})
		}
	}
	if len(r.layers) == 0 {
		return r, errors.New("no rows are left to draw; remove a filter")
	}
	if err := r.validate(); err != nil {
		return r, err
	}
	r.findKeys()
	return r, nil
}

// drawnIn returns the test of the rows that a layer draws, or nil if it draws them all.
func drawnIn(layer result.Layer, t *tidy.Table) func(row int) bool {
	ages, y := t.AgeGroups(), t.Column(layer.Y)
	if !layer.ClosedOnly || ages == nil || y == nil || y.Num == nil {
		return nil
	}
	return func(row int) bool { return !math.IsInf(ages.Span[row], 1) && (ages.Span[row] != 0 || y.Num[row] != 1) }
}

func (c *Chart) note(text msg.Text) { c.Notes = append(c.Notes, text.In(c.locale)) }

// Numbers returns about how many the chart draws.
func (c *Chart) Numbers() int {
	const ofItsOwn = 12 // a series weighs as much as this many numbers, with its name and style
	n := 0
	c.each(func(s *series) { n += ofItsOwn + len(s.y) + len(s.lower) + len(s.upper) })
	return n
}

// Wide reports whether the chart wants more than the width of the text.
func (c *Chart) Wide() bool { return len(c.panels) > 1 || len(c.panels[0].frames) > 1 }

func (c *Chart) each(visit func(*series)) {
	for _, p := range c.panels {
		for _, f := range p.frames {
			for _, s := range f.series {
				visit(s)
			}
		}
	}
}

func isBar(m result.Mark) bool  { return m == result.Bars || m == result.Stack || m == result.Pyramid }
func isHeat(m result.Mark) bool { return m == result.Heat || m == result.LogHeat }

// spread picks n of the items evenly, the first and the last among them.
func spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[len(items)-1-(n-1-i)*(len(items)-1)/max(n-1, 1)]
	}
	return picked
}

package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

type source struct {
	result.Layer
	rows tidy.Group
	// sample has one row of each series, which is all that sorting them out needs.
	sample tidy.Group
	keys   []string // those of its table that are no axis
}

// A resolver sorts the rows of a figure into panels, frames and series.
type resolver struct {
	result.Figure
	chart  *Chart
	layers []source

	levels     map[string][]level // of each key column that is no axis
	panelKeys  []string
	seriesKeys []string
	store      []level // of all the levels
}

// Resolvers are used again, as a reader may have thousands of charts to choose from.
var resolvers = sync.Pool{New: func() any { return &resolver{levels: map[string][]level{}} }}

func (r *resolver) release() {
	clear(r.levels)
	clear(r.layers)
	clear(r.store)
	*r = resolver{levels: r.levels, layers: r.layers[:0], store: r.store[:0]}
	resolvers.Put(r)
}

// A level is one value of a key column, with a row that has it.
type level struct {
	text  string
	order float64 // missing for text
	table *tidy.Table
	row   int
}

func (r *resolver) validate() error {
	for _, s := range r.layers {
		for i, name := range []string{s.X, s.Y, s.Lower, s.Upper, s.Fill} {
			c := s.rows.Table.Column(name)
			switch {
			case name == "" && i > 1:
			case c == nil:
				return fmt.Errorf("the table has no column %q to draw; name the horizontal axis with x=", name)
			case c.IsText() && i > 0 && (i > 1 || !isHeat(s.Mark)):
				return fmt.Errorf("%s holds text, and cannot be drawn; choose a column of numbers", name)
			}
		}
	}
	return nil
}

// findKeys settles which key columns make panels, and which make series.
func (r *resolver) findKeys() {
	names, constant := make([]string, 0, 8), make([]string, 0, 8)
	for _, s := range r.layers {
		for _, name := range s.keys {
			if !slices.Contains(names, name) {
				names, r.levels[name] = append(names, name), r.levelsOf(name)
			}
		}
	}
	heat := isHeat(r.layers[0].Mark)
	for _, name := range names {
		switch first := r.levels[name][0]; {
		case len(r.levels[name]) == 1:
			constant = append(constant, first.table.ShowKey(first.row, []string{name}, r.chart.locale))
		case name == r.Frames:
			r.chart.frameLabel = first.table.Column(name).Label.In(r.chart.locale)
		case heat || slices.Contains(r.Panels, name) || r.layers[0].Mark == result.Pyramid && !hasFixedLevels(name):
			r.panelKeys = append(r.panelKeys, name)
		default:
			r.seriesKeys = append(r.seriesKeys, name)
		}
	}
	r.chart.Constant = join(constant)
	i := slices.IndexFunc(r.seriesKeys, hasFixedLevels)
	if i >= 0 && len(r.seriesKeys) > 1 && r.exceeds(r.seriesKeys, 4) {
		r.panelKeys = append(r.panelKeys, r.seriesKeys[i])
		r.seriesKeys = slices.Delete(r.seriesKeys, i, i+1)
	}
}

// hasFixedLevels reports whether a key has the same few values throughout a report. Those
// make the two sides of a pyramid, and are the first to be parted into panels.
func hasFixedLevels(name string) bool { return tidy.FixedLevels(name) != nil }

// count returns the most combinations of these keys that any layer has.
func (r *resolver) count(keys []string) int {
	most := 0
	for _, s := range r.layers {
		most = max(most, len(s.sample.Firsts(s.own(keys)...)))
	}
	return most
}

// exceeds reports whether [resolver.count] is above a limit.
func (r *resolver) exceeds(keys []string, most int) bool {
	return slices.ContainsFunc(r.layers, func(s source) bool { return s.sample.Exceeds(most, s.own(keys)...) })
}

// own returns those of the keys that the layer's table has.
func (s source) own(keys []string) []string {
	if lacks := func(name string) bool { return !s.has(name) }; slices.ContainsFunc(keys, lacks) {
		return slices.DeleteFunc(slices.Clone(keys), lacks)
	}
	return keys
}

func (s source) has(key string) bool {
	return slices.Contains(s.keys, key)
}

// thin keeps a readable number of series and panels, and says so. A stack
// must stay whole to add up, so its colours repeat instead.
func (r *resolver) thin() {
	if !r.exceeds(r.seriesKeys, maxSeries) && !r.exceeds(r.panelKeys, maxPanels) {
		return
	}
	before := r.count(slices.Concat(r.panelKeys, r.seriesKeys))
	if !r.stacks() {
		r.limit(r.seriesKeys, maxSeries, 6)
	}
	r.limit(r.panelKeys, maxPanels, 4)
	if after := r.count(slices.Concat(r.panelKeys, r.seriesKeys)); after < before {
		r.chart.note(msg.T("%d of %d groups are drawn.", msg.Count(after), msg.Count(before)))
	}
}

func (r *resolver) stacks() bool {
	return r.layers[0].Mark == result.Stack || r.layers[0].Mark == result.Area
}

// limit cuts keys that make more than `most` combinations down to a sample. It
// shares the budget among them, those with the fewest values first. Of numbers
// it keeps a spread, and of text the first.
func (r *resolver) limit(keys []string, most, budget int) {
	if !r.exceeds(keys, most) {
		return
	}
	keys = slices.Clone(keys)
	slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(len(r.levels[a]), len(r.levels[b])) })
	for i, name := range keys {
		levels := r.levelsOf(name)
		n := min(len(levels), max(int(math.Pow(float64(budget), 1/float64(len(keys)-i))), 1))
		if n == 0 {
			return
		}
		if budget /= n; levels[0].table.Column(name).IsText() {
			r.levels[name] = levels[:n]
		} else {
			r.levels[name] = spread(levels, n)
		}
		kept := tidy.Condition{Column: name}
		for _, l := range r.levels[name] {
			kept.Values = append(kept.Values, l.text)
		}
		for k, s := range r.layers {
			if s.has(name) {
				r.layers[k].rows, r.layers[k].sample = s.rows.Matching(kept), s.sample.Matching(kept)
			}
		}
	}
}

// levelsOf returns the values of a key column in all the layers. Numbers come in rising order.
func (r *resolver) levelsOf(name string) []level {
	from, seen := len(r.store), map[string]bool{}
	for _, s := range r.layers {
		if !s.has(name) {
			continue
		}
		for _, row := range s.sample.Firsts(name) {
			if v := s.rows.Table.Column(name).Value(row); !seen[v.String()] {
				seen[v.String()], r.store = true, append(r.store, level{v.String(), v.Num, s.rows.Table, row})
			}
		}
	}
	levels := slices.Clip(r.store[from:])
	slices.SortStableFunc(levels, func(a, b level) int { return cmp.Compare(a.order, b.order) })
	return levels
}

func (r *resolver) level(name string, g tidy.Group) int {
	text := g.Table.Column(name).Text(g.Rows[0])
	return slices.IndexFunc(r.levels[name], func(l level) bool { return l.text == text })
}

func join(parts []string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}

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

// collect fills the chart's axes, panels and legend.
func (r *resolver) collect() {
	c, first := r.chart, r.layers[0]
	c.x = r.axis(r.X, first, first.X, func(s source) string { return s.X })
	c.y = r.axis(r.Y, first, first.Y, func(s source) string { return s.Y })
	var keys []tidy.Key
	// The layer with the most keys names the panels; one with fewer shows in each that it agrees with.
	fullest := slices.MaxFunc(r.layers, func(a, b source) int {
		return cmp.Compare(len(a.own(r.panelKeys)), len(b.own(r.panelKeys)))
	})
	for _, s := range r.layers {
		if len(s.own(r.panelKeys)) < len(fullest.own(r.panelKeys)) {
			continue
		}
		for _, g := range s.rows.By(s.own(r.panelKeys)...) {
			if !slices.ContainsFunc(keys, g.Key.Agrees) {
				keys = append(keys, g.Key)
				title := g.Table.ShowKey(g.Rows[0], s.own(r.panelKeys), c.locale)
				c.panels = append(c.panels, panel{title: tidy.Capitalise(title)})
			}
		}
	}
	frames := []level{{}}
	if c.frameLabel != "" {
		frames = r.levels[r.Frames]
	}
	for i := range c.panels {
		for _, f := range frames {
			label := ""
			if f.table != nil {
				label = f.table.Column(r.Frames).Show(f.row, c.locale)
			}
			c.panels[i].frames = append(c.panels[i].frames, frame{label: label})
		}
	}
	colours := map[string]int{}
	for _, s := range r.layers {
		r.place(s, keys, colours)
	}
	if isHeat(first.Mark) {
		label := first.rows.Table.Column(first.Fill).Label
		c.shades = &shades{Label: label.In(c.locale), subject: label, log: first.Mark == result.LogHeat}
	}
}

// place adds a layer's series to every panel and frame that they belong in.
func (r *resolver) place(s source, panels []tidy.Key, colours map[string]int) {
	c := r.chart
	by := slices.Concat(r.panelKeys, r.seriesKeys)
	if c.frameLabel != "" {
		by = append(by, r.Frames)
	}
	for _, g := range s.rows.By(s.own(by)...) {
		line := r.series(s, g)
		if !slices.ContainsFunc(line.y, func(y float64) bool { return !tidy.IsMissing(y) }) {
			continue
		}
		group := g.Table.ShowKey(g.Rows[0], s.own(r.seriesKeys), c.locale)
		line.Name = tidy.Capitalise(join([]string{group, s.Name.In(c.locale)}))
		if line.Name == "" {
			line.Name = c.y.subject.In(c.locale)
		}
		line.Colour = r.colour(s, g, cmp.Or(group, s.Name.String()), colours)
		if !slices.ContainsFunc(c.legend, func(e entry) bool { return e.Name == line.Name }) {
			c.legend = append(c.legend, line.entry)
		}
		everyFrame, placed := c.frameLabel == "" || !g.Table.Has(r.Frames), false
		for i, key := range panels {
			for k := range c.panels[i].frames {
				if key.Agrees(g.Key) && (everyFrame || r.level(r.Frames, g) == k) {
					if placed { // each is stacked on its own
						line = new(*line)
					}
					c.panels[i].frames[k].series, placed = append(c.panels[i].frames[k].series, line), true
				}
			}
		}
	}
}

// colour gives each group the next colour, except that fixed levels keep theirs throughout a report.
func (r *resolver) colour(s source, g tidy.Group, group string, colours map[string]int) int {
	var fixed []string
	if len(r.seriesKeys) == 1 {
		fixed = tidy.FixedLevels(r.seriesKeys[0])
		if i := slices.Index(fixed, g.Key.Text(r.seriesKeys[0])); i >= 0 && len(s.own(r.seriesKeys)) > 0 {
			return i
		}
	}
	if _, ok := colours[group]; !ok {
		colours[group] = len(colours)
	}
	return (colours[group] + len(fixed)) % len(palette)
}

// axis returns a scale with its label and, if it has categories, their names.
func (r *resolver) axis(a result.Axis, first source, name string, of func(source) string) scale {
	l, column := r.chart.locale, first.rows.Table.Column(name)
	sc := scale{Label: cmp.Or(a.Label, column.Heading()).In(l), Log: a.Log, Plain: column.Key, zero: a.Zero}
	sc.subject = cmp.Or(a.Label, column.Label)
	if a.Label.IsZero() && !column.Key && column.Unit == tidy.Years && !namesYears(column.Label.String()) {
		sc.Label = msg.T("%s (years)", column.Label).In(l)
	}
	bars := slices.ContainsFunc(r.layers, func(s source) bool { return isBar(s.Mark) })
	if !column.IsText() && !isHeat(first.Mark) && (!bars || name != first.X) {
		return sc
	}
	sc.places, sc.Log, sc.Listed = map[string]int{}, false, column.IsText()
	type category struct {
		id, label string
		order     float64
	}
	var all []category
	for _, s := range r.layers {
		c := s.rows.Table.Column(of(s))
		for _, row := range s.rows.Firsts(c.Name) {
			if _, seen := sc.places[c.Text(row)]; !seen {
				sc.places[c.Text(row)] = 0
				all = append(all, category{c.Text(row), c.Show(row, l), c.Value(row).Num})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b category) int { return cmp.Compare(a.order, b.order) })
	for i, one := range all {
		sc.places[one.id], sc.Categories = i, append(sc.Categories, one.label)
	}
	return sc
}

// namesYears reports whether an English heading says its own unit.
func namesYears(heading string) bool { return strings.Contains(strings.ToLower(heading), "year") }

func (r *resolver) series(s source, g tidy.Group) *series {
	c := r.chart
	line := &series{mark: s.Mark, entry: entry{Dashed: s.Dashed, Shape: "box"}}
	switch s.Mark {
	case result.Line, result.Step:
		line.Shape = "line"
	case result.Points:
		line.Shape = "point"
		if s.Hollow {
			line.Shape = "ring"
		}
	}
	x := g.Table.Column(s.X)
	if !x.IsText() {
		g = g.Sorted(s.X).Keep(func(row int) bool { return !tidy.IsMissing(x.Num[row]) })
	}
	line.x, line.y, line.fill = c.x.positions(g, s.X), c.y.positions(g, s.Y), g.Numbers(s.Fill)
	if s.Lower != "" && s.Upper != "" {
		line.lower, line.upper = g.Numbers(s.Lower), g.Numbers(s.Upper)
	}
	if c.x.places == nil && (x.Codes != nil || x.Span != nil) {
		line.labels = labels{x, g.Rows}
	}
	if tags := g.Table.Column(s.Labels); tags != nil {
		for _, row := range g.Rows {
			line.tags = append(line.tags, tags.Show(row, c.locale))
		}
	}
	return line
}

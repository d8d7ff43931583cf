package chart

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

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
	sc := scale{Label: cmp.Or(a.Label, column.Heading()).In(l), Log: a.Log, zero: a.Zero}
	sc.Plain = column.Key && !column.Unit.IsCount()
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

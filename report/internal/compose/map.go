package compose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/choropleth"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A mapping is a column of a result on its way to a map.
type mapping struct {
	*call
	*atlas
	values *measure
	opt    choropleth.Options
}

// choropleth runs a map directive. The page of an area has the whole map, with that area outlined.
func (c *call) choropleth(r *result.Result, t *tidy.Table) (*book.Exhibit, error) {
	m, t, err := c.newMapping(r, t)
	if err != nil {
		return nil, err
	}
	if _, err := c.filters(t); err != nil {
		return nil, err
	}
	rows, err := c.selectRows(r, t, c.conditions)
	if c.errs.Add(err); c.errs.Len() > 0 {
		return nil, c.errs.Err()
	}
	if rows.unavailable() {
		return c.addUnavailable(r, m.title(), rows.absent), nil
	}
	keys, err := m.choosers(rows.Group)
	if err != nil {
		return nil, err
	}
	c.gather(m.atlas, r, t)
	choices, view, err := m.views(rows.Group, keys)
	if err != nil {
		return nil, err
	}
	e := c.newExhibit(c.chapter.Page, book.FigureKind, c.label())
	showView(e, view)
	e.Choices, e.Notes = choices, append(e.Notes, m.notes(rows.Group)...)
	if r.Downloads {
		e.CSV = c.home() + CSVPath(r, t)
	}
	c.credit(e, r)
	return e, nil
}

// newMapping reads the directive's column and settings. A column that only the summary has is taken from there.
func (c *call) newMapping(r *result.Result, t *tidy.Table) (*mapping, *tidy.Table, error) {
	values, err := t.Find(c.Words[1])
	if summary, _ := r.Table(r.Summary); err != nil && !strings.Contains(c.Words[0], ".") {
		if found, missing := summary.Find(c.Words[1]); missing == nil {
			t, values, err = summary, found, nil
		}
	}
	if err != nil {
		return nil, nil, err
	}
	m := &mapping{call: c, values: &measure{Column: values, result: r, table: t, format: c.format()}}
	classes, _ := c.number("classes", 2, choropleth.MaxClasses)
	m.opt = choropleth.Options{
		Label:   cmp.Or(c.given["label"], values.Label.In(c.locale)),
		Classes: cmp.Or(int(classes), 5), Breaks: c.breaks(),
	}
	if scale := m.values.scale(); c.given["label"] == "" && scale != 1 {
		m.opt.Label = c.say("%s (× %v)", values.Label,
			msg.Fixed{X: scale, Decimals: tidy.Decimals([]float64{scale}, 12)})
	}
	if centre, given := c.number("centre", -1e15, 1e15); given {
		m.opt.Centre = &centre
	}
	m.atlas, err = c.findAtlas(t)
	return m, t, err
}

func (c *call) breaks() []float64 {
	var breaks []float64
	for _, text := range c.list("breaks") {
		x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		rises := len(breaks) == 0 || x > breaks[len(breaks)-1]
		if err != nil || !(math.Abs(x) < 1e15) || !rises || len(breaks) == choropleth.MaxClasses-1 {
			c.errs.Addf(c.Pos, "breaks must be up to %d rising numbers, such as 78,80,82, but is %q",
				choropleth.MaxClasses-1, c.given["breaks"])
			return nil
		}
		breaks = append(breaks, x)
	}
	if _, given := c.given["classes"]; given && breaks != nil {
		c.errs.Addf(c.Pos, "breaks sets the classes itself; remove classes")
	}
	return breaks
}

func (m *mapping) title() msg.Text {
	return msg.T("%s, by area", msg.Name(m.opt.Label))
}

// choosers returns the groupings in which an area has several rows. The reader picks among their values.
func (m *mapping) choosers(g tidy.Group) ([]string, error) {
	areas := len(g.Firsts(m.Column))
	keys := slices.DeleteFunc(g.Table.Keys(m.Column), func(name string) bool {
		return len(g.Firsts(m.Column, name)) == areas && (name != yearKey && name != "sex" || len(g.Firsts(name)) == 1)
	})
	for _, name := range keys {
		if len(g.Firsts(name)) > areas && len(g.Firsts(m.Column, name)) == len(g.Firsts(name)) {
			return nil, fmt.Errorf("the boundaries tell apart only the values of %s, and some have several of %s; "+
				"give the boundaries a property with those, or add the data up first", m.Column, name)
		}
	}
	if len(keys) > 0 && !m.values.result.Downloads {
		return nil, fmt.Errorf("an area has several rows; keep one with a filter on %s", strings.Join(keys, " and "))
	}
	return keys, nil
}

// views returns the maps among which a reader picks, which are nil if there is but one, and the one to show.
func (m *mapping) views(g tidy.Group, keys []string) (*book.Choices, book.View, error) {
	constant := g.Table.Keys(g.Table.Varying(g.Table.Keys(), g.Rows)...)
	caption := m.captions(m.values.result, m.label(), m.title(), g.Table.ShowKey(g.Rows[0], constant, m.locale))
	if len(keys) == 0 {
		view, err := m.view(g, cmp.Or(m.given["caption"], caption("")), m.given["alt"])
		return nil, view, err
	}
	p := m.pickAmong(g, keys)
	p.Numbers *= 4
	first, err := m.view(p.group(p.First, nil), caption(p.words(p.First, m.composer)), m.given["alt"])
	return &book.Choices{Picker: p.Picker, View: func(choice int, _ *tabular.Room) book.View {
		if choice == p.First {
			return first
		}
		view, _ := m.view(p.group(choice, nil), caption(p.words(choice, m.composer)), "") // or else no chart
		return view
	}}, first, err
}

func (m *mapping) view(g tidy.Group, caption, alt string) (book.View, error) {
	view, opt := book.View{Caption: caption}, m.opt
	values, seen := slices.Repeat([]choropleth.Value{choropleth.NoValue}, len(m.areas)), make([]bool, len(m.areas))
	labels := g.Table.Column(m.Column)
	_, uncertain := withoutGroups(g, m.values.result.Uncertain)
	for _, row := range g.Rows {
		place, drawn := m.places[labels.Text(row)]
		if drawn && seen[place] {
			return view, errors.New(labels.Text(row) + " has several rows that nothing tells apart; remove all but one")
		} else if drawn {
			values[place], seen[place] = m.value(row), true
			values[place].Uncertain = slices.Contains(uncertain, row)
		}
	}
	if opt.Alt = alt; !m.values.IsText() {
		opt.Digits = m.values.digits(g.Rows...)
	}
	drawing, err := choropleth.New(m.boundaries.Boundaries, m.areas, values, opt, m.locale)
	if err == nil {
		view.Chart = drawing
	}
	return view, err
}

func (m *mapping) value(row int) choropleth.Value {
	v := choropleth.NoValue
	if m.values.IsText() {
		v.Category = m.values.Show(row, m.locale)
		return v
	}
	e := m.values.estimate(row)
	v.X, v.Lower, v.Upper = tidy.OrMissing(e.Value), tidy.OrMissing(e.Lower), tidy.OrMissing(e.Upper)
	return v
}

// notes say how the classes were made, which areas could not be drawn, and whose the boundaries are.
func (m *mapping) notes(g tidy.Group) []string {
	var notes []string
	centred := m.opt.Centre != nil || slices.ContainsFunc(m.values.Num, func(x float64) bool { return x < 0 })
	if m.opt.Breaks == nil && !centred && !m.values.IsText() {
		notes = append(notes, m.say("Each colour holds about as many areas."))
	}
	var lacking []msg.Text
	labels := g.Table.Column(m.Column)
	for _, row := range g.Firsts(m.Column) {
		if label := labels.Text(row); m.Rows[label] == nil && label != "" {
			lacking = append(lacking, msg.T("%q", msg.Name(labels.Show(row, m.locale))))
		}
	}
	if lacking != nil {
		notes = append(notes, m.say("Not drawn, for want of a boundary: %s.", msg.Some(lacking, 12)))
	}
	if sources := m.boundaries.Sources; sources != nil {
		notes = append(notes, m.say("Boundaries: %s", msg.Name(m.credits(sources))))
	}
	return notes
}

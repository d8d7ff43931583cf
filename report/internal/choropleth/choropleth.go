// Package choropleth colours areas by a value, and draws them on any canvas or as SVG.
package choropleth

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/boundary"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/paulmach/orb"
)

// An Area is one shape of a map.
type Area struct {
	Name   string
	Shape  orb.MultiPolygon
	Page   *book.Page // or nil
	Marked bool       // outlined, as on its own page
}

// A Value is what a map shows of an area: a number with any limits, or else a category. What it lacks is missing.
type Value struct {
	X, Lower, Upper float64
	Category        string
	// Uncertain is true of a number that is drawn, but never called the highest or the lowest.
	Uncertain bool
}

// NoValue is that of an area which is not available.
var NoValue = Value{X: tidy.Missing, Lower: tidy.Missing, Upper: tidy.Missing}

// Options say how values are worded and classed.
type Options struct {
	Label  string
	Alt    string // replaces the description
	Digits int
	// Classes is how many there are at most, with about as many areas in each. Breaks, in rising order, replace them.
	Classes int
	Breaks  []float64
	// Centre, if not nil, parts blue below from orange above. It is zero for values of both signs.
	Centre *float64
}

// A Map is areas with their values, ready to draw. It is a [book.Map].
type Map struct {
	sheet   *boundary.Sheet
	areas   []Area
	values  []Value
	opt     Options
	locale  *locale.Locale
	classes []class
	classOf []int // for each area
}

// New classes the values, of which there is one for each area.
func New(sheet *boundary.Sheet, areas []Area, values []Value, opt Options, l *locale.Locale) (*Map, error) {
	m := &Map{sheet: sheet, areas: areas, values: values, opt: opt, locale: l, classOf: make([]int, len(areas))}
	if slices.ContainsFunc(values, func(v Value) bool { return v.Category != "" }) {
		if err := m.classifyCategories(); err != nil {
			return nil, err
		}
	} else {
		m.classifyNumbers()
	}
	if slices.ContainsFunc(values, Value.isMissing) {
		for i, v := range values {
			if v.isMissing() {
				m.classOf[i] = len(m.classes)
			}
		}
		m.classes = append(m.classes, class{label: tabular.NotAvailable.In(l), hatched: true})
	}
	return m, nil
}

func (v Value) isMissing() bool { return v.Category == "" && tidy.IsMissing(v.X) }

// Wide is false, as a map keeps to the width of the text.
func (*Map) Wide() bool { return false }

// Numbers returns how many areas it has.
func (m *Map) Numbers() int { return len(m.areas) }

// Key says what the colours stand for.
func (m *Map) Key() (label string, swatches []book.Swatch) {
	for _, c := range m.classes {
		swatches = append(swatches, book.Swatch{Colour: c.hex(), Label: c.label})
	}
	return m.opt.Label, swatches
}

func (m *Map) fixed(x float64) msg.Fixed { return msg.Fixed{X: x, Decimals: m.opt.Digits} }

// reading words an area's value: "Hart: 82.9 (82.0 to 83.8)".
func (m *Map) reading(i int) string {
	name, v := msg.Name(m.areas[i].Name), m.values[i]
	switch {
	case v.isMissing():
		return msg.T("%s: %s", name, tabular.NotAvailable).In(m.locale)
	case v.Category != "":
		return msg.T("%s: %s", name, msg.Name(v.Category)).In(m.locale)
	case tidy.IsMissing(v.Lower) || tidy.IsMissing(v.Upper):
		return msg.T("%s: %v", name, m.fixed(v.X)).In(m.locale)
	}
	return msg.T("%s: %v (%v to %v)", name, m.fixed(v.X), m.fixed(v.Lower), m.fixed(v.Upper)).In(m.locale)
}

// Description says in words what the map shows: its extremes and its middle, or the size of each category.
func (m *Map) Description() string {
	if m.opt.Alt != "" {
		return m.opt.Alt
	}
	sentences := []msg.Text{msg.T("%s, on a map of %d {2|area|areas}.", msg.Name(m.opt.Label), msg.Count(len(m.areas)))}
	var known []int
	sizes := make([]int, len(m.classes))
	for i, v := range m.values {
		sizes[m.classOf[i]]++
		if !tidy.IsMissing(v.X) && !v.Uncertain {
			known = append(known, i)
		}
	}
	if n := len(known); n > 0 {
		slices.SortStableFunc(known, func(a, b int) int { return cmp.Compare(m.values[a].X, m.values[b].X) })
		at := func(place int) float64 { return m.values[known[place]].X }
		sentences = append(sentences, msg.T("The lowest value is %v (%s), the median %v and the highest %v (%s).",
			m.fixed(at(0)), msg.Name(m.areas[known[0]].Name), m.fixed((at((n-1)/2)+at(n/2))/2),
			m.fixed(at(n-1)), msg.Name(m.areas[known[n-1]].Name)))
	}
	for i, c := range m.classes {
		if c.hatched || known == nil {
			sentences = append(sentences,
				msg.T("%s: %d {2|area|areas}.", msg.Name(tidy.Capitalise(c.label)), msg.Count(sizes[i])))
		}
	}
	return msg.Join(sentences...).In(m.locale)
}

// AppendJSON writes what a script needs to colour the same areas anew. It is safe within a script element.
func (m *Map) AppendJSON(buf []byte) ([]byte, error) {
	_, key := m.Key()
	readings := make([]string, len(m.areas))
	for i := range readings {
		readings[i] = m.reading(i)
	}
	text, err := json.Marshal(struct {
		Key      []book.Swatch `json:"key"`
		Classes  []int         `json:"classes"`
		Readings []string      `json:"readings"`
	}{key, m.classOf, readings})
	return append(buf, text...), err
}

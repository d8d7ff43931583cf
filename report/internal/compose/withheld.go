package compose

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// confidential is what a directive says of a number that is withheld.
var confidential = finding{words: msg.Name(tidy.ConfidentialMark), lacking: true}

// withholds reports whether the number in one of the rows is withheld.
func (m *measure) withholds(rows ...int) bool { return slices.ContainsFunc(rows, m.Withholds) }

// Paragraph withholds the whole of one that would quote a withheld figure. Its
// sentence would make no sense with the mark, and those after it may lean on it.
func (r *resolver) Paragraph(say func() []book.Inline) []book.Inline {
	before := r.withheld
	if inlines := say(); r.withheld == before {
		return inlines
	}
	return []book.Inline{styled(book.Emphasis, r.say("A passage is withheld here to protect confidentiality."))}
}

// A secrecy counts the cells of an exhibit that are withheld, and those that are not.
type secrecy struct{ withheld, shown int }

func (s *secrecy) add(g tidy.Group, columns ...string) {
	withheld, shown := g.Withheld(columns...)
	s.withheld, s.shown = s.withheld+withheld, s.shown+shown
}

func tableSecrecy(r *result.Result, g tidy.Group, layout *tabular.Layout) (s secrecy) {
	if r.Controlled {
		unshown := func(name string) bool { return name == "n" || layout.Index(name) < 0 }
		s.add(g, slices.DeleteFunc(g.Table.Values(), unshown)...)
	}
	return s
}

// figureSecrecy takes a figure as wholly withheld where what is left would mislead: a stump, or part of a stack.
func figureSecrecy(r *result.Result, f result.Figure, rows []tidy.Group) (s secrecy) {
	if !r.Controlled {
		return s
	}
	stacked := false
	for i, layer := range f.Layers {
		s.add(rows[i], cmp.Or(layer.Fill, layer.Y))
		stacked = stacked || layer.Mark == result.Stack || layer.Mark == result.Area
	}
	if s.withheld > 3*s.shown || stacked && s.withheld > 0 {
		s.shown = 0
	}
	return s
}

func (s secrecy) isWhole() bool { return s.withheld > 0 && s.shown == 0 }

// notes returns a note for an exhibit of which something is withheld.
func (s secrecy) notes(c *composer, kind book.ExhibitKind) []string {
	switch {
	case s.withheld == 0:
		return nil
	case kind == book.FigureKind:
		return []string{c.say("Values that are withheld to protect confidentiality are not drawn.")}
	}
	return []string{c.say("[c] Withheld to protect confidentiality.")}
}

// addWithheld adds an exhibit that only says that it is withheld. It is numbered like any other.
func (c *composer) addWithheld(
	p *book.Page, kind book.ExhibitKind, l label, r *result.Result, title msg.Text, g tidy.Group,
) *book.Exhibit {
	shared := ""
	if t := g.Table; len(g.Rows) > 0 {
		shared = t.ShowKey(g.Rows[0], t.Keys(t.Varying(t.Keys(), g.Rows)...), c.locale)
	}
	e := c.newExhibit(p, kind, l)
	e.Caption, e.Notes = cmp.Or(e.Caption, c.caption(r, title, shared)), nil
	e.Unavailable = c.say("%s (%s) is withheld to protect confidentiality.", msg.Name(e.Name), msg.Name(e.Caption))
	return e
}

// withoutWithheld keeps the life tables of the latest year from which a calculator can answer.
func withoutWithheld(g tidy.Group, s *result.Survival) tidy.Group {
	if withheld, _ := g.Withheld(s.Survivors, s.Expectancy); withheld == 0 {
		return g
	}
	kept := tidy.Group{Table: g.Table}
	for _, one := range inLatestYear(g).By(g.Table.Keys(s.Age)...) {
		if withheld, _ := one.Withheld(s.Survivors, s.Expectancy); withheld == 0 {
			kept.Rows = append(kept.Rows, one.Rows...)
		}
	}
	return kept
}

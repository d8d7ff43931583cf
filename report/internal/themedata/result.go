// Package themedata is results as a theme's templates see them: with every
// title, label and sentence a string in the language of the site. Templates
// depend on the names and types here, which therefore stay from release to release.
package themedata

import (
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/result"
)

// A Result is a dataset or an analysis. Its tables and figures are worded only if a template asks for them.
type Result struct {
	*result.Result
	Title         string
	Method        Method
	Checks        []book.Check
	Reproductions []book.Reproduction

	locale *locale.Locale
}

// A Method tells a reader how a result was computed.
type Method struct {
	Summary              string
	Formulas, References []string
}

// NewResult returns a result with the words that the book has for it.
func NewResult(r *result.Result, s *book.Subject, l *locale.Locale) *Result {
	method := Method{s.Summary, r.Method.Formulas, r.Method.References}
	return &Result{r, s.Title, method, s.Checks, s.Reproductions, l}
}

// Tables returns the tables, the main one first.
func (r *Result) Tables() []*Table { return each(r.Result.Tables, r.locale, newTable) }

// Table returns the named table, or the main one for "".
func (r *Result) Table(name string) (*Table, error) {
	t, err := r.Result.Table(name)
	return newTable(t, r.locale), err
}

// Figures returns the figures.
func (r *Result) Figures() []Figure { return each(r.Result.Figures, r.locale, newFigure) }

// A Figure describes a chart.
type Figure struct {
	result.Figure
	Caption string
	X, Y    Axis
	Layers  []Layer
}

// An Axis is one of a figure's two.
type Axis struct {
	result.Axis
	Label string
}

// A Layer draws one column of a table against another.
type Layer struct {
	result.Layer
	Table *Table
	Name  string
}

func newFigure(f result.Figure, l *locale.Locale) Figure {
	x, y := Axis{f.X, f.X.Label.In(l)}, Axis{f.Y, f.Y.Label.In(l)}
	return Figure{f, f.Caption.In(l), x, y, each(f.Layers, l, newLayer)}
}

func newLayer(layer result.Layer, l *locale.Locale) Layer {
	return Layer{layer, newTable(layer.Table, l), layer.Name.In(l)}
}

// Logged returns the figure with a logarithmic Y axis.
func (f Figure) Logged() Figure {
	f.Y.Log = true
	return f
}

// FromZero returns the figure with a Y axis that includes zero.
func (f Figure) FromZero() Figure {
	f.Y.Zero = true
	return f
}

func each[From, To any](items []From, l *locale.Locale, word func(From, *locale.Locale) To) []To {
	worded := make([]To, len(items))
	for i, item := range items {
		worded[i] = word(item, l)
	}
	return worded
}

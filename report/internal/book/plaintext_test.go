package book_test

import (
	"fmt"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

// A plainWriter is a second writer of the book. It is given pages, and nothing else.
type plainWriter struct {
	strings.Builder
	places  map[book.Target]bool // that were written
	targets []book.Target        // that were pointed to
	unknown []string             // types of block and inline
	page    *book.Page
}

func (w *plainWriter) line(parts ...string) { w.WriteString("\n" + strings.Join(parts, " ")) }

func (w *plainWriter) place(id string) { w.places[book.Target{Page: w.page, Anchor: id}] = true }

func (w *plainWriter) writePage(p *book.Page) string {
	w.Reset()
	w.page = p
	w.place("")
	w.line(p.Kicker, p.Title)
	book.Visitor{Block: w.block, Inline: w.inline}.Walk(p.Blocks)
	return w.String()
}

func (w *plainWriter) block(b book.Block) {
	switch b := b.(type) {
	case book.Paragraph, book.Quotation, book.Rule, book.List, book.Definitions, book.Grid, book.Footnotes,
		book.Headlines, *book.Calculator:
		w.line()
	case book.Heading:
		w.place(b.ID)
		w.line(b.Number, "")
	case book.Formula:
		w.line(b.TeX)
	case book.Listing:
		w.line(b.Text)
	case book.Contents:
		for _, e := range b {
			w.line(e.Part, e.Number, e.Title, e.Description)
			w.targets = append(w.targets, e.Target)
		}
	case *book.Exhibit:
		w.exhibit(b)
	default:
		w.unknown = append(w.unknown, fmt.Sprintf("%T", b))
	}
}

func (w *plainWriter) inline(in book.Inline) {
	w.WriteString(book.Words(in))
	switch in := in.(type) {
	case book.Text, book.Punctuation, book.Code, book.Math, book.Symbol, book.LineBreak, *book.Span:
	case book.Link:
		w.targets = append(w.targets, *in.Target)
	case book.Image:
		w.targets = append(w.targets, *in.Source)
	case book.CrossReference:
		w.targets = append(w.targets, in.Target)
	case book.Anchor:
		w.place(string(in))
	case book.EquationNumber:
		w.place(in.ID)
		w.WriteString("(" + in.Number + ")")
	case book.NoteMark:
		fmt.Fprint(w, in.Number)
	default:
		w.unknown = append(w.unknown, fmt.Sprintf("%T", in))
	}
}

func (w *plainWriter) exhibit(e *book.Exhibit) {
	w.place(e.ID)
	w.line(e.Name, e.Caption, e.Unavailable)
	if e.Table != nil {
		w.table(e.Table)
	}
	if e.Chart != nil {
		var canvas recorder.Canvas
		e.Chart.Draw(draw.NewCanvas(&canvas, e.Chart.Size().X, e.Chart.Size().Y))
		for _, action := range canvas.Actions {
			if label, ok := action.(*recorder.FillString); ok {
				w.line(label.String)
			}
		}
	}
	w.line(e.Foot...)
}

func (w *plainWriter) table(t *book.Table) {
	for _, row := range t.Heads() {
		for _, c := range row {
			if c.Symbol.Letter != "" {
				c.Label = book.Words(book.Symbol(c.Head))
			}
			w.line(c.Label + c.Suffix)
		}
	}
	reader := t.Reader()
	for _, b := range t.Blocks {
		w.line(b.Heading)
		for _, line := range b.Lines {
			for _, cell := range reader.Cells(line) {
				w.line(string(cell.Text))
			}
		}
	}
}

package site

import (
	"cmp"
	"html/template"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
)

// shelveViews adds the files with an exhibit's choices, or with the whole of one that is deferred.
func (s *site) shelveViews(e *exhibit) {
	source := e.source
	choices := source.Choices
	if choices == nil && e.deferred {
		whole := book.View{Caption: source.Caption, Table: source.Table, Chart: source.Chart, Notes: source.ViewNotes}
		choices = &book.Choices{Picker: onlyChoice, View: func(int, *tabular.Room) book.View { return whole }}
	}
	if choices != nil {
		write := func(w *writer, choice int) { w.writeView(choices.View(choice, &w.room)) }
		e.views = s.shelve(source.Stem, e.Page.root(), choices.Picker, write)
	}
}

// shortCell stands for <td> in the files of choices, which it makes a quarter smaller. No escaped text holds it.
const shortCell = "'"

func (w *writer) writeView(v book.View) {
	w.raw("{caption:")
	w.quoted(v.Caption)
	if v.Table == nil && v.Chart == nil {
		v.Notes = []string{tabular.NotAvailable.In(w.locale)}
	}
	if len(v.Notes) > 0 {
		w.raw(",notes:")
		w.json(v.Notes)
	}
	if v.Table != nil {
		w.raw(",body:")
		from := w.out.Len()
		w.tableBody(v.Table, v.Table.Shown, shortCell)
		w.quoteFrom(from)
	}
	if v.Chart != nil {
		w.raw(",alt:")
		w.quoted(v.Chart.Description())
		w.raw(",chart:")
		w.chartData(v.Chart)
	}
	w.raw("}")
}

func (w *writer) chartData(c book.Chart) {
	data, err := c.AppendJSON(w.out.AvailableBuffer())
	w.out.Write(data)
	w.err = cmp.Or(w.err, err)
}

// offerViews follows an exhibit with what its script needs, and with a word for the reader who has no scripts.
func (w *writer) offerViews(e *exhibit) {
	attributes := attribute("data-notes", "", strings.Join(e.source.ViewNotes, "\n"))
	if e.deferred {
		attributes += " data-deferred"
	}
	if e.source.Chart != nil && !isMap(e.source.Chart) {
		w.needScript("drawing.js")
	}
	w.offer(e.views, e.ID, attributes)
	if e.CSV != "" && (e.source.Choices != nil || e.source.Table != nil) {
		rest := msg.T("The rest needs JavaScript; the CSV file has it all.").In(w.locale)
		w.raw(`<noscript><p class="note">`, escape(rest), "</p></noscript>\n")
	}
}

func (w *writer) needScript(name string) { w.scripts = result.AppendNew(w.scripts, name) }

// shelveCalculators adds the files with the numbers of a page's calculators.
func (s *site) shelveCalculators(p *book.Page) {
	book.Visitor{Block: func(b book.Block) {
		if c, ok := b.(*book.Calculator); ok {
			s.shelfOf[c] = s.shelve(c.Stem, "", c.Picker, func(w *writer, choice int) { w.json(c.Schedule(choice)) })
		}
	}}.Walk(p.Blocks)
}

// calculatorData is what calculator.html is given.
type calculatorData struct {
	view
	ID       string
	Fallback template.HTML
}

func (w *writer) calculator(c *book.Calculator) {
	w.template("calculator.html", calculatorData{w.view, c.ID, w.markup(c.Fallback...)})
	if !w.Print {
		w.offer(w.shelfOf[c], c.ID, "")
		w.needScript("calculator.js")
	}
}

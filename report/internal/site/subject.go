package site

import (
	"html/template"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/themedata"
)

// resultData is what result.html is given.
type resultData struct {
	view
	Page     *page
	Result   *themedata.Result
	Exhibits []template.HTML
	Checks   checkList
	Columns  []book.Column // of a dataset
	Rows     int
	UsedBy   []*page
	Method   provenanceData

	Finding, Calculator template.HTML
	// Leading are the Exhibits that stand before the method, and Tables the others.
	Leading, Tables []template.HTML
	// Attention are the Checks that warn or fail, and Others the rest.
	Attention, Others checkList
}

func (w *writer) subject(p *page, s *book.Subject) {
	data := resultData{
		view: w.view, Page: p, Result: w.resultOf[s], Exhibits: w.exhibits(p), Checks: w.checks(s.Listed),
		Columns: s.Columns, Rows: s.Rows, UsedBy: w.pagesOf(s.ReadBy), Method: w.provenanceOf(s),
		Finding: w.markup(s.Finding...),
	}
	data.Leading, data.Tables = data.Exhibits[:s.Leading()], data.Exhibits[s.Leading():]
	data.Attention, data.Others = data.Checks.part()
	if s.Calculator != nil {
		data.Calculator = w.markup(s.Calculator)
	}
	w.template("result.html", data)
}

// provenanceData is what provenance.html is given: how a result came to be.
type provenanceData struct {
	view
	*themedata.Result
	Page     *page
	Settings []book.Setting
	Repairs  []book.Repair
	More     int // repairs not listed
	Needs    []*page
}

func (w *writer) provenanceOf(s *book.Subject) provenanceData {
	return provenanceData{
		view: w.view, Result: w.resultOf[s], Page: w.pageOf[s.Page],
		Settings: s.Settings, Repairs: s.Repairs, More: s.MoreRepairs, Needs: w.pagesOf(s.Reads),
	}
}

// provenance returns "How this was computed".
func (w *writer) provenance(s *book.Subject) template.HTML {
	key := fragmentKey{"provenance.html", w.pageOf[s.Page], w.Root}
	if markup, ok := w.known(key); ok {
		return markup
	}
	return w.remember(key, w.provenanceOf(s))
}

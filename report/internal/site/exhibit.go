package site

import (
	"html/template"
	"io"
	"sync"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/output"
)

// An exhibit is a numbered table or figure, with the files that the site makes of it.
type exhibit struct {
	exhibitData
	source *book.Exhibit
	svg    func() []byte
	// views, if not nil, are what a script can show in its place. Of a deferred exhibit the page has only a part.
	views    *shelf
	deferred bool
}

// exhibitData is what exhibit.html is given.
type exhibitData struct {
	Kind         string // "table" or "figure"
	ID, Number   string
	Name         string // "Table 3.1"
	Caption      string
	Notes        []string
	Source       string
	Page         *page
	CSV, SVG     string // addresses of its downloads, from the root
	Alt          string // of a figure
	Rows         string // address of the script with all the rows of a long searchable table
	Searchable   bool
	Long, Wide   bool
	Reproduction *book.Reproduction

	// The rest is set each time that it is shown.
	Root, Prefix string
	Print        bool
	Content      template.HTML // the inside of the table, or the SVG
	Data         template.JS   // of an interactive chart
	Provenance   template.HTML
	Total        int // the lines of the table
}

// A searchable table longer than wholeUpTo lines shows firstLines of them and leaves the rest to a script.
const (
	wholeUpTo  = 300
	firstLines = 50
	// sampleLines are what a page keeps of a table that it has no room for.
	sampleLines = 8
)

func (s *site) addExhibit(p *page, source *book.Exhibit) *exhibit {
	e := &exhibit{source: source, exhibitData: exhibitData{
		Kind: string(source.Kind), ID: source.ID, Number: source.Number, Name: source.Name, Caption: source.Caption,
		Notes: source.Notes, Source: source.Source, Reproduction: source.Reproduction,
		Page: p, CSV: escapePath(source.CSV),
	}}
	if t := source.Table; t != nil {
		e.Searchable, e.Long, e.Wide = t.Searchable, t.Searchable || t.Lines() > 30, t.Searchable || len(t.Columns) > 7
		if long := t.Searchable && (t.Lines() > wholeUpTo || source.Deferred); long && source.Choices != nil {
			e.deferred = true
		} else if e.deferred = source.Deferred && !long; long {
			file := "assets/rows/" + source.Stem + ".js"
			e.Rows = escapePath(file)
			s.add(output.File{Path: file, Write: func(w io.Writer) error { return s.writeRows(w, t, p.root()) }})
		}
	}
	if c := source.Chart; c != nil {
		file := "figures/" + source.Stem + ".svg"
		draw := func() []byte { return c.SVG(e.Caption) }
		if e.SVG, e.Wide, e.svg = escapePath(file), c.Wide(), sync.OnceValue(draw); p.source.Parent != nil {
			e.svg = drawnForTwo(draw)
		}
		s.add(output.File{Path: file, Write: func(w io.Writer) error { _, err := w.Write(e.svg()); return err }})
		e.deferred = source.Deferred && !s.theme.needsChartData
	}
	s.shelveViews(e)
	s.exhibitOf[source] = e
	return e
}

func (w *writer) exhibit(e *exhibit) {
	source, data := e.source, e.exhibitData
	if source.Unavailable != "" {
		w.raw(`<p class="unavailable" id="`, escape(w.Prefix+e.ID), `">`, escape(source.Unavailable), "</p>\n")
		return
	}
	data.Root, data.Print, data.Prefix = w.Root, w.Print, w.Prefix
	if w.Print {
		w.printExhibit(e, data)
		return
	}
	if source.Subject != nil && !leadsToMethod(source.Page) {
		data.Provenance = w.provenance(source.Subject)
	}
	if source.Table != nil {
		w.fillTable(e, &data)
	} else {
		w.fillFigure(e, &data)
	}
	if source.Folded {
		class := "fold"
		if e.Wide {
			class = "fold wide"
		}
		w.raw(`<details class="`, class, `"><summary><span class="number">`, escape(e.Name), "</span> ",
			escape(e.Caption), "</summary>\n")
	}
	w.template("exhibit.html", &data)
	if e.views != nil {
		w.offerViews(e)
	}
	if source.Folded {
		w.raw("</details>\n")
	}
}

// leadsToMethod reports whether a page has the method of its exhibits, or links to it, so that they need not.
func leadsToMethod(p *book.Page) bool {
	switch p.Record.(type) {
	case *book.Subject, *book.Diagnostics:
		return true
	}
	return false
}

func (w *writer) fillTable(e *exhibit, data *exhibitData) {
	t, from := e.source.Table, w.out.Len()
	switch {
	case e.source.Deferred:
		w.table(t, sampleLines)
	case e.Rows != "" || e.deferred:
		w.table(t, firstLines)
	default:
		w.table(t, t.Shown)
	}
	data.Content, data.Total = w.cut(from), t.Lines()
	if e.Wide {
		w.needScript("print.js")
	}
}

func (w *writer) fillFigure(e *exhibit, data *exhibitData) {
	data.Alt = e.source.Chart.Description()
	switch m, isMap := e.source.Chart.(book.Map); {
	case w.Print:
	case isMap:
		from := w.out.Len()
		w.drawMap(m, e.ID)
		data.Content, data.Data = w.cut(from), "null"
	case e.deferred && e.source.Folded:
		image := `<img loading="lazy" src="` + escape(w.Root+e.SVG) + `" alt="` + escape(data.Alt) + `">`
		data.Content, data.Data = template.HTML(image), "null"
	case e.deferred:
		data.Content, data.Data = template.HTML(e.svg()), "null"
	default:
		from := w.out.Len()
		w.chartData(e.source.Chart)
		data.Content, data.Data = template.HTML(e.svg()), template.JS(w.cut(from)) // package chart escapes
	}
}

// exhibits returns each exhibit of a generated page, for its template to place.
func (w *writer) exhibits(p *page) []template.HTML {
	all := make([]template.HTML, len(p.Exhibits))
	for i, e := range p.Exhibits {
		all[i] = w.markup(e.source)
	}
	return all
}

package site

import (
	"cmp"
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
)

func (s *site) addExhibit(p *page, source *book.Exhibit) *exhibit {
	e := &exhibit{source: source, exhibitData: exhibitData{
		Kind: string(source.Kind), ID: source.ID, Number: source.Number, Name: source.Name, Caption: source.Caption,
		Notes: source.Notes, Source: source.Source, Reproduction: source.Reproduction,
		Page: p, CSV: escapePath(source.CSV),
	}}
	if t := source.Table; t != nil {
		e.Searchable, e.Long, e.Wide = t.Searchable, t.Searchable || t.Lines() > 30, t.Searchable || len(t.Columns) > 7
		if t.Searchable && t.Lines() > wholeUpTo {
			file := "assets/rows/" + source.Stem + ".js"
			e.Rows = escapePath(file)
			s.add(output.File{Path: file, Write: func(w io.Writer) error { return s.writeRows(w, t, p.root()) }})
		}
	}
	if c := source.Chart; c != nil {
		file := "figures/" + source.Stem + ".svg"
		e.SVG, e.Wide, e.svg = escapePath(file), c.Wide(), sync.OnceValue(func() []byte { return c.SVG(e.Caption) })
		s.add(output.File{Path: file, Write: func(w io.Writer) error { _, err := w.Write(e.svg()); return err }})
	}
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
	if !w.Print && source.Subject != nil {
		data.Provenance = w.provenance(source.Subject)
	}
	switch {
	case source.Table != nil:
		from, most := w.out.Len(), source.Table.Shown
		if e.Rows != "" {
			most = firstLines
		}
		w.table(source.Table, most)
		data.Content, data.Total = w.cut(from), source.Table.Lines()
	case !w.Print:
		block, err := source.Chart.JSON()
		w.err = cmp.Or(w.err, err)
		data.Content, data.Data = template.HTML(e.svg()), template.JS(block) // package chart escapes
	}
	w.template("exhibit.html", &data)
}

// exhibits returns each exhibit of a generated page, for its template to place.
func (w *writer) exhibits(p *page) []template.HTML {
	all := make([]template.HTML, len(p.Exhibits))
	for i, e := range p.Exhibits {
		all[i] = w.markup(e.source)
	}
	return all
}

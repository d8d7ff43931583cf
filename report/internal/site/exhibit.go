package site

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/chart"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/htmltable"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An exhibit is a numbered table or figure.
type exhibit struct {
	exhibitData
	label
	result *result.Result
	layout *htmltable.Layout
	most   int // lines of the table that the page holds
	chart  *chart.Chart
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
	Reproduction *result.Reproduction

	// The rest is set each time that it is shown.
	Root, Prefix string
	Print        bool
	Content      template.HTML // the inside of the table, or the SVG
	Data         template.JS   // of an interactive chart
	Provenance   template.HTML
	Total        int // the lines of the table
}

// A label is what an author may say of an exhibit.
type label struct {
	id, caption, note string
	pos               diag.Pos
}

var idPrefixes = map[string]string{markdown.Table: "tbl-", markdown.Figure: "fig-"}

// anchor returns the id that references use, or "".
func (e *exhibit) anchor() string {
	if e.id == "" {
		return ""
	}
	return idPrefixes[e.Kind] + strings.TrimPrefix(e.id, idPrefixes[e.Kind])
}

func (s *site) newExhibit(p *page, kind string, r *result.Result, l label, title msg.Text, constant string) *exhibit {
	n := 1
	for _, other := range p.Exhibits {
		if other.Kind == kind {
			n++
		}
	}
	e := &exhibit{exhibitData: exhibitData{Kind: kind, Page: p, Source: strings.Join(r.Sources, "; ")}, label: l, result: r}
	e.Number = strings.TrimPrefix(p.Number+"."+strconv.Itoa(n), ".")
	e.Name = s.locale.T(tidy.Capitalise(kind)) + " " + e.Number
	e.ID = cmp.Or(e.anchor(), kind+"-"+strconv.Itoa(n))
	if e.Caption = l.caption; e.Caption == "" {
		e.Caption = strings.TrimSuffix(cmp.Or(title, r.Title).In(s.locale)+": "+constant, ": ")
	}
	if l.note != "" {
		e.Notes = []string{l.note}
	}
	p.Exhibits = append(p.Exhibits, e)
	return e
}

// file names a file that belongs to the exhibit, within a folder of the site.
func (e *exhibit) file(folder, extension string) string {
	return path.Join(folder, strings.TrimSuffix(e.Page.Path, ".html"), cmp.Or(slug(e.ID), e.Kind)+extension)
}

func escapePath(file string) string { return (&url.URL{Path: file}).String() }

type tableRequest struct {
	label
	htmltable.Options
	searchable bool
}

// A searchable table longer than wholeUpTo lines shows firstLines of them and
// leaves the rest to a script. Any other table is cut at maxLines.
const (
	wholeUpTo  = 300
	firstLines = 50
	maxLines   = 2000
)

func (s *site) addTable(p *page, r *result.Result, g tidy.Group, request tableRequest) error {
	t := g.Table
	if request.Flat = request.searchable; p.parent == nil && request.searchable {
		request.Link, request.Linked = s.links(r, t, p)
	}
	layout, err := htmltable.New(g, request.Options, s.locale)
	if err != nil {
		return err
	}
	e := s.newExhibit(p, markdown.Table, r, request.label, t.Title, layout.Constant)
	e.layout, e.most, e.Searchable = layout, maxLines, request.searchable
	lines := layout.Lines()
	e.Long, e.Wide = lines > 30 || e.Searchable, layout.Width() > 7 || e.Searchable
	e.CSV = s.download(e, g)
	switch {
	case e.Searchable && lines > wholeUpTo:
		file := e.file("assets/rows", ".js")
		e.most, e.Rows = firstLines, escapePath(file)
		s.add(output.File{Path: file, Write: func(w io.Writer) error {
			rows, err := json.Marshal(layout.Cells())
			if err == nil {
				_, err = fmt.Fprintf(w, "document.currentScript.dispatchEvent(new CustomEvent('rows', {detail: %s}));\n", rows)
			}
			return err
		}})
	case lines > maxLines:
		e.Notes = append(e.Notes, s.partShown(maxLines, lines))
	}
	if i := slices.IndexFunc(r.Reproductions, func(rep result.Reproduction) bool { return rep.Compared == t.Name }); i >= 0 {
		e.Reproduction = &r.Reproductions[i]
	}
	return nil
}

func (s *site) partShown(shown, all int) string {
	return s.locale.Fill("{1} of {2} rows are shown; the CSV file has them all.", s.locale.Count(shown), s.locale.Count(all))
}

// download returns the address of the CSV file behind an exhibit. Of a dataset
// that is not published, only the rows and columns on show are given out.
func (s *site) download(e *exhibit, g tidy.Group) string {
	if e.result.Downloads {
		return escapePath(csvPath(e.result, g.Table))
	}
	file := e.file("data/"+e.result.Name, ".csv")
	shown := g.Table.Without(slices.DeleteFunc(g.Table.Values(), e.layout.Shows)...)
	s.add(output.File{Path: file, Write: func(w io.Writer) error { return shown.Take(g.Rows).WriteCSV(w) }})
	return escapePath(file)
}

func (s *site) addFigure(p *page, r *result.Result, f result.Figure, rows []tidy.Group, l label) error {
	c, err := chart.New(f, rows, s.locale)
	if err != nil {
		return err
	}
	e := s.newExhibit(p, markdown.Figure, r, l, f.Caption, c.Constant)
	e.chart, e.Wide, e.Notes = c, c.Wide(), append(e.Notes, c.Notes...)
	e.svg = sync.OnceValue(func() []byte { return c.SVG(e.Caption) })
	file := e.file("figures", ".svg")
	e.SVG = escapePath(file)
	s.add(output.File{Path: file, Write: func(w io.Writer) error { _, err := w.Write(e.svg()); return err }})
	for _, layer := range f.Layers {
		if t, err := r.Table(layer.Table.Name); e.CSV == "" && r.Downloads && err == nil && t.Has(layer.Y) && layer.Table.Name != "" {
			e.CSV = escapePath(csvPath(r, layer.Table))
		}
	}
	return nil
}

// exhibitsHTML renders each exhibit of a generated page, for its template to place.
func (s *site) exhibitsHTML(v view, p *page) (all []template.HTML, err error) {
	all = make([]template.HTML, len(p.Exhibits))
	for i, e := range p.Exhibits {
		if all[i], err = s.exhibitFill(e).html(v); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// exhibitFill returns the fill that shows an exhibit.
func (s *site) exhibitFill(e *exhibit) fill {
	return func(out *bytes.Buffer, v view) (err error) {
		w, data := s.theme.splicer(out), e.exhibitData
		data.Root, data.Print, data.Prefix = v.Root, v.Print, v.Prefix
		if !v.Print && e.result != s.Changes {
			if data.Provenance, err = s.provenanceHTML(v, e.result); err != nil {
				return err
			}
		}
		switch {
		case e.layout != nil:
			table := borrow()
			defer release(table)
			e.layout.WriteHTML(table, e.most)
			data.Content, data.Total = w.hold(table.Bytes()), e.layout.Lines() // htmltable escapes
		case !v.Print:
			block, err := e.chart.JSON()
			if err != nil {
				return err
			}
			data.Content, data.Data = w.hold(e.svg()), template.JS(block) // chart escapes
		}
		return s.theme.execute(w, "exhibit.html", &data)
	}
}

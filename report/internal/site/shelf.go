package site

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/jsontext"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/output"
)

// A shelf is the choices of an exhibit or a calculator, in files that a page loads when the reader
// asks for one. They are scripts and not JSON, which a page opened from disk may not fetch.
type shelf struct {
	stem  string // of the files: STEM.0.js and so on, and STEM.index.js if the index is not in the page
	index shelfIndex
}

// A shelfIndex tells the theme's script what there is to choose, and in which file.
type shelfIndex struct {
	Choosers []shelfChooser `json:"choosers"`
	Picks    [][]int        `json:"picks"`
	First    int            `json:"first"`
	PerFile  int            `json:"perFile"`
}

type shelfChooser struct {
	Name       string   `json:"name"`
	Label      string   `json:"label"`
	Values     []string `json:"values"`
	Labels     []string `json:"labels"`
	Searchable bool     `json:"searchable,omitempty"`
}

const (
	// numbersPerFile makes files of some 200 kB.
	numbersPerFile = 20000
	// indexInPage is the most choices whose index stands in the page.
	indexInPage = 60
)

// onlyChoice is the picker of an exhibit that has no choosers.
var onlyChoice = book.Picker{Picks: [][]int{{}}}

// shelve adds the files of some choices. write writes one choice as a value of JavaScript.
func (s *site) shelve(stem, root string, p book.Picker, write func(w *writer, choice int)) *shelf {
	n := len(p.Picks)
	sh := &shelf{"assets/choices/" + stem, shelfIndex{
		Choosers: []shelfChooser{}, Picks: p.Picks, First: p.First, PerFile: max(n*numbersPerFile/max(p.Numbers, 1), 1),
	}}
	for _, chooser := range p.Choosers {
		sh.index.Choosers = append(sh.index.Choosers, shelfChooser(chooser))
	}
	add := func(part string, fill func(w *writer)) {
		s.add(output.File{Path: sh.stem + "." + part + ".js", Write: func(out io.Writer) error {
			w := s.newWriter(view{Root: root})
			defer w.release()
			w.raw("document.currentScript.dispatchEvent(new CustomEvent('choices', {detail: ")
			fill(w)
			w.raw("}));\n")
			_, err := out.Write(w.out.Bytes())
			return cmp.Or(w.err, err)
		}})
	}
	if n > indexInPage {
		add("index", func(w *writer) { w.json(sh.index) })
	}
	for from := 0; from < n; from += sh.index.PerFile {
		add(strconv.Itoa(from/sh.index.PerFile), func(w *writer) {
			w.raw("[")
			for choice := from; choice < min(from+sh.index.PerFile, n); choice++ {
				write(w, choice)
				w.raw(",\n")
			}
			w.raw("]")
		})
	}
	return sh
}

// offer writes the element by which the theme's script finds a shelf, and the element that it serves.
func (w *writer) offer(sh *shelf, id, attributes string) {
	w.needScript("choosers.js")
	failed := msg.T("The data could not be loaded.").In(w.locale)
	w.raw(`<script type="application/json" class="choices"`, attribute("data-for", "", id),
		attribute("data-shelf", w.Root, escapePath(sh.stem)), attribute("data-failed", "", failed), attributes, ">")
	if len(sh.index.Picks) <= indexInPage {
		w.json(sh.index)
	}
	w.raw("</script>\n")
}

// json writes a value in a form that is safe within a script element.
func (w *writer) json(value any) {
	if err := json.NewEncoder(w.out).Encode(value); err != nil {
		w.err = cmp.Or(w.err, fmt.Errorf("the data of a page could not be written: %w", err))
		return
	}
	w.out.Truncate(w.out.Len() - len("\n"))
}

// quoted is [writer.json] for a string.
func (w *writer) quoted(text string) {
	w.out.Write(jsontext.AppendString(w.out.AvailableBuffer(), text))
}

// quoteFrom makes a string of JavaScript of the markup that was written from an offset on.
// Unlike package json it need not look at every letter, and there are many megabytes of them.
func (w *writer) quoteFrom(from int) {
	markup := w.out.Bytes()[from:]
	if bytes.IndexByte(markup, '\\') >= 0 || bytes.IndexByte(markup, '`') >= 0 || bytes.IndexByte(markup, '$') >= 0 {
		w.json(string(w.cut(from)))
		return
	}
	w.raw("``")
	text := w.out.Bytes()[from:]
	copy(text[1:], text[:len(text)-2])
	text[0] = '`'
}

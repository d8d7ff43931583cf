package site

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
)

// maxMenu bounds the contents beside each page. Of a longer book they show the
// stretch around the page, and the title page lists the whole.
const maxMenu = 40

// menuEntry is what menu-entry.html is given.
type menuEntry struct {
	Root     string
	Page     *page
	Current  bool
	Sections []book.Section // of the page being read
}

// menu writes the entries for some pages, as seen from the page being read.
func (w *writer) menu(reading *page, pages []*page) {
	const name = "menu-entry.html"
	current := cmp.Or(w.pageOf[reading.source.Parent], reading)
	if len(pages) > maxMenu {
		from := min(max(slices.Index(pages, current)-5, 0), len(pages)-11)
		pages = pages[from : from+11]
	}
	for _, p := range pages {
		switch p {
		case w.search: // the search box leads there
		case reading:
			w.template(name, menuEntry{Root: w.Root, Page: p, Current: true, Sections: p.Sections})
		case current:
			w.template(name, menuEntry{Root: w.Root, Page: p, Current: true})
		default:
			key := fragmentKey{name, p, w.Root}
			entry, ok := w.known(key)
			if !ok {
				entry = w.remember(key, menuEntry{Root: w.Root, Page: p})
			}
			w.raw(string(entry))
		}
	}
}

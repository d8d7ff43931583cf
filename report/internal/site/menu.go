package site

import (
	"bytes"
	"cmp"
	"html/template"
	"slices"
)

// maxMenu bounds the contents beside each page. Of a longer book they show the
// stretch around the page, and the title page lists the whole.
const maxMenu = 40

// menuEntry is what menu-entry.html is given.
type menuEntry struct {
	Root     string
	Page     *page
	Current  bool
	Sections []section // of the page being read
}

// menu adds the entries for some pages, as seen from the page being read.
func (s *site) menu(out *bytes.Buffer, reading *page, pages []*page) error {
	current, root := cmp.Or(reading.parent, reading), reading.root()
	if len(pages) > maxMenu {
		from := min(max(slices.Index(pages, current)-5, 0), len(pages)-11)
		pages = pages[from : from+11]
	}
	for _, p := range pages {
		render := func(out *bytes.Buffer, _ view) error {
			entry := menuEntry{Root: root, Page: p, Current: p == current}
			if p == reading {
				entry.Sections = p.Sections
			}
			return s.theme.execute(out, "menu-entry.html", entry)
		}
		var err error
		switch {
		case p.Path == searchPath: // the search box leads there
		case p == reading || p == current:
			err = render(out, view{})
		default:
			var html template.HTML
			html, err = s.once(fragmentKey{"menu", p, root}, render)
			out.WriteString(string(html))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

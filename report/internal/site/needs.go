package site

import (
	"bytes"
	"io/fs"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/themes"
)

// needs are the libraries that a page must load.
type needs struct{ math, charts bool }

// mathClass marks what KaTeX sets. A project's own markup, which the book cannot see into, may use it too.
const mathClass = `class="math`

// addsMath reports whether a project's template has formulas beyond those of the built-in one that it replaces.
func addsMath(name string, text []byte) bool {
	builtIn, _ := fs.ReadFile(themes.Monograph(), name) // a new template replaces none
	return bytes.Count(text, []byte(mathClass)) > bytes.Count(builtIn, []byte(mathClass))
}

func (s *site) needsOf(p *page) needs {
	n := needs{math: s.theme.ownMath}
	if p != s.print {
		n.find(p.source.Blocks, false)
		return n
	}
	for _, bound := range s.pages {
		if bound.source.Bound {
			n.find(bound.source.Blocks, true)
		}
	}
	return n
}

// find adds what some blocks need. In print a figure is an image, and an exhibit has no note on its method.
func (n *needs) find(blocks []book.Block, inPrint bool) {
	book.Visitor{
		Block: func(b book.Block) {
			switch b := b.(type) {
			case book.Formula:
				n.math = true
			case book.RawHTML:
				n.math = n.math || strings.Contains(string(b), mathClass)
			case *book.Exhibit:
				n.charts = n.charts || b.Chart != nil && !isMap(b.Chart) && !inPrint
				if b.Subject != nil && !inPrint && !n.math && !leadsToMethod(b.Page) {
					n.find(b.Subject.Method, false)
				}
			}
		},
		Inline: func(in book.Inline) {
			switch in := in.(type) {
			case book.Math:
				n.math = true
			case book.RawHTML:
				n.math = n.math || strings.Contains(string(in), mathClass)
			}
		},
	}.Walk(blocks)
}

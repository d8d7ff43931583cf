package markdown

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/gohugoio/hugo-goldmark-extensions/passthrough"
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
)

// prepare finishes the parsed chapter, and finds all that can be wrong within
// it. It takes out the title, and reads what is the same on every page.
func (s *state) prepare(root ast.Node) {
	s.takeTitle(root)
	var nodes []ast.Node
	demote := 0
	walk(root, func(n ast.Node) {
		nodes = append(nodes, n)
		if h, ok := n.(*ast.Heading); ok && h.Level == 1 {
			demote = 1 // a page has one heading of level 1, its title
		}
	})
	for _, n := range nodes {
		var read ast.Node
		switch n := n.(type) {
		case *ast.Heading:
			s.heading(n, demote)
		case *ast.Link:
			s.link(n, n.Destination)
		case *ast.Image:
			s.link(n, n.Destination)
		case *held[*Reference]:
			n.value.Plain = withinLink(n)
		case *held[*Directive]:
			s.checkPlace(n)
		case *ast.HTMLBlock:
			read = hold(s.htmlBlock(n))
		case *ast.CodeBlock:
			read = hold[book.Block](book.Listing{Text: string(n.Lines().Value(s.source))})
		case *ast.FencedCodeBlock:
			language := unescape(n.Language(s.source))
			read = hold[book.Block](book.Listing{Language: language, Text: string(n.Lines().Value(s.source))})
		case *passthrough.PassthroughInline:
			read = hold(s.formula(n.Segment.Value(s.source), n.Segment.Start, n.Delimiters.Open == "$$"))
		case *passthrough.PassthroughBlock:
			read = hold(s.formula(n.Lines().Value(s.source), n.Lines().At(0).Start, true))
		}
		if read != nil {
			n.Parent().ReplaceChild(n.Parent(), n, read)
		}
	}
}

func walk(root ast.Node, visit func(ast.Node)) {
	visit(root)
	for child := root.FirstChild(); child != nil; child = child.NextSibling() {
		walk(child, visit)
	}
}

// takeTitle moves a first heading of level 1 into the front matter, unless that has another title.
func (s *state) takeTitle(root ast.Node) {
	h, ok := root.FirstChild().(*ast.Heading)
	if !ok || h.Level != 1 {
		return
	}
	front, title := &s.doc.Front, s.phrase(h)
	if front.Title != "" && s.doc.title.String() != title.String() {
		return
	}
	walk(h, func(n ast.Node) {
		if d, ok := n.(*held[*Directive]); ok {
			s.checkPlace(d)
		} else if n.Kind() == heldKind {
			s.errs.Addf(s.pos(h.Pos()),
				"the title is plain text and cannot hold a reference; move that into the chapter")
		}
	})
	if id := headingID(h); front.ID == "" && strings.HasPrefix(id, "sec-") {
		front.ID = id
	}
	if front.Title == "" {
		front.Title, s.doc.title, s.doc.titleIsHeading = title.String(), title, true
	}
	root.RemoveChild(root, h)
}

// A formula is TeX with a directive after each piece but the last. An escaped directive is nil.
type formula struct {
	pieces     []string
	directives []*Directive
	display    bool
}

func (s *state) formula(source []byte, offset int, display bool) *formula {
	f, tex := &formula{display: display}, strings.Trim(strings.TrimSpace(string(source)), "$")
	end := offset + strings.Index(string(source), tex) + len(tex)
	for i := strings.Index(tex, opener); i >= 0; i = strings.Index(tex, opener) {
		d, shown, length := s.directive(tex[i:], end-len(tex)+i, true)
		f.pieces, f.directives = append(f.pieces, tex[:i]+shown), append(f.directives, d)
		tex = tex[i+length:]
	}
	f.pieces = append(f.pieces, tex)
	return f
}

// phrase returns the words of a heading, with an ellipsis for a reference.
func (s *state) phrase(root ast.Node) Phrase {
	var p Phrase
	walk(root, func(n ast.Node) {
		switch n := n.(type) {
		case *ast.Text:
			p.text = append(p.text, unescape(n.Value(s.source))...)
		case *ast.String:
			p.text = append(p.text, n.Value...)
		case *passthrough.PassthroughInline:
			p.text = append(p.text, bytes.Trim(n.Segment.Value(s.source), "$")...)
		case *held[*Directive]:
			p.add(n.value)
		case *held[*Reference], *held[*Equation]:
			p.text = append(p.text, "…"...)
		}
	})
	return p
}

func headingID(h *ast.Heading) string {
	value, _ := h.AttributeString("id")
	id, _ := value.([]byte)
	return string(id)
}

func (s *state) heading(h *ast.Heading, demote int) {
	heading := &Heading{Pos: s.pos(h.Pos()), Level: min(h.Level+demote, 6), ID: headingID(h), phrase: s.phrase(h)}
	if heading.ID == "" {
		heading.ID = "section-" + strconv.Itoa(len(s.doc.headings)+1)
	}
	s.doc.headings[h], s.doc.ids[heading.ID] = heading, true
}

var external = lazy.Regexp(`^([a-zA-Z][a-zA-Z0-9+.-]*:|//)`)

func (s *state) link(n ast.Node, destination []byte) {
	if !external().Match(destination) {
		s.doc.links[n] = &Link{s.pos(n.Pos()), string(util.UnescapePunctuations(destination))}
	}
}

func withinLink(n ast.Node) bool {
	for up := n.Parent(); up != nil; up = up.Parent() {
		if up.Kind() == ast.KindLink || up.Kind() == ast.KindImage {
			return true
		}
	}
	return false
}

// checkPlace refuses a table or figure anywhere but directly within a paragraph, which it then parts.
func (s *state) checkPlace(n *held[*Directive]) {
	d, kind := n.value, n.Parent().Kind()
	if d.IsBlock() && kind != ast.KindTextBlock && kind != ast.KindParagraph {
		s.errs.Addf(d.Pos, "%s cannot stand here; give it a line of its own", d.called())
	}
}

// htmlBlock keeps HTML as text where it is not allowed, so that nothing vanishes from a page.
func (s *state) htmlBlock(n *ast.HTMLBlock) book.Block {
	text := string(n.Lines().Value(s.source))
	if n.HTMLBlockType != ast.HTMLBlockType2 && strings.Contains(text, opener) {
		s.errs.Addf(s.pos(n.Lines().At(0).Start),
			"a directive cannot stand within a block of HTML; put an empty line before it")
	}
	if n.HasClosure() {
		text += string(n.ClosureLine.Value(s.source))
	}
	if s.doc.rawHTML {
		return book.RawHTML(text)
	}
	return book.Paragraph{Inlines: []book.Inline{withoutComments(text)}}
}

var comment = lazy.Regexp(`(?s)<!--.*?-->`)

func withoutComments(text string) book.Text { return book.Text(comment().ReplaceAllString(text, "")) }

package markdown

import (
	"bytes"
	"html"
	"strconv"
	"strings"

	"github.com/gohugoio/hugo-goldmark-extensions/passthrough"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

// prepare walks the parsed chapter: it takes out the title, turns formulas
// into HTML, and leaves holes for links and for the numbers of sections.
func (s *state) prepare(root ast.Node) {
	if h, ok := root.FirstChild().(*ast.Heading); ok && h.Level == 1 {
		if title := s.plainText(h); s.doc.Front.Title == "" || s.doc.Front.Title == title {
			walk(h, func(n ast.Node) {
				if text, ok := n.(*ast.String); ok && token().Match(text.Value) {
					s.errs.Addf(s.pos(h.Pos()), "the title is plain text and cannot hold a directive or a reference; move that into the chapter")
				}
			})
			if id := headingID(h); s.doc.Front.ID == "" && strings.HasPrefix(id, "sec-") {
				s.doc.Front.ID = id
			}
			s.doc.Front.Title = title
			root.RemoveChild(root, h)
		}
	}
	var nodes []ast.Node
	demote := 0
	walk(root, func(n ast.Node) {
		nodes = append(nodes, n)
		if h, ok := n.(*ast.Heading); ok && h.Level == 1 {
			demote = 1 // a page has one h1, its title
		}
	})
	for _, n := range nodes {
		switch n := n.(type) {
		case *ast.Heading:
			s.heading(n, demote)
		case *ast.Link:
			n.Destination = s.link(n, n.Destination)
		case *ast.Image:
			n.Destination = s.link(n, n.Destination)
		case *ast.String:
			s.checkPlace(n)
		case *ast.HTMLBlock:
			if lines := n.Lines(); n.HTMLBlockType != ast.HTMLBlockType2 && bytes.Contains(lines.Value(s.source), []byte(opener)) {
				s.errs.Addf(s.pos(lines.At(0).Start), "a directive cannot stand within a block of HTML; put an empty line before it")
			}
		case *east.Table:
			n.Parent().InsertBefore(n.Parent(), n, rawBlock(`<div class="scroll plain" tabindex="0">`))
			n.Parent().InsertAfter(n.Parent(), n, rawBlock("</div>"))
		case *passthrough.PassthroughInline:
			class := "math"
			if n.Delimiters.Open == "$$" {
				class = "math display"
			}
			n.Parent().ReplaceChild(n.Parent(), n, raw(`<span class="`+class+`">`+s.math(n.Segment.Value(s.source), n.Segment.Start)+"</span>"))
		case *passthrough.PassthroughBlock:
			n.Parent().ReplaceChild(n.Parent(), n, rawBlock(`<div class="math display">`+s.math(n.Lines().Value(s.source), n.Lines().At(0).Start)+"</div>\n"))
		}
	}
}

func walk(root ast.Node, visit func(ast.Node)) {
	visit(root)
	for child := root.FirstChild(); child != nil; child = child.NextSibling() {
		walk(child, visit)
	}
}

func raw(html string) ast.Node {
	n := ast.NewString([]byte(html))
	n.SetCode(true)
	return n
}

func rawBlock(html string) ast.Node {
	block := ast.NewTextBlock()
	block.AppendChild(block, raw(html))
	return block
}

// math returns a formula as escaped TeX, with holes for the values in it.
func (s *state) math(source []byte, offset int) string {
	s.doc.HasMath = true
	tex := strings.Trim(strings.TrimSpace(string(source)), "$")
	var out strings.Builder
	for i := strings.Index(tex, opener); i >= 0; i = strings.Index(tex, opener) {
		value, length := s.directive(tex[i:], offset+len(source)-len(tex)+i-2, true)
		out.WriteString(tex[:i] + value)
		tex = tex[i+length:]
	}
	return html.EscapeString(out.String() + tex)
}

func (s *state) plainText(root ast.Node) string {
	var text []byte
	walk(root, func(n ast.Node) {
		switch n := n.(type) {
		case *ast.Text:
			text = append(text, util.UnescapePunctuations(n.Value(s.source))...)
		case *ast.String:
			text = append(text, token().ReplaceAll(n.Value, []byte("…"))...)
		case *passthrough.PassthroughInline:
			text = append(text, bytes.Trim(n.Segment.Value(s.source), "$")...)
		}
	})
	return strings.TrimSpace(html.UnescapeString(string(text)))
}

func headingID(h *ast.Heading) string {
	value, _ := h.AttributeString("id")
	id, _ := value.([]byte)
	return string(id)
}

func (s *state) heading(h *ast.Heading, demote int) {
	h.Level = min(h.Level+demote, 6)
	heading := Heading{Pos: s.pos(h.Pos()), Level: h.Level, ID: headingID(h), Text: s.plainText(h)}
	if heading.ID == "" {
		heading.ID = "section-" + strconv.Itoa(len(s.doc.Headings)+1)
	}
	h.RemoveAttributes()
	h.SetAttributeString("id", []byte(prefixHole+heading.ID))
	h.InsertBefore(h, h.FirstChild(), raw(s.add(&Section{len(s.doc.Headings)})))
	s.doc.Headings = append(s.doc.Headings, heading)
}

var external = lazy.Regexp(`^([a-zA-Z][a-zA-Z0-9+.-]*:|//)`)

func (s *state) link(n ast.Node, destination []byte) []byte {
	if external().Match(destination) {
		return destination
	}
	return []byte(s.add(&Link{s.pos(n.Pos()), string(util.UnescapePunctuations(destination))}))
}

// checkPlace looks at where a token stands.
func (s *state) checkPlace(n *ast.String) {
	m := token().FindSubmatch(n.Value)
	if m == nil {
		return
	}
	i, _ := strconv.Atoi(string(m[1]))
	switch hole := s.holes[i].(type) {
	case *Reference:
		for up := n.Parent(); up != nil; up = up.Parent() {
			hole.Plain = hole.Plain || up.Kind() == ast.KindLink || up.Kind() == ast.KindImage
		}
	case *Directive:
		switch kind := n.Parent().Kind(); {
		case !hole.IsBlock(), kind == ast.KindTextBlock:
		case kind == ast.KindParagraph:
			s.blocks = append(s.blocks, string(m[0]))
		default:
			s.errs.Addf(hole.Pos, "a %s cannot stand here; give it a line of its own", hole.Name)
		}
	}
}

// nodeRenderer shows HTML as text where it is not allowed, so that nothing vanishes from a page.
type nodeRenderer struct{ rawHTML bool }

func (r nodeRenderer) RegisterFuncs(reg renderer.NodeRendererFuncRegisterer) {
	if !r.rawHTML {
		reg.Register(ast.KindRawHTML, renderAsText)
		reg.Register(ast.KindHTMLBlock, renderAsText)
	}
}

var comment = lazy.Regexp(`(?s)<!--.*?-->`)

func renderAsText(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	var text []byte
	start, end := "", ""
	switch n := n.(type) {
	case *ast.RawHTML:
		text = n.Segments.Value(source)
	case *ast.HTMLBlock:
		if text, start, end = n.Lines().Value(source), "<p>", "</p>\n"; n.HasClosure() {
			text = append(text, n.ClosureLine.Value(source)...)
		}
	}
	_, err := w.WriteString(start + html.EscapeString(comment().ReplaceAllString(string(text), "")) + end)
	return ast.WalkSkipChildren, err
}

package markdown

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"
)

func (c converter) inlines(parent ast.Node) []book.Inline {
	var inlines []book.Inline
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		inlines = c.appendInline(inlines, n)
	}
	return inlines
}

func (c converter) appendInline(inlines []book.Inline, n ast.Node) []book.Inline {
	text, ok := n.(*ast.Text)
	switch {
	case !ok:
		if in := c.inline(n); in != nil {
			return append(inlines, in)
		}
		return inlines
	case text.IsRaw():
		return append(inlines, book.Text(text.Value(c.source)))
	case text.HardLineBreak():
		return append(inlines, book.Text(unescape(text.Value(c.source))), book.LineBreak{})
	case text.SoftLineBreak():
		return append(inlines, book.Text(unescape(text.Value(c.source))+"\n"))
	}
	return append(inlines, book.Text(unescape(text.Value(c.source))))
}

// inline returns nil for a node that shows nothing.
func (c converter) inline(n ast.Node) book.Inline {
	switch n := n.(type) {
	case *held[*Directive]:
		return book.Text(c.resolver.Words(n.value))
	case *held[*Reference]:
		return c.resolver.Reference(n.value)
	case *held[*Equation]:
		return book.EquationNumber{ID: n.value.ID, Number: c.resolver.Equation(n.value)}
	case *held[*formula]:
		return book.Math{TeX: c.tex(n.value), Display: n.value.display}
	case *ast.String:
		if mark, _ := utf8.DecodeRune(n.Value); n.IsCode() { // as the typographer leaves it
			return book.Punctuation(mark)
		}
		return book.Text(unescape(n.Value))
	case *ast.CodeSpan:
		return c.code(n)
	case *ast.Emphasis:
		if n.Level == 2 {
			return &book.Span{Style: book.Strong, Inlines: c.inlines(n)}
		}
		return &book.Span{Style: book.Emphasis, Inlines: c.inlines(n)}
	case *east.Strikethrough:
		return &book.Span{Style: book.Deleted, Inlines: c.inlines(n)}
	case *ast.Link:
		return book.Link{Target: c.target(n, n.Destination), Title: unescape(n.Title), Inlines: c.inlines(n)}
	case *ast.Image:
		return book.Image{Source: c.target(n, n.Destination), Title: unescape(n.Title), Alt: c.inlines(n)}
	case *ast.AutoLink:
		return c.autoLink(n)
	case *east.FootnoteLink:
		return book.NoteMark{Number: n.Index, Repeat: n.RefIndex}
	case *ast.RawHTML:
		if c.rawHTML {
			return book.RawHTML(n.Segments.Value(c.source))
		}
		return withoutComments(string(n.Segments.Value(c.source)))
	}
	return nil
}

func (c converter) code(span ast.Node) book.Code {
	var code []byte
	for n := span.FirstChild(); n != nil; n = n.NextSibling() {
		if text, ok := n.(*ast.Text); ok {
			code = append(code, text.Value(c.source)...)
		}
	}
	return book.Code(bytes.ReplaceAll(code, []byte("\n"), []byte(" ")))
}

func (c converter) target(n ast.Node, destination []byte) *book.Target {
	if link := c.links[n]; link != nil {
		return c.resolver.Link(link)
	}
	return c.elsewhere(util.URLEscape(destination, true))
}

func (c converter) autoLink(n *ast.AutoLink) book.Link {
	address := util.URLEscape(n.URL(c.source), false)
	if n.AutoLinkType == ast.AutoLinkEmail && !strings.HasPrefix(strings.ToLower(string(address)), "mailto:") {
		address = append([]byte("mailto:"), address...)
	}
	return book.Link{Target: c.elsewhere(address), Inlines: []book.Inline{book.Text(n.Label(c.source))}}
}

// elsewhere returns an address outside the project. One that could run a
// script or open a file leads nowhere, unless the chapter may hold HTML anyway.
func (c converter) elsewhere(address []byte) *book.Target {
	if !c.rawHTML && html.IsDangerousURL(address) {
		return &book.Target{}
	}
	return &book.Target{URL: string(address)}
}

var escaped = lazy.Regexp(`\\[[:punct:]]|&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[[:alnum:]]+);`)

// unescape resolves backslashes and character references, each only once.
func unescape(text []byte) string {
	if !bytes.ContainsAny(text, `\&`) {
		return string(text)
	}
	return string(escaped().ReplaceAllFunc(text, func(match []byte) []byte {
		switch {
		case match[0] == '\\':
			return match[1:]
		case match[1] == '#': // goldmark would read a leading zero as octal
			return util.ResolveNumericReferences(append([]byte("&#"), bytes.TrimLeft(match[2:], "0")...))
		}
		return util.ResolveEntityNames(match)
	}))
}

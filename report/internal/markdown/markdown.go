// Package markdown reads a chapter once, and turns it into the blocks of a
// book as often as is wanted: for its own page, or for each area.
package markdown

import (
	"bytes"

	"github.com/gohugoio/hugo-goldmark-extensions/passthrough"
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A Document is a chapter. It is only read, so goroutines may share it.
type Document struct {
	Front  Front
	Places config.Places // of the front matter's keys
	// Legible is false if the front matter could not be read, so that the text cannot be run.
	Legible bool

	title, description Phrase
	titleIsHeading     bool
	controls           []span // the ifs, elses, ends and claims, in order
	ids                map[string]bool

	parser   *Parser
	file     string
	root     ast.Node
	source   []byte
	rawHTML  bool
	headings map[*ast.Heading]*Heading
	links    map[ast.Node]*Link // of the links and images that stay within the project
}

// A Resolver answers what a chapter cannot know by itself. It is asked in
// reading order. It may fill in the span and the target that it returns later,
// once all the chapters are numbered.
type Resolver interface {
	Speaker
	// Exhibit returns the table or figure of a directive.
	Exhibit(*Directive) *book.Exhibit
	// Blocks returns what any other directive makes that is no text.
	Blocks(*Directive) []book.Block
	// Section returns the number of a heading, or "".
	Section(*Heading) string
	// Equation returns the number of a formula.
	Equation(*Equation) string
	// Paragraph returns what stands for the text that say puts together.
	Paragraph(say func() []book.Inline) []book.Inline
	Reference(*Reference) *book.Span
	Link(*Link) *book.Target
}

// A Reference is @key, or several in square brackets.
type Reference struct {
	Pos       diag.Pos
	Items     []Cited
	Bracketed bool
	Plain     bool // it stands where no link may
}

// Cited is one key of a reference, with any words that stand around it in the brackets.
type Cited struct{ Before, Key, After string }

// A Link is an address within the project, written in a link or an image.
type Link struct {
	Pos         diag.Pos
	Destination string
}

// An Equation is the label {#eq-name} after a formula.
type Equation struct {
	Pos diag.Pos
	ID  string
}

// A Heading is a section of a chapter, from level 2 down.
type Heading struct {
	Pos      diag.Pos
	Level    int
	ID, Text string

	phrase Phrase
}

// A held is a node of goldmark's tree that holds something of ours.
type held[T any] struct {
	ast.BaseInline
	value T
}

var heldKind = ast.NewNodeKind("Held")

func hold[T any](value T) ast.Node { return &held[T]{value: value} }

func (*held[T]) Kind() ast.NodeKind              { return heldKind }
func (h *held[T]) Dump(source []byte, level int) { ast.DumpHelper(h, source, level, nil, nil) }

// state is what the steps that read one document share.
type state struct {
	doc    *Document
	file   string
	source []byte
	errs   diag.List
	// Where the source is cut from what was written, origins has the place of each of its bytes.
	written []byte
	origins []int
}

var stateKey = parser.NewContextKey()

func (s *state) pos(offset int) diag.Pos {
	before := s.source[:min(max(offset, 0), len(s.source))]
	if len(s.origins) > 0 {
		before = s.written[:s.origins[min(len(before), len(s.origins)-1)]]
	}
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return diag.Pos{File: s.file, Line: 1 + bytes.Count(before, []byte("\n")), Column: 1 + len(bytes.Runes(line))}
}

// A Parser reads chapters. It may be used from several goroutines.
type Parser struct {
	parser  parser.Parser
	rawHTML bool
}

var punctuation = map[extension.TypographicPunctuation]string{
	extension.LeftSingleQuote: "‘", extension.RightSingleQuote: "’", extension.Apostrophe: "’",
	extension.LeftDoubleQuote: "“", extension.RightDoubleQuote: "”",
	extension.LeftAngleQuote: "«", extension.RightAngleQuote: "»",
	extension.EnDash: "–", extension.EmDash: "—", extension.Ellipsis: "…",
}

// NewParser returns a Parser. Unless rawHTML is true, HTML in a chapter is taken as text.
func NewParser(rawHTML bool) *Parser {
	markdown := goldmark.New(
		goldmark.WithExtensions(
			extension.Table, extension.Strikethrough, extension.Linkify, extension.DefinitionList,
			extension.NewTypographer(extension.WithTypographicSubstitutions(punctuation)), extension.Footnote,
			passthrough.New(passthrough.Config{
				InlineDelimiters: []passthrough.Delimiters{{Open: "$", Close: "$"}},
				BlockDelimiters:  []passthrough.Delimiters{{Open: "$$", Close: "$$"}},
			}),
		),
		goldmark.WithParserOptions(
			parser.WithAutoHeadingID(), parser.WithHeadingAttribute(),
			parser.WithInlineParsers(util.Prioritized(inlineParser{}, 150)),
		),
	)
	return &Parser{markdown.Parser(), rawHTML}
}

// Parse reads a chapter. Errors call it by the given file name. Beside an
// error, the document is of use only for finding what else is wrong.
func (p *Parser) Parse(source []byte, file string) (*Document, error) {
	s := &state{doc: p.newDocument(), file: file, source: source}
	s.errs.Add(s.frontMatter())
	s.read()
	s.errs.Add(checkNesting(s.doc.controls))
	return s.doc, s.errs.Err()
}

func (p *Parser) newDocument() *Document {
	return &Document{
		parser: p, rawHTML: p.rawHTML,
		headings: map[*ast.Heading]*Heading{}, links: map[ast.Node]*Link{}, ids: map[string]bool{},
	}
}

// read parses the text that follows the front matter.
func (s *state) read() {
	doc, context := s.doc, parser.NewContext()
	context.Set(stateKey, s)
	doc.file, doc.source = s.file, s.source
	doc.root = doc.parser.parser.Parse(text.NewReader(s.source), parser.WithContext(context))
	s.prepare(doc.root)
}

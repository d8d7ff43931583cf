// Package markdown reads a chapter into finished HTML with holes: one for each
// directive, reference and link, to be filled once the whole report is known.
package markdown

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/gohugoio/hugo-goldmark-extensions/passthrough"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A Document is a chapter. Its HTML is the Parts in order.
type Document struct {
	Front    Front
	Places   config.Places // of the front matter's keys
	Parts    []Part
	Headings []Heading
	HasMath  bool
}

// Front is a chapter's front matter.
type Front struct {
	Title       string   `yaml:"title" doc:"The title; by default the first heading."`
	Description string   `yaml:"description" doc:"A sentence for the contents and for search engines."`
	Slug        string   `yaml:"slug" doc:"The name of the page; by default the file's, less its leading number."`
	ID          string   `yaml:"id" doc:"Lets @sec-ID refer to the chapter."`
	Part        string   `yaml:"part" doc:"Starts a part of the book with this title."`
	Draft       bool     `yaml:"draft" doc:"Leaves the chapter out."`
	Each        string   `yaml:"each" doc:"An analysis; the chapter becomes a page for each of its areas."`
	By          []string `yaml:"by" doc:"With each, the columns that name an area; by default every grouping but sex and year."`
}

// A Part is some HTML, and then a hole unless it is the last.
type Part struct {
	HTML string
	Hole Hole
}

// A Hole is a [*Directive], a [*Reference], a [*Link], an [*Equation], a [*Section] or an [IDPrefix].
type Hole interface{ hole() }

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

// A Section is where the number of a heading goes. Index is its place in Headings.
type Section struct{ Index int }

// IDPrefix stands before each id, and each link to one, so that several chapters can share a page.
type IDPrefix struct{}

func (*Directive) hole() {}
func (*Reference) hole() {}
func (*Link) hole()      {}
func (*Equation) hole()  {}
func (*Section) hole()   {}
func (IDPrefix) hole()   {}

// A Heading is a section of a chapter, from level 2 down.
type Heading struct {
	Pos      diag.Pos
	Level    int
	ID, Text string
}

// state is what the parsers and renderers of one document share.
type state struct {
	doc    *Document
	file   string
	source []byte
	holes  []Hole
	blocks []string // the tokens of the directives that break a paragraph
	errs   diag.List
}

// A token stands for a hole while goldmark renders. It is made of letters and
// digits, which no step escapes.
const (
	tokenStart = "GRAUNTHOLE"
	prefixHole = tokenStart + "0X"
)

var (
	token          = lazy.Regexp(tokenStart + `(\d+)X`)
	emptyParagraph = lazy.Regexp(`<p>\s*</p>\n?`)
	stateKey       = parser.NewContextKey()
)

func (s *state) add(h Hole) string {
	s.holes = append(s.holes, h)
	return tokenStart + strconv.Itoa(len(s.holes)-1) + "X"
}

func (s *state) pos(offset int) diag.Pos {
	before := s.source[:min(max(offset, 0), len(s.source))]
	return diag.Pos{File: s.file, Line: 1 + bytes.Count(before, []byte("\n")), Column: 1 + len(bytes.Runes(before[bytes.LastIndexByte(before, '\n')+1:]))}
}

// A Parser reads chapters. It may be used from several goroutines.
type Parser struct{ markdown goldmark.Markdown }

// NewParser returns a Parser. Unless rawHTML is true, HTML in a chapter is shown as text.
func NewParser(rawHTML bool) *Parser {
	options := []renderer.Option{renderer.WithNodeRenderers(util.Prioritized(nodeRenderer{rawHTML}, 1))}
	if rawHTML {
		options = append(options, html.WithUnsafe())
	}
	return &Parser{goldmark.New(
		goldmark.WithExtensions(
			extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignStyle)),
			extension.Strikethrough, extension.Linkify, extension.DefinitionList, extension.Typographer,
			extension.NewFootnote(extension.WithFootnoteIDPrefix(prefixHole)),
			passthrough.New(passthrough.Config{
				InlineDelimiters: []passthrough.Delimiters{{Open: "$", Close: "$"}},
				BlockDelimiters:  []passthrough.Delimiters{{Open: "$$", Close: "$$"}},
			}),
		),
		goldmark.WithParserOptions(parser.WithAutoHeadingID(), parser.WithHeadingAttribute(), parser.WithInlineParsers(util.Prioritized(inlineParser{}, 150))),
		goldmark.WithRendererOptions(options...),
	)}
}

// Parse reads a chapter. Errors call it by the given file name.
func (p *Parser) Parse(source []byte, file string) (*Document, error) {
	s := &state{doc: &Document{}, file: file, holes: []Hole{IDPrefix{}}}
	if s.source = source; bytes.Contains(source, []byte(tokenStart)) {
		return nil, diag.Errorf(s.pos(bytes.Index(source, []byte(tokenStart))), "the word %s is reserved; remove it", tokenStart)
	}
	s.errs.Add(s.frontMatter())
	context := parser.NewContext()
	context.Set(stateKey, s)
	root := p.markdown.Parser().Parse(text.NewReader(s.source), parser.WithContext(context))
	s.prepare(root)
	var out bytes.Buffer
	if err := p.markdown.Renderer().Render(&out, s.source, root); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	s.split(out.String())
	return s.doc, s.errs.Err()
}

// frontMatter reads the front matter, and blanks it out so that lines keep their numbers.
func (s *state) frontMatter() error {
	front, end := []byte(nil), 0
	if first, rest, _ := bytes.Cut(s.source, []byte("\n")); string(bytes.TrimSpace(first)) == "---" {
		at := len(first) + 1
		for line := range bytes.Lines(rest) {
			if string(bytes.TrimSpace(line)) == "---" {
				front, end = s.source[len(first):at], at+len(line)
				break
			}
			at += len(line)
		}
		if end == 0 {
			return diag.Errorf(s.pos(0), "the front matter never ends; close it with a line of ---")
		}
	}
	s.source = append(bytes.Repeat([]byte("\n"), bytes.Count(s.source[:end], []byte("\n"))), s.source[end:]...)
	node, err := config.Parse(front, s.file)
	if err != nil {
		return err
	}
	var errs diag.List
	s.doc.Places, err = config.Decode(node, &s.doc.Front)
	errs.Add(err)
	f := &s.doc.Front
	for _, field := range [][2]string{{"title", f.Title}, {"description", f.Description}, {"part", f.Part}} {
		if strings.Contains(field[1], opener) {
			errs.Addf(s.doc.Places.At(field[0]), "%s is plain text and cannot hold a directive; move the directive into the chapter", field[0])
		}
	}
	return errs.Err()
}

func (s *state) split(page string) {
	for _, block := range s.blocks {
		page = strings.Replace(page, block, "</p>"+block+"<p>", 1)
	}
	page = emptyParagraph().ReplaceAllString(page, "")
	from := 0
	for _, m := range token().FindAllStringSubmatchIndex(page, -1) {
		if i, err := strconv.Atoi(page[m[2]:m[3]]); err == nil && i < len(s.holes) {
			s.doc.Parts, from = append(s.doc.Parts, Part{page[from:m[0]], s.holes[i]}), m[1]
		}
	}
	s.doc.Parts = append(s.doc.Parts, Part{HTML: page[from:]})
}

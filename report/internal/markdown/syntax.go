package markdown

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// inlineParser finds directives, references and equation labels, and leaves a node for each.
type inlineParser struct{}

const keyPattern = `[\pL\pN](?:[\pL\pN_-]*[\pL\pN])?`

var (
	bareReference = lazy.Regexp(`^@(` + keyPattern + `)`)
	citation      = lazy.Regexp(`^((?:[^@]*\s)?)@(` + keyPattern + `)([^@]*)$`)
	equationLabel = lazy.Regexp(`^\{#(eq-` + keyPattern + `)\}`)
	directiveName = "(" + strings.Join(directives, "|") + ")"
	nearDirective = lazy.Regexp(`^(\{\{%|\{\{?[\s<]*` + directiveName + `\s.*\}\}|\{<\s*` + directiveName + `\s)`)
	controlName   = lazy.Regexp(`^\{\{<\s*(if|else|end)`)
	footnoteMark  = lazy.Regexp(`^\[\^([^\]\s]+)\]`)
)

func (inlineParser) Trigger() []byte { return []byte("{@[$") }

func (inlineParser) Parse(_ ast.Node, block text.Reader, pc parser.Context) ast.Node {
	s, _ := pc.Get(stateKey).(*state)
	line, segment := block.PeekLine()
	var n ast.Node
	var length int
	switch line[0] {
	case '$':
		n, length = s.dollar(restOfBlock(block), segment.Start)
	case '@':
		n, length = s.at(line, block.PrecendingCharacter(), segment.Start)
	case '[':
		n, length = s.bracket(line, restOfBlock(block), segment.Start)
	case '{':
		n, length = s.brace(line, block, segment.Start)
	}
	for rest, _ := block.PeekLine(); length > 0 && rest != nil; rest, _ = block.PeekLine() {
		if length < len(rest) {
			block.Advance(length)
			break
		}
		length -= len(rest)
		block.AdvanceLine()
	}
	return n
}

// dollar takes a dollar sign that opens no formula.
func (s *state) dollar(rest string, offset int) (ast.Node, int) {
	inner, display := strings.CutPrefix(rest, "$$")
	if display && len(rest) < lookAhead && !strings.Contains(inner, "$$") {
		s.errs.Addf(s.pos(offset), "this formula never ends; close it with $$ before the next empty line")
		return ast.NewString([]byte("$$")), 2
	}
	if !opensMath(rest) {
		return ast.NewString([]byte("$")), 1
	}
	return nil, 0
}

// at takes @key, unless it is within a word or an address.
func (s *state) at(line []byte, before rune, offset int) (ast.Node, int) {
	m := bareReference().FindSubmatch(line)
	if m == nil || unicode.IsLetter(before) || unicode.IsDigit(before) || before == '/' {
		return nil, 0
	}
	return hold(&Reference{Pos: s.pos(offset), Items: []Cited{{Key: string(m[1])}}}), len(m[0])
}

// bracket takes citations in square brackets.
func (s *state) bracket(line []byte, rest string, offset int) (ast.Node, int) {
	// A footnote that has its text never gets here, as its own parser comes first.
	if m := footnoteMark().FindSubmatch(line); m != nil {
		s.errs.Addf(s.pos(offset), "the footnote %s has no text; add a line that starts with %s:", m[0], m[0])
	}
	items, length := citations(rest)
	if items == nil {
		return nil, 0
	}
	return hold(&Reference{Pos: s.pos(offset), Items: items, Bracketed: true}), length
}

// brace takes the label of an equation, or a directive.
func (s *state) brace(line []byte, block text.Reader, offset int) (ast.Node, int) {
	if m := equationLabel().FindSubmatch(line); m != nil {
		s.doc.ids[string(m[1])] = true
		return hold(&Equation{s.pos(offset), string(m[1])}), len(m[0])
	}
	if !bytes.HasPrefix(line, []byte(opener)) {
		if nearDirective().Match(line) {
			s.errs.Addf(s.pos(offset), "write a directive between %s and %s", opener, closer)
		}
		return nil, 0
	}
	d, shown, length := s.directive(restOfBlock(block), offset, false)
	if d == nil {
		return ast.NewString([]byte(shown)), length
	}
	return hold(d), length
}

// directive reads the directive with which text starts, or else returns what is shown in its place.
func (s *state) directive(text string, offset int, inMath bool) (d *Directive, shown string, length int) {
	if shown, length = escapedDirective(text); length > 0 {
		return nil, shown, length
	}
	d, length, err := parseDirective(text)
	if err != nil {
		s.errs.Addf(s.pos(offset), "%v", err)
		if m := controlName().FindStringSubmatch(text); m != nil && !inMath { // so that its fellows raise no errors
			s.noteControl(&Directive{Pos: s.pos(offset), Name: m[1]}, offset)
		}
		return nil, "", len(opener)
	}
	d.setPos(s.pos(offset))
	switch d.InMath = inMath; {
	case inMath && (d.IsBlock() || d.isControl()):
		s.errs.Addf(d.Pos, "%s cannot stand within a formula; close the formula first", d.called())
		return nil, "", length
	case d.isControl():
		s.noteControl(d, offset)
	}
	s.readParams(d, offset)
	return d, "", length
}

// readParams reads the directives within a directive's settings, and notes its id.
func (s *state) readParams(d *Directive, offset int) {
	next := func() diag.Pos {
		offset = min(offset+1, len(s.source))
		offset += max(bytes.Index(s.source[offset:], []byte(opener)), 0)
		return s.pos(offset)
	}
	for i, p := range d.Params {
		if prefix := idPrefixes[d.Name]; p.Key == "id" && prefix != "" {
			s.doc.ids[prefix+strings.TrimPrefix(p.Value, prefix)] = true
		}
		if HasDirective(p.Value) {
			phrase, err := parsePhrase(p.Value, next)
			s.errs.Add(err)
			d.Params[i].Phrase = &phrase
		}
	}
}

var idPrefixes = map[string]string{Table: "tbl-", Figure: "fig-", Map: "fig-"}

// lookAhead bounds how far a directive, a citation or a formula is followed.
const lookAhead = 4096

// restOfBlock returns the text from the reader's place on, without moving it.
func restOfBlock(block text.Reader) string {
	number, place := block.Position()
	defer block.SetPosition(number, place)
	var rest strings.Builder
	for line, _ := block.PeekLine(); line != nil && rest.Len() < lookAhead; line, _ = block.PeekLine() {
		rest.Write(line[:min(len(line), lookAhead)])
		block.AdvanceLine()
	}
	return rest.String()
}

// opensMath tells a formula from a price, as Pandoc does: a formula has no
// space just within its dollar signs, and no digit after them.
func opensMath(text string) bool {
	if strings.HasPrefix(text, "$$") {
		return true
	}
	inner, after, closed := strings.Cut(text[1:], "$")
	return closed && inner == strings.TrimSpace(inner) && (after == "" || after[0] < '0' || after[0] > '9')
}

// citations reads [see @a, p. 3; @b], unless that is the text of a link.
func citations(text string) (items []Cited, length int) {
	inner, after, closed := strings.Cut(text[1:], "]")
	if !closed || strings.Contains(inner, "[") || strings.Contains(inner, opener) || strings.HasPrefix(after, "(") {
		return nil, 0
	}
	for part := range strings.SplitSeq(inner, ";") {
		m := citation().FindStringSubmatch(strings.TrimSpace(part))
		if m == nil {
			return nil, 0
		}
		items = append(items, Cited{m[1], m[2], m[3]})
	}
	return items, len(inner) + 2
}

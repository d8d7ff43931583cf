package markdown

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// inlineParser finds directives, references and equation labels, and leaves a token for each.
type inlineParser struct{}

const keyPattern = `[\pL\pN](?:[\pL\pN_-]*[\pL\pN])?`

var (
	bareReference = lazy.Regexp(`^@(` + keyPattern + `)`)
	citation      = lazy.Regexp(`^((?:[^@]*\s)?)@(` + keyPattern + `)([^@]*)$`)
	equationLabel = lazy.Regexp(`^\{#(eq-` + keyPattern + `)\}`)
	nearDirective = lazy.Regexp(`^(\{\{%|\{\{?[\s<]*(` + strings.Join(directives, "|") + `)\s.*\}\}|\{<\s*(` + strings.Join(directives, "|") + `)\s)`)
	footnoteMark  = lazy.Regexp(`^\[\^([^\]\s]+)\]`)
)

func (inlineParser) Trigger() []byte { return []byte("{@[$") }

func (inlineParser) Parse(_ ast.Node, block text.Reader, pc parser.Context) ast.Node {
	s, _ := pc.Get(stateKey).(*state)
	line, segment := block.PeekLine()

	leave := func(length int, value string) ast.Node {
		for rest, _ := block.PeekLine(); length > 0 && rest != nil; rest, _ = block.PeekLine() {
			if length < len(rest) {
				block.Advance(length)
				break
			}
			length -= len(rest)
			block.AdvanceLine()
		}
		return ast.NewString([]byte(value))
	}
	switch line[0] {
	case '$':
		rest := restOfBlock(block)
		if inner, display := strings.CutPrefix(rest, "$$"); display && len(rest) < lookAhead && !strings.Contains(inner, "$$") {
			s.errs.Addf(s.pos(segment.Start), "this formula never ends; close it with $$ before the next empty line")
			return leave(2, "$$")
		}
		if !opensMath(rest) {
			return leave(1, "$")
		}
	case '@':
		before := block.PrecendingCharacter()
		if m := bareReference().FindSubmatch(line); m != nil && !unicode.IsLetter(before) && !unicode.IsDigit(before) && before != '/' {
			return leave(len(m[0]), s.add(&Reference{Pos: s.pos(segment.Start), Items: []Cited{{Key: string(m[1])}}}))
		}
	case '[':
		// A footnote that has its text never gets here, as its own parser comes first.
		if m := footnoteMark().FindSubmatch(line); m != nil {
			s.errs.Addf(s.pos(segment.Start), "the footnote %s has no text; add a line that starts with %s:", m[0], m[0])
		}
		if items, length := citations(restOfBlock(block)); items != nil {
			return leave(length, s.add(&Reference{Pos: s.pos(segment.Start), Items: items, Bracketed: true}))
		}
	case '{':
		if m := equationLabel().FindSubmatch(line); m != nil {
			return leave(len(m[0]), s.add(&Equation{s.pos(segment.Start), string(m[1])}))
		}
		if !bytes.HasPrefix(line, []byte(opener)) && nearDirective().Match(line) {
			s.errs.Addf(s.pos(segment.Start), "write a directive between %s and %s", opener, closer)
		}
		if bytes.HasPrefix(line, []byte(opener)) {
			value, length := s.directive(restOfBlock(block), segment.Start, false)
			return leave(length, value)
		}
	}
	return nil
}

// directive returns what replaces the directive with which text starts, and its length.
func (s *state) directive(text string, offset int, inMath bool) (string, int) {
	// As in Hugo, {{</* … */>}} shows a directive without running it.
	if rest, escaped := strings.CutPrefix(text, opener+"/*"); escaped {
		if inner, after, ok := strings.Cut(rest, "*/"+closer); ok {
			return opener + inner + closer, len(text) - len(after)
		}
	}
	d, length, err := parseDirective(text)
	if err != nil {
		s.errs.Addf(s.pos(offset), "%v", err)
		return "", len(opener)
	}
	if d.Pos, d.InMath = s.pos(offset), inMath; inMath && d.IsBlock() {
		s.errs.Addf(d.Pos, "a %s cannot stand within a formula; close the formula first", d.Name)
	}
	return s.add(d), length
}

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

package markdown

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/diag"
)

// A Speaker runs the directives that stand within text.
type Speaker interface {
	// Words returns what a directive says within the text, or within a formula.
	Words(*Directive) string
	// Holds runs the test of an if or a claim. Where ok is false it could not, and neither branch is taken.
	Holds(*Directive) (holds, ok bool)
}

// A span is a directive and the bytes that it takes up.
type span struct {
	start, end int
	*Directive
}

// checkNesting reports each if, else and end that lacks its fellow.
func checkNesting(spans []span) error {
	type open struct {
		pos     diag.Pos
		hasElse bool
	}
	var errs diag.List
	var stack []open
	for _, s := range spans {
		switch top := len(stack) - 1; {
		case s.Name == If:
			stack = append(stack, open{pos: s.Pos})
		case s.Name != Else && s.Name != End:
		case top < 0:
			errs.Addf(s.Pos, "this %s belongs to no if; remove it, or put {{< if … >}} before it", s.Name)
		case s.Name == End:
			stack = stack[:top]
		case stack[top].hasElse:
			errs.Addf(s.Pos, "the if on line %d has an else already; for a third case, put another if within that else",
				stack[top].pos.Line)
		default:
			stack[top].hasElse = true
		}
	}
	for _, unclosed := range stack {
		errs.Addf(unclosed.pos, "this if never ends; put {{< end >}} after the text that it governs")
	}
	return errs.Err()
}

// A branch is the state of an if that has not yet ended.
type branch struct{ taken, settled bool }

// choose returns a text without its conditions and claims, and without the branches that are not taken.
func choose(text []byte, spans []span, speaker Speaker) *cutting {
	c, from := &cutting{}, 0
	var stack []branch
	taken := func() bool { return len(stack) == 0 || stack[len(stack)-1].taken }
	for _, s := range spans {
		if !s.isControl() || s.start < from {
			continue
		}
		live, holds, ok := taken(), false, false
		if live {
			c.keep(text, from, s.start)
			c.seams = append(c.seams, len(c.text))
		}
		if from = s.end; live && s.Test != nil {
			holds, ok = speaker.Holds(s.Directive)
		}
		switch top := len(stack) - 1; {
		case s.Name == If:
			stack = append(stack, branch{taken: ok && holds, settled: !ok || holds})
		case s.Name == Else && top >= 0:
			stack[top] = branch{taken: !stack[top].settled, settled: true}
		case s.Name == End && top >= 0:
			stack = stack[:top]
		}
	}
	if taken() {
		c.keep(text, from, len(text))
	}
	c.mend()
	return c
}

// Choose returns the chapter as it reads on one page, with its conditions settled and its claims tested.
//
// The text is cut and then read again, so that a condition may hold any part
// of it: some words, an item of a list, a row of a table, or whole sections.
func (d *Document) Choose(speaker Speaker) (*Document, error) {
	if len(d.controls) == 0 {
		return d, nil
	}
	c := choose(d.source, d.controls, speaker)
	chosen := d.parser.newDocument()
	chosen.Front, chosen.Places, chosen.description = d.Front, d.Places, d.description
	if d.titleIsHeading {
		chosen.Front.Title = ""
	} else {
		chosen.title = d.title
	}
	s := &state{doc: chosen, file: d.file, source: c.text, written: d.source, origins: c.origins}
	s.read()
	return chosen, s.errs.Err()
}

// noteControl records an if, else, end or claim at its place in the source.
func (s *state) noteControl(d *Directive, offset int) {
	rest := string(s.source[offset:min(offset+lookAhead, len(s.source))])
	_, length, err := parseDirective(rest)
	if err != nil {
		length = len(opener)
	}
	i, found := slices.BinarySearchFunc(s.doc.controls, offset, func(c span, at int) int {
		return cmp.Compare(c.start, at)
	})
	if !found {
		s.doc.controls = slices.Insert(s.doc.controls, i, span{offset, offset + length, d})
	}
}

// Names reports whether the chapter gives something an id such as tbl-men, be it in a branch that is not taken.
func (d *Document) Names(id string) bool { return d.ids[id] }

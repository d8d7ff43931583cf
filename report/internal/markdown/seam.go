package markdown

import (
	"bytes"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/lazy"
)

// A cutting is what is left of a text when parts are taken out.
type cutting struct {
	text    []byte
	origins []int // for each byte, its place in the whole text
	seams   []int // the places, in order, where something was taken out
}

func (c *cutting) keep(whole []byte, from, to int) {
	c.text = append(c.text, whole[from:to]...)
	for i := from; i < to; i++ {
		c.origins = append(c.origins, i)
	}
}

// remove takes out some bytes, and the seams among them.
func (c *cutting) remove(from, to int) {
	c.text, c.origins = slices.Delete(c.text, from, to), slices.Delete(c.origins, from, to)
	for len(c.seams) > 0 && c.seams[len(c.seams)-1] >= from {
		c.seams = c.seams[:len(c.seams)-1]
	}
}

// mend closes every seam, so that the text reads as if it had been written without what is gone.
func (c *cutting) mend() {
	for len(c.seams) > 0 {
		at := c.seams[len(c.seams)-1]
		c.remove(at, at)
		c.mendLine(c.mendPunctuation(c.mendPairs(at)))
	}
}

const blanks = " \t"

// around returns where the blanks on either side of a place begin and end.
func (c *cutting) around(at int) (from, to int) {
	return len(bytes.TrimRight(c.text[:at], blanks)), len(c.text) - len(bytes.TrimLeft(c.text[at:], blanks))
}

// lineAt returns where the line that holds a place starts.
func (c *cutting) lineAt(at int) int { return bytes.LastIndexByte(c.text[:at], '\n') + 1 }

var pairs = [][2]string{
	{"(", ")"}, {"“", "”"}, {`"`, `"`}, {"**", "**"}, {"__", "__"}, {"~~", "~~"}, {"*", "*"}, {"_", "_"},
}

// mendPairs removes the brackets and the marks of emphasis that now enclose nothing. It returns the seam's new place.
func (c *cutting) mendPairs(at int) int {
	for _, pair := range pairs {
		before, opens := bytes.CutSuffix(c.text[:at], []byte(pair[0]))
		opens = opens && (len(before) == 0 || strings.IndexByte(" \t\n(*_", before[len(before)-1]) >= 0)
		if opens && bytes.HasPrefix(c.text[at:], []byte(pair[1])) {
			c.remove(len(before), at+len(pair[1]))
			return c.mendPairs(len(before))
		}
	}
	return at
}

var (
	// closing matches a mark that follows a word with no space. French has one before the others, and keeps it.
	closing      = lazy.Regexp(`^(?:[ \t]*[.,]|[;:!?])(?:[\s)*_"]|$)|^[ \t]*\)`)
	endsEmphasis = lazy.Regexp(`^[*_]{1,3}(?:[\s.,;:!?)]|$)`)
	// opening matches the start of a line that has no words yet.
	opening  = lazy.Regexp(`^[ \t>]*(?:(?:[-+*]|\d{1,9}[.)]|#{1,6})[ \t]+)?$`)
	newBlock = lazy.Regexp(`^[ \t>]*(?:(?:[-+*]|\d{1,9}[.)]|#{1,6})(?:\s|$)|\n|$)`)
)

// mendPunctuation joins a mark after the seam to the word before, or drops
// one that has nothing left to close. It returns the seam's new place.
func (c *cutting) mendPunctuation(at int) int {
	if !closing().Match(c.text[at:]) {
		return at
	}
	from, to := c.around(at)
	line := c.lineAt(at)
	if from == line && line > 0 && !opening().Match(c.text[c.lineAt(line-1):line-1]) {
		from, _ = c.around(line - 1) // the sentence began on the line before
	} else if opening().Match(c.text[line:at]) {
		c.remove(at, to+1)
		return at
	}
	switch last, mark := c.text[from-1], c.text[to]; {
	case last == ',' || last == ':' || last == ';' && !endsInEntity().Match(c.text[max(from-12, 0):from]):
		from--
	case mark == '.' && strings.IndexByte(".!?", last) >= 0:
		to++
	}
	c.remove(from, to)
	return from
}

var endsInEntity = lazy.Regexp(`&#?\w+;$`)

// mendLine leaves one space at the most, and no line or item that has become empty.
func (c *cutting) mendLine(at int) {
	from, to := c.around(at)
	line := c.lineAt(at)
	first, last := opening().Match(c.text[line:at]), to == len(c.text) || c.text[to] == '\n'
	next := min(to+1, len(c.text))
	isItem := first && len(bytes.Trim(c.text[line:at], " \t>")) > 0 && !bytes.Contains(c.text[line:at], []byte("#"))
	switch {
	case last && isItem && !newBlock().Match(c.text[next:]): // its words are on the next line
		_, to = c.around(next)
		c.remove(at, to)
	case first && last:
		c.remove(line, next)
	case first:
		c.remove(at, to)
	case last && to-at >= 2, endsEmphasis().Match(c.text[at:]): // two spaces are the author's own line break
		c.remove(from, at)
	case last || c.text[from-1] == '(':
		c.remove(from, to)
	case to > from:
		c.remove(from, to-1)
	}
}

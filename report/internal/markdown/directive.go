package markdown

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/graunt/graunt/report/internal/diag"
)

// A Directive is {{< name word word key=value key="a value" >}}.
type Directive struct {
	Pos    diag.Pos
	Name   string
	Words  []string
	Params []Param
	InMath bool
}

// A Param is one key=value of a directive.
type Param struct {
	Key, Value string
	Quoted     bool
}

// The directives.
const (
	Table  = "table"
	Figure = "figure"
	Value  = "value"
	Area   = "area"
)

var directives = []string{Table, Figure, Value, Area}

// IsBlock reports whether the directive makes a table or a figure, and not text.
func (d *Directive) IsBlock() bool { return d.Name == Table || d.Name == Figure }

const (
	opener = "{{<"
	closer = ">}}"
)

// parseDirective reads the directive with which text starts, and returns its length too.
func parseDirective(text string) (*Directive, int, error) {
	d, rest := &Directive{}, strings.TrimPrefix(text, opener)
	for {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		if rest == "" || strings.HasPrefix(rest, opener) {
			return nil, 0, errors.New("this directive never ends; close it with " + closer)
		}
		if strings.HasPrefix(rest, closer) {
			break
		}
		word, quoted, after, err := readWord(rest, true)
		if err != nil {
			return nil, 0, err
		}
		if rest = after; quoted || !strings.HasPrefix(rest, "=") {
			d.Words = append(d.Words, word)
			continue
		}
		p := Param{Key: word}
		if p.Value, p.Quoted, rest, err = readWord(rest[1:], false); err != nil {
			return nil, 0, err
		}
		switch {
		case p.Key == "" || p.Value == "" && !p.Quoted:
			return nil, 0, errors.New("write each setting as key=value, with no space around the =")
		case strings.Contains(p.Value, opener):
			return nil, 0, fmt.Errorf(
				"%s is plain text and cannot hold a directive; give the number in the text nearby", p.Key)
		case slices.ContainsFunc(d.Params, func(other Param) bool { return other.Key == p.Key }):
			return nil, 0, fmt.Errorf("%s is given twice; list its values as %s=A,B", p.Key, p.Key)
		}
		d.Params = append(d.Params, p)
	}
	if len(d.Words) == 0 {
		return nil, 0, fmt.Errorf("this directive is empty; start it with one of %s", strings.Join(directives, ", "))
	}
	if d.Name, d.Words = d.Words[0], d.Words[1:]; !slices.Contains(directives, d.Name) {
		return nil, 0, fmt.Errorf("unknown directive %q; %s", d.Name, diag.Suggest(d.Name, directives))
	}
	return d, len(text) - len(rest) + len(closer), nil
}

// quotes pairs the marks that may enclose a value, the curly ones of word processors among them.
var quotes = map[rune]rune{'"': '"', '\'': '\'', '“': '”'}

func readWord(text string, isKey bool) (word string, quoted bool, rest string, err error) {
	first, size := utf8.DecodeRuneInString(text)
	end, quoted := quotes[first]
	if !quoted {
		for i, r := range text {
			if unicode.IsSpace(r) || isKey && r == '=' || strings.HasPrefix(text[i:], closer) {
				return text[:i], false, text[i:], nil
			}
		}
		return text, false, "", nil
	}
	var value strings.Builder
	for i := size; i < len(text); i += size {
		var r rune
		r, size = utf8.DecodeRuneInString(text[i:])
		switch {
		case r == end:
			return value.String(), true, text[i+size:], nil
		case r == '\\' && strings.HasPrefix(text[i+1:], string(end)):
			r, size = end, 1+utf8.RuneLen(end)
		case r == '\n':
			r = ' '
		}
		value.WriteRune(r)
	}
	return "", false, "", fmt.Errorf("a value in quotes never ends; close it with %c", end)
}

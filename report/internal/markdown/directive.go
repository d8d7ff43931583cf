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
	// Test is what an if or a claim asks. It has all their params.
	Test *Directive
}

// A Param is one key=value of a directive.
type Param struct {
	Key, Value string
	// Values are those that commas part, outside quotes.
	Values []string
	// Phrase is not nil where the value holds directives.
	Phrase *Phrase
}

// The directives.
const (
	Table    = "table"
	Figure   = "figure"
	Map      = "map"
	Headline = "headline"
	Notes    = "notes"

	Calculator = "calculator"

	Value   = "value"
	Year    = "year"
	Limits  = "limits"
	Change  = "change"
	Gap     = "gap"
	Ratio   = "ratio"
	Highest = "highest"
	Lowest  = "lowest"
	Count   = "count"
	Area    = "area"

	If    = "if"
	Else  = "else"
	End   = "end"
	Claim = "claim"
)

var (
	blockDirectives   = []string{Table, Figure, Map, Headline, Notes, Calculator}
	textDirectives    = []string{Value, Year, Limits, Change, Gap, Ratio, Highest, Lowest, Count, Area}
	controlDirectives = []string{If, Else, End, Claim}
	directives        = slices.Concat(blockDirectives, textDirectives, controlDirectives)

	// phraseKeys are the settings that may hold directives.
	phraseKeys = []string{"caption", "note", "alt", "label", "xlabel", "ylabel"}
)

// IsBlock reports whether the directive makes a block, such as a table, and not text.
func (d *Directive) IsBlock() bool { return slices.Contains(blockDirectives, d.Name) }

func (d *Directive) isControl() bool { return slices.Contains(controlDirectives, d.Name) }

// called names the directive within an error.
func (d *Directive) called() string {
	switch d.Name {
	case Notes:
		return d.Name
	case If, Else, End:
		return "an " + d.Name
	}
	return "a " + d.Name
}

func (d *Directive) setPos(pos diag.Pos) {
	if d.Pos = pos; d.Test != nil {
		d.Test.Pos = pos
	}
}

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
		word, quoted, after, err := readWord(rest, '=')
		if err != nil {
			return nil, 0, err
		}
		if rest = after; quoted || !strings.HasPrefix(rest, "=") {
			d.Words = append(d.Words, word)
			continue
		}
		p := Param{Key: word}
		if p.Values, quoted, rest, err = readList(rest[1:]); err != nil {
			return nil, 0, err
		}
		switch p.Value = strings.Join(p.Values, ","); {
		case p.Key == "" || p.Value == "" && !quoted:
			return nil, 0, errors.New("write each setting as key=value, with no space around the =")
		case HasDirective(p.Value) && !slices.Contains(phraseKeys, p.Key):
			return nil, 0, fmt.Errorf("%s is plain text and cannot hold a directive; only %s can",
				p.Key, strings.Join(phraseKeys, ", "))
		case HasDirective(p.Value) && !quoted:
			return nil, 0, fmt.Errorf(`put quotes around a %s that holds a directive: %[1]s="…"`, p.Key)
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
	if err := d.readTest(); err != nil {
		return nil, 0, err
	}
	return d, len(text) - len(rest) + len(closer), nil
}

// readTest reads what follows the name of an if, else, end or claim.
func (d *Directive) readTest() error {
	switch {
	case d.Name == Else && len(d.Words)+len(d.Params) > 0:
		return errors.New("an else takes no test; write {{< else >}}, and put another if within it")
	case d.Name == End && len(d.Words)+len(d.Params) > 0:
		return errors.New("an end takes no other words; write {{< end >}}")
	case d.Name != If && d.Name != Claim:
		return nil
	case len(d.Words) == 0:
		return fmt.Errorf("%s needs a test, as in {{< %s change NAME ex age=0 is=rose >}}", d.called(), d.Name)
	case !slices.Contains(textDirectives, d.Words[0]):
		return fmt.Errorf("%s cannot test %q; %s", d.called(), d.Words[0], diag.Suggest(d.Words[0], textDirectives))
	}
	d.Test = &Directive{Name: d.Words[0], Words: d.Words[1:], Params: d.Params}
	return nil
}

// escapedDirective reads {{</* … */>}}, which as in Hugo shows a directive without running it.
// The length is 0 if text starts with no such thing.
func escapedDirective(text string) (shown string, length int) {
	if rest, escaped := strings.CutPrefix(text, opener+"/*"); escaped {
		if inner, after, ok := strings.Cut(rest, "*/"+closer); ok {
			return opener + inner + closer, len(text) - len(after)
		}
	}
	return "", 0
}

// readList reads values with commas between them, any of which may be in quotes: Oslo,"Møre og Romsdal".
func readList(text string) (values []string, anyQuoted bool, rest string, err error) {
	for more := true; more; {
		word, quoted, after, err := readWord(text, ',')
		if values != nil && strings.HasPrefix(text, "'") { // as 's-Hertogenbosch does
			word, after = readBare(text, ',')
			quoted, err = false, nil
		}
		if err != nil {
			return nil, false, "", err
		}
		values, anyQuoted = append(values, word), anyQuoted || quoted
		text, more = strings.CutPrefix(after, ",")
	}
	return values, anyQuoted, text, nil
}

// nestedLength returns the length of the directive with which some text in quotes goes on, or 0.
func nestedLength(text string) (int, error) {
	if _, length := escapedDirective(text); length > 0 || !strings.HasPrefix(text, opener) {
		return length, nil
	}
	_, length, err := parseDirective(text)
	return length, err
}

// quotes pairs the marks that may enclose a value, the curly ones of word processors among them.
var quotes = map[rune]rune{'"': '"', '\'': '\'', '“': '”'}

func readBare(text string, stop rune) (word, rest string) {
	for i, r := range text {
		if unicode.IsSpace(r) || r == stop || strings.HasPrefix(text[i:], closer) {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

// readWord reads what is in quotes, or else up to a space or the stop.
func readWord(text string, stop rune) (word string, quoted bool, rest string, err error) {
	first, size := utf8.DecodeRuneInString(text)
	end, quoted := quotes[first]
	if !quoted {
		word, rest = readBare(text, stop)
		return word, false, rest, nil
	}
	var value strings.Builder
	for i := size; i < len(text); i += size {
		var r rune
		r, size = utf8.DecodeRuneInString(text[i:])
		nested, err := nestedLength(text[i:])
		switch {
		case err != nil:
			return "", false, "", err
		case nested > 0: // it may have quotes of its own
			value.WriteString(strings.ReplaceAll(text[i:i+nested], `\`+string(end), string(end)))
			size = nested
			continue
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

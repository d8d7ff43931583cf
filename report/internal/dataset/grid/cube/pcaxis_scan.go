package cube

import (
	"strings"
)

// A pxScanner cuts a PC-Axis file into statements, and its data into cells.
type pxScanner struct {
	text string
	at   int
}

func (s *pxScanner) errorf(format string, args ...any) error {
	return errorAt(s.text, s.at, format, args...)
}

// upTo returns the text before the next mark that stands outside quotes, and goes past that mark.
func (s *pxScanner) upTo(mark byte) (string, bool) {
	quoted := false
	for i := s.at; i < len(s.text); i++ {
		if s.text[i] == '"' {
			quoted = !quoted
		} else if s.text[i] == mark && !quoted {
			text := s.text[s.at:i]
			s.at = i + 1
			return strings.TrimSpace(text), true
		}
	}
	return "", false
}

// readStatements reads up to the data.
func (s *pxScanner) readStatements() (map[pxKey][]string, error) {
	statements := map[pxKey][]string{}
	for {
		s.at = len(s.text) - len(strings.TrimLeft(s.text[s.at:], " \t\r\n;"))
		left, ok := s.upTo('=')
		if left == "DATA" {
			return statements, nil
		}
		right, ended := s.upTo(';')
		if !ok || !ended {
			return nil, s.errorf("the file breaks off before its DATA, or a quote is not closed; download it again")
		}
		left, subject, _ := strings.Cut(left, "(")
		keyword, language, _ := strings.Cut(left, "[")
		subjects := pxList(strings.TrimSuffix(subject, ")"))
		key := pxKey{strings.TrimSpace(keyword), strings.Trim(language, "] "), strings.Join(subjects, "\n")}
		statements[key] = pxList(right)
	}
}

// pxList returns the items between commas. Quoted texts with no comma between them are one, cut to fit the lines.
func pxList(text string) []string {
	var items []string
	var item strings.Builder
	quoted, begun := false, false
	for i := range len(text) {
		switch b := text[i]; {
		case b == '"':
			quoted, begun = !quoted, true
		case b == ',' && !quoted:
			items, begun = append(items, item.String()), false
			item.Reset()
		case quoted || b > ' ':
			item.WriteByte(b)
			begun = true
		}
	}
	if begun {
		items = append(items, item.String())
	}
	return items
}

func partsCells(b byte) bool { return b <= ' ' || b == ',' || b == ';' }

// cell returns the next cell of the data, without its quotes.
func (s *pxScanner) cell() (text string, ok bool) {
	start := s.at
	for start < len(s.text) && partsCells(s.text[start]) {
		start++
	}
	rest := s.text[start:]
	if rest == "" || len(rest) < 10 && strings.Trim(rest, " \r\n;") == "EOF" {
		return "", false
	}
	if rest[0] == '"' {
		text, after, _ := strings.Cut(rest[1:], `"`)
		s.at = len(s.text) - len(after)
		return text, true
	}
	s.at = start
	for s.at < len(s.text) && !partsCells(s.text[s.at]) {
		s.at++
	}
	return s.text[start:s.at], true
}

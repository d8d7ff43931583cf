package grid

import (
	"slices"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/dataset/cell"
)

// A Separator parts the cells of a line.
type Separator string

// The separators.
const (
	Tab       Separator = "tab"
	Semicolon Separator = "semicolon"
	Bar       Separator = "bar"
	Comma     Separator = "comma"
	Space     Separator = "space"
	Gap       Separator = "gap" // two spaces or more, so that a cell may hold one
)

var separatorBytes = map[Separator]byte{Tab: '\t', Semicolon: ';', Bar: '|', Comma: ',', Space: ' ', Gap: ' '}

// A splitter reads delimited text. Unlike a strict reader of CSV it bears with
// stray quotes, which footnotes often hold, and it returns parts of the text
// rather than copies.
type splitter struct {
	text      string
	at, line  int
	separator Separator
	mark      byte
}

func split(text string, separator Separator) Rows {
	return func(yield func(Row) bool) {
		s := splitter{text: text, line: 1, separator: separator, mark: separatorBytes[separator]}
		var cells []string
		for s.at < len(text) {
			line := s.line
			if cells = trimRow(s.row(cells[:0])); len(cells) > 0 && !yield(Row{line, cells}) {
				return
			}
		}
	}
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// row reads up to the end of a line. It keeps one cell more than MaxColumns at most.
func (s *splitter) row(cells []string) []string {
	for {
		for s.at < len(s.text) && (s.text[s.at] == ' ' || s.mark == ' ' && s.text[s.at] == '\t') {
			s.at++
		}
		text, ok := s.quoted()
		if !ok {
			text = s.bare()
		}
		if len(cells) <= MaxColumns {
			cells = append(cells, strings.TrimSpace(text))
		}
		if s.at == len(s.text) {
			return cells
		}
		if s.at++; isLineEnd(s.text[s.at-1]) {
			if s.text[s.at-1] == '\r' && s.at < len(s.text) && s.text[s.at] == '\n' {
				s.at++
			}
			s.line++
			return cells
		}
	}
}

func (s *splitter) bare() string {
	text, start, mark := s.text, s.at, s.mark
	i := start
	for ; i < len(text); i++ {
		b := text[i]
		if b == mark && (s.separator != Gap || i+1 == len(text) || text[i+1] == ' ') ||
			b <= '\r' && (isLineEnd(b) || b == '\t' && mark == ' ') {
			break
		}
	}
	s.at = i
	return text[start:i]
}

// longestQuote bounds the search for a closing quote.
const longestQuote = 1 << 15

// quoted reads a cell in quotes, if one starts here. A quote closes the cell
// only before a separator or the end of a line.
func (s *splitter) quoted() (string, bool) {
	if s.at == len(s.text) || s.text[s.at] != '"' {
		return "", false
	}
	text := s.text[s.at+1 : min(len(s.text), s.at+longestQuote)]
	lines := 0
	for i := 0; i < len(text); i++ {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			lines++
		}
		if text[i] != '"' {
			continue
		}
		if strings.HasPrefix(text[i+1:], `"`) {
			i++
			continue
		}
		end := i + 1
		for s.mark != ' ' && end < len(text) && text[end] == ' ' {
			end++
		}
		if end == len(text) || text[end] == s.mark || isLineEnd(text[end]) {
			s.at, s.line = s.at+1+end, s.line+lines
			return strings.ReplaceAll(text[:i], `""`, `"`), true
		}
		if lines > 0 { // the first quote was a stray one, and this opens another cell
			break
		}
	}
	return "", false
}

// findSeparator returns the text without any line "sep=;", and its separator.
func findSeparator(text string, given Separator) (string, Separator) {
	for separator, mark := range separatorBytes {
		if rest, ok := strings.CutPrefix(text, "sep="+string(mark)); ok && mark != ' ' {
			if text = rest; given == "" {
				given = separator
			}
			break
		}
	}
	if given != "" {
		return text, given
	}
	// Commas and spaces also stand within cells, so the others win with fewer rows.
	order := []Separator{Tab, Semicolon, Bar, Comma, Space, Gap}
	head := text[:min(len(text), 1<<18)]
	for _, numbered := range []bool{true, false} {
		scores := make([]int, len(order))
		for i, separator := range order {
			present := strings.IndexByte(head, separatorBytes[separator]) >= 0
			if present && (separator != Gap || strings.Contains(head, "  ")) {
				scores[i] = regularRows(split(head, separator), numbered)
			}
		}
		best := slices.Max(scores)
		for i, score := range scores {
			if score > 0 && (score == best || 2*score >= best && order[i] != Space) {
				return text, order[i]
			}
		}
	}
	return text, Comma
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// regularRows counts the first rows that split into the most usual number of
// cells, among rows with a number if so asked. It is 0 without a row that can be a header.
func regularRows(rows Rows, numbered bool) int {
	var (
		all, counts         = map[int]int{}, map[int]int{}
		usual, seen, before int
		headed              bool
	)
	for row := range rows {
		if seen++; seen > 100 {
			break
		}
		n := len(row.Cells)
		if n < 2 {
			continue
		}
		if all[n]++; usual == 0 && numbered { // of the rows above the data, only the last can be the header
			clear(all)
			all[before]++
			all[n]++
		}
		before = n
		headed = headed || row.Cells[0] == "" || slices.ContainsFunc(row.Cells, hasLetter)
		if !numbered || slices.ContainsFunc(row.Cells, func(c string) bool { return cell.ShapeOf(c).IsNumber() }) {
			if counts[n]++; counts[n] > counts[usual] {
				usual = n
			}
		}
	}
	if usual == 0 || !headed && counts[usual] < seen {
		return 0
	}
	return all[usual]
}

// Package cell reads what people write in the cells of a table: numbers, ages,
// years, sexes and headings, in English, French, German and Spanish.
package cell

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Shape is what a cell holds, and what that shows of its file's decimal mark.
type Shape uint8

// The shapes. Those from Whole on are numbers.
const (
	Empty       Shape = iota
	Mark              // a sign for a missing value
	Text              // anything else that is no number
	Whole             // 1234 or 1 234, under either decimal mark
	Point             // 0.5 or 1,234,567
	Comma             // 0,5 or 1.234.567
	EitherPoint       // 1.234
	EitherComma       // 1,234
	Shapes            // how many there are
)

// IsNumber reports whether the cell is a number under some decimal mark.
func (s Shape) IsNumber() bool { return s >= Whole }

// ShapeOf returns the shape of a trimmed cell.
func ShapeOf(s string) Shape {
	shape, _ := scan(narrow(s))
	return shape
}

// Number reads a trimmed cell under a decimal mark, and reports whether a flag follows it.
func Number(s string, decimalComma bool) (x float64, flagged, ok bool) {
	if x, ok := plainNumber(s); ok && !decimalComma {
		return x, false, true
	}
	s = narrow(s)
	shape, end := scan(s)
	if !shape.IsNumber() || shape == Point && decimalComma || shape == Comma && !decimalComma {
		return 0, false, false
	}
	decimal := byte('.')
	if decimalComma {
		decimal = ','
	}
	var buf [40]byte
	plain := buf[:0]
	if strings.HasPrefix(s, minus) {
		plain = append(plain, '-')
	}
	for i := range end {
		switch b := s[i]; {
		case isDigit(b), b == '-', b == 'e', b == 'E':
			plain = append(plain, b)
		case b == decimal:
			plain = append(plain, '.')
		}
	}
	x, err := strconv.ParseFloat(string(plain), 64)
	return x, end < len(s), err == nil && !math.IsInf(x, 0)
}

// plainNumber reads up to 15 digits, with at most one point among them, as most cells are written.
// Such digits and their power of ten are both exact, so one division rounds as strconv does.
func plainNumber(s string) (x float64, ok bool) {
	if s == "" || len(s) > 15 {
		return 0, false
	}
	n, decimals := int64(0), 0
	for i := range len(s) {
		switch b := s[i]; {
		case isDigit(b):
			n = 10*n + int64(b-'0')
		case b == '.' && decimals == 0 && i > 0 && i < len(s)-1:
			decimals = len(s) - 1 - i
		default:
			return 0, false
		}
	}
	return float64(n) / math.Pow10(decimals), true
}

// narrow turns the full-width digits of East Asian text, and those of Arabic and Indic scripts, into plain ones.
func narrow(s string) string {
	if strings.HasPrefix(s, "\xef\xbc") {
		return norm.NFKC.String(s)
	} else if s != "" && (s[0] == 0xd9 || s[0] == 0xdb || s[0] == 0xe0 || s[0] == 0xe1) {
		return plainDigits(s)
	}
	return s
}

// plainDigits turns the digits of any script, and the Arabic marks for decimals and thousands, into plain ones.
func plainDigits(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r > unicode.MaxASCII && unicode.IsDigit(r):
			zero := r
			for unicode.IsDigit(zero - 1) {
				zero--
			}
			return '0' + (r-zero)%10
		case r == '\u066b':
			return '.'
		case r == '\u066c':
			return ' '
		}
		return r
	}, s)
}

const minus = "−"

func isDigit(b byte) bool { return b-'0' <= 9 }

func skipDigits(s string, i int) int {
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return i
}

// A numeral is runs of digits with a mark between each two.
type numeral struct {
	runs        [8]int
	marks       [7]byte // '.', ',', or ' ' for any other mark of thousands
	n           int     // of marks
	leadingZero bool
}

// scan returns the shape of a cell and, for a number, where its flags begin.
func scan(s string) (Shape, int) {
	if s == "" {
		return Empty, 0
	}
	i := 0
	if s[0] == '-' || s[0] == '+' {
		i = 1
	} else if strings.HasPrefix(s, minus) {
		i = len(minus)
	}
	num := numeral{leadingZero: i < len(s) && s[i] == '0'}
	for {
		end := skipDigits(s, i)
		num.runs[num.n], i = end-i, end
		mark, size := markAt(s, i)
		if size == 0 || num.n == len(num.marks) {
			break
		}
		num.marks[num.n], num.n, i = mark, num.n+1, i+size
	}
	if num.runs[0]+num.runs[1] == 0 {
		if isMark(s) {
			return Mark, 0
		}
		return Text, 0
	}
	end := skipExponent(s, i)
	if end < len(s) && !IsFlag(s[end:]) {
		return Text, 0
	}
	return num.shape(end > i), end
}

func markAt(s string, i int) (mark byte, size int) {
	if i == len(s) {
		return 0, 0
	}
	if s[i] == '.' || s[i] == ',' {
		return s[i], 1
	}
	r, size := utf8.DecodeRuneInString(s[i:])
	if strings.ContainsRune(" '’\u00a0\u202f\u2009", r) && skipDigits(s, i+size) > i+size {
		return ' ', size
	}
	return 0, 0
}

func skipExponent(s string, i int) int {
	if i+1 >= len(s) || s[i]|0x20 != 'e' {
		return i
	}
	digits := i + 1
	if s[digits] == '-' || s[digits] == '+' {
		digits++
	}
	if end := skipDigits(s, digits); end > digits {
		return end
	}
	return i
}

func (num *numeral) shape(exponent bool) Shape {
	if num.n == 0 {
		return Whole
	}
	last := num.marks[num.n-1]
	grouped := !exponent && num.groups(num.n)
	decimal := last != ' ' && (num.n == 1 || last != num.marks[0] && num.groups(num.n-1))
	switch {
	case grouped && last == ' ':
		return Whole
	case grouped && decimal && last == '.':
		return EitherPoint
	case grouped && decimal:
		return EitherComma
	case decimal && last == '.', grouped && last == ',':
		return Point
	case decimal, grouped:
		return Comma
	}
	return Text
}

// groups reports whether the first n marks can be marks of thousands, or of lakhs as in 12,34,567.
func (num *numeral) groups(n int) bool {
	if num.leadingZero || num.runs[0] < 1 || num.runs[0] > 3 || num.runs[n] != 3 {
		return false
	}
	for k := 1; k < n; k++ {
		if num.marks[k] != num.marks[0] || num.runs[k] != 3 && (num.runs[k] != 2 || num.marks[0] != ',') {
			return false
		}
	}
	return true
}

// IsFlag reports whether text only qualifies a value: "e", "bp", "*", "(p)", "[note 1]".
func IsFlag(s string) bool {
	s = strings.TrimSpace(s)
	if len(s) > 2 && (s[0] == '[' && s[len(s)-1] == ']' || s[0] == '(' && s[len(s)-1] == ')') {
		inner := strings.ToLower(s[1 : len(s)-1])
		return len(inner) <= 2 || strings.HasPrefix(inner,
			"note") || inner == "unreliable" || inner == "provisional" || IsFlag(inner)
	}
	return s == "E" || s != "" && utf8.RuneCountInString(s) <= 3 && strings.Trim(s, "bcdefinprsuvz*†‡¹²³") == ""
}

func isMark(s string) bool {
	if len(s) > 20 {
		return false
	}
	if rest := strings.TrimLeft(s, ".:…-–—/*·"); len(rest) < len(s) {
		return rest == "" || s[0] == ':' && IsFlag(rest)
	}
	return slices.ContainsFunc(wordsForMissing,
		func(word string) bool { return len(word) == len(s) && strings.EqualFold(word, s) })
}

var wordsForMissing = []string{
	"na", "n/a", "n.a.", "n.a", "#n/a", "nan", "null", "nd", "n.d.", "np", "x", "[x]", "[c]", "[z]", "(x)",
	"suppressed", "unreliable", "missing", "not applicable", "not available",
}

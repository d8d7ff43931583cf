// Package locale writes numbers and interface words in the language of a report.
package locale

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/digits"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// A Locale is a language's number marks and words.
type Locale struct {
	Decimal, Thousands string
	// Lakhs is true where digits are grouped in twos above the first thousand: 12,34,567.
	Lakhs bool
	// Words replace English text.
	Words map[string]string
	// Titles stand for the names of datasets and analyses.
	Titles map[string]string

	tag language.Tag
}

// English is the locale of messages and of the terminal.
func English() *Locale {
	return &Locale{Decimal: ".", Thousands: ",", Words: map[string]string{}, tag: language.English}
}

// New returns the number marks of a language tag such as "de-CH", with no words yet.
func New(tag string) (*Locale, error) {
	if tag == "en" {
		return English(), nil
	}
	parsed, err := language.Parse(tag)
	if err != nil {
		return nil, fmt.Errorf("%q is not a language tag; write one such as en, fr or de-CH", tag)
	}
	sample := message.NewPrinter(parsed).Sprint(number.Decimal(12345678.5))
	marks := strings.FieldsFunc(sample, unicode.IsDigit)
	runs := strings.FieldsFunc(sample, func(r rune) bool { return !unicode.IsDigit(r) })
	l := English()
	l.tag = parsed
	l.Decimal, l.Thousands, l.Lakhs = marks[len(marks)-1], "", len(runs) == 5
	if len(marks) > 1 {
		l.Thousands = marks[0]
	}
	return l, nil
}

// Count writes a whole number.
func (l *Locale) Count(n int) string { return l.Number(float64(n), 0) }

// Number writes x with that many decimals and with its digits grouped.
func (l *Locale) Number(x float64, decimals int) string {
	return string(l.Append(make([]byte, 0, 32), x, decimals))
}

// Append is [Locale.Number] into a buffer. Halves are rounded away from zero, as printed tables do.
func (l *Locale) Append(buf []byte, x float64, decimals int) []byte {
	// The nudge lets a decimal half, such as 1.005, count as one although its binary value falls just short.
	const nudge = 1 + 4e-16
	if uint(decimals) < uint(len(tens)) && x >= 0 && x*tens[decimals] < 1e8-1 && !l.Lakhs {
		// Large sites write millions of numbers, so the usual ones, which fit in a word, go a group at a time.
		word, length := digits.Padded(uint64(int32(x*tens[decimals]*nudge+0.5)), decimals+1)
		whole := length - decimals
		for ; whole > 3; whole = (whole - 1) / 3 * 3 {
			buf, word = digits.AppendFirst(buf, word, (whole-1)%3+1)
			buf = appendMark(buf, l.Thousands)
		}
		if buf, word = digits.AppendFirst(buf, word, whole); decimals > 0 {
			buf, _ = digits.AppendFirst(appendMark(buf, l.Decimal), word, decimals)
		}
		return buf
	}
	if scaled := math.Abs(x) * math.Pow10(decimals); scaled < 1e14 {
		numeral := strconv.AppendUint(make([]byte, 0, 20), uint64(scaled*nudge+0.5), 10)
		return l.appendDigits(buf, numeral, x < 0, decimals)
	}
	numeral := []byte(strings.Replace(strconv.FormatFloat(math.Abs(x), 'f', decimals, 64), ".", "", 1))
	return l.appendDigits(buf, numeral, x < 0, decimals)
}

var tens = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7}

func appendMark(buf []byte, mark string) []byte {
	if len(mark) == 1 { // which needs no call
		return append(buf, mark[0])
	}
	return append(buf, mark...)
}

// appendDigits writes a number from its digits, the last of which are decimals.
func (l *Locale) appendDigits(buf, numeral []byte, negative bool, decimals int) []byte {
	if negative && len(bytes.TrimLeft(numeral, "0")) > 0 {
		buf = append(buf, "−"...)
	}
	whole := len(numeral) - decimals
	if whole <= 0 {
		buf = append(buf, '0')
	}
	buf = l.appendGrouped(buf, numeral[:max(whole, 0)])
	if decimals > 0 {
		buf = append(buf, l.Decimal...)
		for range -whole {
			buf = append(buf, '0')
		}
		buf = append(buf, numeral[max(whole, 0):]...)
	}
	return buf
}

func (l *Locale) appendGrouped(buf, numeral []byte) []byte {
	for i, digit := range numeral {
		left := len(numeral) - i
		if i > 0 && (l.Lakhs && left >= 3 && left%2 == 1 || !l.Lakhs && left%3 == 0) {
			buf = append(buf, l.Thousands...)
		}
		buf = append(buf, digit)
	}
	return buf
}

// Marks gives a number, as package fmt writes it, the marks of the language.
// Digits are grouped from five on, so that a year is left as it is.
func (l *Locale) Marks(number string) string {
	unsigned := strings.TrimLeft(number, "+-")
	rest := strings.TrimLeft(unsigned, "0123456789")
	sign, whole := number[:len(number)-len(unsigned)], unsigned[:len(unsigned)-len(rest)]
	if len(whole) >= 5 {
		whole = string(l.appendGrouped(nil, []byte(whole)))
	}
	return sign + whole + strings.Replace(rest, ".", l.Decimal, 1)
}

// Plain writes x in full with no grouping, as a year or a level is written.
func (l *Locale) Plain(x float64) string {
	return strings.Replace(strings.Replace(strconv.FormatFloat(x, 'f', -1, 64), "-", "−", 1), ".", l.Decimal, 1)
}

package tidy

import (
	"math"
	"strconv"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/locale"
)

// Show returns a key cell as the report words it: "1–4", "1970–1972", "male".
func (c *Column) Show(row int, l *locale.Locale) string {
	switch {
	case c.IsText() && c.Phrases != nil && c.Phrases.byCode != nil:
		return c.Phrases.byCode[c.Codes[row]].In(l)
	case c.IsText():
		return c.Phrases.In(c.Text(row), l)
	case c.showsAges(row):
		return string(c.appendAges(make([]byte, 0, 16), row))
	case c.Codes != nil:
		return strings.ReplaceAll(c.Display(row), "-", "–")
	case IsMissing(c.Num[row]):
		return ""
	}
	return l.Plain(Significant(c.Num[row], 10))
}

// AppendShown is [Column.Show] into a buffer.
func (c *Column) AppendShown(buf []byte, row int, l *locale.Locale) []byte {
	if c.showsAges(row) {
		return c.appendAges(buf, row)
	}
	return append(buf, c.Show(row, l)...)
}

func (c *Column) showsAges(row int) bool { return c.Codes == nil && c.Span != nil && c.Num[row] >= 0 }

// appendAges is [age.Group.String] with a dash. A large site has millions of these, so whole ages take a short way.
func (c *Column) appendAges(buf []byte, row int) []byte {
	g := age.Group{Start: c.Num[row], Width: c.Span[row]}
	first, end := int64(min(g.Start, 1000)), int64(min(g.End(), 1000))
	if float64(first) == g.Start && g.IsOpen() {
		return append(strconv.AppendInt(buf, first, 10), '+')
	}
	if float64(first) != g.Start || float64(end-first) != g.Width {
		return append(buf, strings.ReplaceAll(g.String(), "-", "–")...)
	}
	if buf = strconv.AppendInt(buf, first, 10); end > first+1 {
		buf = strconv.AppendInt(append(buf, "–"...), end-1, 10)
	}
	return buf
}

// ShowKey words the values of some key columns in one row: "male, 1971, level 20".
func (t *Table) ShowKey(row int, names []string, l *locale.Locale) string {
	parts := make([]string, 0, 8)
	for _, name := range names {
		c := t.Column(name)
		switch text := c.Show(row, l); {
		case text == "":
		case c.Codes == nil && name != "year":
			parts = append(parts, l.InSentence(c.Label.In(l))+" "+text)
		default:
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, ", ")
}

// Places returns how many decimals to show for these rows: the column's own,
// or else what their size calls for. A rate that its own decimals would show
// as zero gets up to two more.
func (c *Column) Places(rows []int) int {
	if c.Digits == OwnDigits && len(rows) == 1 {
		return Decimals([]float64{Significant(c.Num[rows[0]], 7)}, 12)
	}
	if c.Digits >= 0 && c.Digits < 5 {
		return c.Digits
	}
	largest, smallest := 0.0, math.Inf(1)
	for _, row := range rows {
		size := math.Abs(c.Num[row])
		if size > largest {
			largest = size
		}
		if size < smallest && size > 0 {
			smallest = size
		}
	}
	hidden := c.Digits >= 5 && smallest < math.Pow10(-c.Digits) && smallest >= math.Pow10(-c.Digits-2)
	if hidden && c.decimals(rows, c.Digits+1) > c.Digits {
		return min(c.Digits+2, 1-int(math.Floor(math.Log10(smallest))))
	}
	if c.Digits != AutoDigits || largest == 0 {
		return max(c.Digits, 0)
	}
	exact := c.decimals(rows, 7)
	if exact < 7 && largest*math.Pow10(exact) < 1e8 && (!c.Unit.IsCount() || largest < 10000) {
		return exact
	}
	places := func(size float64, significant int) int { return significant - 1 - int(math.Floor(math.Log10(size))) }
	return min(max(places(largest, 4), min(places(smallest, 2), places(largest, 6)), 0), 10)
}

// decimals is [Decimals] for some rows.
func (c *Column) decimals(rows []int, most int) (digits int) {
	for _, row := range rows {
		digits = moreDecimals(c.Num[row], digits, most)
	}
	return digits
}

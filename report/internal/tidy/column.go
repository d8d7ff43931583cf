package tidy

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
)

// missingBits is a NaN that no arithmetic produces on its own, which tells an
// empty cell from a failed computation.
const missingBits = 0x7FF8_0000_0BAD_CE11

// Missing marks an empty cell in a column of numbers.
var Missing = math.Float64frombits(missingBits)

// IsMissing reports whether x is no number, be it [Missing] or any other NaN.
func IsMissing(x float64) bool { return math.IsNaN(x) }

// OrMissing turns the NaN by which a compute package says "none" into [Missing].
func OrMissing(x float64) float64 {
	if math.IsNaN(x) {
		return Missing
	}
	return x
}

// IsBroken reports whether x is infinite, or a NaN other than [Missing] and [Confidential].
func IsBroken(x float64) bool {
	return math.IsInf(x, 0) || math.IsNaN(x) && math.Float64bits(x)&^(1<<63) != missingBits && !IsConfidential(x)
}

// A Column holds numbers, text, or numbers with labels (years and periods).
type Column struct {
	Name string
	Meta
	// Key is true when the column tells the rows apart, as age and the groupings do.
	Key bool

	Num    []float64 // nil in a column of text
	Codes  []int32   // for each row, its place in Levels; nil in a column of plain numbers
	Levels []string
	// Span is the width of each age group: infinite when open, 0 when not stated.
	// Only a column of ages has it.
	Span []float64

	index map[string]int32 // of Levels, while the column is being filled
}

// NewColumn returns an empty column, described by the vocabulary if its name is there.
func NewColumn(name string, key bool) *Column {
	return &Column{Name: name, Meta: Describe(name), Key: key}
}

// Len returns the number of rows.
func (c *Column) Len() int { return max(len(c.Num), len(c.Codes)) }

// IsText reports whether the column has no numbers.
func (c *Column) IsText() bool { return c.Num == nil && c.Codes != nil }

// Text returns a cell as a download has it: its label, or its number in full, or "".
func (c *Column) Text(row int) string {
	if c.Codes != nil {
		return c.Levels[c.Codes[row]]
	}
	return FormatNumber(c.Num[row])
}

// Display returns a key cell as a reader sees it, with an age as its group: "1-4".
func (c *Column) Display(row int) string {
	if c.Span != nil && !IsMissing(c.Num[row]) {
		return age.Group{Start: c.Num[row], Width: c.Span[row]}.String()
	}
	return c.Text(row)
}

// Value returns a cell.
func (c *Column) Value(row int) Value {
	v := Value{Num: Missing}
	if c.Num != nil {
		v.Num, v.numeric = c.Num[row], true
	}
	if c.Codes != nil {
		v.Label, v.labelled = c.Levels[c.Codes[row]], true
	}
	if c.Span != nil {
		v.Span, v.aged = c.Span[row], true
	}
	return v
}

// Append adds a cell n times. A column that mixes kinds of cell keeps what
// each has: a plain number beside periods gets its digits as a label.
func (c *Column) Append(v Value, n int) {
	rows := c.Len()
	if v.labelled && c.Codes == nil {
		c.Codes = make([]int32, rows, rows+n)
		for i := range rows {
			c.Codes[i] = c.Code(FormatNumber(c.Num[i]))
		}
	}
	if v.numeric && c.Num == nil {
		c.Num = repeat([]float64{}, Missing, rows)
	}
	if v.aged && c.Span == nil {
		c.Span = make([]float64, rows, rows+n)
	}
	if c.Codes != nil {
		c.Codes = repeat(c.Codes, c.codeOf(v.String()), n)
	}
	if c.Num != nil {
		c.Num = repeat(c.Num, v.Num, n)
	}
	if c.Span != nil {
		c.Span = repeat(c.Span, v.Span, n)
	}
}

func repeat[T cell](s []T, v T, n int) []T {
	s = slices.Grow(s, n)[:len(s)+n]
	for i := len(s) - n; i < len(s); i++ {
		s[i] = v
	}
	return s
}

// codeOf is [Column.Code] for a label that is likely to be that of the last row.
func (c *Column) codeOf(label string) int32 {
	if n := len(c.Codes); n > 0 && c.Levels[c.Codes[n-1]] == label {
		return c.Codes[n-1]
	}
	return c.Code(label)
}

// Code returns the place of a label in Levels, adding it if it is new.
func (c *Column) Code(label string) int32 {
	if c.index == nil {
		c.index = make(map[string]int32, len(c.Levels))
		for i, level := range c.Levels {
			c.index[level] = int32(i)
		}
	}
	code, ok := c.index[label]
	if !ok {
		code = int32(len(c.Levels))
		c.index[label], c.Levels = code, append(c.Levels, label)
	}
	return code
}

// Take returns a new column with the given rows.
func (c *Column) Take(rows []int) *Column {
	return &Column{
		Name: c.Name, Meta: c.Meta, Key: c.Key, Levels: c.Levels[:len(c.Levels):len(c.Levels)],
		Num: take(c.Num, rows), Codes: take(c.Codes, rows), Span: take(c.Span, rows),
	}
}

func take[T any](s []T, rows []int) []T { return takeIn(nil, s, rows) }

// resized returns n items, with no room for more, in the memory of s if that will do.
func resized[S ~[]T, T any](s S, n int) S {
	if s == nil || cap(s) < n {
		return make(S, n)
	}
	return s[:n:n]
}

func takeIn[T any](room, s []T, rows []int) []T {
	if s == nil {
		return nil
	}
	taken := resized(room, len(rows))
	for i, row := range rows {
		taken[i] = s[row]
	}
	return taken
}

// Renamed returns a column that shares c's cells under another name.
func (c *Column) Renamed(name string) *Column {
	return &Column{Name: name, Meta: c.Meta, Key: c.Key, Num: c.Num, Codes: c.Codes, Levels: c.Levels, Span: c.Span}
}

// Same reports whether two rows hold the same cell.
func (c *Column) Same(a, b int) bool { return c.identity(a) == c.identity(b) }

// Varies reports whether the column has more than one value.
func (c *Column) Varies() bool { return c.Len() > 1 && c.runLength(stretch(0, c.Len())) < c.Len() }

// identity is equal for equal cells of one column.
func (c *Column) identity(row int) uint64 {
	switch {
	case c.Codes != nil:
		return uint64(c.Codes[row])
	case IsMissing(c.Num[row]):
		return missingBits
	}
	return math.Float64bits(c.Num[row] + 0) // +0 folds -0 into 0
}

package tidy

import (
	"math"
	"slices"
)

// confidentialBits is a second NaN of our own, beside that of [Missing].
const confidentialBits = 0x7FF8_0000_005E_C2E7

// Confidential stands in a cell whose number is withheld. It counts as missing,
// so that whatever does not know of it shows nothing.
var Confidential = math.Float64frombits(confidentialBits)

// ConfidentialMark is how such a cell is written, in every language and format.
const ConfidentialMark = "[c]"

// IsConfidential reports whether x is [Confidential].
func IsConfidential(x float64) bool { return math.Float64bits(x)&^(1<<63) == confidentialBits }

// Withholds reports whether a cell, of numbers or of text, is withheld.
func (c *Column) Withholds(row int) bool {
	if c.Codes != nil {
		return c.Levels[c.Codes[row]] == ConfidentialMark
	}
	return IsConfidential(c.Num[row])
}

// Withheld counts the cells of some columns that are withheld, and those that hold a value.
func (g Group) Withheld(columns ...string) (withheld, shown int) {
	for _, c := range g.Table.Columns {
		if !slices.Contains(columns, c.Name) {
			continue
		}
		for _, row := range g.Rows {
			if c.Withholds(row) {
				withheld++
			} else if c.Codes != nil || !IsMissing(c.Num[row]) {
				shown++
			}
		}
	}
	return withheld, shown
}

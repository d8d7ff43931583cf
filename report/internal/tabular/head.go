package tabular

import (
	"slices"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Head is what stands over a column: its symbol if that has a letter, and else its label.
type Head struct {
	Label  string
	Symbol tidy.Symbol
	Suffix string // follows either, and starts with a space
}

// A HeadCell is a head in its place.
type HeadCell struct {
	Head
	Columns, Rows int  // how many it covers
	Over          bool // other heads stand under it
	Text          bool // it heads words, and is set to the left
}

// HeadOf returns the head of a column. By single years of age, a symbol has no n before it.
func HeadOf(meta tidy.Meta, singleYears bool, l *locale.Locale) Head {
	head := Head{Label: meta.Heading().In(l), Symbol: meta.Symbol}
	if singleYears && head.Symbol.Before == "n" {
		head.Symbol.Before = ""
	}
	return head
}

func singleYears(g tidy.Group) bool {
	ages := g.Table.AgeGroups()
	if ages == nil {
		return false
	}
	wider := func(row int) bool { return ages.Span[row] > 1 && ages.Span[row] < 1000 }
	single := func(row int) bool { return ages.Span[row] == 1 }
	return !slices.ContainsFunc(g.Rows, wider) && slices.ContainsFunc(g.Rows, single)
}

// Heads returns one or two rows of heads. The second has no cell under one that covers both.
func (y *Layout) Heads() [][]HeadCell {
	depth := 1
	if slices.ContainsFunc(y.Columns, func(c Column) bool { return c.over != nil }) {
		depth = 2
	}
	rows := make([][]HeadCell, depth)
	rows[0] = make([]HeadCell, 0, len(y.Columns))
	for i, c := range y.Columns {
		own := HeadCell{Head: c.under, Columns: 1, Rows: 1, Text: c.Text}
		switch {
		case c.over == nil:
			own.Rows = depth
			rows[0] = append(rows[0], own)
			continue
		case i > 0 && y.Columns[i-1].over != nil && *y.Columns[i-1].over == *c.over:
			rows[0][len(rows[0])-1].Columns++
		default:
			rows[0] = append(rows[0], HeadCell{Head: *c.over, Columns: 1, Rows: 1, Over: true})
		}
		rows[1] = append(rows[1], own)
	}
	return rows
}

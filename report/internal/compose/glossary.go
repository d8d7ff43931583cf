package compose

import (
	"cmp"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// glossaryPage lists the symbols that the analyses' tables use.
func (c *composer) glossaryPage() *book.Page {
	var terms book.Glossary
	grid := book.Grid{Head: cells(book.Text(c.say("Symbol")), book.Text(c.say("Meaning")), book.Text(c.say("Column")))}
	seen := map[book.Symbol]bool{}
	for _, r := range c.Results {
		for _, t := range r.Tables {
			for _, column := range t.Columns {
				if r.Kind == result.KindDataset || column.Symbol.Letter == "" || column.Part != "" {
					continue
				}
				if symbol := book.Symbol(tabular.HeadOf(column.Meta, false, c.locale)); !seen[symbol] {
					term := book.Term{Symbol: symbol, Meaning: c.meaning(column.Meta), Column: column.Name}
					seen[symbol], terms = true, append(terms, term)
					grid.Rows = append(grid.Rows, cells(symbol, book.Text(term.Meaning), book.Code(term.Column)))
				}
			}
		}
	}
	return &book.Page{Name: "glossary", Title: c.say("Symbols"), Bound: true, Record: terms, Blocks: []book.Block{grid}}
}

// meaning explains a column at length, unless only its label is there in the report's language.
func (c *composer) meaning(meta tidy.Meta) string {
	meaning, label := meta.Meaning.In(c.locale), meta.Label.In(c.locale)
	if meaning == meta.Meaning.String() && label != meta.Label.String() {
		return label
	}
	return cmp.Or(meaning, label)
}

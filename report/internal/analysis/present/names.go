package present

import (
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// ExpectancyName names the column of life expectancy at an age: e0, e65.
func ExpectancyName(x float64) string { return "e" + tidy.FormatNumber(x) }

// FamilyNames are those of the families of model tables, by the value of an option.
var FamilyNames = map[string]msg.Key{
	"west": "West", "north": "North", "east": "East", "south": "South", "general": "General",
	"latin-american": "Latin American", "chilean": "Chilean", "south-asian": "South Asian",
	"far-eastern": "Far Eastern",
}

// Spell has pages show a cell of the column, which was declared with [Phrases],
// as a name is written in prose: "South Asian" for south-asian. Downloads and filters keep the cell.
func (c Column) Spell(cell string, name msg.Text) {
	c.Phrases.AddAs(cell, msg.List([]spelling{{cell, name}}))
}

// A spelling gives way to the words that a site has for its cell.
type spelling struct {
	cell string
	name msg.Text
}

func (s spelling) In(l *locale.Locale) string {
	if words, ok := l.Words[s.cell]; ok {
		return words
	}
	return s.name.In(l)
}

package present

import (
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

// Package publisher knows what the files of some publishers leave unsaid. Each
// publisher's rules have a file of their own.
package publisher

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A File is what a file shows of where it comes from.
type File struct {
	Name            string   // without its folder and its extension
	Titles, Footers []string // the text above the table, nearest first, and below it
	Table           *tidy.Table
}

func (f File) has(columns ...string) bool {
	return !slices.ContainsFunc(columns, func(name string) bool { _, err := f.Table.Find(name); return err != nil })
}

func (f File) titleHas(words string) bool {
	return slices.ContainsFunc(f.Titles, func(title string) bool { return strings.Contains(title, words) })
}

// Rules are what a known layout, and the name that its publisher gives a file, say of the data.
type Rules struct {
	Layout msg.Text // the sentence that names it

	Measure, Sex string // by the name of the file
	Place        string // by its title
	BothSexes    bool   // by its title
	Cohorts      bool   // whether each year is a year of birth

	Groupings     []string // the headers of columns of numbers that are codes
	NumberedSexes bool     // whether 1 is known to be male, 2 female and 9 unknown
	WiderAges     bool     // whether an empty age belongs to the group before it

	// PopulationDate tells of a date that the file does not state.
	PopulationDate msg.Text
	// YearShift is 1 for populations of 1 January, and -1 for those of 31 December.
	YearShift float64
	// PopulationUnit tells of a unit that the file does not state.
	PopulationUnit msg.Text
	// UnitsBelow is true when the units are stated under the table.
	UnitsBelow bool

	Projection    bool // whether all of the file is one
	ProjectedFrom int
	// WhyProjected is the sentence for ProjectedFrom. It takes a count of rows and a year.
	WhyProjected msg.Key
}

// IsKnown reports whether the layout is that of a known publisher.
func (r Rules) IsKnown() bool { return !r.Layout.IsZero() }

// Find adds the rules for a file to those that are known of it already.
func Find(f File, rules Rules) Rules {
	for _, recognise := range []func(File, *Rules){hmd, un, wonder, eurostat} {
		recognise(f, &rules)
	}
	return rules
}

// Decode returns plain headers for a file whose own are a publisher's codes, or
// nil. A column that is of no use gets "".
func Decode(headers []string) ([]string, Rules) {
	for _, decode := range []func([]string) ([]string, Rules){who, stmf, sdmxLabels} {
		if plain, rules := decode(headers); plain != nil {
			return plain, rules
		}
	}
	return nil, Rules{}
}

var sexLetters = map[byte]string{'M': cell.Male, 'F': cell.Female, 'B': cell.Both, 'T': cell.Both}

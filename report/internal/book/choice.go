package book

import (
	"slices"

	"github.com/graunt/graunt/report/internal/tabular"
)

// Choices are the views of an exhibit among which a reader picks. The exhibit
// itself holds the first.
type Choices struct {
	Picker
	// Caption is that of all the views of a table together.
	Caption string
	// View makes one of them. It may be called from several goroutines. If it is given
	// room, the view is valid only until that is used again.
	View func(choice int, room *tabular.Room) View
}

// A Picker is the groupings by which a reader chooses, and the combinations of them that exist.
type Picker struct {
	Choosers []Chooser
	// Picks has, for each choice, its place among the options of each chooser. They are in rising order.
	Picks [][]int
	First int // the choice that shows until another is made
	// Numbers is about how many all the choices hold together.
	Numbers int
}

// A Chooser offers the values of one grouping.
type Chooser struct {
	Name, Label string
	// Values are as the downloads have them, and Labels as the reader sees them.
	Values, Labels []string
	// Searchable is true for more names than a reader would scroll through.
	Searchable bool
}

// A View is an exhibit as one choice has it. It has neither Table nor Chart if there is nothing to draw.
type View struct {
	Caption string
	Table   *Table
	Chart   Chart
	Notes   []string // that hold for this view alone
}

// PrintedViews returns a table as it shows first and, where the reader chooses the sex, for each other sex.
func (e *Exhibit) PrintedViews() []View {
	views := []View{{Caption: e.Caption, Table: e.Table, Notes: e.ViewNotes}}
	if e.Choices == nil {
		return views
	}
	sex := slices.IndexFunc(e.Choices.Choosers, func(c Chooser) bool { return c.Name == "sex" })
	if sex < 0 {
		return views
	}
	first := e.Choices.Picks[e.Choices.First]
	for choice, pick := range e.Choices.Picks {
		alike := slices.Equal(pick[:sex], first[:sex]) && slices.Equal(pick[sex+1:], first[sex+1:])
		if alike && choice != e.Choices.First {
			views = append(views, e.Choices.View(choice, nil))
		}
	}
	return views
}

// A Calculator tells a reader the years to expect at an age, and the chance of reaching a later one.
type Calculator struct {
	Picker
	ID string
	// Stem is a path, with no extension, for the files that a writer makes of it.
	Stem string
	// Schedule gives the numbers of a choice. It may be called from several goroutines.
	Schedule func(choice int) Schedule
	// Fallback stands in its place in a format with no scripts: a grid, and a note on what the answers assume.
	Fallback []Block
}

// A Schedule is the survivors, and the years that they can expect, at each age of one group.
type Schedule struct {
	Group                       string
	Ages, Survivors, Expectancy []float64
}

func (*Calculator) block() {}

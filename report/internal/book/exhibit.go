package book

import (
	"github.com/graunt/graunt/report/internal/tabular"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An Exhibit is a numbered table or figure. It has one of Table, Chart and Unavailable.
type Exhibit struct {
	Kind       ExhibitKind
	ID, Number string
	Name       string // "Table 3.1"
	Caption    string
	Page       *Page
	// Stem is a path, with no extension, for the files that a writer makes of it.
	Stem string

	Table *Table
	Chart Chart
	// Choices, if not nil, are the other views that a reader may pick. ViewNotes are those
	// of the Notes that hold only for the first.
	Choices   *Choices
	ViewNotes []string
	// Folded is true for what a page shows only when the reader asks.
	Folded bool
	// Deferred is true for what is too large for its page to carry whole, if it can be fetched instead.
	Deferred bool
	// Unavailable is the sentence that stands in its place, when its groups were too sparse to compute, or are withheld.
	Unavailable string

	// Foot is the lines under it: its Notes, what its Reproduction found, and its Source.
	Foot         []string
	Notes        []string
	Reproduction *Reproduction
	Source       string
	// CSV is the file with its data, if there is one.
	CSV string
	// Subject is the analysis or dataset whose method explains it, or nil.
	Subject *Subject
}

// An ExhibitKind tells tables from figures, which are numbered apart.
type ExhibitKind string

// The kinds of exhibit.
const (
	TableKind  ExhibitKind = "table"
	FigureKind ExhibitKind = "figure"
)

// A Table is the body of an exhibit.
type Table struct {
	*tabular.Layout
	// Shown is how many of the lines belong on the page. A note speaks of any others.
	Shown int
	// Searchable is true for a table in which lines are looked up, and not read through.
	Searchable bool
	// Area, if not nil, returns the page of the area that a line is about, or nil.
	// The cell in the column AreaColumn leads there.
	Area       func(tabular.Line) *Page
	AreaColumn int
}

// A Chart is the body of a figure.
type Chart interface {
	// Draw fills any of gonum's canvases, which is best of the chart's Size.
	Draw(draw.Canvas)
	Size() vg.Point
	// Wide reports whether it wants more than the width of the text.
	Wide() bool
	// Numbers returns about how many it draws.
	Numbers() int
	// Description says in words what it shows.
	Description() string
	// SVG is the drawing as a file, and AppendJSON writes its series and scales for a script to draw.
	SVG(caption string) []byte
	AppendJSON(buf []byte) ([]byte, error)
}

// A Reproduction records how a table compares with a published one.
type Reproduction struct {
	Name      string // of the expectation
	Table     string // the computed table
	Against   string
	Source    string
	Compared  string // the table with printed and computed values side by side
	Columns   []Gap
	Misprints []Misprint
	// NotReproduced and Circular are as the author declares. Remarks say why, and give the ground of the tolerance.
	NotReproduced, Circular bool
	Remarks                 string
}

// A Gap is the largest difference from the published values in one column.
type Gap struct {
	Column    string
	Cells     int
	Largest   float64
	At        string // the row where it is
	Tolerance string
	Beyond    int // how many cells exceed the tolerance
}

// A Misprint is a published value known to be wrong.
type Misprint struct {
	Column, At     string
	Printed, Right float64
	Reason         string
}

package book

import "github.com/graunt/graunt/report/internal/tabular"

// An Inline is one of the types of this file, or [RawHTML].
type Inline interface {
	inline()
}

// Text is words as they are read. A newline within it counts as a space.
type Text string

// Punctuation is a curly quotation mark, a dash or an ellipsis, set for the plain marks that an author typed.
type Punctuation rune

// Code is text in a typewriter face.
type Code string

// Math is TeX within a line. Display sets it at the size of a [Formula].
type Math struct {
	TeX     string
	Display bool
}

// A Symbol is a letter with its subscripts, as it heads a column.
type Symbol tabular.Head

// A LineBreak ends a line within a paragraph.
type LineBreak struct{}

// A Span sets some inlines in one style.
type Span struct {
	Style   Style
	Inlines []Inline
}

// A Style is a way to set a [Span].
type Style int

// The styles.
const (
	Normal Style = iota
	Emphasis
	Strong
	Deleted
)

// A Link leads from some words to a target.
type Link struct {
	Target  *Target
	Title   string
	Inlines []Inline
}

// An Image is a file of the book, or one elsewhere.
type Image struct {
	Source *Target
	Title  string
	Alt    []Inline
}

// A CrossReference names a table, figure, section, equation or cited work, and leads there.
type CrossReference struct {
	Name   string // "Table 3.1", "Graunt (1662)"
	Target Target
}

// An Anchor is a place that a [Target] can name.
type Anchor string

// An EquationNumber numbers the formula before it, and is the place with its ID.
type EquationNumber struct{ ID, Number string }

// A NoteMark points to a [Footnote]. Repeat counts the earlier marks that point to the same.
type NoteMark struct{ Number, Repeat int }

func (Text) inline()           {}
func (Punctuation) inline()    {}
func (Code) inline()           {}
func (Math) inline()           {}
func (Symbol) inline()         {}
func (LineBreak) inline()      {}
func (*Span) inline()          {}
func (Link) inline()           {}
func (Image) inline()          {}
func (CrossReference) inline() {}
func (Anchor) inline()         {}
func (EquationNumber) inline() {}
func (NoteMark) inline()       {}
func (RawHTML) inline()        {}

package book

// A Block is one of the types of this file, an [*Exhibit] or [RawHTML].
type Block interface {
	block()
}

// A Paragraph is running text.
type Paragraph struct {
	Role    Role
	Inlines []Inline
}

// A Role is what a paragraph is for, by which a writer chooses its style.
type Role int

// The roles.
const (
	Prose    Role = iota
	Tight         // an item of a list that has no space between its items
	Subtitle      // a line under the title of the book
	Note          // small print
	Verdict       // how the checks came out
)

// A Heading starts a section. The title of the page is level 1. A generated one may have no ID.
type Heading struct {
	Level      int
	ID, Number string
	Inlines    []Inline
}

// A Formula is TeX on lines of its own. If it has a number, an [EquationNumber] follows.
type Formula struct{ TeX string }

// A Listing is code, or other text that keeps its lines and spaces.
type Listing struct{ Language, Text string }

// A Quotation is set off from the text.
type Quotation struct{ Blocks []Block }

// A Rule is a line across the page.
type Rule struct{}

// A List has bullets, or numbers from Start.
type List struct {
	Numbered bool
	Start    int
	Items    [][]Block
}

// Definitions are terms, each with what is said of it.
type Definitions []Definition

// A Definition is one or more terms and their descriptions.
type Definition struct {
	Terms        [][]Inline
	Descriptions [][]Block
}

// A Grid is a table with no number, such as one typed into a chapter.
type Grid struct {
	Head []Cell
	Rows [][]Cell
}

// A Cell is part of a [Grid].
type Cell struct {
	Align   string // "left", "center", "right" or ""
	Inlines []Inline
}

// Headlines are figures set large, side by side.
type Headlines []Headline

// A Headline is one of [Headlines]. Where its group is not available, it has no Figure and a detail says so.
type Headline struct {
	Label, Figure, Unit string
	Details             []string // the lines under it: its limits, and its change
}

// Contents is a list of pages, of tables or of figures.
type Contents []Entry

// An Entry is a line of [Contents].
type Entry struct {
	Part, Number, Title, Description string
	Target                           Target
}

// Footnotes are the last block of a page that has any, in the order of their numbers.
type Footnotes []Footnote

// A Footnote is what the [NoteMark]s with its number point to.
type Footnote struct {
	Number int
	Marks  int // how many point to it
	Blocks []Block
}

// RawHTML is an author's own, which a book holds only where the configuration
// allows it. It stands as a block or as an inline. Other formats leave it out.
type RawHTML string

func (Paragraph) block()   {}
func (Heading) block()     {}
func (Formula) block()     {}
func (Listing) block()     {}
func (Quotation) block()   {}
func (Rule) block()        {}
func (List) block()        {}
func (Definitions) block() {}
func (Grid) block()        {}
func (Headlines) block()   {}
func (Contents) block()    {}
func (Footnotes) block()   {}
func (*Exhibit) block()    {}
func (RawHTML) block()     {}

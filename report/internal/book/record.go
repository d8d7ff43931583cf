package book

// A Record is a [*TitlePage], an [AreaList], a [*Subject], [*Diagnostics], [*Downloads], [Works] or a [Glossary].
type Record interface{ record() }

// A TitlePage presents the book.
type TitlePage struct {
	Authors string  // as a sentence lists them
	URL     string  // the address to cite
	Text    []Block // the author's own
	// Contents lists the body of the book, and Back the pages after it.
	Contents, Back  Contents
	Tables, Figures Contents
}

// An AreaList is the page of a chapter that has a page for each area. Its one exhibit lists them.
type AreaList struct{}

// A Subject is an analysis, a dataset, or the changes since an earlier edition.
type Subject struct {
	Name, Title string
	Page        *Page
	// Finding says what it found, and Calculator, if not nil, lets a reader ask for more.
	Finding    []Block
	Calculator *Calculator
	Summary    string // of its method
	// Method says how it was computed: from its formulas, Settings, Repairs and what it Reads.
	Method        []Block
	Settings      []Setting
	Repairs       []Repair
	MoreRepairs   int // than are listed
	Reads, ReadBy []*Page

	Checks        []Check   // all of them
	Listed        CheckList // those that its page shows
	Reproductions []Reproduction

	// Rows and Columns describe a dataset without giving out its values.
	Rows    int
	Columns []Column
}

// Leading returns how many of its page's exhibits stand before the method:
// the figures or, if there are none, the first table.
func (s *Subject) Leading() int {
	n := 0
	for n < len(s.Page.Exhibits) && s.Page.Exhibits[n].Kind == FigureKind {
		n++
	}
	return min(max(n, 1), len(s.Page.Exhibits))
}

// A Setting is an option of an analysis, written as in the configuration.
type Setting struct{ Name, Value string }

// A Repair is a change that a dataset or an analysis made to its data or its method.
type Repair struct{ Of, Text string }

// A Column says what a column of a dataset holds.
type Column struct {
	Name, Holds string
	Key         bool
}

// Diagnostics sum up the checks of the whole report.
type Diagnostics struct {
	// Inspected is how many of its page's exhibits show the newest tables. The others are comparisons.
	Inspected  int
	Checks     CheckList
	Reproduced []Reproduced
}

// Reproduced is a published table that an analysis was held against.
type Reproduced struct {
	Reproduction
	Of     string // the title of the analysis
	Status Status
	Cells  int
	Seen   CrossReference
}

// Downloads list the analyses and the datasets with their files.
type Downloads struct {
	Workbook           string
	Analyses, Datasets []Download
}

// A Download is a subject with a file for each table that may be published.
type Download struct {
	Subject *Subject
	Files   Contents
}

// Works are those that the chapters cite, in the order of their authors.
type Works []Work

// A Work is an entry of the configuration's references.
type Work struct {
	Key   string
	Names string // its authors, as a sentence lists them
}

// A Glossary explains the symbols that the tables use.
type Glossary []Term

// A Term is a symbol, with the name of its column in the downloads.
type Term struct {
	Symbol          Symbol
	Meaning, Column string
}

func (*TitlePage) record()   {}
func (AreaList) record()     {}
func (*Subject) record()     {}
func (*Diagnostics) record() {}
func (*Downloads) record()   {}
func (Works) record()        {}
func (Glossary) record()     {}

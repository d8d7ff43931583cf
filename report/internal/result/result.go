// Package result is what a dataset or an analysis hands to the pages: tables,
// figures, checks and a note on its method.
package result

import (
	"encoding/json"
	"slices"

	"github.com/graunt/graunt/report/internal/boundary"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Result is the outcome of reading one dataset or running one analysis.
type Result struct {
	Name  string
	Kind  string // KindDataset for a dataset
	Title msg.Text
	// Untitled is true when the configuration gave no title, so that Title is made from Name.
	Untitled bool
	Pos      diag.Pos // of its entry in the configuration

	Tables  []*tidy.Table // the main one first
	Figures []Figure
	// Diagnostics are figures for the diagnostics page, and for a chapter that names them.
	Diagnostics   []Figure
	Checks        []Check
	Reproductions []Reproduction

	Method  Method
	Options []Option // as resolved, defaults included
	Sources []string // the credits of every dataset behind it
	Inputs  []Input  // every file behind it
	Uses    []string // the datasets and analyses that it reads directly

	// Preamble holds the lines that stand above the data in a dataset's file.
	Preamble []string

	// Data is the table that an analysis read under data, after where. It is never published.
	Data *tidy.Table
	// Reads are all the tables that an analysis took. They are never published.
	Reads []Read
	// Again, if not nil, runs the analysis once more, on other results of the names that it uses.
	Again func(sources map[string]*Result) (*Result, error)

	// Summary names the table with one row a group, which stands for the
	// others on the result's page when there are many groups.
	Summary string
	// Lead says what the result's page opens with. What it leaves empty is taken from the summary.
	Lead Lead
	// Survival, if not nil, lets a page have a calculator.
	Survival *Survival
	// Review names the tables that the diagnostics page shows too.
	Review []string
	// Unavailable lists the groups that were too sparse to compute. The summary
	// has a row of empty cells for each, and the other tables have none.
	Unavailable []tidy.Key
	// Uncertain lists the groups whose estimates mean little. They have their rows, but are never
	// called the highest or the lowest.
	Uncertain []tidy.Key
	// Downloads is false for a dataset whose rows may not be published.
	Downloads bool
	// Boundaries, if not nil, has the shape of each row of a dataset.
	Boundaries *boundary.Sheet
	// Rows, if not nil, is the table of such a dataset, and Tables has only its outline. See [Result.Quoted].
	Rows *tidy.Table
	// Controlled is true when disclosure control has withheld or rounded some of the cells.
	Controlled bool
	// Compressed is true when its tables are downloaded as .csv.gz.
	Compressed bool
}

// KindDataset is the Kind of a result that was read and not computed.
const KindDataset = "dataset"

// A Method tells a reader how a result was computed.
type Method struct {
	Summary    msg.Text // plain sentences
	Formulas   []string // TeX
	References []string
}

// Add appends the sentences, formulas and works of other notes, but for those that m has.
func (m *Method) Add(notes ...Method) {
	for _, note := range notes {
		for _, sentence := range note.Summary.Sentences() {
			if !slices.ContainsFunc(m.Summary.Sentences(), sentence.Equal) {
				m.Summary = msg.Join(m.Summary, sentence)
			}
		}
		m.Formulas, m.References = AppendNew(m.Formulas, note.Formulas...), AppendNew(m.References, note.References...)
	}
}

// If returns the note where the condition holds, and else an empty one.
func (m Method) If(condition bool) Method {
	if condition {
		return m
	}
	return Method{}
}

// AppendNew appends the items that the list lacks.
func AppendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// An Option is one resolved setting of an analysis.
type Option struct {
	Name  string
	Value json.RawMessage
}

// RulesOption is the name of the option that records the rules of disclosure control.
const RulesOption = "disclosure"

// An Input is a file that was read.
type Input struct {
	File   string // as the configuration names it, or only its base name
	SHA256 string
	Path   string // where it lies on this machine; never published
}

// Status says how a check came out. A worse status is greater.
type Status int

// The statuses.
const (
	Pass Status = iota
	Note
	Warn
	Fail
)

func (s Status) String() string { return [...]string{"pass", "note", "warn", "fail"}[s] }

// ControlCheck is the name of the check that tells what disclosure control did.
const ControlCheck = "disclosure-control"

// A Check is one finding about a result.
type Check struct {
	Name    string // short, in lower case with hyphens; what `accept` lists
	Status  Status
	Message msg.Text // a sentence or two for the reader of the report
	Group   tidy.Key // the group that it is about, if any
	// Shows names the table or figure of the result where the finding can be seen.
	Shows string
	// Repair is true when the data or the method were changed.
	Repair bool
	// Withheld is true when disclosure control has taken away what the message said.
	Withheld bool
}

// Text returns the message with its group before it.
func (c Check) Text() msg.Text {
	if c.Group.Name().IsZero() {
		return c.Message
	}
	return msg.T("%s: %s", c.Group, c.Message)
}

// Distinct returns the checks without those that repeat an earlier one, so
// that what holds for many groups or columns is said once.
func Distinct(checks []Check) []Check {
	type subject struct {
		name, group string
		status      Status
	}
	said := map[subject][]msg.Text{}
	return slices.DeleteFunc(checks, func(c Check) bool {
		of := subject{c.Name, c.Group.String(), c.Status}
		if slices.ContainsFunc(said[of], c.Message.Equal) {
			return true
		}
		said[of] = append(said[of], c.Message)
		return false
	})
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
	// NotReproduced is true when it is beyond its tolerance and the author says so.
	// Circular is true when the inputs came from the published table.
	NotReproduced, Circular bool
	Remarks                 msg.Text // the author's, on those and on the tolerance
}

// A Gap is the largest difference from the published values in one column.
type Gap struct {
	Column    string
	Cells     int
	Largest   float64
	At        tidy.Key // the row where it is
	Tolerance string
	Beyond    int // how many cells exceed the tolerance
}

// A Misprint is a published value known to be wrong.
type Misprint struct {
	Column         string
	At             tidy.Key
	Printed, Right float64
	Reason         string
}

// Table returns the named table, or the main one for "".
func (r *Result) Table(name string) (*tidy.Table, error) {
	names := make([]string, len(r.Tables))
	for i, t := range r.Tables {
		if t.Name == name || name == "" {
			return t, nil
		}
		names[i] = t.Name
	}
	return nil, diag.Errorf(diag.Pos{}, "%q has no table %q; %s", r.Name, name, diag.Suggest(name, names))
}

// Figure returns the named figure, or the first one for "".
func (r *Result) Figure(name string) (Figure, bool) {
	figures := slices.Concat(r.Figures, r.Diagnostics)
	i := slices.IndexFunc(figures, func(f Figure) bool { return f.Name == name || name == "" })
	if i < 0 {
		return Figure{}, false
	}
	return figures[i], true
}

// Worst returns the worst status among the checks.
func (r *Result) Worst() Status {
	worst := Pass
	for _, c := range r.Checks {
		worst = max(worst, c.Status)
	}
	return worst
}

// Package present builds what every kind publishes in the same way: tables
// with declared columns, the usual figures, and the works that many cite.
package present

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Column declares a column of a result. Those of the vocabulary in package
// tidy, such as ex and deaths, need no declaration.
type Column struct {
	Name string
	tidy.Meta
}

// Declare returns a column with its heading, its unit and the decimals that it shows.
func Declare(name string, label msg.Text, unit tidy.Unit, digits int) Column {
	return Column{name, tidy.Meta{Label: label, Unit: unit, Digits: digits}}
}

// Heading declares a grouping, or a column of text.
func Heading(name string, label msg.Text) Column {
	return Declare(name, label, tidy.Unstated, tidy.AutoDigits)
}

// Phrases declares a column of text whose cells are words of ours with arguments. Its Phrases make them.
func Phrases(name string, label msg.Text) Column {
	c := Heading(name, label)
	c.Phrases = new(tidy.Phrases)
	return c
}

// Sources declares a column that names datasets or analyses. Pages show their titles.
func Sources(name string, label msg.Text) Column {
	c := Heading(name, label)
	c.Phrases = tidy.SourceNames
	return c
}

// Limits declares the columns lower and upper.
func Limits(digits int) []Column {
	return []Column{Known("lower").To(digits), Known("upper").To(digits)}
}

// Known returns a column as the vocabulary declares it.
func Known(name string) Column { return Column{name, tidy.Describe(name)} }

// To returns the column with that many decimals.
func (c Column) To(digits int) Column {
	c.Digits = digits
	return c
}

// Parts declares the columns NAME_part, which stand side by side under the
// column's heading: observed and fitted, say.
func (c Column) Parts(parts ...msg.Key) []Column {
	columns := make([]Column, len(parts))
	for i, part := range parts {
		columns[i] = Column{c.Name + "_" + string(part), c.Meta}
		columns[i].Part = part
	}
	return columns
}

// A Table is a table of a result while its rows are added.
type Table struct {
	*tidy.Builder
	columns []Column
}

// NewTable starts a table with its name, its default caption and its columns.
// A declared column that gets no cells is left out.
func NewTable(name string, title msg.Text, columns ...Column) *Table {
	return &Table{tidy.NewBuilder(name, title), columns}
}

// Phrase returns the cell for a text, in a column that was declared with [Phrases].
func (t *Table) Phrase(column string, text msg.Text) tidy.Value {
	at := slices.IndexFunc(t.columns, func(c Column) bool { return c.Name == column })
	return tidy.Text(t.columns[at].Phrases.Add(text))
}

// Table returns the finished table.
func (t *Table) Table() *tidy.Table { return Describe(t.Builder.Table(), t.columns...) }

// Publish adds the finished table to the job's result, and returns it. The first one is the main one.
func (t *Table) Publish(job *analysis.Job) *tidy.Table {
	table := t.Table()
	job.Add(table)
	return table
}

// PublishSummary is [Table.Publish] for the table with one row a group. It
// stands for the others where groups are many, and shows those that are not available.
func (t *Table) PublishSummary(job *analysis.Job) *tidy.Table {
	table := t.Publish(job)
	job.Result.Summary = table.Name
	return table
}

// Describe declares columns of a table that the kind itself has made, and returns the table.
func Describe(t *tidy.Table, columns ...Column) *tidy.Table {
	for _, declared := range columns {
		if c := t.Column(declared.Name); c != nil {
			c.Meta = declared.Meta
		}
	}
	return t
}

// AtAge returns the one row at place i of columns by age, with its age as an exact age.
func AtAge(ages age.Grid, i int, columns ...tidy.Cells) []tidy.Cells {
	return Ages(tidy.Exact(ages.Starts()...), i, i+1, columns...)
}

// Ages returns the rows of columns by age from one place up to another.
func Ages(ages age.Grid, from, to int, columns ...tidy.Cells) []tidy.Cells {
	cells := []tidy.Cells{tidy.Ages(ages[from:to])}
	for _, c := range columns {
		cells = append(cells, c.Slice(from, to))
	}
	return cells
}

// Empty returns a column of n empty cells.
func Empty(n int) []float64 { return slices.Repeat([]float64{tidy.Missing}, n) }

// OrMissing is [tidy.OrMissing] for a column, which it copies.
func OrMissing(values []float64) []float64 {
	cells := make([]float64, len(values))
	for i, x := range values {
		cells[i] = tidy.OrMissing(x)
	}
	return cells
}

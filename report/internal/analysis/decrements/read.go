package decrements

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

const prestonWork = "Preston, S. H., Heuveline, P. and Guillot, M. (2001). Demography: Measuring and Modeling Population Processes."

// find returns the first of the named columns that the table has, or nil.
func find(t *tidy.Table, names ...string) *tidy.Column {
	for _, name := range names {
		if c, err := t.Find(name); err == nil {
			return c
		}
	}
	return nil
}

// numbers is [find] for a column that must hold numbers.
func numbers(t *tidy.Table, names ...string) (*tidy.Column, error) {
	c := find(t, names...)
	if c == nil || !c.IsText() {
		return c, nil
	}
	row := slices.IndexFunc(t.Rows(), func(row int) bool {
		low, high, ok := tidy.ParseRange(c.Text(row))
		return c.Text(row) != "" && (!ok || low != high)
	})
	return nil, diag.Errorf(t.Pos(max(row, 0)), "%s must hold numbers, but has the text %q; correct it", c.Name, c.Text(max(row, 0)))
}

// refuseGroupings refuses data with a grouping that a column of the result would overwrite.
func refuseGroupings(job *analysis.Job, t *tidy.Table, taken ...string) error {
	for _, name := range t.Keys() {
		if slices.Contains(taken, name) {
			return job.Errorf("data", "%q has a grouping %s, and the result needs that name for a column of its own; rename it in the dataset, as in columns: {group: %[2]s}", t.Name, name)
		}
	}
	return nil
}

// cell returns a number from a column that may be nil.
func cell(c *tidy.Column, row int) float64 {
	if c == nil {
		return tidy.Missing
	}
	return c.Num[row]
}

// rowError returns an error at a row of the group's table.
func rowError(g tidy.Group, row int, format string, args ...any) error {
	return tidy.Group{Table: g.Table, Key: g.Key, Rows: []int{row}}.Errorf(0, format, args...)
}

// splitByAge is [tidy.Group.ByAge] for a group with several rows at each age.
// It returns the rows of each age, and the group made of the first of them.
func splitByAge(g tidy.Group) (rows [][]int, firsts tidy.Group, grid age.Grid, err error) {
	ages := g.Table.Column("age")
	firsts = tidy.Group{Table: g.Table, Key: g.Key}
	for _, same := range g.Sorted("age").By("age") {
		rows, firsts.Rows = append(rows, same.Rows), append(firsts.Rows, same.Rows[0])
		stated := 0
		for i, row := range same.Rows {
			switch {
			case !same.StatesWidth(i):
			case !same.StatesWidth(stated):
				stated, firsts.Rows[len(rows)-1] = i, row
			case ages.Span[row] != ages.Span[same.Rows[stated]]:
				return nil, firsts, nil, rowError(g, row, "ages %s overlap %s; give all the rows the same age groups", ages.Display(row), ages.Display(same.Rows[stated]))
			}
		}
	}
	firsts, grid, err = firsts.ByAge()
	return rows, firsts, grid, err
}

// dataTables returns the life tables of a job's data, as [lifeTables] does.
func dataTables(job *analysis.Job) ([]lifetables.Table, error) {
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	return lifeTables(job, "data", data)
}

// lifeTables returns the life tables of the table that an option names, ready
// for the measures.
func lifeTables(job *analysis.Job, option string, t *tidy.Table) ([]lifetables.Table, error) {
	if err := job.Need(option, t, "age"); err != nil {
		return nil, err
	}
	if isByCause(t) {
		return nil, job.Errorf(option, "%q is by cause, and a life table needs all deaths together; keep the total with where, or make a cause-table of it and name that", t.Name)
	}
	tables, err := lifetables.Read(job, "data", t)
	if err != nil {
		return nil, err
	}
	var errs diag.List
	for i := range tables {
		errs.Add(settle(job, &tables[i]))
	}
	return tables, errs.Err()
}

func isByCause(t *tidy.Table) bool {
	return t.Has("cause") && len(t.Varying([]string{"cause"}, t.Rows())) > 0
}

// settle works a table through again from q, a and its last life expectancy.
// That opens a closed last group, and frees a printed table of the rounding
// that keeps its columns from agreeing.
func settle(job *analysis.Job, t *lifetables.Table) error {
	w := len(t.Ages) - 1
	in := lifetable.Input{Ages: slices.Clone(t.Ages), M: slices.Clone(t.M), Q: t.Q, A: t.A, LastE: t.E[w]}
	if last := t.Ages[w]; !last.IsOpen() {
		in.Ages[w], in.M[w] = age.Open(last.Start), math.NaN()
		noteOnce(job, "open-group", "The life table ends with the closed age %s. With the life expectancy given there, it stands for %s.", last, in.Ages[w])
	}
	settled, err := lifetable.New(in, lifetable.Options{Radix: t.Survivors[0]})
	if err != nil {
		return groupError(t.Key, "%v; correct the life table", err)
	}
	if math.Abs(settled.E[0]-t.E[0]) > 0.06 { // more than one decimal can hide
		job.Check("inconsistent-table", t.Key).Repair().Warn("The life table gives a life expectancy of %.2f at age %g, but its probabilities and years lived give %.2f, which is used. Look for a misprint.",
			t.E[0], t.Ages[0].Start, settled.E[0])
	}
	t.Table = settled
	return nil
}

// groupError returns an error about a group as a whole.
func groupError(key tidy.Key, format string, args ...any) error {
	return tidy.Group{Table: new(tidy.Table), Key: key, Rows: []int{0}}.Errorf(0, format, args...)
}

// noteOnce makes a note about the analysis as a whole, however many of its groups call for it.
func noteOnce(job *analysis.Job, name, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(job.Result.Checks, func(c result.Check) bool { return c.Name == name && c.Message.String() == message }) {
		job.Check(name, nil).Note("%s", message)
	}
}

// names numbers the labels that are added to it, in order of first appearance.
type names struct {
	list   []string
	places map[string]int
}

func (n *names) add(label string) int {
	place, known := n.places[label]
	if !known {
		if n.places == nil {
			n.places = map[string]int{}
		}
		place = len(n.list)
		n.places[label], n.list = place, append(n.list, label)
	}
	return place
}

func filled(n int, x float64) []float64 { return slices.Repeat([]float64{x}, n) }

// named is a column with one value for each age group.
type named struct {
	name   string
	values []float64
}

// addByAge adds the rows from one place up to another.
func addByAge(b *tidy.Builder, key tidy.Key, ages age.Grid, from, to int, columns []named) {
	cells := []tidy.Cells{tidy.Ages(ages[from:to])}
	for _, c := range columns {
		cells = append(cells, tidy.Nums(c.name, c.values[from:to]))
	}
	b.Add(key, cells...)
}

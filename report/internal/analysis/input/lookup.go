package input

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/gazetteer"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Lookup is a table that says something of each area of the data: its region, say, or its score.
type Lookup struct {
	gazetteer.Match
	Table  *tidy.Table
	job    *analysis.Job
	option string
}

// NewLookup finds the columns of the data, and of the table that an option names, which hold the same areas.
func NewLookup(job *analysis.Job, option string, data, table *tidy.Table) (Lookup, error) {
	l := Lookup{gazetteer.Best(data, data.Keys("age", "sex", "year", "cause"), table), table, job, option}
	switch {
	case l.Column == "":
		return l, job.Errorf("data", "the data have no areas to look up; give them a column of names or codes")
	case len(l.Rows) == 0:
		return l, job.Errorf(option, "no column of %q has the areas of the data, such as %s; "+
			"give both the same names or codes", table.Name, diag.Some(l.Unmatched, 4))
	}
	return l, nil
}

// Parts returns the rows of the areas that are listed. Totals, areas without
// counts and the wider areas that the table names are left out with a note; any other is an error.
func (l Lookup) Parts(data *tidy.Table) (*tidy.Table, error) {
	if err := RefuseNegative(data); err != nil {
		return nil, err
	}
	var wider, empty []string
	labels := data.Column(l.Column)
	for _, g := range data.All().By(l.Column) {
		switch label := labels.Text(g.Rows[0]); {
		case l.Rows[label] != nil:
		case IsEmpty(g):
			empty = append(empty, label)
		case l.namesElsewhere(label):
			wider = append(wider, label)
		}
	}
	if wider != nil {
		l.job.Check("total-among-parts", nil).Repair().Note("%s {1|is a wider area|are wider areas} of %q, "+
			"and {1|was|were} left out so as not to be counted twice.", msg.Some(msg.Labels(wider), 4), l.Table.Name)
	}
	if empty != nil {
		l.job.Check("not-listed", nil).Repair().Note("%s {1|has no counts and is|have no counts and are} not in %q.",
			msg.Some(msg.Labels(empty), 4), l.Table.Name)
	}
	aside := slices.Concat(wider, empty)
	isAside := func(row int) bool { return slices.Contains(aside, labels.Text(row)) }
	data = Parts(l.job, data.Take(slices.DeleteFunc(data.Rows(), isAside)), l.Column)
	l.Unmatched = nil
	for _, row := range data.All().Firsts(l.Column) {
		if label := data.Column(l.Column).Text(row); l.Rows[label] == nil {
			l.Unmatched = append(l.Unmatched, label)
		}
	}
	if l.Unmatched != nil {
		return nil, l.job.Errorf(l.option, "%q lacks %s; add the rows, correct the names with recode, "+
			"or leave the areas out of the data with drop", l.Table.Name, l.Misses())
	}
	return data, nil
}

// RefuseNegative finds the counts whose fault a sum would hide.
func RefuseNegative(t *tidy.Table) error {
	var errs diag.List
	for _, c := range t.Columns {
		if row := slices.IndexFunc(c.Num, func(x float64) bool { return x < 0 }); row >= 0 && c.Unit.IsCount() {
			errs.Addf(t.Pos(row), "%s is %g, and a count cannot be negative; correct it", c.Name, c.Num[row])
		}
	}
	return errs.Err()
}

func (l Lookup) namesElsewhere(label string) bool {
	return label != "" && slices.ContainsFunc(l.Table.Columns, func(c *tidy.Column) bool {
		return c.IsText() && c.Name != l.Listed && slices.Contains(c.Levels, label)
	})
}

// Row returns the row of the table that gives a listed area its one value in a column.
func (l Lookup) Row(label string, c *tidy.Column) (int, error) {
	rows := l.Rows[label]
	for _, row := range rows {
		pos := l.Table.Pos(row)
		if pos.File == "" {
			pos = l.job.At(l.option)
		}
		if c.Text(row) == "" {
			return 0, diag.Errorf(pos, "%q has no %s; fill it in", label, c.Name)
		} else if !c.Same(row, rows[0]) {
			return 0, diag.Errorf(pos, "%q is listed with both %s and %s as its %s; keep one, or tell areas "+
				"of one name apart by a code in both files", label, c.Text(rows[0]), c.Text(row), c.Name)
		}
	}
	return rows[0], nil
}

// Relabel returns the data with another grouping in the place of the areas and their attributes.
// Its rows are no longer distinct, and are to be added up.
func (l Lookup) Relabel(data *tidy.Table, name string, of map[string]tidy.Value) *tidy.Table {
	labels, c := data.Column(l.Column), tidy.NewColumn(name, true)
	for row := range data.Len() {
		c.Append(of[labels.Text(row)], 1)
	}
	t := data.Without(append(Attributes(data, l.Column), l.Column, name)...)
	t.Columns = slices.Insert(slices.Clone(t.Columns), 0, c)
	return t
}

// CheckEven warns where some areas lack rows that others have, so that a sum covers only a part of them.
func (l Lookup) CheckEven(data *tidy.Table) {
	cells := data.Keys(append(Attributes(data, l.Column), l.Column)...)
	all := len(data.All().Firsts(cells...))
	var short []string
	for _, g := range data.All().By(l.Column) {
		if len(g.Firsts(cells...)) < all {
			short = append(short, g.Key.Text(l.Column))
		}
	}
	if short != nil {
		l.job.Check("uneven-areas", nil).Warn("%s {1|lacks|lack} some of the rows by %s that other areas have, "+
			"so those sums leave {1|it|them} out. Add the rows, with 0 where nobody was counted.",
			msg.Some(msg.Labels(short), 4), msg.And(cells))
	}
}

package causes

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A layout is data by cause, brought to one row for each cause and age, with what its labels mean.
type layout struct {
	job         *analysis.Job
	option      string // that names the table
	table       *tidy.Table
	standsAlone bool // whether the life table must come from it too

	measure     string            // deaths or mx
	wide        bool              // whether the causes came from columns
	total       string            // the label of all causes together, or ""
	totalStated bool              // whether the user has said which label, if any, that is
	broader     map[string]string // for a cause that is combined with others, their name
}

// allCauses labels the total where a column of deaths or rates gives it.
const allCauses msg.Key = "all causes"

// resolve finds out how the table is laid out, and gives it one row for each cause and age.
func (l *layout) resolve(opt *Options) error {
	if err := l.job.Need(l.option, l.table, "age"); err != nil {
		return err
	}
	l.readMovesAsCauses()
	t := l.table
	l.wide, l.totalStated = !t.Has("cause"), opt.Total != ""
	if opt.Values == "" {
		opt.Values = l.guessValues(opt)
	}
	l.measure = map[string]string{"deaths": "deaths", "rates": "mx"}[opt.Values]
	switch {
	case l.wide:
		if err := l.lengthen(opt); err != nil {
			return err
		}
	case opt.CauseColumns != nil:
		return l.job.Errorf("cause_columns", "the causes are in the rows of %q; remove cause_columns", t.Name)
	case !t.Has(l.measure):
		return l.job.Errorf(l.option, "%q needs deaths or death rates by cause, but has no column %s (it has %s); "+
			"name one in the dataset with columns: {deaths: HEADER} or {mx: HEADER}",
			t.Name, l.measure, diag.Some(t.Names(), 12))
	default:
		l.totalFromColumn(opt)
	}
	if l.standsAlone && !l.table.Has("mx") && input.Find(t, "population", "exposure", "qx", "lx") == nil {
		return l.job.Errorf(l.option, "%q has deaths but no population or death rates (it has %s); join the "+
			"population under data, name the rates with columns: {mx: HEADER}, or give the life table apart",
			t.Name, diag.Some(t.Names(), 12))
	}
	if err := l.readLabels(opt); err != nil {
		return err
	}
	l.settleUnit()
	return nil
}

// readMovesAsCauses lets the data of a multistate table serve: each state that is moved to is a cause.
func (l *layout) readMovesAsCauses() {
	events := input.Find(l.table, "deaths", "events")
	if l.table.Has("cause") || !l.table.Has("to") || events == nil {
		return
	}
	l.table = l.table.Renamed("to", "cause").Renamed(events.Name, "deaths")
	l.job.Check("cause-columns", nil).Note("The states that the moves lead to are taken as the causes.")
}

// guessValues returns the default of the option values.
func (l *layout) guessValues(opt *Options) string {
	switch t := l.table; {
	case l.wide && l.standsAlone && areFractions(t, causeColumns(t, opt)):
		return "rates"
	case t.Has("deaths"), l.wide && (input.AtRisk(t) != "" || !l.standsAlone):
		return "deaths"
	}
	return "rates"
}

// notCauses are the columns of numbers that have a meaning of their own.
var notCauses = []string{
	"deaths", "population", "exposure", "births",
	"n", "mx", "qx", "px", "ax", "lx", "dx", "Lx", "Tx", "ex", "Px", "ex_lower", "ex_upper",
}

// causeColumns returns the headers of the causes that run across the columns.
func causeColumns(t *tidy.Table, opt *Options) []string {
	if opt.CauseColumns != nil {
		return opt.CauseColumns
	}
	return slices.DeleteFunc(t.Values(), func(name string) bool {
		return slices.Contains(notCauses, name) || t.Column(name).IsText()
	})
}

// areFractions reports whether some columns have values above 0 and none that reaches 1, so that they are no counts.
func areFractions(t *tidy.Table, names []string) bool {
	largest := 0.0
	for _, name := range names {
		if c := input.Find(t, name); c != nil {
			for _, x := range c.Num {
				if x > largest {
					largest = x
				}
			}
		}
	}
	return largest > 0 && largest < 1
}

// isTotalColumn reports whether a column holds all causes together.
func isTotalColumn(c *tidy.Column, opt *Options) bool {
	return !c.Key && !c.IsText() && (c.Name == opt.Total || opt.Total == "" && isTotal(c.Name))
}

// totalFromColumn gives rows of its own to a total that a column repeats beside every cause.
func (l *layout) totalFromColumn(opt *Options) {
	t := l.table
	i := slices.IndexFunc(t.Columns, func(c *tidy.Column) bool { return isTotalColumn(c, opt) })
	causes := t.Column("cause")
	if i < 0 || slices.ContainsFunc(t.All().Firsts("cause"), func(row int) bool { return isTotal(causes.Text(row)) }) {
		return
	}
	total := t.Columns[i]
	rows := t.All().Firsts(append(t.Keys("cause"), total.Name)...)
	labels, values := tidy.NewColumn("cause", true), tidy.NewColumn(l.measure, false)
	for row := range t.Len() {
		labels.Append(tidy.Text(causes.Text(row)), 1)
	}
	labels.Append(tidy.Text(total.Name), len(rows))
	values.Num = slices.Concat(t.Column(l.measure).Num, total.Take(rows).Num)
	// The other of deaths and mx is one cause's, and does not hold for the total.
	l.table = t.Without("cause", "deaths", "mx").Take(append(t.Rows(), rows...))
	l.table.Columns = append(l.table.Columns, labels, values)
}

// lengthen turns causes across the columns into rows. A column of all deaths, or of all-cause rates, is their total.
func (l *layout) lengthen(opt *Options) error {
	columns, err := l.chooseColumns(opt)
	if err != nil {
		return err
	}
	wide := l.table
	labels, values := tidy.NewColumn("cause", true), tidy.NewColumn(l.measure, false)
	var rows []int
	add := func(label tidy.Value, c *tidy.Column) {
		labels.Append(label, wide.Len())
		values.Num, rows = append(values.Num, c.Num...), append(rows, wide.Rows()...)
	}
	for _, c := range columns {
		add(tidy.Text(c.Name), c)
	}
	for _, c := range wide.Columns {
		switch {
		case c.Key || c.IsText() || slices.Contains(columns, c) || opt.Total == "none":
		case isTotalColumn(c, opt):
			add(tidy.Text(c.Name), c)
		case c.Name == l.measure && opt.Total == "":
			add(tidy.Word(allCauses), c)
		}
	}
	l.table = wide.Without(l.measure).Take(rows)
	l.table.Columns = append(l.table.Columns, labels, values)
	return nil
}

// chooseColumns returns the columns that are causes.
func (l *layout) chooseColumns(opt *Options) ([]*tidy.Column, error) {
	t := l.table
	if opt.CauseColumns == nil {
		opt.CauseColumns = causeColumns(t, opt)
		switch check, names := l.job.Check("cause-columns", nil), msg.Some(opt.CauseColumns, 30); {
		case len(opt.CauseColumns) == 0:
			return nil, l.job.Errorf(l.option, "%q has no causes (it has %s); "+
				"name their column in the dataset with columns: {cause: HEADER}", t.Name, diag.Some(t.Names(), 12))
		case l.measure == "deaths":
			check.Note("These columns are taken as deaths by cause: %s.", names)
		default:
			check.Note("These columns are taken as rates by cause: %s.", names)
		}
	}
	var columns []*tidy.Column
	for i, name := range opt.CauseColumns {
		option := fmt.Sprint("cause_columns.", i)
		c, err := t.Find(name)
		if err != nil {
			return nil, diag.Prefix(err, l.job.At(option), "")
		}
		if _, err := input.Numbers(t, c.Name); err != nil {
			return nil, err
		}
		if c.Key || slices.Contains(notCauses, c.Name) || slices.Contains(columns, c) {
			return nil, l.job.Errorf(option,
				"the column %s is already in use, so it cannot be a cause; remove it from the list", c.Name)
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// settleUnit reads rates in the customary unit of tables by cause, per 100,000,
// when no other power of ten could be right: at the oldest age, if that is 75 or
// more, a real all-cause rate lies between 0.08 and 0.8.
func (l *layout) settleUnit() {
	t := l.table
	rates, ages, labels := t.Column("mx"), t.Column("age").Num, t.Column("cause")
	if rates == nil || l.total == "" || l.measure == "deaths" && input.AtRisk(t) != "" {
		return
	}
	oldest := slices.Max(ages)
	rows := slices.DeleteFunc(t.Rows(), func(row int) bool {
		return ages[row] != oldest || labels.Text(row) != l.total
	})
	otherUnit := func(row int) bool { return !(rates.Num[row] >= 8000 && rates.Num[row] < 80000) }
	if oldest < 75 || len(rows) == 0 || slices.ContainsFunc(rows, otherUnit) {
		return
	}
	scaled := rates.Take(t.Rows())
	for row, x := range rates.Num {
		scaled.Num[row] = tidy.OrMissing(x / 100000)
	}
	l.table = t.Without("mx")
	l.table.Columns = append(l.table.Columns, scaled)
	l.job.Check("rate-unit", nil).Repair().Warn("The death rates have no stated unit, and reach %g at age %g, so they "+
		"were read as per 100,000. To confirm it, give the dataset units: per 100000.", rates.Num[rows[0]], oldest)
}

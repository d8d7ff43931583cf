package decrements

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/tidy"
)

// causeOptions say how to read data by cause.
type causeOptions struct {
	CauseColumns []string             `yaml:"cause_columns" doc:"Where the causes run across the columns, their headers; by default every column of numbers with no other role."`
	Values       string               `yaml:"values" enum:"deaths,rates" default:"" doc:"Whether the causes are measured by deaths or by death rates; by default deaths, if the data allow."`
	Total        string               `yaml:"total" doc:"The label of all causes together, where it is not recognised, or none."`
	Combine      config.Map[[]string] `yaml:"combine" doc:"For each broader cause, the causes of the data that make it up."`
}

// A causeLayout is data with one row for each cause and age, and what its labels mean.
type causeLayout struct {
	job     *analysis.Job
	table   *tidy.Table
	measure string // deaths or mx
	total   string // the label of all causes together, or ""
	across  bool   // whether the causes came from columns
	broader map[string]string
	// trusted is true when the user has said which label, if any, is the total.
	trusted bool
}

const allCauses = "all causes"

var (
	// codes are the references to a classification that follow a label: "Sepsis [A40-A41]".
	codes      = lazy.Regexp(`\s*[\[(][^\[(]*[\])]\s*$`)
	totalLabel = lazy.Regexp(`^(total|tot|all|overall|a00-y\d\d|(total\W+)?(all|any)[ _-]?(causes?|deaths)( of death| combined|[ _](deaths|mortality)|\W+total)*\)?|total[ _](deaths|causes|mortality)|toutes causes|insgesamt|alle todesursachen|todas las causas)$`)
	// classification is a range of codes, which unlike "(excluding cancer)" does not change what a total means.
	classification = lazy.Regexp(`\s*[\[(][A-Z]?\d[\dA-Z., –-]*[\])]\s*$`)
)

func isTotal(label string) bool {
	return totalLabel().MatchString(strings.ToLower(classification().ReplaceAllString(label, "")))
}

// pick returns the label that a user means, who may leave out its codes.
func pick(job *analysis.Job, option, typed string, labels []string) (string, error) {
	if slices.Contains(labels, typed) {
		return typed, nil
	}
	bare := make([]string, len(labels))
	var found []string
	for i, label := range labels {
		if bare[i] = codes().ReplaceAllString(label, ""); tidy.Fold(bare[i]) == tidy.Fold(typed) || tidy.Fold(label) == tidy.Fold(typed) {
			found = append(found, label)
		}
	}
	switch len(found) {
	case 0:
		return "", job.Errorf(option, "there is no cause %q; %s", typed, diag.Suggest(typed, bare))
	case 1:
		return found[0], nil
	}
	return "", job.Errorf(option, "%q could be %q or %q; write it in full", typed, found[0], found[1])
}

func newCauseLayout(job *analysis.Job, option string, t *tidy.Table, opt *causeOptions, alone bool) (*causeLayout, error) {
	if err := job.Need(option, t, "age"); err != nil {
		return nil, err
	}
	if !t.Has("cause") && t.Has("to") && find(t, "events", "deaths") != nil {
		t = renamed(renamed(t, "to", "cause"), find(t, "deaths", "events").Name, "deaths")
		job.Check("cause-columns", nil).Note("The states that the moves lead to are taken as the causes.")
	}
	y := &causeLayout{job: job, table: t, across: !t.Has("cause"), trusted: opt.Total != ""}
	if opt.Values == "" {
		opt.Values = "rates"
		if t.Has("deaths") || y.across && (find(t, "population", "exposure") != nil || !alone) {
			opt.Values = "deaths"
		}
		if y.across && alone && areFractions(t, causeColumns(t, opt)) {
			opt.Values = "rates"
		}
	}
	y.measure = map[string]string{"deaths": "deaths", "rates": "mx"}[opt.Values]
	switch {
	case y.across:
		if err := y.lengthen(option, opt); err != nil {
			return nil, err
		}
	case opt.CauseColumns != nil:
		return nil, job.Errorf("cause_columns", "the causes are in the rows of %q; remove cause_columns", t.Name)
	case !t.Has(y.measure):
		return nil, job.Errorf(option, "%q needs deaths or death rates by cause, but has no column %s (it has %s); name one in the dataset with columns: {deaths: HEADER} or {mx: HEADER}",
			t.Name, y.measure, diag.Some(t.Names(), 12))
	default:
		y.totalFromColumn(opt)
	}
	if alone && !y.table.Has("mx") && find(t, "population", "exposure", "qx", "lx") == nil {
		return nil, job.Errorf(option, "%q has deaths but no population or death rates (it has %s); join the population under data, name the rates with columns: {mx: HEADER}, or give the life table apart",
			t.Name, diag.Some(t.Names(), 12))
	}
	if err := y.readLabels(opt); err != nil {
		return nil, err
	}
	y.settleUnit()
	return y, nil
}

// settleUnit reads rates in the customary unit of tables by cause, per 100,000,
// when no other power of ten could be right: at the oldest age, if that is 75 or
// more, a real all-cause rate lies between 0.08 and 0.8.
func (y *causeLayout) settleUnit() {
	rates, ages, labels := y.table.Column("mx"), y.table.Column("age").Num, y.table.Column("cause")
	if rates == nil || y.total == "" || y.measure == "deaths" && find(y.table, "population", "exposure") != nil {
		return
	}
	oldest := slices.Max(ages)
	rows := slices.DeleteFunc(y.table.Rows(), func(row int) bool { return ages[row] != oldest || labels.Text(row) != y.total })
	if oldest < 75 || len(rows) == 0 || slices.ContainsFunc(rows, func(row int) bool { return !(rates.Num[row] >= 8000 && rates.Num[row] < 80000) }) {
		return
	}
	scaled := rates.Take(y.table.Rows())
	for row, x := range rates.Num {
		scaled.Num[row] = tidy.OrMissing(x / 100000)
	}
	y.table = y.table.Without("mx")
	y.table.Columns = append(y.table.Columns, scaled)
	y.job.Check("rate-unit", nil).Repair().Warn("The death rates have no stated unit, and reach %g at age %g, so they were read as per 100,000. To confirm it, give the dataset units: per 100000.", rates.Num[rows[0]], oldest)
}

func renamed(t *tidy.Table, from, to string) *tidy.Table {
	c := t.Column(from).Renamed(to)
	t = t.Without(from)
	t.Columns = append(t.Columns, c)
	return t
}

// notCauses are the columns of numbers that have a meaning of their own.
var notCauses = []string{"deaths", "population", "exposure", "births", "n", "mx", "qx", "px", "ax", "lx", "dx", "Lx", "Tx", "ex", "Px", "ex_lower", "ex_upper"}

// causeColumns returns the headers of the causes that run across the columns.
func causeColumns(t *tidy.Table, opt *causeOptions) []string {
	if opt.CauseColumns != nil {
		return opt.CauseColumns
	}
	return slices.DeleteFunc(t.Values(), func(name string) bool { return slices.Contains(notCauses, name) || t.Column(name).IsText() })
}

// areFractions reports whether some columns have values above 0 and none that reaches 1, so that they are no counts.
func areFractions(t *tidy.Table, names []string) bool {
	var values []float64
	for _, name := range names {
		if c := find(t, name); c != nil {
			values = append(values, c.Num...)
		}
	}
	return slices.ContainsFunc(values, func(x float64) bool { return x > 0 }) && !slices.ContainsFunc(values, func(x float64) bool { return x >= 1 })
}

// totalFromColumn gives rows of its own to a total that a column repeats beside every cause.
func (y *causeLayout) totalFromColumn(opt *causeOptions) {
	t := y.table
	i := slices.IndexFunc(t.Columns, func(c *tidy.Column) bool {
		return !c.Key && !c.IsText() && (c.Name == opt.Total || opt.Total == "" && isTotal(c.Name))
	})
	if i < 0 || slices.ContainsFunc(t.All().By("cause"), func(g tidy.Group) bool { return isTotal(g.Key.Text("cause")) }) {
		return
	}
	name := t.Columns[i].Name
	rows := t.All().Firsts(append(t.Keys("cause"), name)...)
	causes, labels := t.Column("cause"), tidy.NewColumn("cause", true)
	for row := range t.Len() {
		labels.Append(tidy.Text(causes.Text(row)), 1)
	}
	labels.Append(tidy.Text(name), len(rows))
	values := tidy.NewColumn(y.measure, false)
	values.Num = slices.Concat(t.Column(y.measure).Num, t.Columns[i].Take(rows).Num)
	// The other of deaths and mx is one cause's, and does not hold for the total.
	y.table = t.Without("cause", "deaths", "mx").Take(append(t.Rows(), rows...))
	y.table.Columns = append(y.table.Columns, labels, values)
}

// lengthen turns causes across the columns into rows. A column of all deaths, or of all-cause rates, is their total.
func (y *causeLayout) lengthen(option string, opt *causeOptions) error {
	wide := y.table
	if opt.CauseColumns == nil {
		if opt.CauseColumns = causeColumns(wide, opt); len(opt.CauseColumns) == 0 {
			return y.job.Errorf(option, "%q has no causes (it has %s); name their column in the dataset with columns: {cause: HEADER}", wide.Name, diag.Some(wide.Names(), 12))
		}
		y.job.Check("cause-columns", nil).Note("These columns are taken as %s by cause: %s.", opt.Values, diag.Some(opt.CauseColumns, 30))
	}
	var (
		columns []*tidy.Column
		rows    []int
	)
	cause, values := tidy.NewColumn("cause", true), tidy.NewColumn(y.measure, false)
	add := func(label string, c *tidy.Column) {
		cause.Append(tidy.Text(label), wide.Len())
		values.Num, rows, columns = append(values.Num, c.Num...), append(rows, wide.Rows()...), append(columns, c)
	}
	for i, name := range opt.CauseColumns {
		path := fmt.Sprint("cause_columns.", i)
		c, err := wide.Find(name)
		if err != nil {
			return diag.Prefix(err, y.job.At(path), "")
		}
		if _, err := numbers(wide, c.Name); err != nil {
			return err
		}
		if c.Key || slices.Contains(notCauses, c.Name) || slices.Contains(columns, c) {
			return y.job.Errorf(path, "the column %s is already in use, so it cannot be a cause; remove it from the list", c.Name)
		}
		add(c.Name, c)
	}
	for _, c := range wide.Columns {
		switch {
		case c.Key || c.IsText() || slices.Contains(columns, c) || opt.Total == "none":
		case c.Name == opt.Total, opt.Total == "" && isTotal(c.Name):
			add(c.Name, c)
		case c.Name == y.measure && opt.Total == "":
			add(allCauses, c)
		}
	}
	y.table = wide.Without(y.measure).Take(rows)
	y.table.Columns = append(y.table.Columns, cause, values)
	return nil
}

// readLabels finds the total among the labels, and the broader cause of each.
func (y *causeLayout) readLabels(opt *causeOptions) (err error) {
	var labels []string
	for _, g := range y.table.All().By("cause") {
		label := g.Key.Text("cause")
		if label == "" {
			return diag.Errorf(g.Pos(0), "the cause is missing; fill it in, or remove the row")
		}
		if labels = append(labels, label); !y.trusted && isTotal(label) {
			if y.total != "" {
				return diag.Errorf(g.Pos(0), "both %q and %q look like the total of all causes; leave one out with where or ignore", y.total, label)
			}
			y.total, opt.Total = label, label
		}
	}
	if y.trusted && opt.Total != "none" {
		if y.total, err = pick(y.job, "total", opt.Total, labels); err != nil {
			return err
		}
	}
	if labels = slices.DeleteFunc(labels, func(label string) bool { return label == y.total }); len(labels) == 0 {
		return y.job.Errorf("data", "%q has the total of all causes and no cause; add some, or widen where", y.table.Name)
	}
	y.broader = map[string]string{}
	var errs diag.List
	for _, e := range opt.Combine {
		for i, member := range e.Value {
			path := fmt.Sprintf("combine.%s.%d", e.Key, i)
			label, err := pick(y.job, path, member, labels)
			if other, taken := y.broader[label]; err == nil && taken {
				err = y.job.Errorf(path, "%q is already part of %q; list each cause once", member, other)
			}
			errs.Add(err)
			y.broader[label] = e.Key
		}
	}
	return errs.Err()
}

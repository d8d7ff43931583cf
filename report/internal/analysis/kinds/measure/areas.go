package measure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// areas are the life expectancies to be ranked.
type areas struct {
	// table has one row for each life table, with ex and any limits on it.
	// In its column by, each area has a name of its own.
	table      *tidy.Table
	by         string
	attributes []string // the columns that say more about an area, such as its code
	isTotal    []bool   // by row, whether the area is the total of the others
	uncertain  []bool   // by row, whether its estimate means little
}

// readAreas reads a job's data, and settles the options of a ranking.
func readAreas(job *analysis.Job, opt *rankingOptions) (a areas, err error) {
	data, err := job.Data()
	if err != nil {
		return a, err
	}
	if err := input.Reserve(job, "data", data, "rank", "range", "reference", "verdict"); err != nil {
		return a, err
	}
	if data.Has("age") {
		a.table, err = expectanciesAtAge(job, data, opt)
	} else {
		a.table, err = expectanciesOfSummary(job, data, opt)
	}
	if err != nil {
		return a, err
	}
	if a.by, err = chooseGrouping(job, a.table, opt.By); err != nil {
		return a, err
	}
	opt.By = a.by
	a.markTotals(append(job.DataBehind(), data))
	a.markUncertain(job)
	a.setAttributesAside(job)
	if opt.Reference != "" {
		opt.Reference, err = valueMeant(job, "reference", a.table, a.by, opt.Reference)
	}
	return a, err
}

func (a areas) hasLimits() bool { return a.table.Has("ex_lower", "ex_upper") }

// expectanciesOfSummary reads data with one row an area, and a column such as e0.
func expectanciesOfSummary(job *analysis.Job, data *tidy.Table, opt *rankingOptions) (*tidy.Table, error) {
	opt.Age = cmp.Or(opt.Age, new(0.0))
	if err := job.Need("data", data, opt.column()); err != nil {
		return nil, err
	}
	for _, suffix := range []string{"", "_lower", "_upper"} {
		name := opt.column() + suffix
		if _, err := input.Numbers(data, name); err != nil {
			return nil, err
		}
		if data.Has(name) {
			data = data.Renamed(name, "ex"+suffix)
		}
	}
	return data, nil
}

// expectanciesAtAge returns the row of each life table at the age to be ranked.
func expectanciesAtAge(job *analysis.Job, data *tidy.Table, opt *rankingOptions) (t *tidy.Table, err error) {
	if !data.Has("ex") {
		if data, err = buildExpectancies(job, data); err != nil {
			return nil, err
		}
	}
	for _, name := range []string{"ex_lower", "ex_upper"} {
		if _, err := input.Numbers(data, name); err != nil {
			return nil, err
		}
	}
	ages := data.Column("age").Num
	opt.Age = cmp.Or(opt.Age, new(slices.Min(ages)))
	rows, err := analysis.Map(job, data.Groups("age"), func(g tidy.Group) ([]int, error) {
		rows := g.Keep(func(row int) bool { return ages[row] == *opt.Age }).Rows
		if len(rows) == 0 {
			return nil, g.Errorf(0,
				"no age group starts at %g; set age to the first age of a group that every life table has", *opt.Age)
		}
		return rows, nil
	})
	return data.Take(slices.Concat(rows...)), err
}

// buildExpectancies builds life tables, with 95% limits on those that come from counts.
func buildExpectancies(job *analysis.Job, data *tidy.Table) (*tidy.Table, error) {
	tables, err := lifetables.Settled(job, "data", data)
	if err != nil {
		return nil, err
	}
	lifetables.Review(job, tables)
	out := present.NewTable(data.Name, data.Title)
	for _, t := range tables {
		cells := []tidy.Cells{tidy.Ages(t.Ages), tidy.Nums("ex", t.E)}
		if t.Observed != nil {
			se, err := t.StandardErrors(t.Observed)
			if err != nil {
				return nil, t.Key.Wrap(fmt.Errorf("%w; correct the data", err))
			}
			lower, upper := measure.Limits(t.E, se, 0.95)
			cells = append(cells, tidy.Nums("ex_lower", lower), tidy.Nums("ex_upper", upper))
			job.Check("limits", nil).
				Note("The limits are at 95%%, by Chiang's method with Silcocks's term for the open group.")
		}
		out.Add(t.Key, cells...)
	}
	return out.Table(), nil
}

// chooseGrouping returns the grouping to rank: the one named, or else the one with most values.
func chooseGrouping(job *analysis.Job, t *tidy.Table, by string) (string, error) {
	if by != "" {
		return namedGrouping(job, t, by)
	}
	varying := t.Varying(t.Keys("age", "sex", "year"), t.Rows())
	if len(varying) == 0 {
		return "", job.Errorf("data",
			"the data have no areas to rank; give them a column of names, or say what to rank with by")
	}
	by = mostVaried(t, varying)
	// Names read better than the numbers that stand for them.
	if attributes := input.Attributes(t, by); len(attributes) > 0 && isNumbered(t.Column(by)) {
		if name := mostVaried(t, attributes); 2*countValues(t, name) > countValues(t, by) {
			by = name
		}
	}
	if len(varying) > 1 {
		job.Check("areas", nil).Note("The areas that are ranked are the values of %s.", msg.Name(by))
	}
	return by, nil
}

func isNumbered(c *tidy.Column) bool {
	hasLetters := func(label string) bool { return strings.ContainsFunc(label, unicode.IsLetter) }
	return !slices.ContainsFunc(c.Levels, hasLetters)
}

// markTotals finds the totals among the areas. Life expectancies do not show
// a sum, so it is looked for in the tables that they came from.
func (a *areas) markTotals(sources []*tidy.Table) {
	var totals []string
	for _, t := range sources {
		totals = append(totals, input.Totals(t.Without("dx", "Lx"), a.by)...)
	}
	names := a.table.Column(a.by)
	for row := range a.table.Len() {
		a.isTotal = append(a.isTotal, slices.Contains(totals, names.Text(row)))
	}
}

// setAttributesAside keeps the attributes of the areas from splitting the
// ranking. Areas of one name are told apart by them.
func (a *areas) setAttributesAside(job *analysis.Job) {
	t := a.table
	a.attributes = input.Attributes(t, a.by)
	if len(a.attributes) == 0 {
		return
	}
	job.Check("areas", nil).Note("The areas are ranked together, whatever their %s.", msg.And(a.attributes))
	labels := make([]string, t.Len())
	for _, g := range t.All().By(a.by) {
		differing := t.Varying(a.attributes, g.Rows)
		for _, row := range g.Rows {
			labels[row] = g.Key.Text(a.by)
			if len(differing) > 0 {
				labels[row] += " (" + t.KeyAt(row, differing).String() + ")"
			}
		}
	}
	names := tidy.NewColumn(a.by, true)
	for _, label := range labels {
		names.Append(tidy.Text(label), 1)
	}
	a.table = t.Without(append(a.attributes, a.by)...)
	a.table.Columns = append(a.table.Columns, names)
	for _, name := range a.attributes {
		c := t.Column(name).Renamed(name)
		c.Key, a.table.Columns = false, append(a.table.Columns, c)
	}
}

// rankings returns the groups within which the areas are ranked. The latest
// year comes first, and so sets the order of a chart of several.
func (a areas) rankings() []tidy.Group {
	year := func(g tidy.Group) float64 {
		value, _ := g.Key.Get("year")
		return value.Num
	}
	groups := a.table.Groups(a.by, "age")
	slices.SortStableFunc(groups, func(g, h tidy.Group) int { return cmp.Compare(year(h), year(g)) })
	return groups
}

// An area is one life expectancy. Limits that are not known are missing.
type area struct {
	name            string
	e, lower, upper float64
	isTotal         bool
	uncertain       bool
	remark          msg.Key // why it is set aside, if it is
	attributes      []tidy.Cells
	row             int // in the table of areas
}

// read returns the areas of a ranking that have a life expectancy, from the highest to the lowest.
func (a areas) read(job *analysis.Job, g tidy.Group) ([]area, error) {
	var list []area
	for _, same := range g.By(a.by) {
		one := a.at(same.Rows[0])
		switch {
		case len(same.Rows) > 1:
			return nil, same.Errorf(1, "its life expectancy is given twice; remove one row")
		case !tidy.IsMissing(one.e):
			list = append(list, one)
		case !job.LeftOutOf(a.table.Name, same.Key): // else it is shown as not available
			job.Check("not-ranked", same.Key).Repair().Note("It has no life expectancy, and is left out.")
		}
	}
	slices.SortStableFunc(list, func(a, b area) int { return cmp.Compare(b.e, a.e) })
	return list, nil
}

func (a areas) at(row int) area {
	t := a.table
	one := area{name: t.Column(a.by).Text(row), e: t.Column("ex").Num[row], isTotal: a.isTotal[row], row: row}
	one.lower, one.upper, one.uncertain = tidy.Missing, tidy.Missing, a.uncertain[row]
	if a.hasLimits() {
		one.lower, one.upper = t.Column("ex_lower").Num[row], t.Column("ex_upper").Num[row]
	}
	for _, name := range a.attributes {
		one.attributes = append(one.attributes, tidy.Note(name, t.Column(name).Text(row)))
	}
	return one
}

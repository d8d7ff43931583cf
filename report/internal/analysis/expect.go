package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An expectation holds a table of a result against a published one.
type expectation struct {
	Against   config.Ref          `yaml:"against" required:"true" doc:"The published table."`
	Within    config.Map[string]  `yaml:"within" required:"true" doc:"For each computed column, the largest gap allowed: 0.01, 2% of the printed value, or 0.5 + 2%."`
	Table     string              `yaml:"table" doc:"The computed table; the main one by default."`
	Name      string              `yaml:"name" doc:"The check and its table are called expect-NAME; by default the name of the published table."`
	Where     config.Where        `yaml:"where" doc:"Compare only the rows with these values, in whichever of the two tables has the column."`
	Columns   config.Map[string]  `yaml:"columns" doc:"For a computed column, the published column that it matches, where their names differ."`
	Scale     config.Map[float64] `yaml:"scale" doc:"For a computed column, the factor that brings it to the published unit: 1000 for a rate printed per 1,000."`
	Misprints []misprint          `yaml:"misprints" doc:"Published values that are known to be wrong."`

	Because       string `yaml:"because" doc:"Why the tolerances are what they are, such as the rounding of the print."`
	NotReproduced string `yaml:"not_reproduced" doc:"What is known of why the table cannot be matched. Gaps beyond the tolerance are then shown as such, and do not fail."`
	Circular      string `yaml:"circular" doc:"How the inputs came from the published table, so that agreement is no independent check."`

	source string
}

type misprint struct {
	Where   config.Where `yaml:"where" doc:"The values that pick out the row."`
	Column  string       `yaml:"column" required:"true" doc:"The column, as within names it."`
	Printed float64      `yaml:"printed" required:"true" doc:"The value as published."`
	Right   float64      `yaml:"right" required:"true" doc:"The value that should have been published."`
	Reason  string       `yaml:"reason" required:"true" doc:"How the error is known."`
}

// A tolerance allows a gap of absolute + relative × the printed value.
type tolerance struct{ absolute, relative float64 }

func parseTolerance(text string) (t tolerance, ok bool) {
	for part := range strings.SplitSeq(text, "+") {
		digits, percent := strings.CutSuffix(strings.TrimSpace(part), "%")
		x, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		switch {
		case err != nil || !(x >= 0) || math.IsInf(x, 0):
			return t, false
		case percent:
			t.relative += x / 100
		default:
			t.absolute += x
		}
	}
	return t, true
}

// allows leaves room for the binary rounding of decimal values, so that a gap
// of exactly the tolerance passes.
func (t tolerance) allows(gap, printed float64) bool {
	return gap <= t.absolute+(t.relative+1e-12)*math.Abs(printed)
}

// A comparison is an expectation being worked out.
type comparison struct {
	*expectation
	job       *Job
	path      string      // of the expectation among the options
	computed  *tidy.Table // the rows of the result that are compared
	printed   *tidy.Table
	partner   []int // for each printed row, its computed row or -1
	shown     *tidy.Table
	record    result.Reproduction
	largestAt map[string]tidy.Key // for each column, the row of its largest gap
	absent    map[string]int      // for each column, the printed values with no computed one
}

func (j *Job) expect(i int) error {
	c := &comparison{expectation: &j.common.Expect[i], job: j, path: "expect." + strconv.Itoa(i)}
	c.absent, c.largestAt = map[string]int{}, map[string]tidy.Key{}
	if err := c.choose(); err != nil {
		return err
	}
	if err := c.pair(); err != nil {
		return err
	}
	var errs diag.List
	for k, m := range c.Misprints {
		if _, ok := c.Within.Get(m.Column); !ok {
			errs.Add(j.Errorf(fmt.Sprintf("%s.misprints.%d.column", c.path, k), "within has no column %q; %s",
				m.Column, diag.Suggest(m.Column, c.Within.Keys())))
		}
	}
	for _, e := range c.Scale {
		if _, ok := c.Within.Get(e.Key); !ok {
			errs.Addf(e.Pos, "within has no column %q; %s", e.Key, diag.Suggest(e.Key, c.Within.Keys()))
		}
	}
	if len(c.Within) == 0 {
		errs.Add(j.Errorf(c.path,
			"within is empty; give the largest gap allowed in at least one column, as in {ex: 0.01}"))
	}
	for _, column := range c.Within {
		errs.Add(c.compare(column))
	}
	if errs.Len() == 0 {
		c.report()
	}
	return errs.Err()
}

// choose narrows the two tables to the rows to compare, and names the comparison.
func (c *comparison) choose() (err error) {
	r := c.job.Result
	if c.computed, err = r.Table(c.Table); err != nil {
		return diag.Prefix(err, c.job.At(c.path+".table"), "")
	}
	c.printed = c.job.Table(c.Against).Without()
	for _, e := range c.Columns {
		column, err := c.printed.Find(e.Value)
		if err != nil {
			return diag.Prefix(err, e.Pos, "in "+strconv.Quote(c.printed.Name)+", ")
		}
		renamed := column.Renamed(e.Key)
		renamed.Key = renamed.Key || slices.Contains(c.computed.Keys(), e.Key)
		c.printed = c.printed.Without(e.Key)
		c.printed.Columns = append(c.printed.Columns, renamed)
	}
	for _, condition := range config.Conditions(c.Where) {
		_, notComputed := c.computed.Find(condition.Column)
		_, notPrinted := c.printed.Find(condition.Column)
		if notComputed == nil {
			c.computed, err = c.computed.Where([]tidy.Condition{condition})
		}
		if err == nil && (notPrinted == nil || notComputed != nil) {
			c.printed, err = c.printed.Where([]tidy.Condition{condition})
		}
		if err != nil {
			return err
		}
	}
	name := "expect-" + cmp.Or(c.Name, strings.ReplaceAll(c.Against.String(), ".", "-"))
	for n, base := 2, name; slices.ContainsFunc(r.Tables, func(t *tidy.Table) bool { return t.Name == name }); n++ {
		name = base + "-" + strconv.Itoa(n)
	}
	c.record = result.Reproduction{Name: name, Table: c.computed.Name, Against: c.Against.String(), Source: c.source,
		Compared: name}
	return config.CheckName(name, c.job.At(c.path+".name"))
}

// pair finds the computed row of each printed one, by the computed keys that the printed table has.
func (c *comparison) pair() error {
	var shared []string
	own := slices.DeleteFunc(c.printed.Keys(),
		func(name string) bool { _, err := c.computed.Find(name); return err == nil })
	c.shown = &tidy.Table{Name: c.record.Name, Title: msg.T("%s, as printed and as computed", c.computed.Title)}
	for _, name := range c.printed.Varying(own, c.printed.Rows()) {
		c.shown.Columns = append(c.shown.Columns, c.printed.Column(name))
	}
	var printedKeys []*tidy.Column
	for _, name := range c.computed.Keys() {
		if column, err := c.printed.Find(name); err == nil {
			shared, printedKeys = append(shared, name), append(printedKeys, column)
		}
	}
	rows := map[string][]int{}
	for row := range c.computed.Len() {
		id := ""
		for _, name := range shared {
			id += cellID(c.computed.Column(name), row)
		}
		rows[id] = append(rows[id], row)
	}
	c.partner = make([]int, c.printed.Len())
	for row := range c.partner {
		id := ""
		for _, column := range printedKeys {
			id += cellID(column, row)
		}
		if c.partner[row] = -1; len(rows[id]) > 1 {
			return c.job.Errorf(c.path, "a row of %q matches %d computed rows, which differ in %s; "+
				"choose one with where, or add that column to the published table with set",
				c.printed.Name, len(rows[id]), strings.Join(c.computed.Varying(c.computed.Keys(), rows[id]), " and "))
		} else if len(rows[id]) == 1 {
			c.partner[row] = rows[id][0]
		}
	}
	for i, name := range shared {
		key := tidy.NewColumn(name, true)
		key.Meta = c.computed.Column(name).Meta
		for row, partner := range c.partner {
			if partner < 0 {
				key.Append(printedKeys[i].Value(row), 1)
			} else {
				key.Append(c.computed.Column(name).Value(partner), 1)
			}
		}
		c.shown.Columns = append(c.shown.Columns, key)
	}
	return nil
}

// cellID is equal for cells that name the same thing. 1970-72 and 1970-1972
// are one period, known by its first year and its middle; 1971 is not that period.
func cellID(c *tidy.Column, row int) string {
	if c.Num != nil && !tidy.IsMissing(c.Num[row]) {
		if label := c.Text(row); c.Name == "year" && label != tidy.FormatNumber(c.Num[row]) {
			return label[:min(len(label), 4)] + "/" + tidy.FormatNumber(c.Num[row]) + "\x00"
		}
		return tidy.FormatNumber(c.Num[row]) + "\x00"
	}
	return strings.ToLower(c.Text(row)) + "\x00"
}

func (c *comparison) rowName(row int) tidy.Key { return c.shown.KeyAt(row, c.shown.Keys()) }

func (c *comparison) compare(within config.Entry[string]) error {
	allowed, ok := parseTolerance(within.Value)
	if !ok {
		return diag.Errorf(within.Pos, "the tolerance %q is not understood; write it as 0.01, as 2%%, or as 0.5 + 2%%",
			within.Value)
	}
	var columns [2]*tidy.Column
	for i, t := range []*tidy.Table{c.computed, c.printed} {
		var err error
		if columns[i], err = t.Find(within.Key); err != nil {
			return diag.Prefix(err, within.Pos, "in "+strconv.Quote(t.Name)+", ")
		} else if columns[i].Num == nil {
			return diag.Errorf(within.Pos, "%s in %q holds text; only numbers can be compared", within.Key, t.Name)
		}
	}
	printed := columns[1].Num
	right, err := c.corrected(within.Key, printed)
	if err != nil {
		return err
	}
	scale, scaled := c.Scale.Get(within.Key)
	if !scaled {
		scale = 1
	}
	gap := result.Gap{Column: columns[0].Name, Tolerance: within.Value}
	values := slices.Repeat([]float64{tidy.Missing}, len(printed))
	var absent tidy.Key
	for row, partner := range c.partner {
		if partner >= 0 && !tidy.IsMissing(columns[0].Num[partner]) {
			values[row] = scale * columns[0].Num[partner]
		}
		if tidy.IsMissing(right[row]) {
			continue
		}
		gap.Cells++
		size := math.Abs(values[row] - right[row])
		if !allowed.allows(size, right[row]) {
			gap.Beyond++
		}
		if tidy.IsMissing(size) {
			absent = c.rowName(row)
			c.absent[gap.Column]++
		} else if size > gap.Largest || gap.Cells == 1+c.absent[gap.Column] {
			gap.Largest, c.largestAt[gap.Column] = size, c.rowName(row)
			gap.At = c.largestAt[gap.Column]
		}
	}
	switch {
	case gap.Cells == 0:
		return diag.Errorf(within.Pos, "%q has no value of %s to compare; remove it from within",
			c.printed.Name, within.Key)
	case c.absent[gap.Column] > 0:
		c.job.Check(c.record.Name, nil).In(c.record.Name).Say(result.Fail, notComputed(gap.Column, absent))
	}
	c.record.Columns = append(c.record.Columns, gap)
	c.show(columns[0], printed, values)
	return nil
}

// corrected returns the printed column with its known misprints put right.
func (c *comparison) corrected(column string, printed []float64) ([]float64, error) {
	right := slices.Clone(printed)
	for k, m := range c.Misprints {
		if m.Column != column {
			continue
		}
		path := fmt.Sprintf("%s.misprints.%d", c.path, k)
		g, err := c.printed.All().Where(config.Conditions(m.Where))
		if err != nil {
			return nil, err
		}
		rows := g.Keep(func(row int) bool { return printed[row] == m.Printed }).Rows
		switch {
		case len(rows) == 0 && len(g.Rows) == 1:
			return nil, c.job.Errorf(path+".printed", "%q has %s there, not %s; correct one of the two",
				c.printed.Name, tidy.FormatNumber(printed[g.Rows[0]]), tidy.FormatNumber(m.Printed))
		case len(rows) != 1:
			return nil, c.job.Errorf(path, "%d rows of %q have %s = %s; pick out one with where",
				len(rows), c.printed.Name, column, tidy.FormatNumber(m.Printed))
		}
		right[rows[0]] = m.Right
		c.record.Misprints = append(c.record.Misprints, result.Misprint{Column: column, At: c.rowName(rows[0]),
			Printed: m.Printed, Right: m.Right, Reason: m.Reason})
	}
	return right, nil
}

// show adds a printed column and its computed one to the table for the report.
func (c *comparison) show(like *tidy.Column, printed, computed []float64) {
	meta := like.Meta
	meta.Unit, meta.Digits = tidy.Statistic, tidy.Decimals(printed, 8)
	for i, side := range []msg.Key{"printed", "computed"} {
		meta.Part = side
		c.shown.Columns = append(c.shown.Columns,
			&tidy.Column{Name: like.Name + "_" + string(side), Meta: meta, Num: [][]float64{printed, computed}[i]})
	}
}

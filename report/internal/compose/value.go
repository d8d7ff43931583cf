package compose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A measure is the column that a directive is about, and how its numbers are shown.
type measure struct {
	*tidy.Column
	result *result.Result
	table  *tidy.Table
	// filters are the directive's own, and those of the page's area.
	filters []tidy.Condition
	format  tabular.Options
}

// measure reads SOURCE, COLUMN, the filters and the format.
func (c *call) measure() (*measure, error) {
	r, t, err := c.source()
	if err != nil {
		return nil, err
	}
	m := &measure{result: r, table: t}
	m.Column, err = t.Find(c.Words[1])
	c.errs.Add(err)
	m.format = c.format()
	m.filters, err = c.filters(t)
	c.errs.Add(err)
	if m.Column != nil && c.Name != markdown.Value && (m.IsText() || m.Codes != nil) {
		c.errs.Addf(c.Pos, "%s holds no numbers; choose from %s", m.Name, diag.Some(t.Values(), 12))
	}
	return m, c.errs.Err()
}

func (m *measure) scale() float64 { return cmp.Or(m.format.Scale, 1) }

// digits returns the decimals to show of some rows.
func (m *measure) digits(rows ...int) int {
	return m.digitsOr(tabular.ScaledPlaces(m.Places(rows), m.scale()))
}

func (m *measure) digitsOr(fallback int) int {
	if m.format.Digits != nil {
		return *m.format.Digits
	}
	return fallback
}

// notAvailable is the row of a group that was too sparse to compute.
const notAvailable = -1

// oneRow returns the row that the conditions leave, or [notAvailable].
func (c *call) oneRow(m *measure, conditions []tidy.Condition) (int, error) {
	chosen, err := c.selectRows(m.result, m.table, conditions)
	switch {
	case err != nil:
		return 0, err
	case chosen.unavailable():
		return notAvailable, nil
	case len(chosen.Rows) == 0:
		return 0, errNoRows
	}
	return chosen.Rows[0], needOne(chosen, m.Column)
}

var errNoRows = errors.New("the table has no rows; choose another")

// lack returns the finding for rows of which one is not available or empty, and whether that is so.
func (m *measure) lack(rows ...int) (finding, bool) {
	if slices.Contains(rows, notAvailable) {
		return unavailable, true
	}
	if m.withholds(rows...) {
		return confidential, true
	}
	for _, row := range rows {
		if tidy.IsMissing(m.Num[row]) {
			key := m.table.KeyAt(row, m.table.Keys())
			fault := fmt.Errorf("%s is empty for %s; choose another row", m.Name, key)
			return finding{lacking: true, fault: fault}, true
		}
	}
	return finding{}, false
}

// value runs a value directive.
func (c *call) value() (finding, error) {
	m, err := c.measure()
	if err != nil {
		return finding{}, err
	}
	chosen, err := c.selectRows(m.result, m.table, m.filters)
	switch {
	case err != nil:
		return finding{}, err
	case chosen.unavailable() && (len(chosen.Rows) == 0 || !m.Key):
		// Of groups that were left out, only the keys are known.
		if g, ok := chosen.absent.having(m.Name); ok && len(g.Firsts(m.Name)) == 1 {
			known := c.cell(g.Table.Column(m.Name), g.Rows[0])
			known.lacking = true
			return known, nil
		}
		return unavailable, nil
	case len(chosen.Rows) == 0:
		return finding{}, errNoRows
	}
	if err := needOne(chosen, m.Column); err != nil {
		return finding{}, err
	}
	row := chosen.Rows[0]
	if m.withholds(row) {
		return confidential, nil
	}
	if m.Key || m.Codes != nil {
		found := c.cell(m.Column, row)
		if m.Key && m.IsText() {
			found.possible = c.levels(m.result, m.Column)
		}
		return found, nil
	}
	if lack, ok := m.lack(row); ok {
		return lack, nil
	}
	x := m.Num[row] * m.scale()
	if c.flag("absolute", false) {
		x = math.Abs(x)
	}
	return c.numeric(x, m.digits(row)), c.errs.Err()
}

// cell returns a cell of text, or of a grouping.
func (c *call) cell(column *tidy.Column, row int) finding {
	shown := column.Show(row, c.locale)
	found := finding{words: msg.Name(shown), outcomes: []string{column.Text(row), column.Display(row)}}
	if found.lacking = shown == ""; !column.IsText() {
		found.number = &msg.Fixed{X: column.Num[row]}
	}
	found.form = asLabel
	return found
}

// levels returns all the values of a grouping, with those of the groups that are not available.
func (c *call) levels(r *result.Result, column *tidy.Column) []string {
	levels := slices.Clone(column.Levels)
	for _, g := range c.absentFrom(r) {
		if keys := g.Table.Column(column.Name); keys != nil {
			levels = result.AppendNew(levels, keys.Levels...)
		}
	}
	return levels
}

// needOne refuses several rows, unless they agree in the key or the text that is asked for.
// A group that was left out counts as a row, so that no other is taken for it.
func needOne(chosen selection, column *tidy.Column) error {
	t, row := chosen.Table, chosen.Rows[0]
	differing := t.Varying(t.Keys(), chosen.Rows)
	if len(differing) == 0 {
		differing = t.Varying(t.Names(), chosen.Rows)
	}
	missed := chosen.missed()
	for _, key := range missed {
		for _, f := range key {
			if f.String() != t.Column(f.Name).Text(row) {
				differing = result.AppendNew(differing, f.Name)
			}
		}
	}
	n := len(chosen.Rows) + len(missed)
	sameText := !column.Key && column.IsText() && missed == nil && len(chosen.Firsts(column.Name)) == 1
	if n == 1 || sameText || column.Key && !slices.Contains(differing, column.Name) {
		return nil
	}
	choices := make([]string, len(differing))
	for i, name := range differing {
		value := t.Column(name).Text(row)
		if strings.ContainsAny(value, " ,") {
			value = `"` + value + `"`
		}
		choices[i] = name + "=" + value
	}
	return fmt.Errorf("%d rows match, and a value needs one; choose it, as in %s", n, strings.Join(choices, " "))
}

package compose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

var texNumber = strings.NewReplacer(",", "{,}", "−", "-", "\u00a0", `\,`, "\u202f", `\,`, "’", `\,`)

// value runs a value directive.
func (c *call) value(r *result.Result, t *tidy.Table) (string, error) {
	column, err := t.Find(c.Words[1])
	c.errs.Add(err)
	format := c.format()
	chosen, err := c.rows(r, t)
	if c.errs.Add(err); c.errs.Len() > 0 {
		return "", c.errs.Err()
	}
	if chosen.unavailable() && (len(chosen.Rows) == 0 || !column.Key) {
		return c.unavailableValue(chosen, column), nil
	}
	if err := needOne(chosen, column); err != nil {
		return "", err
	}
	row := chosen.Rows[0]
	if column.Key || column.Codes != nil {
		return column.Show(row, c.locale), nil
	}
	x, places := column.Num[row], column.Places(chosen.Rows)
	if format.Scale != 0 {
		x, places = x*format.Scale, tabular.ScaledPlaces(places, format.Scale)
	}
	if math.IsNaN(x) {
		return "", fmt.Errorf("%s is empty for %s; choose another row", column.Name, t.KeyAt(row, t.Keys()))
	}
	if format.Digits != nil {
		places = *format.Digits
	}
	if c.InMath {
		return texNumber.Replace(c.locale.Number(x, places)), nil
	}
	return c.locale.Number(x, places), nil
}

// unavailableValue words a value of groups that were left out, of which only the keys are known.
func (c *call) unavailableValue(chosen selection, column *tidy.Column) string {
	if g, ok := chosen.absent.having(column.Name); ok && len(g.Firsts(column.Name)) == 1 {
		return g.Table.Column(column.Name).Show(g.Rows[0], c.locale)
	}
	words := tabular.NotAvailable.In(c.locale)
	if c.InMath {
		return `\text{` + words + "}"
	}
	return words
}

// needOne refuses several rows, unless they agree in the key that is asked for.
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
	if n == 1 || column.Key && !slices.Contains(differing, column.Name) {
		return nil
	}
	choices := make([]string, len(differing))
	for i, name := range differing {
		choices[i] = name + "=" + t.Column(name).Text(row)
	}
	return fmt.Errorf("%d rows match, and a value needs one; choose it, as in %s", n, strings.Join(choices, " "))
}

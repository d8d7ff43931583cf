package tidy

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
)

// A Condition keeps the rows whose cell in a column is one of the values. In
// a column of numbers a value may be a range, "15-49" or "65+", unless that is
// the label of a period there. Text matches whatever its case. A year may be
// named by its place in the [Timeline].
type Condition struct {
	Column string
	Values []string
	Pos    diag.Pos
}

// Where returns the table with only the rows that meet all the conditions.
func (t *Table) Where(conditions []Condition) (*Table, error) {
	if len(conditions) == 0 {
		return t, nil
	}
	g, err := t.All().Where(conditions)
	if err != nil {
		return nil, err
	}
	return t.Take(g.Rows), nil
}

// Where returns the group with only the rows that meet all the conditions. A
// value that matches no row is an error.
func (g Group) Where(conditions []Condition) (Group, error) {
	for _, condition := range RelativeLast(conditions) {
		c, err := g.Table.Find(condition.Column)
		if err == nil && condition.IsRelative() && c.Num != nil {
			condition, err = condition.In(g.Timeline())
		}
		if err != nil {
			return g, diag.Prefix(err, condition.Pos, "")
		}
		for _, value := range condition.Values {
			if !slices.ContainsFunc(g.Rows, c.matcher(value, g.Rows)) {
				return g, diag.Errorf(condition.Pos, "no row has %s %q; %s", c.Name, value, c.suggest(value, g.Rows))
			}
		}
		g = g.Matching(condition)
	}
	return g, nil
}

// RelativeLast returns the conditions with those on relative years at the end,
// so that latest is the latest among the rows that the others keep.
func RelativeLast(conditions []Condition) []Condition {
	if !slices.ContainsFunc(conditions, Condition.IsRelative) {
		return conditions
	}
	fixed := slices.DeleteFunc(slices.Clone(conditions), Condition.IsRelative)
	return append(fixed,
		slices.DeleteFunc(slices.Clone(conditions), func(c Condition) bool { return !c.IsRelative() })...)
}

// Matching returns the group with only the rows that meet a condition, which may be none.
func (g Group) Matching(condition Condition) Group {
	c, err := g.Table.Find(condition.Column)
	if err == nil && condition.IsRelative() && c.Num != nil {
		condition, err = condition.In(g.Timeline())
	}
	if err != nil {
		g.Rows = nil
		return g
	}
	tests := make([]func(row int) bool, len(condition.Values))
	for i, value := range condition.Values {
		tests[i] = c.matcher(value, g.Rows)
	}
	return g.keepCells(c, func(row int) bool {
		return slices.ContainsFunc(tests, func(test func(row int) bool) bool { return test(row) })
	})
}

func (c *Column) suggest(value string, rows []int) string {
	var values []string
	seen := map[uint64]bool{}
	for _, row := range rows {
		if id := c.identity(row); !seen[id] {
			seen[id], values = true, append(values, c.Text(row))
		}
	}
	if c.Num != nil {
		return "choose from " + diag.Some(values, 24)
	}
	return diag.Suggest(value, values)
}

// matcher returns the test for a value, which will be put to some rows.
func (c *Column) matcher(value string, rows []int) func(row int) bool {
	value = strings.TrimSpace(value)
	if c.Codes != nil {
		if code := c.findLevel(value, rows); code >= 0 {
			return func(row int) bool { return c.Codes[row] == int32(code) }
		}
		wanted, plain := make([]bool, len(c.Levels)), plainDashes(value)
		for i, level := range c.Levels {
			wanted[i] = strings.EqualFold(plainDashes(level), plain)
		}
		if c.Num == nil && !slices.Contains(wanted, true) {
			wanted = c.readAs(plain)
		}
		if c.Num == nil || slices.Contains(wanted, true) {
			return func(row int) bool { return wanted[c.Codes[row]] }
		}
	}
	low, high, ok := ParseRange(value)
	return func(row int) bool { return ok && c.Num[row] >= low && c.Num[row] <= high }
}

// findLevel returns the code of a label, or -1. The page of one area among thousands finds it in its own first row.
func (c *Column) findLevel(label string, rows []int) int {
	if len(rows) > 0 && c.Text(rows[0]) == label && c.Phrases == nil { // reworded levels may be spelt alike
		return int(c.Codes[rows[0]])
	}
	return slices.Index(c.Levels, label)
}

// readAs marks the levels that a label of the file may have become: a sex in another language, or
// the same words spaced otherwise.
func (c *Column) readAs(label string) []bool {
	if c.Name == "sex" {
		label = cmp.Or(c.Spellings.SexOf(label), label)
	}
	unspaced := func(s string) string { return strings.Join(strings.Fields(plainDashes(s)), "") }
	wanted, label := make([]bool, len(c.Levels)), unspaced(label)
	for i, level := range c.Levels {
		wanted[i] = strings.EqualFold(unspaced(level), label)
	}
	return wanted
}

func plainDashes(s string) string { return strings.ReplaceAll(s, "–", "-") }

// ParseRange reads "15", "15-49" or "65+". Both ends belong to the range.
func ParseRange(s string) (low, high float64, ok bool) {
	s = strings.TrimSpace(plainDashes(s))
	number := func(s string) (float64, bool) {
		x, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
		return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
	}
	if x, ok := number(s); ok {
		return x, x, true
	}
	if from, open := strings.CutSuffix(s, "+"); open {
		low, ok = number(from)
		return low, math.Inf(1), ok
	}
	from, to, _ := strings.Cut(s, "-")
	low, lowOK := number(from)
	high, highOK := number(to)
	return low, high, lowOK && highOK && low <= high
}

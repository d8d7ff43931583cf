package tabular_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// rates returns four ages of this width for each sex, with no rate for girls at the last.
func rates(width float64) *tidy.Table {
	b := tidy.NewBuilder("t", msg.Text{})
	var ages age.Grid
	for i := range 4 {
		ages = append(ages, age.Group{Start: float64(i) * width, Width: width})
	}
	for i, sex := range []string{"male", "female"} {
		key := tidy.Key{{Name: "year", Value: tidy.Number(2020)}, {Name: "sex", Value: tidy.Text(sex)}}
		b.Add(key, tidy.Ages(ages), tidy.Nums("mx", []float64{0.1, 0.2, 0.3, []float64{0.4, tidy.Missing}[i]}),
			tidy.Nums("lx", []float64{1000, 900, 800, 700}))
	}
	return b.Table()
}

// set returns a layout as lines of text, with the columns and rows that a cell covers.
func set(t *testing.T, table *tidy.Table, opt tabular.Options) []string {
	t.Helper()
	y, err := tabular.New(table.All(), opt, locale.English())
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{y.Constant}
	for _, row := range y.Heads() {
		var cells []string
		for _, c := range row {
			text := c.Label
			if s := c.Symbol; s.Letter != "" {
				text = s.Before + s.Letter + s.After
			}
			cells = append(cells, strings.TrimSuffix(fmt.Sprintf("%s %dx%d", text, c.Columns, c.Rows), " 1x1"))
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	reader := y.Reader()
	for _, b := range y.Blocks {
		if b.Heading != "" {
			lines = append(lines, b.Heading)
		}
		for _, line := range []tabular.Line{b.Lines[0], b.Lines[len(b.Lines)-1]} {
			var cells []string
			for _, c := range reader.Cells(line) {
				cells = append(cells, string(c.Text)+strings.Repeat(">", c.Span-1))
			}
			lines = append(lines, strings.Join(cells, "|"))
		}
	}
	return lines
}

func TestLayouts(t *testing.T) {
	lastRow := func(row int) bool { return row == 7 }
	for name, c := range map[string]struct {
		width float64
		opt   tabular.Options
		want  []string
	}{
		"blocks": {5, tabular.Options{}, []string{
			"2020", "Age|nmx|lx", "Male", "0–4|0.10000|1,000", "15–19|0.40000|700",
			"Female", "0–4|0.10000|1,000", "15–19||700",
		}},
		"flat and scaled, by single years": {1, tabular.Options{Flat: true, Columns: []string{"mx"}, Scale: 1000},
			[]string{"2020", "Sex|Age|mx", "male|0|100.00", "female|3|"}},
		"across": {5, tabular.Options{Across: "sex", Digits: new(1)}, []string{
			"2020", "Age 1x2|nmx 2x1|lx 2x1", "Male|Female|Male|Female",
			"0–4|0.1|0.1|1,000.0|1,000.0", "15–19|0.4||700.0|700.0",
		}},
		"not available": {5, tabular.Options{Flat: true, Unavailable: lastRow},
			[]string{"2020", "Sex|Age|nmx|lx", "male|0–4|0.10000|1,000", "female|15–19|not available>"}},
		"not available across": {5, tabular.Options{Across: "sex", Digits: new(0), Unavailable: lastRow}, []string{
			"2020", "Age 1x2|nmx 2x1|lx 2x1", "Male|Female|Male|Female",
			"0–4|0|0|1,000|1,000", "15–19|0|not available|700|not available",
		}},
	} {
		if diff := cmp.Diff(c.want, set(t, rates(c.width), c.opt)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestOnlyAKeyRunsAcross(t *testing.T) {
	_, err := tabular.New(rates(5).All(), tabular.Options{Across: "mx"}, locale.English())
	if err == nil || !strings.Contains(err.Error(), "mx holds values") {
		t.Errorf("the error is %v", err)
	}
}

package measure_test

import (
	"fmt"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// Of the 600 groups, 7 have nobody at some age, all of them males.
func TestSmallAreas(t *testing.T) {
	reference := "age,population,prevalence\n"
	for x := 0; x <= 85; x += 5 {
		reference += fmt.Sprintf("%d,%d,%g\n", x, 100-x, float64(x)/200)
	}
	r := projecttest.Run(t, `
datasets:
  d: {file: $SHARED/reference/graduation/small-areas.csv}
  r: {file: r.csv}
analyses:
  tables: {kind: life-table, data: d}
  rate-of-counts: {kind: standardised-rate, data: d, standard: r}
  rate: {kind: standardised-rate, data: tables, standard: r}
  rank-of-counts: {kind: ranking, data: d}
  rank-of-summary: {kind: ranking, data: tables.summary}
  spread: {kind: disparity, data: tables}
  healthy: {kind: healthy-life, data: tables, prevalence: r}
  gap-of-counts: {kind: decomposition, data: d, between: sex}
  gap: {kind: decomposition, data: tables, between: sex}
-- r.csv --
`+reference)
	for _, c := range []struct {
		table, column string
		rows, empty   int
	}{
		{"rate-of-counts", "rate", 600, 0}, // the standard's wider ages all hold somebody
		{"rate", "rate", 600, 7},
		{"rank-of-counts", "rank", 600, 7},
		{"rank-of-summary", "rank", 600, 7},
		{"spread.summary", "gini", 600, 7},
		{"healthy.summary", "healthy", 600, 7},
		{"gap-of-counts.summary", "gap", 300, 7},
		{"gap.summary", "gap", 300, 7},
	} {
		values := r.Table(c.table).Column(c.column).Num
		if empty := floats.Count(tidy.IsMissing, values); len(values) != c.rows || empty != c.empty {
			t.Errorf("%s has %d rows, %d of them empty; want %d and %d", c.table, len(values), empty, c.rows, c.empty)
		}
	}
}

package tidy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/msg"
)

func csvOf(t *testing.T, table *Table) string {
	t.Helper()
	var text strings.Builder
	if err := table.WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// filled returns a table of so many blocks, of which one differs from the usual.
func filled(blocks, odd int, model *Table) *Table {
	b := NewBuilder("t", msg.Text{})
	if model != nil {
		b.Follow(model)
	}
	for i := range blocks {
		n := float64(i)
		if i == odd {
			n += 100
		}
		key := Key{{"area", Text(fmt.Sprint("Area ", n))}, {"year", Number(n)}}
		b.Add(key, Ages(age.FromStarts(0, 1+n)), Nums("mx", []float64{n, Missing}), Repeat("projected", n, 2))
	}
	return b.Table()
}

func TestFollowingAModelChangesNeitherTable(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		model := filled(1+random.IntN(6), -1, nil)
		before, blocks, odd := csvOf(t, model), 1+random.IntN(8), random.IntN(10)
		if got, want := csvOf(t, filled(blocks, odd, model)), csvOf(t, filled(blocks, odd, nil)); got != want {
			t.Fatalf("the table is\n%swant\n%s", got, want)
		}
		if after := csvOf(t, model); after != before {
			t.Fatalf("the model has become\n%sfrom\n%s", after, before)
		}
	}
}

func TestEqualCellsAreHeldOnce(t *testing.T) {
	model := filled(4, -1, nil)
	if made := filled(4, -1, model); &made.Column("mx").Num[0] != &model.Column("mx").Num[0] {
		t.Error("a column that repeats its model has memory of its own")
	}
	parts := []*Table{filled(3, 0, nil), filled(5, 1, nil)}
	before := csvOf(t, parts[0]) + csvOf(t, parts[1])
	stacked := Stack(parts...)
	if stacked.Absorb(parts); &parts[1].Column("mx").Num[0] != &stacked.Column("mx").Num[6] {
		t.Error("a table that was absorbed has memory of its own")
	}
	if after := csvOf(t, parts[0]) + csvOf(t, parts[1]); after != before {
		t.Errorf("the tables have become\n%sfrom\n%s", after, before)
	}
}

func TestAnEmptyCellIsNotAWithheldOne(t *testing.T) {
	if identical(Missing, Confidential) || !identical(Missing, Missing) || identical(0, math.Copysign(0, -1)) {
		t.Error("cells are told apart by their value, and not by their bits")
	}
}

func TestAgesAreShownAsTheirGroups(t *testing.T) {
	for _, start := range []float64{0, 0.5, 1, 85, 999, 1000, 1e20} {
		for _, width := range []float64{0, 0.5, 1, 2, 4.5, 5, 2000, math.Inf(1)} {
			c, group := NewColumn("age", true), age.Group{Start: start, Width: width}
			c.Append(Age(group), 1)
			if got, want := c.Show(0, english), strings.ReplaceAll(group.String(), "-", "–"); got != want {
				t.Errorf("%g years from %g are shown as %s, want %s", width, start, got, want)
			}
		}
	}
}

func TestDropIsTakeInPlace(t *testing.T) {
	table := filled(5, -1, nil)
	table.Columns = append(table.Columns, table.Column("mx").Renamed("twin"))
	want := csvOf(t, table.Take([]int{1, 2, 5, 6, 7, 8}))
	if table.Drop([]bool{0: true, 3: true, 4: true, 9: true}); csvOf(t, table) != want {
		t.Errorf("the table is\n%swant\n%s", csvOf(t, table), want)
	}
}

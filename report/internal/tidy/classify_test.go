package tidy

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// The groups are held against those that a map of their texts finds.
func TestGroupsAreThoseOfTheirTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		a, b := NewColumn("a", true), NewColumn("b", true)
		levels := 1 + random.IntN(40)
		for range 1 + random.IntN([]int{5, 300}[trial%2]) {
			n := 1 + random.IntN(3)*random.IntN(2)
			a.Append(Text(fmt.Sprint(random.IntN(levels))), n)
			b.Append(Number([]float64{Missing, 0, 0.5, 1e300, float64(random.IntN(levels))}[random.IntN(5)]), n)
		}
		g := (&Table{Columns: []*Column{a, b}}).All()
		var want [][]int
		var repeats, wantRepeats [][2]int
		places := map[string]int{}
		for _, row := range g.Rows {
			id := a.Text(row) + " " + b.Text(row)
			if place, seen := places[id]; seen {
				wantRepeats = append(wantRepeats, [2]int{want[place][0], row})
			} else {
				places[id], want = len(want), append(want, nil)
			}
			want[places[id]] = append(want[places[id]], row)
		}
		groups, firsts := g.By("a", "b"), g.Firsts("a", "b")
		members, n := g.Members(nil, "a", "b")
		if len(groups) != len(want) || len(firsts) != len(want) || n != len(want) {
			t.Fatalf("%d groups, %d firsts and %d places; want %d", len(groups), len(firsts), n, len(want))
		}
		for i, rows := range want {
			if !slices.Equal(groups[i].Rows, rows) || firsts[i] != rows[0] || int(members[rows[len(rows)-1]]) != i {
				t.Fatalf("group %d is %v; want %v", i, groups[i].Rows, rows)
			}
		}
		parts := g.Partition("a", "b")
		_, sizes := g.Sizes("a", "b")
		for i, rows := range want {
			if got := parts.Group(i, nil).Rows; !slices.Equal(got, rows) || sizes[i] != len(rows) ||
				parts.First(i) != rows[0] {
				t.Fatalf("part %d is %v, of size %d; want %v", i, got, sizes[i], rows)
			}
		}
		if parts.Len() != len(want) || g.Exceeds(len(want), "a", "b") || !g.Exceeds(len(want)-1, "a", "b") {
			t.Fatalf("the groups are not counted as %d", len(want))
		}
		differs := func(row int) bool { return a.Text(row) != a.Text(0) }
		if got, want := g.Keep(differs).Firsts("b"), g.FirstsWhere(differs, "b"); !slices.Equal(got, want) {
			t.Fatalf("the firsts of the rows kept are %v; want %v", got, want)
		}
		if got, want := g.Having("a", a.Text(0)).Rows, slices.DeleteFunc(g.Table.Rows(), differs); !slices.Equal(got, want) {
			t.Fatalf("the rows with one label are %v; want %v", got, want)
		}
		EachRepeat([]*Column{a, b}, a.Len(), func(first, row int) bool {
			repeats = append(repeats, [2]int{first, row})
			return true
		})
		if !slices.Equal(repeats, wantRepeats) {
			t.Fatalf("the repeats are %v; want %v", repeats, wantRepeats)
		}
	}
}

// In a table that is in order but for a few rows, only the groups of those are searched.
func TestRepeatsAmongOrderlyGroups(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		area, age := NewColumn("area", true), NewColumn("age", true)
		var want, got [][2]int
		firsts := map[[2]int]int{}
		for row := range 200 {
			cell := [2]int{row / 10, row % 10}
			if random.IntN(100) == 0 {
				cell[random.IntN(2)] = random.IntN(12)
			}
			area.Append(Text(fmt.Sprint(cell[0])), 1)
			age.Append(Number(float64(cell[1])), 1)
			if first, seen := firsts[cell]; seen {
				want = append(want, [2]int{first, row})
			} else {
				firsts[cell] = row
			}
		}
		columns := []*Column{area, age}
		EachRepeat(columns, 200, func(first, row int) bool {
			got = append(got, [2]int{first, row})
			return true
		})
		if !slices.Equal(got, want) || Distinct(columns, 200) != (want == nil) {
			t.Fatalf("the repeats are %v; want %v", got, want)
		}
	}
}

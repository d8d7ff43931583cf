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
		EachRepeat([]*Column{a, b}, a.Len(), func(first, row int) bool {
			repeats = append(repeats, [2]int{first, row})
			return true
		})
		if !slices.Equal(repeats, wantRepeats) {
			t.Fatalf("the repeats are %v; want %v", repeats, wantRepeats)
		}
	}
}

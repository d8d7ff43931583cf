package browsertest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

// sparseAreas has a life table for each of n areas but the first, in which nobody died.
func sparseAreas(n int) string {
	rows := "area,age,deaths,population\nArea 1,60-64,0,10\nArea 1,65+,0,10\n"
	for i := 2; i <= n; i++ {
		rows += fmt.Sprintf("Area %d,60-64,200,10000\nArea %[1]d,65+,%d,10000\n", i, 1000-i)
	}
	return `site: {assets: node_modules}
datasets: {counts: {file: counts.csv}}
analyses: {life: {kind: life-table, data: counts}}
-- content/areas.md --
---
each: life
---
{{< table life >}}
-- counts.csv --
` + rows
}

func TestARowThatIsNotAvailableSortsLast(t *testing.T) {
	t.Parallel()
	b := newTab(t)
	for _, n := range []int{20, 400} { // the rows of a long table come from a script
		s := build(t, projecttest.Write(t, sparseAreas(n)))
		b.open(s.address("areas.html"))
		b.await(`document.querySelector(".finder")`)
		for _, first := range []string{"Area 2", fmt.Sprint("Area ", n)} { // rising, then falling
			b.click("thead th:nth-child(2) button")
			if n > 100 && first == "Area 2" {
				b.click("button.more")
			}
			if got := b.texts("tbody th"); got[0] != first {
				t.Errorf("%d rows start with %s, want %s", n, got[0], first)
			}
			if got := b.texts("tbody tr:last-child > *"); !slices.Equal(got, []string{"Area 1", "not available"}) {
				t.Errorf("%d rows end with %q", n, got)
			}
		}
		if got := b.texts("td.unavailable"); len(got) != 1 {
			t.Errorf("%q are set as not available", got)
		}
		b.click("tbody tr:last-child a")
		b.await(`document.querySelector("p.unavailable")`)
		b.quiet("areas.html")
	}
}

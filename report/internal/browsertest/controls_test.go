package browsertest

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report/internal/projecttest"
)

func TestSearchFindsAChapterServedAndFromDisk(t *testing.T) {
	t.Parallel()
	s, b := example(t, "node_modules"), newTab(t)
	for _, front := range []string{s.address("index.html"), fileURL(filepath.Join(s.dir, "index.html"))} {
		b.open(front)
		b.write(`form[role=search] input`, "MÉRRELL"+kb.Enter) // neither case nor accents matter
		b.await(`document.querySelector("#graunt-hits mark")?.textContent.includes("Merrell")`)

		b.write("#graunt-query", "merrell xyzzy")
		if hits := b.texts("#graunt-hits a"); len(hits) > 0 {
			t.Errorf("a word that is nowhere was found in %q", hits)
		}

		b.write("#graunt-query", "merrell")
		b.click("#graunt-hits a")
		b.await(`!location.pathname.endsWith("search.html") && document.readyState === "complete" && document.querySelector("main").textContent.includes("Merrell")`)
		b.quiet(front)
	}
}

func TestEverySearchResultLeadsSomewhere(t *testing.T) {
	t.Parallel()
	s, b := example(t, "node_modules"), newTab(t)
	b.open(s.address("search.html"))
	targets := eval[[]string](b, `grauntSearch.map((entry) => decodeURIComponent(entry.href))`)
	if len(targets) == 0 {
		t.Fatal("the index is empty")
	}
	for _, target := range targets {
		name, anchor, _ := strings.Cut(target, "#")
		if page, ok := s.pages[name]; !ok || anchor != "" && !strings.Contains(string(page), ` id="`+anchor+`"`) {
			t.Errorf("search leads to %s, which is not there", target)
		}
	}
}

func TestFiltersNarrowTheChecks(t *testing.T) {
	t.Parallel()
	// The example has so many checks that its passes are left to the CSV file.
	s, b := build(t, projecttest.Write(t, fmt.Sprintf(`site: {assets: none}
datasets: {deaths: {file: %q}}
analyses: {life: {kind: life-table, data: deaths}, outlook: {kind: lee-carter, data: deaths}}
`, projecttest.Root(t, "content/data/denmark/deaths-1974-2012.csv")))), newTab(t)
	b.open(s.address("diagnostics.html"))
	const shown = `[...document.querySelectorAll(".checks li")].filter((row) => row.checkVisibility()).map((row) => ({ ...row.dataset }))`
	all := eval[[]map[string]string](b, shown)
	at := slices.IndexFunc(all, func(check map[string]string) bool { return check["group"] != "" })
	if at < 0 {
		t.Fatal("no check is about a group")
	}
	filters := []string{"status", "analysis", "group"}
	for _, chosen := range [][]string{{"status"}, {"analysis"}, {"group"}, filters, nil} {
		want := slices.Clone(all)
		for _, name := range filters {
			value := ""
			if slices.Contains(chosen, name) {
				value = all[at][name]
				want = slices.DeleteFunc(want, func(check map[string]string) bool { return check[name] != value })
			}
			b.choose("#graunt-filters [name="+name+"]", value)
		}
		if chosen != nil && len(want) == len(all) {
			t.Fatalf("filtering by %v would hide nothing", chosen)
		}
		if diff := cmp.Diff(want, eval[[]map[string]string](b, shown)); diff != "" {
			t.Errorf("filtered by %v (-want +got):\n%s", chosen, diff)
		}
	}
	b.quiet("diagnostics.html")
}

// districts has a searchable table in which district i has i thousand people,
// so that text and numbers, "9,000" and "10,000", sort differently.
func districts(n int) string {
	rows := "district,population\n"
	for i := range n {
		k := i*7%n + 1 // out of order
		rows += fmt.Sprintf("Area %d,%d\n", k, 1000*k)
	}
	return `site: {assets: node_modules}
datasets:
  people: {file: people.csv, publish: true}
-- content/list.md --
{{< table people search=true >}}
-- people.csv --
` + rows
}

func TestTablesSortAndSearch(t *testing.T) {
	t.Parallel()
	b := newTab(t)
	for _, n := range []int{20, 400} { // the rows of a long table come from a script
		s := build(t, projecttest.Write(t, districts(n)))
		b.open(s.address("list.html"))
		b.await(`document.querySelector(".finder")`)
		starts := func(after string, want ...string) {
			t.Helper()
			if got := b.texts("tbody th"); len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
				t.Errorf("%d rows, %s: the table starts %q, want %q", n, after, got[:min(len(got), 3)], want)
			}
		}
		b.click("thead th:last-child button")
		starts("by number", "Area 1", "Area 2", "Area 3")
		b.click("thead th:last-child button")
		starts("by number, falling", fmt.Sprint("Area ", n), fmt.Sprint("Area ", n-1))
		if got := b.texts(`th[aria-sort=descending]`); !slices.Equal(got, []string{"Population"}) {
			t.Errorf("%q is marked as sorted", got)
		}
		b.click("thead th:first-child button")
		starts("by name", "Area 1", "Area 2", "Area 3")
		if n > 100 {
			b.click("button.more")
		}
		if got := len(b.texts("tbody th")); got != n {
			t.Errorf("%d of %d rows show", got, n)
		}
		b.write(".finder input", fmt.Sprint("area ", n))
		if got, want := b.texts("tbody tr > *"), []string{fmt.Sprint("Area ", n), fmt.Sprint(n, ",000")}; !slices.Equal(got, want) {
			t.Errorf("the search shows %q, want %q", got, want)
		}
		b.quiet("list.html")
	}
}

// drawn lists the series that the first panel of a chart draws, each with its values.
const drawn = `echarts.getInstanceByDom(document.querySelector(%s).querySelector(".panel > div")).getOption().series
	.filter((series) => series.type !== "custom").map((series) => series.name + JSON.stringify(series.data.map((datum) => datum.value)))`

func TestTheLegendHidesASeries(t *testing.T) {
	t.Parallel()
	s, b := build(t, projecttest.Write(t, smallProject(2022)+"-- content/one.md --\n{{< figure life qx >}}\n")), newTab(t)
	b.open(s.address("one.html"))
	both := eval[[]string](b, drawn, ".chart")
	b.click(".legend button")
	if got := eval[[]string](b, drawn, ".chart"); len(both) != 2 || !slices.Equal(got, both[1:]) {
		t.Errorf("of %q, the chart draws %q; want the second", both, got)
	}
	b.click(".legend button")
	if got := eval[[]string](b, drawn, ".chart"); !slices.Equal(got, both) {
		t.Errorf("the series did not come back: %q", got)
	}
	b.quiet("one.html")
}

func TestTheSliderStepsThroughAPyramid(t *testing.T) {
	t.Parallel()
	s, b := example(t, "node_modules"), newTab(t)
	const chart = "#fig-pyramid"
	name := s.with(t, `id="fig-pyramid"`)[0]
	b.visit(s.address(name))
	eval[bool](b, "probe.unfoldFigures()")
	eval[bool](b, `document.querySelector(%s).scrollIntoView({ behavior: "instant" }), true`, chart)
	b.await(`document.querySelector("#fig-pyramid .slider") !== null`) // its frames load on demand
	labels := eval[[]string](b, `JSON.parse(document.querySelector(%s).textContent).panels[0].frames.map((frame) => frame.label)`, chart+" .chart-data")
	b.do(chromedp.Focus(chromedp.CSS(chart + " .slider input")))
	seen := map[string]string{}
	for _, step := range []struct{ key, want string }{{kb.Home, labels[0]}, {kb.ArrowRight, labels[1]}, {kb.End, labels[len(labels)-1]}, {kb.Home, labels[0]}} {
		b.do(chromedp.KeyEvent(step.key))
		if got := b.texts(chart + " .slider output"); !slices.Equal(got, []string{step.want}) {
			t.Errorf("%s%s: the slider says %q, want %s", name, chart, got, step.want)
		}
		bars := strings.Join(eval[[]string](b, drawn, chart), "")
		for label, other := range seen {
			if (label == step.want) != (other == bars) {
				t.Errorf("%s%s: the bars of %s and %s are the same: %t", name, chart, label, step.want, other == bars)
			}
		}
		seen[step.want] = bars
	}
	b.quiet(name)
}

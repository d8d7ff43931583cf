package browsertest

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp/kb"
	"github.com/graunt/graunt/report/internal/projecttest"
)

// danish builds a life table for each Danish year, with a chapter that lets the reader choose.
func danish(t *testing.T, assets string) *site {
	t.Helper()
	return build(t, projecttest.Write(t, fmt.Sprintf(`site: {title: Denmark, assets: %s}
datasets:
  deaths: {file: %q}
analyses:
  life: {kind: life-table, data: deaths}
-- content/tables.md --
{{< table life choose=year,sex columns=lx,ex id=life >}}

{{< figure life ex choose=year id=ex alt="It falls with age." >}}

{{< table life.summary folded=true id=summary >}}

{{< calculator life >}}
`, assets, projecttest.Root(t, "content/data/denmark/deaths-1974-2012.csv"))))
}

// published returns a cell of the life table from its download.
func published(t *testing.T, s *site, column, year, sex, age string) float64 {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(s.dir, "data", "life", "table.csv"))
	check(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	check(t, err)
	cell := func(row []string, name string) string { return row[slices.Index(rows[0], name)] }
	i := slices.IndexFunc(rows, func(row []string) bool {
		return cell(row, "year") == year && cell(row, "sex") == sex && cell(row, "age") == age
	})
	x, err := strconv.ParseFloat(cell(rows[i], column), 64)
	check(t, err)
	return x
}

const captionEnds = `document.querySelector(%s + " figcaption").textContent.endsWith(%s)`

func TestAnyYearCanBeChosenFromDisk(t *testing.T) {
	t.Parallel()
	for assets, drawn := range map[string]string{"none": ".drawing .plots svg path", "node_modules": ".live svg path"} {
		s, b := danish(t, assets), newTab(t)
		shows := func(year, sex string) {
			t.Helper()
			b.await(captionEnds, "#tbl-life", sex+", "+year)
			b.await(captionEnds, "#fig-ex", year)
			want := fmt.Sprintf("%.2f", published(t, s, "ex", year, sex, "0"))
			if got := b.texts("#tbl-life tbody tr:first-child td:last-child"); !slices.Equal(got, []string{want}) {
				t.Errorf("%s: e0 of %s in %s shows as %q, and the download has %s", assets, sex, year, got, want)
			}
		}
		b.visit(fileURL(filepath.Join(s.dir, "tables.html")))
		shows("2012", "female")
		b.await(`document.querySelector("#tbl-life select")`)
		b.choose("#tbl-life [name=year]", "2005")
		b.choose("#tbl-life [name=sex]", "male")
		shows("2005", "male")

		b.visit(eval[string](b, "location.href"))
		shows("2005", "male")
		b.await(`document.querySelector("#fig-ex " + %s)?.checkVisibility()`, drawn)
		first := fmt.Sprintf("Male: from %.1f (0)", published(t, s, "ex", "2005", "male", "0"))
		b.await(`document.querySelector("#fig-ex .chart").dataset.alt.includes(%s)`, first)
		if assets == "none" {
			b.resize(375, 740)
			b.scheme("dark")
			eval[bool](b, "probe.unfold(), probe.settled()")
			b.expect(assets, "scrolls sideways", "probe.overflow()")
			eval[bool](b, "probe.thin()")
			b.loadAxe()
			b.expect(assets, "axe", "probe.accessibility()")
		}
		b.quiet(assets)
	}
}

func TestTheCalculatorAnswersFromTheLatestTable(t *testing.T) {
	t.Parallel()
	s, b := danish(t, "none"), newTab(t)
	b.open(s.address("tables.html"))
	b.await(`document.querySelector(".answer b")`)
	b.choose(".calculator [name=sex]", "male")
	b.write(".calculator [name=from]", "40")
	b.write(".calculator [name=to]", "80")
	cell := func(column, age string) float64 { return published(t, s, column, "2012", "male", age) }
	want := fmt.Sprintf("%.1f,%.1f", cell("ex", "40"), 100*cell("lx", "80")/cell("lx", "40"))
	b.await(`[...document.querySelectorAll(".answer b")].map((b) => b.textContent).join() === %s`, want)

	b.write(".calculator [name=from]", "140")
	b.await(`document.querySelector(".answer").textContent === "Enter an age from 0 to 99."`)
	b.quiet("tables.html")

	call(b, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	b.open(s.address("tables.html") + "?year=2005")
	b.await(captionEnds, "#tbl-life", "female, 2012")
	if got := b.texts(".calculator td"); !slices.Contains(got, fmt.Sprintf("%.1f", cell("ex", "65"))) {
		t.Errorf("without scripts the calculator shows %q", got)
	}
}

func TestAnAreaIsFoundByTyping(t *testing.T) {
	t.Parallel()
	rates := "area,age,mx\n"
	for area := 1; area <= 70; area++ {
		for age := 60; age <= 90; age += 5 {
			rates += fmt.Sprintf("Île <b>'%d'</b> $`,%d,%.6f\n", area, age, 0.0001*float64(100+area)*math.Exp(float64(age-60)/10))
		}
	}
	s, b := build(t, projecttest.Write(t, `site: {assets: none}
datasets: {rates: {file: rates.csv}}
analyses: {life: {kind: life-table, data: rates}}
-- rates.csv --
`+rates)), newTab(t)
	b.open(s.address("analyses/life.html") + "#tbl-table")
	b.await(`document.querySelector("#tbl-table [name=area]")`)
	b.write("#tbl-table [name=area]", "ile <b>'69"+kb.Enter)
	for _, exhibit := range []string{"#tbl-table", "#fig-qx"} {
		b.await(captionEnds, exhibit, "Île <b>'69'</b> $`")
	}
	if got := b.texts("#tbl-table tbody tr:first-child td"); got[0] != "0.01690" {
		t.Errorf("the first line is %q, and the rate was 0.0169", got)
	}
	b.quiet("life.html")
}

// TestGeneratedPagesAreShort holds them to 150 kB, and to eight screens before anything is unfolded.
func TestGeneratedPagesAreShort(t *testing.T) {
	t.Parallel()
	s, b := example(t, "none"), newTab(t)
	for _, name := range s.with(t, "") {
		generated := strings.HasPrefix(name, "analyses/") || strings.HasPrefix(name, "datasets/") ||
			slices.Contains([]string{"index.html", "diagnostics.html", "results.html"}, name)
		if size := len(s.pages[name]); generated && size > 150_000 {
			t.Errorf("%s has %d bytes", name, size)
		} else if !generated || size < 50_000 && strings.Contains(name, "/") { // too small to be long
			continue
		}
		b.open(s.address(name))
		if screens := eval[float64](b, "document.documentElement.scrollHeight / innerHeight"); screens > 8 {
			t.Errorf("%s is %.1f screens long", name, screens)
		}
	}
}

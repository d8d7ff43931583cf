package site_test

import (
	"strings"
	"testing"
)

const bulletin = `
site: {title: "Tables, {{< value rates area >}}", description: "Of {{< year t >}}"}
datasets: {rates: {file: rates.csv}}
analyses: {t: {kind: life-table, data: rates, title: "To {{< year t >}}"}}
-- rates.csv --
area,year,age,mx
<i>{{< year t >}},2020,60-64,0.02
<i>{{< year t >}},2020,65+,0.05
-- content/index.md --
Before.

## Main points {#main-points}

{{< headline t ex age=65 label="In {{< value t area >}}" >}}

- Kept {{< if count t year=previous >}}and hidden{{< end >}}.
- {{< if count t year=previous >}}Hidden.{{< end >}}

### Within

## After {{< year t >}}
`

func TestTheMainPointsAreOneElement(t *testing.T) {
	const label = "&lt;i&gt;{{&lt; year t &gt;}}"
	files := build(t, bulletin).files
	for page, prefix := range map[string]string{"index.html": "", "print.html": "page-index-"} {
		_, rest, found := strings.Cut(files[page], `<section class="main-points" id="`+prefix+`main-points"`)
		within, after, _ := strings.Cut(rest, "</section>")
		for _, want := range []string{
			">Main points</h2>", "<dt>In " + label + "</dt>", "<b>20.0</b> years",
			"<ul>\n<li>Kept.</li>\n</ul>", "Within",
		} {
			if !found || !strings.Contains(within, want) {
				t.Errorf("the main points of %s lack %q:\n%s", page, want, within)
			}
		}
		if !strings.Contains(after, "After 2020</h2>") {
			t.Errorf("the next section of %s does not follow the main points", page)
		}
	}
	for file, want := range map[string]string{
		"index.html": "<h1>Tables, " + label + "</h1>", "404.html": "Tables, " + label,
		"manifest.json": `"Tables, \u003ci\u003e{{\u003c year t`, "analyses/t.html": "<title>To 2020 · ",
		"assets/search-index.js": `years Kept."`,
	} {
		if !strings.Contains(files[file], want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
	if !strings.Contains(files["assets/search-index.js"], `"title":"After 2020"`) {
		t.Error("the search does not know a heading by its words")
	}
}

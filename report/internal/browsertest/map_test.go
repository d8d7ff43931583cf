package browsertest

import (
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/graunt/graunt/report/internal/projecttest"
)

func TestMapWorksFromDiskByKeyboard(t *testing.T) {
	t.Parallel()
	s, b := build(t, projecttest.Write(t, `site: {title: Towns}
datasets: {d: {file: d.csv, publish: true}, shapes: {file: shapes.geojson}}
-- d.csv --
area,sex,e0
Ash,female,81
Birch,female,82
Cedar,female,83
Ash,male,71
Birch,male,
Cedar,male,73
-- content/1-towns.md --
{{< map d e0 digits=0 id=m >}}
-- content/2-each.md --
---
each: d
---
{{< area >}}
`+projecttest.Boundaries("shapes.geojson", "Ash", "Birch", "Cedar"))), newTab(t)
	reads := func(text string) {
		t.Helper()
		b.await(`document.querySelector(".reading").firstChild.textContent === %s`, text)
	}
	b.visit(fileURL(filepath.Join(s.dir, "towns.html")))
	b.await(`document.querySelector("#fig-m select")`)
	b.write(".map input", "as"+kb.Enter)
	reads("Ash: 81")
	b.do(chromedp.KeyEvent(kb.ArrowRight + "+"))
	reads("Birch: 82")
	b.await(`document.querySelector(".map svg.zoomed") && document.querySelectorAll(".areas [tabindex='0']").length === 1`)

	b.choose("#fig-m [name=sex]", "male")
	reads("Birch: not available")
	b.await(`document.querySelector(".legend .hatched") && document.querySelector("[data-name=Birch] [fill^=url]")`)
	b.resize(375, 740)
	b.scheme("dark")
	b.expect("map", "scrolls sideways", "probe.overflow()")
	b.loadAxe()
	b.expect("map", "axe", "probe.accessibility()")
	b.quiet("map")
	if _, outside := b.heard(); len(outside) > 0 {
		t.Errorf("the map asked for %q", outside)
	}

	b.do(chromedp.KeyEvent(kb.Enter))
	b.await(`location.pathname.endsWith("/each/birch.html")`)
}

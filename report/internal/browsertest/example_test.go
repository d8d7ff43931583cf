package browsertest

import (
	_ "embed" // for the probe
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/graunt/graunt/report/internal/projecttest"
)

//go:embed testdata/probe.js
var probe string

// visit opens a page and gives it the probe.
func (b *tab) visit(address string) {
	b.t.Helper()
	b.open(address)
	eval[bool](b, probe+";true")
}

// expect reports the faults that a function of the probe finds.
func (b *tab) expect(where, what, expression string, values ...any) {
	b.t.Helper()
	b.report(where, what, eval[[]string](b, expression, values...))
}

func (b *tab) loadAxe() {
	b.t.Helper()
	axe, err := os.ReadFile(filepath.Join(nodeModules(b.t), "axe-core", "axe.min.js"))
	b.must(err)
	eval[bool](b, string(axe)+";true")
}

// links are the anchors that a page has, and the addresses that it refers to.
type links struct {
	IDs       []string `json:"ids"`
	Addresses []string `json:"addresses"`
}

// TestEveryPage reads each page of the example, with the libraries within the site.
func TestEveryPage(t *testing.T) {
	s := example(t, "node_modules")
	s.with(t, `class="chart-data"`)
	s.with(t, `class="math`)
	queue := make(chan string, len(s.pages))
	for _, name := range s.with(t, "") {
		queue <- name
	}
	close(queue)
	var mutex sync.Mutex
	found := map[string]links{}
	t.Run("browsers", func(t *testing.T) {
		for range 2 {
			t.Run("", func(t *testing.T) {
				t.Parallel()
				b := newTab(t)
				for name := range queue {
					l := readPage(b, s, name)
					mutex.Lock()
					found[name] = l
					mutex.Unlock()
				}
			})
		}
	})
	if len(found) != len(s.pages) {
		t.Fatalf("only %d of %d pages were read", len(found), len(s.pages))
	}
	for _, fault := range brokenLinks(t, s, found) {
		t.Error(fault)
	}
}

// A page made wrong in every way shows that the checks on the example can fail.
func TestTheChecksFindFaults(t *testing.T) {
	t.Parallel()
	s, b := build(t, projecttest.Write(t, smallProject(2023)+`-- content/wrong.md --
{{< figure life qx >}}

$\nosuchcommand$

<p style="width: 500px"><a href="/index.html">Root</a> <a href="Index.html">Case</a> <a href="#nowhere">Anchor</a></p>
<p class="dim">Dark on dark</p>
<img src="gone.png">
<style>.dim { color: #222 } .panel { pointer-events: none }</style>
<script>console.error("logged"); throw new Error("thrown")</script>
`)), newTab(t)
	var faults []string
	b.fault = func(text string) { faults = append(faults, text) }
	found := map[string]links{"wrong.html": readPage(b, s, "wrong.html")}
	all := strings.Join(append(faults, brokenLinks(t, s, found)...), "\n")
	for _, want := range []string{
		"is not set", "does not answer the pointer", "axe, light: image-alt", "axe, dark, on a phone: color-contrast", "scrolls sideways",
		"logged", "thrown", "404 (Not Found)", "links to /index.html", "/Index.html", "#nowhere",
	} {
		if !strings.Contains(all, want) {
			t.Errorf("no fault says %q:\n%s", want, all)
		}
	}
}

// readPage makes every check that needs only one page.
func readPage(b *tab, s *site, name string) links {
	b.visit(s.address(name))
	eval[bool](b, "probe.unfoldFigures()")
	l := eval[links](b, "probe.links()")
	b.expect(name, "formula", "probe.formulas()")
	faults := eval[[]string](b, "probe.charts()")
	if b.report(name, "chart", faults); len(faults) == 0 {
		for i := range len(b.texts(".chart")) {
			at := eval[[2]float64](b, "probe.aim(%s)", i)
			b.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
			b.expect(name, "chart", "probe.answer(%s)", i)
		}
		b.do(chromedp.MouseEvent("mouseMoved", 0, 0))
	}
	b.resize(375, 740)
	b.scheme("dark")
	eval[bool](b, "probe.unfold(), probe.settled()")
	b.expect(name, "scrolls sideways", "probe.overflow()")
	b.expect(name, "chart on a phone", "probe.charts()")
	eval[bool](b, "probe.thin()")
	b.loadAxe()
	b.expect(name, "axe, dark, on a phone", "probe.accessibility()")
	b.resize(1280, 900)
	b.scheme("light")
	eval[bool](b, "probe.settled()")
	b.expect(name, "axe, light", "probe.accessibility()")
	b.quiet(name)
	return l
}

func brokenLinks(t *testing.T, s *site, found map[string]links) (faults []string) {
	origin := strings.TrimSuffix(s.root, subPath)
	for _, name := range slices.Sorted(maps.Keys(found)) {
		ids := slices.Sorted(slices.Values(found[name].IDs))
		for i := 1; i < len(ids); i++ {
			if ids[i] == ids[i-1] {
				faults = append(faults, fmt.Sprintf("%s has the anchor #%s twice", name, ids[i]))
			}
		}
		for _, address := range found[name].Addresses {
			if !strings.HasPrefix(address, origin) {
				continue
			}
			link, err := url.Parse(address)
			check(t, err)
			if target, ok := s.find(link); !ok {
				faults = append(faults, fmt.Sprintf("%s links to %s, which is not there", name, link.Path))
			} else if link.Fragment != "" && !slices.Contains(found[target].IDs, link.Fragment) {
				faults = append(faults, fmt.Sprintf("%s links to %s#%s, and there is no such anchor", name, target, link.Fragment))
			}
		}
	}
	return faults
}

const figure = `class="exhibit figure`

func TestFiguresShowWithScriptsOff(t *testing.T) {
	t.Parallel()
	s, b := example(t, "node_modules"), newTab(t)
	call(b, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	b.resize(375, 740)
	for _, name := range s.with(t, figure) {
		b.visit(s.address(name)) // the debugger can still evaluate
		if eval[bool](b, `"graunt" in window`) {
			t.Fatal("scripts are on")
		}
		eval[bool](b, "probe.unfoldImages()")
		b.await("probe.imagesLoaded()")
		b.expect(name, "figure", "probe.drawings()")
		b.expect(name, "scrolls sideways", "probe.overflow()")
		b.quiet(name)
	}
}

func TestFiguresAndFormulasShowWithTheCDNOutOfReach(t *testing.T) {
	t.Parallel()
	s, b := example(t, "cdn"), newTab(t)
	for _, name := range s.with(t, figure) {
		b.visit(s.address(name))
		eval[bool](b, "probe.unfoldFigures()")
		b.expect(name, "figure", "probe.drawings()")
		if eval[bool](b, `[...document.querySelectorAll(".math:not(details *)")].some((formula) => !formula.innerText.trim())`) {
			t.Errorf("%s: a formula does not show", name)
		}
		errors, outside := b.heard()
		if b.report(name, "in the console", errors); len(outside) == 0 && name != "print.html" {
			t.Errorf("%s did not try the CDN", name)
		}
	}
}

func TestTheSiteWorksFromDisk(t *testing.T) {
	t.Parallel()
	s, b := example(t, "node_modules"), newTab(t)
	charts := s.with(t, `class="chart-data"`)
	for _, name := range []string{"index.html", charts[0], charts[len(charts)-1]} {
		b.visit(fileURL(filepath.Join(s.dir, name)))
		eval[bool](b, "probe.unfoldFigures()")
		b.expect(name, "chart", "probe.charts()")
		b.expect(name, "formula", "probe.formulas()")
		b.quiet(name)
	}
}

func TestThe404PageStandsAloneAtAnyDepth(t *testing.T) {
	t.Parallel()
	s, b := example(t, "node_modules"), newTab(t)
	b.open(s.root + "no/such/page.html")
	if got := b.texts("h1"); !slices.Equal(got, []string{"Page not found"}) {
		t.Errorf("the heading is %q", got)
	}
	if errors, _ := b.heard(); len(errors) != 1 || !strings.Contains(errors[0], "no/such/page.html") {
		t.Errorf("only the page itself should be missing: %q", errors)
	}
}

package browsertest

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/projecttest"
)

// preview serves a project, and returns its address and a function that saves one of its files.
func preview(t *testing.T, project string) (address string, save func(name, text string)) {
	t.Helper()
	dir := withLibraries(t, projecttest.Write(t, project))
	ctx, stop := context.WithCancel(t.Context())
	listening, ended := make(chan string), make(chan error, 1)
	go func() {
		ended <- report.Serve(ctx, dir, report.ServeOptions{Listening: func(address string) { listening <- address }})
	}()
	select {
	case address = <-listening:
	case err := <-ended:
		t.Fatal(err)
	}
	t.Cleanup(func() { stop(); check(t, <-ended) })
	return address, func(name, text string) { check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666)) }
}

func paragraphs(word string, n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("%s %d.\n\n", word, i)
	}
	return text
}

func TestLiveReloadKeepsTheReadersPlace(t *testing.T) {
	t.Parallel()
	b := newTab(t)
	chapter := "{{< figure life qx >}}\n\n" + paragraphs("Paragraph", 120)
	address, save := preview(t, smallProject(2023)+"-- content/long.md --\n"+chapter)
	const paragraph = `[...document.querySelectorAll("main p")].find((p) => p.textContent === "Paragraph 60.")`
	b.open(address + "long.html")
	b.click("details.how summary")
	eval[bool](b, paragraph+`.scrollIntoView({ behavior: "instant" }), true`)
	before := eval[float64](b, paragraph+".getBoundingClientRect().top")

	save("content/long.md", paragraphs("Added above", 15)+chapter)
	b.await(`document.readyState === "complete" && document.body.textContent.includes("Added above")`)
	eval[bool](b, probe+";probe.settled()")
	if after := eval[float64](b, paragraph+".getBoundingClientRect().top"); math.Abs(after-before) > 2 {
		t.Errorf("the paragraph being read moved from %g to %g px", before, after)
	}
	if !eval[bool](b, `document.querySelector("details.how").open`) {
		t.Error("what the reader had unfolded is folded again")
	}

	b.open(address + "diagnostics.html")
	b.choose("#graunt-filters [name=analysis]", "Life table")
	save("content/long.md", "---\ntitle: Renamed\n---\n")
	b.await(`document.body.textContent.includes("Renamed") && document.querySelector("#graunt-filters [name=analysis]").value === "Life table"`)
	b.quiet("the preview")
}

func TestAnErrorShowsOverTheLastGoodSite(t *testing.T) {
	t.Parallel()
	b := newTab(t)
	address, save := preview(t, smallProject(2023)+"-- content/one.md --\nGood text.\n")
	b.visit(address + "one.html")

	const wrong = "<b>Bad</b> {{< value lief ex >}}"
	save("content/one.md", "First line.\n\n"+wrong+"\n")
	b.await(`document.querySelector("#graunt-preview li")`)
	if got := b.texts("#graunt-preview code"); len(got) != 1 || !strings.Contains(got[0], "content/one.md:3") {
		t.Errorf("the error is placed at %q", got)
	}
	if got := b.texts("#graunt-preview .faulty"); !slices.Equal(got, []string{"3" + wrong}) {
		t.Errorf("the source line reads %q", got)
	}
	if !eval[bool](b, `"probe" in window && document.querySelector("main").textContent.includes("Good text.")`) {
		t.Error("the last good page did not stay")
	}
	b.loadAxe()
	b.expect("the notice", "axe", "probe.accessibility()")

	save("content/one.md", "Mended.\n")
	b.await(`document.querySelector("main").textContent.includes("Mended.") && !document.querySelector("#graunt-preview").checkVisibility()`)
	b.quiet("the preview")
}

func TestThePreviewRecoversFromAFirstBuildThatFails(t *testing.T) {
	t.Parallel()
	b := newTab(t)
	address, save := preview(t, smallProject(2023)+"-- content/one.md --\n{{< value lief ex >}}\n")
	b.open(address + "one.html")
	if got := b.texts("#graunt-preview li"); len(got) != 1 || !strings.Contains(got[0], `"lief"`) {
		t.Errorf("the page says %q", got)
	}
	save("content/one.md", "Mended.\n")
	b.await(`document.querySelector("main")?.textContent.includes("Mended.")`)
}

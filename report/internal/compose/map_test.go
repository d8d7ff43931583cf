package compose_test

import (
	"encoding/xml"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

func mapped(shapes, directive string) string {
	return `datasets:
  d: {file: d.csv, publish: true}
  shapes: {file: shapes.txt` + shapes + `}
  regions: {file: r.csv}
  codes: {file: c.csv, groups: [number]}
-- d.csv --
area,sex,e0,e0_lower,e0_upper
Ash,female,79.96,79,81
Birch & <b>,female,70,69,71
St Cedar,female,,,
Dean,female,90,89,91
Ash,male,60,59,61
Birch & <b>,male,61,60,62
St Cedar,male,62,61,63
Dean,male,63,62,64
-- r.csv --
region,change
West,-1
East,2
-- c.csv --
number,town,size
1,Alpha,5
2,Beta,6
-- content/1-a.md --
` + directive + `
-- content/2-each.md --
---
each: d
---
{{< map d e0 sex=male >}}
` + projecttest.Boundaries("shapes.txt", "Ash", "Birch & <b>", "ST. CEDAR", "Deane")
}

func firstMap(t *testing.T, shapes, directive string) (*book.Book, book.Map) {
	t.Helper()
	b := composed(t, input(t, mapped(shapes, directive)), locale.English())
	m, ok := b.Chapters[0].Exhibits[0].Chart.(book.Map)
	if !ok {
		t.Fatal("the exhibit is no map")
	}
	return b, m
}

func outlines(m book.Map) string {
	return string(m.Outlines("m", func(p *book.Page) string { return p.Name }))
}

const recoded = ", recode: {NAME: {Deane: Dean}}"

func TestMap(t *testing.T) {
	b, m := firstMap(t, recoded, "{{< map d e0 sex=female digits=1 breaks=80,85 id=m >}}\n\n@fig-m")
	says(t, b.Chapters[0], "Figure 1.1 Life expectancy at birth, by area: female", "Boundaries: The Survey",
		"<a#fig-m>")
	_, key := m.Key()
	var labels []string
	for _, s := range key {
		labels = append(labels, s.Label)
	}
	if want := []string{"under 80.0", "80.0 to under 85.0", "85.0 or more",
		"not available"}; !slices.Equal(labels, want) {
		t.Errorf("the key is %q", labels)
	}
	for _, want := range []string{
		`href="each/ash" data-name="Ash"><title>Ash: 80.0 (79.0 to 81.0)</title><path fill="` + key[1].Colour,
		`St Cedar: not available</title><path fill="url(#m--hatch)"`, "Birch &amp; &lt;b&gt;: 70.0",
		"The lowest value is 70.0 (Birch &amp; &lt;b&gt;), the median 80.0 and the highest 90.0 (Dean). " +
			"Not available: 1 area.",
	} {
		if !strings.Contains(outlines(m), want) {
			t.Errorf("the map lacks %s:\n%s", want, outlines(m))
		}
	}
	if err := xml.Unmarshal(m.SVG("A <caption>"), new(struct{})); err != nil {
		t.Error(err)
	}
	own, _ := b.Areas[0].Exhibits[0].Chart.(book.Map)
	if text := outlines(own); strings.Count(text, `class="marked"`) != 1 || strings.Count(text, "<a ") != 3 {
		t.Errorf("an area's own page should outline it among the others:\n%s", text)
	}

	// On a canvas, the four squares stand from left to right in their colours.
	canvas := vgimg.New(m.Size().X, m.Size().Y)
	m.Draw(draw.New(canvas))
	size := canvas.Image().Bounds().Size()
	for square, class := range map[int]int{0: 1, 1: 0, 3: 2} {
		c, _ := color.RGBAModel.Convert(canvas.Image().At(size.X*(2*square+1)/8, size.Y*2/3)).(color.RGBA)
		if got := fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B); got != key[class].Colour {
			t.Errorf("square %d is %s, want %s", square, got, key[class].Colour)
		}
	}
}

func TestMapOffersTheGroupsThatFiltersLeave(t *testing.T) {
	b, _ := firstMap(t, recoded, "{{< map d e0 digits=0 >}}")
	view := b.Chapters[0].Exhibits[0].Choices.View(1, nil)
	if !strings.HasSuffix(view.Caption, ": male") || !strings.Contains(view.Chart.Description(), "highest 63 (Dean)") {
		t.Errorf("the second view is %q: %s", view.Caption, view.Chart.Description())
	}
}

func TestMapFindsRegionsAndCodes(t *testing.T) {
	_, m := firstMap(t, recoded, "{{< map regions change >}}")
	if _, key := m.Key(); m.Numbers() != 2 || key[0].Label != "under 0" || strings.Count(outlines(m), "z") != 2 {
		t.Errorf("two regions of one ring each should part at zero: %v\n%s", key, outlines(m))
	}
	if _, m = firstMap(t, recoded, "{{< map codes size >}}"); !strings.Contains(outlines(m), "<title>Beta: 6<") {
		t.Errorf("the code 2 is not found as 02, or not named:\n%s", outlines(m))
	}
}

func TestNamesThatDoNotMatch(t *testing.T) {
	const directive = "{{< map d e0 sex=male >}}"
	b, m := firstMap(t, "", directive)
	says(t, b.Chapters[0], `Not drawn, for want of a boundary: "Dean".`)
	if !strings.Contains(outlines(m), "Deane: not available") {
		t.Error("the shape without data is not marked")
	}
	projecttest.Run(t, mapped("", directive)).Says("shapes", "unmatched-areas", result.Warn, `"Dean" (perhaps "Deane")`)
	for _, options := range []string{recoded, ", accept: {unmatched-areas: known}", ", where: {region: West}"} {
		if worst := projecttest.Run(t, mapped(options, directive)).Result("shapes").Worst(); worst > result.Note {
			t.Errorf("%s leaves a %s", options, worst)
		}
	}
}

func TestBadMaps(t *testing.T) {
	for directive, want := range map[string]string{
		"d":                       "name the column",
		"d e1":                    `did you mean "e0"`,
		"d e0 breaks=3,2":         "rising numbers",
		"d e0 classes=9":          "from 2 to 7",
		"d e0 boundaries=shape":   `did you mean "shapes"`,
		"codes size by=town":      `lack the areas "Alpha"`,
		"d e0 sex=female bogus=1": "neither a setting nor a column",
	} {
		_, err := compose.Book(input(t, mapped(recoded, "{{< map "+directive+" >}}")), locale.English())
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "1-a.md:1") {
			t.Errorf("%s: got %v, want %q", directive, err, want)
		}
	}
	projecttest.Refused(t, mapped(", units: thousands", ""), "does not apply to boundaries")
}

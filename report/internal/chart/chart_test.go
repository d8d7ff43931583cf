package chart

import (
	"encoding/xml"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

func line(values ...float64) *tidy.Table {
	b := tidy.NewBuilder("t", msg.Text{})
	for i, v := range values {
		b.Add(nil, tidy.Keys("year", []float64{float64(2000 + i)}), tidy.Num("mx", v))
	}
	return b.Table()
}

// drawn resolves a figure and checks that both of its drawings are well formed.
func drawn(t *testing.T, f result.Figure) (c *Chart, svg, block string) {
	t.Helper()
	var rows []tidy.Group
	for _, layer := range f.Layers {
		rows = append(rows, layer.Table.All())
	}
	c, err := New(f, rows, locale.English())
	if err != nil {
		t.Fatal(err)
	}
	image := c.SVG("A <caption>")
	data, err := c.AppendJSON(nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(image, new(struct{})); err != nil || strings.Contains(string(image), "-92233720") {
		t.Fatalf("the SVG is broken (%v): %s", err, image)
	}
	return c, string(image), string(data)
}

func TestAMissingValueIsAGapBetweenTwoDots(t *testing.T) {
	_, svg, block := drawn(t, result.Lines("", msg.Text{}, line(0.01, tidy.Missing, 0.02), "year", "mx"))
	if n := strings.Count(svg, `class="s-1"`); n != 1 || !strings.Contains(svg, `class="s-1" stroke-width="6"`) {
		t.Errorf("want only dots, got %s", svg)
	}
	if !strings.Contains(block, `"y":[0.01,null,0.02]`) {
		t.Errorf("want a gap, got %s", block)
	}
}

func TestPointsCanBeHollowAndLabelled(t *testing.T) {
	f := result.Lines("", msg.Text{}, line(0.011, 0.023, 0.037), "year", "mx").As(result.Points)
	f.Layers[0].Hollow, f.Layers[0].Labels = true, "mx"
	_, svg, block := drawn(t, f)
	if !strings.Contains(svg, ">0.023") || strings.Contains(svg, `stroke-width="6"`) || strings.Count(svg, "zM") != 2 {
		t.Errorf("want three rings with labels, got %s", svg)
	}
	if !strings.Contains(block, `"tags":["0.011`) || !strings.Contains(block, `"hollow":true`) {
		t.Errorf("the browser gets %s", block)
	}
}

func TestTheLabelOfALogScaleTakesNoHeightFromTheData(t *testing.T) {
	c, _, _ := drawn(t, result.Lines("", msg.Text{}, line(0.0001, 0.01, 0.5), "year", "mx").Logged())
	cells, _ := c.cells()
	height := func(label string) vg.Length {
		c.y.Label = label
		area := c.plot(cells[0], c.Size()).DataCanvas(draw.NewCanvas(nil, c.Size().X, c.Size().Y))
		return area.Size().Y
	}
	if short, long := height("m"), height("Deaths for each person and year"); long != short {
		t.Errorf("the data are %.0f high beside a short label, and %.0f beside a long one", short, long)
	}
	left := func() vg.Length {
		return c.plot(cells[0], c.Size()).DataCanvas(draw.NewCanvas(nil, c.Size().X, c.Size().Y)).Min.X
	}
	logged := left()
	c.y.Log = false
	if left() != logged {
		t.Errorf("the data start at %.1f, and on a linear scale at %.1f", logged, left())
	}
}

func TestZeroIsLeftOutOfALogScaleWithANote(t *testing.T) {
	table := line(0.01, 0.02, 0, 0.04)
	c, _, block := drawn(t, result.Lines("", msg.Text{}, table, "year", "mx").Logged())
	if len(c.Notes) != 1 || !strings.Contains(c.Notes[0], "(1)") ||
		!strings.Contains(block, `"y":[0.01,0.02,null,0.04]`) {
		t.Errorf("notes %q, data %s", c.Notes, block)
	}
	if table.Column("mx").Num[2] != 0 {
		t.Error("drawing changed the table")
	}
	zeros := line(0, 0)
	logged := result.Lines("", msg.Text{}, zeros, "year", "mx").Logged()
	if _, err := New(logged, []tidy.Group{zeros.All()}, locale.English()); err == nil {
		t.Error("a chart of nothing was drawn")
	}
}

func TestScalesHoldTheirData(t *testing.T) {
	for _, values := range [][]float64{
		{0, 0}, {5}, {-3, 7}, {1e-9, 3e-9}, {1e14, 2e14}, {80.01, 80.02}, {3, 3 + 1e-7},
	} {
		for mark := result.Line; mark <= result.Pyramid; mark++ {
			layer := result.Layer{Table: line(values...), X: "year", Y: "mx", Mark: mark}
			c, _, _ := drawn(t, result.Figure{Layers: []result.Layer{layer}})
			if c.y.low > slices.Min(values) || c.y.high < slices.Max(values) || len(c.y.Ticks) < 2 {
				t.Errorf("%v as mark %d: the scale is %g to %g with ticks %v",
					values, mark, c.y.low, c.y.high, c.y.Ticks)
			}
		}
	}
}

func TestStacksGrowAwayFromZero(t *testing.T) {
	b := tidy.NewBuilder("t", msg.Text{})
	for i, v := range []float64{2, -1, 3, -4} {
		b.Add(tidy.Key{{Name: "cause", Value: tidy.Text(fmt.Sprint(i))}},
			tidy.Keys("year", []float64{2000}), tidy.Num("gain", v))
	}
	layer := result.Layer{Table: b.Table(), X: "year", Y: "gain", Mark: result.Stack}
	c, _, _ := drawn(t, result.Figure{Layers: []result.Layer{layer}})
	var tops []float64
	c.each(func(s *series) { tops = append(tops, s.upper[0]) })
	if !slices.Equal(tops, []float64{2, -1, 5, -5}) {
		t.Errorf("the tops are %v", tops)
	}
}

func TestManyGroupsAreThinnedInTheOpen(t *testing.T) {
	b := tidy.NewBuilder("t", msg.Text{})
	for year := 1950.0; year <= 2000; year++ {
		for _, sex := range []string{"male", "female"} {
			b.Add(tidy.Key{{Name: "sex", Value: tidy.Text(sex)}, {Name: "year", Value: tidy.Number(year)}},
				tidy.Keys("age", []float64{0, 1}), tidy.Nums("mx", []float64{1, 2}))
		}
	}
	c, _, _ := drawn(t, result.Lines("", msg.Text{}, b.Table(), "age", "mx"))
	if len(c.panels) != 2 || c.legend[0].Name != "1950" || c.legend[len(c.legend)-1].Name != "2000" ||
		!slices.Equal(c.Notes, []string{"12 of 102 groups are drawn."}) {
		t.Errorf("%d panels, legend %v, notes %q", len(c.panels), c.legend, c.Notes)
	}
}

func TestAChartDrawsWithinAnyCanvas(t *testing.T) {
	c, _, _ := drawn(t, result.Lines("", msg.Text{}, line(0.01, tidy.Missing, 0.02), "year", "mx"))
	const margin = 100
	size := c.Size()
	bitmap := vgimg.NewWith(vgimg.UseWH(size.X+margin, size.Y), vgimg.UseDPI(int(vg.Inch)))
	c.Draw(draw.Crop(draw.New(bitmap), margin, 0, 0, 0))
	img, dots, letters := bitmap.Image(), 0, 0
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			switch pixel := img.At(x, y); {
			case pixel == color.RGBAModel.Convert(color.White):
			case x < margin:
				t.Fatalf("the chart reaches outside its canvas, at %d, %d", x, y)
			case pixel == color.RGBAModel.Convert(palette[0]):
				dots++
			case x < margin+lineHeight: // where only the label of the axis stands
				letters++
			}
		}
	}
	if dots < 20 || letters < 20 {
		t.Errorf("%d pixels show the dots, and %d the label", dots, letters)
	}
}

func TestAKeyThatCountsHasItsThousandsGrouped(t *testing.T) {
	f := result.Lines("f", msg.Text{}, line(1, 2), "year", "mx")
	if c, _, _ := drawn(t, f); !slices.Contains(c.x.TickLabels, "2000") {
		t.Errorf("years are labelled %q", c.x.TickLabels)
	}
	f.Layers[0].Table.Column("year").Unit, f.X.Log = tidy.Count, true
	if c, _, _ := drawn(t, f); !slices.Contains(c.x.TickLabels, "2,000") {
		t.Errorf("counts are labelled %q", c.x.TickLabels)
	}
}

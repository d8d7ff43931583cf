package chart

import (
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	fontSize   = 13
	lineHeight = 20
)

// Liberation Sans has the widths of Arial and Helvetica, which the browser will use.
var typeface = font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}

var lettering = text.Style{Color: ink, Font: typeface, Handler: &letterer{Handler: plot.DefaultTextHandler}}

// A letterer is the [text.Handler] for our one typeface. It remembers the
// widths of letters, as measuring them anew would take most of a chart's time.
type letterer struct {
	text.Handler
	widths sync.Map // rune to vg.Length
}

var extents = sync.OnceValue(func() font.Extents { return plot.DefaultTextHandler.Extents(typeface) })

func (*letterer) Extents(font.Font) font.Extents { return extents() }
func (*letterer) Lines(label string) []string    { return []string{label} }

func (l *letterer) Box(label string, _ font.Font) (width, height, depth vg.Length) {
	for _, r := range label {
		known, ok := l.widths.Load(r)
		if !ok {
			known, _, _ = l.Handler.Box(string(r), typeface)
			l.widths.Store(r, known)
		}
		letter, _ := known.(vg.Length)
		width += letter
	}
	return width, extents().Ascent, extents().Descent
}

var face = sync.OnceValue(func() font.Face { return plot.DefaultTextHandler.Cache().Lookup(typeface, fontSize) })

func (l *letterer) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	width, height, depth := l.Box(label, typeface)
	c.Push()
	c.Translate(at)
	c.Rotate(style.Rotation)
	c.SetColor(ink)
	start := vg.Point{X: width * vg.Length(style.XAlign), Y: (height + depth) * vg.Length(style.YAlign)}
	c.FillString(face(), start, label)
	c.Pop()
}

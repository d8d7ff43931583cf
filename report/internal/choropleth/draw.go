package choropleth

import (
	"image/color"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/boundary"
	"github.com/paulmach/orb"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of the drawing, in points.
const (
	width      = 680
	margin     = 6
	fontSize   = 13
	lineHeight = 20
	swatchSide = 14
	hatchGap   = 4
	// unit is the size of one of the sheet's.
	unit = (width - 2.0*margin) / boundary.Side
)

const ink, border = 0x333333, 0x6b6b6b

var lettering = text.Style{
	Color: colour(ink), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler,
	Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize},
}

// layOutKey returns where each swatch starts, from the top left corner, and the height of the key with its label.
func (m *Map) layOutKey(room vg.Length) (places []vg.Point, height vg.Length) {
	at := vg.Point{X: margin, Y: 1.5 * lineHeight}
	for _, c := range m.classes {
		length := swatchSide + 20 + lettering.Width(c.label)
		if at.X+length > room && at.X > margin {
			at = vg.Point{X: margin, Y: at.Y + lineHeight}
		}
		places, at.X = append(places, at), at.X+length
	}
	return places, at.Y + lineHeight/2
}

// Size returns the width and the height for which the lettering and the lines are made.
func (m *Map) Size() vg.Point {
	_, key := m.layOutKey(width)
	return vg.Point{X: width, Y: key + vg.Length(math.Ceil(m.sheet.Height*unit)) + 2*margin}
}

// Draw draws the key and the areas, as large as the canvas allows without distorting them.
func (m *Map) Draw(d draw.Canvas) {
	places, key := m.layOutKey(d.Size().X)
	d.FillText(lettering, vg.Point{X: d.Min.X + margin, Y: d.Max.Y - lineHeight/2}, m.opt.Label)
	for i, place := range places {
		x, y := float64(d.Min.X+place.X), float64(d.Max.Y-place.Y)
		swatch := orb.Bound{Min: orb.Point{x, y - swatchSide/2}, Max: orb.Point{x + swatchSide, y + swatchSide/2}}
		paint(d, swatch.ToPolygon(), m.classes[i])
		d.FillText(lettering, vg.Point{X: vg.Length(x + swatchSide + 5), Y: vg.Length(y)}, m.classes[i].label)
	}
	room := draw.Crop(d, margin, -margin, margin, -key-margin)
	scale := min(float64(room.Size().X)/m.sheet.Width, float64(room.Size().Y)/m.sheet.Height)
	left, bottom := float64(room.Center().X)-scale*m.sheet.Width/2, float64(room.Center().Y)-scale*m.sheet.Height/2
	var marked []orb.Ring
	for i, a := range m.areas {
		var rings []orb.Ring
		for _, polygon := range a.Shape {
			rings = append(rings, polygon.Clone()...)
		}
		for _, ring := range rings {
			for k, p := range ring {
				ring[k] = orb.Point{left + scale*p.X(), bottom + scale*p.Y()}
			}
		}
		if paint(d, rings, m.classes[m.classOf[i]]); a.Marked {
			marked = append(marked, rings...)
		}
	}
	stroke(d, trace(marked), ink, 2)
}

func point(p orb.Point) vg.Point { return vg.Point{X: vg.Length(p.X()), Y: vg.Length(p.Y())} }

func trace(rings []orb.Ring) (path vg.Path) {
	for _, ring := range rings {
		path.Move(point(ring[0]))
		for _, p := range ring[1:] {
			path.Line(point(p))
		}
		path.Close()
	}
	return path
}

func paint(d draw.Canvas, rings []orb.Ring, c class) {
	outline := trace(rings)
	if d.SetColor(colour(c.rgb)); c.hatched {
		d.SetColor(color.White)
	}
	if d.Fill(outline); c.hatched {
		stroke(d, hatching(rings), border, 0.6)
	}
	stroke(d, outline, border, 0.4)
}

func stroke(d draw.Canvas, path vg.Path, rgb uint32, thickness vg.Length) {
	if len(path) > 0 {
		d.SetLineStyle(draw.LineStyle{Color: colour(rgb), Width: thickness})
		d.Stroke(path)
	}
}

// hatching returns the parts within some rings of the lines x − y = c, since a canvas has no patterns.
func hatching(rings []orb.Ring) (path vg.Path) {
	const gap = hatchGap * math.Sqrt2
	b := orb.MultiLineString{}
	for _, ring := range rings {
		b = append(b, orb.LineString(ring))
	}
	box := b.Bound()
	for c := gap * math.Ceil((box.Left()-box.Top())/gap); c < box.Right()-box.Bottom(); c += gap {
		var crossings []float64
		for _, ring := range rings {
			for i, q := range ring[1:] {
				p := ring[i]
				if from, to := p.X()-p.Y()-c, q.X()-q.Y()-c; (from < 0) != (to < 0) {
					crossings = append(crossings, p.X()+(q.X()-p.X())*from/(from-to))
				}
			}
		}
		slices.Sort(crossings)
		for i := 0; i+1 < len(crossings); i += 2 {
			path.Move(point(orb.Point{crossings[i], crossings[i] - c}))
			path.Line(point(orb.Point{crossings[i+1], crossings[i+1] - c}))
		}
	}
	return path
}

package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"sync"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// SVG draws the chart as a document that stands alone or within a page.
func (c *Chart) SVG(caption string) []byte {
	size := c.Size()
	out := &canvas{height: size.Y}
	out.buf = fmt.Appendf(make([]byte, 0, 8192), svgStart,
		size.X, size.Y, fontSize, escape(caption), escape(c.Description()))
	c.Draw(draw.NewCanvas(out, size.X, size.Y))
	return append(out.buf, "</svg>"...)
}

const svgStart = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" role="img" ` +
	`font-family="Helvetica,Arial,'Liberation Sans',sans-serif" font-size="%d" text-anchor="middle" ` +
	`fill="none" stroke-linejoin="round" stroke-linecap="round"><title>%s</title><desc>%s</desc>`

// A canvas is a [vg.Canvas] that writes SVG for a web page. Unlike gonum's
// own, it names its colours, so that the theme can change them in dark mode,
// and keeps one decimal, which makes a figure a third of the size.
type canvas struct {
	buf    []byte
	height vg.Length
	pen
	saved []pen
}

type pen struct {
	paint  paint
	width  vg.Length
	dashed bool
	origin vg.Point
	angle  float64 // only text is ever drawn turned
}

func (c *canvas) SetLineWidth(w vg.Length)                     { c.width = w }
func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashed = len(pattern) > 0 }
func (c *canvas) Rotate(radians float64)                       { c.angle += radians }
func (c *canvas) Translate(p vg.Point)                         { c.origin = c.place(p) }
func (c *canvas) Scale(_, _ float64)                           {} // no mark of ours is scaled
func (c *canvas) Push()                                        { c.saved = append(c.saved, c.pen) }

func (c *canvas) Pop() { c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

func (c *canvas) SetColor(colour color.Color) {
	var named bool
	if c.paint, named = colour.(paint); !named {
		c.paint = ink
	}
}

func (c *canvas) place(p vg.Point) vg.Point {
	if c.angle != 0 {
		sin, cos := math.Sincos(c.angle)
		p = vg.Point{X: p.X*vg.Length(cos) - p.Y*vg.Length(sin), Y: p.X*vg.Length(sin) + p.Y*vg.Length(cos)}
	}
	return p.Add(c.origin)
}

func (c *canvas) number(x vg.Length) {
	tenths := int64(math.Round(float64(x) * 10))
	if tenths < 0 {
		c.buf, tenths = append(c.buf, '-'), -tenths
	}
	if c.buf = strconv.AppendInt(c.buf, tenths/10, 10); tenths%10 != 0 {
		c.buf = append(c.buf, '.', byte('0'+tenths%10))
	}
}

// point writes a point after a prefix. SVG's y runs downwards.
func (c *canvas) point(prefix string, p vg.Point, between string) {
	p = c.place(p)
	c.buf = append(c.buf, prefix...)
	c.number(p.X)
	c.buf = append(c.buf, between...)
	c.number(c.height - p.Y)
}

func (c *canvas) path(p vg.Path) {
	c.buf = append(c.buf, `<path d="`...)
	for _, step := range p {
		switch step.Type {
		case vg.MoveComp:
			c.point("M", step.Pos, " ")
		case vg.CloseComp:
			c.buf = append(c.buf, 'z')
		default:
			c.point("L", step.Pos, " ")
		}
	}
	c.buf = append(c.buf, '"')
}

func (c *canvas) colour(property string) {
	c.buf = append(c.buf, " "+property+`="`+c.paint.hex()+`"`...)
	if c.paint.class != "" {
		c.buf = append(c.buf, ` class="`+property[:1]+"-"+c.paint.class+`"`...)
	}
	if c.paint.opacity > 0 {
		c.buf = fmt.Appendf(c.buf, ` opacity="%g"`, c.paint.opacity)
	}
}

func (c *canvas) Stroke(p vg.Path) {
	if c.width <= 0 || len(p) == 0 {
		return
	}
	c.path(p)
	c.colour("stroke")
	c.buf = append(c.buf, ` stroke-width="`...)
	c.number(c.width)
	if c.dashed {
		c.buf = append(c.buf, `" stroke-dasharray="6 5`...)
	}
	c.buf = append(c.buf, `"/>`...)
}

func (c *canvas) Fill(p vg.Path) {
	if len(p) > 1 && p[1].Type == vg.ArcComp {
		c.dots(p)
	} else if len(p) > 0 {
		c.path(p)
		c.colour("fill")
		c.buf = append(c.buf, "/>"...)
	}
}

// dots writes circles as lines of no length with round ends, which is far shorter.
func (c *canvas) dots(circles vg.Path) {
	var lines vg.Path
	for _, step := range circles {
		if step.Type == vg.ArcComp {
			lines, c.width, c.dashed = segment(lines, step.Pos, step.Pos), 2*step.Radius, false
		}
	}
	c.Stroke(lines)
}

// FillString anchors the text at its middle, so that a wider font in the browser spreads both ways.
func (c *canvas) FillString(_ font.Face, p vg.Point, text string) {
	p.X += lettering.Width(text) / 2
	c.point(`<text x="`, p, `" y="`)
	if c.angle != 0 {
		c.point(fmt.Sprintf(`" transform="rotate(%.0f `, -c.angle*180/math.Pi), p, " ")
		c.buf = append(c.buf, ')')
	}
	c.buf = append(c.buf, `" fill="`+ink.hex()+`">`+escape(text)+"</text>"...)
}

// pngBuffers lets images share their compressors, which take longer to set up than to run.
type pngBuffers struct{ pool sync.Pool }

func (p *pngBuffers) Put(b *png.EncoderBuffer) { p.pool.Put(b) }
func (p *pngBuffers) Get() *png.EncoderBuffer {
	b, _ := p.pool.Get().(*png.EncoderBuffer)
	return b
}

var pngEncoder = png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: &pngBuffers{}}

func (c *canvas) DrawImage(r vg.Rectangle, img image.Image) {
	var data bytes.Buffer
	if pngEncoder.Encode(&data, img) != nil {
		return // only an image with no pixels, which shows nothing anyway
	}
	c.point(`<image x="`, vg.Point{X: r.Min.X, Y: r.Max.Y}, `" y="`)
	c.buf = fmt.Appendf(c.buf, `" width="%.1f" height="%.1f" preserveAspectRatio="none" `+
		`style="image-rendering:pixelated" href="data:image/png;base64,%s"/>`,
		r.Size().X, r.Size().Y, base64.StdEncoding.EncodeToString(data.Bytes()))
}

// escape makes text safe in XML, which allows no control characters.
func escape(text string) string {
	return html.EscapeString(string(bytes.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, []byte(text))))
}

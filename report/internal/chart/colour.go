package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"sort"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A paint is a colour with the name by which the theme's style sheet can replace it.
type paint struct {
	class   string
	rgb     uint32
	opacity float64 // 0 for opaque
}

func (p paint) RGBA() (r, g, b, a uint32) {
	alpha := uint8(math.Round(255 * cmp.Or(p.opacity, 1)))
	return color.NRGBA{R: uint8(p.rgb >> 16), G: uint8(p.rgb >> 8), B: uint8(p.rgb), A: alpha}.RGBA()
}

func (p paint) hex() string { return fmt.Sprintf("#%06x", p.rgb) }

func (p paint) faint(opacity float64) paint {
	p.opacity = opacity
	return p
}

// palette is Okabe and Ito's set for colour-blind readers, with its yellow, too pale for a line, changed for olive.
var palette = []paint{
	{class: "1", rgb: 0x0072b2}, {class: "2", rgb: 0xd55e00}, {class: "3", rgb: 0x009e73},
	{class: "4", rgb: 0xcc79a7}, {class: "5", rgb: 0xe69f00}, {class: "6", rgb: 0x56b4e9},
	{class: "7", rgb: 0x333333}, {class: "8", rgb: 0x8c8c2b},
}

var (
	ink   = paint{class: "ink", rgb: 0x333333}
	faint = paint{class: "grid", rgb: 0xe2e0da}
)

// The ramps of heat maps differ in lightness, so that they read in grey too.
var (
	sequential = []uint32{0xfdf3c4, 0xd9e8a8, 0xa6d7a8, 0x6cc1b0, 0x3aa5b8, 0x2584b5, 0x2861a6, 0x283f8c, 0x1b2060}
	diverging  = []uint32{0x14508f, 0x3d86bf, 0x8abbdb, 0xcfe3ee, 0xf4f2ee, 0xfadcc4, 0xf0a678, 0xd5662e, 0x9c3a05}
)

// shades are the classes of a heat map.
type shades struct {
	Label   string    `json:"label"`
	Bounds  []float64 `json:"bounds"` // between one class and the next
	Labels  []string  `json:"labels"` // of the bounds
	Colours []string  `json:"colours"`

	subject msg.Text
	log     bool
	ramp    []uint32
}

func (h *shades) fit(c *Chart) {
	var values []float64
	dropped := 0
	c.each(func(s *series) {
		for i, v := range s.fill {
			switch {
			case h.log && v <= 0:
				s.fill[i], dropped = tidy.Missing, dropped+1
			case h.log && !tidy.IsMissing(v):
				values = append(values, math.Log(v))
			case !tidy.IsMissing(v):
				values = append(values, v)
			}
		}
	})
	c.noteDropped(dropped)
	sort.Float64s(values)
	low, high := 0.0, 1.0
	if n := len(values); n > 0 { // a few extreme cells must not wash out the rest
		low, high = values[n/100], values[n-1-n/100]
	}
	if h.ramp = sequential; !h.log && low < 0 && high > 0 {
		high = max(high, -low)
		h.ramp, low = diverging, -high
	}
	digits := 2
	if !h.log && high-low < 0.5*math.Abs(high) {
		digits = 4
	}
	for i, rgb := range h.ramp {
		h.Colours = append(h.Colours, paint{rgb: rgb}.hex())
		if bound := low + (high-low)*float64(i)/float64(len(h.ramp)); i > 0 {
			if h.log {
				bound = math.Exp(bound)
			}
			bound = tidy.Significant(bound, digits)
			h.Bounds = append(h.Bounds, bound)
			h.Labels = append(h.Labels, c.locale.Number(bound, tidy.Decimals([]float64{bound}, 12)))
		}
	}
}

func (h *shades) class(v float64) int {
	return sort.Search(len(h.Bounds), func(i int) bool { return v < h.Bounds[i] })
}

package choropleth

import (
	"fmt"
	"image/color"
	"slices"
	"sort"
	"strconv"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// MaxClasses is the most colours that a reader can tell apart on a map.
const MaxClasses = 7

type class struct {
	label   string
	rgb     uint32
	hatched bool
}

func (c class) hex() string {
	if c.hatched {
		return ""
	}
	return fmt.Sprintf("#%06x", c.rgb)
}

func colour(rgb uint32) color.Color {
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
}

// Each ramp darkens step by step, so that it reads with any colour vision, and in grey.
// The categories are Okabe and Ito's set for colour-blind readers.
var (
	sequential = []uint32{0xfdf3c4, 0xcde6a8, 0x93d0ac, 0x52b3b5, 0x2a8bb8, 0x2861a6, 0x26397f}
	blues      = []uint32{0xd6e7f1, 0xb0d1e6, 0x8abbdb, 0x62a0cd, 0x3d86bf, 0x276aa7, 0x14508f}
	oranges    = []uint32{0xfbe1cb, 0xf6c4a0, 0xf0a678, 0xe38652, 0xd5662e, 0xb84f18, 0x9c3a05}
	categories = []uint32{0xe69f00, 0x0072b2, 0xe4e1da, 0x009e73, 0xf0e442, 0xcc79a7, 0x56b4e9}
)

// steps picks n colours of a ramp, evenly and with both its ends.
func steps(ramp []uint32, n int) []uint32 {
	if n == 1 {
		return []uint32{ramp[len(ramp)/2]}
	}
	picked := make([]uint32, n)
	for i := range picked {
		picked[i] = ramp[(i*(len(ramp)-1)+(n-1)/2)/(n-1)]
	}
	return picked
}

func (m *Map) classifyCategories() error {
	var names []string
	for _, v := range m.values {
		if v.Category != "" {
			names = append(names, v.Category)
		}
	}
	slices.Sort(names)
	if names = slices.Compact(names); len(names) > MaxClasses {
		return fmt.Errorf("%s has %d different texts, and a map has %d colours; choose a column of numbers",
			m.opt.Label, len(names), MaxClasses)
	}
	for i, name := range names {
		m.classes = append(m.classes, class{label: name, rgb: categories[i]})
	}
	for i, v := range m.values {
		m.classOf[i] = slices.Index(names, v.Category)
	}
	return nil
}

// rounded returns a value as the reader sees it, so that no area seems to be in the wrong class.
func (m *Map) rounded(x float64) float64 {
	plain := locale.Locale{Decimal: "."}
	size, _ := strconv.ParseFloat(plain.Number(max(x, -x), m.opt.Digits), 64) // it is digits and a point
	if x < 0 {
		return -size
	}
	return size
}

func (m *Map) classifyNumbers() {
	var sorted []float64
	for _, v := range m.values {
		if !v.isMissing() {
			sorted = append(sorted, m.rounded(v.X))
		}
	}
	if sorted == nil {
		return
	}
	slices.Sort(sorted)
	centre, breaks := m.opt.Centre, m.opt.Breaks
	if centre == nil && sorted[0] < 0 && sorted[len(sorted)-1] > 0 {
		centre = new(0.0)
	}
	if breaks == nil {
		breaks = evenBreaks(sorted, m.opt.Classes, centre)
	}
	for i, rgb := range ramp(breaks, centre, sorted[0], sorted[len(sorted)-1]) {
		m.classes = append(m.classes, class{label: m.interval(breaks, i, sorted).In(m.locale), rgb: rgb})
	}
	for i, v := range m.values {
		if !v.isMissing() {
			x := m.rounded(v.X)
			m.classOf[i] = sort.Search(len(breaks), func(k int) bool { return x < breaks[k] })
		}
	}
}

// evenBreaks returns the lowest values of all classes but the first. A centre has half the classes on each side.
func evenBreaks(sorted []float64, classes int, centre *float64) []float64 {
	if centre != nil {
		if at, _ := slices.BinarySearch(sorted, *centre); at > 0 && at < len(sorted) {
			half := min((classes+1)/2, MaxClasses/2)
			below, above := evenBreaks(sorted[:at], half, nil), evenBreaks(sorted[at:], half, nil)
			return slices.Concat(below, []float64{*centre}, above)
		}
	}
	var breaks []float64
	for i := 1; i < classes; i++ {
		if x := sorted[i*len(sorted)/classes]; x > sorted[0] && !slices.Contains(breaks, x) {
			breaks = append(breaks, x)
		}
	}
	return breaks
}

// ramp returns the colours of the classes. One that has the centre within it is neutral.
func ramp(breaks []float64, centre *float64, lowest, highest float64) []uint32 {
	n := len(breaks) + 1
	if centre == nil {
		return steps(sequential, n)
	}
	below, onBreak := slices.BinarySearch(breaks, *centre)
	var neutral []uint32
	switch {
	case onBreak, below == len(breaks) && highest < *centre:
		below++
	case below > 0 || lowest < *centre:
		neutral = []uint32{0xf4f2ee}
	}
	colours := steps(blues, below)
	slices.Reverse(colours)
	return slices.Concat(colours, neutral, steps(oranges, n-below-len(neutral)))
}

// interval words the i-th class.
func (m *Map) interval(breaks []float64, i int, sorted []float64) msg.Text {
	at := func(k int) msg.Fixed {
		return msg.Fixed{X: breaks[k], Decimals: max(m.opt.Digits, tidy.Decimals(m.opt.Breaks, 12))}
	}
	switch {
	case len(breaks) == 0:
		return msg.T("%v to %v", m.fixed(sorted[0]), m.fixed(sorted[len(sorted)-1]))
	case i == 0:
		return msg.T("under %v", at(0))
	case i == len(breaks):
		return msg.T("%v or more", at(i-1))
	}
	return msg.T("%v to under %v", at(i-1), at(i))
}

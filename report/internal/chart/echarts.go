package chart

import (
	"bytes"
	"encoding/json"
	"sync"

	"github.com/go-echarts/go-echarts/v2/opts"
	"github.com/graunt/graunt/report/internal/jsontext"
)

// An interactive is the data block from which the theme's script draws a
// chart, less its panels. Colours are names of CSS properties, which the script looks up.
type interactive struct {
	XAxis      opts.XAxis `json:"xAxis"`
	YAxis      opts.YAxis `json:"yAxis"`
	X          scale      `json:"x"`
	Y          scale      `json:"y"`
	Horizontal bool       `json:"horizontal,omitempty"`
	Height     int        `json:"height"`
	Rules      []float64  `json:"rules,omitempty"`
	Legend     []entry    `json:"legend"`
	Shades     *shades    `json:"shades,omitempty"`
	FrameLabel string     `json:"frameLabel,omitempty"`
}

var blocks = sync.Pool{New: func() any { return new(interactive) }}

// AppendJSON writes the data block of the chart. It is safe within a script element.
func (c *Chart) AppendJSON(buf []byte) ([]byte, error) {
	across, up := &c.x, &c.y
	if c.horizontal {
		across, up = up, across
	}
	block, _ := blocks.Get().(*interactive)
	defer blocks.Put(block)
	*block = interactive{
		XAxis: opts.XAxis{Type: across.kind()},
		YAxis: opts.YAxis{Type: up.kind(), Inverse: opts.Bool(up.Listed)},
		X:     c.x, Y: c.y, Horizontal: c.horizontal, Height: c.height(min(len(c.panels), 3)),
		Rules: c.rules, Legend: c.legend, Shades: c.shades, FrameLabel: c.frameLabel,
	}
	if block.XAxis.Min, block.XAxis.Max = across.low, across.high; across.places != nil {
		block.XAxis.Min, block.XAxis.Max, block.XAxis.Data = nil, nil, across.Categories
	}
	if block.YAxis.Min, block.YAxis.Max = up.low, up.high; up.places != nil {
		block.YAxis.Min, block.YAxis.Max, block.YAxis.Data = nil, nil, up.Categories
	}
	out := bytes.NewBuffer(buf)
	if err := json.NewEncoder(out).Encode(block); err != nil {
		return buf, err
	}
	buf = appendKey(bytes.TrimSuffix(out.Bytes(), []byte("}\n")), "panels")
	return append(jsontext.AppendList(buf, c.panels, c.appendPanel), '}'), nil
}

func (c *Chart) appendPanel(buf []byte, p panel) []byte {
	buf = append(openObject(buf, "title", p.title), `"frames":`...)
	return append(jsontext.AppendList(buf, p.frames, c.appendFrame), '}')
}

func (c *Chart) appendFrame(buf []byte, f frame) []byte {
	buf = append(openObject(buf, "label", f.label), `"series":`...)
	return append(jsontext.AppendList(buf, f.series, c.appendSeries), '}')
}

// openObject starts an object with a member of text, unless that is empty. Another must follow.
func openObject(buf []byte, name, text string) []byte {
	if text == "" {
		return append(buf, '{')
	}
	buf = append(append(append(buf, `{"`...), name...), `":`...)
	return append(jsontext.AppendString(buf, text), ',')
}

func (s *scale) kind() string {
	switch {
	case s.places != nil:
		return "category"
	case s.Log:
		return "log"
	}
	return "value"
}

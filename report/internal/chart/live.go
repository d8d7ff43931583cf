package chart

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"github.com/graunt/graunt/report/internal/digits"
	"github.com/graunt/graunt/report/internal/jsontext"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// appendSeries writes a series as ECharts' option for it, and then its points by column, which is far shorter than
// ECharts' rows.
func (c *Chart) appendSeries(buf []byte, s *series) []byte {
	name := s.Name
	if isHeat(s.mark) {
		name = c.shades.Label
	}
	buf = openObject(append(buf, `{"option":`...), "name", name)
	buf = append(buf, look{s.mark, s.Colour, s.Dashed}.encoded()[1:]...)
	if isHeat(s.mark) {
		return append(appendNumbers(buf, "cells", c.heatValues(s)), '}')
	}
	buf = appendNumbers(appendNumbers(buf, "x", s.x), "y", s.y)
	if len(s.labels.rows) > 0 {
		buf = jsontext.AppendList(appendKey(buf, "labels"), s.labels.rows, func(buf []byte, row int) []byte {
			return jsontext.AppendString(buf, string(s.labels.column.AppendShown(make([]byte, 0, 32), row, c.locale)))
		})
	}
	switch {
	case s.mark == result.Pyramid:
		buf = appendNumbers(buf, "top", s.upper) // where a stacked value is drawn, if not at y
	case isBar(s.mark):
	case s.mark == result.Area:
		buf = appendBand(appendNumbers(buf, "top", s.upper), s, areaOpacity)
	case s.mark == result.Points:
		buf = appendLimits(appendStrings(buf, "tags", s.tags), s)
		if s.Shape == "ring" {
			buf = append(appendKey(buf, "hollow"), "true"...)
		}
	default:
		buf = appendBand(appendLimits(buf, s), s, bandOpacity)
	}
	return append(buf, '}')
}

// heatValues returns the values of a heat map, column by column.
func (c *Chart) heatValues(s *series) []float64 {
	rows := len(c.y.Categories)
	cells := slices.Repeat([]float64{tidy.Missing}, rows*len(c.x.Categories))
	for i, v := range s.fill {
		cells[int(s.x[i])*rows+int(s.y[i])] = tidy.Significant(v, 3) // there are thousands of them
	}
	return cells
}

// A look is all that the option of a series depends on, but for its name.
type look struct {
	mark   result.Mark
	colour int
	dashed bool
}

var encodedLooks sync.Map // of strings, by look

func (l look) encoded() string {
	known, _ := encodedLooks.Load(l)
	text, ok := known.(string)
	if !ok {
		encoded, _ := json.Marshal(l.option()) // which holds only our own constants
		text = string(encoded)
		encodedLooks.Store(l, text)
	}
	return text
}

func (l look) option() charts.SingleSeries {
	option := charts.SingleSeries{Type: "line", Color: "--series-" + palette[l.colour].class}
	switch {
	case isHeat(l.mark):
		return charts.SingleSeries{Type: "heatmap"}
	case isBar(l.mark):
		option.Type, option.BarCategoryGap, option.BarGap = "bar", "20%", "0%"
		if l.mark != result.Bars {
			option.Stack = "all"
		}
	case l.mark == result.Area:
		option.LineStyle = &opts.LineStyle{Width: 0.5}
	case l.mark == result.Points:
		option.Type, option.SymbolSize = "scatter", dotSize
	default:
		option.LineStyle = &opts.LineStyle{Width: 2}
		if l.dashed {
			option.LineStyle.Type = "dashed"
		}
		if l.mark == result.Step {
			option.Step = "end"
		}
	}
	return option
}

func appendLimits(buf []byte, s *series) []byte {
	return appendNumbers(appendNumbers(buf, "lower", s.lower), "upper", s.upper)
}

// appendBand writes the outlines of the band between a series' limits, each as x, y, x, y and so on.
func appendBand(buf []byte, s *series, opacity float64) []byte {
	if outlines := s.outlines(); outlines != nil {
		buf = jsontext.AppendList(appendKey(buf, "outlines"), outlines, func(buf []byte, polygon [][2]float64) []byte {
			return jsontext.AppendList(buf, polygon, func(buf []byte, p [2]float64) []byte {
				return appendNumber(append(appendNumber(buf, p[0]), ','), p[1])
			})
		})
	}
	return digits.AppendShortest(appendKey(buf, "opacity"), opacity)
}

// appendKey starts a further member of an object.
func appendKey(buf []byte, name string) []byte {
	return append(append(append(buf, `,"`...), name...), `":`...)
}

// appendStrings adds a member, unless it would be empty. So does appendNumbers.
func appendStrings(buf []byte, name string, texts []string) []byte {
	if len(texts) == 0 {
		return buf
	}
	return jsontext.AppendList(appendKey(buf, name), texts, jsontext.AppendString)
}

func appendNumbers(buf []byte, name string, numbers []float64) []byte {
	if len(numbers) == 0 {
		return buf
	}
	return jsontext.AppendList(appendKey(buf, name), numbers, appendNumber)
}

// appendNumber writes the digits that a pointer shows, or null.
func appendNumber(buf []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case tidy.IsMissing(x):
		return append(buf, "null"...)
	case size >= 1e4 && size < 1e15:
		return strconv.AppendInt(buf, int64(math.Round(x)), 10)
	case size >= 1e3:
		return digits.AppendSignificant(buf, x, 6)
	}
	return digits.AppendSignificant(buf, x, 5)
}

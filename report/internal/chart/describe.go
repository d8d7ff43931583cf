package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// maxDescribed bounds the series that a description goes through.
const maxDescribed = 4

// Description says in words what the chart shows, for a reader who cannot see
// it: what is drawn, its range, and where each series starts and ends.
func (c *Chart) Description() string {
	if !c.alt.IsZero() {
		return c.alt.In(c.locale)
	}
	x, y := c.x.subject, c.y.subject
	sentences := append(make([]msg.Text, 0, 3+maxDescribed), msg.T("%s, by %s.", y, msg.InSentence(x)))
	if c.shades != nil {
		sentences[0] = msg.T("%s, by %s and %s.", c.shades.subject, msg.InSentence(x), msg.InSentence(y))
	}
	sentences = append(sentences, c.describeRange())
	if c.shades == nil {
		sentences = append(sentences, c.describeSeries()...)
	}
	return msg.Join(sentences...).In(c.locale)
}

func (c *Chart) describeRange() msg.Text {
	values := scale{low: math.Inf(1), high: math.Inf(-1)}
	c.each(func(s *series) {
		if c.shades != nil {
			values.cover(s.fill)
		} else {
			values.cover(s.y)
		}
	})
	if values.low >= values.high {
		return msg.Text{}
	}
	return msg.T("The values range from %s to %s.", c.rounded(values.low), c.rounded(values.high))
}

// describeSeries tells of the first few series, in the last frame of each panel.
func (c *Chart) describeSeries() []msg.Text {
	sentences := make([]msg.Text, 0, 1+maxDescribed)
	more := 0
	for _, p := range c.panels {
		last := p.frames[len(p.frames)-1]
		for _, s := range last.series {
			if len(sentences) == maxDescribed {
				more++
				continue
			}
			sentences = append(sentences, c.describeOne(s, msg.Name(join([]string{p.title, last.label, s.Name}))))
		}
	}
	if more > 0 {
		sentences = append(sentences, msg.T("There {1|is|are} %d more series.", msg.Count(more)))
	}
	return sentences
}

func (c *Chart) describeOne(s *series, name msg.Text) msg.Text {
	points := make([]int, 0, 128)
	for i := range s.y {
		if present(s.y, i) {
			points = append(points, i)
		}
	}
	if len(points) == 0 {
		return msg.Text{}
	}
	first, last := points[0], points[len(points)-1]
	switch {
	case first == last:
		return msg.T("%s: %s (%s).", name, c.rounded(s.y[first]), c.place(s, first))
	case c.x.Listed:
		slices.SortStableFunc(points, func(a, b int) int { return cmp.Compare(s.y[a], s.y[b]) })
		low, high := points[0], points[len(points)-1]
		return msg.T("%s: lowest %s (%s), highest %s (%s).",
			name, c.rounded(s.y[low]), c.place(s, low), c.rounded(s.y[high]), c.place(s, high))
	}
	return msg.T("%s: from %s (%s) to %s (%s).",
		name, c.rounded(s.y[first]), c.place(s, first), c.rounded(s.y[last]), c.place(s, last))
}

// place words where along X a point of a series is.
func (c *Chart) place(s *series, i int) msg.Text {
	switch {
	case c.x.places != nil:
		return msg.Name(c.x.Categories[int(s.x[i])])
	case s.labels.column != nil:
		return msg.Name(s.labels.column.Show(s.labels.rows[i], c.locale))
	case c.x.Plain:
		return msg.Name(c.locale.Plain(tidy.Significant(s.x[i], 6)))
	}
	return c.rounded(s.x[i])
}

// rounded writes a value to three significant digits, or as a whole number if it has more.
func (c *Chart) rounded(value float64) msg.Text {
	if math.Abs(value) < 1e-12 {
		return msg.Name("0")
	}
	return msg.Name(c.locale.Number(value, max(2-int(math.Floor(math.Log10(math.Abs(value)))), 0)))
}

package chart

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A scale is an axis with its range and its ticks. Categories stand at 0, 1, 2 and so on.
type scale struct {
	Label      string    `json:"label"`
	Log        bool      `json:"-"`
	Plain      bool      `json:"plain,omitempty"` // years and ages: digits are not grouped
	Categories []string  `json:"-"`
	Ticks      []float64 `json:"ticks,omitempty"`
	TickLabels []string  `json:"tickLabels,omitempty"`
	Mirrored   bool      `json:"mirrored,omitempty"` // negative values read as positive
	Listed     bool      `json:"listed,omitempty"`   // the categories are words, read from the top down

	subject   msg.Text // what it measures, without the unit that Label has
	low, high float64
	zero      bool

	places map[string]int // of each category
}

func (s *scale) positions(g tidy.Group, name string) []float64 {
	if s.places == nil {
		return g.Shared(name)
	}
	c, positions := g.Table.Column(name), make([]float64, len(g.Rows))
	for i, row := range g.Rows {
		positions[i] = float64(s.places[c.Text(row)])
	}
	return positions
}

// fit stacks the series and sets the scales around them.
func (c *Chart) fit(f result.Figure) error {
	for _, p := range c.panels {
		for _, frame := range p.frames {
			c.stack(frame.series)
		}
	}
	if c.y.Log {
		c.dropNonPositive()
	}
	c.x.low, c.x.high, c.y.low, c.y.high = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	c.each(func(s *series) {
		c.x.cover(s.x)
		if !s.stacked() {
			c.y.cover(s.y)
		}
		c.y.cover(s.lower)
		c.y.cover(s.upper)
	})
	if c.y.low > c.y.high || c.x.Log && c.x.low <= 0 {
		return errors.New("there are no values that the axes can show; choose other rows, or log=false")
	}
	c.y.cover(f.Rules)
	if c.y.Mirrored {
		c.y.cover([]float64{-c.y.low, -c.y.high})
	}
	c.x.round(c.locale, false)
	c.y.round(c.locale, true)
	if c.shades != nil {
		c.shades.fit(c)
	}
	return nil
}

func (s *series) stacked() bool { return isBar(s.mark) || s.mark == result.Area }

// stack gives each bar and area its bottom and its top.
func (c *Chart) stack(all []*series) {
	heights := [2]map[float64]float64{{}, {}} // above and below zero
	for k, s := range all {
		if !s.stacked() {
			continue
		}
		c.y.Log = false
		s.lower, s.upper = make([]float64, len(s.y)), make([]float64, len(s.y))
		for i, y := range s.y {
			side := heights[0]
			if s.mark == result.Pyramid && len(all) > 1 && (s.Colour == 0 || k == 0 && all[1].Colour != 0) {
				y, c.y.Mirrored = -y, true
			}
			if y < 0 {
				side = heights[1]
			}
			if s.mark != result.Bars {
				s.lower[i] = side[s.x[i]]
			}
			if s.upper[i] = s.lower[i] + y; !tidy.IsMissing(y) {
				side[s.x[i]] = s.upper[i]
			}
		}
	}
}

func (c *Chart) dropNonPositive() {
	dropped := 0
	c.each(func(s *series) {
		for k, column := range []*[]float64{&s.y, &s.lower, &s.upper} {
			if !slices.ContainsFunc(*column, func(y float64) bool { return y <= 0 }) {
				continue
			}
			*column = slices.Clone(*column)
			for i, y := range *column {
				if y <= 0 {
					if (*column)[i] = tidy.Missing; k == 0 {
						dropped++
					}
				}
			}
		}
	})
	c.noteDropped(dropped)
}

func (c *Chart) noteDropped(n int) {
	if n > 0 {
		c.note(msg.T("Values of zero or less are left out of the logarithmic scale (%d).", msg.Count(n)))
	}
}

func (s *scale) cover(values []float64) {
	for _, v := range values {
		if !tidy.IsMissing(v) && (!s.Log || v > 0) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
}

// round chooses the ticks. A loose scale widens to the nearest ticks; a tight one ends with its data.
func (s *scale) round(l *locale.Locale, loose bool) {
	switch {
	case s.places != nil:
		s.low, s.high = -0.5, float64(len(s.Categories))-0.5
		return
	case s.Log:
		s.logTicks()
	default:
		s.Ticks = make([]float64, 0, 8)
		if s.zero {
			s.cover([]float64{0})
		}
		s.linearTicks(loose)
	}
	s.labelTicks(l)
}

const million = 1e6

// labelTicks words the ticks. Millions are not written out.
func (s *scale) labelTicks(l *locale.Locale) {
	ticks := append(make([]float64, 0, 16), s.Ticks...)
	if !s.Plain && !s.Log && max(-s.low, s.high) >= million {
		s.Label = msg.T("%s (millions)", s.subject).In(l)
		for i := range ticks {
			ticks[i] = tidy.Significant(ticks[i]/million, 12)
		}
	}
	decimals := tidy.Decimals(ticks, 12)
	s.TickLabels = make([]string, 0, len(ticks))
	for _, tick := range ticks {
		if s.Mirrored {
			tick = math.Abs(tick)
		}
		switch {
		case s.Plain:
			s.TickLabels = append(s.TickLabels, l.Plain(tick))
		case s.Log && tick >= million:
			s.TickLabels = append(s.TickLabels, msg.T("%d million", msg.Count(tick/million)).In(l))
		case s.Log:
			s.TickLabels = append(s.TickLabels, l.Number(tick, tidy.Decimals([]float64{tick}, 20)))
		default:
			s.TickLabels = append(s.TickLabels, l.Number(tick, decimals))
		}
	}
}

func (s *scale) linearTicks(loose bool) {
	if size := math.Abs(s.high); s.high-s.low <= 1e-9*size+1e-12 {
		margin := size / 10
		if s.Plain || size < 1e-9 {
			margin = 1
		}
		s.low, s.high = s.low-margin, s.high+margin
	}
	count := 6.0
	if s.Mirrored {
		count = 4
	}
	step := niceStep((s.high - s.low) / count)
	if s.Plain && s.high-s.low >= 1 {
		step = max(step, 1)
	}
	if loose {
		s.low = tidy.Significant(math.Floor(s.low/step+1e-9)*step, 12)
		s.high = tidy.Significant(math.Ceil(s.high/step-1e-9)*step, 12)
	}
	for k := math.Ceil(s.low/step - 1e-9); k*step <= s.high+1e-9*step; k++ {
		s.Ticks = append(s.Ticks, tidy.Significant(k*step, 12))
	}
}

// niceStep returns 1, 2 or 5 times a power of ten, near the rough step.
func niceStep(rough float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, step := range []float64{1, 2, 5} {
		if rough <= 1.3*step*power {
			return step * power
		}
	}
	return 10 * power
}

func (s *scale) logTicks() {
	from, to := int(math.Floor(math.Log10(s.low)+1e-9)), int(math.Ceil(math.Log10(s.high)-1e-9))
	to = max(to, from+1)
	s.low, s.high = math.Pow10(from), math.Pow10(to)
	for power := from; power <= to; power += 1 + (to-from)/9 {
		s.Ticks = append(s.Ticks, math.Pow10(power))
		if to-from <= 2 && power < to {
			s.Ticks = append(s.Ticks, 2*math.Pow10(power), 5*math.Pow10(power))
		}
	}
}

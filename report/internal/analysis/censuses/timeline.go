package censuses

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A clock places the steps of a projection in time. As in a column of years, a
// whole number stands for the middle of that year.
type clock struct {
	year         int       // what the start is called
	at           float64   // when it is
	date         time.Time // zero if only the year was given
	width, steps int
}

func (c clock) yearOf(state int) int { return c.year + state*c.width }

func (c clock) start(step int) float64 { return c.at + float64(step*c.width) }

func (c clock) period(step int) tidy.Value { return period(c.yearOf(step), c.yearOf(step+1)) }

func period(from, to int) tidy.Value {
	return tidy.Period(fmt.Sprintf("%d-%d", from, to), float64(from+to)/2)
}

// place returns the time of a day. The anniversaries of the start are whole years from it.
func (c clock) place(date time.Time) float64 {
	if !c.date.IsZero() && sameDay(date, c.date) {
		return c.at + float64(date.Year()-c.year)
	}
	if c.date.IsZero() && date.Month() == time.July && date.Day() == 1 {
		return float64(date.Year())
	}
	return census.Time(date) - 0.5
}

func sameDay(a, b time.Time) bool { return a.Month() == b.Month() && a.Day() == b.Day() }

// A dated is the rows of an assumption for one year or period.
type dated struct {
	tidy.Group
	label string
	at    float64
	half  float64 // half the span between a period's first and last year; 0 for a year
}

// A timeline is an assumption at its dates, in order. One with no years has a single entry with no label.
type timeline []dated

func newTimeline(g tidy.Group) (timeline, error) {
	if !g.Table.Has("year") {
		return timeline{{Group: g}}, nil
	}
	var line timeline
	for _, part := range g.By("year") {
		year, _ := part.Key.Get("year")
		if tidy.IsMissing(year.Num) {
			return nil, part.Errorf(0, "the year is missing; fill it in")
		}
		d := dated{Group: part, label: year.String(), at: year.Num}
		var first, last int
		if n, _ := fmt.Sscanf(d.label, "%d%c%d", &first, new(rune), &last); n == 3 && d.label != tidy.FormatNumber(d.at) {
			d.half = d.at - float64(first)
		}
		line = append(line, d)
	}
	sort.SliceStable(line, func(i, j int) bool { return line[i].at < line[j].at })
	return line, nil
}

// slack is how far, in years, a date may lie from the end of a step and count as being there.
const slack = 0.1

// own returns the entry that is meant for a step alone, or -1: a period of the
// step's years, or else the only year in the step, if it is not at either end.
func (t timeline) own(c clock, step int) int {
	n, from := float64(c.width), c.start(step)
	if i := slices.IndexFunc(t, func(d dated) bool {
		return d.half > 0 && d.at-d.half == float64(c.yearOf(step)) && (2*d.half == n || 2*d.half == n-1)
	}); i >= 0 {
		return i
	}
	first, end := t.from(from-slack), t.from(from+n+slack)
	if end == first+1 && t[first].half == 0 && t[first].at > from+slack && t[first].at < from+n-slack {
		return first
	}
	return -1
}

// from returns the first entry at or after a time.
func (t timeline) from(at float64) int {
	return sort.Search(len(t), func(i int) bool { return t[i].at >= at })
}

// weights returns the share of each entry in a step, and whether the step reaches beyond the entries.
// Each year of the step takes the period that holds it, or else the line between the entries on either side.
func (t timeline) weights(c clock, step int) (weights []float64, beyond bool) {
	weights = make([]float64, len(t))
	if i := t.own(c, step); i >= 0 || len(t) == 1 {
		weights[max(i, 0)] = 1
		return weights, i < 0
	}
	share := 1 / float64(c.width)
	for year := range c.width {
		at := c.start(step) + float64(year) + 0.5
		next := min(max(t.from(at), 1), len(t)-1)
		a, b := t[next-1], t[next]
		along := min(max((at-a.at)/max(b.at-a.at, 1e-9), 0), 1)
		if nearest := t[next-1+int(math.Round(along))]; nearest.half > 0 && math.Abs(at-nearest.at) <= nearest.half+0.5 {
			along = math.Round(along)
		}
		weights[next-1] += share * (1 - along)
		weights[next] += share * along
		beyond = beyond || at < a.at-a.half-0.5-slack || at > b.at+b.half+0.5+slack
	}
	return weights, beyond
}

// follow returns an assumption for each step, as a mean of what read makes of its
// dates. Only the dates that are needed are read.
func (p *projector) follow(g tidy.Group, what string, read func(tidy.Group) ([]float64, error)) ([][]float64, error) {
	line, err := newTimeline(g)
	if err != nil {
		return nil, err
	}
	values, steps, noted := make([][]float64, len(line)), make([][]float64, p.clock.steps), false
	for step := range steps {
		weights, beyond := line.weights(p.clock, step)
		if beyond && !noted && line[0].label != "" {
			p.held(line, what, step)
			noted = true
		}
		for i, weight := range weights {
			if weight == 0 {
				continue
			}
			if values[i] == nil {
				if values[i], err = read(line[i].Group); err != nil {
					return nil, err
				}
			}
			if steps[step] == nil {
				steps[step] = make([]float64, len(values[i]))
			}
			floats.AddScaled(steps[step], weight, values[i])
		}
	}
	return steps, nil
}

// held reports that an assumption does not reach a step. That is expected of a
// single date, and of a path written in the configuration.
func (p *projector) held(line timeline, what string, step int) {
	check := p.job.Check("assumption-held", nil).Repair()
	if len(line) == 1 {
		check.Note("%s stays as it is in %s throughout.", what, line[0].label)
		return
	}
	status := result.Warn
	if line[0].Table.Name == "" {
		status = result.Note
	}
	check.As(status, "%s is given from %s to %s, which does not cover %s. Outside those dates the nearest one holds.", what, line[0].label, line[len(line)-1].label, p.clock.period(step))
}

// A series is an assumption that is one number, perhaps by year and grouping.
type series struct {
	*source
	column string
}

// newSeries reads an option that is a number or the name of a table.
func (v *variant) newSeries(path string, option config.Either[float64, config.Ref], columns ...string) (series, error) {
	var t *tidy.Table
	if option.First != nil {
		b := tidy.NewBuilder("", msg.T(""))
		b.Add(nil, tidy.Num(columns[0], *option.First))
		t = b.Table()
	} else {
		t = v.job.Table(*option.Second)
	}
	return v.seriesOf(path, t, columns...)
}

func (v *variant) seriesOf(path string, t *tidy.Table, columns ...string) (s series, err error) {
	if s.column, err = valueColumn(v.job, v.option(path), t, columns...); err != nil {
		return s, err
	}
	s.source, err = newSource(v.job, v.option(path), t, nil)
	return s, err
}

// along follows what a source has for a course.
func (v *variant) along(s *source, key tidy.Key, what string, read func(tidy.Group) ([]float64, error)) ([][]float64, error) {
	g, err := s.find(key.With("variant", tidy.Text(v.name)))
	if err != nil {
		return nil, err
	}
	return v.follow(g, what, read)
}

// bounded returns a reader of a series' numbers, which must lie between two limits.
func (s series) bounded(least, most float64, hint string) func(tidy.Group) ([]float64, error) {
	return func(g tidy.Group) ([]float64, error) {
		x, err := onlyNumber(g, s.column)
		if err == nil && (x < least || x > most) {
			err = g.Errorf(0, "%s is %g, and must lie between %g and %g; %s", s.column, x, least, most, hint)
		}
		return []float64{x}, err
	}
}

package projection

import (
	"cmp"
	"slices"
	"sort"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A timeline is the rows of an assumption at each of its dates, in order.
type timeline struct {
	rows  []tidy.Group
	dates []projection.Date
	dated bool // if not, there is one entry, which holds throughout
}

func newTimeline(g tidy.Group) (timeline, error) {
	if !g.Table.Has("year") {
		return timeline{rows: []tidy.Group{g}, dates: make([]projection.Date, 1)}, nil
	}
	t := timeline{rows: g.By("year"), dated: true}
	for i, rows := range t.rows {
		if tidy.IsMissing(t.year(i).Num) {
			return t, rows.Errorf(0, "the year is missing; fill it in")
		}
	}
	slices.SortStableFunc(t.rows, func(a, b tidy.Group) int { return cmp.Compare(yearOf(a).Num, yearOf(b).Num) })
	for i := range t.rows {
		year := t.year(i)
		date := projection.Date{Middle: year.Num}
		if span, ok := cell.ParseYear(year.Label); ok && year.IsPeriod() && span.Last > span.First {
			date.Reach = year.Num - float64(span.First)
		}
		t.dates = append(t.dates, date)
	}
	return t, nil
}

func yearOf(g tidy.Group) tidy.Value {
	year, _ := g.Key.Get("year")
	return year
}

// year returns the year or period of an entry.
func (t timeline) year(i int) tidy.Value { return yearOf(t.rows[i]) }

func (t timeline) last() int { return len(t.rows) - 1 }

// within returns the only entry from one time up to another if that is a single year, or else -1.
func (t timeline) within(from, to float64) int {
	search := func(at float64) int {
		return sort.Search(len(t.dates), func(i int) bool { return t.dates[i].Middle >= at })
	}
	if first := search(from); search(to) == first+1 && t.dates[first].Reach == 0 {
		return first
	}
	return -1
}

// slack is how far, in years, a date may lie from the end of a step and count as being there.
const slack = 0.1

// own returns the entry that is meant for a step alone, or -1: a period of the
// step's years, or else the only year in the step, if it is not at either end.
func (t timeline) own(c clock, step int) int {
	width, from := float64(c.width), c.start(step)
	isStep := func(d projection.Date) bool {
		spansStep := 2*d.Reach == width || 2*d.Reach == width-1 // as 2020-2025, or as 2020-2024
		return d.Reach > 0 && d.Middle-d.Reach == float64(c.yearOf(step)) && spansStep
	}
	if i := slices.IndexFunc(t.dates, isStep); i >= 0 {
		return i
	}
	i := t.within(from-slack, from+width+slack)
	if i >= 0 && t.dates[i].Middle > from+slack && t.dates[i].Middle < from+width-slack {
		return i
	}
	return -1
}

// weights returns the share of each entry in a step, and whether the step reaches beyond the entries.
func (t timeline) weights(c clock, step int) (weights []float64, beyond bool) {
	if i := t.own(c, step); i >= 0 {
		weights = make([]float64, len(t.dates))
		weights[i] = 1
		return weights, false
	}
	first, last, start := t.dates[0], t.dates[t.last()], c.start(step)
	// The middles of the step's first and last years must lie in years that are given.
	early := start+0.5 < first.Middle-first.Reach-0.5-slack
	late := start+float64(c.width)-0.5 > last.Middle+last.Reach+0.5+slack
	return projection.Weights(t.dates, start, c.width), t.dated && (len(t.dates) == 1 || early || late)
}

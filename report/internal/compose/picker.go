package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// yearKey is the one grouping whose last value, and not its first, is the one to show.
const yearKey = "year"

// searchFrom is how many names a chooser has when they are searched, and not scrolled through.
const searchFrom = 40

// A picker is the groups among which a reader chooses.
type picker struct {
	book.Picker
	keys   []string
	named  []string // those of the keys by which a choice is worded
	firsts []tableRow
	order  []int32 // for each choice, its place among the firsts
}

// A tableRow is a row that stands for its group.
type tableRow struct {
	table *tidy.Table
	row   int
}

func (r tableRow) text(name string) string { return r.table.Column(name).Text(r.row) }

// A groupPicker is a picker among the groups of one table.
type groupPicker struct {
	*picker
	parts tidy.Partition
}

// pickAmong lets a reader choose among the rows of a group by some keys.
func (c *composer) pickAmong(g tidy.Group, keys []string) groupPicker {
	parts := g.Partition(keys...)
	firsts := make([]tableRow, parts.Len())
	for i := range firsts {
		firsts[i] = tableRow{g.Table, parts.First(i)}
	}
	p := groupPicker{c.newPicker(firsts, keys), parts}
	p.Numbers = len(g.Rows)
	return p
}

// group returns the rows of a choice, as [tidy.Partition.Group] does.
func (p groupPicker) group(choice int, room []int) tidy.Group {
	return p.parts.Group(int(p.order[choice]), room)
}

// newPicker orders some groups, whose tables have the keys, and makes a chooser of each key.
func (c *composer) newPicker(groups []tableRow, keys []string) *picker {
	order, picks := make([]int32, len(groups)), make([]int, len(groups)*len(keys))
	for i := range order {
		order[i] = int32(i)
	}
	p := &picker{keys: keys, named: inWords(groups[0].table, keys), firsts: groups, order: order}
	picksOf := func(group int32, n int) []int { return picks[int(group)*len(keys):][:n:n] }
	distinct := 1
	for _, name := range chooserOrder(groups[0].table, keys) {
		chooser, places := c.chooser(groups, name)
		at := len(p.Choosers)
		for i, g := range groups {
			picks[i*len(keys)+at] = places[g.text(name)]
		}
		compare := func(a, b int32) int { return slices.Compare(picksOf(a, at+1), picksOf(b, at+1)) }
		slices.SortStableFunc(order, compare)
		n := 1
		for i := range order[1:] {
			n += compare(order[i+1], order[i])
		}
		if n > distinct { // or else the choosers before it settle this one, as a name does a code
			p.Choosers, distinct = append(p.Choosers, chooser), n
		}
	}
	p.Picks = make([][]int, len(groups))
	for i, group := range order {
		p.Picks[i] = picksOf(group, len(p.Choosers))
	}
	p.First = p.latest()
	return p
}

// chooserOrder puts names first, then other groupings, then those that every report has, and the year last.
func chooserOrder(t *tidy.Table, keys []string) []string {
	rank := func(name string) int {
		switch {
		case name == yearKey:
			return 3
		case tidy.FixedLevels(name) != nil:
			return 2
		case !t.Column(name).IsText() || isCode(t.Column(name)):
			return 1
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(keys), func(a, b string) int { return rank(a) - rank(b) })
}

// isCode reports whether a column of text holds only digits.
func isCode(c *tidy.Column) bool {
	hasWords := func(label string) bool { return strings.Trim(label, "0123456789") != "" }
	return c.IsText() && !slices.ContainsFunc(c.Levels, hasWords)
}

// inWords returns keys in the order of their choosers, without codes where there are names.
func inWords(t *tidy.Table, keys []string) []string {
	keys = chooserOrder(t, keys)
	if len(keys) == 0 || tidy.FixedLevels(keys[0]) != nil || !t.Column(keys[0]).IsText() || isCode(t.Column(keys[0])) {
		return keys
	}
	name := t.Column(keys[0])
	return slices.DeleteFunc(keys, func(key string) bool {
		// Codes that are about as many as the names are theirs; a few places may share a name.
		codes, names := len(t.Column(key).Levels), len(name.Levels)
		return isCode(t.Column(key)) && names > searchFrom && codes >= names && codes <= names+names/20
	})
}

// chooser lists the values of a key: words as they come, numbers rising, and years from the newest.
func (c *composer) chooser(groups []tableRow, name string) (book.Chooser, map[string]int) {
	var firsts []tableRow
	places := map[string]int{}
	for _, g := range groups {
		if text := g.text(name); places[text] == 0 {
			places[text], firsts = 1, append(firsts, g)
		}
	}
	number := func(g tableRow) float64 { return g.table.Column(name).Value(g.row).Num }
	slices.SortStableFunc(firsts, func(a, b tableRow) int { return cmp.Compare(number(a), number(b)) })
	if name == yearKey {
		slices.Reverse(firsts)
	}
	column := groups[0].table.Column(name)
	chooser := book.Chooser{
		Name: name, Label: column.Label.In(c.locale), Searchable: column.IsText() && len(firsts) > searchFrom,
	}
	for i, g := range firsts {
		label := cmp.Or(tidy.Capitalise(g.table.Column(name).Show(g.row, c.locale)), "–")
		places[g.text(name)] = i
		chooser.Values, chooser.Labels = append(chooser.Values, g.text(name)), append(chooser.Labels, label)
	}
	return chooser, places
}

// latest returns the first choice that is in the latest year, which is not one that a publisher projected.
func (p *picker) latest() int {
	if !slices.Contains(p.keys, yearKey) {
		return 0
	}
	sample := tidy.Group{Table: p.firsts[p.order[0]].table, Rows: make([]int, 0, len(p.order))}
	for _, i := range p.order {
		if g := p.firsts[i]; g.table == sample.Table {
			sample.Rows = append(sample.Rows, g.row)
		}
	}
	year := latestYear(sample)
	return max(slices.IndexFunc(p.order, func(i int32) bool { return p.firsts[i].text(yearKey) == year }), 0)
}

// latestYear returns the last of a group's years as the downloads write it, or "".
func latestYear(g tidy.Group) string {
	if years := g.Timeline(); len(years) > 0 {
		return years[len(years)-1].String()
	}
	return ""
}

// words names a choice: "female, 2005".
func (p *picker) words(choice int, c *composer) string {
	g := p.firsts[p.order[choice]]
	return g.table.ShowKey(g.row, p.named, c.locale)
}

// captions returns what makes the caption of a choice, given its words: the
// author's caption or else the title, then the keys that all the choices share, then its own.
func (c *composer) captions(r *result.Result, l label, title msg.Text, shared string) func(choice string) string {
	if l.caption != "" {
		title, shared = msg.Name(strings.TrimSuffix(l.caption, ".")), ""
	}
	return func(choice string) string {
		if shared != "" && choice != "" {
			return c.caption(r, title, shared+", "+choice)
		}
		return c.caption(r, title, shared+choice)
	}
}

// showView makes a view the one that an exhibit shows.
func showView(e *book.Exhibit, view book.View) {
	e.Caption, e.Table, e.Chart = view.Caption, view.Table, view.Chart
	e.Notes, e.ViewNotes = append(e.Notes, view.Notes...), view.Notes
}

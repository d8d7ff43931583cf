package compose

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/parallel"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// These bound what a generated page shows before anything is unfolded or chosen.
const (
	// openHeight is that of the figures, in pixels, and openLines those of the tables.
	openHeight, openLines = 1700, 60
	// shortTable is the most lines of a table that is not folded.
	shortTable = 30
	// chooseFrom is the number of lines above which a table's groups are chosen one at a time.
	chooseFrom = 60
	// manyGroups is where a summary is searched, and not read through.
	manyGroups = 12
	// maxSearchable is the longest table, a summary apart, that a page offers to search.
	maxSearchable = 2000
	// widest is the most columns of values that the sexes may make side by side.
	widest = 26
)

// showResult puts a result's figures on its page, and then its tables. One that cannot
// be drawn, such as a logarithmic chart of zeros, is left out; its data still download.
func (c *composer) showResult(p *book.Page, r *result.Result) {
	if !r.Downloads {
		return
	}
	height := 0.0
	figures := leadFirst(r)
	drawn := make([]wholeFigure, len(figures))
	parallel.Do(r.Tables[0].Len(), figures, func(i int, f result.Figure) { drawn[i] = c.wholeFigure(r, f, f.Name) })
	for i, f := range figures {
		if e, _ := c.addFigure(p, r, f, drawn[i].rows, drawn[i].request); e != nil && e.Chart != nil {
			height += float64(e.Chart.Size().Y)
			e.Folded = len(p.Exhibits) > 1 && height > openHeight
		}
	}
	lines := 0
	for i, t := range r.Tables {
		e := c.showTable(p, r, t, label{id: t.Name})
		if e == nil || e.Table == nil {
			continue
		}
		chief := i == 0 || t.Name == r.Summary || r == c.Changes
		alone := i == 0 && height == 0 // the page has nothing else to show
		if e.Folded = !alone && (!chief || e.Table.Lines() > shortTable || lines > openLines); !e.Folded {
			lines += e.Table.Lines()
		}
	}
}

// leadFirst returns a result's figures, with the one that goes with its finding first.
func leadFirst(r *result.Result) []result.Figure {
	i := slices.IndexFunc(r.Figures, func(f result.Figure) bool { return f.Name == r.Lead.Figure })
	if i <= 0 {
		return r.Figures
	}
	return slices.Concat(r.Figures[i:i+1], r.Figures[:i], r.Figures[i+1:])
}

// A wholeFigure is all of a figure that can be drawn, with the choosers that it needs.
type wholeFigure struct {
	rows    []tidy.Group // of each layer
	request figureRequest
}

func (c *composer) wholeFigure(r *result.Result, f result.Figure, id string) wholeFigure {
	rows := make([]tidy.Group, len(f.Layers))
	for k, layer := range f.Layers {
		rows[k] = layer.Table.All()
	}
	request := figureRequest{label: label{id: id}}
	rows = c.chooseCrowded(r, f, rows, &request)
	return wholeFigure{rows, request}
}

// showFigure puts a whole figure on a generated page, or returns nil if it cannot be drawn.
func (c *composer) showFigure(p *book.Page, r *result.Result, f result.Figure, id string) *book.Exhibit {
	whole := c.wholeFigure(r, f, id)
	e, _ := c.addFigure(p, r, f, whole.rows, whole.request)
	return e
}

// showTable puts a whole table on a generated page: to be read, searched or chosen from.
// It returns nil for one that has no rows.
func (c *composer) showTable(p *book.Page, r *result.Result, t *tidy.Table, l label) *book.Exhibit {
	g, request := t.All(), tableRequest{label: l}
	keys := t.Varying(t.Keys(), g.Rows)
	printed := slices.ContainsFunc(r.Reproductions, func(rep result.Reproduction) bool { return rep.Compared == t.Name })
	named := slices.ContainsFunc(t.Areas(), func(name string) bool { return slices.Contains(keys, name) })
	longSummary := t.Name == r.Summary && t.Len() > manyGroups
	longList := t.Len() > chooseFrom && t.Len() <= maxSearchable && !slices.ContainsFunc(t.Columns, (*tidy.Column).IsAge)
	request.searchable = (named || len(keys) == 0) && (longSummary || longList)

	across, abreast := acrossKey(g, keys, request.searchable, printed)
	if request.Across = cmp.Or(across, "none"); !request.searchable && t.Len()/abreast > chooseFrom {
		request.Choose = withoutAxis(g, besideAcross(t, across))
	}
	if slices.Contains(keys, yearKey) && across != yearKey && !slices.Contains(request.Choose, yearKey) && !printed {
		g = newestFirst(g)
	}
	e, err := c.addTable(p, r, g, request)
	if err != nil { // some rows have the same keys
		request.Across = "none"
		e, _ = c.addTable(p, r, g, request)
	}
	return e
}

// acrossKey returns the key whose values should stand side by side, or "", and how many they are:
// the table's own, or else the sexes where there is room. A comparison with print has its own pairs of columns.
func acrossKey(g tidy.Group, varying []string, searchable, printed bool) (string, int) {
	t := g.Table
	if slices.Contains(varying, t.Across) && !searchable {
		if n := len(g.Firsts(t.Across)); n <= manyGroups {
			return t.Across, n
		}
	}
	i := slices.IndexFunc(varying, func(name string) bool { return tidy.FixedLevels(name) != nil })
	if i < 0 || len(varying) == 1 || printed {
		return "", 1
	}
	if n := len(g.Firsts(varying[i])); n*len(t.Values()) <= widest {
		return varying[i], n
	}
	return "", 1
}

func newestFirst(g tidy.Group) tidy.Group {
	if years := g.Table.Column(yearKey).Num; years != nil {
		return g.SortedBy(func(a, b int) int { return cmp.Compare(years[b], years[a]) })
	}
	return g
}

// worthDeferring is the least saving, in bytes, for which an exhibit gets a file of its own.
const worthDeferring = 3000

// deferBeyond marks as deferred what a page has no room for within about so many bytes of HTML.
// What is unfolded is served first, then the tables, which without scripts have no other way to be seen.
func deferBeyond(p *book.Page, room int) {
	rank := func(e *book.Exhibit) int {
		switch {
		case !e.Folded:
			return 0
		case e.Table != nil:
			return 1
		}
		return 2
	}
	for _, e := range slices.SortedStableFunc(slices.Values(p.Exhibits), func(a, b *book.Exhibit) int {
		return rank(a) - rank(b)
	}) {
		whole, least := weigh(e)
		if e.Deferred = e.Deferred || whole > room && whole > least+worthDeferring; e.Deferred {
			whole = least
		}
		room -= whole
	}
}

// weigh estimates the bytes that an exhibit takes in a page, when it is whole and when it is deferred.
func weigh(e *book.Exhibit) (whole, least int) {
	const frame = 1200 // the caption, the notes and the choosers
	if e.Unavailable != "" {
		return frame, frame
	}
	if t := e.Table; t != nil {
		head, line := frame+110*len(t.Columns), 20+11*len(t.Columns)
		return head + line*t.Shown, head + line*min(t.Shown, 8)
	}
	drawing, data := 4000+14*e.Chart.Numbers(), 1500+20*e.Chart.Numbers()
	if e.Folded {
		return frame + drawing + data, frame
	}
	return frame + drawing + data, frame + drawing
}

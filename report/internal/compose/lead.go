package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// mostHeadlines is how many figures stand side by side at the top of a page.
const mostHeadlines = 4

// leadBlocks say what an analysis found in its newest year: as headline
// figures, or where the groups are too many for that, as their range.
func (c *composer) leadBlocks(r *result.Result) []book.Block {
	t, columns := leadColumns(r)
	if len(columns) == 0 {
		return nil
	}
	g := inLatestYear(t.All()).Keep(func(row int) bool { return !tidy.IsMissing(columns[0].Num[row]) })
	if len(g.Rows) == 0 {
		return nil
	}
	// A column that mixes measures has no range to speak of.
	if len(g.Rows) > mostHeadlines && columns[0].Digits != tidy.OwnDigits {
		sound, note := c.withoutDoubtful(r, g)
		return append(c.ranges(&measure{Column: columns[0], result: r, table: t}, sound), note...)
	}
	rows := g.Rows[:min(len(g.Rows), mostHeadlines)]
	asked := &call{Directive: &markdown.Directive{}, composer: c, chapter: &chapter{Page: &book.Page{}}}
	var all book.Headlines
	for i, column := range columns[:min(len(columns), mostHeadlines/len(rows), 2)] {
		for _, row := range rows {
			if !tidy.IsMissing(column.Num[row]) {
				m := &measure{Column: column, result: r, table: t}
				all = append(all, asked.leadHeadline(m, row, i == 0 && r.Lead.Changes))
			}
		}
	}
	return c.withClosingNotes(asked.chapter, []book.Block{all})
}

// leadColumns returns the columns that a result names as its finding, or else the
// figures of its summary or of its main table.
func leadColumns(r *result.Result) (*tidy.Table, []*tidy.Column) {
	var columns []*tidy.Column
	if t, err := r.Table(r.Lead.Table); err == nil {
		for _, name := range r.Lead.Columns {
			if column := t.Column(name); column != nil {
				columns = append(columns, column)
			}
		}
		if columns != nil {
			return t, columns
		}
	}
	t, err := r.Table(r.Summary)
	if err != nil {
		t = r.Tables[0]
	}
	for _, column := range t.Columns {
		isLimit := strings.HasSuffix(column.Name, "lower") || strings.HasSuffix(column.Name, "upper")
		describesRow := column.Key || slices.Contains([]string{"n", "projected", "from", "to"}, column.Name)
		if !isLimit && !describesRow && !column.IsText() && column.Codes == nil {
			columns = append(columns, column)
		}
	}
	return t, columns
}

// heading returns what a column is called, with the part that tells it from its neighbours.
func (m *measure) heading() msg.Text {
	if m.Part == "" {
		return m.Label
	}
	return msg.List([]msg.Text{m.Label, msg.T(m.Part)})
}

func (c *call) leadHeadline(m *measure, row int, withChange bool) book.Headline {
	t, figure := m.table, msg.Fixed{X: m.Num[row], Decimals: m.roundDigits(row)}
	h := book.Headline{Label: m.heading().In(c.locale), Figure: c.locale.Number(figure.X, figure.Decimals)}
	if group := t.ShowKey(row, inWords(t, t.Keys()), c.locale); group != "" {
		h.Label = c.say("%s: %s", m.heading(), msg.Name(group))
	}
	if m.inYears() {
		h.Unit = c.say("{1|year|years}", figure)
	}
	if limits := m.limitsAt(row, figure.Decimals); !limits.lacking {
		h.Details = append(h.Details, c.say("Limits: %s", limits.words))
	}
	if years := t.Column(yearKey); withChange && years != nil && years.Key && !years.IsText() {
		for _, f := range t.KeyAt(row, t.Keys(yearKey)) {
			m.filters = append(m.filters, tidy.Condition{Column: f.Name, Values: []string{f.String()}})
		}
		h.Details = append(h.Details, c.headlineChange(m, years.Value(row))...)
	}
	return h
}

// withoutDoubtful drops the groups that have a warning of their own, since the extremes would
// be theirs, and says so.
// Where those are half or more, it keeps them all, unless the result has set them aside.
func (c *composer) withoutDoubtful(r *result.Result, g tidy.Group) (tidy.Group, []book.Block) {
	doubts := slices.Clone(r.Uncertain)
	for _, check := range r.Checks {
		if check.Status >= result.Warn || check.Name == "small-counts" { // counts stay small when that is accepted
			doubts = append(doubts, check.Group)
		}
	}
	sound, dropped := withoutGroups(g, doubts)
	if len(dropped) == 0 || len(dropped) >= len(sound.Rows) && len(dropped) > len(r.Uncertain) {
		return g, nil
	}
	note := c.say("This leaves out %d {1|figure|figures} that the checks warn of.", msg.Count(len(dropped)))
	return sound, []book.Block{paragraph(book.Note, note)}
}

// ranges gives the lowest and the highest value of a column, for each sex apart.
func (c *composer) ranges(m *measure, g tidy.Group) []book.Block {
	t := g.Table
	apart := slices.DeleteFunc(t.Keys(), func(name string) bool { return tidy.FixedLevels(name) == nil })
	var blocks []book.Block
	for _, part := range g.By(apart...) {
		varying := t.Varying(t.Keys(), part.Rows)
		subject := m.heading()
		if shared := t.ShowKey(part.Rows[0], inWords(t, t.Keys(varying...)), c.locale); shared != "" {
			subject = msg.T("%s (%s)", subject, msg.Name(shared))
		}
		order := func(a, b int) int { return cmp.Compare(m.Num[a], m.Num[b]) }
		low, high := slices.MinFunc(part.Rows, order), slices.MaxFunc(part.Rows, order)
		sentence := msg.T("%s: %s.", subject, c.figureAt(m, low, m.roundDigits(low)))
		if digits := m.roundDigits(low, high); m.Num[low] < m.Num[high] {
			sentence = msg.T("%s ranges from %s (%s) to %s (%s).", subject,
				c.figureAt(m, low, digits), c.namesAt(m, part, varying, low, digits),
				c.figureAt(m, high, digits), c.namesAt(m, part, varying, high, digits))
		}
		blocks = append(blocks, paragraph(book.Prose, sentence.In(c.locale)))
	}
	return blocks
}

func (c *composer) figureAt(m *measure, row, digits int) msg.Text {
	figure := msg.Fixed{X: m.Num[row], Decimals: digits}
	if m.inYears() {
		return msg.T("%v {1|year|years}", figure)
	}
	return msg.Name(c.locale.Number(figure.X, digits))
}

// namesAt names the group of a row, and counts those that tie with it at the digits shown.
func (c *composer) namesAt(m *measure, g tidy.Group, keys []string, row, digits int) msg.Text {
	shown, ties := c.locale.Number(m.Num[row], digits), -1
	for _, other := range g.Rows {
		if c.locale.Number(m.Num[other], digits) == shown {
			ties++
		}
	}
	name := msg.Name(cmp.Or(g.Table.ShowKey(row, inWords(g.Table, keys), c.locale), "–"))
	if ties > 0 {
		return msg.T("%s and %d more", name, ties)
	}
	return name
}

// mostMainPoints is how many analyses the title page of a project with no chapters tells of.
const mostMainPoints = 3

// mainPoints returns the findings of the first analyses, and the figure of
// the very first, unless the author has written chapters or main points.
func (c *composer) mainPoints() []book.Block {
	const id = "main-points"
	front := c.book.Front
	if len(c.chapters) > 0 || slices.ContainsFunc(front.Sections, func(s book.Section) bool { return s.ID == id }) {
		return nil
	}
	results := slices.DeleteFunc(slices.Clone(c.Results), func(r *result.Result) bool {
		return len(c.subjects[r].Finding) == 0
	})
	slices.SortStableFunc(results, func(a, b *result.Result) int { // those with a figure of their finding first
		return min(len(b.Lead.Figure), 1) - min(len(a.Lead.Figure), 1)
	})
	var blocks []book.Block
	for i, r := range results[:min(len(results), mostMainPoints)] {
		s := c.subjects[r]
		title := []book.Inline{link(s.Title, book.Target{Page: s.Page})}
		blocks = append(append(blocks, book.Heading{Level: 3, ID: id + "-of-" + r.Name, Inlines: title}), s.Finding...)
		blocks = append(blocks, c.callToChecks(s)...)
		if figures := leadFirst(r); i == 0 && len(figures) > 0 {
			if e := c.showFigure(front, r, figures[0], id); e != nil {
				blocks = append(blocks, e)
			}
		}
	}
	if blocks == nil {
		return nil
	}
	return append([]book.Block{heading(id, c.say("Main points"))}, blocks...)
}

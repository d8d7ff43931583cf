package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

const (
	// checksInAll bounds the checks on the diagnostics page.
	checksInAll = 110
	// mostInspected is how many results have their newest tables drawn there.
	mostInspected = 2
	// openComparisons is how many of its tables are not folded.
	openComparisons = 2
	// roomOnDiagnostics is about how many bytes its exhibits may take.
	roomOnDiagnostics = 55000
)

// diagnosticsPage shows before it lists: the newest tables, then the comparisons, then the checks.
func (c *composer) diagnosticsPage() *book.Page {
	record := &book.Diagnostics{}
	// Its exhibits are numbered D.1 and so on, but it has no number among the pages.
	p := &book.Page{Name: "diagnostics", Title: c.say("Diagnostics"), Number: "D", Record: record}
	c.inspect(p)
	record.Inspected = len(p.Exhibits)
	var subjects []*book.Subject
	for _, r := range c.Results {
		s := c.subjects[r]
		subjects = append(subjects, s)
		c.review(p, r, record.Inspected+openComparisons)
		for _, rep := range s.Reproductions {
			record.Reproduced = append(record.Reproduced, reproduced(s, rep))
		}
	}
	deferBeyond(p, roomOnDiagnostics)
	p.Number, record.Checks = "", c.listChecks(subjects, checksInAll)
	record.Checks.Named = true
	p.Blocks = c.verdictBlocks(record.Checks)
	section := func(id, title string, blocks ...book.Block) {
		if len(blocks) > 0 {
			p.Blocks = append(append(p.Blocks, heading(id, title)), blocks...)
		}
	}
	section("newest", c.say("The newest tables"), exhibitBlocks(p)[:record.Inspected]...)
	section("comparisons", c.say("Comparisons"), exhibitBlocks(p)[record.Inspected:]...)
	section("checks", c.say("Checks"), c.checkBlocks(record.Checks)...)
	if list := c.reproducedList(record.Reproduced, false); list.Items != nil {
		section("reproduced", c.say("Published tables reproduced"), list)
	}
	if list := c.reproducedList(record.Reproduced, true); list.Items != nil {
		section("not-reproduced", c.say("Published tables not reproduced"), list)
	}
	return p
}

// inspect draws the diagnostics of the results with the longest series. Those of all but the first are folded.
func (c *composer) inspect(p *book.Page) {
	var results []*result.Result
	years := map[*result.Result]int{}
	for _, r := range c.Results {
		if t, err := r.Table(r.Summary); err == nil && len(r.Diagnostics) > 0 {
			results, years[r] = append(results, r), len(t.All().Timeline())
		}
	}
	slices.SortStableFunc(results, func(a, b *result.Result) int { return years[b] - years[a] })
	for i, r := range results[:min(len(results), mostInspected)] {
		for _, f := range r.Diagnostics {
			if len(results) > 1 {
				f.Caption = msg.T("%s (%s)", f.Caption, r.Title)
			}
			if e := c.showFigure(p, r, f, r.Name+"-"+f.Name); e != nil {
				e.Folded = i > 0
			}
		}
	}
}

// review shows the tables that a result puts up for review, folded once the page has so many exhibits.
func (c *composer) review(p *book.Page, r *result.Result, open int) {
	for _, name := range r.Review {
		t, err := r.Table(name)
		if err != nil {
			continue
		}
		e := c.showTable(p, r, t, label{id: r.Name + "-" + name, caption: c.subjects[r].Title})
		if e != nil && e.Table != nil {
			e.Folded = len(p.Exhibits) > open || e.Table.Lines() > shortTable
		}
	}
}

func reproduced(s *book.Subject, rep book.Reproduction) book.Reproduced {
	row := book.Reproduced{Reproduction: rep, Of: s.Title, Seen: whereSeen(s.Page, rep.Compared)}
	for _, gap := range rep.Columns {
		if row.Cells += gap.Cells; gap.Beyond > 0 {
			row.Status = book.Failed
		}
	}
	if rep.NotReproduced || rep.Circular && row.Status != book.Failed {
		row.Status = book.Noted
	}
	return row
}

func (c *composer) verdictBlocks(checks book.CheckList) []book.Block {
	verdict := c.say("No check has failed, and no warning awaits review.")
	switch checks.Worst() {
	case book.Failed:
		verdict = c.say("Not fit to publish: a check has failed.")
	case book.Warned:
		verdict = c.say("No check has failed, but there are warnings to review.")
	}
	var counts []string
	for status, n := range slices.Backward(checks.Counts[:]) {
		counts = append(counts, c.say(statusWords[status])+" "+c.locale.Count(n))
	}
	return []book.Block{paragraph(book.Verdict, verdict), paragraph(book.Prose, strings.Join(counts, " · "))}
}

func (c *composer) reproducedList(rows []book.Reproduced, notReproduced bool) book.List {
	var list book.List
	for _, row := range rows {
		if row.NotReproduced != notReproduced {
			continue
		}
		facts := []string{cmp.Or(row.Source, row.Against), c.say("values: %d", msg.Count(row.Cells))}
		if n := len(row.Misprints); n > 0 {
			facts = append(facts, c.say("misprints: %d", msg.Count(n)))
		}
		gaps := strings.TrimSpace(c.largestGaps(&row.Reproduction) + " " + row.Remarks)
		found := book.Text(gaps + " " + strings.Join(facts, " · ") + " · ")
		list.Items = append(list.Items, tight(c.status(row.Status), styled(book.Strong, row.Of+". "), found, row.Seen))
	}
	return list
}

package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
)

// checksInAll bounds the checks on the diagnostics page.
const checksInAll = 600

func (c *composer) diagnosticsPage() *book.Page {
	record := &book.Diagnostics{}
	// Its tables are numbered D.1 and so on, but it has no number among the pages.
	p := &book.Page{Name: "diagnostics", Title: c.say("Diagnostics"), Number: "D", Record: record}
	var subjects []*book.Subject
	for _, r := range c.Results {
		s := c.subjects[r]
		subjects = append(subjects, s)
		for _, name := range r.Review {
			if t, err := r.Table(name); err == nil {
				c.showTable(p, r, t, label{id: r.Name + "-" + name, caption: s.Title}, 60)
			}
		}
		for _, rep := range s.Reproductions {
			record.Reproduced = append(record.Reproduced, reproduced(s, rep))
		}
	}
	p.Number, record.Checks = "", listChecks(subjects, checksInAll)
	p.Blocks = append(c.verdictBlocks(record.Checks), heading("checks", c.say("Checks")))
	p.Blocks = append(p.Blocks, c.checkBlocks(record.Checks)...)
	if len(p.Exhibits) > 0 {
		p.Blocks = append(append(p.Blocks, heading("comparisons", c.say("Comparisons"))), exhibitBlocks(p)...)
	}
	if len(record.Reproduced) > 0 {
		title := heading("reproduced", c.say("Published tables reproduced"))
		p.Blocks = append(p.Blocks, title, c.reproducedList(record.Reproduced))
	}
	return p
}

func reproduced(s *book.Subject, rep book.Reproduction) book.Reproduced {
	row := book.Reproduced{Reproduction: rep, Of: s.Title, Seen: whereSeen(s.Page, rep.Compared)}
	for _, gap := range rep.Columns {
		if row.Cells += gap.Cells; gap.Beyond > 0 {
			row.Status = book.Failed
		}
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

func (c *composer) reproducedList(rows []book.Reproduced) book.List {
	var list book.List
	for _, row := range rows {
		facts := []string{cmp.Or(row.Source, row.Against), c.say("values: %d", msg.Count(row.Cells))}
		if n := len(row.Misprints); n > 0 {
			facts = append(facts, c.say("misprints: %d", msg.Count(n)))
		}
		found := book.Text(c.largestGaps(&row.Reproduction) + " " + strings.Join(facts, " · ") + " · ")
		list.Items = append(list.Items, tight(c.status(row.Status), styled(book.Strong, row.Of+". "), found, row.Seen))
	}
	return list
}

package compose

import (
	"cmp"
	"maps"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var statusWords = [...]msg.Key{book.Passed: "pass", book.Noted: "note", book.Warned: "warn", book.Failed: "fail"}

// checks returns a result's checks in the language of the book.
func (c *composer) checks(r *result.Result) []book.Check {
	var checks []book.Check
	for _, check := range r.Checks {
		checks = append(checks, book.Check{
			Name: check.Name, Status: book.Status(check.Status), Shows: check.Shows, Repair: check.Repair,
			Message: check.Message.In(c.locale), Group: check.Group.In(c.locale),
		})
	}
	return checks
}

func reproductions(r *result.Result) []book.Reproduction {
	var all []book.Reproduction
	for _, rep := range r.Reproductions {
		one := book.Reproduction{
			Name: rep.Name, Table: rep.Table, Against: rep.Against, Source: rep.Source, Compared: rep.Compared,
		}
		for _, gap := range rep.Columns {
			one.Columns = append(one.Columns, book.Gap(gap))
		}
		for _, misprint := range rep.Misprints {
			one.Misprints = append(one.Misprints, book.Misprint(misprint))
		}
		all = append(all, one)
	}
	return all
}

// listChecks lists about `most` checks at the most, giving each kind of finding an equal share.
func listChecks(subjects []*book.Subject, most int) book.CheckList {
	type kind struct {
		of, name string
		status   book.Status
	}
	list, sizes := book.CheckList{}, map[kind]int{}
	for _, s := range subjects {
		for _, check := range s.Checks {
			sizes[kind{s.Name, check.Name, check.Status}]++
			list.Counts[check.Status]++
		}
	}
	share, left, kinds := most, most, len(sizes)
	for _, size := range slices.Sorted(maps.Values(sizes)) {
		if size*kinds > left {
			share = max(left/kinds, 3)
			break
		}
		left, kinds = left-size, kinds-1
	}
	clear(sizes)
	for _, s := range subjects {
		for _, check := range s.Checks {
			k := kind{s.Name, check.Name, check.Status}
			if sizes[k]++; sizes[k] > share {
				list.Hidden++
				continue
			}
			list.Rows = append(list.Rows, book.Finding{Check: check, Of: s.Name, Seen: whereSeen(s.Page, check.Shows)})
		}
	}
	slices.SortStableFunc(list.Rows, func(a, b book.Finding) int { return cmp.Compare(b.Status, a.Status) })
	return list
}

// whereSeen refers to the named table or figure on a result's page, or else to the first.
func whereSeen(p *book.Page, name string) book.CrossReference {
	if len(p.Exhibits) == 0 {
		return book.CrossReference{Name: p.Title, Target: book.Target{Page: p}}
	}
	named := slices.IndexFunc(p.Exhibits, func(e *book.Exhibit) bool { return e.ID == exhibitID(e.Kind, name) })
	e := p.Exhibits[max(named, 0)]
	return book.CrossReference{Name: e.Name, Target: book.Target{Page: p, Anchor: e.ID}}
}

func (c *composer) status(s book.Status) book.Inline {
	return styled(book.Strong, c.say(statusWords[s])+" ")
}

func (c *composer) checkBlocks(checks book.CheckList) []book.Block {
	if len(checks.Rows) == 0 {
		return []book.Block{paragraph(book.Prose, c.say("None."))}
	}
	var list book.List
	for _, f := range checks.Rows {
		line := []book.Inline{c.status(f.Status)}
		if f.Group != "" {
			line = append(line, styled(book.Strong, tidy.Capitalise(f.Group)+". "))
		}
		line = append(line, book.Text(f.Message+" "+f.Of+" · "), book.Code(f.Name), book.Text(" · "), f.Seen)
		list.Items = append(list.Items, tight(line...))
	}
	if checks.Hidden == 0 {
		return []book.Block{list}
	}
	more := c.say("%d more like these {1|is|are} listed only in the CSV file.", msg.Count(checks.Hidden))
	return []book.Block{list, paragraph(book.Note, more)}
}

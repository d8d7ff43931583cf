package compose

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var statusWords = [...]msg.Key{book.Passed: "pass", book.Noted: "note", book.Warned: "warn", book.Failed: "fail"}

// checks returns a result's checks in the language of the book.
func (c *composer) checks(r *result.Result) []book.Check {
	checks := slices.Grow([]book.Check(nil), len(r.Checks))
	for _, check := range r.Checks {
		checks = append(checks, book.Check{
			Name: check.Name, Status: book.Status(check.Status), Shows: check.Shows, Repair: check.Repair,
			Message: check.Message.In(c.locale), Group: check.Group.In(c.locale),
		})
	}
	return checks
}

func (c *composer) reproductions(r *result.Result) []book.Reproduction {
	var all []book.Reproduction
	for _, rep := range r.Reproductions {
		one := book.Reproduction{
			Name: rep.Name, Table: rep.Table, Source: rep.Source, Compared: rep.Compared,
			Against:       msg.Source(rep.Against).In(c.locale),
			NotReproduced: rep.NotReproduced, Circular: rep.Circular, Remarks: rep.Remarks.In(c.locale),
		}
		for _, gap := range rep.Columns {
			one.Columns = append(one.Columns, book.Gap{
				Column: gap.Column, Cells: gap.Cells, Largest: gap.Largest, At: gap.At.In(c.locale),
				Tolerance: msg.Digits(gap.Tolerance).In(c.locale), Beyond: gap.Beyond,
			})
		}
		for _, m := range rep.Misprints {
			one.Misprints = append(one.Misprints, book.Misprint{
				Column: m.Column, At: m.At.In(c.locale), Printed: m.Printed, Right: m.Right, Reason: c.locale.T(m.Reason),
			})
		}
		all = append(all, one)
	}
	return all
}

// listChecks lists about `most` checks at the most. Notes and passes that repeat are
// one line with a count. If there are still too many, passes are left to the CSV file,
// then the notes of different results are merged, and then each kind of finding gets an equal share.
func (c *composer) listChecks(subjects []*book.Subject, most int) book.CheckList {
	var list book.CheckList
	var all []book.Finding
	for _, s := range subjects {
		all = slices.Grow(all, len(s.Checks))
		for _, check := range s.Checks {
			list.Counts[check.Status]++
			all = append(all, book.Finding{Check: check, Of: s.Title, Seen: whereSeen(s.Page, check.Shows)})
		}
	}
	rows := c.condense(all, ownKind)
	if len(rows) > most {
		all = slices.DeleteFunc(all, func(f book.Finding) bool { return f.Status == book.Passed })
		rows, list.Hidden = c.condense(all, ownKind), list.Counts[book.Passed]
	}
	if len(rows) > most {
		rows = c.condense(all, func(f book.Finding) findingKind { return findingKind{nil, f.Name, f.Status} })
	}
	list.Rows = shareOut(rows, most)
	list.Hidden += len(rows) - len(list.Rows)
	slices.SortStableFunc(list.Rows, func(a, b book.Finding) int { return cmp.Compare(b.Status, a.Status) })
	return list
}

// A findingKind is what findings that repeat have in common.
type findingKind struct {
	of     *book.Page
	name   string
	status book.Status
}

func ownKind(f book.Finding) findingKind { return findingKind{f.Seen.Target.Page, f.Name, f.Status} }

// condense makes one line of the notes, or the passes, of each kind. Two that differ keep a line each.
func (c *composer) condense(all []book.Finding, kindOf func(book.Finding) findingKind) []book.Finding {
	var kinds []findingKind
	alike := map[findingKind][]*book.Finding{}
	for i, f := range all {
		kind := kindOf(f)
		if alike[kind] = append(alike[kind], &all[i]); len(alike[kind]) == 1 {
			kinds = append(kinds, kind)
		}
	}
	var rows []book.Finding
	for _, kind := range kinds {
		same := alike[kind]
		first, n := *same[0], len(same)
		differs := func(f *book.Finding) bool { return f.Message != first.Message || f.Of != first.Of }
		switch {
		case kind.status >= book.Warned && n > 2:
			rows = append(rows, c.gathered(same)...)
			continue
		case n <= 2 || n <= mostAlike && first.Group == "":
			for _, f := range same {
				rows = append(rows, *f)
			}
			continue
		case slices.ContainsFunc(same, differs):
			first.Message += " " + c.say("There {1|is|are} %d more {1|case|cases} like this.", msg.Count(n-1))
		default:
			first.Group, first.Message = "", first.Message+" "+c.say("This applies to %d {1|group|groups}.", msg.Count(n))
		}
		rows = append(rows, first)
	}
	return rows
}

// gathered makes one line of the warnings that say the same of several groups, and names the first of those.
func (c *composer) gathered(warnings []*book.Finding) (rows []book.Finding) {
	type saying struct{ message, of string }
	groups := map[saying][]string{}
	for _, f := range warnings {
		said := saying{f.Message, f.Of}
		if groups[said] = append(groups[said], f.Group); len(groups[said]) == 1 {
			rows = append(rows, *f)
		}
	}
	for i, f := range rows {
		named := slices.Compact(groups[saying{f.Message, f.Of}])
		if rows[i].Group = strings.Join(named[:min(len(named), mostNamed)], "; "); len(named) > mostNamed {
			rows[i].Group = c.say("%s and %d more", msg.Name(rows[i].Group), len(named)-mostNamed)
		}
	}
	return rows
}

// mostNamed is how many groups are named before a warning that they share.
const mostNamed = 12

// shareOut keeps about `most` findings, giving each kind an equal share.
func shareOut(all []book.Finding, most int) []book.Finding {
	sizes := map[findingKind]int{}
	for _, f := range all {
		sizes[ownKind(f)]++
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
	return slices.DeleteFunc(slices.Clone(all), func(f book.Finding) bool {
		sizes[ownKind(f)]++
		return sizes[ownKind(f)] > share
	})
}

// whereSeen refers to the named table or figure on a result's page, or else to its first table.
func whereSeen(p *book.Page, name string) book.CrossReference {
	if len(p.Exhibits) == 0 {
		return book.CrossReference{Name: p.Title, Target: book.Target{Page: p}}
	}
	named := slices.IndexFunc(p.Exhibits, func(e *book.Exhibit) bool { return e.ID == exhibitID(e.Kind, name) })
	if named < 0 {
		named = slices.IndexFunc(p.Exhibits, func(e *book.Exhibit) bool { return e.Kind == book.TableKind })
	}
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
		if line = append(line, book.Text(f.Message+" "+f.Of+" · ")); checks.Named || f.Status >= book.Warned {
			line = append(line, book.Code(f.Name), book.Text(" · "))
		}
		list.Items = append(list.Items, tight(append(line, f.Seen)...))
	}
	if checks.Hidden == 0 {
		return []book.Block{list}
	}
	more := c.say("%d more like these {1|is|are} listed only in the CSV file.", msg.Count(checks.Hidden))
	return []book.Block{list, paragraph(book.Note, more)}
}

package workbook

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A tableSheet is a numbered table. It has no worksheet if it is withheld or not available.
type tableSheet struct {
	*worksheet
	exhibit *book.Exhibit
	caption string
}

func (b *binder) tableSheet(e *book.Exhibit) *tableSheet {
	t := &tableSheet{exhibit: e, caption: e.Caption}
	if e.Table == nil {
		return t
	}
	if e.Choices != nil {
		t.caption = e.Choices.Caption
	}
	title := b.say("%s: %s", msg.Name(e.Name), msg.Name(t.caption))
	t.worksheet = b.oneTable(b.nameSheet(e.Name), title)
	if markers := b.notesOn(e); markers != nil {
		t.add(normal, b.say("See %s on the sheet %s.", msg.And(markers), msg.Name(b.notesSheet)))
	}
	layouts, whole := allChoices(e, maxRows)
	if !whole {
		t.add(normal, b.say("This is only part of the table, as a sheet takes at most %d rows. "+
			"The report's file %s has it all.", msg.Count(maxRows), msg.Name(e.CSV)))
	}
	body := &body{layouts: layouts, locale: b.Locale}
	id := ""
	if own, ok := strings.CutPrefix(e.ID, "tbl-"); ok {
		id = own
	}
	t.table = b.newTable(markedTable{heads: b.heads(layouts[0]), rows: body.rows}, e.Name, id)
	b.marks = result.AppendNew(b.marks, body.marks...)
	t.add(normal, b.explain(body.marks)...)
	t.add(normal, b.labelled("Source: %s", e.Source))
	return t
}

// notesOn returns the markers of the lines under a table, and of its method. The source and
// the shorthand stand over the table, and what the page says of one view does not hold here.
func (b *binder) notesOn(e *book.Exhibit) (markers []string) {
	notes := e.Foot
	if e.Source != "" {
		notes = notes[:len(notes)-1]
	}
	for _, text := range notes {
		if !slices.Contains(e.ViewNotes, text) && text != b.explain([]string{tidy.ConfidentialMark})[0] {
			markers = append(markers, b.note(text))
		}
	}
	if s := e.Subject; s != nil && s.Summary != "" {
		markers = append(markers, b.note(b.say("%s: %s", msg.Name(s.Title), msg.Name(s.Summary))))
	}
	return markers
}

// allChoices returns the lines of a table for every choice, up to a number, and whether those are all.
// Of too many, it keeps whole years, from the one that the page shows; failing that whole choices, or lines.
func allChoices(e *book.Exhibit, most int) (layouts []*tabular.Layout, whole bool) {
	flatten := (*tabular.Layout).Flat
	if isLifeTable(e.Table) {
		flatten = (*tabular.Layout).Long
	}
	first := flatten(e.Table.Layout)
	if first.Lines() > most {
		first.Blocks[0].Lines = first.Blocks[0].Lines[:most]
		return []*tabular.Layout{first}, false
	} else if e.Choices == nil {
		return []*tabular.Layout{first}, true
	}
	order, yearsAway := byYear(e.Choices.Picker)
	layouts, whole = make([]*tabular.Layout, len(order)), true
	for _, choice := range order {
		y := flatten(e.Choices.View(choice, nil).Table.Layout)
		if most -= y.Lines(); most >= 0 {
			layouts[choice] = y
			continue
		}
		for other := range layouts {
			if yearsAway(choice) > 0 && yearsAway(other) == yearsAway(choice) {
				layouts[other] = nil
			}
		}
		whole = false
		break
	}
	return slices.DeleteFunc(layouts, func(y *tabular.Layout) bool { return y == nil }), whole
}

// byYear orders the choices by how many years lie between theirs and that of the first, with which it starts.
func byYear(p book.Picker) (order []int, yearsAway func(choice int) int) {
	year := slices.IndexFunc(p.Choosers, func(c book.Chooser) bool { return c.Name == "year" })
	yearsAway = func(choice int) int {
		if year < 0 {
			return 0
		}
		gap := p.Picks[choice][year] - p.Picks[p.First][year]
		return max(gap, -gap)
	}
	order = []int{p.First}
	for choice := range p.Picks {
		if choice != p.First {
			order = append(order, choice)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(yearsAway(a), yearsAway(b)) })
	return order, yearsAway
}

// isLifeTable reports whether a table runs through the ages with columns from which a life table can be made again.
func isLifeTable(t *book.Table) bool {
	const leastAges = 10
	shown := slices.DeleteFunc([]string{"mx", "qx", "lx", "ex"}, func(name string) bool { return t.Index(name) < 0 })
	age := t.Index("age")
	return age >= 0 && t.Columns[age].Stub && len(shown) >= 2 && t.Lines() >= leastAges && t.Scale() == 1
}

// chiefLifeTable returns the longest life table of the first analysis that has one here, or nil.
func (b *binder) chiefLifeTable(tables []*tableSheet) *worksheet {
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *tableSheet) bool {
		return t.worksheet == nil || t.exhibit.Subject == nil || !isLifeTable(t.exhibit.Table)
	})
	if len(tables) == 0 {
		return nil
	}
	place := func(t *tableSheet) int { return slices.Index(b.Book.Subjects, t.exhibit.Subject.Page) }
	return slices.MinFunc(tables, func(x, y *tableSheet) int {
		return cmp.Or(place(x)-place(y), y.table.length-x.table.length)
	}).worksheet
}

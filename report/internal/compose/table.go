package compose

import (
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

type tableRequest struct {
	label
	tabular.Options
	searchable bool
	folded     bool
	asked      *markdown.Directive // or nil
	notes      []string            // after the author's
}

// maxLines is where a table is cut, unless it is searchable.
const maxLines = 2000

// table runs a table directive.
func (c *call) table(r *result.Result, t *tidy.Table) (*book.Exhibit, error) {
	request := tableRequest{label: c.label(), Options: c.format(), searchable: c.flag("search", false)}
	request.asked = c.Directive
	request.Across, request.folded = c.given["across"], c.flag("folded", false)
	if columns := c.list("columns"); len(columns) > 0 {
		request.Columns = columns
	}
	chosen, err := c.rows(r, t)
	if c.errs.Add(err); c.errs.Len() > 0 {
		return nil, c.errs.Err()
	}
	if chosen.unavailable() && t.Len() > 0 {
		// A setting that is wrong for other groups is wrong for these.
		if _, err := tabular.New(tidy.Group{Table: t, Rows: []int{0}}, request.Options, c.locale); err != nil {
			return nil, err
		}
		return c.addUnavailable(r, t.Title, chosen.absent), nil
	}
	request.notes = c.missedNotes(chosen.missed())
	if slices.ContainsFunc(c.conditions, startsWithLatest) {
		chosen.Group = newestFirst(chosen.Group)
	}
	if request.Choose, err = c.tableChoosers(r, chosen.Group, request); err != nil {
		return nil, err
	}
	return c.addTable(c.chapter.Page, r, chosen.Group, request)
}

// startsWithLatest reports whether a filter lists years from the newest, as year=latest,previous does.
func startsWithLatest(f tidy.Condition) bool {
	return isOnYear(f) && len(f.Values) > 1 && f.Values[0] == "latest"
}

// addTable numbers some rows of a result's table on a page.
func (c *composer) addTable(p *book.Page, r *result.Result, g tidy.Group, request tableRequest) (*book.Exhibit, error) {
	t := g.Table
	if len(g.Rows) == 0 {
		return nil, fmt.Errorf("the table %q has no rows to show", t.Name)
	}
	if request.Flat = request.searchable; len(r.Unavailable) > 0 && t.Name == r.Summary {
		request.Unavailable = func(row int) bool { return isBlank(t, row) }
	}
	layout, err := tabular.New(g, request.Options, c.locale)
	if err != nil {
		return nil, err
	}
	if p.Parent != nil { // the pages of all the areas have the same table
		first, _ := c.firstLayouts.LoadOrStore(request.asked, layout)
		if first, ok := first.(*tabular.Layout); ok && first != layout {
			layout.ShareColumns(first)
		}
	}
	secret := tableSecrecy(r, g, layout)
	if secret.isWhole() && !request.searchable {
		return c.addWithheld(p, book.TableKind, request.label, r, t.Title, g), nil
	}
	request.notes = append(request.notes, secret.notes(c, book.TableKind)...)
	e := c.newExhibit(p, book.TableKind, request.label)
	if e.Caption == "" {
		e.Caption = c.caption(r, t.Title, layout.Constant)
	}
	table := book.Table{Layout: layout, Searchable: request.searchable}
	if request.searchable && p.Parent == nil {
		c.linkAreas(&table, r, t)
	}
	view := c.tableView(table, e.Caption)
	if request.Choose != nil {
		e.Choices = c.tableChoices(table, g, request.Choose, c.captions(r, request.label, t.Title, layout.Constant))
		view = e.Choices.View(e.Choices.First, nil)
	}
	e.Folded = request.folded
	showView(e, view)
	e.Notes, e.CSV = append(e.Notes, request.notes...), c.tableCSV(e, r, g)
	inThousands := func(column *tidy.Column) bool { return column.Scale == tidy.Thousands }
	if request.Across != "" || t.Across != "" { // the columns may then have no headings of their own
		if slices.ContainsFunc(t.Columns, inThousands) {
			e.Notes = append(e.Notes, c.say("People and events are counted in thousands."))
		}
	}
	held := c.subjects[r].Reproductions
	if i := slices.IndexFunc(held, func(rep book.Reproduction) bool { return rep.Compared == t.Name }); i >= 0 {
		e.Reproduction = &held[i]
	}
	c.credit(e, r)
	return e, nil
}

// tableView shows the lines of a table's layout, or as many as a page can hold.
func (c *composer) tableView(t book.Table, caption string) book.View {
	view := book.View{Caption: caption, Table: &t}
	if t.Shown = t.Lines(); !t.Searchable && t.Shown > maxLines {
		t.Shown, view.Notes = maxLines, []string{c.partShown(maxLines, t.Shown)}
	}
	return view
}

func (c *composer) partShown(shown, all int) string {
	return c.say("%d of %d rows {1|is|are} shown; the CSV file has them all.", msg.Count(shown), msg.Count(all))
}

// tableCSV returns the file behind a table. Of a dataset that is not
// published, only the rows and columns on show are given out.
func (c *composer) tableCSV(e *book.Exhibit, r *result.Result, g tidy.Group) string {
	if r.Downloads {
		return c.home() + CSVPath(r, g.Table)
	}
	hidden := slices.DeleteFunc(g.Table.Values(), func(name string) bool { return e.Table.Index(name) >= 0 })
	file := path.Join("data", r.Name, e.Stem+".csv")
	c.addFile(file, func(w io.Writer) error { return g.Table.Without(hidden...).Take(g.Rows).WriteCSV(w) })
	return file
}

package edition

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Name is that of the result. No analysis can have a full stop in its name, so their files cannot clash.
const Name = "edition.changes"

// Result returns the changes as tables for the site, or nil when neither edition has an analysis.
func (c *Changes) Result() *result.Result {
	if len(c.analyses) == 0 {
		return nil
	}
	earlier := "the earlier edition"
	if c.earlier != "" {
		earlier = "edition " + c.earlier
	}
	summary := "Compared with " + earlier + ". " + cmp.Or(c.Summary(), "No result has changed.")
	if len(c.inputs) > 0 {
		summary += fmt.Sprintf(" Data files that differ: %d.", len(c.inputs))
	}
	if c.revised() > c.listed {
		summary += fmt.Sprintf(" The first %d revised figures are listed one by one.", c.listed)
	}
	tables := []*tidy.Table{c.overview(), c.largest(), c.figures(), c.details(), c.files()}
	return &result.Result{
		Name: Name, Kind: "changes", Title: msg.T("What changed"), Downloads: true,
		Tables: slices.DeleteFunc(tables, func(t *tidy.Table) bool { return t.Len() == 0 }),
		Method: result.Method{Summary: msg.Label(summary)},
	}
}

// Summary words the changes in a few sentences. It is "" when there are none.
func (c *Changes) Summary() string {
	var added, dropped []string
	newYears, droppedYears := map[string]bool{}, map[string]bool{}
	var newRows, droppedRows, details, unknown int
	for _, a := range c.analyses {
		if a.added {
			added = append(added, a.name)
		} else if a.dropped {
			dropped = append(dropped, a.name)
		}
		maps.Copy(newYears, only(a.yearsNow, a.yearsThen))
		maps.Copy(droppedYears, only(a.yearsThen, a.yearsNow))
		newRows, droppedRows = newRows+a.newRows, droppedRows+a.droppedRows
		details, unknown = details+len(a.details)-a.unknown, unknown+a.unknown
	}
	var sentences []string
	say := func(what, value string) {
		if value != "" && value != "0" {
			sentences = append(sentences, what+": "+value+".")
		}
	}
	say("New years", listYears(newYears))
	say("Years dropped", listYears(droppedYears))
	say("New rows", strconv.Itoa(newRows))
	say("Rows dropped", strconv.Itoa(droppedRows))
	say("Figures revised", strconv.Itoa(c.revised()))
	say("Analyses added", diag.Some(added, 8))
	say("Analyses dropped", diag.Some(dropped, 8))
	say("Changes to options and layout", strconv.Itoa(details))
	say("Tables that cannot be compared", strconv.Itoa(unknown))
	if len(sentences) > 0 && c.revised()+unknown == 0 {
		sentences = append(sentences, "No figure was revised.")
	}
	return strings.Join(sentences, " ")
}

func (c *Changes) revised() (n int) {
	for _, a := range c.analyses {
		n += a.revised()
	}
	return n
}

func (a *analysisChanges) revised() (n int) {
	for _, column := range a.columns {
		n += column.revised
	}
	return n
}

// only returns the years that the first set has and the second lacks.
func only(these, others map[string]bool) map[string]bool {
	rest := maps.Clone(these)
	maps.DeleteFunc(rest, func(year string, _ bool) bool { return others[year] || year == "" })
	return rest
}

// listYears words years in order, and three or more in a row as "2001 to 2005".
func listYears(set map[string]bool) string {
	years := slices.SortedFunc(maps.Keys(set), func(a, b string) int { return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b)) })
	var runs []string
	for len(years) > 0 {
		n := 1
		for n < len(years) && number(years[n]) == number(years[n-1])+1 {
			n++
		}
		if n < 3 {
			runs = append(runs, years[:n]...)
		} else {
			runs = append(runs, years[0]+" to "+years[n-1])
		}
		years = years[n:]
	}
	return strings.Join(runs, ", ")
}

const unchanged = "unchanged"

func (a *analysisChanges) verdict() string {
	switch {
	case a.added:
		return "added"
	case a.dropped:
		return "dropped"
	case len(a.columns) > 0:
		return "revised"
	case len(a.details)+a.droppedRows > 0:
		return "changed"
	case a.newRows > 0:
		return "extended"
	}
	return unchanged
}

// key names a row by pairs of a column and its text.
func key(pairs ...string) (k tidy.Key) {
	for pair := range slices.Chunk(pairs, 2) {
		k = append(k, tidy.Field{Name: pair[0], Value: tidy.Text(pair[1])})
	}
	return k
}

// overview lists the analyses that differ or, when none does, all that were compared.
func (c *Changes) overview() *tidy.Table {
	b := tidy.NewBuilder("analyses", msg.T("Analyses that differ"))
	listed := slices.DeleteFunc(slices.Clone(c.analyses), func(a *analysisChanges) bool { return a.verdict() == unchanged })
	if len(listed) == 0 {
		b, listed = tidy.NewBuilder("analyses", msg.T("Analyses compared")), c.analyses
	}
	for _, a := range listed {
		cells := []tidy.Cells{
			tidy.Note("outcome", a.verdict()),
			tidy.Note("new_years", listYears(only(a.yearsNow, a.yearsThen))), tidy.Note("years_dropped", listYears(only(a.yearsThen, a.yearsNow))),
		}
		if !a.added && !a.dropped {
			cells = append(cells, tidy.Num("new_rows", float64(a.newRows)), tidy.Num("rows_dropped", float64(a.droppedRows)), tidy.Num("figures_revised", float64(a.revised())))
		}
		b.Add(key("analysis", a.name), cells...)
	}
	return b.Table()
}

func (c *Changes) details() *tidy.Table {
	b := tidy.NewBuilder("details", msg.T("Changes to options and layout"))
	for _, a := range c.analyses {
		for _, d := range a.details {
			b.Add(key("analysis", a.name, "what", d.what), tidy.Note("earlier", d.earlier), tidy.Note("now", d.now))
		}
	}
	return b.Table()
}

func (c *Changes) files() *tidy.Table {
	b := tidy.NewBuilder("inputs", msg.T("Data files that differ"))
	for _, input := range c.inputs {
		b.Add(key("dataset", input.Dataset, "file", input.File), tidy.Note("outcome", input.outcome))
	}
	return b.Table()
}

func (c *Changes) largest() *tidy.Table {
	b := tidy.NewBuilder("largest", msg.T("The largest revision in each column"))
	for _, a := range c.analyses {
		for _, column := range a.columns {
			b.Add(column.key(a), append([]tidy.Cells{
				tidy.Num("revised", float64(column.revised)), tidy.Note("largest_at", rowName(column.table, column.largest.row)),
			}, column.largest.cells()...)...)
		}
	}
	return describe(b.Table())
}

func (c *Changes) figures() *tidy.Table {
	b := tidy.NewBuilder("figures", msg.T("Revised figures"))
	b.Expect(c.listed)
	for _, a := range c.analyses {
		for _, column := range a.columns {
			k := column.key(a)
			for _, r := range column.listed {
				b.Add(k.With("row", tidy.Text(rowName(column.table, r.row))), r.cells()...)
			}
		}
	}
	return describe(b.Table())
}

func (c *columnChanges) key(a *analysisChanges) tidy.Key {
	return key("analysis", a.name, "table", c.table.Name, "column", c.column.Name)
}

func (r revision) cells() []tidy.Cells {
	return []tidy.Cells{tidy.Num("earlier", r.earlier), tidy.Num("now", r.now), tidy.Num("change", r.change()), tidy.Num("percent", r.percent())}
}

func describe(t *tidy.Table) *tidy.Table {
	for _, name := range []string{"earlier", "now", "change"} {
		t.Describe(name, msg.Label(tidy.Capitalise(name)), tidy.OwnDigits)
	}
	return t.Describe("percent", msg.Label("Change, %"), 3)
}

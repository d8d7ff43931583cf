package edition

import (
	"cmp"
	"maps"
	"slices"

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
	compared := msg.T("Compared with the earlier edition.")
	if c.earlier != "" {
		compared = msg.T("Compared with edition %s.", msg.Name(c.earlier))
	}
	summary := msg.Join(compared, cmp.Or(c.Summary(), msg.T("No result has changed.")))
	if len(c.inputs) > 0 {
		summary = msg.Join(summary, msg.T("Data files that differ: %d.", len(c.inputs)))
	}
	if c.revised() > c.listed {
		summary = msg.Join(summary, msg.T("The first %d revised figures are listed one by one.", c.listed))
	}
	tables := []*tidy.Table{c.overview(), c.largest(), c.figures(), c.details(), c.files()}
	return &result.Result{
		Name: Name, Kind: "changes", Title: msg.T("What changed"), Downloads: true,
		Tables: slices.DeleteFunc(tables, func(t *tidy.Table) bool { return t.Len() == 0 }),
		Method: result.Method{Summary: summary},
	}
}

// Summary words the changes in a few sentences. It is empty when there are none.
func (c *Changes) Summary() msg.Text {
	var added, dropped []msg.Text
	newYears, droppedYears := map[string]bool{}, map[string]bool{}
	var newRows, droppedRows, details, unknown int
	for _, a := range c.analyses {
		if a.added {
			added = append(added, msg.Source(a.name))
		} else if a.dropped {
			dropped = append(dropped, msg.Source(a.name))
		}
		maps.Copy(newYears, only(a.yearsNow, a.yearsThen))
		maps.Copy(droppedYears, only(a.yearsThen, a.yearsNow))
		newRows, droppedRows = newRows+a.newRows, droppedRows+a.droppedRows
		details, unknown = details+len(a.details)-a.unknown, unknown+a.unknown
	}
	var sentences []msg.Text
	say := func(n int, sentence msg.Text) {
		if n > 0 {
			sentences = append(sentences, sentence)
		}
	}
	say(len(newYears), msg.T("New years: %s.", listYears(newYears)))
	say(len(droppedYears), msg.T("Years dropped: %s.", listYears(droppedYears)))
	say(newRows, msg.T("New rows: %d.", newRows))
	say(droppedRows, msg.T("Rows dropped: %d.", droppedRows))
	say(c.revised(), msg.T("Figures revised: %d.", c.revised()))
	say(len(added), msg.T("Analyses added: %s.", msg.Some(added, 8)))
	say(len(dropped), msg.T("Analyses dropped: %s.", msg.Some(dropped, 8)))
	say(details, msg.T("Changes to options and layout: %d.", details))
	say(unknown, msg.T("Tables that cannot be compared: %d.", unknown))
	if len(sentences) > 0 && c.revised()+unknown == 0 {
		sentences = append(sentences, msg.T("No figure was revised."))
	}
	return msg.Join(sentences...)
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
func listYears(set map[string]bool) msg.Text {
	years := slices.SortedFunc(maps.Keys(set),
		func(a, b string) int { return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b)) })
	var runs []msg.Text
	for len(years) > 0 {
		n := 1
		for n < len(years) && number(years[n]) == number(years[n-1])+1 {
			n++
		}
		if n < 3 {
			runs = append(runs, msg.Labels(years[:n])...)
		} else {
			runs = append(runs, msg.T("%s to %s", msg.Name(years[0]), msg.Name(years[n-1])))
		}
		years = years[n:]
	}
	return msg.List(runs)
}

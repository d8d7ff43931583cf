package site

import (
	"html/template"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
)

// A checkList is what checks.html is given.
type checkList struct {
	view
	Rows   []checkRow
	Hidden int                  // checks left to the CSV file
	Counts [book.Failed + 1]int // by status
	Named  bool
}

type checkRow struct {
	book.Check
	Of         string // the dataset or analysis
	Href, Seen string // where it can be seen
}

func (w *writer) checks(list book.CheckList) checkList {
	data := checkList{view: w.view, Hidden: list.Hidden, Counts: list.Counts, Named: list.Named}
	for _, f := range list.Rows {
		data.Rows = append(data.Rows, checkRow{f.Check, f.Of, w.href(w.view, f.Seen.Target), f.Seen.Name})
	}
	return data
}

// part returns the checks that warn or fail, and the others. The hidden ones are counted with the first to lack any.
func (l checkList) part() (attention, others checkList) {
	n := slices.IndexFunc(l.Rows, func(row checkRow) bool { return row.Status < book.Warned })
	if n < 0 {
		return l, checkList{view: l.view}
	}
	attention, others = l, l
	attention.Rows, others.Rows = l.Rows[:n], l.Rows[n:]
	if n < l.Counts[book.Warned]+l.Counts[book.Failed] {
		others.Hidden = 0
	} else {
		attention.Hidden = 0
	}
	return attention, others
}

// diagnosticsData is what diagnostics.html is given.
type diagnosticsData struct {
	view
	Checks           checkList
	Worst            book.Status
	Analyses, Groups []string // to filter by
	// Reviewed are all the exhibits: the figures of Newest, and then the tables of Comparisons.
	Reviewed, Newest, Comparisons []template.HTML
	Reproductions                 []reproductionRow
	NotReproduced                 []reproductionRow
}

type reproductionRow struct {
	book.Reproduction
	Of, Href, Seen string
	Status         book.Status
	Cells          int
}

func (w *writer) diagnostics(p *page, d *book.Diagnostics) {
	data := diagnosticsData{view: w.view, Checks: w.checks(d.Checks), Worst: d.Checks.Worst(), Reviewed: w.exhibits(p)}
	data.Newest, data.Comparisons = data.Reviewed[:d.Inspected], data.Reviewed[d.Inspected:]
	for _, row := range d.Checks.Rows {
		data.Analyses, data.Groups = append(data.Analyses, row.Of), append(data.Groups, row.Group)
	}
	for _, names := range []*[]string{&data.Analyses, &data.Groups} {
		slices.Sort(*names)
		*names = slices.DeleteFunc(slices.Compact(*names), func(name string) bool { return name == "" })
	}
	for _, r := range d.Reproduced {
		row := reproductionRow{r.Reproduction, r.Of, w.href(w.view, r.Seen.Target), r.Seen.Name, r.Status, r.Cells}
		if r.NotReproduced {
			data.NotReproduced = append(data.NotReproduced, row)
		} else {
			data.Reproductions = append(data.Reproductions, row)
		}
	}
	w.template("diagnostics.html", data)
}

package site

import (
	"bytes"
	"cmp"
	"html/template"
	"io"
	"maps"
	"slices"

	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

const checksPath = "data/checks.csv"

// A checkList is checks as checks.html shows them, worst first.
type checkList struct {
	view
	Rows []checkRow
	// Hidden counts the checks left to the CSV file, when one kind of finding recurs in very many groups.
	Hidden int
	Counts [result.Fail + 1]int // by status
}

type checkRow struct {
	result.Check
	Group      string
	Of         string // the dataset or analysis
	Href, Seen string // where it can be seen
}

// listChecks lists about `most` checks at the most, giving each kind of finding an equal share.
func (s *site) listChecks(v view, results []*result.Result, most int) checkList {
	type kind struct {
		of, name string
		status   result.Status
	}
	list, sizes := checkList{view: v}, map[kind]int{}
	for _, r := range results {
		for _, c := range r.Checks {
			sizes[kind{r.Name, c.Name, c.Status}]++
			list.Counts[c.Status]++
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
	for _, r := range results {
		for _, c := range r.Checks {
			k := kind{r.Name, c.Name, c.Status}
			if sizes[k]++; sizes[k] > share {
				list.Hidden++
				continue
			}
			row := checkRow{Check: c, Group: c.Group.String(), Of: r.Name}
			row.Href, row.Seen = s.whereSeen(v, r, c.Shows)
			list.Rows = append(list.Rows, row)
		}
	}
	slices.SortStableFunc(list.Rows, func(a, b checkRow) int { return cmp.Compare(b.Status, a.Status) })
	return list
}

// whereSeen returns the address and the name of a table or figure on a result's page.
func (s *site) whereSeen(v view, r *result.Result, name string) (href, seen string) {
	p := s.pageOf[r]
	if len(p.Exhibits) == 0 {
		return s.href(v, p, ""), p.Title
	}
	e := p.Exhibits[max(slices.IndexFunc(p.Exhibits, func(e *exhibit) bool { return e.id == name }), 0)]
	return s.href(v, p, e.ID), e.Name
}

// diagnosticsData is what diagnostics.html is given.
type diagnosticsData struct {
	view
	Checks           checkList
	Worst            result.Status
	Analyses, Groups []string // to filter by
	Reviewed         []template.HTML
	Reproductions    []reproductionRow
}

type reproductionRow struct {
	result.Reproduction
	Of, Href, Seen string
	Status         result.Status
	Cells          int
}

func (s *site) planDiagnostics() *page {
	p := &page{Path: "diagnostics.html", Title: s.locale.T("Diagnostics"), Number: "D"}
	for _, r := range s.Results {
		for _, name := range r.Review {
			if t, err := r.Table(name); err == nil {
				s.showTable(p, r, t, label{id: r.Name + "-" + name, caption: r.Title.String()}, 60)
			}
		}
	}
	p.Number = ""
	p.body = func(out *bytes.Buffer, v view) error { return s.diagnosticsBody(out, v, p) }
	s.add(output.File{Path: checksPath, Write: s.writeChecks})
	return p
}

func (s *site) diagnosticsBody(out *bytes.Buffer, v view, p *page) (err error) {
	data := diagnosticsData{view: v, Checks: s.listChecks(v, s.Results, 600)}
	for _, row := range data.Checks.Rows {
		data.Worst = max(data.Worst, row.Status)
		data.Analyses, data.Groups = append(data.Analyses, row.Of), append(data.Groups, row.Group)
	}
	for _, names := range []*[]string{&data.Analyses, &data.Groups} {
		slices.Sort(*names)
		*names = slices.DeleteFunc(slices.Compact(*names), func(name string) bool { return name == "" })
	}
	if data.Reviewed, err = s.exhibitsHTML(v, p); err != nil {
		return err
	}
	for _, r := range s.Results {
		for _, rep := range r.Reproductions {
			row := reproductionRow{Reproduction: rep, Of: r.Title.String()}
			row.Href, row.Seen = s.whereSeen(v, r, rep.Compared)
			for _, gap := range rep.Columns {
				if row.Cells += gap.Cells; gap.Beyond > 0 {
					row.Status = result.Fail
				}
			}
			data.Reproductions = append(data.Reproductions, row)
		}
	}
	return s.theme.execute(out, "diagnostics.html", data)
}

func (s *site) writeChecks(w io.Writer) error {
	buf := []byte("analysis,name,status,group,message\n")
	for _, r := range s.Results {
		for _, c := range r.Checks {
			for _, field := range []string{r.Name, c.Name, c.Status.String(), c.Group.String()} {
				buf = append(append(buf, tidy.CSVField(field)...), ',')
			}
			buf = append(append(buf, tidy.CSVField(c.Message.String())...), '\n')
		}
	}
	_, err := w.Write(buf)
	return err
}

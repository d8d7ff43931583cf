package compose

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/graunt/graunt/report/internal/workbook"
)

const (
	workbookPath = "data/tables.xlsx"
	checksPath   = "data/checks.csv"
)

// CSVPath returns where a table of a result is published.
func CSVPath(r *result.Result, t *tidy.Table) string {
	if r.Compressed {
		return "data/" + r.Name + "/" + t.Name + ".csv" + output.Gzip
	}
	return "data/" + r.Name + "/" + t.Name + ".csv"
}

// published returns the results whose tables may be downloaded.
func (c *composer) published() []*result.Result {
	results := slices.DeleteFunc(slices.Clone(c.Results), func(r *result.Result) bool { return !r.Downloads })
	if c.Changes != nil {
		results = append(results, c.Changes)
	}
	return results
}

func (c *composer) isDownload(path string) bool {
	if path == workbookPath || path == output.Manifest {
		return true
	}
	return slices.ContainsFunc(c.published(), func(r *result.Result) bool {
		return slices.ContainsFunc(r.Tables, func(t *tidy.Table) bool { return CSVPath(r, t) == path })
	})
}

func (c *composer) addDownloads() {
	if c.addFile(checksPath, c.writeChecks); c.Folder != "" {
		return
	}
	for _, r := range c.published() {
		for _, t := range r.Tables {
			file := output.AsNamed(CSVPath(r, t), t.WriteCSV)
			c.addFile(file.Path, file.Write)
		}
	}
	c.addFile(workbookPath, func(w io.Writer) error { return workbook.Write(w, c.published(), CSVPath, c.locale) })
}

func (c *composer) writeChecks(w io.Writer) error {
	out := bufio.NewWriter(w)
	write := func(field string, end byte) { // whose errors Flush returns
		_, _ = out.WriteString(field)
		_ = out.WriteByte(end)
	}
	write("analysis,name,status,group,message", '\n')
	for _, r := range c.Results {
		for _, check := range c.subjects[r].Checks {
			for _, field := range []string{r.Name, check.Name, check.Status.String(), check.Group} {
				write(tidy.CSVField(field), ',')
			}
			write(tidy.CSVField(check.Message), '\n')
		}
	}
	return out.Flush()
}

// downloadsPage lists the analyses and the datasets, with their files.
func (c *composer) downloadsPage() *book.Page {
	record := &book.Downloads{Workbook: c.home() + workbookPath}
	var analyses, datasets book.List
	for _, r := range c.Results {
		d := book.Download{Subject: c.subjects[r]}
		for _, t := range r.Tables {
			if r.Downloads {
				file := book.Target{File: c.home() + CSVPath(r, t)}
				d.Files = append(d.Files, book.Entry{Title: t.Name, Target: file})
			}
		}
		if r.Kind == result.KindDataset {
			record.Datasets = append(record.Datasets, d)
			datasets.Items = append(datasets.Items, downloadItem(d, c.credits(r.Sources)))
		} else {
			record.Analyses = append(record.Analyses, d)
			analyses.Items = append(analyses.Items, downloadItem(d, ""))
		}
	}
	return &book.Page{Name: "results", Title: c.say("Data and downloads"), Record: record, Blocks: []book.Block{
		book.Paragraph{Inlines: []book.Inline{
			link(c.say("All tables as one workbook (xlsx)"), book.Target{File: record.Workbook}), book.Text(" · "),
			link(c.say("Checksums and options (JSON)"), book.Target{File: c.home() + output.Manifest}),
		}},
		heading("", c.say("Analyses")), analyses, heading("", c.say("Datasets")), datasets,
	}}
}

func downloadItem(d book.Download, about string) []book.Block {
	p := d.Subject.Page
	title := link(strings.TrimSpace(p.Number+" "+p.Title), book.Target{Page: p})
	line := []book.Inline{title, book.LineBreak{}}
	if len(d.Files) > 0 {
		line = append(line, book.Text(strings.TrimPrefix(about+" · CSV:", " · ")))
	} else {
		line = append(line, book.Text(about))
	}
	for _, file := range d.Files {
		line = append(line, book.Text(" "), link(file.Title, file.Target))
	}
	return tight(line...)
}

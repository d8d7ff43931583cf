package privacy

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var (
	notPublished = result.Method{Summary: msg.T(
		"This dataset is not published. Three dots stand for whatever else its file says.")}
	onlyInPreview = result.Method{Summary: msg.T(
		"This dataset is not published. Only the preview quotes its file, here and in the checks.")}
)

// withoutQuotations returns the results with nothing of an unpublished dataset
// but counts, its base name, and the labels by which results are grouped.
func withoutQuotations(project *config.Project, results []*result.Result) []*result.Result {
	w := newWords(project, results)
	shownPaths := map[string]bool{}
	for _, r := range results {
		for _, input := range r.Inputs {
			if r.Kind == result.KindDataset && r.Downloads && filepath.IsLocal(slashed(input.File)) {
				shownPaths[input.File] = true
			}
		}
	}
	public := make([]*result.Result, len(results))
	for i, computed := range results {
		r := clone(computed)
		r.Reads, r.Again, r.Inputs = nil, nil, slices.Clone(r.Inputs)
		for k, input := range r.Inputs {
			if !shownPaths[input.File] {
				r.Inputs[k].File = path.Base(slashed(input.File))
			}
		}
		if r.Downloads {
			w.redactResult(r, entryOf(project, r))
		} else {
			w.redactDataset(r)
		}
		public[i] = r
	}
	return public
}

func slashed(file string) string { return strings.ReplaceAll(file, `\`, "/") }

// redactDataset keeps only what is known to be public. The reader has seen the
// whole file, with its titles and footnotes, so any other argument may quote it.
func (w *words) redactDataset(r *result.Result) {
	redact(r, func(arg any) bool {
		switch arg.(type) {
		case int, msg.Count:
			return true
		}
		return !slices.ContainsFunc(textsOf(arg), func(text string) bool { return !w.isPublic(text) })
	})
	r.Rows, r.Tables = r.Tables[0], []*tidy.Table{w.outline(r.Tables[0])}
	r.Preamble = nil
	r.Method.Add(notPublished)
}

// redactResult takes out what is known to be private. An analysis has seen only
// tables, so their labels and headers are all that it can quote.
func (w *words) redactResult(r *result.Result, entry config.Node) {
	if r.Kind == result.KindDataset {
		return
	}
	redact(r, func(arg any) bool {
		switch arg.(type) {
		case int, float64, msg.Count, msg.Plain, msg.Fixed:
			return true
		}
		return !slices.ContainsFunc(textsOf(arg), w.isPrivate)
	})
	r.Options = slices.DeleteFunc(slices.Clone(r.Options), func(option result.Option) bool {
		return !isGiven(entry, option) && slices.ContainsFunc(stringsIn(option), w.isPrivate)
	})
}

// redact takes arguments out of a result's checks and its note on the method.
func redact(r *result.Result, keep func(arg any) bool) {
	r.Checks = slices.Clone(r.Checks)
	for i, check := range r.Checks {
		r.Checks[i].Message = check.Message.Redact(keep)
		if check.Group != nil && !keep(check.Group) {
			r.Checks[i].Group = nil
		}
	}
	r.Method.Summary = r.Method.Summary.Redact(keep)
}

// textsOf returns what an argument of a sentence says: for the key of a group, each of its values.
func textsOf(arg any) []string {
	key, isKey := arg.(tidy.Key)
	if !isKey {
		return []string{fmt.Sprint(arg)}
	}
	texts := make([]string, len(key))
	for i, field := range key {
		texts[i] = field.String()
	}
	return texts
}

// outline returns a table of the same shape that holds only what is public. It
// can still be counted: its rows, the values of each key, and its empty cells.
func (w *words) outline(t *tidy.Table) *tidy.Table {
	outline, all := &tidy.Table{Name: t.Name, Title: t.Title}, t.All()
	for i, c := range t.Columns {
		name := c.Name
		if !w.isPublic(name) {
			name = "#" + strconv.Itoa(i+1)
		}
		shown := tidy.NewColumn(name, c.Key)
		if c.Key {
			shown = w.outlineKey(all, c).Renamed(name)
			shown.Meta = tidy.Describe(name)
		} else {
			shown.Num = w.outlineValues(c)
		}
		outline.Columns = append(outline.Columns, shown)
	}
	return outline
}

// outlineValues returns a zero for each cell of a column, but for those that are empty.
func (w *words) outlineValues(c *tidy.Column) []float64 {
	isEmpty := func(x float64) bool { return tidy.IsMissing(x) && !tidy.IsConfidential(x) }
	if n := c.Len(); !slices.ContainsFunc(c.Num, isEmpty) {
		if len(w.zeros) < n || w.zeros == nil {
			w.zeros = make([]float64, n)
		}
		return w.zeros[:n:n]
	}
	shown := make([]float64, c.Len())
	for row, x := range c.Num {
		if isEmpty(x) {
			shown[row] = tidy.Missing
		}
	}
	return shown
}

// outlineKey returns a key column in which each label that groups no result is an omission of its own.
func (w *words) outlineKey(all tidy.Group, c *tidy.Column) *tidy.Column {
	isPrivate := func(row int) bool { return !w.labels[label{c.Name, c.Text(row)}] }
	if !slices.ContainsFunc(all.Firsts(c.Name), isPrivate) {
		return c
	}
	shown := &tidy.Column{Key: true, Codes: make([]int32, c.Len())}
	for code, g := range all.By(c.Name) {
		text := msg.Omission
		if !isPrivate(g.Rows[0]) {
			text = c.Display(g.Rows[0])
		}
		shown.Levels = append(shown.Levels, text)
		for _, row := range g.Rows {
			shown.Codes[row] = int32(code)
		}
	}
	return shown
}

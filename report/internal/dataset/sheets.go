package dataset

import (
	"path"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A sheet is one table in a file while its layout is being found.
type sheet struct {
	*reader
	name     string // as errors call it
	rows     grid.Rows
	workbook bool
	// separator is that of a text file.
	separator grid.Separator

	head
	columns []*column
	dims    []string // the groupings that run across the columns
}

func (s *sheet) errorf(line int, format string, args ...any) error {
	return diag.Errorf(diag.Pos{File: s.name, Line: line}, format, args...)
}

// readSheets gives the reader its long table.
func (r *reader) readSheets(file *grid.File) error {
	if err := r.refuseIdleOptions(file); err != nil {
		return err
	}
	names, err := r.chooseSheets(file)
	if err != nil {
		return err
	}
	r.reshape = file.Separator != grid.Comma
	r.file = file.Holder(names...).Name // in an archive, the name of the file within may say what it holds
	for _, name := range names {
		r.checks = append(r.checks, file.Checks(name)...)
	}
	grouping := r.sheetGrouping(names)
	var tables []*tidy.Table
	for i, name := range names {
		s, err := r.openSheet(file, name)
		if err != nil {
			return err
		}
		if len(names) > 1 {
			s.name += "[" + name + "]"
		}
		checks := len(r.checks)
		t, err := s.read()
		if err != nil {
			return err
		}
		if i == 0 {
			r.titles, r.layout = s.above, s.describe(file, names)
			r.reshape = r.reshape || len(s.header) > 1 || s.titleRows > 0
		} else { // what differs from sheet to sheet says nothing of the whole
			r.titles = commonTitles(r.titles, s.above)
			r.checks = result.Distinct(r.checks)
			r.checks = r.checks[:min(len(r.checks), max(checks, 30))]
		}
		if t.Has(grouping) && r.opt.SheetsAs != "" {
			return r.optionErrorf("sheets_as", "the sheet %q already has a column %s; choose another name",
				name, grouping)
		} else if grouping != "" && !t.Has(grouping) {
			t.Columns = slices.Insert(t.Columns, 0, constant(grouping, tidy.Text(name), t.Len()))
		}
		tables = append(tables, t)
	}
	if r.t = tables[0]; len(tables) > 1 {
		r.t = tidy.Stack(tables...)
	}
	return nil
}

// commonTitles returns what the titles of two sheets both say. Titles in the
// same place that state the same unit and measure keep the words that they share.
func commonTitles(titles, others []string) []string {
	var common []string
	for i, title := range titles {
		if slices.Contains(others, title) {
			common = append(common, title)
		} else if i < len(others) && sameValues(title, others[i]) {
			words := strings.Fields(others[i])
			common = append(common, strings.Join(slices.DeleteFunc(strings.Fields(title),
				func(word string) bool { return !slices.Contains(words, word) || cell.SexIn(word) != "" }), " "))
		}
	}
	return common
}

func sameValues(title, other string) bool {
	power, _ := cell.CutUnit(title)
	otherPower, _ := cell.CutUnit(other)
	measure, _ := cell.MeasureIn(title)
	otherMeasure, _ := cell.MeasureIn(other)
	return power == otherPower && measure == otherMeasure && (power != 0 || measure != "")
}

func (r *reader) refuseIdleOptions(file *grid.File) error {
	for _, option := range file.Format.IdleOptions() {
		if r.at.Given(option) {
			return r.optionErrorf(option, "%s does not apply to this file, which is %s; remove the key",
				option, file.Format)
		}
	}
	return nil
}

func (r *reader) openSheet(file *grid.File, name string) (*sheet, error) {
	rows, err := file.Rows(r.ctx, name)
	if r.opt.Range != "" && err == nil {
		within, ok := parseArea(r.opt.Range)
		if !ok {
			return nil, r.optionErrorf("range",
				"the range %q is not understood; write it as A6:L108, A6:L, A:L or 6:108", r.opt.Range)
		}
		rows = within.of(rows)
	}
	in := file.Holder(name)
	return &sheet{reader: r, name: r.file, rows: rows, workbook: in.Sheets != nil, separator: in.Separator}, err
}

func (s *sheet) read() (*tidy.Table, error) {
	if err := s.findHead(); err != nil {
		return nil, err
	}
	if err := s.planColumns(); err != nil {
		return nil, err
	}
	wide, err := s.readBody()
	if err != nil {
		return nil, err
	}
	t, err := s.lengthen(wide)
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for _, name := range t.Names() {
		if seen[name] {
			return nil, s.errorf(s.header[0].Line, "two columns would be called %q; rename one with columns, "+
				"or say which rows form the header with header_rows", name)
		}
		seen[name] = true
	}
	return t, nil
}

// chooseSheets returns the sheets to read. A text file has one, with no name.
func (r *reader) chooseSheets(file *grid.File) ([]string, error) {
	switch {
	case file.Sheets == nil:
		return []string{""}, nil
	case r.opt.Sheet != nil:
		return r.namedSheets(file.Sheets)
	case len(file.Sheets) == 1:
		return file.Sheets, nil
	}
	var labelled, tabular []string
	for _, name := range file.Sheets {
		if cell.IsYear(name) || cell.Sex(name) != "" {
			labelled = append(labelled, name)
		}
	}
	if len(labelled) > 1 && r.opt.SheetsAs == "" && r.sheetGrouping(labelled) != "sheet" {
		tabular = labelled
	} else {
		tabular = r.sheetsWithTables(file)
	}
	if len(tabular) == 0 || len(tabular) > 1 && r.opt.SheetsAs == "" && r.sheetGrouping(tabular) == "sheet" {
		if tabular == nil {
			tabular = file.Sheets
		}
		return nil, r.errorf(0, "it is not clear which of the sheets %s to read; name one with sheet, "+
			"or read them all as a grouping with sheets_as: NAME", quoted(tabular, 12))
	}
	if rest := slices.DeleteFunc(slices.Clone(file.Sheets),
		func(name string) bool { return slices.Contains(tabular, name) }); len(rest) > 0 {
		r.note("sheets", "These sheets were not read: %s.", quoted(rest, 8))
	}
	return tabular, nil
}

// sheetsWithTables returns the sheets that have a table by age or, failing any, a table of numbers.
func (r *reader) sheetsWithTables(file *grid.File) []string {
	var byAge, others []string
	for _, name := range file.Sheets {
		trial := &reader{ctx: r.ctx, opt: &Options{Range: r.opt.Range, HeaderRows: r.opt.HeaderRows},
			aliases: map[string]string{}, powers: map[string]int{}, vague: map[string]string{}}
		s, err := trial.openSheet(file, name)
		if err != nil || s.findHead() != nil || len(s.sample) < 2 || !slices.Contains(s.numeric, true) {
			continue
		}
		if _ = s.planColumns(); s.has("age") { // a fault in the sheet is reported if it is chosen
			byAge = append(byAge, name)
		}
		others = append(others, name)
	}
	if byAge != nil {
		return byAge
	}
	return others
}

func (r *reader) namedSheets(all []string) ([]string, error) {
	var names []string
	for _, wanted := range r.opt.Sheet {
		found := false
		for _, name := range all {
			matches, _ := path.Match(strings.ToLower(wanted), strings.ToLower(strings.TrimSpace(name))) // a faulty pattern matches nothing
			if matches = matches || name == wanted; matches && !slices.Contains(names, name) {
				names = append(names, name)
			}
			found = found || matches
		}
		if !found {
			return nil, r.optionErrorf("sheet", "there is no sheet %q; %s", wanted, diag.Suggest(wanted, all))
		}
	}
	if names == nil {
		return nil, r.optionErrorf("sheet", "the list of sheets is empty; name one, or remove the key")
	}
	return names, nil
}

// sheetGrouping returns the column that the names of the sheets go into, or "".
func (r *reader) sheetGrouping(names []string) string {
	_, yearSet := r.opt.Set.Get("year")
	_, sexSet := r.opt.Set.Get("sex")
	switch {
	case r.opt.SheetsAs != "":
		return roleNamed(r.opt.SheetsAs)
	case all(names, cell.IsYear) && !yearSet:
		return "year"
	case all(names, func(name string) bool { return cell.Sex(name) != "" }) && (len(names) > 1 ||
		cell.IsSexWord(names[0])) && !sexSet:
		return "sex"
	case len(names) > 1:
		return "sheet"
	}
	return ""
}

func constant(name string, v tidy.Value, rows int) *tidy.Column {
	c := tidy.NewColumn(name, true)
	c.Append(v, rows)
	return c
}

func all[T any](items []T, test func(T) bool) bool {
	return len(items) > 0 && !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

func count[T any](items []T, test func(T) bool) int {
	n := 0
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

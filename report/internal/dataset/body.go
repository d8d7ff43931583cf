package dataset

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"golang.org/x/text/unicode/norm"
)

// A body is the rows of data as they stand in the file.
type body struct {
	columns []*tidy.Column // one for each of the sheet's, or nil where that is dropped
	extra   []*tidy.Column // from subheadings
	origins []tidy.Origin
}

// readBody goes through the rows twice: to learn what the columns hold and how
// the numbers are written, and then to keep them.
func (s *sheet) readBody() (body, error) {
	first, w := s.newWalker(), s.newWalker() // both before the survey changes any column's use, so that they see the same rows
	found, err := s.survey(first)
	if err != nil {
		return body{}, err
	}
	f := filler{sheet: s, marks: map[string]int{}}
	if f.comma, err = s.decimalComma(found); err != nil {
		return body{}, err
	}
	b := body{columns: make([]*tidy.Column, len(s.columns)), origins: make([]tidy.Origin, 0, found.rows)}
	for i, c := range s.columns {
		b.columns[i] = s.newColumn(c, found.rows)
	}
	sections := make([]*tidy.Column, first.depth)
	for level := range sections {
		sections[level] = tidy.NewColumn("section", true)
	}
	err = w.walk(func(row grid.Row) error {
		b.origins = append(b.origins, tidy.Origin{Line: int32(row.Line)})
		for level, c := range sections {
			c.Codes = append(c.Codes, c.Code(w.heading(level)))
		}
		return f.add(b.columns, row)
	})
	if err = cmp.Or(err, f.errs.Err()); err != nil {
		return b, err
	}
	for _, c := range sections {
		b.extra = append(b.extra, s.nameSections(c, b.extra)...)
	}
	s.fillDown(b.columns)
	f.report()
	s.reportAsides(w)
	return b, nil
}

// findings are what the first pass learns.
type findings struct {
	rows     int
	examples [cell.Shapes]example // the first number of each shape
	thousand bool                 // whether a column of whole numbers shows that 1,234 is one of them
}

type example struct {
	text string
	line int
}

func (s *sheet) survey(w *walker) (findings, error) {
	var found findings
	examples := make([][cell.Shapes]example, len(s.columns))
	long, padded := make([]bool, len(s.columns)), make([]bool, len(s.columns))
	blocks := map[string]bool{}
	for _, c := range s.columns {
		if c.labels != nil {
			blocks[s.labelID(c)] = true
		}
	}
	err := w.walk(func(row grid.Row) error {
		if found.rows++; len(row.Cells) > len(s.columns) {
			return s.strayCell(row, len(row.Cells)-1)
		} else if len(row.Cells) < len(s.columns) && s.isSpaced() && len(row.Cells) > 1 {
			return s.errorf(row.Line, "the row has %d cells and the header %d, and spaces do not show which is "+
				"missing; write a dot for each missing value", len(row.Cells), len(s.columns))
		}
		for i, text := range row.Cells {
			c := s.columns[i]
			if c.header == "" && c.use != asKey && !c.declared && text != "" && (c.use != dropped || i > 0) &&
				!cell.IsFlag(text) && (i > 0 || s.has("age")) {
				return s.strayCell(row, i)
			}
			if c.use > asValue {
				continue
			}
			shape := s.shapeOf(text)
			if c.shapes[shape]++; c.shapes[shape] == 1 {
				examples[i][shape] = example{text, row.Line}
			}
			long[i] = long[i] || shape == cell.Whole && len(text) > 3
			padded[i] = padded[i] || shape == cell.Whole && isPadded(text)
		}
		return s.checkSize(found.rows*max(len(blocks), 1), found.rows*len(s.columns))
	})
	if err == nil && found.rows == 0 {
		err = s.errorf(s.header[0].Line,
			"no rows of data were found under this header; check the file, or say where the header is with header_rows")
	}
	for i, c := range s.columns {
		coded := padded[i] && c.vague == "" && !c.declared && !slices.Contains(neverGroupings,
			strings.ToLower(c.name)) && slices.Max(c.shapes[cell.Point:]) == 0
		if c.use == undecided && (coded || c.shapes[cell.Text] > 0 && (c.vague == "" || !s.isNumeric(i))) {
			c.use = asKey
		} else if c.use <= asValue {
			c.use = asValue
			for shape, e := range examples[i] {
				found.examples[shape] = cmp.Or(found.examples[shape], e)
			}
			either := c.shapes[cell.EitherPoint] + c.shapes[cell.EitherComma]
			counted := s.separator != grid.Comma || slices.Contains(countRoles,
				c.name) || c.name == "lx" || c.vague != "" && c.vague != cell.AnyRate
			found.thousand = found.thousand || counted && either >= 3 && c.shapes[cell.Whole] >= 3 && !long[i]
		}
	}
	return found, err
}

func (s *sheet) strayCell(row grid.Row, i int) error {
	hint := "give it a header, or leave it out with range"
	if s.separator == grid.Comma {
		hint = "put quotes round any number or label with a comma in it, or " + hint
	}
	return s.errorf(row.Line, "%q stands in column %s, which has no header; %s",
		shorten(row.Cells[i]), grid.Letters(i), hint)
}

func (s *sheet) shapeOf(text string) cell.Shape {
	if slices.Contains(s.opt.Missing, text) || slices.Contains(s.opt.Zero, text) {
		return cell.Mark
	}
	return cell.ShapeOf(text)
}

// decimalComma settles the decimal mark, once for the whole sheet.
func (s *sheet) decimalComma(found findings) (bool, error) {
	point, comma := found.examples[cell.Point], found.examples[cell.Comma]
	eitherPoint, eitherComma := found.examples[cell.EitherPoint], found.examples[cell.EitherComma]
	either := cmp.Or(eitherComma, eitherPoint)
	switch {
	case s.opt.Decimal != "":
		return s.opt.Decimal == "comma", nil
	case point.line > 0 && comma.line > 0:
		return false, s.errorf(max(point.line, comma.line), "the numbers %q (line %d) and %q (line %d) have "+
			"different decimal marks; write them all alike", point.text, point.line, comma.text, comma.line)
	case comma.line > 0 && s.workbook && eitherPoint.line > 0:
		either = eitherPoint // a workbook stores its true numbers with a point
	case comma.line > 0:
		s.note("numbers", "The decimal mark is a comma.")
		return true, nil
	case either.line == 0, point.line > 0 && eitherComma.line == 0:
		return false, nil
	case point.line > 0, eitherPoint.line == 0 && (found.thousand || s.separator == grid.Comma):
		s.note("numbers", "A comma in a number marks thousands.")
		return false, nil
	case eitherComma.line == 0 && found.thousand && s.separator == grid.Semicolon:
		s.note("numbers", "A point in a number marks thousands.")
		return true, nil
	case eitherComma.line == 0 && s.separator != grid.Semicolon && (!found.thousand || s.workbook):
		return false, nil
	}
	return false, s.errorf(either.line, "%q is ambiguous: its mark may stand for decimals or for thousands, "+
		"and no other number shows which; set decimal: point or decimal: comma", either.text)
}

func (s *sheet) newColumn(c *column, rows int) *tidy.Column {
	if c.use == dropped {
		return nil
	}
	made := tidy.NewColumn(c.name, c.use == asKey)
	if c.use != asValue {
		made.Codes = make([]int32, 0, rows)
		return made
	}
	made.Num = make([]float64, 0, rows)
	if c.power != 0 {
		s.powers[c.name] = c.power
	}
	if c.vague != "" {
		s.vague[c.name] = c.vague
	}
	return made
}

// A filler adds rows to the columns, and counts what it meets.
type filler struct {
	*sheet
	comma   bool
	marks   map[string]int
	flagged int
	codes   []map[string]int32 // of each column of text, by the cell as written
	last    []string
	errs    diag.List
}

func (f *filler) add(columns []*tidy.Column, row grid.Row) error {
	if f.codes == nil {
		f.codes, f.last = make([]map[string]int32, len(columns)), make([]string, len(columns))
	}
	for i, c := range columns {
		switch text := row.Cell(i); {
		case c == nil:
		case c.Num != nil:
			c.Num = append(c.Num, f.number(text, row.Line, i))
		case len(c.Codes) > 0 && text == f.last[i]:
			c.Codes = append(c.Codes, c.Codes[len(c.Codes)-1])
		default:
			c.Codes, f.last[i] = append(c.Codes, f.code(c, i, text)), text
		}
	}
	if f.errs.Len() >= 20 {
		return f.errs.Err()
	}
	return nil
}

func (f *filler) code(c *tidy.Column, i int, text string) int32 {
	code, ok := f.codes[i][text]
	if !ok {
		label := text
		if len(text) > 1 && text[0] == '\'' && strings.ContainsAny(text[1:2], "=+-@") { // as a download guards a formula
			label = text[1:]
		}
		if code = c.Code(strings.Clone(norm.NFC.String(label))); f.codes[i] == nil { // a copy, so that the file's text can be freed
			f.codes[i] = map[string]int32{}
		}
		f.codes[i][text] = code
	}
	return code
}

func (f *filler) number(text string, line, i int) float64 {
	if text == "" {
		return tidy.Missing
	}
	if slices.Contains(f.opt.Zero, text) {
		return 0
	}
	x, flagged, ok := cell.Number(text, f.comma)
	switch c := f.columns[i]; {
	case slices.Contains(f.opt.Missing, text), !ok && cell.ShapeOf(text) == cell.Mark:
		f.marks[text]++
		return tidy.Missing
	case !ok && cell.ShapeOf(text).IsNumber() && f.opt.Decimal != "":
		f.errs.Add(f.errorf(line, "%s %q does not have the decimal %s that was declared; correct it, or change decimal",
			c.name, text, f.opt.Decimal))
	case !ok:
		f.errs.Add(f.errorf(line, "%s %q is not a number; correct it, or if it stands for a missing value, "+
			"list it under missing", c.name, shorten(text)))
	case flagged:
		f.flagged++
	}
	return x
}

func (f *filler) report() {
	if len(f.marks) > 0 {
		marks, cells := slices.Sorted(maps.Keys(f.marks)), 0
		for _, n := range f.marks {
			cells += n
		}
		f.note("missing-values", "Read as missing, not as zero: %d {1|cell|cells} marked %s.", cells, quoted(marks, 5))
		if f.marks["-"]+f.marks["–"] > 0 {
			f.also("If a dash stands for zero, list it under the option zero.")
		}
	}
	if f.flagged > 0 {
		f.note("flags", "Flags, such as those for estimates or breaks in a series, "+
			"were dropped from %d {1|value|values}.", f.flagged)
	}
}

func (s *sheet) reportAsides(w *walker) {
	if len(w.skipped) > 0 {
		s.repair("rows-left-out", "Left out as remarks within the table: %s.", quoted(w.skipped, 3))
	}
	doubtful := slices.IndexFunc(w.asides, func(row grid.Row) bool {
		return !cell.IsRemark(row.Cells[0]) && len(w.values) > 0 && all(w.values,
			func(i int) bool { return isNumber(row.Cell(i)) })
	})
	if doubtful >= 0 {
		s.warn("footer", "The line %q under the table was left out, although it holds numbers. If it is data, "+
			"mend its label; if not, leave it out with the option range.", shorten(w.asides[doubtful].Text()))
	} else if len(w.asides) > 0 {
		s.repair("footer", "The text under the table was left out, from %q on.", shorten(w.asides[0].Text()))
	}
	for _, row := range w.asides {
		s.footers = append(s.footers, row.Text())
	}
}

// nameSections turns the subheadings into a grouping. Rows before the first of them take the title above the header.
func (s *sheet) nameSections(c *tidy.Column, outer []*tidy.Column) []*tidy.Column {
	if c.Levels[0] == "" && len(s.above) > 0 {
		c.Levels[0], s.above = s.above[0], s.above[1:]
	}
	name := "section"
	if slices.ContainsFunc(outer, func(c *tidy.Column) bool { return c.Name == name }) {
		name += strconv.Itoa(len(outer) + 1)
	}
	sexOf := func(text string) string { return cmp.Or(cell.Sex(text), cell.SexIn(text)) }
	if all(c.Levels, cell.IsYear) && !s.has("year") {
		name = "year"
	} else if all(c.Levels, func(text string) bool { return sexOf(text) != "" }) && !s.has("sex") {
		name = "sex"
		c = relabel(c, sexOf)
	} else if len(c.Levels) == 1 { // a title under the header
		s.above = slices.Insert(s.above, 0, c.Levels[0])
		s.repair("rows-left-out", "The line %q under the header was read as a title.", shorten(c.Levels[0]))
		return nil
	}
	s.note("subheadings", "The subheadings %s were taken as the column %s.", quoted(c.Levels, 4), msg.Name(name))
	return []*tidy.Column{{Name: name, Meta: tidy.Describe(name), Key: true, Codes: c.Codes, Levels: c.Levels}}
}

// fillDown repeats a label that is written only on the first row of its block, as in a merged cell.
func (s *sheet) fillDown(columns []*tidy.Column) {
	ages := s.named("age")
	for i, c := range columns {
		if c == nil || !c.Key || len(s.dims) == 0 && ages == nil || ages != nil && i >= ages.index {
			continue
		}
		blank := int32(slices.Index(c.Levels, ""))
		sparse := blank > 0
		for row := 1; row < len(c.Codes) && sparse; row++ {
			sparse = c.Codes[row] == blank || c.Codes[row-1] == blank
		}
		if !sparse {
			continue
		}
		for row, code := range c.Codes {
			if code == blank {
				c.Codes[row] = c.Codes[row-1]
			}
		}
		s.repair("labels-filled", "Empty cells of %s take the label above them.", msg.Name(c.Name))
	}
}

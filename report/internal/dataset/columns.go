package dataset

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A use is what becomes of a column.
type use uint8

const (
	undecided use = iota // numbers if every cell is one, else a grouping
	asValue
	asKey
	asRemark // text that is no grouping
	dropped
)

// A column is a column of the file.
type column struct {
	index  int
	parts  []string // its cell in each header row, less what was found to run across
	header string   // all of them in one
	name   string
	use    use
	// declared is true when an option gave the name or the use.
	declared bool
	// labels are its values of the groupings that run across, or nil.
	labels map[string]string
	power  int
	vague  string

	shapes [cell.Shapes]int // how many cells have each
}

func (s *sheet) has(name string) bool {
	return slices.Contains(s.dims, name) || s.named(name) != nil
}

func (s *sheet) named(name string) *column {
	for _, c := range s.columns {
		if c.name == name && c.use != dropped && (c.use != undecided || c.declared) {
			return c
		}
	}
	return nil
}

// cells returns what a column holds in the sample, without empty cells and repeats.
func (s *sheet) cells(c *column) []string {
	var texts []string
	for _, row := range s.sample {
		if text := row.Cell(c.index); text != "" && len(texts) < 40 && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// planColumns settles the name and the use of every column.
func (s *sheet) planColumns() error {
	width := len(s.numeric)
	for _, row := range s.header {
		width = max(width, len(row.Cells))
	}
	s.centreHeadings(width)
	for i := range width {
		c := &column{index: i, parts: s.headerOf(i)}
		for k, part := range c.parts {
			c.parts[k] = strings.Clone(strings.Join(strings.Fields(part), " "))
		}
		c.header = joined(c.parts)
		c.name = strings.TrimRight(c.header, " *")
		// A corner such as GEO/AGE names the rows, and then what runs across.
		if at := strings.IndexAny(c.name, `/\`); at > 0 && namesKey(c.name[at+1:]) && namesKey(c.name[:at]) &&
			!cell.Mentions(c.name[at:], cell.Place) {
			c.name = strings.TrimSpace(c.name[:at])
			c.parts = append(make([]string, len(c.parts)-1), c.name)
		}
		s.columns = append(s.columns, c)
	}
	if err := s.applyDeclarations(); err != nil {
		return err
	}
	s.dropIdleColumns()
	s.findKeys()
	s.findOtherText()
	if err := s.findAcross(); err != nil {
		return err
	}
	if err := s.nameValues(); err != nil {
		return err
	}
	for _, c := range s.columns {
		c.name = cmp.Or(c.name, qualified("column", grid.Letters(c.index)))
		if c.labels == nil && c.use != dropped {
			s.aliases[tidy.Fold(c.header)] = c.name
		}
		if (c.name == "population" || c.name == "year") && len(s.dated) < 4 {
			s.dated = append(s.dated, c.header)
		}
	}
	return nil
}

func joined(parts []string) string {
	return strings.Join(slices.Compact(grid.Row{Cells: parts}.Filled()), " ")
}

// centreHeadings moves a heading that stands in the middle of its columns, as
// "Males" may over mx, qx and lx, to the first of them.
func (s *sheet) centreHeadings(width int) {
	if len(s.header) < 2 {
		return
	}
	bottom := s.header[len(s.header)-1]
	var starts []int
	for i := 1; i < width && len(starts) < 2; i++ {
		starts = starts[:0]
		for k := i; k < width && bottom.Cell(i) != ""; k++ {
			if bottom.Cell(k) == bottom.Cell(i) {
				starts = append(starts, k)
			}
		}
	}
	if len(starts) < 2 {
		return
	}
	row := &s.header[len(s.header)-2]
	moved := append(slices.Clone(row.Cells), make([]string, width-len(row.Cells))...)
	for k, start := range starts {
		block := moved[start:append(starts, width)[k+1]]
		filled := grid.Row{Cells: block}.Filled()
		if len(filled) != 1 {
			return
		}
		clear(block)
		block[0] = filled[0]
	}
	row.Cells = moved
}

// matching returns the columns that an option means by a header, or by a letter.
func (s *sheet) matching(header string) []*column {
	for _, test := range []func(c *column) bool{
		func(c *column) bool { return c.header == header },
		func(c *column) bool { return slices.Contains(c.parts, header) },
		func(c *column) bool {
			return slices.ContainsFunc(append([]string{c.header, c.name}, c.parts...),
				func(part string) bool { return part != "" && tidy.Fold(part) == tidy.Fold(header) })
		},
		func(c *column) bool { return c.index == grid.Column(header) && !s.namesLater(header) },
	} {
		if found := slices.DeleteFunc(slices.Clone(s.columns),
			func(c *column) bool { return !test(c) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

func (s *sheet) noColumn(pos diag.Pos, header string) error {
	var headers []string
	for _, c := range s.columns {
		if c.header != "" && !slices.Contains(headers, c.header) {
			headers = append(headers, c.header)
		}
	}
	return diag.Errorf(pos, "%s has no column %q; %s", s.name, header, diag.Suggest(header, headers))
}

func (s *sheet) applyDeclarations() error {
	var errs diag.List
	declare := func(option string, headers []string, as use) {
		for _, header := range headers {
			found := s.matching(header)
			if found == nil {
				errs.Add(s.noColumn(s.at.At(option), header))
			}
			for _, c := range found {
				c.use, c.declared, c.name = as, true, roleNamed(c.name)
			}
		}
	}
	declare("ignore", s.opt.Ignore, dropped)
	declare("groups", s.opt.Groups, asKey)
	for _, e := range s.opt.Columns {
		found := s.matching(e.Value)
		if found == nil && !s.namesLater(e.Value) {
			errs.Add(s.noColumn(e.Pos, e.Value))
		}
		for _, c := range found {
			c.name, c.declared = roleNamed(e.Key), true
			if slices.Contains(keyRoles, c.name) {
				c.use = asKey
			} else if slices.Contains(valueRoles, c.name) {
				c.use = asValue
			}
			s.useDeclaredHeader(c, e.Value)
		}
	}
	return errs.Err()
}

// namesLater reports whether a header under `columns` is one that only the long table has.
func (s *sheet) namesLater(header string) bool {
	return header == unnamed || slices.ContainsFunc(s.sample,
		func(row grid.Row) bool { return slices.Contains(row.Cells, header) && !isNumber(header) })
}

// useDeclaredHeader takes the unit and the sex from a header that an option
// named. That header no longer counts as running across.
func (s *sheet) useDeclaredHeader(c *column, header string) {
	if c.use == asKey {
		return
	}
	if power, rest := cell.CutUnit(c.header); len(rest) > 0 && (power < 0 && slices.Contains(rateRoles,
		c.name) || power > 0 && slices.Contains(countRoles, c.name)) {
		c.power = power
	}
	if k := slices.IndexFunc(c.parts, func(part string) bool { return tidy.Fold(part) == tidy.Fold(header) }); k >= 0 {
		c.parts[k] = ""
	} else {
		clear(c.parts)
	}
	if cell.IsSexWord(header) && count(s.opt.Columns,
		func(e config.Entry[string]) bool { return cell.Sex(e.Value) != "" }) == 1 {
		s.above = slices.Insert(s.above, 0, header)
	}
}

// dropIdleColumns leaves out spacers and columns of flags.
func (s *sheet) dropIdleColumns() {
	flags := 0
	for i, c := range s.columns {
		own := slices.DeleteFunc(slices.Clone(s.header),
			func(row grid.Row) bool { return cell.ParseHeading(row.Cell(i)).Idle })
		texts := s.cells(c)
		switch headed := slices.ContainsFunc(s.header, func(row grid.Row) bool { return row.Cell(i) != "" }); {
		case c.declared:
		case len(texts) == 0 && !headed:
			c.use = dropped
		case i > 0 && len(own) == 0 && (!headed || len(s.header) > 1) && s.isNumeric(i-1) && all(texts, cell.IsFlag):
			c.use, flags = dropped, flags+1
		}
	}
	if flags > 0 {
		s.repair("flags", "%d {1|column|columns} of flags beside the values {1|was|were} left out.", flags)
	}
}

// findKeys gives each of the roles age, sex, year and cause to the column that has the best claim.
func (s *sheet) findKeys() {
	for _, role := range []string{"age", "year", "sex", "cause"} {
		var best *column
		strongest := 0
		for _, c := range s.columns {
			if c.use != undecided || c.declared || s.has(role) {
				continue
			}
			if claim := s.claim(c, role); claim > strongest {
				best, strongest = c, claim
			}
		}
		if best != nil {
			best.name, best.use = role, asKey
			s.dropTwins(best)
		}
	}
}

// dropTwins leaves out the copies of a key column that tables side by side have.
func (s *sheet) dropTwins(key *column) {
	last := len(s.header) - 1
	for _, c := range s.columns[key.index+1:] {
		if c.parts[last] == key.parts[last] && !c.declared && all(s.sample,
			func(row grid.Row) bool { return row.Cell(c.index) == row.Cell(key.index) }) {
			c.use = dropped
		}
	}
}

// claim says how surely a column has a key role, from 0 up.
func (s *sheet) claim(c *column, role string) int {
	texts := s.cells(c)
	if role == "year" {
		texts = slices.DeleteFunc(texts, func(text string) bool { return cell.ShapeOf(text) == cell.Mark })
	}
	fit := sync.OnceValue(func() bool {
		return 2*count(texts,
			func(text string) bool { return fits(role, text) }) > len(texts)
	})
	text := !s.isNumeric(c.index)
	claim := 0
	for _, part := range append([]string{c.name}, c.parts...) {
		kind, sure := cell.KeyOf(part)
		switch {
		case tidy.Fold(part) == role:
			return 5
		case role == "age" && tidy.Fold(part) == "ages" && !slices.Contains(s.numeric[min(c.index, len(s.numeric)):],
			true): // the range that a figure covers
			return 0
		case role == "year" && slices.Contains(cell.Words(part), "start"): // it goes with an end
		case kind == role && sure && (role == "age" || role == "cause" || fit()):
			claim = max(claim, 4)
		case role == "age" && strings.EqualFold(strings.Trim(part, "()"), "x") && fit():
			claim = max(claim, 3)
		case kind == role && fit() && (text || role == "year" && strings.Contains(part, " ")):
			claim = max(claim, 3)
		case kind == cell.Code && fit() && cell.Mentions(part, role) && role != "sex":
			claim = max(claim, 2)
		}
	}
	if claim == 0 && s.showsItself(c, role, texts) && fit() {
		return 1
	}
	return claim
}

// showsItself reports whether cells that fit a role prove it, whatever their header.
func (s *sheet) showsItself(c *column, role string, texts []string) bool {
	if kind, sure := cell.KeyOf(c.header); sure && (kind == cell.Place || kind == cell.Remark) { // Male is a city too
		return false
	}
	switch role {
	case "age":
		worded := count(texts, func(text string) bool { return !isNumber(text) && cell.IsAge(text) })
		return 2*worded > len(texts) && len(texts) > 2 && !s.followsValues(c) || c.header == "" && c.index == 0 &&
			count(s.header[len(s.header)-1].Cells, cell.IsAge) < 3
	case "year":
		return c.header == "" && all(texts, cell.IsYear)
	case "sex":
		return s.has("age") && all(texts,
			func(text string) bool { return cell.Sex(text) != "" }) && slices.ContainsFunc(texts, cell.IsSexWord)
	}
	return false
}

// followsValues reports whether a column of decimals stands to the left of a column.
func (s *sheet) followsValues(c *column) bool {
	return slices.ContainsFunc(s.sample[0].Cells[:min(c.index, len(s.sample[0].Cells))],
		func(text string) bool { return cell.ShapeOf(text) > cell.Whole })
}

func fits(role, text string) bool {
	switch role {
	case "age":
		a, err := cell.ParseAge(text)
		return err == nil && (a.IsNumbered() || a.Form == cell.OpenClass)
	case "year":
		return cell.IsYear(text)
	case "sex":
		return cell.Sex(text) != "" || len(text) == 1
	}
	return !isNumber(text)
}

// namesPlaces reports whether a column headed as a place holds codes, be they such as 12 or NA.
// With no ages beside it, a numbered "area" may be a size and a numbered "state" a value.
func (s *sheet) namesPlaces(c *column, texts []string) bool {
	return all(texts, func(text string) bool { return cell.ShapeOf(text) <= cell.Whole }) &&
		(s.has("age") || !slices.ContainsFunc(texts, isNumber) || !slices.Contains([]string{"area", "land",
			"state"}, tidy.Fold(c.header)))
}

// isOrdinary reports whether a header that databases use for their own ends has its everyday meaning.
func (s *sheet) isOrdinary(c *column, texts []string) bool {
	return slices.Contains([]string{"index", "structure", "freq"},
		tidy.Fold(c.header)) && len(texts) > 1 && (c.index > 0 || !s.isNumeric(c.index))
}

// findOtherText settles the columns that are codes, remarks or a database's own.
func (s *sheet) findOtherText() {
	var idle []string
	for _, c := range s.columns {
		if c.use != undecided || c.declared {
			continue
		}
		texts := s.cells(c)
		whole := all(texts, func(text string) bool { return cell.ShapeOf(text) == cell.Whole })
		switch kind, sure := cell.KeyOf(c.header); {
		case kind == cell.Machinery && s.plain && s.isOrdinary(c, texts):
		case c.header == "" && c.index == 0 && whole && s.has("age"), kind == cell.Machinery && sure && (whole ||
			!s.isNumeric(c.index) || s.has("year") && s.has("age")):
			if c.index == 0 || s.has("age") {
				c.use, idle = dropped, append(idle, cmp.Or(c.header, grid.Letters(c.index)))
			}
		case kind == cell.Remark && (sure || len(texts) == 0), c.header == "STATUS" && s.has("age") &&
			!slices.ContainsFunc(texts, func(text string) bool { return len(text) > 3 }):
			c.use = asRemark
		case kind == cell.Code && (whole || !s.isNumeric(c.index)), kind == cell.Place && sure && s.namesPlaces(c,
			texts):
			c.use = asKey
		case c.header == "" && !s.isNumeric(c.index):
			c.use, c.name = asKey, "group"
		}
	}
	if idle != nil {
		s.repair("columns-left-out", "These columns only serve the publisher's database, and were left out: %s.",
			quoted(idle, 10))
	}
}

package dataset

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/tidy"
)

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
		if role == "age" && !s.has(role) && (best == nil || s.isFractional(best)) {
			best = s.tiledColumn(best)
		}
		if best != nil {
			if best.name, best.use = role, asKey; strongest == 1 {
				best.why = "its labels"
			}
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
			c.use, c.why = dropped, "it repeats column "+grid.Letters(key.index)
		}
	}
}

// claim says how surely a column has a key role, from 0 up.
func (s *sheet) claim(c *column, role string) int {
	texts := s.cells(c)
	if role == "year" {
		texts = slices.DeleteFunc(texts, func(text string) bool { return cell.ShapeOf(text) == cell.Mark })
	}
	if role == "year" && tidy.Fold(c.name) != role && s.isYearOfBirth(c) {
		c.use, c.why = asRemark, "with the age it makes one year, so it is the year of birth"
		return 0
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
		case tidy.Fold(part) == role && (role != "year" || part == c.name && !s.isFractional(c) || fit()):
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

// isFractional reports whether most of a column's numbers are not whole.
func (s *sheet) isFractional(c *column) bool {
	texts := s.cells(c)
	return 2*count(texts, func(text string) bool {
		x, _, ok := cell.Number(text, cell.ShapeOf(text) == cell.Comma)
		return ok && x != math.Trunc(x)
	}) > len(texts)
}

// isYearOfBirth reports whether a column of years falls by one as the age rises by one.
func (s *sheet) isYearOfBirth(c *column) bool {
	ages := s.named("age")
	if ages == nil || len(s.sample) < 8 {
		return false
	}
	sums := map[float64]int{}
	for _, row := range s.sample[:8] {
		year, isYear := cell.ParseYear(row.Cell(c.index))
		if !isYear {
			continue
		}
		if a, err := cell.ParseAge(row.Cell(ages.index)); err == nil && a.IsNumbered() {
			sums[year.Midpoint()+a.Low]++
		}
	}
	return len(sums) == 1 && len(s.cells(c)) >= 8 && slices.Max(slices.Collect(maps.Values(sums))) >= 7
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
				c.why = "it serves the publisher's database"
				c.use, idle = dropped, append(idle, cmp.Or(c.header, grid.Letters(c.index)))
			}
		case kind == cell.Remark && (sure || len(texts) == 0), c.header == "STATUS" && s.has("age") &&
			!slices.ContainsFunc(texts, func(text string) bool { return len(text) > 3 }):
			c.use = asRemark
		case kind == cell.Code && (whole || !s.isNumeric(c.index)), kind == cell.Place && sure && s.namesPlaces(c,
			texts):
			c.use = asKey
		case c.index > 0 && s.isNumeric(c.index-1) && s.has("age") && cell.Mentions(c.header, cell.Remark) && all(texts,
			cell.IsFlag):
			c.use = asRemark
		case c.header == "" && !s.isNumeric(c.index):
			c.use, c.name = asKey, "group"
		}
	}
	if idle != nil {
		s.repair("columns-left-out", "These columns only serve the publisher's database, and were left out: %s.",
			quoted(idle, 10))
	}
}

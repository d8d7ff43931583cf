package tidy

import (
	"math"
	"slices"
)

// A cell is what one of a column's slices holds.
type cell interface{ int32 | float64 }

// identical is == for cells, but holds for two NaNs of one kind, and not for the two zeros.
func identical[T cell](a, b T) bool {
	return math.Float64bits(float64(a)) == math.Float64bits(float64(b))
}

func allIdentical[T cell](a, b []T) bool { return slices.EqualFunc(a, b, identical) }

// next returns the n cells that a model has after those of s, if s is the start of the model itself.
func next[T cell](s, model []T, n int) ([]T, bool) {
	if end := len(s) + n; end <= len(model) && (len(s) == 0 || &s[0] == &model[0]) {
		return model[len(s):end], true
	}
	return nil, false
}

// extend appends values to s. For as long as they are those of a model, s is a part of that, with no room to
// append to. When they first differ, it gets memory of its own for the number of cells that is expected.
func extend[T cell](s, model []T, expected int, values []T) []T {
	if theirs, ok := next(s, model, len(values)); ok && len(values) > 0 && allIdentical(theirs, values) {
		return slices.Clip(model[:len(s)+len(values)])
	}
	return append(withRoom(s, expected), values...)
}

// extendBy is [extend] for one value, n times.
func extendBy[T cell](s, model []T, expected int, v T, n int) []T {
	if theirs, ok := next(s, model, n); ok && !slices.ContainsFunc(theirs, func(x T) bool { return !identical(x, v) }) {
		return slices.Clip(model[:len(s)+n])
	}
	return repeat(withRoom(s, expected), v, n)
}

func withRoom[T cell](s []T, n int) []T {
	if cap(s) >= n {
		return s
	}
	return append(make([]T, 0, n), s...)
}

// Absorb frees the memory of the tables that t was stacked from, by giving them its own cells wherever those are
// the same. They hold what they held before, but nothing may read them meanwhile.
func (t *Table) Absorb(parts []*Table) {
	from := 0
	for _, part := range parts {
		for _, c := range part.Columns {
			if whole := t.Column(c.Name); whole != nil && whole != c {
				c.Num, c.Span = within(whole.Num, from, c.Num), within(whole.Span, from, c.Span)
				c.Codes = within(whole.Codes, from, c.Codes)
			}
		}
		to := from + part.Len()
		same := func(a, b Origin) bool {
			return a.Line == b.Line && (a.Line == 0 || t.Files[a.File] == part.Files[b.File])
		}
		if to <= len(t.Origins) && to > from && slices.EqualFunc(t.Origins[from:to], part.Origins, same) {
			part.Origins, part.Files = t.Origins[from:to:to], t.Files
		}
		from = to
	}
}

// within returns the stretch of the whole from a place on, if it has the cells of the part, and else the part.
func within[T cell](whole []T, from int, part []T) []T {
	to := from + len(part)
	if to > from && to <= len(whole) && (&whole[from] == &part[0] || allIdentical(whole[from:to], part)) {
		return whole[from:to:to]
	}
	return part
}

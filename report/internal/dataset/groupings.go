package dataset

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
)

// determines reports whether rows that agree in some columns always agree in another.
func determines(columns []*tidy.Column, c *tidy.Column) bool {
	return tidy.EachRepeat(columns, c.Len(), c.Same)
}

// distinct reports whether no two rows agree in all of some columns.
func distinct(columns []*tidy.Column) bool { return tidy.Distinct(columns, columns[0].Len()) }

func (r *reader) keyColumns(except ...*tidy.Column) []*tidy.Column {
	return slices.DeleteFunc(slices.Clone(r.t.Columns),
		func(c *tidy.Column) bool { return !c.Key || slices.Contains(except, c) })
}

// isFree reports whether a column has no role, and no option says what it is.
func (r *reader) isFree(c *tidy.Column) bool {
	_, set := r.opt.Set.Get(c.Name)
	_, across := r.opt.Across.Get(c.Name)
	_, named := r.opt.Columns.Get(c.Name)
	return !set && !across && !named && c.Name != r.opt.SheetsAs && roleNamed(c.Name) == c.Name &&
		!slices.Contains(keyRoles, c.Name) && !slices.Contains(valueRoles, c.Name) &&
		!slices.ContainsFunc(r.opt.Groups, func(header string) bool { return r.aliases[tidy.Fold(header)] == c.Name })
}

// settleGroupings keeps as groupings only the columns that tell groups apart.
// The others stay in the table as text that `where` can still use.
func (r *reader) settleGroupings() error {
	for _, c := range r.t.Columns {
		if !c.Key && c.IsText() && !c.Varies() && c.Text(0) == "" {
			r.t = r.t.Without(c.Name)
		}
	}
	var idle []string
	for _, c := range slices.Backward(r.keyColumns()) {
		if r.isFree(c) && (r.isSchedule() || r.reshape) && r.isRedundant(c) {
			c.Key, idle = false, append(idle, c.Name)
		}
	}
	if r.isSchedule() {
		for _, c := range r.breakSchedules() {
			c.Key, idle = false, append(idle, c.Name)
		}
		r.findNumberedGroupings()
	}
	if slices.Reverse(idle); idle != nil {
		r.note("groupings", "These columns add nothing to the others, and are no groupings: %s.", quoted(idle, 10))
	}
	return nil
}

// describingWords mark the headers with which databases describe a series.
var describingWords = []string{"variant", "indicator", "measure", "type", "parent", "modified", "latest", "language"}

// isRedundant reports whether a key column is a code, a unit or another wording of what other columns say.
func (r *reader) isRedundant(c *tidy.Column) bool {
	kind, _ := cell.KeyOf(c.Name)
	describes := (r.reshape || r.origin.IsKnown()) && slices.ContainsFunc(cell.Words(c.Name),
		func(word string) bool { return slices.Contains(describingWords, word) })
	others := slices.DeleteFunc(r.keyColumns(c),
		func(other *tidy.Column) bool { return slices.Contains(keyRoles, other.Name) })
	switch {
	case !c.Varies():
		return kind == cell.Unit || c.Text(0) == "" || describes || slices.ContainsFunc(keyRoles,
			func(role string) bool { return cell.Mentions(c.Name, role) && r.t.Has(role) }) ||
			kind == cell.Code && slices.ContainsFunc(others,
				func(other *tidy.Column) bool { return !cell.Mentions(other.Name, cell.Code) })
	case (kind == cell.Code || describes) && len(others) > 0 && determines(others, c):
		return true
	}
	if ages := r.t.Column("age"); ages != nil && len(ages.Levels) > 5 && determines([]*tidy.Column{ages},
		c) && determines([]*tidy.Column{c}, ages) {
		return true
	}
	for _, role := range keyRoles {
		alike := cell.Mentions(c.Name,
			role) || kind == cell.Code && role != "year" || role == "year" && slices.Contains(c.Levels, "Estimates")
		if other := r.t.Column(role); other != nil && alike && determines([]*tidy.Column{other}, c) {
			return true
		}
	}
	return false
}

// breakSchedules returns the text columns, such as one of flags, that change
// from one age to the next although the other columns tell all rows apart.
func (r *reader) breakSchedules() []*tidy.Column {
	ages := r.t.Column("age")
	var suspects, fixed []*tidy.Column
	for _, c := range r.keyColumns(ages) {
		if r.isFree(c) && changesWithAge(c, ages) {
			suspects = append(suspects, c)
		} else {
			fixed = append(fixed, c)
		}
	}
	if suspects == nil {
		return nil
	}
	if distinct(append(fixed, ages)) {
		return slices.DeleteFunc(suspects, func(c *tidy.Column) bool { return determines(fixed, c) })
	}
	return slices.DeleteFunc(suspects, func(c *tidy.Column) bool {
		return determines(r.keyColumns(c, ages), c) || !distinct(r.keyColumns(c))
	})
}

// changesWithAge reports whether a column changes anywhere but where the ages start again.
// Labels are numbered as they first appear, so in a file in order of age their codes rise.
func changesWithAge(c, ages *tidy.Column) bool {
	for row := 1; row < c.Len(); row++ {
		if !c.Same(row, row-1) && ages.Codes[row] > ages.Codes[row-1] {
			return true
		}
	}
	return false
}

// neverGroupings are whole numbers that analyses read as values.
var neverGroupings = []string{"events", "censored", "entering", "prevalence", "sample", "time", "status"}

// findNumberedGroupings makes groupings of columns of whole numbers, such as one of districts,
// if ages would repeat without them: one that is enough, or else all that stand before the age.
func (r *reader) findNumberedGroupings() {
	if r.t.Has("from", "to") { // moves between states
		return
	}
	var candidates []*tidy.Column
	keys := r.keyColumns()
	repeats := sync.OnceValue(func() bool { return !distinct(keys) })
	leading, ages, late := 0, r.t.Column("age"), false
	for _, c := range r.t.Columns {
		if isMeasure(c.Name) {
			late = true
		} else if c == ages {
			leading = len(candidates)
		} else if r.mayNumberGroups(c) && (!late || repeats() && r.labelsSchedules(c)) {
			candidates = append(candidates, c)
		}
	}
	if candidates == nil || !repeats() {
		return
	}
	labelsGroups := func(c *tidy.Column) bool {
		return !distinct([]*tidy.Column{c}) && !determines([]*tidy.Column{ages}, c)
	}
	chosen := candidates[:leading]
	if i := slices.IndexFunc(candidates,
		func(c *tidy.Column) bool { return distinct(append(keys, c)) && labelsGroups(c) }); i >= 0 {
		chosen = candidates[i : i+1]
	} else {
		chosen = slices.DeleteFunc(chosen, func(c *tidy.Column) bool { return !labelsGroups(c) })
	}
	if !distinct(append(keys, chosen...)) {
		return
	}
	for _, c := range chosen {
		labels := tidy.NewColumn(c.Name, true)
		labels.Codes = make([]int32, len(c.Num))
		for row := range c.Num {
			if row > 0 && c.Same(row, row-1) {
				labels.Codes[row] = labels.Codes[row-1]
			} else {
				labels.Codes[row] = labels.Code(c.Text(row))
			}
		}
		r.replace(labels)
		r.note("groupings", "The numbers in %q were taken as a grouping, since ages repeat without it.", c.Name)
	}
}

// labelsSchedules reports whether a column parts the rows into groups of three ages or more, as a count would not.
func (r *reader) labelsSchedules(c *tidy.Column) bool {
	_, sizes := r.t.All().Sizes(append(r.t.Keys("age"), c.Name)...)
	return slices.Min(sizes) >= 3
}

func (r *reader) mayNumberGroups(c *tidy.Column) bool {
	return !c.Key && c.Num != nil && r.isFree(c) && !slices.Contains(neverGroupings,
		strings.ToLower(c.Name)) && c.Varies() &&
		(cell.Mentions(c.Name, cell.Code) || !slices.ContainsFunc(c.Num,
			func(x float64) bool { return x != math.Trunc(x) }))
}

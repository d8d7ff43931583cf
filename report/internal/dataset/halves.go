package dataset

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/advice"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/identity"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// This file finds Lexis triangles with no year of birth: two rows or two columns of deaths for one population.

const (
	triangleCheck = "lexis-triangles"

	addedRows msg.Key = "Each age has two rows of deaths, which are its Lexis triangles. They were added up."
	evenRows  msg.Key = "The two labels of %q each have about half the deaths at every age, beside one population. " +
		"If they are Lexis triangles, every death rate is half what it should be: add them up with %s."
)

// addHalves adds up the triangles that the option names, or that the numbers show.
func (r *reader) addHalves() error {
	if r.lacked != nil {
		r.opt.Triangles = pruned(r.opt.Triangles, func(name string) bool { return r.lacksColumn("triangles", name) })
	}
	switch {
	case slices.ContainsFunc(r.checks, func(c result.Check) bool { return c.Name == triangleCheck }):
		return nil
	case r.opt.Triangles != nil:
		return r.addDeclaredHalves()
	case !r.t.Has("age"):
		return nil
	}
	if r.findHalvesAcross(); len(columnsAmong(r.t, []string{"deaths"})) == 0 {
		return nil
	}
	if keys := r.keyColumns(); !tidy.Distinct(keys, min(r.t.Len(), rowsSearched)) {
		if cells := pairsOf(r.t, ""); cells != nil && splitOf(r.t, cells) == identity.Triangles {
			return r.addRows(cells, "")
		}
	}
	people := cmp.Or(r.t.Column("exposure"), r.t.Column("population"))
	for _, c := range r.keyColumns() {
		if people == nil || people.Num == nil || !r.isFree(c) || r.isWanted(c.Name) {
			continue
		}
		cells := pairsOf(r.t, c.Name)
		if cells == nil || !all(cells, func(g tidy.Group) bool { return isGivenOnce(people, g.Rows) }) {
			continue
		}
		// An exposure that is the same in both rows may be that of each triangle, so there the user must say.
		if split := labelledSplit(r.t, c, cells); split == identity.Triangles && people.Name == "population" {
			return r.addRows(cells, c.Name)
		} else if split != identity.Unlike {
			r.warnOfHalves(c)
		}
	}
	return nil
}

func (r *reader) warnOfHalves(c *tidy.Column) {
	added := r.mending(triangleCheck, advice.Read("triangles", advice.Scalar(c.Name)))
	if added == nil {
		return
	}
	r.warn(triangleCheck, evenRows, c.Name, added[0])
	groups := advice.Read("groups", advice.List(append(slices.Clone(r.opt.Groups), r.headerOf(c))...))
	if apart := r.mending(triangleCheck, groups); apart != nil {
		r.also("If each is whole, set %s.", apart[0])
	}
}

func (r *reader) addDeclaredHalves() error {
	columns := make([]*tidy.Column, len(r.opt.Triangles))
	for i, name := range r.opt.Triangles {
		var err error
		if columns[i], err = r.find(name); err != nil {
			return diag.Prefix(err, r.at.At("triangles"), "")
		}
	}
	deaths := r.t.Column("deaths")
	if len(columns) == 2 && columns[0] != columns[1] && all(columns, mayHoldDeaths) &&
		(deaths == nil || slices.Contains(columns, deaths)) {
		r.addColumns(columns[0], columns[1])
		return nil
	}
	if len(columns) == 1 && r.t.Has("age") && deaths != nil && deaths.Num != nil {
		if cells := pairsOf(r.t, columns[0].Name); cells != nil {
			return r.addRows(cells, columns[0].Name)
		}
	}
	return r.optionErrorf("triangles", "triangles names the column whose two labels part the deaths of each age, "+
		"or else the only two columns of deaths; the columns are %s", diag.Some(r.t.Names(), 12))
}

func mayHoldDeaths(c *tidy.Column) bool {
	hasRole := slices.Contains(valueRoles, c.Name) || c.Name == projectedColumn
	return !c.Key && c.Num != nil && (c.Name == "deaths" || !hasRole)
}

// mostHalves bounds the columns among which two triangles are looked for. More are causes, say.
const mostHalves = 4

// findHalvesAcross adds up two columns that are the triangles of the deaths.
func (r *reader) findHalvesAcross() {
	columns := slices.DeleteFunc(slices.Clone(r.t.Columns), func(c *tidy.Column) bool { return !mayHoldDeaths(c) })
	if len(columns) > mostHalves || slices.ContainsFunc(starts[1:], func(name string) bool { return r.t.Has(name) }) {
		return
	}
	for i, a := range columns {
		for _, b := range columns[:i] {
			if r.t.Has("deaths") && a.Name != "deaths" && b.Name != "deaths" {
				continue
			}
			sums := newAgeSums(r.t.Column("age"))
			for row := range r.t.Len() {
				sums.add(row, a.Num[row], b.Num[row])
			}
			if sums.split() == identity.Triangles && sums.peaksAtBirth() {
				r.addColumns(b, a)
				return
			}
		}
	}
}

func (r *reader) addColumns(a, b *tidy.Column) {
	r.repair(triangleCheck, "The columns %q and %q are the deaths of two Lexis triangles, and were added up.",
		r.headerOf(a), r.headerOf(b))
	for row, x := range b.Num {
		a.Num[row] = tidy.OrMissing(a.Num[row] + x)
	}
	if r.t = r.t.Without(b.Name); a.Name != "deaths" {
		r.rename(a, "deaths")
	}
}

func (r *reader) addRows(cells []tidy.Group, parting string) error {
	whole, err := addUp(r.t, []string{parting}, cells, func(c *tidy.Column) (adding, error) {
		if c.Name != "deaths" && all(cells, func(g tidy.Group) bool { return isGivenOnce(c, g.Rows) }) {
			return onceOf(c), nil
		}
		return r.addingOf(c, cells)
	})
	if err == nil {
		r.t = whole
		r.repair(triangleCheck, addedRows)
		r.exposeEntrants()
	}
	return err
}

// isGivenOnce reports whether the rows of an age have the same value, or one of them has none.
func isGivenOnce(c *tidy.Column, rows []int) bool {
	first, last := c.Num[rows[0]], c.Num[rows[len(rows)-1]]
	return first == last || math.IsNaN(first+last)
}

func onceOf(c *tidy.Column) adding {
	return func(rows []int) float64 {
		if tidy.IsMissing(c.Num[rows[0]]) {
			return c.Num[rows[len(rows)-1]]
		}
		return c.Num[rows[0]]
	}
}

// pairsOf returns the rows of each age and group, if most have two that differ only in a column. That may be "".
func pairsOf(t *tidy.Table, parting string) []tidy.Group {
	c := t.Column(parting)
	if c != nil && c.IsText() && count(inUse(c), func(label string) bool { return label != "" }) != 2 {
		return nil
	}
	cells := t.All().By(t.Keys(parting)...)
	for i, g := range cells {
		if len(g.Rows) > 2 || c != nil && len(g.Rows) == 2 && c.Same(g.Rows[0], g.Rows[1]) {
			return nil
		} else if c != nil && c.IsText() {
			cells[i] = g.SortedBy(func(a, b int) int { return cmp.Compare(c.Codes[a], c.Codes[b]) })
		}
	}
	if 2*count(cells, func(g tidy.Group) bool { return len(g.Rows) == 2 }) <= len(cells) {
		return nil
	}
	return cells
}

func splitOf(t *tidy.Table, cells []tidy.Group) identity.Split {
	sums, deaths := newAgeSums(t.Column("age")), t.Column("deaths").Num
	for _, g := range cells {
		if len(g.Rows) == 2 {
			sums.add(g.Rows[0], deaths[g.Rows[0]], deaths[g.Rows[1]])
		}
	}
	return sums.split()
}

// labelledSplit is [splitOf], for which a header or labels that speak of triangles are evidence too.
func labelledSplit(t *tidy.Table, c *tidy.Column, cells []tidy.Group) identity.Split {
	words := strings.ToLower(c.Name + " " + strings.Join(c.Levels, " "))
	if strings.Contains(words, "triang") || strings.Contains(words, "lexis") {
		return identity.Triangles
	}
	return splitOf(t, cells)
}

// ageSums adds two sets of deaths up over all groups, age by age.
type ageSums struct {
	ages   *tidy.Column
	starts []float64 // by code, while the ages are labels
	sums   map[float64][2]float64
}

func newAgeSums(ages *tidy.Column) *ageSums {
	s := &ageSums{ages: ages, sums: map[float64][2]float64{}}
	if ages.Num == nil {
		s.starts = startsOf(ages)
	}
	return s
}

// startsOf returns the age at which each label starts, or NaN.
func startsOf(ages *tidy.Column) []float64 {
	forms, tiled := cell.TileAges(ages.Levels)
	found := slices.Repeat([]float64{math.NaN()}, len(ages.Levels))
	for code, label := range ages.Levels {
		a, err := cell.ParseAge(label)
		if err != nil && tiled {
			a, err = forms[code], nil
		}
		if err == nil && a.IsNumbered() {
			found[code] = a.Low
		}
	}
	return found
}

func (s *ageSums) add(row int, a, b float64) {
	var x float64
	if s.ages.Num != nil {
		x = s.ages.Num[row]
	} else {
		x = s.starts[s.ages.Codes[row]]
	}
	if !math.IsNaN(x + a + b) {
		s.sums[x] = [2]float64{s.sums[x][0] + a, s.sums[x][1] + b}
	}
}

func (s *ageSums) split() identity.Split {
	ages := slices.Sorted(maps.Keys(s.sums))
	a, b := make([]float64, len(ages)), make([]float64, len(ages))
	for i, x := range ages {
		a[i], b[i] = s.sums[x][0], s.sums[x][1]
	}
	return identity.SplitOf(ages, a, b)
}

// peaksAtBirth reports whether the sums are higher at age 0 than at 5, as deaths are and the living are not.
func (s *ageSums) peaksAtBirth() bool {
	return s.sums[0][0]+s.sums[0][1] > 2*(s.sums[5][0]+s.sums[5][1])
}

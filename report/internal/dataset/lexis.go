package dataset

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/advice"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// addTriangles adds up the two Lexis triangles of each age and year: the deaths
// of those born in the year that the age gives, and of those born the year before.
func (r *reader) addTriangles() error {
	if !r.t.Has("age", "year") || len(columnsAmong(r.t, countRoles)) == 0 {
		return nil
	}
	cohort, upper := r.findCohorts()
	if cohort == nil {
		return nil
	}
	// Any column that names the triangle goes too.
	parting := []string{cohort.Name}
	for _, c := range r.t.Columns {
		if c != cohort && !isMeasure(c.Name) && !slices.Contains(keyRoles,
			c.Name) && c.Varies() && determines([]*tidy.Column{upper}, c) {
			parting = append(parting, c.Name)
		}
	}
	if slices.ContainsFunc(parting, func(name string) bool { return !r.isFree(r.t.Column(name)) || r.isWanted(name) }) {
		return nil
	}
	cells := r.t.All().By(r.t.Keys(parting...)...)
	if 2*count(cells,
		func(g tidy.Group) bool { return len(g.Rows) == 2 && !upper.Same(g.Rows[0], g.Rows[1]) }) <= len(cells) ||
		slices.ContainsFunc(cells, func(g tidy.Group) bool { return len(g.Rows) > 2 }) {
		return nil
	}
	for i, g := range cells {
		cells[i] = g.SortedBy(func(a, b int) int { return cmp.Compare(upper.Num[a], upper.Num[b]) })
	}
	whole, err := addUp(r.t, parting, cells, func(c *tidy.Column) (adding, error) { return r.addingOf(c, cells) })
	if err != nil {
		return err
	}
	r.t = whole
	r.repair(triangleCheck, "Each age has two rows in a year, for two years of birth in %q. "+
		"These Lexis triangles were added up.", cohort.Name)
	r.exposeEntrants()
	return nil
}

// An adding gives the value of a square from the rows of its triangles.
type adding func(rows []int) float64

func sumOf(c *tidy.Column) adding {
	return func(rows []int) float64 { return floats.Sum(sample{rows: rows}.of(c.Num)) }
}

// addUp returns a table with one row for each of the cells, and without the columns that parted them.
func addUp(t *tidy.Table, parting []string, cells []tidy.Group, how func(*tidy.Column) (adding, error),
) (*tidy.Table, error) {
	firsts := make([]int, len(cells))
	for i, g := range cells {
		firsts[i] = slices.Min(g.Rows)
	}
	whole := t.Without(parting...).Take(firsts)
	for _, c := range columnsAmong(whole, whole.Values()) {
		add, err := how(t.Column(c.Name))
		if err != nil {
			return nil, err
		}
		for i, g := range cells {
			c.Num[i] = tidy.OrMissing(add(g.Rows))
		}
	}
	return whole, nil
}

func (r *reader) exposeEntrants() {
	if r.entrants {
		r.rename(r.t.Column("population"), "exposure")
		r.also("The population is those who enter each triangle, and gives the exposure.")
		r.dropYearsWithoutDeaths()
	}
}

func (r *reader) isWanted(name string) bool {
	return slices.ContainsFunc(r.opt.Where,
		func(e config.Entry[[]string]) bool { return tidy.Fold(e.Key) == tidy.Fold(name) })
}

// findCohorts returns the column of years of birth, and one that is 1 in the upper triangles and 0 in the lower.
func (r *reader) findCohorts() (cohort, upper *tidy.Column) {
	ages, years := r.t.Column("age"), r.t.Column("year").Num
	starts := make([]float64, len(ages.Levels))
	for code, label := range ages.Levels {
		if a, err := cell.ParseAge(label); err == nil && a.IsNumbered() && a.Form <= cell.WordedAge {
			starts[code] = a.Low
		} else {
			starts[code] = math.NaN()
		}
	}
	for _, c := range r.t.Columns {
		if isMeasure(c.Name) || slices.Contains(keyRoles, c.Name) {
			continue
		}
		upper, uppers := &tidy.Column{Num: []float64{}}, 0.0
		for row := range c.Len() {
			born, err := strconv.ParseFloat(c.Text(row), 64)
			lag := years[row] - starts[ages.Codes[row]] - born
			if math.IsNaN(lag) || err != nil && cell.ShapeOf(c.Text(row)) <= cell.Mark && row > 0 {
				lag = 0 // the open group has no one year of birth
			} else if err != nil || lag != 0 && lag != 1 {
				break
			}
			upper.Num, uppers = append(upper.Num, lag), uppers+lag
		}
		if upper.Len() == c.Len() && uppers > 0 {
			return c, upper
		}
	}
	return nil, nil
}

// addingOf returns how a column's two triangles, the lower first, give the value of their square.
func (r *reader) addingOf(c *tidy.Column, cells []tidy.Group) (adding, error) {
	deaths := r.t.Column("deaths")
	pairs := slices.DeleteFunc(slices.Clone(cells), func(g tidy.Group) bool { return len(g.Rows) < 2 })
	switch {
	case c.Name == "deaths", c.Name == "exposure":
		return sumOf(c), nil
	case all(pairs, func(g tidy.Group) bool { return c.Same(g.Rows[0], g.Rows[1]) }):
		return func(rows []int) float64 { return c.Num[rows[0]] }, nil
	case c.Name == "population" && deaths != nil && !r.t.Has("exposure") && areEntrants(c.Num, deaths.Num, pairs):
		r.entrants = true
		return func(rows []int) float64 {
			lower, upper := rows[0], rows[len(rows)-1]
			if c.Num[upper] == 0 && !(c.Num[lower] > 0) {
				return 0
			}
			return census.TriangleExposure(c.Num[lower], deaths.Num[lower], c.Num[upper], deaths.Num[upper])
		}, nil
	case !isMeasure(c.Name):
		return func([]int) float64 { return math.NaN() }, nil
	}
	err := r.errorf(0, "each age has two rows in a year, which are Lexis triangles, and it is not clear how their "+
		"%s adds up", c.Name)
	if c.Name == "population" {
		err = r.orElse(err, "if it is the person-years lived, name it with %s",
			advice.Map("columns", "exposure", r.headerOf(c)))
	}
	return nil, r.orElse(err, "it can be left out with %s", r.ignoring(r.headerOf(c)))
}

// areEntrants reports whether those in an upper triangle, less its deaths, are those in the lower one of the next age.
func areEntrants(people, deaths []float64, pairs []tidy.Group) bool {
	agree, cases := 0, 0
	for i := 1; i < len(pairs); i++ {
		upper, next := pairs[i-1].Rows[1], pairs[i].Rows[0]
		if people[upper] > 0 && deaths[upper] > 0 && people[next] >= 0 {
			if cases++; math.Abs(people[upper]-deaths[upper]-people[next]) <= 0.1*deaths[upper] {
				agree++
			}
		}
	}
	return 4*agree > 3*cases
}

// dropYearsWithoutDeaths leaves out a last year that only closes the one before,
// and takes an age that nobody enters to have no deaths.
func (r *reader) dropYearsWithoutDeaths() {
	deaths, exposure := r.t.Column("deaths").Num, r.t.Column("exposure").Num
	idle := make([]bool, r.t.Len())
	var years []tidy.Key
	for _, g := range r.t.Groups("age") {
		empty := all(g.Rows, func(row int) bool { return tidy.IsMissing(deaths[row]) })
		for _, row := range g.Rows {
			if idle[row] = empty; exposure[row] == 0 && tidy.IsMissing(deaths[row]) {
				deaths[row] = 0
			}
		}
		if empty {
			years = append(years, g.Key)
		}
	}
	if r.keep(func(row int) bool { return !idle[row] }) > 0 {
		r.repair("years-left-out", "Left out, having no deaths at any age: %s.", quotedKeys(years))
	}
}

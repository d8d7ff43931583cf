package censuses

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

const (
	male   = "male"
	female = "female"
	both   = "both"
)

// sexes are in the order of a projection.Population.
var sexes = [2]string{male, female}

// A schedule is one column of a group, by age.
type schedule struct {
	tidy.Group
	ages   age.Grid
	values []float64
}

// readSigned reads a column that must have a number at every age.
func readSigned(g tidy.Group, column string) (schedule, error) {
	g, grid, err := g.ByAge()
	if err != nil {
		return schedule{}, err
	}
	s := schedule{g, grid, g.Numbers(column)}
	if s.values == nil {
		return s, g.Errorf(0, "%s holds text; it must hold numbers", column)
	}
	if i := slices.IndexFunc(s.values, tidy.IsMissing); i >= 0 {
		return s, g.Errorf(i, "%s is missing at age %s; fill it in", column, grid[i])
	}
	return s, nil
}

// readSchedule is readSigned for counts and rates, which cannot be negative.
func readSchedule(g tidy.Group, column string) (schedule, error) {
	s, err := readSigned(g, column)
	if i := slices.IndexFunc(s.values, func(x float64) bool { return x < 0 }); err == nil && i >= 0 {
		err = s.Errorf(i, "%s at age %s is %g, and cannot be negative; correct it", column, s.ages[i], s.values[i])
	}
	return s, err
}

// readPeople reads the population of each group of a table.
func readPeople(job *analysis.Job, option string, t *tidy.Table) ([]schedule, error) {
	if err := job.Need(option, t, "age", "population"); err != nil {
		return nil, err
	}
	var (
		all  []schedule
		errs diag.List
	)
	for _, g := range t.Groups("age") {
		s, err := readSchedule(g, "population")
		errs.Add(err)
		all = append(all, s)
	}
	return all, errs.Err()
}

func (s schedule) last() age.Group { return s.ages[len(s.ages)-1] }

func (s schedule) sex() string { return cmp.Or(s.Key.Text("sex"), both) }

// closed gives a last group of unstated width that of the one before it, or else the fallback.
func (s schedule) closed(fallback float64) schedule {
	if w := len(s.ages) - 1; !s.StatesWidth(w) {
		s.ages = slices.Clone(s.ages)
		if s.ages[w].Width = fallback; w > 0 {
			s.ages[w].Width = s.ages[w-1].Width
		}
	}
	return s
}

// on pools the counts into a coarser grid.
func (s schedule) on(grid age.Grid) ([]float64, error) { return age.Pool(s.values, s.ages, grid) }

// run returns the counts in as many closed groups of one width, from an age on, as can be formed.
func (s schedule) run(from, width float64) []float64 {
	var counts []float64
	for ; ; from += width {
		count, err := s.on(age.Grid{{Start: from, Width: width}})
		if err != nil {
			return counts
		}
		counts = append(counts, count[0])
	}
}

// groupsFrom returns n closed groups of one width.
func groupsFrom(start, width float64, n int) age.Grid {
	grid := make(age.Grid, n)
	for i := range grid {
		grid[i] = age.Group{Start: start + width*float64(i), Width: width}
	}
	return grid
}

// An area is the schedules that differ in nothing but sex.
type area struct {
	key     tidy.Key
	members []schedule
}

func areas(all []schedule) []area {
	var found []area
	places := map[string]int{}
	for _, s := range all {
		key := s.Key.Without("sex")
		id := fmt.Sprintf("%#v", key)
		if _, seen := places[id]; !seen {
			places[id], found = len(found), append(found, area{key: key})
		}
		found[places[id]].members = append(found[places[id]].members, s)
	}
	return found
}

func (a area) of(sex string) (schedule, bool) {
	if i := slices.IndexFunc(a.members, func(s schedule) bool { return s.sex() == sex }); i >= 0 {
		return a.members[i], true
	}
	return schedule{}, false
}

func withSex(key tidy.Key, sex string) tidy.Key { return key.With("sex", tidy.Text(sex)) }

// A source is a table that an option names, split into the groups that a population may match.
type source struct {
	*tidy.Table
	pos    diag.Pos
	groups []tidy.Group
	bySex  bool // whether some group is of males or of females
	byYear bool // whether each year is a group of its own
}

// newSource checks that a table has some columns. Its groups run over age, year and the keys named within.
func newSource(job *analysis.Job, option string, t *tidy.Table, columns []string, within ...string) (*source, error) {
	groups := t.Groups(append(within, "age", "year")...)
	bySex := slices.ContainsFunc(groups, func(g tidy.Group) bool { return slices.Contains(sexes[:], g.Key.Text("sex")) })
	return &source{Table: t, pos: job.At(option), groups: groups, bySex: bySex}, job.Need(option, t, columns...)
}

// countSource is newSource for counts, which must be split by every grouping that tells the populations apart.
func countSource(job *analysis.Job, option string, ref config.Ref, groupings []string, columns ...string) (*source, error) {
	t := job.Table(ref)
	for _, name := range groupings {
		if !t.Has(name) {
			return nil, job.Errorf(option, "the population is by %s but %q is not, so its counts would be used for each; give it a column %s, or keep one with where", name, t.Name, name)
		}
	}
	s, err := newSource(job, option, t, columns)
	if slices.Contains(groupings, "year") {
		s.groups, s.byYear = t.Groups("age"), true
	}
	return s, err
}

// warnOfPeriods warns where events that are to be those of one year are labelled with several.
func warnOfPeriods(job *analysis.Job, t *tidy.Table, events string) {
	if !t.Has("year") {
		return
	}
	for _, g := range t.All().By("year") {
		if year, _ := g.Key.Get("year"); year.String() != tidy.FormatNumber(year.Num) {
			job.Check("events-of-a-period", nil).Warn("The %s of %s were taken as those of one year. If they are the total of the period, the rates are too high: divide them by its length.", events, year)
			return
		}
	}
}

func groupings(t *tidy.Table) []string { return t.Varying(t.Keys("age"), t.Rows()) }

// find returns the rows for a population, whatever their year unless the populations are of several.
func (s *source) find(key tidy.Key) (tidy.Group, error) {
	if !s.byYear {
		key = key.Without("year")
	}
	g, err := tidy.Match(s.groups, key, s.Name)
	return g, diag.Prefix(err, s.pos, "")
}

// schedule returns a column by age for a population.
func (s *source) schedule(key tidy.Key, column string) (schedule, error) {
	g, err := s.find(key)
	if err != nil {
		return schedule{}, err
	}
	return readSchedule(g, column)
}

// number returns the value in the one row that there must be for a population.
func (s *source) number(key tidy.Key, column string) (float64, error) {
	g, err := s.find(key)
	if err != nil {
		return 0, err
	}
	return onlyNumber(g, column)
}

func onlyNumber(g tidy.Group, column string) (float64, error) {
	values := g.Numbers(column)
	switch {
	case len(g.Rows) > 1:
		return 0, g.Errorf(1, "%q has more than one row where one value of %s is needed; keep one with where", g.Table.Name, column)
	case values == nil || tidy.IsMissing(values[0]):
		return 0, g.Errorf(0, "%s is missing; fill in a number", column)
	}
	return values[0], nil
}

// valueColumn returns the first of these columns that a table has, or else its only column of measured numbers.
func valueColumn(job *analysis.Job, option string, t *tidy.Table, names ...string) (string, error) {
	for _, name := range names {
		if c, err := t.Find(name); err == nil {
			return c.Name, nil
		}
	}
	values := slices.DeleteFunc(t.Values(), func(name string) bool {
		return name == "projected" || name == "n" || strings.HasSuffix(tidy.Fold(name), "code") || t.Column(name).IsText()
	})
	if len(values) == 1 {
		return values[0], nil
	}
	return "", job.Need(option, t, names[0])
}

// orEmpty turns the NaNs of a compute package into empty cells.
func orEmpty(values []float64) []float64 {
	for i, x := range values {
		values[i] = tidy.OrMissing(x)
	}
	return values
}

// ratio returns scale × part / whole, or an empty cell when the whole is zero.
func ratio(scale, part, whole float64) float64 {
	if whole == 0 || math.IsNaN(part+whole) {
		return tidy.Missing
	}
	return scale * part / whole
}

// namingAges words an error about a negative count with the ages that it is about.
func namingAges(err error, grid age.Grid, wayOut string) error {
	if negative := (*census.NegativeError)(nil); errors.As(err, &negative) {
		return fmt.Errorf("ages %s would hold %.6g people; %s", grid[negative.Group], negative.Count, wayOut)
	}
	return err
}

// about puts the name of a group before an error that has no place of its own, and places it at an option.
func about(job *analysis.Job, option string, key tidy.Key, err error) error {
	if placed := (*diag.Error)(nil); err == nil || errors.As(err, &placed) || key.String() == "" {
		return diag.Prefix(err, job.At(option), "")
	}
	return diag.Prefix(err, job.At(option), key.String()+": ")
}

// said remembers the notes that are made only once, however many groups give rise to them.
type said map[string]bool

func (s said) first(note string) bool {
	first := !s[note]
	s[note] = true
	return first
}

const (
	selvaratnamWork = "Selvaratnam, S. (1959). Population Projections for Ceylon, 1956-1981."
	dcsWork         = "Department of Census and Statistics (1978). Life Tables 1970-1972 Sri Lanka."
	manualWork      = "United Nations (1955). Manual II: Methods of Appraisal of Quality of Basic Data for Population Estimates. Population Studies 23."
)

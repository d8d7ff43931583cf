package dataset

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An ageReader turns the labels of age into groups, and clears each group's rows of what is no age.
type ageReader struct {
	*reader
	labels   *tidy.Column
	forms    []cell.Age // by code
	ages     *tidy.Column
	values   []*tidy.Column
	counts   []*tidy.Column
	schedule bool // whether the table gives values by age
	people   bool // whether each row may be one person, so that two alike are no repeat

	rows                              []int     // of the group in hand
	starts                            []float64 // and their ages
	drop                              []bool
	repeats, subtotals, empty, vacant int
	example                           tidy.Key // of a repeat
	totals                            tally
	unknown, known                    []float64 // for each count, over all groups
	opened                            bool
	infants, widened                  int
	stretched                         bool // whether that has been warned of
}

func (r *reader) readAges() error {
	a := &ageReader{reader: r, labels: r.t.Column("age")}
	if a.labels == nil {
		if r.opt.UnknownAges != "" {
			return r.optionErrorf("unknown_ages", "the data have no column age; remove unknown_ages")
		}
		return nil
	}
	if err := a.parse(); err != nil {
		return err
	}
	r.replace(a.ages)
	unnumbered := slices.ContainsFunc(a.forms, func(form cell.Age) bool { return form.Form > cell.AgesFrom })
	vague := r.vagueColumns(cell.AnyValue, cell.AnyCount)
	if a.schedule = r.isSchedule() || unnumbered && len(vague) == 1; !a.schedule && !unnumbered {
		return nil
	}
	a.values = columnsAmong(r.t,
		slices.DeleteFunc(r.t.Values(), func(name string) bool { return !isMeasure(name) && name != unnamed }))
	if a.counts = columnsAmong(r.t, countRoles); len(a.values) == 0 && len(vague) == 1 {
		a.values = vague
	}
	if len(a.counts) == 0 && unnumbered && len(a.values) == 1 && !isMeasure(a.values[0].Name) &&
		isWhole(a.values[0].Num) {
		a.counts = a.values
	}
	if deaths := r.t.Column("deaths"); deaths != nil && !r.t.Has("population") {
		a.people = slices.Contains(deaths.Num, 1) && !slices.ContainsFunc(deaths.Num,
			func(x float64) bool { return x != 0 && x != 1 })
	}
	a.drop, a.unknown, a.known = make([]bool, r.t.Len()), make([]float64, len(a.counts)), make([]float64, len(a.counts))
	groups := r.t.Groups("age")
	if err := a.settleOthers(groups); err != nil {
		return err
	}
	for _, g := range groups {
		if err := cmp.Or(r.ctx.Err(), a.clean(g)); err != nil {
			return err
		}
	}
	a.report()
	r.t.Drop(a.drop)
	return nil
}

func isWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x-math.Trunc(x) > 0 })
}

func (a *ageReader) parse() error {
	var errs diag.Causes
	a.forms = make([]cell.Age, len(a.labels.Levels))
	for code, row := range firstRows(a.labels) {
		if row < 0 || errs.Len() >= mostFaults {
			continue
		}
		var err error
		a.forms[code], err = cell.ParseAge(a.labels.Levels[code])
		errs.Add(diag.Prefix(err, a.t.Pos(row), ""))
	}
	if errs.Len() > 0 && a.tile() {
		errs = diag.Causes{}
	} else if errs.Len() > 0 {
		return a.orRecode(errs.Err())
	}
	groups, exclusive := cell.AgeGroups(a.forms)
	if exclusive {
		a.note("age-ranges",
			"Where a range of ages ends at the start of the next, as in 0-1, 1-2, its end does not belong to it.")
	}
	a.ages = tidy.NewColumn("age", true)
	a.ages.Num, a.ages.Span = make([]float64, a.t.Len()), make([]float64, a.t.Len())
	for row, code := range a.labels.Codes {
		if a.ages.Num[row], a.ages.Span[row] = groups[code].Start, groups[code].Width; !a.forms[code].IsNumbered() {
			a.ages.Num[row] = tidy.Missing
		}
	}
	if widths := a.t.Column("n"); widths != nil && widths.Num != nil {
		for row, n := range widths.Num {
			if !(n >= 0) || n == 99 { // an open group has none, -1 or 99
				n, widths.Num[row] = math.Inf(1), tidy.Missing
			}
			if a.ages.Span[row] == 0 || a.form(row) == cell.WordedAge {
				a.ages.Span[row] = n
			}
		}
	}
	return nil
}

func (a *ageReader) form(row int) cell.AgeForm { return a.forms[a.labels.Codes[row]].Form }

func (a *ageReader) group(row int) age.Group {
	return age.Group{Start: a.ages.Num[row], Width: a.ages.Span[row]}
}

// isEmpty reports whether a row has no value of any measure.
func (a *ageReader) isEmpty(row int) bool {
	for _, c := range a.values {
		if !tidy.IsMissing(c.Num[row]) {
			return false
		}
	}
	return len(a.values) > 0
}

func (a *ageReader) kept(rows []int) []int {
	return slices.DeleteFunc(rows, func(row int) bool { return a.drop[row] })
}

// longestSchedule is the most rows of one group among which overlaps are mended.
// More than that are not one schedule, and comparing them would take very long.
const longestSchedule = 1000

func (a *ageReader) clean(g tidy.Group) error {
	if a.reshape && all(g.Rows, a.isEmpty) {
		for _, row := range g.Rows {
			a.drop[row] = true
		}
		a.vacant++
		return nil
	}
	var totals, unknown, open, infants []int
	a.rows = append(a.rows[:0], g.Rows...)
	rows := slices.DeleteFunc(a.rows, func(row int) bool {
		switch a.form(row) {
		case cell.AllAges:
			totals, a.drop[row] = append(totals, row), true
		case cell.UnknownAge:
			unknown, a.drop[row] = append(unknown, row), true
		case cell.OpenClass:
			open = append(open, row)
		case cell.InfantAge:
			infants = append(infants, row)
		default:
			return a.form(row) == cell.NoAge
		}
		return true
	})
	// Youngest first, and of two that start alike, the wider.
	order := func(x, y int) int {
		return cmp.Or(cmp.Compare(a.ages.Num[x], a.ages.Num[y]), cmp.Compare(a.ages.Span[y], a.ages.Span[x]))
	}
	if !slices.IsSortedFunc(rows, order) {
		slices.SortStableFunc(rows, order)
	}
	rows, err := a.joinInfancy(rows, infants)
	if err != nil {
		return err
	}
	if a.origin.WiderAges {
		rows = a.widen(rows)
	}
	for _, row := range open {
		if rows, err = a.placeOpenClass(rows, row); err != nil {
			return err
		}
	}
	if a.overlaps(rows) && len(rows) <= longestSchedule && a.schedule && !a.people {
		rows = a.dropSubtotals(a.dropEmptyRivals(a.dropRepeats(g.Key, rows)))
	}
	if len(rows) > 0 && !a.overlaps(rows) {
		a.settleTotals(g.Key, rows, totals, unknown)
		a.findAbsent(rows)
	}
	return nil
}

func (a *ageReader) overlap(first, second int) bool {
	return a.ages.Num[first] == a.ages.Num[second] || a.group(first).End() > a.ages.Num[second]
}

func (a *ageReader) overlaps(rows []int) bool {
	for i := 1; i < len(rows); i++ {
		if a.overlap(rows[i-1], rows[i]) {
			return true
		}
	}
	return false
}

// placeOpenClass starts the open group after the last age that has a value.
func (a *ageReader) placeOpenClass(rows []int, open int) ([]int, error) {
	if a.isEmpty(open) {
		a.drop[open], a.empty = true, a.empty+1
		return rows, nil
	}
	for len(rows) > 0 && a.isEmpty(rows[len(rows)-1]) {
		a.drop[rows[len(rows)-1]], a.empty, rows = true, a.empty+1, rows[:len(rows)-1]
	}
	if len(rows) == 0 || a.group(rows[len(rows)-1]).IsOpen() {
		label := a.labels.Text(open)
		err := diag.Errorf(a.t.Pos(open), "it is not clear where the age group %q starts; write it as 85+, say", label)
		return nil, a.orElse(err, "or leave it out with %s", a.dropping("age", label))
	}
	last := a.group(rows[len(rows)-1])
	a.ages.Num[open], a.ages.Span[open], a.opened = last.Start+max(last.Width, 1), math.Inf(1), true
	return append(rows, open), nil
}

func (a *ageReader) dropRepeats(key tidy.Key, rows []int) []int {
	for i := 1; i < len(rows); i++ {
		x, y := rows[i-1], rows[i]
		if a.group(x) == a.group(y) && !slices.ContainsFunc(a.t.Columns,
			func(c *tidy.Column) bool { return !c.Same(x, y) }) {
			a.drop[y], a.repeats = true, a.repeats+1
			if a.example == nil {
				a.example = key.With("age", tidy.Age(a.group(y)))
			}
		}
	}
	return a.kept(rows)
}

// dropEmptyRivals settles a file that has both 80+ and 80, 85 and so on, with only one set filled in.
func (a *ageReader) dropEmptyRivals(rows []int) []int {
	for i, wide := range rows {
		for _, row := range rows[i+1:] {
			if !a.overlap(wide, row) {
				break
			}
			if a.isEmpty(wide) != a.isEmpty(row) && a.group(wide) != a.group(row) {
				loser := map[bool]int{true: wide, false: row}[a.isEmpty(wide)]
				if !a.drop[loser] {
					a.drop[loser], a.empty = true, a.empty+1
				}
			}
		}
	}
	return a.kept(rows)
}

// dropSubtotals drops a group whose counts are the sums of the narrower groups that fill it.
func (a *ageReader) dropSubtotals(rows []int) []int {
	for i := len(rows) - 2; i >= 0 && len(a.counts) > 0; i-- {
		wide := a.group(rows[i])
		var parts []int
		for _, row := range rows[i+1:] {
			if a.ages.Num[row] >= wide.End() {
				break
			} else if !a.drop[row] {
				parts = append(parts, row)
			}
		}
		if len(parts) < 2 || a.ages.Num[parts[0]] != wide.Start || a.overlaps(parts) ||
			a.group(parts[len(parts)-1]).End() > wide.End() {
			continue
		}
		if all(a.counts, func(c *tidy.Column) bool { return a.addsUp(c, parts, c.Num[rows[i]]) }) {
			a.drop[rows[i]], a.subtotals = true, a.subtotals+1
		}
	}
	return a.kept(rows)
}

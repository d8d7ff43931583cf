package projection

import (
	"cmp"
	"slices"
	"time"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A headcount is the total that a census or another projection gives at one time.
type headcount struct {
	label string
	year  int
	date  time.Time // zero if only the year is known
	at    float64
	bySex map[string]float64
}

// headcounts takes a table of totals by date or by year, which may be by age and sex too.
func (p *projector) headcounts(option string, t *tidy.Table) (*agesex.Source, error) {
	if err := agesex.NeedGroupings(p.job, option, t, p.groupings); err != nil {
		return nil, err
	}
	return agesex.NewSource(p.job, option, t, []string{"population", timeColumn(t)}, "year", "sex", timeColumn(t))
}

func timeColumn(t *tidy.Table) string {
	if c := input.Find(t, "date"); c != nil {
		return c.Name
	}
	return "year"
}

// readHeadcounts adds up the population of a group of such a table, in order of time.
func (p *projector) readHeadcounts(g tidy.Group) ([]headcount, error) {
	var (
		counts []headcount
		errs   diag.List
	)
	column := timeColumn(g.Table)
	for _, part := range g.By(column) {
		when, _ := part.Key.Get(column)
		bySex, err := totalsBySex(part)
		errs.Add(err)
		count := headcount{label: when.String(), year: int(when.Num), at: when.Num, bySex: bySex}
		if date, err := time.Parse(time.DateOnly, count.label); err == nil {
			count.year, count.date, count.at = date.Year(), date, p.clock.place(date)
		} else if !(count.at > 0 && count.at < 1e4) {
			errs.Add(part.Errorf(0, "%q is neither a year nor a date; write it as 1971 or 1971-10-09", count.label))
		}
		counts = append(counts, count)
	}
	slices.SortStableFunc(counts, func(a, b headcount) int { return cmp.Compare(a.at, b.at) })
	return counts, errs.Err()
}

// totalsBySex returns the population of each sex in a group. Both together are its own total, or else the sum.
func totalsBySex(g tidy.Group) (map[string]float64, error) {
	parts, totals := []tidy.Group{g}, map[string]float64{}
	if g.Table.Has("sex") {
		parts = g.By("sex")
	}
	for _, part := range parts {
		total, err := totalOf(part)
		if err != nil {
			return nil, err
		}
		if total <= 0 {
			return nil, part.Errorf(0, "the population is %g, and must be above zero; correct it", total)
		}
		totals[cmp.Or(part.Key.Text("sex"), agesex.Both)] = total
	}
	if males, females := totals[agesex.Male], totals[agesex.Female]; males > 0 && females > 0 {
		totals[agesex.Both] = cmp.Or(totals[agesex.Both], males+females)
	}
	return totals, nil
}

func totalOf(g tidy.Group) (float64, error) {
	if !g.Table.Has("age") {
		return agesex.OnlyNumber(g, "population")
	}
	s, err := agesex.Read(g, "population")
	return s.Total(), err
}

// totalsAt returns the males and females of a course at a time, or false if that lies outside it.
func (p *projector) totalsAt(c *course, at float64) (totals [2]float64, ok bool) {
	steps := (at - p.clock.at) / float64(p.clock.width)
	if steps < -1e-9 || steps > float64(p.clock.steps)+1e-9 {
		return totals, false
	}
	step := min(max(int(steps), 0), p.clock.steps-1)
	along := min(max(steps-float64(step), 0), 1)
	for sex := range totals {
		totals[sex] = projection.Between(floats.Sum(c.states[step][sex]), floats.Sum(c.states[step+1][sex]), along)
	}
	return totals, true
}

// onAxis places a headcount on the axis of the projection's own years.
func (p *projector) onAxis(count headcount) tidy.Value {
	return tidy.Period(count.label, float64(p.clock.year)+count.at-p.clock.at)
}

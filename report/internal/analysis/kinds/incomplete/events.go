package incomplete

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A spell is the events of one year or period, with the weight that they have in the yearly mean.
type spell struct {
	tidy.Group
	start, end float64 // NaN if the events are not dated
	years      float64 // that its counts cover
	weight     float64
}

// spellsOf returns the years or periods of a group that bear on the censuses, with weights that add up to 1.
func spellsOf(job *analysis.Job, g tidy.Group, counts []count) ([]spell, error) {
	parts := []tidy.Group{g}
	if _, fixed := g.Key.Get("year"); !fixed && g.Table.Has("year") {
		parts = g.Sorted("year").By("year")
	}
	parts = slices.DeleteFunc(parts, func(part tidy.Group) bool {
		return len(parts) > 1 && !slices.ContainsFunc(part.Numbers("deaths"), isKnown)
	})
	var spells []spell
	total := 0.0
	for _, part := range parts {
		s := newSpell(part, counts)
		if s.weight <= 0 {
			continue
		}
		if err := s.countYears(job, counts); err != nil {
			return nil, err
		}
		spells, total = append(spells, s), total+s.weight
	}
	if spells == nil {
		return nil, g.Errorf(0, "none of these deaths fall in the time of the census, or between the two (%g to %g); "+
			"give the deaths of those years, or correct the years", counts[0].year, counts[len(counts)-1].year)
	}
	if len(spells) < len(parts) {
		job.Check("years-left-out", nil).Once().Note("Only the deaths from %g to %g are used, as the others lie "+
			"beyond the time of the censuses.", math.Floor(spells[0].start), math.Ceil(spells[len(spells)-1].end)-1)
	}
	for i := range spells {
		spells[i].weight /= total
	}
	return spells, nil
}

// newSpell weighs a year by its time between two censuses, or within a year and a half of a lone one.
func newSpell(g tidy.Group, counts []count) spell {
	s := spell{Group: g, start: math.NaN(), end: math.NaN(), weight: 1}
	year, dated := g.Key.Get("year")
	if !dated {
		return s
	}
	s.start, s.end = year.Years()
	s.end++
	from, to := counts[0].time, counts[len(counts)-1].time
	if len(counts) == 1 {
		from, to = counts[0].year-1, counts[0].year+2
	}
	if !math.IsNaN(from) {
		s.weight = min(s.end, to) - max(s.start, from)
	}
	return s
}

func (s *spell) countYears(job *analysis.Job, counts []count) (err error) {
	if year, _ := s.Key.Get("year"); year.IsPeriod() && len(counts) == 2 && job.DeathsOver() == 0 {
		return s.Errorf(0, "these deaths may be the total of the period or a yearly mean; set deaths_over to the "+
			"years that they cover (%.4g by their label), or to 1 if they are yearly", s.end-s.start)
	}
	s.years, err = input.Data(job).Years(s.Group)
	return err
}

// middle returns the mean time of the events, or NaN.
func middle(spells []spell) (time float64) {
	for _, s := range spells {
		time += s.weight * (s.start + s.end) / 2
	}
	return time
}

// yearly returns the mean of a column in a year, in the age groups that all the spells can form.
func yearly(spells []spell, column string, read func(tidy.Group, string) (agesex.Schedule, error)) (
	mean agesex.Schedule, err error,
) {
	for i, s := range spells {
		events, err := read(s.Group, column)
		if err != nil {
			return mean, err
		}
		if err := needAllAges(events, column); err != nil {
			return mean, err
		}
		floats.Scale(s.weight/s.years, events.Values)
		if i > 0 {
			grid := age.Common(mean.Ages, events.Ages)
			events = onGrid(events, grid)
			floats.Add(events.Values, onGrid(mean, grid).Values)
		}
		mean = events
	}
	return mean, nil
}

// needAllAges refuses counts that do not run from birth to an open group.
func needAllAges(s agesex.Schedule, column string) error {
	switch last := s.Last(); {
	case s.Ages[0].Start != 0:
		return s.Errorf(0, "%s starts at age %g, and is needed at every age; add the younger ones",
			column, s.Ages[0].Start)
	case !last.IsOpen():
		return s.Errorf(len(s.Rows)-1, "%s ends with the closed group %s, and the methods need all older ages too; "+
			"add them, or write the last age as %q if that is what it means", column, last, age.Open(last.Start))
	}
	return nil
}

// onGrid adds counts up on a coarser grid, all of whose bounds they have.
func onGrid(s agesex.Schedule, grid age.Grid) agesex.Schedule {
	values, _ := s.Pool(grid)
	return agesex.Schedule{Group: input.OnGrid(s.Group, s.Ages, grid), Ages: grid, Values: values}
}

// checkCentred warns of deaths that stand for a time far from the middle of that between the censuses.
func checkCentred(job *analysis.Job, spells []spell, first, second count) {
	centre := (first.time + second.time) / 2
	if off := math.Abs(middle(spells) - centre); off > max(1, (second.time-first.time)/5) {
		job.Check("deaths-off-centre", nil).Once().Warn("The deaths are those of about %.0f, and stand for the whole "+
			"time between the censuses, whose middle is in %.0f. Any growth in their number in between is taken for a "+
			"difference in completeness.", math.Floor(middle(spells)), math.Floor(centre))
	}
}

// tooFew is why a small group is left out.
const tooFew msg.Key = "There are no people at age %s, or no deaths from that age on, and the methods need both."

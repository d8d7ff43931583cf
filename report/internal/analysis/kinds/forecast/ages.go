package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// closeEmptyTail lowers the open age of all groups alike when the data thin out beyond [input.OldestAge].
func (r *reader) closeEmptyTail(groups []tidy.Group) {
	if r.OpenAge > 0 || !r.Ages.Has(math.MaxFloat64) {
		return
	}
	var hasBound, thinsOut bool
	for _, g := range groups {
		ages, years, deaths := g.Numbers("age"), g.Numbers("year"), g.Numbers("deaths")
		if deaths == nil {
			deaths = g.Numbers("mx")
		}
		hasBound = hasBound || slices.Contains(ages, input.OldestAge)
		chosen, _ := r.Years.in(r.job, "years", g.Timeline()) // an error is reported when the group is read
		for i := range min(len(ages), len(years), len(deaths)) {
			fitted := chosen.allows(years[i]) && r.Ages.Has(ages[i])
			thinsOut = thinsOut || fitted && ages[i] > input.OldestAge && !(deaths[i] > 0)
		}
	}
	if hasBound && thinsOut {
		r.OpenAge = input.OldestAge
		r.job.Check("open-group", nil).Repair().
			Note("Some ages beyond %d have no deaths, so the open group starts there.", input.OldestAge)
	}
}

// openByExpectancy opens the closed last group of life tables that all give the life expectancy there.
// The rate of the open group is then its inverse, so that the tables are the same as before.
func (r *reader) openByExpectancy(years []input.Schedule) {
	if r.hasCounts || r.closedOnly || r.noLifeTable || r.job.Given("where.age") {
		return
	}
	end := len(years[0].Ages) - 1
	last := years[0].Ages[end]
	unfit := func(year input.Schedule) bool {
		return len(year.Ages) != end+1 || year.Ages[end] != last || !(at(year.Numbers("ex"), end) > 0)
	}
	if last.IsOpen() || last.Start < input.OldAge || !r.Ages.Has(last.Start) || slices.ContainsFunc(years, unfit) {
		return
	}
	for t, year := range years {
		years[t].Ages, years[t].Rates = opened(year.Ages), append(year.Rates[:end:end], 1/year.Numbers("ex")[end])
	}
	lifetables.NoteOpened(r.job, last)
}

// regroup brings the years onto the one grid that they can all form and that the options ask for.
func (r *reader) regroup(s *series, years []input.Schedule) error {
	common, err := r.commonGrid(s, years)
	if err != nil {
		return err
	}
	wide, err := input.Regroup{OpenAge: r.OpenAge, Abridge: r.Abridge, Width: r.AgeWidth}.Grid(r.job, common)
	if err != nil {
		return err
	}
	grid := r.selected(wide)
	if len(grid) == 0 {
		return s.key.Wrap(r.job.Errorf("ages", "no whole age group lies in %s; choose from %s to %s",
			r.Ages, wide[0], wide[len(wide)-1]))
	}
	s.Ages = r.settleEnd(grid, years[len(years)-1])
	if !r.hasCounts {
		r.poolRates(s, years, !slices.Contains(common, grid[len(grid)-1]))
		return nil
	}
	for _, year := range years {
		if !slices.Equal(year.Ages, grid) {
			if year, err = year.PoolCounts(grid); err != nil {
				return err
			}
		}
		s.rows = append(s.rows, year.Group)
		s.Deaths, s.Exposure = append(s.Deaths, year.Deaths), append(s.Exposure, year.Exposure)
	}
	return nil
}

// commonGrid returns the age groups that every year can form.
func (r *reader) commonGrid(s *series, years []input.Schedule) (age.Grid, error) {
	first := years[0].Ages
	grid, firstPooled := first, -1
	for t, year := range years {
		own := year.Ages
		if slices.Equal(own, grid) {
			continue
		}
		common := age.Common(grid, own)
		mine, others := r.selected(own), r.selected(grid)
		// Counts can be added up, but no sum makes good the youngest ages where a year lacks them.
		canPool := r.hasCounts && (startAlike(own, grid) || startAlike(mine, others))
		if len(common) == 0 || !slices.Equal(mine, others) && !canPool {
			return nil, year.Errorf(0, "the age groups (%s to %s) differ from those of %s (%s to %s); "+
				"give every year the same groups, or counts that can be added up to them",
				own[0], own[len(own)-1], s.firstYear(), first[0], first[len(first)-1])
		}
		kept := r.selected(common)
		if firstPooled < 0 && (!slices.Equal(kept, others) || !slices.Equal(kept, mine)) {
			firstPooled = t
		}
		grid = common
	}
	if firstPooled >= 0 {
		r.job.Check("ages-pooled", s.key).Repair().Note("The years have different age groups, first %s and %s, "+
			"so the counts were added up into the groups that all can form, which end with %s.",
			s.firstYear(), s.labels[firstPooled], grid[len(grid)-1])
	}
	return grid, nil
}

func startAlike(a, b age.Grid) bool { return len(a) > 0 && len(b) > 0 && a[0].Start == b[0].Start }

// selected returns the groups that start in the range of the option ages.
func (r *reader) selected(grid age.Grid) age.Grid {
	return slices.DeleteFunc(slices.Clone(grid), func(g age.Group) bool {
		return !r.Ages.Has(g.Start) || r.closedOnly && g.IsOpen()
	})
}

// poolRates gives the series its rates. Its last group may be merged, by
// open_age, from several of the data's. If those cannot be pooled in some year,
// the first of them lends its rate in all, lest the series jump between the two.
func (r *reader) poolRates(s *series, years []input.Schedule, merged bool) {
	for _, year := range years {
		from := year.Ages.Index(s.Ages[0].Start)
		to := from + len(s.Ages)
		year.Rows = year.Rows[from:to]
		s.rows, s.Rates = append(s.rows, year.Group), append(s.Rates, slices.Clone(year.Rates[from:to]))
	}
	if !merged {
		return
	}
	last, lender := s.oldest(), years[0].Ages[years[0].Ages.Index(s.oldest().Start)]
	const lent msg.Key = "With no counts to add up, the death rate at age %s stands for all older ages too."
	if last.Start >= input.OldestAge {
		r.job.Check("open-group", nil).Repair().Note(lent, lender)
		return
	}
	pooled, err := pooledRates(years, last)
	if shortened := upToOldest(years); err != nil && shortened != nil {
		if pooled, err = pooledRates(shortened, last); err == nil {
			r.job.Check("open-group", nil).Repair().Note("Some rates beyond age %d are missing or zero, so the "+
				"rate at that age stands for them when the open group is pooled.", input.OldestAge)
		}
	}
	if err != nil {
		r.job.Check("open-group", s.key).Repair().Say(result.Warn, msg.Join(msg.T(lent, lender),
			msg.T("Some of their own rates are missing or zero, so they cannot be pooled. "+
				"Give the counts, or remove open_age.")))
		return
	}
	for t, rate := range pooled {
		s.Rates[t][len(s.Ages)-1] = rate
	}
}

// upToOldest returns the years with an open group from [input.OldestAge], or nil unless all have that bound.
func upToOldest(years []input.Schedule) []input.Schedule {
	years = slices.Clone(years)
	for t := range years {
		year := &years[t]
		end := year.Ages.Index(input.OldestAge) + 1
		if end == 0 {
			return nil
		}
		year.Ages, year.Rates = opened(year.Ages[:end]), year.Rates[:end]
	}
	return years
}

// pooledRates returns each year's rate in a wide last group, or NaN where even the first rate in it is unknown.
func pooledRates(years []input.Schedule, group age.Group) ([]float64, error) {
	pooled := input.Unknown(len(years))
	for t, year := range years {
		if math.IsNaN(year.Rates[year.Ages.Index(group.Start)]) {
			continue
		}
		if group.IsOpen() {
			year.Ages = opened(year.Ages)
		}
		rates, err := year.PoolRates(age.Grid{group})
		if err != nil {
			return nil, err
		}
		pooled[t] = rates[0]
	}
	return pooled, nil
}

// opened returns the grid with its last group open.
func opened(grid age.Grid) age.Grid {
	last := len(grid) - 1
	return append(slices.Clone(grid[:last]), age.Open(grid[last].Start))
}

// settleEnd returns the ages of a series, and tells the reader what its last
// group is taken to mean. The latest year shows where the data end.
func (r *reader) settleEnd(grid age.Grid, latest input.Schedule) age.Grid {
	end, last := len(latest.Ages)-1, grid[len(grid)-1]
	cut := last.End() <= latest.Ages[end].Start
	switch {
	case r.closedOnly && cut && r.Ages.Has(last.End()):
		r.job.Check("open-group", nil).Note("The open group, from age %g, is left out: "+
			"everyone in it dies, so it has no probability to model.", last.End())
		return grid
	case r.closedOnly, r.noLifeTable:
		return grid
	case cut:
		noteNoLifeTable(r.job, last)
		return grid
	case !r.hasCounts && !last.IsOpen() && last.Start < input.OldestAge:
		last = latest.Ages[end] // rates are pooled from the data's own groups, so the last of those is opened
	}
	return openEnd(r.job, grid, last, latest.StatesWidth(end))
}

// openEnd opens a grid that reaches to the end of the data, if the rate of
// their last group may stand for all older ages. stated is whether they give its width.
func openEnd(job *analysis.Job, grid age.Grid, last age.Group, stated bool) age.Grid {
	filtered := job.Given("where.age")
	switch {
	case last.IsOpen() && !stated:
		status := result.Note
		if filtered {
			status = result.Warn
		}
		job.Check("open-group", nil).As(status, "The last age group is taken to mean %g and over.", last.Start)
	case last.IsOpen():
	case filtered || last.Start < input.OldAge:
		noteNoLifeTable(job, grid[len(grid)-1])
		return grid
	default:
		grid = opened(grid)
		job.Check("closed-last-age", nil).Repair().
			Warn("The data end with the closed group %s. Its death rate was taken to hold at all older ages.", last)
	}
	if first := grid[0]; first.Start == 0 && first.Width > 1 {
		lifetables.NoteNoInfants(job, first)
	}
	return grid
}

func noteNoLifeTable(job *analysis.Job, last age.Group) {
	job.Check("no-life-table", nil).
		Note("The ages end with the closed group %s, so there is no life table or life expectancy.", last)
}

package forecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A reader turns the data of a job into series.
type reader struct {
	*selection
	job *analysis.Job
	// closedOnly is true for a model that never uses the open group.
	closedOnly bool
	// singleAges is true for a model whose ages cannot be merged.
	singleAges bool
	// noLifeTable is true for a model that takes the last group as it is, open or closed.
	noLifeTable bool
	hasCounts   bool
	deathsOver  float64
	// among is a grouping whose members are fitted together, and so must omit the same shocks.
	among string
}

// readSeries returns a series for each group of the job's data.
func readSeries(job *analysis.Job, opt *selection) ([]*series, error) {
	return (&reader{selection: opt, job: job}).read()
}

func (r *reader) read() ([]*series, error) {
	data, err := r.job.Data()
	if err != nil {
		return nil, err
	}
	if err := r.job.Need("data", data, "age", "year"); err != nil {
		return nil, err
	}
	if r.Abridge && r.AgeWidth > 0 {
		return nil, r.job.Errorf("age_width", "abridge and age_width ask for different age groups; keep one of them")
	}
	if data, err = r.chooseColumns(data); err != nil {
		return nil, err
	}
	groups := input.Groups(r.job, data, "age", "year")
	if err := r.checkYears(data); err != nil {
		return nil, err
	}
	r.closeEmptyTail(groups)
	all, err := analysis.Map(r.job, groups, r.readGroup)
	if r.Omit.hasShocks() {
		omitShocks(all, r.among)
	}
	for _, s := range all {
		if !r.noLifeTable { // to excess deaths, a sudden change is the subject and no fault
			reviewLastYears(r.job, s.take(s.keptRows()))
		}
	}
	return all, err
}

// chooseColumns settles whether counts or rates are fitted, and drops counts that are not.
func (r *reader) chooseColumns(data *tidy.Table) (*tidy.Table, error) {
	atRisk := input.AtRisk(data)
	if !data.Has("mx") && !data.Has("deaths", atRisk) {
		return nil, r.job.Errorf("data", "a forecast needs deaths with exposure or population, or else mx, "+
			"but the columns are %s; name the right one with columns: {mx: HEADER}, "+
			"or pass qx or lx through a life-table analysis first", diag.Some(data.Names(), 12))
	}
	r.hasCounts, r.deathsOver = atRisk != "" && r.coversRates(data, atRisk), 1
	if !r.hasCounts {
		return data.Without("deaths", "exposure", "population"),
			r.job.Refuse("adds up deaths and people, and the data have only rates", "age_width", "abridge")
	}
	if atRisk == "population" && data.Has("deaths") {
		r.deathsOver = cmp.Or(r.job.DeathsOver(), 1)
	}
	return data, nil
}

// coversRates reports whether every rate has its people at risk beside it.
func (r *reader) coversRates(data *tidy.Table, atRisk string) bool {
	for row, rate := range data.All().Numbers("mx") {
		if !tidy.IsMissing(rate) && tidy.IsMissing(at(data.Column(atRisk).Num, row)) {
			r.job.Check("counts-unused", nil).
				Note("Some rates have no %s beside them, so the fit uses the rates alone.", msg.Name(atRisk))
			return false
		}
	}
	return true
}

func (r *reader) readGroup(g tidy.Group) (*series, error) {
	s := &series{key: g.Key, Data: new(forecast.Data), deathsOver: r.deathsOver, singleAges: r.singleAges}
	years, err := r.readYears(s, g)
	if err != nil {
		return nil, err
	}
	r.openByExpectancy(years)
	if err := r.regroup(s, years); err != nil {
		return nil, err
	}
	if err := s.Validate(); err != nil {
		return nil, s.explainOrLeaveOut(err)
	}
	s = r.dropEmptyEnds(s)
	return s, reviewData(r.job, s)
}

// readYears gives the series its years, and returns the schedule of each on its own ages.
func (r *reader) readYears(s *series, g tidy.Group) ([]input.Schedule, error) {
	all := g.Numbers("year")
	if i := slices.IndexFunc(all, tidy.IsMissing); i >= 0 || all == nil {
		return nil, g.Errorf(max(i, 0), "the year is missing or is no number; fill it in or remove the row")
	}
	chosen, err := r.Years.in(r.job, "years", g.Timeline())
	if err != nil {
		return nil, g.Key.Wrap(err)
	}
	omitted, err := r.Omit.in(r.job, "omit", g.Timeline())
	if err != nil {
		return nil, g.Key.Wrap(err)
	}
	var years []input.Schedule
	var errs diag.List
	for _, rows := range r.observedYears(g.Key, g.Sorted("year").By("year")) {
		year, _ := rows.Key.Get("year")
		if !chosen.allows(year.Num) {
			s.skipped = append(s.skipped, year.Num)
			continue
		}
		if omitted.has(year.Num) {
			s.omitted = append(s.omitted, year.Num)
		}
		if slices.Contains(s.Years, year.Num) {
			errs.Add(rows.Errorf(0, "this period has the same midpoint as %s; keep one of them with where",
				s.lastYear()))
		}
		schedule, err := r.readYear(rows)
		errs.Add(err)
		s.Years, s.labels, years = append(s.Years, year.Num), append(s.labels, year), append(years, schedule)
	}
	if len(years) == 0 {
		return nil, g.Key.Wrap(r.job.Errorf("years", "no year lies in %s; choose within %g-%g",
			r.Years, slices.Min(all), slices.Max(all)))
	}
	return years, errs.Err()
}

// readYear reads one year's counts or rates. A rate beside its exposure stands in for missing deaths.
func (r *reader) readYear(g tidy.Group) (input.Schedule, error) {
	year, err := input.Data(r.job).Read(g)
	if err != nil {
		return year, err
	}
	if r.hasCounts && year.Deaths == nil {
		year.Deaths = input.Unknown(len(year.Ages))
	}
	for x, rate := range year.Rates {
		switch {
		case r.hasCounts && !math.IsNaN(year.Deaths[x]):
		case rate < 0:
			return year, year.Errorf(x, "mx at age %s is %g, and cannot be negative; correct it", year.Ages[x], rate)
		case r.hasCounts && !math.IsNaN(rate*at(year.Exposure, x)):
			year.Deaths[x] = rate * year.Exposure[x]
			r.job.Check("deaths-from-rates", nil).Repair().Note("Where the data give a rate and the people at risk " +
				"but no deaths, the deaths are taken as their product.")
		}
	}
	return year, nil
}

func isProjected(year tidy.Group) bool {
	return slices.Contains(year.Numbers("projected"), 1)
}

// observedYears leaves out the years that the publisher projected, unless years are asked for or there are no others.
func (r *reader) observedYears(key tidy.Key, years []tidy.Group) []tidy.Group {
	observed := slices.DeleteFunc(slices.Clone(years), isProjected)
	chosen := len(r.Years) > 0 || r.job.Given("where.year") || r.job.Given("where.projected")
	if chosen || len(observed) == len(years) || len(observed) == 0 {
		return years
	}
	first, _ := years[slices.IndexFunc(years, isProjected)].Key.Get("year")
	r.job.Check("projected-years", key).Repair().Note("From %s on the data are their publisher's projection, "+
		"and were left out. To fit them too, name them under years.", first)
	return observed
}

// dropEmptyEnds leaves out the first and last years if they have no rates, as
// when the population runs on beyond the deaths.
func (r *reader) dropEmptyEnds(s *series) *series {
	known := indices(len(s.Years), s.isKnown)
	if len(known) == 0 || known[0] == 0 && known[len(known)-1] == s.last() {
		return s
	}
	s = s.take(indices(len(s.Years), func(t int) bool { return t >= known[0] && t <= known[len(known)-1] }))
	r.job.Check("empty-years", s.key).Repair().Note("The years at the start or the end that have no death rates "+
		"were left out, which leaves %s to %s.", s.firstYear(), s.lastYear())
	return s
}

package censuses

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type censusOptions struct {
	Dates    []config.Date                                     `yaml:"dates" doc:"The days of censuses whose counts to foretell."`
	Counts   config.Ref                                        `yaml:"counts" doc:"What later censuses counted, by date or by year."`
	Coverage config.Either[config.PerSex[float64], config.Ref] `yaml:"coverage" min:"0.05" max:"1.5" doc:"The share of the people that a census counts, or a table of it; 1 by default."`
}

// A tally is someone else's totals at one time.
type tally struct {
	label string
	year  int
	date  time.Time // zero if only the year is known
	at    float64
	bySex map[string]float64
}

// tallies adds up the population in a group by date, or else by year, and by sex.
func (p *projector) tallies(g tidy.Group) ([]tally, error) {
	by := timeColumn(g.Table)
	var (
		all  []tally
		errs diag.List
	)
	for _, part := range g.By(by) {
		when, _ := part.Key.Get(by)
		t := tally{label: when.String(), year: int(when.Num), at: when.Num}
		if date, err := time.Parse(time.DateOnly, t.label); err == nil {
			t.year, t.date, t.at = date.Year(), date, p.clock.place(date)
		} else if !(t.at > 0 && t.at < 1e4) {
			errs.Add(part.Errorf(0, "%q is neither a year nor a date; write it as 1971 or 1971-10-09", t.label))
		}
		var err error
		t.bySex, err = totalsBySex(part)
		errs.Add(err)
		all = append(all, t)
	}
	slices.SortStableFunc(all, func(a, b tally) int { return cmp.Compare(a.at, b.at) })
	return all, errs.Err()
}

func totalsBySex(g tidy.Group) (map[string]float64, error) {
	parts, totals := []tidy.Group{g}, map[string]float64{}
	if g.Table.Has("sex") {
		parts = g.By("sex")
	}
	for _, part := range parts {
		var (
			total float64
			err   error
		)
		if g.Table.Has("age") {
			var s schedule
			s, err = readSchedule(part, "population")
			total = floats.Sum(s.values)
		} else {
			total, err = onlyNumber(part, "population")
		}
		if err == nil && total <= 0 {
			err = part.Errorf(0, "the population is %g, and must be above zero; correct it", total)
		}
		if err != nil {
			return nil, err
		}
		totals[cmp.Or(part.Key.Text("sex"), both)] = total
	}
	if totals[both] == 0 && totals[male] > 0 && totals[female] > 0 {
		totals[both] = totals[male] + totals[female]
	}
	return totals, nil
}

// totalsAt returns the males and females of a course at a time, or false if that lies outside it.
func (p *projector) totalsAt(c *course, at float64) (totals [2]float64, ok bool) {
	steps := (at - p.clock.at) / float64(p.clock.width)
	if steps < -1e-9 || steps > float64(p.clock.steps)+1e-9 {
		return totals, false
	}
	i := min(max(int(steps), 0), p.clock.steps-1)
	for sex := range totals {
		totals[sex] = projection.Between(floats.Sum(c.states[i][sex]), floats.Sum(c.states[i+1][sex]), min(max(steps-float64(i), 0), 1))
	}
	return totals, true
}

// onAxis places a tally on the axis of the projection's own years.
func (p *projector) onAxis(t tally) tidy.Value {
	return tidy.Period(t.label, float64(p.clock.year)+t.at-p.clock.at)
}

func (p *projector) coverage(key tidy.Key) (coverage [2]float64, err error) {
	option := p.opt.Census.Coverage
	var given *source
	if option.Second != nil {
		if given, err = newSource(p.job, "census.coverage", p.job.Table(*option.Second), []string{"coverage"}); err != nil {
			return coverage, err
		}
	}
	for sex, name := range sexes {
		if given != nil {
			coverage[sex], err = given.number(withSex(key, name), "coverage")
		} else {
			coverage[sex], err = share(*cmp.Or(option.First, &config.PerSex[float64]{}), name)
		}
		if err == nil && (coverage[sex] < 0.05 || coverage[sex] > 1.5) {
			err = p.job.Errorf("census.coverage", "the coverage is %g; give it as a share, such as 0.96", coverage[sex])
		}
		if err != nil {
			return coverage, diag.Prefix(err, p.job.At("census.coverage"), "")
		}
	}
	return coverage, nil
}

// A review sets the courses beside later censuses.
type review struct {
	*projector
	counts                            *source
	expected, outcome, counted, whole *tidy.Builder
}

// outcome adds the tables of later censuses, and returns the layers that mark them in a figure.
func (p *projector) outcome(courses []*course) ([]result.Layer, error) {
	opt := p.opt.Census
	if len(opt.Dates) == 0 && !opt.Counts.IsSet() {
		if opt.Coverage.IsSet() {
			return nil, p.job.Errorf("census.coverage", "coverage applies to later censuses; give their dates or counts, or remove it")
		}
		return nil, nil
	}
	r := review{p, nil, tidy.NewBuilder("expected-counts", msg.T("What a census should count")), tidy.NewBuilder("outcome", msg.T("Expected counts against later censuses")), tidy.NewBuilder("", msg.T("")), tidy.NewBuilder("", msg.T(""))}
	if opt.Counts.IsSet() {
		var err error
		if r.counts, err = countSource(p.job, "census.counts", opt.Counts, p.groupings, "population", timeColumn(p.job.Table(opt.Counts))); err != nil {
			return nil, err
		}
		r.counts.groups = tallyGroups(r.counts.Table)
	}
	var errs diag.List
	for _, c := range courses {
		coverage, err := p.coverage(c.key)
		if err == nil {
			err = errors.Join(r.foretell(c, coverage), r.judge(c, coverage, c.variant == courses[0].variant))
		}
		errs.Add(err)
	}
	p.describe("A census is expected to count the projected total of each sex, interpolated at a constant rate of growth, times its coverage.", `C = c \, A \, (Z/A)^v`, "")
	for _, b := range []*tidy.Builder{r.expected, r.outcome} {
		t := describeCounts(b.Table()).Describe("gap", msg.Label("Gap (%)"), 1)
		if c := t.Column("population"); c != nil {
			c.Label = msg.T("Projected")
		}
		p.job.Add(t)
	}
	return []result.Layer{
		{Table: r.counted.Table(), Mark: result.Points, X: "year", Y: "population", Name: msg.T("counted")},
		{Table: r.whole.Table(), Mark: result.Points, X: "year", Y: "population", Name: msg.T("counted, with those missed")},
	}, errs.Err()
}

// tallyGroups splits a table of totals by everything but age, sex and time.
func tallyGroups(t *tidy.Table) []tidy.Group { return t.Groups("age", "year", "sex", timeColumn(t)) }

func timeColumn(t *tidy.Table) string {
	if c, err := t.Find("date"); err == nil {
		return c.Name
	}
	return "year"
}

// expectation returns the projected population of a sex, or of both, and how many of them a census would count.
func expectation(sex string, totals, coverage [2]float64) (projected, expected float64) {
	for i, name := range sexes {
		if sex == name || sex == both {
			projected, expected = projected+totals[i], expected+totals[i]*coverage[i]
		}
	}
	return projected, expected
}

func (r review) foretell(c *course, coverage [2]float64) error {
	for _, date := range r.opt.Census.Dates {
		totals, ok := r.totalsAt(c, r.clock.place(date.Time))
		if !ok {
			return r.job.Errorf("census.dates", "%s is outside the projection, %d to %d; remove it, or raise until", day(date.Time), r.clock.year, r.opt.Until)
		}
		for _, sex := range config.Sexes {
			projected, expected := expectation(sex, totals, coverage)
			r.expected.Add(withSex(c.named().With("date", tidy.Text(date.Format(time.DateOnly))), sex), tidy.Num("population", projected), tidy.Num("expected", expected))
		}
	}
	return nil
}

// judge holds a course against the counts, which it also marks for the figure if asked.
func (r review) judge(c *course, coverage [2]float64, mark bool) error {
	if r.counts == nil {
		return nil
	}
	g, err := r.counts.find(c.key)
	if err != nil {
		return err
	}
	tallies, err := r.tallies(g)
	if err != nil {
		return err
	}
	var outside []string
	last, gap := "", 0.0
	for _, t := range tallies {
		totals, ok := r.totalsAt(c, t.at)
		if !ok {
			outside = append(outside, t.label)
			continue
		}
		for _, sex := range config.Sexes {
			projected, expected := expectation(sex, totals, coverage)
			counted, given := t.bySex[sex]
			if !given {
				continue
			}
			last, gap = t.label, 100*(expected/counted-1)
			r.outcome.Add(withSex(c.named().With("date", tidy.Text(t.label)), sex), tidy.Num("population", projected), tidy.Num("expected", expected), tidy.Num("counted", counted), tidy.Num("gap", gap))
			if key := c.key.With("year", r.onAxis(t)); mark && sex == both {
				if r.counted.Add(key, tidy.Num("population", counted)); expected != projected {
					r.whole.Add(key, tidy.Num("population", counted*projected/expected))
				}
			}
		}
	}
	if outside != nil {
		r.job.Check("counts-outside", c.key).Note("The counts of %s lie outside the projection, and are left out.", diag.Some(outside, 6))
	}
	if last != "" {
		r.job.Check("outcome", c.named()).In("outcome").As(gapStatus(gap), "At the last census within the projection, %s, the expected count differs from the real one by %+.1f%%.", last, gap)
	}
	return nil
}

// gapStatus warns of a gap, in per cent, so wide that it points to a wrong unit.
func gapStatus(gap float64) result.Status {
	if gap > 900 || gap < -90 {
		return result.Warn
	}
	return result.Note
}

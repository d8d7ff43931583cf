package projection

import (
	"cmp"
	"errors"
	"time"

	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

type censusOptions struct {
	Dates    []config.Date                                     `yaml:"dates" doc:"The days of censuses whose counts to foretell."`
	Counts   config.Ref                                        `yaml:"counts" doc:"What later censuses counted, by date or by year."`
	Coverage config.Either[config.PerSex[float64], config.Ref] `yaml:"coverage" min:"0.05" max:"1.5" doc:"The share of the people that a census counts, or a table of it; 1 by default."`
}

var expectedCount = result.Method{
	Summary: msg.T("A census is expected to count the projected total of each sex, " +
		"interpolated at a constant rate of growth, times its coverage."),
	Formulas: []string{`C = c \, A \, (Z/A)^v`},
}

// laterCensuses sets the courses beside the censuses that follow the start.
type laterCensuses struct {
	*projector
	counts, coverages *agesex.Source // nil unless their options name tables
	expected, outcome *present.Table
	// counted and withMissed are the points that mark the censuses in a figure.
	counted, withMissed *present.Table
}

// publishCensuses adds the tables of later censuses, and returns the layers that mark them in a figure.
func (p *projector) publishCensuses(courses []*course) ([]result.Layer, error) {
	if opt := p.opt.Census; len(opt.Dates) == 0 && !opt.Counts.IsSet() {
		if opt.Coverage.IsSet() {
			return nil, p.job.Errorf("census.coverage",
				"coverage applies to later censuses; give their dates or counts, or remove it")
		}
		return nil, nil
	}
	l, err := p.newLaterCensuses()
	if err != nil {
		return nil, err
	}
	var errs diag.List
	for _, c := range courses {
		coverage, err := l.coverage(c.key)
		if err == nil {
			err = errors.Join(l.foretell(c, coverage), l.judge(c, coverage, c.variant == courses[0].variant))
		}
		errs.Add(err)
	}
	p.job.Method(expectedCount)
	agesex.ShowPersons(l.expected.Publish(p.job))
	agesex.ShowPersons(l.outcome.Publish(p.job))
	marks := func(t *present.Table, name msg.Text) result.Layer {
		return result.Layer{Table: t.Table(), Mark: result.Points, X: "year", Y: "population", Name: name}
	}
	return []result.Layer{
		marks(l.counted, msg.T("counted")), marks(l.withMissed, msg.T("counted, with those missed")),
	}, errs.Err()
}

func (p *projector) newLaterCensuses() (laterCensuses, error) {
	columns := []present.Column{
		variantColumn, dateColumn, persons("population", msg.T("Projected")), persons("expected", msg.T("Expected")),
		persons("counted", msg.T("Counted")), gapColumn,
	}
	l := laterCensuses{
		projector: p,
		expected:  present.NewTable("expected-counts", msg.T("What a census should count"), columns...),
		outcome:   present.NewTable("outcome", msg.T("Expected counts against later censuses"), columns...),
		counted:   present.NewTable("", msg.Text{}), withMissed: present.NewTable("", msg.Text{}),
	}
	var errCounts, errCoverages error
	if ref := p.opt.Census.Counts; ref.IsSet() {
		l.counts, errCounts = p.headcounts("census.counts", p.job.Table(ref))
	}
	if ref := p.opt.Census.Coverage.Second; ref != nil {
		l.coverages, errCoverages = agesex.NewSource(p.job, "census.coverage",
			p.job.Table(*ref), []string{"coverage"}, "year")
	}
	return l, errors.Join(errCounts, errCoverages)
}

// coverage returns the shares of an area's males and females that a census counts.
func (l laterCensuses) coverage(key tidy.Key) (coverage [2]float64, err error) {
	const option = "census.coverage"
	for sex, name := range agesex.Sexes {
		if l.coverages != nil {
			coverage[sex], err = l.coverages.Number(agesex.WithSex(key, name), "coverage")
		} else {
			coverage[sex], err = agesex.Share(*cmp.Or(l.opt.Census.Coverage.First, &config.PerSex[float64]{}), name)
		}
		if err != nil {
			return coverage, l.job.Place(option, nil, err)
		}
		if coverage[sex] < 0.05 || coverage[sex] > 1.5 {
			return coverage, l.job.Errorf(option, "the coverage is %g; give it as a share, such as 0.96", coverage[sex])
		}
	}
	return coverage, nil
}

// expectation returns the projected population of a sex, or of both, and how many of them a census would count.
func expectation(sex string, totals, coverage [2]float64) (projected, expected float64) {
	for i, name := range agesex.Sexes {
		if sex == name || sex == agesex.Both {
			projected, expected = projected+totals[i], expected+totals[i]*coverage[i]
		}
	}
	return projected, expected
}

// foretell works out what a census should count on each of the dates.
func (l laterCensuses) foretell(c *course, coverage [2]float64) error {
	for _, date := range l.opt.Census.Dates {
		totals, ok := l.totalsAt(c, l.clock.place(date.Time))
		if !ok {
			return l.job.Errorf("census.dates", "%s is outside the projection, %d to %d; remove it, or raise until",
				msg.Date(date.Time), l.clock.year, l.opt.Until)
		}
		key := c.named().With("date", tidy.Text(date.Format(time.DateOnly)))
		for _, sex := range config.Sexes {
			projected, expected := expectation(sex, totals, coverage)
			l.expected.Add(agesex.WithSex(key, sex), tidy.Num("population", projected), tidy.Num("expected", expected))
		}
	}
	return nil
}

// judge holds a course against the real counts, which it also marks for the figure if asked.
func (l laterCensuses) judge(c *course, coverage [2]float64, mark bool) error {
	if l.counts == nil {
		return nil
	}
	g, err := l.counts.Find(c.key)
	if err != nil {
		return err
	}
	counts, err := l.readHeadcounts(g)
	if err != nil {
		return err
	}
	var outside []string
	last, gap := "", 0.0
	for _, count := range counts {
		totals, ok := l.totalsAt(c, count.at)
		if !ok {
			outside = append(outside, count.label)
			continue
		}
		for _, sex := range config.Sexes {
			counted, given := count.bySex[sex]
			if !given {
				continue
			}
			projected, expected := expectation(sex, totals, coverage)
			last, gap = count.label, 100*(expected/counted-1)
			l.outcome.Add(agesex.WithSex(c.named().With("date", tidy.Text(count.label)), sex),
				tidy.Num("population", projected), tidy.Num("expected", expected), tidy.Num("counted", counted),
				tidy.Num("gap", gap))
			if mark && sex == agesex.Both {
				l.mark(c.key.With("year", l.onAxis(count)), counted, projected, expected)
			}
		}
	}
	if outside != nil {
		l.job.Check("counts-outside", c.key).
			Note("The counts of %s lie outside the projection, and are left out.", msg.Some(outside, 6))
	}
	if last != "" {
		l.job.Check("outcome", c.named()).In("outcome").As(gapStatus(gap), "At the last census within the "+
			"projection, %s, the expected count differs from the real one by %+.1f%%.", msg.Label(last), gap)
	}
	return nil
}

func (l laterCensuses) mark(key tidy.Key, counted, projected, expected float64) {
	l.counted.Add(key, tidy.Num("population", counted))
	if expected != projected {
		l.withMissed.Add(key, tidy.Num("population", counted*projected/expected))
	}
}

// gapStatus warns of a gap, in per cent, so wide that it points to a wrong unit.
func gapStatus(gap float64) result.Status {
	if gap > 900 || gap < -90 {
		return result.Warn
	}
	return result.Note
}

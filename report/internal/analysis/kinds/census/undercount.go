package census

import (
	"errors"
	"math"

	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

var childBands = []band{
	{95, "many were missed", result.Warn},
	{98, "some were missed", result.Note},
	{102, "the two agree", result.Pass},
	{math.Inf(1), "more were counted than registered", result.Note},
}

// A childCount sets the children of one population beside those whom births and deaths lead one to expect.
type childCount struct {
	cohorts
	people  agesex.Schedule
	counted []float64
	gap     *census.GapError // in the register, if that ended the cohorts early
}

// countChildren returns a count for each sex of an area, or none if no births and deaths were given.
func (q *appraisal) countChildren(area agesex.Area) ([]childCount, error) {
	if q.cohorts == nil && q.registry.events == nil {
		return nil, nil
	}
	counts, errs := make([]childCount, len(area.Sexes)), make([]error, len(area.Sexes))
	for i, s := range area.Sexes {
		counts[i], errs[i] = q.countChildrenOf(s)
		errs[i] = q.job.Place("cohorts", s.Key, errs[i])
	}
	return counts, q.job.Place("cohorts", area.Key, analysis.Worst(errs...))
}

func (q *appraisal) countChildrenOf(people agesex.Schedule) (c childCount, err error) {
	c.people = people
	if q.cohorts != nil {
		c.cohorts, err = q.registry.givenCohorts(q.cohorts, people)
	} else {
		c.cohorts, err = q.registry.registeredCohorts(people, q.opt.Registration.Date.Time, childAge)
	}
	if err != nil && !errors.As(err, &c.gap) {
		return c, err
	}
	if len(c.ages) == 0 {
		return c, nil
	}
	if c.counted, err = people.Pool(c.ages); err != nil {
		return c, q.job.Errorf("cohorts",
			"the census cannot be set beside the cohorts: %v; give both the same age groups", err)
	}
	return c, nil
}

func (q *appraisal) scoreChildren(counts []childCount) {
	if counts == nil {
		q.job.Check("children", nil).
			Note("The count of young children was not checked, as no births and deaths were given.")
	}
	for _, c := range counts {
		c.noteUnchecked(q.job.Check("children", c.people.Key))
		if len(c.ages) > 0 {
			q.scoreCompleteness(c)
		}
	}
}

// noteUnchecked tells the reader which young children could not be checked, and why.
func (c childCount) noteUnchecked(check analysis.Finding) {
	switch {
	case c.gap != nil && c.gap.Age < 0:
		check.Note("The count from age %g on was not checked, as the births of %d are missing.",
			c.people.Ages[len(c.ages)].Start, c.gap.Year)
	case c.gap != nil:
		check.Note("The count from age %g on was not checked, as the deaths at the single age %d in %d are missing.",
			c.people.Ages[len(c.ages)].Start, c.gap.Age, c.gap.Year)
	case len(c.ages) == 0:
		check.Note("The count of young children was not checked, as no age group lies under %d.", childAge)
	}
}

func (q *appraisal) scoreCompleteness(c childCount) {
	key, percents := c.people.Key, make([]float64, len(c.counted))
	for i := range percents {
		percents[i] = quotient(100*c.counted[i], c.expected[i])
	}
	q.out.children.Add(key, append(c.cells(), tidy.Nums("expected", c.expected), tidy.Nums("population", c.counted),
		tidy.Nums("completeness", percents))...)
	check, percent := q.job.Check("children", key), quotient(100*floats.Sum(c.counted), floats.Sum(c.expected))
	if tidy.IsMissing(percent) {
		check.Note("The count of young children was not checked, as none were expected.")
		return
	}
	ages, b := config.Range{Low: c.ages[0].Start, High: c.end() - 1}, judge(percent, childBands)
	q.out.addScore(key, "completeness", percent, ages, b)
	finding := msg.T("At ages %s the census counts %.1f%% of the children "+
		"that births and deaths lead one to expect: %s.", ages, percent, b.word())
	if worst := floats.MinIdx(percents); len(percents) > 1 {
		finding = msg.Join(finding, msg.T("The share is lowest at age %s, %.1f%%.", c.ages[worst], percents[worst]))
	}
	check.In("children").Say(b.status, finding)
}

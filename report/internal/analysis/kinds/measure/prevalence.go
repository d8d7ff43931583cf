package measure

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A survey is the dataset with the prevalence of one or more conditions by age.
type survey struct {
	job                *analysis.Job
	opt                *healthyOptions
	groups             *input.Partners[tidy.Group]
	prevalence, sample *tidy.Column // sample may be nil
}

func readSurvey(job *analysis.Job, opt *healthyOptions) (s survey, err error) {
	t := job.Table(opt.Prevalence)
	if err := job.Need("prevalence", t, "age"); err != nil {
		return s, err
	}
	if s.prevalence, err = input.Numbers(t, "prevalence"); err != nil {
		return s, err
	}
	if s.sample, err = input.Numbers(t, "sample"); err != nil {
		return s, err
	}
	switch {
	case s.prevalence == nil:
		return s, job.Need("prevalence", t, "prevalence")
	case s.sample == nil && job.Given("confidence"):
		return s, job.Errorf("confidence", "limits need the number of people asked at each age; "+
			"add a column sample to %q, or remove confidence", t.Name)
	}
	s.job, s.opt, s.groups = job, opt, input.PartnersIn(job, "prevalence", t, input.AnyYear|input.StatedSex, "age")
	return s, nil
}

// A prevalence is one group of a survey, laid on the ages of a life table.
type prevalence struct {
	byAge   []float64
	first   int                // the first age group at which it is known
	sampled []measure.Estimate // nil where the sizes of the samples are not given
}

func (s survey) align(t lifetables.Table, g tidy.Group) (p prevalence, err error) {
	estimates, ages, err := s.estimates(t, g)
	if err != nil {
		return p, err
	}
	if s.sample != nil {
		p.sampled = estimates
	}
	from := ages[0].Start
	p.first = slices.IndexFunc(t.Ages, func(group age.Group) bool { return group.Start >= from })
	switch younger, check := s.opt.Younger, s.job.Check("younger-ages", nil); {
	case younger != nil && p.first == 0:
		return p, s.job.Errorf("younger", "the prevalence covers the life table from its first age; remove younger")
	case younger != nil:
		assumed := measure.Estimate{Prevalence: *younger, Covers: measure.Coverage(t.Table, age.Group{Width: from})}
		estimates, p.first = append(estimates, assumed), 0
		check.Note("The prevalence under age %g is set at %g.", from, *younger)
	case p.first < 0:
		return p, g.Errorf(0, "the prevalence starts at age %g, within the open group of the life table; "+
			"add younger ages, or set younger", from)
	case p.first > 0:
		check.Note("The prevalence is known from age %g, so the result starts at age %g.", from, t.Ages[p.first].Start)
	}
	if !slices.Equal(ages, t.Ages[p.first:]) {
		s.job.Check("prevalence-ages", nil).Note("The prevalence has other age groups than the life table. " +
			"Each value holds throughout its own group, and is weighted by the years lived there.")
	}
	p.byAge, err = measure.Prevalence(t.Table, estimates)
	return p, t.Key.Wrap(err)
}

// estimates returns a group's prevalences and their ages, of which the last is made open.
func (s survey) estimates(t lifetables.Table, g tidy.Group) ([]measure.Estimate, age.Grid, error) {
	g, ages, err := g.ByAge()
	if err != nil {
		return nil, nil, err
	}
	if last := &ages[len(ages)-1]; !last.IsOpen() {
		s.job.Check("closed-last-age", g.Key).Repair().Warn("The prevalence ends with the closed group %s, "+
			"and is taken to stay the same at all older ages.", *last)
		*last = age.Open(last.Start)
	}
	estimates := make([]measure.Estimate, len(ages))
	var errs diag.List
	for i, row := range g.Rows {
		given := s.prevalence.Num[row]
		estimates[i] = measure.Estimate{Prevalence: given / s.opt.Per, Covers: measure.Coverage(t.Table, ages[i])}
		switch {
		case tidy.IsMissing(given):
			errs.Add(g.Errorf(i, "the prevalence at age %s is missing; fill it in", ages[i]))
		case given < 0 || given > s.opt.Per:
			errs.Add(g.Errorf(i, "the prevalence at age %s is %g, and must lie between 0 and %g; "+
				"correct it, or set per: 100 for percentages", ages[i], given, s.opt.Per))
		case s.sample == nil:
		case s.sample.Num[row] > 0:
			estimates[i].Sample = s.sample.Num[row]
		default:
			errs.Add(g.Errorf(i, "the sample at age %s is %q, and must be above 0; correct it, or ignore the column",
				ages[i], s.sample.Text(row)))
		}
	}
	return estimates, ages, errs.Err()
}

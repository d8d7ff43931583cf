// Package projection is the kind that projects a population by age and sex.
package projection

import (
	"errors"
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[options]{Name: "projection",
		Doc: "A cohort-component projection of a population by age and sex, in named variants.", Run: run})
}

type options struct {
	Start       config.Either[int, config.Date] `yaml:"start" min:"1" max:"9000" doc:"The day of the base population, or its year if it stands at mid-year; by default the last year of the data."`
	Until       int                             `yaml:"until" min:"1" max:"9999" doc:"The last year; by default 25 years after the start."`
	Step        int                             `yaml:"step" min:"1" max:"5" doc:"The years in a step, 1 or 5; by default 1 if the population is by single years."`
	OpenAge     int                             `yaml:"open_age" min:"1" max:"150" doc:"Merge the ages from this one on into the open group."`
	Assumptions assumptions                     `yaml:",inline"`
	Variants    config.Map[assumptions]         `yaml:"variants" doc:"The variants by name, each with the assumptions in which it differs."`
	WorkingAges config.Range                    `yaml:"working_ages" default:"15-64" doc:"The ages that the dependency ratios count as working."`
	Census      censusOptions                   `yaml:"census" doc:"Later censuses: what they should count, and what they did."`
	Compare     []config.Ref                    `yaml:"compare" doc:"Other projections of the population, by year or by date."`
}

// A projector is a projection analysis being run.
type projector struct {
	job       *analysis.Job
	opt       *options
	data      dataTables
	clock     clock
	groupings []string // those that tell the areas apart
}

func run(job *analysis.Job, opt *options) error {
	tables, err := job.Inputs()
	if err != nil {
		return err
	}
	p := &projector{job: job, opt: opt, data: sortData(tables)}
	job.Method(cohortComponent)
	bases, err := p.readBases()
	if err != nil {
		return err
	}
	variants, err := p.readVariants()
	if err != nil {
		return err
	}
	courses, err := p.project(bases, variants)
	if err != nil {
		return err
	}
	if err := p.data.refuseUnused(job); err != nil {
		return err
	}
	return p.publish(courses)
}

var cohortComponent = result.Method{
	Summary: msg.Join(
		msg.T("At each step every age group moves up by its survival ratio, "+
			"and the last two both feed the open group."),
		msg.T("Births are women times fertility rates, with both changing evenly during the step; "+
			"k is the factor by which the rates change."),
		msg.T("Crude rates divide by the mean of the totals at the two ends of a step.")),
	Formulas: []string{
		`P'_{x+n} = P_x S_x, \quad P'_w = P_{w-n} S_{w-n} + P_w S_w, \quad P'_0 = B \, s \, S_b`,
		`B = \left(\frac n2 + a \frac{2n^2+1}{12}\right) \sum_x W_x f_x + ` +
			`\left(\frac n2 + a \frac{4n^2-1}{12}\right) \sum_x W'_x f_x, \quad a = \frac{k-1}{n}`,
	},
	References: []string{agesex.Selvaratnam1959},
}

// A course is what one variant makes of one area.
type course struct {
	base
	variant  string
	states   []projection.Population // at the start, and after each step
	steps    []projection.Step
	flows    []projection.Flows
	e0       [][2]float64 // in each step, by sex
	declines []decline    // by sex, with Campbell's method
}

// named returns the key of the course's rows.
func (c *course) named() tidy.Key { return c.key.With("variant", tidy.Text(c.variant)) }

// project returns the courses, variant by variant. An area that is too sparse in one variant is left out of all.
func (p *projector) project(bases []base, variants []*variant) ([]*course, error) {
	byArea, err := analysis.Map(p.job, bases, func(b base) ([]*course, error) {
		courses, errs := make([]*course, len(variants)), make([]error, len(variants))
		for i, v := range variants {
			courses[i], errs[i] = v.project(b)
		}
		return courses, p.job.Place("", b.key, analysis.Worst(errs...))
	})
	var courses []*course
	for i := range variants {
		for _, area := range byArea {
			courses = append(courses, area[i])
		}
	}
	return courses, err
}

func (v *variant) project(b base) (*course, error) {
	c := &course{base: b, variant: v.name, states: []projection.Population{b.people}}
	c.steps = slices.Repeat([]projection.Step{{Years: v.clock.width}}, v.clock.steps)
	migrants, errMigrants := v.migrants(b)
	if err := analysis.Worst(errMigrants, v.setSurvival(c), v.setFertility(c), v.setSexRatio(c)); err != nil {
		return nil, err
	}
	for i := range c.steps {
		var err error
		if c.steps[i].Migrants, err = migrants(i, c.states[i]); err != nil {
			return nil, err
		}
		next, flows, err := projection.Advance(c.states[i], c.steps[i])
		if err == nil && next.Total() == 0 {
			err = errors.New("nobody is left")
		}
		if err != nil {
			return nil, fmt.Errorf("in %s of the variant %q, %w; check the units of the assumptions, or lower until",
				v.clock.period(i), v.name, err)
		}
		c.states, c.flows = append(c.states, next), append(c.flows, flows)
	}
	return c, nil
}

package censuses

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[projectionOptions]{Name: "projection", Doc: "A cohort-component projection of a population by age and sex, in named variants.", Run: runProjection})
}

type projectionOptions struct {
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

type assumptions struct {
	Mortality config.Either[[]config.Ref, mortalityOptions] `yaml:"mortality" doc:"Life tables, death rates, a forecast of them or survival ratios; or the options of mortality."`
	Fertility config.Either[config.Ref, fertilityOptions]   `yaml:"fertility" doc:"Fertility rates by age, or the options of fertility."`
	SexRatio  config.Either[float64, config.Ref]            `yaml:"sex_ratio_at_birth" min:"0.5" max:"2" doc:"The boys born for each girl, as a number or by year; 1.05 by default."`
	Migration config.Either[string, migrationOptions]       `yaml:"migration" enum:"none" default:"" doc:"Net migration; none by default."`
}

const (
	defaultHorizon  = 25
	longestHorizon  = 500
	defaultSexRatio = 1.05
)

// A projector is a projection analysis being run.
type projector struct {
	job       *analysis.Job
	opt       *projectionOptions
	inputs    inputs
	clock     clock
	groupings []string // those that tell the areas apart
	method    result.Method
	said      said

	deathRates, paces *tidy.Builder // of Campbell's method
}

// A base is the population that an area starts from.
type base struct {
	key    tidy.Key
	ages   age.Grid
	people projection.Population
}

// A course is what one variant makes of one area.
type course struct {
	base
	variant string
	states  []projection.Population // at the start, and after each step
	steps   []projection.Step
	flows   []projection.Flows
	e0      [][2]float64
}

// named returns the key of the course's rows.
func (c *course) named() tidy.Key { return c.key.With("variant", tidy.Text(c.variant)) }

func runProjection(job *analysis.Job, opt *projectionOptions) error {
	p := &projector{job: job, opt: opt, said: said{}, method: projectionMethod(),
		deathRates: tidy.NewBuilder("death-rates", msg.T("Death rates in the middle of each step")), paces: tidy.NewBuilder("campbell", msg.T("The fall of each death rate"))}
	tables, err := job.Inputs()
	if err != nil {
		return err
	}
	p.inputs = sortInputs(tables)
	bases, err := p.readBases()
	if err != nil {
		return err
	}
	variants := opt.Variants
	if len(variants) == 0 {
		variants = config.Map[assumptions]{{Key: "main"}}
	}
	var (
		courses []*course
		errs    diag.List
	)
	for _, e := range variants {
		v, err := p.newVariant(e.Key, e.Value)
		if errs.Add(err); err != nil {
			continue
		}
		for _, b := range bases {
			if err := job.Context.Err(); err != nil {
				return err
			}
			c, err := v.project(b)
			errs.Add(about(job, "", b.key, err))
			courses = append(courses, c)
		}
	}
	if err := cmp.Or(errs.Err(), p.unusedInput(tables)); err != nil {
		return err
	}
	return p.publish(courses)
}

// describe adds to the note on the method, once.
func (p *projector) describe(sentence, formula, reference string) {
	if !p.said.first(sentence) {
		return
	}
	p.method.Summary = msg.Join(p.method.Summary, msg.Label(sentence))
	if formula != "" {
		p.method.Formulas = append(p.method.Formulas, formula)
	}
	if reference != "" {
		p.method.References = append(p.method.References, reference)
	}
}

func projectionMethod() result.Method {
	return result.Method{
		Summary: msg.T("At each step every age group moves up by its survival ratio, and the last two both feed the open group. " +
			"Births are women times fertility rates, with both changing evenly during the step; k is the factor by which the rates change. " +
			"Crude rates divide by the mean of the totals at the two ends of a step."),
		Formulas: []string{
			`P'_{x+n} = P_x S_x, \quad P'_w = P_{w-n} S_{w-n} + P_w S_w, \quad P'_0 = B \, s \, S_b`,
			`B = \left(\frac n2 + a \frac{2n^2+1}{12}\right) \sum_x W_x f_x + \left(\frac n2 + a \frac{4n^2-1}{12}\right) \sum_x W'_x f_x, \quad a = \frac{k-1}{n}`,
		},
		References: []string{selvaratnamWork},
	}
}

func (p *projector) readBases() ([]base, error) {
	data, err := p.fromData(p.inputs.people)
	if err != nil {
		return nil, err
	}
	if err := p.job.Need("data", data, "age", "sex", "population"); err != nil {
		return nil, err
	}
	for _, name := range []string{"variant", "projection"} {
		if slices.Contains(groupings(data), name) {
			return nil, p.job.Errorf("data", "the base population has several values of %s; keep one with where", name)
		}
	}
	if data, err = p.baseYear(data); err != nil {
		return nil, err
	}
	data = data.Without("year", "variant", "projection")
	all, err := readPeople(p.job, "data", data)
	if err != nil {
		return nil, err
	}
	if err := p.setClock(all[0]); err != nil {
		return nil, err
	}
	p.groupings = slices.DeleteFunc(groupings(data), func(name string) bool { return name == "sex" })
	var (
		bases []base
		errs  diag.List
	)
	for _, a := range areas(all) {
		b, err := p.newBase(a)
		errs.Add(err)
		bases = append(bases, b)
	}
	return bases, errs.Err()
}

// baseYear settles when the projection starts, and keeps the data of that year.
func (p *projector) baseYear(data *tidy.Table) (*tidy.Table, error) {
	start, years := &p.opt.Start, data.All().Numbers("year")
	if !start.IsSet() {
		// Years that the publisher projected are no base, unless they are asked for or there are no others.
		if observed := data.All().Matching(tidy.Condition{Column: "projected", Values: []string{"0"}}); len(observed.Rows) > 0 {
			years = observed.Numbers("year")
		}
		if len(years) == 0 || slices.Max(years) != math.Trunc(slices.Max(years)) || slices.Max(years) > 9000 {
			return nil, p.job.Errorf("start", "the data do not say in which year the base population stands; give start, as in start: 2020 or start: 2020-12-31")
		}
		if start.First = new(int(slices.Max(years))); slices.Min(years) < slices.Max(years) {
			p.job.Check("base-year", nil).Note("The projection starts from the last year observed in the data, %d.", *start.First)
		}
	}
	if start.First != nil {
		p.clock = clock{year: *start.First, at: float64(*start.First)}
	} else {
		p.clock = clock{year: start.Second.Year(), at: census.Time(start.Second.Time) - 0.5, date: start.Second.Time}
	}
	if years == nil {
		return data, nil
	}
	return data.Where([]tidy.Condition{{Column: "year", Values: []string{fmt.Sprint(p.clock.year)}, Pos: p.job.At("start")}})
}

func (p *projector) setClock(first schedule) error {
	opt := p.opt
	if opt.Step == 0 {
		if opt.Step = 5; len(first.run(0, 1)) == len(first.ages)-1 {
			opt.Step = 1
		}
	}
	opt.Until = cmp.Or(opt.Until, p.clock.year+defaultHorizon)
	switch years := opt.Until - p.clock.year; {
	case opt.Step != 1 && opt.Step != 5:
		return p.job.Errorf("step", "a step is 1 or 5 years, not %d", opt.Step)
	case years <= 0 || years > longestHorizon:
		return p.job.Errorf("until", "%d must be after the start, %d, by at most %d years", opt.Until, p.clock.year, longestHorizon)
	case years%opt.Step != 0:
		return p.job.Errorf("until", "steps of %d years from %d do not end in %d; choose %d", opt.Step, p.clock.year, opt.Until, opt.Until+opt.Step-years%opt.Step)
	default:
		p.clock.width, p.clock.steps = opt.Step, years/opt.Step
	}
	return nil
}

func (p *projector) newBase(a area) (b base, err error) {
	m, hasMales := a.of(male)
	f, hasFemales := a.of(female)
	if !hasMales || !hasFemales {
		return b, a.members[0].Errorf(0, "a projection needs both males and females; add the missing sex")
	}
	if len(a.members) > 2 {
		p.job.Check("both-sexes", nil).Note("Only males and females are projected; the data's other rows are not used.")
	}
	n := p.clock.width
	open := int(min(m.last().Start, f.last().Start, 150)) / n * n
	if asked := p.opt.OpenAge; asked > open || asked%n != 0 {
		return b, p.job.Errorf("open_age", "the open group cannot start at %d; choose a multiple of %d up to %d", asked, n, open)
	}
	b = base{key: a.key, ages: age.Regular(n, cmp.Or(p.opt.OpenAge, open))}
	for sex, s := range [2]schedule{m, f} {
		if b.people[sex], err = s.on(b.ages); err != nil || len(b.ages) < 2 || b.ages[0].Width == 0 {
			return b, s.Errorf(0, "ages %s to %s do not make groups as wide as the step, %d, from 0 to an open one; change step, or regroup the population", s.ages[0], s.last(), n)
		}
		if len(s.ages) > len(b.ages) {
			p.job.Check("ages-pooled", nil).Repair().Note("The base population was pooled into the groups %s to %s.", b.ages[0], b.ages[len(b.ages)-1])
		}
	}
	if b.people.Total() == 0 {
		return b, m.Errorf(0, "the base population is zero; leave the group out with where")
	}
	return b, nil
}

// A variant is one set of assumptions, with its tables read.
type variant struct {
	*projector
	name      string
	mortality mortality
	fertility fertility
	migration migration
	sexRatio  series
}

func (p *projector) newVariant(name string, own assumptions) (*variant, error) {
	v, common := &variant{projector: p, name: name}, p.opt.Assumptions
	sexRatio := cmp.Or(own.SexRatio, common.SexRatio)
	if !sexRatio.IsSet() {
		sexRatio.First = new(defaultSexRatio)
		p.opt.Assumptions.SexRatio = sexRatio
		p.job.Check("sex-ratio-at-birth", nil).Note("No sex ratio at birth was given, so %g boys are born for each girl.", defaultSexRatio)
	}
	var err error
	v.sexRatio, err = v.newSeries("sex_ratio_at_birth", sexRatio, "sex_ratio")
	return v, errors.Join(err, v.readMortality(common, own), v.readFertility(common, own), v.readMigration(common, own))
}

// option returns the path of an assumption: the variant's own if it has one, else the common one.
func (v *variant) option(path string) string {
	own := "variants." + v.name + "." + path
	if v.job.Given(own) || !v.job.Given(path) && v.job.At(own) != v.job.At("variants."+v.name) {
		return own
	}
	return path
}

func (v *variant) errorf(path, format string, args ...any) error {
	return v.job.Errorf(v.option(path), format, args...)
}

func (v *variant) project(b base) (*course, error) {
	c := &course{base: b, variant: v.name, states: []projection.Population{b.people}, steps: make([]projection.Step, v.clock.steps)}
	migrants, err := v.migrants(b)
	if err := errors.Join(err, v.setSurvival(c), v.setFertility(c), v.setSexRatio(c)); err != nil {
		return nil, err
	}
	for i := range c.steps {
		step := &c.steps[i]
		step.Years = v.clock.width
		if step.Migrants, err = migrants(i, c.states[i]); err != nil {
			return nil, err
		}
		next, flows, err := projection.Advance(c.states[i], *step)
		if err == nil && next.Total() == 0 {
			err = errors.New("nobody is left")
		}
		if err != nil {
			return nil, fmt.Errorf("in %s of the variant %q, %w; check the units of the assumptions, or lower until", v.clock.period(i), v.name, err)
		}
		c.states, c.flows = append(c.states, next), append(c.flows, flows)
	}
	return c, nil
}

package projection

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

const (
	defaultHorizon = 25
	longestHorizon = 500
	latestStart    = 9000
	highestOpenAge = 150
)

// A base is the population that an area starts from.
type base struct {
	key    tidy.Key
	ages   age.Grid
	people projection.Population
}

// readBases reads the base population of each area, and sets the clock by it.
func (p *projector) readBases() ([]base, error) {
	data, err := p.data.join(p.job, p.data.people)
	if err != nil {
		return nil, err
	}
	if err := p.job.Need("data", data, "age", "sex", "population"); err != nil {
		return nil, err
	}
	for _, name := range []string{"variant", "projection"} {
		if slices.Contains(agesex.Groupings(data), name) {
			return nil, p.job.Errorf("data", "the base population has several values of %s; keep one with where", name)
		}
	}
	if data, err = p.keepBaseYear(data); err != nil {
		return nil, err
	}
	data = data.Without("year", "variant", "projection")
	areas, err := agesex.ReadAreas(p.job, data)
	if err != nil {
		return nil, err
	}
	if err := p.setSteps(areas[0].Sexes[0]); err != nil {
		return nil, err
	}
	p.groupings = agesex.Groupings(data, "sex")
	return analysis.Map(p.job, areas, p.newBase)
}

// keepBaseYear settles when the projection starts, and keeps the data of that year.
func (p *projector) keepBaseYear(data *tidy.Table) (*tidy.Table, error) {
	start := &p.opt.Start
	if !start.IsSet() {
		year, err := p.lastYear(data)
		if err != nil {
			return nil, err
		}
		start.First = &year
	}
	if start.First != nil {
		p.clock = clock{year: *start.First, at: float64(*start.First)}
	} else {
		p.clock = clock{year: start.Second.Year(), at: timeOf(start.Second.Time), date: start.Second.Time}
	}
	if data.All().Numbers("year") == nil {
		return data, nil
	}
	year := strconv.Itoa(p.clock.year)
	return data.Where([]tidy.Condition{{Column: "year", Values: []string{year}, Pos: p.job.At("start")}})
}

// lastYear returns the last year of the data. Those that the publisher projected count only if there are no others.
func (p *projector) lastYear(data *tidy.Table) (int, error) {
	rows := data.All()
	if observed := rows.Matching(tidy.Condition{Column: "projected", Values: []string{"0"}}); len(observed.Rows) > 0 {
		rows = observed
	}
	years, last := rows.Numbers("year"), math.NaN()
	if len(years) > 0 {
		last = slices.Max(years)
	}
	if last != math.Trunc(last) || last > latestStart {
		return 0, p.job.Errorf("start", "the data do not say in which year the base population stands; "+
			"give start, as in start: 2020 or start: 2020-12-31")
	}
	if slices.Min(years) < last {
		p.job.Check("base-year", nil).
			Note("The projection starts from the last year observed in the data, %d.", int(last))
	}
	return int(last), nil
}

// setSteps settles how long and how many the steps are.
func (p *projector) setSteps(people agesex.Schedule) error {
	opt, start := p.opt, p.clock.year
	if len(people.EqualGroups(0, 1)) == len(people.Ages)-1 {
		opt.Step = cmp.Or(opt.Step, 1)
	}
	opt.Step, opt.Until = cmp.Or(opt.Step, 5), cmp.Or(opt.Until, start+defaultHorizon)
	years := opt.Until - start
	switch {
	case opt.Step != 1 && opt.Step != 5:
		return p.job.Errorf("step", "a step is 1 or 5 years, not %d", opt.Step)
	case years <= 0 || years > longestHorizon:
		return p.job.Errorf("until", "%d must be after the start, %d, by at most %d years",
			opt.Until, start, longestHorizon)
	case years%opt.Step != 0:
		return p.job.Errorf("until", "steps of %d years from %d do not end in %d; choose %d",
			opt.Step, start, opt.Until, opt.Until+opt.Step-years%opt.Step)
	}
	p.clock.width, p.clock.steps = opt.Step, years/opt.Step
	return nil
}

// newBase pools an area's males and females into groups as wide as a step.
func (p *projector) newBase(area agesex.Area) (b base, err error) {
	males, females, ok := area.MalesAndFemales()
	if !ok {
		return b, area.Sexes[0].Errorf(0, "a projection needs both males and females; add the missing sex")
	}
	if len(area.Sexes) > 2 {
		p.job.Check("both-sexes", nil).Note("Only males and females are projected; the data's other rows are not used.")
	}
	width := p.clock.width
	open := int(min(males.Last().Start, females.Last().Start, highestOpenAge)) / width * width
	b.key = area.Key
	if b.ages, err = (input.Regroup{OpenAge: p.opt.OpenAge}).Grid(p.job, age.Regular(width, open)); err != nil {
		return b, err
	}
	for sex, s := range [2]agesex.Schedule{males, females} {
		b.people[sex], err = s.Pool(b.ages)
		if err != nil || len(b.ages) < 2 {
			return b, s.Errorf(0, "ages %s to %s do not make groups as wide as the step, %d, from 0 to an open one; "+
				"change step, or regroup the population", s.Ages[0], s.Last(), width)
		}
		if len(s.Ages) > len(b.ages) {
			p.job.Check("ages-pooled", nil).Repair().
				Note("The base population was pooled into the groups %s to %s.", b.ages[0], b.openGroup())
		}
	}
	if b.people.Total() == 0 {
		return b, males.Errorf(0, "the base population is zero; leave the group out with where")
	}
	p.reviewSexRatio(b)
	return b, nil
}

// The Gulf states, with their migrant workers, come to about 3 males to a female.
// Among fewer than fewestForRatio people, chance alone can give more.
const (
	mostToOne      = 4
	fewestForRatio = 50
)

func (p *projector) reviewSexRatio(b base) {
	males, females := floats.Sum(b.people[projection.Male]), floats.Sum(b.people[projection.Female])
	total := males + females
	few := total < fewestForRatio && total == math.Trunc(total) // fractions are more likely thousands
	if !few && max(males, females) > mostToOne*min(males, females) {
		p.job.Check("base-sex-ratio", b.key).Warn("The base population has %v males and %v females. "+
			"One sex may be in thousands or lack rows; declare the units of each dataset, or correct the data.",
			msg.Plain(tidy.Significant(males, 6)), msg.Plain(tidy.Significant(females, 6)))
	}
}

func (b base) openGroup() age.Group { return b.ages[len(b.ages)-1] }

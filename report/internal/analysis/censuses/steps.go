package censuses

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type poolStep struct {
	FirstAge int `yaml:"first_age" min:"0" max:"4" doc:"Where the five-year groups start. Above 0, a later step should regroup them."`
	OpenAge  int `yaml:"open_age" min:"5" max:"200" doc:"The highest age at which the open group may start; by default that of the data."`
}

func (p *poolStep) run(a *adjustment) error {
	return a.each(func(s schedule) (schedule, error) {
		open := min(s.last().Start, 200)
		if p.OpenAge > 0 {
			open = min(open, float64(p.OpenAge))
		}
		starts := []float64{0}
		for x := float64(p.FirstAge); x <= open; x += 5 {
			starts = append(starts, x)
		}
		grid := age.FromStarts(slices.Compact(starts)...)
		counts, err := s.on(grid)
		if err != nil {
			return s, fmt.Errorf("%w; the data must run from age 0 to an open group, in groups that fit into the new ones", err)
		}
		s.ages, s.values = grid, counts
		a.note("Ages were added up into five-year groups from age %d, ending with %s.", p.FirstAge, s.last())
		return s, nil
	})
}

// likeGroups returns the bounds of the longest run of closed groups of one width.
func likeGroups(grid age.Grid) (from, to int) {
	start := 0
	for i, group := range grid {
		if group.Width != grid[start].Width {
			start = i
		}
		if i+1-start > to-from {
			from, to = start, i+1
		}
	}
	return from, to
}

func (st *step) graduate(a *adjustment) error {
	formula := map[string]string{"un": "the United Nations formula", "light": "the light formula"}[*st.Graduate]
	return a.each(func(s schedule) (schedule, error) {
		from, to := likeGroups(s.ages)
		if s.ages[from].Width == 1 {
			return s, errors.New("the formula is for five-year groups, and these are single years; put the step pool: {} before it")
		}
		graduated, err := census.Graduate(s.values[from:to], census.Formula(*st.Graduate))
		if err != nil {
			return s, namingAges(err, s.ages[from:], "pool the oldest ages first, with a lower open_age, or use the light formula")
		}
		copy(s.values[from:], graduated)
		a.note("The groups from %s to %s were graduated by %s. The others stay as they were, and the total is not kept.", shown(s.ages)[from+2], shown(s.ages)[to-3], formula)
		return s, nil
	})
}

func (st *step) smooth(a *adjustment) error {
	return a.each(func(s schedule) (schedule, error) {
		i := s.ages.Index(st.Smooth.Low)
		if i < 0 || i+2 >= len(s.ages) || !slices.Equal(s.ages[i:i+3], groupsFrom(st.Smooth.Low, s.ages[i].Width, 3)) || s.ages[i+2].End() != st.Smooth.High+1 {
			return s, a.job.Errorf(a.path, "ages %s are not three closed groups of equal width; give the first and the last age of three, such as 15-29", st.Smooth)
		}
		smoothed, err := census.SmoothThree(s.values[i], s.values[i+1], s.values[i+2])
		copy(s.values[i:], smoothed)
		a.note("The three groups at ages %s were evened out, and keep their sum.", st.Smooth)
		return s, namingAges(err, s.ages[i:], "choose other groups")
	})
}

type correctStep struct {
	Population   config.PerSex[float64] `yaml:"population" min:"0.05" max:"1.5" doc:"The share of the people that was counted, such as 0.97."`
	Ages         config.Range           `yaml:"ages" doc:"The ages at which that share holds; all by default."`
	Completeness completeness           `yaml:",inline"`
}

func (c *correctStep) run(a *adjustment) error {
	events := map[string]config.PerSex[float64]{"births": c.Completeness.Births, "deaths": c.Completeness.Deaths}
	switch {
	case !c.Population.IsSet() && c.Ages.IsSet:
		return errors.New("ages applies to the share of the population; give population, or remove ages")
	case !c.Population.IsSet() && !events["births"].IsSet() && !events["deaths"].IsSet():
		return errors.New("there is nothing to correct; give population, births or deaths, as in {births: 0.9}")
	}
	for i, into := range []*config.PerSex[float64]{&a.registry.completeness.Births, &a.registry.completeness.Deaths} {
		if name := []string{"births", "deaths"}[i]; events[name].IsSet() {
			if err := a.unusedCorrection(name); err != nil {
				return err
			}
			*into, a.corrections[name], a.registry.used[name] = events[name], a.path+"."+name, false
			a.note("In the steps that follow, registered %s are divided by %s.", name, shares(events[name]))
		}
	}
	if !c.Population.IsSet() {
		return nil
	}
	return a.each(func(s schedule) (schedule, error) {
		where := "at every age"
		if end := c.Ages.High + 1; c.Ages.IsSet {
			if where = "at ages " + c.Ages.String(); s.ages.Index(c.Ages.Low) < 0 || s.ages.Index(end) < 0 && end != s.last().End() {
				return s, a.job.Errorf(a.path+".ages", "ages %s cut through an age group; give the first age of one group and the last of another", c.Ages)
			}
		}
		counted, err := share(c.Population, s.sex())
		for i, group := range s.ages {
			if c.Ages.Has(group.Start) {
				s.values[i] /= counted
			}
		}
		a.note("The population %s was divided by %s.", where, shares(c.Population))
		return s, err
	})
}

func shares(option config.PerSex[float64]) string {
	if option.All != nil {
		return tidy.FormatNumber(*option.All)
	}
	text := ""
	for i, e := range option.BySex {
		if i > 0 {
			text += " and "
		}
		text += fmt.Sprintf("%g (%s)", e.Value, e.Key)
	}
	return text
}

func (a *adjustment) unusedCorrection(events string) error {
	if option, given := a.corrections[events]; given && !a.registry.used[events] {
		return a.job.Errorf(option, "no later step uses the %s that this corrects; move it before one that does, or remove it", events)
	}
	return nil
}

type childrenStep struct {
	Under   int        `yaml:"under" min:"1" max:"20" doc:"The age under which counts are replaced; by default 10, or the end of the cohorts."`
	Cohorts config.Ref `yaml:"cohorts" doc:"In place of births and deaths by year: by age at the census, the births and deaths of the children, or the number expected."`
}

func (c *childrenStep) run(a *adjustment) error {
	follow := func(s schedule) (cohorts, error) {
		found, err := a.registry.fromRegister(s, census.Time(a.date), float64(c.Under))
		if isGap(err) {
			err = fmt.Errorf("%w; add them, or lower under", err)
		}
		return found, err
	}
	switch {
	case c.Cohorts.IsSet():
		given, err := a.registry.cohortSource(a.path+".cohorts", c.Cohorts)
		if err != nil {
			return err
		}
		follow = func(s schedule) (cohorts, error) { return a.registry.fromCohorts(given, s) }
	case a.registry.births == nil:
		return errors.New("children are rebuilt from births and deaths; give the analysis births, deaths and date, or give this step cohorts")
	case c.Under == 0:
		c.Under = childAge
	}
	return a.each(func(s schedule) (schedule, error) {
		found, err := follow(s)
		if err != nil {
			return s, err
		}
		under := float64(c.Under)
		if under == 0 {
			under = found.ages[len(found.ages)-1].End()
		}
		n := s.ages.Index(under)
		if n < 1 {
			return s, fmt.Errorf("no age group of the population ends just under %g; change under", under)
		}
		expected, err := age.Pool(found.expected, found.ages, s.ages[:n])
		if err != nil {
			return s, fmt.Errorf("the cohorts do not make up the population's groups: %w; give both the same groups", err)
		}
		a.details.Add(s.Key, append(found.cells(), tidy.Nums("population", found.expected))...)
		copy(s.values, expected)
		a.note("The counts under age %g were replaced by births less deaths.", under)
		return s, nil
	})
}

// rates leaves the population as it is.
func (st *step) rates(a *adjustment) error {
	t := a.job.Table(st.Rates)
	events := slices.DeleteFunc([]string{"births", "deaths"}, func(name string) bool { return !t.Has(name) })
	if len(events) != 1 {
		return fmt.Errorf("%q must have a column births or a column deaths, and not both; list one step for each", t.Name)
	}
	column, split := events[0], a.registry.groupings
	if column == "births" {
		split = slices.DeleteFunc(slices.Clone(split), func(name string) bool { return name == "sex" })
		if t.Has("sex") && slices.Contains(groupings(t), "sex") {
			return fmt.Errorf("%q is by sex, but fertility rates count the births of both; keep their total with where", t.Name)
		}
	}
	given, err := countSource(a.job, a.path, st.Rates, split, "age")
	if err != nil {
		return err
	}
	warnOfPeriods(a.job, t, column)
	b := tidy.NewBuilder(a.name, msg.Label(map[string]string{"births": "Fertility rates", "deaths": "Death rates"}[column]))
	for _, s := range a.people {
		if column == "deaths" || s.sex() == female {
			if err := a.addRates(b, s, given, column); err != nil {
				return about(a.job, a.path, s.Key, err)
			}
		}
	}
	if b.Table().Len() == 0 {
		return errors.New("fertility rates need the number of women; give the population a column sex")
	}
	a.tables = append(a.tables, describeCounts(b.Table()).Describe("fx", msg.T("Births a year to a woman"), 5).Describe("mx", msg.T("Death rate"), 5))
	return nil
}

func (a *adjustment) addRates(b *tidy.Builder, s schedule, given *source, column string) error {
	key, sex, rate := s.Key, s.sex(), "mx"
	if column == "births" {
		key, sex, rate = s.Key.Without("sex"), both, "fx"
	}
	events, err := given.schedule(key, column)
	if err != nil {
		return err
	}
	if column == "births" {
		events = events.closed(5)
	}
	grid := age.Common(s.ages, events.ages)
	counts, errEvents := events.on(grid)
	people, errPeople := s.on(grid)
	if len(grid) == 0 || errEvents != nil || errPeople != nil || !near(floats.Sum(counts), floats.Sum(events.values)) {
		return fmt.Errorf("the ages of the %s, %s to %s, do not fit those of the population; regroup one of them", column, events.ages[0], events.last())
	}
	if len(grid) < len(events.ages) {
		a.note("The %s were pooled into the age groups of the population.", column)
	}
	if err := a.registry.correct(column, sex, counts); err != nil {
		return err
	}
	rates := make([]float64, len(grid))
	for i := range rates {
		if rates[i] = ratio(1, counts[i], people[i]); people[i] == 0 && counts[i] > 0 {
			return fmt.Errorf("ages %s have %g %s but no people; pool the oldest ages first", grid[i], counts[i], column)
		}
	}
	b.Add(key, tidy.Ages(grid), tidy.Nums(column, counts), tidy.Nums("population", people), tidy.Nums(rate, rates))
	return nil
}

// near reports whether two sums differ by no more than rounding error.
func near(x, y float64) bool { return math.Abs(x-y) <= 1e-9*max(math.Abs(x), math.Abs(y)) }

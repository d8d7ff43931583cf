package census

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

type correctStep struct {
	Population   config.PerSex[float64] `yaml:"population" min:"0.05" max:"1.5" doc:"The share of the people that was counted, such as 0.97."`
	Ages         config.Range           `yaml:"ages" doc:"The ages at which that share holds; all by default."`
	Completeness completeness           `yaml:",inline"`
}

var correctMethod = result.Method{Summary: msg.T("Counts are divided by their completeness.")}

func (c *correctStep) plan(st *step) (change, error) {
	births, deaths := c.Completeness.Births, c.Completeness.Deaths
	switch {
	case !c.Population.IsSet() && c.Ages.IsSet:
		return nil, errors.New("ages applies to the share of the population; give population, or remove ages")
	case !c.Population.IsSet() && !births.IsSet() && !deaths.IsSet():
		return nil, errors.New("there is nothing to correct; give population, births or deaths, as in {births: 0.9}")
	}
	if births.IsSet() {
		st.after.registry.birthShare = &correction{share: births}
	}
	if deaths.IsSet() {
		st.after.registry.deathShare = &correction{share: deaths}
	}
	return st.eachSex(func(_ *history, s *agesex.Schedule) error {
		if births.IsSet() {
			st.note("In the steps that follow, registered births are divided by %s.", listShares(births))
		}
		if deaths.IsSet() {
			st.note("In the steps that follow, registered deaths are divided by %s.", listShares(deaths))
		}
		return c.correctPopulation(st, s)
	}), nil
}

func (c *correctStep) correctPopulation(st *step, s *agesex.Schedule) error {
	coverage := correction{share: c.Population}
	if !c.Population.IsSet() {
		return nil
	}
	if !c.Ages.IsSet {
		st.note("The population at every age was divided by %s.", listShares(c.Population))
		return coverage.apply(s.Sex(), s.Values)
	}
	from, to := s.Ages.Index(c.Ages.Low), s.Ages.Index(c.Ages.High+1)
	if c.Ages.High+1 == s.Last().End() {
		to = len(s.Ages)
	}
	if from < 0 || to < 0 {
		return st.job.Errorf(st.option+".ages",
			"ages %s cut through an age group; give the first age of one group and the last of another", c.Ages)
	}
	st.note("The population at ages %s was divided by %s.", c.Ages, listShares(c.Population))
	return coverage.apply(s.Sex(), s.Values[from:to])
}

// listShares words an option: "0.9", or "0.9 (male) and 0.8 (female)".
func listShares(option config.PerSex[float64]) msg.Text {
	if option.All != nil {
		return msg.List([]float64{*option.All})
	}
	shares := make([]msg.Text, len(option.BySex))
	for i, e := range option.BySex {
		shares[i] = msg.T("%g (%s)", e.Value, msg.Label(e.Key))
	}
	return msg.And(shares)
}

type childrenStep struct {
	Under   int        `yaml:"under" min:"1" max:"20" doc:"The age under which counts are replaced; by default 10, or the end of the cohorts."`
	Cohorts config.Ref `yaml:"cohorts" doc:"In place of births and deaths by year: by age at the census, the births and deaths of the children, or the number expected."`
}

var childrenMethod = result.Method{
	Summary:  msg.T("The count of children is replaced by the births of their cohorts less their deaths."),
	Formulas: []string{cohortFormula},
}

func (c *childrenStep) plan(st *step) (change, error) {
	follow, err := c.follower(st)
	if err != nil {
		return nil, err
	}
	return st.eachSex(func(h *history, s *agesex.Schedule) error {
		found, err := follow(*s)
		if err != nil {
			return err
		}
		under := float64(c.Under)
		if under == 0 {
			under = found.end()
		}
		groups := s.Ages.Index(under)
		if groups < 1 {
			return fmt.Errorf("no age group of the population ends just under %g; change under", under)
		}
		expected, err := age.Pool(found.expected, found.ages, s.Ages[:groups])
		if err != nil {
			return fmt.Errorf("the cohorts do not make up the population's groups: %w; give both the same groups", err)
		}
		copy(s.Values, expected)
		h.show(s.Key, append(found.cells(), tidy.Nums("population", found.expected))...)
		st.note("The counts under age %g were replaced by births less deaths.", under)
		return nil
	}), nil
}

// follower returns the function that finds the cohorts of a population.
func (c *childrenStep) follower(st *step) (func(agesex.Schedule) (cohorts, error), error) {
	if c.Cohorts.IsSet() {
		given, err := st.registry.cohortSource(st.option+".cohorts", c.Cohorts)
		return func(s agesex.Schedule) (cohorts, error) { return st.registry.givenCohorts(given, s) }, err
	}
	if st.registry.events == nil {
		return nil, errors.New("children are rebuilt from births and deaths; " +
			"give the analysis births, deaths and date, or give this step cohorts")
	}
	c.Under = cmp.Or(c.Under, childAge)
	return func(s agesex.Schedule) (cohorts, error) {
		found, err := st.registry.registeredCohorts(s, st.date, float64(c.Under))
		if isGap(err) {
			err = fmt.Errorf("%w; add them, or lower under", err)
		}
		return found, err
	}, nil
}

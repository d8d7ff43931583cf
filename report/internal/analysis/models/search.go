package models

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A search ranks model tables by their fit to each subject.
type search struct {
	job           *analysis.Job
	opt           *compareOptions
	families      []string
	candidates    map[lifetable.Sex][]compare.Candidate
	ranking, best *tidy.Builder
	winners       []*contest
}

// searchAges are the groups that every family takes from its own data.
var searchAges = age.Abridged(80)

func runSearch(job *analysis.Job, opt *compareOptions, subjects []subject) (*search, error) {
	if err := resolveEdition(job, &opt.Edition); err != nil {
		return nil, err
	}
	s := &search{job: job, opt: opt, candidates: map[lifetable.Sex][]compare.Candidate{},
		ranking: tidy.NewBuilder("ranking", msg.T("Model tables, ranked by s²")), best: tidy.NewBuilder("best-fit", msg.T("The best level of each family"))}
	for _, system := range []string{coaleDemeny, un} {
		for _, family := range familiesOf[system] {
			if slices.ContainsFunc(opt.Search, func(name string) bool { return name == "all" || name == system || name == family }) {
				s.families = append(s.families, family)
			}
		}
	}
	return s, analysis.Each(job, subjects, s.rank)
}

func (s *search) candidatesFor(sex lifetable.Sex) ([]compare.Candidate, error) {
	if s.candidates[sex] != nil {
		return s.candidates[sex], nil
	}
	for _, family := range s.families {
		var (
			levels []compare.Candidate
			err    error
		)
		if slices.Contains(familiesOf[un], family) {
			levels, err = compare.UNLevels(modeltable.UN{Pattern: modeltable.Pattern(family), Sex: sex})
		} else {
			levels, err = compare.CoaleDemenyLevels(modeltable.CoaleDemeny{Region: modeltable.Region(family), Sex: sex, Edition: modeltable.Edition(s.opt.Edition)})
		}
		if err != nil {
			return nil, err
		}
		s.candidates[sex] = append(s.candidates[sex], levels...)
	}
	if sex == lifetable.Both {
		s.job.Check("both-sexes", nil).In("best-fit").Note("The models were made for each sex apart, so a table that is not for one sex is held against a blend of the two.")
	}
	return s.candidates[sex], nil
}

// named returns the system and the family of a candidate.
func named(c compare.Candidate) (system, family string) {
	if f, ok := c.Family.(modeltable.UN); ok {
		return un, string(f.Pattern)
	}
	return coaleDemeny, string(c.Family.(modeltable.CoaleDemeny).Region)
}

func title(c compare.Candidate) string {
	system, family := named(c)
	if system == un {
		return fmt.Sprintf("UN %s at e0 %d", familyName(family), c.Level)
	}
	return fmt.Sprintf("%s %d", familyName(family), c.Level)
}

func (s *search) rank(one subject) error {
	groups, err := sharedAges(s.job, s.opt.Ages, one.Key, []string{one.name, "a model table"}, []age.Grid{one.Ages, searchAges})
	if err != nil {
		return err
	}
	if _, err := one.on(groups); err != nil {
		return err
	}
	candidates, err := s.candidatesFor(input.Sex(one.Key))
	if err != nil {
		return err
	}
	fits, err := compare.Rank(one.Schedule, groups, candidates)
	if err != nil {
		return err
	}
	key := one.keyed(one.Key)
	var seen []modeltable.Family
	for i, fit := range fits {
		system, family := named(fit.Candidate)
		row := key.With("system", tidy.Text(system)).With("family", tidy.Text(family))
		cells := []tidy.Cells{tidy.Num("rank", float64(i+1)), tidy.Num("s2", fit.S2), tidy.Num("e0", fit.E[0])}
		s.ranking.Add(row.With("level", tidy.Number(float64(fit.Level))), cells...)
		if slices.Contains(seen, fit.Family) {
			continue
		}
		seen = append(seen, fit.Family)
		level, s2, err := refine(one, groups, fit, candidates)
		if err != nil {
			return err
		}
		s.best.Add(row.Without("system"), append([]tidy.Cells{tidy.Num("level", float64(fit.Level))}, append(cells, tidy.Num("refined_level", level), tidy.Num("refined_s2", s2))...)...)
	}
	winner := compare.Schedule{Ages: fits[0].Ages, Q: fits[0].Q}
	outcome, err := compare.Tables(one.Schedule, winner, groups)
	if err != nil {
		return err
	}
	s.winners = append(s.winners, &contest{key: one.Key, subjects: []subject{one}, outcomes: []*compare.Comparison{outcome}, winner: title(fits[0].Candidate)})
	s.job.Check("best-fit", key).In("best-fit").Note("Of %d model tables, %s fits best over ages %s to %s (s² %s). Next come %s (%s) and %s (%s).", len(fits), title(fits[0].Candidate),
		groups[0], groups[len(groups)-1], figure(fits[0].S2), title(fits[1].Candidate), figure(fits[1].S2), title(fits[2].Candidate), figure(fits[2].S2))
	if below, above := neighbours(fits[0], candidates); below.Level == fits[0].Level || above.Level == fits[0].Level {
		s.job.Check("outside-range", key).In("best-fit").Warn("The best fit, %s, is the last level of its family, so this mortality may lie beyond what the models cover.", title(fits[0].Candidate))
	}
	return nil
}

// neighbours returns the levels on either side of a fit, or the fit's own at the end of its family.
func neighbours(fit compare.Fit, candidates []compare.Candidate) (below, above compare.Candidate) {
	i := slices.Index(candidates, fit.Candidate)
	below, above = fit.Candidate, fit.Candidate
	if i > 0 && candidates[i-1].Family == fit.Family {
		below = candidates[i-1]
	}
	if i+1 < len(candidates) && candidates[i+1].Family == fit.Family {
		above = candidates[i+1]
	}
	return below, above
}

// refine returns the level, not whole, that fits best between the neighbours of a whole one.
func refine(one subject, groups age.Grid, fit compare.Fit, candidates []compare.Candidate) (level, s2 float64, err error) {
	below, above := neighbours(fit, candidates)
	model, s2, err := compare.Refine(one.Schedule, groups, fit.Family, below.Parameter, above.Parameter)
	if err != nil || s2 >= fit.S2 {
		return float64(fit.Level), fit.S2, err
	}
	if family, ok := fit.Family.(modeltable.CoaleDemeny); ok {
		level, err = family.LevelAt(model.Parameter)
		return level, s2, err
	}
	return model.E[0], s2, nil
}

func (s *search) publish() {
	describe := func(b *tidy.Builder) *tidy.Table {
		return b.Table().Describe("level", msg.T("Level"), 0).Describe("rank", msg.T("Rank"), 0).Describe("s2", msg.T("s²"), 2).
			Describe("refined_level", msg.T("Best level in between"), 2).Describe("refined_s2", msg.T("Its s²"), 2)
	}
	ranking := describe(s.ranking)
	s.job.Add(describe(s.best), ranking)
	s.job.Result.Review = append(s.job.Result.Review, "best-fit")
	for _, system := range []struct{ name, caption, axis string }{
		{coaleDemeny, "s² against the level of the Coale-Demeny tables", "Level"},
		{un, "s² against life expectancy in the United Nations tables", "Life expectancy at birth"},
	} {
		rows := ranking.All().Matching(tidy.Condition{Column: "system", Values: []string{system.name}}).Rows
		if rows == nil {
			continue
		}
		t := ranking.Take(rows).Without("system")
		f := result.Lines("levels-"+system.name, msg.Label(system.caption), t, "level", "s2").Logged()
		f.X.Label, f.Panels = msg.Label(system.axis), t.Keys("family", "level")
		s.job.Draw(f)
	}
}

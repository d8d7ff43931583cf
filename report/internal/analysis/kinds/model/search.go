package model

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A ranking is the model tables in order of their fit to one subject.
type ranking struct {
	subject
	fits      []compare.Fit
	perFamily []familyFit
	nearest   distance // from the first of the fits
}

// A familyFit is the best whole level of a family, with the best level in between.
type familyFit struct {
	compare.Fit
	rank                    int
	refinedLevel, refinedS2 float64
}

// modelAges stands for any model table, with the groups that every family takes from its own data.
var modelAges = subject{"a model table", observed{Schedule: compare.Schedule{Ages: age.Abridged(80)}}}

// search ranks the model tables by their fit to each subject.
func search(job *analysis.Job, opt *compareOptions, subjects []subject) ([]ranking, error) {
	err := resolveEdition(job, &opt.Edition)
	if err != nil {
		return nil, err
	}
	candidates := map[lifetable.Sex][]compare.Candidate{}
	return analysis.Map(job, subjects, func(s subject) (ranking, error) {
		groups, err := sharedAges(job, opt.Ages, s, modelAges)
		if err != nil {
			return ranking{}, s.Key.Wrap(err)
		}
		sex := input.Sex(s.Key)
		if candidates[sex] == nil {
			if candidates[sex], err = opt.candidates(sex); err != nil {
				return ranking{}, err
			}
		}
		r, err := rank(s, groups, candidates[sex])
		if err == nil {
			r.review(job, opt, candidates[sex])
		}
		return r, err
	})
}

// candidates returns every printed level of the families to search.
func (opt *compareOptions) candidates(sex lifetable.Sex) ([]compare.Candidate, error) {
	var all []compare.Candidate
	for _, system := range []string{coaleDemeny, un} {
		for _, family := range familiesOf[system] {
			covers := func(name string) bool { return name == "all" || name == system || name == family }
			if !slices.ContainsFunc(opt.Search, covers) {
				continue
			}
			levels, err := printedLevels(system, family, sex, modeltable.Edition(opt.Edition))
			if err != nil {
				return nil, err
			}
			all = append(all, levels...)
		}
	}
	if !slices.Contains(opt.Search, logQuadratic) {
		return all, nil
	}
	for k := -modeltable.LogQuadraticUsualK; k <= modeltable.LogQuadraticUsualK; k++ {
		levels, err := compare.LogQuadraticLevels(modeltable.LogQuadratic{Sex: sex, K: float64(k)})
		if err != nil {
			return nil, err
		}
		all = append(all, levels...)
	}
	return all, nil
}

// searchesPrinted reports whether the search covers any Coale-Demeny or United Nations tables.
func (opt *compareOptions) searchesPrinted() bool {
	return slices.ContainsFunc(opt.Search, func(name string) bool { return name != logQuadratic })
}

func printedLevels(system, family string, sex lifetable.Sex, edition modeltable.Edition) ([]compare.Candidate, error) {
	if system == un {
		return compare.UNLevels(modeltable.UN{Pattern: modeltable.Pattern(family), Sex: sex})
	}
	region := modeltable.Region(family)
	return compare.CoaleDemenyLevels(modeltable.CoaleDemeny{Region: region, Sex: sex, Edition: edition})
}

func rank(s subject, groups age.Grid, candidates []compare.Candidate) (r ranking, err error) {
	r.subject = s
	if _, err := s.on(groups); err != nil { // for an error at the line
		return r, err
	}
	if r.fits, err = compare.Rank(s.Schedule, groups, candidates); err != nil {
		return r, err
	}
	for i, fit := range r.fits {
		if slices.ContainsFunc(r.perFamily, func(better familyFit) bool { return better.Family == fit.Family }) {
			continue
		}
		level, s2, err := compare.RefineLevel(s.Schedule, groups, fit, candidates)
		if err != nil {
			return r, err
		}
		r.perFamily = append(r.perFamily, familyFit{fit, i + 1, level, s2})
	}
	r.nearest, err = s.distanceFrom(compare.Schedule{Ages: r.fits[0].Ages, Q: r.fits[0].Q}, groups)
	return r, err
}

// namesOf returns the system and the family of a model table, as the options write them.
func namesOf(fit compare.Fit) (system, family string) {
	switch f := fit.Family.(type) {
	case modeltable.UN:
		return un, string(f.Pattern)
	case modeltable.CoaleDemeny:
		return coaleDemeny, string(f.Region)
	case modeltable.LogQuadratic:
		return logQuadratic, shapeName(f.K)
	}
	return "", ""
}

// shapeName stands for the family of the log-quadratic tables with one k.
func shapeName(k float64) string { return "k = " + tidy.FormatNumber(k) }

// titleOf names a model table for the reader: "North 19".
func titleOf(fit compare.Fit) msg.Text {
	if f, ok := fit.Family.(modeltable.LogQuadratic); ok {
		return msg.T("log-quadratic with k = %g at e0 %d", f.K, fit.Level)
	}
	system, family := namesOf(fit)
	if system == un {
		return msg.T("UN %s at e0 %d", msg.T(present.FamilyNames[family]), fit.Level)
	}
	return msg.T("%s %d", msg.T(present.FamilyNames[family]), fit.Level)
}

func (r ranking) review(job *analysis.Job, opt *compareOptions, candidates []compare.Candidate) {
	if input.Sex(r.Key) == lifetable.Both && opt.searchesPrinted() {
		job.Check("both-sexes", nil).In("best-fit").Note("The models were made for each sex apart, " +
			"so a table that is not for one sex is held against a blend of the two.")
	}
	key, ages := withSubject(r.Key, r.name), r.nearest.Ages
	best, second, third := r.fits[0], r.fits[1], r.fits[2]
	job.Check("best-fit", key).In("best-fit").Note(
		"Of %d model tables, %s fits best over ages %s to %s (s² %s). Next come %s (%s) and %s (%s).",
		len(r.fits), titleOf(best), ages[0], ages[len(ages)-1], meanSquare(best.S2),
		titleOf(second), meanSquare(second.S2), titleOf(third), meanSquare(third.S2))
	status := result.Warn
	if opt.OutsideRange == "note" {
		status = result.Note
	}
	check := job.Check("outside-range", key).In("best-fit")
	if best.IsLast(candidates) {
		check.As(status, "The best fit, %s, is the last level of its family, "+
			"so this mortality may lie beyond what the models cover.", titleOf(best))
	} else if f, ok := best.Family.(modeltable.LogQuadratic); ok && math.Abs(f.K) == modeltable.LogQuadraticUsualK {
		check.As(status, "The best fit, %s, has the last k that is searched, "+
			"so this mortality may lie beyond what the models cover.", titleOf(best))
	}
}

// standing says where the subject's mortality lies among the models', by the
// chance of living through the ages compared.
func (r ranking) standing() msg.Key {
	surviving := func(q []float64) float64 {
		p := 1.0
		for _, dying := range q {
			p *= 1 - dying
		}
		return p
	}
	own, lower, higher := surviving(r.nearest.Subject), false, false
	for _, fit := range r.fits {
		if model, err := r.distanceFrom(compare.Schedule{Ages: fit.Ages, Q: fit.Q}, r.nearest.Ages); err == nil {
			p := surviving(model.Reference)
			lower, higher = lower || p >= own, higher || p <= own
		}
	}
	switch {
	case !lower:
		return "below all"
	case !higher:
		return "above all"
	}
	return "among them"
}

func publishClosest(job *analysis.Job, rankings []ranking) {
	models := present.Phrases("model", msg.T("Closest model"))
	out := present.NewTable("closest", msg.T("The closest model table"), subjectColumn, s2Column, models,
		present.Heading("mortality", msg.T("Mortality beside the models")))
	for _, r := range rankings {
		out.Add(withSubject(r.Key, r.name), tidy.Note("model", models.Phrases.Add(titleOf(r.fits[0]))),
			tidy.Num("s2", r.fits[0].S2), tidy.Note("mortality", string(r.standing())))
	}
	out.Publish(job)
}

// bestFits compares each subject with the model that fits it best.
func bestFits(rankings []ranking) []comparison {
	comparisons := make([]comparison, len(rankings))
	for i, r := range rankings {
		comparisons[i] = comparison{key: r.Key, distances: []distance{r.nearest}, bestFit: titleOf(r.fits[0])}
	}
	return comparisons
}

// familyColumn shows the families by their names. It is only read, so all jobs share it.
var familyColumn = func() present.Column {
	column := present.Phrases("family", msg.T("Family"))
	for family, name := range present.FamilyNames {
		column.Spell(family, msg.T(name))
	}
	for k := -modeltable.LogQuadraticUsualK; k <= modeltable.LogQuadraticUsualK; k++ {
		column.Spell(shapeName(float64(k)), msg.T("with k = %d", k)) // so that k takes no capital in a legend
	}
	return column
}()

var rankingColumns = []present.Column{
	subjectColumn, s2Column, present.Heading("system", msg.T("System")), familyColumn,
	present.Declare("level", msg.T("Level"), tidy.Statistic, 0),
	present.Declare("rank", msg.T("Rank"), tidy.Statistic, 0),
	present.Declare("refined_level", msg.T("Best level in between"), tidy.Statistic, 2),
	present.Declare("refined_s2", msg.T("Its s²"), tidy.Statistic, 2),
}

func publishRankings(job *analysis.Job, rankings []ranking) {
	best := present.NewTable("best-fit", msg.T("The best level of each family"), rankingColumns...)
	all := present.NewTable("ranking", msg.T("Model tables, ranked by s²"), rankingColumns...)
	for _, r := range rankings {
		key := withSubject(r.Key, r.name)
		for _, fit := range r.perFamily {
			_, family := namesOf(fit.Fit)
			best.Add(key.With("family", tidy.Text(family)), tidy.Num("level", float64(fit.Level)),
				tidy.Num("rank", float64(fit.rank)), tidy.Num("s2", fit.S2), tidy.Num("e0", fit.E[0]),
				tidy.Num("refined_level", fit.refinedLevel), tidy.Num("refined_s2", fit.refinedS2))
		}
		for i, fit := range r.fits {
			system, family := namesOf(fit)
			row := key.With("system", tidy.Text(system)).With("family", tidy.Text(family))
			all.Add(row.With("level", tidy.Number(float64(fit.Level))),
				tidy.Num("rank", float64(i+1)), tidy.Num("s2", fit.S2), tidy.Num("e0", fit.E[0]))
		}
	}
	best.Publish(job)
	job.Result.Review = append(job.Result.Review, "best-fit")
	t := all.Publish(job)
	publishClosest(job, rankings)
	drawLevels(job, t, coaleDemeny, msg.T("s² against the level of the Coale-Demeny tables"), msg.T("Level"))
	drawLevels(job, t, un,
		msg.T("s² against life expectancy in the United Nations tables"), msg.T("Life expectancy at birth"))
	drawLevels(job, t, logQuadratic,
		msg.T("s² against life expectancy in the log-quadratic tables"), msg.T("Life expectancy at birth"))
}

// drawLevels draws s² against the levels of a system, if that was searched.
func drawLevels(job *analysis.Job, ranking *tidy.Table, system string, caption, axis msg.Text) {
	rows := ranking.All().Matching(tidy.Condition{Column: "system", Values: []string{system}}).Rows
	if rows == nil {
		return
	}
	t := ranking.Take(rows).Without("system")
	f := result.Lines("levels-"+system, caption, t, "level", "s2").Logged()
	f.X.Label, f.Panels = axis, t.Keys("family", "level")
	job.Draw(f)
}

package census

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var (
	jointBands = []band{
		{20, "accurate", result.Pass},
		{40, "inaccurate", result.Note},
		{math.Inf(1), "highly inaccurate", result.Warn},
	}
	// partBands judge one part of the joint score, which counts five such parts, by a fifth of its limits.
	partBands = []band{
		{4, "regular", result.Pass},
		{8, "irregular", result.Note},
		{math.Inf(1), "very irregular", result.Note},
	}
)

// scoreRatios scores the five-year groups of an area, and returns the cells of its summary.
func (q *appraisal) scoreRatios(area agesex.Area) []tidy.Cells {
	hasThree := func(s agesex.Schedule) bool { return len(s.EqualGroups(firstBound(s), 5)) >= 3 }
	if !slices.ContainsFunc(area.Sexes, hasThree) {
		q.job.Check("joint-score", nil).Note("Sex ratios, age ratios and the joint score were left out " +
			"where the data do not make three closed five-year groups.")
		return nil
	}
	for _, s := range area.Sexes {
		q.ageRatios(s)
	}
	males, females, ok := area.MalesAndFemales()
	if !ok {
		q.job.Check("joint-score", nil).Note("Sex ratios, the joint score and the choice of grouping were left out " +
			"where the data do not have both males and females.")
		return nil
	}
	q.sexRatios(area.Key, males, females)
	return q.jointScore(area.Key, males, females)
}

// firstBound returns the first age at which a five-year group can start.
func firstBound(s agesex.Schedule) float64 { return 5 * math.Ceil(s.Ages[0].Start/5) }

// scoredGroups returns at most so many of the five-year groups that the scores
// use, neighbours included, and the ages of the terms.
func (q *appraisal) scoredGroups(s agesex.Schedule, most int) ([]float64, config.Range) {
	ages := q.opt.ScoreAges
	ages.Low = max(ages.Low, firstBound(s)+5)
	groups := s.EqualGroups(ages.Low-5, 5)
	groups = groups[:max(min(len(groups), most, int(span(ages))/5+2), 0)]
	ages.High = ages.Low + 5*float64(len(groups)-2) - 1
	if len(groups) >= 3 && ages != q.opt.ScoreAges {
		q.job.Check("ages-narrowed", nil).Repair().Note("The sex- and age-ratio scores cover ages %s and not %s "+
			"where the data lack a closed five-year group on either side.", ages, q.opt.ScoreAges)
	}
	return groups, ages
}

func (q *appraisal) ageRatios(s agesex.Schedule) {
	if all := s.EqualGroups(firstBound(s), 5); len(all) >= 3 {
		q.out.ageRatios.Add(s.Key, tidy.Ages(equalGroups(firstBound(s)+5, 5, len(all)-2)),
			tidy.Nums("age_ratio", present.OrMissing(census.AgeRatios(all)[1:len(all)-1])))
	}
	groups, ages := q.scoredGroups(s, math.MaxInt)
	score, err := census.AgeRatioScore(groups)
	switch check := q.job.Check("age-ratio", s.Key); {
	case len(groups) < 3:
		check.Note("The age-ratio score of five-year groups was left out: " +
			"a score needs three age groups, and there are fewer.")
	case err != nil:
		check.Note("The age-ratio score of five-year groups was left out: " +
			"an age group lies between two that are empty.")
	default:
		b := judge(score, partBands)
		q.out.addScore(s.Key, "age-ratio", score, ages, b)
		check.In("age-ratios").As(b.status,
			"An age group differs from the mean of its neighbours by %.1f%% on average, over ages %s: %s.",
			score, ages, b.word())
	}
}

func (q *appraisal) sexRatios(key tidy.Key, males, females agesex.Schedule) {
	grid := age.Common(males.Ages, females.Ages)
	if len(grid) == 0 {
		return
	}
	fiveYears := age.Regular(5, oldestAge)
	if end := grid[len(grid)-1].End(); end <= oldestAge {
		fiveYears = equalGroups(0, 5, int(end)/5)
	}
	grid = age.Common(grid, fiveYears)
	men, women, ok := poolBoth(males, females, grid)
	if !ok {
		return
	}
	ratios, changes := present.OrMissing(census.SexRatios(men, women)), []float64{tidy.Missing}
	for i := 1; i < len(ratios); i++ {
		changes = append(changes, tidy.OrMissing(ratios[i]-ratios[i-1]))
	}
	q.out.sexRatios.Add(key, tidy.Ages(grid), tidy.Nums("sex_ratio", ratios), tidy.Nums("change", changes))
}

// jointScore gives the United Nations' age-sex accuracy index, and returns the cells of the summary.
func (q *appraisal) jointScore(key tidy.Key, males, females agesex.Schedule) []tidy.Cells {
	women, _ := q.scoredGroups(females, math.MaxInt)
	men, ages := q.scoredGroups(males, len(women))
	women, femaleAges := q.scoredGroups(females, len(men))
	scores, err := census.Score(men, women)
	check := q.job.Check("joint-score", key)
	switch {
	case len(men) < 3:
		check.Note("The joint score of five-year groups was left out: a score needs three age groups, " +
			"and there are fewer.")
		return nil
	case ages != femaleAges:
		check.Note("The joint score of five-year groups was left out: males have ages %s and females %s.",
			ages, femaleAges)
		return nil
	case err != nil:
		check.Note("The joint score of five-year groups was left out: too many of them are empty.")
		return nil
	}
	both, part, joint := agesex.WithSex(males.Key, agesex.Both), judge(scores.SexRatio, partBands),
		judge(scores.Joint(), jointBands)
	q.out.addScore(both, "sex-ratio", scores.SexRatio, ages, part)
	q.out.addScore(both, "joint", scores.Joint(), ages, joint)
	q.job.Check("sex-ratio", key).In("sex-ratios").As(part.status,
		"The sex ratio moves by %.1f points on average from one age group to the next, over ages %s: %s.",
		scores.SexRatio, ages, part.word())
	check.As(joint.status, "The United Nations joint score is %.1f over ages %s: %s "+
		"(under 20 is accurate, over 40 highly inaccurate).", scores.Joint(), ages, joint.word())
	q.bestGrouping(key, singleYearsOf(males), singleYearsOf(females), ages)
	return scoreCells(scores)
}

func scoreCells(s census.Scores) []tidy.Cells {
	return []tidy.Cells{
		tidy.Num("sex_ratio", s.SexRatio), tidy.Num("male", s.Male), tidy.Num("female", s.Female),
		tidy.Num("joint", s.Joint()),
	}
}

// bestGrouping scores the five-year groups that start at 0, 1, 2, 3 and 4.
func (q *appraisal) bestGrouping(key tidy.Key, males, females singleYears, ages config.Range) {
	from := int(ages.Low) - 5
	years := min(len(males.counts), len(females.counts)) - from
	if years < 10 || max(males.first, females.first) > from {
		q.job.Check("grouping", nil).
			Note("The five ways to group ages were not compared: that needs single years of age.")
		return
	}
	groups := min(int(span(ages))/5+2, (years-4)/5)
	scores, best, err := census.Groupings(males.counts[from:], females.counts[from:], groups)
	check := q.job.Check("grouping", key)
	if err != nil {
		check.Note("The five ways to group ages were not compared: too few single years have people in them.")
		return
	}
	for first, s := range scores {
		q.out.groupings.Add(key.With("first_age", tidy.Number(float64(first))), scoreCells(s)...)
	}
	if best == 0 {
		check.In("groupings").Pass("Of the five ways to group ages (%d groups each), "+
			"the usual 0-4, 5-9 and so on has the lowest joint score, %.1f.", groups, scores[0].Joint())
		return
	}
	first := equalGroups(float64(best), 5, 2)
	check.In("groupings").Note("Of the five ways to group ages (%d groups each), "+
		"%s, %s and so on has the lowest joint score: %.1f, against %.1f for the usual groups.",
		groups, first[0], first[1], scores[best].Joint(), scores[0].Joint())
}

package census

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

var (
	whippleBands = []band{
		{95, "0 and 5 are avoided", result.Note},
		{105, "highly accurate", result.Pass},
		{110, "fairly accurate", result.Pass},
		{125, "approximate", result.Note},
		{175, "rough", result.Warn},
		{math.Inf(1), "very rough", result.Warn},
	}
	myersBands = []band{
		{2.5, "little preference", result.Pass},
		{10, "some preference", result.Note},
		{math.Inf(1), "strong preference", result.Warn},
	}
	myersSentences = map[result.Status]msg.Key{
		result.Pass: "Myers' index is %.1f on a scale from 0 to 90, blending ages %s with %s: " +
			"little preference for certain last digits.",
		result.Note: "Myers' index is %.1f on a scale from 0 to 90, blending ages %s with %s: " +
			"some preference for certain last digits.",
		result.Warn: "Myers' index is %.1f on a scale from 0 to 90, blending ages %s with %s: " +
			"strong preference for certain last digits.",
	}
)

// singleYears is a population's longest run of single years of age.
type singleYears struct {
	key    tidy.Key
	counts []float64 // indexed by age, and zero below the first
	first  int
}

func singleYearsOf(s agesex.Schedule) singleYears {
	longest := singleYears{key: s.Key}
	for i := 0; i < len(s.Ages); i++ {
		start := s.Ages[i].Start
		if start < 0 || start > oldestAge || start != math.Trunc(start) {
			continue
		}
		run := s.EqualGroups(start, 1)
		if len(run) > longest.len() {
			longest.counts, longest.first = append(make([]float64, int(start)), run...), int(start)
		}
		i += len(run)
	}
	return longest
}

func (s singleYears) len() int { return len(s.counts) - s.first }

// narrow cuts a range of ages, by whole multiples at either end, to the single years that there are.
func (s singleYears) narrow(ages config.Range, multiple float64) config.Range {
	ages.Low += multiple * math.Ceil(max(float64(s.first)-ages.Low, 0)/multiple)
	ages.High -= multiple * math.Ceil(max(ages.High-float64(len(s.counts)-1), 0)/multiple)
	return ages
}

// scoreHeaping measures the preference for some last digits, for each sex and
// for both together. It returns the cells of the area's summary.
func (q *appraisal) scoreHeaping(area agesex.Area) (summary []tidy.Cells) {
	populations := area.Sexes
	if persons, ok := sumOfSexes(area); ok {
		populations = append(slices.Clip(populations), persons)
	}
	for i, s := range populations {
		single := singleYearsOf(s)
		if single.len() < 10 {
			q.job.Check("digit-preference", nil).Note("Digit preference and the indices of Whipple and Myers " +
				"were left out: they need single years of adult age.")
			continue
		}
		whipple := q.whipple(single)
		myers, blended := q.myers(single)
		if i < len(area.Sexes) { // a total that was added up here would only crowd the figures
			q.out.profile.Add(s.Key, tidy.Ages(equalGroups(float64(single.first), 1, single.len())),
				tidy.Nums("population", single.counts[single.first:]))
			q.digitShares(single, blended)
		}
		if s.Sex() == agesex.Both || len(populations) == 1 {
			summary = []tidy.Cells{tidy.Num("whipple", whipple), tidy.Num("myers", myers)}
		}
	}
	return summary
}

// sumOfSexes adds males and females, where the data have no total of their own.
func sumOfSexes(area agesex.Area) (agesex.Schedule, bool) {
	males, females, ok := area.MalesAndFemales()
	if _, given := area.Of(agesex.Both); given || !ok {
		return agesex.Schedule{}, false
	}
	grid := age.Common(males.Ages, females.Ages)
	men, women, ok := poolBoth(males, females, grid)
	if !ok {
		return agesex.Schedule{}, false
	}
	floats.Add(men, women)
	persons := tidy.Group{Key: agesex.WithSex(males.Key, agesex.Both)}
	return agesex.Schedule{Group: persons, Ages: grid, Values: men}, true
}

// poolBoth brings males and females to one grid, if both can form it.
func poolBoth(males, females agesex.Schedule, grid age.Grid) (men, women []float64, ok bool) {
	men, errMen := males.Pool(grid)
	women, errWomen := females.Pool(grid)
	return men, women, len(grid) > 0 && errMen == nil && errWomen == nil
}

// A digitMeasure is a measure of last digits, with the single years that it needs.
type digitMeasure struct {
	check           string
	name            msg.Text
	asked           config.Range
	multiple, least float64
}

// agesFor returns the ages that a measure can use, and says so if they are not those asked for.
func (q *appraisal) agesFor(m digitMeasure, single singleYears) (config.Range, bool) {
	ages := single.narrow(m.asked, m.multiple)
	if span(ages) < m.least || floats.Sum(single.counts[int(ages.Low):int(ages.High)+1]) == 0 {
		q.job.Check(m.check, single.key).
			Note("%s was left out: it needs people in at least %g single years of age within %s.",
				m.name, m.least, m.asked)
		return ages, false
	}
	if ages != m.asked {
		q.job.Check("ages-narrowed", nil).Repair().
			Note("%s covers ages %s and not %s where the single years run only from %d to %d.",
				m.name, ages, m.asked, single.first, len(single.counts)-1)
	}
	return ages, true
}

func (q *appraisal) whipple(single singleYears) float64 {
	asked := q.opt.WhippleAges
	ages, ok := q.agesFor(digitMeasure{"whipple", msg.T("Whipple's index"), asked, 5, min(10, span(asked))}, single)
	index, err := census.Whipple(single.counts, int(ages.Low), int(ages.High))
	if !ok || err != nil {
		return tidy.Missing
	}
	b := judge(index, whippleBands)
	q.out.addScore(single.key, "whipple", index, ages, b)
	q.job.Check("whipple", single.key).As(b.status,
		"Whipple's index is %.1f over ages %s, where 100 means no heaping on 0 and 5: %s.", index, ages, b.word())
	return index
}

// myers returns the index and its blended shares, or an empty cell and none.
func (q *appraisal) myers(single singleYears) (float64, []float64) {
	ages, ok := q.agesFor(digitMeasure{"myers", msg.T("Myers' index"), q.opt.MyersAges, 10, 20}, single)
	if !ok {
		return tidy.Missing, nil
	}
	check := q.job.Check("myers", single.key)
	index, shares, err := census.Myers(single.counts, int(ages.Low), int(ages.High))
	if err != nil {
		check.Note("Myers' index was left out: ages %s do not hold two decades of people to blend.", ages)
		return tidy.Missing, nil
	}
	b := judge(index, myersBands)
	q.out.addScore(single.key, "myers", index, ages, b)
	younger := config.Range{Low: ages.Low, High: ages.High - 10}
	older := config.Range{Low: ages.Low + 10, High: ages.High}
	check.As(b.status, myersSentences[b.status], index, younger, older)
	return index, shares[:]
}

// favoured is the share, in per cent, above which a last digit counts as
// preferred. A young population alone can lift a digit from 10 to nearly this.
const favoured = 12

func (q *appraisal) digitShares(single singleYears, blended []float64) {
	measure := digitMeasure{"digit-preference", msg.T("The count of last digits"), q.opt.DigitAges, 10, 10}
	ages, ok := q.agesFor(measure, single)
	shares, err := census.DigitShares(single.counts, int(ages.Low), int(ages.High))
	if !ok || err != nil {
		return
	}
	cells := []tidy.Cells{tidy.Keys("digit", floats.Span(make([]float64, 10), 0, 9)), tidy.Nums("share", shares[:])}
	if blended != nil {
		cells = append(cells, tidy.Nums("blended", blended))
	}
	q.out.digits.Add(single.key, cells...)
	var preferred []msg.Text
	for digit, share := range shares {
		if share > favoured {
			preferred = append(preferred, msg.T("%d (%.1f%%)", digit, share))
		}
	}
	check, avoided := q.job.Check(measure.check, single.key).In("digits"), floats.MinIdx(shares[:])
	if preferred == nil {
		check.Pass("No last digit stands out at ages %s: the shares run from %.1f%% to %.1f%%.",
			ages, shares[avoided], slices.Max(shares[:]))
		return
	}
	check.Note("At ages %s, people prefer ages that end in %s, and most avoid %d (%.1f%%). "+
		"Each digit should have about 10%%.", ages, msg.List(preferred), avoided, shares[avoided])
}

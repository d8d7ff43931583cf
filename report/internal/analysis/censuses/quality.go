package censuses

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[qualityOptions]{Name: "census-quality", Doc: "How well a census reports age, and how many young children it missed.", Run: runQuality})
}

type qualityOptions struct {
	DigitAges    config.Range `yaml:"digit_ages" default:"13-62" doc:"The whole decades of age over which last digits are counted."`
	WhippleAges  config.Range `yaml:"whipple_ages" default:"23-62" doc:"The ages of Whipple's index, a multiple of five years."`
	MyersAges    config.Range `yaml:"myers_ages" default:"10-89" doc:"The two or more whole decades of age that Myers' index blends."`
	ScoreAges    config.Range `yaml:"score_ages" default:"5-69" doc:"The five-year groups whose sex and age ratios enter the joint score."`
	OpenAge      int          `yaml:"open_age" min:"15" max:"200" doc:"Merge the ages from this one on into the open group."`
	Registration registration `yaml:",inline"`
	Cohorts      config.Ref   `yaml:"cohorts" doc:"In place of births and deaths by year: by age at the census, the births and deaths of the children, or the number expected."`
	Completeness completeness `yaml:"completeness" doc:"The shares of births and of deaths that were registered."`
}

// An appraisal is a census-quality analysis being run.
type appraisal struct {
	job      *analysis.Job
	opt      *qualityOptions
	registry *registry
	cohorts  *source
	said     said

	scores, digits, profile, sexRatios, ageRatios, groupings, children, summary *tidy.Builder
	headline                                                                    []tidy.Cells // the summary row of the area in hand
}

func runQuality(job *analysis.Job, opt *qualityOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	all, err := readPeople(job, "data", data)
	if err != nil {
		return err
	}
	q, err := newAppraisal(job, opt, data)
	if err != nil {
		return err
	}
	var errs diag.List
	for _, a := range areas(all) {
		if err := job.Context.Err(); err != nil {
			return err
		}
		errs.Add(q.appraise(a))
	}
	if errs.Len() == 0 && q.scores.Table().Len() == 0 {
		return all[0].Errorf(0, "no score can be computed from ages %s to %s; give single years or five-year groups with people in them, or give cohorts", all[0].ages[0], all[0].last())
	}
	q.publish()
	return errs.Err()
}

func newAppraisal(job *analysis.Job, opt *qualityOptions, data *tidy.Table) (*appraisal, error) {
	q := &appraisal{
		job: job, opt: opt, said: said{},
		scores:    tidy.NewBuilder("scores", msg.T("Scores of the reporting of age")),
		digits:    tidy.NewBuilder("digits", msg.T("Last digits of the ages reported")),
		profile:   tidy.NewBuilder("profile", msg.T("Population by single years of age")),
		sexRatios: tidy.NewBuilder("sex-ratios", msg.T("Sex ratios by age")),
		ageRatios: tidy.NewBuilder("age-ratios", msg.T("Age ratios")),
		groupings: tidy.NewBuilder("groupings", msg.T("Scores of the five ways to group ages")),
		children:  tidy.NewBuilder("children", msg.T("Children counted and expected")),
		summary:   tidy.NewBuilder("summary", msg.T("The main scores")),
	}
	var errs diag.List
	for _, r := range []struct {
		option          string
		ages            config.Range
		multiple, least float64
	}{{"digit_ages", opt.DigitAges, 10, 10}, {"whipple_ages", opt.WhippleAges, 5, 5}, {"myers_ages", opt.MyersAges, 10, 20}, {"score_ages", opt.ScoreAges, 5, 5}} {
		if span := r.ages.High - r.ages.Low + 1; math.Mod(span, r.multiple) != 0 || span < r.least || r.ages.Low != math.Trunc(r.ages.Low) || r.ages.Low < 0 || r.ages.High > 200 {
			errs.Add(job.Errorf(r.option, "ages %s must span a multiple of %g whole years, at least %g, under age 200; change one end", r.ages, r.multiple, r.least))
		}
	}
	var err error
	switch {
	case opt.ScoreAges.Low < 5 || math.Mod(opt.ScoreAges.Low, 5) != 0:
		err = job.Errorf("score_ages", "each group is compared with the one before it, so the ages must start at 5, 10, 15 or the like, not at %g", opt.ScoreAges.Low)
	case opt.Cohorts.IsSet() && opt.Registration != registration{}:
		err = job.Errorf("cohorts", "cohorts stands in place of births, deaths and date; remove one or the other")
	case !opt.Cohorts.IsSet() && !opt.Registration.Births.IsSet() && (job.Given("completeness") || job.Given("date")):
		err = job.Errorf("completeness", "completeness and date serve only to check the count of children; give births and deaths too, or remove them")
	default:
		q.registry, err = newRegistry(job, &opt.Registration, data)
	}
	if err == nil && opt.Cohorts.IsSet() {
		q.cohorts, err = q.registry.cohortSource("cohorts", opt.Cohorts)
	}
	if errs.Add(err); errs.Len() > 0 {
		return nil, errs.Err()
	}
	q.registry.completeness = opt.Completeness
	return q, nil
}

func (q *appraisal) appraise(a area) error {
	for i, s := range a.members {
		var err error
		if a.members[i], err = q.prepare(s); err != nil {
			return err
		}
	}
	q.headline = nil
	members := a.members
	if persons, ok := sumOfSexes(a); ok {
		members = append(slices.Clip(members), persons)
	}
	for _, s := range members {
		q.heaping(s, s.sex() == both || len(members) == 1)
	}
	q.ratios(a)
	err := q.checkChildren(a)
	if q.headline != nil {
		q.summary.Add(a.key, q.headline...)
	}
	return err
}

// prepare settles the last age group.
func (q *appraisal) prepare(s schedule) (schedule, error) {
	if w := len(s.ages) - 1; !s.StatesWidth(w) && w > 0 {
		// Data that start above 0 or end in childhood are an extract, and have no open group.
		if s.ages[0].Start > 0 || s.last().Start < 15 {
			s = s.closed(1)
		}
		if s.ages[w-1].Width == 1 && q.said.first("last "+s.last().String()) {
			reading := map[bool]string{true: "the open group", false: "the single year"}[s.last().IsOpen()]
			q.job.Check("last-age", nil).Note("The data do not say whether their last age is open; it was read as %s %s.", reading, s.last())
		}
	}
	open := float64(q.opt.OpenAge)
	if open == 0 {
		return s, nil
	}
	i := s.ages.Index(open)
	if i < 0 || !s.last().IsOpen() {
		return s, q.job.Errorf("open_age", "ages %s to %s cannot be merged into %g+; choose the first age of a group, in data that end with an open one", s.ages[0], s.last(), open)
	}
	s.ages, s.values = append(slices.Clone(s.ages[:i]), age.Open(open)), append(slices.Clone(s.values[:i]), floats.Sum(s.values[i:]))
	return s, nil
}

// sumOfSexes adds males and females, where the data have no total of their own.
func sumOfSexes(a area) (schedule, bool) {
	m, hasMales := a.of(male)
	f, hasFemales := a.of(female)
	if _, given := a.of(both); given || !hasMales || !hasFemales {
		return schedule{}, false
	}
	grid := age.Common(m.ages, f.ages)
	men, errMen := m.on(grid)
	women, errWomen := f.on(grid)
	if errMen != nil || errWomen != nil || len(grid) == 0 {
		return schedule{}, false
	}
	floats.Add(men, women)
	return schedule{tidy.Group{Key: withSex(m.Key, both)}, grid, men}, true
}

// score records a score, with the ages that it covers and its verdict.
func (q *appraisal) score(key tidy.Key, measure string, value float64, ages config.Range, verdict string) {
	q.scores.Add(key.With("measure", tidy.Text(measure)), tidy.Num("value", value), tidy.Note("ages", ages.String()), tidy.Note("verdict", verdict))
}

// leftOut notes, once, a measure that the data cannot support.
func (q *appraisal) leftOut(check, message string) {
	if q.said.first(message) {
		q.job.Check(check, nil).Note("%s", message)
	}
}

// A band is a verdict on the scores below a limit.
type band struct {
	below   float64
	verdict string
	status  result.Status
}

func judge(score float64, bands []band) band {
	return bands[slices.IndexFunc(bands, func(b band) bool { return score < b.below || math.IsInf(b.below, 1) })]
}

// childAge is the age under which the count is held against the register.
const childAge = 10

func (q *appraisal) checkChildren(a area) error {
	if q.cohorts == nil && q.registry.births == nil {
		q.leftOut("children", "The count of young children was not checked, as no births and deaths were given.")
		return nil
	}
	var errs diag.List
	for _, s := range a.members {
		c, err := q.expectChildren(s)
		if err == nil && len(c.ages) > 0 {
			err = q.compareChildren(s, c)
		}
		errs.Add(about(q.job, "cohorts", s.Key, err))
	}
	return errs.Err()
}

func (q *appraisal) expectChildren(s schedule) (cohorts, error) {
	if q.cohorts != nil {
		return q.registry.fromCohorts(q.cohorts, s)
	}
	c, err := q.registry.fromRegister(s, census.Time(q.opt.Registration.Date.Time), childAge)
	if isGap(err) {
		q.job.Check("children", s.Key).Note("The count from age %g on was not checked, as %v.", s.ages[len(c.ages)].Start, err)
		return c, nil
	}
	if err == nil && len(c.ages) == 0 {
		q.job.Check("children", s.Key).Note("The count of young children was not checked, as no age group lies under %d.", childAge)
	}
	return c, err
}

var childBands = []band{
	{95, "many were missed", result.Warn}, {98, "some were missed", result.Note}, {102, "the two agree", result.Pass},
	{math.Inf(1), "more were counted than registered", result.Note},
}

func (q *appraisal) compareChildren(s schedule, c cohorts) error {
	counted, err := s.on(c.ages)
	if err != nil {
		return q.job.Errorf("cohorts", "the census cannot be set beside the cohorts: %v; give both the same age groups", err)
	}
	percent := make([]float64, len(counted))
	for i := range percent {
		percent[i] = ratio(100, counted[i], c.expected[i])
	}
	q.children.Add(s.Key, append(c.cells(), tidy.Nums("expected", c.expected), tidy.Nums("population", counted), tidy.Nums("completeness", percent))...)
	all := ratio(100, floats.Sum(counted), floats.Sum(c.expected))
	if tidy.IsMissing(all) {
		q.job.Check("children", s.Key).Note("The count of young children was not checked, as none were expected.")
		return nil
	}
	ages, b, worst := config.Range{Low: c.ages[0].Start, High: c.ages[len(c.ages)-1].End() - 1}, judge(all, childBands), floats.MinIdx(percent)
	q.score(s.Key, "completeness", all, ages, b.verdict)
	lowest := ""
	if len(percent) > 1 {
		lowest = fmt.Sprintf(" The share is lowest at age %s, %.1f%%.", c.ages[worst], percent[worst])
	}
	q.job.Check("children", s.Key).In("children").As(b.status, "At ages %s the census counts %.1f%% of the children that births and deaths lead one to expect: %s.%s", ages, all, b.verdict, lowest)
	return nil
}

func (q *appraisal) publish() {
	digits := q.digits.Table().Describe("digit", msg.T("Last digit"), 0).Describe("share", msg.Label("Share (%)"), 2).Describe("blended", msg.Label("Blended share (%)"), 2)
	sexRatios := q.sexRatios.Table().Describe("sex_ratio", msg.T("Males per 100 females"), 2).Describe("change", msg.T("Change from the group before"), 2)
	ageRatios := q.ageRatios.Table().Describe("age_ratio", msg.T("Age ratio"), 2)
	children := q.children.Table().Describe("population", msg.T("Counted"), 0).Describe("expected", msg.T("Expected"), 0).Describe("completeness", msg.Label("Counted (%)"), 1).
		Describe("births", msg.T("Births"), 0).Describe("deaths", msg.T("Deaths"), 0)
	profile := q.profile.Table()
	q.job.Add(q.scores.Table().Describe("value", msg.T("Score"), 2), describeScores(q.summary.Table()), digits, bySex(profile), sexRatios, bySex(ageRatios), describeScores(q.groupings.Table()), children)
	if q.summary.Table().Len() > 0 {
		q.job.Result.Summary = "summary"
	}
	ruled := func(f result.Figure, mark result.Mark, rule float64) result.Figure {
		f.Layers[0].Mark, f.Rules = mark, []float64{rule}
		return f
	}
	q.job.Draw(
		result.Lines("profile", msg.T("Population by single years of age"), profile, "age", "population").FromZero(),
		ruled(result.Lines("digits", msg.T("Share of each last digit of age"), digits, "digit", "share").FromZero(), result.Bars, 10),
		ruled(result.Lines("sex-ratios", msg.T("Males per 100 females, by age"), sexRatios, "age", "sex_ratio"), result.Line, 100),
		ruled(result.Lines("age-ratios", msg.T("Each age group as a percentage of the mean of its neighbours"), ageRatios, "age", "age_ratio"), result.Line, 100),
		ruled(result.Lines("children", msg.T("Children counted, as a percentage of those expected"), children, "age", "completeness").FromZero(), result.Bars, 100),
	)
	q.job.Result.Method = qualityMethod
}

func describeScores(t *tidy.Table) *tidy.Table {
	return t.Describe("whipple", msg.T("Whipple"), 1).Describe("myers", msg.T("Myers"), 1).Describe("sex_ratio", msg.T("Sex-ratio score"), 1).Describe("first_age", msg.T("First age"), 0).
		Describe("male", msg.T("Age-ratio score, males"), 1).Describe("female", msg.T("Age-ratio score, females"), 1).Describe("joint", msg.T("Joint score"), 1)
}

// bySex sets the sexes side by side, if the table has several.
func bySex(t *tidy.Table) *tidy.Table {
	if t.Has("sex") && slices.Contains(groupings(t), "sex") {
		t.Across = "sex"
	}
	return t
}

var qualityMethod = result.Method{
	Summary: msg.Label("Whipple's index is 100 when no more ages end in 0 or 5 than chance would have it, and 500 when all do. " +
		"Myers' index blends ten runs of ages, so that every last digit is as likely; it is half the sum of the gaps from 10%, from 0 to 90. " +
		"The joint score adds three times the mean change in the sex ratio between five-year groups to the mean gap from 100 in the age ratios of each sex; real swings in births or migration raise it too. " +
		"The children expected are the registered births of their cohort less its registered deaths. Each score is shown with the ages that it covers."),
	Formulas: []string{
		`W = 500 \, \frac{\sum_{a \equiv 0 \bmod 5} p_a}{\sum_a p_a}`,
		`M = \frac12 \sum_{d=0}^{9} \left| \frac{100 B_d}{\sum B} - 10 \right|`,
		`SR_x = \frac{100 P^m_x}{P^f_x}, \quad AR_x = \frac{200 P_x}{P_{x-5} + P_{x+5}}`,
		`J = 3\, \overline{|SR_x - SR_{x-5}|} + \overline{|AR^m_x - 100|} + \overline{|AR^f_x - 100|}`,
		cohortFormula,
	},
	References: []string{manualWork, "Myers, R. J. (1940). Errors and bias in the reporting of ages in census data. Transactions of the Actuarial Society of America 41.", selvaratnamWork},
}

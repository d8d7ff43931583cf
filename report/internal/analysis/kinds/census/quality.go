package census

import (
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[qualityOptions]{Name: "census-quality",
		Doc: "How well a census reports age, and how many young children it missed.", Run: runQuality})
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
	registry registry
	cohorts  *agesex.Source // nil unless the option is given
	out      qualityTables
}

func runQuality(job *analysis.Job, opt *qualityOptions) error {
	if err := opt.check(job); err != nil {
		return err
	}
	data, err := job.Data()
	if err != nil {
		return err
	}
	areas, err := agesex.ReadAreas(job, data)
	if err != nil {
		return err
	}
	q := &appraisal{job: job, opt: opt, out: newQualityTables()}
	if err := q.openRegisters(data); err != nil {
		return err
	}
	if err := analysis.Each(job, areas, q.appraise); err != nil {
		return err
	}
	if first := areas[0].Sexes[0]; q.out.scores.Table().Len() == 0 {
		return first.Errorf(0, "no score can be computed from ages %s to %s; "+
			"give single years or five-year groups with people in them, or give cohorts", first.Ages[0], first.Last())
	}
	q.out.publish(job)
	job.Method(qualityMethod)
	return nil
}

func (opt *qualityOptions) check(job *analysis.Job) error {
	var errs diag.List
	needSpan := func(option string, ages config.Range, multiple, least float64) {
		inBounds := ages.Low == math.Trunc(ages.Low) && ages.Low >= 0 && ages.High <= oldestAge
		if !inBounds || math.Mod(span(ages), multiple) != 0 || span(ages) < least {
			errs.Add(job.Errorf(option, "ages %s must span a multiple of %g whole years, at least %g, under age %d; "+
				"change one end", ages, multiple, least, oldestAge))
		}
	}
	needSpan("digit_ages", opt.DigitAges, 10, 10)
	needSpan("whipple_ages", opt.WhippleAges, 5, 5)
	needSpan("myers_ages", opt.MyersAges, 10, 20)
	needSpan("score_ages", opt.ScoreAges, 5, 5)
	checksChildren := opt.Cohorts.IsSet() || opt.Registration.Births.IsSet()
	switch {
	case opt.ScoreAges.Low < 5 || math.Mod(opt.ScoreAges.Low, 5) != 0:
		errs.Add(job.Errorf("score_ages", "each group is compared with the one before it, "+
			"so the ages must start at 5, 10, 15 or the like, not at %g", opt.ScoreAges.Low))
	case opt.Cohorts.IsSet() && opt.Registration != registration{}:
		errs.Add(job.Errorf("cohorts", "cohorts stands in place of births, deaths and date; remove one or the other"))
	case !checksChildren && (job.Given("completeness") || job.Given("date")):
		errs.Add(job.Errorf("completeness", "completeness and date serve only to check the count of children; "+
			"give births and deaths too, or remove them"))
	}
	return errs.Err()
}

// oldestAge bounds the ages that are looked at, whatever a file or an option says.
const oldestAge = 200

// span returns the number of single years in a range of ages.
func span(ages config.Range) float64 { return ages.High - ages.Low + 1 }

func (q *appraisal) openRegisters(data *tidy.Table) (err error) {
	if q.registry, err = newRegistry(q.job, &q.opt.Registration, data); err != nil {
		return err
	}
	q.registry.birthShare.share, q.registry.deathShare.share = q.opt.Completeness.Births, q.opt.Completeness.Deaths
	if q.opt.Cohorts.IsSet() {
		q.cohorts, err = q.registry.cohortSource("cohorts", q.opt.Cohorts)
	}
	return err
}

// appraise scores one area. All that can fail comes before the first row is added.
func (q *appraisal) appraise(area agesex.Area) (err error) {
	for i, s := range area.Sexes {
		if area.Sexes[i], err = q.settleLastAge(s); err != nil {
			return err
		}
	}
	children, err := q.countChildren(area)
	if err != nil {
		return err
	}
	summary := slices.Concat(q.scoreHeaping(area), q.scoreRatios(area))
	if len(summary) > 0 {
		q.out.summary.Add(area.Key, summary...)
	}
	q.scoreChildren(children)
	return nil
}

// settleLastAge decides whether a last age of unstated width is open, and applies open_age.
func (q *appraisal) settleLastAge(s agesex.Schedule) (agesex.Schedule, error) {
	if last := len(s.Ages) - 1; last > 0 && !s.StatesWidth(last) {
		// Data that start above 0 or end in childhood are an extract, and have no open group.
		if s.Ages[0].Start > 0 || s.Last().Start < adultAge {
			s = s.Closed(1)
		}
		switch check := q.job.Check("last-age", nil); {
		case s.Ages[last-1].Width != 1:
		case s.Last().IsOpen():
			check.Note("The data do not say whether their last age is open; it was read as the open group %s.",
				s.Last())
		default:
			check.Note("The data do not say whether their last age is open; it was read as the single year %s.",
				s.Last())
		}
	}
	grid, err := input.Regroup{OpenAge: q.opt.OpenAge}.Grid(q.job, s.Ages)
	if err != nil || len(grid) == len(s.Ages) {
		return s, err
	}
	s.Values, err = s.Pool(grid)
	s.Ages = grid
	return s, err
}

// A band is the verdict on the scores below a limit.
type band struct {
	below   float64
	verdict msg.Key
	status  result.Status
}

// judge returns the band of a score. The last one has no limit.
func judge(score float64, bands []band) band {
	for _, b := range bands {
		if score < b.below {
			return b
		}
	}
	return bands[len(bands)-1]
}

// word returns the verdict as a cell, or as the label that ends a check.
func (b band) word() tidy.Value { return tidy.Word(b.verdict) }

var qualityMethod = result.Method{
	Summary: msg.Join(
		msg.T("Whipple's index is 100 when no more ages end in 0 or 5 than chance would have it, and 500 when all do."),
		msg.T("Myers' index blends ten runs of ages, so that every last digit is as likely; "+
			"it is half the sum of the gaps from 10%%, from 0 to 90."),
		msg.T("The joint score adds three times the mean change in the sex ratio between five-year groups to the "+
			"mean gap from 100 in the age ratios of each sex; real swings in births or migration raise it too."),
		msg.T("The children expected are the registered births of their cohort less its registered deaths."),
		msg.T("Each score is shown with the ages that it covers.")),
	Formulas: []string{
		`W = 500 \, \frac{\sum_{a \equiv 0 \bmod 5} p_a}{\sum_a p_a}`,
		`M = \frac12 \sum_{d=0}^{9} \left| \frac{100 B_d}{\sum B} - 10 \right|`,
		`SR_x = \frac{100 P^m_x}{P^f_x}, \quad AR_x = \frac{200 P_x}{P_{x-5} + P_{x+5}}`,
		`J = 3\, \overline{|SR_x - SR_{x-5}|} + \overline{|AR^m_x - 100|} + \overline{|AR^f_x - 100|}`,
		cohortFormula,
	},
	References: []string{
		"United Nations (1955). Manual II: Methods of Appraisal of Quality of Basic Data for Population Estimates. " +
			"Population Studies 23.",
		"Myers, R. J. (1940). Errors and bias in the reporting of ages in census data. " +
			"Transactions of the Actuarial Society of America 41.",
		agesex.Selvaratnam1959,
	},
}

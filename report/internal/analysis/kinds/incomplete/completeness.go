package incomplete

import (
	"math"

	"github.com/graunt/graunt/compute/indirect"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

func init() {
	analysis.Register(analysis.Kind[options]{
		Name: "completeness", Run: runCompleteness,
		Doc: "The share of adult deaths that is registered, from one census or two, and the corrected life table.",
	})
}

type options struct {
	Censuses       []config.Ref           `yaml:"censuses" doc:"The population by age, at two dates or one. By default the population in the data."`
	Dates          []config.Date          `yaml:"dates" doc:"The day of each census, the earlier first. By default the middle of its year."`
	Method         string                 `yaml:"method" enum:"hybrid,ggb,seg,brass,preston-coale" default:"" doc:"The estimate that corrects the table: hybrid with two censuses, and brass with one."`
	Ages           config.Range           `yaml:"ages" doc:"The five-year groups to estimate from, by their first ages: 30-65 with two censuses, 5-65 for brass, 15-60 for preston-coale."`
	OpenAge        int                    `yaml:"open_age" min:"25" max:"95" doc:"Merge the ages from this one on into the open group."`
	OpenExpectancy config.PerSex[float64] `yaml:"open_expectancy" min:"0.5" max:"60" doc:"Life expectancy in the open group, for the methods of extinct generations. By default that of a model table."`
	Growth         *float64               `yaml:"growth" min:"-0.05" max:"0.06" doc:"For preston-coale, the yearly growth rate: 0.025 for 2.5%. By default Brass's estimate."`
	Childhood      config.Ref             `yaml:"childhood" doc:"Where mortality under age 5 comes from: a child-mortality analysis, a life table, or a dataset with q5."`
}

func runCompleteness(job *analysis.Job, opt *options) error {
	populations, err := readPopulations(job, opt)
	if err != nil {
		return err
	}
	if err := opt.resolve(job, populations[0].isPaired()); err != nil {
		return err
	}
	if err := checkOrder(job, populations); err != nil {
		return err
	}
	studies, err := analysis.Map(job, populations, func(p *population) (*study, error) { return opt.study(job, p) })
	if err != nil {
		return err
	}
	if err := checkScale(job, studies); err != nil {
		return err
	}
	children, err := readChildhood(job, opt.Childhood)
	if err != nil {
		return err
	}
	corrections, err := analysis.Map(job, studies, func(s *study) (correction, error) {
		s.review(job)
		return s.correct(job, children)
	})
	if err != nil {
		return err
	}
	reviewAssumptions(job, corrections)
	return publishCorrections(job, opt, corrections)
}

// resolve settles the method, and refuses the options that it would ignore.
func (opt *options) resolve(job *analysis.Job, paired bool) error {
	applying := methodsFor(paired)
	switch {
	case opt.Method == "" && paired:
		opt.Method = string(hybrid)
	case opt.Method == "":
		opt.Method = string(brass)
	case paired && !method(opt.Method).isAmong(applying):
		return job.Errorf("method", "the method %s is for one census, and there are two, which give better estimates; "+
			"choose hybrid, ggb or seg, or name one census by its day under dates", opt.Method)
	case !method(opt.Method).isAmong(applying):
		return job.Errorf("method", "the method %s needs two censuses, and there is one; "+
			"name both under censuses, or choose brass or preston-coale", opt.Method)
	}
	if paired {
		return job.Refuse("is for one census, as two give the growth at each age", "growth")
	}
	return nil
}

// trim returns the ages that the user chose. Their last may be the start of a group, or lie within it.
func (opt *options) trim(job *analysis.Job, open int) (indirect.Trim, error) {
	trim := indirect.Trim{From: int(opt.Ages.Low), To: open - 5}
	if !math.IsInf(opt.Ages.High, 1) {
		trim.To = int(opt.Ages.High) / 5 * 5
	}
	if !trim.Fits(open) {
		return trim, job.Errorf("ages", "ages %s must name four five-year groups or more by their first ages, from 5 "+
			"on and below the open group %d+; write, for example, ages: %s", opt.Ages, open, hybrid.usualTrim(open))
	}
	return trim, nil
}

func describe(job *analysis.Job, opt *options, corrections []correction, tables []lifetables.Table) error {
	maker, err := lifetables.NewMaker(job, "data", nil)
	if err != nil {
		return err
	}
	first := corrections[0]
	corrected := msg.T("Death rates are divided by the estimate of the method %q, from the ages %s.",
		msg.T(methodNames[first.chosen.method]), first.chosen.trim)
	children := msg.T("The rates under age 5 are divided by the same, for want of an estimate of their own.")
	if opt.Childhood.IsSet() {
		children = msg.T("Mortality under age 5 is taken from %q.", msg.Source(opt.Childhood.Name))
	}
	job.Method(twoCensusMethod.If(first.isPaired()), oneCensusMethod.If(!first.isPaired()), assumptions,
		result.Method{Summary: msg.Join(corrected, children)}, maker.Describe(tables))
	return nil
}

// openExpectancy returns what the option gives a group, or 0 if a model table is to.
func (opt *options) openExpectancy(job *analysis.Job, p *population) (float64, error) {
	e, err := input.ForSex(job, "open_expectancy", opt.OpenExpectancy, string(input.Sex(p.key)))
	if !opt.OpenExpectancy.IsSet() && p.open() < indirect.LowestOpenAge {
		return 0, p.deaths.Errorf(len(p.deaths.Rows)-1, "the deaths and the population share five-year groups only up "+
			"to %d+, and the methods need them up to 60+; give older ages, or set open_expectancy", p.open())
	}
	return e, err
}

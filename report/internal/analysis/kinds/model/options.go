package model

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
)

// The systems.
const (
	coaleDemeny  = "coale-demeny"
	un           = "un"
	brass        = "brass"
	regression   = "regression"
	logQuadratic = "log-quadratic"
)

type modelOptions struct {
	System  string                 `yaml:"system" enum:"coale-demeny,un,brass,regression,log-quadratic" doc:"The system of model tables."`
	Family  config.PerSex[string]  `yaml:"family" enum:"west,north,east,south,general,latin-american,chilean,south-asian,far-eastern,african" default:"" doc:"The age pattern: west by default for Coale-Demeny, and general for the UN and Brass."`
	Sex     []string               `yaml:"sex" enum:"male,female,both" doc:"The sexes to make tables for, where the data name none."`
	Edition int                    `yaml:"edition" doc:"The edition of the Coale-Demeny tables: 1983, the default, or 1966."`
	Level   config.PerSex[float64] `yaml:"level" doc:"The Coale-Demeny level, whole or not."`
	E0      config.PerSex[float64] `yaml:"e0" min:"1" max:"150" doc:"Choose the table with this life expectancy at birth."`
	Q0      config.PerSex[float64] `yaml:"q0" min:"0" max:"1" doc:"Choose the table with this probability of dying before age 1."`
	Q5      config.PerSex[float64] `yaml:"q5" min:"0" max:"1" doc:"Choose the table with this probability of dying before age 5."`
	Adult   config.PerSex[float64] `yaml:"q15_45" min:"0" max:"1" doc:"For the log-quadratic system, the probability of dying between ages 15 and 60."`
	Match   string                 `yaml:"match" enum:"e0,q0,q5" default:"" doc:"Choose for each group of the data the table that has the same value of this."`

	Components int          `yaml:"components" min:"1" max:"3" doc:"For the UN system, how many components to fit to the data; 1 by default."`
	Ages       config.Range `yaml:"ages" doc:"For a UN or Brass fit, the ages to use."`

	Standard config.Either[brassStandard, config.Ref] `yaml:"standard" enum:"general,african" default:"" doc:"For the Brass system, the standard: general, african, or any life table."`
	Alpha    config.PerSex[float64]                   `yaml:"alpha" min:"-5" max:"5" doc:"For the Brass system, the level; lower is lighter."`
	Beta     config.PerSex[float64]                   `yaml:"beta" min:"0.05" max:"5" doc:"For the Brass system, the slope: fitted to observed tables, and otherwise 1, by default."`

	Coefficients []config.Ref   `yaml:"coefficients" doc:"For the regression system, tables of function, age and b0 to b3."`
	Range        config.Range   `yaml:"range" doc:"The life expectancies that the coefficients were fitted to, such as 48.9-63.2."`
	Series       config.Ref     `yaml:"series" doc:"For the regression system, the life tables to fit it to; the data by default."`
	Over         []string       `yaml:"over" doc:"The groupings across which the series runs: year by default, or else all but sex."`
	Curve        string         `yaml:"curve" enum:"simplest,best,linear,quadratic,cubic" default:"" doc:"How each curve is chosen: the lowest degree within 0.01 of the best R² (the default), the best R², or one form for all."`
	Exclude      []config.Where `yaml:"exclude" doc:"Points of the series to leave out, each by its groupings, age and function (qx or ex)."`
}

type brassStandard string

// systemOptions lists the options that only some systems read.
var systemOptions = []struct {
	options, systems []string
}{
	{[]string{"family"}, []string{coaleDemeny, un, brass}},
	{[]string{"edition", "level"}, []string{coaleDemeny}},
	{[]string{adultFigure}, []string{logQuadratic}},
	{[]string{"components"}, []string{un}},
	{[]string{"ages"}, []string{un, brass}},
	{[]string{"standard", "alpha", "beta"}, []string{brass}},
	{[]string{"coefficients", "range", "series", "over", "curve", "exclude"}, []string{regression}},
}

// familiesOf lists each system's families, with its default first.
var familiesOf = map[string][]string{
	coaleDemeny: {"west", "north", "east", "south"},
	un:          {"general", "latin-american", "chilean", "south-asian", "far-eastern"},
	brass:       {"general", "african"},
}

// resolve refuses the options that the system would ignore, and settles its defaults.
func (opt *modelOptions) resolve(job *analysis.Job) error {
	for _, rule := range systemOptions {
		for _, option := range rule.options {
			if job.Given(option) && !slices.Contains(rule.systems, opt.System) {
				return job.Errorf(option,
					"%s belongs to the system %s, and this is %s; change system, or remove the key",
					option, strings.Join(rule.systems, " or "), opt.System)
			}
		}
	}
	switch opt.System {
	case regression, logQuadratic:
		return nil
	case coaleDemeny:
		if err := resolveEdition(job, &opt.Edition); err != nil {
			return err
		}
	}
	return opt.resolveFamily(job)
}

func (opt *modelOptions) resolveFamily(job *analysis.Job) error {
	own := familiesOf[opt.System]
	switch {
	case opt.Standard.IsSet() && opt.Family.IsSet():
		return job.Errorf("family", "family and standard both name the standard; remove one")
	case opt.Standard.First != nil:
		opt.Family = config.ForAll(string(*opt.Standard.First))
	case !opt.Standard.IsSet() && !opt.Family.IsSet():
		opt.Family = config.ForAll(own[0])
	}
	for _, sex := range config.Sexes {
		family, _ := opt.Family.For(sex)
		for _, other := range []string{coaleDemeny, un, brass} {
			if !slices.Contains(own, family) && slices.Contains(familiesOf[other], family) {
				return job.Errorf("family",
					"the family %s belongs to the system %s; write system: %[2]s, or choose from %s",
					family, other, strings.Join(own, ", "))
			}
		}
	}
	return nil
}

func resolveEdition(job *analysis.Job, edition *int) error {
	if !job.Given("edition") {
		*edition = int(modeltable.Edition1983)
	}
	if e := modeltable.Edition(*edition); e != modeltable.Edition1966 && e != modeltable.Edition1983 {
		return job.Errorf("edition", "there is no edition %d; choose 1983 or 1966", *edition)
	}
	return nil
}

// choosers returns the names by which the system's tables can be chosen.
func (opt *modelOptions) choosers() []string {
	names := []string{"e0", "q0", "q5"}
	switch opt.System {
	case coaleDemeny:
		return append([]string{"level"}, names...)
	case logQuadratic:
		return slices.Clone(figureNames)
	case brass:
		return append([]string{"alpha"}, names...)
	}
	return names
}

func (opt *modelOptions) chooser(name string) config.PerSex[float64] {
	return map[string]config.PerSex[float64]{
		"level": opt.Level, "alpha": opt.Alpha, "e0": opt.E0, "q0": opt.Q0, "q5": opt.Q5, adultFigure: opt.Adult,
	}[name]
}

func (opt *modelOptions) givenChoosers() []string {
	return slices.DeleteFunc(opt.choosers(), func(name string) bool { return !opt.chooser(name).IsSet() })
}

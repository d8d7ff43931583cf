package projection

import (
	"cmp"
	"errors"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
)

type assumptions struct {
	Mortality config.Either[[]config.Ref, mortalityOptions] `yaml:"mortality" doc:"Life tables, death rates, a forecast of them or survival ratios; or the options of mortality."`
	Fertility config.Either[config.Ref, fertilityOptions]   `yaml:"fertility" doc:"Fertility rates by age, or the options of fertility."`
	SexRatio  config.Either[float64, config.Ref]            `yaml:"sex_ratio_at_birth" min:"0.5" max:"2" doc:"The boys born for each girl, as a number or by year; 1.05 by default."`
	Migration config.Either[string, migrationOptions]       `yaml:"migration" enum:"none" default:"" doc:"Net migration; none by default."`
}

const (
	onlyVariant     msg.Key = "main"
	defaultSexRatio         = 1.05
)

// A variant is one set of assumptions, with its tables read.
type variant struct {
	*projector
	name      string
	mortality mortality
	fertility fertility
	migration migration
	sexRatio  *assumption
}

func (p *projector) readVariants() ([]*variant, error) {
	named := p.opt.Variants
	if len(named) == 0 {
		named = config.Map[assumptions]{{Key: string(onlyVariant)}}
	}
	return analysis.Map(p.job, named, func(e config.Entry[assumptions]) (*variant, error) {
		v, common, own := &variant{projector: p, name: e.Key}, p.opt.Assumptions, e.Value
		return v, errors.Join(v.readSexRatio(common, own), v.readMortality(common, own),
			v.readFertility(common, own), v.readMigration(common, own))
	})
}

// option returns the path of an assumption: the variant's own if it has one, else the common one.
func (v *variant) option(path string) string {
	variant := "variants." + v.name
	own := variant + "." + path
	enclosed := v.job.At(own) != v.job.At(variant) // by something that the variant sets
	if v.job.Given(own) || !v.job.Given(path) && enclosed {
		return own
	}
	return path
}

func (v *variant) errorf(path, format string, args ...any) error {
	return v.job.Errorf(v.option(path), format, args...)
}

func (v *variant) readSexRatio(common, own assumptions) (err error) {
	option := cmp.Or(own.SexRatio, common.SexRatio)
	if !option.IsSet() {
		option.First = new(defaultSexRatio)
		v.opt.Assumptions.SexRatio = option
		v.job.Check("sex-ratio-at-birth", nil).
			Note("No sex ratio at birth was given, so %g boys are born for each girl.", defaultSexRatio)
	}
	t := unsexed(v.numberOrTable(option, "sex_ratio"))
	v.sexRatio, err = v.assume(msg.T("The sex ratio at birth"), "sex_ratio_at_birth", t, "sex_ratio")
	return err
}

func (v *variant) setSexRatio(c *course) error {
	ratios, err := v.sexRatio.numbers(c.key, 0.5, 2, "give boys for each girl, such as 1.05")
	for i, ratio := range ratios {
		c.steps[i].SexRatio = ratio
	}
	return err
}

package projection

import (
	"cmp"
	"math"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

type mortalityOptions struct {
	Tables     []config.Ref          `yaml:"tables" doc:"Life tables, or anything to make them from, such as a Lee-Carter forecast; by year, or one for all time."`
	Campbell   config.Ref            `yaml:"campbell" doc:"Death rates that are to fall exponentially towards floors."`
	Parameters config.Ref            `yaml:"parameters" doc:"The floor and, unless it is to be estimated, the pace at each age, where campbell lacks those columns."`
	Speed      *float64              `yaml:"speed" min:"0" max:"10" doc:"A factor on every pace; 1 by default."`
	Ratios     config.Ref            `yaml:"ratios" doc:"Survival ratios. Beside tables or campbell, they replace the computed ones at their ages."`
	Method     config.PerSex[string] `yaml:"method" enum:"standard,mortpak,reed-merrell,greville,actuarial,constant-hazard,selvaratnam" default:"" doc:"How death rates become life tables; standard by default."`
	Separation config.PerSex[string] `yaml:"separation" enum:"andreev-kingkade,coale-demeny-west,coale-demeny-north,coale-demeny-east,coale-demeny-south,preston,none" default:"" doc:"The years lived by children who die under age 5, as in a life-table analysis."`
}

// mortality is a variant's options with their tables, of which those not given are nil.
type mortality struct {
	mortalityOptions
	tables, campbell, parameters, ratios *assumption
	inData                               bool // whether the tables are those under `data`
}

// mortalityOf spells out the short form of the option.
func (v *variant) mortalityOf(a assumptions) mortalityOptions {
	switch refs := a.Mortality.First; {
	case a.Mortality.Second != nil:
		return *a.Mortality.Second
	case refs == nil || len(*refs) == 0:
		return mortalityOptions{}
	case len(*refs) == 1 && !hasAny(v.job.Table((*refs)[0]), "mx", "qx", "px", "lx", "deaths"):
		return mortalityOptions{Ratios: (*refs)[0]}
	default:
		return mortalityOptions{Tables: *refs}
	}
}

func (o mortalityOptions) namesSource() bool {
	return len(o.Tables) > 0 || o.Campbell.IsSet() || o.Ratios.IsSet()
}

// over lays a variant's options over the common ones, unless it names a source of its own.
func (o mortalityOptions) over(common mortalityOptions) mortalityOptions {
	if o.namesSource() {
		return o
	}
	common.Parameters, common.Speed = cmp.Or(o.Parameters, common.Parameters), cmp.Or(o.Speed, common.Speed)
	if o.Method.IsSet() {
		common.Method = o.Method
	}
	if o.Separation.IsSet() {
		common.Separation = o.Separation
	}
	return common
}

func (v *variant) readMortality(common, own assumptions) error {
	m := &v.mortality
	m.mortalityOptions = v.mortalityOf(own).over(v.mortalityOf(common))
	m.inData = !m.namesSource() && len(v.data.mortality) > 0
	hasTables := len(m.Tables) > 0 || m.inData
	switch built := hasTables || m.Campbell.IsSet(); {
	case !built && !m.Ratios.IsSet():
		return v.errorf("mortality", "mortality is missing; "+
			"name life tables, death rates, a forecast or survival ratios, as in mortality: NAME")
	case hasTables && m.Campbell.IsSet():
		return v.errorf("mortality.campbell", "tables and campbell are two sources of mortality; keep one")
	case !m.Campbell.IsSet() && (m.Parameters.IsSet() || m.Speed != nil):
		return v.errorf("mortality", "parameters and speed belong to campbell; name its death rates, or remove them")
	case !built && (m.Method.IsSet() || m.Separation.IsSet()):
		return v.errorf("mortality", "survival ratios are used as they stand; remove method and separation")
	}
	var errs diag.List
	if hasTables {
		errs.Add(v.readTables())
	}
	if m.Campbell.IsSet() {
		errs.Add(v.readCampbell())
	}
	if m.Ratios.IsSet() {
		errs.Add(v.readRatios())
	}
	return errs.Err()
}

// A survivalVector holds the survival ratio of births, those of the age groups, and
// last the life expectancy at birth, so that all can be averaged over dates. NaN is not known.
type survivalVector = []float64

func (v *variant) setSurvival(c *course) error {
	c.e0 = make([][2]float64, len(c.steps))
	for sex, name := range agesex.Sexes {
		vectors, err := v.survival(c, agesex.WithSex(c.key, name))
		if err != nil {
			return err
		}
		for i, vector := range vectors {
			c.steps[i].Survival[sex], c.e0[i][sex] = v.unpack(vector)
		}
	}
	return nil
}

func (v *variant) unpack(vector survivalVector) (s projection.Survival, e0 float64) {
	ratios, e0 := vector[:len(vector)-1], vector[len(vector)-1]
	for i, ratio := range ratios {
		ratios[i] = min(ratio, 1) // a mean of ones may pass it by rounding
	}
	s = projection.Survival{Births: ratios[0], Groups: ratios[1:]}
	if math.IsNaN(e0) {
		e0 = s.LifeExpectancy(v.clock.width)
	}
	if math.IsInf(e0, 0) {
		e0 = tidy.Missing
		v.job.Check("life-expectancy", nil).Note("Life expectancy is left out where nobody in the open group dies.")
	}
	return s, e0
}

// survival returns the vector of one sex in each step.
func (v *variant) survival(c *course, key tidy.Key) (vectors []survivalVector, err error) {
	m := &v.mortality
	switch {
	case m.tables != nil:
		vectors, err = m.tables.follow(v.keyFor(m.tables, key), func(g tidy.Group) (survivalVector, error) {
			return v.fromLifeTable(g, c.base)
		})
	case m.campbell != nil:
		vectors, err = v.fromCampbell(c, key)
	}
	if err != nil || m.ratios == nil {
		return vectors, err
	}
	given, err := m.ratios.follow(v.keyFor(m.ratios, key), func(g tidy.Group) (survivalVector, error) {
		return v.fromRatios(g, c.ages, vectors == nil)
	})
	if err != nil || vectors == nil {
		return given, err
	}
	for step, vector := range given {
		for i, ratio := range vector {
			// The life expectancy of the tables no longer holds.
			if !math.IsNaN(ratio) || i == len(vector)-1 {
				vectors[step][i] = ratio
			}
		}
	}
	v.job.Check("ratios-replaced", nil).In("survival").Repair().
		Note("The survival ratios of %q replace the computed ones at their ages.", msg.Source(m.ratios.Name))
	return vectors, nil
}

// keyFor lets mortality that is not by sex serve both sexes.
func (v *variant) keyFor(a *assumption, key tidy.Key) tidy.Key {
	if a.BySex {
		return key
	}
	v.job.Check("mortality-not-by-sex", nil).
		Note("%q is not by sex, so males and females have the same mortality.", a.Name)
	return key.Without("sex")
}

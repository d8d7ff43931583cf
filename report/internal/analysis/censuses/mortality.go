package censuses

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/tidy"
)

type mortalityOptions struct {
	Tables     []config.Ref `yaml:"tables" doc:"Life tables, or anything to make them from, such as a Lee-Carter forecast; by year, or one for all time."`
	Campbell   config.Ref   `yaml:"campbell" doc:"Death rates that are to fall exponentially towards floors."`
	Parameters config.Ref   `yaml:"parameters" doc:"The floor and, unless it is to be estimated, the pace at each age, where campbell lacks those columns."`
	Speed      *float64     `yaml:"speed" min:"0" max:"10" doc:"A factor on every pace; 1 by default."`
	Ratios     config.Ref   `yaml:"ratios" doc:"Survival ratios. Beside tables or campbell, they replace the computed ones at their ages."`
	Method     string       `yaml:"method" enum:"standard,mortpak,reed-merrell,greville,actuarial,constant-hazard,selvaratnam" default:"" doc:"How death rates become life tables; standard by default."`
	Separation string       `yaml:"separation" enum:"andreev-kingkade,coale-demeny-west,coale-demeny-north,coale-demeny-east,coale-demeny-south,preston,none" default:"" doc:"The years lived by children who die under age 5, as in a life-table analysis."`
}

// mortality is a variant's options with their tables, of which those not given are nil.
type mortality struct {
	mortalityOptions
	tables, campbell, parameters, ratios *source
	ratioColumn                          string
	maker                                *lifetables.Maker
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

func (v *variant) readMortality(common, own assumptions) error {
	o, base := v.mortalityOf(own), v.mortalityOf(common)
	if o.Tables == nil && !o.Campbell.IsSet() && !o.Ratios.IsSet() {
		o = mortalityOptions{base.Tables, base.Campbell, cmp.Or(o.Parameters, base.Parameters), cmp.Or(o.Speed, base.Speed), base.Ratios, cmp.Or(o.Method, base.Method), cmp.Or(o.Separation, base.Separation)}
	}
	inData := len(o.Tables) == 0 && !o.Campbell.IsSet() && !o.Ratios.IsSet() && len(v.inputs.mortality) > 0
	switch built := len(o.Tables) > 0 || o.Campbell.IsSet() || inData; {
	case !built && !o.Ratios.IsSet():
		return v.errorf("mortality", "mortality is missing; name life tables, death rates, a forecast or survival ratios, as in mortality: NAME")
	case len(o.Tables) > 0 && o.Campbell.IsSet():
		return v.errorf("mortality.campbell", "tables and campbell are two sources of mortality; keep one")
	case !o.Campbell.IsSet() && (o.Parameters.IsSet() || o.Speed != nil):
		return v.errorf("mortality", "parameters and speed belong to campbell; name its death rates, or remove them")
	case !built && (o.Method != "" || o.Separation != ""):
		return v.errorf("mortality", "survival ratios are used as they stand; remove method and separation")
	case o.Method == "selvaratnam" && o.Separation != "":
		return v.errorf("mortality.separation", "the method selvaratnam has its own equations for children; remove separation")
	}
	m := &v.mortality
	m.mortalityOptions = o
	if o.Method == string(lifetable.Mortpak) {
		o.Separation = cmp.Or(o.Separation, string(lifetable.CoaleDemenyWest))
	}
	rules := &lifetables.Rules{}
	var errs [4]error
	m.maker, errs[0] = lifetables.NewMaker(v.job, "data", rules)
	rules.Method, rules.Separation = config.ForAll(cmp.Or(o.Method, string(lifetable.Standard))), config.ForAll(cmp.Or(o.Separation, string(lifetable.AndreevKingkade)))
	if len(o.Tables) > 0 || inData {
		errs[1] = v.readTables()
	}
	if o.Campbell.IsSet() {
		errs[2] = v.readCampbell()
	}
	if o.Ratios.IsSet() {
		errs[3] = v.readRatios()
	}
	return errors.Join(errs[:]...)
}

func (v *variant) readRatios() (err error) {
	m := &v.mortality
	t, option := v.job.Table(m.Ratios), v.option("mortality.ratios")
	if m.ratioColumn, err = valueColumn(v.job, option, t, "ratio", "Px"); err != nil {
		return err
	}
	if m.ratioColumn == "Px" && hasAny(t, "lx", "Lx") && slices.Contains(t.All().Numbers("age"), 2) {
		return v.job.Errorf(option, "%q is a life table by single years, whose Px leads into each age and not out of it; name it under tables instead", t.Name)
	}
	m.ratios, err = newSource(v.job, option, t, []string{"age"}, "from")
	return err
}

func (v *variant) readTables() (err error) {
	m, option := &v.mortality, v.option("mortality.tables")
	tables := make([]*tidy.Table, len(m.Tables))
	for i, ref := range m.Tables {
		tables[i] = v.job.Table(ref)
	}
	var t *tidy.Table
	if len(tables) > 0 {
		t, err = v.join(option, tables)
	} else {
		t, err = v.fromData(v.inputs.mortality)
		v.job.Check("mortality-from-data", nil).Note("No mortality was named, so it is that of the data.")
	}
	if err != nil {
		return err
	}
	m.tables, err = newSource(v.job, option, t, []string{"age"})
	v.describe("Survival ratios are those of life tables.", `S_b = \frac{{}_nL_0}{n \, l_0}, \quad S_x = \frac{{}_nL_{x+n}}{{}_nL_x}, \quad S_w = \frac{T_{w+n}}{T_w}`, "")
	return err
}

// A survival vector holds the ratio of births, those of the age groups, and last the life expectancy at birth.
func survivalOf(vector []float64) projection.Survival {
	for i := range vector[:len(vector)-1] {
		if vector[i] > 1 { // a mean of ones, by rounding
			vector[i] = 1
		}
	}
	return projection.Survival{Births: vector[0], Groups: vector[1 : len(vector)-1]}
}

func (v *variant) setSurvival(c *course) error {
	c.e0 = make([][2]float64, len(c.steps))
	for sex, name := range sexes {
		vectors, err := v.survivalVectors(c, withSex(c.key, name))
		if err != nil {
			return err
		}
		for i, vector := range vectors {
			s, e0 := survivalOf(vector), vector[len(vector)-1]
			if math.IsNaN(e0) {
				e0 = s.LifeExpectancy(v.clock.width)
			}
			if math.IsInf(e0, 0) {
				e0 = tidy.Missing
				v.job.Check("life-expectancy", nil).Note("Life expectancy is left out where nobody in the open group dies.")
			}
			c.steps[i].Survival[sex], c.e0[i][sex] = s, e0
		}
	}
	return nil
}

func (v *variant) survivalVectors(c *course, key tidy.Key) (vectors [][]float64, err error) {
	m := &v.mortality
	switch {
	case m.tables != nil:
		vectors, err = v.along(m.tables, v.keyFor(m.tables, key), "Mortality", func(g tidy.Group) ([]float64, error) { return v.fromLifeTable(g, c.ages) })
	case m.campbell != nil:
		vectors, err = v.fromCampbell(c, key)
	}
	if err != nil || m.ratios == nil {
		return vectors, err
	}
	given, err := v.along(m.ratios, v.keyFor(m.ratios, key), "Survival", func(g tidy.Group) ([]float64, error) { return v.fromRatios(g, c.ages, vectors == nil) })
	if err != nil || vectors == nil {
		return given, err
	}
	for step, ratios := range given {
		for i, ratio := range ratios {
			if !math.IsNaN(ratio) || i == len(ratios)-1 {
				vectors[step][i] = ratio
			}
		}
	}
	v.job.Check("ratios-replaced", nil).In("survival").Repair().Note("The survival ratios of %q replace the computed ones at their ages.", m.ratios.Name)
	return vectors, nil
}

// keyFor lets mortality that is not by sex serve both sexes.
func (v *variant) keyFor(s *source, key tidy.Key) tidy.Key {
	if s.bySex {
		return key
	}
	v.job.Check("mortality-not-by-sex", nil).Note("%q is not by sex, so males and females have the same mortality.", s.Name)
	return key.Without("sex")
}

func (v *variant) lifeTable(g tidy.Group) (*lifetable.Table, error) {
	m := &v.mortality
	switch {
	case m.Method == "selvaratnam":
		return v.selvaratnamTable(g)
	case m.Method == "" && m.Separation == "" && g.Table.Has("qx", "lx", "Lx", "ex"):
		tables, err := lifetables.Read(v.job, "data", g.Table.Take(g.Rows))
		if err != nil {
			return nil, err
		}
		return tables[0].Table, nil
	}
	v.describe(fmt.Sprintf("The life tables are built by the method %s.", cmp.Or(m.Method, "standard")), "", "")
	t, err := m.maker.Make(g)
	return t.Table, err
}

func (v *variant) selvaratnamTable(g tidy.Group) (*lifetable.Table, error) {
	if err := v.job.Need(v.option("mortality.method"), g.Table, "mx"); err != nil {
		return nil, err
	}
	s, err := readSchedule(g, "mx")
	if err != nil {
		return nil, err
	}
	if !slices.Equal(s.ages, age.Abridged(5*(len(s.ages)-2))) {
		return nil, v.errorf("mortality.method", "the method selvaratnam needs rates at 0, 1-4, 5-9 and so on to an open group; choose another method")
	}
	v.describe("The life tables are built by the equations of Reed and Merrell that reproduce Selvaratnam's ratios.", "",
		"Reed, L. J. and Merrell, M. (1939). A short method for constructing an abridged life table. American Journal of Hygiene 30.")
	t, err := projection.SelvaratnamTable(s.values)
	if err != nil {
		return nil, s.Errorf(0, "%v; declare the units of the dataset if its rates are per 1,000", err)
	}
	return t, nil
}

func (v *variant) fromLifeTable(g tidy.Group, ages age.Grid) ([]float64, error) {
	t, err := v.lifeTable(g)
	if err != nil {
		return nil, err
	}
	s, err := projection.FromTable(t, len(ages), v.clock.width)
	if err != nil {
		return nil, v.errorf("mortality", "%v; mortality must start at birth, and for one-year steps be by single years (a complete-table analysis gives those, or set step: 5)", err)
	}
	if last, open := t.Ages[len(t.Ages)-1].Start, ages[len(ages)-1]; last < open.Start {
		v.job.Check("mortality-extended", nil).In("survival").Repair().Note("Mortality ends at age %g and the population at %s, so the death rate of the last age holds from there on.", last, open)
	}
	return slices.Concat([]float64{s.Births}, s.Groups, t.E[:1]), nil
}

// fromRatios returns a survival vector, with NaN where no ratio is given. A whole one must have them all.
func (v *variant) fromRatios(g tidy.Group, ages age.Grid, whole bool) ([]float64, error) {
	vector, open := slices.Repeat([]float64{math.NaN()}, len(ages)+2), len(ages)
	starts, ratios := g.Numbers("age"), g.Numbers(v.mortality.ratioColumn)
	for i, ratio := range ratios {
		place := ratioPlace(g, i, starts, ages)
		switch {
		case tidy.IsMissing(ratio):
		case ratio < 0 || ratio > 1:
			return nil, g.Errorf(i, "the survival ratio is %g, and must lie between 0 and 1; correct it", ratio)
		case place < 0 && tidy.IsMissing(starts[i]):
			return nil, g.Errorf(i, "the age is missing; fill it in")
		case place < 0:
			return nil, g.Errorf(i, "no group of the population, which runs from %s to %s, starts at age %g; give both the same groups, or set step or open_age", ages[0], ages[open-1], starts[i])
		case !math.IsNaN(vector[place]):
			return nil, g.Errorf(i, "the survival ratio of age %g is given twice; remove one, or mark that of births with births in a column from", starts[i])
		default:
			vector[place] = ratio
		}
	}
	if !whole {
		return vector, nil
	}
	if math.IsNaN(vector[open]) && !math.IsNaN(vector[open-1]) {
		vector[open] = vector[open-1]
		v.job.Check("open-group", nil).In("survival").Note("No survival ratio is given for %s, so that of %s stands for the two together.", ages[open-1], ages[open-2])
	}
	switch gap := slices.IndexFunc(vector[:open+1], math.IsNaN); {
	case gap == 0:
		return nil, g.Errorf(0, "the survival ratio of births is missing; add a row with births in a column from")
	case gap > 0:
		return nil, g.Errorf(0, "the survival ratio of ages %s is missing; add it, or lower open_age", ages[gap-1])
	}
	return vector, nil
}

// ratioPlace returns where a row belongs in a survival vector, or -1. In the layout of an
// abridged life table, age 0 has the ratio of births and age 1 that of ages 0-4.
func ratioPlace(g tidy.Group, i int, starts []float64, ages age.Grid) int {
	from := g.Table.Column("from")
	abridged := from == nil && ages[0].Width == 5 && slices.Contains(starts, 1) && !slices.Contains(starts, 2)
	switch x := starts[i]; {
	case from != nil && tidy.Fold(from.Text(g.Rows[i])) == "births", from == nil && tidy.IsMissing(x), abridged && x == 0:
		return 0
	case abridged && x == 1:
		return 1
	case ages.Index(x) < 0:
		return -1
	default:
		return ages.Index(x) + 1
	}
}

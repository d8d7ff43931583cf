package models

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A modeller makes the tables of the Coale-Demeny, UN and Brass systems.
type modeller struct {
	job                   *analysis.Job
	opt                   *modelOptions
	answers               []answer
	parameters, childhood *tidy.Builder

	standards []lifetables.Table // for Brass, where the standard is a table
	partners  *partners
}

func runFamilies(job *analysis.Job, opt *modelOptions, requests []request) error {
	m := &modeller{job: job, opt: opt,
		parameters: tidy.NewBuilder("parameters", msg.T("The parameters of the model")),
		childhood:  tidy.NewBuilder("childhood", msg.T("Model survivors at single ages under 6")),
	}
	if ref := opt.Standard.Second; ref != nil {
		var err error
		if m.standards, err = lifeTables(job, job.Table(*ref)); err != nil {
			return diag.Prefix(err, ref.Pos, "")
		}
		m.partners = newPartners(job, "standard", ref.String(), keysOf(m.standards, func(t lifetables.Table) tidy.Key { return t.Key }))
	}
	build := map[string]func(request) error{coaleDemeny: m.coaleDemeny, un: m.un, brass: m.brass}[opt.System]
	if err := analysis.Each(job, requests, build); err != nil {
		return err
	}
	publishModels(job, m.answers)
	job.Add(m.parameters.Table().Describe("level", msg.T("Level"), 2).Describe("index", msg.T("Index"), 4).Describe("alpha", msg.T("α"), 4).Describe("beta", msg.T("β"), 4).
		Describe("c1", msg.T("Component 1"), 4).Describe("c2", msg.T("Component 2"), 4).Describe("c3", msg.T("Component 3"), 4), m.childhood.Table())
	publishObserved(job, m.answers)
	job.Check("outside-range", nil).In("parameters").Otherwise("Every table lies within the range that the system was made for.")
	if opt.System != brass && slices.ContainsFunc(requests, func(r request) bool { return input.Sex(r.key) == lifetable.Both }) {
		job.Check("both-sexes", nil).Note("The system was made for each sex apart. %s", map[string]string{
			coaleDemeny: "A table for both mixes the male and female tables of one level, at 105 boys to 100 girls.",
			un:          "A table for both uses the means of the male and female constants.",
		}[opt.System])
	}
	job.Result.Method = modelMethod(opt)
	return nil
}

func (m *modeller) family(r request) (string, error) {
	family, ok := m.opt.Family.For(string(input.Sex(r.key)))
	if !ok {
		return "", m.job.Errorf("family", "no family is given for the sex %s; add one", input.Sex(r.key))
	}
	return family, nil
}

// explain words a failure to find the table that was asked for.
func explain(r request, name string, err error) error {
	if beyond := (*modeltable.RangeError)(nil); errors.As(err, &beyond) {
		return r.errorf("%s has no table with %s %g; choose a value from %.4g to %.4g", name, beyond.What, beyond.Value, inward(beyond.Low, math.Ceil), inward(beyond.High, math.Floor))
	}
	return r.errorf("%v; check the values that choose the table", err)
}

// inward rounds a limit to three digits, so that the value shown can itself be reached.
func inward(x float64, round func(float64) float64) float64 {
	scale := math.Pow10(2 - int(math.Floor(math.Log10(math.Abs(x)+1e-300))))
	return round(x*scale) / scale
}

func (m *modeller) add(r request, model *modeltable.Model, parameters ...tidy.Cells) {
	m.answers = append(m.answers, answer{request: r, table: lifetables.Table{Key: r.key, Table: model.Table}})
	m.parameters.Add(r.key, append(parameters, tidy.Num("e0", model.E[0]))...)
	if model.Childhood != nil {
		m.childhood.Add(r.key, tidy.Ages(childhoodAges), tidy.Nums("lx", model.Childhood))
	}
}

// childhoodAges are the single years 0 to 5.
var childhoodAges = age.Regular(1, 6)[:6]

func (m *modeller) outside(r request) analysis.Finding {
	return m.job.Check("outside-range", r.key).In("parameters")
}

func (m *modeller) coaleDemeny(r request) error {
	region, err := m.family(r)
	if err != nil {
		return err
	}
	family := modeltable.CoaleDemeny{Region: modeltable.Region(region), Sex: input.Sex(r.key), Edition: modeltable.Edition(m.opt.Edition)}
	var model *modeltable.Model
	level := r.value
	if r.by == "level" {
		model, err = family.Level(level)
	} else if model, err = modeltable.Solve(family, modeltable.Measure(r.by), r.value); err == nil {
		level, err = family.LevelAt(model.Parameter)
	}
	if err != nil {
		return explain(r, "Coale-Demeny "+familyName(region), err)
	}
	if last := float64(family.Edition.Levels()); level < 1-1e-6 || level > last+1e-6 {
		m.outside(r).Warn("Level %.2f lies outside the levels 1 to %g of the %d edition, so the table is an extrapolation.", level, last, family.Edition)
	}
	m.add(r, model, tidy.Note("pattern", familyName(region)), tidy.Num("level", level), tidy.Num("index", model.Parameter))
	return nil
}

func (m *modeller) un(r request) error {
	pattern, err := m.family(r)
	if err != nil {
		return err
	}
	family := modeltable.UN{Pattern: modeltable.Pattern(pattern), Sex: input.Sex(r.key)}
	var model *modeltable.Model
	if r.by == byFit {
		var c [3]float64
		if c, err = m.fitUN(r, family); err != nil {
			return err
		}
		family.C2, family.C3 = c[1], c[2]
		model, err = family.At(c[0])
	} else {
		model, err = modeltable.Solve(family, modeltable.Measure(r.by), r.value)
	}
	if err != nil {
		return explain(r, "the UN pattern "+familyName(pattern), err)
	}
	if e0 := model.E[0]; e0 < modeltable.UNLowestE0-1e-6 || e0 > modeltable.UNHighestE0+1e-6 {
		m.outside(r).Warn("Life expectancy is %.1f, outside the %d to %d of the printed tables, so the table is an extrapolation.", e0, modeltable.UNLowestE0, modeltable.UNHighestE0)
	}
	m.add(r, model, tidy.Note("pattern", familyName(pattern)), tidy.Num("c1", model.Parameter), tidy.Num("c2", family.C2), tidy.Num("c3", family.C3))
	return nil
}

func (m *modeller) fitUN(r request, family modeltable.UN) (c [3]float64, err error) {
	m.opt.Components = cmp.Or(m.opt.Components, 1)
	own := age.Abridged(85)
	shared, _ := compare.Shared(r.observed.Ages, own) // groups that do not line up are reported below
	var used, left []age.Group
	var q []float64
	for _, group := range shared {
		if !m.opt.Ages.Has(group.Start) {
			continue
		}
		one, err := r.observed.on(age.Grid{group})
		if err != nil {
			return c, err
		}
		if slices.Contains(own, group) && one[0] > 0 && one[0] < 1 {
			used, q = append(used, group), append(q, one[0])
		} else {
			left = append(left, group)
		}
	}
	if len(used) < m.opt.Components {
		return c, r.errorf("a fit of %s needs as many of the age groups 0, 1-4, 5-9, …, 80-84 with a probability between 0 and 1, and there are %d; add ages, or fit fewer components",
			diag.Count(m.opt.Components, "component"), len(used))
	}
	if left != nil {
		m.job.Check("ages-left-out", r.key).In("observed").Repair().Note("Left out of the fit, having no deaths or being no age group of the model: %s.", diag.Some(labels(left), 8))
	}
	if c, err = modeltable.FitUN(family.Pattern, family.Sex, used, q, m.opt.Components); err != nil {
		return c, r.errorf("%v; add ages, or fit fewer components", err)
	}
	return c, nil
}

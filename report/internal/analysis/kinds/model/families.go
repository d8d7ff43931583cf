package model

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
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A modeller makes the tables of the Coale-Demeny, UN and Brass systems.
type modeller struct {
	job *analysis.Job
	opt *modelOptions
}

func runFamilies(job *analysis.Job, opt *modelOptions, data *tidy.Table) error {
	requests, err := readRequests(job, opt, data)
	if err != nil {
		return err
	}
	models, err := modeller{job, opt}.makeAll(requests)
	if err != nil {
		return err
	}
	publishModels(job, models)
	publishParameters(job, models, msg.T("The parameters of the model"), familyParameters...)
	publishChildhood(job, models)
	publishObserved(job, models)

	passInRange(job)
	if slices.ContainsFunc(models, func(m model) bool { return input.Sex(m.key) == lifetable.Both }) {
		noteBothSexes(job, opt.System)
	}
	job.Method(familyMethods(opt)...)
	return nil
}

var familyParameters = []present.Column{
	present.Heading("pattern", msg.T("Pattern")),
	present.Declare("level", msg.T("Level"), tidy.Statistic, 2),
	present.Declare("index", msg.T("Index"), tidy.Statistic, 4),
	present.Declare("alpha", msg.T("α"), tidy.Statistic, 4),
	present.Declare("beta", msg.T("β"), tidy.Statistic, 4),
	present.Declare("c1", msg.T("Component 1"), tidy.Statistic, 4),
	present.Declare("c2", msg.T("Component 2"), tidy.Statistic, 4),
	present.Declare("c3", msg.T("Component 3"), tidy.Statistic, 4),
}

func publishChildhood(job *analysis.Job, models []model) {
	out := present.NewTable("childhood", msg.T("Model survivors at single ages under 6"))
	for _, m := range models {
		if m.childhood != nil {
			out.Add(m.key, tidy.Ages(age.Regular(1, 6)[:6]), tidy.Nums("lx", m.childhood))
		}
	}
	out.Publish(job)
}

func noteBothSexes(job *analysis.Job, system string) {
	switch check := job.Check("both-sexes", nil); system {
	case coaleDemeny:
		check.Note("The system was made for each sex apart. " +
			"A table for both mixes the male and female tables of one level, at 105 boys to 100 girls.")
	case un:
		check.Note("The system was made for each sex apart. " +
			"A table for both uses the means of the male and female constants.")
	}
}

func (m modeller) makeAll(requests []request) ([]model, error) {
	switch {
	case m.opt.System == coaleDemeny:
		return analysis.Map(m.job, requests, m.coaleDemeny)
	case m.opt.System == un:
		return analysis.Map(m.job, requests, m.un)
	case m.opt.Standard.Second == nil:
		return analysis.Map(m.job, requests, m.brass)
	}
	return m.brassOnTables(requests, *m.opt.Standard.Second)
}

func (m modeller) family(r request) (string, error) {
	return input.ForSex(m.job, "family", m.opt.Family, string(input.Sex(r.key)))
}

func (m modeller) outsideRange(r request) analysis.Finding {
	return m.job.Check("outside-range", r.key).In("parameters")
}

// answer returns the model that a family gave for the request.
func (r request) answer(made *modeltable.Model, parameters ...tidy.Cells) model {
	parameters = append(parameters, tidy.Num("e0", made.E[0]))
	return model{request: r, table: made.Table, childhood: made.Childhood, parameters: parameters}
}

// unreachable words a failure to find the table that was asked for. A value that somebody
// wrote is to be corrected, but chance can take a computed one out of reach.
func (r request) unreachable(family string, err error) error {
	var beyond *modeltable.RangeError
	if !errors.As(err, &beyond) {
		return r.errorf("%v; check the values that choose the table", err)
	}
	low, high := inward(beyond.Low, math.Ceil), inward(beyond.High, math.Floor)
	if !r.isComputed() {
		return r.errorf("%s has no table with %s %g; choose a value from %.4g to %.4g",
			family, beyond.What, beyond.Value, low, high)
	}
	err = r.errorf("%s has no table with %s %.4g, only from %.4g to %.4g; choose another system",
		family, beyond.What, beyond.Value, low, high)
	return analysis.Sparse(err, r.key, msg.T("Its %s is %.4g, and the system has tables only from %.4g to %.4g.",
		msg.Name(beyond.What), beyond.Value, low, high))
}

// inward rounds a limit to three digits, so that the value shown can itself be reached.
func inward(x float64, round func(float64) float64) float64 {
	scale := math.Pow10(2 - int(math.Floor(math.Log10(math.Abs(x)+1e-300))))
	return round(x*scale) / scale
}

// beyond reports whether x lies outside a range by more than the error of solving for it.
func beyond(x, low, high float64) bool { return x < low-1e-6 || x > high+1e-6 }

func (m modeller) coaleDemeny(r request) (model, error) {
	region, err := m.family(r)
	if err != nil {
		return model{}, err
	}
	edition, name := modeltable.Edition(m.opt.Edition), string(present.FamilyNames[region])
	family := modeltable.CoaleDemeny{Region: modeltable.Region(region), Sex: input.Sex(r.key), Edition: edition}
	made, level, err := solveLevel(family, r)
	if err != nil {
		return model{}, r.unreachable("Coale-Demeny "+name, err)
	}
	if beyond(level, 1, float64(edition.Levels())) {
		m.outsideRange(r).Warn("Level %.2f lies outside the levels 1 to %d of the %d edition, "+
			"so the table is an extrapolation.", level, edition.Levels(), edition)
	}
	return r.answer(made, tidy.Note("pattern", name), tidy.Num("level", level), tidy.Num("index", made.Parameter)), nil
}

func solveLevel(family modeltable.CoaleDemeny, r request) (made *modeltable.Model, level float64, err error) {
	if r.by == "level" {
		made, err = family.Level(r.value)
		return made, r.value, err
	}
	if made, err = modeltable.Solve(family, modeltable.Measure(r.by), r.value); err != nil {
		return nil, 0, err
	}
	level, err = family.LevelAt(made.Parameter)
	return made, level, err
}

func (m modeller) un(r request) (model, error) {
	pattern, err := m.family(r)
	if err != nil {
		return model{}, err
	}
	name := string(present.FamilyNames[pattern])
	family := modeltable.UN{Pattern: modeltable.Pattern(pattern), Sex: input.Sex(r.key)}
	var made *modeltable.Model
	if r.by == byFit {
		var c [3]float64
		if c, err = m.fitUN(r, family); err != nil {
			return model{}, err
		}
		family.C2, family.C3 = c[1], c[2]
		made, err = family.At(c[0])
	} else {
		made, err = modeltable.Solve(family, modeltable.Measure(r.by), r.value)
	}
	if err != nil {
		return model{}, r.unreachable("the UN pattern "+name, err)
	}
	if beyond(made.E[0], modeltable.UNLowestE0, modeltable.UNHighestE0) {
		m.outsideRange(r).Warn("Life expectancy is %.1f, outside the %d to %d of the printed tables, "+
			"so the table is an extrapolation.", made.E[0], modeltable.UNLowestE0, modeltable.UNHighestE0)
	}
	return r.answer(made, tidy.Note("pattern", name),
		tidy.Num("c1", made.Parameter), tidy.Num("c2", family.C2), tidy.Num("c3", family.C3)), nil
}

// tooFewDeaths is why a group is left out that has enough ages for a fit, but no deaths at them.
const tooFewDeaths msg.Key = "Too few ages have any deaths for a model to be fitted."

// fitUN fits the components to those of the model's age groups in which the observed q has a logit.
func (m modeller) fitUN(r request, family modeltable.UN) (c [3]float64, err error) {
	m.opt.Components = cmp.Or(m.opt.Components, 1)
	own := age.Abridged(85)
	shared, _ := compare.Shared(r.observed.Ages, own) // groups that do not line up are reported below
	var used, left []age.Group
	var observed []float64
	deathless := 0
	for _, group := range shared {
		if !m.opt.Ages.Has(group.Start) {
			continue
		}
		switch q, err := r.observed.q(group); {
		case err != nil:
			return c, err
		case !slices.Contains(own, group) || q == 1:
			left = append(left, group)
		case q == 0:
			left, deathless = append(left, group), deathless+1
		default:
			used, observed = append(used, group), append(observed, q)
		}
	}
	if len(used) < m.opt.Components {
		err = r.errorf("a fit of %s needs as many of the age groups 0, 1-4, 5-9, …, 80-84 with a probability "+
			"between 0 and 1, and there are %d; add ages, or fit fewer components",
			diag.Count(m.opt.Components, "component"), len(used))
		if len(used)+deathless >= m.opt.Components {
			err = analysis.Sparse(err, r.key, msg.T(tooFewDeaths))
		}
		return c, err
	}
	if left != nil {
		m.job.Check("ages-left-out", r.key).In("observed").Repair().
			Note("Left out of the fit, having no deaths or being no age group of the model: %s.", msg.Some(left, 8))
	}
	if c, err = modeltable.FitUN(family.Pattern, family.Sex, used, observed, m.opt.Components); err != nil {
		return c, r.errorf("%v; add ages, or fit fewer components", err)
	}
	return c, nil
}

package measure

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/gazetteer"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A baseline is the standard schedules whose death rates give the expected deaths.
type baseline struct {
	job       *analysis.Job
	standards *input.Partners[input.Schedule]
	by        string
	totals    []string // among the areas
}

func newBaseline(job *analysis.Job, data *tidy.Table, areas []input.Schedule, opt *ratioOptions) (baseline, error) {
	b := baseline{job: job, by: opt.By}
	var standards []input.Schedule
	var err error
	source, policy := data.Name, input.Same
	switch {
	case opt.Standard.IsSet():
		source, policy = opt.Standard.String(), input.AnyYear|input.AnyArea
		b.totals = input.Totals(data, b.by)
		standards, err = readBaseline(job, job.Table(opt.Standard))
		input.NoteReuse(job, sexesAndCauses(areas), job.Table(opt.Standard))
	case b.by == "":
		err = job.Errorf("data", "the data have no areas to hold against their whole; name a standard")
	default:
		parts := gazetteer.Labels(input.Parts(job, data, b.by), b.by)
		b.totals = slices.DeleteFunc(gazetteer.Labels(data, b.by), func(label string) bool {
			return slices.Contains(parts, label)
		})
		standards, err = b.pool(areas, append(input.Attributes(data, b.by), b.by))
	}
	if err == nil {
		b.standards = input.NewPartners(job, "standard", source, standards, policy)
	}
	return b, err
}

// sexesAndCauses returns groups with only those keys in which a standard ought to follow them.
func sexesAndCauses(schedules []input.Schedule) []tidy.Group {
	groups := make([]tidy.Group, len(schedules))
	for i, s := range schedules {
		groups[i].Key = slices.DeleteFunc(slices.Clone(s.Key), func(f tidy.Field) bool {
			return f.Name != "sex" && f.Name != "cause"
		})
	}
	return groups
}

func readBaseline(job *analysis.Job, t *tidy.Table) ([]input.Schedule, error) {
	counted := t.Has("deaths", input.AtRisk(t))
	if !t.Has("age") || !counted && !t.Has("mx") {
		return nil, job.Errorf("standard", "%q gives no death rates by age; name deaths with their population, "+
			"rates or a life table. A standard population serves the kind standardised-rate", t.Name)
	}
	return input.MapSchedules(job, "standard", t, func(g tidy.Group) (input.Schedule, error) {
		if !counted {
			return readRates(job, g)
		}
		return readCounts(input.Counts{Job: job, Option: "standard"}, g)
	})
}

// pool adds up the areas that agree in all their other keys, in the age groups that all of them can form.
func (b baseline) pool(areas []input.Schedule, areaKeys []string) ([]input.Schedule, error) {
	isTotal := func(s input.Schedule) bool { return slices.Contains(b.totals, s.Key.Text(b.by)) }
	var wholes []input.Schedule
	for _, parts := range input.Families(slices.DeleteFunc(slices.Clone(areas), isTotal), areaKeys...) {
		whole, err := input.AddUp(parts[0].Key.Without(areaKeys...), parts)
		if err != nil {
			return nil, err
		}
		wholes = append(wholes, whole)
	}
	if wholes == nil {
		return nil, b.job.Errorf("data", "no area has counts, apart from their total; name a standard")
	}
	return wholes, nil
}

// expect holds an area against its standard, at the ages that both have.
func (b baseline) expect(s input.Schedule) (ratio, error) {
	r := ratio{key: s.Key, isTotal: slices.Contains(b.totals, s.Key.Text(b.by))}
	standard, err := b.standards.One(s.Key)
	if err != nil {
		return r, err
	}
	common := age.Common(s.Ages, standard.Ages)
	if common == nil {
		return r, s.Errorf(0, "its age groups share no bounds with those of the standard; regroup one of them")
	}
	if first, last := common[0], common[len(common)-1]; !input.SameSpan(common, s.Ages) {
		b.job.Check("standard-ages", nil).Repair().Warn("The standard lacks some ages of the data, so the ratios are "+
			"for the ages from %s to %s. If that is meant, choose them with where.", first, last)
	} else if len(common) < len(s.Ages) {
		b.job.Check("standard-ages", nil).Note("The data were pooled into the %d {1|age group|age groups} that the "+
			"standard can form, from %s to %s.", len(common), first, last)
	}
	rates, err := b.rates(standard, common)
	if err == nil {
		s, err = s.PoolCounts(common)
	}
	if err != nil {
		return r, err
	}
	if r.observed, r.expected = floats.Sum(s.Deaths), floats.Dot(s.Exposure, rates); r.expected == 0 {
		err = s.Errorf(0, "no deaths are expected, as the standard has none at the ages at which anybody is at risk")
		return r, analysis.Sparse(err, s.Key, msg.T("No deaths are expected, so there is no ratio."))
	}
	return r, nil
}

// rates returns a standard's death rates in wider age groups. An age with nobody in any area needs none.
func (b baseline) rates(standard input.Schedule, ages age.Grid) ([]float64, error) {
	if b.job.Given("standard") {
		pooled, err := poolMortality(b.job, standard, ages)
		return pooled.Rates, err
	}
	pooled, err := standard.PoolCounts(ages)
	return ratesOrZero(pooled), err
}

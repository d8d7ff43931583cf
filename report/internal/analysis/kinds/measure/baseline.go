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
		s, err := input.Counts{Job: job, Option: "standard"}.Read(g)
		for _, column := range []string{"deaths", input.AtRisk(t)} {
			if err == nil {
				_, err = input.Values(s.Group, s.Ages, column)
			}
		}
		return s, err
	})
}

// pool adds up the areas that agree in all their other keys, in the age groups that all of them can form.
func (b baseline) pool(areas []input.Schedule, areaKeys []string) ([]input.Schedule, error) {
	var wholes []input.Schedule
	places := map[string]int{}
	for _, s := range areas {
		if slices.Contains(b.totals, s.Key.Text(b.by)) {
			continue
		}
		key := s.Key.Without(areaKeys...)
		at, begun := places[key.String()]
		if !begun {
			first := s
			first.Key, first.Deaths, first.Exposure = key, slices.Clone(s.Deaths), slices.Clone(s.Exposure)
			places[key.String()], wholes = len(wholes), append(wholes, first)
			continue
		}
		common := age.Common(wholes[at].Ages, s.Ages)
		if !sameSpan(common, s.Ages) || !sameSpan(common, wholes[at].Ages) {
			return nil, s.Errorf(0, "its ages, %s to %s, are not those of the other areas; "+
				"add the missing rows, with 0 where nobody was counted", s.Ages[0], s.Ages[len(s.Ages)-1])
		}
		whole, err := wholes[at].PoolCounts(common)
		if err == nil {
			s, err = s.PoolCounts(common)
		}
		if err != nil {
			return nil, err
		}
		floats.Add(whole.Deaths, s.Deaths)
		floats.Add(whole.Exposure, s.Exposure)
		wholes[at] = whole
	}
	if wholes == nil {
		return nil, b.job.Errorf("data", "no area has counts, apart from their total; name a standard")
	}
	return wholes, nil
}

func sameSpan(a, b age.Grid) bool {
	return len(a) > 0 && a[0].Start == b[0].Start && a[len(a)-1].End() == b[len(b)-1].End()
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
	if first, last := common[0], common[len(common)-1]; !sameSpan(common, s.Ages) {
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
	rates := make([]float64, len(ages))
	for i, exposure := range pooled.Exposure[:len(ages)] {
		if exposure > 0 {
			rates[i] = pooled.Deaths[i] / exposure
		}
	}
	return rates, err
}

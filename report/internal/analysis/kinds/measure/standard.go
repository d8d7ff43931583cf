package measure

import (
	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A standard is the standard populations of a job.
type standard struct {
	job    *analysis.Job
	groups *input.Partners[tidy.Group]
}

func readStandard(job *analysis.Job, ref config.Ref) (standard, error) {
	t := job.Table(ref)
	if c := input.Find(t, "weight", "standard", "share"); c != nil && !c.Key && !c.IsText() && !t.Has("population") {
		t = t.Renamed(c.Name, "population")
	}
	if err := job.Need("standard", t, "age", "population"); err != nil {
		return standard{}, err
	}
	return standard{job, input.PartnersIn(job, "standard", t, input.AnyYear|input.AnyArea|input.AnySex, "age")}, nil
}

// align returns a schedule, with its Rates, in the age groups that it and its
// standard can both form, and the standard's share of each.
func (st standard) align(s input.Schedule) (aligned input.Schedule, weights []float64, err error) {
	g, err := st.groups.One(s.Key)
	if err != nil {
		return s, nil, err
	}
	g, ages, err := g.ByAge()
	if err != nil {
		return s, nil, err
	}
	common := age.Common(s.Ages, ages)
	if common == nil {
		return s, nil, s.Errorf(0, "its age groups share no bounds with those of the standard; regroup one of them")
	}
	if weights, err = shares(g, ages, common); err != nil {
		return s, nil, err
	}
	st.reportAges(s, ages, common)
	aligned, err = poolMortality(st.job, s, common)
	return aligned, weights, err
}

// shares returns the shares of a population in some wider age groups.
func shares(g tidy.Group, ages, wider age.Grid) ([]float64, error) {
	people, err := input.Values(g, ages, "population")
	if err != nil {
		return nil, err
	}
	if people, err = age.Pool(people, ages, wider); err != nil {
		return nil, g.Errorf(0, "%v; give the standard the age groups of the data", err)
	}
	total := floats.Sum(people)
	if total == 0 {
		return nil, g.Errorf(0, "the standard has nobody from age %s to %s; correct it", wider[0], wider[len(wider)-1])
	}
	floats.Scale(1/total, people)
	return people, nil
}

// reportAges tells the reader how the common age groups differ from those of the data or of the standard.
func (st standard) reportAges(s input.Schedule, ages, common age.Grid) {
	first, last := common[0], common[len(common)-1]
	switch check := st.job.Check("standard-ages", nil); {
	case !input.SameSpan(common, ages):
		st.job.Check("standard-ages", s.Key).In("ages").Repair().Warn("The data cover only part of the standard, so "+
			"the rate is for the ages from %s to %s, and cannot be set beside one for the whole standard. "+
			"If nobody died at the other ages, add rows with 0 deaths.", first, last)
	case !input.SameSpan(common, s.Ages):
		check.Note("The rate is for the ages of the standard, from %s to %s.", first, last)
	case len(common) < len(ages):
		check.Note("The standard was pooled into the %d {1|age group|age groups} that the data can form, "+
			"from %s to %s.", len(common), first, last)
	}
}

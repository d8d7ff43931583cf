package measure

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// readMortality returns the groups of a job's data, which may be those of one
// cause. Either all have counts at every age, or all have rates.
func readMortality(job *analysis.Job) ([]input.Schedule, error) {
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	if err := job.Need("data", data, "age"); err != nil {
		return nil, err
	}
	if data.Has("deaths", input.AtRisk(data)) {
		return analysis.Map(job, input.Groups(job, data, "age"), func(g tidy.Group) (input.Schedule, error) {
			return readCounts(input.Data(job), g)
		})
	}
	if !data.Has("mx") || !data.Varies("cause") && slices.ContainsFunc(data.Column("mx").Num, tidy.IsMissing) {
		if data, err = ratesOfLifeTables(job, data); err != nil {
			return nil, err
		}
	}
	// Rates that are all zero are those of a rare cause, so no group is taken for empty.
	return analysis.Map(job, data.Groups("age"), func(g tidy.Group) (input.Schedule, error) {
		return readRates(job, g)
	})
}

// readCounts reads deaths and those at risk, which must be known at every age.
func readCounts(counts input.Counts, g tidy.Group) (input.Schedule, error) {
	s, err := counts.Read(g)
	if err != nil {
		return s, err
	}
	_, noDeaths := input.Values(s.Group, s.Ages, "deaths")
	_, noPeople := input.Values(s.Group, s.Ages, input.AtRisk(g.Table))
	return s, errors.Join(noDeaths, noPeople)
}

// ratesOfLifeTables returns the life tables of data that lack some death rates.
func ratesOfLifeTables(job *analysis.Job, data *tidy.Table) (*tidy.Table, error) {
	tables, err := lifetables.Settled(job, "data", data)
	out := present.NewTable(data.Name, data.Title)
	for _, t := range tables {
		out.Add(t.Key, lifetables.Cells(t)...)
	}
	return out.Table(), err
}

// A life table that ends with a closed group from this age on stands for all ages.
const lastOfLifeTable = 95

func readRates(job *analysis.Job, g tidy.Group) (s input.Schedule, err error) {
	if s.Group, s.Ages, err = g.ByAge(); err != nil {
		return s, err
	}
	if last := &s.Ages[len(s.Ages)-1]; g.Table.Has("qx", "ex") && !last.IsOpen() && last.Start >= lastOfLifeTable {
		job.Check("open-group", g.Key).Repair().
			Note("The life table ends with the closed age %s, which stands for all older ages too.", *last)
		*last = age.Open(last.Start)
	}
	s.Rates, err = input.Values(s.Group, s.Ages, "mx")
	return s, err
}

// poolMortality returns a schedule in wider age groups, with Rates whose level has been checked.
func poolMortality(job *analysis.Job, s input.Schedule, grid age.Grid) (pooled input.Schedule, err error) {
	if s.HasCounts() {
		pooled, err = poolCounts(job, s, grid)
	} else {
		pooled, err = poolRates(job, s, grid)
	}
	if err != nil {
		return s, err
	}
	return pooled, checkLevel(job, pooled)
}

func poolCounts(job *analysis.Job, s input.Schedule, grid age.Grid) (input.Schedule, error) {
	pooled, err := s.PoolCounts(grid)
	if err != nil {
		return s, err
	}
	if i := slices.Index(pooled.Exposure, 0); i >= 0 {
		return s, pooled.NobodyAtRisk(i, "use a standard with broader age groups")
	}
	pooled.Rates = floats.DivTo(make([]float64, len(grid)), pooled.Deaths, pooled.Exposure)
	if len(grid) == len(s.Ages) {
		return pooled, nil
	}
	// A few wide groups can hide that the deaths are in thousands.
	rates := floats.DivTo(make([]float64, len(s.Ages)), s.Deaths, s.Exposure)
	return pooled, s.CheckRates(job, rates, input.SomeDeaths)
}

// poolRates weighs rates by the years lived that a life table gives beside
// them. Those of one cause have no life table of their own, so none is made up.
func poolRates(job *analysis.Job, s input.Schedule, grid age.Grid) (input.Schedule, error) {
	years := s.Numbers("Lx")
	rates, err := measure.MeanRates(s.Rates, years, s.Ages, grid)
	switch at, unweighted := errors.AsType[*lifetable.Error](err); {
	case unweighted && years == nil:
		return s, s.Errorf(at.Row, "the rates are finer than ages %s of the standard, and rates alone cannot be "+
			"pooled; give deaths and population, a life-table made from the rates, or a finer standard", at.Ages)
	case unweighted:
		return s, s.Errorf(at.Row,
			"the years lived at ages %s are missing or zero, so their rates cannot be pooled; correct them", at.Ages)
	case err != nil:
		return s, s.Errorf(0, "%v; regroup them", err)
	}
	pooled := input.Schedule{Group: input.OnGrid(s.Group, s.Ages, grid), Ages: grid, Rates: rates}
	for _, group := range grid {
		if !slices.Contains(s.Ages, group) {
			job.Check("rates-pooled", nil).Note("Where the life table is finer than the standard, its rates are " +
				"weighted by its own years lived. The real population would weigh them a little differently.")
		}
	}
	return pooled, nil
}

// checkLevel looks for a wrong unit. The rates of one cause can be per 100,000
// and yet below 1 at most ages, so a single impossible one is warned of too.
func checkLevel(job *analysis.Job, s input.Schedule) error {
	if err := s.CheckRates(job, s.Rates, input.SomeDeaths); err != nil {
		return err
	}
	i := floats.MaxIdx(s.Rates)
	impossible := s.Rates[i] > 9 || s.Rates[i] > 1 && s.Ages[i].Start < input.OldAge
	switch check := job.Check("implausible-level", s.Key); {
	case impossible && !s.HasCounts():
		check.Warn("The death rate at age %s is %g a year. The rates may be per 1,000 or per 100,000; "+
			"if so, declare the units of the dataset.", s.Ages[i], s.Rates[i])
	case impossible && s.Deaths[i] >= fewDeaths:
		check.Warn("The death rate at age %s is %.4g a year. The population may be in thousands; "+
			"if so, declare the units of the dataset.", s.Ages[i], s.Rates[i])
	}
	return nil
}

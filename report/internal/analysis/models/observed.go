package models

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An observed table is what the data of one group say of q and e, which may be
// less than a life table. A value that they do not give is NaN.
type observed struct {
	tidy.Group // in order of age
	compare.Schedule
	e []float64
}

// readObserved returns each group of t. Probabilities, or else survivors, are taken as they
// stand. A life table is built from rates or counts only where those, or a needed e, are lacking.
func readObserved(job *analysis.Job, t *tidy.Table, needE bool) ([]observed, error) {
	hasRates := t.Has("mx") || t.Has("deaths")
	if !hasRates && !t.Has("qx") && !t.Has("lx") && !t.Has("ex") {
		return nil, diag.Errorf(diag.Pos{}, "%q has no mortality in it (it has %s); it needs qx, lx, mx, or deaths and population by age", t.Name, diag.Some(t.Names(), 12))
	}
	var (
		all  []observed
		errs diag.List
	)
	for _, g := range t.Groups("age") {
		o, err := asGiven(g)
		errs.Add(err)
		if err == nil && hasRates && (slices.ContainsFunc(o.Q[:len(o.Q)-1], math.IsNaN) || needE && math.IsNaN(o.e[0])) {
			return built(job, t)
		}
		all = append(all, o)
	}
	return all, errs.Err()
}

func built(job *analysis.Job, t *tidy.Table) ([]observed, error) {
	tables, err := lifetables.Read(job, "data", t)
	if err != nil {
		return nil, err
	}
	all := make([]observed, len(tables))
	for i, g := range t.Groups("age") {
		all[i] = observed{g.Sorted("age"), compare.Schedule{Ages: tables[i].Ages, Q: tables[i].Q}, tables[i].E}
	}
	return all, nil
}

func asGiven(g tidy.Group) (observed, error) {
	g, grid, err := g.ByAge()
	if err != nil {
		return observed{}, err
	}
	q, l, w := numbers(g, "qx"), numbers(g, "lx"), len(grid)-1
	for i := range q {
		if q[i] < 0 || q[i] > 1 {
			return observed{}, g.Errorf(i, "qx at age %s is %g, and must lie between 0 and 1; if it is per 1,000, declare the units of the dataset", grid[i], q[i])
		}
		if math.IsNaN(q[i]) && i < w {
			if q[i] = 1 - l[i+1]/l[i]; q[i] < 0 || q[i] > 1 {
				return observed{}, g.Errorf(i+1, "the survivors go from %g at age %g to %g at age %g; correct one of the two", l[i], grid[i].Start, l[i+1], grid[i+1].Start)
			}
		}
	}
	if !g.StatesWidth(w) && q[w] < 1 && w > 0 { // a plain last age with survivors is as wide as the one before it
		grid[w].Width = grid[w-1].Width
	}
	return observed{g, compare.Schedule{Ages: grid, Q: q}, numbers(g, "ex")}, nil
}

// numbers returns the first of these columns that the group has, or else missing values.
func numbers(g tidy.Group, names ...string) []float64 {
	for _, name := range names {
		if c, err := g.Table.Find(name); err == nil && c.Num != nil {
			return g.Numbers(c.Name)
		}
	}
	return slices.Repeat([]float64{tidy.Missing}, len(g.Rows))
}

// on returns the probabilities in closed groups made of the table's own.
func (o observed) on(groups age.Grid) ([]float64, error) {
	for i, own := range o.Ages {
		if math.IsNaN(o.Q[i]) && groups.Containing(own.Start) >= 0 {
			return nil, o.Errorf(min(i, len(o.Rows)-1), "the probability of dying at age %s is missing; fill it in, or leave that age out", own)
		}
	}
	q, err := o.On(groups)
	if err != nil {
		return nil, o.Errorf(0, "%v; give the table the age groups 0, 1-4, 5-9 and so on", err)
	}
	return q, nil
}

// e0 returns life expectancy at birth.
func (o observed) e0() (float64, error) {
	if o.Ages[0].Start != 0 || !(o.e[0] > 0) {
		return 0, o.Errorf(0, "there is no life expectancy at birth; give ex at age 0, or death rates from which a life table can be built")
	}
	return o.e[0], nil
}

package model

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An observed table is what the data of one group say of q and e, which may be
// less than a life table. A value that they do not give is NaN.
type observed struct {
	tidy.Group // in order of age
	compare.Schedule
	e []float64
	// built is true where q and e come from a life table that was built from the rows.
	built bool
}

// readObserved returns each group of the table that an option names. Probabilities,
// or else survivors, are taken as they stand. Life tables are built from rates or
// counts only where those, or a needed life expectancy, are lacking.
func readObserved(job *analysis.Job, option string, t *tidy.Table, needE bool) ([]observed, error) {
	hasRates := t.Has("mx") || t.Has("deaths")
	if !hasRates && !t.Has("qx") && !t.Has("lx") && !t.Has("ex") {
		return nil, job.Errorf(option,
			"%q has no mortality in it (it has %s); it needs qx, lx, mx, or deaths and population by age",
			t.Name, diag.Some(t.Names(), 12))
	}
	incomplete := func(g tidy.Group) bool {
		o, err := asGiven(g)
		return err == nil && (slices.ContainsFunc(o.Q[:len(o.Q)-1], math.IsNaN) || needE && math.IsNaN(o.e[0]))
	}
	if !hasRates || !slices.ContainsFunc(t.Groups("age"), incomplete) {
		return input.MapSchedules(job, option, t, asGiven)
	}
	tables, err := lifetables.Read(job, option, t)
	if err != nil {
		return nil, err
	}
	rows := input.PartnersIn(job, option, t, input.Same, "age")
	return analysis.Map(job, tables, func(built lifetables.Table) (observed, error) {
		g, err := rows.One(built.Key)
		if err != nil {
			return observed{}, err
		}
		return observed{g.Sorted("age"), compare.Schedule{Ages: built.Ages, Q: built.Q}, built.E, true}, nil
	})
}

// asGiven reads a group's probabilities, and takes those that it lacks from its survivors.
func asGiven(g tidy.Group) (observed, error) {
	g, grid, err := g.ByAge()
	if err != nil {
		return observed{}, err
	}
	q, l, w := numbers(g, "qx"), numbers(g, "lx"), len(grid)-1
	impossible := func(q float64) bool { return q < 0 || q > 1 }
	for i := range q {
		if impossible(q[i]) {
			return observed{}, g.Errorf(i, "qx at age %s is %g, and must lie between 0 and 1; "+
				"if it is per 1,000, declare the units of the dataset", grid[i], q[i])
		}
		if math.IsNaN(q[i]) && i < w {
			q[i] = 1 - l[i+1]/l[i]
		}
		if impossible(q[i]) {
			return observed{}, g.Errorf(i+1,
				"the survivors go from %g at age %g to %g at age %g; correct one of the two",
				l[i], grid[i].Start, l[i+1], grid[i+1].Start)
		}
	}
	if !g.StatesWidth(w) && q[w] < 1 && w > 0 { // a plain last age with survivors is as wide as the one before it
		grid[w].Width = grid[w-1].Width
	}
	return observed{g, compare.Schedule{Ages: grid, Q: q}, numbers(g, "ex"), false}, nil
}

// listedOnly keeps survivors at a few exact ages, which form no age groups but are enough for a logit fit.
func listedOnly(g tidy.Group) (observed, error) { return observed{Group: g.Sorted("age")}, nil }

func hasNumbers(t *tidy.Table, name string) bool {
	c := input.Find(t, name)
	return c != nil && !c.IsText()
}

// numbers returns the first of these columns that the group has, or else missing values.
func numbers(g tidy.Group, names ...string) []float64 {
	for _, name := range names {
		if hasNumbers(g.Table, name) {
			return g.Numbers(input.Find(g.Table, name).Name)
		}
	}
	return present.Empty(len(g.Rows))
}

// on returns the probabilities in closed groups made of the table's own.
func (o observed) on(groups age.Grid) ([]float64, error) {
	for i, own := range o.Ages {
		if math.IsNaN(o.Q[i]) && groups.Containing(own.Start) >= 0 {
			return nil, o.Errorf(min(i, len(o.Rows)-1),
				"the probability of dying at age %s is missing; fill it in, or leave that age out", own)
		}
	}
	q, err := o.On(groups)
	if err != nil {
		return nil, o.Errorf(0, "%v; give the table the age groups 0, 1-4, 5-9 and so on", err)
	}
	return q, nil
}

// q is [observed.on] for one group.
func (o observed) q(group age.Group) (float64, error) {
	q, err := o.on(age.Grid{group})
	if err != nil {
		return 0, err
	}
	return q[0], nil
}

// closedQ returns the probabilities to show, which are those of the closed groups.
func (o observed) closedQ() []float64 {
	q := present.Empty(len(o.Ages))
	for i, group := range o.Ages {
		if !group.IsOpen() {
			q[i] = tidy.OrMissing(o.Q[i])
		}
	}
	return q
}

// e0 returns life expectancy at birth.
func (o observed) e0() (float64, error) {
	if o.Ages[0].Start != 0 || !(o.e[0] > 0) {
		return 0, o.Errorf(0, "there is no life expectancy at birth; "+
			"give ex at age 0, or death rates from which a life table can be built")
	}
	return o.e[0], nil
}

// expectancy returns life expectancy at an exact age, or NaN.
func (o observed) expectancy(x float64) float64 {
	if i := o.Ages.Index(x); i >= 0 {
		return o.e[i]
	}
	return math.NaN()
}

// beside returns a model's q and e in the observed table's age groups, where it has them.
func (o observed) beside(model *lifetable.Table) (q, e []float64) {
	q, e = present.Empty(len(o.Ages)), present.Empty(len(o.Ages))
	for i, group := range o.Ages {
		if k := model.Ages.Index(group.Start); k >= 0 {
			e[i] = model.E[k]
		}
		if p, err := model.Survival(group.Start, group.End()); err == nil && !group.IsOpen() {
			q[i] = 1 - p
		}
	}
	return q, e
}

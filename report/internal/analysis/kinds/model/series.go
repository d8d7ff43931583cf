package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// readSeries sorts the life tables that an option names into the series of each system.
func readSeries(job *analysis.Job, opt *modelOptions, option string, t *tidy.Table) ([]*system, error) {
	if err := opt.resolveSeries(job, t); err != nil {
		return nil, err
	}
	tables, err := readObserved(job, option, t, true)
	if err != nil {
		return nil, err
	}
	if sparse := len(t.Groups("age")) - len(tables); sparse > 0 && option != "data" {
		job.Check("left-out", nil).In("coefficients").Repair().Warn(
			"%d {1|table|tables} of %q {1|is|are} too sparse to compute, and left out of the fit.",
			sparse, msg.Source(t.Name))
	}
	var systems []*system
	byKey := map[string]*system{}
	for _, o := range tables {
		// A closed last group is as good as open here, since only its e is used.
		key, grid := o.Key.Without(opt.Over...), age.FromStarts(o.Ages.Starts()...)
		s := byKey[input.Identity(key)]
		if s == nil {
			s = &system{key: key, Regression: modeltable.Regression{Ages: grid}}
			systems, byKey[input.Identity(key)] = append(systems, s), s
		}
		s.Ages, s.series = age.Common(s.Ages, grid), append(s.series, o)
		if len(s.Ages) < 2 || s.Ages[0].Start != 0 {
			return nil, o.Errorf(0, "the ages of this table do not line up with the rest of the series; "+
				"give every table the same age groups, from birth on")
		}
		if !slices.Equal(o.Ages.Starts(), s.series[0].Ages.Starts()) {
			job.Check("ages-pooled", o.Key).In("coefficients").Repair().Note("Its age groups differ from those " +
				"of the first table, so the curves use the groups that all can form.")
		}
	}
	present.Condense(job, "coefficients", "ages-pooled")
	return systems, nil
}

// resolveSeries settles the options of a fit.
func (opt *modelOptions) resolveSeries(job *analysis.Job, t *tidy.Table) error {
	if opt.Range.IsSet {
		return job.Errorf("range", "a fit finds its own range; remove the key")
	}
	opt.Curve = cmp.Or(opt.Curve, "simplest")
	groupings := t.Keys("age")
	switch {
	case opt.Over != nil:
	case slices.Contains(groupings, "year") && t.Varies("year"):
		opt.Over = []string{"year"}
	default:
		opt.Over = t.Keys("age", "sex")
	}
	for _, name := range opt.Over {
		if !slices.Contains(groupings, name) {
			return job.Errorf("over", "%q has no grouping %q; %s", t.Name, name, diag.Suggest(name, groupings))
		}
	}
	return nil
}

// A point is one value of the series.
type point struct {
	function string
	row      int
}

// exclusions holds the points that each entry of exclude names, and whether a curve has met them.
type exclusions []map[point]bool

func readExclusions(job *analysis.Job, entries []config.Where, series *tidy.Table) (exclusions, error) {
	var all exclusions
	for i, where := range entries {
		functions, named := where.Get("function")
		if !named {
			functions = []string{"qx", "ex"}
		}
		onFunction := func(c tidy.Condition) bool { return c.Column == "function" }
		g, err := series.All().Where(slices.DeleteFunc(config.Conditions(where), onFunction))
		if err != nil {
			return nil, err
		}
		points := map[point]bool{}
		for _, function := range functions {
			if function != "qx" && function != "ex" {
				return nil, job.Errorf(fmt.Sprint("exclude.", i, ".function"),
					"the function is %q; write qx or ex", function)
			}
			for _, row := range g.Rows {
				points[point{function, row}] = false
			}
		}
		all = append(all, points)
	}
	return all, nil
}

// meet reports whether a point is excluded, and marks it as met.
func (e exclusions) meet(p point) (excluded bool) {
	for _, points := range e {
		if _, ok := points[p]; ok {
			points[p], excluded = true, true
		}
	}
	return excluded
}

// checkAllMet refuses the entries that excluded nothing.
func (e exclusions) checkAllMet(job *analysis.Job) error {
	var errs diag.List
	for i, points := range e {
		if !slices.Contains(slices.Collect(maps.Values(points)), true) {
			errs.Add(job.Errorf(fmt.Sprint("exclude.", i), "this matches no point of a curve; "+
				"there is one of qx at every age but the last, and of ex at every age but 0"))
		}
	}
	return errs.Err()
}

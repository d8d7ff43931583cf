package models

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// readSeries sorts life tables into the series of each system.
func readSeries(job *analysis.Job, opt *modelOptions, t *tidy.Table) ([]*system, error) {
	if opt.Over == nil {
		if opt.Over = t.Keys("age", "sex"); slices.Contains(t.Varying(t.Keys(), t.Rows()), "year") {
			opt.Over = []string{"year"}
		}
	}
	for _, name := range opt.Over {
		if !slices.Contains(t.Keys("age"), name) {
			return nil, job.Errorf("over", "%q has no grouping %q; %s", t.Name, name, diag.Suggest(name, t.Keys("age")))
		}
	}
	tables, err := readObserved(job, t, true)
	if err != nil {
		return nil, err
	}
	var systems []*system
	byKey, names := map[string]*system{}, t.Keys(append([]string{"age"}, opt.Over...)...)
	for _, o := range tables {
		// A closed last group is as good as open here, since only its e is used.
		grid := age.FromStarts(o.Ages.Starts()...)
		s := byKey[values(o.Key, names)]
		if s == nil {
			s = &system{key: o.Key.Without(opt.Over...)}
			s.Ages, systems, byKey[values(o.Key, names)] = grid, append(systems, s), s
		}
		if s.Ages, s.series = age.Common(s.Ages, grid), append(s.series, o); len(s.Ages) < 2 || s.Ages[0].Start != 0 {
			return nil, o.Errorf(0, "the ages of this table do not line up with the rest of the series; give every table the same age groups, from birth on")
		}
		if !slices.Equal(grid, age.FromStarts(s.series[0].Ages.Starts()...)) {
			job.Check("ages-pooled", o.Key).In("coefficients").Repair().Note("Its age groups differ from those of the first table, so the curves use the groups that all can form.")
		}
	}
	condense(job, "coefficients", "ages-pooled")
	return systems, nil
}

// A fitter fits the curves of a job's systems.
type fitter struct {
	job                                *analysis.Job
	opt                                *modelOptions
	coefficients, exclusions, outliers *tidy.Builder
	excluded                           []map[point]bool // for each entry of exclude
	fallen                             []string         // the curves of one system that failed every form
}

// A point is one value of the series.
type point struct {
	function string
	row      int
}

// fitSystems fits every curve, and returns the tables of coefficients, exclusions and outliers.
func fitSystems(job *analysis.Job, opt *modelOptions, systems []*system) ([]*tidy.Table, error) {
	f := &fitter{job: job, opt: opt, coefficients: newCoefficients(),
		exclusions: tidy.NewBuilder("exclusions", msg.T("Points left out of the fit")), outliers: tidy.NewBuilder("outliers", msg.T("Points far from their curve"))}
	if err := f.findExcluded(systems[0].series[0].Table); err != nil {
		return nil, err
	}
	var errs diag.List
	for _, s := range systems {
		if err := job.Context.Err(); err != nil {
			return nil, err
		}
		errs.Add(f.fitSystem(s))
	}
	for i, points := range f.excluded {
		if errs.Len() == 0 && !slices.Contains(slices.Collect(maps.Values(points)), true) {
			errs.Add(job.Errorf(fmt.Sprint("exclude.", i), "this matches no point of a curve; there is one of qx at every age but the last, and of ex at every age but 0"))
		}
	}
	exclusions := f.exclusions.Table().Describe("r2_before", msg.T("R² with it"), 4).Describe("r2_after", msg.T("R² without"), 4)
	outliers := f.outliers.Table().Describe("residual", msg.T("Studentised residual"), 1)
	if n := exclusions.Len(); n > 0 {
		job.Check("points-excluded", nil).In("exclusions").Repair().Note("Left out of the fit, as asked: %s.", diag.Count(n, "point"))
	}
	if n := outliers.Len(); n > 0 {
		job.Check("outliers", nil).In("outliers").Note("Kept in the fit, though with a studentised residual over 3: %s.", diag.Count(n, "point"))
	}
	job.Check("outliers", nil).In("coefficients").Otherwise("No point has a studentised residual over 3.")
	return []*tidy.Table{describeCoefficients(f.coefficients), exclusions, outliers}, errs.Err()
}

// findExcluded notes the points that each entry of exclude names. Each is marked true once it has been left out.
func (f *fitter) findExcluded(series *tidy.Table) error {
	for i, where := range f.opt.Exclude {
		functions, named := where.Get("function")
		if !named {
			functions = []string{"qx", "ex"}
		}
		g, err := series.All().Where(slices.DeleteFunc(config.Conditions(where), func(c tidy.Condition) bool { return c.Column == "function" }))
		if err != nil {
			return err
		}
		points := map[point]bool{}
		for _, function := range functions {
			if function != "qx" && function != "ex" {
				return f.job.Errorf(fmt.Sprint("exclude.", i, ".function"), "the function is %q; write qx or ex", function)
			}
			for _, row := range g.Rows {
				points[point{function, row}] = false
			}
		}
		f.excluded = append(f.excluded, points)
	}
	return nil
}

func (f *fitter) excludes(p point) (found bool) {
	for _, points := range f.excluded {
		if _, ok := points[p]; ok {
			points[p], found = true, true
		}
	}
	return found
}

func (f *fitter) fitSystem(s *system) error {
	least := 2 + max(slices.Index(forms, f.opt.Curve), 1)
	if n := len(s.series); n < least {
		return s.series[0].Errorf(0, "the fit needs at least %d life tables, and this series has %d; add tables, or name the groupings that it runs across with over", least, n)
	}
	w := len(s.Ages) - 1
	e0, q := make([]float64, len(s.series)), make([][]float64, len(s.series))
	for i, o := range s.series {
		var err error
		if e0[i], err = o.e0(); err != nil {
			return err
		}
		if q[i], err = o.on(s.Ages[:w]); err != nil {
			return err
		}
	}
	s.fitted, f.fallen = config.Range{Low: slices.Min(e0), High: slices.Max(e0), IsSet: true}, nil
	for k, group := range s.Ages[:w] {
		p, err := f.fitCurve(s, "qx", group, e0, func(i int) float64 { return q[i][k] })
		if err != nil {
			return err
		}
		s.Q = append(s.Q, p)
	}
	for _, group := range s.Ages[1:] {
		p, err := f.fitCurve(s, "ex", group, e0, func(i int) float64 { return s.series[i].e[s.series[i].Ages.Index(group.Start)] })
		if err != nil {
			return err
		}
		s.E = append(s.E, p)
	}
	if f.fallen != nil {
		f.job.Check("no-sound-curve", s.key).In("coefficients").Warn("No form stays possible, with q falling as life expectancy rises, for %s. The straight line was kept.", diag.Some(f.fallen, 8))
	}
	return nil
}

func (f *fitter) fitCurve(s *system, function string, ages age.Group, e0 []float64, value func(table int) float64) (modeltable.Polynomial, error) {
	var all, x, y []float64
	var kept, left []int
	for i, o := range s.series {
		row := min(o.Ages.Index(ages.Start), len(o.Rows)-1)
		switch all = append(all, value(i)); {
		case f.excludes(point{function, o.Rows[row]}):
			left = append(left, i)
		case math.IsNaN(all[i]):
			return modeltable.Polynomial{}, o.Errorf(row, "%s is missing at age %s; fill it in, or list the point under exclude", function, ages)
		default:
			kept, x, y = append(kept, i), append(x, e0[i]), append(y, all[i])
		}
	}
	curve, err := f.choose(s, function, ages, x, y)
	if err != nil {
		return curve.Polynomial, request{key: s.key, pos: f.job.At("exclude")}.errorf("%s at age %s: %v; add tables, or exclude fewer", function, ages, err)
	}
	addCurve(f.coefficients, s, function, ages, curve.Polynomial, tidy.Num("r2", curve.R2), tidy.Num("df", float64(curve.DF)))
	list := func(b *tidy.Builder, i int, cells ...tidy.Cells) {
		b.Add(s.series[i].Key.With("function", tidy.Text(function)), append([]tidy.Cells{tidy.Ages(age.Grid{ages}), tidy.Num("e0", e0[i]),
			tidy.Num("value", tidy.OrMissing(all[i])), tidy.Num("fitted", curve.At(e0[i]))}, cells...)...)
	}
	for _, i := range left {
		before := tidy.Missing
		if whole, err := modeltable.FitCurve(e0, all, curve.Degree); err == nil {
			before = whole.R2
		}
		list(f.exclusions, i, tidy.Num("r2_before", before), tidy.Num("r2_after", curve.R2))
	}
	for k, residual := range curve.Studentised {
		if math.Abs(residual) > 3 {
			list(f.outliers, kept[k], tidy.Num("residual", residual))
		}
	}
	return curve.Polynomial, nil
}

// choose fits the form that was asked for, or else picks among those that stay sound over the series and the tables asked for.
func (f *fitter) choose(s *system, function string, ages age.Group, e0, y []float64) (modeltable.Curve, error) {
	if degree := slices.Index(forms, f.opt.Curve); degree > 0 {
		return modeltable.FitCurve(e0, y, degree)
	}
	levels := append(floats.Span(make([]float64, 50), s.fitted.Low, s.fitted.High), s.asked...)
	slack := map[string]float64{"simplest": 0.01, "best": 0}[f.opt.Curve]
	curve, sound, err := modeltable.ChooseCurve(e0, y, slack, func(p modeltable.Polynomial) bool {
		return !slices.ContainsFunc(levels, func(x float64) bool {
			return p.At(x) <= 0 || function == "qx" && (p.At(x) >= 1 || p.Slope(x) > 0)
		})
	})
	if !sound {
		f.fallen = append(f.fallen, function+" at "+ages.String())
	}
	return curve, err
}

package model

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A curveFitter fits the curves of a job's systems to their series.
type curveFitter struct {
	job        *analysis.Job
	form       string // the option curve
	exclusions exclusions

	coefficients, excluded, outliers *present.Table
}

// fitSystems fits every curve, and returns the tables of coefficients, exclusions and outliers.
func fitSystems(job *analysis.Job, opt *modelOptions, systems []*system) ([]*tidy.Table, error) {
	exclusions, err := readExclusions(job, opt.Exclude, systems[0].series[0].Table)
	if err != nil {
		return nil, err
	}
	f := curveFitter{
		job: job, form: opt.Curve, exclusions: exclusions, coefficients: coefficientsTable(),
		excluded: pointsTable("exclusions", msg.T("Points left out of the fit"),
			present.Declare("r2_before", msg.T("R² with it"), tidy.Statistic, 4),
			present.Declare("r2_after", msg.T("R² without"), tidy.Statistic, 4)),
		outliers: pointsTable("outliers", msg.T("Points far from their curve"),
			present.Declare("residual", msg.T("Studentised residual"), tidy.Statistic, 1)),
	}
	if err := analysis.Each(job, systems, f.fitSystem); err != nil {
		return nil, err
	}
	excluded, outliers := f.excluded.Table(), f.outliers.Table()
	if n := excluded.Len(); n > 0 {
		job.Check("points-excluded", nil).In("exclusions").Repair().
			Note("Left out of the fit, as asked: %d {1|point|points}.", n)
	}
	if n := outliers.Len(); n > 0 {
		job.Check("outliers", nil).In("outliers").
			Note("Kept in the fit, though with a studentised residual over 3: %d {1|point|points}.", n)
	} else {
		job.Check("outliers", nil).In("coefficients").Pass("No point has a studentised residual over 3.")
	}
	return []*tidy.Table{f.coefficients.Table(), excluded, outliers}, exclusions.checkAllMet(job)
}

func pointsTable(name string, title msg.Text, columns ...present.Column) *present.Table {
	return present.NewTable(name, title, append(columns, functionColumn,
		present.Declare("value", msg.T("Value"), tidy.Statistic, tidy.AutoDigits),
		present.Declare("fitted", msg.T("Fitted"), tidy.Statistic, tidy.AutoDigits))...)
}

// degree returns that of the form asked for, or 0 if each curve is to choose its own.
func (f curveFitter) degree() int {
	return max(slices.IndexFunc(forms, func(form msg.Key) bool { return string(form) == f.form }), 0)
}

func (f curveFitter) fitSystem(s *system) error {
	if least := 2 + max(f.degree(), 1); len(s.series) < least {
		return s.series[0].Errorf(0, "the fit needs at least %d life tables, and this series has %d; "+
			"add tables, or name the groupings that it runs across with over", least, len(s.series))
	}
	e0, ids, values, err := s.points()
	if err != nil {
		return err
	}
	s.fitted = config.Range{Low: slices.Min(e0), High: slices.Max(e0), IsSet: true}
	var unsound []msg.Text
	for k, id := range ids {
		p, sound, err := f.fitCurve(s, id, e0, values[k])
		if err != nil {
			return err
		}
		if id.function == "qx" {
			s.Q = append(s.Q, p)
		} else {
			s.E = append(s.E, p)
		}
		if !sound {
			unsound = append(unsound, msg.T("%s at %s", msg.Name(id.function), id.ages))
		}
	}
	if unsound != nil {
		f.job.Check("no-sound-curve", s.key).In("coefficients").Warn("No form stays possible, with q falling as "+
			"life expectancy rises, for %s. The straight line was kept.", msg.Some(unsound, 8))
	}
	return nil
}

// points returns the e0 of each table of the series, and each curve with its value in each table.
func (s *system) points() (e0 []float64, ids []curveID, values [][]float64, err error) {
	w := len(s.Ages) - 1
	for _, group := range s.Ages[:w] {
		ids = append(ids, curveID{"qx", group})
	}
	for _, group := range s.Ages[1:] {
		ids = append(ids, curveID{"ex", group})
	}
	e0, values = make([]float64, len(s.series)), make([][]float64, len(ids))
	for i, o := range s.series {
		if e0[i], err = o.e0(); err != nil {
			return nil, nil, nil, err
		}
		q, err := o.on(s.Ages[:w])
		if err != nil {
			return nil, nil, nil, err
		}
		for k := range w {
			values[k] = append(values[k], q[k])
			values[w+k] = append(values[w+k], o.expectancy(s.Ages[k+1].Start))
		}
	}
	return e0, ids, values, nil
}

// fitCurve fits one curve to the points that are not excluded, and lists those and the outliers.
func (f curveFitter) fitCurve(s *system, id curveID, e0, y []float64) (p modeltable.Polynomial, sound bool, err error) {
	var keptE0, keptY []float64
	var kept, left []int
	for i, o := range s.series {
		switch row := min(o.Ages.Index(id.ages.Start), len(o.Rows)-1); {
		case f.exclusions.meet(point{id.function, o.Rows[row]}):
			left = append(left, i)
		case math.IsNaN(y[i]):
			return p, false, o.Errorf(row,
				"%s is missing at age %s; fill it in, or list the point under exclude", id.function, id.ages)
		default:
			kept, keptE0, keptY = append(kept, i), append(keptE0, e0[i]), append(keptY, y[i])
		}
	}
	curve, sound, err := f.choose(s, id, keptE0, keptY)
	if err != nil {
		return p, false, s.key.Wrap(f.job.Errorf("exclude",
			"%s at age %s: %v; add tables, or exclude fewer", id.function, id.ages, err))
	}
	id.add(f.coefficients, s.key,
		s.curveCells(curve.Polynomial, tidy.Num("r2", curve.R2), tidy.Num("df", float64(curve.DF)))...)
	list := func(out *present.Table, i int, more ...tidy.Cells) {
		id.add(out, s.series[i].Key, append([]tidy.Cells{
			tidy.Num("e0", e0[i]), tidy.Num("value", tidy.OrMissing(y[i])), tidy.Num("fitted", curve.At(e0[i])),
		}, more...)...)
	}
	for _, i := range left {
		before := tidy.Missing
		if whole, err := modeltable.FitCurve(e0, y, curve.Degree); err == nil {
			before = whole.R2
		}
		list(f.excluded, i, tidy.Num("r2_before", before), tidy.Num("r2_after", curve.R2))
	}
	for k, residual := range curve.Studentised {
		if math.Abs(residual) > 3 {
			list(f.outliers, kept[k], tidy.Num("residual", residual))
		}
	}
	return curve.Polynomial, sound, nil
}

// choose fits the form that was asked for, or else picks among those that stay
// sound over the series and the tables asked for, and reports whether any does.
func (f curveFitter) choose(s *system, id curveID, e0, y []float64) (modeltable.Curve, bool, error) {
	if degree := f.degree(); degree > 0 {
		curve, err := modeltable.FitCurve(e0, y, degree)
		return curve, true, err
	}
	levels := append(floats.Span(make([]float64, 50), s.fitted.Low, s.fitted.High), s.asked...)
	slack := map[string]float64{"simplest": 0.01, "best": 0}[f.form]
	return modeltable.ChooseCurve(e0, y, slack, func(p modeltable.Polynomial) bool {
		return !slices.ContainsFunc(levels, func(x float64) bool {
			return p.At(x) <= 0 || id.function == "qx" && (p.At(x) >= 1 || p.Slope(x) > 0)
		})
	})
}

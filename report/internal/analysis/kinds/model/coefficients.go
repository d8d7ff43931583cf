package model

import (
	"math"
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

// readSystems returns the regressions that the coefficients give, or else those
// that are still to be fitted to a series, and the means to pair requests with them.
func readSystems(job *analysis.Job, opt *modelOptions, data *tidy.Table) ([]*system, *input.Partners[*system], error) {
	option, series := "data", data
	if opt.Series.IsSet() {
		option, series = "series", job.Table(opt.Series)
	}
	var systems []*system
	var source string
	var err error
	switch {
	case opt.Coefficients != nil:
		option, source = "coefficients", msg.List(opt.Coefficients).String()
		systems, err = readCoefficients(job, opt)
	case series != nil && series.Has("age"):
		source = series.Name
		systems, err = readSeries(job, opt, option, series)
	default:
		err = job.Errorf("series",
			"the regression system needs its curves; give coefficients, or a series of life tables to fit them to")
	}
	if err != nil {
		return nil, nil, diag.Prefix(err, job.At(option), "")
	}
	return systems, input.NewPartners(job, option, source, systems, anyReference), nil
}

func readCoefficients(job *analysis.Job, opt *modelOptions) ([]*system, error) {
	err := job.Refuse("applies to a fit, and the coefficients are given", "series", "over", "curve", "exclude")
	if err != nil {
		return nil, err
	}
	var tables []*tidy.Table
	for _, ref := range opt.Coefficients {
		if err := job.Need("coefficients", job.Table(ref), "function", "age", "b0", "b1"); err != nil {
			return nil, err
		}
		tables = append(tables, job.Table(ref))
	}
	groups := tidy.Stack(tables...).Groups("function", "age", "form")
	return analysis.Map(job, groups, func(g tidy.Group) (*system, error) {
		s, err := readSystem(g)
		if err == nil && opt.Range.IsSet {
			s.fitted = opt.Range
		}
		return s, err
	})
}

// readCurves returns a group's polynomials by function and age.
func readCurves(g tidy.Group) (map[string]map[float64]modeltable.Polynomial, error) {
	curves := map[string]map[float64]modeltable.Polynomial{"qx": {}, "ex": {}}
	ages := g.Numbers("age")
	b := [4][]float64{numbers(g, "b0"), numbers(g, "b1"), numbers(g, "b2"), numbers(g, "b3")}
	for i, row := range g.Rows {
		function := g.Table.Column("function").Text(row)
		switch _, repeated := curves[function][ages[i]]; {
		case curves[function] == nil:
			return nil, g.Errorf(i, "the function is %q; write qx or ex", function)
		case math.IsNaN(ages[i] + b[0][i] + b[1][i]):
			return nil, g.Errorf(i, "the age, b0 or b1 is missing; fill it in")
		case repeated:
			return nil, g.Errorf(i, "the curve of %s at age %g is given twice; "+
				"remove one row, or add a column that tells them apart", function, ages[i])
		}
		var p modeltable.Polynomial
		for k := range p {
			if !math.IsNaN(b[k][i]) {
				p[k] = b[k][i]
			}
		}
		curves[function][ages[i]] = p
	}
	return curves, nil
}

func readSystem(g tidy.Group) (*system, error) {
	curves, err := readCurves(g)
	if err != nil {
		return nil, err
	}
	const advice = "give qx at every age but the last and ex at every age but 0, and ignore any column of remarks"
	starts := append(g.Numbers("age"), 0)
	slices.Sort(starts)
	s := &system{key: g.Key}
	s.Ages = age.FromStarts(slices.Compact(starts)...)
	for i, group := range s.Ages[1:] {
		q, hasQ := curves["qx"][s.Ages[i].Start]
		e, hasE := curves["ex"][group.Start]
		if !hasQ || !hasE {
			return nil, g.Errorf(0, "the curve of qx at age %g or of ex at age %g is missing; "+advice,
				s.Ages[i].Start, group.Start)
		}
		s.Q, s.E = append(s.Q, q), append(s.E, e)
	}
	if s.Q == nil {
		return nil, g.Errorf(0, "there are curves for age 0 only; "+advice)
	}
	low, high := numbers(g, "e0_from")[0], numbers(g, "e0_to")[0]
	s.fitted = config.Range{Low: low, High: high, IsSet: low <= high}
	return s, nil
}

// forms names a polynomial by its degree.
var forms = []msg.Key{"constant", "linear", "quadratic", "cubic"}

var functionColumn = present.Heading("function", msg.T("Function"))

// coefficientsTable starts a table of curves, which can be read back as the option coefficients.
func coefficientsTable() *present.Table {
	return present.NewTable("coefficients", msg.T("The curves, as polynomials in life expectancy at birth"),
		functionColumn, present.Heading("form", msg.T("Form")),
		present.Declare("b0", msg.T("b₀"), tidy.Statistic, 4), present.Declare("b1", msg.T("b₁"), tidy.Statistic, 6),
		present.Declare("b2", msg.T("b₂"), tidy.Statistic, 8), present.Declare("b3", msg.T("b₃"), tidy.Statistic, 10),
		present.Declare("r2", msg.T("R²"), tidy.Statistic, 3),
		present.Declare("df", msg.T("Degrees of freedom"), tidy.Statistic, 0),
		present.Declare("e0_from", msg.T("Lowest e₀"), tidy.Years, 1),
		present.Declare("e0_to", msg.T("Highest e₀"), tidy.Years, 1))
}

// A curveID names one curve of a system.
type curveID struct {
	function string // qx or ex
	ages     age.Group
}

// add adds a row about the curve to a table.
func (id curveID) add(out *present.Table, key tidy.Key, cells ...tidy.Cells) {
	out.Add(key.With("function", tidy.Text(id.function)), append(cells, tidy.Ages(age.Grid{id.ages}))...)
}

// curveCells returns a curve's row in the table of coefficients.
func (s *system) curveCells(p modeltable.Polynomial, fit ...tidy.Cells) []tidy.Cells {
	degree := 3
	for degree > 0 && p[degree] == 0 {
		degree--
	}
	cells := append([]tidy.Cells{
		tidy.Note("form", string(forms[degree])),
		tidy.Num("b0", p[0]), tidy.Num("b1", p[1]), tidy.Num("b2", p[2]), tidy.Num("b3", p[3]),
	}, fit...)
	if s.fitted.IsSet && !math.IsInf(s.fitted.High, 0) {
		cells = append(cells, tidy.Num("e0_from", s.fitted.Low), tidy.Num("e0_to", s.fitted.High))
	}
	return cells
}

func givenCoefficients(systems []*system) *tidy.Table {
	out := coefficientsTable()
	for _, s := range systems {
		for i, p := range s.Q {
			curveID{"qx", s.Ages[i]}.add(out, s.key, s.curveCells(p)...)
		}
		for i, p := range s.E {
			curveID{"ex", s.Ages[i+1]}.add(out, s.key, s.curveCells(p)...)
		}
	}
	return out.Table()
}

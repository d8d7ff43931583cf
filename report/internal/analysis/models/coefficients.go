package models

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An origin says where a job's regressions come from.
type origin struct{ option, name string }

// readSystems returns the regressions that the coefficients give, or else those that are still to be fitted to a series.
func readSystems(job *analysis.Job, opt *modelOptions, data *tidy.Table) ([]*system, origin, error) {
	if opt.Coefficients != nil {
		for _, option := range []string{"series", "over", "curve", "exclude"} {
			if job.Given(option) {
				return nil, origin{}, job.Errorf(option, "%s applies to a fit, and the coefficients are given; remove one of the two", option)
			}
		}
		systems, err := readCoefficients(job, opt)
		return systems, origin{"coefficients", strings.Join(labels(opt.Coefficients), ", ")}, err
	}
	from, series := origin{option: "data"}, data
	if opt.Series.IsSet() {
		from.option, series = "series", job.Table(opt.Series)
	}
	switch {
	case series == nil || !series.Has("age"):
		return nil, from, job.Errorf("series", "the regression system needs its curves; give coefficients, or a series of life tables to fit them to")
	case opt.Range.IsSet:
		return nil, from, job.Errorf("range", "a fit finds its own range; remove the key")
	}
	from.name, opt.Curve = series.Name, cmp.Or(opt.Curve, "simplest")
	systems, err := readSeries(job, opt, series)
	return systems, from, diag.Prefix(err, job.At(from.option), "")
}

func readCoefficients(job *analysis.Job, opt *modelOptions) ([]*system, error) {
	var tables []*tidy.Table
	for _, ref := range opt.Coefficients {
		if err := job.Need("coefficients", job.Table(ref), "function", "age", "b0", "b1"); err != nil {
			return nil, err
		}
		tables = append(tables, job.Table(ref))
	}
	var (
		systems []*system
		errs    diag.List
	)
	for _, g := range tidy.Stack(tables...).Groups("function", "age", "form") {
		s, err := readSystem(g)
		if err == nil && opt.Range.IsSet {
			s.fitted = opt.Range
		}
		errs.Add(diag.Prefix(err, job.At("coefficients"), ""))
		systems = append(systems, s)
	}
	return systems, errs.Err()
}

func readSystem(g tidy.Group) (*system, error) {
	curves := map[string]map[float64]modeltable.Polynomial{"qx": {}, "ex": {}}
	ages, starts := g.Numbers("age"), map[float64]bool{0: true}
	b := [4][]float64{numbers(g, "b0"), numbers(g, "b1"), numbers(g, "b2"), numbers(g, "b3")}
	for i, row := range g.Rows {
		function := g.Table.Column("function").Text(row)
		_, repeated := curves[function][ages[i]]
		switch {
		case curves[function] == nil:
			return nil, g.Errorf(i, "the function is %q; write qx or ex", function)
		case math.IsNaN(ages[i] + b[0][i] + b[1][i]):
			return nil, g.Errorf(i, "the age, b0 or b1 is missing; fill it in")
		case repeated:
			return nil, g.Errorf(i, "the curve of %s at age %g is given twice; remove one row, or add a column that tells them apart", function, ages[i])
		}
		var p modeltable.Polynomial
		for k := range p {
			if !math.IsNaN(b[k][i]) {
				p[k] = b[k][i]
			}
		}
		curves[function][ages[i]], starts[ages[i]] = p, true
	}
	s := &system{key: g.Key}
	s.Ages = age.FromStarts(slices.Sorted(maps.Keys(starts))...)
	for i, group := range s.Ages[1:] {
		q, hasQ := curves["qx"][s.Ages[i].Start]
		e, hasE := curves["ex"][group.Start]
		if !hasQ || !hasE {
			return nil, g.Errorf(0, "the curve of qx at age %g or of ex at age %g is missing; give qx at every age but the last and ex at every age but 0, and ignore any column of remarks", s.Ages[i].Start, group.Start)
		}
		s.Q, s.E = append(s.Q, q), append(s.E, e)
	}
	if s.Q == nil {
		return nil, g.Errorf(0, "there are curves for age 0 only; give qx at every age but the last and ex at every age but 0, and ignore any column of remarks")
	}
	low, high := numbers(g, "e0_from")[0], numbers(g, "e0_to")[0]
	s.fitted = config.Range{Low: low, High: high, IsSet: low <= high}
	return s, nil
}

var forms = []string{"constant", "linear", "quadratic", "cubic"}

// addCurve adds a row to a table of coefficients, which can be read back as one.
func addCurve(b *tidy.Builder, s *system, function string, ages age.Group, p modeltable.Polynomial, more ...tidy.Cells) {
	degree := 3
	for degree > 0 && p[degree] == 0 {
		degree--
	}
	cells := append([]tidy.Cells{tidy.Ages(age.Grid{ages}), tidy.Note("form", forms[degree]),
		tidy.Num("b0", p[0]), tidy.Num("b1", p[1]), tidy.Num("b2", p[2]), tidy.Num("b3", p[3])}, more...)
	if s.fitted.IsSet && !math.IsInf(s.fitted.High, 0) {
		cells = append(cells, tidy.Num("e0_from", s.fitted.Low), tidy.Num("e0_to", s.fitted.High))
	}
	b.Add(s.key.With("function", tidy.Text(function)), cells...)
}

func newCoefficients() *tidy.Builder {
	return tidy.NewBuilder("coefficients", msg.T("The curves, as polynomials in life expectancy at birth"))
}

func describeCoefficients(b *tidy.Builder) *tidy.Table {
	return b.Table().Describe("b0", msg.T("b₀"), 4).Describe("b1", msg.T("b₁"), 6).Describe("b2", msg.T("b₂"), 8).Describe("b3", msg.T("b₃"), 10).
		Describe("r2", msg.T("R²"), 3).Describe("df", msg.T("Degrees of freedom"), 0).Describe("e0_from", msg.T("Lowest e₀"), 1).Describe("e0_to", msg.T("Highest e₀"), 1)
}

func givenCoefficients(systems []*system) *tidy.Table {
	b := newCoefficients()
	for _, s := range systems {
		for i, p := range s.Q {
			addCurve(b, s, "qx", s.Ages[i], p)
		}
		for i, p := range s.E {
			addCurve(b, s, "ex", s.Ages[i+1], p)
		}
	}
	return describeCoefficients(b)
}

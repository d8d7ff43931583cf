// Package smooth is the kinds that fit a model to counts before they make a life table.
package smooth

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[graduationOptions]{
		Name: "graduation", Reads: analysis.Mortality, Run: runGraduation,
		Doc: "A life table from smoothed death rates, with the tests of the fit.",
	})
}

// The methods that are no laws.
const whittaker, pSpline, pclm = "whittaker", "p-spline", "pclm"

type graduationOptions struct {
	Method    string       `yaml:"method" enum:"whittaker,p-spline,gompertz,makeham,kannisto,siler,heligman-pollard,pclm" doc:"How the rates are smoothed. For ages in groups the default is pclm, which splits them into single years."`
	Ages      config.Range `yaml:"ages" doc:"The ages to fit, such as 40-90. The others keep their observed rates."`
	Lambda    float64      `yaml:"lambda" min:"0.001" max:"1e10" doc:"The weight of the penalty on roughness; by default the data choose it."`
	Order     int          `yaml:"order" min:"1" max:"4" doc:"For whittaker and p-spline, the order of the differences that are penalised; 2 by default."`
	Criterion string       `yaml:"criterion" enum:"reml,bic" default:"" doc:"For whittaker and p-spline, what chooses lambda; reml by default."`
	Adaptive  bool         `yaml:"adaptive" doc:"For whittaker and p-spline, let the penalty grow with age, so that the curve can follow childhood and youth."`
	OpenAge   int          `yaml:"open_age" min:"1" max:"200" doc:"Merge the ages from this one on into the open group before the fit."`

	Table tableOptions `yaml:",inline"`
}

// tableOptions are what both kinds share with life-table.
type tableOptions struct {
	Pool       []string `yaml:"pool" doc:"Years whose counts to add up: all, periods such as 1970-1972, or a number for every run of that many years."`
	Radix      float64  `yaml:"radix" default:"100000" min:"1e-9" max:"1e15" doc:"The survivors at the first age."`
	Confidence float64  `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
}

// read returns the counts of each group of the data, and the Maker of their life tables.
func (o tableOptions) read(job *analysis.Job, openAge int) (*lifetables.Maker, []input.Schedule, error) {
	maker, err := lifetables.NewMaker(job, "data", &lifetables.Rules{
		Method: config.ForAll(string(lifetable.Standard)), Separation: config.ForAll(string(lifetable.AndreevKingkade)),
		Radix: o.Radix, OpenAge: openAge,
	})
	if err != nil {
		return nil, nil, err
	}
	data, err := o.data(job)
	if err != nil {
		return nil, nil, err
	}
	if err := input.RefuseCauses(job, data); err != nil {
		return nil, nil, err
	}
	counts, err := analysis.Map(job, input.Groups(job, data, "age"), maker.Counts)
	return maker, counts, err
}

func (o tableOptions) data(job *analysis.Job) (*tidy.Table, error) {
	if o.Pool != nil {
		return input.PoolYears(job, o.Pool)
	}
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	return data, job.Need("data", data, "age")
}

// A graduated group has its curve, and the life table from it. The table has the counts at each age of the curve.
type graduated struct {
	lifetables.Table
	curve *graduate.Curve
	// observed are the counts as they were given, in their age groups.
	observed input.Schedule
}

func runGraduation(job *analysis.Job, opt *graduationOptions) error {
	maker, counts, err := opt.Table.read(job, opt.OpenAge)
	if err != nil {
		return err
	}
	if err := opt.resolve(job, counts); err != nil {
		return err
	}
	groups, err := analysis.Map(job, counts, func(s input.Schedule) (graduated, error) {
		return opt.graduate(job, maker, s)
	})
	if err != nil {
		return err
	}
	tables := make([]lifetables.Table, len(groups))
	for i, g := range groups {
		tables[i] = g.Table
	}
	lifetables.Publish(job, msg.T("Graduated life table"), tables, opt.Table.Confidence)
	publishCurves(job, groups, opt)
	if opt.Method != pclm { // it has nearly a parameter for each group, which leaves nothing to test
		publishTests(job, groups)
	}
	reviewCurves(job, groups, opt)
	lifetables.Review(job, tables)
	lifetables.CheckMissingDeaths(job, tables)
	job.Method(opt.describe(groups), maker.DescribeRates(tables))
	return nil
}

func (o *graduationOptions) isSmoother() bool { return o.Method == whittaker || o.Method == pSpline }

// resolve settles the defaults that depend on the method or the data, and refuses options that would be ignored.
func (o *graduationOptions) resolve(job *analysis.Job, counts []input.Schedule) error {
	grouped := slices.ContainsFunc(counts, func(s input.Schedule) bool { return o.firstWide(s) >= 0 })
	if grouped && !job.Given("method") {
		o.Method = pclm
		job.Check("ungrouped", nil).Repair().Note("The ages come in groups, so they were split into single years.")
	}
	const why = "does not apply to the method "
	switch {
	case o.Method == pclm:
		return job.Refuse(why+pclm+", which is for ages in groups", "ages", "order", "criterion", "adaptive")
	case !o.isSmoother():
		return job.Refuse(why+o.Method, "lambda", "order", "criterion", "adaptive")
	case o.Lambda > 0:
		o.Order = cmp.Or(o.Order, 2)
		return job.Refuse("chooses lambda, which is given", "criterion")
	}
	o.Order, o.Criterion = cmp.Or(o.Order, 2), cmp.Or(o.Criterion, string(graduate.REML))
	return nil
}

// firstWide returns the first closed group of the ages to fit that is no single year, or -1.
func (o *graduationOptions) firstWide(s input.Schedule) int {
	return slices.IndexFunc(s.Ages, func(g age.Group) bool {
		merged := o.OpenAge > 0 && g.Start >= float64(o.OpenAge)
		return g.Width != 1 && !g.IsOpen() && !merged && o.Ages.Has(g.Start)
	})
}

func (o *graduationOptions) graduate(job *analysis.Job, maker *lifetables.Maker, s input.Schedule) (
	g graduated, err error,
) {
	if i := o.firstWide(s); i >= 0 && o.isSmoother() {
		return g, s.Errorf(i, "the method %s needs single years of age, and %s is not one; "+
			"choose method: pclm, which splits the groups", o.Method, s.Ages[i])
	}
	if err := maker.CheckObserved(s); err != nil {
		return g, err
	}
	given, endsInOneYear := len(s.Ages), o.endsInOneYear(s)
	if s, err = maker.Closable(s); err != nil {
		return g, err
	}
	counts, last := lifetables.CountsOf(s), len(s.Ages)-1
	endsInOneYear = endsInOneYear && len(s.Ages) == given
	if endsInOneYear {
		counts.Ages = append(slices.Clone(s.Ages[:last]), age.Group{Start: s.Ages[last].Start, Width: 1})
	}
	curve, single, err := o.fit(counts)
	if err != nil {
		return g, o.explain(s, err)
	}
	if _, to := fittedAges(curve); endsInOneYear && to == s.Ages[last].Start {
		job.Check("last-age-fitted", nil).In("rates").Note("The last age, %g, is fitted as a single year. "+
			"In the life table, its rate stands for all older ages.", to)
	}
	if endsInOneYear {
		curve.Ages = s.Ages
	}
	if i := slices.IndexFunc(curve.Rates, math.IsNaN); i >= 0 {
		return g, s.NobodyAtRisk(i, "pool several years, or use the kind small-area")
	}
	t, err := maker.FromModel(s, curve, curve.Ages, curve.Rates)
	t.Observed, t.Exposure = single.Deaths, single.Exposure
	return graduated{t, curve, s}, err
}

// endsInOneYear reports whether the last age is a single year, and so can be fitted. Either its label says so,
// or it is a plain number on which the option ages ends.
func (o *graduationOptions) endsInOneYear(s input.Schedule) bool {
	ages, row := s.Table.Column("age"), s.Rows[len(s.Rows)-1]
	switch {
	case o.Method == pclm || ages.Num[row] != s.Ages[len(s.Ages)-1].Start || o.OpenAge > 0:
		return false
	case s.StatesWidth(len(s.Rows) - 1):
		return ages.Span[row] == 1
	}
	return o.Ages.IsSet && o.Ages.High == ages.Num[row]
}

// fit returns the curve, and the counts at each of its ages.
func (o *graduationOptions) fit(c graduate.Counts) (curve *graduate.Curve, single graduate.Counts, err error) {
	var ages graduate.AgeRange
	if o.Ages.IsSet {
		ages = graduate.AgeRange{From: o.Ages.Low, To: max(o.Ages.High, 0.5)} // the zero range would be the default
	}
	switch {
	case o.Method == pclm:
		return graduate.Ungroup(c, o.Lambda)
	case o.isSmoother():
		curve, err = graduate.Smoother{
			Splines: o.Method == pSpline, Order: o.Order, Lambda: o.Lambda,
			Criterion: graduate.Criterion(o.Criterion), Adaptive: o.Adaptive, Ages: ages,
		}.Fit(c)
	default:
		curve, err = graduate.Law(o.Method).Fit(c, ages)
	}
	return curve, c, err
}

// explain adds the group, and a way out, to the error of a fit.
func (o *graduationOptions) explain(s input.Schedule, err error) error {
	remedy := "choose another method, or merge the oldest ages with open_age"
	switch {
	case errors.Is(err, graduate.ErrTooFewAges) && (o.Method == pclm || o.isSmoother() && !o.Ages.IsSet):
		remedy = "use the kind life-table, which takes any age groups"
	case errors.Is(err, graduate.ErrTooFewAges):
		remedy = "give a wider range under ages, or choose another method"
	case errors.Is(err, graduate.ErrTooFewDeaths):
		remedy = "pool several years, or use the kind small-area"
	case errors.Is(err, graduate.ErrNoConvergence):
		remedy = "pool several years, or choose another method or other ages"
	}
	return s.Thin(s.Errorf(0, "the method %s gives no curve, as %v; %s", o.Method, err, remedy),
		msg.T("The deaths are too few for a curve to be fitted to them."))
}

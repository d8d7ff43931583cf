package smooth

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/topals"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[areaOptions]{
		Name: "small-area", Reads: analysis.Mortality, Run: runSmallArea,
		Doc: "A life table with limits for each small area, borrowing the age pattern of a larger population.",
	})
}

type areaOptions struct {
	Standard config.Ref `yaml:"standard" doc:"The life table, rates or counts whose age pattern to borrow; by default all the areas together, smoothed."`
	Shrink   bool       `yaml:"shrink" doc:"Also pull each area's level of mortality toward the standard's."`
	Spread   float64    `yaml:"spread" default:"0.25" min:"0.01" max:"10" doc:"For shrinking, how far the log death rates of areas truly lie from the standard's, as a standard deviation."`

	Table tableOptions `yaml:",inline"`
}

const (
	// usualSpread is about the standard deviation of true life expectancy among small areas, in years.
	usualSpread = 2
	// An area in which the standard expects mostUnseen deaths cannot have none by chance.
	mostUnseen = 20
)

// An area is one group with its estimate.
type area struct {
	lifetables.Table
	*topals.Estimate
	deaths, exposure float64
	shrunk           bool
}

// An estimator makes the tables of one job.
type estimator struct {
	job       *analysis.Job
	opt       *areaOptions
	maker     *lifetables.Maker
	standards *input.Partners[standard]
}

func runSmallArea(job *analysis.Job, opt *areaOptions) error {
	maker, counts, err := opt.Table.read(job, 0)
	if err != nil {
		return err
	}
	e := estimator{job: job, opt: opt, maker: maker}
	standards, err := e.findStandards(counts)
	if err != nil {
		return err
	}
	areas, err := analysis.Map(job, counts, e.estimate)
	if err != nil {
		return err
	}
	tables := make([]lifetables.Table, len(areas))
	for i, a := range areas {
		tables[i] = a.Table
	}
	lifetables.Publish(job, msg.T("Life table"), tables, opt.Table.Confidence)
	publishAreas(job, areas)
	publishStandards(job, standards, !opt.Standard.IsSet())
	job.Check("small-counts", nil).In("summary").
		Otherwise("In every area, life expectancy has a standard error of at most %d years.", usualSpread)
	job.Method(opt.describe(areas), maker.DescribeRates(tables))
	return nil
}

func (e *estimator) estimate(s input.Schedule) (a area, err error) {
	standard, err := e.standards.One(s.Key)
	if err != nil {
		return a, err
	}
	a.deaths, a.exposure = floats.Sum(s.Deaths), floats.Sum(s.Exposure)
	if a.exposure == 0 {
		return a, s.NobodyAtRisk(max(slices.IndexFunc(s.Deaths, func(d float64) bool { return d > 0 }), 0),
			"leave the group out with where")
	}
	spread := 0.0
	a.shrunk = e.opt.Shrink || a.deaths == 0
	if a.shrunk {
		spread = e.opt.Spread
	}
	if a.Estimate, err = standard.Fit(lifetables.CountsOf(s), spread); err != nil {
		return a, s.Thin(s.Errorf(0, "there is no estimate, as %v; check the counts, name another standard, "+
			"or set shrink: true", err), msg.T("The deaths are too few for a curve to be fitted to them."))
	}
	if a.deaths == 0 && a.Expected > mostUnseen {
		return a, s.Errorf(0, "there are no deaths, where the standard expects %.0f; "+
			"fill them in, or leave the group out with where", a.Expected)
	}
	if a.Table, err = e.maker.FromModel(s, a.Estimate, a.Ages, a.Rates); err != nil {
		return a, err
	}
	e.review(s, a)
	return a, nil
}

func (e *estimator) review(s input.Schedule, a area) {
	job := e.job
	if a.deaths == 0 {
		job.Check("no-deaths", s.Key).In("summary").Repair().Note("Nobody died, where the standard expects %.1f "+
			"deaths. The estimate is the shrunk one, and says more about the standard than about the area.", a.Expected)
	}
	if i := s.FirstUnexposed(); i >= 0 {
		job.Check("nobody-at-risk", s.Key).Once().Note("Someone died at age %s, at which nobody was counted. "+
			"That happens in a small population, and here and elsewhere such deaths are counted.", s.Ages[i])
	}
	if a.Errors[0] > usualSpread {
		job.Check("small-counts", s.Key).In("summary").Warn("With %.0f {1|death|deaths} in %.0f person-years, life "+
			"expectancy has a standard error of %.1f years. That is more than areas usually differ by, so the "+
			"estimate means little. Pool more years or areas.", a.deaths, a.exposure, a.Errors[0])
	}
	if math.Abs(a.deaths-a.Expected) > 5*math.Sqrt(a.Expected) && max(a.deaths/a.Expected, a.Expected/a.deaths) > 4 {
		job.Check("far-from-standard", s.Key).In("fit").Warn("There are %.0f deaths where the standard expects %.0f. "+
			"Look for missing or misplaced records, or choose a standard nearer to the areas.", a.deaths, a.Expected)
	}
}

// publishAreas adds the tables fit and offsets.
func publishAreas(job *analysis.Job, areas []area) {
	fit := present.NewTable("fit", msg.T("The deaths behind each estimate"), expectedColumn, edfColumn)
	offsets := present.NewTable("offsets", msg.T("Each area's log death rate less the standard's, at the knots"),
		present.Declare("alpha", msg.T("Offset"), tidy.Statistic, 3), errorColumn.To(3))
	for _, a := range areas {
		fit.Add(a.Key, tidy.Num("deaths", a.deaths), tidy.Num("exposure", a.exposure),
			tidy.Num("expected", a.Expected), tidy.Num("edf", a.EDF))
		offsets.Add(a.Key, tidy.Ages(tidy.Exact(a.Knots...)),
			tidy.Nums("alpha", a.Alpha), tidy.Nums("se", a.AlphaErrors))
	}
	fit.Publish(job)
	offsets.Publish(job)
}

func (o *areaOptions) describe(areas []area) result.Method {
	note := result.Method{
		Summary: msg.T("The rates are estimated by TOPALS. Each area's log rates are those of a standard plus a " +
			"broken line with knots at ages 0, 1, 10, 20, 40, 70 and 99, fitted by Poisson likelihood with a penalty " +
			"on the steps between the knots."),
		Formulas: []string{
			`\ln m_x = \ln m'_x + \sum_j B_j(x)\,\alpha_j`,
			`\sum_x (D_x \ln m_x - E_x m_x) - \sum_j (\alpha_{j+1} - \alpha_j)^2`,
		},
		References: []string{
			"de Beer, J. (2012). Smoothing and projecting age-specific probabilities of death by TOPALS. " +
				"Demographic Research 27.",
			"Gonzaga, M. R. and Schmertmann, C. P. (2016). Estimating age- and sex-specific mortality rates for " +
				"small areas with TOPALS regression: an application to Brazil in 2010. " +
				"Revista Brasileira de Estudos de População 33.",
		},
	}
	say := func(sentence msg.Text) { note.Add(result.Method{Summary: sentence}) }
	if o.Standard.IsSet() {
		say(msg.T("The standard is %q.", o.Standard))
	} else {
		say(msg.T("The standard is all the areas of the same sex and period together, smoothed."))
	}
	if slices.ContainsFunc(areas, func(a area) bool { return a.shrunk }) {
		say(msg.T("A shrunk estimate also takes the area's mean offset to lie about %g from zero, "+
			"which pulls true extremes toward the standard along with chance ones.", o.Spread))
	}
	say(msg.T("Limits take the deaths as Poisson counts, and allow for no error in the population or the standard."))
	return note
}

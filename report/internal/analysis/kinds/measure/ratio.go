package measure

import (
	"slices"

	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[ratioOptions]{
		Name: "mortality-ratio", Reads: analysis.Mortality, Run: runRatio,
		Doc: "Standardised mortality ratios of areas, with exact limits and a funnel plot.",
	})
}

type ratioOptions struct {
	Standard   config.Ref `yaml:"standard" doc:"The counts, rates or life table whose death rates give the expected deaths; by default all areas together."`
	By         string     `yaml:"by" doc:"The grouping that holds the areas; by default the one with most values, sex, year and cause apart."`
	Confidence float64    `yaml:"confidence" default:"0.95" min:"0.5" max:"0.99" doc:"The level of the limits, and of the inner funnel."`
}

// outerFunnel is the level of the outer control limits, about three standard errors.
const outerFunnel = 0.998

// A ratio is the deaths of one area, and those expected at the standard's rates.
type ratio struct {
	key                tidy.Key
	observed, expected float64
	isTotal            bool
	outside            bool // the outer funnel
}

func runRatio(job *analysis.Job, opt *ratioOptions) error {
	data, err := countsByAge(job)
	if err != nil {
		return err
	}
	if err := input.Reserve(job, "data", data, "expected", "smr", "verdict", "funnel"); err != nil {
		return err
	}
	if opt.By, err = areaGrouping(job, data, opt.By); err != nil {
		return err
	}
	schedules, err := input.MapSchedules(job, "data", data, func(g tidy.Group) (input.Schedule, error) {
		return readAtRisk(job, g)
	})
	if err != nil {
		return err
	}
	base, err := newBaseline(job, data, schedules, opt)
	if err != nil {
		return err
	}
	table := present.NewTable("table", msg.T("Standardised mortality ratios"), append(present.Limits(1),
		present.Declare("expected", msg.T("Expected deaths"), tidy.Count, 1),
		present.Declare("smr", msg.T("Standardised mortality ratio"), tidy.Ratio, 1),
		present.Heading("verdict", msg.T("Verdict")), present.Heading("funnel", msg.T("Place in the funnel")))...)
	ratios, err := analysis.Map(job, schedules, func(s input.Schedule) (ratio, error) {
		r, err := base.expect(s)
		if err != nil {
			return r, err
		}
		if err := r.addTo(table, opt.Confidence); err != nil {
			return r, s.Errorf(0, "%v; correct the data", err)
		}
		return r, nil
	})
	if err != nil {
		return err
	}
	table.PublishSummary(job)
	present.Lead(job, "table", "smr")
	job.Method(indirect, pooledStandard.If(!opt.Standard.IsSet()))
	return drawFunnel(job, data, slices.DeleteFunc(ratios, func(r ratio) bool { return r.isTotal }), opt)
}

// countsByAge returns the data of a job that needs deaths and those at risk.
func countsByAge(job *analysis.Job) (*tidy.Table, error) {
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	if !data.Has("deaths") && data.Has("mx") {
		return nil, job.Errorf("data", "%q has rates, and counts are needed; name the dataset with the deaths "+
			"and the population, and not a life table made from it", data.Name)
	}
	if input.AtRisk(data) == "" {
		return nil, job.Need("data", data, "population")
	}
	return data, job.Need("data", data, "age", "deaths")
}

// readAtRisk reads counts whose units are plausible. An age with nobody in it is no fault, unless many died there.
func readAtRisk(job *analysis.Job, g tidy.Group) (input.Schedule, error) {
	s, err := readCounts(input.Data(job), g)
	if err != nil {
		return s, err
	}
	s.Rates = ratesOrZero(s)
	for i, exposure := range s.Exposure {
		if exposure == 0 && s.Deaths[i] > 0 && !s.IsThinAt(i) {
			return s, s.NobodyAtRisk(i, "use broader age groups")
		}
	}
	if floats.Sum(s.Deaths) == 0 {
		return s, nil
	}
	return s, checkLevel(job, s)
}

// ratesOrZero returns the death rates of some counts, with 0 where nobody is at risk.
func ratesOrZero(s input.Schedule) []float64 {
	rates := make([]float64, len(s.Ages))
	for i, exposure := range s.Exposure {
		if exposure > 0 {
			rates[i] = s.Deaths[i] / exposure
		}
	}
	return rates
}

func (r *ratio) addTo(table *present.Table, confidence float64) error {
	smr, lower, upper, err := measure.MortalityRatio(r.observed, r.expected, confidence)
	if err != nil {
		return err
	}
	_, outerLower, outerUpper, err := measure.MortalityRatio(r.observed, r.expected, outerFunnel)
	place := msg.Key("within")
	if outerLower > 1 {
		place = "above"
	} else if outerUpper < 1 {
		place = "below"
	}
	r.outside = outerLower > 1 || outerUpper < 1
	table.Add(r.key, tidy.Num("deaths", r.observed), tidy.Num("expected", r.expected),
		tidy.Num("smr", 100*smr), tidy.Num("lower", 100*lower), tidy.Num("upper", 100*upper),
		tidy.Note("verdict", string(area{lower: lower, upper: upper}.verdict(1))), tidy.Note("funnel", string(place)))
	return err
}

var (
	indirect = result.Method{
		Summary: msg.T("The expected deaths are those that an area would have at the standard's death rates by age. " +
			"The ratio is 100 times the observed deaths over the expected, and its limits are exact Poisson limits. " +
			"Each ratio compares an area with the standard; two areas of very different ages cannot be compared by " +
			"them."),
		Formulas: []string{`\mathrm{SMR} = 100 \, \frac{\sum_x D_x}{\sum_x E_x\,m^s_x}`},
		References: []string{"Breslow, N. E. and Day, N. E. (1987). Statistical Methods in Cancer Research, " +
			"Volume II: The Design and Analysis of Cohort Studies."},
	}
	pooledStandard = result.Method{
		Summary: msg.T("The standard is all the areas together, for each sex and year on its own."),
	}
)

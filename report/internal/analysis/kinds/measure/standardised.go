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
	analysis.Register(analysis.Kind[standardisedOptions]{
		Name: "standardised-rate", Reads: analysis.Mortality, Run: runStandardised,
		Doc: "Death rates standardised by age to a given population, from counts, rates or any life table.",
	})
}

type standardisedOptions struct {
	Standard   config.Ref `yaml:"standard" required:"true" doc:"The standard population by age, in people or in shares: a dataset, or european-2013, who-2000 or us-2000."`
	Per        float64    `yaml:"per" default:"100000" min:"1" max:"1e9" doc:"The person-years that the rates are given for."`
	Confidence float64    `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits, which need counts."`
}

func runStandardised(job *analysis.Job, opt *standardisedOptions) error {
	standard, err := readStandard(job, opt.Standard)
	if err != nil {
		return err
	}
	schedules, err := readMortality(job)
	if err != nil {
		return err
	}
	counted := schedules[0].HasCounts()
	if !counted && job.Given("confidence") {
		return job.Errorf("confidence",
			"limits need deaths and population; give those as the data, or remove confidence")
	}
	rates, ages := standardisedTables(opt.Per)
	err = analysis.Each(job, schedules, func(s input.Schedule) error {
		s, weights, err := standard.align(s)
		if err != nil {
			return err
		}
		cells, err := standardise(job, s, weights, opt)
		if err != nil {
			return s.Errorf(0, "%v; correct the data", err)
		}
		rates.Add(s.Key, cells...)
		ages.Add(s.Key, contributions(s, weights, opt.Per)...)
		return nil
	})
	if err != nil {
		return err
	}
	job.Check("standard-ages", nil).Otherwise("The data cover every age group of the standard.")
	job.Draw(trendOrPoints(rates.PublishSummary(job))...)
	job.Draw(present.Marked("ages", msg.T("What each age adds to the standardised rate"), ages.Publish(job),
		result.Bars, "age", "contribution"))
	job.Method(direct, fayFeuer.If(counted))
	return nil
}

// fewDeaths is where chance alone gives a rate a standard error of over a fifth of its size.
const fewDeaths = 25

// standardise returns a group's standardised rate and, from counts, its limits and crude rate.
func standardise(
	job *analysis.Job, s input.Schedule, weights []float64, opt *standardisedOptions,
) ([]tidy.Cells, error) {
	if !s.HasCounts() {
		rate, err := measure.Standardise(s.Rates, weights)
		return []tidy.Cells{tidy.Num("rate", opt.Per*rate)}, err
	}
	rate, lower, upper, err := measure.StandardiseCounts(s.Deaths, s.Exposure, weights, opt.Confidence)
	deaths := floats.Sum(s.Deaths)
	if deaths < fewDeaths {
		job.Check("few-deaths", s.Key).
			Note("The rate rests on only %.10g {1|death|deaths}, so it is unsteady; read it with its limits.", deaths)
	}
	return []tidy.Cells{
		tidy.Num("rate", opt.Per*rate), tidy.Num("lower", opt.Per*lower), tidy.Num("upper", opt.Per*upper),
		tidy.Num("crude", opt.Per*deaths/floats.Sum(s.Exposure)), tidy.Num("deaths", deaths),
	}, err
}

func contributions(s input.Schedule, weights []float64, per float64) []tidy.Cells {
	rates := floats.ScaleTo(make([]float64, len(weights)), per, s.Rates)
	parts := floats.MulTo(make([]float64, len(weights)), rates, weights)
	return []tidy.Cells{
		tidy.Ages(s.Ages), tidy.Nums("rate", rates), tidy.Nums("weight", weights), tidy.Nums("contribution", parts),
	}
}

func standardisedTables(per float64) (rates, ages *present.Table) {
	digits := 1
	for scale := per; scale < 100000; scale *= 10 {
		digits++
	}
	overall, specific := rateHeadings(per)
	rates = present.NewTable("table", msg.T("Death rates standardised by age"), append(present.Limits(digits),
		present.Declare("rate", overall, tidy.Rate, digits),
		present.Declare("crude", msg.T("Crude rate"), tidy.Rate, digits))...)
	ages = present.NewTable("ages", msg.T("The rates and weights behind them"),
		present.Declare("rate", specific, tidy.Rate, digits),
		present.Declare("weight", msg.T("Share of the standard"), tidy.Amount, 4),
		present.Declare("contribution", msg.T("Part of the standardised rate"), tidy.Amount, digits))
	return rates, ages
}

func rateHeadings(per float64) (standardised, byAge msg.Text) {
	switch whole := msg.Count(per); {
	case per == 1:
		return msg.T("Standardised rate per person-year"), msg.T("Death rate per person-year")
	case per == 1e6:
		return msg.T("Standardised rate per million"), msg.T("Death rate per million")
	case per == float64(whole):
		return msg.T("Standardised rate per %d", whole), msg.T("Death rate per %d", whole)
	}
	return msg.T("Standardised rate per %g", per), msg.T("Death rate per %g", per)
}

// trendOrPoints draws the rates over the years or, for one year, the groups in order of their rates.
func trendOrPoints(rates *tidy.Table) []result.Figure {
	varying := rates.Varying(rates.Keys(), rates.Rows())
	if len(varying) == 0 || slices.Contains(varying, "year") {
		return present.Trend("trend", msg.T("The standardised death rate over the years"), rates, "rate")
	}
	x := mostVaried(rates, varying)
	sorted := rates.Without(input.Attributes(rates, x)...).Take(rates.All().Sorted("rate").Rows)
	points := present.Marked("rates", msg.T("Standardised death rates"), sorted, result.Points, x, "rate").WithLimits()
	points.Horizontal = true
	return []result.Figure{points}
}

var (
	direct = result.Method{
		Summary: msg.T("The death rates by age are averaged with the shares w of the standard population as weights. " +
			"Such rates can be compared only when they have the same standard and age groups."),
		Formulas:   []string{`R = \sum_x w_x\,{}_nm_x`},
		References: []string{present.Preston2001},
	}
	fayFeuer = result.Method{
		Summary: msg.T("The limits are Fay and Feuer's, from the gamma distribution, and hold with few deaths."),
		References: []string{"Fay, M. P. and Feuer, E. J. (1997). Confidence intervals for directly standardized " +
			"rates: a method based on the gamma distribution. Statistics in Medicine 16."},
	}
)

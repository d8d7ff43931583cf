package forecast

import (
	"context"
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A forecaster is a model that was fitted to one group.
type forecaster interface {
	fittedTo() *sample
	predict(ctx context.Context, r request) (*prediction, error)
}

// A lifeModel is a forecaster of which an [outlook] can be published.
type lifeModel interface {
	forecaster
	// fittedRates returns the model's death rates in row t of its sample.
	fittedRates(t int) []float64
	// followCohort returns a cohort's life expectancy along the central forecast, and along each simulated path.
	followCohort(context.Context, forecast.Simulation, forecast.Cohort) (central float64, draws []float64, err error)
}

// A request says what to forecast.
type request struct {
	horizon    float64   // in years
	levels     []float64 // of confidence; rates get only the first
	ages       []float64 // at which life expectancy is wanted, the first age first; nil without a life table
	simulation forecast.Simulation
}

// A prediction is a forecast of death rates and life expectancy, year by year.
type prediction struct {
	from    tidy.Value // the year of the jump-off
	jumpOff []float64  // its log rates
	years   []tidy.Value
	rates   []forecast.Band
	// expectancy has, for each year, a band for each level with an element for each of the request's ages.
	expectancy [][]forecast.Band
	// passed has the rates of the steps before the first of the years, which end the data but were omitted.
	passed []forecast.Band
}

// newPrediction returns a prediction of so many steps from the last year, to be filled.
func (s *sample) newPrediction(steps int, jumpOff []float64) *prediction {
	return &prediction{from: s.lastYear(), jumpOff: jumpOff, years: s.future(steps)}
}

// A fitter fits one model to the series of a job.
type fitter struct {
	*modelOptions
	job       *analysis.Job
	selection *selection
	maker     *lifetables.Maker // nil for a kind that has no life tables

	cohortForm forecast.CohortForm // for a cohort model

	among  string   // the grouping whose members share a trend, if some do
	totals []string // its values that are sums of the others

	// path is that of the model among a backtest's options, with its final dot. A
	// backtest cuts the years short on purpose, so later interventions do not apply there.
	path string
}

// errorf returns an error at one of the model's options.
func (m *fitter) errorf(option, format string, args ...any) error {
	return m.job.Errorf(m.path+option, format, args...)
}

// refuse is [analysis.Job.Refuse] for the model's options, and names every one that was given.
func (m *fitter) refuse(why string, options ...string) error {
	var errs diag.List
	for _, option := range options {
		errs.Add(m.job.Refuse(why, m.path+option))
	}
	return errs.Err()
}

// refuseSimulation refuses paths and seed for a model that simulates only its cohorts, if there are none.
func (m *fitter) refuseSimulation(opt *outlookOptions) error {
	if opt.Cohort != nil {
		return nil
	}
	return m.refuse("applies only to the simulation of a cohort", "paths", "seed")
}

// jointFamilies is [input.Families] for a model of several groups together. It leaves
// out a group that is alone because the others of its family were too sparse.
func jointFamilies[T input.Keyed](job *analysis.Job, items []T, among string) ([][]T, error) {
	return analysis.Map(job, input.Families(items, among), func(family []T) ([]T, error) {
		key := family[0].GroupKey()
		if len(family) > 1 || !slices.ContainsFunc(job.Result.Unavailable, key.Without(among).Agrees) {
			return family, nil
		}
		err := key.Wrap(errors.New("the groups that it is forecast with are empty or too sparse; " +
			"merge ages with age_width or open_age, or forecast it alone by lee-carter with index: random-walk"))
		return nil, analysis.Sparse(err, key, msg.T("The groups that it is forecast with were left out."))
	})
}

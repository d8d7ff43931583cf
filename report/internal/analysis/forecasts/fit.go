package forecasts

import (
	"math"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A fitter fits one model to the series of a job.
type fitter struct {
	*model
	job       *analysis.Job
	path      string // of the model among the options, with its final dot
	selection *selection
	rule      *lifeRule
	// refit is true when the years are cut short on purpose, so that later interventions do not apply.
	refit bool
}

// A fit is one group's model of the log rates, ready to be forecast.
type fit struct {
	*sample
	rule     lifetable.Options
	logRates func(t int) []float64 // as fitted; nil for a published model
	jumpOff  []float64
	factors  []factor

	leeCarter *forecast.LeeCarter
	liLee     *forecast.LiLee
	index     index // of the first factor

	// These are set with liLee.
	own           *timeseries.AR1 // the model of the second factor, if it has one
	among         string          // the grouping whose members share the first factor
	firstOfFamily bool
}

// A factor is an age pattern with its index.
type factor struct {
	b, k     []float64
	forecast func(steps int, u timeseries.Uncertainty) timeseries.Forecast
}

func (f *fit) project(steps int, u timeseries.Uncertainty) *forecast.Projection {
	p := &forecast.Projection{Ages: f.Ages, JumpOff: f.jumpOff}
	for _, one := range f.factors {
		p.Factors = append(p.Factors, forecast.Factor{B: one.b, Last: one.k[len(one.k)-1], Index: one.forecast(steps, u)})
	}
	return p
}

// resolveLeeCarter settles the defaults that depend on the data, and refuses options that would be ignored.
func (m *fitter) resolveLeeCarter(counts bool) error {
	var errs diag.List
	switch {
	case m.Fit == "poisson" && !counts:
		errs.Add(m.job.Errorf(m.path+"fit", "the Poisson fit needs deaths and exposure, and the data have only rates; give the counts, or use fit: svd"))
	case m.Adjust == "" && counts && m.Fit != "poisson":
		m.Adjust = "deaths"
	case m.Adjust == "deaths" && !counts:
		errs.Add(m.job.Errorf(m.path+"adjust", "the index cannot be matched to deaths, as the data have only rates; use adjust: e0 or none"))
	case m.Adjust == "":
		m.Adjust = "none"
	}
	if errs.Add(m.resolveIndex()); m.Index == "random-walk" {
		m.resolveWalk()
	}
	return errs.Err()
}

func (m *fitter) fitLeeCarter(all []*series) ([]*fit, error) {
	fits := make([]*fit, len(all))
	err := analysis.EachAt(m.job, all, func(i int, s *series) (err error) {
		fits[i], err = m.oneLeeCarter(s)
		return err
	})
	if err != nil {
		return nil, err
	}
	return fits, m.fitIndices(fits)
}

func (m *fitter) newFit(s *series, n needs) (f *fit, err error) {
	f = new(fit)
	if f.sample, err = prepare(m.job, m.selection, s, n); err != nil {
		return nil, err
	}
	f.rule, err = m.rule.of(m.job, s.key)
	return f, err
}

func (m *fitter) oneLeeCarter(s *series) (*fit, error) {
	f, err := m.newFit(s, needs{everyCell: m.Fit != "poisson", evenYears: m.Index != "random-walk"})
	if err != nil {
		return nil, err
	}
	var lc *forecast.LeeCarter
	data := f.positive
	switch m.Fit {
	case "poisson":
		data = f.filled
		lc, err = forecast.FitPoisson(data)
	case "uncentred":
		lc, err = forecast.FitUncentred(data)
	default:
		lc, err = forecast.FitSVD(data)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	if err := m.adjust(f.series, lc, data, f.rule); err != nil {
		return nil, err
	}
	f.leeCarter, f.factors = lc, []factor{{b: lc.B, k: lc.K}}
	f.logRates = func(t int) []float64 { return lc.LogRates(lc.K[t]) }
	m.setJumpOff(f)
	return f, nil
}

// adjust runs the second stage.
func (m *fitter) adjust(s *series, lc *forecast.LeeCarter, d *forecast.Data, rule lifetable.Options) (err error) {
	var unmatched []int
	switch {
	case m.Adjust == "deaths":
		unmatched, err = lc.MatchDeaths(d)
	case m.Adjust == "e0" && !isWhole(d.Ages):
		return m.job.Errorf(m.path+"adjust", "the ages end with the closed group %s, so there is no life expectancy to match; keep the oldest ages, or choose another adjust", d.Ages[len(d.Ages)-1])
	case m.Adjust == "e0":
		unmatched, err = lc.MatchExpectancy(d, rule)
	}
	if len(unmatched) > 0 {
		m.job.Check("not-adjusted", s.key).In("index").Warn("No value of k matches the %s of %s, so k stays as first fitted there.", m.Adjust, diag.Some(words(pick(s.labels, unmatched, tidy.Value{})), 6))
	}
	return s.explain(err)
}

func (m *fitter) setJumpOff(f *fit) {
	last := f.last()
	if f.jumpOff = f.logRates(last); m.JumpOff != "observed" {
		return
	}
	var repaired []forecast.Cell
	for x, rate := range f.positive.Schedule(last) {
		if rate > 0 {
			f.jumpOff[x] = math.Log(rate)
		}
		if rate != f.Rate(last, x) {
			repaired = append(repaired, forecast.Cell{Year: last, Age: x})
		}
	}
	if len(repaired) > 0 {
		m.job.Check("jump-off-repaired", f.key).Repair().Note("Where the last observed rate is zero or unknown, the forecast starts from the repaired rate (half a death for none), or failing that from the fitted one: %s.", f.cells(repaired))
	}
}

// families sorts items into sets whose keys differ only in one grouping.
func families[T any](items []T, key func(T) tidy.Key, among string) [][]T {
	var sets [][]T
	places := map[string]int{}
	for _, item := range items {
		id := identity(key(item).Without(among))
		if _, seen := places[id]; !seen {
			places[id], sets = len(sets), append(sets, nil)
		}
		sets[places[id]] = append(sets[places[id]], item)
	}
	return sets
}

// dropRepeats keeps the first of the checks that say the same thing.
func dropRepeats(job *analysis.Job) {
	job.Result.Checks = result.Distinct(job.Result.Checks)
}

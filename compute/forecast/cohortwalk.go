package forecast

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/timeseries"
)

// A CohortWalk forecasts a [CohortModel]. Its indices follow a joint random walk
// with drift. Its cohort effect goes on from the last one estimated, independently of them.
type CohortWalk struct {
	Indices []*timeseries.RandomWalk
	// Under APC and Renshaw-Haberman the Changes of the effect are an autoregression
	// about a drift, and under M7 and Plat its Level is one about zero. The other is nil.
	Changes    *timeseries.ARIMA
	Level      *timeseries.AR1
	Likelihood timeseries.Likelihood // of that model

	model *CohortModel
	// Without the cohort effect, η at each age is a sum of the indices, and so a random walk itself.
	byAge []*timeseries.RandomWalk
}

// Walk fits the models of the indices and of the cohort effect, which needs 10 cohorts.
func (m *CohortModel) Walk() (*CohortWalk, error) {
	series := newMatrix(len(m.Ages), len(m.Years))
	for x, eta := range series {
		for t := range eta {
			eta[t] = m.period(t, x)
		}
	}
	var walks []*timeseries.RandomWalk
	for _, y := range append(series, m.K...) {
		walk, err := timeseries.FitRandomWalk(m.Years, y)
		if err != nil {
			return nil, err
		}
		walks = append(walks, walk)
	}
	w := &CohortWalk{model: m, byAge: walks[:len(m.Ages)], Indices: walks[len(m.Ages):]}
	var err error
	switch m.Form {
	case NoCohort:
	case APC, RenshawHaberman:
		if w.Changes, err = timeseries.FitARIMA110(m.G); err == nil {
			w.Likelihood = w.Changes.Likelihood
		}
	default:
		w.Level, w.Likelihood, err = timeseries.FitStationaryAR1(m.G)
	}
	if err != nil {
		return nil, fmt.Errorf("the cohort effect cannot be forecast: %w", err)
	}
	return w, nil
}

// Effects forecasts those of the cohorts after the last one estimated, as far as
// so many years after the last one fitted need. It takes its coefficients as known.
func (w *CohortWalk) Effects(years int) timeseries.Forecast {
	m := w.model
	steps := m.cohort(m.Years[len(m.Years)-1], 0) + years - (len(m.Born) - 1)
	switch {
	case w.Changes != nil:
		return w.Changes.Forecast(steps, timeseries.Shocks)
	case w.Level != nil:
		return w.Level.Forecast(steps)
	}
	return timeseries.Forecast{}
}

// Forecast returns the death rates of the last year fitted, with a forecast effect for the cohorts
// that it left out, and those of so many years after it, with limits z standard errors either side of η.
func (w *CohortWalk) Forecast(years int, z float64) (last []float64, bands []Band) {
	m, effects := w.model, w.Effects(max(years, 0))
	end := len(m.Years) - 1
	effect := func(h, x int) (mean, se float64) {
		switch c := m.cohort(m.Years[end], x) + h; {
		case m.G == nil:
			return 0, 0
		case c < len(m.G):
			return m.G[max(c, 0)], 0
		default:
			return effects.Mean[c-len(m.G)], effects.SE[c-len(m.G)]
		}
	}
	bands = make([]Band, max(years, 0))
	for x, walk := range w.byAge {
		g, _ := effect(0, x)
		last = append(last, m.rate(m.period(end, x)+g))
		period := walk.Forecast(years, 1, timeseries.ShocksAndDrift)
		for h, eta := range period.Mean {
			g, se := effect(h+1, x)
			b, margin := &bands[h], z*math.Hypot(period.SE[h], se)
			b.Central = append(b.Central, m.rate(eta+g))
			b.Lower, b.Upper = append(b.Lower, m.rate(eta+g-margin)), append(b.Upper, m.rate(eta+g+margin))
		}
	}
	return last, bands
}

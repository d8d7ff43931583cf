package forecast

import (
	"context"
	"math"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/tidy"
)

// readForecasts gives each model the published forecast of its index.
func (m *fitter) readForecasts(models []*factorModel, table *tidy.Table) error {
	const option = "published.forecast"
	if err := m.job.Need(option, table, "year", "kt"); err != nil {
		return err
	}
	partners := input.PartnersIn(m.job, option, table, input.Same, "year")
	for _, f := range models {
		g, err := partners.One(f.key)
		if err != nil {
			return err
		}
		if err := f.readForecast(g); err != nil {
			return err
		}
	}
	return nil
}

func (f *factorModel) readForecast(g tidy.Group) error {
	if g.Table.Column("year").IsText() {
		return g.Errorf(0, "the year is no number; correct it")
	}
	g = g.Sorted("year")
	years := g.Numbers("year")
	printed := &forecast.Band{Central: g.Numbers("kt"), Lower: g.Numbers("lower"), Upper: g.Numbers("upper")}
	if len(years) > 1 {
		f.step = years[1] - years[0]
	}
	hasLimits := printed.Lower != nil || printed.Upper != nil
	for t, year := range years {
		switch k := at(printed.Central, t); {
		case math.IsNaN(k + year):
			return g.Errorf(t, "the year or kt is missing; fill it in")
		case t > 0 && (year-years[t-1] != f.step || f.step == 0):
			return g.Errorf(t, "the year %g follows %g, but a published forecast needs evenly spaced years, "+
				"each once; keep such years with where", year, years[t-1])
		case hasLimits && !(at(printed.Lower, t) <= k && k <= at(printed.Upper, t)):
			return g.Errorf(t, "kt is %g in %g, and needs a lower limit below it and an upper one above; "+
				"correct them, or leave both columns out", k, year)
		}
	}
	f.startAt(later(g.Table.Column("year").Value(g.Rows[0]), -f.step), printed.Central[0])
	f.trend().indexModel = indexModel{printed: printed,
		forecast: func(int, timeseries.Uncertainty) timeseries.Forecast {
			return timeseries.Forecast{Mean: printed.Central, SE: make([]float64, len(printed.Central))}
		}}
	return nil
}

// predictPrinted follows a published index as far as it goes. Its limits need
// not lie evenly about it, so each is followed as a path of its own.
func (f *factorModel) predictPrinted(ctx context.Context, r request) (*prediction, error) {
	printed := f.trend().printed
	projection := f.project(len(printed.Central), timeseries.Shocks)
	r.levels = r.levels[:1]
	ahead, err := f.predictFrom(ctx, projection, r)
	if err != nil {
		return nil, err
	}
	ahead.from = ahead.years[0] // nothing is known before it
	if printed.Lower == nil {
		for _, band := range ahead.bands() {
			band.Lower, band.Upper = nil, nil
		}
		return ahead, nil
	}
	bands := ahead.bands()
	for _, limit := range [][]float64{printed.Lower, printed.Upper} {
		projection.Factors[0].Index.Mean = limit
		atLimit, err := f.predictFrom(ctx, projection, r)
		if err != nil {
			return nil, err
		}
		for i, band := range atLimit.bands() {
			bands[i].Widen(band.Central)
		}
	}
	return ahead, nil
}

// bands returns those of the rates, and of life expectancy at the first level.
func (p *prediction) bands() []*forecast.Band {
	var bands []*forecast.Band
	for h := range p.rates {
		bands = append(bands, &p.rates[h])
	}
	for h := range p.expectancy {
		bands = append(bands, &p.expectancy[h][0])
	}
	return bands
}

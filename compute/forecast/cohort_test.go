package forecast_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/forecast"
)

func danishPensioners(t testing.TB) *forecast.Data {
	d := danes(t, "male")
	d.Ages = d.Ages[55:90]
	for year := range d.Years {
		d.Deaths[year], d.Exposure[year] = d.Deaths[year][55:90], d.Exposure[year][55:90]
	}
	return d
}

func BenchmarkRenshawHaberman(b *testing.B) {
	d := danishPensioners(b)
	var m *forecast.CohortModel
	for b.Loop() {
		m = must(forecast.FitCohort(b.Context(), d, forecast.RenshawHaberman))
	}
	b.ReportMetric(m.Deviance, "deviance")
}

// At the maximum of a Poisson likelihood with an index for each year, every year has the deaths that it had.
func TestCohortModelsKeepEachYearsDeaths(t *testing.T) {
	d := danishPensioners(t)
	d.Deaths[20][7] = math.NaN()
	for _, form := range []forecast.CohortForm{forecast.APC, forecast.M7, forecast.Plat, forecast.Plat3} {
		m := must(forecast.FitCohort(t.Context(), d, form))
		if !m.Converged || m.Cells != 35*39-12-1 {
			t.Errorf("%s has %d cells, and Converged is %v", form, m.Cells, m.Converged)
		}
		for year := range d.Years {
			gap := 0.0
			for x, rate := range m.Rates(year) {
				if residual := d.Deaths[year][x] - rate*d.Exposure[year][x]; !math.IsNaN(residual) {
					gap += residual
				}
			}
			if math.Abs(gap) > 1e-6 {
				t.Errorf("%s misses the deaths of %g by %g", form, d.Years[year], gap)
			}
		}
	}
}

func TestShocksArePassingRises(t *testing.T) {
	raised := func(from, to int) []forecast.Shock {
		d := danes(t, "male")
		for year := from; year < to; year++ {
			for x := range d.Ages {
				d.Deaths[year][x] *= 1.6
			}
		}
		return d.Shocks()
	}
	if found := raised(0, 0); len(found) > 0 {
		t.Errorf("Denmark had no shock from 1974 to 2012, and %v were found", found)
	}
	if found := raised(20, 22); len(found) != 2 || found[0].Year != 20 || found[1].Year != 21 {
		t.Errorf("rows 20 and 21 were raised, and %v were found", found)
	}
	if found := raised(20, 39); len(found) > 0 {
		t.Errorf("a lasting rise was taken for the shocks %v", found)
	}
}

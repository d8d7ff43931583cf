package forecasts

import (
	"context"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A request says what to forecast from a fit.
type request struct {
	steps       int
	uncertainty timeseries.Uncertainty
	levels      []float64 // of the limits; rates get only the first
	ages        []float64 // at which life expectancy is wanted
	simulation  forecast.Simulation
}

// A prediction is a forecast of rates and life expectancy. Each list has an element for each step.
type prediction struct {
	rates []forecast.Band
	// expectancy has a band for each level, with an element for each of the request's ages.
	expectancy [][]forecast.Band
}

func (s simulation) settings() forecast.Simulation {
	return forecast.Simulation{Paths: s.Paths, Seed: uint64(s.Seed)}
}

func (f *fit) predict(ctx context.Context, r request) (*prediction, error) {
	projection := f.project(r.steps, r.uncertainty)
	p, err := predict(ctx, projection, f.rule, r)
	// Published limits need not lie evenly about the index, so each is followed as a path of its own.
	for _, limit := range [][]float64{f.index.lower, f.index.upper} {
		if limit == nil || err != nil {
			break
		}
		var other *prediction
		projection.Factors[0].Index.Mean = limit
		if other, err = predict(ctx, projection, f.rule, r); err == nil {
			p.widen(other)
		}
	}
	return p, f.explain(err)
}

func predict(ctx context.Context, projection *forecast.Projection, rule lifetable.Options, r request) (p *prediction, err error) {
	p = &prediction{make([]forecast.Band, r.steps), make([][]forecast.Band, r.steps)}
	var draws [][][]float64
	if len(projection.Factors) > 1 && len(r.ages) > 0 {
		if draws, err = projection.Simulate(ctx, r.simulation, rule, r.ages...); err != nil {
			return nil, err
		}
	}
	rows := make([]int, len(r.ages))
	for i, x := range r.ages {
		rows[i] = projection.Ages.Index(x)
	}
	for h := range r.steps {
		if p.rates[h], err = projection.Rates(h, measure.Z(r.levels[0])); err != nil {
			return nil, err
		}
		for _, level := range r.levels {
			if len(rows) == 0 {
				break
			}
			all, err := projection.Expectancy(h, measure.Z(level), rule)
			if err != nil {
				return nil, err
			}
			band := forecast.Band{Central: pick(all.Central, rows, 0), Lower: pick(all.Lower, rows, 0), Upper: pick(all.Upper, rows, 0)}
			for i, byStep := range draws {
				lower, upper := middle(byStep[h], level, band.Central[i])
				band.Lower, band.Upper = append(band.Lower, lower), append(band.Upper, upper)
			}
			p.expectancy[h] = append(p.expectancy[h], band)
		}
	}
	return p, nil
}

// middle sorts the draws, and returns the limits between which that share of them lies.
// Where b has both signs, nearly every path may do worse than the central one, which the limits must still hold.
func middle(draws []float64, share, central float64) (lower, upper float64) {
	slices.Sort(draws)
	at := func(position float64) float64 {
		i := min(int(position), len(draws)-2)
		return draws[i] + (position-float64(i))*(draws[i+1]-draws[i])
	}
	tail := (1 - share) / 2 * float64(len(draws)-1)
	return min(at(tail), central), max(at(float64(len(draws)-1)-tail), central)
}

// widen moves the limits out to hold another forecast.
func (p *prediction) widen(other *prediction) {
	hold := func(b forecast.Band, values []float64) {
		for i, v := range values {
			b.Lower[i], b.Upper[i] = min(b.Lower[i], v), max(b.Upper[i], v)
		}
	}
	for h := range p.rates {
		hold(p.rates[h], other.rates[h].Central)
		for level, band := range p.expectancy[h] {
			hold(band, other.expectancy[h][level].Central)
		}
	}
}

// observedExpectancy returns the column e of row t from the rates as observed,
// or nil where those cannot make a life table.
func (s *series) observedExpectancy(t int, rule lifetable.Options) []float64 {
	return expectancyOf(s.Data, s.Schedule(t), rule)
}

func expectancyOf(d *forecast.Data, rates []float64, rule lifetable.Options) []float64 {
	table, err := lifetable.New(lifetable.Input{Ages: d.Ages, M: rates}, rule)
	if err != nil {
		return nil
	}
	return table.E
}

func exponentials(logs []float64) []float64 {
	values := make([]float64, len(logs))
	for i, y := range logs {
		values[i] = math.Exp(y)
	}
	return values
}

// cell returns element i of a column, or an empty cell if the column is nil.
func cell(column []float64, i int) float64 {
	if column == nil {
		return tidy.Missing
	}
	return tidy.OrMissing(column[i])
}

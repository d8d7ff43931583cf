package forecast_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// The fits are held against independent software in the tests of the kinds that use them.

func Example() {
	data := &forecast.Data{
		Ages:  age.FromStarts(0, 60),
		Years: []float64{2000, 2005, 2010},
		Rates: [][]float64{{0.016, 0.4}, {0.004, 0.2}, {0.001, 0.1}},
	}
	model := must(forecast.FitSVD(data))
	walk := must(timeseries.FitRandomWalk(data.Years, model.K))
	last := model.K[2]
	projection := forecast.Projection{
		Ages: data.Ages, JumpOff: model.LogRates(last),
		Factors: []forecast.Factor{{B: model.B, Last: last, Index: walk.Forecast(5, 1, timeseries.ShocksAndDrift)}},
	}
	fmt.Printf("b %.4f, drift %.6f, rates in 2015 %.5f\n", model.B, walk.Drift.Estimate,
		must(projection.Rates(4, 1.96)).Central)
	// Output: b [0.6667 0.3333], drift -0.415888, rates in 2015 [0.00025 0.05000]
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// danes has 100 ages and 39 years.
func danes(t testing.TB, sex string) *forecast.Data {
	d := &forecast.Data{Ages: age.Regular(1, 99)}
	for _, rows := range fixture.Example(t, "denmark/deaths-1974-2012.csv").Where("sex", sex).By("year") {
		d.Years, d.Deaths, d.Exposure = append(d.Years, rows[0].Num("year")), append(d.Deaths,
			rows.Column("deaths")), append(d.Exposure, rows.Column("exposure"))
	}
	return d
}

// coherentProjection is the Li-Lee forecast of Danish women for 50 years, which has two factors.
func coherentProjection(t testing.TB) *forecast.Projection {
	const steps = 50
	positive := func(d *forecast.Data) *forecast.Data {
		d, _, err := d.ReplaceZeros()
		return must(d, err)
	}
	d := danes(t, "female")
	common := must(forecast.FitSVD(positive(must(forecast.Sum(d, danes(t, "male"))))))
	m, last := must(forecast.FitLiLee(common, positive(d))), len(d.Years)-1
	return &forecast.Projection{Ages: d.Ages, JumpOff: m.LogRates(last), Factors: []forecast.Factor{
		{B: common.B, Last: common.K[last],
			Index: must(timeseries.FitRandomWalk(d.Years, common.K)).Forecast(steps, 1, timeseries.ShocksAndDrift)},
		{B: m.B, Last: m.K[last], Index: must(timeseries.FitAR1(m.K)).Forecast(steps)},
	}}
}

func danishProjection(t testing.TB, steps int) *forecast.Projection {
	d := danes(t, "female")
	m := must(forecast.FitPoisson(d))
	last, index := m.K[len(m.K)-1], must(timeseries.FitRandomWalk(d.Years, m.K)).Forecast(steps, 1,
		timeseries.ShocksAndDrift)
	return &forecast.Projection{Ages: d.Ages, JumpOff: m.LogRates(last),
		Factors: []forecast.Factor{{B: m.B, Last: last, Index: index}}}
}

var women = lifetable.Options{Sex: lifetable.Female}

func BenchmarkPoisson(b *testing.B) {
	d := danes(b, "female")
	for b.Loop() {
		must(forecast.FitPoisson(d))
	}
}

// This is the simulation of the kind li-lee. With one factor the limits of period life expectancy need none.
func BenchmarkSimulateE0(b *testing.B) {
	p := coherentProjection(b)
	for b.Loop() {
		must(p.Simulate(b.Context(), forecast.Simulation{Paths: 1000, Seed: 1}, women, 0))
	}
}

// Infant mortality here falls through a kink of the separation rule.
func BenchmarkSimulateE0AcrossAKink(b *testing.B) {
	p := coherentProjection(b)
	p.JumpOff[0] = math.Log(0.03)
	for b.Loop() {
		must(p.Simulate(b.Context(), forecast.Simulation{Paths: 1000, Seed: 1}, women, 0))
	}
}

// The worked example of Aberathna and others (2014), decomposed in full precision by independent software.
func TestWorkedExample(t *testing.T) {
	d := &forecast.Data{Ages: age.Regular(1, 4), Years: []float64{1, 2, 3}, Rates: [][]float64{
		{0.00930, 0.00030, 0.00018, 0.00020, 0.00065}, {0.00780, 0.00027, 0.00015, 0.00017, 0.00060},
		{0.00665, 0.00022, 0.00013, 0.00015, 0.00057},
	}}
	for _, c := range []struct {
		model *forecast.LeeCarter
		want  []float64 // A, B, K, two singular values and the two shares
	}{
		{must(forecast.FitUncentred(d)), []float64{
			-4.849136964, -8.250347548, -8.791897465, -8.667160394, -7.408240801, 0.1277205114, 0.2173043608,
			0.2315681427, 0.2282827164, 0.1951242687,
			0.6706903555, -0.005955935856, -0.6647344197, 29.94711127, 0.1498543075, 0.993447987, 0.999972429,
		}},
		{must(forecast.FitSVD(d)), []float64{
			-4.848170283, -8.250233231, -8.791801693, -8.667260192, -7.408997765, 0.2413069205, 0.223015643,
			0.2341566292, 0.2070037457, 0.09451706154,
			0.6961056565, -0.00219359587, -0.6939120606, 0.4553023803, 0.04814316749, 0.9043726423, 0.9889429136,
		}},
	} {
		singular, squared := c.model.Shares()
		if got := slices.Concat(c.model.A, c.model.B, c.model.K, c.model.Singular[:2],
			[]float64{singular, squared}); floats.Distance(got, c.want, math.Inf(1)) > 1e-8 {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

func TestSimulatedValuesAreThoseOfFullLifeTables(t *testing.T) {
	const steps = 50
	changed := func(change func(p *forecast.Projection)) *forecast.Projection {
		p := coherentProjection(t)
		change(p)
		return p
	}
	for name, p := range map[string]*forecast.Projection{
		"one factor":    danishProjection(t, steps),
		"two factors":   coherentProjection(t),
		"three factors": changed(func(p *forecast.Projection) { p.Factors = append(p.Factors, p.Factors[1]) }),
		"a constant index": changed(func(p *forecast.Projection) {
			p.Factors[0].Index = new(timeseries.RandomWalk).Forecast(steps, 1, timeseries.Shocks)
		}),
		"a kink in the rule for infants":      changed(func(p *forecast.Projection) { p.JumpOff[0] = math.Log(0.03) }),
		"every kink in the rules for infants": changed(func(p *forecast.Projection) { p.JumpOff[0] = math.Log(0.15) }),
		"an infant rate above 1":              changed(func(p *forecast.Projection) { p.JumpOff[0] = math.Log(2) }),
		"rates at which the rule yields":      changed(func(p *forecast.Projection) { p.JumpOff[70] = math.Log(2) }),
	} {
		for _, c := range []struct {
			paths int
			rule  lifetable.Options
		}{
			{5, women}, {150, women},
			{150, lifetable.Options{Sex: lifetable.Both, Method: lifetable.Mortpak,
				Separation: lifetable.CoaleDemenyEast}},
			{150, lifetable.Options{Sex: lifetable.Male, Method: lifetable.Actuarial,
				Separation: lifetable.NoSeparation}},
		} {
			s := forecast.Simulation{Paths: c.paths, Seed: 8}
			draws := must(p.Simulate(t.Context(), s, c.rule, 0, 65))
			random, gap := rand.New(rand.NewPCG(s.Seed, 0)), 0.0
			for n := range s.Paths {
				var paths [][]float64
				for _, f := range p.Factors {
					paths = append(paths, f.Index.Draw(nil, random))
				}
				for step := n % 7; step < steps; step += 7 {
					rates := make([]float64, len(p.Ages))
					for x, y := range p.JumpOff {
						for i, f := range p.Factors {
							y += f.B[x] * (paths[i][step] - f.Last)
						}
						rates[x] = math.Exp(y)
					}
					table := must(lifetable.New(lifetable.Input{Ages: p.Ages, M: rates}, c.rule))
					gap = max(gap, math.Abs(draws[0][step][n]-table.E[0]), math.Abs(draws[1][step][n]-table.E[65]))
				}
			}
			fixture.Near(t, fmt.Sprintf("with %s, %d paths and the rule %q, the largest gap",
				name, s.Paths, c.rule.Separation), gap, 0, 1e-9)
		}
	}
}

func TestSimulationAgreesWithTheLimitsOfTheIndex(t *testing.T) {
	p := danishProjection(t, 20)
	draws := must(p.Simulate(t.Context(), forecast.Simulation{Paths: 4000, Seed: 1}, women, 0))[0][19]
	band := must(p.Expectancy(19, 1, women))
	slices.Sort(draws)
	for z, want := range map[float64]float64{-1: band.Lower[0], 0: band.Central[0], 1: band.Upper[0]} {
		below, _ := slices.BinarySearch(draws, want)
		fixture.Near(t, "the share of paths below a limit", float64(below)/4000, distuv.UnitNormal.CDF(z), 0.03)
	}
}

func TestCohortFollowsTheDiagonal(t *testing.T) {
	c := forecast.Cohort{Age: 65, Step: 2, StepLength: 1}
	p := danishProjection(t, c.Steps(age.Regular(1, 99)))
	want, alive := 0.0, 1.0
	for x := 65; x <= 99; x++ {
		m := must(p.Rates(2+x-65, 0)).Central[x]
		if x == 99 {
			want += alive / m
			break
		}
		q := m / (1 + m/2)
		want, alive = want+alive*(1-q/2), alive*(1-q)
	}
	got, draws, err := p.CohortExpectancy(t.Context(), forecast.Simulation{Paths: 2000}, women, c)
	if err != nil {
		t.Fatal(err)
	}
	fixture.Near(t, "cohort life expectancy", got, want, 1e-11)
	slices.Sort(draws)
	fixture.Near(t, "the median path", draws[1000], want, 0.1)
	if c.Step++; errorOf(p.CohortExpectancy(t.Context(), forecast.Simulation{}, women, c)) == nil {
		t.Error("a cohort was followed beyond the forecast")
	}
}

func errorOf[A, B any](_ A, _ B, err error) error { return err }

// At the maximum of the likelihood every score is zero, whatever the gaps and however few the deaths.
func TestPoissonSolvesTheLikelihoodEquations(t *testing.T) {
	d, source := danes(t, "female"), rand.NewPCG(5, 6)
	for year := range d.Years {
		for x := range d.Ages {
			d.Deaths[year][x] = distuv.Poisson{Lambda: d.Deaths[year][x] / 5, Src: source}.Rand()
			d.Exposure[year][x] /= 5
		}
	}
	d.Deaths[0][50], d.Exposure[38][99] = math.NaN(), math.NaN()
	m := must(forecast.FitPoisson(d))
	byAge, byAgeAndK, byYear := make([]float64, 100), make([]float64, 100), make([]float64, 39)
	for year, k := range m.K {
		for x, y := range m.LogRates(k) {
			if miss := d.Deaths[year][x] - d.Exposure[year][x]*math.Exp(y); !math.IsNaN(miss) {
				byAge[x], byAgeAndK[x], byYear[year] = byAge[x]+miss, byAgeAndK[x]+miss*k, byYear[year]+miss*m.B[x]
			}
		}
	}
	fixture.Near(t, "the largest score", floats.Norm(slices.Concat(byAge, byAgeAndK, byYear), math.Inf(1)), 0, 1e-4)
	fixture.Near(t, "the sum of b", floats.Sum(m.B), 1, 1e-12)
	fixture.Near(t, "the sum of k", floats.Sum(m.K), 0, 1e-9)
}

func TestInterpolation(t *testing.T) {
	nan, years := math.NaN(), []float64{2000, 2001, 2004}
	counts, cells, err := (&forecast.Data{Ages: age.FromStarts(0, 1), Years: years, Deaths: [][]float64{{8, 4},
		{nan, 0}, {4, 8}}, Exposure: [][]float64{{100, 40}, {50, 0}, {100, 80}}}).Interpolate()
	if err != nil || len(cells) != 2 || !slices.Equal(slices.Concat(counts.Deaths[1], counts.Exposure[1]),
		[]float64{7, 5, 50, 50}) {
		t.Errorf("got %v in %v, %v", counts, cells, err)
	}
	rates, _, err := (&forecast.Data{Ages: age.FromStarts(0), Years: years,
		Rates: [][]float64{{0.016}, {0}, {0.001}}}).Interpolate()
	if err != nil {
		t.Fatal(err)
	}
	fixture.Near(t, "the filled rate", rates.Rate(1, 0), 0.008, 1e-15)
}

// With b of both signs the expected deaths have a least value, which a year's deaths may fall short of.
func TestMatchDeathsTakesTheNearerRootOrNone(t *testing.T) {
	people := [][]float64{{100, 100}, {100, 100}, {100, 100}}
	d := &forecast.Data{Ages: age.FromStarts(0, 1), Years: []float64{1, 2, 3}, Exposure: people,
		Deaths: [][]float64{{2, 0.5}, {0.5, 0.5}, {2, 0.5}}}
	m := &forecast.LeeCarter{A: []float64{math.Log(0.01), math.Log(0.01)}, B: []float64{1, -1},
		K: []float64{0.1, 0.3, -0.1}}
	if unmatched := must(m.MatchDeaths(d)); !slices.Equal(unmatched, []int{1}) || !floats.EqualApprox(m.K,
		[]float64{math.Ln2, 0.3, -math.Ln2}, 1e-10) {
		t.Errorf("k = %v, and the rows %v are unmatched", m.K, unmatched)
	}
}

func TestFaultsNameTheirCell(t *testing.T) {
	counts := func(deaths ...float64) *forecast.Data {
		d := &forecast.Data{Ages: age.FromStarts(0, 1)}
		for i, n := range deaths {
			d.Years, d.Deaths, d.Exposure = append(d.Years, float64(i)), append(d.Deaths,
				[]float64{n, 900 - 100*float64(i)}), append(d.Exposure, []float64{1000, 9000})
		}
		return d
	}
	for _, c := range []struct {
		fit   func(*forecast.Data) (*forecast.LeeCarter, error)
		data  *forecast.Data
		fault forecast.Fault
		cell  forecast.Cell
	}{
		{forecast.FitSVD, counts(2, 0, 1), forecast.NoRate, forecast.Cell{Year: 1}},
		{forecast.FitUncentred, counts(2, 1, -1), forecast.Invalid, forecast.Cell{Year: 2}},
		{forecast.FitPoisson, counts(0, 0, 0), forecast.NoDeaths, forecast.Cell{Year: -1}},
		{forecast.FitPoisson, counts(3, 0, 0, 0), forecast.NoConvergence, forecast.Cell{Year: 3}},
	} {
		_, err := c.fit(c.data)
		if at := new(forecast.Error); !errors.As(err, &at) || at.Fault != c.fault || at.Cell != c.cell {
			t.Errorf("deaths %v: got %#v", c.data.Deaths, err)
		}
	}
	for _, d := range []*forecast.Data{{}, counts(2, 1), {Ages: age.FromStarts(0), Years: []float64{1, 2, 3}}} {
		if _, err := forecast.FitSVD(d); err == nil {
			t.Errorf("%v was accepted", d)
		}
	}
}

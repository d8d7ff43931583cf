package forecast

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A CBD is the model of Cairns, Blake and Dowd (2006) for the older ages:
// logit q(x,t) = K1(t) + K2(t)·(x − MeanAge), where x is the first age of a group.
type CBD struct {
	Ages     age.Grid
	Years    []float64
	MeanAge  float64
	K1, K2   []float64
	Deviance float64 // binomial; NaN without counts
}

// FitCBD fits each year by logistic regression of the deaths D on E/n + D/2
// trials, where n is the width of the groups. Without counts it fits the logits
// by least squares. It needs three or more closed groups of one width. Unknown
// cells are left out, and so are rates of zero where there are no counts.
func FitCBD(d *Data) (*CBD, error) {
	if err := d.fittable(); err != nil {
		return nil, err
	}
	unlikeFirst := func(g age.Group) bool { return g.IsOpen() || g.Width != d.Ages[0].Width }
	if len(d.Ages) < 3 || slices.ContainsFunc(d.Ages, unlikeFirst) {
		return nil, errors.New("the Cairns-Blake-Dowd model needs three or more closed age groups of one width")
	}
	m := &CBD{Ages: d.Ages, Years: d.Years, MeanAge: stat.Mean(d.Ages.Starts(), nil)}
	for t := range d.Years {
		if err := m.fitYear(d, t); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *CBD) fitYear(d *Data, t int) error {
	var ages, logits []float64
	var counts binomial
	for x, g := range d.Ages {
		q, centred := lifetable.Probability(g.Width, d.Rate(t, x), g.Width/2), g.Start-m.MeanAge
		if q >= 1 {
			return d.errorf(Invalid, t, x, "has a death rate of %.3g, at which nobody would outlive the age group",
				d.Rate(t, x))
		}
		if q > 0 {
			ages, logits = append(ages, centred), append(logits, math.Log(q/(1-q)))
		}
		if q >= 0 && d.HasCounts() {
			counts = append(counts, trial{centred, d.Deaths[t][x], d.Exposure[t][x]/g.Width + d.Deaths[t][x]/2})
		}
	}
	if len(ages) < 2 {
		return d.errorf(NoDeaths, t, -1, "has deaths at fewer than two of the ages")
	}
	level, slope := stat.LinearRegression(ages, logits, nil, false)
	deviance, settled := math.NaN(), true
	if d.HasCounts() {
		level, slope, settled = counts.maximise(level, slope)
		deviance = counts.deviance(level, slope)
	}
	if !settled {
		return d.errorf(NoConvergence, t, -1, "has too few deaths for its logistic regression to converge")
	}
	m.K1, m.K2, m.Deviance = append(m.K1, level), append(m.K2, slope), m.Deviance+deviance
	return nil
}

type (
	trial    struct{ age, deaths, people float64 }
	binomial []trial
)

func logistic(y float64) float64 { return 1 / (1 + math.Exp(-y)) }

// maximise climbs the likelihood by Newton's method.
func (b binomial) maximise(level, slope float64) (k1, k2 float64, settled bool) {
	reach := max(math.Abs(b[0].age), math.Abs(b[len(b)-1].age))
	for range 100 {
		var g0, g1, h00, h01, h11 float64
		for _, c := range b {
			q := logistic(level + slope*c.age)
			miss, weight := c.deaths-c.people*q, c.people*q*(1-q)
			g0, g1 = g0+miss, g1+miss*c.age
			h00, h01, h11 = h00+weight, h01+weight*c.age, h11+weight*c.age*c.age
		}
		det := h00*h11 - h01*h01
		up, turn := (h11*g0-h01*g1)/det, (h00*g1-h01*g0)/det
		size := math.Abs(up) + math.Abs(turn)*reach
		level, slope = level+up/max(size, 1), slope+turn/max(size, 1)
		if size < 1e-10 {
			return level, slope, true
		}
	}
	return level, slope, false
}

func (b binomial) deviance(level, slope float64) (sum float64) {
	for _, c := range b {
		expected := c.people * logistic(level+slope*c.age)
		sum += 2 * (logRatio(c.deaths, expected) + logRatio(c.people-c.deaths, c.people-expected))
	}
	return sum
}

// logits returns the fitted logit of column x in each year.
func (m *CBD) logits(x int) []float64 {
	return floats.AddScaledTo(make([]float64, len(m.K1)), m.K1, m.Ages[x].Start-m.MeanAge, m.K2)
}

// Probabilities returns the fitted probabilities of dying of row t.
func (m *CBD) Probabilities(t int) []float64 {
	q := make([]float64, len(m.Ages))
	for x, g := range m.Ages {
		q[x] = logistic(m.K1[t] + m.K2[t]*(g.Start-m.MeanAge))
	}
	return q
}

// A CBDWalk is the joint random walk with drift of K1 and K2.
type CBDWalk struct {
	K1, K2     *timeseries.RandomWalk
	Covariance float64 // of their yearly shocks

	// The logit at each age is a sum of the two indices, and so a random walk itself.
	logits []*timeseries.RandomWalk
}

// Walk fits the random walk of the two indices.
func (m *CBD) Walk(interventions ...timeseries.Intervention) (*CBDWalk, error) {
	series := [][]float64{m.K1, m.K2, floats.AddTo(make([]float64, len(m.K1)), m.K1, m.K2)}
	for x := range m.Ages {
		series = append(series, m.logits(x))
	}
	walks := make([]*timeseries.RandomWalk, len(series))
	for i, y := range series {
		var err error
		if walks[i], err = timeseries.FitRandomWalk(m.Years, y, interventions...); err != nil {
			return nil, err
		}
	}
	variance := func(i int) float64 { return walks[i].Sigma * walks[i].Sigma }
	return &CBDWalk{walks[0], walks[1], (variance(2) - variance(0) - variance(1)) / 2, walks[3:]}, nil
}

// Forecast returns the probabilities of dying at each of so many steps of the
// given length in years, with limits z standard errors either side of their logits.
func (w *CBDWalk) Forecast(steps int, length, z float64, u timeseries.Uncertainty) []Band {
	bands := make([]Band, max(steps, 0))
	for _, walk := range w.logits {
		f := walk.Forecast(steps, length, u)
		for h, y := range f.Mean {
			b := &bands[h]
			b.Central = append(b.Central, logistic(y))
			b.Lower, b.Upper = append(b.Lower, logistic(y-z*f.SE[h])), append(b.Upper, logistic(y+z*f.SE[h]))
		}
	}
	return bands
}

// Drifts returns the yearly drift of the logit at each age.
func (w *CBDWalk) Drifts() []float64 {
	drifts := make([]float64, len(w.logits))
	for x, walk := range w.logits {
		drifts[x] = walk.Drift.Estimate
	}
	return drifts
}

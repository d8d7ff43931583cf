package forecast

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"gonum.org/v1/gonum/floats"
)

const (
	trendYears   = 19   // the span from which the pace is taken
	jumpOffYears = 3    // the years that are pooled for the age pattern of the start
	paceError    = 0.05 // the standard deviation of a change of pace, in years a year
	leastChanges = 10   // where the span has fewer, as with five-year periods, Sigma draws on earlier ones too
	// patternReach is the most that B moves a log rate. Further change is spread evenly over the ages,
	// so that every life expectancy has its rates, though B be zero at the ages where most people die.
	patternReach = 5
)

// A Trend forecasts life expectancy at the first age from its recent pace, and
// gives it the death rates exp(JumpOff + B·κ) that have that life expectancy.
//
// The forecast is the mean of two paths from the last observation. On one κ goes
// on at its Drift, so that gains slow down as in a Lee-Carter model; on the other
// life expectancy goes on at its Gain. After h years its variance is
// Sigma²·(h + h²/S) + (0.05·h)², where S is the span of the pace. The recipe is
// Graunt's own. It was chosen by backtests on seven countries of low
// mortality, and is not meant for more than about 30 years.
//
// A Trend is for one goroutine at a time.
type Trend struct {
	// B is the leading age pattern of change, with nothing below zero. It adds up to 1.
	B []float64
	// JumpOff holds the log rates of the last three years together.
	JumpOff []float64
	// E is each year's observed life expectancy, and K the κ that gives it.
	E, K []float64
	// From is the row at which the pace starts: 19 years before the last, or the nearest before that.
	From int
	// Drift and Gain are the yearly changes of K and E since then. The recipe
	// gives each sex the mean Gain of the two, which is for the caller to set.
	Drift, Gain float64
	// Sigma is the standard deviation of a year's change in E.
	Sigma float64

	span float64
	ages age.Grid
	life *expectancies
	logs []float64
}

// FitTrend fits the recipe to data whose last age group is open. positive are the
// same data with every rate above zero: see [Data.Interpolate] and [Data.ReplaceZeros].
// They give B, and stand in wherever the data as observed make no life table.
func FitTrend(observed, positive *Data, rule lifetable.Options) (*Trend, error) {
	logs, err := positive.logRates()
	if err != nil {
		return nil, err
	}
	alike := slices.Equal(observed.Ages, positive.Ages) && slices.Equal(observed.Years, positive.Years)
	if !alike || observed.HasCounts() != positive.HasCounts() || observed.Validate() != nil {
		return nil, errors.New("the repaired data are not those that were observed")
	}
	centre(logs)
	pattern, err := decompose(logs)
	if err != nil {
		return nil, err
	}
	m := &Trend{B: pattern.B, JumpOff: recentLogRates(observed, positive), ages: observed.Ages}
	for x, b := range m.B {
		m.B[x] = max(b, 0)
	}
	floats.Scale(1/floats.Sum(m.B), m.B)
	m.logs = make([]float64, len(m.B))
	if m.life, err = newExpectancies(m.ages, rule); err != nil {
		return nil, err
	}
	for t := range observed.Years {
		if err := m.addYear(observed.Schedule(t), positive.Schedule(t)); err != nil {
			return nil, err
		}
	}
	return m, m.setPace(observed.Years)
}

func (m *Trend) addYear(observed, positive []float64) error {
	e, err := m.life.ofRates(observed)
	if err != nil {
		if e, err = m.life.ofRates(positive); err != nil {
			return err
		}
	}
	m.E = append(m.E, e[0])
	k, err := m.Index(e[0])
	m.K = append(m.K, k)
	return err
}

// recentLogRates pools the last three years, or takes the last period if that is as long.
func recentLogRates(observed, positive *Data) []float64 {
	rows := int(math.Ceil(jumpOffYears / slices.Min(timeseries.Changes(observed.Years))))
	logs, first := make([]float64, len(observed.Ages)), max(len(observed.Years)-rows, 0)
	for x := range logs {
		deaths, people := 0.0, 0.0
		for t := first; t < len(observed.Years); t++ {
			d, weight := observed, 1.0
			if math.IsNaN(d.Rate(t, x)) {
				d = positive
			}
			if d.HasCounts() {
				weight = d.Exposure[t][x]
			}
			deaths, people = deaths+weight*d.Rate(t, x), people+weight
		}
		if deaths == 0 && observed.HasCounts() {
			deaths = 0.5
		} else if deaths == 0 { // the repaired rate is about that of one death in one year
			deaths = 0.5 * positive.Rate(len(observed.Years)-1, x)
		}
		logs[x] = math.Log(deaths / people)
	}
	return logs
}

func (m *Trend) setPace(years []float64) error {
	last := len(years) - 1
	for m.From = last; m.From > 0 && years[last]-years[m.From] < trendYears; {
		m.From--
	}
	m.span = years[last] - years[m.From]
	m.Drift, m.Gain = (m.K[last]-m.K[m.From])/m.span, (m.E[last]-m.E[m.From])/m.span
	first := max(min(m.From, last-leastChanges), 0)
	walk, err := timeseries.FitRandomWalk(years[first:], m.E[first:])
	if err == nil {
		m.Sigma = walk.Sigma
	}
	return err
}

// along returns how much of κ follows B.
func (m *Trend) along(k float64) float64 {
	most := patternReach / floats.Max(m.B)
	return min(max(k, -most), most)
}

// FollowsPattern reports whether the rates at κ are still exp(JumpOff + B·κ). Once
// that has moved some rate by a factor of e⁵, all ages share further change alike.
func (m *Trend) FollowsPattern(k float64) bool { return m.along(k) == k }

// LogRates returns the log death rates at κ.
func (m *Trend) LogRates(k float64) []float64 { return m.logRates(make([]float64, len(m.B)), k) }

func (m *Trend) logRates(logs []float64, k float64) []float64 {
	along := m.along(k)
	floats.AddScaledTo(logs, m.JumpOff, along, m.B)
	floats.AddConst((k-along)/float64(len(logs)), logs)
	return logs
}

// expectancy returns that at the first age at κ, or NaN.
func (m *Trend) expectancy(k float64) float64 {
	e, err := m.life.ofLogs(m.logRates(m.logs, k))
	if err != nil {
		return math.NaN()
	}
	return e[0]
}

// Index returns the κ at which life expectancy at the first age is e, or [ErrExtreme].
func (m *Trend) Index(e float64) (float64, error) {
	gap := func(k float64) float64 { return m.expectancy(k) - e }
	near, atNear := 0.0, gap(0)
	for step := math.Copysign(0.1*float64(len(m.B)), atNear); math.Abs(step) < 100*float64(len(m.B)); step *= 2 {
		atFar := gap(near + step)
		if atNear*atFar <= 0 {
			return solve(gap, near, atNear, near+step, atFar), nil
		}
		near, atNear = near+step, atFar
	}
	return 0, ErrExtreme
}

// Paths returns life expectancy so many years after the last observation, on
// the path of the index and on the straight line. The first is NaN if its rates are too extreme.
func (m *Trend) Paths(years float64) (index, line float64) {
	last := len(m.E) - 1
	return m.expectancy(m.K[last] + years*m.Drift), m.E[last] + years*m.Gain
}

// Forecast returns life expectancy at the first age over so many steps, each of the given length in years.
func (m *Trend) Forecast(steps int, length float64) timeseries.Forecast {
	pace := timeseries.Coefficient{SE: math.Hypot(m.Sigma/math.Sqrt(m.span), paceError)}
	f := (&timeseries.RandomWalk{Drift: pace, Sigma: m.Sigma}).Forecast(steps, length, timeseries.ShocksAndDrift)
	for h := range f.Mean {
		index, line := m.Paths(float64(h+1) * length)
		f.Mean[h] = (index + line) / 2
	}
	return f
}

// IndexAt returns the κ of step h of a forecast, where life expectancy is z
// standard errors above its mean, but no less than a tenth of that.
func (m *Trend) IndexAt(f timeseries.Forecast, h int, z float64) (float64, error) {
	return m.Index(max(f.Mean[h]+z*f.SE[h], f.Mean[h]/10))
}

// CohortExpectancy is [Projection.CohortExpectancy] for a trend. Paths of life
// expectancy are drawn, and their κ is interpolated between every half standard error.
func (m *Trend) CohortExpectancy(
	ctx context.Context, s Simulation, c Cohort,
) (central float64, draws []float64, err error) {
	first := m.ages.Index(c.Age)
	if first < 0 || !(c.StepLength > 0) || c.Step < 0 {
		return 0, nil, errors.New("a cohort needs the first age of a group, and a step from 0 on of some length")
	}
	life, err := newExpectancies(m.ages[first:], m.life.rule)
	if err != nil {
		return 0, nil, err
	}
	const reach, perError = 4, 2
	f := m.Forecast(c.Steps(m.ages), c.StepLength)
	nodes := newMatrix(len(f.Mean), 2*reach*perError+1)
	for h, row := range nodes {
		for i := range row {
			if row[i], err = m.IndexAt(f, h, float64(i)/perError-reach); err != nil {
				return 0, nil, err
			}
		}
	}
	k, logs := make([]float64, len(f.Mean)), make([]float64, len(life.ages))
	follow := func(path []float64) (float64, error) {
		for h, e := range path {
			k[h] = interpolate(nodes[h], max((e-f.Mean[h])/f.SE[h]+reach, 0)*perError)
		}
		for i, g := range life.ages {
			logs[i] = m.logRates(m.logs, interpolate(k, c.position(g)))[first+i]
		}
		e, err := life.ofLogs(logs)
		if err != nil {
			return 0, err
		}
		return e[0], ctx.Err()
	}
	central, err = follow(f.Mean)
	random, path := rand.New(rand.NewPCG(s.Seed, 0)), []float64(nil)
	draws = make([]float64, max(s.Paths, 0))
	for n := 0; n < len(draws) && err == nil; n++ {
		path = f.Draw(path, random)
		draws[n], err = follow(path)
	}
	return central, draws, err
}

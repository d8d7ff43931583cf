package forecast

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// maxCycles bounds the Poisson fit. National data take about 20, and a small district some hundreds.
const maxCycles = 3000

// FitPoisson takes the deaths as Poisson counts with the mean E·exp(A + B·K), and
// maximises their likelihood by Newton steps in A, K and B by turns (Brouhns,
// Denuit and Vermunt, 2002). Zero deaths stand as they are, and cells with an
// unknown count or nobody at risk are left out.
//
// Where deaths are very few the likelihood may have no maximum. The [*Error]
// then names the cell whose rate will not settle.
func FitPoisson(d *Data) (*LeeCarter, error) {
	if err := d.fittable(); err != nil {
		return nil, err
	}
	if !d.HasCounts() {
		return nil, errors.New("the Poisson fit needs deaths and exposures")
	}
	p, err := newPoisson(d)
	if err != nil {
		return nil, err
	}
	var restless Cell
	for range maxCycles {
		p.stepA()
		p.stepK()
		p.stepB()
		p.centreIndex()
		p.divideB(floats.Norm(p.B, 2))
		var moved float64
		if moved, restless = p.moved(); moved < 1e-10 {
			return p.LeeCarter, p.scale()
		} else if math.IsNaN(moved) {
			break
		}
	}
	return nil, d.errorf(NoConvergence, restless.Year, restless.Age, "has a fitted rate that does not settle, "+
		"so the Poisson fit does not converge: the deaths at that age are too few")
}

// A poisson is a fit under way. Cells that are left out have no deaths and no exposure.
type poisson struct {
	*LeeCarter
	deaths, exposure [][]float64
	expected         [][]float64
	logs             [][]float64 // the log rates after the cycle before
	score, weight    []float64   // by age
}

func newPoisson(d *Data) (*poisson, error) {
	counts, years, ages := d.clone(), len(d.Years), len(d.Ages)
	p := &poisson{
		deaths: counts.Deaths, exposure: counts.Exposure,
		expected: newMatrix(years, ages), logs: newMatrix(years, ages),
		score: make([]float64, ages), weight: make([]float64, ages),
	}
	deathsAt, exposureAt, known := make([]float64, ages), make([]float64, ages), make([]int, ages)
	for t := range years {
		for x := range ages {
			if math.IsNaN(d.Rate(t, x)) {
				p.deaths[t][x], p.exposure[t][x] = 0, 0
			} else {
				known[x]++
			}
		}
		if floats.Sum(p.deaths[t]) == 0 {
			return nil, d.errorf(NoDeaths, t, -1, "has no deaths at any age")
		}
		floats.Add(deathsAt, p.deaths[t])
		floats.Add(exposureAt, p.exposure[t])
	}
	if x := slices.Index(known, 1); x >= 0 {
		return nil, d.errorf(NoRate, -1, x, "has a death rate in one year only, which shows no trend")
	}
	for t, row := range p.logs {
		for x := range row {
			switch deaths, people := p.deaths[t][x], p.exposure[t][x]; {
			case people == 0:
				row[x] = math.Log(deathsAt[x] / exposureAt[x])
			case deaths == 0:
				row[x] = math.Log(0.5 / people)
			default:
				row[x] = math.Log(deaths / people)
			}
		}
	}
	a := centre(p.logs)
	start, err := decompose(p.logs)
	if err != nil {
		return nil, err
	}
	p.LeeCarter = &LeeCarter{A: a, B: start.B, K: start.K}
	return p, nil
}

func (p *poisson) refresh(t int) {
	row, k := p.expected[t], p.K[t]
	a, b, people := p.A[:len(row)], p.B[:len(row)], p.exposure[t][:len(row)]
	for x := range row {
		row[x] = people[x] * exp(a[x]+b[x]*k)
	}
}

// stepA makes the expected deaths at each age add up to those observed.
func (p *poisson) stepA() {
	clear(p.score)
	clear(p.weight)
	for t := range p.K {
		p.refresh(t)
		floats.Add(p.score, p.deaths[t])
		floats.Add(p.weight, p.expected[t])
	}
	floats.Div(p.score, p.weight)
	for x, ratio := range p.score {
		p.A[x] += math.Log(ratio)
	}
	for _, row := range p.expected {
		floats.Mul(row, p.score)
	}
}

func (p *poisson) stepK() {
	reach := floats.Norm(p.B, math.Inf(1))
	for t, row := range p.expected {
		score, weight := 0.0, 0.0
		for x, expected := range row {
			score += (p.deaths[t][x] - expected) * p.B[x]
			weight += expected * p.B[x] * p.B[x]
		}
		p.K[t] += damped(score/weight, reach)
		p.refresh(t)
	}
}

func (p *poisson) stepB() {
	clear(p.score)
	clear(p.weight)
	for t, k := range p.K {
		for x, expected := range p.expected[t] {
			p.score[x] += (p.deaths[t][x] - expected) * k
			p.weight[x] += expected * k * k
		}
	}
	reach := floats.Norm(p.K, math.Inf(1))
	for x := range p.B {
		p.B[x] += damped(p.score[x]/p.weight[x], reach)
	}
}

// damped shortens a Newton step so that it moves no log rate by more than 1,
// where reach is the most that a step of 1 moves any.
func damped(step, reach float64) float64 { return step / max(math.Abs(step)*reach, 1) }

// moved returns the largest change of a log rate since the last call, and its cell.
func (p *poisson) moved() (most float64, at Cell) {
	for t, row := range p.logs {
		for x, before := range row {
			row[x] = p.A[x] + p.B[x]*p.K[t]
			change := math.Abs(row[x] - before)
			if !(math.Abs(row[x]) < maxLog) {
				return math.NaN(), Cell{t, x}
			} else if change > most {
				most, at = change, Cell{t, x}
			}
		}
	}
	return most, at
}

// Deviance returns the Poisson deviance 2 Σ [D ln(D/F) − (D − F)] and the
// log-likelihood of the deaths D, where F are the deaths that the model expects.
// d must have the ages and years of the fit. Without counts both are NaN.
func (m *LeeCarter) Deviance(d *Data) (deviance, logLikelihood float64) {
	if !d.HasCounts() {
		return math.NaN(), math.NaN()
	}
	for t, row := range d.Deaths {
		for x, deaths := range row {
			if math.IsNaN(d.Rate(t, x)) {
				continue
			}
			expected := d.Exposure[t][x] * math.Exp(m.A[x]+m.B[x]*m.K[t])
			logFactorial, _ := math.Lgamma(deaths + 1)
			deviance += 2 * (logRatio(deaths, expected) - deaths + expected)
			logLikelihood += deaths*math.Log(expected) - expected - logFactorial
		}
	}
	return deviance, logLikelihood
}

// logRatio returns a·ln(a/b), which is 0 when a is.
func logRatio(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return a * math.Log(a/b)
}

package forecast

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// maxCohortSteps bounds the fit. The linear forms take about 5 steps, and Renshaw-Haberman about 15.
const maxCohortSteps = 200

var errCohortTerms = errors.New("the terms of the cohort model cannot be told apart in these data")

// A cohortFit is the one routine of all the forms: Newton's method under linear constraints.
// The model's A, estimated B, K and G are windows on theta, in that order.
type cohortFit struct {
	*CohortModel
	design
	theta         []float64
	atB, atK, atG int // where they start in theta
	constraints   [][]float64
	cells         []cohortCell // cohort by cohort
}

type cohortCell struct {
	t, x, c        int
	deaths, trials float64 // the trials are the exposure, unless the deaths are binomial
	eta, mean      float64
}

func newCohortFit(m *CohortModel, plan design, d *Data) *cohortFit {
	f, ages, years := &cohortFit{CohortModel: m, design: plan}, len(m.Ages), len(m.Years)
	m.B = plan.ageFactors(m.Ages)
	f.theta = make([]float64, 0, 2*ages+len(m.B)*years+len(m.Born))
	claim := func(wanted bool, n int) (window []float64, at int) {
		if at = len(f.theta); wanted {
			f.theta = f.theta[:at+n]
			window = f.theta[at : at+n : at+n]
		}
		return window, at
	}
	m.A, _ = claim(plan.level, ages)
	var b []float64
	if b, f.atB = claim(plan.bilinear, ages); b != nil {
		m.B[0] = b
	}
	f.atK = len(f.theta)
	for range m.B {
		k, _ := claim(true, years)
		m.K = append(m.K, k)
	}
	m.G, f.atG = claim(plan.moments > 0, len(m.Born))
	f.constrain()
	for t, year := range m.Years {
		for x := range ages {
			cell := cohortCell{t: t, x: x, c: m.cohort(year, x), deaths: d.Deaths[t][x], trials: d.Exposure[t][x]}
			if plan.logit {
				cell.trials = max(cell.trials+cell.deaths/2, cell.deaths)
			}
			if !math.IsNaN(d.Rate(t, x)) {
				f.cells = append(f.cells, cell)
			}
		}
	}
	slices.SortStableFunc(f.cells, func(a, b cohortCell) int { return a.c - b.c })
	return f
}

// constrain lists the weighted sums of the parameters that no step may change.
func (f *cohortFit) constrain() {
	hold := func(at, n, power int) {
		row := make([]float64, len(f.theta))
		for i := range n {
			row[at+i] = math.Pow((float64(i)-float64(n-1)/2)/float64(n), float64(power))
		}
		f.constraints = append(f.constraints, row)
	}
	if f.bilinear {
		hold(f.atB, len(f.Ages), 0)
	}
	for i := range f.K {
		if f.level {
			hold(f.atK+i*len(f.Years), len(f.Years), 0)
		}
	}
	for power := range f.moments {
		hold(f.atG, len(f.G), power)
	}
}

// start sets out within the constraints, with no cohort effect.
func (f *cohortFit) start(d *Data) error {
	if f.bilinear {
		lc, err := FitPoisson(d)
		if err != nil {
			return err
		}
		copy(f.A, lc.A)
		copy(f.B[0], lc.B)
		copy(f.K[0], lc.K)
		return nil
	}
	if err := d.fittable(); err != nil {
		return err
	}
	byAge, byYear, u := make([][]float64, len(f.Ages)), make([][]float64, len(f.Years)), make([][]float64, len(f.Years))
	for _, cell := range f.cells {
		y := math.Log(max(cell.deaths, 0.5) / cell.trials)
		byAge[cell.x], byYear[cell.t] = append(byAge[cell.x], y), append(byYear[cell.t], y)
		u[cell.t] = append(u[cell.t], f.B[min(1, len(f.B)-1)][cell.x])
	}
	for x := range f.A {
		f.A[x] = stat.Mean(byAge[x], nil)
	}
	for t, logs := range byYear {
		if len(logs) <= len(f.K) {
			return d.errorf(NoRate, t, -1, "has death rates at too few ages")
		}
		if !f.level {
			f.K[0][t], f.K[1][t] = stat.LinearRegression(u[t], logs, nil, false)
		}
	}
	return nil
}

// evaluate brings the cells up to date, and returns the deviance and the most that any η has moved.
func (f *cohortFit) evaluate() (deviance, moved float64) {
	for i := range f.cells {
		cell := &f.cells[i]
		eta := f.period(cell.t, cell.x)
		if f.G != nil {
			eta += f.G[cell.c]
		}
		moved, cell.eta = max(moved, math.Abs(eta-cell.eta)), eta
		if f.logit {
			cell.mean = cell.trials * logistic(eta)
			deviance += logRatio(cell.deaths, cell.mean) + logRatio(cell.trials-cell.deaths, cell.trials-cell.mean)
		} else {
			cell.mean = cell.trials * math.Exp(eta)
			deviance += logRatio(cell.deaths, cell.mean) - cell.deaths + cell.mean
		}
	}
	return 2 * deviance, moved
}

func (f *cohortFit) logLikelihood() (sum float64) {
	logFactorial := func(n float64) float64 {
		y, _ := math.Lgamma(n + 1)
		return y
	}
	for _, cell := range f.cells {
		if !f.logit {
			sum += cell.deaths*math.Log(cell.mean) - cell.mean - logFactorial(cell.deaths)
			continue
		}
		// The binomial coefficient is that of whole numbers, as other software has it.
		q, n, d := cell.mean/cell.trials, math.RoundToEven(cell.trials), math.RoundToEven(cell.deaths)
		sum += cell.deaths*math.Log(q) + (cell.trials-cell.deaths)*math.Log1p(-q) +
			logFactorial(n) - logFactorial(d) - logFactorial(n-d)
	}
	return sum
}

// maximise takes steps, each halved until the deviance does not rise, until no η moves by 1e-9.
// Far from the maximum it uses the expected information, and near it the observed, which converges faster.
func (f *cohortFit) maximise(ctx context.Context) error {
	system, from := newCohortSystem(f), make([]float64, len(f.theta))
	near := false
	f.Deviance, _ = f.evaluate()
	for range maxCohortSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		step, ok := system.solve(near)
		if !ok {
			return errCohortTerms
		}
		copy(from, f.theta)
		length, before := 1.0, f.Deviance
		var moved float64
		for ; ; length /= 2 {
			floats.AddScaledTo(f.theta, from, length, step)
			f.Deviance, moved = f.evaluate()
			if f.Deviance <= before+1e-10*(1+before) {
				break
			} else if length < 1e-12 {
				return errCohortTerms
			}
		}
		if f.Converged = length == 1 && moved < 1e-9; f.Converged {
			break
		}
		near = f.bilinear && length == 1 && moved < 0.01
	}
	return nil
}

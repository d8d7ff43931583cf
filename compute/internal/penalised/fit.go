// Package penalised fits log death rates to Poisson counts under a penalty on
// the differences of their coefficients. Whittaker-Henderson smoothing,
// P-splines, the composite link model and TOPALS are all this one fit.
package penalised

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A Row is a row of a sparse matrix: its Weights stand in the columns from First on.
type Row struct {
	First   int
	Weights []float64
}

// Identity returns the basis with one coefficient for each of n ages.
func Identity(n int) []Row {
	rows, one := make([]Row, n), []float64{1}
	for i := range rows {
		rows[i] = Row{i, one}
	}
	return rows
}

// A Model has ln m = Offset + Basis·b at each age. Deaths are counted in cells
// of one age or more, and a cell's rate is the sum of its ages' rates times their Shares.
type Model struct {
	Basis  []Row
	Offset []float64 // nil for none
	// Cell g holds the ages from Bounds[g] up to Bounds[g+1]. If nil, each age is a cell.
	Bounds           []int
	Shares           []float64 // by age; a cell of one age needs none
	Deaths, Exposure []float64 // by cell

	Order     int       // of the differences of b, whose squares are penalised
	Stiffness []float64 // a weight for each difference; nil for ones
	Ridge     float64   // adds Ridge·(Σb)² to the penalty, whatever λ is
}

// A Fit is a model at some coefficients.
type Fit struct {
	Model
	B                 []float64
	Rates             []float64 // by age
	CellRates         []float64
	Deviance, Penalty float64

	lambda     float64
	slack      float64   // how far rounding can raise the objective
	crude      []float64 // ln(D/E) in each cell that has both
	difference []float64 // the binomial coefficients of one difference
	factor     blas64.TriangularBand
	logs       []float64
	step, from []float64
	slope      []float64
}

// Start returns the model at the coefficients b, which it keeps and changes.
func Start(m Model, b []float64) *Fit {
	f := &Fit{Model: m, B: b, difference: []float64{1}, slack: 1e-9 + 1e-13*floats.Sum(m.Deaths)}
	f.Rates, f.logs = make([]float64, len(m.Basis)), make([]float64, len(m.Basis))
	f.CellRates, f.crude = make([]float64, len(m.Deaths)), make([]float64, len(m.Deaths))
	f.step, f.from, f.slope = make([]float64, len(b)), make([]float64, len(b)), make([]float64, len(b))
	for range m.Order {
		f.difference = append(f.difference, 0)
		for j := len(f.difference) - 1; j > 0; j-- {
			f.difference[j] -= f.difference[j-1]
		}
	}
	width := m.Order + 1
	for g, deaths := range m.Deaths {
		if deaths > 0 && m.Exposure[g] > 0 {
			f.crude[g] = math.Log(deaths / m.Exposure[g])
		}
		from, to := f.cell(g)
		width = max(width, m.Basis[to-1].First+len(m.Basis[to-1].Weights)-m.Basis[from].First)
	}
	if m.Ridge > 0 {
		width = len(b)
	}
	f.factor = blas64.TriangularBand{
		Uplo: blas.Upper, Diag: blas.NonUnit, N: len(b), K: width - 1, Stride: width,
		Data: make([]float64, len(b)*width),
	}
	f.evaluate()
	return f
}

func (f *Fit) cell(g int) (from, to int) {
	if f.Bounds == nil {
		return g, g + 1
	}
	return f.Bounds[g], f.Bounds[g+1]
}

// Exact is the tolerance of a fit whose results are kept.
const Exact = 1e-8

// Solve minimises deviance + λ·penalty by Fisher scoring from the present
// coefficients, until no step exceeds the tolerance. It reports whether it
// converged; if not, the coefficients are put back.
func (f *Fit) Solve(lambda, tolerance float64) bool {
	const mostSteps, longestStep = 500, 3
	start := slices.Clone(f.B)
	f.lambda = lambda
	f.penalise()
	for range mostSteps {
		if !f.direction() {
			break
		}
		length := floats.Norm(f.step, math.Inf(1))
		if length < tolerance {
			return true
		}
		if !f.descend(min(1, longestStep/length)) {
			break
		}
	}
	f.Reset(start)
	return false
}

// Reset moves the fit to other coefficients.
func (f *Fit) Reset(b []float64) {
	copy(f.B, b)
	f.evaluate()
}

// descend takes a share of the step, halved until the objective does not rise.
func (f *Fit) descend(share float64) bool {
	before := f.Deviance + f.Penalty
	copy(f.from, f.B)
	for range 40 {
		floats.AddScaledTo(f.B, f.from, share, f.step)
		f.evaluate()
		if f.Deviance+f.Penalty <= before+f.slack {
			return true
		}
		share /= 2
	}
	return false
}

// evaluate computes the rates, the deviance and the penalty.
func (f *Fit) evaluate() {
	for x, row := range f.Basis {
		log := 0.0
		if f.Offset != nil {
			log = f.Offset[x]
		}
		for j, w := range row.Weights {
			log += w * f.B[row.First+j]
		}
		f.logs[x], f.Rates[x] = log, math.Exp(log)
	}
	sum := 0.0
	for g, deaths := range f.Deaths {
		from, to := f.cell(g)
		rate, log := f.Rates[from], f.logs[from]
		if to > from+1 {
			rate = floats.Dot(f.Shares[from:to], f.Rates[from:to])
			log = math.Log(rate)
		}
		f.CellRates[g] = rate
		sum += f.Exposure[g]*rate - deaths
		if deaths > 0 {
			sum += deaths * (f.crude[g] - log)
		}
	}
	f.Deviance = 2 * sum
	f.penalise()
}

func (f *Fit) penalise() {
	total := floats.Sum(f.B)
	f.Penalty = f.Ridge * total * total
	for i := range len(f.B) - f.Order {
		d, weight := f.differenceAt(i)
		f.Penalty += weight * d * d
	}
}

// differenceAt returns the i-th difference of the coefficients, and its weight in the penalty.
func (f *Fit) differenceAt(i int) (d, weight float64) {
	for j, c := range f.difference {
		d += c * f.B[i+j]
	}
	if f.Stiffness == nil {
		return d, f.lambda
	}
	return d, f.lambda * f.Stiffness[i]
}

// gradient returns the derivatives of a cell's log rate. They last until the next call.
func (f *Fit) gradient(g int) Row {
	from, to := f.cell(g)
	if to == from+1 {
		return f.Basis[from]
	}
	first, last := f.Basis[from].First, f.Basis[to-1]
	slope := f.slope[:last.First+len(last.Weights)-first]
	clear(slope)
	for x := from; x < to; x++ {
		share := f.Shares[x] * f.Rates[x] / f.CellRates[g]
		for j, w := range f.Basis[x].Weights {
			slope[f.Basis[x].First-first+j] += share * w
		}
	}
	return Row{first, slope}
}

// direction factors the penalised information H, and solves for the next step.
func (f *Fit) direction() bool {
	clear(f.factor.Data)
	clear(f.step)
	for g, deaths := range f.Deaths {
		expected := f.Exposure[g] * f.CellRates[g]
		f.add(f.gradient(g), deaths-expected, expected)
	}
	for i := range len(f.B) - f.Order {
		d, weight := f.differenceAt(i)
		f.add(Row{i, f.difference}, -weight*d, weight)
	}
	if f.Ridge > 0 {
		f.add(Row{0, slices.Repeat([]float64{1}, len(f.B))}, -f.Ridge*floats.Sum(f.B), f.Ridge)
	}
	u := f.factor
	_, ok := lapack64.Pbtrf(blas64.SymmetricBand{Uplo: u.Uplo, N: u.N, K: u.K, Stride: u.Stride, Data: u.Data})
	if !ok {
		return false
	}
	lapack64.Pbtrs(u, blas64.General{Rows: u.N, Cols: 1, Stride: 1, Data: f.step})
	return !floats.HasNaN(f.step)
}

// add puts score·r into the score, and weight·rr′ into the information.
func (f *Fit) add(r Row, score, weight float64) {
	for i, w := range r.Weights {
		f.step[r.First+i] += score * w
		band := f.factor.Data[(r.First+i)*f.factor.Stride:]
		for j, v := range r.Weights[i:] {
			band[j] += weight * w * v
		}
	}
}

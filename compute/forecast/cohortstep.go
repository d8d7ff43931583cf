package forecast

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A cohortSystem is the equations of one step, with J the derivatives of η and R the constraints:
//
//	[ J′WJ  R′ ] [ step ]   [ J′(D − F) ]
//	[ R     0  ] [  λ   ] = [     0     ]
//
// No cell has two cohorts, so their block is diagonal. They are eliminated first,
// which leaves a smaller system in the other parameters and λ.
type cohortSystem struct {
	*cohortFit
	matrix blas64.General
	right  []float64
	pivots []int
	// For each cohort: its column in the smaller system, its own diagonal element, and its score.
	columns       [][]float64
	weight, score []float64
	step          []float64
}

func newCohortSystem(f *cohortFit) *cohortSystem {
	n := f.atG + len(f.constraints)
	return &cohortSystem{
		cohortFit: f, matrix: blas64.General{Rows: n, Cols: n, Stride: n, Data: make([]float64, n*n)},
		right: make([]float64, n), pivots: make([]int, n), columns: newMatrix(len(f.G), n),
		weight: make([]float64, len(f.G)), score: make([]float64, len(f.G)), step: make([]float64, len(f.theta)),
	}
}

func (s *cohortSystem) row(i int) []float64 { return s.matrix.Data[i*s.matrix.Stride:][:s.matrix.Cols] }

// solve returns the step, unless the equations are singular.
func (s *cohortSystem) solve(observed bool) (step []float64, ok bool) {
	s.assemble(observed)
	for c, column := range s.columns {
		for i, value := range column {
			if value != 0 {
				floats.AddScaled(s.row(i)[:i+1], -value/s.weight[c], column[:i+1])
			}
		}
		floats.AddScaled(s.right, -s.score[c]/s.weight[c], column)
	}
	for i := range s.right {
		for j, value := range s.row(i)[:i] {
			s.row(j)[i] = value
		}
	}
	if !lapack64.Getrf(s.matrix, s.pivots) {
		return nil, false
	}
	right := blas64.General{Rows: len(s.right), Cols: 1, Stride: 1, Data: s.right}
	lapack64.Getrs(blas.NoTrans, s.matrix, right, s.pivots)
	copy(s.step, s.right[:s.atG])
	for c, column := range s.columns {
		s.step[s.atG+c] = (s.score[c] - floats.Dot(column, s.right)) / s.weight[c]
	}
	return s.step, !floats.HasNaN(s.step)
}

// assemble adds up the lower triangle of the equations, cell by cell.
func (s *cohortSystem) assemble(observed bool) {
	for _, values := range append([][]float64{s.matrix.Data, s.right, s.weight, s.score}, s.columns...) {
		clear(values)
	}
	var places []int
	var slopes []float64
	for _, cell := range s.cells {
		places, slopes = s.derivatives(cell, places[:0], slopes[:0])
		weight, residual := cell.mean, cell.deaths-cell.mean
		if s.logit {
			weight *= 1 - cell.mean/cell.trials
		}
		for n, i := range places {
			s.right[i] += slopes[n] * residual
			row := s.row(i)
			for m, j := range places[:n+1] {
				row[j] += weight * slopes[n] * slopes[m]
			}
			if s.G != nil {
				s.columns[cell.c][i] += weight * slopes[n]
			}
		}
		if observed { // b·k is the one term with a second derivative
			s.row(s.atK + cell.t)[s.atB+cell.x] -= residual
		}
		if s.G != nil {
			s.weight[cell.c] += weight
			s.score[cell.c] += residual
		}
	}
	for n, constraint := range s.constraints {
		copy(s.row(s.atG+n), constraint[:s.atG])
		for c, value := range constraint[s.atG:] {
			s.columns[c][s.atG+n] = value
		}
	}
}

// derivatives appends, in rising order, the places of the parameters other than g that a cell depends on, and how.
func (f *cohortFit) derivatives(cell cohortCell, places []int, slopes []float64) ([]int, []float64) {
	if f.level {
		places, slopes = append(places, cell.x), append(slopes, 1)
	}
	if f.bilinear {
		places, slopes = append(places, f.atB+cell.x), append(slopes, f.K[0][cell.t])
	}
	for i, b := range f.B {
		places, slopes = append(places, f.atK+i*len(f.Years)+cell.t), append(slopes, b[cell.x])
	}
	return places, slopes
}

package forecast

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// A Simulation says how many paths of the indices to draw. The same seed gives
// the same paths, whatever the number of cores.
type Simulation struct {
	Paths int
	Seed  uint64
}

// draw hands each simulated set of index paths to visit.
func (p *Projection) draw(ctx context.Context, s Simulation, visit func(n int, paths [][]float64) error) error {
	random := rand.New(rand.NewPCG(s.Seed, 0))
	paths := make([][]float64, len(p.Factors))
	for n := range s.Paths {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, f := range p.Factors {
			paths[i] = f.Index.Draw(paths[i], random)
		}
		if err := visit(n, paths); err != nil {
			return err
		}
	}
	return nil
}

func (p *Projection) row(x float64) (int, error) {
	if i := p.Ages.Index(x); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("no age group starts at %g", x)
}

// Simulate returns the period life expectancy at some ages along simulated
// paths, indexed by age, step and path. Each value is within 1e-9 years of that
// of the life table of its own rates.
//
// Life expectancy depends on a path only through the indices of that step. With
// one or two factors it is therefore read from a Chebyshev series through some
// hundreds of life tables. The rules for infants have kinks, at which a series
// does not converge. With single years of age the series then gives e at age 1,
// and the first year is added exactly. Failing that, every table is computed.
func (p *Projection) Simulate(
	ctx context.Context, s Simulation, rule lifetable.Options, ages ...float64,
) ([][][]float64, error) {
	if err := p.check(0); err != nil {
		return nil, err
	}
	life, err := newExpectancies(p.Ages, rule)
	if err != nil {
		return nil, err
	}
	paths := max(s.Paths, 0)
	r := &run{Projection: p, life: life, logs: make([]float64, len(p.Ages))}
	for _, x := range ages {
		row, err := p.row(x)
		if err != nil {
			return nil, err
		}
		r.rows, r.draws = append(r.rows, row), append(r.draws, newMatrix(p.steps(), paths))
	}
	for range p.Factors {
		r.indices = append(r.indices, newMatrix(p.steps(), paths))
	}
	err = p.draw(ctx, s, func(n int, paths [][]float64) error {
		for i, path := range paths {
			for step, k := range path {
				r.indices[i][step][n] = k
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(p.Factors) <= 2 && paths*p.steps() > 2*seriesNodes && r.bySeries() {
		return r.draws, nil
	}
	return r.draws, r.byTables(ctx)
}

// A run turns simulated indices into life expectancies.
type run struct {
	*Projection
	life    *expectancies
	logs    []float64
	rows    []int         // of the ages that are wanted
	indices [][][]float64 // by factor, step and path
	draws   [][][]float64 // by age, step and path
}

// at returns the column e for a value of each factor's index.
func (r *run) at(k []float64) ([]float64, error) {
	from := r.JumpOff
	for i, f := range r.Factors {
		from = floats.AddScaledTo(r.logs, from, k[i]-f.Last, f.B)
	}
	return r.life.ofLogs(r.logs)
}

func (r *run) byTables(ctx context.Context) error {
	k := make([]float64, len(r.Factors))
	for step, first := range r.indices[0] {
		if err := ctx.Err(); err != nil {
			return err
		}
		for n := range first {
			for i := range k {
				k[i] = r.indices[i][step][n]
			}
			e, err := r.at(k)
			if err != nil {
				return err
			}
			for i, row := range r.rows {
				r.draws[i][step][n] = e[row]
			}
		}
	}
	return nil
}

// bySeries fills the draws, unless it finds no series that is close enough.
func (r *run) bySeries() bool {
	var box [2]axis
	for i, steps := range r.indices {
		box[i] = axis{math.Inf(1), math.Inf(-1)}
		for _, k := range steps {
			box[i] = axis{min(box[i].low, floats.Min(k)), max(box[i].high, floats.Max(k))}
		}
	}
	xNodes, yNodes := box[0].nodes(firstDegree), box[1].nodes(secondDegree)
	all, ok := r.expand(xNodes, yNodes, 0)
	fromAgeOne := !ok && r.life.halves && r.Ages[0].Start == 0
	if fromAgeOne {
		all, ok = r.expand(xNodes, yNodes, 1)
	}
	if !ok {
		return false
	}
	const batch = 128 // paths, so that their polynomials stay in the cache
	xTerms, yTerms := 1, 1
	for _, s := range all {
		xTerms, yTerms = max(xTerms, s.xTerms), max(yTerms, s.yTerms)
	}
	x, y, part := newMatrix(xTerms, batch), newMatrix(yTerms, batch), make([]float64, batch)
	for step, first := range r.indices[0] {
		second := r.indices[len(r.indices)-1][step] // with one factor, y is a constant and ignores it
		for from := 0; from < len(first); from += batch {
			to := min(from+batch, len(first))
			box[0].polynomials(x, first[from:to])
			box[1].polynomials(y, second[from:to])
			for i, s := range all {
				s.sum(r.draws[i][step][from:to], part[:to-from], x, y)
			}
		}
	}
	return !fromAgeOne || r.addInfancy()
}

// addInfancy turns the draws for the first row, which hold e at age 1, into e at birth.
func (r *run) addInfancy() bool {
	for i, row := range r.rows {
		if row > 0 {
			continue
		}
		for step, draws := range r.draws[i] {
			for n := range draws {
				y := r.JumpOff[0]
				for j, f := range r.Factors {
					y += f.B[0] * (r.indices[j][step][n] - f.Last)
				}
				var ok bool
				if draws[n], ok = r.life.atBirth(y, draws[n]); !ok {
					return false
				}
			}
		}
	}
	return true
}

// expand returns a series for each age, from the life tables at the nodes of the
// two indices. The row `least` stands in for any before it.
func (r *run) expand(first, second []float64, least int) (all []series, ok bool) {
	values := make([][][]float64, len(r.rows))
	for i := range values {
		values[i] = newMatrix(len(second), len(first))
	}
	for j, y := range second {
		for n, x := range first {
			e, err := r.at([]float64{x, y})
			if err != nil { // at a corner of the box, which perhaps no path reaches
				return nil, false
			}
			for i, row := range r.rows {
				values[i][j][n] = e[max(row, least)]
			}
		}
	}
	all = make([]series, len(values))
	for i := range all {
		if all[i], ok = expand(values[i]); !ok {
			return nil, false
		}
	}
	return all, true
}

// A Cohort is the people who are at the start of an age group at a step of a projection.
//
// It meets the rate of each single age in the year in which it reaches that
// age, the rate of a wider group in the middle one of its years there, and the
// rate of the open group in the year in which it enters. Between steps an index
// is interpolated.
type Cohort struct {
	Age        float64
	Step       int
	StepLength float64 // in years
}

// position returns the step, with its fraction, at which the cohort meets the rate of a group.
func (c Cohort) position(g age.Group) float64 {
	years := g.Start - c.Age
	if !g.IsOpen() {
		years += max(g.Width-1, 0) / 2
	}
	return float64(c.Step) + years/c.StepLength
}

// Steps returns how many steps a projection needs to follow the cohort to the last of these ages.
func (c Cohort) Steps(ages age.Grid) int {
	if len(ages) == 0 {
		return 0
	}
	return int(math.Ceil(c.position(ages[len(ages)-1]))) + 1
}

// CohortExpectancy returns the years that a cohort can expect to live along the
// central forecast, and along each simulated path.
func (p *Projection) CohortExpectancy(
	ctx context.Context, s Simulation, rule lifetable.Options, c Cohort,
) (central float64, draws []float64, err error) {
	if !(c.StepLength > 0) || c.Step < 0 {
		return 0, nil, errors.New("a cohort needs a step of 0 or more, with a length above 0")
	}
	first, err := p.row(c.Age)
	if err != nil {
		return 0, nil, err
	}
	if err := p.check(c.Steps(p.Ages) - 1); err != nil {
		return 0, nil, err
	}
	life, err := newExpectancies(p.Ages[first:], rule)
	if err != nil {
		return 0, nil, err
	}
	logs, positions := make([]float64, len(life.ages)), make([]float64, len(life.ages))
	for i, g := range life.ages {
		positions[i] = c.position(g)
	}
	along := func(paths [][]float64) (float64, error) {
		copy(logs, p.JumpOff[first:])
		for j, f := range p.Factors {
			for i, position := range positions {
				logs[i] += f.B[first+i] * (interpolate(paths[j], position) - f.Last)
			}
		}
		e, err := life.ofLogs(logs)
		if err != nil {
			return 0, err
		}
		return e[0], nil
	}
	if central, err = along(p.means()); err != nil {
		return 0, nil, err
	}
	draws = make([]float64, max(s.Paths, 0))
	return central, draws, p.draw(ctx, s, func(n int, paths [][]float64) (err error) {
		draws[n], err = along(paths)
		return err
	})
}

func interpolate(path []float64, position float64) float64 {
	i := int(position)
	if i >= len(path)-1 {
		return path[len(path)-1]
	}
	return path[i] + (position-float64(i))*(path[i+1]-path[i])
}

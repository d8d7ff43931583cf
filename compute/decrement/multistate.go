package decrement

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Process is a set of states, numbered from 0, with the rates of moving
// between them. The rates are constant within each age group.
type Process struct {
	Ages age.Grid
	// Absorbing has one value for each state: true for those, such as death,
	// that end a life. Rates out of them are not read.
	Absorbing []bool
	// Rates[x][i][j] is the yearly rate from state i to state j in age group x.
	// Rates[x][i][i] is not read.
	Rates [][][]float64
}

// A StateTable is an increment-decrement life table. The first index of each
// column is the age group. When the last group is closed, years are counted
// only up to its end.
type StateTable struct {
	Survivors   [][]float64   // [x][i]: in state i at the start of the group
	PersonYears [][]float64   // [x][i]: years lived in state i in the group; 0 in an absorbing state
	Moves       [][][]float64 // [x][i][j]: moves from i to j in the group
	// E[x][i][j] is the years that someone in state i at the start of the group
	// can expect to live in state j. It does not depend on where the cohort started.
	E [][][]float64
}

// A TrapError says that no run of moves leads from a state to an absorbing one
// in the open age group, so that people in it would live for ever.
type TrapError struct{ State int }

func (e *TrapError) Error() string {
	return fmt.Sprintf("state %d has no way out in the open age group", e.State)
}

// maxRate is a move every half a minute. Beyond it the matrix exponential loses its digits.
const maxRate = 1e6

// Table follows a cohort that starts with the given number in each state.
//
// With Q the matrix of rates among the living states, whose diagonal is minus
// all exits, l(x+n) = l(x) exp(nQ) and L = l(x) ∫exp(tQ)dt. Both come from the
// exponential of the block matrix [[Q, I], [0, 0]] (Van Loan, 1978), so Q may be
// singular. In the open group L = −l Q⁻¹; a state with no way out there is
// returned as a [*TrapError].
func (p Process) Table(start []float64) (*StateTable, error) {
	if err := p.validate(start); err != nil {
		return nil, err
	}
	n := len(p.Ages)
	t := &StateTable{
		Survivors: make([][]float64, n), PersonYears: make([][]float64, n),
		Moves: make([][][]float64, n), E: make([][][]float64, n),
	}
	steps := make([]step, n)
	l := slices.Clone(start)
	for x := range p.Ages {
		var err error
		if steps[x], err = p.step(x); err != nil {
			return nil, err
		}
		t.Survivors[x], t.PersonYears[x], t.Moves[x] = l, times(l, steps[x].years), square(len(l))
		next := times(l, steps[x].reach)
		for i, lived := range t.PersonYears[x] {
			if p.Absorbing[i] {
				next[i] += l[i]
			}
			for j := range l {
				t.Moves[x][i][j] = lived * p.rate(x, i, j)
				if p.Absorbing[j] {
					next[j] += t.Moves[x][i][j]
				}
			}
		}
		l = next
	}
	later := square(len(start))
	for x := n - 1; x >= 0; x-- {
		t.E[x] = make([][]float64, len(start))
		for i := range start {
			t.E[x][i] = times(steps[x].reach[i], later)
			floats.Add(t.E[x][i], steps[x].years[i])
		}
		later = t.E[x]
	}
	return t, nil
}

// An Occupancy is one living state's part of a [StateTable], by age group. E and
// Share are NaN where nobody is alive.
type Occupancy struct {
	Survivors, PersonYears []float64
	T                      []float64 // years lived in the state from the start of the group on
	E                      []float64 // T for each person then alive, in whatever state
	Share                  []float64 // of those alive at the start of the group
}

// Occupancies returns the part of a table of this process that falls to each
// state. That of an absorbing state is empty.
func (p Process) Occupancies(t *StateTable) []Occupancy {
	alive := make([]float64, len(t.Survivors))
	for x, survivors := range t.Survivors {
		for i, l := range survivors {
			if !p.Absorbing[i] {
				alive[x] += l
			}
		}
	}
	all := make([]Occupancy, len(p.Absorbing))
	for i, absorbing := range p.Absorbing {
		if absorbing {
			continue
		}
		o := &all[i]
		for x := range alive {
			o.Survivors = append(o.Survivors, t.Survivors[x][i])
			o.PersonYears = append(o.PersonYears, t.PersonYears[x][i])
		}
		for x := range alive {
			later, e, share := floats.Sum(o.PersonYears[x:]), math.NaN(), math.NaN()
			if alive[x] > 0 {
				e, share = later/alive[x], o.Survivors[x]/alive[x]
			}
			o.T, o.E, o.Share = append(o.T, later), append(o.E, e), append(o.Share, share)
		}
	}
	return all
}

// Ever returns the chance that a member of the cohort is at some time in a
// state. A return to it is not counted again.
func (p Process) Ever(start []float64, state int) (float64, error) {
	if state < 0 || state >= len(p.Absorbing) {
		return 0, fmt.Errorf("there is no state %d among %d", state, len(p.Absorbing))
	}
	p.Absorbing = slices.Clone(p.Absorbing)
	p.Absorbing[state] = true
	t, err := p.Table(start)
	if err != nil {
		return 0, err
	}
	entered := start[state]
	for _, moves := range t.Moves {
		for _, from := range moves {
			entered += from[state]
		}
	}
	return min(entered/floats.Sum(start), 1), nil
}

func (p Process) rate(x, from, to int) float64 {
	if from == to || p.Absorbing[from] {
		return 0
	}
	return p.Rates[x][from][to]
}

// A step holds, for someone in state i at the start of an age group, the chance
// of being alive in j at its end and the years lived in j on the way.
type step struct{ reach, years [][]float64 }

func (p Process) step(x int) (step, error) {
	var living []int
	for i, absorbing := range p.Absorbing {
		if !absorbing {
			living = append(living, i)
		}
	}
	s, k := step{square(len(p.Absorbing)), square(len(p.Absorbing))}, len(living)
	if k == 0 {
		return s, nil
	}
	block := mat.NewDense(2*k, 2*k, nil)
	for a, i := range living {
		exits := 0.0
		for j := range p.Absorbing {
			exits += p.rate(x, i, j)
		}
		for b, j := range living {
			block.Set(a, b, p.rate(x, i, j))
		}
		block.Set(a, a, -exits)
		block.Set(a, k+a, 1)
	}
	// Rounding can leave a value that should be zero just below it.
	spread := func(into [][]float64, m mat.Matrix, sign float64) {
		for a, i := range living {
			for b, j := range living {
				into[i][j] = max(sign*m.At(a, b), 0)
			}
		}
	}
	var solved mat.Dense
	if group := p.Ages[x]; !group.IsOpen() {
		block.Scale(group.Width, block)
		solved.Exp(block)
		spread(s.reach, solved.Slice(0, k, 0, k), 1)
		spread(s.years, solved.Slice(0, k, k, 2*k), 1)
		return s, nil
	}
	if state := p.trap(x); state >= 0 {
		return s, &TrapError{state}
	}
	if err := solved.Inverse(block.Slice(0, k, 0, k)); err != nil {
		return s, fmt.Errorf("age %s: the rates out of the living states are too near zero to close the table",
			p.Ages[x])
	}
	spread(s.years, &solved, -1)
	return s, nil
}

// trap returns a state from which no absorbing one can be reached in a group,
// or -1. It prefers one with no exit at all to those that only lead there.
func (p Process) trap(x int) int {
	ends := slices.Clone(p.Absorbing)
	for range ends {
		for i := range ends {
			for j := range ends {
				ends[i] = ends[i] || ends[j] && p.rate(x, i, j) > 0
			}
		}
	}
	for i := range ends {
		exits := 0.0
		for j := range ends {
			exits += p.rate(x, i, j)
		}
		if !ends[i] && exits == 0 {
			return i
		}
	}
	return slices.Index(ends, false)
}

func (p Process) validate(start []float64) error {
	k := len(p.Absorbing)
	switch total := floats.Sum(start); {
	case len(p.Ages) == 0 || len(p.Rates) != len(p.Ages):
		return fmt.Errorf("%d matrices of rates were given for %d age groups; "+
			"there must be one for each, and at least one", len(p.Rates), len(p.Ages))
	case len(start) != k:
		return fmt.Errorf("the cohort starts in %d states, but there are %d", len(start), k)
	case !(total > 0) || math.IsInf(total, 0) || slices.Min(start) < 0:
		return errors.New("the cohort must start with a finite number above zero, and none below zero in any state")
	}
	for x, group := range p.Ages {
		if !(group.Width > 0) || x > 0 && !(math.Abs(p.Ages[x-1].End()-group.Start) < 1e-9) {
			return fmt.Errorf("age %s: a group needs a width above 0 and must follow on from the one before", group)
		}
		if len(p.Rates[x]) != k || slices.ContainsFunc(p.Rates[x], func(row []float64) bool { return len(row) != k }) {
			return fmt.Errorf("age %s: the rates must have a row and a column for each of the %d states", group, k)
		}
		for i := range k {
			for j := range k {
				if rate := p.rate(x, i, j); !(rate >= 0 && rate <= maxRate) {
					return fmt.Errorf("age %s: a rate is %g; it must lie between 0 and a million a year", group, rate)
				}
			}
		}
	}
	return nil
}

func square(n int) [][]float64 { return slices.Collect(slices.Chunk(make([]float64, n*n), n)) }

// times multiplies a row vector by a square matrix.
func times(row []float64, m [][]float64) []float64 {
	product := make([]float64, len(row))
	for i, weight := range row {
		floats.AddScaled(product, weight, m[i])
	}
	return product
}

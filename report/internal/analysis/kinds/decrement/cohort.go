package decrement

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"gonum.org/v1/gonum/floats"
)

// follow returns the table of a cohort.
func (tr *transitions) follow(start []float64) (*decrement.StateTable, error) {
	t, err := tr.process.Table(start)
	w := len(tr.process.Ages) - 1
	trap, trapped := errors.AsType[*decrement.TrapError](err)
	switch {
	case trapped:
		return nil, tr.trapError(trap.State)
	case err != nil:
		return nil, tr.Errorf(w, "%v; correct the data", err)
	}
	switch last := tr.process.Ages[w]; {
	case !last.IsOpen():
		tr.job.Check("closed-last-age", nil).
			Note("The data end with the closed group %s, so years are counted only up to age %g.", last, last.End())
	case !tr.StatesWidth(w):
		tr.job.Check("open-group", nil).Note("The last age, %g, is taken to mean %[1]g and over.", last.Start)
	}
	return t, nil
}

// trapError is for a state with no way out in the open group. It is
// [analysis.Sparse] where the few who were counted there had no exit by chance.
func (tr *transitions) trapError(state int) error {
	w := len(tr.process.Ages) - 1
	name, open, last := tr.states[state], tr.process.Ages[w], tr.exits[w][state]
	err := tr.stateError(w, state, "the state %q has no way out at the last age, %s: no run of moves leads from it to "+
		"a state that ends a life, so people in it would live for ever; add its deaths, or merge the oldest ages",
		name, open)
	switch {
	case last.unexposed:
		return tr.nobodyAtRisk(w, state, err)
	case last.exposure > 0 && last.exposure <= fewInOpenGroup:
		return analysis.Sparse(err, tr.Key,
			msg.T("No death was counted in %q at %s, so people would live there for ever.", msg.Label(name), open))
	}
	return err
}

// Up to fewInOpenGroup person-years can pass with no death: at a rate of 0.05, once in 150 times.
const fewInOpenGroup = 100

// checkGaps looks at the states whose rates are not known at some age. It
// returns, by age and state, whether the future from there depends on rates
// that are unknown and that the cohort itself never meets.
func (tr *transitions) checkGaps(t *decrement.StateTable) ([][]bool, error) {
	ages, radix := tr.process.Ages, floats.Sum(t.Survivors[0])
	unknown := make([][]bool, len(ages)+1)
	unknown[len(ages)] = make([]bool, len(tr.states))
	var errs []error
	for x := len(ages) - 1; x >= 0; x-- {
		unknown[x] = slices.Clone(unknown[x+1])
		for i, state := range tr.exits[x] {
			switch occupied := t.PersonYears[x][i] > 1e-12*radix; {
			case tr.absorbing[i] || state.row >= 0 && !state.unexposed:
			case !occupied:
				unknown[x][i] = true
			case state.unexposed:
				errs = append(errs, tr.nobodyAtRisk(x, i, tr.stateError(x, i, "nobody is at risk in %q at age %s, so "+
					"its rates are unknown, but the cohort passes through it; merge the age with its neighbour, "+
					"or give a rate", tr.states[i], ages[x])))
			default:
				tr.job.Check("no-exits", tr.Key).Repair().Warn("The data have no move out of %q at age %s, "+
					"so nobody in it leaves or dies there.", msg.Label(tr.states[i]), ages[x])
			}
		}
		for range tr.states {
			for _, m := range tr.moves {
				unknown[x][m.from] = unknown[x][m.from] || unknown[x][m.to] && tr.process.Rates[x][m.from][m.to] > 0
			}
		}
	}
	return unknown, analysis.Worst(errs...)
}

// checkLevel looks for a wrong unit in the rates that end a life. At each age
// the middle one of the states stands for all, as a stay in one may be short.
func (tr *transitions) checkLevel() error {
	middle := make([]float64, len(tr.process.Ages))
	for x, rates := range tr.process.Rates {
		ending := make([]float64, len(tr.states))
		for _, m := range tr.moves {
			if tr.absorbing[m.to] {
				ending[m.from] += rates[m.from][m.to]
			}
		}
		ending = slices.DeleteFunc(ending, func(rate float64) bool { return rate == 0 })
		if len(ending) > 0 {
			slices.Sort(ending)
			middle[x] = ending[(len(ending)-1)/2]
		}
	}
	all := make([]int, len(tr.states))
	for i := range all {
		all[i] = i
	}
	return tr.schedule(all...).CheckRates(tr.job, middle, input.Exits)
}

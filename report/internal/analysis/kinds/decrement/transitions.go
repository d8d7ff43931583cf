package decrement

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// transitions are the rates of one group.
type transitions struct {
	*stateSpace
	tidy.Group // one row of each age
	process    decrement.Process
	moves      []move    // in the order of the data
	years      float64   // by which the column of those at risk is multiplied to give person-years
	exits      [][]exits // [age][state]
}

// exits is what the data say of one state at one age.
type exits struct {
	row      int     // a row out of the state, or -1
	deaths   float64 // events that end a life
	exposure float64 // 0 where it is not given
	// unexposed marks a state with nobody at risk, whose rates are unknown.
	unexposed bool
}

func (sp *stateSpace) read(g tidy.Group) (*transitions, error) {
	byAge, firsts, grid, err := input.SplitByAge(g)
	if err != nil {
		return nil, err
	}
	tr := &transitions{stateSpace: sp, Group: firsts, process: decrement.Process{Ages: grid, Absorbing: sp.absorbing}}
	if tr.years, err = sp.yearsAtRisk(g); err != nil {
		return nil, err
	}
	var errs []error
	k, given := len(sp.states), 0
	for x, rows := range byAge {
		tr.process.Rates = append(tr.process.Rates, slices.Collect(slices.Chunk(make([]float64, k*k), k)))
		tr.exits = append(tr.exits, slices.Repeat([]exits{{row: -1}}, k))
		seen := map[move]bool{}
		for _, row := range rows {
			switch m := sp.moveAt(row); {
			case m.from == m.to || sp.absorbing[m.from]:
			case seen[m]:
				errs = append(errs,
					tr.moveError(x, row, "is given twice; remove one row, or add the column that tells them apart"))
			default:
				seen[m] = true
				errs = append(errs, tr.readMove(x, row, m))
			}
		}
		given += len(seen)
	}
	if absent := len(tr.moves)*len(grid) - given; absent > 0 {
		sp.job.Check("absent-rows", g.Key).Repair().In("moves").
			Note("Where a move has no row at an age, nobody is taken to make it there (%d {1|case|cases}).", absent)
	}
	return tr, analysis.Worst(append(errs, tr.checkEventsWithNobody(byAge)...)...)
}

// yearsAtRisk returns the years over which a group's events were counted, if they stand beside a population, or else 1.
func (sp *stateSpace) yearsAtRisk(g tidy.Group) (float64, error) {
	if !sp.hasCounts() || sp.exposure.Name != "population" {
		return 1, nil
	}
	years, err := input.Counts{Job: sp.job, Option: "data", Period: input.AssumePeriod}.Years(g)
	if check := sp.job.Check("exposure", nil); years == 1 {
		check.Note("The population in each state is taken as the person-years lived in it.")
	} else {
		check.Note("The population in each state, times %g years, is taken as the person-years lived in it.", years)
	}
	return years, err
}

func (tr *transitions) moveError(x, row int, format string, args ...any) error {
	return tr.RowErrorf(row, "the move from %q to %q at age %s %s",
		tr.from.Text(row), tr.to.Text(row), tr.process.Ages[x], fmt.Sprintf(format, args...))
}

// readMove reads the rate of one row: from its counts if it has both, or else as given.
func (tr *transitions) readMove(x, row int, m move) error {
	events, atRisk, rate := numberAt(tr.events, row), numberAt(tr.exposure, row), numberAt(tr.rate, row)
	state := &tr.exits[x][m.from]
	switch {
	case events < 0 || atRisk < 0 || rate < 0:
		return tr.moveError(x, row, "has a negative count or rate; correct it")
	case events >= 0 && atRisk > 0:
		rate, state.exposure = events/(atRisk*tr.years), atRisk*tr.years
	case atRisk == 0 && (events > 0 || events == 0 && tidy.IsMissing(rate)):
		rate, state.unexposed = 0, true
	case tidy.IsMissing(rate):
		return tr.moveError(x, row, "has no rate, and lacks its events or its exposure; fill it in")
	}
	if rate > 1e6 {
		return tr.moveError(x, row, "has a rate of %g a year; check the units", rate)
	}
	if tr.absorbing[m.to] && events > 0 {
		state.deaths += events
	}
	if state.row < 0 {
		state.row = row
	} else if before := numberAt(tr.exposure, state.row); max(before, atRisk) > 1.001*min(before, atRisk) {
		tr.job.Check("exposure", tr.Key).In("moves").Warn("At age %s the moves out of %q have different exposures, "+
			"%g and %g, though the same people are at risk of each.",
			tr.process.Ages[x], msg.Label(tr.states[m.from]), before, atRisk)
	}
	tr.moves = result.AppendNew(tr.moves, m)
	tr.process.Rates[x][m.from][m.to] = rate
	return nil
}

// checkEventsWithNobody returns an error for each row with events and nobody at
// risk. Whether chance explains that can be told only once all ages are read.
func (tr *transitions) checkEventsWithNobody(byAge [][]int) (errs []error) {
	for x, rows := range byAge {
		for _, row := range rows {
			m, events := tr.moveAt(row), numberAt(tr.events, row)
			if m.from != m.to && !tr.absorbing[m.from] && events > 0 && numberAt(tr.exposure, row) == 0 {
				err := tr.moveError(x, row, "has %g events but nobody at risk; "+
					"correct the exposure, or merge the age with its neighbour", events)
				errs = append(errs, tr.nobodyAtRisk(x, m.from, err))
			}
		}
	}
	return errs
}

// nobodyAtRisk marks the error of a state that is empty at some age as [analysis.Sparse], if it is thinly peopled.
func (tr *transitions) nobodyAtRisk(x, state int, err error) error {
	return tr.schedule(state).ThinAt(x, err, msg.T("Nobody is at risk in %q at age %s, so its rates are unknown.",
		msg.Label(tr.states[state]), tr.process.Ages[x]))
}

// schedule returns the deaths and person-years of some states together, which are zero where the data have rates.
func (tr *transitions) schedule(states ...int) input.Schedule {
	n := len(tr.process.Ages)
	s := input.Schedule{Group: tr.Group, Ages: tr.process.Ages}
	s.Deaths, s.Exposure = make([]float64, n), make([]float64, n)
	for x := range n {
		for _, i := range states {
			s.Deaths[x] += tr.exits[x][i].deaths
			s.Exposure[x] += tr.exits[x][i].exposure
		}
	}
	return s
}

// stateError returns an error at a row out of a state at an age, or failing that at any row of the age.
func (tr *transitions) stateError(x, state int, format string, args ...any) error {
	if row := tr.exits[x][state].row; row >= 0 {
		return tr.RowErrorf(row, format, args...)
	}
	return tr.Errorf(x, format, args...)
}

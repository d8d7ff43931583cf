package decrement

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A stateSpace is data with one row for each move and age, and the states that they name.
type stateSpace struct {
	job                    *analysis.Job
	table                  *tidy.Table
	from, to               *tidy.Column
	events, exposure, rate *tidy.Column // may be nil

	states    []string // first those with a move out of them
	origins   int      // how many those are
	absorbing []bool   // by state
}

// maxStates bounds the work, which grows with the fourth power of the states.
const maxStates = 60

// readStateSpace reads the states of a job's data, and settles the option absorbing.
func readStateSpace(job *analysis.Job, opt *multistateOptions) (*stateSpace, error) {
	t, err := job.Data()
	if err != nil {
		return nil, err
	}
	sp := &stateSpace{job: job, table: t}
	if err := sp.findColumns(); err != nil {
		return nil, err
	}
	if err := sp.findStates(); err != nil {
		return nil, err
	}
	return sp, sp.chooseAbsorbing(opt)
}

func (sp *stateSpace) findColumns() error {
	job, t := sp.job, sp.table
	if err := job.Need("data", t, "age"); err != nil {
		return err
	}
	sp.from, sp.to = input.Find(t, "from"), input.Find(t, "to")
	if sp.from == nil || sp.to == nil {
		return job.Need("data", t, "from", "to")
	}
	columns := numberColumns{table: t}
	columns.errs.Add(input.Reserve(job, "data", t, "state", "move", "moves", "years", "share", "chance"))
	sp.events, sp.exposure = columns.find("events", "deaths"), columns.find("exposure", "population")
	sp.rate = columns.find("rate", "mx")
	if columns.errs.Len() == 0 && sp.rate == nil && !sp.hasCounts() {
		return job.Errorf("data", "moves need events and exposure, or a rate, but the columns of %q are %s; "+
			"name them in the dataset with columns: {events: HEADER}", t.Name, diag.Some(t.Names(), 12))
	}
	return columns.errs.Err()
}

func (sp *stateSpace) hasCounts() bool { return sp.events != nil && sp.exposure != nil }

func (sp *stateSpace) isMove(row int) bool { return sp.from.Text(row) != sp.to.Text(row) }

func (sp *stateSpace) findStates() error {
	t := sp.table
	moves := tidy.Group{Table: t}
	var errs diag.List
	for row := range t.Len() {
		if sp.from.Text(row) == "" || sp.to.Text(row) == "" {
			errs.Addf(t.Pos(row), "the state that this move comes from or goes to is missing; fill it in")
		} else if sp.isMove(row) {
			moves.Rows = append(moves.Rows, row)
		}
	}
	for _, row := range moves.Firsts(sp.from.Name) {
		sp.states = append(sp.states, sp.from.Text(row))
	}
	sp.origins = len(sp.states)
	for _, row := range t.All().Firsts(sp.to.Name) {
		sp.states = result.AppendNew(sp.states, sp.to.Text(row))
	}
	switch stays := t.Len() - len(moves.Rows); {
	case errs.Len() > 0:
		return errs.Err()
	case sp.origins == 0:
		return sp.job.Errorf("data", "%q has no move from one state to another; check the columns from and to", t.Name)
	case len(sp.states) > maxStates:
		return sp.job.Errorf("data", "%q has %d states, and the limit is %d; "+
			"merge some, or check the columns from and to", t.Name, len(sp.states), maxStates)
	case stays > 0:
		sp.job.Check("same-state", nil).Repair().
			Note("Staying in a state is no move, so rows from a state to itself were left out (%d).", stays)
	}
	return nil
}

// stateNamed returns the place of the state that an option names.
func (sp *stateSpace) stateNamed(option, name string) (int, error) {
	if i := slices.Index(sp.states, name); i >= 0 {
		return i, nil
	}
	return 0, sp.job.Errorf(option, "there is no state %q; %s", name, diag.Suggest(name, sp.states))
}

// A move is a pair of states.
type move struct{ from, to int }

func (sp *stateSpace) moveAt(row int) move {
	return move{slices.Index(sp.states, sp.from.Text(row)), slices.Index(sp.states, sp.to.Text(row))}
}

func (sp *stateSpace) chooseAbsorbing(opt *multistateOptions) error {
	sp.absorbing = make([]bool, len(sp.states))
	if opt.Absorbing == nil {
		opt.Absorbing = sp.states[sp.origins:]
		sp.reportAbsorbing(opt.Absorbing)
	}
	var errs diag.List
	for k, name := range opt.Absorbing {
		i, err := sp.stateNamed(fmt.Sprint("absorbing.", k), name)
		if err != nil {
			errs.Add(err)
			continue
		}
		sp.absorbing[i] = true
		if i < sp.origins {
			sp.job.Check("absorbing-states", nil).Repair().
				Note("%q is declared to end a life, so the moves out of it are left out.", msg.Label(name))
		}
	}
	for i := sp.origins; i < len(sp.states) && errs.Len() == 0; i++ {
		if name := sp.states[i]; !sp.absorbing[i] {
			row := slices.IndexFunc(sp.table.Rows(), func(row int) bool { return sp.to.Text(row) == name })
			errs.Addf(sp.table.Pos(row), "the state %q has no way out at any age; "+
				"add its moves, correct its spelling, or list it under absorbing", name)
		}
	}
	return errs.Err()
}

var deathWord = lazy.Regexp(`(?i)^(dead|deaths?|died|deceased)(\W|_|$)`)

// reportAbsorbing says which states were taken to end a life. Beside death,
// another may be a misspelling or a state whose rows were forgotten.
func (sp *stateSpace) reportAbsorbing(states []string) {
	check := sp.job.Check("absorbing-states", nil).In("states")
	switch doubtful := slices.DeleteFunc(slices.Clone(states), deathWord().MatchString); {
	case len(states) > 1 && len(doubtful) > 0:
		check.Warn("No move leads out of %s, so no years are counted there, as if it were death. "+
			"If that is meant, list the states that end a life under absorbing.", msg.Some(msg.Labels(doubtful), 8))
	case len(states) > 0:
		check.Note("No move leads out of %s, which {1|is|are} taken to end a life.", msg.Some(msg.Labels(states), 8))
	}
}

// chooseStart returns the cohort at the first age, by state.
func (sp *stateSpace) chooseStart(opt *multistateOptions) ([]float64, error) {
	if !opt.Start.IsSet() {
		opt.Start.First = new(sp.defaultStart())
	}
	var shares config.Map[float64]
	if opt.Start.First != nil {
		shares = config.Map[float64]{{Key: *opt.Start.First, Value: 1}}
	} else {
		shares = *opt.Start.Second
	}
	start := make([]float64, len(sp.states))
	for _, share := range shares {
		option := "start." + share.Key
		i, err := sp.stateNamed(option, share.Key)
		if err != nil {
			return nil, err
		}
		if sp.absorbing[i] {
			return nil, sp.job.Errorf(option,
				"the cohort cannot start in %q, which ends a life; choose a living state", share.Key)
		}
		start[i] = share.Value
	}
	total := floats.Sum(start)
	if total == 0 {
		return nil, sp.job.Errorf("start", "nobody starts in any state; give a share above 0")
	}
	if tidy.Significant(total, 9) != 1 {
		sp.job.Check("starting-state", nil).
			Note("The starting shares add up to %.10g, and are taken in proportion.", total)
	}
	floats.Scale(opt.Radix/total, start)
	return start, nil
}

// defaultStart returns the first living state that no move leads to, or else the first of all.
func (sp *stateSpace) defaultStart() string {
	entered := slices.Clone(sp.absorbing)
	for row := range sp.table.Len() {
		if m := sp.moveAt(row); m.from != m.to {
			entered[m.to] = true
		}
	}
	check := sp.job.Check("starting-state", nil)
	if i := slices.Index(entered, false); i >= 0 {
		check.Note("The whole cohort starts in %q, which no move leads to.", msg.Label(sp.states[i]))
		return sp.states[i]
	}
	first := sp.states[max(slices.Index(sp.absorbing, false), 0)]
	check.Note("The whole cohort starts in %q, the first state of the data.", msg.Label(first))
	return first
}

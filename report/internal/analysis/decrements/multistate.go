package decrements

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[multistateOptions]{
		Name: "multistate", Run: runMultistate,
		Doc: "The increment-decrement life table of any states, with the years expected in each.",
	})
}

type multistateOptions struct {
	Start     config.Either[string, config.Map[float64]] `yaml:"start" min:"0" max:"1e15" doc:"The state in which the cohort starts, or its shares by state; by default the first state that no move leads to, or else the first of the data."`
	Absorbing []string                                   `yaml:"absorbing" doc:"The states that end a life, such as dead; by default those with no move out of them."`
	Radix     float64                                    `yaml:"radix" default:"100000" min:"1e-9" max:"1e15" doc:"The size of the cohort at the first age."`
}

var multistateMethod = result.Method{
	Summary: msg.T("The rates of moving between the living states form a matrix Q for each age group, with minus all exits, death included, on its diagonal. They are constant within the group, " +
		"and depend on age and present state alone, not on the past or on the time spent in the state. The matrix exponential then gives the survivors and the years lived exactly, with any number of return moves."),
	Formulas: []string{`\mathbf{l}_{x+n} = \mathbf{l}_x\,e^{n\mathbf{Q}}`, `{}_n\mathbf{L}_x = \mathbf{l}_x \int_0^n e^{t\mathbf{Q}}\,dt`, `\mathbf{L}_\omega = -\mathbf{l}_\omega\,\mathbf{Q}^{-1}`},
	References: []string{
		"Schoen, R. (1988). Modeling Multigroup Populations.",
		"Van Loan, C. F. (1978). Computing integrals involving the matrix exponential. IEEE Transactions on Automatic Control 23.",
	},
}

func runMultistate(job *analysis.Job, opt *multistateOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	layout, err := newMoveLayout(job, data)
	if err != nil {
		return err
	}
	if err := layout.chooseAbsorbing(opt); err != nil {
		return err
	}
	start, err := layout.chooseStart(opt)
	if err != nil {
		return err
	}
	out := newStateOutput(start)
	if err := analysis.Each(job, data.Groups("age", layout.from.Name, layout.to.Name), func(g tidy.Group) error {
		s, err := layout.read(g)
		if err != nil {
			return err
		}
		return out.add(s)
	}); err != nil {
		return err
	}
	out.publish(job)
	job.Result.Method = multistateMethod
	return nil
}

func (y *moveLayout) state(option, name string) (int, error) {
	if i, ok := y.states.places[name]; ok {
		return i, nil
	}
	return 0, y.job.Errorf(option, "there is no state %q; %s", name, diag.Suggest(name, y.states.list))
}

var deathWord = lazy.Regexp(`(?i)^(dead|deaths?|died|deceased)(\W|_|$)`)

func (y *moveLayout) chooseAbsorbing(opt *multistateOptions) error {
	y.absorbing = make([]bool, len(y.states.list))
	if opt.Absorbing == nil {
		opt.Absorbing = y.states.list[y.left:]
		y.reportAbsorbing(opt.Absorbing)
	}
	var errs diag.List
	for k, name := range opt.Absorbing {
		i, err := y.state(fmt.Sprint("absorbing.", k), name)
		if errs.Add(err); err != nil {
			continue
		}
		if y.absorbing[i] = true; i < y.left {
			y.job.Check("absorbing-states", nil).Repair().Note("%q is declared to end a life, so the moves out of it are left out.", name)
		}
	}
	for i := y.left; i < len(y.absorbing) && errs.Len() == 0; i++ {
		if name := y.states.list[i]; !y.absorbing[i] {
			row := slices.IndexFunc(y.table.Rows(), func(row int) bool { return y.to.Text(row) == name })
			errs.Addf(y.table.Pos(row), "the state %q has no way out at any age; add its moves, correct its spelling, or list it under absorbing", name)
		}
	}
	return errs.Err()
}

// reportAbsorbing says which states were taken to end a life. Beside death,
// another may be a misspelling or a state whose rows were forgotten.
func (y *moveLayout) reportAbsorbing(states []string) {
	check := y.job.Check("absorbing-states", nil).In("states")
	switch doubtful := slices.DeleteFunc(slices.Clone(states), deathWord().MatchString); {
	case len(states) > 1 && len(doubtful) > 0:
		check.Warn("No move leads out of %s, so no years are counted there, as if it were death. If that is meant, list the states that end a life under absorbing.", diag.Some(doubtful, 8))
	case len(states) > 0:
		check.Note("No move leads out of %s, which is taken to end a life.", diag.Some(states, 8))
	}
}

// chooseStart returns the cohort at the first age, by state.
func (y *moveLayout) chooseStart(opt *multistateOptions) ([]float64, error) {
	if !opt.Start.IsSet() {
		entered := slices.Clone(y.absorbing)
		for row := range y.table.Len() {
			i := y.states.places[y.to.Text(row)]
			entered[i] = entered[i] || y.isMove(row)
		}
		first, why := slices.Index(entered, false), "which no move leads to"
		if first < 0 {
			first, why = max(slices.Index(y.absorbing, false), 0), "the first state of the data"
		}
		opt.Start.First = &y.states.list[first]
		y.job.Check("starting-state", nil).Note("The whole cohort starts in %q, %s.", *opt.Start.First, why)
	}
	var shares config.Map[float64]
	if opt.Start.First != nil {
		shares = append(shares, config.Entry[float64]{Key: *opt.Start.First, Value: 1})
	} else {
		shares = *opt.Start.Second
	}
	start := make([]float64, len(y.absorbing))
	for _, e := range shares {
		i, err := y.state("start."+e.Key, e.Key)
		if err != nil {
			return nil, err
		}
		if start[i] = e.Value; y.absorbing[i] {
			return nil, y.job.Errorf("start."+e.Key, "the cohort cannot start in %q, which ends a life; choose a living state", e.Key)
		}
	}
	total := floats.Sum(start)
	if total == 0 {
		return nil, y.job.Errorf("start", "nobody starts in any state; give a share above 0")
	}
	if tidy.Significant(total, 9) != 1 {
		y.job.Check("starting-state", nil).Note("The starting shares add up to %.10g, and are taken in proportion.", total)
	}
	floats.Scale(opt.Radix/total, start)
	return start, nil
}

type stateOutput struct {
	start                                       []float64
	radix                                       float64
	table, states, moves, expectancies, summary *tidy.Builder
}

func newStateOutput(start []float64) stateOutput {
	return stateOutput{
		start: start, radix: floats.Sum(start),
		table:        tidy.NewBuilder("table", msg.T("The life table by state")),
		states:       tidy.NewBuilder("states", msg.T("The years expected in each state")),
		moves:        tidy.NewBuilder("moves", msg.T("Moves between the states")),
		expectancies: tidy.NewBuilder("expectancies", msg.T("The years expected in each state, by present state")),
		summary:      tidy.NewBuilder("summary", msg.T("The years expected in all states together")),
	}
}

func (o stateOutput) add(s *transitions) error {
	ages := s.process.Ages
	w := len(ages) - 1
	t, err := s.process.Table(o.start)
	if trap := (*decrement.TrapError)(nil); errors.As(err, &trap) {
		return s.stateError(w, trap.State, "the state %q has no way out at the last age, %s: no run of moves leads from it to a state that ends a life, so people in it would live for ever; add its deaths, or merge the oldest ages",
			s.states.list[trap.State], ages[w])
	} else if err != nil {
		return s.Errorf(w, "%v; correct the data", err)
	}
	unknown, err := s.checkGaps(t, o.radix)
	if err != nil {
		return err
	}
	s.checkLevel()
	if !ages[w].IsOpen() {
		noteOnce(s.job, "closed-last-age", "The data end with the closed group %s, so years are counted only up to age %g.", ages[w], ages[w].End())
	} else if !s.StatesWidth(w) {
		noteOnce(s.job, "open-group", "The last age, %g, is taken to mean %[1]g and over.", ages[w].Start)
	}
	o.addMoves(s, t)
	o.addExpectancies(s, t, unknown)
	return o.addStates(s, t)
}

// byAge gathers a value for each age group.
func (s *transitions) byAge(value func(x int) float64) []float64 {
	column := make([]float64, len(s.process.Ages))
	for x := range column {
		column[x] = value(x)
	}
	return column
}

func (o stateOutput) addStates(s *transitions, t *decrement.StateTable) error {
	alive := s.byAge(func(x int) (sum float64) {
		for i, l := range t.Survivors[x] {
			if !s.absorbing[i] {
				sum += l
			}
		}
		return sum
	})
	life := floats.Sum(slices.Concat(t.PersonYears...))
	for i, name := range s.states.list {
		key := s.Key.With("state", tidy.Text(name))
		ever, err := s.process.Ever(o.start, i)
		if err != nil {
			return s.Errorf(0, "%v; correct the data", err)
		}
		if s.absorbing[i] {
			o.states.Add(key, tidy.Num("years", tidy.Missing), tidy.Num("share", tidy.Missing), tidy.Num("chance", ever))
			continue
		}
		lived := s.byAge(func(x int) float64 { return t.PersonYears[x][i] })
		later := s.byAge(func(x int) float64 { return floats.Sum(lived[x:]) })
		o.table.Add(key, tidy.Ages(s.process.Ages), tidy.Nums("lx", s.byAge(func(x int) float64 { return t.Survivors[x][i] })),
			tidy.Nums("Lx", lived), tidy.Nums("Tx", later),
			tidy.Nums("ex", s.byAge(func(x int) float64 { return ratio(later[x], alive[x]) })),
			tidy.Nums("share", s.byAge(func(x int) float64 { return ratio(t.Survivors[x][i], alive[x]) })))
		o.states.Add(key, tidy.Num("years", later[0]/o.radix), tidy.Num("share", later[0]/life), tidy.Num("chance", ever))
	}
	o.summary.Add(s.Key, tidy.Num("years", life/o.radix))
	return nil
}

// ratio returns a/b, or an empty cell when b is 0.
func ratio(a, b float64) float64 {
	if b == 0 {
		return tidy.Missing
	}
	return a / b
}

func (o stateOutput) addMoves(s *transitions, t *decrement.StateTable) {
	for _, m := range s.moves {
		rates := s.byAge(func(x int) float64 {
			if s.unexposed[x][m.from] {
				return tidy.Missing
			}
			return s.process.Rates[x][m.from][m.to]
		})
		o.moves.Add(s.Key.With("from", tidy.Text(s.states.list[m.from])).With("to", tidy.Text(s.states.list[m.to])), tidy.Ages(s.process.Ages),
			tidy.Nums("rate", rates), tidy.Nums("moves", s.byAge(func(x int) float64 { return t.Moves[x][m.from][m.to] })))
	}
}

func (o stateOutput) addExpectancies(s *transitions, t *decrement.StateTable, unknown [][]bool) {
	for i, from := range s.states.list {
		for j, state := range s.states.list {
			if s.absorbing[i] || s.absorbing[j] {
				continue
			}
			o.expectancies.Add(s.Key.With("from", tidy.Text(from)).With("state", tidy.Text(state)), tidy.Ages(s.process.Ages),
				tidy.Nums("years", s.byAge(func(x int) float64 {
					if unknown[x][i] {
						return tidy.Missing
					}
					return t.E[x][i][j]
				})))
		}
	}
}

func (o stateOutput) publish(job *analysis.Job) {
	whole := max(int(math.Ceil(4.5-math.Log10(o.radix))), 0) // five digits of the radix
	table := o.table.Table().Describe("share", msg.T("Share of the living"), 4)
	for _, name := range []string{"lx", "Lx", "Tx"} {
		table.Column(name).Digits = whole
	}
	moves := o.moves.Table().Describe("rate", msg.T("Yearly rate"), 5).Describe("moves", msg.T("Moves of the cohort"), whole)
	expectancies := o.expectancies.Table().Describe("from", msg.T("Present state"), tidy.AutoDigits).Describe("years", msg.T("Years expected"), 2)
	table.Across, expectancies.Across = "state", "state"
	job.Add(table, o.states.Table().Describe("years", msg.T("Years expected"), 2).Describe("share", msg.T("Share of life"), 3).Describe("chance", msg.T("Chance of ever being in it"), 4),
		expectancies, moves, o.summary.Table().Describe("years", msg.T("Years expected"), 2))
	job.Result.Summary = "summary"
	stack := marked("states", "Survivors in each state, by age", table, result.Area, "age", "lx")
	years := marked("years", "The years expected in each state, by age", table, result.Area, "age", "ex")
	rates := result.Lines("rates", msg.T("Rates of moving between the states"), byMove(moves), "age", "rate").Logged()
	years.Y.Label = msg.T("Years expected")
	stack.Panels, years.Panels, rates.Panels = table.Keys("state", "age"), table.Keys("state", "age"), table.Keys("state", "age")
	job.Draw(stack, years, rates)
}

// byMove returns the table with one key, such as "well → ill", for its two states. A chapter can still filter on those.
func byMove(moves *tidy.Table) *tidy.Table {
	from, to, both := moves.Column("from").Renamed("from"), moves.Column("to").Renamed("to"), tidy.NewColumn("move", true)
	from.Key, to.Key = false, false
	for row := range moves.Len() {
		both.Append(tidy.Text(from.Text(row)+" → "+to.Text(row)), 1)
	}
	t := moves.Without("from", "to", "move")
	t.Columns = append(t.Columns, both, from, to)
	return t
}

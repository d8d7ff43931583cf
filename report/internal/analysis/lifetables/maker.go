package lifetables

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Maker builds the life tables of one job by one set of rules, and reports what it had to assume.
type Maker struct {
	job       *analysis.Job
	rules     *Rules
	counts    input.Counts
	standards *input.Partners[tidy.Group]
	// used is what some table has drawn on, for the note on the method.
	used struct{ wideGroups, births, ax, ex, kannisto, agesAtDeath bool }
	// sexes holds the groups by their key, for the method hmd. It is nil until [Maker.Meet].
	sexes map[string]tidy.Group
	// witnesses are the groups whose data have a life expectancy of their own.
	witnesses []witness
	settable  bool        // whether the user can set its rules
	trial     bool        // whether it only tries an option for another Maker
	wayOn     *diag.Error // for data with no column to start from
	// explained and warnedOfExtract say that those trials have been made, which one group is enough for.
	explained, warnedOfExtract bool
	openedAt                   age.Group // the last age that was last said to be open
	// oldest remembers the last age of the data.
	oldest struct {
		of  *tidy.Table
		age float64
	}

	// The memory in which one table after another is made.
	asRead, working schedule
	rates, chosen   []float64
	spare           *lifetable.Table // or nil
}

// NewMaker returns a Maker for the table that an option names. Nil rules stand for the defaults.
func NewMaker(job *analysis.Job, option string, rules *Rules) (*Maker, error) {
	m := &Maker{job: job, rules: rules, settable: rules != nil, counts: input.Counts{Job: job, Option: option}}
	if rules == nil {
		m.rules = &Rules{
			Method:     config.ForAll(string(lifetable.Standard)),
			Separation: config.ForAll(string(lifetable.AndreevKingkade)),
		}
		return m, nil
	}
	if err := rules.resolve(job); err != nil {
		return nil, err
	}
	if rules.Standard.IsSet() {
		standard := job.Table(rules.Standard)
		if err := job.Need("standard", standard, "age", "mx", "qx"); err != nil {
			return nil, err
		}
		m.standards = input.PartnersIn(job, "standard", standard, input.AnyYear|input.AnyArea, "age")
	}
	return m, nil
}

// Make builds the life table of a group that has one row an age.
func (m *Maker) Make(g tidy.Group) (Table, error) {
	if m.usesHMD(string(input.Sex(g.Key))) {
		return m.makeHMD(g)
	}
	s, err := m.read(g)
	if err != nil {
		return Table{}, err
	}
	if err := m.readExtract(s); err != nil {
		return Table{}, err
	}
	m.asRead = *s
	made, err := m.makeFrom(s)
	if err != nil {
		return Table{}, m.explain(&m.asRead, err)
	}
	m.warnOfExtract(&m.asRead)
	return made, nil
}

func (m *Maker) makeFrom(s *schedule) (Table, error) {
	g := s.Group
	opt, err := m.Options(g.Key)
	if err != nil {
		return Table{}, err
	}
	own := s.ownTable()
	for _, step := range []func(*schedule) error{
		m.closeByDeaths, m.regroupCounts, m.dropEmptyTail, m.choose, m.applyAx, m.close,
	} {
		if err := step(s); err != nil {
			return Table{}, err
		}
	}
	t, err := m.build(s, opt)
	if err != nil {
		return Table{}, err
	}
	m.reportRules(s, t, opt)
	m.witness(s.whole, own, t)
	made := Table{Key: g.Key, Table: t, Projected: projectedOf(g)}
	if s.counted {
		made.Observed, made.Exposure = s.Deaths[:len(s.Ages)], s.Exposure[:len(s.Ages)]
	}
	if grid, err := m.targetGrid(t.Ages); err != nil {
		return Table{}, err
	} else if !slices.Equal(grid, t.Ages) {
		if made.Table, err = t.Regroup(grid); err != nil {
			return Table{}, g.Errorf(0, "%v", err)
		}
	}
	return made, m.checkLevel(s, made)
}

// Options returns the rule by which a group's death rates become a life table.
func (m *Maker) Options(key tidy.Key) (lifetable.Options, error) {
	sex := input.Sex(key)
	method, methodErr := input.ForSex(m.job, "method", m.rules.Method, string(sex))
	separation, err := input.ForSex(m.job, "separation", m.rules.Separation, string(sex))
	if err = cmp.Or(methodErr, err); err != nil {
		return lifetable.Options{}, err
	}
	opt := lifetable.Options{
		Method: lifetable.Method(method), Separation: lifetable.Separation(separation), Sex: sex, Radix: m.rules.Radix,
	}
	if opt.Method != lifetable.Sirken {
		return opt, nil
	}
	g, err := m.standards.One(key)
	if err != nil {
		return opt, err
	}
	g, grid, err := g.ByAge()
	opt.Standard = &lifetable.Input{Ages: grid, M: g.Numbers("mx"), Q: g.Numbers("qx"), A: g.Numbers("ax")}
	return opt, err
}

// applyAx lays the configuration's values of a over those of the data.
func (m *Maker) applyAx(s *schedule) error {
	if m.rules.Fraction == nil && m.rules.Ax == nil {
		return nil
	}
	if s.ax == nil {
		s.ax = input.Unknown(len(s.Ages))
	}
	for i, group := range s.Ages {
		if m.rules.Fraction != nil && group.Start >= 5 && !group.IsOpen() && math.IsNaN(s.ax[i]) {
			s.ax[i] = *m.rules.Fraction * group.Width
		}
	}
	for _, e := range m.rules.Ax {
		x, err := strconv.ParseFloat(e.Key, 64)
		if i := s.Ages.Index(x); err == nil && i >= 0 && !s.Ages[i].IsOpen() {
			s.ax[i] = e.Value
			continue
		}
		return diag.Errorf(e.Pos,
			"no closed age group starts at %q; give ax by the first age of a group, as in {0: 0.1}", e.Key)
	}
	return nil
}

func (m *Maker) build(s *schedule, opt lifetable.Options) (*lifetable.Table, error) {
	n := len(s.Ages)
	in := lifetable.Input{Ages: s.Ages, M: s.m[:n], Q: s.q[:n], LastE: s.lastE}
	if s.ax != nil {
		in.A = s.ax[:n]
	}
	for i, group := range s.Ages[:n-1] {
		if opt.Standard != nil && !slices.Contains(opt.Standard.Ages, group) {
			return nil, s.errorf(i, "the standard %q has no ages %s; give it the same age groups as the data",
				m.rules.Standard, group)
		}
	}
	t := m.spare
	if m.spare = nil; t == nil {
		t = new(lifetable.Table)
	}
	err := t.Rebuild(in, opt)
	if err == nil && s.extend {
		if in.LastE, err = m.extend(s, t); err == nil {
			in.M[n-1] = math.NaN()
			if !t.Ages[n-1].IsOpen() && math.IsNaN(in.Q[n-1]) {
				in.M[n-1] = t.M[n-1]
			}
			err = t.Rebuild(in, opt)
		}
	}
	if at, ok := errors.AsType[*lifetable.Error](err); ok {
		return nil, s.errorf(at.Row, "%v; correct the data", at)
	}
	return t, err
}

// reportRules tells the reader where the rules gave way or had to guess.
func (m *Maker) reportRules(s *schedule, t *lifetable.Table, opt lifetable.Options) {
	if len(t.Repairs) > 0 {
		repaired := make([]age.Group, len(t.Repairs))
		for i, repair := range t.Repairs {
			repaired[i] = t.Ages[repair.Row]
		}
		m.job.Check("constant-hazard", s.Key).Repair().Note("A constant hazard was assumed at {1|age|ages} %s, "+
			"where the method gives no valid probability. The death rate at %s is %.4g.",
			msg.Some(repaired, 6), repaired[0], t.M[t.Repairs[0].Row])
	}
	wide := func(g age.Group) bool { return g.Width != 1 && !g.IsOpen() }
	m.used.wideGroups = m.used.wideGroups || slices.ContainsFunc(t.Ages, wide)
	first := t.Ages[0]
	switch {
	case first.Start > 0 || first.IsOpen() || !math.IsNaN(at(s.ax, 0)):
	case first.Width > 1:
		NoteNoInfants(m.job, first)
	case first.Width == 1 && opt.Sex == lifetable.Both && opt.Separation != lifetable.NoSeparation:
		m.job.Check("separation", nil).
			Note("Where a table is not for one sex, the separation factors are the mean of the male and female ones.")
	}
	if s.ax != nil && slices.ContainsFunc(s.ax[:len(s.Ages)-1], func(a float64) bool { return !math.IsNaN(a) }) {
		m.used.ax = true
		m.job.Check("supplied-ax", nil).Note("Where ax is supplied, it is used in place of the method's own value.")
	}
}

// NoteNoInfants tells the reader what follows from a first age group of several years.
func NoteNoInfants(job *analysis.Job, first age.Group) {
	job.Check("no-infant-group", nil).Once().Note("Infants are not counted apart from ages %s, "+
		"so no separation rule applies and life expectancy at birth is approximate.", first)
}

// checkLevel stops a table whose level points to a wrong unit, and warns of an unlikely one.
func (m *Maker) checkLevel(s *schedule, t Table) error {
	whole := s.Schedule
	whole.Ages = t.Ages // no more than the data have rows
	if err := whole.CheckExpectancy(m.job, t.E[0]); err != nil {
		return err
	}
	return whole.CheckRates(m.job, t.M, input.AllDeaths)
}

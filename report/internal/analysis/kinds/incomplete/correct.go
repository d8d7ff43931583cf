package incomplete

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A correction is a study with the life tables before and after it.
type correction struct {
	*study
	before, after *lifetable.Table
	// children is nil where the ages under 5 were corrected as the adults were.
	children *lifetables.ChildEstimate
}

// A childSource is the child mortality of one group of the table under childhood.
type childSource struct {
	tidy.Group
	lifetables.ChildEstimate
}

// readChildhood returns nil if the option is not set.
func readChildhood(job *analysis.Job, ref config.Ref) (*input.Partners[childSource], error) {
	if !ref.IsSet() {
		return nil, nil
	}
	sources, err := childSources(job, job.Table(ref))
	if err != nil {
		return nil, err
	}
	return input.NewPartners(job, "childhood", ref.String(), sources, input.AnyYear|input.StatedSex), nil
}

func childSources(job *analysis.Job, t *tidy.Table) (sources []childSource, err error) {
	if t.Has("age") && !lifetables.IsFromMothers(t) {
		tables, err := lifetables.Read(job, "childhood", t)
		if err != nil {
			return nil, err
		}
		return analysis.Map(job, tables, func(table lifetables.Table) (childSource, error) {
			s := childSource{Group: tidy.Group{Key: table.Key}}
			q5, err := modeltable.Q5.Of(table.Table)
			if err != nil {
				return s, job.Errorf("childhood", "%q does not give survival from birth to age 5; name a table that "+
					"does",
					t.Name)
			}
			s.ChildEstimate = lifetables.ChildEstimate{Q5: q5, Q0: math.NaN(), Date: lifetables.DateOf(table.Key)}
			if table.Ages[0].Width == 1 {
				s.Q0 = table.Q[0]
			}
			return s, nil
		})
	}
	if err := job.Need("childhood", t, "q5"); err != nil {
		return nil, err
	}
	return analysis.MapReference(job, t.Name, t.Groups("age"), func(g tidy.Group) (childSource, error) {
		if lifetables.IsFromMothers(t) {
			return childSource{g, lifetables.FromMothers(g)}, nil
		}
		return childRow(g)
	})
}

// childRow reads q5, and q0 and the date if they are there, from a group with one row.
func childRow(g tidy.Group) (childSource, error) {
	number := func(name string) float64 { return append(g.Numbers(name), math.NaN())[0] }
	s := childSource{g, lifetables.ChildEstimate{Q5: number("q5"), Q0: number("q0"), Date: number("date")}}
	if !isKnown(s.Date) {
		s.Date = lifetables.DateOf(g.Key)
	}
	switch {
	case len(g.Rows) > 1:
		return s, g.Errorf(1, "this row repeats an earlier one; remove it, or add a column that tells them apart")
	case !isKnown(s.Q5) && input.IsEmpty(g):
		return s, input.LeaveOutEmpty(g.Errorf(0, "q5 is missing; fill it in"), g.Key)
	case !(s.Q5 > 0 && s.Q5 < 0.8) || s.Q0 <= 0 || s.Q0 > s.Q5:
		return s, g.Errorf(0, "q5 must be a probability under 0.8, and q0 no greater; correct them, "+
			"or if they are per 1,000, declare the units of the dataset")
	}
	return s, nil
}

// correct divides the rates by the chosen estimate, and joins them to child mortality if there is a source of it.
func (s *study) correct(job *analysis.Job, children *input.Partners[childSource]) (c correction, err error) {
	c.study = s
	recorded := s.recorded()
	in := lifetable.Input{Ages: recorded.Ages, M: recorded.Rates}
	floats.Scale(math.Exp(s.chosen.growth*s.lag), in.M) // the people at risk are those at the time of the deaths
	if c.before, err = s.build(in); err != nil {
		return c, err
	}
	floats.Scale(1/s.chosen.completeness, in.M)
	if children == nil {
		s.noteChildrenAssumed(job)
	} else {
		source, err := children.One(s.key)
		if err != nil {
			return c, err
		}
		if in, err = s.join(job, source.ChildEstimate, in); err != nil {
			return c, err
		}
		c.children = &source.ChildEstimate
		lifetables.CheckDates(job, s.key, source.Date, s.date)
	}
	if c.after, err = s.build(in); err != nil {
		return c, err
	}
	c.reviewChildren(job)
	return c, recorded.CheckExpectancy(job, c.after.E[0])
}

func (s *study) build(in lifetable.Input) (*lifetable.Table, error) {
	t, err := lifetable.New(in, lifetable.Options{Sex: input.Sex(s.key)})
	if err != nil {
		return nil, s.deaths.Errorf(0, "%v; correct the data", err)
	}
	return t, nil
}

// join puts an estimate of child mortality in place of the rates under age 5.
func (s *study) join(
	job *analysis.Job, child lifetables.ChildEstimate, adults lifetable.Input,
) (lifetable.Input, error) {
	if !isKnown(child.Q0) {
		model, err := modeltable.Solve(modeltable.LogQuadratic{Sex: input.Sex(s.key)}, modeltable.Q5, child.Q5)
		if err != nil {
			return adults, s.key.Wrap(job.Errorf("childhood", "%v; give q0 as well", err))
		}
		child.Q0 = model.Q[0]
		job.Check("infant-share", nil).Repair().
			Note("The deaths under 5 are split between infants and the ages 1-4 by the log-quadratic model.")
	}
	rates := adults.M[adults.Ages.Index(5):]
	return lifetable.Input{
		Ages: age.Abridged(s.open()),
		M:    slices.Concat(input.Unknown(2), rates),
		Q:    slices.Concat([]float64{child.Q0, 1 - (1-child.Q5)/(1-child.Q0)}, input.Unknown(len(rates))),
	}, nil
}

// nearlyComplete is the completeness from which registration is good enough for children's deaths to be like adults'.
const nearlyComplete = 0.9

func (s *study) noteChildrenAssumed(job *analysis.Job) {
	check := job.Check("child-deaths", nil).Repair()
	if s.chosen.completeness >= nearlyComplete {
		check.Note("The methods say nothing of children, whose deaths are assumed to be as complete as those of " +
			"adults.")
		return
	}
	check.Warn("The methods say nothing of children, whose deaths are assumed to be as complete as those of adults. " +
		"They seldom are, so life expectancy at birth may be out by years. " +
		"Name an estimate of child mortality under childhood.")
}

func (c correction) reviewChildren(job *analysis.Job) {
	if first := c.before.Ages[0]; first.Width > 1 {
		lifetables.NoteNoInfants(job, first)
	}
	registered, _ := modeltable.Q5.Of(c.before) // every grid here has a bound at 5
	if c.children != nil && c.children.Q5 < 0.8*registered {
		job.Check("child-deaths", c.key).In("parts").Warn("The chance of dying before 5 is taken as %.4f, "+
			"yet the registered deaths alone give %.4f. The estimate may be too low.", c.children.Q5, registered)
	}
}

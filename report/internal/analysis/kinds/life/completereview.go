package life

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/floats"
)

// review reports how a table was completed, and whether the outcome is smooth.
func (c completed) review(job *analysis.Job, opt *completeOptions) {
	key := c.given.Key
	if ages := c.Abridged.Ages; !slices.Equal(ages, c.given.Ages) {
		job.Check("regrouped", key).In("regrouped").Repair().
			Note("The table was first brought to five-year groups, ending with %s.", ages[len(ages)-1])
	}
	if c.OldAge.Ages != nil {
		c.reviewOpenGroup(job, opt.OldAge.Second)
	}
	if c.Childhood != nil {
		c.reviewChildhood(job, opt)
	}
	if c.Mended != nil {
		job.Check("negative-deaths", key).In("steps").Repair().Note("At ages %s the formula gave deaths that were "+
			"negative or implausible, or a q that did not rise smoothly. The abridged hazard was interpolated there "+
			"instead, which keeps each group's q.", msg.Some(c.Mended, 8))
	}
	c.reviewTail(job)
	c.reviewGroups(job, opt)
	x, before, after := c.Table.Ages[0].Start, c.Abridged.E[0], c.Table.E[0]
	if check := job.Check("agreement", key).In("regrouped"); math.Abs(after-before) > 0.5 {
		check.Warn("Life expectancy at age %g moves from %.2f to %.2f. "+
			"Look at the open group, and at ragged ages in the abridged table.", x, before, after)
	} else {
		check.Pass("Life expectancy at age %g is %.2f, against %.2f in the abridged table.", x, after, before)
	}
}

// A group whose q moves by more than these shares of itself gets a note, or a warning.
const (
	notedMove  = 0.2
	warnedMove = 0.5
)

// reviewGroups reports the age group whose q the completion moved most.
func (c completed) reviewGroups(job *analysis.Job, opt *completeOptions) {
	q, _ := c.Regrouped()
	worst, move := 0, 0.0
	for i, after := range q {
		if before := c.Abridged.Q[i]; math.Abs(after-before) > move*before {
			worst, move = i, math.Abs(after-before)/before
		}
	}
	if move <= notedMove {
		return
	}
	status, remedy := result.Note, msg.T("Look for ragged ages in the abridged table, or pool more years.")
	if move > warnedMove {
		status = result.Warn
	}
	if graduate.Formula(opt.Method) == graduate.BeersModified {
		remedy = msg.T("The modified formula smooths across groups; method: beers keeps the q of each.")
	}
	moved := msg.T("The probability of dying at ages %s moves from %.6f to %.6f.",
		c.Abridged.Ages[worst], c.Abridged.Q[worst], q[worst])
	job.Check("group-moved", c.given.Key).In("regrouped").Say(status, msg.Join(moved, remedy))
}

func (c completed) reviewOpenGroup(job *analysis.Job, shares *config.Ref) {
	w, curve := len(c.Abridged.Ages)-1, c.OldAge.Curve
	open, e := c.Abridged.Ages[w], c.Abridged.E[w]
	switch check := job.Check("old-age", c.given.Key).In("open-group"); {
	case shares != nil:
		check.Note("The deaths at %s were split in the shares of %q, "+
			"whatever life expectancy the abridged table has there.", open, *shares)
	case curve == nil:
		check.Repair().Note("No Kannisto curve can continue the last closed group, whose death rate is 0 or over 1. "+
			"The rate of %s was taken to hold at all older ages.", open)
	case math.Abs(curve.Expectation(open.Start)-e) > 0.01:
		check.Repair().Warn("No credible Kannisto curve joins the last closed group to a life expectancy of %.2f "+
			"at %g. The nearest one was used, which gives %.2f.", e, open.Start, curve.Expectation(open.Start))
	default:
		check.Note("The deaths at %s were split by a Kannisto curve with a slope of %.3f, "+
			"which keeps the life expectancy there.", open, curve.Slope)
	}
}

func (c completed) reviewChildhood(job *analysis.Job, opt *completeOptions) {
	key := c.given.Key
	switch check := job.Check("childhood", key).In("childhood"); {
	case c.Abridged.Ages[0].Width > 1:
		check.Repair().Note("The abridged table does not count infants apart, " +
			"so all deaths under age 5 were shared out by a model table.")
	case c.Childhood.Proportional && opt.Childhood.IsSet():
		check.Repair().Note("%q is too far from this table for the gaps at ages 1 and 5 to be interpolated. "+
			"Deaths at 1-4 were shared in proportion to the model's instead.", opt.Childhood)
	case c.Childhood.Proportional:
		check.Note("Deaths at 1-4 were shared as in the Coale-Demeny West table of the same child mortality.")
	}
	if x := c.Childhood.Substitute; x != 2 && opt.Substitute == 0 {
		job.Check("substitute", key).In("totals").Repair().Note("Five times the deaths at age %d, not age 2, "+
			"stand in for those under 5, as that joins childhood to the later ages more smoothly.", x)
	}
	switch fall, check := graduate.ChildhoodFall(c.Table.Q), job.Check("childhood-fall", key).In("qx"); {
	case fall.Lowest < 8 || fall.Lowest > 14:
		check.Note("q falls from age 1 to age %d; in a smooth table of high mortality it falls to about 11.",
			fall.Lowest)
	case fall.Uneven > 0:
		check.Note("q falls from age 1 to age %d, but its step to age %d is larger than the one before.",
			fall.Lowest, fall.Uneven)
	default:
		check.Pass("q falls from age 1 to age %d by ever smaller steps.", fall.Lowest)
	}
}

var tailNotApplied = map[string]msg.Key{
	graduate.TailFailedEarlier: "The tail rule was not applied at 90-99: the formula had already failed before age 90.",
	graduate.TailNotRising:     "The tail rule was not applied at 90-99: q does not rise from age 88 to 89.",
	graduate.TailTooManyDeaths: "The tail rule was not applied at 90-99: " +
		"even a straight rise of q would give too many deaths.",
	graduate.TailReachesOne: "The tail rule was not applied at 90-99: q would have to reach 1.",
	graduate.TailOvershoots: "The tail rule was not applied at 90-99: " +
		"q at 99 would overshoot the mortality from age 100 on.",
}

func (c completed) reviewTail(job *analysis.Job) {
	t := c.Table
	from, to := t.Ages.Index(88), t.Ages.Index(99)
	if to < 0 || t.Ages[to].IsOpen() {
		return
	}
	rule, rise := job.Check("tail", c.given.Key).In("tail"), job.Check("old-age-rise", c.given.Key).In("tail")
	if c.Tail.Applied {
		rule.Repair().Note("Ages 90-99 were reshaped by the tail rule. They have %.0f {1|death|deaths}, "+
			"where the formula gave %.0f.", c.Tail.Deaths, floats.Sum(c.Split[from+2:]))
		rise.Pass("At ages 90-99 the first and second differences of q are positive, before any rounding.")
		return
	}
	if c.Tail.Reason != "" {
		rule.Note(tailNotApplied[c.Tail.Reason])
	}
	q := t.Q[from : to+1]
	steps := floats.SubTo(make([]float64, len(q)-1), q[1:], q[:len(q)-1])
	switch {
	case !slices.IsSorted(q[1:]):
		rise.Warn("At ages 90-99 q does not rise at every age.")
	case slices.IsSorted(steps):
		rise.Pass("At ages 90-99 the first and second differences of q are positive.")
	default:
		rise.Note("At ages 90-99 q rises, though not by ever larger steps, as is usual where it levels off.")
	}
}

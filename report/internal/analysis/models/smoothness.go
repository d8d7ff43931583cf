package models

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"gonum.org/v1/gonum/floats"
)

// A reviewer reports how one table was completed, and whether the outcome is smooth.
type reviewer struct {
	*graduate.Result
	opt   *completeOptions
	check func(name string) analysis.Finding
}

func reviewComplete(job *analysis.Job, opt *completeOptions, input lifetables.Table, made *graduate.Result) {
	r := reviewer{made, opt, func(name string) analysis.Finding { return job.Check(name, input.Key) }}
	if ages := r.Abridged.Ages; !slices.Equal(ages, input.Ages) {
		r.check("regrouped").In("regrouped").Repair().Note("The table was first brought to five-year groups, ending with %s.", ages[len(ages)-1])
	}
	r.oldAge()
	r.childhood()
	if r.Mended != nil {
		r.check("negative-deaths").In("steps").Repair().Note("At ages %s the formula gave deaths that were negative or implausible, or a q that did not rise smoothly. The abridged hazard was interpolated there instead, which keeps each group's q.",
			diag.Some(labels(r.Mended), 8))
	}
	r.tail()
	before, after := r.Abridged.E[0], r.Table.E[0]
	if agreement := r.check("agreement").In("regrouped"); math.Abs(after-before) > 0.5 {
		agreement.Warn("Life expectancy at age %g moves from %.2f to %.2f. Look at the open group, and at ragged ages in the abridged table.", r.Table.Ages[0].Start, before, after)
	} else {
		agreement.Pass("Life expectancy at age %g is %.2f, against %.2f in the abridged table.", r.Table.Ages[0].Start, after, before)
	}
}

func (r reviewer) oldAge() {
	o, check := r.OldAge, r.check("old-age").In("open-group")
	if o.Ages == nil {
		return
	}
	open, e := r.Abridged.Ages[len(r.Abridged.Ages)-1], r.Abridged.E[len(r.Abridged.E)-1]
	switch {
	case r.opt.OldAge.Second != nil:
		check.Note("The deaths at %s were split in the shares of %q, whatever life expectancy the abridged table has there.", open, r.opt.OldAge.Second)
	case o.Curve == nil:
		check.Repair().Note("No Kannisto curve can continue the last closed group, whose death rate is 0 or over 1. The rate of %s was taken to hold at all older ages.", open)
	case math.Abs(o.Curve.Expectation(open.Start)-e) > 0.01:
		check.Repair().Warn("No credible Kannisto curve joins the last closed group to a life expectancy of %.2f at %g. The nearest one was used, which gives %.2f.", e, open.Start, o.Curve.Expectation(open.Start))
	default:
		check.Note("The deaths at %s were split by a Kannisto curve with a slope of %.3f, which keeps the life expectancy there.", open, o.Curve.Slope)
	}
}

func (r reviewer) childhood() {
	c := r.Childhood
	if c == nil {
		return
	}
	check := r.check("childhood").In("childhood")
	switch {
	case r.Abridged.Ages[0].Width > 1:
		check.Repair().Note("The abridged table does not count infants apart, so all deaths under age 5 were shared out by a model table.")
	case c.Proportional && r.opt.Childhood.IsSet():
		check.Repair().Note("%q is too far from this table for the gaps at ages 1 and 5 to be interpolated. Deaths at 1-4 were shared in proportion to the model's instead.", r.opt.Childhood)
	case c.Proportional:
		check.Note("Deaths at 1-4 were shared as in the Coale-Demeny West table of the same child mortality.")
	}
	if c.Substitute != 2 && r.opt.Substitute == 0 {
		r.check("substitute").In("totals").Repair().Note("Five times the deaths at age %d, not age 2, stand in for those under 5, as that joins childhood to the later ages more smoothly.", c.Substitute)
	}
	switch fall, check := graduate.ChildhoodFall(r.Table.Q), r.check("childhood-fall").In("qx"); {
	case fall.Lowest < 8 || fall.Lowest > 14:
		check.Note("q falls from age 1 to age %d; in a smooth table of high mortality it falls to about 11.", fall.Lowest)
	case fall.Uneven > 0:
		check.Note("q falls from age 1 to age %d, but its step to age %d is larger than the one before.", fall.Lowest, fall.Uneven)
	default:
		check.Pass("q falls from age 1 to age %d by ever smaller steps.", fall.Lowest)
	}
}

func (r reviewer) tail() {
	t := r.Table
	from, to := t.Ages.Index(88), t.Ages.Index(99)
	if to < 0 || t.Ages[to].IsOpen() {
		return
	}
	rise := r.check("old-age-rise").In("tail")
	if r.Tail.Applied {
		r.check("tail").In("tail").Repair().Note("Ages 90-99 were reshaped by the tail rule. They have %.0f deaths, where the formula gave %.0f.", r.Tail.Deaths, floats.Sum(r.Split[from+2:]))
		rise.Pass("At ages 90-99 the first and second differences of q are positive, before any rounding.")
		return
	}
	if r.Tail.Reason != "" {
		r.check("tail").In("tail").Note("The tail rule was not applied at 90-99: %s.", r.Tail.Reason)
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

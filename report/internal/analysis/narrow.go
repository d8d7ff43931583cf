package analysis

import (
	"slices"

	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// narrow applies a condition to those of the tables that have its column. If none has, the last reports it.
func (j *Job) narrow(tables []*tidy.Table, condition tidy.Condition) (err error) {
	var having []int
	for i, t := range tables {
		if _, err := t.Find(condition.Column); err == nil || i == len(tables)-1 && having == nil {
			having = append(having, i)
		}
	}
	relative := condition.IsRelative() && len(having) > 1
	if relative {
		if condition, err = condition.In(jointTimeline(tables)); err != nil {
			return err
		}
	}
	whole := slices.Clone(tables)
	for _, i := range having {
		if relative { // of files that follow one another, some have none of these years
			tables[i] = tables[i].Take(tables[i].All().Matching(condition).Rows)
		} else if tables[i], err = tables[i].Where([]tidy.Condition{condition}); err != nil {
			return err
		}
	}
	for i, t := range whole {
		if t.Len() > 0 && tables[i].Len() == 0 && !sharesAGroup(t, tables) {
			j.Check("unmatched-groups", nil).Warn("%s has no rows for %s, so its groups are left out. "+
				"Give all the data the same years or periods.", msg.Source(t.Name), msg.Some(condition.Values, 4))
		}
	}
	return nil
}

// sharesAGroup reports whether any of the others has a group of a table, in any year.
func sharesAGroup(t *tidy.Table, others []*tidy.Table) bool {
	keys, own := t.Keys("age", "year"), map[string]bool{}
	for _, g := range t.All().By(keys...) {
		own[g.Key.String()] = true
	}
	return slices.ContainsFunc(others, func(other *tidy.Table) bool {
		return other.Has(keys...) &&
			slices.ContainsFunc(other.All().By(keys...), func(g tidy.Group) bool { return own[g.Key.String()] })
	})
}

// jointTimeline returns the years that the tables have once they are joined:
// all of those that hold the same columns, and of the others the years in common.
func jointTimeline(tables []*tidy.Table) tidy.Timeline {
	stacks := slices.DeleteFunc(dataset.Stacks(tables), func(stack []*tidy.Table) bool {
		return !slices.ContainsFunc(stack, func(t *tidy.Table) bool { return t.Has("year") })
	})
	var joint tidy.Timeline
	for i, stack := range stacks {
		if own := tidy.Stack(stack...).All().Timeline(); i == 0 {
			joint = own
		} else {
			joint = joint.Shared(own)
		}
	}
	return joint
}

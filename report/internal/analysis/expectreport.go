package analysis

import (
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// report adds the comparison to the result, and says how it came out.
func (c *comparison) report() {
	c.shown.Arrange()
	c.job.Add(c.shown)
	c.job.Result.Reproductions = append(c.job.Result.Reproductions, c.record)
	check := c.job.Check(c.record.Name, nil).In(c.record.Name)
	against := msg.Source(c.record.Against)
	var gaps []msg.Text
	cells, passed := 0, true
	for _, gap := range c.record.Columns {
		column, largest := msg.Name(gap.Column), msg.Plain(tidy.Significant(gap.Largest, 3))
		cells, gaps = cells+gap.Cells, append(gaps, msg.T("%s %v", column, largest))
		passed = passed && gap.Beyond == 0
		beyond := gap.Beyond - c.absent[gap.Column]
		if beyond <= 0 {
			continue
		}
		where := msg.T("The gap is %v.", largest)
		if row := c.largestAt[gap.Column]; !row.Name().IsZero() {
			where = msg.T("The largest gap is %v, at %s.", largest, row)
		}
		check.Say(result.Fail, msg.Join(msg.T("%s differs from %q by more than %s in %d of %d {5|value|values}.",
			column, against, msg.Name(gap.Tolerance), beyond, gap.Cells), where))
	}
	switch misprints := len(c.record.Misprints); {
	case !passed:
	case misprints > 0:
		check.Pass("Agrees with %q in %d {2|value|values}, with %d known {3|misprint|misprints} put right. "+
			"Largest gaps: %s.",
			against, cells, misprints, msg.List(gaps))
	default:
		check.Pass("Agrees with %q in %d {2|value|values}. Largest gaps: %s.", against, cells, msg.List(gaps))
	}
}

func notComputed(column string, row tidy.Key) msg.Text {
	if row.Name().IsZero() {
		return msg.T("%s is printed, but was not computed.", msg.Name(column))
	}
	return msg.T("%s is printed for %s, but was not computed there. Leave such rows out with where.",
		msg.Name(column), row)
}

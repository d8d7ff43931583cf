package compose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// year runs a year directive.
func (c *call) year() (finding, error) {
	r, t, err := c.source()
	if err != nil {
		return finding{}, err
	}
	chosen, err := c.rows(r, t)
	if err != nil {
		return finding{}, err
	}
	year, err := c.period(chosen, c.whichYear())
	if err != nil {
		return finding{}, err
	}
	return finding{
		words: showYear(year), form: asLabel, number: &msg.Fixed{X: year.Num}, outcomes: []string{year.String()},
	}, nil
}

// whichYear returns the year that a year directive asks for.
func (c *call) whichYear() string {
	if len(c.Words) > 1 {
		return c.Words[1]
	}
	return "latest"
}

func showYear(year tidy.Value) msg.Text {
	return msg.Name(strings.ReplaceAll(year.String(), "-", "–"))
}

// timeline returns the years of the selected rows and absent groups.
func (s selection) timeline() tidy.Timeline { return s.absent.timeline(s.Group) }

// period returns the one year or period of a selection that a word such as previous or 2005 names.
func (c *call) period(chosen selection, which string) (tidy.Value, error) {
	line := chosen.timeline()
	if line == nil {
		return tidy.Value{}, fmt.Errorf(
			"%q has no years; add set: {year: …} to its dataset, or name another", c.Words[0])
	}
	var years tidy.Timeline
	var err error
	if condition := c.inYear(which); tidy.IsRelativeYear(which) {
		years, err = line.Resolve(which)
	} else if err = chosen.absent.check(chosen.Group, condition); err == nil {
		years = chosen.absent.matching(condition).timeline(chosen.Matching(condition))
	}
	switch {
	case err != nil && tidy.IsRelativeYear(which) && wellFormedYear(which):
		return tidy.Value{}, fmt.Errorf(
			"%w, or put the text within {{< if count %s year=%s >}}", err, c.Words[0], which)
	case err != nil:
		return tidy.Value{}, err
	case len(years) != 1:
		return tidy.Value{}, fmt.Errorf("%q names %d years or periods; name one, such as latest", which, len(years))
	}
	return years[0], nil
}

func (c *call) inYear(year string) tidy.Condition {
	return tidy.Condition{Column: "year", Values: []string{year}, Pos: c.Pos}
}

// periods returns the two years of a change. Unless from is given, it is the period before the other.
func (c *call) periods(chosen selection) (from, to tidy.Value, err error) {
	if to, err = c.period(chosen, cmp.Or(c.given["to"], "latest")); err != nil {
		return from, to, err
	}
	from, found := chosen.timeline().Before(to)
	switch which := c.given["from"]; {
	case which != "":
		from, err = c.period(chosen, which)
	case found:
	case slices.ContainsFunc(c.conditions, isOnYear):
		err = fmt.Errorf(
			"the filter on year leaves no period before %s; remove it, and name the years with from and to", to)
	default:
		err = fmt.Errorf("there is no previous period that ends before %s begins; "+
			"add earlier years, or put the text within {{< if count %s year=previous >}}", to, c.Words[0])
	}
	if err == nil && from.Num >= to.Num {
		err = fmt.Errorf("from is %s, which is not before %s; give an earlier from, or a later to", from, to)
	}
	return from, to, err
}

func isOnYear(condition tidy.Condition) bool { return tidy.Fold(condition.Column) == "year" }

// wellFormedYear reports whether a value could name a year of some data, if not of these.
func wellFormedYear(value string) bool {
	if !tidy.IsRelativeYear(value) {
		return value != "" && value[0] >= '0' && value[0] <= '9'
	}
	for end := range strings.SplitSeq(value, "..") {
		if !yearPlace().MatchString(strings.ReplaceAll(end, " ", "")) {
			return false
		}
	}
	return true
}

var yearPlace = lazy.Regexp(`(?i)^(\d+|(latest|previous|first)([-+–]\d+)?)$`)

// pinYears writes out the relative years among a measure's filters, so that they stay the same for each of its groups.
func (c *call) pinYears(m *measure) ([]tidy.Condition, error) {
	pinned := slices.Clone(m.filters)
	if !slices.ContainsFunc(pinned, tidy.Condition.IsRelative) {
		return pinned, nil
	}
	chosen, err := c.selectRows(m.result, m.table, slices.DeleteFunc(slices.Clone(pinned), tidy.Condition.IsRelative))
	for i, condition := range pinned {
		if err == nil && condition.IsRelative() {
			pinned[i], err = condition.In(chosen.timeline())
		}
	}
	return pinned, err
}

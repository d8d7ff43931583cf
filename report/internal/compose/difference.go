package compose

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/contrast"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A pair is two rows of a measure, the first to be set against the second.
type pair struct {
	*measure
	first, second int
	overlap       bool // their periods share some time
}

// change runs a change directive.
func (c *call) change() (finding, error) {
	if at := c.bothSexes(); at >= 0 {
		return c.changeOfSexes(at)
	}
	m, err := c.measure()
	if c.flag("percent", false); err != nil || c.errs.Len() > 0 {
		return finding{}, errors.Join(err, c.errs.Err())
	}
	chosen, err := c.selectRows(m.result, m.table, m.filters)
	if err != nil {
		return finding{}, err
	}
	from, to, err := c.periods(chosen)
	if err != nil {
		return finding{}, err
	}
	p, err := c.pairOfYears(m, to, from)
	if err != nil {
		return finding{}, err
	}
	p.overlap = chosen.timeline().Overlap(from, to)
	return c.difference(p), nil
}

func (c *call) pairOfYears(m *measure, first, second tidy.Value) (p pair, err error) {
	// A relative range among the filters has served to find the years, and would mean another one now.
	filters := slices.DeleteFunc(slices.Clone(m.filters), isOnYear)
	p.measure = m
	if p.first, err = c.oneRow(m, append(filters, c.inYear(first.String()))); err == nil {
		p.second, err = c.oneRow(m, append(filters, c.inYear(second.String())))
	}
	return p, err
}

// gap runs a gap directive.
func (c *call) gap() (finding, error) {
	p, err := c.pairOfGroups()
	if c.flag("percent", false); err != nil || c.errs.Len() > 0 {
		return finding{}, errors.Join(err, c.errs.Err())
	}
	return c.difference(p), nil
}

// ratio runs a ratio directive.
func (c *call) ratio() (finding, error) {
	p, err := c.pairOfGroups()
	if err != nil {
		return finding{}, err
	}
	if lack, ok := p.lack(p.first, p.second); ok {
		return lack, nil
	}
	if p.Num[p.second] == 0 {
		return p.noBase("a ratio"), nil
	}
	return c.numeric(p.scale()*p.Num[p.first]/p.Num[p.second], p.digitsOr(tabular.ScaledPlaces(1, p.scale()))), nil
}

func (p pair) noBase(what string) finding {
	return finding{lacking: true, fault: fmt.Errorf(
		"%s is %g for %s, so %s cannot be taken; put the text within {{< if value … above=0 >}}",
		p.Name, p.Num[p.second], p.table.KeyAt(p.second, p.table.Keys()), what)}
}

// pairOfGroups returns the rows that the one filter with two values names.
func (c *call) pairOfGroups() (pair, error) {
	m, err := c.measure()
	if err != nil {
		return pair{}, err
	}
	at, err := c.filterOfTwo(m.filters)
	if err != nil {
		return pair{}, err
	}
	filters, err := c.pinYears(m)
	if err != nil {
		return pair{}, err
	}
	if n := len(filters[at].Values); n != 2 {
		return pair{}, fmt.Errorf("the filter on year names %d years; name two, as in year=latest,first", n)
	}
	var rows [2]int
	for i, one := range eachValue(filters[at]) {
		filters[at] = one
		if rows[i], err = c.oneRow(m, filters); err != nil {
			return pair{}, err
		}
	}
	p := pair{measure: m, first: rows[0], second: rows[1]}
	if slices.Contains(rows[:], notAvailable) {
		return p, nil
	}
	if p.first == p.second {
		return p, fmt.Errorf("both values of %s name the same row; name two groups", filters[at].Column)
	}
	if years := m.table.Column("year"); isOnYear(filters[at]) && years != nil && !years.IsText() {
		p.overlap = m.table.All().Timeline().Overlap(years.Value(p.first), years.Value(p.second))
	}
	return p, nil
}

// filterOfTwo returns the place of the filter that names the two groups.
func (c *call) filterOfTwo(filters []tidy.Condition) (int, error) {
	at := -1
	for i, filter := range filters {
		switch n := len(filter.Values); {
		case n > 2:
			return 0, fmt.Errorf("%s has %d values, and a %s is between two; keep two, as in %[1]s=%[4]s,%[5]s",
				filter.Column, n, c.Name, filter.Values[0], filter.Values[1])
		case n == 2 && at >= 0:
			return 0, fmt.Errorf("both %s and %s have two values; give one of them a single value",
				filters[at].Column, filter.Column)
		case n == 2:
			at = i
		}
	}
	if at < 0 {
		return 0, errors.New(`name the two groups in one filter, as in sex=female,male or area="New York",Boston`)
	}
	return at, nil
}

// roundDigits returns the decimals of a difference or a headline, where years have one.
func (m *measure) roundDigits(rows ...int) int {
	if m.Unit == tidy.Years {
		return m.digitsOr(tabular.ScaledPlaces(1, m.scale()))
	}
	return m.digits(rows...)
}

// subtract takes the second row from the first, or finds why it cannot.
func (c *call) subtract(p pair) (d contrast.Difference, found finding) {
	if lack, ok := p.lack(p.first, p.second); ok {
		return d, lack
	}
	a, b := p.estimate(p.first), p.estimate(p.second)
	if p.overlap {
		a = contrast.Exact(a.Value)
	}
	digits := p.roundDigits(p.first, p.second)
	switch {
	case c.given["percent"] != "true":
		d = contrast.Subtract(a, b, digits)
	case b.Value <= 0:
		return d, p.noBase("a percentage")
	default:
		digits = p.digitsOr(0)
		d = contrast.Percent(a, b, digits)
	}
	return d, finding{number: &msg.Fixed{X: d.Size, Decimals: digits}, misleads: d.Misleads}
}

// amount words the size of a difference with its unit.
func (c *call) amount(m *measure, signed *msg.Fixed) msg.Text {
	size := msg.Fixed{X: math.Abs(signed.X), Decimals: signed.Decimals}
	switch unit, given := c.given["unit"]; {
	case c.given["percent"] == "true":
		return msg.T("%v%%", size)
	case unit != "":
		return msg.T("%v %s", size, msg.Label(unit))
	case m.inYears() && !given:
		return msg.T("%v {1|year|years}", size)
	}
	return c.numeric(size.X, size.Decimals).words
}

// The words by which is= names an outcome.
var outcomeNames = map[string][]string{
	markdown.Change: {
		contrast.Higher: "rose", contrast.Lower: "fell",
		contrast.Same: "unchanged", contrast.NotSignificant: "unchanged",
	},
	markdown.Gap: {
		contrast.Higher: "higher", contrast.Lower: "lower", contrast.Same: "same", contrast.NotSignificant: "same",
	},
}

// difference words a change or a gap.
func (c *call) difference(p pair) finding {
	d, found := c.subtract(p)
	if found.lacking {
		return found
	}
	found.outcome, found.outcomes = d.Outcome, []string{outcomeNames[c.Name][d.Outcome]}
	if found.amount = c.amount(p.measure, found.number); c.Name == markdown.Change {
		found.words = changeWords(d.Outcome, found.amount)
	} else {
		found.words = gapWords(d.Outcome, found.amount)
	}
	return found
}

func changeWords(outcome contrast.Outcome, amount msg.Text) msg.Text {
	switch outcome {
	case contrast.Higher:
		return msg.T("rose by %s", amount)
	case contrast.Lower:
		return msg.T("fell by %s", amount)
	case contrast.NotSignificant:
		return msg.T("did not change significantly")
	}
	return msg.T("was unchanged")
}

func gapWords(outcome contrast.Outcome, amount msg.Text) msg.Text {
	switch outcome {
	case contrast.Higher:
		return msg.T("%s higher than", amount)
	case contrast.Lower:
		return msg.T("%s lower than", amount)
	case contrast.NotSignificant:
		return msg.T("not significantly different from")
	}
	return msg.T("the same as")
}

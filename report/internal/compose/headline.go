package compose

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/contrast"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// headline runs a headline directive. Unless a filter names the year, it is the latest.
func (c *call) headline() ([]book.Block, error) {
	m, err := c.measure()
	if err != nil {
		return nil, err
	}
	years := m.table.Column("year")
	dated := years != nil && years.Key && !years.IsText()
	if dated && !slices.ContainsFunc(m.filters, isOnYear) {
		m.filters = append(m.filters, c.inYear("latest"))
	}
	row, err := c.oneRow(m, m.filters)
	if err != nil {
		return nil, err
	}
	h := book.Headline{Label: cmp.Or(c.given["label"], m.Label.In(c.locale))}
	if lack, ok := m.lack(row); ok {
		h.Details = []string{tidy.Capitalise(lack.words.In(c.locale))}
		return []book.Block{book.Headlines{h}}, lack.fault
	}
	figure := msg.Fixed{X: m.Num[row] * m.scale(), Decimals: m.roundDigits(row)}
	h.Figure = c.locale.Number(figure.X, figure.Decimals)
	if unit, given := c.given["unit"]; given {
		h.Unit = c.locale.T(unit)
	} else if m.inYears() {
		h.Unit = c.say("{1|year|years}", figure)
	}
	if limits := m.limitsAt(row, figure.Decimals); !limits.lacking {
		h.Details = append(h.Details, c.say("Limits: %s", limits.words))
	}
	if dated {
		h.Details = append(h.Details, c.headlineChange(m, years.Value(row))...)
	}
	return []book.Block{book.Headlines{h}}, nil
}

// headlineChange words the change on the period before a year, if there is a figure for it.
func (c *call) headlineChange(m *measure, year tidy.Value) []string {
	series, err := c.selectRows(m.result, m.table, slices.DeleteFunc(slices.Clone(m.filters), isOnYear))
	if err != nil {
		return nil
	}
	before, ok := series.timeline().Before(year)
	if !ok {
		return nil
	}
	p, err := c.pairOfYears(m, year, before)
	if err != nil {
		return nil
	}
	d, found := c.subtract(p)
	if found.lacking {
		return nil
	}
	c.chapter.rounded = c.chapter.rounded || found.misleads
	switch amount, since := c.amount(m, found.number), showYear(before); d.Outcome {
	case contrast.Higher:
		return []string{c.say("Up %s since %s", amount, since)}
	case contrast.Lower:
		return []string{c.say("Down %s since %s", amount, since)}
	case contrast.NotSignificant:
		return []string{c.say("No significant change since %s", since)}
	default:
		return []string{c.say("Unchanged since %s", since)}
	}
}

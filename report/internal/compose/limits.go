package compose

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/contrast"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// limits runs a limits directive.
func (c *call) limits() (finding, error) {
	m, err := c.measure()
	if err != nil {
		return finding{}, err
	}
	row, err := c.oneRow(m, m.filters)
	if err != nil {
		return finding{}, err
	}
	if lack, ok := m.lack(row); ok {
		return lack, nil
	}
	return m.limitsAt(row, m.digits(row)), nil
}

func (m *measure) limitsAt(row, digits int) finding {
	e := m.estimate(row)
	if !e.HasLimits() {
		return finding{lacking: true, fault: fmt.Errorf(
			"%s has no limits for %s; give counts of deaths, or put the text within {{< if limits … >}}",
			m.Name, m.table.KeyAt(row, m.table.Keys()))}
	}
	lower, upper := msg.Fixed{X: e.Lower, Decimals: digits}, msg.Fixed{X: e.Upper, Decimals: digits}
	return finding{words: msg.T("%v to %v", lower, upper)}
}

// estimate returns a cell with its limits, at the scale that is asked for.
func (m *measure) estimate(row int) contrast.Estimate {
	x := m.Num[row]
	e := m.within(m.Name+"_", row)
	if bare := m.within("", row); !e.HasLimits() && bare.Lower <= x && x <= bare.Upper && m.Name == m.ownerOfLimits() {
		e = bare
	}
	return contrast.Estimate{Value: x * m.scale(), Lower: e.Lower * m.scale(), Upper: e.Upper * m.scale()}
}

// within returns a cell with the limits whose names have a prefix, if there are any.
func (m *measure) within(prefix string, row int) contrast.Estimate {
	e := contrast.Exact(m.Num[row])
	lower, upper := m.table.Column(prefix+"lower"), m.table.Column(prefix+"upper")
	if lower != nil && upper != nil && !lower.IsText() && !upper.IsText() {
		e.Lower, e.Upper = lower.Num[row], upper.Num[row]
	}
	return e
}

// ownerOfLimits returns the column whose limits are lower and upper: the one
// that a figure draws them around, or else the one that they follow.
func (m *measure) ownerOfLimits() string {
	owner := ""
	for _, f := range m.result.Figures {
		for _, layer := range f.Layers {
			if layer.Lower == "lower" && m.table.Has(layer.Y) && (owner == "" || layer.Table == m.table) {
				owner = layer.Y
			}
		}
	}
	values := slices.DeleteFunc(m.table.Values(), func(name string) bool {
		return name == "se" || name == "upper" || m.table.Column(name).IsText()
	})
	switch at := slices.Index(values, "lower"); {
	case owner != "":
	case at > 0:
		return values[at-1]
	case at == 0 && len(values) == 2:
		return values[1]
	}
	return owner
}

// inYears reports whether the numbers, as they are shown, are years.
func (m *measure) inYears() bool { return m.Unit == tidy.Years && m.scale() == 1 }

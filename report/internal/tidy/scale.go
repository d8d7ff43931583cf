package tidy

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
)

// A Scale says how many people or events the number 1 stands for in a column.
type Scale int

// The scales.
const (
	// UnknownScale is that of a file that says nothing, and of what counts no people or events.
	UnknownScale Scale = iota
	// Ones is the scale of counts whose unit was stated or declared, and which were converted if need be.
	Ones
	// Thousands is the scale of counts that are known to be in thousands, and were left so.
	Thousands
	// AsInputs asks, in a result, for the scale of the counts that the analysis read.
	AsInputs
)

// CountsPeople reports whether a column of this name holds real people or events, and not those of a life table.
func CountsPeople(name string) bool {
	return slices.Contains([]string{"population", "exposure", "deaths", "births", "migration"}, name)
}

// Heading returns the label, with the scale unless that is ones.
func (m Meta) Heading() msg.Text {
	if m.Scale == Thousands {
		return msg.T("%s (thousands)", m.Label)
	}
	return m.Label
}

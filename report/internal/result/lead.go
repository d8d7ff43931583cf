package result

import "github.com/graunt/graunt/report/internal/msg"

// A Lead is a result's finding: some columns of a table in its newest year, and the figure that goes with them.
type Lead struct {
	Table   string
	Columns []string // those that the table lacks are passed over
	Figure  string
	// Changes is true where the change in the first column since the period before is part of the finding.
	Changes bool
}

// Survival names the columns from which a reader's questions about an age are answered.
type Survival struct {
	Table                      string
	Age, Survivors, Expectancy string
	// Assumes says what the answers take for granted.
	Assumes msg.Text
}

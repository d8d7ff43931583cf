// Package fragments has sentences for the audit to accept and to refuse.
package fragments

import (
	"fmt"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
)

func sentences(n int, label string, part msg.Key, err error) []msg.Text {
	direction := msg.T("earlier")
	rows := diag.Count(n, "row")
	return []msg.Text{
		msg.T("%d {1|row is|rows are} %.1f%% of %s.", n, 1.5, msg.Label(label)),
		msg.T("%q follows the %s rule.", label, msg.T("West")),
		msg.T(part),
		msg.T("It rose " + part),                            // refused
		msg.T(msg.Key(label)),                               // refused
		msg.T(", with its limits"),                          // refused
		msg.T("It was %s.", label),                          // refused
		msg.T("It was %d years %s.", n, direction),          // refused
		msg.T("It has %s.", msg.Name(rows)),                 // refused
		msg.T("It failed: %v.", err),                        // refused
		msg.T("It has %d of %d.", n),                        // refused
		msg.T("It has %.1f.", n),                            // refused
		msg.Label("Life expectancy at " + label),            // refused
		msg.Name(fmt.Sprintf("%d years later", n)),          // refused
		msg.T("It says %q.", msg.T("A sentence.").String()), // refused
	}
}

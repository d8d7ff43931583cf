package publisher

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
)

// wonder knows the exports of CDC WONDER.
func wonder(f File, r *Rules) {
	queried := slices.ContainsFunc(f.Footers,
		func(line string) bool { return strings.HasPrefix(line, "Query Parameters") })
	if queried && f.has("Notes") {
		r.Layout, r.UnitsBelow = msg.T("The layout is that of CDC WONDER."), true
	}
}

package publisher

import (
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
)

// hmd knows the text files of the Human Mortality Database.
func hmd(f File, r *Rules) {
	if name := f.Name; len(name) > 3 && (strings.HasPrefix(name[1:], "ltper") || strings.HasPrefix(name[1:], "ltcoh")) {
		r.Sex = sexLetters[name[0]&^0x20]
	}
	r.BothSexes = f.titleHas("Life tables (") && f.titleHas("), Total")
	if !f.titleHas("Last modified") || !f.titleHas("Methods Protocol") && !f.titleHas("MPv") {
		return
	}
	r.Layout = msg.T("The layout is that of the Human Mortality Database.")
	r.Place, _, _ = strings.Cut(f.Titles[len(f.Titles)-1], ",")
	r.Cohorts = f.titleHas("(cohort")
	if f.titleHas("Population size") {
		r.YearShift = 1
	}
}

package lifetables

import (
	"cmp"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
)

// NewPlainMaker is [NewMaker] for a kind whose options choose only the method
// and the separation, and not at the top of the analysis. Either may be "" for its default.
func NewPlainMaker(job *analysis.Job, option, method, separation string) *Maker {
	implied := lifetable.AndreevKingkade
	if method == string(lifetable.Mortpak) {
		implied = lifetable.CoaleDemenyWest
	}
	return &Maker{job: job, counts: input.Counts{Job: job, Option: option}, rules: &Rules{
		Method:     config.ForAll(cmp.Or(method, string(lifetable.Standard))),
		Separation: config.ForAll(cmp.Or(separation, string(implied))),
	}}
}

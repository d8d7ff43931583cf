package forecast

import (
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
)

// reviewLastYears warns of a series that ends in a break, which a model would take for part of the trend.
// It needs counts, by which to tell a break from chance.
func reviewLastYears(job *analysis.Job, s *series) {
	if !s.HasCounts() || !s.hasLifeTable() {
		return
	}
	var tables []lifetables.Table
	for t := max(0, len(s.Years)-lifetables.LastYears); t <= s.last(); t++ {
		table, err := lifetable.New(lifetable.Input{Ages: s.Ages, M: s.Schedule(t)}, lifetable.Options{})
		if err != nil || s.rows[t].Table == nil || !s.rows[t].Table.Has("deaths") {
			continue
		}
		errors, _ := table.StandardErrors(s.Deaths[t]) // without them, only the fixed limit applies
		tables = append(tables, lifetables.Table{
			Key: s.key.With("year", s.labels[t]), Table: table, Observed: s.Deaths[t], Errors: errors,
		})
	}
	lifetables.ReviewLastYears(job, tables)
}

package present

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/result"
)

// Condense keeps the first few passes and notes of each of the named checks, and
// counts the rest in a line that points to the table that has them all. Warnings are always listed.
func Condense(job *analysis.Job, table string, names ...string) {
	const shown = 4
	for _, name := range names {
		for _, status := range []result.Status{result.Pass, result.Note} {
			seen := 0
			job.Result.Checks = slices.DeleteFunc(job.Result.Checks, func(c result.Check) bool {
				if c.Name != name || c.Status != status {
					return false
				}
				seen++
				return seen > shown
			})
			if seen > shown {
				job.Check(name, nil).In(table).As(status, "Likewise for %d more {1|group|groups}.", seen-shown)
			}
		}
	}
}

package present

import (
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/result"
)

// Lead names the columns of a table that are the result's finding, where those are not the first of its summary.
func Lead(job *analysis.Job, table string, columns ...string) {
	job.Result.Lead = result.Lead{Table: table, Columns: columns}
}

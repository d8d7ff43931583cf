package result

import "github.com/graunt/graunt/report/internal/tidy"

// A Read is a table that an analysis took from another result.
type Read struct {
	Source, Table string
	// Rows is the table as the analysis had it: for its data, after set and where.
	Rows   *tidy.Table
	IsData bool
}

// Quoted returns a table as a chapter sees it. To name a dataset there is to publish what is shown of it.
func (r *Result) Quoted(name string) (*tidy.Table, error) {
	t, err := r.Table(name)
	if err == nil && r.Rows != nil {
		return r.Rows, nil
	}
	return t, err
}

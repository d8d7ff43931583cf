package model

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A reference is the table that the subjects are compared with.
type reference struct {
	option string // that names it
	table  *tidy.Table
	title  msg.Text
}

// readReference returns the table of the option against, or with against_year
// one year of it. Without against, that is another year of the data themselves.
func readReference(job *analysis.Job, opt *compareOptions) (reference, error) {
	if opt.AgainstYear == "" {
		return reference{"against", job.Table(opt.Against), msg.Source(opt.Against.String())}, nil
	}
	r := reference{option: "against", table: job.Table(opt.Against)}
	if !opt.Against.IsSet() {
		allYears := slices.DeleteFunc(job.Where(), func(c tidy.Condition) bool { return tidy.Fold(c.Column) == "year" })
		inputs, err := job.InputsWhere(allYears)
		if err != nil {
			return r, err
		}
		if len(inputs) != 1 {
			return r, job.Errorf("against_year",
				"the data are several tables; name the one to take that year from with against")
		}
		r.option, r.table = "data", inputs[0]
	}
	t, err := r.table.Where([]tidy.Condition{{Column: "year", Values: []string{opt.AgainstYear},
		Pos: job.At("against_year")}})
	if err != nil {
		return r, err
	}
	if t.Varies("year") {
		return r, job.Errorf("against_year", "%q covers several years; name one, or previous", opt.AgainstYear)
	}
	r.table, r.title = t, msg.Name(t.Column("year").Text(0))
	return r, nil
}

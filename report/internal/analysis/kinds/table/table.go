// Package table is the kind that passes data on as they are, or added up.
package table

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

func init() {
	analysis.Register(analysis.Kind[options]{
		Name: "table", Reads: analysis.NamedColumns, Run: run,
		Doc: "The data as they are, joined and filtered, to publish or to feed another analysis.",
	})
}

type options struct {
	Columns []string `yaml:"columns" doc:"The columns of values to keep; all by default."`
	SumOver []string `yaml:"sum_over" doc:"Groupings, or age, over which to add the values up."`
}

func run(job *analysis.Job, opt *options) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	dropped := data.Values()
	if opt.Columns == nil {
		dropped = nil
	}
	for i, name := range opt.Columns {
		c, err := data.Find(name)
		if err != nil {
			return diag.Prefix(err, job.At(fmt.Sprint("columns.", i)), "")
		}
		dropped = slices.DeleteFunc(dropped, func(name string) bool { return name == c.Name })
	}
	t := data.Without(dropped...)
	if opt.Columns != nil && len(t.Values()) == 0 {
		return job.Errorf("columns", "columns keeps no values; list some of %s", diag.Some(data.Values(), 12))
	}
	if opt.SumOver == nil {
		job.Method(result.Method{Summary: msg.T("The values are those of the data, joined and filtered but not changed.")})
	} else if t, err = sumOver(job, t, opt); err != nil {
		return diag.Prefix(err, job.At("sum_over"), "")
	}
	t.Name = "table"
	if !job.Result.Title.IsZero() {
		t.Title = job.Result.Title
	}
	job.Add(t)
	return nil
}

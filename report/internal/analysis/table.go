package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	Register(Kind[tableOptions]{Name: "table", Doc: "The data as they are, joined and filtered, to publish or to feed another analysis.", Run: runTable})
}

type tableOptions struct {
	Columns []string `yaml:"columns" doc:"The columns of values to keep; all by default."`
	SumOver []string `yaml:"sum_over" doc:"Groupings, or age, over which to add the values up."`
}

func runTable(job *Job, opt *tableOptions) error {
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
	job.Result.Method = result.Method{Summary: msg.T("The values are those of the data, joined and filtered but not changed.")}
	if opt.SumOver != nil {
		if t, err = sumOver(t, opt.SumOver); err != nil {
			return diag.Prefix(err, job.At("sum_over"), "")
		}
		job.Result.Method.Summary = msg.Label("The values of the data are added up over " + strings.Join(opt.SumOver, " and ") + ". A sum with an empty cell in it is empty.")
	}
	t.Name = "table"
	if !job.Result.Title.IsZero() {
		t.Title = job.Result.Title
	}
	job.Add(t)
	return nil
}

// notAdditive are the columns whose sum means nothing.
var notAdditive = []string{"mx", "qx", "px", "lx", "Tx", "ex", "Px", "e0"}

func sumOver(t *tidy.Table, names []string) (*tidy.Table, error) {
	over := make([]string, len(names))
	for i, name := range names {
		c, err := t.Find(name)
		if err != nil || !c.Key {
			return nil, fmt.Errorf("there is no grouping %q; %s", name, diag.Suggest(name, t.Keys()))
		}
		if over[i] = c.Name; c.Name == "sex" && t.All().Matching(tidy.Condition{Column: "sex", Values: []string{"both"}}).Rows != nil {
			return nil, errors.New("the rows for both sexes would be counted twice; keep male and female with where")
		}
	}
	for _, name := range t.Values() {
		if slices.Contains(notAdditive, name) {
			return nil, fmt.Errorf("%s does not add up; list the counts to keep with columns", name)
		}
	}
	b := tidy.NewBuilder(t.Name, t.Title)
	for _, g := range t.Groups(over...) {
		var sums []tidy.Cells
		for _, name := range t.Without("n").Values() {
			if values := g.Numbers(name); values != nil {
				sums = append(sums, tidy.Num(name, tidy.OrMissing(floats.Sum(values))))
			}
		}
		b.Add(g.Key, sums...)
	}
	return b.Table(), nil
}

// Package life is the kinds that make life tables and follow people through them.
package life

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[options]{
		Name: "life-table", Reads: analysis.Mortality,
		Doc: "A life table for each group, from counts, rates, probabilities or survivors.", Run: run,
	})
}

type options struct {
	lifetables.Rules `yaml:",inline"`

	Pool       []string `yaml:"pool" doc:"Years whose counts to add up: all, periods such as 1970-1972, or a number for every run of that many years."`
	Confidence float64  `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits on life expectancy."`
}

func run(job *analysis.Job, opt *options) error {
	maker, err := lifetables.NewMaker(job, "data", &opt.Rules)
	if err != nil {
		return err
	}
	data, err := readData(job, opt)
	if err != nil {
		return err
	}
	groups := input.Groups(job, data, "age")
	maker.Meet(groups)
	out := lifetables.NewOutput(msg.T("Life table"), opt.Confidence)
	tables, err := out.Make(maker, data, groups)
	if err != nil {
		return err
	}
	if job.Given("confidence") && !slices.ContainsFunc(tables,
		func(t lifetables.Table) bool { return t.Errors != nil }) {
		return job.Errorf("confidence", "limits need a table built from deaths and population at every age, "+
			"and closed by its rate; remove confidence")
	}
	out.Publish(job)
	maker.Prove()
	job.Together(data.Len(), func(job *analysis.Job) { lifetables.Review(job, tables) }, func(job *analysis.Job) {
		lifetables.CheckMissingDeaths(job, tables)
		publishStationary(job, tables)
	})
	job.Method(maker.Describe(tables))
	return nil
}

func readData(job *analysis.Job, opt *options) (*tidy.Table, error) {
	switch {
	case opt.Pool != nil && opt.From != "" && opt.From != "counts":
		return nil, input.CannotPoolRates(job)
	case opt.Pool != nil:
		return input.PoolYears(job, opt.Pool)
	}
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	return data, job.Need("data", data, "age")
}

func publishStationary(job *analysis.Job, tables []lifetables.Table) {
	out := present.NewTable("stationary", msg.T("The stationary population"),
		present.Declare("death_rate", msg.T("Birth and death rate"), tidy.Rate, 5),
		present.Declare("dependency", msg.T("Dependency ratio"), tidy.Ratio, 3),
		present.Declare("mean_age", msg.T("Mean age"), tidy.Years, 2),
		present.Declare("median_age", msg.T("Median age"), tidy.Years, 2),
		present.Declare("mean_age_at_death", msg.T("Mean age at death"), tidy.Years, 2),
		present.Declare("median_age_at_death", msg.T("Median age at death"), tidy.Years, 2))
	out.Expect(len(tables))
	for _, t := range tables {
		s := t.Stationary()
		out.Add(t.Key, tidy.Num("death_rate", s.DeathRate), tidy.Num("dependency", tidy.OrMissing(s.Dependency)),
			tidy.Num("mean_age", s.MeanAge), tidy.Num("median_age", s.MedianAge),
			tidy.Num("mean_age_at_death", s.MeanAgeAtDeath), tidy.Num("median_age_at_death", s.MedianAgeAtDeath))
	}
	out.Publish(job)
}

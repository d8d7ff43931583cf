package life

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[options]{Name: "life-table", Doc: "A life table for each group, from counts, rates, probabilities or survivors.", Run: run})
}

type options struct {
	Rules      `yaml:",inline"`
	Pool       []string `yaml:"pool" doc:"Years whose counts to add up: all, periods such as 1970-1972, or a number for every run of that many years."`
	Confidence float64  `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits on life expectancy."`
}

func run(job *analysis.Job, opt *options) error {
	maker, err := NewMaker(job, &opt.Rules)
	if err != nil {
		return err
	}
	var data *tidy.Table
	if opt.Pool != nil {
		data, err = poolYears(job, opt)
	} else if data, err = job.Data(); err == nil {
		err = job.Need("data", data, "age")
	}
	if err != nil {
		return err
	}
	groups := data.Groups("age")
	tables := make([]Table, len(groups))
	err = analysis.EachAt(job, groups, func(i int, g tidy.Group) error {
		t, err := maker.Make(g)
		if err == nil && t.Observed != nil {
			t.Errors, err = t.StandardErrors(t.Observed)
		}
		tables[i] = t
		return err
	})
	if err != nil {
		return err
	}
	if job.Given("confidence") && !slices.ContainsFunc(tables, func(t Table) bool { return t.Errors != nil }) {
		return job.Errorf("confidence", "limits need a table built from deaths and population at every age, and closed by its rate; remove confidence")
	}
	Publish(job, "Life table", tables, Z(opt.Confidence))
	job.Add(stationary(tables))
	Review(job, tables)
	job.Result.Method = maker.Describe(tables)
	return nil
}

func stationary(tables []Table) *tidy.Table {
	b := tidy.NewBuilder("stationary", msg.T("The stationary population"))
	for _, t := range tables {
		s := t.Stationary()
		b.Add(t.Key, tidy.Num("death_rate", s.DeathRate), tidy.Num("dependency", tidy.OrMissing(s.Dependency)),
			tidy.Num("mean_age", s.MeanAge), tidy.Num("median_age", s.MedianAge),
			tidy.Num("mean_age_at_death", s.MeanAgeAtDeath), tidy.Num("median_age_at_death", s.MedianAgeAtDeath))
	}
	return b.Table().Describe("death_rate", msg.T("Birth and death rate"), 5).Describe("dependency", msg.T("Dependency ratio"), 3).
		Describe("mean_age", msg.T("Mean age"), 2).Describe("median_age", msg.T("Median age"), 2).
		Describe("mean_age_at_death", msg.T("Mean age at death"), 2).Describe("median_age_at_death", msg.T("Median age at death"), 2)
}

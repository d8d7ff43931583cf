// Package analysis runs the datasets and analyses of a project in dependency
// order. Each kind of analysis lives in a sub-package and registers itself here.
package analysis

import (
	"maps"
	"slices"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/result"
)

// A Kind is a kind of analysis whose options are the struct T, tagged as [config.Decode] says.
type Kind[T any] struct {
	Name string // what `kind` says in the configuration
	Doc  string // one sentence, for the schema
	Data Need
	// Reads says what the datasets that it names must hold, and so which roles their numbers may give.
	Reads Subject
	// Run computes the result. Defaults that depend on the data should be
	// written back into the options, which are then published as resolved.
	Run func(job *Job, options *T) error
}

// Need says whether a kind must have the option `data`.
type Need int

// The needs.
const (
	DataRequired Need = iota
	DataOptional
)

// common holds the options that every kind takes.
type common struct {
	Kind       string             `yaml:"kind" required:"true" doc:"The kind of analysis."`
	Title      string             `yaml:"title" doc:"What the report calls the analysis."`
	Data       []config.Ref       `yaml:"data" doc:"A dataset, an analysis, analysis.table, or a list of them to join."`
	Where      config.Where       `yaml:"where" doc:"Keep only the rows of the data with these values."`
	Set        config.Map[string] `yaml:"set" doc:"Constant columns to add to the data."`
	Source     string             `yaml:"source" doc:"A credit to show beside those of the datasets."`
	DeathsOver float64            `yaml:"deaths_over" min:"0.01" max:"100" doc:"The years over which the data's deaths were counted, where the population is a mean and not person-years."`
	Expect     []expectation      `yaml:"expect" doc:"Published tables to hold the result against."`
	Accept     config.Map[string] `yaml:"accept" doc:"Warnings that were reviewed, each with the reason."`
}

type entry[T any] struct {
	Common  common `yaml:",inline"`
	Options T      `yaml:",inline"`
}

// A kind is a Kind with its type of options out of sight.
type kind interface {
	// prepare decodes an analysis into the job, and returns the function that runs it.
	prepare(job *Job, node config.Node) (func() error, error)
	schema() *config.Schema
}

var kinds = map[string]kind{}

// Register adds a kind. Call it from an init function.
func Register[T any](k Kind[T]) { kinds[k.Name] = k }

// KindNames returns the names of the registered kinds, in order.
func KindNames() []string { return slices.Sorted(maps.Keys(kinds)) }

func (k Kind[T]) prepare(job *Job, node config.Node) (func() error, error) {
	e := new(entry[T])
	var err error
	job.places, err = config.Decode(node, e)
	job.common, job.reads = &e.Common, k.Reads
	switch {
	case err != nil:
		return nil, err
	case k.Data == DataRequired && len(e.Common.Data) == 0:
		return nil, job.Errorf("data", `"data" is missing; name the dataset or analysis to read`)
	}
	return func() error {
		if err := k.Run(job, &e.Options); err != nil {
			return err
		}
		shown := *e
		shown.Common = common{Kind: k.Name, Data: e.Common.Data, Where: e.Common.Where, Set: e.Common.Set}
		shown.Common.DeathsOver = e.Common.DeathsOver
		for _, option := range config.Resolved(&shown) {
			job.Result.Options = append(job.Result.Options, result.Option{Name: option.Key, Value: option.Value})
		}
		return nil
	}, nil
}

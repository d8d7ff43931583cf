// Package causes reads deaths or death rates by cause, however they are laid
// out, and shares the deaths of a life table out among the causes.
package causes

import (
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Options say how to read data by cause. A kind inlines them among its own.
type Options struct {
	CauseColumns []string             `yaml:"cause_columns" doc:"Where the causes run across the columns, their headers; by default every column of numbers with no other role."`
	Values       string               `yaml:"values" enum:"deaths,rates" default:"" doc:"Whether the causes are measured by deaths or by death rates; by default deaths, if the data allow."`
	Total        string               `yaml:"total" doc:"The label of all causes together, where it is not recognised, or none."`
	Combine      config.Map[[]string] `yaml:"combine" doc:"For each broader cause, the causes of the data that make it up."`
}

// Remainder is the cause that stands for the deaths that no listed cause accounts for.
const Remainder msg.Key = "remainder"

// Read returns the causes of each group of the table that an option names, for
// life tables that are given apart. The defaults that it settles are written into opt.
func Read(job *analysis.Job, option string, t *tidy.Table, opt *Options) ([]*Schedule, error) {
	l := &layout{job: job, option: option, table: t}
	return l.readAll(opt)
}

// Build is [Read] for a table from which the life tables of all causes are made too.
func Build(job *analysis.Job, option string, t *tidy.Table, opt *Options, maker *lifetables.Maker) ([]Table, error) {
	l := &layout{job: job, option: option, table: t, standsAlone: true}
	schedules, err := l.readAll(opt)
	if err != nil {
		return nil, err
	}
	build := func(s *Schedule) (Table, error) {
		g, err := s.allCauses()
		if err != nil {
			return Table{}, err
		}
		life, err := maker.Make(g)
		if err != nil {
			return Table{}, err
		}
		if life, err = lifetables.Settle(job, life); err != nil {
			return Table{}, err
		}
		return s.ShareOut(life)
	}
	if option == "data" {
		return analysis.Map(job, schedules, build)
	}
	return analysis.MapReference(job, t.Name, schedules, build)
}

func (l *layout) readAll(opt *Options) ([]*Schedule, error) {
	if err := l.resolve(opt); err != nil {
		return nil, err
	}
	schedules, err := input.MapSchedules(l.job, l.option, l.table, l.read, "cause")
	switch check := l.job.Check("causes-total", nil); {
	case l.total != "":
		check.Otherwise("At every age the causes add up to their total, %q.", msg.Label(l.total))
	case !l.totalStated:
		check.Note("The data have no total of all causes, so the causes listed are taken to account for every death.")
	}
	return schedules, err
}

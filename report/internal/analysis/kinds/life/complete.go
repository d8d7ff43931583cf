package life

import (
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[completeOptions]{Name: "complete-table",
		Doc: "A life table by single years of age, from an abridged one.", Run: runComplete})
}

type completeOptions struct {
	Method       string                            `yaml:"method" enum:"beers-modified,beers,sprague,karup-king" doc:"The formula that splits five-year deaths into single years."`
	Childhood    config.Ref                        `yaml:"childhood" doc:"A model table, or survivors at ages 1 to 5, for the ages under 5; by default Coale-Demeny West."`
	OldAge       config.Either[string, config.Ref] `yaml:"old_age" enum:"kannisto" doc:"What splits the deaths of the open group: a Kannisto curve, or a dataset of shares by age."`
	Substitute   int                               `yaml:"substitute" min:"1" max:"4" doc:"The age at which five times the deaths stand in for those under 5; by default 2, unless another is smoother."`
	Tail         string                            `yaml:"tail" enum:"auto,none" doc:"Whether ages 90-99 are reshaped so that q keeps rising."`
	TailDeaths   config.PerSex[float64]            `yaml:"tail_deaths" min:"1e-9" doc:"The deaths at 90-99 that the tail rule aims at; by default those that the formula gave."`
	OpenAge      int                               `yaml:"open_age" min:"50" max:"130" doc:"Where the table ends: by default 100, or the abridged table's open age if that is higher."`
	WholeNumbers bool                              `yaml:"whole_numbers" doc:"Round survivors and deaths at every step, as the Sri Lankan report of 1978 does."`
	LastRow      string                            `yaml:"last_row" enum:"open,closed" doc:"End with an open group, or as that report does, with a single year whose L covers all later life."`
}

// A completed table is one group's, with the table that it was made from.
type completed struct {
	*graduate.Result
	given lifetables.Table
}

func runComplete(job *analysis.Job, opt *completeOptions) error {
	data, abridged, err := readAbridged(job)
	if err != nil {
		return err
	}
	if err := opt.checkTailDeaths(job, abridged); err != nil {
		return err
	}
	borrowed, err := readBorrowed(job, opt)
	if err != nil {
		return err
	}
	rows := input.PartnersIn(job, "data", data, input.Same, "age")
	tables, err := analysis.Map(job, abridged, func(t lifetables.Table) (completed, error) {
		options, err := borrowed.options(opt, t)
		if err != nil {
			return completed{}, err
		}
		made, err := graduate.Complete(t.Table, options)
		if err != nil {
			return completed{}, cannotComplete(rows, t, err)
		}
		c := completed{made, t}
		c.review(job, opt)
		return c, nil
	})
	if err != nil {
		return err
	}
	publishComplete(job, opt, tables)
	job.Check("negative-deaths", nil).In("steps").Otherwise("The formula gave no negative or implausible deaths.")
	present.Condense(job, "steps", "regrouped", "old-age", "childhood", "substitute", "negative-deaths", "tail",
		"childhood-fall", "old-age-rise", "agreement", "group-moved")
	job.Method(completeMethod(opt), tailMethod.If(opt.Tail != "none"))
	return nil
}

func readAbridged(job *analysis.Job) (*tidy.Table, []lifetables.Table, error) {
	data, err := job.Data()
	if err != nil {
		return nil, nil, err
	}
	if err := input.Reserve(job, "data", data, "c", "percent", "difference"); err != nil {
		return nil, nil, err
	}
	tables, err := lifetables.ReadExtended(job, "data", data)
	return data, tables, err
}

func (opt *completeOptions) checkTailDeaths(job *analysis.Job, tables []lifetables.Table) error {
	if opt.Tail == "none" && opt.TailDeaths.IsSet() {
		return job.Errorf("tail_deaths",
			"tail_deaths is the aim of the tail rule, which is turned off; remove one of the two")
	}
	for _, sex := range opt.TailDeaths.BySex.Keys() {
		if !slices.ContainsFunc(tables, func(t lifetables.Table) bool { return string(input.Sex(t.Key)) == sex }) {
			return job.Errorf("tail_deaths."+sex,
				"the data have no table for the sex %s; remove it from tail_deaths", sex)
		}
	}
	return nil
}

// cannotComplete places an error at the table's rows in the data.
func cannotComplete(rows *input.Partners[tidy.Group], t lifetables.Table, err error) error {
	g, lost := rows.One(t.Key)
	if lost != nil {
		return t.Key.Wrap(err)
	}
	return g.Errorf(0, "%v", err)
}

var formulaSentences = map[graduate.Formula]msg.Key{
	graduate.BeersModified: "The five-year deaths at 5 to 99 are split into single years by Beers' modified formula, " +
		"which also smooths them; in it, five times the deaths at one age of childhood stand in for those under 5.",
	graduate.Beers: "The five-year deaths at 5 to 99 are split into single years by Beers' ordinary formula; " +
		"in it, five times the deaths at one age of childhood stand in for those under 5.",
	graduate.Sprague: "The five-year deaths at 5 to 99 are split into single years by Sprague's formula; " +
		"in it, five times the deaths at one age of childhood stand in for those under 5.",
	graduate.KarupKing: "The five-year deaths at 5 to 99 are split into single years by the Karup-King formula; " +
		"in it, five times the deaths at one age of childhood stand in for those under 5.",
}

func completeMethod(opt *completeOptions) result.Method {
	open := msg.T("The deaths of the open group are split into five-year groups by a Kannisto curve " +
		"that continues the last closed group and keeps the open group's life expectancy.")
	if opt.OldAge.Second != nil {
		open = msg.T("The deaths of the open group are split into five-year groups in given shares.")
	}
	return result.Method{
		Summary: msg.Join(open, msg.T("Ages 1 to 4 follow a model table."),
			msg.T(formulaSentences[graduate.Formula(opt.Method)])),
		Formulas: []string{`d_{5i+z} = \sum_k w_{zk}\;{}_5d_{5(i+k)}`},
		References: []string{
			present.SriLanka1978, "Shryock, H. S. and Siegel, J. S. The Methods and Materials of Demography.",
		},
	}
}

var tailMethod = result.Method{
	Summary: msg.T("At 90 to 99, where possible, the second difference of q is held at the constant " +
		"that keeps the deaths of those ages."),
	Formulas: []string{`q_{89+j} = q_{89} + j\,(q_{89} - q_{88}) + c\,j(j+1)/2`},
}

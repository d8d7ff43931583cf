package decrement

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/causes"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[causeTableOptions]{
		Name: "cause-table", Run: runCauseTable,
		Doc: "The life table by cause of death: the chance of dying of each cause, and the years gained without it.",
	})
}

type causeTableOptions struct {
	Layout    causes.Options   `yaml:",inline"`
	LifeTable config.Ref       `yaml:"life_table" doc:"The life tables of all causes, where the data give only each cause's share of the deaths."`
	Remove    []string         `yaml:"remove" doc:"The causes to remove, one at a time; by default all. The others get no years gained."`
	Rules     lifetables.Rules `yaml:",inline"`
}

func runCauseTable(job *analysis.Job, opt *causeTableOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	if err := input.Reserve(job, "data", data, "removed", "share", "chance"); err != nil {
		return err
	}
	read := buildTables
	if opt.LifeTable.IsSet() {
		read = shareOutGivenTables
	}
	tables, allCausesMethod, err := read(job, data, opt)
	if err != nil {
		return err
	}
	removable, err := chooseRemovable(job, causes.Names(tables...), opt.Remove)
	if err != nil {
		return err
	}
	out := newCauseOutput(job, removable)
	if err := analysis.Each(job, tables, out.add); err != nil {
		return err
	}
	out.publish(causes.LifeTables(tables))
	job.Check("independent-causes", nil).In("causes").Note("The years gained assume that the causes act " +
		"independently: those saved from one are no more likely than others to die of the rest.")
	job.Method(chiang, allCausesMethod)
	slices.Sort(job.Result.Method.References)
	return nil
}

// buildTables makes the life tables of all causes from the data, and says how.
func buildTables(job *analysis.Job, data *tidy.Table, opt *causeTableOptions) ([]causes.Table, result.Method, error) {
	maker, err := lifetables.NewMaker(job, "data", &opt.Rules)
	if err != nil {
		return nil, result.Method{}, err
	}
	tables, err := causes.Build(job, "data", data, &opt.Layout, maker)
	if err != nil {
		return nil, result.Method{}, err
	}
	lives := causes.LifeTables(tables)
	lifetables.Review(job, lives)
	return tables, maker.Describe(lives), nil
}

// shareOutGivenTables is [buildTables] for the life tables that the option life_table names.
func shareOutGivenTables(
	job *analysis.Job, data *tidy.Table, opt *causeTableOptions,
) ([]causes.Table, result.Method, error) {
	method := result.Method{Summary: msg.T("The life table of all causes is taken as given.")}
	err := job.Refuse("builds a life table, and belongs to the analysis that life_table names",
		"method", "separation", "from", "qx_of", "radix", "open_age", "abridge", "close",
		"deaths_over", "ax", "fraction", "standard")
	if err != nil {
		return nil, method, err
	}
	schedules, err := causes.Read(job, "data", data, &opt.Layout)
	if err != nil {
		return nil, method, err
	}
	source := job.Table(opt.LifeTable)
	given, err := lifetables.Settled(job, "life_table", source)
	if err != nil {
		return nil, method, err
	}
	opt.Rules = lifetables.Rules{Radix: given[0].Survivors[0]} // the defaults were not used
	lives := input.NewPartners(job, "life_table", source.Name, given, input.Same)
	tables, err := analysis.Map(job, schedules, func(s *causes.Schedule) (causes.Table, error) {
		life, err := lives.One(s.Key)
		if err != nil {
			return causes.Table{}, err
		}
		if input.Sex(s.Key) != lifetable.Both && life.Key.Text("sex") == "" {
			return causes.Table{}, job.Errorf("life_table",
				"%q is by sex but %q is not; give it a column sex, or set: {sex: …}", data.Name, source.Name)
		}
		life.Key = s.Key.Extended(life.Key)
		return s.ShareOut(life)
	})
	input.NoteReuse(job, tables, source)
	return tables, method, err
}

// chooseRemovable returns the causes that the option remove means.
func chooseRemovable(job *analysis.Job, all, typed []string) ([]string, error) {
	if typed == nil {
		return all, nil
	}
	var errs diag.List
	var chosen []string
	for i := range typed {
		cause, err := causes.Pick(job, fmt.Sprint("remove.", i), typed[i], all)
		chosen = append(chosen, cause)
		errs.Add(err)
	}
	return chosen, errs.Err()
}

// A causeOutput is the result of a cause-table while its rows are added.
type causeOutput struct {
	job                         *analysis.Job
	removable                   []string
	causes, decrements, removed *present.Table
}

func newCauseOutput(job *analysis.Job, removable []string) causeOutput {
	return causeOutput{
		job: job, removable: removable,
		causes: present.NewTable("causes", msg.T("The chance of dying of each cause, and the years gained without it"),
			present.Declare("chance", msg.T("Chance of dying of it"), tidy.Amount, 4),
			present.Declare("years_gained", msg.T("Years gained without it"), tidy.Years, 2),
			present.Declare("mean_age", msg.T("Mean age at death"), tidy.Years, 1)),
		decrements: present.NewTable("decrements", msg.T("The life table by cause of death"),
			present.Declare("share", msg.T("Share of the deaths"), tidy.Amount, 4),
			present.Declare("chance", msg.T("Chance of ever dying of it"), tidy.Amount, 4)),
		removed: present.NewTable("removed", msg.T("Life tables with one cause removed"),
			present.Heading("removed", msg.T("Cause removed")),
			present.Declare("years_gained", msg.T("Years gained"), tidy.Years, 2)),
	}
}

func (o causeOutput) add(t causes.Table) error {
	for c, name := range t.Causes {
		key := t.Life.Key.With("cause", tidy.Text(name))
		part, err := decrement.OfCause(t.Life.Table, t.Shares[c])
		if err != nil {
			return key.Wrap(err)
		}
		o.decrements.Add(key, tidy.Ages(t.Life.Ages), tidy.Nums("share", t.Shares[c]), tidy.Nums("mx", part.M),
			tidy.Nums("qx", part.Q), tidy.Nums("dx", part.Deaths), tidy.Nums("chance", part.Chance))
		gained, err := o.addRemoved(t, c)
		if err != nil {
			return t.Life.Key.Wrap(fmt.Errorf("%s cannot be removed: %w", name, err))
		}
		cells := []tidy.Cells{
			tidy.Num("chance", part.Chance[0]), tidy.Num("years_gained", gained),
			tidy.Num("mean_age", tidy.OrMissing(part.MeanAge)),
		}
		if t.Observed != nil {
			cells = append(cells, tidy.Num("deaths", t.Observed[c]))
		}
		o.causes.Add(key, cells...)
	}
	return nil
}

// addRemoved adds the life table without the c-th cause, and returns the years
// gained at its first age. They are missing if the cause is not removed.
func (o causeOutput) addRemoved(t causes.Table, c int) (float64, error) {
	if !slices.Contains(o.removable, t.Causes[c]) {
		return tidy.Missing, nil
	}
	without, gained, err := remove(o.job, t, c)
	if without == nil {
		return tidy.Missing, err
	}
	cells := append(lifetables.Cells(lifetables.Table{Table: without}), tidy.Nums("years_gained", gained))
	o.removed.Add(t.Life.Key.With("removed", tidy.Text(t.Causes[c])), cells...)
	return gained[0], nil
}

func (o causeOutput) publish(lives []lifetables.Table) {
	r := o.job.Result
	lifetables.Publish(o.job, msg.T("Life table for all causes of death"), lives, 0)
	present.Lead(o.job, "causes", "chance")
	var counts []present.Column // with the decimals that the radix gave them
	for _, name := range []string{"lx", "dx", "Lx", "Tx"} {
		counts = append(counts, present.Known(name).To(r.Tables[0].Column(name).Digits))
	}
	byCause, decrements := o.causes.Table(), present.Describe(o.decrements.Table(), counts...)
	r.Tables = slices.Insert(r.Tables, 1, byCause, decrements, present.Describe(o.removed.Table(), counts...))

	gains, complete := causes.LeadingBars("gains", msg.T("Years of life expectancy gained by removing a cause"),
		byCause, "years_gained")
	if !complete {
		gains.Caption = msg.T("Years of life expectancy gained by removing one of the leading causes")
	}
	// The figures of the table of all causes belong on the page of a life-table.
	r.Figures = []result.Figure{
		gains,
		causes.Bars("chances", msg.T("The chance of dying of each cause"), byCause, "chance"),
		causes.Stack("shares", msg.T("Each cause's share of the deaths, by age"), decrements, "share"),
	}
}

var chiang = result.Method{
	Summary: msg.T("Each cause takes its share R of the deaths of the life table, age by age. A cause is removed by " +
		"Chiang's rule, which assumes that the causes act independently and in fixed proportions within an age " +
		"group. The years lived in a group by those who die in it then rise as they would under a constant hazard. " +
		"The years gained by removing several causes are not the sum of their separate gains."),
	Formulas: []string{
		`{}_nd^{\,i}_x = R^i_x\,{}_nd_x`,
		`{}_np^{*}_x = {}_np_x^{\,1 - R^i_x}`,
		`e^{*}_\omega = e_\omega / (1 - R^i_\omega)`,
	},
	References: []string{
		"Chiang, C. L. (1968). Introduction to Stochastic Processes in Biostatistics.", present.Preston2001,
	},
}

package decrements

import (
	"errors"
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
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
	Causes    causeOptions     `yaml:",inline"`
	LifeTable config.Ref       `yaml:"life_table" doc:"The life tables of all causes, where the data give only each cause's share of the deaths."`
	Remove    []string         `yaml:"remove" doc:"The causes to remove, one at a time; by default all. The others get no years gained."`
	Rules     lifetables.Rules `yaml:",inline"`
}

var causeMethod = result.Method{
	Summary: msg.T("Each cause takes its share R of the deaths of the life table, age by age. A cause is removed by Chiang's rule, which assumes that the causes act independently and in fixed proportions within an age group. " +
		"The years lived in a group by those who die in it then rise as they would under a constant hazard. The years gained by removing several causes are not the sum of their separate gains."),
	Formulas:   []string{`{}_nd^{\,i}_x = R^i_x\,{}_nd_x`, `{}_np^{*}_x = {}_np_x^{\,1 - R^i_x}`, `e^{*}_\omega = e_\omega / (1 - R^i_\omega)`},
	References: []string{"Chiang, C. L. (1968). Introduction to Stochastic Processes in Biostatistics.", prestonWork},
}

func runCauseTable(job *analysis.Job, opt *causeTableOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	if err := refuseGroupings(job, data, "removed", "share", "chance"); err != nil {
		return err
	}
	groups, err := readCauses(job, "data", data, &opt.Causes, !opt.LifeTable.IsSet())
	if err != nil {
		return err
	}
	build := buildCauseTables
	if opt.LifeTable.IsSet() {
		build = borrowCauseTables
	}
	tables, err := build(job, groups, opt)
	if err != nil {
		return err
	}
	method := &job.Result.Method
	method.Summary, method.Formulas = msg.Join(causeMethod.Summary, method.Summary), slices.Concat(causeMethod.Formulas, method.Formulas)
	method.References = slices.Compact(slices.Sorted(slices.Values(slices.Concat(causeMethod.References, method.References))))
	removable, err := chooseRemoved(job, tables, opt.Remove)
	if err != nil {
		return err
	}
	return publishCauses(job, tables, removable)
}

// chooseRemoved returns the causes that the option remove means.
func chooseRemoved(job *analysis.Job, tables []causeTable, typed []string) ([]string, error) {
	var causes names
	for _, t := range tables {
		for _, name := range t.causes {
			causes.add(name)
		}
	}
	if typed == nil {
		return causes.list, nil
	}
	var errs diag.List
	chosen := make([]string, len(typed))
	for i := range typed {
		var err error
		chosen[i], err = pick(job, fmt.Sprint("remove.", i), typed[i], causes.list)
		errs.Add(err)
	}
	return chosen, errs.Err()
}

func plainTables(tables []causeTable) []lifetables.Table {
	plain := make([]lifetables.Table, len(tables))
	for i, t := range tables {
		plain[i] = t.Table
	}
	return plain
}

func ownTables(job *analysis.Job, groups []*causeData, maker *lifetables.Maker) (tables []causeTable, err error) {
	err = analysis.Each(job, groups, func(d *causeData) error {
		t, err := d.ownTable(maker)
		tables = append(tables, t)
		return err
	})
	return tables, err
}

func buildCauseTables(job *analysis.Job, groups []*causeData, opt *causeTableOptions) ([]causeTable, error) {
	maker, err := lifetables.NewMaker(job, "data", &opt.Rules)
	if err != nil {
		return nil, err
	}
	tables, err := ownTables(job, groups, maker)
	if err != nil {
		return nil, err
	}
	lifetables.Review(job, plainTables(tables))
	job.Result.Method = maker.Describe(plainTables(tables))
	return tables, nil
}

func borrowCauseTables(job *analysis.Job, groups []*causeData, opt *causeTableOptions) (tables []causeTable, err error) {
	for _, rule := range []string{"method", "separation", "from", "radix", "open_age", "abridge", "close", "deaths_over", "ax", "fraction", "standard"} {
		if job.Given(rule) {
			return nil, job.Errorf(rule, "%s builds a life table, and life_table names one that is built; move it to that analysis", rule)
		}
	}
	given, err := lifeTables(job, "life_table", job.Table(opt.LifeTable))
	if err != nil {
		return nil, err
	}
	job.Result.Method.Summary = msg.T("The life table of all causes is taken as given.")
	opt.Rules = lifetables.Rules{Radix: given[0].Survivors[0]} // the defaults were not used
	lives := newIndex(opt.LifeTable.String(), given, func(t lifetables.Table) tidy.Key { return t.Key })
	err = analysis.Each(job, groups, func(d *causeData) error {
		t, err := lives.match(d.Key)
		if err != nil {
			return diag.Prefix(err, opt.LifeTable.Pos, "")
		}
		if err := sameSex(d.Key, t.Key, d.table.Name, opt.LifeTable.String()); err != nil {
			return diag.Prefix(err, opt.LifeTable.Pos, "")
		}
		t.Key = merged(d.Key, t.Key)
		ct, err := d.shareOut(t)
		tables = append(tables, ct)
		return err
	})
	if err == nil {
		reportReuse(job, plainTables(tables), job.Table(opt.LifeTable))
	}
	return tables, err
}

type causeOutput struct {
	job                         *analysis.Job
	removable                   []string
	causes, decrements, removed *tidy.Builder
}

func publishCauses(job *analysis.Job, tables []causeTable, removable []string) error {
	out := causeOutput{
		job:        job,
		removable:  removable,
		causes:     tidy.NewBuilder("causes", msg.T("The chance of dying of each cause, and the years gained without it")),
		decrements: tidy.NewBuilder("decrements", msg.T("The life table by cause of death")),
		removed:    tidy.NewBuilder("removed", msg.T("Life tables with one cause removed")),
	}
	if err := analysis.Each(job, tables, out.add); err != nil {
		return err
	}
	lifetables.Publish(job, msg.T("Life table for all causes of death"), plainTables(tables), 0)
	causes := out.causes.Table().Describe("chance", msg.T("Chance of dying of it"), 4).Describe("years_gained", msg.T("Years gained without it"), 2).
		Describe("mean_age", msg.T("Mean age at death"), 1)
	decrements := out.decrements.Table().Describe("share", msg.T("Share of the deaths"), 4).Describe("chance", msg.T("Chance of ever dying of it"), 4)
	removed := out.removed.Table().Describe("removed", msg.T("Cause removed"), tidy.AutoDigits).Describe("years_gained", msg.T("Years gained"), 2)
	for _, t := range []*tidy.Table{decrements, removed} {
		for _, name := range []string{"lx", "dx", "Lx", "Tx"} {
			if c := t.Column(name); c != nil {
				c.Digits = job.Result.Tables[0].Column(name).Digits
			}
		}
	}
	job.Result.Tables = slices.Insert(job.Result.Tables, 1, causes, decrements, removed)
	gained := causes.Take(slices.DeleteFunc(causes.Rows(), func(row int) bool { return tidy.IsMissing(causes.Column("years_gained").Num[row]) }))
	leading, lesser := leadingCauses(gained, "years_gained", listedCauses)
	gains := causeBars("gains", "Years of life expectancy gained by removing a cause", gained.Take(rowsOf(leading)), "years_gained")
	if lesser != nil {
		gains.Caption = msg.T("Years of life expectancy gained by removing one of the leading causes")
	}
	// The figures of the all-cause table belong on the page of a life-table.
	job.Result.Figures = []result.Figure{
		gains,
		causeBars("chances", "The chance of dying of each cause", gathered(causes, "chance", listedCauses), "chance"),
		causeStack("shares", "Each cause's share of the deaths, by age", decrements, "share"),
	}
	job.Check("independent-causes", nil).In("causes").Note("The years gained assume that the causes act independently: those saved from one are no more likely than others to die of the rest.")
	return nil
}

func (o causeOutput) add(t causeTable) error {
	for c, name := range t.causes {
		part, err := decrement.OfCause(t.Table.Table, t.shares[c])
		if err != nil {
			return groupError(t.Key, "%s: %v", name, err)
		}
		key := t.Key.With("cause", tidy.Text(name))
		o.decrements.Add(key, tidy.Ages(t.Ages), tidy.Nums("share", t.shares[c]), tidy.Nums("mx", part.M), tidy.Nums("qx", part.Q),
			tidy.Nums("dx", part.Deaths), tidy.Nums("chance", part.Chance))
		gained, err := o.remove(t, c)
		if err != nil {
			return groupError(t.Key, "%s cannot be removed: %v", name, err)
		}
		cells := []tidy.Cells{tidy.Num("chance", part.Chance[0]), tidy.Num("years_gained", gained), tidy.Num("mean_age", tidy.OrMissing(part.MeanAge))}
		if t.counted != nil {
			cells = append(cells, tidy.Num("deaths", t.counted[c]))
		}
		o.causes.Add(key, cells...)
	}
	return nil
}

// oldestLife is a mean age at death that no removal of a cause could bring.
const oldestLife = 120

// remove adds the table without one cause and returns the years gained. If that
// cause is alone in the open group, the group is widened until another acts in it.
func (o causeOutput) remove(t causeTable, c int) (float64, error) {
	name, open := t.causes[c], t.Ages[len(t.Ages)-1]
	if !slices.Contains(o.removable, name) {
		return tidy.Missing, nil
	}
	check := o.job.Check("only-cause", t.Key).In("causes")
	without, err := decrement.Remove(t.Table.Table, t.shares[c])
	for w := len(t.Ages) - 2; errors.Is(err, decrement.ErrOnlyCause); w-- {
		if w < 0 {
			check.Warn("%q accounts for every death, so no life table is left without it and no gain is given.", name)
			return tidy.Missing, nil
		}
		if t, err = t.regroup(append(slices.Clone(t.Ages[:w]), age.Open(t.Ages[w].Start))); err == nil {
			without, err = decrement.Remove(t.Table.Table, t.shares[c])
		}
	}
	if err != nil {
		return 0, err
	}
	w := len(t.Ages) - 1
	if t.Ages[w] != open {
		check.Repair().Warn("%q accounts for every death at %s, where people would live for ever without it. To remove it, the oldest ages were merged into %s; the gain rests on few other deaths.", name, open, t.Ages[w])
	} else if share := t.shares[c][w]; share > 0.5 && w > 0 && t.Survivors[w]*(without.E[w]-t.E[w]) > 0.01*t.T[0] {
		status := result.Note
		if open.Start >= 60 && open.Start+without.E[w] > oldestLife {
			status = result.Warn
		}
		o.job.Check("open-group-gain", t.Key).In("causes").As(status, "%q accounts for %.0f%% of the deaths at %s. Without it, life expectancy there is put at %.1f years, as if the other causes ceased to rise with age; so its gain is overstated. The option remove can leave it out.",
			name, 100*share, open, without.E[w])
	}
	gained := make([]float64, w+1)
	for i := range gained {
		gained[i] = max(without.E[i]-t.E[i], 0) // no more than rounding is cut
	}
	o.removed.Add(t.Key.With("removed", tidy.Text(name)), append(lifetables.Cells(lifetables.Table{Table: without}), tidy.Nums("years_gained", gained))...)
	return gained[0], nil
}

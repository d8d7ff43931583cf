package measure

import (
	"cmp"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/causes"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// readPairs returns the life tables to be compared, with their causes if any are known.
func readPairs(job *analysis.Job, opt *decompositionOptions) ([]pair, error) {
	data, err := job.Data()
	if err != nil {
		return nil, err
	}
	if err := input.Reserve(job, "data", data, "from", "to", "gap", "share"); err != nil {
		return nil, err
	}
	if c := input.Find(data, opt.Between); opt.Between != "" && c != nil {
		opt.Between = c.Name // it may be named by its header in the file
	}
	byCause := data.Varies("cause") || opt.Layout.CauseColumns != nil && !opt.Causes.IsSet()
	var firstCauses, secondCauses *tidy.Table
	if !byCause {
		firstCauses, secondCauses = causesApart(job, opt)
	}
	if err := refuseUnused(job, opt, byCause, secondCauses != nil); err != nil {
		return nil, err
	}
	firstLayout := opt.Layout // the two sides may be laid out differently
	tables, err := readSide(job, "data", data, &opt.Layout, byCause)
	if err != nil {
		return nil, err
	}
	var pairs []pair
	if opt.Against.IsSet() {
		var baselines []causes.Table
		if baselines, err = readSide(job, "against", job.Table(opt.Against), &firstLayout, byCause); err != nil {
			return nil, err
		}
		pairs, err = pairAgainst(job, tables, baselines, data.Name, opt.Against.String())
	} else {
		pairs, err = pairWithin(job, tables, data.Name, opt)
	}
	switch {
	case err != nil || secondCauses == nil:
		return pairs, err
	case opt.Causes.IsSet() && input.Find(secondCauses, opt.Between) == nil:
		return nil, job.Errorf("causes", "%q has no column %s, so it cannot tell the two sides apart; add one",
			opt.Causes, opt.Between)
	}
	return withCauses(job, pairs, causeSource{firstCauses, &firstLayout}, causeSource{secondCauses, &opt.Layout})
}

func refuseUnused(job *analysis.Job, opt *decompositionOptions, byCause, causesApart bool) error {
	switch {
	case byCause && opt.Causes.IsSet() && !opt.Against.IsSet():
		return job.Errorf("causes", "the data are by cause already; remove causes")
	case !byCause && !causesApart:
		const why = "applies to data by cause, and there are none unless causes or cause_columns names them"
		if err := job.Refuse(why, "values", "total", "combine"); err != nil {
			return err
		}
	}
	if !opt.Against.IsSet() {
		return nil
	}
	return job.Refuse("needs both sides among the data, and against names one apart", "between", "from", "to", "causes")
}

// causesApart returns the causes of each side where they are not among the life
// tables: those that the option names, or else those of the cause-tables that
// are compared. Both are nil when either side has none.
func causesApart(job *analysis.Job, opt *decompositionOptions) (first, second *tidy.Table) {
	if opt.Causes.IsSet() {
		both := cmp.Or(decrementsOf(job, opt.Causes), job.Table(opt.Causes))
		return both, both
	}
	inputs, err := job.Inputs()
	if err != nil || len(inputs) != 1 {
		return nil, nil
	}
	second = decrementsOf(job, config.ParseRef(inputs[0].Name, diag.Pos{}))
	first = second
	if opt.Against.IsSet() {
		first = decrementsOf(job, opt.Against)
	}
	if first == nil || second == nil {
		return nil, nil
	}
	opt.Layout.Total = cmp.Or(opt.Layout.Total, "none") // a cause-table has settled that
	return first, second
}

// decrementsOf returns the rates by cause of a cause-table, or nil if the reference is to anything else.
func decrementsOf(job *analysis.Job, ref config.Ref) *tidy.Table {
	t, ok := job.Sibling(ref, "decrements")
	if !ok || ref.Table != "" {
		return nil
	}
	t = t.Without("qx", "dx")
	t.Name = ref.Name
	return t
}

// readSide returns the life tables of the table that an option names.
func readSide(
	job *analysis.Job, option string, t *tidy.Table, opt *causes.Options, byCause bool,
) ([]causes.Table, error) {
	if byCause {
		maker, err := lifetables.NewMaker(job, option, nil)
		if err != nil {
			return nil, err
		}
		job.Check("life-table-built", nil).
			Note("The life tables of all causes were built from %q by the standard method.", t.Name)
		return causes.Build(job, option, t, opt, maker)
	}
	lives, err := lifetables.Settled(job, option, t)
	tables := make([]causes.Table, len(lives))
	for i, life := range lives {
		tables[i].Life = life
	}
	return tables, err
}

// A causeSource is the causes of death of one side, where they stand apart from its life tables.
type causeSource struct {
	table  *tidy.Table
	layout *causes.Options
}

func (s causeSource) read(job *analysis.Job) (*input.Partners[*causes.Schedule], error) {
	schedules, err := causes.Read(job, "causes", s.table, s.layout)
	if err != nil {
		return nil, err
	}
	return input.NewPartners(job, "causes", s.table.Name, schedules, input.Same|input.StatedSex), nil
}

// withCauses shares out the deaths of both life tables of each pair.
func withCauses(job *analysis.Job, pairs []pair, first, second causeSource) ([]pair, error) {
	ofSeconds, err := second.read(job)
	if err != nil {
		return nil, err
	}
	var firsts, seconds []causes.Table
	for _, p := range pairs {
		firsts, seconds = append(firsts, p.first), append(seconds, p.second)
	}
	ofFirsts := ofSeconds
	if first.table == second.table {
		input.NoteReuse(job, append(firsts, seconds...), second.table)
	} else {
		if ofFirsts, err = first.read(job); err != nil {
			return nil, err
		}
		input.NoteReuse(job, firsts, first.table)
		input.NoteReuse(job, seconds, second.table)
	}
	return analysis.Map(job, pairs, func(p pair) (_ pair, err error) {
		if p.first, err = shareOut(p.first.Life, ofFirsts); err == nil {
			p.second, err = shareOut(p.second.Life, ofSeconds)
		}
		return p, err
	})
}

func shareOut(life lifetables.Table, schedules *input.Partners[*causes.Schedule]) (causes.Table, error) {
	s, err := schedules.One(life.Key)
	if err != nil {
		return causes.Table{}, err
	}
	return s.ShareOut(life)
}

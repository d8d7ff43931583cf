package decrements

import (
	"github.com/graunt/graunt/report/internal/analysis"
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
	if err := refuseGroupings(job, data, "from", "to", "gap", "share"); err != nil {
		return nil, err
	}
	byCause := isByCause(data) || opt.Read.CauseColumns != nil && !opt.Causes.IsSet()
	var firstCauses, secondCauses *tidy.Table
	if !byCause {
		firstCauses, secondCauses = causesApart(job, opt)
	}
	if err := refuseUnused(job, opt, byCause, secondCauses != nil); err != nil {
		return nil, err
	}
	unresolved := opt.Read // the two sides may be laid out differently
	tables, err := readSide(job, "data", data, &opt.Read, byCause)
	if err != nil {
		return nil, err
	}
	var pairs []pair
	if opt.Against.IsSet() {
		var baselines []causeTable
		if baselines, err = readSide(job, "against", job.Table(opt.Against), &unresolved, byCause); err != nil {
			return nil, err
		}
		pairs, err = pairAgainst(job, tables, baselines, data.Name, opt.Against.String())
	} else {
		pairs, err = pairWithin(job, tables, opt)
	}
	if err != nil || secondCauses == nil {
		return pairs, err
	}
	if opt.Causes.IsSet() && find(secondCauses, opt.Between) == nil {
		return nil, job.Errorf("causes", "%q has no column %s, so it cannot tell the two sides apart; add one", opt.Causes, opt.Between)
	}
	var firsts, seconds []*causeTable
	for i := range pairs {
		firsts, seconds = append(firsts, &pairs[i].first), append(seconds, &pairs[i].second)
	}
	if firstCauses == secondCauses {
		return pairs, addCauses(job, append(firsts, seconds...), secondCauses, &opt.Read)
	}
	if err := addCauses(job, firsts, firstCauses, &unresolved); err != nil {
		return nil, err
	}
	return pairs, addCauses(job, seconds, secondCauses, &opt.Read)
}

func refuseUnused(job *analysis.Job, opt *decompositionOptions, byCause, apart bool) error {
	for _, option := range []string{"values", "total", "combine"} {
		if job.Given(option) && !byCause && !apart {
			return job.Errorf(option, "%s applies to data by cause, and there are none; remove it, or name them with causes or cause_columns", option)
		}
	}
	for _, option := range []string{"between", "from", "to", "causes"} {
		if job.Given(option) && opt.Against.IsSet() {
			return job.Errorf(option, "%s needs both sides among the data; remove it, or list both under data in place of against", option)
		}
	}
	if byCause && opt.Causes.IsSet() {
		return job.Errorf("causes", "the data are by cause already; remove causes")
	}
	return nil
}

// causesApart returns the causes of each side where they are not among the life
// tables: those that the option names, or else those of the cause-tables that
// are compared. Both are nil when either side has none.
func causesApart(job *analysis.Job, opt *decompositionOptions) (first, second *tidy.Table) {
	ofAnalysis := func(ref config.Ref) *tidy.Table {
		t, ok := job.Sibling(ref, "decrements")
		if !ok || ref.Table != "" {
			return nil
		}
		t = t.Without("qx", "dx")
		t.Name = ref.Name
		return t
	}
	if opt.Causes.IsSet() {
		if second = ofAnalysis(opt.Causes); second == nil {
			second = job.Table(opt.Causes)
		}
		return second, second
	}
	inputs, err := job.Inputs()
	if err != nil || len(inputs) != 1 {
		return nil, nil
	}
	second = ofAnalysis(config.ParseRef(inputs[0].Name, diag.Pos{}))
	if first = second; opt.Against.IsSet() {
		first = ofAnalysis(opt.Against)
	}
	if first == nil || second == nil {
		return nil, nil
	}
	if opt.Read.Total == "" {
		opt.Read.Total = "none" // a cause-table has settled that
	}
	return first, second
}

func readSide(job *analysis.Job, option string, t *tidy.Table, opt *causeOptions, byCause bool) ([]causeTable, error) {
	if !byCause {
		plain, err := lifeTables(job, option, t)
		tables := make([]causeTable, len(plain))
		for i, t := range plain {
			tables[i].Table = t
		}
		return tables, err
	}
	groups, err := readCauses(job, option, t, opt, true)
	if err != nil {
		return nil, err
	}
	maker, err := lifetables.NewMaker(job, "data", nil)
	if err != nil {
		return nil, err
	}
	noteOnce(job, "life-table-built", "The life tables of all causes were built from %q by the standard method.", t.Name)
	return ownTables(job, groups, maker)
}

// addCauses shares the deaths of life tables out among the causes of another table.
func addCauses(job *analysis.Job, tables []*causeTable, causes *tidy.Table, opt *causeOptions) error {
	read, err := readCauses(job, "causes", causes, opt, false)
	if err != nil {
		return err
	}
	plain := make([]lifetables.Table, len(tables))
	for i, t := range tables {
		plain[i] = t.Table
	}
	reportReuse(job, plain, causes)
	groups := newIndex(causes.Name, read, func(d *causeData) tidy.Key { return d.Key })
	return analysis.Each(job, tables, func(t *causeTable) error {
		d, err := groups.match(t.Key)
		if err == nil {
			err = sameSex(d.Key, t.Key, causes.Name, "data")
		}
		if err == nil {
			*t, err = d.shareOut(t.Table)
		}
		return diag.Prefix(err, job.At("causes"), "")
	})
}

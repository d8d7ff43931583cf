package decrements

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[rankingOptions]{
		Name: "ranking", Run: runRanking,
		Doc: "Many areas in order of life expectancy, with its limits.",
	})
}

type rankingOptions struct {
	By        string   `yaml:"by" doc:"The grouping to rank, such as district; by default the one with most values, sex and year apart."`
	Age       *float64 `yaml:"age" min:"0" max:"200" doc:"The age of the life expectancy; by default the first of the life tables."`
	Reference string   `yaml:"reference" doc:"An area, such as the whole country, that is not ranked, and that the others are held against."`
}

func runRanking(job *analysis.Job, opt *rankingOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	if err := refuseGroupings(job, data, "rank", "range", "reference", "verdict"); err != nil {
		return err
	}
	all, err := expectancies(job, data, opt)
	if err != nil {
		return err
	}
	if err := chooseAreas(job, all, opt); err != nil {
		return err
	}
	all, beside := nameAreas(job, all, opt.By)
	if opt.Reference != "" {
		if opt.Reference, err = level(job, "reference", all, opt.By, opt.Reference); err != nil {
			return err
		}
	}
	r := ranker{
		job: job, opt: opt, beside: beside, name: "e" + tidy.FormatNumber(*opt.Age), limited: all.Has("ex_lower", "ex_upper"),
		table: tidy.NewBuilder("table", msg.T("Life expectancy, from the highest to the lowest")), summary: tidy.NewBuilder("summary", msg.T("The range of life expectancy")),
	}
	groups := all.Groups(opt.By, "age")
	// The latest year comes first, and so sets the order of a chart of several.
	slices.SortStableFunc(groups, func(a, b tidy.Group) int { return cmp.Compare(yearOf(b.Key), yearOf(a.Key)) })
	if err := analysis.Each(job, groups, r.add); err != nil {
		return err
	}
	r.publish()
	return nil
}

func yearOf(key tidy.Key) float64 {
	year, _ := key.Get("year")
	return year.Num
}

// expectancies returns one row for each life table, with ex and any limits on it at the age to be ranked.
func expectancies(job *analysis.Job, data *tidy.Table, opt *rankingOptions) (t *tidy.Table, err error) {
	if !data.Has("age") {
		opt.Age = cmp.Or(opt.Age, new(0.0))
		name := "e" + tidy.FormatNumber(*opt.Age)
		if err := job.Need("data", data, name); err != nil {
			return nil, err
		}
		for _, suffix := range []string{"", "_lower", "_upper"} {
			if _, err := numbers(data, name+suffix); err != nil {
				return nil, err
			}
			if data.Has(name + suffix) {
				data = renamed(data.Without("ex"+suffix), name+suffix, "ex"+suffix)
			}
		}
		return data, nil
	}
	if !data.Has("ex") {
		if data, err = withLimits(job, data); err != nil {
			return nil, err
		}
	}
	for _, name := range []string{"ex_lower", "ex_upper"} {
		if _, err := numbers(data, name); err != nil {
			return nil, err
		}
	}
	ages := data.Column("age").Num
	opt.Age = cmp.Or(opt.Age, new(slices.Min(ages)))
	var rows []int
	err = analysis.Each(job, data.Groups("age"), func(g tidy.Group) error {
		at := slices.DeleteFunc(slices.Clone(g.Rows), func(row int) bool { return ages[row] != *opt.Age })
		if rows = append(rows, at...); len(at) == 0 {
			return g.Errorf(0, "no age group starts at %g; set age to the first age of a group that every life table has", *opt.Age)
		}
		return nil
	})
	return data.Take(rows), err
}

// withLimits builds life tables, with 95% limits on those that come from counts.
func withLimits(job *analysis.Job, data *tidy.Table) (*tidy.Table, error) {
	tables, err := lifeTables(job, "data", data)
	if err != nil {
		return nil, err
	}
	lifetables.Review(job, tables)
	b := tidy.NewBuilder(data.Name, data.Title)
	for _, t := range tables {
		columns := []named{{"ex", t.E}}
		if t.Observed != nil {
			se, err := t.StandardErrors(t.Observed)
			if err != nil {
				return nil, groupError(t.Key, "%v; correct the data", err)
			}
			lower, upper := around(t.E, se, 0.95)
			columns = append(columns, named{"ex_lower", lower}, named{"ex_upper", upper})
		}
		addByAge(b, t.Key, t.Ages, 0, len(t.Ages), columns)
	}
	t := b.Table()
	if t.Has("ex_lower") {
		job.Check("limits", nil).Note("The limits are at 95%%, by Chiang's method with Silcocks's term for the open group.")
	}
	return t, nil
}

// widest returns the one of some columns that has most values.
func widest(t *tidy.Table, columns []string) string {
	return slices.MaxFunc(columns, func(a, b string) int { return cmp.Compare(len(t.All().By(a)), len(t.All().By(b))) })
}

func chooseAreas(job *analysis.Job, t *tidy.Table, opt *rankingOptions) error {
	if opt.By == "" {
		varying := t.Varying(t.Keys("age", "sex", "year"), t.Rows())
		if len(varying) == 0 {
			return job.Errorf("data", "the data have no areas to rank; give them a column of names, or say what to rank with by")
		}
		opt.By = widest(t, varying)
		// Names read better than the numbers that stand for them.
		if others := tied(t, opt.By); len(others) > 0 && isNumbered(t.Column(opt.By)) {
			if name := widest(t, others); 2*len(t.All().By(name)) > len(t.All().By(opt.By)) {
				opt.By = name
			}
		}
		if len(varying) > 1 {
			job.Check("areas", nil).Note("The areas that are ranked are the values of %s.", opt.By)
		}
	}
	c := find(t, opt.By)
	if c == nil || !c.Key || c.Name == "age" {
		return job.Errorf("by", "the life tables have no grouping %q; %s", opt.By, diag.Suggest(opt.By, t.Keys("age")))
	}
	opt.By = c.Name
	return nil
}

func isNumbered(c *tidy.Column) bool {
	return !slices.ContainsFunc(c.Levels, func(label string) bool { return strings.ContainsFunc(label, unicode.IsLetter) })
}

// nameAreas keeps the groupings that are tied to the areas from splitting the
// ranking, and returns them. Areas of one name are told apart by them.
func nameAreas(job *analysis.Job, t *tidy.Table, by string) (*tidy.Table, []string) {
	beside := tied(t, by)
	if len(beside) == 0 {
		return t, nil
	}
	job.Check("areas", nil).Note("The areas are ranked together, whatever their %s.", strings.Join(beside, " or "))
	labels := make([]string, t.Len())
	for _, g := range t.All().By(by) {
		namesakes := t.Varying(beside, g.Rows)
		for _, row := range g.Rows {
			if labels[row] = g.Key.Text(by); len(namesakes) > 0 {
				labels[row] += " (" + t.KeyAt(row, namesakes).String() + ")"
			}
		}
	}
	areas, named := tidy.NewColumn(by, true), t.Without(append(beside, by)...)
	for _, label := range labels {
		areas.Append(tidy.Text(label), 1)
	}
	named.Columns = append(named.Columns, areas)
	for _, name := range beside {
		c := t.Column(name).Renamed(name)
		c.Key, named.Columns = false, append(named.Columns, c)
	}
	return named, beside
}

type ranker struct {
	job            *analysis.Job
	opt            *rankingOptions
	name           string // of the life expectancy: e0
	limited        bool
	beside         []string // the columns that say more about an area
	table, summary *tidy.Builder
}

func (r ranker) add(g tidy.Group) error {
	area, e := g.Table.Column(r.opt.By), g.Table.Column("ex").Num
	var rows []int
	reference := tidy.Missing
	for _, same := range g.By(area.Name) {
		switch row := same.Rows[0]; {
		case len(same.Rows) > 1:
			return same.Errorf(1, "its life expectancy is given twice; remove one row")
		case tidy.IsMissing(e[row]):
			r.job.Check("not-ranked", same.Key).Repair().Note("It has no life expectancy, and is left out.")
		case r.opt.Reference != "" && area.Text(row) == r.opt.Reference:
			reference = e[row]
		default:
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 || r.opt.Reference != "" && tidy.IsMissing(reference) {
		return g.Errorf(0, "there is no life expectancy for the reference, or none to rank; add it, or leave the group out with where")
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(e[b], e[a]) })
	rank := 0
	for i, row := range rows {
		if i == 0 || e[row] < e[rows[i-1]] {
			rank = i + 1
		}
		cells := []tidy.Cells{tidy.Num("rank", float64(rank)), tidy.Num(r.name, e[row])}
		lower, upper := tidy.Missing, tidy.Missing
		if r.limited {
			lower, upper = g.Table.Column("ex_lower").Num[row], g.Table.Column("ex_upper").Num[row]
			cells = append(cells, tidy.Num(r.name+"_lower", lower), tidy.Num(r.name+"_upper", upper))
		}
		if lower > e[row] || upper < e[row] {
			return rowError(g, row, "the life expectancy of %s, %g, lies outside its limits, %g to %g; correct them", area.Text(row), e[row], lower, upper)
		}
		if r.opt.Reference != "" {
			cells = append(cells, tidy.Num("difference", e[row]-reference), tidy.Note("verdict", verdict(lower, upper, reference)))
		}
		for _, name := range r.beside {
			cells = append(cells, tidy.Note(name, g.Table.Column(name).Text(row)))
		}
		// As text, codes and years too are categories that a chart keeps in order of rank.
		r.table.Add(g.Key.With(area.Name, tidy.Text(area.Text(row))), cells...)
	}
	top, bottom := rows[0], rows[len(rows)-1]
	cells := []tidy.Cells{
		tidy.Note("highest", area.Text(top)), tidy.Num("e_highest", e[top]), tidy.Note("lowest", area.Text(bottom)), tidy.Num("e_lowest", e[bottom]),
		tidy.Num("range", e[top]-e[bottom]),
	}
	if r.opt.Reference != "" {
		cells = append(cells, tidy.Num("reference", reference))
	}
	r.summary.Add(g.Key, cells...)
	return nil
}

func verdict(lower, upper, reference float64) string {
	switch {
	case lower > reference:
		return "higher"
	case upper < reference:
		return "lower"
	case tidy.IsMissing(lower + upper):
		return ""
	}
	return "not distinct"
}

// namedAreas is the most areas whose names a chart lists on the analysis's own page.
const namedAreas = 60

func (r ranker) publish() {
	table := r.table.Table().Describe("rank", msg.T("Rank"), 0).Describe("difference", msg.Label("Against "+r.opt.Reference), 2)
	summary := r.summary.Table().Describe("e_highest", msg.T("Highest value"), 2).Describe("e_lowest", msg.T("Lowest value"), 2).Describe("range", msg.T("Range"), 2).Describe("reference", msg.Label(r.opt.Reference), 2)
	r.job.Add(table, summary)
	r.job.Result.Summary = table.Name
	caption := msg.T("%s, from the highest to the lowest", table.Column(r.name).Label)
	if r.limited {
		caption = msg.T("%s, with its limits", caption)
		r.job.Check("chance", nil).In("ranking").Note("Where the limits of two areas overlap widely, their order may be due to chance.")
	} else {
		r.job.Check("limits", nil).In("ranking").Note("The data give no limits, which need counts of deaths, so it cannot be said how much of the order is due to chance.")
	}
	figure := func(name string, t *tidy.Table, x string) result.Figure {
		f := result.Figure{Name: name, Caption: caption, Panels: table.Keys(r.opt.By), Layers: []result.Layer{{Table: t, Mark: result.Points, X: x, Y: r.name}}}
		if r.limited {
			f.Layers[0].Lower, f.Layers[0].Upper = r.name+"_lower", r.name+"_upper"
		}
		if r.opt.Reference != "" && summary.Len() == 1 {
			f.Rules, f.Caption = summary.Column("reference").Num, msg.T("%s; the line marks %s", caption, msg.Label(r.opt.Reference))
		}
		return f
	}
	listed, curve := figure("ranking", table, r.opt.By), figure("ranks", byRank(table, r.opt.By), "rank")
	if summary.Len() > 1 {
		listed.Caption = msg.T("%s; the first panel sets the order", listed.Caption)
	}
	if listed.Horizontal = true; len(table.All().By(r.opt.By)) > namedAreas {
		r.job.Draw(curve, listed)
	} else {
		r.job.Draw(listed, curve)
	}
	r.job.Result.Method = result.Method{Summary: msg.T("The areas are put in order of life expectancy, and equal values share a rank.")}
	if r.opt.Reference != "" {
		r.job.Result.Method.Summary = msg.Join(r.job.Result.Method.Summary, msg.T("An area is called higher or lower when its limits exclude the value of the reference, which is taken as known. No allowance is made for the number of areas, so a few are so called by chance."))
	}
}

// byRank returns the table with the ranks as its key, each labelled with its area.
func byRank(table *tidy.Table, by string) *tidy.Table {
	areas, t := table.Column(by), table.Without(by, "rank")
	t.Columns = append(t.Columns, &tidy.Column{Name: "rank", Meta: table.Column("rank").Meta, Key: true, Num: table.Column("rank").Num, Codes: areas.Codes, Levels: areas.Levels})
	return t
}

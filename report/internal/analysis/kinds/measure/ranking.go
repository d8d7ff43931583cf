package measure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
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
	Uncertain string   `yaml:"uncertain" enum:"rank,set-aside" doc:"What becomes of an area whose estimate means little: set-aside keeps its row, but gives it no rank and never calls it the highest or the lowest."`
}

// column names the life expectancy that is ranked: e0.
func (opt *rankingOptions) column() string { return present.ExpectancyName(*opt.Age) }

// A ranking is the result of one job while its rows are added.
type ranking struct {
	job *analysis.Job
	opt *rankingOptions
	areas
	ranks, ranges *present.Table
}

func runRanking(job *analysis.Job, opt *rankingOptions) error {
	reference := opt.Reference
	err := rankAreas(job, opt)
	if err != nil && reference != "" {
		return cmp.Or(needSharedYears(job, opt.By, reference), err)
	}
	return err
}

// needSharedYears refuses a reference that comes in a table of its own, for
// none of the years of the areas. That happens when only one of the two is pooled.
func needSharedYears(job *analysis.Job, by, reference string) error {
	inputs, _ := job.InputsWhere(nil) // an error of theirs has been found already
	var whole, parts []*tidy.Table
	for _, t := range inputs {
		switch c := input.Find(t, by); {
		case c == nil || !t.Has("year"):
			return nil
		case !t.Varies(c.Name) && strings.EqualFold(c.Text(0), reference):
			whole = append(whole, t)
		default:
			parts = append(parts, t)
		}
	}
	if whole == nil || parts == nil {
		return nil
	}
	own, others := tidy.Stack(whole...).All().Timeline(), tidy.Stack(parts...).All().Timeline()
	if len(own) == 0 || len(others) == 0 || len(own.Shared(others)) > 0 {
		return nil
	}
	return job.Errorf("data", "the reference has none of the years of the areas: the latest of %q is %s, and that "+
		"of %q is %s; give both analyses the same pool, or the same years",
		whole[0].Name, own[len(own)-1], parts[0].Name, others[len(others)-1])
}

func rankAreas(job *analysis.Job, opt *rankingOptions) error {
	areas, err := readAreas(job, opt)
	if err != nil {
		return err
	}
	r := newRanking(job, opt, areas)
	if err := analysis.Each(job, areas.rankings(), r.add); err != nil {
		return err
	}
	if areas.hasLimits() {
		job.Check("chance", nil).In("ranking").
			Note("Where the limits of two areas overlap widely, their order may be due to chance.")
	} else {
		job.Check("limits", nil).In("ranking").Note("The data give no limits, which need counts of deaths, " +
			"so it cannot be said how much of the order is due to chance.")
	}
	r.draw(r.ranks.PublishSummary(job), r.ranges.Publish(job))
	present.Lead(job, "table", opt.column())
	job.Method(rankMethod, verdictMethod.If(opt.Reference != ""))
	return nil
}

func newRanking(job *analysis.Job, opt *rankingOptions, a areas) ranking {
	reference := msg.Label(opt.Reference)
	return ranking{
		job: job, opt: opt, areas: a,
		ranks: present.NewTable("table", msg.T("Life expectancy, from the highest to the lowest"),
			present.Declare("rank", msg.T("Rank"), tidy.Statistic, 0),
			present.Declare("difference", msg.T("Against %s", reference), tidy.Years, 2),
			present.Heading("verdict", msg.T("Verdict")), present.Heading("remark", msg.T("Remark"))),
		ranges: present.NewTable("summary", msg.T("The range of life expectancy"),
			present.Heading("highest", msg.T("Highest")),
			present.Declare("e_highest", msg.T("Highest value"), tidy.Years, 2),
			present.Heading("lowest", msg.T("Lowest")),
			present.Declare("e_lowest", msg.T("Lowest value"), tidy.Years, 2),
			present.Declare("range", msg.T("Range"), tidy.Years, 2),
			present.Declare("reference", reference, tidy.Years, 2)),
	}
}

// add ranks the areas of one group. A total, or one that is set aside, keeps its place in the order but has no rank.
func (r ranking) add(g tidy.Group) error {
	list, err := r.read(r.job, g)
	if err != nil {
		return err
	}
	list, reference, err := r.setReferenceAside(g, list)
	if err != nil {
		return err
	}
	hasParts := slices.ContainsFunc(list, func(a area) bool { return !a.isTotal })
	setsAside := r.setsAside(list)
	var ranked []area
	rank := 0
	for _, a := range list {
		if a.lower > a.e || a.upper < a.e {
			return g.RowErrorf(a.row, "the life expectancy of %s, %g, lies outside its limits, %g to %g; correct them",
				a.name, a.e, a.lower, a.upper)
		}
		if a.isTotal && hasParts {
			r.reportTotal(a.name)
			r.addArea(g.Key, a, tidy.Missing, reference)
			continue
		}
		if a.uncertain && setsAside {
			r.setAside(g.Key, a, reference)
			continue
		}
		if len(ranked) == 0 || a.e < ranked[len(ranked)-1].e {
			rank = len(ranked) + 1
		}
		ranked = append(ranked, a)
		r.addArea(g.Key, a, float64(rank), reference)
	}
	top, bottom := ranked[0], ranked[len(ranked)-1]
	r.checkExtremes(g.Key, top, bottom)
	r.addRange(g.Key, top, bottom, reference)
	return nil
}

// setReferenceAside returns the other areas, of which there must be some, and the reference's life expectancy.
func (r ranking) setReferenceAside(g tidy.Group, list []area) (others []area, reference float64, err error) {
	const wayOut = "; add it, or leave the group out with where"
	if name := r.opt.Reference; name != "" {
		i := slices.IndexFunc(list, func(a area) bool { return a.name == name })
		if i < 0 {
			return nil, 0, analysis.Sparse(g.Errorf(0, "there is no life expectancy for the reference"+wayOut),
				g.Key, msg.T("There is no life expectancy for the reference, %s.", msg.Label(name)))
		}
		reference = list[i].e
		list = slices.Delete(list, i, i+1)
	}
	if len(list) == 0 {
		return nil, 0, analysis.Sparse(g.Errorf(0, "there is no life expectancy to rank"+wayOut),
			g.Key, msg.T("There is no life expectancy to rank."))
	}
	return list, reference, nil
}

func (r ranking) reportTotal(name string) {
	check := r.job.Check("total-among-parts", nil).Repair()
	if input.IsTotal(r.by, name) {
		check.Note("%q is a total, so it has no rank. The option reference holds the others against it.",
			msg.Label(name))
	} else {
		check.Note("%q equals the sum of the other values of %s, so it has no rank. "+
			"The option reference holds the others against it.", msg.Label(name), msg.Name(r.by))
	}
}

func (r ranking) addArea(key tidy.Key, a area, rank, reference float64) {
	e := r.opt.column()
	cells := []tidy.Cells{tidy.Num("rank", rank), tidy.Num(e, a.e)}
	if r.hasLimits() {
		cells = append(cells, tidy.Num(e+"_lower", a.lower), tidy.Num(e+"_upper", a.upper))
	}
	if r.opt.Reference != "" {
		cells = append(cells, tidy.Num("difference", a.e-reference), tidy.Note("verdict", string(a.verdict(reference))))
	}
	if r.opt.Uncertain == setAside {
		cells = append(cells, tidy.Note("remark", string(a.remark)))
	}
	// As text, codes and years too are categories that a chart keeps in order of rank.
	r.ranks.Add(key.With(r.by, tidy.Text(a.name)), append(cells, a.attributes...)...)
}

func (a area) verdict(reference float64) msg.Key {
	switch {
	case a.remark != "":
		return ""
	case a.lower > reference:
		return "higher"
	case a.upper < reference:
		return "lower"
	case tidy.IsMissing(a.lower + a.upper):
		return ""
	}
	return "not distinct"
}

func (r ranking) addRange(key tidy.Key, top, bottom area, reference float64) {
	cells := []tidy.Cells{
		tidy.Note("highest", top.name), tidy.Num("e_highest", top.e),
		tidy.Note("lowest", bottom.name), tidy.Num("e_lowest", bottom.e), tidy.Num("range", top.e-bottom.e),
	}
	if r.opt.Reference != "" {
		cells = append(cells, tidy.Num("reference", reference))
	}
	r.ranges.Add(key, cells...)
}

var (
	rankMethod = result.Method{
		Summary: msg.T("The areas are put in order of life expectancy, and equal values share a rank."),
	}
	verdictMethod = result.Method{Summary: msg.T("An area is called higher or lower when its limits exclude the " +
		"value of the reference, which is taken as known. No allowance is made for the number of areas, " +
		"so a few are so called by chance.")}
)

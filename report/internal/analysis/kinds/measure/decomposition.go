package measure

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/causes"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[decompositionOptions]{
		Name: "decomposition", Run: runDecomposition,
		Doc: "Arriaga's split of a gap in life expectancy between years, sexes or places, by age and by cause.",
	})
}

type decompositionOptions struct {
	Against config.Ref     `yaml:"against" doc:"The life tables that the gap is measured from, where they are not among the data."`
	Between string         `yaml:"between" doc:"The grouping in which the two life tables differ, such as year, sex or region; by default the only one that varies, sex apart."`
	From    string         `yaml:"from" doc:"The value of that grouping that the gap is measured from; by default the first year, male, or the first of two."`
	To      []string       `yaml:"to" doc:"The values that it is measured to; by default the last year, female, or all the others."`
	Ages    []float64      `yaml:"ages" min:"0" max:"200" doc:"The first ages of broader groups in which to add the contributions up, such as [0, 1, 15, 45, 65]."`
	Causes  config.Ref     `yaml:"causes" doc:"Deaths or rates by cause for both sides, where the data are life tables without them."`
	Layout  causes.Options `yaml:",inline"`
}

// A decomposition is the result of one job while its rows are added.
type decomposition struct {
	job                              *analysis.Job
	bands                            []float64 // the option ages
	ages, summary, causes, ageCauses *present.Table
	main                             mainAges
	sides                            *tidy.Phrases // what the two tables of a pair are called
}

func runDecomposition(job *analysis.Job, opt *decompositionOptions) error {
	pairs, err := readPairs(job, opt)
	if err != nil {
		return err
	}
	d := newDecomposition(job, opt.Ages)
	if err := analysis.Each(job, pairs, d.add); err != nil {
		return err
	}
	job.Check("adds-up", nil).Otherwise("The contributions add up to the gap.")

	ages, summary := d.ages.Publish(job), d.summary.PublishSummary(job)
	present.Lead(job, "summary", "gap")
	caption := captionsOfGap(pairs[0], summary)
	job.Draw(present.Marked("ages", caption.ages, ages, result.Bars, "age", "contribution"))
	if pairs[0].hasCauses() {
		byCause, byAgeAndCause := d.causes.Publish(job), d.ageCauses.Publish(job)
		byAgeAndCause.Across = "cause"
		job.Draw(causes.Bars("causes", caption.causes, byCause, "contribution"),
			causes.Stack("age-causes", caption.ageCauses, byAgeAndCause, "contribution"))
	}
	d.main.Publish(job)
	job.Method(arriaga, arriagaByCause.If(pairs[0].hasCauses()))
	return nil
}

func newDecomposition(job *analysis.Job, bands []float64) decomposition {
	parts := []present.Column{
		present.Declare("contribution", msg.T("Years added"), tidy.Amount, 3),
		present.Declare("share", msg.T("Share of the gap"), tidy.Amount, 3),
		present.Declare("direct", msg.T("Within the group"), tidy.Amount, 3),
		present.Declare("indirect", msg.T("At later ages"), tidy.Amount, 3),
		present.Declare("cumulative", msg.T("Running total"), tidy.Years, 3),
	}
	from, to := present.Phrases("from", msg.T("From")), present.Phrases("to", msg.T("To"))
	to.Phrases = from.Phrases
	return decomposition{
		job: job, bands: bands, main: newMainAges(parts), sides: from.Phrases,
		ages: present.NewTable("table", msg.T("What each age adds to the gap in life expectancy"), parts...),
		summary: present.NewTable("summary", msg.T("The gap in life expectancy"),
			from, to,
			present.Declare("ex_from", msg.T("Life expectancy, from"), tidy.Years, 2),
			present.Declare("ex_to", msg.T("Life expectancy, to"), tidy.Years, 2),
			present.Declare("gap", msg.T("Gap"), tidy.Amount, 2)),
		causes:    present.NewTable("causes", msg.T("What each cause adds to the gap in life expectancy"), parts...),
		ageCauses: present.NewTable("age-causes", msg.T("What each cause adds to the gap at each age"), parts...),
	}
}

func (d decomposition) add(p pair) error {
	p, err := p.aligned(d.job)
	if err != nil {
		return err
	}
	shown, err := d.shownAges(p.first.Life.Ages)
	if err != nil {
		return err
	}
	if err := d.addAges(p, shown); err != nil || !p.hasCauses() {
		return err
	}
	return d.addCauses(p, shown)
}

// shownAges returns the grid on which the contributions are published.
func (d decomposition) shownAges(fine age.Grid) (age.Grid, error) {
	if d.bands == nil {
		return fine, nil
	}
	for i, x := range d.bands {
		if fine.Index(x) < 0 || i > 0 && x <= d.bands[i-1] {
			return nil, d.job.Errorf(fmt.Sprint("ages.", i), "age %g is out of order, or no group of both life tables "+
				"starts there; list rising first ages of their groups, which run from %s to %s",
				x, fine[0], fine[len(fine)-1])
		}
	}
	return fine.Coarsen(func(x float64) bool { return slices.Contains(d.bands, x) }), nil
}

func (d decomposition) addAges(p pair, shown age.Grid) error {
	first, second := p.first.Life, p.second.Life
	parts, err := measure.Arriaga(first.Table, second.Table)
	if err != nil {
		return p.key.Wrap(err)
	}
	direct, indirect := make([]float64, len(shown)), make([]float64, len(shown))
	for i, part := range parts {
		band := shown.Containing(first.Ages[i].Start)
		direct[band] += part.Direct
		indirect[band] += part.Indirect
	}
	years, shares := make([]float64, len(shown)), make([]float64, len(shown))
	for i := range shown {
		years[i] = direct[i] + indirect[i]
		shares[i] = p.shareOfGap(years[i])
	}
	if sum := floats.Sum(years); math.Abs(sum-p.gap()) > 1e-9*max(first.E[0], second.E[0]) {
		d.job.Check("adds-up", p.key).Fail("The contributions add up to %g years, but the gap is %g.", sum, p.gap())
	}
	d.ages.Add(p.key, tidy.Ages(shown), tidy.Nums("contribution", years), tidy.Nums("share", shares),
		tidy.Nums("direct", direct), tidy.Nums("indirect", indirect),
		tidy.Nums("cumulative", floats.CumSum(make([]float64, len(shown)), years)))
	d.main.add(p, shown, years)
	d.summary.Add(p.key, tidy.Note("from", d.sides.Add(p.from)), tidy.Note("to", d.sides.Add(p.to)),
		tidy.Num("ex_from", first.E[0]), tidy.Num("ex_to", second.E[0]), tidy.Num("gap", p.gap()))
	return nil
}

func (d decomposition) addCauses(p pair, shown age.Grid) error {
	names, fine := causes.Names(p.first, p.second), p.first.Life.Ages
	d.checkSameCauses(p, names)
	split, err := measure.ArriagaByCause(p.first.Life.Table, p.second.Life.Table,
		sharesOf(p.first, names), sharesOf(p.second, names))
	if err != nil {
		return p.key.Wrap(err)
	}
	for c, name := range names {
		years, err := age.Pool(split.Years[c], fine, shown)
		if err != nil {
			return p.key.Wrap(err)
		}
		key, total := p.key.With("cause", tidy.Text(name)), floats.Sum(split.Years[c])
		d.ageCauses.Add(key, tidy.Ages(shown), tidy.Nums("contribution", years))
		d.causes.Add(key, tidy.Num("contribution", total), tidy.Num("share", p.shareOfGap(total)))
	}
	var unstable []age.Group
	for _, i := range split.Unstable {
		unstable = append(unstable, fine[i])
	}
	if unstable != nil {
		d.job.Check("unstable-split", p.key).In("age-causes").Repair().Note("At {1|age|ages} %s the two death rates "+
			"are within 2%% of each other, so the usual split by cause is unstable. There, each cause's change in "+
			"rate is weighed by its effect on life expectancy.", msg.Some(unstable, 8))
	}
	return nil
}

// sharesOf returns a table's shares of the named causes. One that it lacks has none.
func sharesOf(t causes.Table, names []string) [][]float64 {
	shares := make([][]float64, len(names))
	for i, name := range names {
		shares[i] = make([]float64, len(t.Life.Ages))
		if c := slices.Index(t.Causes, name); c >= 0 {
			shares[i] = t.Shares[c]
		}
	}
	return shares
}

func (d decomposition) checkSameCauses(p pair, names []string) {
	oneSided := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		onBoth := slices.Contains(p.first.Causes, name) && slices.Contains(p.second.Causes, name)
		return onBoth || name == string(causes.Remainder)
	})
	if len(oneSided) > 0 {
		d.job.Check("different-causes", p.key).In("causes").Repair().Warn("These causes are listed on one side only, "+
			"and are taken to have no deaths on the other: %s. A change of name or classification would look like "+
			"a change in mortality.", msg.Some(msg.Labels(oneSided), 6))
	}
}

type gapCaptions struct{ ages, causes, ageCauses msg.Text }

// captionsOfGap name the gap and its two ends, as far as all pairs share them with the first.
func captionsOfGap(first pair, summary *tidy.Table) gapCaptions {
	switch gap, from, to := summary.Column("gap").Num[0], first.from, first.to; {
	case summary.Len() == 1:
		return gapCaptions{
			msg.T("What each age adds to the gap of %.2f years in life expectancy, from %s to %s", gap, from, to),
			msg.T("What each cause adds to the gap of %.2f years in life expectancy, from %s to %s", gap, from, to),
			msg.T("What each cause adds at each age to the gap of %.2f years in life expectancy, from %s to %s",
				gap, from, to),
		}
	case !summary.Varies("from") && !summary.Varies("to"):
		return gapCaptions{
			msg.T("What each age adds to the gap in life expectancy, from %s to %s", from, to),
			msg.T("What each cause adds to the gap in life expectancy, from %s to %s", from, to),
			msg.T("What each cause adds at each age to the gap in life expectancy, from %s to %s", from, to),
		}
	}
	return gapCaptions{
		msg.T("What each age adds to the gap in life expectancy"),
		msg.T("What each cause adds to the gap in life expectancy"),
		msg.T("What each cause adds at each age to the gap in life expectancy"),
	}
}

var (
	arriaga = result.Method{
		Summary: msg.T("By Arriaga's method, each age group adds the extra years lived within it and those that its " +
			"extra survivors live later. The first life table, marked 1, supplies the weights, so exchanging the " +
			"two changes the parts a little, though not their sum."),
		Formulas: []string{
			`{}_n\Delta_x = \frac{l^1_x}{l^1_0}\left(\frac{{}_nL^2_x}{l^2_x} - \frac{{}_nL^1_x}{l^1_x}\right) + ` +
				`\frac{T^2_{x+n}}{l^1_0}\left(\frac{l^1_x}{l^2_x} - \frac{l^1_{x+n}}{l^2_{x+n}}\right)`,
		},
		References: []string{
			"Arriaga, E. E. (1984). Measuring and explaining the change in life expectancies. Demography 21.",
			present.Preston2001,
		},
	}
	arriagaByCause = result.Method{
		Summary: msg.T("A group's part is split among the causes in proportion to the change in their death rates."),
		Formulas: []string{
			`{}_n\Delta^i_x = {}_n\Delta_x\,\frac{{}_nm^{i,2}_x - {}_nm^{i,1}_x}{{}_nm^2_x - {}_nm^1_x}`,
		},
	}
)

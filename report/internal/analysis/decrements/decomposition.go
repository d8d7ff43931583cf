package decrements

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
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
	Against config.Ref   `yaml:"against" doc:"The life tables that the gap is measured from, where they are not among the data."`
	Between string       `yaml:"between" doc:"The grouping in which the two life tables differ, such as year, sex or region; by default the only one that varies, sex apart."`
	From    string       `yaml:"from" doc:"The value of that grouping that the gap is measured from; by default the first year, male, or the first of two."`
	To      []string     `yaml:"to" doc:"The values that it is measured to; by default the last year, female, or all the others."`
	Ages    []float64    `yaml:"ages" min:"0" max:"200" doc:"The first ages of broader groups in which to add the contributions up, such as [0, 1, 15, 45, 65]."`
	Causes  config.Ref   `yaml:"causes" doc:"Deaths or rates by cause for both sides, where the data are life tables without them."`
	Read    causeOptions `yaml:",inline"`
}

func runDecomposition(job *analysis.Job, opt *decompositionOptions) error {
	pairs, err := readPairs(job, opt)
	if err != nil {
		return err
	}
	out := gapOutput{
		job: job, bands: opt.Ages,
		ages:      tidy.NewBuilder("table", msg.T("What each age adds to the gap in life expectancy")),
		summary:   tidy.NewBuilder("summary", msg.T("The gap in life expectancy")),
		causes:    tidy.NewBuilder("causes", msg.T("What each cause adds to the gap in life expectancy")),
		ageCauses: tidy.NewBuilder("age-causes", msg.T("What each cause adds to the gap at each age")),
	}
	if err := analysis.Each(job, pairs, out.add); err != nil {
		return err
	}
	out.publish(pairs)
	return nil
}

type gapOutput struct {
	job                              *analysis.Job
	bands                            []float64
	ages, summary, causes, ageCauses *tidy.Builder
}

// align brings the two tables to the same age groups.
func (o gapOutput) align(p *pair) (err error) {
	if slices.Equal(p.first.Ages, p.second.Ages) {
		return nil
	}
	grid := age.Common(p.first.Ages, p.second.Ages)
	if grid == nil {
		return groupError(p.key, "the age groups of %s and %s share no bounds; regroup one of them", p.from, p.to)
	}
	o.job.Check("ages-pooled", p.key).Repair().Note("The two life tables have different age groups, so they were brought to the %d that both can form, from %s to %s.", len(grid), grid[0], grid[len(grid)-1])
	if p.first, err = p.first.regroup(grid); err == nil {
		p.second, err = p.second.regroup(grid)
	}
	return err
}

// shownAges returns the grid on which the contributions are published.
func (o gapOutput) shownAges(fine age.Grid) (age.Grid, error) {
	if o.bands == nil {
		return fine, nil
	}
	for i, x := range o.bands {
		if fine.Index(x) < 0 || i > 0 && x <= o.bands[i-1] {
			return nil, o.job.Errorf(fmt.Sprint("ages.", i), "age %g is out of order, or no group of both life tables starts there; list rising first ages of their groups, which run from %s to %s", x, fine[0], fine[len(fine)-1])
		}
	}
	return age.FromStarts(slices.Compact(append([]float64{fine[0].Start}, o.bands...))...), nil
}

// addUp adds years up into a grid whose bounds are among those of the finer one.
func addUp(years []float64, fine, grid age.Grid) []float64 {
	sums := make([]float64, len(grid))
	for i, group := range fine {
		sums[grid.Containing(group.Start)] += years[i]
	}
	return sums
}

// shareOfGap returns an empty cell where the gap is too small to be a divisor.
func shareOfGap(years, gap float64) float64 {
	if math.Abs(gap) < 0.005 {
		return tidy.Missing
	}
	return years / gap
}

func (o gapOutput) add(p pair) error {
	if err := o.align(&p); err != nil {
		return err
	}
	fine := p.first.Ages
	grid, err := o.shownAges(fine)
	if err != nil {
		return err
	}
	parts, err := measure.Arriaga(p.first.Table.Table, p.second.Table.Table)
	if err != nil {
		return groupError(p.key, "%v", err)
	}
	direct, indirect := make([]float64, len(fine)), make([]float64, len(fine))
	for i, part := range parts {
		direct[i], indirect[i] = part.Direct, part.Indirect
	}
	direct, indirect = addUp(direct, fine, grid), addUp(indirect, fine, grid)
	years, shares := floats.AddTo(make([]float64, len(grid)), direct, indirect), make([]float64, len(grid))
	gap := p.second.E[0] - p.first.E[0]
	for i := range shares {
		shares[i] = shareOfGap(years[i], gap)
	}
	if sum := floats.Sum(years); math.Abs(sum-gap) > 1e-9*max(p.first.E[0], p.second.E[0]) {
		o.job.Check("adds-up", p.key).Fail("The contributions add up to %g years, but the gap is %g.", sum, gap)
	}
	o.ages.Add(p.key, tidy.Ages(grid), tidy.Nums("contribution", years), tidy.Nums("share", shares), tidy.Nums("direct", direct),
		tidy.Nums("indirect", indirect), tidy.Nums("cumulative", floats.CumSum(make([]float64, len(grid)), years)))
	o.summary.Add(p.key, tidy.Note("from", p.from), tidy.Note("to", p.to), tidy.Num("ex_from", p.first.E[0]), tidy.Num("ex_to", p.second.E[0]), tidy.Num("gap", gap))
	if p.first.shares == nil {
		return nil
	}
	return o.addCauses(p, grid, gap)
}

func (o gapOutput) addCauses(p pair, grid age.Grid, gap float64) error {
	var causes names
	for _, name := range slices.Concat(p.first.causes, p.second.causes) {
		causes.add(name)
	}
	var shares [2][][]float64
	var oneSided []string
	for _, name := range causes.list {
		for side, t := range []causeTable{p.first, p.second} {
			own := make([]float64, len(t.Ages))
			if c := slices.Index(t.causes, name); c >= 0 {
				own = t.shares[c]
			} else if name != remainder {
				oneSided = append(oneSided, name)
			}
			shares[side] = append(shares[side], own)
		}
	}
	if oneSided != nil {
		o.job.Check("different-causes", p.key).In("causes").Repair().Warn("These causes are listed on one side only, and are taken to have no deaths on the other: %s. A change of name or classification would look like a change in mortality.", diag.Some(oneSided, 6))
	}
	split, err := measure.ArriagaByCause(p.first.Table.Table, p.second.Table.Table, shares[0], shares[1])
	if err != nil {
		return groupError(p.key, "%v", err)
	}
	for c, name := range causes.list {
		key, total := p.key.With("cause", tidy.Text(name)), floats.Sum(split.Years[c])
		o.ageCauses.Add(key, tidy.Ages(grid), tidy.Nums("contribution", addUp(split.Years[c], p.first.Ages, grid)))
		o.causes.Add(key, tidy.Num("contribution", total), tidy.Num("share", shareOfGap(total, gap)))
	}
	var unstable []string
	for _, i := range split.Unstable {
		unstable = append(unstable, p.first.Ages[i].String())
	}
	if unstable != nil {
		o.job.Check("unstable-split", p.key).In("age-causes").Repair().Note("At age %s the two death rates are within 2%% of each other, so the usual split by cause is unstable. There, each cause's change in rate is weighed by its effect on life expectancy.", diag.Some(unstable, 8))
	}
	return nil
}

func (o gapOutput) publish(pairs []pair) {
	describe := func(b *tidy.Builder) *tidy.Table {
		return b.Table().Describe("contribution", msg.T("Years added"), 3).Describe("share", msg.T("Share of the gap"), 3)
	}
	ages := describe(o.ages).Describe("direct", msg.T("Within the group"), 3).Describe("indirect", msg.T("At later ages"), 3).Describe("cumulative", msg.T("Running total"), 3)
	summary := o.summary.Table().Describe("ex_from", msg.T("Life expectancy, from"), 2).Describe("ex_to", msg.T("Life expectancy, to"), 2).Describe("gap", msg.T("Gap"), 2)
	o.job.Add(ages, summary)
	o.job.Result.Summary = summary.Name
	gap := "the gap in life expectancy"
	if len(pairs) == 1 {
		gap = fmt.Sprintf("the gap of %.2f years in life expectancy", summary.Column("gap").Num[0])
	}
	if len(summary.Varying([]string{"from", "to"}, summary.Rows())) == 0 {
		gap += ", from " + pairs[0].from + " to " + pairs[0].to
	}
	o.job.Draw(marked("ages", "What each age adds to "+gap, ages, result.Bars, "age", "contribution"))
	o.job.Check("adds-up", nil).Otherwise("The contributions add up to the gap.")
	o.job.Result.Method = result.Method{
		Summary: msg.T("By Arriaga's method, each age group adds the extra years lived within it and those that its extra survivors live later. The first life table, marked 1, supplies the weights, " +
			"so exchanging the two changes the parts a little, though not their sum."),
		Formulas:   []string{`{}_n\Delta_x = \frac{l^1_x}{l^1_0}\left(\frac{{}_nL^2_x}{l^2_x} - \frac{{}_nL^1_x}{l^1_x}\right) + \frac{T^2_{x+n}}{l^1_0}\left(\frac{l^1_x}{l^2_x} - \frac{l^1_{x+n}}{l^2_{x+n}}\right)`},
		References: []string{"Arriaga, E. E. (1984). Measuring and explaining the change in life expectancies. Demography 21.", prestonWork},
	}
	if pairs[0].first.shares == nil {
		return
	}
	causes, ageCauses := describe(o.causes), describe(o.ageCauses)
	ageCauses.Across = "cause"
	o.job.Add(causes, ageCauses)
	o.job.Draw(causeBars("causes", "What each cause adds to "+gap, gathered(causes, "contribution", listedCauses), "contribution"),
		causeStack("age-causes", "What each cause adds at each age to "+gap, ageCauses, "contribution"))
	method := &o.job.Result.Method
	method.Summary = msg.Join(method.Summary, msg.T("A group's part is split among the causes in proportion to the change in their death rates."))
	method.Formulas = append(method.Formulas, `{}_n\Delta^i_x = {}_n\Delta_x\,\frac{{}_nm^{i,2}_x - {}_nm^{i,1}_x}{{}_nm^2_x - {}_nm^1_x}`)
}

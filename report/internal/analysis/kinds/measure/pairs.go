package measure

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/causes"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A pair is two life tables whose gap is to be split. The first is the baseline.
type pair struct {
	key           tidy.Key
	first, second causes.Table
	from, to      msg.Text // what the report calls them
}

// newPair calls each table by the groupings in which it differs from the other, if there are any.
func newPair(first, second causes.Table) pair {
	differences := func(key, other tidy.Key) msg.Text {
		isShared := func(f tidy.Field) bool { return other.Text(f.Name) == f.String() }
		return slices.DeleteFunc(slices.Clone(key), isShared).Name()
	}
	a, b := first.Life.Key, second.Life.Key
	return pair{key: b, first: first, second: second, from: differences(a, b), to: differences(b, a)}
}

func (p pair) hasCauses() bool { return p.first.Shares != nil }

func (p pair) gap() float64 { return p.second.Life.E[0] - p.first.Life.E[0] }

// shareOfGap returns an empty cell where the gap is too small to be a divisor.
func (p pair) shareOfGap(years float64) float64 {
	if math.Abs(p.gap()) < 0.005 {
		return tidy.Missing
	}
	return years / p.gap()
}

// aligned returns the pair with both tables in the same age groups.
func (p pair) aligned(job *analysis.Job) (_ pair, err error) {
	if slices.Equal(p.first.Life.Ages, p.second.Life.Ages) {
		return p, nil
	}
	grid := age.Common(p.first.Life.Ages, p.second.Life.Ages)
	if grid == nil {
		return p, p.key.Wrap(
			fmt.Errorf("the age groups of %s and %s share no bounds; regroup one of them", p.from, p.to))
	}
	job.Check("ages-pooled", p.key).Repair().Note("The two life tables have different age groups, so they were "+
		"brought to the %d that both can form, from %s to %s.", len(grid), grid[0], grid[len(grid)-1])
	if p.first, err = p.first.Regroup(grid); err == nil {
		p.second, err = p.second.Regroup(grid)
	}
	return p, err
}

// pairAgainst sets each table beside its baseline. The names are those of their sources.
func pairAgainst(job *analysis.Job, tables, baselines []causes.Table, dataName, baselineName string) ([]pair, error) {
	partners := input.NewPartners(job, "against", baselineName, baselines, input.AnyYear|input.AnyArea|input.AnySex)
	return analysis.Map(job, tables, func(t causes.Table) (pair, error) {
		baseline, err := partners.One(t.Life.Key)
		if err != nil {
			return pair{}, err
		}
		p := newPair(baseline, t)
		if p.from.IsZero() || p.to.IsZero() {
			p.from, p.to = msg.Source(baselineName), msg.Source(dataName)
		}
		return p, nil
	})
}

// withProjections marks those of the tables' keys that are a publisher's projection, which is never the latest year.
func withProjections(keys *tidy.Table, tables []causes.Table) *tidy.Table {
	marks := tidy.NewColumn("projected", false)
	marks.Num = make([]float64, len(tables))
	for i, t := range tables {
		if !t.Life.IsObserved() {
			marks.Num[i] = 1
		}
	}
	marked := keys.Take(keys.Rows())
	marked.Columns = append(marked.Columns, marks)
	return marked
}

// pairWithin sets tables side by side that differ in one grouping. The name is that of their source.
func pairWithin(job *analysis.Job, tables []causes.Table, name string, opt *decompositionOptions) ([]pair, error) {
	keys := input.KeyTable(tables)
	between, err := chooseBetween(job, keys, opt)
	if err != nil {
		return nil, err
	}
	if err := chooseEnds(job, withProjections(keys, tables), between, opt); err != nil {
		return nil, err
	}
	var pairs []pair
	var unpaired []msg.Text
	compared := append(input.Attributes(keys, between), between)
	var dropped []string // with one pair in each group, nothing need tell them apart
	if len(opt.To) == 1 {
		dropped = compared
	}
	for _, g := range keys.Groups(compared...) {
		ends, err := endsIn(job, g.By(between), tables, opt)
		if err != nil {
			return nil, err
		}
		first, hasFirst := ends[opt.From]
		for _, to := range opt.To {
			second, hasSecond := ends[to]
			if hasFirst && hasSecond {
				p := newPair(first, second)
				p.key = p.key.Without(dropped...)
				pairs = append(pairs, p)
				continue
			}
			key := g.Key.With(between, tidy.Text(to))
			unpaired = append(unpaired, msg.T("“%s”", key))
			if job.LeftOutOf(name, g.Key) {
				job.Result.Unavailable = append(job.Result.Unavailable, key.Without(dropped...))
			}
		}
	}
	if pairs == nil {
		return nil, job.Errorf("between",
			"no two life tables differ in %s alone; name the first set with against and the second with data", between)
	}
	reportPairs(job, opt, unpaired)
	return pairs, nil
}

func reportPairs(job *analysis.Job, opt *decompositionOptions, unpaired []msg.Text) {
	if unpaired != nil {
		job.Check("unpaired", nil).Repair().
			Warn("Left out, for want of one of the two life tables: %s.", msg.Some(unpaired, 6))
	}
	if !job.Given("between") || !job.Given("from") || !job.Given("to") {
		job.Check("comparison", nil).Note("The gap is the life expectancy of %s less that of %s.",
			msg.Some(msg.Labels(opt.To), 6), msg.Label(opt.From))
	}
}

// endsIn returns the tables that from and to name, among some groups of their
// keys whose last field is the grouping that is compared.
func endsIn(
	job *analysis.Job, groups []tidy.Group, tables []causes.Table, opt *decompositionOptions,
) (map[string]causes.Table, error) {
	ends := map[string]causes.Table{}
	for _, g := range groups {
		value := g.Key[len(g.Key)-1].String()
		if len(g.Rows) > 1 && (value == opt.From || slices.Contains(opt.To, value)) {
			return nil, job.Errorf("between", "%q has several life tables (%s; %s); keep one with where, "+
				"or compare by another grouping", value, tables[g.Rows[0]].Life.Key, tables[g.Rows[1]].Life.Key)
		}
		ends[value] = tables[g.Rows[0]]
	}
	return ends, nil
}

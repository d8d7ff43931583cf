package censuses

import (
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// compare adds the tables of other projections, and returns their totals for a figure.
func (p *projector) compare(courses []*course) (*tidy.Table, error) {
	if len(p.opt.Compare) == 0 {
		return nil, nil
	}
	k := comparison{p, tidy.NewBuilder("comparison", msg.T("This projection against others")), tidy.NewBuilder("growth", msg.T("Growth in the other projections")), tidy.NewBuilder("", msg.T(""))}
	var errs diag.List
	for _, ref := range p.opt.Compare {
		others, err := countSource(p.job, "compare", ref, p.groupings, "population", timeColumn(p.job.Table(ref)))
		if errs.Add(err); err != nil {
			continue
		}
		groups := tallyGroups(others.Table)
		for _, c := range courses {
			matched := false
			for _, g := range groups {
				if g.Key.Agrees(c.key) {
					errs.Add(k.add(c, g, c.variant == courses[0].variant))
					matched = true
				}
			}
			if !matched {
				p.job.Check("comparison", c.key).Note("%q has nothing to compare with.", others.Name)
			}
		}
	}
	table := describeCounts(k.table.Table()).Describe("gap", msg.Label("Gap (%)"), 1)
	if table.Len() > 0 {
		table.Column("population").Label, table.Column("other").Label = msg.T("This projection"), msg.T("The other")
	}
	p.job.Add(table, k.growth.Table().Describe("growth", msg.Label("Growth (% a year)"), 2))
	return k.lines.Table(), errs.Err()
}

type comparison struct {
	*projector
	table, growth, lines *tidy.Builder
}

// add sets a course beside another projection. That projection's own rows are added only for the first variant.
func (k comparison) add(c *course, g tidy.Group, first bool) error {
	tallies, err := k.tallies(g)
	if err != nil {
		return err
	}
	own := slices.DeleteFunc(slices.Clone(g.Key), func(f tidy.Field) bool { _, shared := c.key.Get(f.Name); return shared })
	name := strings.TrimSuffix(g.Table.Name+", "+own.String(), ", ")
	if _, named := own.Get("projection"); named {
		name = own.String()
	}
	key := c.key.With("projection", tidy.Text(name))
	for i, t := range tallies {
		other, ours := t.bySex[both], tidy.Missing
		if other == 0 {
			return g.Errorf(0, "%s has only one sex; a comparison needs the whole population", t.label)
		}
		if totals, ok := k.totalsAt(c, t.at); ok {
			ours = totals[0] + totals[1]
		}
		k.table.Add(c.named().With("projection", tidy.Text(name)).With("date", tidy.Text(t.label)), tidy.Num("other", other), tidy.Num("population", ours), tidy.Num("gap", ratio(100, ours-other, other)))
		if !first {
			continue
		}
		k.lines.Add(key.With("year", k.onAxis(t)), tidy.Num("population", other))
		if before := tallies[max(i-1, 0)]; before.at < t.at {
			years := t.at - before.at
			if !t.date.IsZero() && sameDay(t.date, before.date) {
				years = math.Round(years)
			}
			k.growth.Add(key.With("year", period(before.year, t.year)), tidy.Num("growth", tidy.OrMissing(100*projection.Growth(before.bySex[both], other, years))))
		}
	}
	return nil
}

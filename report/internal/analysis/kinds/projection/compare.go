package projection

import (
	"math"
	"strings"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A comparison sets the courses beside other projections.
type comparison struct {
	*projector
	gaps, growth *present.Table
	lines        *present.Table // their totals, for a figure
}

// publishComparison adds the tables of other projections, if any are named, and returns their totals.
func (p *projector) publishComparison(courses []*course) (*tidy.Table, error) {
	if len(p.opt.Compare) == 0 {
		return nil, nil
	}
	name := present.Heading("projection", msg.T("Projection"))
	k := comparison{
		projector: p,
		gaps: present.NewTable("comparison", msg.T("This projection against others"), variantColumn, name, dateColumn,
			persons("other", msg.T("The other")), persons("population", msg.T("This projection")), gapColumn),
		growth: present.NewTable("growth", msg.T("Growth in the other projections"), name, growthColumn),
		lines:  present.NewTable("", msg.Text{}, name),
	}
	others, err := p.otherProjections()
	if err != nil {
		return nil, err
	}
	var errs diag.List
	for _, t := range others {
		errs.Add(k.addSource(t, courses))
	}
	agesex.ShowPersons(k.gaps.Publish(p.job))
	k.growth.Publish(p.job)
	return k.lines.Table(), errs.Err()
}

// otherProjections returns the tables under compare. Two in a row with one sex each are the halves of one.
func (p *projector) otherProjections() ([]*tidy.Table, error) {
	var tables []*tidy.Table
	for _, ref := range p.opt.Compare {
		t, last := p.job.Table(ref), len(tables)-1
		if last < 0 || onlySex(t) == "" || onlySex(tables[last]) == "" || onlySex(t) == onlySex(tables[last]) {
			tables = append(tables, t)
			continue
		}
		joined, err := p.job.Join("compare", []*tidy.Table{tables[last], t})
		if err != nil {
			return nil, err
		}
		joined.Name = tables[last].Name + " + " + t.Name
		tables[last] = joined
	}
	return tables, nil
}

// onlySex returns male or female for a table of that sex alone, and else "".
func onlySex(t *tidy.Table) string {
	if !t.Has("sex") || t.Varies("sex") || t.Column("sex").Text(0) == agesex.Both {
		return ""
	}
	return t.Column("sex").Text(0)
}

func (k comparison) addSource(t *tidy.Table, courses []*course) error {
	others, err := k.headcounts("compare", t)
	if err != nil {
		return err
	}
	var errs diag.List
	for _, c := range courses {
		groups, err := others.FindAll(c.key)
		if err != nil {
			k.job.Check("comparison", c.key).Note("%q has nothing to compare with.", msg.Source(others.Name))
		}
		for _, g := range groups {
			errs.Add(k.add(c, g, c.variant == courses[0].variant))
		}
	}
	return errs.Err()
}

// add sets a course beside another projection, whose own rows are added only for the first variant.
func (k comparison) add(c *course, g tidy.Group, first bool) error {
	counts, err := k.readHeadcounts(g)
	if err != nil {
		return err
	}
	name := tidy.Text(nameOf(g, c.key))
	for _, count := range counts {
		other, ours := count.bySex[agesex.Both], tidy.Missing
		if other == 0 {
			return g.Errorf(0, "%s has only one sex; a comparison needs the whole population", count.label)
		}
		if totals, ok := k.totalsAt(c, count.at); ok {
			ours = totals[projection.Male] + totals[projection.Female]
		}
		k.gaps.Add(c.named().With("projection", name).With("date", tidy.Text(count.label)), tidy.Num("other", other),
			tidy.Num("population", ours), tidy.Num("gap", tidy.OrMissing(100*(ours-other)/other)))
	}
	if first {
		k.addOwnRows(c.key.With("projection", name), counts)
	}
	return nil
}

// nameOf names another projection of an area by its further groupings, after its table unless one is "projection".
func nameOf(g tidy.Group, area tidy.Key) string {
	own := g.Key.Without(area.Names()...)
	if _, named := own.Get("projection"); named {
		return own.String()
	}
	return strings.TrimSuffix(g.Table.Name+", "+own.String(), ", ")
}

func (k comparison) addOwnRows(key tidy.Key, counts []headcount) {
	for i, count := range counts {
		total, before := count.bySex[agesex.Both], counts[max(i-1, 0)]
		k.lines.Add(key.With("year", k.onAxis(count)), tidy.Num("population", total))
		years := count.at - before.at
		if years <= 0 {
			continue
		}
		if !count.date.IsZero() && sameDayOfYear(count.date, before.date) {
			years = math.Round(years)
		}
		growth := 100 * projection.Growth(before.bySex[agesex.Both], total, years)
		k.growth.Add(key.With("year", period(before.year, count.year)), tidy.Num("growth", tidy.OrMissing(growth)))
	}
}

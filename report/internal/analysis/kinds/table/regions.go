package table

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/gazetteer"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[regionOptions]{
		Name: "regions", Run: runRegions,
		Doc: "The counts of areas added up to regions and to the whole, through a lookup table.",
	})
}

type regionOptions struct {
	Lookup config.Ref `yaml:"lookup" required:"true" doc:"A table with a row for each area, and the region that it lies in."`
	To     string     `yaml:"to" doc:"The column of the lookup table that names the regions; by default the finest that joins some areas."`
	Whole  string     `yaml:"whole" doc:"A name for all the areas together, which then stand after the regions too."`
}

func runRegions(job *analysis.Job, opt *regionOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	columns, err := summable(job, data, false)
	if err != nil {
		return job.Errorf("data", "only counts add up to regions, and rates or life tables do not; "+
			"give deaths and population, and make the life tables from the result")
	}
	lookup, err := input.NewLookup(job, "lookup", data, job.Table(opt.Lookup))
	if err != nil {
		return err
	}
	to, err := regionColumn(job, lookup, opt)
	if err != nil {
		return err
	}
	if data, err = lookup.Parts(data); err != nil {
		return err
	}
	regionOf, err := regionsOf(job, lookup, data, to)
	if err != nil {
		return err
	}
	if slices.Contains(gazetteer.Labels(lookup.Table, to.Name), opt.Whole) {
		return job.Errorf("whole", "%q is a region already; give the whole another name", opt.Whole)
	}
	lookup.CheckEven(data)
	data = lookup.Relabel(data, to.Name, regionOf)
	regions := present.NewTable("table", msg.T("The counts of the regions"), columns...)
	whole := present.NewTable("whole", msg.T("The counts of all areas together"), columns...)
	for _, region := range data.All().By(to.Name) {
		for _, g := range region.By(data.Keys(to.Name)...) {
			regions.Add(data.KeyAt(g.Rows[0], data.Keys()), sums(g, columns)...)
		}
	}
	for _, g := range data.Groups(to.Name) {
		if whole.Add(g.Key, sums(g, columns)...); opt.Whole != "" {
			regions.Add(g.Key.With(to.Name, tidy.Text(opt.Whole)), sums(g, columns)...)
		}
	}
	regions.Publish(job)
	whole.Publish(job)
	job.Method(result.Method{Summary: msg.T("The counts of %d {1|area|areas} are added up by their %s. "+
		"A sum with an empty cell in it is empty.", msg.Count(len(regionOf)), msg.Name(to.Name))})
	return nil
}

// regionColumn returns the column that is asked for, or else the one with most values, of those that join some areas.
func regionColumn(job *analysis.Job, l input.Lookup, opt *regionOptions) (*tidy.Column, error) {
	if opt.To != "" {
		c, err := l.Table.Find(opt.To)
		return c, diag.Prefix(err, job.At("to"), "")
	}
	count := func(name string) int { return len(l.Table.All().Firsts(name)) }
	wider := slices.DeleteFunc(l.Table.Keys("age", "sex", "year"), func(name string) bool {
		return 2*count(name) > count(l.Listed)+1
	})
	if len(wider) == 0 {
		return nil, job.Errorf("lookup", "it is not clear which column of %q names the regions; "+
			"set to, choosing from %s", l.Table.Name, diag.Some(l.Table.Names(), 12))
	}
	// Of a name and its code, the name is the longer.
	length := func(name string) (n int) {
		for _, label := range gazetteer.Labels(l.Table, name) {
			n += len(slices.DeleteFunc([]rune(label), func(r rune) bool { return r >= '0' && r <= '9' }))
		}
		return n
	}
	opt.To = slices.MaxFunc(wider, func(a, b string) int { return cmp.Or(count(a)-count(b), length(a)-length(b)) })
	return l.Table.Column(opt.To), nil
}

// regionsOf returns the region of each area of the data, and warns of a region that has only some of its areas.
func regionsOf(job *analysis.Job, l input.Lookup, data *tidy.Table, to *tidy.Column) (map[string]tidy.Value, error) {
	var errs diag.List
	regionOf, begun := map[string]tidy.Value{}, map[string]bool{}
	for _, label := range gazetteer.Labels(data, l.Column) {
		row, err := l.Row(label, to)
		errs.Add(err)
		regionOf[label], begun[to.Text(row)] = tidy.Text(to.Text(row)), true
	}
	var lacking, outside []string
	names := l.Table.Column(l.Listed)
	for _, row := range l.Table.All().Firsts(l.Listed) {
		switch name := names.Text(row); {
		case !slices.Contains(l.Spare, name) || input.IsTotal(l.Listed, name):
		case begun[to.Text(row)]:
			lacking = append(lacking, name)
		default:
			outside = result.AppendNew(outside, to.Text(row))
		}
	}
	check := job.Check("missing-areas", nil)
	if lacking != nil {
		check.Warn("The data lack %s, so the sums cover only a part of {1|its region|their regions}.",
			msg.Some(msg.Labels(lacking), 6))
	}
	if outside != nil {
		check.Note("The data have no area of %s, which the whole therefore leaves out.",
			msg.Some(msg.Labels(outside), 6))
	}
	check.Otherwise("The data have every area of the lookup table.")
	return regionOf, errs.Err()
}

package projection

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/tidy"
)

// dataTables are the tables under `data`, by what they can supply. Mortality
// and fertility come from there when no option names them.
type dataTables struct {
	all, people, mortality, fertility []*tidy.Table
	used                              map[string]bool // by name
}

func sortData(tables []*tidy.Table) dataTables {
	having := func(columns ...string) []*tidy.Table {
		return slices.DeleteFunc(slices.Clone(tables), func(t *tidy.Table) bool { return !hasAny(t, columns...) })
	}
	d := dataTables{
		all: tables, used: map[string]bool{},
		people: having("population"), mortality: having("mx", "qx", "lx"), fertility: having("fx", "births"),
	}
	if len(d.people) == 0 {
		d.people = tables
	}
	if len(d.mortality) == 0 && len(having("deaths")) > 0 {
		d.mortality = having("deaths", "population", "exposure")
	}
	return d
}

func hasAny(t *tidy.Table, columns ...string) bool {
	return slices.ContainsFunc(columns, func(name string) bool { return t.Has(name) })
}

// join makes one table of some of them, which then count as used.
func (d dataTables) join(job *analysis.Job, tables []*tidy.Table) (*tidy.Table, error) {
	for _, t := range tables {
		d.used[t.Name] = true
	}
	return job.Join("data", tables)
}

func (d dataTables) refuseUnused(job *analysis.Job) error {
	for _, t := range d.all {
		if !d.used[t.Name] {
			return job.Errorf("data", "%q is not used: it has no population, "+
				"and no mortality or fertility that is wanted; remove it from data", t.Name)
		}
	}
	return nil
}

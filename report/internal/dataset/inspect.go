package dataset

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An Inspection tells how a file was understood, as far as it could be read.
type Inspection struct {
	Columns []Finding   // of the first sheet
	Table   *tidy.Table // nil if the file was refused
	Checks  []result.Check
}

// A Finding is what became of one column of a file, or of a run of like ones.
type Finding struct {
	Letters, Header string
	Role, Why       string
}

// Inspect reads a dataset as [Read] does. What it found is worth showing even beside an error.
func Inspect(ctx context.Context, project *config.Project, opt *Options, at config.Places) (Inspection, error) {
	r := newReader(ctx, opt, at)
	read, err := r.read(project, "")
	found := Inspection{Checks: result.Distinct(r.checks)}
	if err == nil {
		found.Table, found.Checks = r.t, read.Checks
	}
	if r.first == nil {
		return found, err
	}
	columns := slices.DeleteFunc(slices.Clone(r.first.columns),
		func(c *column) bool { return c.header == "" && c.use == dropped })
	for len(columns) > 0 {
		first, run := r.explain(columns[0], found.Table), 1
		for run < len(columns) && columns[run].labels != nil {
			if next := r.explain(columns[run], found.Table); next.Role != first.Role || next.Why != first.Why {
				break
			}
			run++
		}
		if last := columns[run-1]; run > 1 {
			first.Letters += ":" + grid.Letters(last.index)
			first.Header += " … " + shorten(last.header)
		}
		found.Columns, columns = append(found.Columns, first), columns[run:]
	}
	return found, err
}

// identities say how each role is shown by the numbers.
var identities = map[string]string{
	"lx": "it falls as survivors do", "dx": "it is the fall in lx", "qx": "it is the share of survivors who die",
	"px": "it is 1 − qx", "mx": "it is the deaths for each year lived", "Lx": "it lies between one lx and the next",
	"Tx": "it is the sum of the years lived from each age on", "ex": "it is the years that survivors have left",
	"deaths": "over the population, it gives mx", "population": "the deaths over it give mx",
}

// explain says what a column became in a table, which may be nil.
func (r *reader) explain(c *column, t *tidy.Table) Finding {
	f := Finding{Letters: grid.Letters(c.index), Header: shorten(c.header), Role: "left out", Why: c.why}
	name := c.name
	if renamed := r.aliases[tidy.Fold(name)]; t != nil && !t.Has(name) && renamed != "" {
		name, f.Why = renamed, "see the notes"
	}
	key := c.use == asKey
	if t != nil && t.Has(name) {
		key = t.Column(name).Key
	}
	why := "its header"
	switch {
	case c.use == dropped:
	case t != nil && !t.Has(name):
		f.Role, why = "used up", "see the notes"
	case slices.Contains(keyRoles, name), slices.Contains(valueRoles, name):
		f.Role = name
	case key:
		f.Role, why = "grouping", "its labels tell groups apart"
	case c.use == asValue || c.use == undecided:
		f.Role, why = "numbers", "nothing gives them a role"
	default:
		f.Role, why = "remark", "it tells no groups apart"
	}
	if _, named := r.opt.Columns.Get(name); named || c.declared && !isMeasure(name) && c.use != asValue {
		why = "an option"
	} else if c.proved && identities[name] != "" {
		why = identities[name]
	}
	if f.Why = cmp.Or(f.Why, why); c.labels != nil && c.use != dropped {
		f.Role += " by " + strings.Join(slices.Sorted(maps.Keys(c.labels)), ", ")
	}
	return f
}

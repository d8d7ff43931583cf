package life

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// borrowed is what complete-table takes from other tables, at either end of life. A part that is not given is nil.
type borrowed struct {
	job               *analysis.Job
	childhood, shares *input.Partners[tidy.Group]
	shareColumn       string
}

// shareColumns are the columns that can hold shares of deaths, in order of preference.
var shareColumns = []string{"share", "percent", "dx", "deaths"}

func readBorrowed(job *analysis.Job, opt *completeOptions) (borrowed, error) {
	const policy = input.AnyYear | input.AnyArea
	b := borrowed{job: job}
	if ref := opt.Childhood; ref.IsSet() {
		t := job.Table(ref)
		if single, ok := job.Sibling(ref, "childhood"); ok && ref.Table == "" {
			t = single
		}
		if err := job.Need("childhood", t, "age", "lx"); err != nil {
			return b, err
		}
		if _, err := input.Numbers(t, "lx"); err != nil {
			return b, err
		}
		b.childhood = input.NewPartners(job, "childhood", ref.String(), t.Groups("age"), policy)
	}
	if ref := opt.OldAge.Second; ref != nil {
		t := job.Table(*ref)
		column, err := input.Numbers(t, shareColumns...)
		if err != nil {
			return b, err
		}
		if column == nil || !t.Has("age") {
			return b, job.Errorf("old_age",
				"%q needs the column age and one of %s (it has %s); add them, or write old_age: kannisto",
				t.Name, diag.Some(shareColumns, 4), diag.Some(t.Names(), 12))
		}
		b.shares, b.shareColumn = input.PartnersIn(job, "old_age", t, policy, "age"), column.Name
	}
	return b, nil
}

// options returns all that is needed to complete one table.
func (b borrowed) options(opt *completeOptions, t lifetables.Table) (o graduate.Options, err error) {
	o = graduate.Options{
		Formula: graduate.Formula(opt.Method), Sex: input.Sex(t.Key), Substitute: opt.Substitute,
		KeepTail: opt.Tail == "none", WholeNumbers: opt.WholeNumbers,
		OpenAge: opt.OpenAge, ClosedLastRow: opt.LastRow == "closed",
	}
	o.TailDeaths, _ = opt.TailDeaths.For(string(o.Sex))
	if b.childhood != nil {
		o.Childhood, err = b.childSurvivors(opt.Childhood, t.Key)
	}
	if b.shares != nil && err == nil {
		o.Shares, err = b.oldAgeShares(t)
	}
	return o, err
}

// childSurvivors returns the survivors at ages 0 to 5. With no row for age 0, the radix is 1 or 100,000.
func (b borrowed) childSurvivors(source config.Ref, key tidy.Key) ([]float64, error) {
	g, err := b.childhood.One(key)
	if err != nil {
		return nil, err
	}
	g = g.Sorted("age")
	ages, given, l := g.Numbers("age"), g.Numbers("lx"), make([]float64, 6)
	for x := range l {
		if i := slices.Index(ages, float64(x)); i >= 0 && !math.IsNaN(given[i]) {
			l[x] = given[i]
		} else if x > 0 {
			return nil, b.job.Errorf("childhood", "%q has no survivors at age %d; "+
				"name a Coale-Demeny, UN or Brass model table, or data with lx at each age from 1 to 5", source, x)
		}
	}
	switch {
	case l[0] != 0:
	case l[1] <= 1:
		l[0] = 1
	case l[1] >= 40000:
		l[0] = 100000
	default:
		return nil, g.Errorf(0, "lx is %g at age 1, of an unknown number of births; add a row for age 0", l[1])
	}
	return l, nil
}

// oldAgeShares adds up the shares of deaths in the five-year groups from the table's open age to 100+.
func (b borrowed) oldAgeShares(t lifetables.Table) ([]float64, error) {
	g, err := b.shares.One(t.Key)
	if err != nil {
		return nil, err
	}
	g, grid, err := g.ByAge()
	if err != nil {
		return nil, err
	}
	open := 5 * math.Floor(t.Ages[len(t.Ages)-1].Start/5)
	if open >= 100 {
		return nil, b.job.Errorf("old_age",
			"the table already reaches age %g, so it has no open group to split; remove the key", open)
	}
	for x := open; x <= 100; x += 5 {
		if grid.Index(x) < 0 {
			return nil, g.Errorf(0, "no share starts at age %g; the table ends with %g+, so give shares for "+
				"five-year groups from there to 95-99 and for 100+, or write old_age: kannisto", x, open)
		}
	}
	first := grid.Index(open)
	g.Rows, grid = g.Rows[first:], grid[first:]
	given, err := input.Values(g, grid, b.shareColumn)
	if err != nil {
		return nil, err
	}
	shares := make([]float64, int(100-open)/5+1)
	for i, share := range given {
		shares[int(min(grid[i].Start, 100)-open)/5] += share
	}
	return shares, nil
}

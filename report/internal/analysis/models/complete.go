package models

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[completeOptions]{Name: "complete-table", Doc: "A life table by single years of age, from an abridged one.", Run: runComplete})
}

type completeOptions struct {
	Method       string                            `yaml:"method" enum:"beers-modified,beers,sprague,karup-king" doc:"The formula that splits five-year deaths into single years."`
	Childhood    config.Ref                        `yaml:"childhood" doc:"A model table, or survivors at ages 1 to 5, for the ages under 5; by default Coale-Demeny West."`
	OldAge       config.Either[string, config.Ref] `yaml:"old_age" enum:"kannisto" doc:"What splits the deaths of the open group: a Kannisto curve, or a dataset of shares by age."`
	Substitute   int                               `yaml:"substitute" min:"1" max:"4" doc:"The age at which five times the deaths stand in for those under 5; by default 2, unless another is smoother."`
	Tail         string                            `yaml:"tail" enum:"auto,none" doc:"Whether ages 90-99 are reshaped so that q keeps rising."`
	TailDeaths   config.PerSex[float64]            `yaml:"tail_deaths" min:"1e-9" doc:"The deaths at 90-99 that the tail rule aims at; by default those that the formula gave."`
	OpenAge      int                               `yaml:"open_age" min:"50" max:"130" doc:"Where the table ends: by default 100, or the abridged table's open age if that is higher."`
	WholeNumbers bool                              `yaml:"whole_numbers" doc:"Round survivors and deaths at every step, as the Sri Lankan report of 1978 does."`
	LastRow      string                            `yaml:"last_row" enum:"open,closed" doc:"End with an open group, or as that report does, with a single year whose L covers all later life."`
}

// A completed table is one group's.
type completed struct {
	key tidy.Key
	*graduate.Result
	given *lifetable.Table // the table that it was made from
}

func runComplete(job *analysis.Job, opt *completeOptions) error {
	if opt.Tail == "none" && opt.TailDeaths.IsSet() {
		return job.Errorf("tail_deaths", "tail_deaths is the aim of the tail rule, which is turned off; remove one of the two")
	}
	data, err := job.Data()
	if err != nil {
		return err
	}
	if err := reserved(job, "data", data, "c", "percent", "difference"); err != nil {
		return err
	}
	abridged, err := lifeTables(job, data)
	if err != nil {
		return err
	}
	for _, sex := range opt.TailDeaths.BySex.Keys() {
		if !slices.ContainsFunc(abridged, func(t lifetables.Table) bool { return string(input.Sex(t.Key)) == sex }) {
			return job.Errorf("tail_deaths."+sex, "the data have no table for the sex %s; remove it from tail_deaths", sex)
		}
	}
	childhood, shares, err := completeSources(job, opt)
	if err != nil {
		return err
	}
	var (
		done []completed
		errs diag.List
	)
	for i, g := range data.Groups("age") {
		if err := job.Context.Err(); err != nil {
			return err
		}
		r, err := completeOne(opt, g, abridged[i], childhood, shares)
		if errs.Add(err); err == nil {
			done = append(done, completed{g.Key, r, abridged[i].Table})
			reviewComplete(job, opt, abridged[i], r)
		}
	}
	if errs.Len() > 0 {
		return errs.Err()
	}
	publishComplete(job, opt, done)
	job.Check("negative-deaths", nil).In("steps").Otherwise("The formula gave no negative or implausible deaths.")
	condense(job, "steps", "regrouped", "old-age", "childhood", "substitute", "negative-deaths", "tail", "childhood-fall", "old-age-rise", "agreement")
	job.Result.Method = completeMethod(opt)
	return nil
}

// lifeTables is [lifetables.Tables], except that probabilities or survivors alone are closed by a Kannisto curve.
func lifeTables(job *analysis.Job, t *tidy.Table) ([]lifetables.Table, error) {
	if err := job.Need("data", t, "age"); err != nil {
		return nil, err
	}
	if slices.ContainsFunc([]string{"mx", "ex", "ax", "deaths"}, func(name string) bool { return t.Has(name) }) {
		return lifetables.Read(job, "data", t)
	}
	maker, err := lifetables.NewMaker(job, "data", &lifetables.Rules{Method: config.ForAll("standard"), Separation: config.ForAll("andreev-kingkade"), Close: "kannisto"})
	if err != nil {
		return nil, err
	}
	var (
		tables []lifetables.Table
		errs   diag.List
	)
	for _, g := range t.Groups("age") {
		table, err := maker.Make(g)
		errs.Add(err)
		tables = append(tables, table)
	}
	return tables, errs.Err()
}

// A source is a table of which one group serves each group of the data.
type source struct {
	groups []tidy.Group
	*partners
}

func newSource(job *analysis.Job, option string, ref config.Ref, t *tidy.Table) *source {
	groups := t.Groups("age")
	return &source{groups, newPartners(job, option, ref.String(), keysOf(groups, func(g tidy.Group) tidy.Key { return g.Key }))}
}

func (s *source) group(key tidy.Key) (tidy.Group, error) {
	i, err := s.one(key)
	return s.groups[i].Sorted("age"), err
}

// shareColumns are the columns that can hold shares of deaths, in order of preference.
var shareColumns = []string{"share", "percent", "dx", "deaths"}

func completeSources(job *analysis.Job, opt *completeOptions) (childhood, shares *source, err error) {
	if ref := opt.Childhood; ref.IsSet() {
		t := job.Table(ref)
		if single, ok := job.Sibling(ref, "childhood"); ok && ref.Table == "" {
			t = single
		}
		if err := job.Need("childhood", t, "age", "lx"); err != nil {
			return nil, nil, err
		}
		childhood = newSource(job, "childhood", ref, t)
	}
	if ref := opt.OldAge.Second; ref != nil {
		t := job.Table(*ref)
		if !t.Has("age") || !slices.ContainsFunc(shareColumns, func(name string) bool { _, err := t.Find(name); return err == nil }) {
			return nil, nil, job.Errorf("old_age", "%q needs the column age and one of %s (it has %s); add them, or write old_age: kannisto", t.Name, diag.Some(shareColumns, 4), diag.Some(t.Names(), 12))
		}
		shares = newSource(job, "old_age", *ref, t)
	}
	return childhood, shares, nil
}

func completeOne(opt *completeOptions, g tidy.Group, t lifetables.Table, childhood, shares *source) (_ *graduate.Result, err error) {
	o := graduate.Options{
		Formula: graduate.Formula(opt.Method), Sex: input.Sex(t.Key), Substitute: opt.Substitute, KeepTail: opt.Tail == "none",
		WholeNumbers: opt.WholeNumbers, OpenAge: opt.OpenAge, ClosedLastRow: opt.LastRow == "closed",
	}
	o.TailDeaths, _ = opt.TailDeaths.For(string(o.Sex))
	if childhood != nil {
		if o.Childhood, err = readChildhood(childhood, t.Key); err != nil {
			return nil, err
		}
	}
	if shares != nil {
		if o.Shares, err = readShares(shares, t); err != nil {
			return nil, err
		}
	}
	r, err := graduate.Complete(t.Table, o)
	if err != nil {
		return nil, g.Errorf(0, "%v", err)
	}
	return r, nil
}

// readChildhood returns the survivors at ages 0 to 5. With no row for age 0, the radix is 1 or 100,000.
func readChildhood(s *source, key tidy.Key) ([]float64, error) {
	g, err := s.group(key)
	if err != nil {
		return nil, err
	}
	ages, all, l := g.Numbers("age"), numbers(g, "lx"), make([]float64, 6)
	for x := range l {
		if i := slices.Index(ages, float64(x)); i >= 0 && !math.IsNaN(all[i]) {
			l[x] = all[i]
		} else if x > 0 {
			return nil, s.job.Errorf("childhood", "%q has no survivors at age %d; name a Coale-Demeny, UN or Brass model table, or data with lx at each age from 1 to 5", s.source, x)
		}
	}
	if l[0] == 0 {
		if l[0] = 100000; l[1] <= 1 {
			l[0] = 1
		} else if l[1] < 40000 {
			return nil, g.Errorf(0, "lx is %g at age 1, of an unknown number of births; add a row for age 0", l[1])
		}
	}
	return l, nil
}

// readShares adds up the shares of deaths in the five-year groups from the table's open age to 100+.
func readShares(s *source, t lifetables.Table) ([]float64, error) {
	g, err := s.group(t.Key)
	if err != nil {
		return nil, err
	}
	g, grid, err := g.ByAge()
	if err != nil {
		return nil, err
	}
	open := 5 * math.Floor(t.Ages[len(t.Ages)-1].Start/5)
	if open >= 100 {
		return nil, s.job.Errorf("old_age", "the table already reaches age %g, so it has no open group to split; remove the key", open)
	}
	for x := open; x <= 100; x += 5 {
		if grid.Index(x) < 0 {
			return nil, g.Errorf(0, "no share starts at age %g; the table ends with %g+, so give shares for five-year groups from there to 95-99 and for 100+, or write old_age: kannisto", x, open)
		}
	}
	shares := make([]float64, int(100-open)/5+1)
	for i, share := range numbers(g, shareColumns...) {
		if grid[i].Start < open {
			continue
		}
		if !(share >= 0) {
			return nil, g.Errorf(i, "the share at age %s is missing or negative; correct it", grid[i])
		}
		shares[int(min(grid[i].Start, 100)-open)/5] += share
	}
	return shares, nil
}

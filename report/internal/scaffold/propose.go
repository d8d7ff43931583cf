package scaffold

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// The kinds that are proposed.
const (
	lifeTable     = "life-table"
	smallArea     = "small-area"
	leeCarter     = "lee-carter"
	causeTable    = "cause-table"
	censusQuality = "census-quality"
)

var (
	kinds = []string{lifeTable, leeCarter, causeTable, censusQuality, completeness, childMortality}
	// remedies are the options to try, in turn, when a kind does not run cleanly with none.
	remedies = map[string][][]string{
		lifeTable: {
			{"open_age: 100"}, {"open_age: 95"}, {"open_age: 90"}, {"close: deaths"}, {"close: kannisto"},
			{"abridge: true", "open_age: 85"},
		},
	}
)

// A candidate is an analysis that the files may support.
type candidate struct {
	name, kind string
	title      title
	data       []*source
	uses       []string  // the analyses that it reads in place of files
	reads      []*source // the files that its options name
	needs      []string  // the analyses that they name
	options    []string
	total      tidy.Key // the groupings of the whole, where it is that among areas

	result  *result.Result // nil if it does not run
	reason  string         // why not
	advised string         // the same, with any advice in it as flags
}

func (p *proposal) having(test func(t *tidy.Table) bool) []*source {
	return slices.DeleteFunc(slices.Clone(p.sources),
		func(d *source) bool { return !d.table.Has("age") || !test(d.table) })
}

func hasPeople(t *tidy.Table) bool { return t.Has("population") || t.Has("exposure") }

// hasMortality reports whether a table gives the level of mortality on its own.
func hasMortality(t *tidy.Table) bool {
	return t.Has("deaths") && hasPeople(t) || t.Has("mx") || t.Has("qx") || t.Has("px") || t.Has("lx")
}

// isUnnamed reports whether a table has numbers, and none of them a role.
func isUnnamed(t *tidy.Table) bool {
	return slices.ContainsFunc(t.Columns, func(c *tidy.Column) bool { return !c.Key && c.Num != nil }) &&
		!hasMortality(t) && !hasPeople(t) && !t.Has("deaths") && !t.Has("births")
}

// mayBeByCause reports whether a table has nothing but three or more unknown
// columns of numbers below 1, as death rates with a column for each cause are.
func mayBeByCause(t *tidy.Table) bool {
	return len(t.Values()) >= 3 && !slices.ContainsFunc(t.Values(), func(name string) bool {
		c := t.Column(name)
		return c.Unit != tidy.Unstated || c.Num == nil || slices.ContainsFunc(c.Num,
			func(x float64) bool { return x >= 1 })
	})
}

// propose finds the analyses that the files support, and proves each by running it.
func (p *proposal) propose() {
	people := p.having(func(t *tidy.Table) bool {
		return t.Has("exposure") && !t.Has("population") &&
			!t.Has("deaths")
	})
	censuses := p.having(func(t *tidy.Table) bool {
		return t.Has("population") && !t.Has("deaths") &&
			!hasMortality(t)
	})
	if len(people) == 0 {
		people = censuses
	}
	if len(people) == 0 { // the join may show that they are
		people = p.having(isUnnamed)
	}
	for _, set := range alike(p.having(func(t *tidy.Table) bool { return t.Has("deaths") || hasMortality(t) })) {
		data := set
		if !hasMortality(set[0].table) {
			data = slices.Concat(set, partners(set[0], people))
		}
		if set[0].table.Has("cause") {
			p.try(causeTable, data)
			p.tryAllCauses(p.analyses[len(p.analyses)-1])
		} else {
			p.try(lifeTable, data)
			p.tryCauseColumns(data)
		}
	}
	for _, set := range alike(p.having(mayBeByCause)) {
		guess := &candidate{name: p.unique(causeTable), kind: causeTable, title: titled(causeTable), data: set}
		guess.options = []string{"# The columns were taken for the death rates of causes: check that."}
		p.tryOne(guess)
	}
	for _, set := range alike(censuses) {
		p.try(censusQuality, set)
	}
	p.proposeChain()
	p.tryUnnamed()
}

// tryUnnamed tries a life table of files that have numbers with no role. Their join may show the roles; if it does not,
// the error has advice on them.
func (p *proposal) tryUnnamed() {
	unnamed := p.having(isUnnamed)
	beside := p.having(func(t *tidy.Table) bool { return hasPeople(t) && !hasMortality(t) })
	isTable := func(a *candidate) bool { return a.kind == lifeTable || a.kind == causeTable && a.result != nil }
	if len(unnamed)+len(beside) == 0 || slices.ContainsFunc(p.analyses, isTable) {
		return
	}
	a := p.best(lifeTable, slices.Concat(unnamed, beside))
	if a.result != nil { // the report is about the first analysis
		p.analyses = slices.Insert(p.analyses, 0, a)
	} else if a.advised != a.reason && (len(p.analyses) == 0 || beside != nil) {
		p.analyses = append(p.analyses, a)
	}
}

// alike sorts files into sets with the same columns and as many ages, such as one file for each sex.
func alike(sources []*source) [][]*source {
	var sets [][]*source
	for _, d := range sources {
		i := slices.IndexFunc(sets, func(set []*source) bool {
			return slices.Equal(set[0].table.Names(), d.table.Names()) && ages(set[0].table) == ages(d.table)
		})
		if i < 0 {
			i, sets = len(sets), append(sets, nil)
		}
		sets[i] = append(sets[i], d)
	}
	return sets
}

func ages(t *tidy.Table) int { return len(t.All().By("age")) }

// partners returns the populations for some deaths: those with as many ages, if there are any.
func partners(deaths *source, people []*source) []*source {
	sets := alike(people)
	if len(sets) == 0 {
		return nil
	}
	return sets[max(slices.IndexFunc(sets,
		func(set []*source) bool { return ages(set[0].table) == ages(deaths.table) }), 0)]
}

func (p *proposal) try(kind string, data []*source) {
	p.analyses = append(p.analyses, p.best(kind, data))
}

// best returns an analysis with the first options that give no warning or, failing that, no error.
func (p *proposal) best(kind string, data []*source) *candidate {
	plain := candidate{name: p.unique(kind), kind: kind, title: titled(kind), data: data}
	if plain.name != kind {
		plain.title = plain.title.within("of-file", data[0].name)
	}
	if kind == lifeTable && p.rules != nil {
		plain.options = p.rules
	} else if kind == lifeTable {
		plain.options = p.pooling(plain)
	}
	var best *candidate
	for i, options := range append([][]string{nil}, remedies[kind]...) {
		a := plain
		a.options = slices.Concat(plain.options, options)
		if p.compute(&a); best == nil || a.trouble() < best.trouble() {
			best = &a
		}
		// To be rid of warnings is worth two remedies, but not the coarser ones.
		if best.trouble() == none || best.trouble() == warned && i > 1 || p.ctx.Err() != nil {
			break
		}
	}
	return p.extended(best)
}

// veryOld is an age that so few outlive that a curve may stand for the rest of their lives unreviewed.
const veryOld = 95

// extended returns life tables with a curve for the oldest ages, if all the data stop at a very old closed group.
func (p *proposal) extended(a *candidate) *candidate {
	stopsShort := func(c result.Check) bool {
		return c.Name == "closed-last-age" && c.Status == result.Warn && c.Group == nil
	}
	if a.result == nil || !slices.ContainsFunc(a.result.Checks, stopsShort) ||
		slices.Max(a.result.Tables[0].Column("age").Num) < veryOld {
		return a
	}
	curved := *a
	curved.options = withOptions(a.options, []string{"close: kannisto # the data have no open age group"})
	if p.compute(&curved); curved.trouble() > a.trouble() {
		return a
	}
	return &curved
}

// A trouble is how badly an analysis runs.
type trouble int

const (
	none trouble = iota
	warned
	incomplete // it left groups out
	refused
)

func (a *candidate) trouble() trouble {
	switch {
	case a.result == nil:
		return refused
	case len(a.result.Unavailable) > 0:
		return incomplete
	case a.result.Worst() == result.Warn:
		return warned
	}
	return none
}

// pooling returns the option that adds years up, if most of the latest tables
// rest on too few people or deaths for one year to tell much. It takes three years, or five if those are too few still.
func (p *proposal) pooling(a candidate) []string {
	var chosen []string
	for _, options := range [][]string{nil, {"pool: 3"}, {"pool: 5"}} {
		a.options = options
		if p.compute(&a); a.result == nil && options != nil {
			continue
		}
		if options != nil {
			chosen = []string{options[0] + " # the counts of one year are too small"}
		}
		if a.result != nil && !mostlySmall(a.result) || a.result == nil && !strings.Contains(a.reason,
			"pool several years") {
			break
		}
	}
	return chosen
}

// mostlySmall reports whether most of the latest tables have small counts, or were left out for that.
func mostlySmall(r *result.Result) bool {
	small := 0
	for _, c := range r.Checks {
		if c.Name == "small-counts" && c.Status == result.Warn { // only the latest year warns
			small++
		}
	}
	years := max(len(r.Tables[0].All().Timeline()), 1)
	return 2*(small+len(r.Unavailable)/years) > len(r.Tables[0].Groups("age", "year"))
}

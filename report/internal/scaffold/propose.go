package scaffold

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// The kinds that are proposed.
const (
	lifeTable     = "life-table"
	leeCarter     = "lee-carter"
	causeTable    = "cause-table"
	censusQuality = "census-quality"
)

var (
	kinds  = []string{lifeTable, leeCarter, causeTable, censusQuality}
	titles = map[string]string{lifeTable: "Life tables", leeCarter: "Forecast of mortality", causeTable: "Causes of death", censusQuality: "Quality of the ages reported"}
	// remedies are the options to try, in turn, when a kind does not run cleanly with none.
	remedies = map[string][][]string{
		lifeTable: {{"open_age: 100"}, {"open_age: 90"}, {"close: kannisto"}, {"abridge: true", "open_age: 85"}},
		leeCarter: {{"open_age: 100"}, {"open_age: 90"}, {"fit: poisson", "open_age: 90"}, {"ages: 0-89"}},
	}
)

// A forecast is proposed for a series of at least leastYears dates, and for at most mostSeries such series.
const (
	leastYears = 10
	mostSeries = 12
)

// A candidate is an analysis that the files may support.
type candidate struct {
	name, kind string
	data       []*source
	options    []string
	reason     string // why it cannot run, or ""
}

func (p *proposal) having(test func(t *tidy.Table) bool) []*source {
	return slices.DeleteFunc(slices.Clone(p.sources), func(d *source) bool { return !d.table.Has("age") || !test(d.table) })
}

func hasPeople(t *tidy.Table) bool { return t.Has("population") || t.Has("exposure") }

// hasMortality reports whether a table gives the level of mortality on its own.
func hasMortality(t *tidy.Table) bool {
	return t.Has("deaths") && hasPeople(t) || t.Has("mx") || t.Has("qx") || t.Has("px") || t.Has("lx")
}

// propose finds the analyses that the files support, and proves each by running it.
func (p *proposal) propose() {
	people := p.having(func(t *tidy.Table) bool { return t.Has("exposure") && !t.Has("population") && !t.Has("deaths") })
	censuses := p.having(func(t *tidy.Table) bool { return t.Has("population") && !t.Has("deaths") && !hasMortality(t) })
	if len(people) == 0 {
		people = censuses
	}
	for _, set := range alike(p.having(func(t *tidy.Table) bool { return t.Has("deaths") || hasMortality(t) })) {
		data := set
		if !hasMortality(set[0].table) {
			data = slices.Concat(set, partners(set[0], people))
		}
		if set[0].table.Has("cause") {
			p.try(causeTable, data)
		} else if p.try(lifeTable, data) && isLongSeries(set) {
			p.try(leeCarter, data)
		}
	}
	for _, set := range alike(censuses) {
		p.try(censusQuality, set)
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
	return sets[max(slices.IndexFunc(sets, func(set []*source) bool { return ages(set[0].table) == ages(deaths.table) }), 0)]
}

func isLongSeries(set []*source) bool {
	t := set[0].table
	if !t.Has("year") || set[0].cohorts || len(set)*len(t.Groups("age", "year")) > mostSeries {
		return false
	}
	observed := t.All()
	if t.Has("projected") {
		observed = observed.Matching(tidy.Condition{Column: "projected", Values: []string{"0"}})
	}
	return len(observed.By("year")) >= leastYears
}

// try adds an analysis with the first options that give no warning or, failing
// that, no error. It reports whether the analysis runs.
func (p *proposal) try(kind string, data []*source) bool {
	plain := &candidate{name: p.unique(kind), kind: kind, data: data}
	if kind == leeCarter && data[0].table.Has("projected") {
		plain.options = []string{"where: {projected: 0} # fit the estimates, and not the publisher's projections"}
	}
	best, least := plain, result.Fail
	for i, options := range append([][]string{nil}, remedies[kind]...) {
		a := *plain
		a.options = slices.Concat(plain.options, options)
		worst, reason := p.outcome(&a)
		if i == 0 {
			plain.reason = reason
		}
		if worst < least {
			a.reason, best, least = "", &a, worst
		}
		// To be rid of warnings is worth one remedy, but not the coarser ones.
		if least < result.Warn || least == result.Warn && i > 0 || p.ctx.Err() != nil {
			break
		}
	}
	p.analyses = append(p.analyses, best)
	return best.reason == ""
}

// outcome runs an analysis, and returns its worst status, with the reason if that is a failure.
func (p *proposal) outcome(a *candidate) (result.Status, string) {
	results, err := p.run(a.data, a)
	if err != nil {
		first := diag.Flatten(err, diag.Pos{})[0]
		_, reason, _ := strings.Cut(first.Message, `": `) // after the name of the analysis
		for _, d := range a.data {
			reason = strings.ReplaceAll(reason, d.path, d.copy)
		}
		return result.Fail, oneLine(cmp.Or(reason, first.Message))
	}
	r := results[len(results)-1]
	if i := slices.IndexFunc(r.Checks, func(c result.Check) bool { return c.Status == result.Fail }); i >= 0 {
		return result.Fail, oneLine(r.Checks[i].Text().String())
	}
	return r.Worst(), ""
}

package privacy

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A controller applies disclosure control to the results of one project. It first traces every
// count that a table shows back to the datasets, then decides on them all at once, and then masks.
type controller struct {
	*config.Disclosure
	project  *config.Project
	ledger   *ledger
	subjects map[string]*subject
	order    []*subject // each after those that it reads
}

// A subject is a result under control.
type subject struct {
	*result.Result
	policy
	counted map[string]*counted // by the name of the table
	// isCounts is true if the main table is counts as they are or added up, which others may add up further.
	isCounts bool

	shown   *result.Result
	touched map[string][]bool // by table and row, whether a cell was withheld or rounded
	causes  []string          // the sources whose withheld cells it rests on
}

// control returns the results without small counts, and adds a note to each of those given that loses something.
func control(project *config.Project, results []*result.Result) ([]*result.Result, error) {
	c := &controller{
		Disclosure: project.Disclosure, project: project,
		ledger: newLedger(project.Disclosure.LeastCount), subjects: map[string]*subject{},
	}
	if err := c.checkExcept(); err != nil {
		return nil, err
	}
	named := byName(results)
	for _, r := range results {
		c.add(r, named)
	}
	c.traceDatasets()
	for _, s := range c.order {
		c.trace(s)
	}
	c.decide()
	shown := make([]*result.Result, len(results))
	for _, s := range c.order {
		c.protect(s)
		c.recordRules(s)
		shown[slices.Index(results, s.Result)] = s.shown
	}
	c.withholdChecksums(shown)
	return shown, nil
}

func (c *controller) checkExcept() error {
	var errs diag.List
	for _, name := range c.Except {
		if _, ok := c.project.Datasets.Get(name); !ok {
			errs.Addf(c.project.Places.At("disclosure.except"), "there is no dataset %q; %s",
				name, diag.Suggest(name, c.project.Datasets.Keys()))
		}
	}
	return errs.Err()
}

func (c *controller) add(r *result.Result, named map[string]*result.Result) {
	if c.subjects[r.Name] != nil {
		return
	}
	for _, name := range r.Uses {
		c.add(named[name], named)
	}
	s := &subject{Result: r, policy: policies[r.Kind], counted: map[string]*counted{}}
	if r.Kind == result.KindDataset {
		s.policy = policies["table"]
	}
	c.subjects[r.Name], c.order = s, append(c.order, s)
}

// isExempt reports whether a result rests only on datasets that are public already, or on none.
func (c *controller) isExempt(s *subject) bool {
	if s.Kind == result.KindDataset {
		return slices.Contains(c.Except, s.Name) || isBuiltIn(s.Result) || s.Boundaries != nil
	}
	return !slices.ContainsFunc(s.Uses, func(name string) bool { return !c.isExempt(c.subjects[name]) })
}

func (c *controller) traceDatasets() {
	var datasets []*entered
	var subjects []*subject
	for _, s := range c.order {
		if s.Kind != result.KindDataset || c.isExempt(s) {
			continue
		}
		if counts := countColumns(s.Tables[0]); len(counts) > 0 {
			datasets, subjects = append(datasets, &entered{Table: s.Tables[0], counts: counts}), append(subjects, s)
		}
	}
	c.ledger.enterDatasets(datasets)
	for i, e := range datasets {
		own := make([][]int, e.Len())
		for row := range own {
			own[row] = []int{row}
		}
		t := c.ledger.newCounted(e.Table, e.units, 0)
		t.weigh(e.Table, own, float64(c.LeastPopulation), 1)
		subjects[i].counted[e.Name], subjects[i].isCounts = t, true
	}
}

// source returns the result and the table that were read.
func (c *controller) source(read result.Read) (*subject, *tidy.Table) {
	s := c.subjects[read.Source]
	t, _ := s.Table(read.Table) // it was read, so it is there
	return s, t
}

// isTraced reports whether what an analysis read is counts that its own rows are traced to.
func (c *controller) isTraced(s *subject, read result.Read) bool {
	source, t := c.source(read)
	return s.policy.counted != nil && read.IsData && source.isCounts && t == source.Tables[0]
}

// trace finds the sums behind the rows of an analysis's counted tables.
func (c *controller) trace(s *subject) {
	reads := slices.DeleteFunc(slices.Clone(s.Reads), func(read result.Read) bool { return !c.isTraced(s, read) })
	if len(reads) == 0 || s.Data == nil {
		return
	}
	for _, t := range s.Tables {
		if !slices.Contains(s.policy.counted, t.Name) {
			continue
		}
		units, measures := make([][]int32, t.Len()), map[string]bool{}
		for _, read := range reads {
			source, from := c.source(read)
			for row, parts := range cover(rowsKept(from, read.Rows), rowsFrom(t, read.Rows.Name)) {
				if behind := unitsIn(source.counted[from.Name].units, parts); len(behind) > 0 {
					units[row], measures[c.ledger.units[behind[0]].measure] = append(units[row], behind...), true
				}
			}
		}
		if s.Kind != "table" { // a death rate whose deaths cannot be traced must not pass for one of people alone
			measures["deaths"] = true
		}
		own := c.ledger.newCounted(t, units, max(len(measures), 1))
		own.weigh(s.Data, cover(s.Data.All(), t.All()), float64(c.LeastPopulation), deathsOver(s.Result))
		s.counted[t.Name] = own
	}
	s.isCounts = s.Kind == "table" && !slices.ContainsFunc(s.Reads, func(read result.Read) bool {
		source, _ := c.source(read)
		return read.IsData && !source.isCounts && !c.isExempt(source)
	})
}

// rowsFrom returns the rows that can come from one of several stacked inputs.
func rowsFrom(t *tidy.Table, input string) tidy.Group {
	if names := t.Column("source"); names != nil && slices.Contains(names.Levels, input) {
		return t.All().Matching(tidy.Condition{Column: names.Name, Values: []string{input}})
	}
	return t.All()
}

func deathsOver(r *result.Result) float64 {
	years := 1.0
	for _, option := range r.Options {
		if option.Name == "deaths_over" {
			_ = json.Unmarshal(option.Value, &years) // it is a number
		}
	}
	return years
}

// decide goes on until the ledger and the headlines ask nothing more of each other.
// Every round but the last bars a further sum, so it ends.
func (c *controller) decide() {
	for changed := true; changed; {
		c.ledger.decide()
		changed = false
		var blended []*run
		for _, s := range c.order {
			for _, t := range s.Tables {
				own := s.counted[t.Name]
				if own == nil {
					continue
				}
				for _, r := range own.runs {
					if r.settle(); s.givesHeadlines() && hasAges(t) {
						changed, blended = r.pad() || changed, append(blended, r)
					}
				}
			}
		}
		changed = c.barTotalsOf(blended) || changed
	}
}

// barTotalsOf withholds a total over all ages whose withheld counts are those of a single headline,
// since the two together may settle them. It reports whether it found any.
func (c *controller) barTotalsOf(blended []*run) (changed bool) {
	owner := map[int32]*run{}
	for _, r := range blended {
		for _, s := range slices.Concat(r.sums...) {
			for _, u := range s.units {
				if s.withheld && r.blends() {
					owner[u] = r
				}
			}
		}
	}
	for _, s := range c.ledger.sums {
		if s.byAge || s.withheld {
			continue
		}
		owners := map[*run]bool{}
		for _, u := range s.units {
			if r := owner[u]; r != nil {
				owners[r] = true
			}
		}
		if len(owners) == 1 {
			s.barred, changed = true, true
		}
	}
	return changed
}

// recordRules adds the rules to the options of an analysis, and so to the manifest.
func (c *controller) recordRules(s *subject) {
	if s.Kind != result.KindDataset && !c.isExempt(s) {
		rules := fmt.Appendf(nil, `{"least_count":%d,"least_population":%d}`, c.LeastCount, c.LeastPopulation)
		s.shown.Options = append(slices.Clip(s.shown.Options), result.Option{Name: result.RulesOption, Value: rules})
	}
}

// withholdChecksums keeps a guess at the few cells that are withheld from being tried against a file's checksum.
func (c *controller) withholdChecksums(shown []*result.Result) {
	secret := map[string]bool{}
	for _, s := range c.order {
		if s.Kind == result.KindDataset && s.shown.Controlled {
			secret[s.Inputs[0].Path] = true
		}
	}
	for _, r := range shown {
		r.Inputs = slices.Clone(r.Inputs)
		for i, input := range r.Inputs {
			if secret[input.Path] {
				r.Inputs[i].SHA256 = tidy.ConfidentialMark
			}
		}
	}
}

package models

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[compareOptions]{Name: "compare", Doc: "How far life tables lie from another by s², and which model table fits them best.", Run: runCompare})
}

type compareOptions struct {
	Against config.Ref   `yaml:"against" doc:"The table to compare with. Without it, the model table that fits best is searched for."`
	Ages    config.Range `yaml:"ages" doc:"The age groups to compare, by their first ages; by default all the closed ones that the tables share."`
	Search  []string     `yaml:"search" enum:"all,coale-demeny,un,west,north,east,south,general,latin-american,chilean,south-asian,far-eastern" doc:"The systems or families of model tables to rank by their fit."`
	Edition int          `yaml:"edition" doc:"The edition of the Coale-Demeny tables to search: 1983, the default, or 1966."`
}

// A subject is one group of one entry of the data.
type subject struct {
	name string
	observed
}

func (s subject) keyed(key tidy.Key) tidy.Key { return key.With("subject", tidy.Text(s.name)) }

// A contest holds the subjects of one group against one reference, on the same ages.
type contest struct {
	key       tidy.Key
	reference observed
	subjects  []subject
	outcomes  []*compare.Comparison
	winner    string // the model that a search found, which is then the reference
}

func runCompare(job *analysis.Job, opt *compareOptions) error {
	if !opt.Against.IsSet() && opt.Search == nil {
		opt.Search = []string{"all"}
	}
	if opt.Search == nil && job.Given("edition") {
		return job.Errorf("edition", "edition applies to a search; add search: all, or remove the key")
	}
	subjects, err := readSubjects(job, opt)
	if err != nil {
		return err
	}
	var contests []*contest
	if opt.Against.IsSet() {
		if contests, err = against(job, opt, subjects); err != nil {
			return err
		}
	}
	var found *search
	if opt.Search != nil {
		if found, err = runSearch(job, opt, subjects); err != nil {
			return err
		}
	}
	if contests == nil {
		publishContests(job, found.winners, "the model that fits best")
	} else {
		publishContests(job, contests, opt.Against.String())
		for _, c := range contests {
			c.judge(job, opt.Against)
		}
	}
	if found != nil {
		found.publish()
	}
	condense(job, "s2", "closer", "best-fit", "ages-narrowed")
	job.Result.Method = compareMethod(opt)
	return nil
}

func readSubjects(job *analysis.Job, opt *compareOptions) ([]subject, error) {
	own := []string{"subject", "groups", "verdict", "difference", "share"}
	if opt.Search != nil {
		own = append(own, "system", "family", "level", "rank", "e0")
	}
	inputs, err := job.Inputs()
	if err != nil {
		return nil, err
	}
	var (
		subjects []subject
		errs     diag.List
	)
	for i, t := range inputs {
		at := fmt.Sprint("data.", i)
		if slices.ContainsFunc(inputs[:i], func(other *tidy.Table) bool { return other.Name == t.Name }) {
			return nil, job.Errorf(at, "%q is listed twice; remove one", t.Name)
		}
		if err := reserved(job, at, t, own...); err != nil {
			return nil, err
		}
		tables, err := readObserved(job, t, false)
		errs.Add(diag.Prefix(err, job.At(at), ""))
		for _, o := range tables {
			subjects = append(subjects, subject{t.Name, o})
		}
	}
	return subjects, errs.Err()
}

// against compares each subject with the groups of the reference that serve it.
func against(job *analysis.Job, opt *compareOptions, subjects []subject) ([]*contest, error) {
	references, err := readObserved(job, job.Table(opt.Against), false)
	if err != nil {
		return nil, diag.Prefix(err, opt.Against.Pos, "")
	}
	p := newPartners(job, "against", opt.Against.String(), keysOf(references, func(o observed) tidy.Key { return o.Key }))
	var (
		contests []*contest
		errs     diag.List
	)
	byKey := map[string]*contest{}
	for _, s := range subjects {
		found, err := p.forData(s.Key)
		errs.Add(err)
		for _, i := range found {
			key := p.joined(s.Key, i)
			id := identity(key)
			if byKey[id] == nil {
				byKey[id] = &contest{key: key, reference: references[i]}
				contests = append(contests, byKey[id])
			}
			byKey[id].subjects = append(byKey[id].subjects, s)
		}
	}
	for _, c := range contests {
		if err := job.Context.Err(); err != nil {
			return nil, err
		}
		errs.Add(c.run(job, opt))
	}
	return contests, errs.Err()
}

// identity is equal for keys with the same fields, in any order.
func identity(key tidy.Key) string {
	var names []string
	for _, f := range key {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return fmt.Sprint(names) + values(key, names)
}

func (c *contest) run(job *analysis.Job, opt *compareOptions) error {
	grids, names := []age.Grid{c.reference.Ages}, []string{opt.Against.String()}
	for _, s := range c.subjects {
		grids, names = append(grids, s.Ages), append(names, s.name)
	}
	groups, err := sharedAges(job, opt.Ages, c.key, names, grids)
	if err != nil {
		return err
	}
	if _, err := c.reference.on(groups); err != nil {
		return err
	}
	for _, s := range c.subjects {
		if _, err := s.on(groups); err != nil {
			return err
		}
		outcome, err := compare.Tables(s.Schedule, c.reference.Schedule, groups)
		if err != nil {
			return err
		}
		c.outcomes = append(c.outcomes, outcome)
		if own, _ := sharedAges(job, opt.Ages, c.key, names[:2], []age.Grid{c.reference.Ages, s.Ages}); len(own) > len(groups) {
			job.Check("ages-narrowed", c.key).Repair().Note("%q could be compared in %d age groups, but only the %d that all the tables can form were used, so that their s² can be ranked.", s.name, len(own), len(groups))
		}
	}
	return nil
}

// sharedAges returns the closed groups within a range that all the grids can form.
func sharedAges(job *analysis.Job, ages config.Range, key tidy.Key, names []string, grids []age.Grid) (age.Grid, error) {
	fail := func(option, format string, args ...any) error {
		return request{key: key, pos: job.At(option)}.errorf(format, args...)
	}
	cut := make([]age.Grid, len(grids)) // groups below the range need not line up
	for i, grid := range grids {
		cut[i] = slices.DeleteFunc(slices.Clone(grid), func(g age.Group) bool { return ages.IsSet && g.End() <= ages.Low })
	}
	shared, err := compare.Shared(cut...)
	if err != nil {
		var have []string
		for i, grid := range grids {
			have = append(have, fmt.Sprintf("%q has %s", names[i], outline(grid)))
		}
		return nil, fail("against", "%v (%s); regroup one table so that each group of the coarser is made of whole groups of the finer, or change ages", err, strings.Join(have, "; "))
	}
	first, last := shared[0], shared[len(shared)-1]
	if ages.IsSet && (shared.Index(ages.Low) < 0 || ages.High >= last.End() && !math.IsInf(ages.High, 1)) {
		return nil, fail("ages", "ages %s do not fit the closed groups that the tables share (%s); write, for example, ages: %g-%g", ages, outline(shared), first.Start, last.Start)
	}
	return slices.DeleteFunc(shared, func(g age.Group) bool { return !ages.Has(g.Start) }), nil
}

func outline(grid age.Grid) string {
	names := labels(grid)
	if len(names) > 5 {
		names = append(names[:3], "…", names[len(names)-1])
	}
	return strings.Join(names, ", ")
}

// order returns the places of the subjects, the closest first.
func (c *contest) order() []int {
	order := make([]int, len(c.outcomes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(c.outcomes[a].S2, c.outcomes[b].S2) })
	return order
}

// verdict words the place of subject i.
func (c *contest) verdict(i int) string {
	order := c.order()
	best, words := c.outcomes[order[0]].S2, [2]string{"closest", "further"}
	if len(order) == 2 {
		words[0] = "closer"
	}
	switch tied := func(k int) bool { return c.outcomes[k].S2-best <= 1e-9*best }; {
	case len(order) == 1:
		return c.winner
	case !tied(i):
		return words[1]
	case tied(order[1]):
		return "equally close"
	}
	return words[0]
}

// judge says in words which table is closer, and where the distance comes from.
func (c *contest) judge(job *analysis.Job, reference config.Ref) {
	order := c.order()
	name, best := c.subjects[order[0]].name, c.outcomes[order[0]]
	var others []string
	for _, i := range order[1:] {
		others = append(others, fmt.Sprintf("%q (%s)", c.subjects[i].name, figure(c.outcomes[i].S2)))
	}
	text := fmt.Sprintf("%q has an s² of %s against %q", name, figure(best.S2), reference)
	if c.verdict(order[0]) == "equally close" {
		text += ", and is no closer than " + others[0]
	} else if others != nil {
		text = fmt.Sprintf("%q is closer to %q (s² %s) than %s", name, reference, figure(best.S2), strings.Join(others, " or "))
	}
	text += fmt.Sprintf(", over ages %s to %s.", best.Ages[0], best.Ages[len(best.Ages)-1])
	if k := floats.MaxIdx(best.Shares); best.S2 > 0 {
		text += fmt.Sprintf(" Age %s accounts for %.0f%% of its s².", best.Ages[k], 100*best.Shares[k])
	}
	job.Check("closer", c.key).In("s2").Note("%s", text)
}

// figure writes an s² with two decimals, or with three digits if it is small.
func figure(s2 float64) string {
	if s2 < 1 {
		return tidy.FormatNumber(tidy.Significant(s2, 3))
	}
	return fmt.Sprintf("%.2f", s2)
}

func publishContests(job *analysis.Job, contests []*contest, reference string) {
	summary, byAge := tidy.NewBuilder("s2", msg.Label("Mean square difference from "+reference)), tidy.NewBuilder("differences", msg.Label("Differences from "+reference+", by age"))
	for _, c := range contests {
		for i, s := range c.subjects {
			o, key := c.outcomes[i], s.keyed(c.key)
			largest := floats.MaxIdx(o.Shares)
			summary.Add(key, tidy.Num("groups", float64(len(o.Ages))), tidy.Num("s2", o.S2), tidy.Note("verdict", c.verdict(i)),
				tidy.Note("largest_at", o.Ages[largest].String()), tidy.Num("largest_share", o.Shares[largest]))
			byAge.Add(key, tidy.Ages(o.Ages), tidy.Nums("qx", o.Subject), tidy.Nums("reference_qx", o.Reference),
				tidy.Nums("difference", o.Differences), tidy.Nums("share", o.Shares))
		}
	}
	s2 := summary.Table().Describe("groups", msg.T("Age groups"), 0).Describe("s2", msg.T("s²"), 2).Describe("largest_at", msg.T("Largest gap at"), 0).Describe("largest_share", msg.T("Its share of s²"), 2)
	differences := byAge.Table().Describe("reference_qx", msg.T("In the reference"), 5).Describe("difference", msg.T("Difference in q, per 1,000"), 2).Describe("share", msg.T("Share of s²"), 3)
	job.Add(s2, differences)
	job.Result.Summary, job.Result.Review = s2.Name, append(job.Result.Review, s2.Name)
	gaps, shares := result.Lines("differences", msg.Label("Difference in the probability of dying from "+reference), differences, "age", "difference"),
		result.Lines("shares", msg.T("Each age's share of s²"), differences, "age", "share")
	gaps.Rules, shares.Layers[0].Mark = []float64{0}, result.Bars
	if len(differences.Varying([]string{"subject"}, differences.Rows())) > 0 {
		gaps.Panels, shares.Panels = differences.Keys("subject", "age"), differences.Keys("subject", "age")
	}
	job.Draw(gaps, shares)
}

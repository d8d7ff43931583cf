package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[compareOptions]{
		Name: "compare", Run: runCompare,
		Doc: "How far life tables lie from another by s², and which model table fits them best.",
	})
}

type compareOptions struct {
	Against      config.Ref   `yaml:"against" doc:"The table to compare with. Without it, the model table that fits best is searched for."`
	AgainstYear  string       `yaml:"against_year" doc:"The year of the table to compare with, such as previous. Without against, that year of the data."`
	Ages         config.Range `yaml:"ages" doc:"The age groups to compare, by their first ages; by default all the closed ones that the tables share."`
	Search       []string     `yaml:"search" enum:"all,coale-demeny,un,west,north,east,south,general,latin-american,chilean,south-asian,far-eastern,log-quadratic" doc:"The systems or families of model tables to rank by their fit; all stands for coale-demeny and un."`
	Edition      int          `yaml:"edition" doc:"The edition of the Coale-Demeny tables to search: 1983, the default, or 1966."`
	OutsideRange string       `yaml:"outside_range" enum:"warn,note" default:"" doc:"The check when the best model is the last of its family: a warning by default, or a note."`
}

func runCompare(job *analysis.Job, opt *compareOptions) error {
	hasReference := opt.Against.IsSet() || opt.AgainstYear != ""
	if !hasReference && opt.Search == nil {
		opt.Search = []string{"all"}
	}
	for _, option := range []string{"edition", "outside_range"} {
		if opt.Search == nil && job.Given(option) {
			return job.Errorf(option, "%s applies to a search; add search: all, or remove the key", option)
		}
	}
	subjects, err := readSubjects(job, opt)
	if err != nil {
		return err
	}
	var comparisons []comparison
	var against reference
	if hasReference {
		if against, err = readReference(job, opt); err != nil {
			return err
		}
		if comparisons, err = compareAgainst(job, opt, subjects, against); err != nil {
			return err
		}
	}
	var rankings []ranking
	if opt.Search != nil {
		if rankings, err = search(job, opt, subjects); err != nil {
			return err
		}
	}
	if hasReference {
		publishComparisons(job, comparisons, titlesAgainst(against.title))
		for _, c := range comparisons {
			c.judge(job, against.title)
		}
	} else {
		publishComparisons(job, bestFits(rankings), bestFitTitles)
	}
	if opt.Search != nil {
		publishRankings(job, rankings)
	}
	present.Condense(job, "s2", "closer", "best-fit", "ages-narrowed")
	job.Method(s2Method, searchMethod(opt.Edition).If(opt.searchesPrinted()),
		logQuadraticSearch.If(slices.Contains(opt.Search, logQuadratic)))
	return nil
}

// A subject is one group of one entry of the data.
type subject struct {
	name string
	observed
}

func withSubject(key tidy.Key, name string) tidy.Key { return key.With("subject", tidy.Source(name)) }

func readSubjects(job *analysis.Job, opt *compareOptions) ([]subject, error) {
	own := []string{"subject", "groups", "verdict", "difference", "share"}
	if opt.Search != nil {
		own = append(own, "system", "family", "level", "rank", "e0")
	}
	inputs, err := job.Inputs()
	if err != nil {
		return nil, err
	}
	var subjects []subject
	var errs diag.List
	for i, t := range inputs {
		option := fmt.Sprint("data.", i)
		if slices.ContainsFunc(inputs[:i], func(other *tidy.Table) bool { return other.Name == t.Name }) {
			return nil, job.Errorf(option, "%q is listed twice; remove one", t.Name)
		}
		if err := input.Reserve(job, option, t, own...); err != nil {
			return nil, err
		}
		earlier := len(job.Result.Unavailable)
		tables, err := readObserved(job, "data", t, false)
		errs.Add(diag.Prefix(err, job.At(option), ""))
		for _, o := range tables {
			subjects = append(subjects, subject{t.Name, o})
		}
		// A group that one entry lacks may still be there in another.
		for k, key := range job.Result.Unavailable[earlier:] {
			job.Result.Unavailable[earlier+k] = withSubject(key, t.Name)
		}
	}
	return subjects, errs.Err()
}

// A meeting is the subjects of one group with the reference that serves them.
type meeting struct {
	key       tidy.Key
	reference subject
	subjects  []subject
}

// compareAgainst compares each subject with the groups of the reference that serve it.
func compareAgainst(
	job *analysis.Job, opt *compareOptions, subjects []subject, against reference,
) ([]comparison, error) {
	references, err := readObserved(job, against.option, against.table, false)
	if err != nil {
		return nil, diag.Prefix(err, opt.Against.Pos, "")
	}
	for i := range references {
		if opt.AgainstYear != "" { // it is meant to serve other years
			references[i].Key = references[i].Key.Without("year")
		}
	}
	partners := input.NewPartners(job, "against", against.table.Name, references, anyReference)
	var meetings []*meeting
	byKey := map[string]*meeting{}
	err = analysis.Each(job, subjects, func(s subject) error {
		found, err := partners.All(s.Key)
		for _, partner := range found {
			key := partners.Joined(s.Key, partner)
			m := byKey[input.Identity(key)]
			if m == nil {
				m = &meeting{key: key, reference: subject{against.table.Name, partner}}
				meetings, byKey[input.Identity(key)] = append(meetings, m), m
			}
			m.subjects = append(m.subjects, s)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return analysis.Map(job, meetings, func(m *meeting) (comparison, error) { return m.compare(job, opt) })
}

// compare holds all the subjects against the reference on the same ages, so that their s² can be ranked.
func (m *meeting) compare(job *analysis.Job, opt *compareOptions) (comparison, error) {
	c := comparison{key: m.key}
	reference := m.reference
	groups, err := sharedAges(job, opt.Ages, append([]subject{reference}, m.subjects...)...)
	if err != nil {
		return c, m.key.Wrap(err)
	}
	if _, err := reference.on(groups); err != nil {
		return c, err
	}
	for _, s := range m.subjects {
		d, err := s.distanceFrom(reference.Schedule, groups)
		if err != nil {
			return c, err
		}
		c.distances = append(c.distances, d)
		if own, _ := sharedAges(job, opt.Ages, reference, s); len(own) > len(groups) {
			job.Check("ages-narrowed", m.key).Repair().Note("%q could be compared in %d age groups, but only the %d "+
				"that all the tables can form {3|was|were} used, so that their s² can be ranked.",
				msg.Source(s.name), len(own), len(groups))
		}
	}
	return c, nil
}

func (s subject) distanceFrom(reference compare.Schedule, groups age.Grid) (distance, error) {
	if _, err := s.on(groups); err != nil { // for an error at the line
		return distance{}, err
	}
	found, err := compare.Tables(s.Schedule, reference, groups)
	return distance{s.name, found}, err
}

// sharedAges returns the closed groups within a range that all the tables can form.
func sharedAges(job *analysis.Job, ages config.Range, tables ...subject) (age.Grid, error) {
	below := func(g age.Group) bool { return ages.IsSet && g.End() <= ages.Low } // these need not line up
	grids := make([]age.Grid, len(tables))
	for i, t := range tables {
		grids[i] = slices.DeleteFunc(slices.Clone(t.Ages), below)
	}
	shared, err := compare.Shared(grids...)
	if err != nil {
		have := make([]string, len(tables))
		for i, t := range tables {
			have[i] = fmt.Sprintf("%q has %s", t.name, outline(t.Ages))
		}
		return nil, job.Errorf("against", "%v (%s); regroup one table so that each group of the coarser "+
			"is made of whole groups of the finer, or change ages", err, strings.Join(have, "; "))
	}
	first, last := shared[0], shared[len(shared)-1]
	tooOld := ages.High >= last.End() && !math.IsInf(ages.High, 1)
	if ages.IsSet && (shared.Index(ages.Low) < 0 || tooOld) {
		return nil, job.Errorf("ages", "ages %s do not fit the closed groups that the tables share (%s); "+
			"write, for example, ages: %g-%g", ages, outline(shared), first.Start, last.Start)
	}
	return slices.DeleteFunc(shared, func(g age.Group) bool { return !ages.Has(g.Start) }), nil
}

// outline lists the first and last groups of a grid, for an error.
func outline(grid age.Grid) string {
	if len(grid) <= 5 {
		return msg.List(grid).String()
	}
	return fmt.Sprintf("%s, …, %s", msg.List(grid[:3]), grid[len(grid)-1])
}

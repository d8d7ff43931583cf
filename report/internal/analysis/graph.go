package analysis

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A node is a dataset or an analysis in the graph.
type node struct {
	name, what string
	pos        diag.Pos
	refs       []config.Ref
	run        func() (*result.Result, error)
	accepted   config.Map[string] // by a dataset of boundaries, whose last checks need the other datasets
	builtIn    bool               // a standard population, which the configuration does not declare

	readers int // the references to it

	done   chan struct{}
	fresh  bool           // whether its table was read from a file in this run, and so is shared with no other
	result *result.Result // nil if it, or anything that it needs, failed
	err    error
}

type graph struct {
	ctx     context.Context
	project *config.Project
	nodes   []*node
	byName  map[string]*node
	uses    map[string][]dataset.Use // of each dataset, by the analyses
}

// Run reads every dataset and runs every analysis, independent ones in
// parallel. Results come in the order of the configuration, datasets first.
// All faults are reported, except those that only follow from another.
// progress, if not nil, is called from any goroutine as each one ends.
func Run(ctx context.Context, project *config.Project, progress func()) ([]*result.Result, error) {
	return newGraph(ctx, project).run(progress)
}

// RunOn is [Run] where some of the datasets, given by name, have been read already.
func RunOn(ctx context.Context, project *config.Project, read map[string]*result.Result) ([]*result.Result, error) {
	g := newGraph(ctx, project)
	for _, n := range g.nodes {
		if r := read[n.name]; r != nil {
			n.run = func() (*result.Result, error) {
				own := *r
				own.Checks = slices.Clone(r.Checks)
				return &own, nil
			}
		}
	}
	return g.run(nil)
}

func (g *graph) run(progress func()) ([]*result.Result, error) {
	ctx := g.ctx
	var workers sync.WaitGroup
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	for _, n := range g.nodes {
		workers.Go(func() {
			defer close(n.done)
			if n.err != nil || !g.await(n) {
				return
			}
			slots <- struct{}{}
			defer func() { <-slots }()
			if ctx.Err() == nil {
				n.result, n.err = n.guarded()
			}
			if progress != nil && !n.builtIn {
				progress()
			}
		})
	}
	workers.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	g.checkBoundaries()
	results := make([]*result.Result, len(g.nodes))
	for i, n := range g.nodes {
		results[i] = n.result
	}
	return results, g.err()
}

// Validate reports the faults that the configuration shows without any data being read.
func Validate(project *config.Project) error { return newGraph(context.Background(), project).err() }

func newGraph(ctx context.Context, project *config.Project) *graph {
	g := &graph{ctx: ctx, project: project, byName: map[string]*node{}, uses: map[string][]dataset.Use{}}
	for _, e := range project.Datasets {
		g.add(e, "dataset", g.prepareDataset)
	}
	for _, e := range project.Analyses {
		g.add(e, "analysis", g.prepareAnalysis)
	}
	g.addStandards()
	g.link()
	return g
}

func (g *graph) err() error {
	var errs diag.List
	for _, n := range g.nodes {
		errs.Add(diag.Prefix(n.err, n.pos, fmt.Sprintf("%s %q: ", n.what, n.name)))
	}
	return errs.Err()
}

func (g *graph) add(e config.Entry[config.Node], what string, prepare func(*node, config.Node) error) {
	n := &node{name: e.Key, what: what, pos: e.Pos, done: make(chan struct{})}
	n.err = prepare(n, e.Value)
	g.nodes, g.byName[n.name] = append(g.nodes, n), n
}

// guarded runs the node. A fault of ours must not take a preview server down with it.
func (n *node) guarded() (r *result.Result, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			r, err = nil, fmt.Errorf("a fault in Graunt stopped the computation (%v); "+
				"please report it with this configuration", fault)
		}
	}()
	if r, err = n.run(); err != nil {
		return nil, err
	}
	r.Pos, r.Untitled = n.pos, r.Title.IsZero()
	if r.Untitled && !r.Tables[0].Title.IsZero() {
		r.Title = msg.T("%s (%s)", r.Tables[0].Title, msg.Name(n.name))
	} else if r.Untitled {
		r.Title = msg.Name(n.name)
	}
	return r, nil
}

func (g *graph) await(n *node) bool {
	for _, ref := range n.refs {
		needed := g.byName[ref.Name]
		if <-needed.done; needed.result == nil {
			return false
		}
	}
	return true
}

// link refuses unknown references and cycles.
func (g *graph) link() {
	names := make([]string, len(g.nodes))
	for i, n := range g.nodes {
		names[i] = n.name
	}
	visited := map[*node]bool{}
	var path []string
	var visit func(n *node)
	visit = func(n *node) {
		if visited[n] {
			return
		}
		visited[n], path = true, append(path, n.name)
		var errs diag.List
		errs.Add(n.err)
		for _, ref := range n.refs {
			switch start := slices.Index(path, ref.Name); {
			case g.byName[ref.Name] == nil:
				errs.Addf(ref.Pos, "there is no dataset or analysis %q; %s", ref.Name,
					diag.Suggest(ref.Name, slices.Concat(names, standardsLike(ref.Name))))
			case start >= 0:
				errs.Addf(ref.Pos, "these need one another in a cycle: %s → %s; let one of them read something else",
					strings.Join(path[start:], " → "), ref.Name)
			default:
				g.byName[ref.Name].readers++
				visit(g.byName[ref.Name])
			}
		}
		n.err, path = errs.Err(), path[:len(path)-1]
	}
	for _, n := range g.nodes {
		visit(n)
	}
}

func (g *graph) prepareDataset(n *node, yaml config.Node) error {
	var opt dataset.Options
	places, err := config.Decode(yaml, &opt)
	n.run = func() (*result.Result, error) {
		opt.Use, n.fresh = g.useOf(n.name), true
		r, err := dataset.Read(g.ctx, g.project, n.name, &opt, places)
		if n.accepted = opt.Accept; err != nil || r.Boundaries != nil {
			return r, err
		}
		if opt.Repaired != "" {
			r.Checks = append(r.Checks,
				result.Check{Name: "repaired", Status: result.Note, Message: msg.Label(opt.Repaired), Repair: true})
		}
		return r, accept(r, opt.Accept)
	}
	return err
}

func (g *graph) prepareAnalysis(n *node, yaml config.Node) error {
	name, pos, given := yaml.Lookup("kind")
	if !given {
		return diag.Errorf(pos, `"kind" is missing; choose from %s`, strings.Join(KindNames(), ", "))
	}
	k, known := kinds[name]
	if !known {
		return diag.Errorf(pos, "unknown kind %q; %s", name, diag.Suggest(name, KindNames()))
	}
	job := &Job{Context: g.ctx, said: map[sentenceID]bool{}, leftOut: map[string][]tidy.Key{}}
	job.Result = &result.Result{Name: n.name, Kind: name, Downloads: true}
	compute, err := k.prepare(job, yaml)
	n.refs = job.places.Refs
	g.noteUses(job)
	n.run = func() (*result.Result, error) {
		if err := g.supply(job); err != nil {
			return nil, err
		}
		job.scale, job.readsAlone = job.reconcileScales(), g.readsAlone(n)
		if err := compute(); err != nil {
			return nil, err
		}
		job.Result.Again = g.again(n, yaml)
		return job.Result, job.finish()
	}
	return err
}

// readsAlone reports whether a node refers only to datasets that were read for it alone.
func (g *graph) readsAlone(n *node) bool {
	return !slices.ContainsFunc(n.refs, func(ref config.Ref) bool {
		source := g.byName[ref.Name]
		return !source.fresh || source.readers != 1
	})
}

// again returns the function that runs an analysis anew, in a graph of results that are already there.
func (g *graph) again(first *node, yaml config.Node) func(map[string]*result.Result) (*result.Result, error) {
	return func(sources map[string]*result.Result) (*result.Result, error) {
		other := &graph{ctx: g.ctx, project: g.project, byName: map[string]*node{}, uses: map[string][]dataset.Use{}}
		for name, source := range sources {
			other.byName[name] = &node{result: source}
		}
		n := &node{name: first.name, pos: first.pos}
		if err := other.prepareAnalysis(n, yaml); err != nil {
			return nil, err
		}
		return n.guarded()
	}
}

// supply hands the job the tables that it refers to, and its result their credits and files.
func (g *graph) supply(job *Job) error {
	var errs diag.List
	r := job.Result
	r.Title, job.tables, job.sources = msg.Label(job.common.Title), map[string]*tidy.Table{}, map[string]*result.Result{}
	for _, ref := range job.places.Refs {
		source := g.byName[ref.Name].result
		t, err := source.Table(ref.Table)
		if err != nil {
			errs.Add(diag.Prefix(err, ref.Pos, ""))
			continue
		}
		named := *t
		named.Name = ref.String()
		job.tables[named.Name], job.sources[ref.Name] = &named, source
		job.leftOut[named.Name] = slices.Clip(source.Unavailable)
		r.Uses, r.Inputs = result.AppendNew(r.Uses, ref.Name), result.AppendNew(r.Inputs, source.Inputs...)
		// A table that the result is only held against is no source of its numbers.
		if !slices.ContainsFunc(job.common.Expect, func(e expectation) bool { return e.Against == ref }) {
			r.Sources = result.AppendNew(r.Sources, source.Sources...)
		}
	}
	for i, e := range job.common.Expect {
		job.common.Expect[i].source = strings.Join(g.byName[e.Against.Name].result.Sources, "; ")
	}
	if job.common.Source != "" {
		r.Sources = result.AppendNew(r.Sources, job.common.Source)
	}
	return errs.Err()
}

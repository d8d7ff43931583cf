// Package privacy stands between the analyses and the book. It turns results
// into what may be published, so that no page, download or other writer needs
// to know what may not. It works on copies: analyses downstream and the terminal
// have the results as they were computed.
//
// It does two things. It takes out the text of datasets that are not published.
// And, where a project asks for disclosure control, it withholds small counts
// with whatever would give them back. Both are safe by default: of a sentence,
// a column or a kind that it does not know, it publishes nothing in doubt.
package privacy

import (
	"slices"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/result"
)

// Views are the results as each audience has them.
type Views struct {
	// Author is for the terminal: all that was computed, with notes on what the site does not show.
	Author []*result.Result

	project    *config.Project
	controlled []*result.Result
}

// Apply makes the views of a project's results.
func Apply(project *config.Project, results []*result.Result) (Views, error) {
	v := Views{Author: make([]*result.Result, len(results)), project: project}
	for i, r := range results {
		v.Author[i] = clone(r)
	}
	if project.Disclosure == nil {
		noteSmallCounts(v.Author)
		v.controlled = v.Author
		return v, nil
	}
	var err error
	v.controlled, err = control(project, v.Author)
	return v, err
}

// Public returns what may be published.
func (v Views) Public() []*result.Result { return withoutQuotations(v.project, v.controlled) }

// Preview returns the tables and figures of [Views.Public], so that an author sees what
// readers will, with the checks in full and the datasets as they were read.
func (v Views) Preview() []*result.Result {
	shown := make([]*result.Result, len(v.controlled))
	for i, r := range v.controlled {
		shown[i] = clone(r)
		shown[i].Checks = v.Author[i].Checks
		if !r.Downloads {
			shown[i].Method.Add(onlyInPreview)
		}
	}
	return shown
}

// clone returns a result whose fields may be set, and whose checks and method may be added to.
func clone(r *result.Result) *result.Result {
	copied := *r
	copied.Checks = slices.Clip(r.Checks)
	return &copied
}

func byName(results []*result.Result) map[string]*result.Result {
	named := make(map[string]*result.Result, len(results))
	for _, r := range results {
		named[r.Name] = r
	}
	return named
}

// isBuiltIn reports whether a dataset is Graunt's own, as a standard population is. It has no entry and no file.
func isBuiltIn(r *result.Result) bool { return r.Kind == result.KindDataset && len(r.Inputs) == 0 }

// entryOf returns the entry in the configuration of a result that is not built in.
func entryOf(project *config.Project, r *result.Result) config.Node {
	entry, isAnalysis := project.Analyses.Get(r.Name)
	if !isAnalysis {
		entry, _ = project.Datasets.Get(r.Name)
	}
	return entry
}

// isGiven reports whether the author wrote an option, which is else a default or was found from the data.
func isGiven(entry config.Node, option result.Option) bool {
	_, _, given := entry.Lookup(option.Name)
	return given
}

// acceptedIn returns the warnings that the author has reviewed, with the reasons.
func acceptedIn(entry config.Node) config.Map[string] {
	var reviewed struct {
		Accept config.Map[string] `yaml:"accept"`
	}
	_, _ = config.Decode(entry, &reviewed) // all the other keys are unknown to it
	return reviewed.Accept
}

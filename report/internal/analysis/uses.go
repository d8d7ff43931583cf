package analysis

import (
	"slices"

	"github.com/graunt/graunt/report/internal/dataset"
)

// A Subject is what a kind looks for in a dataset.
type Subject int

// The subjects.
const (
	// AnyByAge is anything by age: people, say, or a life table.
	AnyByAge Subject = iota
	// Mortality is for a kind that can do nothing with data that hold no deaths and no death rates.
	Mortality
	// NamedColumns is for a kind that takes columns by the names that the file gives them, as a chapter does.
	NamedColumns
)

func (j *Job) needsMortality() bool { return j.reads == Mortality }

// noteUses records what an analysis needs to find in the datasets that it names.
func (g *graph) noteUses(job *Job) {
	if job.reads == NamedColumns {
		return
	}
	for _, ref := range job.places.Refs {
		use := dataset.ForAges
		if job.needsMortality() && slices.Contains(job.common.Data, ref) {
			if use = dataset.ForMortality; len(job.common.Data) > 1 {
				use = dataset.ForJoin
			}
		}
		g.uses[ref.Name] = append(g.uses[ref.Name], use)
	}
}

// useOf returns the most that any analysis needs of a dataset. The commands that take files and no project are
// always in search of mortality.
func (g *graph) useOf(name string) dataset.Use {
	if len(g.project.Paths) == 0 && g.uses[name] == nil {
		return dataset.ForMortality
	}
	return slices.Min(append(slices.Clone(g.uses[name]), dataset.AsItIs))
}

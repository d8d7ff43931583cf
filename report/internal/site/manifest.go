package site

import (
	"encoding/json"
	"io"

	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/result"
)

// ManifestVersion is the version of the format of manifest.json.
const ManifestVersion = 1

// A Manifest records what a site was made from and what it holds.
type Manifest struct {
	Version     int                         `json:"version"`
	Generator   string                      `json:"generator"`
	Title       string                      `json:"title"`
	Edition     string                      `json:"edition,omitempty"`
	Corrections []string                    `json:"corrections,omitempty"`
	Inputs      []ManifestInput             `json:"inputs"`
	Analyses    map[string]ManifestAnalysis `json:"analyses"`
	Files       []string                    `json:"files"`
}

// A ManifestInput is a file that a dataset read.
type ManifestInput struct {
	Dataset string `json:"dataset"`
	File    string `json:"file"`
	SHA256  string `json:"sha256"`
}

// A ManifestAnalysis is an analysis with its resolved options.
type ManifestAnalysis struct {
	Kind    string                     `json:"kind"`
	Options map[string]json.RawMessage `json:"options"`
	Tables  []ManifestTable            `json:"tables"`
}

// A ManifestTable is a CSV file with the columns that tell its rows apart.
type ManifestTable struct {
	Name string   `json:"name"`
	File string   `json:"file"`
	Keys []string `json:"keys"`
}

func (s *site) writeManifest(w io.Writer, files []string) error {
	m := Manifest{
		Version: ManifestVersion, Generator: "graunt " + s.Version,
		Title: s.Project.Site.Title, Edition: s.Project.Site.Edition,
		Inputs: []ManifestInput{}, Analyses: map[string]ManifestAnalysis{}, Files: files,
	}
	for _, c := range s.Project.Site.OwnCorrections() {
		m.Corrections = append(m.Corrections, c.Note)
	}
	for _, r := range s.Results {
		if r.Kind == result.KindDataset {
			for _, input := range r.Inputs {
				m.Inputs = append(m.Inputs, ManifestInput{r.Name, input.File, input.SHA256})
			}
			continue
		}
		a := ManifestAnalysis{Kind: r.Kind, Options: map[string]json.RawMessage{}}
		for _, option := range r.Options {
			a.Options[option.Name] = option.Value
		}
		for _, t := range r.Tables {
			keys := append([]string{}, t.Keys()...)
			a.Tables = append(a.Tables, ManifestTable{t.Name, compose.CSVPath(r, t), keys})
		}
		m.Analyses[r.Name] = a
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}

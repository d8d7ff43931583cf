package projecttest

import (
	"strings"
	"testing"
)

// Single returns a project with the analysis "a" of some kind, with more options if given, on the dataset "d".
// Other files may follow the data; each is a dataset under the name before its ".csv".
func Single(kind, options, data string) string {
	datasets := "d: {file: d.csv}"
	for line := range strings.Lines(data) {
		if name, ok := strings.CutSuffix(strings.TrimPrefix(line, "-- "), ".csv --\n"); ok {
			datasets += ", " + name + ": {file: " + name + ".csv}"
		}
	}
	analysis := "{kind: " + kind + ", data: d, " + options + "}"
	return "datasets: {" + datasets + "}\nanalyses:\n  a: " + analysis + "\n-- d.csv --\n" + data
}

// A Refusal is bad input to a [Single] project, with what its error must say.
type Refusal = struct {
	Name, Options, Data string
	Texts               []string
}

// Refuses checks that a kind refuses each input.
func Refuses(t *testing.T, kind string, cases []Refusal) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) { Refused(t, Single(kind, c.Options, c.Data), c.Texts...) })
	}
}

// RunSingle is [Run] of a [Single] project.
func RunSingle(t *testing.T, kind, options, data string) Results {
	t.Helper()
	return Run(t, Single(kind, options, data))
}

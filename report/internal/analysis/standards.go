package analysis

import (
	"maps"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A builtIn is a standard population that needs no file.
type builtIn struct {
	title  msg.Text
	source string
	people func() measure.Standard
	// starts are how other names for it begin.
	starts []string
}

var standards = map[string]builtIn{
	"european-2013": {
		msg.T("The European Standard Population of 2013"), "Eurostat, European Standard Population 2013",
		measure.European2013, []string{"eu", "esp"},
	},
	"who-2000": {
		msg.T("The WHO World Standard Population"), "WHO, World Standard Population 2000–2025",
		measure.WHO2000, []string{"who", "world"},
	},
	"us-2000": {
		msg.T("The United States standard population of 2000"), "NCHS, year 2000 U.S. standard population",
		measure.US2000, []string{"us"},
	},
}

// addStandards adds, as datasets, the standards that an analysis names and that the project does not declare itself.
func (g *graph) addStandards() {
	var added []*node
	for _, user := range g.nodes {
		for _, ref := range user.refs {
			if s, ok := standards[ref.Name]; ok && g.byName[ref.Name] == nil {
				n := &node{name: ref.Name, what: "dataset", pos: ref.Pos, builtIn: true, done: make(chan struct{})}
				n.run = func() (*result.Result, error) { return s.dataset(ref.Name), nil }
				added, g.byName[ref.Name] = append(added, n), n
			}
		}
	}
	g.nodes = slices.Insert(g.nodes, len(g.project.Datasets), added...)
}

func (s builtIn) dataset(name string) *result.Result {
	standard, b := s.people(), tidy.NewBuilder("table", s.title)
	b.Add(nil, tidy.Ages(standard.Ages), tidy.Nums("population", standard.People))
	return &result.Result{
		Name: name, Kind: result.KindDataset, Title: s.title, Tables: []*tidy.Table{b.Table()},
		Sources: []string{s.source}, Downloads: true,
		Checks: []result.Check{{Name: "layout", Message: msg.T("The standard is built into Graunt.")}},
	}
}

// standardsLike returns the standards that an unknown name may have meant.
func standardsLike(name string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(standards)), func(key string) bool {
		return !slices.ContainsFunc(standards[key].starts, func(start string) bool {
			return strings.HasPrefix(strings.ToLower(name), start)
		})
	})
}

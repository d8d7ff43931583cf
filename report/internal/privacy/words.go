package privacy

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A label is a value of a grouping.
type label struct{ column, text string }

// words sorts text into what a site shows in any case, and what only an unpublished dataset has.
type words struct {
	labels          map[label]bool // by which a published result is grouped
	public, private map[string]bool
	zeros           []float64 // which the outlines of full columns share
}

func newWords(project *config.Project, results []*result.Result) *words {
	w := &words{labels: map[label]bool{}, public: map[string]bool{}, private: map[string]bool{}}
	for _, r := range results {
		if w.public[fold(r.Name)] = true; !isBuiltIn(r) {
			w.addAuthors(r, entryOf(project, r))
		}
		if !r.Downloads {
			w.addPrivate(r.Tables[0])
			continue
		}
		for _, t := range r.Tables {
			w.addPublic(t)
		}
		for _, field := range slices.Concat(r.Unavailable...) {
			w.labels[label{field.Name, field.String()}], w.public[fold(field.String())] = true, true
		}
	}
	return w
}

func fold(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

// addAuthors adds what the author wrote for readers: names, the options of an analysis, and reasons.
func (w *words) addAuthors(r *result.Result, entry config.Node) {
	for _, check := range r.Checks {
		w.public[fold(check.Name)] = true
	}
	for _, option := range r.Options {
		if isGiven(entry, option) {
			for _, text := range stringsIn(option) {
				w.public[fold(text)] = true
			}
		}
	}
	for _, e := range acceptedIn(entry) {
		w.public[fold(e.Key)], w.public[fold(e.Value)] = true, true
	}
}

func (w *words) addPublic(t *tidy.Table) {
	all := t.All()
	for _, c := range t.Columns {
		if w.public[fold(c.Name)] = true; !c.Key && c.Codes == nil {
			continue
		}
		for _, row := range all.Firsts(c.Name) {
			w.public[fold(c.Text(row))], w.public[fold(c.Display(row))] = true, true
			if c.Key {
				w.labels[label{c.Name, c.Text(row)}] = true
			}
		}
	}
}

func (w *words) addPrivate(t *tidy.Table) {
	for _, c := range t.Columns {
		if w.private[fold(c.Name)] = true; c.IsText() {
			for _, level := range c.Levels {
				w.private[fold(level)] = true
			}
		}
	}
}

// technical matches the names of encodings and formats, and the marks of sex, which say nothing of a file's people.
var technical = lazy.Regexp(`^(?:utf-\d+|windows-\d+|iso-8859-\d+|json-stat|pc-axis|xtbml|male|female|both|value|)$`)

func (w *words) isPublic(text string) bool {
	return w.public[fold(text)] || tidy.InVocabulary(text) || technical().MatchString(fold(text))
}

// isPrivate reports whether a text is a private label or header, or is put together from some.
func (w *words) isPrivate(text string) bool {
	if w.isPublic(text) {
		return false
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(`,;:()"“”`, r) })
	return w.private[fold(text)] ||
		slices.ContainsFunc(parts, func(part string) bool { return w.private[fold(part)] && !w.isPublic(part) })
}

// stringsIn returns the keys and the strings within an option.
func stringsIn(option result.Option) (texts []string) {
	tokens := json.NewDecoder(bytes.NewReader(option.Value))
	for {
		token, err := tokens.Token()
		if err != nil {
			return texts
		}
		if text, ok := token.(string); ok {
			texts = append(texts, text)
		}
	}
}

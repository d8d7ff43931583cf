package msg_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// With every listed key replaced by its slots alone, no phrase of ours is left in the example's results.
func TestWordsReachEverySentence(t *testing.T) {
	listed, err := os.ReadFile(listPath)
	if err != nil {
		t.Fatal(err)
	}
	l, slot := locale.English(), regexp.MustCompile(`\{\d+\}`)
	for key := range strings.Lines(string(listed)) {
		l.Words[strings.TrimSuffix(key, "\n")] = "·" + strings.Join(slot.FindAllString(key, -1), "·")
	}
	project, err := config.Load(projecttest.Root(t, ""))
	if err != nil {
		t.Fatal(err)
	}
	results, err := analysis.Run(t.Context(), project, nil)
	if err != nil {
		t.Fatal(err)
	}
	own, phrase := authorsText(t), regexp.MustCompile(`\b[A-Za-z][a-z]+ [a-z]{2,}\b`)
	for _, r := range results {
		for _, text := range textsOf(r) {
			for _, left := range phrase.FindAllString(text.In(l), -1) {
				if !strings.Contains(own, strings.ToLower(left)) {
					t.Errorf("%s: %q stays in English in %q", r.Name, left, text)
				}
			}
		}
	}
}

// authorsText returns the example's configuration and data, whose words are no keys.
func authorsText(t *testing.T) string {
	t.Helper()
	var all strings.Builder
	for _, pattern := range []string{"content/config/*.yaml", "content/data/*/*"} {
		names, _ := filepath.Glob(projecttest.Root(t, pattern))
		for _, name := range names {
			if text, err := os.ReadFile(name); err == nil && filepath.Ext(name) != ".md" {
				all.Write(text)
			}
		}
	}
	spaced := strings.NewReplacer("_", " ", "-", " ").Replace(strings.ToLower(all.String()))
	return strings.Join(strings.Fields(spaced), " ")
}

func textsOf(r *result.Result) []msg.Text {
	texts := []msg.Text{r.Title, r.Method.Summary}
	for _, c := range r.Checks {
		texts = append(texts, c.Text())
	}
	for _, table := range r.Tables {
		texts = append(texts, table.Title)
		for _, c := range table.Columns {
			texts = append(texts, c.Label, c.Meaning)
		}
	}
	for _, f := range slices.Concat(r.Figures, r.Diagnostics) {
		texts = append(texts, f.Caption, f.X.Label, f.Y.Label)
		for _, layer := range f.Layers {
			texts = append(texts, layer.Name)
		}
	}
	return texts
}

package report_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/projecttest"
)

// The outlook is written once, before the pandemic, and must stay true as only the data change.
func TestOutlookFollowsItsData(t *testing.T) {
	whole, err := os.ReadFile(projecttest.Shared(t, "field/norway/norway-1900-2023.csv"))
	if err != nil {
		t.Fatal(err)
	}
	write := func(path, last string) {
		lines := slices.DeleteFunc(slices.Collect(strings.Lines(string(whole))), func(line string) bool {
			return !strings.HasPrefix(line, "year") && (line[:4] < "1985" || line[:4] > last)
		})
		if err := os.WriteFile(path, []byte(strings.Join(lines, "")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	dir, first := t.TempDir(), filepath.Join(t.TempDir(), "norway.csv")
	write(first, "2019")
	if _, err := report.Init(t.Context(), dir, report.InitOptions{From: []string{first}}); err != nil {
		t.Fatal(err)
	}
	for last, texts := range map[string][]string{
		"2019": {"at birth in 2039", "No year is left out"},
		// The deaths expected are the sums of the sexes' in an independent calculation from 2000-2019.
		"2022": {"at birth in 2042", "In 2022 mortality stood", "therefore starts from 2021", "40,968 were expected"},
		"2023": {"at birth in 2043", "Both start from the latest year", "40,949 were expected"},
	} {
		write(filepath.Join(dir, "content", "data", "norway.csv"), last)
		if _, err := report.Build(t.Context(), dir, report.BuildOptions{Strict: true}); err != nil {
			t.Fatalf("up to %s: %v", last, err)
		}
		pages, _ := filepath.Glob(filepath.Join(dir, "public", "*outlook.html"))
		if len(pages) != 1 {
			t.Fatalf("up to %s, the outlook is %v", last, pages)
		}
		page, err := os.ReadFile(pages[0])
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range texts {
			if !strings.Contains(string(page), text) {
				t.Errorf("up to %s, the outlook does not say %q", last, text)
			}
		}
	}
}

// Package projecttest runs small projects for the tests of other packages.
package projecttest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/analysis"
	_ "github.com/graunt/graunt/report/internal/analysis/kinds" // registers every kind
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/rogpeppe/go-internal/txtar"
)

// Root returns a path within this repository.
func Root(t testing.TB, path string) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, path)
		}
	}
	t.Fatal("the tests must run within the repository")
	return ""
}

// Shared returns a path within the folder of other publishers' files that may
// stand beside the repository. Without it the test is skipped, or in CI fails.
func Shared(t testing.TB, path string) string {
	t.Helper()
	full := Root(t, filepath.Join("..", "shared", path))
	if _, err := os.Stat(full); err != nil {
		Lacks(t, "../shared/"+path+", which is not ours to distribute")
	}
	return full
}

// Lacks skips a test for want of something, except in CI, where nothing may be missing.
func Lacks(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("GRAUNT_TEST_ALL") != "" {
		t.Fatal("this test needs " + what)
	}
	t.Skip("this test needs " + what)
}

// Write puts a project into a new folder and returns the folder. The text is
// config.yaml, followed by other files, each after a line "-- name --". In it,
// $ROOT stands for this repository and $SHARED for the folder of [Shared].
func Write(t testing.TB, project string) string {
	t.Helper()
	if strings.Contains(project, "$SHARED") {
		project = strings.ReplaceAll(project, "$SHARED", filepath.ToSlash(Shared(t, "")))
	}
	archive := txtar.Parse([]byte(strings.ReplaceAll(project, "$ROOT", filepath.ToSlash(Root(t, "")))))
	archive.Files = append(archive.Files, txtar.File{Name: config.FileName, Data: archive.Comment})
	dir := t.TempDir()
	if err := txtar.Write(archive, dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

// Results are those of a project, to be asked for by name.
type Results struct {
	t   testing.TB
	All []*result.Result
}

// Compute computes a project, given as to [Write], whatever comes of it.
func Compute(t testing.TB, project string) (Results, error) {
	t.Helper()
	loaded, err := config.Load(Write(t, project))
	if err != nil {
		return Results{}, err
	}
	all, err := analysis.Run(t.Context(), loaded, nil)
	RowsAreIntact(t)
	return Results{t, all}, err
}

// RowsAreIntact fails a test if anything has changed the rows of a group, which all groups share.
func RowsAreIntact(t testing.TB) {
	t.Helper()
	long := &tidy.Table{Columns: []*tidy.Column{{Num: make([]float64, 1<<10)}}}
	if !slices.Equal(long.All().Rows, long.Rows()) {
		t.Fatal("the Rows of a group were changed in place; change a copy")
	}
}

// Run computes a project, given as to [Write]. An error or a failed check ends the test.
func Run(t testing.TB, project string) Results {
	t.Helper()
	results := RunFailing(t, project)
	for _, r := range results.All {
		for _, c := range r.Checks {
			if c.Status == result.Fail {
				t.Fatalf("%s: check %s failed: %s", r.Name, c.Name, c.Text())
			}
		}
	}
	return results
}

// RunFailing is [Run] for a project in which a check may fail.
func RunFailing(t testing.TB, project string) Results {
	t.Helper()
	results, err := Compute(t, project)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// Refused checks that a project is refused with an error that holds all these texts.
func Refused(t testing.TB, project string, texts ...string) {
	t.Helper()
	_, err := Compute(t, project)
	if err == nil {
		t.Fatalf("the project was accepted; want an error with %q", texts)
	}
	for _, text := range texts {
		if !strings.Contains(err.Error(), text) {
			t.Errorf("the error lacks %q:\n%v", text, err)
		}
	}
}

// Result returns a dataset or an analysis.
func (r Results) Result(name string) *result.Result {
	r.t.Helper()
	for _, one := range r.All {
		if one.Name == name {
			return one
		}
	}
	r.t.Fatalf("there is no result %q", name)
	return nil
}

// Table returns "name" or "name.table", narrowed by conditions such as "sex=male".
func (r Results) Table(ref string, where ...string) *tidy.Table {
	r.t.Helper()
	name, table, _ := strings.Cut(ref, ".")
	t, err := r.Result(name).Table(table)
	for _, condition := range where {
		if column, value, _ := strings.Cut(condition, "="); err == nil {
			t, err = t.Where([]tidy.Condition{{Column: column, Values: []string{value}}})
		}
	}
	if err != nil {
		r.t.Fatal(err)
	}
	return t
}

// Value returns the number in a column of the one row that the conditions leave.
func (r Results) Value(ref, column string, where ...string) float64 {
	r.t.Helper()
	t := r.Table(ref, where...)
	if t.Len() != 1 || !t.Has(column) {
		r.t.Fatalf("%s %v has %d rows and the columns %v; want one row with %s", ref, where, t.Len(), t.Names(), column)
	}
	return t.Column(column).Num[0]
}

// Near checks that a [Results.Value] lies within a tolerance of what is wanted.
func (r Results) Near(want, tolerance float64, ref, column string, where ...string) {
	r.t.Helper()
	if got := r.Value(ref, column, where...); !(got >= want-tolerance && got <= want+tolerance) {
		r.t.Errorf("%s %s %v = %.10g, want %.10g within %g", ref, column, where, got, want, tolerance)
	}
}

// Says checks that a result has a check of this name and status whose message holds the text.
func (r Results) Says(name, check string, status result.Status, text string) {
	r.t.Helper()
	var all []string
	for _, c := range r.Result(name).Checks {
		if c.Name == check && c.Status == status && strings.Contains(c.Text().String(), text) {
			return
		}
		all = append(all, c.Status.String()+" "+c.Name+": "+c.Text().String())
	}
	r.t.Errorf("%s has no %s %s with %q; it has:\n%s", name, status, check, text, strings.Join(all, "\n"))
}

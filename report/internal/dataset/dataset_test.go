package dataset_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/rogpeppe/go-internal/txtar"
)

// readPath reads a file with options written as the inside of a YAML mapping.
func readPath(t testing.TB, path, options string) (*result.Result, error) {
	t.Helper()
	node, err := config.Parse([]byte("{file: '"+filepath.ToSlash(path)+"', "+options+"}"), config.FileName)
	if err != nil {
		t.Fatal(err)
	}
	var opt dataset.Options
	places, err := config.Decode(node, &opt)
	if err != nil {
		t.Fatal(err)
	}
	return dataset.Read(t.Context(), &config.Project{Dir: "."}, "data", &opt, places)
}

func write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t testing.TB, name, content, options string) (*result.Result, error) {
	t.Helper()
	return readPath(t, write(t, name, content), options)
}

// sameTable holds a table against one written as in testdata/layouts.txtar,
// where _ stands for an empty cell, or for a space within a cell.
func sameTable(t *testing.T, table *tidy.Table, want []string) {
	t.Helper()
	plain := func(s string) string { return strings.ReplaceAll(s, " ", "_") }
	keys, values, _ := strings.Cut(want[0], "|")
	got := strings.Fields(strings.ReplaceAll(plain(strings.Join(table.Keys(), "\n")), "\n", " "))
	if diff := cmp.Diff(slices.Sorted(slices.Values(strings.Fields(keys))),
		slices.Sorted(slices.Values(got))); diff != "" {
		t.Fatalf("keys (-want +got):\n%s", diff)
	}
	rows := make([]string, table.Len())
	for _, name := range strings.Fields(keys + values) {
		i := slices.IndexFunc(table.Columns, func(c *tidy.Column) bool { return plain(c.Name) == name })
		if i < 0 {
			t.Fatalf("there is no column %s among %q", name, table.Names())
		}
		for row := range rows {
			text := plain(table.Columns[i].Display(row))
			if text == "" {
				text = "_"
			}
			rows[row] = strings.TrimSpace(rows[row] + " " + text)
		}
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(want[1:])), slices.Sorted(slices.Values(rows))); diff != "" {
		t.Errorf("rows (-want +got):\n%s", diff)
	}
}

type layout struct {
	name, content, options string
	table, checks, errors  []string
}

func layouts(t testing.TB) []layout {
	archive, err := txtar.ParseFile("testdata/layouts.txtar")
	if err != nil {
		t.Fatal(err)
	}
	var all []layout
	for _, f := range archive.Files {
		content, rest, _ := strings.Cut(strings.ReplaceAll(string(f.Data), `\t`, "\t"), "===")
		lines := strings.Split(strings.TrimRight(rest, "\n"), "\n")
		l := layout{name: f.Name, content: content, options: lines[0]}
		for _, line := range lines[1:] {
			if text, ok := strings.CutPrefix(line, "! "); ok {
				l.checks = append(l.checks, text)
			} else if text, ok := strings.CutPrefix(line, "error: "); ok {
				l.errors = append(l.errors, text)
			} else {
				l.table = append(l.table, line)
			}
		}
		all = append(all, l)
	}
	return all
}

func holds(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func refused(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("there is no error; want one with %q", parts)
	}
	holds(t, err.Error(), parts...)
}

func checksText(checks []result.Check) string {
	var text strings.Builder
	for _, c := range checks {
		text.WriteString(c.Status.String() + " " + c.Name + ": " + c.Message.String() + "\n")
	}
	return text.String()
}

func TestLayouts(t *testing.T) {
	for _, l := range layouts(t) {
		t.Run(l.name, func(t *testing.T) {
			r, err := read(t, l.name, l.content, l.options)
			if l.errors != nil {
				refused(t, err, l.errors...)
				return
			} else if err != nil {
				t.Fatal(err)
			}
			said := checksText(r.Checks)
			holds(t, said, l.checks...)
			if r.Worst() >= result.Warn && !slices.ContainsFunc(l.checks,
				func(text string) bool { return strings.HasPrefix(text, "warn") }) {
				t.Errorf("there is a warning:\n%s", said)
			}
			sameTable(t, r.Tables[0], l.table)
		})
	}
}

package report_test

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

// builtFiles builds a project into a folder of its own, and returns the site's files.
func builtFiles(t *testing.T, dir string) map[string]string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "site")
	if _, err := report.Build(t.Context(), dir, report.BuildOptions{Out: out}); err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(filepath.Dir(out)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		inside, ok := strings.CutPrefix(name, "site/")
		if !ok {
			t.Errorf("%s was written outside the site", name)
		}
		content, err := os.ReadFile(filepath.Join(filepath.Dir(out), name))
		files[inside] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func sameFiles(t *testing.T, a, b map[string]string) {
	t.Helper()
	for name, content := range a {
		if b[name] != content {
			t.Errorf("%s differs", name)
		}
	}
	if len(a) != len(b) {
		t.Errorf("%d files against %d", len(a), len(b))
	}
}

func TestTheSameInputGivesTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := builtFiles(t, projecttest.Root(t, ""))
	runtime.GOMAXPROCS(8)
	sameFiles(t, one, builtFiles(t, projecttest.Root(t, "")))
}

// Only a large table is stacked, stored and reviewed on several cores.
func TestManyTablesGiveTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	file := func(sex string, level float64) string {
		return projecttest.File(sex+".csv", "area,sex,year,age,mx", 0, 12000-1, func(i int) string {
			x, leap := float64(5*(i%20)), 1+0.5*float64(i/20%7/6)
			return fmt.Sprintf("Area %d,%s,%d,%g,%.6f", i/200, sex, 2000+i/20%10, x, level*leap*(0.001+4e-5*math.Exp(0.09*x)))
		})
	}
	dir := projecttest.Write(t, "datasets: {m: {file: male.csv}, f: {file: female.csv}}\n"+
		"analyses: {t: {kind: life-table, data: [m, f]}}\n"+file("male", 1.3)+file("female", 1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := builtFiles(t, dir)
	runtime.GOMAXPROCS(8)
	sameFiles(t, one, builtFiles(t, dir))
}

// Tables and charts share the cells of the results, so a writer that changed one would change a download.
func TestWritingASiteChangesNoResult(t *testing.T) {
	var seen []map[string]string
	err := report.AroundWriting(t.Context(), projecttest.Root(t, ""), t.TempDir(), func(results []*result.Result) {
		texts := map[string]string{}
		for _, r := range results {
			tables := slices.Clone(r.Tables)
			for _, f := range slices.Concat(r.Figures, r.Diagnostics) {
				for _, layer := range f.Layers {
					tables = result.AppendNew(tables, layer.Table)
				}
			}
			for i, table := range tables {
				var text strings.Builder
				if err := table.WriteCSV(&text); err != nil {
					t.Fatal(err)
				}
				texts[fmt.Sprint(r.Name, " ", i, " ", table.Name)] = text.String()
			}
		}
		seen = append(seen, texts)
	})
	if err != nil {
		t.Fatal(err)
	}
	sameFiles(t, seen[0], seen[1])
	projecttest.RowsAreIntact(t)
}

func TestLabelsStayText(t *testing.T) {
	labels := []string{"</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "../../../escape", "=cmd|' /C calc'!A0", "@SUM(A1)", "__f__alert(1)__f__", "CON"}
	rows := ""
	for _, label := range labels {
		rows += fmt.Sprintf("%q,60-64,0.02\n%[1]q,65+,0.05\n", label)
	}
	files := builtFiles(t, projecttest.Write(t, `
site: {title: "<img src=x onerror=alert(1)>", edition: "</script><script>alert(1)</script>", url: "https://example.org/\"><script>alert(1)</script>"}
datasets:
  d: {file: d.csv, source: "=1+1 <img src=x onerror=alert(1)>"}
analyses:
  t: {kind: life-table, data: d, title: "</title><script>alert(1)</script>"}
-- content/1-all.md --
{{< table t caption="<img src=x onerror=alert(1)>" >}}
{{< figure t.summary e60 >}}
-- content/2-areas.md --
---
each: t
---
{{< area >}} {{< value t region age=60 >}}

{{< figure t lx >}}
-- d.csv --
region,age,mx
`+rows))
	areas := 0
	for name, content := range files {
		if strings.HasPrefix(name, "areas/") {
			areas++
		}
		if ext := path.Ext(name); ext != ".csv" && ext != ".xlsx" && (strings.Contains(content, "<script>alert") || strings.Contains(content, "<img src=x") || strings.Contains(content, `href="javascript`)) {
			t.Errorf("a label became markup in %s", name)
		}
	}
	if areas != len(labels) || !strings.Contains(files["all.html"], "&lt;/script&gt;&lt;script&gt;alert(1)") {
		t.Errorf("%d of %d areas have a page, or the labels are not shown", areas, len(labels))
	}
	records, err := csv.NewReader(strings.NewReader(files["data/t/summary.csv"])).ReadAll()
	if err != nil || records[4][0] != "'"+labels[3] || records[5][0] != "'"+labels[4] {
		t.Errorf("a formula is not disarmed in %q (%v)", records, err)
	}
	book := openWorkbook(t, files)
	formula, _ := book.GetCellFormula("t.summary", "A5")
	if value, _ := book.GetCellValue("t.summary", "A5"); formula != "" || value != labels[3] {
		t.Errorf("the workbook has the value %q and the formula %q", value, formula)
	}
}

func openWorkbook(t *testing.T, files map[string]string) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(files["data/tables.xlsx"]), excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { book.Close() })
	return book
}

const small = `site: {title: "Côte d’Ivoire"}
datasets:
  d: {file: d.csv, source: The registry}
analyses:
  a-name-too-long-for-any-sheet-of-a-workbook: {kind: life-table, data: d}
-- content/one.md --
---
title: Été
---
Text {{< value d mx age=60 >}}.

{{< table d >}}
-- d.csv --
age,mx
60-64,0.02
65+,0.05
`

func TestTheWorkbookHoldsEveryTableInFull(t *testing.T) {
	files := builtFiles(t, projecttest.Write(t, small))
	book := openWorkbook(t, files)
	sources, err := book.GetRows("Sources")
	if err != nil || len(sources) != 4 || len(book.GetSheetList()) != 4 {
		t.Fatalf("the sources are %q, the sheets %q (%v)", sources, book.GetSheetList(), err)
	}
	for _, source := range sources[1:] {
		rows, err := book.GetRows(source[0])
		if err != nil || source[4] != "The registry" {
			t.Fatal(source, err)
		}
		want, err := csv.NewReader(strings.NewReader(files[source[3]])).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for i := range rows {
			rows[i] = append(rows[i], make([]string, len(want[0])-len(rows[i]))...)
		}
		if diff := cmp.Diff(want, rows); diff != "" {
			t.Error(diff)
		}
	}
}

func TestFilesSavedOnWindowsGiveTheSameSite(t *testing.T) {
	dir := projecttest.Write(t, small)
	want := builtFiles(t, dir)
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	for _, encode := range []func(string) (string, error){unicode.UTF8BOM.NewEncoder().String, utf16.NewEncoder().String} {
		dir := projecttest.Write(t, small)
		for _, name := range []string{"config.yaml", "content/one.md"} {
			rewrite(t, filepath.Join(dir, name), func(text string) (string, error) { return encode(strings.ReplaceAll(text, "\n", "\r\n")) })
		}
		sameFiles(t, want, builtFiles(t, dir))
	}
	rewrite(t, filepath.Join(dir, "content/one.md"), func(text string) (string, error) { return strings.ReplaceAll(text, "É", "\xc9"), nil })
	if _, err := report.Check(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "one.md:2: this line is not UTF-8") {
		t.Errorf("a chapter in a code page gave %v", err)
	}
}

func rewrite(t *testing.T, path string, change func(string) (string, error)) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text, err := change(string(content))
	if err == nil {
		err = os.WriteFile(path, []byte(text), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestYAMLBeyondTheLimitsIsRefused(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Join(slices.Repeat([]string{fmt.Sprint("*a", i-1)}, 10), ", "))
	}
	projecttest.Refused(t, bomb, "config.yaml:", "use fewer aliases")
	projecttest.Refused(t, "site: "+strings.Repeat("[", 500)+strings.Repeat("]", 500), "config.yaml:1:", "nested more than 64")
	projecttest.Refused(t, "site: &a {<<: *a}", "config.yaml:1:", "holds itself")
}

func TestAlignedTable(t *testing.T) {
	var out strings.Builder
	if _, err := report.Table(t.Context(), &out, []string{filepath.Join(projecttest.Write(t, small), "d.csv")}, report.TableOptions{Aligned: true}); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(out.String(), "\n")
	if len(lines[0]) != len(lines[1]) || !strings.HasPrefix(tidy.Fold(lines[1]), "60640.020000.095242.500100,000") {
		t.Errorf("the table is\n%s", out.String())
	}
}

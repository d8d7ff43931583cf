package privacy_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/privacy"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/releasetest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/xuri/excelize/v2"
)

// Every word that must stay private starts with Zq, and every such number with 98765.
var mark = regexp.MustCompile(`(?i)zq[a-z]{3}\w*|98,?765,?\d\d\d`)

const markedConfig = `site: {assets: none, edition: "%d"}
datasets:
  patients: {file: ../zqhome/patients.csv}
  deaths:
    file: zqfolder/deaths.csv
    where: {ward: [North, South, Zqunmatched]}
    drop: {ward: [Zqdropped]}
    ignore: [zqremark]
    accept: {sex-labels: It is left out below}
  people: {file: zqfolder/people.csv}
  book: {file: zqfolder/book.xlsx, sheet: "*table"}
  shapes: {file: zqfolder/shapes.geojson}
  unused: {file: zqfolder/unused.csv}
analyses:
  followed: {kind: follow-up, data: patients}
  tables: {kind: life-table, data: [deaths, people], where: {sex: female}}
  ranks: {kind: ranking, data: tables}
  rates: {kind: standardised-rate, data: book, standard: european-2013}
  from-book: {kind: life-table, data: book}
-- content/1-text.md --
# Text

{{< notes tables sources >}}

{{< notes tables method >}}

{{< notes tables repairs >}}

{{< table tables choose=ward >}}

{{< figure tables qx >}}

{{< calculator tables >}}

{{< map tables.summary e60 by=ward >}}
-- content/2-wards.md --
---
title: Wards
each: tables
by: ward
---
{{< table tables >}}
`

func markedFiles(edition int) string {
	var out strings.Builder
	fmt.Fprintf(&out, markedConfig, edition)
	out.WriteString("-- zqfolder/deaths.csv --\nZqtitle of the extract\n")
	out.WriteString("ward,ward code,sex,Age zqunit,deaths,zqremark\n")
	ages := []string{"60-69", "70-79", "80+"}
	for w, ward := range []string{"North", "South", "Zqunmatched", "Zqfiltered", "Zqdropped"} {
		for _, sex := range []string{"female", "Zqsex"} {
			for i, age := range ages {
				fmt.Fprintf(&out, "%s,Zqcode%d,%s,%s,%d,Zqremark\n", ward, w, sex, age, (i+1)*900+w+edition%10)
			}
			fmt.Fprintf(&out, "%s,Zqcode%d,%s,Total,98765432,Zqremark\n", ward, w, sex)
		}
	}
	out.WriteString("\nZqfootnote: the register of Zqhospital\n-- zqfolder/people.csv --\nward,sex,age,population\n")
	for _, ward := range []string{"North", "South", "Zqspare"} {
		for i, age := range ages {
			fmt.Fprintf(&out, "%s,female,%s,%d\n", ward, age, 90000-30000*i)
		}
	}
	out.WriteString("-- zqfolder/unused.csv --\nZqfirst,Zqsecond,age,Zqamount\n")
	out.WriteString("Zqone,Zqtwo,61,98765111\nZqthree,Zqfour,62,98765222\n")
	shapes := projecttest.Boundaries("zqfolder/shapes.geojson", "North", "South")
	return out.String() + strings.ReplaceAll(shapes, "West", "Zqproperty")
}

// writeMarked writes a project with a mark in every part of its inputs, one of which lies outside it.
func writeMarked(t *testing.T, edition int) string {
	t.Helper()
	dir := projecttest.Write(t, markedFiles(edition))
	patients := "Zqheading; do not circulate\nZqname,Zqnumber,Zqpostcode,arm,time,status\n"
	for i := range 60 {
		patients += fmt.Sprintf("Zqperson%d,98765%03d,Zqpost %d,%s,%d,%d\n", i, i, i, []string{"drug", "placebo"}[i%2],
			1+i*7%50, i/2%2)
	}
	home := filepath.Join(dir, "..", "zqhome")
	must(t, os.MkdirAll(home, 0o755))
	must(t, os.WriteFile(filepath.Join(home, "patients.csv"), []byte(patients+"Zqnote: Zqperson3 is ill\n"), 0o644))

	book := excelize.NewFile()
	must(t, book.SetSheetName("Sheet1", "Zqsheet table"))
	_, err := book.NewSheet("Zqunread")
	must(t, err)
	must(t, book.SetCellValue("Zqunread", "A1", "Zqcell"))
	for i, row := range [][]any{
		{"Zqbanner"}, {"age", "deaths", "population", "Zqextra"}, {"60-69", 900, 90000, 98765001},
		{"70-79", 1800, 60000, 98765002}, {"80+", 2700, 30000, 98765003}, {}, {"Source: Zqsource"},
	} {
		must(t, book.SetSheetRow("Zqsheet table", fmt.Sprint("A", i+1), &row))
	}
	must(t, book.SaveAs(filepath.Join(dir, "zqfolder", "book.xlsx")))
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func searchForMarks(t *testing.T, files map[string]string) {
	t.Helper()
	for name, text := range files {
		if at := mark.FindStringIndex(text); at != nil {
			t.Errorf("%s has …%s…", name, text[max(at[0]-80, 0):min(at[1]+40, len(text))])
		} else if mark.MatchString(name) {
			t.Errorf("a file is called %s", name)
		}
	}
}

func TestNoMarkReachesTheSite(t *testing.T) {
	earlier, err := report.Build(t.Context(), writeMarked(t, 2023), report.BuildOptions{})
	must(t, err)
	built, err := report.Build(t.Context(), writeMarked(t, 2024), report.BuildOptions{Previous: earlier.Out})
	must(t, err)
	files := projecttest.Unpacked(t, built.Out)
	searchForMarks(t, files)

	for name, text := range map[string]string{
		"datasets/patients.html": "patients.csv", "datasets/deaths.html": "North", "manifest.json": "book.xlsx",
		"changes.html": "deaths.csv", "assets/search-index.js": "South", "data/checks.csv": "It is left out below",
		"data/tables.xlsx/xl/worksheets/sheet3.xml": "placebo",
	} {
		if !strings.Contains(files[name], text) {
			t.Errorf("%s lacks %q, which is public", name, text)
		}
	}
	told := fmt.Sprint(built.Findings)
	for _, quotation := range []string{"Zqfootnote", "Zqnote", "Zqsheet", "Zqunmatched", "Zqdropped"} {
		if !strings.Contains(told, quotation) {
			t.Errorf("the terminal is not told of %s", quotation)
		}
	}
}

func TestNoMarkReachesTheBranch(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		projecttest.Lacks(t, "git")
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	for _, who := range []string{"AUTHOR", "COMMITTER"} {
		t.Setenv("GIT_"+who+"_NAME", "A")
		t.Setenv("GIT_"+who+"_EMAIL", "a@example.invalid")
	}
	git := func(dir string, args ...string) string {
		out, err := releasetest.Run(dir, "git", args...)
		must(t, err)
		return string(out)
	}
	remote, clone := t.TempDir(), t.TempDir()
	git(remote, "init", "--bare")
	publish := func(dir string) {
		git(dir, "init")
		_, _, err := report.Publish(t.Context(), dir, report.PublishOptions{Remote: remote})
		must(t, err)
	}
	publish(writeMarked(t, 2023))
	publish(writeMarked(t, 2024))
	corrected := writeMarked(t, 2025)
	config := strings.Replace(markedFiles(2024), `"2024"`,
		`"2024", corrections: [{edition: "2024", date: "2025-01-01", note: Late deaths}]`, 1)
	config, _, _ = strings.Cut(config, "-- ")
	must(t, os.WriteFile(filepath.Join(corrected, "config.yaml"), []byte(config), 0o644))
	publish(corrected)

	git(clone, "clone", "--branch", "gh-pages", remote, ".")
	messages := git(clone, "log", "--format=%B")
	must(t, os.RemoveAll(filepath.Join(clone, ".git")))
	files := projecttest.Unpacked(t, clone)
	if files["the commit messages"] = messages; !strings.Contains(messages, "Figures revised") {
		t.Errorf("the correction is not told of in %q", messages)
	}
	searchForMarks(t, files)
}

func TestASentenceThatIsAddedLaterCannotQuote(t *testing.T) {
	project, results := compute(t, "datasets: {d: {file: d.csv}}\n-- d.csv --\nage,deaths\n0,10\n1,20\n")
	quoting := msg.T("%d rows say %q, %s, %s and %g.", 2, "Zqstring", msg.Name("Zqname"),
		msg.And([]msg.Text{msg.T("%q", msg.Label("Zqlabel"))}), 98765432.0)
	results[0].Checks = append(results[0].Checks, result.Check{Name: "new", Message: quoting})
	views, err := privacy.Apply(project, results)
	must(t, err)
	said := func(results []*result.Result) string {
		checks := results[0].Checks
		return checks[slices.IndexFunc(checks, func(c result.Check) bool { return c.Name == "new" })].Text().String()
	}
	if got, want := said(views.Public()), `2 rows say "…", …, "…" and ….`; got != want {
		t.Errorf("the site says %s; want %s", got, want)
	}
	if said(views.Preview()) != quoting.String() || said(views.Author) != quoting.String() {
		t.Errorf("the preview says %s, and the terminal %s", said(views.Preview()), said(views.Author))
	}
}

func TestAPublishedDatasetIsQuotedButNotItsPlace(t *testing.T) {
	dir := projecttest.Write(t, "site: {assets: none}\ndatasets: {d: {file: ../zqhome/d.csv, publish: true}}\n")
	must(t, os.MkdirAll(filepath.Join(dir, "..", "zqhome"), 0o755))
	data := "age,deaths\n0,10\n1,20\n\nCounted by the registrar\n"
	must(t, os.WriteFile(filepath.Join(dir, "..", "zqhome", "d.csv"), []byte(data), 0o644))
	built, err := report.Build(t.Context(), dir, report.BuildOptions{})
	must(t, err)
	files := projecttest.Unpacked(t, built.Out)
	if searchForMarks(t, files); !strings.Contains(files["data/checks.csv"], "Counted by the registrar") {
		t.Errorf("the footnote is not quoted in %s", files["data/checks.csv"])
	}
}

package privacy_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/privacy"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func compute(t *testing.T, text string) (*config.Project, []*result.Result) {
	t.Helper()
	project, err := config.Load(projecttest.Write(t, text))
	must(t, err)
	results, err := analysis.Run(t.Context(), project, nil)
	must(t, err)
	return project, results
}

func build(t *testing.T, project string, opt report.BuildOptions) (report.Built, map[string]string) {
	t.Helper()
	built, err := report.Build(t.Context(), projecttest.Write(t, "site: {assets: none}\n"+project), opt)
	must(t, err)
	return built, projecttest.Unpacked(t, built.Out)
}

func mustHave(t *testing.T, files map[string]string, name string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(files[name], text) {
			t.Errorf("%s lacks %q:\n%.600s", name, text, files[name])
		}
	}
}

func TestWhichCountsAreWithheld(t *testing.T) {
	const control = "disclosure: {least_count: 5}\n"
	const listed = "datasets: {d: {file: d.csv}}\nanalyses: {a: {kind: table, data: d}}\n-- d.csv --\narea,age,deaths\n"
	const summed = "analyses: {a: {kind: table, data: d}, all: {kind: table, data: d, sum_over: area}}\n"
	const parts = "-- d.csv --\narea,age,deaths\nA,0,2\nB,0,9\nC,0,30\nA,1,7\nB,1,8\nC,1,40\n"
	const shielded = "A,0,[c]\nB,0,[c]\nC,0,30\nA,1,7\nB,1,8\nC,1,40\n"
	for name, c := range map[string]struct{ project, want string }{
		"below the least, zero too": {listed + "A,0,0\nB,0,4\nC,0,5\n", "A,0,[c]\nB,0,[c]\nC,0,5\n"},
		"a second beside a sum":     {"datasets: {d: {file: d.csv}}\n" + summed + parts, shielded},
		"a second beside a total in the file": {
			listed + "A,0,2\nB,0,9\nC,0,30\nTotal,0,41\n", "A,0,[c]\nB,0,[c]\nC,0,30\nTotal,0,41\n",
		},
		"a second beside a nation": {
			listed + "A,0,2\nB,0,9\nC,0,30\nLand,0,41\nA,1,7\nB,1,8\nC,1,40\nLand,1,55\n",
			"B,0,[c]\nC,0,30\nLand,0,41\n",
		},
		"a second beside another file": {
			"datasets: {d: {file: d.csv}, e: {file: e.csv, publish: true}}\nanalyses: {a: {kind: table, data: d}}\n" +
				parts + "-- e.csv --\nage,deaths\n0,41\n1,55\n", shielded,
		},
		"two whose sum is small": {
			listed + "A,0,0\nB,0,1\nC,0,30\nD,0,50\nTotal,0,81\n", "C,0,[c]\nD,0,50\nTotal,0,81\n",
		},
		"a total that is a few more than its parts": {
			listed + "A,0,20\nB,0,30\nTotal,0,51\n", "A,0,[c]\nB,0,30\nTotal,0,51\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			views, err := privacy.Apply(compute(t, control+c.project))
			must(t, err)
			var csv strings.Builder
			public := views.Public()
			a := public[slices.IndexFunc(public, func(r *result.Result) bool { return r.Name == "a" })]
			must(t, a.Tables[0].WriteCSV(&csv))
			mustHave(t, map[string]string{"a": csv.String()}, "a", c.want)
		})
	}
}

// towns has a hamlet of 1,900 people, a town with two deaths at one age, and a city.
func towns(townDeaths int) string {
	text := "-- d.csv --\narea,age,deaths,population\n"
	for i, age := range []string{"50-54", "55-59", "60-64", "65-69", "70-74", "75-79", "80-84", "85+"} {
		deaths := 12 * (i + 1)
		if i == 0 {
			deaths = townDeaths
		}
		text += fmt.Sprintf("Hamlet,%s,%d,%d\nTown,%[1]s,%[4]d,%[5]d\nCity,%[1]s,%[6]d,%[7]d\n",
			age, 6+i, 290-15*i, deaths, 2000-200*i, 130*(i+1), 20000-2000*i)
	}
	return text
}

const townTables = `datasets: {d: {file: d.csv}}
analyses:
  t: {kind: life-table, data: d}
  ranks: {kind: ranking, data: t}
  spread: {kind: disparity, data: t}
  gap: {kind: decomposition, data: t, between: area, from: Town, to: City}
`

func TestPagesSayWhatIsWithheld(t *testing.T) {
	built, files := build(t, "disclosure: {least_count: 5, least_population: 5000}\n"+townTables+towns(2)+
		`-- content/text.md --
# Text

The rate is {{< value t mx area=Town age=50 >}}, and the count {{< value d deaths area=Town age=50 >}}.

Low rates: {{< count t mx=0-0.01 area=Town >}}.[^1]

The highest is in {{< highest t mx age=85 >}}. A mark reads [c].

| Rate |
|---|
| {{< value t mx area=Town age=50 >}} at 50 |

[^1]: A footnote.

{{< table t area=Town >}}

{{< table t area=Hamlet caption="Small" >}}

{{< figure t lx area=Hamlet caption="Few" >}}

{{< calculator t area=Town >}}
`, report.BuildOptions{})
	text := files["text.html"]
	if strings.Count(text, "A passage is withheld") != 2 || strings.Contains(text, "The rate is") {
		t.Errorf("the two paragraphs with withheld figures are not withheld:\n%s", text)
	}
	mustHave(t, files, "text.html", "The highest is in", "A mark reads [c].", "[c] at 50", "<td>[c]",
		"[c] Withheld to protect", "leave out those that are withheld",
		"(Small) is withheld", "(Few) is withheld", "The calculator is withheld")
	mustHave(t, files, "data/t/table.csv",
		"Hamlet,85,[c],[c],[c],", "Town,50,5,[c],", "Town,85,,0.16,", "City,50,5,0.0065,")
	mustHave(t, files, "data/tables.xlsx/xl/worksheets/sheet2.xml", "<t>[c]</t>")
	mustHave(t, files, "data/checks.csv", "The whole result is withheld")
	if ranks := files["data/ranks/table.csv"]; strings.Contains(ranks, "Hamlet") || !strings.Contains(ranks, "Town") {
		t.Errorf("the ranking is not of the areas that are published:\n%s", ranks)
	}
	_, plain := build(t, townTables+towns(2), report.BuildOptions{})
	for _, name := range []string{"data/t/table.csv", "data/spread/table.csv"} {
		for line := range strings.Lines(plain[name]) {
			whole := strings.HasPrefix(line, "City") || strings.HasPrefix(line, "area")
			if whole != strings.Contains(files[name], line) {
				t.Errorf("only the city's lines should be as they were, but %s is otherwise for %s", name, line)
			}
		}
	}
	if !strings.Contains(fmt.Sprint(built.Findings), "Hamlet") {
		t.Error("the terminal has lost the findings on single groups")
	}
}

func TestChangesDoNotShowWhatIsNowWithheld(t *testing.T) {
	const control = "disclosure: {least_count: 5}\n"
	for _, before := range []string{townTables + towns(2), control + townTables + towns(9)} {
		earlier, _ := build(t, before, report.BuildOptions{})
		_, files := build(t, control+townTables+towns(2), report.BuildOptions{Previous: earlier.Out})
		for line := range strings.Lines(files["data/edition.changes/figures.csv"]) {
			if strings.Contains(line, `mx,"Town, age 50`) && !strings.Contains(line, ",[c],[c],") {
				t.Errorf("the changes have %s", line)
			}
		}
		mustHave(t, files, "changes.html", "Compared with")
	}
}

func TestTheNoteNamesTheOption(t *testing.T) {
	const pooled = "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d, pool: all}}\n" +
		"-- d.csv --\narea,year,age,deaths,population\nA,2020,70-79,3,90\nA,2020,80+,9,60\n" +
		"A,2021,70-79,4,90\nA,2021,80+,9,60\n"
	const nation = "datasets: {d: {file: d.csv}}\nanalyses: {t: {kind: life-table, data: d}}\n" +
		"-- d.csv --\nage,deaths,population\n70-79,3,90\n80+,9,60\n"
	for project, want := range map[string]bool{
		townTables + towns(2): true, townTables + towns(5): false, pooled: false, nation: false,
		"disclosure: {least_count: 5}\n" + townTables + towns(2): false,
	} {
		found, err := report.Check(t.Context(), projecttest.Write(t, project))
		must(t, err)
		names := func(f report.Finding) bool {
			return f.Status == report.Note && strings.Contains(f.Message, "least_count")
		}
		if slices.ContainsFunc(found, names) != want {
			t.Errorf("the note should be %v for\n%s", want, project)
		}
	}
}

func TestMapsAndStandardsUnderControl(t *testing.T) {
	project := "disclosure: {least_population: 5000}\n" +
		strings.Replace(townTables, "{d: ", "{shapes: {file: s.geojson}, d: ", 1) +
		"  rates: {kind: standardised-rate, data: d, where: {area: City}, standard: european-2013}\n" +
		towns(2) + projecttest.Boundaries("s.geojson", "Hamlet", "Town", "City") +
		"-- content/text.md --\n# Text\n\n{{< map t.summary e50 >}}\n"
	_, files := build(t, project, report.BuildOptions{})
	mustHave(t, files, "text.html", "Hamlet")
	if rates := files["data/rates/table.csv"]; rates == "" || strings.Contains(rates, "[c]") {
		t.Errorf("the city's rate rests on no small count, but is:\n%s", rates)
	}
}

func TestExcept(t *testing.T) {
	_, files := build(t, "disclosure: {except: d}\n"+townTables+towns(2), report.BuildOptions{})
	mustHave(t, files, "data/t/table.csv", "Town,50,5,0.001,")
	_, err := report.Check(t.Context(), projecttest.Write(t, "disclosure: {except: dd}\n"+townTables+towns(2)))
	said := fmt.Sprint(err)
	if !strings.Contains(said, `config.yaml:1:`) || !strings.Contains(said, `no dataset "dd"`) {
		t.Errorf("a misspelt dataset gives %v", err)
	}
}

func TestTheAnnualReportBuildsUnderControl(t *testing.T) {
	dir := t.TempDir()
	file := projecttest.Shared(t, "field/england-wales/england-wales-2014.csv")
	_, err := report.Init(t.Context(), dir, report.InitOptions{From: []string{file}})
	must(t, err)
	name := filepath.Join(dir, config.FileName)
	text, err := os.ReadFile(name)
	must(t, err)
	must(t, os.WriteFile(name, append(text, "disclosure: {least_count: 5, least_population: 5000}\n"...), 0o644))
	_, err = report.Check(t.Context(), dir)
	must(t, err)
}

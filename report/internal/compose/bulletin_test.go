package compose_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func TestHeadlinesStandSideBySide(t *testing.T) {
	const chapter = `{{< headline n e0 sex=female label="Girls, {{< year n >}}" >}}

{{< headline p e0 >}}
{{< if count n sex=both >}}{{< headline n e0 sex=both >}}{{< end >}}
{{< headline n rate sex=female scale=1000 unit="per 1,000" label=Rate >}}
{{< headline a e0 area=Bath label=Bath >}}
`
	want := []book.Block{book.Headlines{
		{Label: "Girls, 2023", Figure: "84.7", Unit: "years",
			Details: []string{"Limits: 84.4 to 84.9", "No significant change since 2022"}},
		{Label: "Life expectancy at birth", Figure: "80.6", Unit: "years",
			Details: []string{"Limits: 80.2 to 82.0", "Up 0.6 years since 2017–2019"}},
		{Label: "Rate", Figure: "2.2", Unit: "per 1,000", Details: []string{"Down 0.3 per 1,000 since 2022"}},
		{Label: "Bath", Figure: "80.0", Unit: "years"},
	}}
	b := composed(t, input(t, figures+"-- content/a.md --\n"+chapter), locale.English())
	if diff := cmp.Diff(want, b.Chapters[0].Blocks); diff != "" {
		t.Error(diff)
	}
}

func TestNoWordIsSaidOfAGroupThatIsNotAvailable(t *testing.T) {
	const vale, yesNo = " t ex age=60 area=Vale sex=male ", " >}}yes{{< else >}}no{{< end"
	for directive, want := range map[string]string{
		"change" + vale:                                               "not available",
		"limits" + vale + "year=latest":                               "not available",
		"headline" + vale + "label=L":                                 "LNot available",
		"year t area=Vale sex=male":                                   "2021",
		"year t previous area=Islet":                                  "2020",
		"count t.summary year=latest":                                 "3",
		"count t area=Islet":                                          "0",
		"highest t ex age=60 area=Islet":                              "not available",
		"if value" + vale + "year=latest" + yesNo:                     "no",
		"if value" + vale + "year=previous" + yesNo:                   "yes",
		"if change" + vale + "is=unchanged" + yesNo:                   "no",
		"if count" + " t.summary area=Islet" + yesNo:                  "no",
		"gap t ex age=60 area=Vale sex=male,female year=latest":       "not available",
		"ratio t ex age=60 area=Vale sex=male,female year=latest":     "not available",
		"gap t ex age=60 area=Vale sex=male,female year=previous":     "the same as",
		"highest t ex age=60 sex=male year=latest":                    "City",
		"lowest t.summary e65 sex=female year=latest":                 "City and Vale",
		"if lowest t ex age=60 sex=male year=latest is=Islet" + yesNo: "no",
	} {
		b := composed(t, sparse(t, "{{< "+directive+" >}}"), locale.English())
		if got := text(b.Chapters[0]); got != want {
			t.Errorf("%s says %q, want %q", directive, got, want)
		}
	}
}

func TestEachAreaHasItsOwnYearsAndBranches(t *testing.T) {
	const chapter = "---\ntitle: Areas in {{< year a >}}\neach: a\n---\n" +
		"{{< if count a year=previous >}}\nIt {{< change a e0 >}}.\n{{< table a id=x >}} @tbl-x\n{{< else >}}\n" +
		"Only {{< year a first >}}{{< if highest a e0 by=area digits=1 is=Rutland >}}, {{< area >}}{{< end >}}.\n" +
		"{{< end >}}\n"
	b := composed(t, input(t, figures+"-- content/a.md --\n"+chapter), locale.English())
	if got := b.Areas[0].Kicker; got != "Areas in 2023" {
		t.Errorf("the kicker is %q", got)
	}
	says(t, b.Areas[0], "It rose by 1.0 years.", "Table 1<a/hart#tbl-x>")
	if got := text(b.Areas[3]); got != "Only 2023, <b>{{< end >}}*x*_." || len(b.Areas[3].Exhibits) > 0 {
		t.Errorf("got %q", got)
	}
}

func TestARelativeYearIsFoundInALongTable(t *testing.T) {
	rows := "area,year,e0\n"
	for area := range 100 {
		for year := 1990; year <= 2020-area%2; year++ {
			rows += fmt.Sprintf("A%d,%d,%d\n", area, year, year-1940)
		}
	}
	wantWords(t, "datasets: {d: {file: d.csv}}\n-- d.csv --\n"+rows, locale.English(), [][2]string{
		{"value d e0 year=latest area=A1 digits=0", "79"}, {"value d e0 year=latest area=A2 digits=0", "80"},
		{"change d e0 area=A1 from=latest-10", "rose by 10.0 years"}, {"count d year=latest", "50"},
	})
}

func TestTheLayersOfAFigureShareARelativeYear(t *testing.T) {
	in := input(t, figures+"-- content/a.md --\n{{< figure n both year=latest >}}")
	r := in.Results[0]
	earlier := r.Tables[0].Take([]int{0, 1})
	r.Figures = []result.Figure{{Name: "both", Layers: []result.Layer{
		{Table: earlier, X: "sex", Y: "e0", Mark: result.Bars},
		{Table: r.Tables[0], X: "sex", Y: "e0", Mark: result.Bars},
	}}}
	series, err := composed(t, in, locale.English()).Chapters[0].Exhibits[0].Chart.AppendJSON(nil)
	if err != nil || !strings.Contains(string(series), "84.66") || strings.Contains(string(series), "84.44") {
		t.Errorf("want 2023 alone, got %s: %v", series, err)
	}
}

func TestRepairsSayNothingTwiceOrInOmissions(t *testing.T) {
	in := sparse(t, "{{< notes t repairs >}}")
	data, table := in.Results[0], in.Results[1]
	redacted := msg.T("The table is on the sheet %q.", "Secret").Redact(func(any) bool { return false })
	data.Checks = []result.Check{
		{Name: "footer", Repair: true, Message: redacted},
		{Name: "layout", Status: result.Note, Message: redacted},
		{Name: result.ControlCheck, Status: result.Note, Message: msg.Name("The rule.")},
	}
	table.Checks = []result.Check{
		{Name: result.ControlCheck, Repair: true, Message: msg.Join(msg.Name("The rule."), msg.Name("Rounded."))},
		{Name: "pooled", Repair: true, Withheld: true, Message: msg.Name("Bare.")},
	}
	page := composed(t, in, locale.English()).Chapters[0]
	says(t, page, "The rule.Rounded.Repairs were made in ", "Notes on how the data were read: ")
	if got := text(page); strings.Contains(got, msg.Omission) || strings.Contains(got, "Bare.") {
		t.Errorf("the chapter says %q", got)
	}
}

func TestFrenchHasASpaceBeforeASemicolon(t *testing.T) {
	in := sparse(t, "{{< table t.summary >}}")
	in.Results[1].Sources = []string{"A", "B"}
	for tag, want := range map[string]string{"fr": "A\u00a0; B", "de": "A; B"} {
		l, err := locale.New(tag)
		if err != nil {
			t.Fatal(err)
		}
		if got := composed(t, in, l).Chapters[0].Exhibits[0].Source; got != want {
			t.Errorf("in %s the source is %q", tag, got)
		}
	}
}

func TestNotes(t *testing.T) {
	const chapter = "{{< notes t method >}} {{< notes t sources >}} {{< notes t repairs >}} {{< notes revisions >}}"
	in := sparse(t, chapter)
	data, table := in.Results[0], in.Results[1]
	data.Checks, table.Checks, table.Sources = nil, nil, []string{"The registry"}
	says(t, composed(t, in, locale.English()).Chapters[0], table.Method.Summary.String(), "Source: The registry",
		"on the file rates.csv.", "Nothing in the data had to be repaired or guessed.", "not compared with an earlier")

	data.Checks = []result.Check{{Name: "sex", Status: result.Note, Message: msg.Name("Guessed.")}}
	for i, area := range []string{"City", "Vale"} {
		group := tidy.Key{}.With("area", tidy.Text(area))
		cut := msg.Name(fmt.Sprint("Cut at ", 90+i, "."))
		table.Checks = append(table.Checks, result.Check{Name: "passed", Message: msg.Name("Sound."), Group: group},
			result.Check{Name: "same", Message: msg.Name("Pooled."), Group: group, Repair: true},
			result.Check{Name: "alike", Message: cut, Group: group, Repair: true})
	}
	in.Changes = &result.Result{Name: "changes", Method: result.Method{Summary: msg.Name("New years: 2021.")}}
	says(t, composed(t, in, locale.English()).Chapters[0],
		"Guessed.Pooled. This applies to 2 groups.City: Cut at 90. There is 1 more case like this.New years: 2021. See")
}

func TestAMistakeInATitleIsReportedAtItsPlace(t *testing.T) {
	const project = "site:\n  title: In {{< year none >}}\n" + figures +
		"-- content/a.md --\n{{< table n caption=\"In {{< year n latest-5 >}}\" >}}\n{{< notes n source >}}\n"
	_, err := compose.Book(input(t, project), locale.English())
	for _, want := range []string{
		"config.yaml:2:10: year: there is no analysis", "a.md:1:25: year: no year",
		`a.md:2:1: notes: there are no notes`,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no error %q among:\n%v", want, err)
		}
	}
}

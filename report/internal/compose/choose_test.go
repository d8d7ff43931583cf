package compose_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// countsProject has a value that spells its own keys, for 12 areas in 3 years, and an analysis that copies it.
func countsProject(chapter string) string {
	rows := "area,year,age,population\n"
	for area := 1; area <= 12; area++ {
		for year := 2001; year <= 2003; year++ {
			for age := range 5 {
				rows += fmt.Sprintf("Area %d,%d,%d,%d\n", area, year, age, 100*area+10*(year-2000)+age)
			}
		}
	}
	project := "datasets: {head-counts: {file: counts.csv}}\n" +
		"analyses: {copy: {kind: table, title: People, data: head-counts}}\n-- counts.csv --\n" + rows
	if chapter == "" {
		return project
	}
	return project + "-- content/one.md --\n" + chapter + "\n"
}

func TestEachChoiceHasItsOwnRows(t *testing.T) {
	in := input(t, countsProject(`{{< table copy choose=year,area caption="Counts." >}}`))
	e := composed(t, in, locale.English()).Chapters[0].Exhibits[0]
	if want := "Counts: Area 1, 2003"; e.Caption != want {
		t.Errorf("the first caption is %q, want %q", e.Caption, want)
	}
	areas, years := e.Choices.Choosers[0], e.Choices.Choosers[1]
	if len(e.Choices.Picks) != 36 || !slices.Equal(years.Values, []string{"2003", "2002", "2001"}) {
		t.Fatalf("there are %d choices, in the years %v", len(e.Choices.Picks), years.Values)
	}
	for i, picks := range e.Choices.Picks {
		area, year, view := areas.Values[picks[0]], years.Values[picks[1]], e.Choices.View(i, nil)
		cell := view.Table.Reader().Cells(view.Table.Blocks[0].Lines[4])[1]
		want := strings.TrimPrefix(area, "Area ") + year[3:] + "4"
		if got := strings.ReplaceAll(string(cell.Text), ",", ""); got != want || view.Caption != "Counts: "+area+", "+year {
			t.Errorf("%s, %s: %q shows %s, want %s", area, year, view.Caption, got, want)
		}
	}
}

func TestACrowdedFigureGetsChoosersUnlessItsDataAreNotPublished(t *testing.T) {
	in := input(t, countsProject("{{< figure copy.table population >}}\n\n{{< figure head-counts population >}}\n\n"+
		"{{< figure copy.table population choose=none >}}"))
	for i, e := range composed(t, in, locale.English()).Chapters[0].Exhibits {
		cut := strings.Contains(strings.Join(e.Notes, " "), "groups are drawn")
		if want := i == 0; (e.Choices != nil) != want || cut == want {
			t.Errorf("%s has the choices %v and the notes %q", e.Name, e.Choices, e.Notes)
		}
	}
}

func TestChooseNamesAGrouping(t *testing.T) {
	_, err := compose.Book(input(t, countsProject("{{< table copy choose=yeer >}}")), locale.English())
	if err == nil || !strings.Contains(err.Error(), "one.md:1") || !strings.Contains(err.Error(), `did you mean "year"`) {
		t.Errorf("got %v", err)
	}
}

func TestARangeLeavesOutTheGroupsThatAreWarnedOf(t *testing.T) {
	in := input(t, countsProject(""))
	r := in.Results[1]
	doubtful := tidy.Key{{Name: "area", Value: tidy.Text("Area 12")}}
	r.Checks = append(r.Checks, result.Check{Name: "small-counts", Status: result.Warn, Group: doubtful})
	got := text(composed(t, in, locale.English()).Front)
	for _, want := range []string{"to 1,134 (Area 11, age 4).", "leaves out 5 figures", "Some checks need attention."} {
		if !strings.Contains(got, want) {
			t.Errorf("the title page lacks %q: %s", want, got)
		}
	}
}

func TestRepeatedChecksAreOneLineAndWarningsNameTheirGroups(t *testing.T) {
	in := input(t, countsProject(""))
	r := in.Results[1]
	for area := range 5 {
		group := tidy.Key{{Name: "area", Value: tidy.Text(fmt.Sprint("Area ", area+1))}}
		own := msg.Name(fmt.Sprint("Out by ", area))
		r.Checks = append(r.Checks,
			result.Check{Name: "noted", Status: result.Note, Group: group, Message: msg.Source("head-counts")},
			result.Check{Name: "warned", Status: result.Warn, Group: group, Message: msg.Name("Doubtful.")},
			result.Check{Name: "warned", Status: result.Warn, Group: group, Message: own})
	}
	got := text(composed(t, in, locale.English()).Back[0])
	if !strings.Contains(got, "Area 1; Area 2; Area 3; Area 4; Area 5. Doubtful.") ||
		strings.Count(got, "Out by") != 5 || strings.Count(got, "Head counts This applies to 5 groups.") != 1 {
		t.Errorf("the diagnostics say %s", got)
	}
}

func TestAProjectWithNoChaptersLeadsWithItsFinding(t *testing.T) {
	b := composed(t, input(t, countsProject("")), locale.English())
	const want = "Population (2003) ranges from 130 (Area 1, age 0) to 1,234 (Area 12, age 4)."
	if got := text(b.Subjects[0]); !strings.HasPrefix(got, want) {
		t.Errorf("the page starts %.100q, want %q", got, want)
	}
	if got := text(b.Front); !strings.Contains(got, "Main points") || !strings.Contains(got, want) {
		t.Errorf("the title page says %q", got)
	}
	if got := b.Subjects[1].Title; got != "Head counts" {
		t.Errorf("the dataset is called %q", got)
	}
}

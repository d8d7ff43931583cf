package compose_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/projecttest"
)

// input computes a project, given as to [projecttest.Write].
func input(t *testing.T, text string) compose.Input {
	t.Helper()
	project, err := config.Load(projecttest.Write(t, text))
	if err != nil {
		t.Fatal(err)
	}
	results, err := analysis.Run(t.Context(), project, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return compose.Input{Project: project, Results: results}
}

func composed(t *testing.T, in compose.Input, l *locale.Locale) *book.Book {
	t.Helper()
	b, err := compose.Book(in, l)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// text returns what a page says, with where its references lead, and the lines of its tables.
func text(p *book.Page) string {
	var out strings.Builder
	book.Visitor{
		Block: func(b book.Block) {
			if e, ok := b.(*book.Exhibit); ok {
				out.WriteString(exhibitText(e))
			}
		},
		Inline: func(in book.Inline) {
			out.WriteString(book.Words(in))
			if ref, ok := in.(book.CrossReference); ok {
				fmt.Fprintf(&out, "<%s#%s>", ref.Target.Page.Name, ref.Target.Anchor)
			}
		},
	}.Walk(p.Blocks)
	return out.String()
}

func exhibitText(e *book.Exhibit) string {
	if e.Unavailable != "" {
		return "[" + e.Unavailable + "]"
	}
	lines := []string{e.Name + " " + e.Caption}
	if e.Table != nil {
		for _, b := range e.Table.Blocks {
			for _, line := range b.Lines {
				var cells []string
				for _, c := range e.Table.Reader().Cells(line) {
					cells = append(cells, string(c.Text))
				}
				lines = append(lines, strings.Join(cells, "|"))
			}
		}
	}
	return "[" + strings.Join(slices.Concat(lines, e.Foot), "\n") + "]"
}

func says(t *testing.T, p *book.Page, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text(p), part) {
			t.Errorf("%s lacks %q:\n%.1500s", p.Name, part, text(p))
		}
	}
}

const twoChapters = `
datasets: {rates: {file: rates.csv}}
analyses: {t: {kind: life-table, data: rates}}
references: {g: {authors: ["Graunt, J.", "Petty, W."], year: 1662, title: Observations}}
-- rates.csv --
age,mx
60-64,0.02
65+,0.05
-- content/1-a.md --
{{< value t ex age=60 >}} years: @tbl-t, @sec-s, @eq-e [@g, p. 3].
-- content/2-b.md --
## S {#sec-s}

{{< table t id=t >}}

$$x$$ {#eq-e}
`

func TestOneComputationGivesABookInEachLanguage(t *testing.T) {
	in := input(t, twoChapters)
	german, err := locale.New("de")
	if err != nil {
		t.Fatal(err)
	}
	german.Words["Table {1}"], german.Words["{1} and {2}"] = "Tabelle {1}", "{1} und {2}"
	first, second := composed(t, in, german), composed(t, in, locale.English())
	says(t, first.Chapters[0], "22,86 years: Tabelle 2.1<b#tbl-t>", "(Graunt und Petty, 1662<")
	says(t, second.Chapters[0], "22.86 years: Table 2.1<b#tbl-t>, Section 2.1<b#sec-s>, Equation 2.1<b#eq-e> "+
		"(Graunt and Petty, 1662<references#ref-g>, p. 3).")
}

func TestTheBoundPagesAreTheChaptersOrElseTheAnalyses(t *testing.T) {
	withoutChapters, _, _ := strings.Cut(twoChapters, "-- content/")
	for project, want := range map[string]string{
		twoChapters: "index a b references glossary", withoutChapters: "index analyses/t glossary",
	} {
		var bound []string
		for _, p := range composed(t, input(t, project), locale.English()).Pages() {
			if p.Bound {
				bound = append(bound, p.Name)
			}
		}
		if got := strings.Join(bound, " "); got != want {
			t.Errorf("the bound pages are %s, want %s", got, want)
		}
	}
}

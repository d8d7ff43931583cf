package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

const themedProject = `
datasets: {rates: {file: rates.csv}}
analyses: {t: {kind: life-table, data: rates}}
-- rates.csv --
age,mx
60-64,0.02
65+,0.05
-- content/men.md --
Some words.

{{< table t >}}
{{< figure t ex >}}
`

func TestAnOwnTemplateChangesNothingElse(t *testing.T) {
	builtIn := builtFiles(t, projecttest.Write(t, themedProject))
	own := builtFiles(t, projecttest.Write(t, themedProject+"-- themes/monograph/templates/head.html --\n{{/* nothing */ -}}\n"))
	sameFiles(t, builtIn, own)
	for _, part := range []string{"Some words.", "<thead>", "<svg", `aria-current="page"`} {
		if !strings.Contains(builtIn["men.html"], part) {
			t.Errorf("the chapter lacks %s", part)
		}
	}
}

func TestAnOwnTemplateCanReadTheBody(t *testing.T) {
	page := builtFiles(t, projecttest.Write(t, themedProject+"-- themes/monograph/templates/layout.html --\n{{.Body}}|{{len .Body}}"))["men.html"]
	body := page[:strings.LastIndex(page, "|")]
	if want := fmt.Sprintf("%s|%d", body, len(body)); strings.TrimSpace(page) != want || !strings.Contains(body, "<thead>") {
		t.Errorf("got %q, want a chapter and then its length", page)
	}
}

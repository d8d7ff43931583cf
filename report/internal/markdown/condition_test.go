package markdown

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/diag"
)

var shorthand = strings.NewReplacer(
	"YES", "{{< if value yes >}}", "NO", "{{< if value no >}}", "ELSE", "{{< else >}}", "END", "{{< end >}}",
	"CLAIM", "{{< claim value yes >}}")

func chosen(t *testing.T, text string) *Document {
	t.Helper()
	doc, err := NewParser(false).Parse([]byte(shorthand.Replace(text)), "a.md")
	if err == nil {
		doc, err = doc.Choose(echo{})
	}
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return doc
}

func TestAChapterReadsAsIfWrittenWithoutItsConditions(t *testing.T) {
	for text, plain := range map[string]string{
		"a YESbELSEcEND d":                         "a b d",
		"a NO b ELSE c END d":                      "a c d",
		"a NObEND c":                               "a c",
		"a NObEND NOcEND.":                         "a.",
		"a YES b END, c":                           "a b, c",
		"a, NObEND.":                               "a.",
		"a, NObEND, c":                             "a, c",
		"a: NObEND.":                               "a.",
		"A. NOBEND. C.":                            "A. C.",
		"a (NObEND) c":                             "a c",
		"a (b, NOcEND).":                           "a (b).",
		"a **NObEND**.":                            "a.",
		"**a**NObEND c":                            "**a** c",
		"*a YESb END* c":                           "*a b* c",
		"a NObEND : c":                             "a : c",
		"a &amp; NObEND.":                          "a &amp;.",
		"a\nNObEND.":                               "a.",
		"a\nNObEND\nc":                             "a\nc",
		"a NObEND\nc":                              "a\nc",
		"a YES b END  \nc":                         "a b  \nc",
		"a\n\nNObEND.\n\nc":                        "a\n\nc",
		"a\n\nCLAIM\n\nb CLAIM.":                   "a\n\nb.",
		"- a\n- NObEND\n- c":                       "- a\n- c",
		"- a\n- NObEND.\n- CLAIM\n- c":             "- a\n- c",
		"1. a\nNO\n1. b\nEND\n1. c":                "1. a\n1. c",
		"- a\nYES\n- b\nEND\n- c":                  "- a\n- b\n- c",
		"a\n- YES\n  b\n  END\n- c":                "a\n- b\n- c",
		"a\n\n- NObEND\n\nc":                       "a\n\nc",
		"> a\n> NO\n> b\n> END\n> c":               "> a\n> c",
		"|a|\n|-|\nNO\n|b|\nELSE\n|c|\nEND":        "|a|\n|-|\n|c|",
		"NO\n## A {#x}\nELSE\n## B {#x}\nEND":      "## B {#x}",
		"## NOaEND\n\nb":                           "b",
		"NOaYESbELSEcENDELSEYESdNOeENDELSEfENDEND": "d",
		"NO\n{{< table t >}}\nEND\na":              "a",
		"YES\n$$\nx\n$$\nEND":                      "$$\nx\n$$",
		"NOa[^1]END b[^2]\n\n[^1]: c\n[^2]: d":     "b[^2]\n\n[^2]: d",
		"a {{< if value\n  no >}}b END c":          "a c",
	} {
		got, want := chosen(t, text), chosen(t, plain)
		if diff := cmp.Diff(want.Blocks(echo{}), got.Blocks(echo{})); diff != "" {
			t.Errorf("%q became %q, want %q", text, got.source, plain)
		}
	}
}

func TestAConditionWithinCodeIsOnlyShown(t *testing.T) {
	want := []book.Block{book.Paragraph{Inlines: []book.Inline{book.Code("{{< end >}}")}}}
	if diff := cmp.Diff(want, chosen(t, "`END`").Blocks(echo{})); diff != "" {
		t.Error(diff)
	}
}

func TestTheTitleMayBeChosen(t *testing.T) {
	for text, want := range map[string]string{
		"NO\n# A\nELSE\n# B {{< year t >}}\nEND\n":              "B <year>",
		"# A NO b END {{</* year */>}}":                         "A {{< year >}}",
		"---\ntitle: A, NO b END ({{< year t >}})\n---\nNOaEND": "A, (<year>)",
		"text": "file",
	} {
		if got := chosen(t, text).Title(echo{}, "file"); got != want {
			t.Errorf("the title of %q is %q, want %q", text, got, want)
		}
	}
}

func TestEveryFaultOfNestingIsReportedAtItsPlace(t *testing.T) {
	const text = "a END\nYESa\nELSE ELSE END\n{{< if chnage t >}}a END\n{{< if >}}{{< else if >}}END\n" +
		"$CLAIM$ {{< table t id={{< year t >}}\n\n{{< table t note=\"b ELSE\" >}} NO"
	_, err := NewParser(false).Parse([]byte(shorthand.Replace(text)), "a.md")
	wanted := []string{
		"a.md:1:3: this end belongs to no if", "a.md:3:14: the if on line 2 has an else already",
		`a.md:4:1: an if cannot test "chnage"; did you mean "change"?`, "a.md:5:1: an if needs a test",
		"a.md:5:11: an else takes no test", "a.md:6:2: a claim cannot stand within a formula",
		"a.md:6:27: id is plain text",
		"a.md:8:21: this else belongs to no if", "a.md:8:39: this if never ends; put {{< end >}}",
	}
	for _, want := range wanted {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no error %q among:\n%v", want, err)
		}
	}
	if n := len(diag.Flatten(err, diag.Pos{})); n != len(wanted) {
		t.Errorf("%d errors, want %d:\n%v", n, len(wanted), err)
	}
}

func TestValuesAndNestedDirectivesKeepTheirQuotes(t *testing.T) {
	const text = `{{< table t area="A, B",C,"D E",'s-F caption="Of {{< value t ex area="G H" >}}." >}}`
	d, length, err := parseDirective(text)
	if err != nil || length != len(text) {
		t.Fatalf("read %d of %d bytes: %v", length, len(text), err)
	}
	got := append(d.Params[0].Values, d.Params[1].Value)
	if diff := cmp.Diff([]string{"A, B", "C", "D E", "'s-F", `Of {{< value t ex area="G H" >}}.`}, got); diff != "" {
		t.Error(diff)
	}
}

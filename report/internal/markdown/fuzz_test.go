package markdown

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report/internal/book"
)

func TestDirectiveSyntax(t *testing.T) {
	const text = `{{<table t.summary sex=male,female "x y" caption="Say \"when\" >}} now" note=“curly”>}}`
	got, length, err := parseDirective(text + " and more")
	if err != nil || length != len(text) {
		t.Fatalf("read %d of %d bytes: %v", length, len(text), err)
	}
	want := &Directive{Name: Table, Words: []string{"t.summary", "x y"}, Params: []Param{
		{Key: "sex", Value: "male,female", Values: []string{"male", "female"}},
		{Key: "caption", Value: `Say "when" >}} now`, Values: []string{`Say "when" >}} now`}},
		{Key: "note", Value: "curly", Values: []string{"curly"}},
	}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// FuzzChapter checks that no chapter panics, or lets markup or a script through.
func FuzzChapter(f *testing.F) {
	for _, seed := range []string{
		"{{< table t id=a caption=\"b\" >}}\n{{< figure t qx >}}",
		"---\ntitle: a\n---\n# b {#sec-c}\n@tbl-a [see @b, p. 3; @c]",
		"$a {{< value t ex >}}$ $5\n\n$$\nb\n$$ {#eq-c}",
		"- > [a](b.md#c) ![{{< value t ex >}}](d.png)[^e]\n\n[^e]: <script>x</script>",
		"| a |\n|---|\n| {{< value t ex >}} |", "{{</* value */>}} {{< value \"",
		"<div>\n{{< table t >}}\n</div>", "[a](javascript:alert(1))",
		"a, ({{< if value yes >}}b{{< else >}}*{{< if count t >}}c{{< end >}}*{{< end >}}).{{< claim year t >}}",
		"- {{< if value no >}}a{{< end >}}.\n{{< if value yes >}}\n> ## b\n{{< end >}}",
		"{{< else >}}{{< end >}}{{< if",
		"---\ntitle: a {{< if value yes >}}{{< year t >}}{{< end >}}\n---\n# {{< if value no >}}a{{< end >}}.",
		"{{< headline t ex a=\"b c\",d label=\"{{< value t ex e=\"f\" >}}\" >}}\n\n{{< notes t method >}}",
		"<{{< if value no >}} {{< end >}}script>[a](java{{< claim value yes >}}script:b)",
	} {
		f.Add(seed)
	}
	parser := NewParser(false)
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\r") {
			return // textfile never passes these on
		}
		doc, err := parser.Parse([]byte(text), "a.md")
		// A chapter with errors is run too, to find any others.
		doc, later := doc.Choose(echo{})
		doc.Title(echo{}, "")
		for _, err := range []error{err, later} {
			if err != nil && !strings.HasPrefix(err.Error(), "a.md:") {
				t.Fatalf("the error has no place: %v", err)
			}
		}
		book.Visitor{
			Block: func(b book.Block) {
				if _, raw := b.(book.RawHTML); raw {
					t.Fatalf("the page holds markup: %s", b)
				}
			},
			Inline: func(in book.Inline) {
				link, isLink := in.(book.Link)
				if _, raw := in.(book.RawHTML); raw || isLink && strings.HasPrefix(link.Target.URL, "javascript:") {
					t.Fatalf("the page holds %v", in)
				}
			},
		}.Walk(doc.Blocks(echo{}))
	})
}

// echo answers each question with what was asked.
type echo struct{}

func (echo) Words(d *Directive) string           { return "<" + d.Name + ">" }
func (echo) Exhibit(d *Directive) *book.Exhibit  { return &book.Exhibit{Name: d.Name} }
func (echo) Blocks(*Directive) []book.Block      { return nil }
func (echo) Holds(d *Directive) (holds, ok bool) { return slices.Contains(d.Words, "yes"), true }
func (echo) Section(h *Heading) string           { return h.Text }
func (echo) Equation(eq *Equation) string        { return eq.ID }
func (echo) Link(l *Link) *book.Target           { return &book.Target{File: l.Destination} }

func (echo) Paragraph(say func() []book.Inline) []book.Inline { return say() }

func (echo) Reference(r *Reference) *book.Span {
	return &book.Span{Inlines: []book.Inline{book.Text(r.Items[0].Key)}}
}

func TestAChapterBecomesBlocks(t *testing.T) {
	const text = "# Title\n\n# One\n\n@a{{< table t >}}[b](c.md)\n\n$$x = {{< value t ex >}}$$\n\n<!-- gone -->\n"
	doc, err := NewParser(false).Parse([]byte(text), "a.md")
	if err != nil || doc.Front.Title != "Title" {
		t.Fatalf("the title is %q: %v", doc.Front.Title, err)
	}
	words := func(text book.Text) []book.Inline { return []book.Inline{text} }
	want := []book.Block{
		book.Heading{Level: 2, ID: "one", Number: "One", Inlines: words("One")},
		book.Paragraph{Inlines: []book.Inline{&book.Span{Inlines: words("a")}}},
		&book.Exhibit{Name: Table},
		book.Paragraph{Inlines: []book.Inline{book.Link{Target: &book.Target{File: "c.md"}, Inlines: words("b")}}},
		book.Formula{TeX: "x = <value>"},
	}
	if diff := cmp.Diff(want, doc.Blocks(echo{})); diff != "" {
		t.Error(diff)
	}
}

func TestEscapesAreResolvedOnce(t *testing.T) {
	if got := unescape([]byte(`\* \&amp; &amp;lt; &#065; &#x41; &none; \a`)); got != `* &amp; &lt; A A &none; \a` {
		t.Errorf("got %s", got)
	}
}

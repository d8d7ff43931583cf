package compose

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A resolver is the [markdown.Resolver] of one page. It numbers what the text holds, in reading order.
type resolver struct {
	*composer
	chapter   *chapter
	sections  [2]int // at levels 2 and 3
	equations int
	withheld  int // how many directives have had a withheld figure to give
	errs      diag.List
}

// resolve gives a chapter its blocks, with all that depends on no other page.
func (c *composer) resolve(ch *chapter) error {
	r := &resolver{composer: c, chapter: ch}
	doc, err := ch.doc.Choose(r)
	r.errs.Add(err)
	if ch.area == nil && ch != c.front {
		r.entitle(doc)
	}
	ch.Blocks = c.withClosingNotes(ch, c.withCaution(ch, doc.Blocks(r)))
	return inReadingOrder(r.errs.Err())
}

// entitle gives a chapter its title and description, with their directives run.
func (r *resolver) entitle(doc *markdown.Document) {
	r.chapter.Title, r.chapter.Description = doc.Title(r, r.chapter.Title), doc.Description(r)
}

func inReadingOrder(err error) error {
	all := diag.Flatten(err, diag.Pos{})
	slices.SortStableFunc(all, func(a, b *diag.Error) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	var errs diag.List
	for _, one := range all {
		errs.Add(one)
	}
	return errs.Err()
}

// call prepares a directive, running any that its caption and the like hold.
func (r *resolver) call(d *markdown.Directive) *call {
	made := r.newCall(r.chapter, d)
	for _, param := range d.Params {
		if _, isSetting := made.given[param.Key]; isSetting && param.Phrase != nil {
			made.given[param.Key] = param.Phrase.Say(r)
		}
	}
	return made
}

// place notes something that @id can refer to.
func (r *resolver) place(id, name string, pos diag.Pos) {
	at := book.Target{Page: r.chapter.Page, Anchor: id}
	r.chapter.places = append(r.chapter.places, &target{book.CrossReference{Name: name, Target: at}, pos})
}

func (r *resolver) Words(d *markdown.Directive) string {
	words, err := r.call(d).words()
	r.errs.Add(diag.Prefix(err, d.Pos, d.Name+": "))
	if strings.Contains(words, tidy.ConfidentialMark) && r.Project.Disclosure != nil {
		r.withheld++
	}
	return words
}

func (r *resolver) Holds(d *markdown.Directive) (holds, ok bool) {
	t := r.newTest(r.chapter, d.Test)
	holds, now, err := t.run()
	switch {
	case err != nil:
		r.chapter.unsure = true
		r.errs.Add(diag.Prefix(err, d.Pos, d.Name+" "+d.Test.Name+": "))
	case !holds && d.Name == markdown.Claim:
		r.errs.Add(t.falseClaim(now))
	}
	return holds, err == nil
}

func (r *resolver) Blocks(d *markdown.Directive) []book.Block {
	call := r.call(d)
	run := call.notes
	switch d.Name {
	case markdown.Headline:
		run = call.headline
	case markdown.Calculator:
		run = call.calculator
	}
	blocks, err := run()
	r.errs.Add(diag.Prefix(err, d.Pos, d.Name+": "))
	return blocks
}

func (r *resolver) Exhibit(d *markdown.Directive) *book.Exhibit {
	call := r.call(d)
	e, err := call.exhibit()
	if err != nil {
		r.errs.Add(diag.Prefix(err, d.Pos, d.Name+": "))
		// It keeps its place, so that references to it raise no errors of their own.
		e = r.newExhibit(r.chapter.Page, exhibitKinds[d.Name], call.label())
	}
	if call.label().id != "" {
		r.place(e.ID, e.Name, d.Pos)
	}
	return e
}

func (r *resolver) Section(h *markdown.Heading) string {
	p, number := r.chapter.Page, ""
	switch {
	case p.Number == "":
	case h.Level == 2:
		r.sections = [2]int{r.sections[0] + 1, 0}
		number = fmt.Sprintf("%s.%d", p.Number, r.sections[0])
	case h.Level == 3 && r.sections[0] > 0:
		r.sections[1]++
		number = fmt.Sprintf("%s.%d.%d", p.Number, r.sections[0], r.sections[1])
	}
	p.Sections = append(p.Sections, book.Section{Level: h.Level, ID: h.ID, Number: number, Title: h.Text})
	switch {
	case !strings.HasPrefix(h.ID, "sec-"):
	case number == "":
		r.place(h.ID, h.Text, h.Pos)
	default:
		r.place(h.ID, r.say("Section %s", msg.Name(number)), h.Pos)
	}
	return number
}

func (r *resolver) Equation(eq *markdown.Equation) string {
	r.equations++
	number := numberOn(r.chapter.Page, r.equations)
	r.place(eq.ID, r.say("Equation %s", msg.Name(number)), eq.Pos)
	return number
}

func (r *resolver) Reference(ref *markdown.Reference) *book.Span {
	span := &book.Span{}
	r.chapter.references = append(r.chapter.references, pendingReference{ref, span})
	return span
}

func (r *resolver) Link(link *markdown.Link) *book.Target {
	to := &book.Target{}
	r.chapter.links = append(r.chapter.links, pendingLink{link, to})
	return to
}

// numberOn returns the number of the n-th thing of its kind on a page: "3.1".
func numberOn(p *book.Page, n int) string {
	return strings.TrimPrefix(p.Number+"."+strconv.Itoa(n), ".")
}

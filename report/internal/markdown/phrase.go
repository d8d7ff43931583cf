package markdown

import (
	"cmp"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
)

// A Phrase is plain text that may hold directives, such as a title or a caption. The zero Phrase is empty.
type Phrase struct {
	text  []byte
	spans []span
}

// HasDirective reports whether a text would be changed by being read as a [Phrase].
func HasDirective(text string) bool { return strings.Contains(text, opener) }

// ParsePhrase reads a text that was given at a place. Beside an error, it returns what could be read.
func ParsePhrase(text string, pos diag.Pos) (Phrase, error) {
	return parsePhrase(text, func() diag.Pos { return pos })
}

// parsePhrase asks next for the place of each directive in turn.
func parsePhrase(text string, next func() diag.Pos) (Phrase, error) {
	var p Phrase
	var errs diag.List
	for i := strings.Index(text, opener); i >= 0; i = strings.Index(text, opener) {
		pos := next()
		p.text, text = append(p.text, text[:i]...), text[i:]
		if shown, length := escapedDirective(text); length > 0 {
			p.text, text = append(p.text, shown...), text[length:]
			continue
		}
		d, length, err := parseDirective(text)
		if err != nil {
			return Phrase{}, diag.Prefix(err, pos, "")
		}
		if d.setPos(pos); d.IsBlock() {
			errs.Addf(pos,
				"%s cannot stand within a title or a caption; give it a line of its own in a chapter", d.called())
		} else {
			p.add(d)
		}
		text = text[length:]
	}
	p.text = append(p.text, text...)
	errs.Add(checkNesting(p.spans))
	return p, errs.Err()
}

// add appends a directive, which stands as an ellipsis until it is run.
func (p *Phrase) add(d *Directive) {
	start := len(p.text)
	p.text = append(p.text, "…"...)
	p.spans = append(p.spans, span{start, len(p.text), d})
}

// String returns the text with an ellipsis for each directive.
func (p Phrase) String() string { return strings.TrimSpace(string(p.text)) }

// Say returns the text with its directives run. What they say is never read again.
func (p Phrase) Say(speaker Speaker) string {
	if len(p.spans) == 0 {
		return string(p.text)
	}
	var out strings.Builder
	c, spans := choose(p.text, p.spans, speaker), p.spans
	for i, origin := range c.origins {
		for len(spans) > 0 && spans[0].end <= origin {
			spans = spans[1:]
		}
		if len(spans) == 0 || origin < spans[0].start {
			out.WriteByte(c.text[i])
		} else if origin == spans[0].start {
			out.WriteString(speaker.Words(spans[0].Directive))
		}
	}
	return out.String()
}

// Title returns the chapter's title, from its front matter or its first heading, or else the fallback.
func (d *Document) Title(speaker Speaker, fallback string) string {
	title := d.title.Say(speaker)
	if d.titleIsHeading {
		title = strings.TrimSpace(title)
	}
	return cmp.Or(title, fallback)
}

// Description returns the description in the chapter's front matter.
func (d *Document) Description(speaker Speaker) string { return d.description.Say(speaker) }

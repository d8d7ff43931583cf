package site

import (
	"html/template"
	"strings"

	"github.com/graunt/graunt/report/internal/lazy"
)

const rightToLeft = `\p{Hebrew}\p{Arabic}\p{Syriac}\p{Thaana}\p{Nko}`

// markupOrRun matches an element that cannot hold others, a tag, or else a run of text that is written from the right.
var markupOrRun = lazy.Regexp(`(?s)<svg.*?</svg>|<script.*?</script>|<style.*?</style>|<option.*?</option>|` +
	`<textarea.*?</textarea>|<span class="math.*?</span>|<[^>]*>|` +
	`[` + rightToLeft + `](?:(?:&#?\w+;|[^\pL<&])*[` + rightToLeft + `]\pM*)*`)

// isolate wraps in <bdi> what is written from the right on a page that is not.
// A browser would otherwise put the year that follows such a label before it.
func (s *site) isolate(markup template.HTML) template.HTML {
	if s.locale.RightToLeft() || !mayBeRightToLeft(string(markup)) {
		return markup
	}
	return template.HTML(markupOrRun().ReplaceAllStringFunc(string(markup), func(match string) string {
		if strings.HasPrefix(match, "<") {
			return match
		}
		return "<bdi>" + match + "</bdi>"
	}))
}

// mayBeRightToLeft looks for the bytes with which UTF-8 starts U+0580 to U+07FF, where those scripts lie.
func mayBeRightToLeft(text string) bool {
	for lead := byte(0xD6); lead <= 0xDF; lead++ {
		if strings.IndexByte(text, lead) >= 0 {
			return true
		}
	}
	return false
}

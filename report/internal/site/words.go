package site

import (
	"path"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/locale"
)

// loadLocale takes the words of the language, then of its region, then of the configuration.
func (s *site) loadLocale() error {
	settings := s.Project.Site
	l, err := locale.New(settings.Language)
	if err != nil {
		return diag.Prefix(err, s.Project.Places.At("site.language"), "")
	}
	base, _, _ := strings.Cut(settings.Language, "-")
	for _, tag := range slices.Compact([]string{strings.ToLower(base), settings.Language}) {
		words, err := s.theme.words("words/" + tag + ".yaml")
		if err != nil {
			return err
		}
		addWords(l, words)
	}
	addWords(l, settings.Words)
	if settings.Numbers.Decimal != nil {
		l.Decimal = *settings.Numbers.Decimal
	}
	if settings.Numbers.Thousands != nil {
		l.Thousands = *settings.Numbers.Thousands
	}
	if l.Decimal == "" || l.Decimal == l.Thousands || strings.ContainsAny(l.Decimal+l.Thousands, `<>&"\0123456789`) {
		return diag.Errorf(s.Project.Places.At("site.numbers"),
			"numbers could not be read with the decimal mark %q and the thousands mark %q; "+
				"give two different punctuation marks", l.Decimal, l.Thousands)
	}
	s.locale = l
	return nil
}

// words reads a file of words, if the theme has it.
func (t *theme) words(name string) (words config.Map[string], err error) {
	if _, ok := t.files[name]; !ok {
		return nil, nil
	}
	text, err := t.read(name)
	if err != nil {
		return nil, err
	}
	node, err := config.Parse(text, t.project.Name(path.Join(ThemeDir, name)))
	if err == nil {
		_, err = config.Decode(node, &words)
	}
	return words, err
}

// labels are the words that stand before a value, with what follows them in the key of the whole.
// Words for the label alone give the whole, in the order of English.
var labels = map[string]string{
	"Table": " {1}", "Figure": " {1}", "Chapter": " {1}", "Section": " {1}", "Equation": " {1}", "Analysis": " {1}",
	"Source:": " {1}",
}

// plurals are the keys with plural forms for which the plural alone serves as a key too.
var plurals = map[string]string{
	"{1} rows were read.":     "{1} {1|row was|rows were} read.",
	"{1} values, {2} missing": "{1} {1|value|values}, {2} missing",

	"{1} of {2} rows are shown; the CSV file has them all.": "{1} of {2} rows {1|is|are} shown; " +
		"the CSV file has them all.",
	"{1} more like these are listed only in the CSV file.": "{1} more like these {1|is|are} " +
		"listed only in the CSV file.",
}

// addWords lays words over those that the locale has. Among them, a whole key comes before its short form.
func addWords(l *locale.Locale, words config.Map[string]) {
	for _, e := range words {
		if rest, ok := labels[e.Key]; ok {
			l.Words[e.Key+rest] = e.Value + rest
		}
		if key, ok := plurals[e.Key]; ok {
			l.Words[key] = e.Value
		}
	}
	for _, e := range words {
		l.Words[e.Key] = e.Value
	}
}

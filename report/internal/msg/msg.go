// Package msg holds the sentences of a report as data: a key and its arguments,
// put into a language only when a page is made.
//
//	msg.T("Life expectancy at age %g is %.1f years.", x, e)
//	msg.T("%d {1|row was|rows were} left out: %s.", len(labels), msg.Some(labels, 4))
//
// A format is a constant and a whole sentence or heading, with the verbs of
// package fmt. Its key, by which words replace it, has {1}, {2} and so on in
// their place. {1|row|rows} takes the form that argument 1, a number or a list,
// calls for. Where the words differ by case, write one sentence for each case.
//
// An argument is a number, a [Text] that is a name, a list or a heading, a
// [Localiser] such as the key of a group, or a [fmt.Stringer] with no words in
// it, such as an age group. A string takes the verb %q, or goes through [Name],
// [Label] or [Source]. Arguments are kept, so they must not change afterwards.
package msg

import (
	"cmp"
	"reflect"

	"github.com/graunt/graunt/report/internal/locale"
)

// A Key is English that can be translated. Every Key starts as a constant,
// which is how the test of this package finds and lists them all.
type Key string

// A Localiser words itself in a language.
type Localiser interface {
	In(l *locale.Locale) string
}

// A Text is words that are not yet in a language. The zero Text is empty. Two
// Texts with arguments are == only if one is a copy of the other.
type Text struct {
	text  string // the format, the name or the label
	args  *[]any // as package fmt takes them
	items int32  // of a list, shown or not
	form  form
}

type form uint8

const (
	sentence form = iota
	name
	label
	source
	paragraph
	commaList
	andList
	semicolonList
	lowered
)

// T returns a sentence or a heading.
func T(format Key, args ...any) Text {
	if len(args) == 0 {
		return Text{text: string(format)}
	}
	return Text{text: string(format), args: &args}
}

// Name returns text that is the same in every language: a file, an option, an author's own words.
func Name(s string) Text { return verbatim(name, s) }

// Label returns a label from the data or the configuration, which the site's words may replace whole.
func Label(s string) Text { return verbatim(label, s) }

// Source returns the name of a dataset or an analysis, as the configuration
// has it. The terminal shows that, and a page its title.
func Source(s string) Text { return verbatim(source, s) }

func verbatim(f form, s string) Text {
	if s == "" {
		return Text{}
	}
	return Text{form: f, text: s}
}

// Join returns whole sentences one after another. Empty ones are left out.
func Join(sentences ...Text) Text {
	parts := make([]any, 0, len(sentences))
	for _, s := range sentences {
		if s.form == paragraph {
			parts = append(parts, *s.args...)
		} else if !s.IsZero() {
			parts = append(parts, s)
		}
	}
	if len(parts) == 0 {
		return Text{}
	}
	return Text{form: paragraph, args: &parts}
}

// Sentences returns the parts that [Join] put together, or else the text itself.
func (t Text) Sentences() []Text {
	switch {
	case t.IsZero():
		return nil
	case t.form != paragraph:
		return []Text{t}
	}
	parts := make([]Text, len(*t.args))
	for i, part := range *t.args {
		parts[i], _ = part.(Text)
	}
	return parts
}

// InSentence returns a heading as it is written within a sentence: in lower
// case, unless the language capitalises its nouns.
func InSentence(heading Text) Text { return Text{form: lowered, args: &[]any{heading}} }

// IsZero reports whether the text is empty.
func (t Text) IsZero() bool { return t == Text{} }

// Equal reports whether two texts have the same key and read the same.
func (t Text) Equal(other Text) bool {
	if t.text != other.text {
		return false
	}
	return t.form == other.form && reflect.DeepEqual(t.args, other.args) || t.String() == other.String()
}

// english has no words, and is only read.
var english = locale.English()

// String returns the text in English, for the terminal and for errors.
func (t Text) String() string { return t.In(english) }

// In returns the text in a language. Its finished English serves as a key too,
// so that an author can replace one sentence as it stands on the page.
func (t Text) In(l *locale.Locale) string {
	switch t.form {
	case name:
		return t.text
	case label:
		return l.T(t.text)
	case source:
		return cmp.Or(l.Titles[t.text], t.text)
	case lowered:
		return l.InSentence(word((*t.args)[0], "%v", l).Text)
	case commaList, andList, semicolonList, paragraph:
		return t.list(l)
	}
	if t.args != nil && len(l.Words) > 0 {
		if words, ok := l.Words[t.String()]; ok {
			return words
		}
	}
	key, verbs := Key(t.text).Parse()
	if t.args == nil {
		return l.T(key)
	}
	values := make([]locale.Value, 0, 8)
	for i, arg := range *t.args {
		values = append(values, word(arg, verbOf(verbs, i), l))
	}
	return l.Say(key, values)
}

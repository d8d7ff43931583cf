package msg

import (
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/locale"
)

// And lists items as prose does: "a, b and c". They are what a sentence takes
// as arguments; strings stand as they are.
func And[E any](items []E) Text { return listOf(andList, items) }

// List lists items with commas alone: "a, b, c".
func List[E any](items []E) Text { return listOf(commaList, items) }

// Series lists items that may have commas of their own, as titles do: "a; b; c".
func Series[E any](items []E) Text { return listOf(semicolonList, items) }

// Some lists the first few items: "a, b, c and 4 more".
func Some[E any](items []E, most int) Text {
	if len(items) <= most {
		return List(items)
	}
	some := T("%s and %d more", List(items[:most]), len(items)-most)
	some.items = int32(len(items))
	return some
}

// Labels returns [Label] of each string.
func Labels(labels []string) []Text {
	texts := make([]Text, len(labels))
	for i, s := range labels {
		texts[i] = Label(s)
	}
	return texts
}

func listOf[E any](f form, items []E) Text {
	args := make([]any, len(items))
	for i, item := range items {
		args[i] = item
	}
	return Text{form: f, args: &args, items: int32(len(items))}
}

func (t Text) list(l *locale.Locale) string {
	items := make([]string, 0, 8)
	for _, item := range *t.args {
		items = append(items, word(item, "%v", l).Text)
	}
	switch last := len(items) - 1; {
	case t.form == paragraph:
		return strings.Join(items, " ")
	case t.form == semicolonList:
		return strings.Join(items, l.Semicolon())
	case t.form == andList && last > 0:
		return T("%s and %s", Name(strings.Join(items[:last], ", ")), Name(items[last])).In(l)
	}
	return strings.Join(items, ", ")
}

// length returns the number that chooses a plural form for a list, or "" for any other text.
func (t Text) length() string {
	if t.items == 0 {
		return ""
	}
	return strconv.Itoa(int(t.items))
}

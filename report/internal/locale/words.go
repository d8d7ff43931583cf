package locale

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
)

// T returns the words for an English text.
func (l *Locale) T(english string) string {
	if words, ok := l.Words[english]; ok {
		return words
	}
	return english
}

// A Value fills a slot of a text.
type Value struct {
	Text string
	// Number, written with a decimal point and no grouping, chooses among plural forms.
	Number string
}

// Fill is [Locale.Say] for values that are written already, as a template has them.
func (l *Locale) Fill(english string, texts ...string) string {
	values := make([]Value, len(texts))
	for i, text := range texts {
		plain := text
		if l.Thousands != "" {
			plain = strings.ReplaceAll(text, l.Thousands, "")
		}
		values[i] = Value{text, strings.Replace(plain, l.Decimal, ".", 1)}
	}
	return l.Say(english, values)
}

// Say returns the words for an English text, with {1}, {2} and so on replaced
// by the values, and {1|row|rows} by the plural form that value 1 calls for.
// Any other braces stay as they are.
func (l *Locale) Say(english string, values []Value) string {
	rest, translated := l.Words[english]
	tag := l.tag
	if !translated {
		rest, tag = english, language.English
	}
	out := make([]byte, 0, 256)
	for {
		before, after, _ := strings.Cut(rest, "{")
		slot, after, closed := strings.Cut(after, "}")
		if !closed {
			return string(append(out, rest...))
		}
		out = append(out, before...)
		index, forms, isPlural := strings.Cut(slot, "|")
		switch n, err := strconv.Atoi(index); {
		case err != nil || n < 1 || n > len(values):
			out = append(out, '{')
			after = rest[len(before)+1:]
		case isPlural:
			out = append(out, pluralForm(tag, values[n-1].Number, strings.Split(forms, "|"))...)
		default:
			out = append(out, values[n-1].Text...)
		}
		rest = after
	}
}

// Plural returns the form of a word, such as area or areas, that goes with a number as it is shown.
func (l *Locale) Plural(x float64, decimals int, forms []string) string {
	return pluralForm(l.tag, (&Locale{Decimal: "."}).Number(x, decimals), forms)
}

// pluralForm chooses among forms that stand in the order of Unicode's CLDR:
// zero, one, two, few, many, other, less those that the language lacks. The
// last form serves for any that are not given, and for what is no number.
func pluralForm(tag language.Tag, number string, forms []string) string {
	place := len(forms) - 1
	if form, ok := formOf(tag, number); ok {
		if i := slices.Index(formsOf(tag), form); i >= 0 {
			place = min(place, i)
		}
	}
	return forms[place]
}

func formOf(tag language.Tag, number string) (plural.Form, bool) {
	whole, fraction, _ := strings.Cut(strings.TrimLeft(number, "+-−"), ".")
	digits := []byte(whole + fraction)
	for i := range digits {
		if digits[i] -= '0'; digits[i] > 9 {
			return plural.Other, false
		}
	}
	return plural.Cardinal.MatchDigits(tag, digits, len(whole), len(fraction)), len(digits) > 0
}

var formsByLanguage sync.Map

// formsOf returns the plural forms that a language has. The library does not
// list them, but every one occurs among the first hundred numbers and their halves.
func formsOf(tag language.Tag) []plural.Form {
	if known, ok := formsByLanguage.Load(tag); ok {
		forms, _ := known.([]plural.Form)
		return forms
	}
	used := map[plural.Form]bool{plural.Other: true}
	for n := range 101 {
		for _, fraction := range []string{"", ".5"} {
			form, _ := formOf(tag, strconv.Itoa(n)+fraction)
			used[form] = true
		}
	}
	all := []plural.Form{plural.Zero, plural.One, plural.Two, plural.Few, plural.Many, plural.Other}
	forms := slices.DeleteFunc(all, func(form plural.Form) bool { return !used[form] })
	formsByLanguage.Store(tag, forms)
	return forms
}

// InSentence writes a heading as it stands within a sentence: in lower case,
// except in the languages that capitalise their nouns.
func (l *Locale) InSentence(heading string) string {
	if base, _ := l.tag.Base(); base.String() == "de" || base.String() == "lb" {
		return heading
	}
	return strings.ToLower(heading)
}

// Semicolon returns what stands between items that have commas of their own. French has a space before it.
func (l *Locale) Semicolon() string {
	if base, _ := l.tag.Base(); base.String() == "fr" {
		return "\u00a0; "
	}
	return "; "
}

package tidy

import (
	"strings"

	"github.com/graunt/graunt/report/internal/lazy"
)

// Meta says how a column is shown and what it may hold.
type Meta struct {
	Label  string // the heading, in words
	Symbol Symbol // shown in place of the label where there is one
	// Meaning explains a symbol in the glossary, where the label is not enough.
	Meaning string
	Part    string // where neighbouring columns share a heading, the word that tells them apart
	Digits  int    // decimals shown, or AutoDigits
	// Count is true for people, events and years lived: never negative, and
	// added up when ages are pooled.
	Count bool
}

const (
	// AutoDigits lets the size of a column's numbers choose its decimals.
	AutoDigits = -1
	// OwnDigits shows each cell to seven significant digits, for a column that mixes measures.
	OwnDigits = -2
)

// A Symbol is a letter with subscripts before and after it, as in ₙqₓ.
type Symbol struct {
	Before, Letter, After string
}

var vocabulary = map[string]Meta{
	"age": {Label: "Age", Digits: AutoDigits},
	"n": {Label: "Width of the age group", Symbol: Symbol{"", "n", ""}, Digits: AutoDigits,
		Meaning: "The width of an age group in years. The group runs from exact age x up to x + n."},
	"mx": {Label: "Death rate", Symbol: Symbol{"n", "m", "x"}, Digits: 5,
		Meaning: "The death rate: deaths in the age group for each year lived in it."},
	"qx": {Label: "Probability of dying", Symbol: Symbol{"n", "q", "x"}, Digits: 5,
		Meaning: "The probability that someone alive at age x dies before age x + n."},
	"px": {Label: "Probability of surviving", Symbol: Symbol{"n", "p", "x"}, Digits: 5},
	"ax": {Label: "Years lived by those who die", Symbol: Symbol{"n", "a", "x"}, Digits: 3,
		Meaning: "The mean number of years lived in the age group by those who die in it."},
	"lx": {Label: "Survivors", Symbol: Symbol{"", "l", "x"}, Count: true,
		Meaning: "Survivors: how many of the table's births are alive at exact age x."},
	"dx": {Label: "Life-table deaths", Symbol: Symbol{"n", "d", "x"}, Count: true,
		Meaning: "How many of the table's births die in the age group."},
	"Lx": {Label: "Years lived in the age group", Symbol: Symbol{"n", "L", "x"}, Count: true,
		Meaning: "The years lived in the age group; also its size in the stationary population."},
	"Tx": {Label: "Years lived from this age on", Symbol: Symbol{"", "T", "x"}, Count: true,
		Meaning: "The years lived from age x on."},
	"ex": {Label: "Life expectancy", Symbol: Symbol{"", "e", "x"}, Digits: 2,
		Meaning: "Life expectancy: the mean number of years left to someone alive at age x."},
	"Px": {Label: "Survival ratio", Symbol: Symbol{"n", "P", "x"}, Digits: 5,
		Meaning: "The survival ratio: the share of an age group that lives to be counted in the next. By single years, it is the share of the age before that reaches this one."},
	"ex_lower":   {Label: "Lower limit", Digits: 2},
	"ex_upper":   {Label: "Upper limit", Digits: 2},
	"e0":         {Label: "Life expectancy at birth", Symbol: Symbol{"", "e", "0"}, Digits: 2},
	"q0":         {Label: "Probability of dying before age 1", Symbol: Symbol{"1", "q", "0"}, Digits: 5},
	"q5":         {Label: "Probability of dying before age 5", Symbol: Symbol{"5", "q", "0"}, Digits: 5},
	"kt":         {Label: "Index of mortality", Symbol: Symbol{"", "k", "t"}, Digits: AutoDigits},
	"lower":      {Label: "Lower limit", Digits: AutoDigits},
	"upper":      {Label: "Upper limit", Digits: AutoDigits},
	"deaths":     {Label: "Deaths", Digits: AutoDigits, Count: true},
	"births":     {Label: "Births", Digits: AutoDigits, Count: true},
	"population": {Label: "Population", Digits: AutoDigits, Count: true},
	"exposure":   {Label: "Person-years", Digits: AutoDigits, Count: true},
}

// expectancy matches e65, e0_lower and the like.
var expectancy = lazy.Regexp(`^e(\d+)(?:_(lower|upper))?$`)

// Describe returns what is known of a column from its name alone.
func Describe(name string) Meta {
	if meta, ok := vocabulary[name]; ok {
		return meta
	}
	if m := expectancy().FindStringSubmatch(name); m != nil && m[2] != "" {
		return Meta{Label: vocabulary[m[2]].Label, Digits: 2}
	} else if m != nil {
		return Meta{Label: "Life expectancy at " + m[1], Symbol: Symbol{"", "e", m[1]}, Digits: 2}
	}
	return Meta{Label: Capitalise(strings.ReplaceAll(name, "_", " ")), Digits: AutoDigits}
}

// Capitalise puts the first letter in upper case.
func Capitalise(s string) string {
	for _, r := range s {
		return strings.ToUpper(string(r)) + strings.TrimPrefix(s, string(r))
	}
	return s
}

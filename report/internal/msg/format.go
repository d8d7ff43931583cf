package msg

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/locale"
)

// A Verb is one place in a format where an argument stands.
type Verb struct {
	Arg  int    // counted from 0
	Spec string // without the argument's index: "%.2f"
}

// Parse returns the key by which words replace a format, and the format's verbs, which must not be changed.
func (k Key) Parse() (key string, verbs []Verb) {
	rest := string(k)
	if !strings.Contains(rest, "%") {
		return rest, nil
	}
	known, _ := parsedKeys.Load(k)
	p, ok := known.(*parsed)
	if !ok {
		p = new(parsed)
		p.key, p.verbs = parse(rest)
		parsedKeys.Store(k, p)
	}
	return p.key, p.verbs
}

type parsed struct {
	key   string
	verbs []Verb
}

var parsedKeys sync.Map // of *parsed, by Key. Keys are constants, so they are few.

func parse(rest string) (key string, verbs []Verb) {
	var out strings.Builder
	for next := 0; ; {
		before, after, _ := strings.Cut(rest, "%")
		end := strings.IndexFunc(after, func(r rune) bool { return !strings.ContainsRune("+-#.0123456789[]", r) })
		if end < 0 {
			return out.String() + rest, verbs
		}
		out.WriteString(before)
		spec := after[:end+1]
		if rest = after[end+1:]; spec == "%" {
			out.WriteString("%")
			continue
		}
		if flags, indexed, ok := strings.Cut(spec, "["); ok {
			index, letter, _ := strings.Cut(indexed, "]")
			n, _ := strconv.Atoi(index) // the test of the keys refuses one that is no number
			next, spec = n-1, flags+letter
		}
		verbs = append(verbs, Verb{next, "%" + spec})
		next++
		out.WriteString("{" + strconv.Itoa(next) + "}")
	}
}

// verbOf returns how an argument is written. One that only chooses a plural form has no verb.
func verbOf(verbs []Verb, arg int) string {
	for _, v := range verbs {
		if v.Arg == arg {
			return v.Spec
		}
	}
	return "%v"
}

// A Count is a whole number with its digits grouped as in a table: 2,000. Other
// numbers in a sentence are grouped only from five digits on, so that years never are.
type Count int

// A Plain is a number written in full, never with an exponent: 0.00005.
type Plain float64

// Digits are a number as an author typed it, such as 0.5%. They take the decimal mark of the language.
type Digits string

// In returns the number in a language.
func (d Digits) In(l *locale.Locale) string { return strings.Replace(string(d), ".", l.Decimal, 1) }

// A Fixed is a number with so many decimals, rounded and grouped as in a table: 1,234.50.
type Fixed struct {
	X        float64
	Decimals int
}

// String returns the number in English.
func (f Fixed) String() string { return english.Number(f.X, f.Decimals) }

// word writes one argument.
func word(arg any, verb string, l *locale.Locale) locale.Value {
	switch arg := arg.(type) {
	case Count:
		return locale.Value{Text: l.Count(int(arg)), Number: strconv.Itoa(int(arg))}
	case Plain:
		text := strconv.FormatFloat(float64(arg), 'f', -1, 64)
		return locale.Value{Text: l.Marks(text), Number: text}
	case Fixed:
		bare := strings.NewReplacer(",", "", "−", "-").Replace(arg.String())
		return locale.Value{Text: l.Number(arg.X, arg.Decimals), Number: bare}
	case Text:
		return locale.Value{Text: quoted(arg.In(l), verb, l), Number: arg.length()}
	case Localiser:
		return locale.Value{Text: quoted(arg.In(l), verb, l)}
	case fmt.Stringer:
		return locale.Value{Text: quoted(arg.String(), verb, l)}
	}
	if v := reflect.ValueOf(arg); v.Kind() == reflect.String && verb == "%q" {
		return locale.Value{Text: quoted(v.String(), verb, l)}
	}
	text := fmt.Sprintf(verb, arg)
	if v := reflect.ValueOf(arg); v.CanInt() || v.CanFloat() {
		return locale.Value{Text: l.Marks(text), Number: text}
	}
	return locale.Value{Text: text}
}

// inQuotes gives a language's quotation marks.
const inQuotes Key = `"{1}"`

func quoted(s, verb string, l *locale.Locale) string {
	if verb != "%q" {
		return s
	}
	escaped := strconv.Quote(s)
	return Quote(escaped[1:len(escaped)-1], l)
}

// Quote sets finished words in the quotation marks of a language.
func Quote(words string, l *locale.Locale) string {
	return l.Say(string(inQuotes), []locale.Value{{Text: words}})
}

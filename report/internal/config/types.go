package config

import (
	"maps"
	"math"
	"reflect"
	"strings"
	"time"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gopkg.in/yaml.v3"
)

func (n *Node) decode(_ *decoder, s site) { *n = s.Node }

// A Ref names a dataset, an analysis, or analysis.table. Every Ref among an
// analysis's options is computed before it.
type Ref struct {
	Name, Table string
	Pos         diag.Pos
}

// ParseRef reads "name" or "name.table".
func ParseRef(text string, pos diag.Pos) Ref {
	name, table, _ := strings.Cut(text, ".")
	return Ref{name, table, pos}
}

// IsSet reports whether the option was given.
func (r Ref) IsSet() bool { return r.Name != "" }

func (r Ref) String() string { return strings.TrimSuffix(r.Name+"."+r.Table, ".") }

// In returns the title of what is referred to, for a sentence of the report.
func (r Ref) In(l *locale.Locale) string { return msg.Source(r.String()).In(l) }

func (r *Ref) decode(d *decoder, s site) {
	if *r = ParseRef(s.yaml.Value, s.Pos()); !s.isScalar() || s.isNull() || !r.IsSet() {
		d.wrong(s, "the name of a dataset or an analysis")
		return
	}
	d.Refs = append(d.Refs, *r)
}

// A Map is a mapping with keys of the user's choice, in the order written.
type Map[T any] []Entry[T]

// An Entry is one key of a [Map].
type Entry[T any] struct {
	Key   string
	Pos   diag.Pos // of the key
	Value T
}

// Get returns the value under a key, and whether there is one.
func (m Map[T]) Get(key string) (value T, ok bool) {
	for _, e := range m {
		if e.Key == key {
			return e.Value, true
		}
	}
	return value, false
}

// Keys returns the keys in order.
func (m Map[T]) Keys() []string {
	keys := make([]string, len(m))
	for i, e := range m {
		keys[i] = e.Key
	}
	return keys
}

func (m *Map[T]) decode(d *decoder, s site) {
	for _, p := range d.entries(s) {
		e := Entry[T]{Key: p.key.yaml.Value, Pos: p.key.Pos()}
		at := s.within(p.value, e.Key)
		d.given[at.path] = at.Pos()
		d.value(at, reflect.ValueOf(&e.Value).Elem())
		*m = append(*m, e)
	}
}

// PerSex is one value for everyone, or one for each of male, female and both.
type PerSex[T any] struct {
	All   *T
	BySex Map[T]
}

// Sexes are the values of the column "sex".
var Sexes = []string{"male", "female", "both"}

// ForAll returns a PerSex with one value.
func ForAll[T any](value T) PerSex[T] { return PerSex[T]{All: &value} }

// IsSet reports whether the option has any value.
func (p PerSex[T]) IsSet() bool { return p.All != nil || p.BySex != nil }

// For returns the value for a sex, and whether there is one. Data with no sex count as "both".
func (p PerSex[T]) For(sex string) (T, bool) {
	if p.All != nil {
		return *p.All, true
	}
	if sex == "" {
		sex = "both"
	}
	return p.BySex.Get(sex)
}

func (p *PerSex[T]) decode(d *decoder, s site) {
	pairs, _ := s.pairs()
	kind := reflect.TypeFor[T]().Kind()
	bySex := len(pairs) > 0 && kind != reflect.Struct && kind != reflect.Slice
	for _, e := range pairs {
		bySex = bySex || isSex(e.key.yaml.Value)
	}
	if !bySex {
		d.value(s, reflect.ValueOf(&p.All).Elem())
		return
	}
	p.BySex.decode(d, s)
	for _, e := range p.BySex {
		if !isSex(e.Key) {
			d.errs.Addf(e.Pos, "unknown sex %q; %s", e.Key, diag.Suggest(e.Key, Sexes))
		}
	}
}

func isSex(s string) bool { return s == "male" || s == "female" || s == "both" }

// Either is an option with two forms. First is tried first, and should be the
// simpler: a number or a word, say, where Second is a [Ref] or a struct. Tags
// apply to both.
type Either[A, B any] struct {
	First  *A
	Second *B
}

// IsSet reports whether the option has a value.
func (e Either[A, B]) IsSet() bool { return e.First != nil || e.Second != nil }

func (e *Either[A, B]) decode(d *decoder, s site) {
	var failures [2]error
	for i, form := range []reflect.Value{reflect.ValueOf(&e.First).Elem(), reflect.ValueOf(&e.Second).Elem()} {
		trial := scratch()
		trial.value(s, form)
		if failures[i] = trial.errs.Err(); failures[i] == nil {
			d.Refs = append(d.Refs, trial.Refs...)
			maps.Copy(d.given, trial.given)
			return
		}
		form.SetZero()
		if _, isRef := any(e.Second).(*Ref); isRef && s.isScalar() && s.yaml.ShortTag() != "!!str" {
			break // a number out of bounds is not a name
		}
	}
	if s.isScalar() {
		d.errs.Add(failures[0])
	} else {
		d.errs.Add(failures[1])
	}
}

// A Range is "15-49", "65+" or one number. Both ends belong to it. The zero
// Range was not given and holds everything.
type Range struct {
	Low, High float64
	IsSet     bool
}

// Has reports whether x lies in the range.
func (r Range) Has(x float64) bool { return !r.IsSet || x >= r.Low && x <= r.High }

func (r Range) String() string {
	switch low := tidy.FormatNumber(r.Low); {
	case math.IsInf(r.High, 1):
		return low + "+"
	case r.High == r.Low:
		return low
	default:
		return low + "-" + tidy.FormatNumber(r.High)
	}
}

func (r *Range) decode(d *decoder, s site) {
	if r.Low, r.High, r.IsSet = tidy.ParseRange(s.yaml.Value); !r.IsSet || s.yaml.Kind != yaml.ScalarNode {
		d.wrong(s, "a number or a rising range, such as 15-49 or 65+")
	}
}

// A Date is written 1971-10-09.
type Date struct{ time.Time }

func (t *Date) decode(d *decoder, s site) {
	var err error
	if t.Time, err = time.Parse(time.DateOnly, s.yaml.Value); err != nil {
		d.wrong(s, "a date written year-month-day, such as 1971-10-09")
	}
}

// Where keeps some rows: each key is a column, with a value, a range or a list of them.
type Where = Map[[]string]

// Conditions returns the conditions that a `where` option states.
func Conditions(where Where) []tidy.Condition {
	conditions := make([]tidy.Condition, len(where))
	for i, e := range where {
		conditions[i] = tidy.Condition{Column: e.Key, Values: e.Value, Pos: e.Pos}
	}
	return conditions
}

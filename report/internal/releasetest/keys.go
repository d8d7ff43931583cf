package releasetest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Keys are the keys of a configuration by path, such as analyses.*(life-table).method. In a path, * is any name,
// (KIND) is a kind of analysis, and [] is an item of a list.
//
// Each key has a sorted set of facts. These say what it accepts: a JSON type, a "word", or number:MIN..MAX and
// integer:MIN..MAX. The others are required, default=JSON, and limit:KEYWORD=JSON for any other part of JSON Schema.
type Keys map[string][]string

// Two abbreviations keep a stored list short.
const (
	orList    = "or-list"      // the fact that a key also takes a list of whatever it takes
	everyKind = "analyses.*()" // begins the path of a key that is the same in every kind
)

type schema = map[string]any

// KeysOf lists the keys of a JSON Schema as graunt schema prints it.
func KeysOf(text []byte) (Keys, error) {
	var root schema
	if err := json.Unmarshal(text, &root); err != nil {
		return nil, err
	}
	keys := Keys{}
	keys.walk("", root)
	return keys, nil
}

func (k Keys) add(path string, facts ...string) {
	k[path] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(k[path], facts))))
}

func (k Keys) walk(path string, s schema) {
	child := func(name any) string { return strings.TrimPrefix(fmt.Sprint(path, ".", name), ".") }
	for keyword, value := range s {
		list, _ := value.([]any)
		object, _ := value.(schema)
		switch keyword {
		case "$schema", "title", "description", "examples", "deprecated", "minimum", "maximum":
		case "type":
			if list == nil {
				list = []any{value}
			}
			for _, name := range list {
				k.add(path, bounded(fmt.Sprint(name), s))
			}
		case "enum":
			for _, word := range list {
				k.add(path, compact(word))
			}
		case "default":
			k.add(path, "default="+compact(value))
		case "required":
			for _, name := range list {
				k.add(child(name), "required")
			}
		case "properties":
			for name, property := range object {
				k.walkAny(child(name), property)
			}
		case "additionalProperties":
			k.walkAny(child("*"), value)
		case "items":
			k.walkAny(path+"[]", value)
		case "anyOf":
			if len(list) == 2 && reflect.DeepEqual(list[1], schema{"type": []any{"array"}, "items": list[0]}) {
				k.add(path, orList)
				list = list[:1]
			}
			for _, choice := range list {
				k.walkAny(path, choice)
			}
		case "allOf":
			for _, rule := range list {
				k.walkKind(path, rule)
			}
		default:
			k.add(path, "limit:"+keyword+"="+compact(value))
		}
	}
}

// walkAny passes over the schema false, which allows nothing.
func (k Keys) walkAny(path string, value any) {
	if s, ok := value.(schema); ok {
		k.walk(path, s)
	}
}

// walkKind follows a rule of the form "if the kind is K, then these options".
func (k Keys) walkKind(path string, rule any) {
	kinds, _ := dig(rule, "if", "properties", "kind", "enum").([]any)
	if len(kinds) == 0 {
		k.add(path, "limit:allOf="+compact(rule))
	}
	for _, kind := range kinds {
		k.walkAny(fmt.Sprintf("%s(%s)", path, kind), dig(rule, "then"))
	}
}

func dig(value any, names ...string) any {
	for _, name := range names {
		object, _ := value.(schema)
		value = object[name]
	}
	return value
}

// compact returns JSON without spaces, which part the facts of a line.
func compact(value any) string {
	text, _ := json.Marshal(value) // it came from JSON
	return strings.ReplaceAll(string(text), " ", `\u0020`)
}

func bounded(name string, s schema) string {
	bound := func(keyword string) string { return strings.TrimPrefix(compact(s[keyword]), "null") }
	if span := bound("minimum") + ".." + bound("maximum"); span != ".." && (name == "number" || name == "integer") {
		return name + ":" + span
	}
	return name
}

// kinds returns the path of each kind's options.
func (k Keys) kinds() (paths []string) {
	for _, fact := range k["analyses.*.kind"] {
		if kind, err := strconv.Unquote(fact); err == nil {
			paths = append(paths, "analyses.*("+kind+")")
		}
	}
	return paths
}

// List returns a line for each key: its path, then its facts. The path of the whole file is a full stop.
func (k Keys) List() []byte {
	short, kinds := maps.Clone(k), k.kinds()
	for path, facts := range k {
		rest, ok := strings.CutPrefix(path, kinds[0])
		if ok && !slices.ContainsFunc(kinds, func(kind string) bool { return !slices.Equal(k[kind+rest], facts) }) {
			for _, kind := range kinds {
				delete(short, kind+rest)
			}
			short[everyKind+rest] = facts
		}
	}
	var text []byte
	for _, path := range slices.Sorted(maps.Keys(short)) {
		text = fmt.Appendf(text, "%s  %s\n", cmp.Or(path, "."), strings.Join(short[path], " "))
	}
	return text
}

// ParseKeys reads what [Keys.List] wrote.
func ParseKeys(text []byte) Keys {
	short, keys := Keys{}, Keys{}
	for _, line := range Lines(text) {
		fields := strings.Fields(line)
		short.add(strings.TrimPrefix(fields[0], "."), fields[1:]...)
	}
	for path, facts := range short {
		rest, shared := strings.CutPrefix(path, everyKind)
		if !shared {
			keys.add(path, facts...)
			continue
		}
		for _, kind := range short.kinds() {
			keys.add(kind+rest, facts...)
		}
	}
	return keys
}

// expanded spells out or-list, so that two ways to allow a list compare alike.
func (k Keys) expanded() Keys {
	keys := maps.Clone(k)
	for _, path := range slices.Backward(slices.Sorted(maps.Keys(k))) { // inner lists first
		if !slices.Contains(k[path], orList) {
			continue
		}
		for inner, facts := range maps.Clone(keys) {
			if rest, ok := strings.CutPrefix(inner, path+"."); ok {
				keys.add(path+"[]."+rest, facts...)
			}
		}
		keys[path] = slices.DeleteFunc(slices.Clone(keys[path]), func(fact string) bool { return fact == orList })
		keys.add(path+"[]", slices.DeleteFunc(slices.Clone(keys[path]), func(fact string) bool {
			return fact == "required" || strings.HasPrefix(fact, "default=")
		})...)
		keys.add(path, "array")
	}
	return keys
}

// BrokenBy lists the ways in which a configuration that k allowed is refused by now, or gets another default.
func (k Keys) BrokenBy(now Keys) (breaks []string) {
	then, now := k.expanded(), now.expanded()
	for path, facts := range then {
		if now[path] == nil {
			breaks = append(breaks, path+" is gone")
			continue
		}
		for _, fact := range facts {
			kept := slices.ContainsFunc(now[path], func(wide string) bool { return covers(wide, fact) })
			if !kept && !restricts(fact) {
				breaks = append(breaks, fmt.Sprintf("%s has lost %s", path, fact))
			}
		}
	}
	for path, facts := range now {
		parent := path[:max(0, strings.LastIndex(path, "."))]
		for _, fact := range facts {
			applies := then[path] != nil || fact == "required" && slices.Contains(then[parent], "object")
			if applies && restricts(fact) && !slices.Contains(then[path], fact) {
				breaks = append(breaks, fmt.Sprintf("%s has gained %s", path, fact))
			}
		}
	}
	slices.Sort(breaks)
	return breaks
}

func restricts(fact string) bool { return fact == "required" || strings.HasPrefix(fact, "limit:") }

// covers reports whether the fact wide allows all that narrow does.
func covers(wide, narrow string) bool {
	if wide == narrow || wide == "string" && strings.HasPrefix(narrow, `"`) {
		return true
	}
	wideType, wideSpan, _ := strings.Cut(wide, ":")
	narrowType, narrowSpan, _ := strings.Cut(narrow, ":")
	switch wideType + " " + narrowType {
	case "number number", "number integer", "integer integer":
		least, most := parseSpan(wideSpan)
		from, to := parseSpan(narrowSpan)
		return least <= from && to <= most
	}
	return false
}

func parseSpan(span string) (least, most float64) {
	bound := func(text string, open int) float64 {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return x
		}
		return math.Inf(open)
	}
	from, to, _ := strings.Cut(span, "..")
	return bound(from, -1), bound(to, 1)
}

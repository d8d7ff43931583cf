package models

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// partners finds which groups of a reference serve a group of the data. A grouping
// in which the reference has only one value does not count, so that one year or one
// country can serve all; but a table for one sex never serves the other.
type partners struct {
	job     *analysis.Job
	option  string // that names the reference
	source  string
	keys    []tidy.Key
	telling []string                    // the groupings that count
	indexes map[string]map[string][]int // by the groupings shared, then by their values
	noted   bool
}

func newPartners(job *analysis.Job, option, source string, keys []tidy.Key) *partners {
	p := &partners{job: job, option: option, source: source, keys: keys, indexes: map[string]map[string][]int{}}
	for _, f := range keys[0] {
		varies := slices.ContainsFunc(keys, func(k tidy.Key) bool { return k.Text(f.Name) != f.String() })
		if varies || f.Name == "sex" && f.String() != "both" {
			p.telling = append(p.telling, f.Name)
		}
	}
	return p
}

func values(key tidy.Key, names []string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = key.Text(name)
	}
	return fmt.Sprintf("%q", texts)
}

// all returns the places of the groups that serve a key: one, or several if the reference has further groupings.
func (p *partners) all(key tidy.Key) ([]int, error) {
	shared := slices.DeleteFunc(slices.Clone(p.telling), func(name string) bool { _, ok := key.Get(name); return !ok })
	index := p.indexes[fmt.Sprint(shared)]
	if index == nil {
		index = map[string][]int{}
		for i, k := range p.keys {
			index[values(k, shared)] = append(index[values(k, shared)], i)
		}
		p.indexes[fmt.Sprint(shared)] = index
	}
	found := index[values(key, shared)]
	if found == nil {
		return nil, p.job.Errorf(p.option, "%q has nothing for %s (it has %s); add it there, or leave the group out with where", p.source, key, p.some())
	}
	if first := p.keys[found[0]]; !first.Agrees(key) && !p.noted {
		p.noted = true
		p.job.Check("other-group", nil).Note("Where %q has only one value of a grouping, it serves every group: %s serves %s.", p.source, first, key)
	}
	return found, nil
}

// forData is [partners.all] for a group of observed data, which has a sex even if it names none.
func (p *partners) forData(key tidy.Key) ([]int, error) {
	found, err := p.all(key)
	if err != nil {
		return nil, err
	}
	first := p.keys[found[0]].Text("sex")
	if key.Text("sex") != "" || !slices.ContainsFunc(found, func(i int) bool { return p.keys[i].Text("sex") != first }) {
		return found, nil
	}
	if found, err = p.all(key.With("sex", tidy.Text("both"))); err != nil {
		return nil, p.job.Errorf(p.option, "%q is by sex, and the data are not; say which they are with set: {sex: …}, or give %q a table for both sexes", p.source, p.source)
	}
	return found, nil
}

// one returns the place of the only group that serves a group of data.
func (p *partners) one(key tidy.Key) (int, error) {
	found, err := p.forData(key)
	if err != nil {
		return 0, err
	}
	if len(found) > 1 {
		return 0, p.job.Errorf(p.option, "%q has %d groups that could serve (%s; %s); keep one with where", p.source, len(found), p.keys[found[0]], p.keys[found[1]])
	}
	return found[0], nil
}

// joined returns a key with the further groupings of partner i.
func (p *partners) joined(key tidy.Key, i int) tidy.Key {
	for _, f := range p.keys[i] {
		if _, has := key.Get(f.Name); !has && slices.Contains(p.telling, f.Name) {
			key = key.With(f.Name, f.Value)
		}
	}
	return key
}

func (p *partners) some() string {
	names := make([]string, len(p.keys))
	for i, key := range p.keys {
		names[i] = "“" + key.String() + "”"
	}
	return diag.Some(names, 6)
}

func keysOf[T any](items []T, key func(T) tidy.Key) []tidy.Key {
	keys := make([]tidy.Key, len(items))
	for i, item := range items {
		keys[i] = key(item)
	}
	return keys
}

// condense keeps the first few of each kind of pass or note, and counts the rest in a
// line that points to the table that has them all. Warnings are always listed.
func condense(job *analysis.Job, table string, names ...string) {
	const shown = 4
	for _, name := range names {
		for _, status := range []result.Status{result.Pass, result.Note} {
			seen := 0
			job.Result.Checks = slices.DeleteFunc(job.Result.Checks, func(c result.Check) bool {
				if c.Name != name || c.Status != status {
					return false
				}
				seen++
				return seen > shown
			})
			if seen > shown {
				job.Check(name, nil).In(table).As(status, "Likewise for %s.", diag.Count(seen-shown, "more group"))
			}
		}
	}
}

// reserved refuses data with a grouping whose name the result needs for a column of its own.
func reserved(job *analysis.Job, option string, t *tidy.Table, names ...string) error {
	for _, name := range t.Keys() {
		if slices.Contains(names, name) {
			return job.Errorf(option, "%q has a grouping %s, and the result needs that name for itself; rename the column, or do not group by it", t.Name, name)
		}
	}
	return nil
}

// pair heads two columns, NAME_a and NAME_b, as the parts of one.
func pair(t *tidy.Table, name string, parts ...string) {
	for _, part := range parts {
		if c := t.Column(name + "_" + part); c != nil {
			c.Meta = tidy.Describe(name)
			c.Part, c.Unit = msg.Key(part), tidy.Statistic
		}
	}
}

func labels[T fmt.Stringer](items []T) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return texts
}

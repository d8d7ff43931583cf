package decrements

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An index finds, among thousands of items with the same groupings, those that agree with a key.
type index[T any] struct {
	source string // what errors call the items
	items  []T
	keyOf  func(T) tidy.Key
	// places holds, for each set of shared groupings asked about, the items by their values in it.
	places map[string]map[string][]int
}

func newIndex[T any](source string, items []T, keyOf func(T) tidy.Key) *index[T] {
	return &index[T]{source, items, keyOf, map[string]map[string][]int{}}
}

func groupIndex(t *tidy.Table) *index[tidy.Group] {
	return newIndex(t.Name, t.Groups("age"), func(g tidy.Group) tidy.Key { return g.Key })
}

// agreeing returns the places of the items that have the key's values in the groupings that they share with it.
func (x *index[T]) agreeing(key tidy.Key) []int {
	var shared []string
	for _, f := range x.keyOf(x.items[0]) {
		if _, ok := key.Get(f.Name); ok {
			shared = append(shared, f.Name)
		}
	}
	id := func(key tidy.Key) string {
		values := make([]string, len(shared))
		for i, name := range shared {
			values[i] = key.Text(name)
		}
		return fmt.Sprintf("%q", values)
	}
	set := fmt.Sprintf("%q", shared)
	if x.places[set] == nil {
		x.places[set] = map[string][]int{}
		for i, item := range x.items {
			own := id(x.keyOf(item))
			x.places[set][own] = append(x.places[set][own], i)
		}
	}
	return x.places[set][id(key)]
}

// match returns the one item that agrees with a key.
func (x *index[T]) match(key tidy.Key) (item T, err error) {
	var groups []tidy.Group
	for _, i := range x.agreeing(key) {
		groups = append(groups, tidy.Group{Key: x.keyOf(x.items[i]), Rows: []int{i}})
	}
	g, err := tidy.Match(groups, key, x.source)
	if err != nil {
		return item, err
	}
	return x.items[g.Rows[0]], nil
}

// baseline is match for something that others are measured against: it may be of another year, or the only one.
func (x *index[T]) baseline(key tidy.Key) (T, error) {
	if len(x.items) == 1 {
		return x.items[0], nil
	}
	if item, err := x.match(key); err == nil {
		return item, nil
	}
	return x.match(key.Without("year"))
}

// merged returns a key with the fields of both.
func merged(key, other tidy.Key) tidy.Key {
	for _, f := range other {
		key = key.With(f.Name, f.Value)
	}
	return key
}

// sameSex refuses data for one sex beside a life table that is for neither.
func sameSex(data, table tidy.Key, dataName, tableName string) error {
	if input.Sex(data) != lifetable.Both && table.Text("sex") == "" {
		return diag.Errorf(diag.Pos{}, "%q is by sex but %q is not; give it a column sex, or set: {sex: …}", dataName, tableName)
	}
	return nil
}

// keysOf returns a table with one row for each life table.
func keysOf(tables []lifetables.Table) *tidy.Table {
	b := tidy.NewBuilder("", msg.T(""))
	for _, t := range tables {
		b.Add(t.Key, tidy.Num("ex", t.E[0]))
	}
	return b.Table()
}

// reportReuse says when life tables differ in a grouping that the table joined to them lacks.
func reportReuse(job *analysis.Job, tables []lifetables.Table, joined *tidy.Table) {
	keys := keysOf(tables)
	if lacking := slices.DeleteFunc(keys.Varying(keys.Keys(), keys.Rows()), func(name string) bool { return joined.Has(name) }); len(lacking) > 0 {
		job.Check("same-values", nil).Repair().Note("%q is not given by %s, so the same values serve for each.", joined.Name, diag.Some(lacking, 4))
	}
}

// tied returns the groupings that go with an area and do not cut across it: its
// code, say, or the region that it lies in. Sex and year are never among them.
func tied(t *tidy.Table, area string) []string {
	if area == "sex" || area == "year" {
		return nil
	}
	all := t.All()
	others := t.Varying(t.Keys(area, "age", "sex", "year"), all.Rows)
	fixes := func(a, b string) bool { return len(all.By(a, b)) == len(all.By(a)) }
	finest := area // a code, where two areas share a name
	for _, name := range others {
		if fixes(name, finest) {
			finest = name
		}
	}
	return slices.DeleteFunc(others, func(name string) bool { return !fixes(finest, name) })
}

package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Policy says in what a partner may differ from the group that it serves. A
// grouping that only one of the two has never stands in the way. Any other
// difference needs the reference to have no closer group, and is noted.
type Policy uint8

// The policies, which combine with |.
const (
	// Same allows no difference. It is for more data on the same people: their causes of death, say.
	Same Policy = 0
	// AnyYear lets a reference of one other year serve, and one for both sexes serve each.
	AnyYear Policy = 1 << iota
	// AnyArea is AnyYear for the groupings other than year and sex.
	AnyArea
	// AnySex lets a reference of one sex serve the other, as a baseline or a standard population may.
	AnySex
	// StatedSex refuses a partner of one sex for a group that names none.
	StatedSex
)

// Keyed is anything that belongs to a group: its rows, its life table, its model.
type Keyed interface{ GroupKey() tidy.Key }

// Partners finds, among the groups of a reference, those that serve a group of the data.
type Partners[T Keyed] struct {
	job     *analysis.Job
	option  string // that names the reference
	source  string // what messages call it
	items   []T
	policy  Policy
	binding []string // the groupings in which a partner must agree
	// places holds, for each set of groupings asked about, the items by their values in it.
	places map[string]map[string][]int
}

// NewPartners indexes the groups of the reference that an option names. There must be some.
func NewPartners[T Keyed](job *analysis.Job, option, source string, items []T, policy Policy) *Partners[T] {
	p := &Partners[T]{job: job, option: option, source: source, items: items, policy: policy}
	p.places = map[string]map[string][]int{}
	for _, f := range items[0].GroupKey() {
		varies := slices.ContainsFunc(items, func(item T) bool { return item.GroupKey().Text(f.Name) != f.String() })
		if varies || !policy.allowsOther(f) {
			p.binding = append(p.binding, f.Name)
		}
	}
	return p
}

// PartnersIn is [NewPartners] for the groups of a table, each of which runs over the keys named within.
func PartnersIn(job *analysis.Job, option string, t *tidy.Table, policy Policy, within ...string) *Partners[tidy.Group] {
	return NewPartners(job, option, t.Name, t.Groups(within...), policy)
}

// allowsOther reports whether a reference with this one value may serve a group with another.
func (p Policy) allowsOther(f tidy.Field) bool {
	switch f.Name {
	case "year":
		return p&AnyYear != 0
	case "sex":
		return p&AnySex != 0 || p&(AnyYear|AnyArea) != 0 && f.String() == string(tidy.Both)
	}
	return p&AnyArea != 0
}

// One returns the only partner of a group.
func (p *Partners[T]) One(key tidy.Key) (partner T, err error) {
	found, err := p.All(key)
	if err != nil {
		return partner, err
	}
	if len(found) > 1 {
		return partner, p.job.Errorf(p.option, "%q has %d groups that could serve (%s; %s); keep one with where",
			p.source, len(found), found[0].GroupKey(), found[1].GroupKey())
	}
	return found[0], nil
}

// All returns the partners of a group of data: one, or several if the reference
// has further groupings. Data that name no sex are for both.
func (p *Partners[T]) All(key tidy.Key) ([]T, error) {
	found, err := p.Crossed(key)
	if err != nil || key.Text("sex") != "" {
		return found, err
	}
	sex := found[0].GroupKey().Text("sex")
	bySex := slices.ContainsFunc(found, func(item T) bool { return item.GroupKey().Text("sex") != sex })
	ofOneSex := sex != "" && sex != string(tidy.Both)
	if !bySex && (!ofOneSex || p.policy&StatedSex == 0) {
		if ofOneSex {
			p.job.Check("other-group", nil).Once().
				Note("The data name no sex, and %q is for %s.", msg.Source(p.source), msg.Label(sex))
		}
		return found, nil
	}
	if found, err = p.Crossed(key.With("sex", tidy.Word(tidy.Both))); err != nil {
		return nil, p.job.Errorf(p.option, "%q is by sex, and the data are not; "+
			"say which they are with set: {sex: …}, or give %[1]q a table for both sexes", p.source)
	}
	return found, nil
}

// Crossed is [Partners.All] for a key that is no group of data, such as a model
// that is asked for: where it names no sex, it meets each.
func (p *Partners[T]) Crossed(key tidy.Key) ([]T, error) {
	found := p.agreeing(key)
	leftOut := p.job.LeftOutOf(p.source, key)
	if found != nil && leftOut {
		p.job.Check("left-out", nil).Repair().
			Warn("Some groups of %q are too sparse to serve, and only its others are used.", msg.Source(p.source))
	} else if leftOut {
		err := p.job.Errorf(p.option, "%q left out %s as too sparse; leave the group out with where", p.source, key)
		return nil, analysis.Sparse(err, key, msg.T("%q has no result for this group.", msg.Source(p.source)))
	}
	if found == nil && p.policy&AnyYear != 0 {
		found = p.ofOneYear(p.agreeing(key.Without("year")))
	}
	if found == nil {
		return nil, p.job.Errorf(p.option,
			"%q has nothing for %s (it has %s); add it there, or leave the group out with where",
			p.source, key, p.some())
	}
	if first := found[0].GroupKey(); !first.Agrees(key) {
		p.job.Check("other-group", nil).Once().
			Note("Where %q has only one value of a grouping, it serves every group: %s serves %s.",
				msg.Source(p.source), first, key)
	}
	return found, nil
}

// agreeing returns the items that have the key's values in the binding groupings that they share with it.
func (p *Partners[T]) agreeing(key tidy.Key) []T {
	shared := slices.DeleteFunc(slices.Clone(p.binding), func(name string) bool { _, ok := key.Get(name); return !ok })
	values := func(key tidy.Key) string {
		texts := make([]string, len(shared))
		for i, name := range shared {
			texts[i] = key.Text(name)
		}
		return strings.Join(texts, "\x00")
	}
	set := strings.Join(shared, "\x00")
	if p.places[set] == nil {
		p.places[set] = map[string][]int{}
		for i, item := range p.items {
			id := values(item.GroupKey())
			p.places[set][id] = append(p.places[set][id], i)
		}
	}
	var found []T
	for _, i := range p.places[set][values(key)] {
		found = append(found, p.items[i])
	}
	return found
}

// ofOneYear returns the items if they are all of one year, or else nil.
func (p *Partners[T]) ofOneYear(items []T) []T {
	for _, item := range items {
		if item.GroupKey().Text("year") != items[0].GroupKey().Text("year") {
			return nil
		}
	}
	return items
}

func (p *Partners[T]) some() string {
	names := make([]string, len(p.items))
	for i, item := range p.items {
		names[i] = fmt.Sprintf("“%s”", item.GroupKey())
	}
	return diag.Some(names, 6)
}

// Joined returns a key with the further groupings that tell its partners apart.
func (p *Partners[T]) Joined(key tidy.Key, partner T) tidy.Key {
	for _, f := range partner.GroupKey() {
		if _, has := key.Get(f.Name); !has && slices.Contains(p.binding, f.Name) {
			key = key.With(f.Name, f.Value)
		}
	}
	return key
}

// NoteReuse tells the reader of the groupings in which some groups differ and
// that a table joined to them lacks, so that the same values serve for each.
func NoteReuse[G Keyed](job *analysis.Job, groups []G, joined *tidy.Table) {
	keys := KeyTable(groups)
	if lacking := keys.Varying(keys.Keys(joined.Names()...), keys.Rows()); len(lacking) > 0 {
		job.Check("same-values", nil).Repair().
			Note("%q is not given by %s, so the same values serve for each.", joined.Name, msg.Some(lacking, 4))
	}
}

// KeyTable returns a table of the keys, with one row for each group.
func KeyTable[G Keyed](groups []G) *tidy.Table {
	b := tidy.NewBuilder("", msg.Text{})
	for i, g := range groups {
		b.Add(g.GroupKey(), tidy.Num("row", float64(i)))
	}
	return b.Table()
}

package dataset

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/identity"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// indicator returns the name of the column that a label of an indicator stands for, if it is known, and its unit.
func (r *reader) indicator(label string) (name string, power int) {
	h := cell.ParseHeading(label)
	if i := slices.IndexFunc(r.opt.Columns, func(e config.Entry[string]) bool { return e.Value == label }); i >= 0 {
		return roleNamed(r.opt.Columns[i].Key), h.Power
	}
	if role, ok := r.proved[label]; ok {
		return role.Name, role.Power
	}
	if h.Idle || h.Measure == cell.AnyRate || h.Measure == "n" {
		return "", h.Power
	}
	return h.Measure, h.Power
}

// isStart reports whether a label names something that a life table is built from.
func (r *reader) isStart(label string) bool {
	name, _ := r.indicator(label)
	return slices.Contains(starts, name)
}

// mostIndicators bounds the columns that a column of indicators may become.
const mostIndicators = 40

// findIndicators returns the key column whose labels say what each value is, or nil.
func (r *reader) findIndicators() *tidy.Column {
	for _, name := range r.t.Keys(keyRoles...) {
		labels := inUse(r.t.Column(name))
		if len(labels) > mostIndicators {
			continue
		}
		known := count(labels, func(label string) bool { name, _ := r.indicator(label); return name != "" })
		declared := slices.ContainsFunc(r.opt.Columns,
			func(e config.Entry[string]) bool { return slices.Contains(labels, e.Value) })
		if declared || known > 0 && 2*known >= len(labels) {
			return r.t.Column(name)
		}
	}
	return nil
}

// spreadIndicators gives each measure its own column, where the file stacks them in one.
func (r *reader) spreadIndicators() error {
	values := r.vagueColumns(cell.AnyValue, cell.AnyCount)
	vague := len(values) > 0
	if !vague { // the last column of numbers, whatever it is called
		values = columnsAmong(r.t, r.t.Values())
		values = values[max(len(values)-1, 0):]
	}
	if len(values) == 0 || !r.t.Has("age") || slices.ContainsFunc(r.t.Values(), isMeasure) || r.opt.Measure != "" {
		return nil
	}
	var indicators *tidy.Column
	// A role that no column has taken was given to a label.
	unplaced := func(e config.Entry[string]) bool { return !r.t.Has(roleNamed(e.Key)) }
	if vague || slices.ContainsFunc(r.opt.Columns, unplaced) {
		indicators = r.findIndicators()
	}
	if r.opt.Use != AsItIs && (indicators == nil || !slices.ContainsFunc(inUse(indicators), r.isStart)) {
		if c, roles := r.proveIndicators(values[0]); c != nil {
			indicators, r.proved = c, roles
		} else if c, roles := r.stackedCounts(values[0]); c != nil {
			indicators, r.proved = c, roles
		}
	}
	if indicators == nil {
		return nil
	}
	r.guessStackedDeaths()
	value, names := values[0], make([]string, len(indicators.Levels))
	for code, row := range firstRows(indicators) {
		label := indicators.Levels[code]
		name, power := r.indicator(label)
		if row < 0 {
			continue
		} else if name != "" && slices.Contains(names, name) {
			return diag.Errorf(r.t.Pos(row), "%q and %q both stand for %s; keep one of them with where",
				indicators.Levels[slices.Index(names, name)], label, name)
		}
		if names[code] = cmp.Or(name, label, unnamed); name != "" {
			r.powers[name] = cmp.Or(power, r.unitIn(row))
		}
	}
	// Codes and units that go with the indicator would keep its rows apart.
	keys := slices.DeleteFunc(r.t.Keys(indicators.Name), func(name string) bool {
		c := r.t.Column(name)
		kind, _ := cell.KeyOf(name)
		return !slices.Contains(keyRoles,
			name) && (kind == cell.Unit || kind != cell.Place && c.Varies() && determines([]*tidy.Column{indicators}, c))
	})
	// Beside a code, it is the wording that states the unit.
	for _, twin := range r.t.Keys(append(slices.Clone(keys), indicators.Name)...) {
		for code, row := range firstRows(indicators) {
			if row >= 0 && r.powers[names[code]] == 0 {
				r.powers[names[code]], _ = cell.CutUnit(r.t.Column(twin).Text(row))
			}
		}
	}
	t, err := spread(r.t, keys, indicators, names, value)
	if err != nil {
		return err
	}
	r.t, r.reshape = t, true
	delete(r.vague, value.Name)
	r.note("indicators", "The labels of %q say what each value is, and became the columns %s.",
		indicators.Name, msg.Some(t.Values(), 12))
	return nil
}

func spread(t *tidy.Table, keys []string, indicators *tidy.Column, names []string,
	value *tidy.Column,
) (*tidy.Table, error) {
	groups := t.All().By(keys...)
	firsts := make([]int, len(groups))
	columns := make([]*tidy.Column, len(names))
	for i, g := range groups {
		firsts[i] = g.Rows[0]
		for k, row := range g.Rows {
			code := indicators.Codes[row]
			if columns[code] == nil {
				columns[code] = tidy.NewColumn(names[code], false)
				columns[code].Append(tidy.Number(tidy.Missing), len(groups))
			}
			if old := columns[code].Num[i]; !tidy.IsMissing(old) && old != value.Num[row] {
				return nil, g.Errorf(k, "%s is given twice, as %g and %g; remove one row, or keep one set with where",
					names[code], old, value.Num[row])
			}
			columns[code].Num[i] = value.Num[row]
		}
	}
	t = t.Without(slices.DeleteFunc(t.Names(),
		func(name string) bool { return slices.Contains(keys, name) })...).Take(firsts)
	t.Columns = append(t.Columns, slices.DeleteFunc(columns, func(c *tidy.Column) bool { return c == nil })...)
	return t, nil
}

// proveIndicators finds the key column whose labels are the columns of a life
// table, by the values that go with them. It returns the role of each label.
func (r *reader) proveIndicators(value *tidy.Column) (*tidy.Column, map[string]identity.Role) {
	ages := r.t.Column("age")
	for _, c := range r.keyColumns(ages) {
		if n := len(inUse(c)); slices.Contains(keyRoles, c.Name) || n < 2 || n > mostIndicators {
			continue
		}
		keys := slices.DeleteFunc(r.keyColumns(ages, c), func(other *tidy.Column) bool {
			return determines([]*tidy.Column{c}, other) || determines([]*tidy.Column{ages}, other)
		})
		first := r.t.Take(slices.DeleteFunc(r.t.Rows(), func(row int) bool {
			return slices.ContainsFunc(keys, func(key *tidy.Column) bool { return !key.Same(row, 0) })
		}))
		if roles := r.rolesOfLabels(first, c.Name, value.Name); roles != nil {
			return c, roles
		}
	}
	return nil, nil
}

func (r *reader) rolesOfLabels(t *tidy.Table, indicator, value string) map[string]identity.Role {
	ages, labels := t.Column("age"), t.Column(indicator)
	found := samples(ages, nil)
	if found == nil {
		return nil
	}
	places := map[int32]int{}
	for i, row := range found[0].rows {
		places[ages.Codes[row]] = i
	}
	columns := make([]identity.Column, len(labels.Levels))
	for code, label := range labels.Levels {
		columns[code].Values = slices.Repeat([]float64{math.NaN()}, len(places))
		columns[code].Claim, _ = r.indicator(label)
	}
	for row, x := range t.Column(value).Num {
		if i, ok := places[ages.Codes[row]]; ok {
			columns[labels.Codes[row]].Values[i] = x
		}
	}
	tables := identity.Find(found[0].ages, columns)
	if len(tables) != 1 || len(tables[0]) < 2 {
		return nil
	}
	roles := map[string]identity.Role{}
	for _, role := range tables[0] {
		roles[labels.Levels[role.Column]] = role
	}
	return roles
}

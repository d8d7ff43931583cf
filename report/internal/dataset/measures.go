package dataset

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/publisher"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// vagueColumns returns the columns whose heading says no more than one of these.
func (r *reader) vagueColumns(kinds ...string) []*tidy.Column {
	return slices.DeleteFunc(slices.Clone(r.t.Columns),
		func(c *tidy.Column) bool { return c.Num == nil || !slices.Contains(kinds, r.vague[c.Name]) })
}

// indicator returns the name of the column that a label of an indicator stands for, if it is known, and its unit.
func (r *reader) indicator(label string) (name string, power int) {
	h := cell.ParseHeading(label)
	if i := slices.IndexFunc(r.opt.Columns, func(e config.Entry[string]) bool { return e.Value == label }); i >= 0 {
		return roleNamed(r.opt.Columns[i].Key), h.Power
	}
	if h.Idle || h.Measure == cell.AnyRate || h.Measure == "n" {
		return "", h.Power
	}
	return h.Measure, h.Power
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
	if len(values) == 0 || !r.t.Has("age") || slices.ContainsFunc(r.t.Values(), isMeasure) || r.opt.Measure != "" {
		return nil
	}
	indicators := r.findIndicators()
	if indicators == nil {
		return nil
	}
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
			name) && (kind == cell.Unit || kind != cell.Place && varies(c) && determines([]*tidy.Column{indicators}, c))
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

func spread(t *tidy.Table, keys []string, indicators *tidy.Column, names []string, value *tidy.Column) (*tidy.Table, error) {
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

// unitIn returns the power of ten that the columns of units state in a row.
func (r *reader) unitIn(row int) int {
	for _, c := range r.t.Columns {
		if kind, sure := cell.KeyOf(c.Name); kind == cell.Unit && sure && c.IsText() {
			if power, _ := cell.CutUnit(c.Text(row)); power != 0 {
				return power
			}
		}
	}
	return 0
}

// nameMeasures gives a role to the values whose heading names none.
func (r *reader) nameMeasures() error {
	values := r.vagueColumns(cell.AnyValue, cell.AnyCount)
	rates := r.vagueColumns(cell.AnyRate)
	declared := r.opt.Measure
	for _, e := range r.opt.Columns {
		if name := roleNamed(e.Key); !r.t.Has(name) && e.Value == unnamed && len(values) == 1 {
			declared = name
		} else if !r.t.Has(name) {
			return diag.Errorf(e.Pos, "%s has no column %q; its columns are %s",
				r.file, e.Value, diag.Some(r.t.Names(), 12))
		}
	}
	if declared != "" {
		return r.declareMeasure(roleNamed(declared), append(values, rates...))
	}
	measure, source := r.impliedMeasure()
	if len(values) == 1 && (r.t.Has("age") || r.reshape) {
		c := values[0]
		if measure == "" && r.t.Has("cause") && r.vague[c.Name] == cell.AnyCount {
			measure, source = "deaths", fromCauses
		}
		if measure != "" && !r.t.Has(measure) && (r.vague[c.Name] != cell.AnyCount || slices.Contains(countRoles,
			measure) || c.Name == unnamed) {
			r.rename(c, measure)
			r.note("measure", source, msg.Name(measure))
		} else if c.Name == unnamed && r.reshape {
			r.note("measure", "The file does not say what its values are, so their column is called %s. "+
				"Name it with the option measure.", msg.Name(unnamed))
		}
	}
	if len(rates) == 1 && r.t.Has("age") && !r.t.Has("from", "to") && !r.t.Has("births") && !r.t.Has("deaths",
		"population") && !r.t.Has("deaths", "exposure") {
		if role := map[bool]string{true: "qx", false: "mx"}[measure == "qx"]; !r.t.Has(role) && !r.titleIsForeign() &&
			(r.powers[rates[0].Name] == 0 || !strings.Contains(rates[0].Name, "_")) {
			r.note("measure", "The column %q is taken to be %s.", rates[0].Name, msg.Name(role))
			r.rename(rates[0], role)
		}
	}
	if !r.origin.PopulationUnit.IsZero() && r.t.Has("population") && r.powers["population"] == 0 &&
		r.titlePower(1) == 0 && !r.opt.Units.IsSet() {
		r.checks = append(r.checks, result.Check{Name: "units", Status: result.Note, Message: r.origin.PopulationUnit})
	}
	return nil
}

func (r *reader) declareMeasure(name string, candidates []*tidy.Column) error {
	if len(candidates) == 0 {
		candidates = slices.DeleteFunc(slices.Clone(r.t.Columns),
			func(c *tidy.Column) bool { return c.Key || c.Num == nil || c.Name == "n" })
	}
	if len(candidates) != 1 || r.t.Has(name) && candidates[0].Name != name {
		return r.optionErrorf("measure", "measure names the one column of values, but the columns are %s; "+
			"name each with columns instead", diag.Some(r.t.Values(), 12))
	}
	r.rename(candidates[0], name)
	return nil
}

// The sentences that say how the measure is known.
const (
	fromTitle  msg.Key = "The values are taken to be %s, from the title."
	fromName   msg.Key = "The values are taken to be %s, from the name of the file."
	fromUnit   msg.Key = "The values are taken to be %s, from their unit of years."
	fromCauses msg.Key = "The values are taken to be %s, from the column of causes."
)

// impliedMeasure returns what the title or the file's name says that the values are, and which of them it is.
func (r *reader) impliedMeasure() (measure string, source msg.Key) {
	for _, title := range r.titles {
		if measure, speaks := cell.MeasureIn(title); speaks {
			return measure, fromTitle
		}
	}
	if r.origin.Measure != "" {
		return r.origin.Measure, fromName
	}
	if publisher.IsInYears(r.t) {
		return "ex", fromUnit
	}
	measure, _ = cell.MeasureIn(r.baseName())
	return measure, fromName
}

// titleIsForeign reports whether the title or the file's name speaks of something else than mortality.
func (r *reader) titleIsForeign() bool {
	return slices.ContainsFunc(append([]string{r.baseName()}, r.titles...), func(title string) bool {
		words := cell.Words(title)
		return slices.ContainsFunc(words, func(word string) bool {
			return slices.Contains([]string{"fertility", "birth", "births", "migration", "marriage", "fecondite",
				"fecundidad", "prevalence", "incidence"}, word)
		})
	})
}

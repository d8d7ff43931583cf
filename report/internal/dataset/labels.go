package dataset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// firstRows returns, for each label of a column, the first row that has it, or -1.
func firstRows(c *tidy.Column) []int {
	first := slices.Repeat([]int{-1}, len(c.Levels))
	for row, code := range c.Codes {
		if first[code] < 0 {
			first[code] = row
		}
	}
	return first
}

// inUse returns the labels that some row has.
func inUse(c *tidy.Column) []string {
	var labels []string
	for code, row := range firstRows(c) {
		if row >= 0 {
			labels = append(labels, c.Levels[code])
		}
	}
	return labels
}

// relabel returns a column of text with each label replaced. Labels that become the same are merged.
func relabel(c *tidy.Column, replace func(string) string) *tidy.Column {
	made := &tidy.Column{Name: c.Name, Meta: c.Meta, Key: c.Key, Codes: make([]int32, len(c.Codes))}
	codes := make([]int32, len(c.Levels))
	for code, row := range firstRows(c) {
		if row >= 0 {
			codes[code] = made.Code(replace(c.Levels[code]))
		}
	}
	for row, code := range c.Codes {
		made.Codes[row] = codes[code]
	}
	return made
}

// labelled returns the column of text that an option names, after checking that it has these labels.
func (r *reader) labelled(name string, pos diag.Pos, labels []string) (*tidy.Column, error) {
	c, err := r.find(name)
	if err != nil {
		return nil, diag.Prefix(err, pos, "")
	}
	if !c.IsText() {
		return nil, diag.Errorf(pos, "%s holds numbers, not labels; list it under groups, or use missing", c.Name)
	}
	for _, label := range labels {
		if !slices.Contains(c.Levels, label) {
			return nil, diag.Errorf(pos, "no row has %s %q; %s", c.Name, label, diag.Suggest(label, c.Levels))
		}
	}
	return c, nil
}

// recode applies the options drop and recode to the labels as the file has them.
func (r *reader) recode() error {
	for _, e := range r.opt.Drop {
		c, err := r.labelled(e.Key, e.Pos, e.Value)
		if err != nil {
			return err
		}
		n := r.keep(func(row int) bool { return !slices.Contains(e.Value, c.Text(row)) })
		r.repair("rows-left-out", "Left out as declared: %d {1|row|rows} with %s %s.",
			n, msg.Name(c.Name), quoted(e.Value, 6))
	}
	for _, e := range r.opt.Recode {
		c, err := r.labelled(e.Key, e.Pos, e.Value.Keys())
		if err != nil {
			return err
		}
		r.replace(relabel(c, func(label string) string {
			if other, ok := e.Value.Get(label); ok {
				return other
			}
			return label
		}))
		r.repair("labels-replaced", "These labels of %s were replaced as declared: %s.",
			msg.Name(c.Name), quoted(e.Value.Keys(), 6))
	}
	return nil
}

// The conditions of `where` are applied as early as each can be, so that rows
// which are not wanted raise no errors and cost no time.

func (r *reader) filterLabels() error {
	return r.filter(func(c *tidy.Column) bool {
		return c.IsText() && c.Name != "age" && c.Name != "sex" &&
			c.Name != "year"
	})
}

func (r *reader) filterGroups() error {
	// Exposure needs the years next to those that are wanted.
	return r.filter(func(c *tidy.Column) bool {
		return c.Key && c.Name != "age" && (c.Name != "year" ||
			r.yearShift() == 0)
	})
}

func (r *reader) filterRest() error { return r.filter(nil) }

func (r *reader) filter(ready func(*tidy.Column) bool) (err error) {
	var now, later []tidy.Condition
	for _, condition := range r.pending {
		c, err := r.find(condition.Column)
		if ready != nil && (err != nil || !ready(c)) {
			later = append(later, condition)
			continue
		}
		if err == nil {
			condition.Column = c.Name
		}
		if condition.Column == "sex" {
			condition.Values = slices.Clone(condition.Values)
			for i, value := range condition.Values {
				condition.Values[i] = cmp.Or(cell.Sex(value), value)
			}
		}
		now = append(now, condition)
	}
	r.pending = later
	r.t, err = r.t.Where(now)
	return err
}

// sexesOfLabels reads the labels of one column together: M is female beside H, as in hombre and mujer.
func sexesOfLabels(labels []string) []string {
	sexes := make([]string, len(labels))
	spanish := slices.ContainsFunc(labels, func(label string) bool { return strings.EqualFold(label, "h") })
	for i, label := range labels {
		if sexes[i] = cell.Sex(label); spanish && strings.EqualFold(label, "m") {
			sexes[i] = cell.Female
		}
	}
	return sexes
}

func (r *reader) readSexes() error {
	c := r.t.Column("sex")
	if c == nil {
		return nil
	}
	labels := inUse(c)
	sexes := sexesOfLabels(labels)
	numbered := slices.Contains(labels, "1") && slices.Contains(labels, "2") && r.isSchedule()
	var strange []string
	var changed []msg.Text
	sexOf := map[string]string{}
	for i, label := range labels {
		if numbered && (label == "1" || label == "2") {
			sexes[i] = map[string]string{"1": cell.Male, "2": cell.Female}[label]
		} else if sexes[i] == "" && label != "" && !cell.IsUnknown(label) {
			strange = append(strange, label)
		}
		if sexOf[label] = cmp.Or(sexes[i], label); sexOf[label] != label {
			changed = append(changed, msg.T("%q as %s", label, msg.Label(sexes[i])))
		}
	}
	if numbered {
		r.warn("sex-codes", "The sexes are numbered, and 1 was taken for male and 2 for female, as in ISO 5218. "+
			"Confirm or correct that with the option recode.")
	} else if changed != nil {
		r.note("sexes", "The sexes were read: %s.", msg.Some(changed, 6))
	}
	if strange != nil && r.isSchedule() {
		r.warn("sex-labels", "These labels of sex are not known, so rules that depend on sex treat them as both "+
			"sexes: %s. Translate them with the option recode.", quoted(strange, 6))
	}
	c = relabel(c, func(label string) string { return sexOf[label] })
	r.replace(c)
	if code := slices.IndexFunc(c.Levels, cell.IsUnknown); code >= 0 && r.isSchedule() {
		n := r.keep(func(row int) bool { return c.Codes[row] != int32(code) })
		r.repair("unknown-sex", "Left out, being of unknown sex: %d {1|row|rows}.", n)
	}
	return nil
}

// parseYear reads a cell of the column year.
func parseYear(label string) (tidy.Value, bool) {
	if y, ok := cell.ParseYear(label); ok && y.Label == strconv.Itoa(y.First) {
		return tidy.Number(y.Midpoint()), true
	} else if ok {
		return tidy.Period(y.Label, y.Midpoint()), true
	}
	low, high, ok := tidy.ParseRange(label)
	if low != high {
		return tidy.Period(label, (low+high)/2), ok && high < 10000
	}
	if label == "" {
		return tidy.Number(tidy.Missing), true
	}
	return tidy.Number(low), ok && low < 10000
}

func (r *reader) readYears() error {
	c := r.t.Column("year")
	if c == nil {
		return nil
	}
	if code := slices.IndexFunc(c.Levels, cell.IsTotal); code >= 0 {
		n := r.keep(func(row int) bool { return c.Codes[row] != int32(code) })
		r.repair("totals", "Left out, being totals over the years: %d {1|row|rows}.", n)
		c = r.t.Column("year")
	}
	if all(inUse(c), func(label string) bool { return strings.HasPrefix(label, "31.12.") }) {
		r.dated = append(r.dated, "31 December")
	}
	var errs diag.List
	periods := false
	years := map[string]float64{}
	for code, row := range firstRows(c) {
		v, ok := parseYear(c.Levels[code])
		if row >= 0 && !ok {
			errs.Addf(r.t.Pos(row), "year %q is not understood; write it as 1971 or 1970-1972, "+
				"and not as a date that a spreadsheet stores as a number", shorten(c.Levels[code]))
		}
		years[v.String()], periods = v.Num, periods || row >= 0 && v.Label != ""
	}
	c = relabel(c, func(label string) string {
		v, _ := parseYear(label)
		return v.String()
	})
	midpoints := make([]float64, len(c.Levels))
	for code, label := range c.Levels {
		midpoints[code] = years[label]
	}
	c.Num = make([]float64, len(c.Codes))
	for row, code := range c.Codes {
		c.Num[row] = midpoints[code]
	}
	if !periods {
		c = &tidy.Column{Name: c.Name, Meta: c.Meta, Key: true, Num: c.Num}
	}
	r.replace(c)
	return errs.Err()
}

// addConstants adds the columns that `set` gives, and those that the title or the file's name gives.
func (r *reader) addConstants() error {
	for _, e := range r.opt.Set {
		name := roleNamed(e.Key)
		if name == "age" && !r.t.Has(name) { // to be read with the other ages
			r.t.Columns = append(r.t.Columns, constant(name, tidy.Text(e.Value), r.t.Len()))
			continue
		}
		var err error
		if r.t, err = Set(r.t, config.Map[string]{e}); err != nil {
			return err
		}
	}
	if sex, inTitle := r.impliedSex(); sex != "" && !r.t.Has("sex") {
		r.t.Columns = append(r.t.Columns, constant("sex", tidy.Text(sex), r.t.Len()))
		if inTitle {
			r.note("sex", "The sex, %s, is taken from the text above the data.", msg.Label(sex))
		} else {
			r.note("sex", "The sex, %s, is taken from the name of the file.", msg.Label(sex))
		}
	}
	if year, ok := r.impliedYear(); ok && !r.t.Has("year") {
		r.t.Columns = append(r.t.Columns, constant("year", year, r.t.Len()))
		r.note("year", "The year, %s, is taken from the title.", year)
	}
	if _, err := r.find(placeColumn); err != nil && r.origin.Place != "" {
		place := constant(placeColumn, tidy.Text(r.origin.Place), r.t.Len())
		place.Key = false
		r.t.Columns = append(r.t.Columns, place)
	}
	return nil
}

// Set returns the table with constant columns added.
func Set(t *tidy.Table, constants config.Map[string]) (*tidy.Table, error) {
	t = t.Without()
	for _, e := range constants {
		name := roleNamed(e.Key)
		v, err := parseConstant(name, e.Value)
		if err != nil {
			return nil, diag.Prefix(err, e.Pos, "")
		}
		if old := t.Column(name); old != nil {
			if len(t.Varying([]string{name}, t.Rows())) > 0 || old.Text(0) != v.String() && (old.Key || !old.IsText()) {
				return nil, diag.Errorf(e.Pos, "the data already have a column %q; choose rows with where instead, "+
					"or change its labels with recode", name)
			}
			t = t.Without(name)
		}
		c := constant(name, v, t.Len())
		c.Key = !slices.Contains(valueRoles, name)
		t.Columns = append(t.Columns, c)
	}
	t.Arrange()
	return t, nil
}

func parseConstant(name, text string) (tidy.Value, error) {
	text = strings.TrimSpace(text)
	switch {
	case name == "sex":
		return tidy.Text(cmp.Or(cell.Sex(text), text)), nil
	case name == "year":
		if v, ok := parseYear(text); ok {
			return v, nil
		}
	case name == "age":
		if a, err := cell.ParseAge(text); err == nil && a.IsNumbered() {
			groups, _ := cell.AgeGroups([]cell.Age{a})
			return tidy.Age(groups[0]), nil
		}
	case slices.Contains(valueRoles, name):
		if x, _, ok := cell.Number(text, false); ok {
			return tidy.Number(x), nil
		}
	default:
		return tidy.Text(text), nil
	}
	return tidy.Value{}, diag.Errorf(diag.Pos{},
		"%s %q is not understood; write a number, or for ages and years a range", name, text)
}

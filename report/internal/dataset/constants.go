package dataset

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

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

package dataset

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/boundary"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/paulmach/orb"
)

// tableOptions are those that mean nothing for boundaries.
var tableOptions = []string{
	"columns", "ignore", "groups", "set", "sheet", "sheets_as", "range", "header_rows", "across", "measure",
	"separator", "decimal", "units", "missing", "zero", "unknown_ages", "population_at", "projected_from",
}

// featureColumn follows each row to its feature while rows are left out. No property is without a name.
const featureColumn = ""

// readBoundaries makes a table with a row for each area of a GeoJSON text, and a column for each property.
func (r *reader) readBoundaries(text string) error {
	if i := slices.IndexFunc(tableOptions, r.at.Given); i >= 0 {
		return r.optionErrorf(tableOptions[i], "%s does not apply to boundaries; remove it", tableOptions[i])
	}
	file, err := boundary.Read(text, r.file)
	if err != nil {
		return err
	}
	noOutline := func(f boundary.Feature) bool { return len(f.Outline) == 0 }
	features := slices.DeleteFunc(slices.Clone(file.Features), noOutline)
	if len(features) == 0 {
		return r.errorf(0, "no feature is a polygon; a map needs the outlines of areas, and not points or lines")
	} else if n := len(file.Features) - len(features); n > 0 {
		r.repair("no-outline", "%d {1|feature has no outline, and was|features have no outline, and were} left out.", n)
	}
	if r.t = propertyTable(features, r.file); len(r.t.Columns) == 1 {
		return r.errorf(features[0].Line, "the features have no properties; give each the name or the code of its area")
	}
	if err := cmp.Or(r.recode(), r.filterRest()); err != nil {
		return err
	}
	if r.t.Len() == 0 {
		return r.errorf(0, "no area is left; check where and drop")
	}
	outlines := make([]orb.MultiPolygon, r.t.Len())
	for row, i := range r.t.Column(featureColumn).Num {
		outlines[row] = features[int(i)].Outline
	}
	if r.sheet, err = boundary.LayOut(outlines); err != nil {
		return r.errorf(0, "%v", err)
	}
	r.t, r.credit = r.t.Without(featureColumn), file.Attribution
	r.t.Arrange()
	r.layout = describeSheet(r.sheet)
	return nil
}

// propertyTable takes a property that is a number wherever it is given for a value, and any other for a grouping.
func propertyTable(features []boundary.Feature, file string) *tidy.Table {
	var names []string
	values, isText := map[string][]string{}, map[string]bool{}
	t := &tidy.Table{Files: []string{file}}
	places := tidy.NewColumn(featureColumn, false)
	for i, f := range features {
		for _, p := range f.Properties {
			if values[p.Name] == nil {
				names, values[p.Name] = append(names, p.Name), make([]string, len(features))
			}
			values[p.Name][i], isText[p.Name] = p.Value, isText[p.Name] || !p.IsNumber
		}
		t.Origins = append(t.Origins, tidy.Origin{Line: int32(f.Line)})
		places.Append(tidy.Number(float64(i)), 1)
	}
	for _, name := range names {
		c := tidy.NewColumn(name, isText[name])
		for _, text := range values[name] {
			switch x, err := strconv.ParseFloat(text, 64); {
			case isText[name]:
				c.Append(tidy.Text(text), 1)
			case err != nil:
				c.Append(tidy.Number(tidy.Missing), 1)
			default:
				c.Append(tidy.Number(x), 1)
			}
		}
		t.Columns = append(t.Columns, c)
	}
	t.Columns = append(t.Columns, places)
	return t
}

func describeSheet(s *boundary.Sheet) msg.Text {
	projection := msg.T("Maps show them in Lambert's azimuthal equal-area projection.")
	switch s.Projection {
	case boundary.EqualEarth:
		projection = msg.T("Maps show them in the Equal Earth projection.")
	case boundary.AsGiven:
		projection = msg.T("Their coordinates are not degrees, so they are taken as projected already.")
	case boundary.Azimuthal:
	}
	return msg.Join(msg.T("The file is GeoJSON with the boundaries of %d {1|area|areas}.", len(s.Shapes)), projection,
		msg.T("Of their %d points, %d are drawn.", msg.Count(s.Read), msg.Count(s.Kept)))
}

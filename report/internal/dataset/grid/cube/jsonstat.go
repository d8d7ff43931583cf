package cube

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// A statDataset is a dataset as json-stat.org describes it.
type statDataset struct {
	ID            []string
	Size          []json.Number
	Role          struct{ Metric []string }
	Label         string
	Dimension     map[string]json.RawMessage
	Value, Status json.RawMessage
}

type statDimension struct {
	Label    string
	Category struct {
		Index json.RawMessage
		Label map[string]string
		Unit  map[string]statUnit
	}
}

type statUnit struct {
	Label, Base, Symbol string
	Multiplier          int
}

const again = "download the file again, or the same table as CSV"

// ReadJSONStat reads a dataset, or those of a bundle or a collection.
func ReadJSONStat(text string) ([]*Cube, error) {
	var top map[string]json.RawMessage
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(text), &top); errors.As(err, &syntax) {
		return nil, errorAt(text, int(syntax.Offset), "the JSON is damaged (%v); %s", err, again)
	}
	datasets := statDatasets(top)
	if len(datasets) == 0 {
		return nil, errors.New("this is JSON, but holds no JSON-stat dataset with its values; " +
			"download the table as JSON-stat or as CSV")
	}
	var cubes []*Cube
	for _, name := range slices.Sorted(maps.Keys(datasets)) {
		c, err := readStatDataset(datasets[name])
		if err != nil {
			return nil, fmt.Errorf("in the JSON-stat dataset %q, %w", name, err)
		}
		c.Name, cubes = name, append(cubes, c)
	}
	return cubes, nil
}

// statDatasets returns the properties of each dataset in a response, by its name.
func statDatasets(top map[string]json.RawMessage) map[string]map[string]json.RawMessage {
	datasets := map[string]map[string]json.RawMessage{}
	if top["dimension"] != nil && top["value"] != nil {
		datasets["data"] = top
		return datasets
	}
	add := func(name string, raw json.RawMessage) {
		var properties map[string]json.RawMessage
		if json.Unmarshal(raw, &properties) == nil && properties["dimension"] != nil && properties["value"] != nil {
			datasets[name] = properties
		}
	}
	for name, raw := range top {
		add(name, raw)
	}
	var link struct{ Item []json.RawMessage }
	_ = json.Unmarshal(top["link"], &link) // only a collection has items
	for i, raw := range link.Item {
		add(fmt.Sprintf("item %d", i+1), raw)
	}
	return datasets
}

// property reads a property of an object, if it has it.
func property[T any](object map[string]json.RawMessage, name string, into *T) error {
	if raw := object[name]; raw != nil && json.Unmarshal(raw, into) != nil {
		return fmt.Errorf("%q is not as the format has it; %s", name, again)
	}
	return nil
}

func readStatDataset(properties map[string]json.RawMessage) (*Cube, error) {
	d := statDataset{Value: properties["value"], Status: properties["status"]}
	err := cmp.Or(property(properties, "label", &d.Label), property(properties, "dimension", &d.Dimension))
	shape := properties
	if shape["id"] == nil { // before version 2
		shape = d.Dimension
	}
	err = cmp.Or(err, property(shape, "id", &d.ID), property(shape, "size", &d.Size), property(shape, "role", &d.Role))
	if err != nil {
		return nil, err
	}
	if len(d.ID) != len(d.Size) || len(d.ID) > mostDimensions {
		return nil, fmt.Errorf(`"id" names %d dimensions and "size" %d; %s`, len(d.ID), len(d.Size), again)
	}
	c := &Cube{contents: -1}
	c.addTitle(d.Label)
	if err := d.readDimensions(c); err != nil {
		return nil, err
	}
	return c, d.readValues(c)
}

func (d *statDataset) readDimensions(c *Cube) error {
	measures := []measure{{label: anyValue}}
	for i, id := range d.ID {
		var stat statDimension
		if err := property(d.Dimension, id, &stat); err != nil {
			return err
		}
		codes := stat.codes()
		if d.Size[i].String() != fmt.Sprint(len(codes)) {
			return fmt.Errorf("the dimension %q does not put its %s categories in order; %s", id, d.Size[i], again)
		}
		labels := make([]string, len(codes))
		for k, code := range codes {
			labels[k] = stat.Category.Label[code]
		}
		labels = distinct(labels, codes)
		c.dimensions = append(c.dimensions, dimension{cmp.Or(oneLine(stat.Label), id), labels})

		// The dimension with the units runs across, or else the first that has the role.
		hasUnits := len(stat.Category.Unit) > 0
		if !hasUnits && (c.contents >= 0 || !slices.Contains(d.Role.Metric, id)) {
			continue
		}
		if slices.ContainsFunc(measures, func(m measure) bool { return m.scale() != 0 }) {
			return fmt.Errorf("both %q and %q have units; download the table as CSV", d.ID[c.contents], id)
		}
		c.contents, measures = i, nil
		for k, code := range codes {
			u := stat.Category.Unit[code]
			measures = append(measures, measure{labels[k], cmp.Or(u.Label, u.Base, u.Symbol), u.Multiplier})
		}
	}
	c.setMeasures(measures)
	return nil
}

// codes returns the categories in their order, or nil if they have none.
func (d statDimension) codes() []string {
	if d.Category.Index == nil && len(d.Category.Label) == 1 {
		return slices.Collect(maps.Keys(d.Category.Label))
	}
	var codes []string
	if json.Unmarshal(d.Category.Index, &codes) == nil {
		return codes
	}
	var places map[string]int
	if json.Unmarshal(d.Category.Index, &places) != nil {
		return nil
	}
	codes = slices.SortedFunc(maps.Keys(places), func(a, b string) int { return cmp.Compare(places[a], places[b]) })
	for i, code := range codes {
		if places[code] != i {
			return nil
		}
	}
	return codes
}

// Package boundary reads the outlines of areas from GeoJSON, and lays them out
// flat and simplified, as a map draws them.
package boundary

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/paulmach/orb"
)

// The limits on a file of boundaries.
const (
	MaxBytes = 128 << 20
	MaxAreas = 12000
)

// A File is the content of a GeoJSON file.
type File struct {
	Features []Feature
	// Attribution is the credit that the file carries, if any.
	Attribution string
}

// A Feature is one area. Its Outline is empty if it is a point or a line, or has no geometry.
type Feature struct {
	Line       int
	Properties []Property // in the order of their names
	Outline    orb.MultiPolygon
}

// A Property is a name, a code or a number that comes with an area.
type Property struct {
	Name, Value string
	IsNumber    bool
}

var signature = lazy.Regexp(`"features"\s*:\s*\[|"type"\s*:\s*"(FeatureCollection|Feature|Topology)"`)

// Is reports whether the start of a JSON text is that of boundaries.
func Is(head string) bool { return signature().MatchString(head) }

const convert = "save the areas as one GeoJSON FeatureCollection, with QGIS or mapshaper"

// Read reads a FeatureCollection. Errors call the file by name.
func Read(text, name string) (File, error) {
	if len(text) > MaxBytes {
		return File{}, diag.Errorf(diag.Pos{File: name}, "the boundaries hold more than the limit of %d MiB; "+
			"use a generalised edition of them, or simplify them with QGIS or mapshaper", MaxBytes>>20)
	}
	r := &reader{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, name: name, line: 1}
	if err := r.collection(); err != nil {
		if _, placed := errors.AsType[*diag.Error](err); !placed {
			err = r.errorf("the GeoJSON is damaged from here on (%v); download or export it again", err)
		}
		return File{}, err
	}
	if len(r.file.Features) == 0 {
		return File{}, diag.Errorf(diag.Pos{File: name}, "the file has no list of features; "+convert)
	}
	return r.file, nil
}

// A reader takes one feature at a time, so that each has its line. Package
// orb/geojson is not used, as it would bring a database driver into the program.
type reader struct {
	*json.Decoder
	file         File
	text, name   string
	offset, line int // how far the lines have been counted
}

// advance counts the lines up to the start of the next value.
func (r *reader) advance() {
	rest := strings.TrimLeft(r.text[r.InputOffset():], ", \t\r\n")
	next := len(r.text) - len(rest)
	r.line, r.offset = r.line+strings.Count(r.text[r.offset:next], "\n"), next
}

func (r *reader) errorf(format string, args ...any) error {
	return diag.Errorf(diag.Pos{File: r.name, Line: r.line}, format, args...)
}

func (r *reader) collection() error {
	if first, err := r.Token(); err != nil || first != json.Delim('{') {
		return r.errorf("the file is a list, and no FeatureCollection; " + convert)
	}
	for r.More() {
		r.advance()
		key, err := r.Token()
		if err != nil {
			return err
		}
		if key == "features" {
			if err := r.features(); err != nil {
				return err
			}
			continue
		}
		var value json.RawMessage
		if err := r.Decode(&value); err != nil {
			return err
		}
		switch p, _ := property("", value); {
		case key == "attribution":
			r.file.Attribution = p.Value
		case key == "type" && p.Value == "Topology":
			return r.errorf("this is TopoJSON; " + convert)
		}
	}
	_, err := r.Token()
	return err
}

type rawFeature struct {
	ID         json.RawMessage            `json:"id"`
	Properties map[string]json.RawMessage `json:"properties"`
	Geometry   geometry                   `json:"geometry"`
}

type geometry struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
	Geometries  []geometry      `json:"geometries"`
}

func (r *reader) features() error {
	if first, err := r.Token(); err != nil || first != json.Delim('[') {
		return r.errorf("the features are not a list; " + convert)
	}
	for r.More() {
		r.advance()
		if len(r.file.Features) == MaxAreas {
			return r.errorf("the file has more than the limit of %d areas; map larger areas, or a part of the country",
				MaxAreas)
		}
		var raw rawFeature
		if err := r.Decode(&raw); err != nil {
			return err
		}
		outline, err := raw.Geometry.polygons()
		if err != nil {
			return r.errorf("the coordinates of feature %d are not those of a %s; export the file again",
				len(r.file.Features)+1, raw.Geometry.Type)
		}
		r.file.Features = append(r.file.Features, Feature{r.line, raw.properties(), outline})
	}
	_, err := r.Token()
	return err
}

func (f rawFeature) properties() []Property {
	var all []Property
	for _, name := range slices.Sorted(maps.Keys(f.Properties)) {
		if p, ok := property(name, f.Properties[name]); ok && name != "" {
			all = append(all, p)
		}
	}
	if p, ok := property("id", f.ID); ok && f.Properties["id"] == nil {
		all = append(all, p)
	}
	return all
}

// property reads a text or a number. Anything else is of no use to a table.
func property(name string, raw json.RawMessage) (p Property, ok bool) {
	p.Name = name
	if bytes.HasPrefix(raw, []byte(`"`)) {
		err := json.Unmarshal(raw, &p.Value)
		p.Value = strings.TrimSpace(p.Value)
		return p, err == nil
	}
	var number *float64
	if json.Unmarshal(raw, &number) != nil || number == nil {
		return p, false
	}
	p.Value, p.IsNumber = string(raw), true
	return p, true
}

// polygons returns those of a geometry, without the rings that enclose nothing.
func (g geometry) polygons() (all orb.MultiPolygon, err error) {
	switch g.Type {
	case "Polygon":
		all = make(orb.MultiPolygon, 1)
		err = json.Unmarshal(g.Coordinates, &all[0])
	case "MultiPolygon":
		err = json.Unmarshal(g.Coordinates, &all)
	case "GeometryCollection":
		for _, part := range g.Geometries {
			more, partErr := part.polygons()
			all, err = append(all, more...), errors.Join(err, partErr)
		}
	}
	flat := func(ring orb.Ring) bool { return len(ring) < 3 }
	all = slices.DeleteFunc(all, func(p orb.Polygon) bool { return len(p) == 0 || flat(p[0]) })
	for i := range all {
		all[i] = slices.DeleteFunc(all[i], flat)
	}
	return all, err
}

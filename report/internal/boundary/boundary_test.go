package boundary

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// cell returns the area between two meridians and two parallels, with a point every tenth of a side.
func cell(west, south, east, north float64) orb.MultiPolygon {
	corners := []orb.Point{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}
	var ring orb.Ring
	for i, to := range corners[1:] {
		for k := range 10 {
			from, share := corners[i], float64(k)/10
			lon := from[0] + share*(to[0]-from[0])
			ring = append(ring, orb.Point{lon - 360*math.Floor((lon+180)/360), from[1] + share*(to[1]-from[1])})
		}
	}
	return orb.MultiPolygon{{append(ring, ring[0])}}
}

func layOut(t *testing.T, outlines ...orb.MultiPolygon) *Sheet {
	t.Helper()
	s, err := LayOut(outlines)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Snyder (1987), page 332: on a sphere of radius 3 about 40°N 100°W, 20°S 100°E falls at −4.2339303, 4.0257775.
func TestLambertGivesSnydersExample(t *testing.T) {
	p := lambert(orb.Point{-100, 40}, orb.Point{100, -20})
	if math.Hypot(3*p[0]+4.2339303, 3*p[1]-4.0257775) > 1e-6 {
		t.Errorf("got %v", p)
	}
}

func TestAreasStayInProportion(t *testing.T) {
	band := func(south, north float64) float64 { return math.Sin(north*degree) - math.Sin(south*degree) }
	for want, far := range map[Projection]float64{Azimuthal: 20, EqualEarth: -150} {
		s := layOut(t, cell(0, 0, 20, 20), cell(far, 50, far+20, 70), cell(-far, -20, 20-far, 0))
		got := planar.Area(s.Shapes[1]) / planar.Area(s.Shapes[0])
		// Rounding and simplifying move a side of 150 units or more by two at most.
		if s.Projection != want || math.Abs(got/(band(50, 70)/band(0, 20))-1) > 0.02 {
			t.Errorf("projection %d: the northern cell is %g of the southern; want projection %d",
				s.Projection, got, want)
		}
	}
}

func TestTheDateLineIsNoEdge(t *testing.T) {
	across := layOut(t, cell(176, -20, 178, -16), cell(178, -20, 182, -16), cell(182, -20, 184, -16))
	greenwich := layOut(t, cell(-4, -20, -2, -16), cell(-2, -20, 2, -16), cell(2, -20, 4, -16))
	for i, shape := range across.Shapes {
		got, want := shape.Bound(), greenwich.Shapes[i].Bound()
		if planar.Distance(got.Min, want.Min) > 2 || planar.Distance(got.Max, want.Max) > 2 {
			t.Errorf("area %d lies at %v, and at %v when moved to Greenwich", i, got, want)
		}
	}
}

func TestNeighboursKeepOneBorder(t *testing.T) {
	var border orb.Ring
	for i := range 20001 {
		y := float64(i) / 2
		border = append(border, orb.Point{5000 + 300*math.Sin(y/400) + 2*math.Sin(y), y})
	}
	west := append(slices.Clone(border), orb.Point{0, 10000}, orb.Point{0, 0})
	east := append(slices.Clone(border), orb.Point{10000, 10000}, orb.Point{10000, 0})
	s := layOut(t, orb.MultiPolygon{{west}}, orb.MultiPolygon{{east}}, orb.MultiPolygon{{{{9, 9}, {9.1, 9}, {9, 9.1}}}})
	if s.Projection != AsGiven || s.Kept > s.Read/20 {
		t.Errorf("projection %d keeps %d of %d points", s.Projection, s.Kept, s.Read)
	}
	if sum := planar.Area(s.Shapes[0]) + planar.Area(s.Shapes[1]); sum != Side*Side {
		t.Errorf("the halves cover %g of %d", sum, Side*Side)
	}
	if whole := Merge(s.Shapes[:2]); len(whole) != 1 || planar.Length(whole) != 4*Side {
		t.Errorf("the halves merge into %v", whole)
	}
	if planar.Area(s.Shapes[2]) == 0 {
		t.Error("the smallest area vanished")
	}
}

func TestBadGeoJSON(t *testing.T) {
	for text, want := range map[string]string{
		`{"type":"Topology"}`: "TopoJSON",
		`{"type":"Feature"}`:  "no list of features",
		"{\"features\":[\n{},\n{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[1,2]}}]}": "b.json:3: the " +
			"coordinates",
		"{\"features\":[\n{\"geometry\":":                          "b.json:2: the GeoJSON is damaged",
		`{"features":[` + strings.Repeat("{},", MaxAreas) + "{}]}": "limit of 12000 areas",
	} {
		if _, err := Read(text, "b.json"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
	for want, ring := range map[string]orb.Ring{
		"longitude first": {{35, 139}, {36, 139}, {36, 140}}, "enclose nothing": {{1, 1}, {1, 1}, {1, 1}},
	} {
		if _, err := LayOut([]orb.MultiPolygon{{{ring}}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

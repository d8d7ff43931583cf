package boundary

import (
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"
)

// A Sheet is areas laid out for drawing. Its coordinates are whole numbers from the bottom left corner.
type Sheet struct {
	// Shapes has one for each outline. Outer rings run anticlockwise and holes clockwise, and all are closed.
	Shapes        []orb.MultiPolygon
	Width, Height float64
	Projection    Projection
	// Read and Kept count the points before and after simplification.
	Read, Kept int
}

const (
	// Side is the longer side of a sheet. A unit is then a sixth of a pixel, which bears some zooming.
	Side = 4000
	// MostPoints is what a sheet is simplified to, unless the corners of its areas are more.
	MostPoints = 50000
	// tolerance is how far, in units, an outline moves at first. It is doubled while there are too many points.
	tolerance = 1.5
)

// LayOut projects and simplifies some outlines, none of which may be empty. It uses them up.
// Neighbours that share the points of their border still share it afterwards.
func LayOut(outlines []orb.MultiPolygon) (*Sheet, error) {
	projection, err := project(outlines)
	if err != nil {
		return nil, err
	}
	s, b := &Sheet{Projection: projection}, bound(outlines)
	scale := Side / max(b.Right()-b.Left(), b.Top()-b.Bottom())
	s.Width, s.Height = math.Round(scale*(b.Right()-b.Left())), math.Round(scale*(b.Top()-b.Bottom()))
	if !(s.Width >= 1 && s.Height >= 1) {
		return nil, errors.New("the boundaries enclose nothing, as all their points lie in a line; export them again")
	}
	eachPoint(outlines, func(p *orb.Point) {
		*p = orb.Point{math.Round(scale * (p.X() - b.Left())), math.Round(scale * (p.Y() - b.Bottom()))}
		s.Read++
	})
	for _, outline := range outlines {
		for _, polygon := range outline {
			for i, ring := range polygon {
				polygon[i] = opened(ring)
			}
		}
	}
	corners := junctions(outlines)
	for within := tolerance; s.Shapes == nil || s.Kept > MostPoints && within < 20; within *= 2 {
		s.Shapes, s.Kept = make([]orb.MultiPolygon, len(outlines)), 0
		for i, outline := range outlines {
			s.Shapes[i] = simplified(outline, corners, within)
		}
		eachRing(s.Shapes, func(ring orb.Ring) { s.Kept += len(ring) })
	}
	return s, nil
}

// opened returns a ring with no point twice in a row, and without its first point again at the end.
func opened(ring orb.Ring) orb.Ring {
	if ring = slices.Compact(ring); len(ring) > 1 && ring[0] == ring[len(ring)-1] {
		return ring[:len(ring)-1]
	}
	return ring
}

func before(a, b orb.Point) bool { return a.X() < b.X() || a.X() == b.X() && a.Y() < b.Y() }

// junctions returns the points where borders meet or part: those whose neighbours differ from ring to ring.
func junctions(outlines []orb.MultiPolygon) map[orb.Point]bool {
	between, corners := map[orb.Point][2]orb.Point{}, map[orb.Point]bool{}
	eachRing(outlines, func(ring orb.Ring) {
		for i, p := range ring {
			sides := [2]orb.Point{ring[(i+len(ring)-1)%len(ring)], ring[(i+1)%len(ring)]}
			if before(sides[1], sides[0]) {
				sides[0], sides[1] = sides[1], sides[0]
			}
			if known, seen := between[p]; !seen {
				between[p] = sides
			} else if known != sides {
				corners[p] = true
			}
		}
	})
	return corners
}

// simplified drops the islands and holes that shrink to nothing. An area that would vanish is kept as a speck.
func simplified(outline orb.MultiPolygon, corners map[orb.Point]bool, within float64) orb.MultiPolygon {
	var shape orb.MultiPolygon
	for _, polygon := range outline {
		var rings orb.Polygon
		for i, ring := range polygon {
			ring = simplifyRing(ring, corners, within)
			turn := ring.Orientation()
			if turn == 0 && i == 0 {
				break
			} else if turn == 0 {
				continue
			}
			if (turn == orb.CCW) != (i == 0) {
				ring.Reverse()
			}
			rings = append(rings, ring)
		}
		if rings != nil {
			shape = append(shape, rings)
		}
	}
	if shape == nil {
		return orb.MultiPolygon{outline[0][0][0].Bound().Pad(3).ToPolygon()}
	}
	return shape
}

// simplifyRing takes an open ring from junction to junction, and returns a closed one.
func simplifyRing(ring orb.Ring, corners map[orb.Point]bool, within float64) orb.Ring {
	start := slices.IndexFunc(ring, func(p orb.Point) bool { return corners[p] })
	if start < 0 { // an enclave and the hole around it must start alike
		start = 0
		for i, p := range ring {
			if before(p, ring[start]) {
				start = i
			}
		}
	}
	path := slices.Concat(ring[start:], ring[:start+1])
	out, from := orb.Ring{path[0]}, 0
	for i := 1; i < len(path); i++ {
		if corners[path[i]] || i == len(path)-1 {
			out, from = append(out, simplifyArc(path[from:i+1], within)[1:]...), i
		}
	}
	return out
}

// simplifyArc gives the same points in whichever direction the arc is given.
func simplifyArc(arc orb.Ring, within float64) orb.LineString {
	line, last := orb.LineString(slices.Clone(arc)), len(arc)-1
	backwards := before(arc[last], arc[0]) || arc[last] == arc[0] && before(arc[last-1], arc[1])
	if backwards {
		line.Reverse()
	}
	if line = simplify.DouglasPeucker(within).LineString(line); backwards {
		line.Reverse()
	}
	return line
}

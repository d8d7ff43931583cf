package boundary

import (
	"slices"

	"github.com/paulmach/orb"
)

// Merge joins shapes of a sheet into one, without the borders that they share. Each ring
// of the result stands as a polygon of its own, and a hole is told by running clockwise.
func Merge(shapes []orb.MultiPolygon) orb.MultiPolygon {
	if len(shapes) == 1 {
		return shapes[0]
	}
	// A border within the whole is walked once in each direction, and so cancels.
	next := map[orb.Point][]orb.Point{}
	eachRing(shapes, func(ring orb.Ring) {
		for i, to := range ring[1:] {
			if back := slices.Index(next[to], ring[i]); back >= 0 {
				next[to] = slices.Delete(next[to], back, back+1)
			} else {
				next[ring[i]] = append(next[ring[i]], to)
			}
		}
	})
	var merged orb.MultiPolygon
	eachPoint(shapes, func(start *orb.Point) {
		ring := orb.Ring{*start}
		for at := *start; len(next[at]) > 0; {
			to := next[at][0]
			next[at], ring, at = next[at][1:], append(ring, to), to
		}
		if len(ring) > 3 {
			merged = append(merged, orb.Polygon{ring})
		}
	})
	if merged == nil {
		return shapes[0]
	}
	return merged
}

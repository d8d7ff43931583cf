package boundary

import (
	"errors"
	"math"

	"github.com/paulmach/orb"
)

// A Projection is a way to lay coordinates flat.
type Projection int

// The projections. Those from longitude and latitude keep areas in proportion.
const (
	Azimuthal  Projection = iota // Lambert's, about the middle of the areas
	EqualEarth                   // for areas all round the world
	AsGiven                      // for coordinates that are flat already, such as a national grid's
)

const degree = math.Pi / 180

// widestAzimuthal is how far from its centre, in degrees, the azimuthal projection keeps shapes recognisable.
const widestAzimuthal = 70

// project lays the outlines flat, in place.
func project(outlines []orb.MultiPolygon) (Projection, error) {
	b := bound(outlines)
	x, y := max(-b.Left(), b.Right()), max(-b.Bottom(), b.Top())
	switch {
	case x <= 90 && y > 90.01 && y <= 180:
		return 0, errors.New("the latitudes go beyond 90°, so they seem to stand before the longitudes; " +
			"export the file again with the longitude first")
	case x > 1e9 || y > 1e9:
		return 0, errors.New("the coordinates are beyond those of any place on Earth; export the file again")
	case x > 360.01 || y > 90.01:
		return AsGiven, nil
	}
	centre := orb.Point{middleMeridian(outlines), b.Center().Lat()}
	farthest := 1.0
	eachPoint(outlines, func(p *orb.Point) { farthest = min(farthest, cosDistance(centre, *p)) })
	if farthest > math.Cos(widestAzimuthal*degree) {
		eachPoint(outlines, func(p *orb.Point) { *p = lambert(centre, *p) })
		return Azimuthal, nil
	}
	meridian := 0.0
	if b.Left() >= 0 && b.Right() > 181 { // the longitudes run from 0 to 360
		meridian = 180
	}
	eachRing(outlines, unwrap)
	eachPoint(outlines, func(p *orb.Point) { *p = equalEarth(p.Lon()-meridian, p.Lat()) })
	return EqualEarth, nil
}

func bound(outlines []orb.MultiPolygon) orb.Bound {
	b := outlines[0][0][0][0].Bound()
	eachPoint(outlines, func(p *orb.Point) { b = b.Extend(*p) })
	return b
}

func eachRing(outlines []orb.MultiPolygon, visit func(orb.Ring)) {
	for _, outline := range outlines {
		for _, polygon := range outline {
			for _, ring := range polygon {
				visit(ring)
			}
		}
	}
}

func eachPoint(outlines []orb.MultiPolygon, visit func(*orb.Point)) {
	eachRing(outlines, func(ring orb.Ring) {
		for i := range ring {
			visit(&ring[i])
		}
	})
}

// middleMeridian returns the longitude opposite the widest gap between the
// areas, which is their middle on whichever side of the date line they lie.
func middleMeridian(outlines []orb.MultiPolygon) float64 {
	const steps = 3600
	var used [steps]bool
	eachPoint(outlines, func(p *orb.Point) { used[int((p.Lon()+720)*steps/360)%steps] = true })
	var gap, widest, end int
	for i := range 2 * steps {
		if gap++; used[i%steps] {
			gap = 0
		} else if gap > widest {
			widest, end = gap, i+1
		}
	}
	return (float64(end)-float64(widest)/2)*360/steps + 180
}

func cosDistance(a, b orb.Point) float64 {
	sinA, cosA := math.Sincos(a.Lat() * degree)
	sinB, cosB := math.Sincos(b.Lat() * degree)
	return sinA*sinB + cosA*cosB*math.Cos((b.Lon()-a.Lon())*degree)
}

// lambert is the azimuthal equal-area projection of the unit sphere (Snyder, 1987, chapter 24).
func lambert(centre, p orb.Point) orb.Point {
	sin0, cos0 := math.Sincos(centre.Lat() * degree)
	sinLat, cosLat := math.Sincos(p.Lat() * degree)
	sinLon, cosLon := math.Sincos((p.Lon() - centre.Lon()) * degree)
	k := math.Sqrt(2 / (1 + sin0*sinLat + cos0*cosLat*cosLon))
	return orb.Point{k * cosLat * sinLon, k * (cos0*sinLat - sin0*cosLat*cosLon)}
}

// equalEarth is the projection of Šavrič, Patterson and Jenny (2018).
func equalEarth(lon, lat float64) orb.Point {
	const a1, a2, a3, a4 = 1.340264, -0.081106, 0.000893, 0.003796
	m := math.Sqrt(3) / 2
	t := math.Asin(m * math.Sin(lat*degree))
	t2, t6 := t*t, math.Pow(t, 6)
	return orb.Point{
		lon * degree * math.Cos(t) / (m * (a1 + 3*a2*t2 + t6*(7*a3+9*a4*t2))),
		t * (a1 + a2*t2 + t6*(a3+a4*t2)),
	}
}

// unwrap keeps a ring that crosses the date line in one piece. An edge along a whole parallel is no crossing.
func unwrap(ring orb.Ring) {
	shift, last := 0.0, ring[0].Lon()
	for i, p := range ring {
		if step := p.Lon() - last; math.Abs(step) > 180 && math.Abs(step) < 359.999 {
			shift -= math.Copysign(360, step)
		}
		last, ring[i][0] = p.Lon(), p.Lon()+shift
	}
}

package projecttest

import (
	"fmt"
	"strings"
)

// Boundaries returns a GeoJSON file of a project, with a square for each name from west to east.
// Their codes count from 01, and the first two lie in the region West and the others in East.
func Boundaries(file string, names ...string) string {
	features := make([]string, len(names))
	for i, name := range names {
		region := []string{"West", "East"}[min(i/2, 1)]
		features[i] = fmt.Sprintf(`{"type":"Feature","properties":{"NAME":%q,"code":"%02d","region":%q},"geometry":`+
			`{"type":"Polygon","coordinates":[[[%d,50],[%d,50],[%[5]d,51],[%[4]d,51],[%[4]d,50]]]}}`,
			name, i+1, region, i, i+1)
	}
	return fmt.Sprintf("-- %s --\n{\"type\":\"FeatureCollection\",\"attribution\":\"The Survey\",\"features\":[\n%s\n]}\n",
		file, strings.Join(features, ",\n"))
}

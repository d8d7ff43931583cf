package tabular

import (
	"slices"

	"github.com/graunt/graunt/report/internal/tidy"
)

// placesOfAll returns the decimals of the values, in the memory of room. A value and the limits that follow it
// have the same.
func (y *Layout) placesOfAll(room, rows []int) []int {
	columns := y.values
	places := slices.Grow(room[:0], len(columns))[:len(columns)]
	for i, c := range columns {
		places[i] = y.places(c, rows, y.digits)
		if i < 2 || !areLimits(columns[i-2], columns[i-1], c) || min(places[i-2], places[i-1], places[i]) < 0 {
			continue
		}
		if value := columns[i-2]; value.Digits != c.Digits && value.Digits >= 0 {
			places[i-1], places[i] = places[i-2], places[i-2]
		}
		most := slices.Max(places[i-2 : i+1])
		places[i-2], places[i-1], places[i] = most, most, most
	}
	return places
}

func areLimits(value, lower, upper *tidy.Column) bool {
	own := lower.Name == value.Name+"_lower" && upper.Name == value.Name+"_upper"
	bare := lower.Name == "lower" && upper.Name == "upper"
	return !value.IsText() && (own || bare && (upper.Digits == value.Digits || upper.Digits == tidy.AutoDigits))
}

func (y *Layout) places(c *tidy.Column, rows []int, digits *int) int {
	switch {
	case digits != nil:
		return *digits
	case c.Digits == tidy.OwnDigits:
		return tidy.OwnDigits
	case c.IsText():
		return 0
	}
	return ScaledPlaces(c.Places(rows), y.scale)
}

// ScaledPlaces returns the decimals that keep the same precision once values are multiplied by scale.
func ScaledPlaces(places int, scale float64) int {
	for ; scale >= 10 && places > 0; scale /= 10 {
		places--
	}
	return places
}

package forecast

import (
	"math"
	"slices"
)

// ReplaceZeros returns a copy of the data with half a death wherever people
// were at risk and none died, and lists those cells. Data without counts are
// returned as they are. An age with no deaths in any year is an [*Error].
func (d *Data) ReplaceZeros() (*Data, []Cell, error) {
	if err := d.fittable(); err != nil {
		return nil, nil, err
	}
	repaired := d.clone()
	var cells []Cell
	for t, row := range repaired.Deaths {
		for x, deaths := range row {
			if deaths == 0 && d.Exposure[t][x] > 0 {
				row[x], cells = 0.5, append(cells, Cell{t, x})
			}
		}
	}
	return repaired, cells, nil
}

// Interpolate returns a copy of the data with its unknown cells filled from
// the nearest years on either side at the same age, and lists those cells.
//
// Deaths and exposures follow a straight line, and a cell with nobody at risk
// counts as unknown. Rates follow a straight line in their logarithm, and a
// zero counts as unknown. A cell with no known year on one side is an [*Error],
// except that a rate of zero then takes the nearest rate above zero.
func (d *Data) Interpolate() (*Data, []Cell, error) {
	if err := d.fittable(); err != nil {
		return nil, nil, err
	}
	repaired := d.clone()
	var cells []Cell
	known := func(m [][]float64, t, x int) bool {
		if d.HasCounts() {
			return m[t][x] >= 0 && d.Exposure[t][x] != 0
		}
		return m[t][x] > 0
	}
	for t := range d.Years {
		for x := range d.Ages {
			for i, m := range d.matrices() {
				before, after := t, t
				for before >= 0 && !known(*m, before, x) {
					before--
				}
				for after < len(d.Years) && !known(*m, after, x) {
					after++
				}
				switch atEnd := before < 0 || after == len(d.Years); {
				case atEnd && (d.HasCounts() || d.Rates[t][x] != 0):
					return nil, nil, d.errorf(NoRate, t, x,
						"has no death rate, and no year on one side of it to interpolate from")
				case atEnd:
					nearest := before
					if before < 0 {
						nearest = after
					}
					repaired.Rates[t][x], cells = d.Rates[nearest][x], append(cells, Cell{t, x})
				case before < after:
					share := (d.Years[t] - d.Years[before]) / (d.Years[after] - d.Years[before])
					(*repaired.matrices()[i])[t][x] = d.between((*m)[before][x], (*m)[after][x], share)
					cells = append(cells, Cell{t, x})
				}
			}
		}
	}
	return repaired, slices.Compact(cells), nil
}

func (d *Data) between(a, b, share float64) float64 {
	if d.HasCounts() {
		return a + share*(b-a)
	}
	return a * math.Pow(b/a, share)
}

// IsInterpolated reports whether every rate of row t lies, to six digits, on the
// straight line between the rows on either side. The first and last never do.
func (d *Data) IsInterpolated(t int) bool {
	if t <= 0 || t >= len(d.Years)-1 {
		return false
	}
	share := (d.Years[t] - d.Years[t-1]) / (d.Years[t+1] - d.Years[t-1])
	for x := range d.Ages {
		before, rate, after := d.Rate(t-1, x), d.Rate(t, x), d.Rate(t+1, x)
		if !(math.Abs(before+share*(after-before)-rate) <= 1e-6*rate) {
			return false
		}
	}
	return true
}

// NoChange returns the forecast that the rates stay as they are: at each age the
// latest one that is known, with half a death for none. Without counts a zero
// counts as unknown. An age with no deaths in any year is an [*Error].
func (d *Data) NoChange() ([]float64, error) {
	positive, _, err := d.ReplaceZeros()
	if err != nil {
		return nil, err
	}
	rates := make([]float64, len(d.Ages))
	for t := range d.Years {
		for x, rate := range positive.Schedule(t) {
			if rate > 0 {
				rates[x] = rate
			}
		}
	}
	return rates, nil
}

package lifetable

import "math"

// adultAge is where the search for the commonest age at death starts, past the deaths of childhood.
const adultAge = 15

// ModalAge returns the commonest age at death among adults: the top of the
// parabola through the deaths per year of age in the fullest group and its two
// neighbours (Kannisto, 2001). It is NaN where the deaths have no peak between
// closed groups, as when they are still rising at the open age.
func (t *Table) ModalAge() float64 {
	density := func(i int) float64 { return t.Deaths[i] / t.Ages[i].Width }
	peak, last := -1, len(t.Ages)-1
	for i, group := range t.Ages[:last] {
		if group.Start >= adultAge && (peak < 0 || density(i) > density(peak)) {
			peak = i
		}
	}
	// Spread evenly, those who die in the last group do so over twice its life expectancy.
	if peak < 1 || peak+1 >= last || density(peak-1) >= density(peak) ||
		t.Survivors[last]/(2*t.E[last]) > density(peak) {
		return math.NaN()
	}
	middle := func(i int) float64 { return t.Ages[i].Start + t.Ages[i].Width/2 }
	slope := func(i int) float64 { return (density(i+1) - density(i)) / (middle(i+1) - middle(i)) }
	// A parabola has the slope of a chord at the chord's middle, and its slope is linear.
	rising, falling := (middle(peak-1)+middle(peak))/2, (middle(peak)+middle(peak+1))/2
	return rising + (falling-rising)*slope(peak-1)/(slope(peak-1)-slope(peak))
}

// Package contrast is the arithmetic behind words of comparison: whether one
// figure is higher than another, whether beyond chance, and which are tied.
package contrast

import (
	"cmp"
	"math"
	"slices"
)

// An Estimate is a figure with its confidence limits, which are NaN where there are none.
type Estimate struct{ Value, Lower, Upper float64 }

// Exact returns a figure that has no limits.
func Exact(value float64) Estimate { return Estimate{value, math.NaN(), math.NaN()} }

// HasLimits reports whether both limits are known.
func (e Estimate) HasLimits() bool { return !math.IsNaN(e.Lower) && !math.IsNaN(e.Upper) }

// An Outcome is how one figure stands to another.
type Outcome int

// The outcomes.
const (
	Same           Outcome = iota // the difference rounds to zero
	NotSignificant                // the difference is within what chance allows
	Higher
	Lower
)

// A Difference is one figure less another.
type Difference struct {
	Outcome Outcome
	Size    float64 // signed and unrounded
	// Misleads is true where its rounded size is stated, and is not the difference of the rounded figures.
	Misleads bool
}

// Subtract compares a with b, for a difference that is shown with so many
// decimals. Figures that share data, as overlapping periods do, must come
// without limits: the test takes their errors to be independent.
func Subtract(a, b Estimate, decimals int) Difference {
	size := a.Value - b.Value
	// Subtraction loses digits, so that 80.35 − 80.2 would fall short of the half that it is.
	shown := steps(size, decimals, max(math.Abs(a.Value), math.Abs(b.Value)))
	d := Difference{Outcome: outcome(a, b, shown), Size: size}
	d.Misleads = d.Outcome != NotSignificant && shown != Steps(a.Value, decimals)-Steps(b.Value, decimals)
	if math.Abs(shown) > math.Abs(Steps(size, decimals)) {
		d.Size = (shown - math.Copysign(0.5, shown)) / math.Pow10(decimals)
	}
	return d
}

// Percent is [Subtract] with the difference as a percentage of b, which must be above zero.
func Percent(a, b Estimate, decimals int) Difference {
	hundreds := func(e Estimate) Estimate {
		return Estimate{100 * e.Value / b.Value, 100 * e.Lower / b.Value, 100 * e.Upper / b.Value}
	}
	d := Subtract(hundreds(a), hundreds(b), decimals)
	d.Misleads = false
	return d
}

func outcome(a, b Estimate, shown float64) Outcome {
	switch {
	case withinChance(a, b):
		return NotSignificant
	case shown > 0:
		return Higher
	case shown < 0:
		return Lower
	}
	return Same
}

// withinChance reports whether two figures differ by no more than the root of
// the sum of the squares of the half-widths that face each other. Limits need
// not be symmetric. Limits of no width test nothing.
func withinChance(a, b Estimate) bool {
	if !a.HasLimits() || !b.HasLimits() {
		return false
	}
	if a.Value < b.Value {
		a, b = b, a
	}
	margin := math.Hypot(a.Value-a.Lower, b.Upper-b.Value)
	return margin > 0 && a.Value-b.Value <= margin
}

// Steps returns x in whole units of its last decimal. Halves go away from zero, as they do in a table.
func Steps(x float64, decimals int) float64 { return steps(x, decimals, math.Abs(x)) }

// steps allows for the binary error in numbers of the given magnitude, by which 1.005 falls short of a half.
func steps(x float64, decimals int, magnitude float64) float64 {
	unit := math.Pow10(decimals)
	slack := min(4e-16*magnitude*unit, 0.01)
	return math.Copysign(math.Floor(math.Abs(x)*unit+slack+0.5), x)
}

// Highest returns the places of the values that are highest when shown with so
// many decimals, in the order of their unrounded size. It passes over NaN.
func Highest(values []float64, decimals int) []int {
	var places []int
	for i, x := range values {
		if !math.IsNaN(x) {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(i, j int) int { return cmp.Compare(values[j], values[i]) })
	for n, i := range places {
		if Steps(values[i], decimals) != Steps(values[places[0]], decimals) {
			return places[:n]
		}
	}
	return places
}

// Lowest is [Highest] from the other end.
func Lowest(values []float64, decimals int) []int {
	negated := make([]float64, len(values))
	for i, x := range values {
		negated[i] = -x
	}
	return Highest(negated, decimals)
}

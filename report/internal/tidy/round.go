package tidy

import (
	"math"
	"strconv"
)

// Decimals returns the fewest decimals, up to most, that show all the values exactly.
func Decimals(values []float64, most int) (digits int) {
	for _, x := range values {
		digits = moreDecimals(x, digits, most)
	}
	return digits
}

// moreDecimals returns the fewest decimals from least up to most that show x exactly.
func moreDecimals(x float64, least, most int) int {
	for ; least < most; least++ {
		if scaled := x * math.Pow10(least); !(math.Abs(scaled-math.Round(scaled)) > 1e-13*math.Abs(scaled)) {
			break
		}
	}
	return least
}

// Significant rounds x to n significant digits. What is left of rounding error, below 1e-12, becomes zero.
func Significant(x float64, n int) float64 {
	if math.Abs(x) < 1e-12 {
		return 0
	}
	if x == math.Trunc(x) && math.Abs(x) < math.Pow10(n) {
		return x
	}
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', n-1, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}

package tidy

import (
	"math"
	"strconv"

	"github.com/graunt/graunt/report/internal/digits"
)

// FormatNumber writes x with the fewest digits that read back exactly, or "" when it is missing.
// One that is withheld is written as its mark.
func FormatNumber(x float64) string {
	if n := int(x); float64(n) == x && n >= 0 && n < 1e9 {
		return strconv.Itoa(n) // which has the ages ready
	}
	return string(AppendNumber(make([]byte, 0, 48), x))
}

// AppendNumber is [FormatNumber] into a buffer.
func AppendNumber(buf []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case x == float64(int32(x)&(1<<23-1)): // a whole number of up to seven digits
		word, length := digits.Padded(uint64(int32(x)), 1)
		buf, _ = digits.AppendFirst(buf, word, length)
		return buf
	case size >= 1e-7 && size < 1e15:
		return digits.AppendShortest(buf, x)
	case IsConfidential(x):
		return append(buf, ConfidentialMark...)
	case IsMissing(x):
		return buf
	}
	return strconv.AppendFloat(buf, x, 'e', -1, 64)
}

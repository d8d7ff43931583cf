// Package digits writes the usual numbers of a report as package strconv would, but faster, as a large site has
// millions of them. They lie in a range in which integers of 128 bits are exact, so the method can be short.
package digits

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// The range of [AppendShortest]'s own method.
const (
	least = 1e-7
	most  = 1e15
)

// fives are the powers of five, as far as the least number needs them.
var fives = func() (powers [24]uint64) {
	powers[0] = 1
	for k := 1; k < len(powers); k++ {
		powers[k] = 5 * powers[k-1]
	}
	return powers
}()

// AppendShortest writes x without an exponent, in the fewest digits that read back exactly.
func AppendShortest(buf []byte, x float64) []byte {
	size := math.Abs(x)
	if !(size >= least && size < most) {
		return strconv.AppendFloat(buf, x, 'f', -1, 64)
	}
	if x < 0 {
		buf = append(buf, '-')
	}
	n, decimals := shortest(size)
	short := (n - 1e16) >> 63 // 1 if it has 16 digits; a branch here would often be mispredicted
	n, decimals = n+9*n*short, decimals+int(short)
	return appendDecimal(buf, n, decimals)
}

// shortest returns the decimal n/10^k that has the fewest digits among those nearer to x than to any other float.
//
// With x = m/2^e, k is the least for which the gap between floats, 10^k/2^e, is above 1. As that is below 10, the
// numbers that round to x hold at most one multiple of ten. If they hold none, the nearest whole number is among them.
// The gap is narrower below a power of two, but for none in the range does that matter, as a test shows.
func shortest(x float64) (n uint64, k int) {
	const fraction, bias = 52, 1075
	b := math.Float64bits(x)
	m, e := b&(1<<fraction-1)|1<<fraction, bias-int(b>>fraction)
	k = e*78913>>18 + 1 // 78913/2^18 is log10(2)
	gap, shift := fives[k], uint(e-k)&63
	high, low := bits.Mul64(m, gap)
	whole, rest := high<<(-shift&63)|low>>shift, low&(1<<shift-1) // x·10^k is whole + rest/2^shift
	upper := whole + (2*rest+gap)>>shift>>1
	lower := whole + uint64(int64(2*rest-gap)>>shift>>1)
	n = whole + (2*rest+whole&1+1<<shift-1)>>shift>>1 // a half goes to the even one
	round := upper / 10 * 10
	within := (lower - round) >> 63 // 1 if round is above lower
	return n + within*(round-n), k
}

// AppendSignificant writes x as strconv's format 'g' does with so many digits, of which there may be up to eight.
func AppendSignificant(buf []byte, x float64, figures int) []byte {
	size := math.Abs(x)
	if !(size >= 1e-4 && size < math.Pow10(figures-1)) {
		return strconv.AppendFloat(buf, x, 'g', figures, 64)
	}
	decimals := 1
	for limit := math.Pow10(figures - 1); size*math.Pow10(decimals) < limit; {
		decimals++
	}
	scaled := size * math.Pow10(decimals)
	whole := uint64(scaled + 0.5)
	if math.Abs(scaled-float64(whole)) > 0.499999 { // so near a half that the product's own rounding may decide
		return strconv.AppendFloat(buf, x, 'g', figures, 64)
	}
	if x < 0 {
		buf = append(buf, '-')
	}
	if whole == uint64(math.Pow10(figures)) { // it was rounded up to one more digit
		whole, decimals = whole/10, decimals-1
	}
	return appendDecimal(buf, whole*uint64(math.Pow10(17-figures)), decimals+17-figures)
}

const zeros = 0x3030_3030_3030_3030

// appendDecimal writes n/10^decimals without the zeros that end its fraction. n has 17 digits, at most 15 of them
// before the point, and at most six zeros stand between the point and them.
func appendDecimal(buf []byte, n uint64, decimals int) []byte {
	upper := n / 1e9
	lower := n - upper*1e9
	head, middle, last := eight(upper), eight(lower/10), lower%10
	figures := 16 - bits.LeadingZeros64(middle)/8
	if middle == 0 {
		figures = 8 - bits.LeadingZeros64(head)/8
	}
	if last != 0 {
		figures = 17
	}
	buf = slices.Grow(buf, 32)
	out, whole := buf[len(buf):len(buf)+32], 17-decimals
	from := 1 + max(1-whole, 0) // which leaves room for the point, or for 0.00 and the like
	binary.LittleEndian.PutUint64(out, zeros^('0'^'.')<<8)
	binary.LittleEndian.PutUint64(out[from:], head|zeros)
	binary.LittleEndian.PutUint64(out[from+8:], middle|zeros)
	out[from+16] = byte(last) | '0'
	switch {
	case whole <= 0:
		return buf[:len(buf)+from+figures]
	case whole < 8:
		before := uint64(1)<<(8*whole&63) - 1
		binary.LittleEndian.PutUint64(out, (head|zeros)&before|(head|zeros)&^before<<8)
	default:
		copy(out[:whole], out[1:])
	}
	if out[whole] = '.'; figures <= whole {
		return buf[:len(buf)+whole]
	}
	return buf[:len(buf)+1+figures]
}

// A Word is up to eight characters, with the first in its lowest byte.
type Word uint64

// Padded returns the digits of a number below 100,000,000, with zeros before them if they are fewer than least.
func Padded(n uint64, least int) (w Word, length int) {
	all := eight(n)
	skipped := min(bits.TrailingZeros64(all)/8, 8-least)
	return Word(all|zeros) >> (8 * skipped & 63), 8 - skipped
}

// AppendFirst writes the first characters of a word, fewer than eight, and returns the rest too.
func AppendFirst(buf []byte, w Word, n int) ([]byte, Word) {
	return binary.LittleEndian.AppendUint64(buf, uint64(w))[:len(buf)+n], w >> (8 * n & 63)
}

// eight returns the digits of a number below 100,000,000, one to a byte, with the first in the lowest.
func eight(n uint64) uint64 {
	upper := uint32(n) / 10000
	return uint64(fours[upper]) | uint64(fours[uint32(n)-10000*upper])<<32
}

// fours is [eight] for four digits.
var fours [10000]uint32

func init() {
	for n := 1; n < len(fours); n++ {
		fours[n] = fours[n/10]>>8 | uint32(n%10)<<24
	}
}

package digits

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func agreesWithStrconv(t *testing.T, x float64) {
	t.Helper()
	for _, x := range []float64{x, -x, math.Nextafter(x, 0), math.Nextafter(x, math.Inf(1))} {
		if got, want := string(AppendShortest([]byte("="), x)), "="+strconv.FormatFloat(x, 'f', -1, 64); got != want {
			t.Fatalf("%b is written %s; want %s", x, got, want)
		}
		for figures := 5; figures <= 8; figures++ {
			got, want := string(AppendSignificant(nil, x, figures)), strconv.FormatFloat(x, 'g', figures, 64)
			if got != want {
				t.Fatalf("%v to %d figures is written %s; want %s", x, figures, got, want)
			}
		}
	}
}

func TestEdgesAreWrittenAsByStrconv(t *testing.T) {
	for _, x := range []float64{0, math.NaN(), math.Inf(1), math.MaxFloat64, 0.99999, 0.999995, 9999.95, 1.00005} {
		agreesWithStrconv(t, x)
	}
	for power := -30; power <= 60; power++ {
		agreesWithStrconv(t, math.Ldexp(1, power))
		agreesWithStrconv(t, math.Pow10(power))
	}
}

func TestRandomNumbersAreWrittenAsByStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 30000 {
		agreesWithStrconv(t, math.Exp(60*random.Float64()-20))
		// Short decimals end in zeros, and short binary fractions fall on halves.
		agreesWithStrconv(t, float64(random.Int64N(1<<random.IntN(50)))/math.Pow10(random.IntN(20)))
		agreesWithStrconv(t, math.Ldexp(float64(random.Int64N(1<<random.IntN(54))), -random.IntN(60)))
	}
}

func FuzzAgainstStrconv(f *testing.F) {
	f.Add(45.533531476173884)
	f.Fuzz(agreesWithStrconv)
}

func TestEveryFourDigitsInEitherHalf(t *testing.T) {
	for four := range uint64(10000) {
		n := four*10000 + 9999 - four
		for place, want := range []byte(fmt.Sprintf("%08d", n)) {
			if got := byte(eight(n)>>(8*place)) + '0'; got != want {
				t.Fatalf("digit %d of %d is %c", place, n, got)
			}
		}
	}
}

func BenchmarkShortest(b *testing.B) {
	random, numbers := rand.New(rand.NewPCG(1, 2)), make([]float64, 1<<12)
	for i := range numbers {
		numbers[i] = math.Exp(20*random.Float64() - 8)
	}
	buf := make([]byte, 0, 64)
	b.Run("ours", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			buf = AppendShortest(buf[:0], numbers[i%(1<<12)])
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			buf = strconv.AppendFloat(buf[:0], numbers[i%(1<<12)], 'f', -1, 64)
		}
	})
}

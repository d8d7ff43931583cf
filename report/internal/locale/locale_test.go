package locale_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/locale"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		language string
		x        float64
		decimals int
		want     string
	}{
		{"en", 1234567.891, 2, "1,234,567.89"},
		{"de", 1234567.891, 2, "1.234.567,89"},
		{"fr", 1234.5, 1, "1\u00a0234,5"},
		{"de-CH", 1234.5, 1, "1’234.5"},
		{"en-IN", 123456789, 0, "12,34,56,789"},
		{"en", 0.00042, 5, "0.00042"},
		{"en", 0.125, 2, "0.13"},
		{"en", 1.005, 2, "1.01"},
		{"en", 999.5, 0, "1,000"},
		{"en", -2.5, 0, "−3"},
		{"en", -0.001, 2, "0.00"},
		{"en", 1e15, 1, "1,000,000,000,000,000.0"},
		{"en", -0.5, 15, "−0.500000000000000"},
	} {
		l, err := locale.New(c.language)
		if err != nil {
			t.Fatal(err)
		}
		if got := l.Number(c.x, c.decimals); got != c.want {
			t.Errorf("%s: %g to %d decimals is %q, want %q", c.language, c.x, c.decimals, got, c.want)
		}
	}
	if _, err := locale.New("French, please"); err == nil {
		t.Error("a wrong language tag was accepted")
	}
}

// Numbers of up to eight digits take a way of their own.
func TestNumbersOfEveryLengthAreGroupedAlike(t *testing.T) {
	random, l := rand.New(rand.NewPCG(1, 2)), &locale.Locale{Decimal: ",", Thousands: "\u202f"}
	for range 20000 {
		n, decimals := random.Int64N(int64(math.Pow10(1+random.IntN(11)))), random.IntN(10)
		padded := fmt.Sprintf("%0*d", decimals+1, n)
		want := strings.TrimSuffix(","+padded[len(padded)-decimals:], ",")
		for whole := padded[:len(padded)-decimals]; whole != ""; whole = whole[:max(len(whole)-3, 0)] {
			want = l.Thousands + whole[max(len(whole)-3, 0):] + want
		}
		if got := l.Number(float64(n)/math.Pow10(decimals), decimals); got != strings.TrimPrefix(want, l.Thousands) {
			t.Fatalf("%d with %d decimals is %q; want %q", n, decimals, got, want)
		}
	}
}

package annualtest_test

import "math"

// A table is a life table by single years of age, with a radix of 1. Its last age is open.
type table struct {
	first          int // the first age
	m, q, l, lived []float64
	left           []float64 // T
	margin         []float64 // half the width of the 95% limits of e
}

func squared(x float64) float64 { return x * x }

// infantYears is a(0) by Andreev and Kingkade (2015).
func infantYears(sex string, m float64) float64 {
	switch {
	case sex == "male" && m < 0.0230:
		return 0.14929 - 1.99545*m
	case sex == "male" && m < 0.08307:
		return 0.02832 + 3.26021*m
	case sex == "male":
		return 0.29915
	case m < 0.01724:
		return 0.14903 - 2.05527*m
	case m < 0.06891:
		return 0.04667 + 3.88089*m
	}
	return 0.31411
}

// newTable follows Preston, Heuveline and Guillot (2001), box 3.1, with Chiang's variance and Silcocks's open group.
func newTable(sex string, first int, counts []count) table {
	for n := len(counts); counts[n-1].deaths == 0; n-- { // the open group needs a death
		counts = append(counts[:n-2:n-2], counts[n-2].plus(counts[n-1]))
	}
	n := len(counts)
	column := func() []float64 { return make([]float64, n+1) }
	t, a := table{first, column(), column(), column(), column(), column(), column()}, column()
	t.l[0] = 1
	for i, c := range counts {
		t.m[i], a[i] = c.deaths/c.exposure, 0.5
		if first+i == 0 {
			a[i] = infantYears(sex, t.m[i])
		}
		if t.q[i] = t.m[i] / (1 + (1-a[i])*t.m[i]); i == n-1 {
			t.q[i], a[i] = 1, 1/t.m[i]
		}
		t.l[i+1] = t.l[i] * (1 - t.q[i])
		t.lived[i] = t.l[i+1] + a[i]*t.l[i]*t.q[i]
	}
	var sum float64
	for i := n - 1; i >= 0; i-- {
		t.left[i] = t.left[i+1] + t.lived[i]
		switch deaths := counts[i].deaths; {
		case i == n-1:
			sum += squared(t.l[i]/t.m[i]) / deaths
		case deaths > 0:
			sum += squared(t.l[i]*(1-a[i]+t.e(first+i+1))*t.q[i]) * (1 - t.q[i]) / deaths
		}
		t.margin[i] = 1.959964 * math.Sqrt(sum) / t.l[i]
	}
	return t
}

func (t table) e(x int) float64        { return t.left[x-t.first] / t.l[x-t.first] }
func (t table) alive(x int) float64    { return t.l[x-t.first] }
func (t table) chance(x int) float64   { return t.margin[x-t.first] }
func (t table) openAge() int           { return t.first + len(t.l) - 2 }
func (t table) dying(x, y int) float64 { return t.alive(x) - t.alive(y) }

func (t table) median() float64 {
	x := t.first
	for t.alive(x+1) > 0.5 {
		x++
	}
	return float64(x) + (t.alive(x)-0.5)/t.dying(x, x+1)
}

// mode is the top of the parabola through the fullest five years of adult deaths and their neighbours.
func (t table) mode() float64 {
	peak := max(15, t.first+5)
	for x := peak; x+10 <= t.openAge(); x += 5 {
		if t.dying(x, x+5) > t.dying(peak, peak+5) {
			peak = x
		}
	}
	before, at, after := t.dying(peak-5, peak), t.dying(peak, peak+5), t.dying(peak+5, peak+10)
	return float64(peak) + 5*(at-before)/(2*at-before-after)
}

// arriaga returns what the ages from x to y add to the life expectancy of b over that of a (Preston and others,
// equation 3.11, summed). y is 0 for all the ages from x on.
func arriaga(a, b table, x, y int) float64 {
	from := func(x int) float64 { return a.alive(x) * (b.e(x) - a.e(x)) }
	if y == 0 {
		return from(x)
	}
	return from(x) - from(y)
}

// distance returns s² below age 80, and the age that adds most to it.
func distance(a, b table) (s2 float64, largest int) {
	square := func(i int) float64 { return squared(1000 * (a.q[i] - b.q[i])) }
	for i := range 80 - a.first {
		if s2 += square(i); square(i) > square(largest) {
			largest = i
		}
	}
	return s2 / float64(80-a.first), a.first + largest
}

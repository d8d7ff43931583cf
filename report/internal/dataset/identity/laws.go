package identity

import (
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
)

// A curve is the survivors at the first ages, as far as they are given.
type curve struct {
	alive []float64
	noise []float64 // how far rounding may have moved the deaths of each age
}

// singlePrecision allows for numbers that were kept to seven digits.
const singlePrecision = 2e-6

// survivors returns a column as a curve, or nil if it does not fall throughout.
func (s *search) survivors(column int) *curve {
	l := new(curve)
	for i, x := range s.columns[column].Values {
		if !(x > 0) {
			break
		} else if i > 0 && x > l.alive[i-1] {
			return nil
		}
		l.alive, l.noise = append(l.alive, x), append(l.noise, s.steps[column]+singlePrecision*x)
	}
	if len(l.alive) < FewestAges || l.alive[len(l.alive)-1] > 0.98*l.alive[0] {
		return nil
	}
	return l
}

// decrements returns the curve that a column of q or m gives, or nil if no humans die so.
func (s *search) decrements(r Role) *curve {
	unit := math.Pow10(r.Power)
	l, alive := new(curve), 1.0
	for i, x := range s.columns[r.Column].Values {
		q, step := x*unit, s.steps[r.Column]*unit
		if n := s.ages[i].Width; r.Name == "mx" && !s.ages[i].IsOpen() {
			q, step = lifetable.Probability(n, q, n/2), step*n
		}
		l.alive, l.noise = append(l.alive, alive), append(l.noise, alive*(step+singlePrecision))
		if !(q >= 0 && q < 1) {
			break
		}
		alive *= 1 - q
	}
	if len(l.alive) < FewestAges || !IsHuman(s.ages, l.hazards(s.ages)) {
		return nil
	}
	return l
}

// closed returns how many age groups have survivors at both ends.
func (l *curve) closed() int { return len(l.alive) - 1 }

func (l *curve) died(i int) float64 { return l.alive[i] - l.alive[i+1] }

// lived returns L as if deaths fell evenly, and how far the true L may lie from it.
func (l *curve) lived(ages age.Grid, i int) (years, within float64) {
	n, uneven := ages[i].Width, 0.35
	if ages[i].Start < 5 {
		uneven = 0.5
	}
	return n * (l.alive[i] + l.alive[i+1]) / 2, n * (uneven*l.died(i) + l.noise[i])
}

func (l *curve) hazards(ages age.Grid) []float64 {
	hazards := make([]float64, l.closed())
	for i := range hazards {
		hazards[i] = math.Log(l.alive[i]/l.alive[i+1]) / ages[i].Width
	}
	return hazards
}

// A law derives one column of a life table from the survivors.
type law struct {
	role   string
	powers []int
	// test returns what [compare] does, for values whose last digit is step.
	test func(l *curve, ages age.Grid, values []float64, step float64) float64
}

var (
	ones = []int{0}
	// scaleFree are the laws that hold whatever the radix. The exact ones come first.
	scaleFree = []law{{"qx", powers, isRisk}, {"px", powers, isChance}, {"mx", powers, isRate}, {"ex",
		ones, isExpectancy}}
	laws = append([]law{{"dx", ones, isDeaths}, {"Lx", ones, isLived}, {"Tx", ones, isLivedAbove}}, scaleFree...)
)

func isDeaths(l *curve, _ age.Grid, values []float64, step float64) float64 {
	return compare(l.closed(), func(i int) (got, want, within float64) {
		return values[i], l.died(i), l.noise[i] + step
	})
}

func isRisk(l *curve, _ age.Grid, values []float64, step float64) float64 {
	return compare(l.closed(), func(i int) (got, want, within float64) {
		return values[i], l.died(i) / l.alive[i], (l.noise[i]+1e-3*l.died(i))/l.alive[i] + step
	})
}

func isChance(l *curve, _ age.Grid, values []float64, step float64) float64 {
	return compare(l.closed(), func(i int) (got, want, within float64) {
		return 1 - values[i], l.died(i) / l.alive[i], (l.noise[i]+1e-3*l.died(i))/l.alive[i] + step
	})
}

func isRate(l *curve, ages age.Grid, values []float64, step float64) float64 {
	return compare(l.closed(), func(i int) (got, want, within float64) {
		years, _ := l.lived(ages, i)
		m, q, uneven := l.died(i)/years, l.died(i)/l.alive[i], 0.15
		if ages[i].Width > 1 || ages[i].Start < 5 {
			uneven = 0.5
		}
		return values[i], m, l.noise[i]/years + m*(0.01+uneven*q) + step
	})
}

func isLived(l *curve, ages age.Grid, values []float64, step float64) float64 {
	return compare(l.closed(), func(i int) (got, want, within float64) {
		want, within = l.lived(ages, i)
		return values[i], want, within + step
	})
}

func isLivedAbove(l *curve, ages age.Grid, values []float64, step float64) float64 {
	return compare(l.closed(), func(i int) (got, want, within float64) {
		want, within = l.lived(ages, i)
		return values[i] - values[i+1], want, within + step + singlePrecision*values[i]
	})
}

// isExpectancy works e back from the oldest age at which the survivors have three digits.
func isExpectancy(l *curve, ages age.Grid, values []float64, step float64) float64 {
	last := l.closed()
	for last > 0 && (l.alive[last] < 100*l.noise[last] || math.IsNaN(values[last])) {
		last--
	}
	above := make([]float64, last+1)
	above[last] = values[last] * l.alive[last]
	for i := last - 1; i >= 0; i-- {
		years, _ := l.lived(ages, i)
		above[i] = above[i+1] + years
	}
	return compare(last, func(i int) (got, want, within float64) {
		// In a wide group, those who die live up to a tenth more or less than half of it.
		if within = 0.05; ages[last-1].Width > 1 {
			within = 0.1 * ages[last-1].Width
		}
		return values[i], above[i] / l.alive[i], within + step
	})
}

// compare returns how far some values lie from what they should be, as a share
// of what is allowed, or infinity if they disagree. One row in ten may be a
// misprint. Rows at which what is allowed is as large as the value prove nothing.
func compare(rows int, at func(i int) (got, want, within float64)) float64 {
	sharp, wrong, total := 0, 0, 0.0
	for i := range rows {
		got, want, within := at(i)
		gap := math.Abs(got-want) / within
		switch {
		case math.IsNaN(gap):
		case gap > 1:
			if wrong++; 10*wrong > rows {
				return math.Inf(1)
			}
		case want > 5*within:
			sharp, total = sharp+1, total+gap
		}
	}
	if sharp < FewestAges-2 || 8*wrong > sharp {
		return math.Inf(1)
	}
	return (total + float64(wrong)) / float64(sharp+wrong)
}

// Decrements reports whether one column falls from each age to the next by the value of another.
func Decrements(stock, flow []float64) bool {
	within := Step(stock) + Step(flow)
	gap := compare(len(stock)-1, func(i int) (got, want, allowed float64) {
		return stock[i] - stock[i+1], flow[i], within + singlePrecision*stock[i]
	})
	return !math.IsInf(gap, 0)
}

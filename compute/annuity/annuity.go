// Package annuity computes commutation columns, life annuities and insurances
// from a life table, as in Dickson, Hardy and Waters, Actuarial Mathematics for
// Life Contingent Risks. Payments are yearly, and of 1.
package annuity

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/internal/root"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// Columns have one value for each whole age x. With v = 1/(1 + interest):
type Columns struct {
	Ages []float64
	D, N []float64 // vˣ·l, and its sum from x on
	C, M []float64 // vˣ⁺¹·d, and its sum from x on
	// Due is ä = N/D, the value of a payment at the start of each year of life.
	Due []float64
	// Insurance is A = M/D, the value of a payment at the end of the year of death.
	Insurance []float64

	v float64
	q []float64 // the last holds at all later ages too
}

// New returns the columns at a rate of interest, such as 0.05.
//
// Unless nobody survives the table's last closed group, the hazard from its
// last age on is constant, at one over the life expectancy there. The last C is
// then one year's, while N and M cover all later life. A group of several years
// is split by letting its deaths change geometrically, so as to keep their mean age.
func New(t *lifetable.Table, interest float64) (*Columns, error) {
	if !(interest > -1) || math.IsInf(interest, 0) {
		return nil, fmt.Errorf("the rate of interest is %g; it must be finite and above -1", interest)
	}
	q, err := singleYears(t)
	if err != nil {
		return nil, err
	}
	v, w := 1/(1+interest), len(q)-1
	if v*(1-q[w]) >= 1 {
		return nil, fmt.Errorf("at an interest of %g, payments at the last age grow faster than people die", interest)
	}
	c := &Columns{v: v, q: q, Due: make([]float64, w+1), Insurance: make([]float64, w+1)}
	// Backward recursion keeps the values defined where the survivors run out.
	c.Due[w] = 1 / (1 - v*(1-q[w]))
	c.Insurance[w] = v * q[w] * c.Due[w]
	for i := w - 1; i >= 0; i-- {
		c.Due[i] = 1 + v*(1-q[i])*c.Due[i+1]
		c.Insurance[i] = v * (q[i] + (1-q[i])*c.Insurance[i+1])
	}
	d := t.Survivors[0] * math.Pow(v, t.Ages[0].Start)
	for i := range q {
		c.Ages = append(c.Ages, t.Ages[0].Start+float64(i))
		c.D, c.N = append(c.D, d), append(c.N, d*c.Due[i])
		c.C, c.M = append(c.C, d*v*q[i]), append(c.M, d*c.Insurance[i])
		d *= v * (1 - q[i])
	}
	return c, nil
}

// A Term holds the values of contracts that end after some years, at each age of entry.
type Term struct {
	Due       []float64 // (N(x) − N(x+n))/D(x)
	Insurance []float64 // (M(x) − M(x+n))/D(x)
	Endowment []float64 // D(x+n)/D(x), the value of a payment on surviving
}

// Term returns the values of contracts for so many years.
func (c *Columns) Term(years int) Term {
	n := len(c.q)
	t := Term{make([]float64, n), make([]float64, n), make([]float64, n)}
	for i := range n {
		t.Endowment[i] = 1
		for k := range years {
			q := c.q[min(i+k, n-1)]
			t.Due[i] += t.Endowment[i]
			t.Insurance[i] += t.Endowment[i] * c.v * q
			t.Endowment[i] *= c.v * (1 - q)
		}
	}
	return t
}

// singleYears returns the probability of dying in each year of age.
func singleYears(t *lifetable.Table) (q []float64, err error) {
	if len(t.Ages) == 0 {
		return nil, errors.New("the life table is empty")
	}
	for i, group := range t.Ages {
		switch endless := i == len(t.Ages)-1 && (group.IsOpen() || t.Q[i] < 1); {
		case group.Start != math.Trunc(group.Start) || !endless && group.Width != math.Trunc(group.Width):
			return nil, fmt.Errorf("yearly payments need whole years of age, which the group %s is not", group)
		case endless:
			q = append(q, -math.Expm1(-1/t.E[i]))
		case group.Width == 1:
			q = append(q, t.Q[i])
		default:
			q = append(q, split(int(group.Width), t.Q[i], t.A[i])...)
		}
	}
	return q, nil
}

// split returns the yearly probabilities of a group of n years, in which a share q die after a years on average.
func split(n int, q, a float64) []float64 {
	const steepest = 3
	deaths := make([]float64, n)
	excess := func(slope float64) (mean float64) {
		for j := range deaths {
			deaths[j] = math.Exp(slope * float64(j))
		}
		floats.Scale(1/floats.Sum(deaths), deaths)
		for j, share := range deaths {
			mean += share * (float64(j) + 0.5)
		}
		return mean - a
	}
	slope, found := root.Find(excess, -steepest, steepest)
	if !found {
		slope = math.Copysign(steepest, a-float64(n)/2)
	}
	excess(slope)
	chances, alive := make([]float64, n), 1-q
	for j := n - 1; j >= 0; j-- {
		alive += q * deaths[j]
		chances[j] = q * deaths[j] / alive
	}
	return chances
}

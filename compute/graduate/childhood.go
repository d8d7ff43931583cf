package graduate

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
)

// Childhood is how the single ages under 5 were found. Its slices hold exact ages 0 to 5.
type Childhood struct {
	Survivors []float64
	Model     []float64 // the model's survivors, on the same radix
	// Proportional is false when the gap between table and model at ages 1 and 5 was
	// interpolated, and true when the deaths were shared in proportion to the model's instead.
	// That is done for the default model, and where the gaps would give deaths that
	// are negative, or leave age 4 with under half of its share in the model.
	Proportional bool
	// Substitute is the age at which five times the deaths stood in for the total under age 5.
	Substitute int

	a0 float64
}

func (w *work) childhood() error {
	if w.first > 0 {
		if w.opt.Childhood != nil || w.opt.Substitute != 0 {
			return errors.New("the table starts after birth, so it has no childhood to model")
		}
		return nil
	}
	t, model := w.Abridged, w.opt.Childhood
	c := &Childhood{Proportional: model == nil, a0: t.A[0]}
	hasInfants := t.Ages[0].Width == 1
	if model == nil || !hasInfants {
		west, err := w.west()
		if err != nil {
			return err
		}
		if model == nil {
			model = west.Childhood
		}
		if !hasInfants {
			c.a0 = west.A[0]
		}
	}
	negative := func(d float64) bool { return !(d >= 0) }
	if len(model) != 6 || !(model[5] > 0 && model[1] > model[5]) || slices.ContainsFunc(deaths(model), negative) {
		return errors.New("the model for childhood needs survivors at each exact age from 0 to 5, falling with age")
	}
	for _, l := range model {
		c.Model = append(c.Model, w.round(l*w.l[0]/model[0]))
	}
	l1, l5 := w.round(t.Survivors[1]), w.l[1]
	if !hasInfants {
		l1 = w.round(w.l[0] - (w.l[0]-l5)*(model[0]-model[1])/(model[0]-model[5]))
	}
	c.Survivors = []float64{w.l[0], l1, 0, 0, 0, l5}
	for x := 2; x < 5; x++ {
		gap := (l1-c.Model[1])*float64(5-x)/4 + (l5-c.Model[5])*float64(x-1)/4
		c.Survivors[x] = c.Model[x] + w.round(gap)
	}
	// The gaps take the same number from each year's deaths, which flattens or steepens
	// their fall. More than halving the last of them is no longer the model's pattern.
	d, m := deaths(c.Survivors)[1:], deaths(c.Model)[1:]
	tooFewAtFour := d[3]*(c.Model[1]-c.Model[5]) < m[3]*(l1-l5)/2
	c.Proportional = c.Proportional || slices.Min(d) < 0 || tooFewAtFour
	if c.Proportional {
		for x := 2; x < 5; x++ {
			c.Survivors[x] = w.round(l1 - (l1-l5)*(model[1]-model[x])/(model[1]-model[5]))
		}
	}
	w.Childhood = c
	return nil
}

func deaths(l []float64) []float64 {
	d := make([]float64, len(l)-1)
	for i := range d {
		d[i] = l[i] - l[i+1]
	}
	return d
}

// west returns the West table with the table's mortality under age 5, or the nearest that there is.
func (w *work) west() (*modeltable.Model, error) {
	family := modeltable.CoaleDemeny{Region: modeltable.West, Sex: w.opt.Sex, Edition: modeltable.Edition1966}
	if family.Sex != lifetable.Male && family.Sex != lifetable.Female {
		family.Sex = lifetable.Both
	}
	q5 := 1 - w.l[1]/w.l[0]
	model, err := modeltable.Solve(family, modeltable.Q5, q5)
	if beyond := (*modeltable.RangeError)(nil); errors.As(err, &beyond) {
		heaviest, lightest := family.Bounds()
		if q5 < beyond.Low {
			return family.At(lightest)
		}
		return family.At(heaviest)
	}
	return model, err
}

// chooseSubstitute applies the formula with five times the deaths at age 2 under age 5. If
// q then does not fall smoothly through childhood, it tries the other ages and keeps the smoothest.
func (w *work) chooseSubstitute() error {
	d := deaths(w.Childhood.Survivors)
	try := func(x int) error {
		w.Childhood.Substitute, w.Totals[0] = x, 5*d[x]
		return w.apply()
	}
	if w.opt.Substitute != 0 {
		return try(w.opt.Substitute)
	}
	best, least := 2, math.Inf(1)
	for _, x := range []int{2, 3, 4, 1} {
		if err := try(x); err != nil {
			return err
		}
		if fall := ChildhoodFall(w.q); x == 2 && fall.Lowest >= 8 && fall.Uneven == 0 && w.q[fall.Lowest] > w.q[12]/2 {
			return nil
		}
		if r := roughness(w.q[3:15]); r < least {
			best, least = x, r
		}
	}
	return try(best)
}

// roughness is the sum of the squared second differences of ln q. It is NaN unless all are positive.
func roughness(q []float64) (sum float64) {
	for i := 2; i < len(q); i++ {
		if !(q[i] > 0) {
			return math.NaN()
		}
		sum += math.Pow(math.Log(q[i]*q[i-2]/(q[i-1]*q[i-1])), 2)
	}
	return sum
}

// A Fall describes q through childhood. In a smooth table it falls from age 1 to about 11, by ever smaller steps.
type Fall struct {
	Lowest int // the age at which q stops falling
	Uneven int // the first age that q reaches by a larger step than the one before, or 0
}

// ChildhoodFall examines single-year probabilities of dying that start at birth.
func ChildhoodFall(q []float64) Fall {
	fall := Fall{Lowest: 1}
	for x := 2; x < len(q) && q[x] < q[x-1]; x++ {
		if fall.Lowest = x; x > 2 && fall.Uneven == 0 && q[x-1]-q[x] > q[x-2]-q[x-1] {
			fall.Uneven = x
		}
	}
	return fall
}

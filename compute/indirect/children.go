package indirect

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/internal/root"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
)

// Mothers are what women aged 15-19, 20-24 and so on report. There are three groups to seven.
type Mothers struct {
	// Sex is that of the children.
	Sex lifetable.Sex
	// Women are all those who answered, with children or without.
	Women []float64
	// Born are their children ever born, and Dead those of them who have died.
	Born, Dead []float64
}

// A ChildEstimate is the child mortality that one age group of mothers gives.
type ChildEstimate struct {
	// Q is the chance of dying before ChildAge: the share dead times the Multiplier.
	ChildAge, Multiplier, Q float64
	// YearsBefore is how long before the survey that chance held.
	YearsBefore float64
	// Q0 and Q5 are the chances of dying before 1 and 5 in the model table with that Q, or NaN if there is none.
	Q0, Q5 float64
}

var childAges = [...]float64{1, 2, 3, 5, 10, 15, 20}

// Trussell turns the shares of children who have died into probabilities of dying, by Brass's method with
// Trussell's multipliers for a Coale-Demeny family (United Nations, 1983, Manual X, chapter III).
// It assumes that fertility has not changed, and that a child's risk does not depend on its mother's age.
func (m Mothers) Trussell(family modeltable.Region) ([]ChildEstimate, error) {
	coefficients := trussell[family]
	if coefficients == nil {
		return nil, fmt.Errorf("unknown family %q", family)
	}
	if err := m.validate(); err != nil {
		return nil, err
	}
	parity := func(i int) float64 { return m.Born[i] / m.Women[i] }
	early, late := parity(0)/parity(1), parity(1)/parity(2)
	models := modeltable.CoaleDemeny{Region: family, Sex: m.Sex, Edition: modeltable.Edition1966}
	estimates := make([]ChildEstimate, len(m.Women))
	for i := range estimates {
		c := coefficients[i]
		e := ChildEstimate{ChildAge: childAges[i]}
		e.Multiplier, e.YearsBefore = c[0]+c[1]*early+c[2]*late, c[3]+c[4]*early+c[5]*late
		e.Q = e.Multiplier * m.Dead[i] / m.Born[i]
		if e.Q0, e.Q5 = commonIndex(models, e.ChildAge, e.Q); e.ChildAge == 5 {
			e.Q5 = e.Q
		}
		estimates[i] = e
	}
	return estimates, nil
}

func (m Mothers) validate() error {
	n := len(m.Women)
	if n < 3 || n > len(childAges) || len(m.Born) != n || len(m.Dead) != n {
		return errors.New("women, children born and children dead are needed for three to seven age groups")
	}
	for i := range n {
		if !(m.Women[i] > 0 && m.Born[i] > 0 && m.Dead[i] >= 0 && m.Dead[i] <= m.Born[i]) {
			return fmt.Errorf("the group from age %d needs women and children, with no more dead than born", 15+width*i)
		}
	}
	return nil
}

// commonIndex returns 1q0 and 5q0 in the table of a family whose chance of dying before age x is q.
func commonIndex(family modeltable.Family, x, q float64) (q0, q5 float64) {
	dying := func(index, x float64) float64 {
		model, err := family.At(index)
		switch {
		case err != nil:
			return math.NaN()
		case x <= 5:
			return 1 - model.Childhood[int(x)]/model.Childhood[0]
		}
		return 1 - model.Survivors[model.Ages.Index(x)]/model.Survivors[0]
	}
	low, high := family.Bounds()
	index, found := root.Find(func(index float64) float64 { return dying(index, x) - q }, low, high)
	if !found {
		return math.NaN(), math.NaN()
	}
	return dying(index, 1), dying(index, 5)
}

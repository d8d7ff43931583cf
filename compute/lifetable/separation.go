package lifetable

import "math"

// Sex selects the separation factors. Any value but Male and Female takes the
// mean of their two factors.
type Sex string

// The sexes.
const (
	Male   Sex = "male"
	Female Sex = "female"
	Both   Sex = "both"
)

// A Separation is a rule for the years lived at age 0, and at ages 1-4, by
// those who die there.
type Separation string

// The separation rules.
const (
	// AndreevKingkade (2015) gives age 0, and is paired with Coale-Demeny West at 1-4.
	AndreevKingkade Separation = "andreev-kingkade"
	// The Coale-Demeny (1966) rules are lines in q0, solved exactly when m0 is given.
	CoaleDemenyWest  Separation = "coale-demeny-west"
	CoaleDemenyNorth Separation = "coale-demeny-north"
	CoaleDemenyEast  Separation = "coale-demeny-east"
	CoaleDemenySouth Separation = "coale-demeny-south"
	// Preston is the West rule as a line in m0 (Preston, Heuveline and Guillot, 2001).
	Preston Separation = "preston"
	// NoSeparation treats childhood like any other age.
	NoSeparation Separation = "none"
)

// A line is intercept + slope·x below the limit, and a constant from there on.
type line struct{ intercept, slope, limit, constant float64 }

func (l line) at(x float64) float64 {
	if x < l.limit {
		return l.intercept + l.slope*x
	}
	return l.constant
}

// factors holds one rule for one sex.
type factors struct{ infant, child line }

var (
	westMale   = line{0.0425, 2.875, 0.1, 0.33}
	westFemale = line{0.05, 3, 0.1, 0.35}

	west    = [2]factors{{westMale, line{1.653, -3.013, 0.1, 1.352}}, {westFemale, line{1.524, -1.627, 0.1, 1.361}}}
	north   = [2]factors{{westMale, line{1.859, -3.013, 0.1, 1.558}}, {westFemale, line{1.733, -1.627, 0.1, 1.570}}}
	south   = [2]factors{{westMale, line{1.541, -3.013, 0.1, 1.240}}, {westFemale, line{1.402, -1.627, 0.1, 1.239}}}
	east    = [2]factors{{line{0.0025, 2.875, 0.1, 0.29}, line{1.614, -3.013, 0.1, 1.313}}, {line{0.01, 3, 0.1, 0.31}, line{1.487, -1.627, 0.1, 1.324}}}
	preston = [2]factors{{line{0.045, 2.684, 0.107, 0.33}, line{1.651, -2.816, 0.107, 1.352}}, {line{0.053, 2.8, 0.107, 0.35}, line{1.522, -1.518, 0.107, 1.361}}}

	// Andreev and Kingkade's low and middle segments, for males and females.
	andreevByQ = [2][2]line{{{0.1493, -2.0367, 0.0226, 0}, {0.0244, 3.4994, 0.0785, 0.2991}}, {{0.1490, -2.0867, 0.0170, 0}, {0.0438, 4.1075, 0.0658, 0.3141}}}
	andreevByM = [2][2]line{{{0.14929, -1.99545, 0.0230, 0}, {0.02832, 3.26021, 0.08307, 0.29915}}, {{0.14903, -2.05527, 0.01724, 0}, {0.04667, 3.88089, 0.06891, 0.31411}}}
)

func segments(s *[2]line, x float64) float64 {
	if x < s[0].limit {
		return s[0].at(x)
	}
	return s[1].at(x)
}

// table returns the rule's lines, or nil when it has none.
func (s Separation) table() *[2]factors {
	switch s {
	case AndreevKingkade, CoaleDemenyWest, "":
		return &west
	case CoaleDemenyNorth:
		return &north
	case CoaleDemenySouth:
		return &south
	case CoaleDemenyEast:
		return &east
	case Preston:
		return &preston
	}
	return nil
}

func (s Separation) isAndreev() bool { return s == AndreevKingkade || s == "" }

func bySex(sex Sex, f func(i int) float64) float64 {
	switch sex {
	case Male:
		return f(0)
	case Female:
		return f(1)
	}
	return (f(0) + f(1)) / 2
}

// Infant returns the years lived at age 0 by those who die there, given the
// death rate at that age. ok is false for [NoSeparation] and for an unknown rule.
func (s Separation) Infant(sex Sex, rate float64) (years float64, ok bool) {
	if s.table() == nil {
		return 0, false
	}
	return s.infantFromRate(sex, rate), true
}

// infantFromRate returns a0 given m0.
func (s Separation) infantFromRate(sex Sex, m float64) float64 {
	return bySex(sex, func(i int) float64 {
		l := s.table()[i].infant
		switch {
		case s.isAndreev():
			return segments(&andreevByM[i], m)
		case s == Preston:
			return l.at(m)
		}
		b := 1 + (1-l.intercept)*m
		root := b*b - 4*l.slope*m*m
		if root < 0 {
			return l.constant
		}
		return l.at(2 * m / (b + math.Sqrt(root)))
	})
}

// infantFromProbability returns a0 given q0.
func (s Separation) infantFromProbability(sex Sex, q float64) float64 {
	if s == Preston {
		a := 0.3
		for range 20 {
			a = s.infantFromRate(sex, Rate(1, q, a))
		}
		return a
	}
	return bySex(sex, func(i int) float64 {
		if s.isAndreev() {
			return segments(&andreevByQ[i], q)
		}
		return s.table()[i].infant.at(q)
	})
}

// child returns a at ages 1-4, given the rate and the probability at age 0.
func (s Separation) child(sex Sex, m0, q0 float64) float64 {
	x := q0
	if s == Preston {
		x = m0
	}
	return bySex(sex, func(i int) float64 { return s.table()[i].child.at(x) })
}

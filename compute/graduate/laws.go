package graduate

import (
	"math"
	"slices"
)

// A Law is a formula for the death rate at an age t, the middle of an age group.
type Law string

// The laws.
const (
	// Gompertz is a·exp(bt), fitted by default at ages 40-90.
	Gompertz Law = "gompertz"
	// Makeham is c + a·exp(bt), at ages 30-90.
	Makeham Law = "makeham"
	// Kannisto is u/(1 + u) with u = a·exp(b(t − 80)), from age 80 on.
	Kannisto Law = "kannisto"
	// Siler (1979) is a1·exp(−b1·t) + c + a·exp(bt), at ages 0-90.
	Siler Law = "siler"
	// HeligmanPollard (1980) gives the odds of dying at the whole age x = t − ½ as
	// A^((x + B)^C) + D·exp(−E ln²(x/F)) + G·H^x, at ages 0-90. The rate is ln(1 + odds).
	HeligmanPollard Law = "heligman-pollard"
)

// A Parameter is a fitted constant of a law.
type Parameter struct {
	Name         string
	Value, Error float64 // the standard error is NaN on a bound
	AtBound      bool    // whether the fit stopped at the end of the values that make sense
}

type bounded struct {
	name      string
	low, high float64
}

// A lawForm is all that tells one law from another.
type lawForm struct {
	ages       AgeRange
	parameters []bounded
	// rate returns m, and fills in its derivatives by the logs of the parameters.
	rate   func(p []float64, t float64, slopes []float64) float64
	starts func(c Counts) [][]float64
}

var (
	senescence = []bounded{{"a", 1e-9, 0.1}, {"b", 0.01, 0.3}}
	background = []bounded{{"c", 1e-10, 0.1}}
)

var lawForms = map[Law]lawForm{
	Gompertz: {AgeRange{40, 90}, senescence, gompertzRate, func(c Counts) [][]float64 {
		a, b := c.senescentStart()
		return [][]float64{{a, b}}
	}},
	Makeham: {AgeRange{30, 90}, slices.Concat(senescence, background), makehamRate, func(c Counts) [][]float64 {
		a, b := c.senescentStart()
		return [][]float64{{a, b, c.roughRate(30, 39) / 2}}
	}},
	Kannisto: {
		AgeRange{80, math.Inf(1)}, []bounded{{"a", 1e-4, 5}, {"b", 0.001, 1}}, kannistoRate,
		func(c Counts) [][]float64 { return [][]float64{{c.roughRate(80, 84), 0.1}} },
	},
	Siler: {
		AgeRange{0, 90}, slices.Concat([]bounded{{"a1", 1e-5, 10}, {"b1", 0.1, 10}}, senescence, background),
		silerRate, silerStarts,
	},
	HeligmanPollard: {
		AgeRange{0, 90}, []bounded{
			{"A", 1e-6, 0.5}, {"B", 1e-6, 1}, {"C", 0.01, 0.5}, {"D", 1e-6, 0.05},
			{"E", 1, 50}, {"F", 15, 40}, {"G", 1e-8, 0.01}, {"H", 1.01, 1.25},
		},
		heligmanPollardRate, heligmanPollardStarts,
	},
}

func gompertzRate(p []float64, t float64, slopes []float64) float64 {
	m := p[0] * math.Exp(p[1]*t)
	slopes[0], slopes[1] = m, m*p[1]*t
	return m
}

func makehamRate(p []float64, t float64, slopes []float64) float64 {
	slopes[2] = p[2]
	return p[2] + gompertzRate(p, t, slopes)
}

func kannistoRate(p []float64, t float64, slopes []float64) float64 {
	m := 1 / (1 + math.Exp(-p[1]*(t-80))/p[0])
	slopes[0], slopes[1] = m*(1-m), m*(1-m)*p[1]*(t-80)
	return m
}

func silerRate(p []float64, t float64, slopes []float64) float64 {
	return gompertzRate(p, -t, slopes) + makehamRate(p[2:], t, slopes[2:])
}

func heligmanPollardRate(p []float64, t float64, slopes []float64) float64 {
	a, b, c, d, e, f, g, h := p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]
	x := max(t-0.5, 0)
	logAge, logA := math.Log(x+b), math.Log(a)
	power := math.Exp(c * logAge)
	child, hump, distance, old := math.Exp(power*logA), 0.0, 0.0, g*math.Exp(x*math.Log(h))
	if x > 0 {
		distance = math.Log(x / f)
		hump = d * math.Exp(-e*distance*distance)
	}
	odds, fall := child+hump+old, child*power*logA*c
	for i, slope := range [...]float64{
		child * power, fall * b / (x + b), fall * logAge,
		hump, -hump * e * distance * distance, 2 * hump * e * distance, old, old * x,
	} {
		slopes[i] = slope / (1 + odds)
	}
	return math.Log1p(odds)
}

// roughRate returns (ΣD + ½)/ΣE over some ages, or a usual human rate if nobody is at risk there.
func (c Counts) roughRate(from, to float64) float64 {
	deaths, exposure := 0.5, 0.0
	for i, group := range c.Ages {
		if (AgeRange{from, to}).has(group) {
			deaths, exposure = deaths+c.Deaths[i], exposure+c.Exposure[i]
		}
	}
	if exposure == 0 {
		return 0.0005 + 0.00003*math.Exp(0.095*(from+to)/2)
	}
	return deaths / exposure
}

func (c Counts) senescentStart() (a, b float64) {
	old := c.roughRate(75, 84)
	b = min(max(math.Log(old/c.roughRate(50, 59))/25, 0.01), 0.3)
	return old * math.Exp(-80*b), b
}

func silerStarts(c Counts) [][]float64 {
	a, b := c.senescentStart()
	infant := c.roughRate(0, 0)
	b1 := min(max(math.Log(infant/c.roughRate(1, 2)), 0.5), 5)
	return [][]float64{{infant * math.Exp(b1/2), b1, a, b, c.roughRate(5, 14) / 2}}
}

// heligmanPollardStarts tries humps of several widths and ages, as the likelihood has a peak for each.
func heligmanPollardStarts(c Counts) (starts [][]float64) {
	a, b := c.senescentStart()
	for _, hump := range [][2]float64{{10, 20}, {3, 25}, {1.5, 35}} {
		starts = append(starts, []float64{
			c.roughRate(1, 2), 0.02, 0.1, c.roughRate(18, 27) / 2, hump[0], hump[1], a, math.Exp(b),
		})
	}
	return starts
}

package graduate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The Human Mortality Database fits its curve from hmdFrom, and uses it from hmdLatest at the latest.
const hmdFrom, hmdLatest = 80, 95

// An HMDTable is a period life table up to 110+ by the Methods Protocol of the
// Human Mortality Database, version 6: observed rates below an age Y, and from
// there a Kannisto curve fitted to all ages from 80.
type HMDTable struct {
	*lifetable.Table
	Errors     []float64   // the standard errors of E, which the protocol does not give
	Y          float64     // the first smoothed age
	Parameters []Parameter // a and b of [Kannisto]; nil where the sexes were combined
}

// HMD returns the table of one population. Its counts are by single years, with
// an open group that starts by 110; one that starts earlier is not used.
//
// Y is the lowest age from 80 to 95 at which the population has at most 100
// deaths, or any of the others has. For the published tables, give the other sex.
// Of the options, only Sex and Radix count.
func HMD(c Counts, opt lifetable.Options, others ...Counts) (*HMDTable, error) {
	y, err := smoothedFrom(append([]Counts{c}, others...))
	if err != nil {
		return nil, err
	}
	curve, err := hmdCurve(c, y)
	if err != nil {
		return nil, err
	}
	return hmdTable(curve, y, nil, opt)
}

// HMDBothSexes returns the table whose rates are the mean of each sex's,
// weighted by its share of the exposure. From Y on, that share is smoothed too.
// The errors are those of a curve through the counts of both together.
func HMDBothSexes(female, male Counts, radix float64) (*HMDTable, error) {
	y, err := smoothedFrom([]Counts{female, male})
	if err != nil {
		return nil, err
	}
	if !slices.Equal(female.Ages, male.Ages) {
		return nil, errors.New("the sexes have different age groups")
	}
	both := Counts{female.Ages, slices.Clone(female.Deaths), slices.Clone(female.Exposure)}
	floats.Add(both.Deaths, male.Deaths)
	floats.Add(both.Exposure, male.Exposure)
	f, errFemale := hmdCurve(female, y)
	m, errMale := hmdCurve(male, y)
	curve, errBoth := hmdCurve(both, y)
	share, errShare := femaleShare(female, male)
	if err := cmp.Or(errFemale, errMale, errBoth, errShare); err != nil {
		return nil, err
	}
	for i := curve.Ages.Index(y); i < len(curve.Ages); i++ {
		w := share(curve.Ages[i].Start)
		curve.Rates[i] = w*f.Rates[i] + (1-w)*m.Rates[i]
	}
	curve.Parameters = nil
	years := slices.Repeat([]float64{math.NaN()}, len(curve.Ages))
	if both.Ages[0].Start == 0 && both.Deaths[0] > 0 {
		girls, _ := lifetable.AndreevKingkade.Infant(lifetable.Female, f.Rates[0])
		boys, _ := lifetable.AndreevKingkade.Infant(lifetable.Male, m.Rates[0])
		years[0] = (girls*female.Deaths[0] + boys*male.Deaths[0]) / both.Deaths[0]
	}
	return hmdTable(curve, y, years, lifetable.Options{Radix: radix})
}

// smoothedFrom returns Y, once it has checked the counts.
func smoothedFrom(all []Counts) (float64, error) {
	y := float64(hmdLatest)
	for _, c := range all {
		if err := c.Validate(); err != nil {
			return 0, err
		}
		first, open := c.Ages[0].Start, c.Ages[len(c.Ages)-1].Start
		if first < 0 || first > hmdFrom || open <= hmdFrom || open > topAge ||
			!slices.Equal(c.Ages, age.Regular(1, int(open))[int(first):]) {
			return 0, fmt.Errorf("the protocol needs single years of age that run past %d, "+
				"and an open group that starts by %d", hmdFrom, topAge)
		}
		for i, group := range c.Ages {
			// Deaths that were recovered from a rate can miss an exact 100 in the third decimal.
			if group.Start >= hmdFrom && (c.Deaths[i] < 100.005 || group.IsOpen()) {
				y = min(y, group.Start)
			}
		}
	}
	return y, nil
}

// oldest returns the counts that the old-age fits rest on, with 110+ as the one year 110.
func (c Counts) oldest() Counts {
	c.Ages = slices.Clone(c.Ages)
	if last := &c.Ages[len(c.Ages)-1]; last.Start == topAge {
		last.Width = 1
	}
	part, _ := c.within(AgeRange{hmdFrom, topAge})
	return part
}

func hmdCurve(c Counts, y float64) (*Curve, error) {
	fit, err := lawForms[Kannisto].fit(c, c.oldest())
	if err != nil {
		return nil, err
	}
	ages := age.Regular(1, topAge)[int(c.Ages[0].Start):]
	beyond := make([]float64, len(ages)-len(c.Ages))
	curve := observedCurve(Counts{ages, slices.Concat(c.Deaths, beyond), slices.Concat(c.Exposure, beyond)})
	return curve, fit.overlay(curve, ages.Index(y), age.Regular(1, topAge+1)[int(y):topAge+1])
}

// femaleShare fits a parabola in age to the log odds of being female, weighted by exposure.
func femaleShare(female, male Counts) (func(x float64) float64, error) {
	female, male = female.oldest(), male.oldest()
	var terms, odds []float64
	for i, group := range female.Ages {
		if f, m := female.Exposure[i], male.Exposure[i]; f > 0 && m > 0 {
			w, t := math.Sqrt(f+m), group.Start-hmdFrom
			terms, odds = append(terms, w, w*t, w*t*t), append(odds, w*math.Log(f/m))
		}
	}
	var b mat.VecDense
	if len(odds) < 3 || b.SolveVec(mat.NewDense(len(odds), 3, terms), mat.NewVecDense(len(odds), odds)) != nil {
		return nil, fmt.Errorf("%w from %d at which both sexes are at risk", ErrTooFewAges, hmdFrom)
	}
	return func(x float64) float64 {
		t := x - hmdFrom
		return 1 / (1 + math.Exp(-b.AtVec(0)-b.AtVec(1)*t-b.AtVec(2)*t*t))
	}, nil
}

func hmdTable(curve *Curve, y float64, years []float64, opt lifetable.Options) (*HMDTable, error) {
	opt = lifetable.Options{Sex: opt.Sex, Radix: opt.Radix}
	t, err := lifetable.New(lifetable.Input{Ages: curve.Ages, M: curve.Rates, A: years}, opt)
	if err != nil {
		return nil, err
	}
	se, err := curve.StandardErrors(t, opt)
	return &HMDTable{t, se, y, curve.Parameters}, err
}

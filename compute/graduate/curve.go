package graduate

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/penalised"
	"github.com/graunt/graunt/compute/lifetable"
)

// The reasons for which sound counts give no curve. Errors wrap them.
var (
	ErrTooFewAges    = errors.New("there are too few ages")
	ErrTooFewDeaths  = errors.New("there are too few deaths")
	ErrNoConvergence = errors.New("the fit does not converge")
)

// Counts are deaths and person-years by age. Deaths may be zero or fractional.
type Counts struct {
	Ages             age.Grid
	Deaths, Exposure []float64
}

// Validate returns an error unless each age has two counts, finite and not negative.
func (c Counts) Validate() error {
	if len(c.Ages) == 0 || len(c.Deaths) != len(c.Ages) || len(c.Exposure) != len(c.Ages) {
		return fmt.Errorf("%d deaths and %d exposures were given for %d age groups",
			len(c.Deaths), len(c.Exposure), len(c.Ages))
	}
	for i, group := range c.Ages {
		if d, e := c.Deaths[i], c.Exposure[i]; !(d >= 0 && e >= 0) || math.IsInf(d+e, 0) {
			return fmt.Errorf("age %s has %g deaths in %g person-years; counts must be finite and not negative",
				group, d, e)
		}
	}
	return nil
}

// An AgeRange holds the closed age groups that start from From to To. The zero
// AgeRange stands for a method's usual ages.
type AgeRange struct{ From, To float64 }

func (r AgeRange) has(g age.Group) bool { return !g.IsOpen() && r.From <= g.Start && g.Start <= r.To }

// within returns the counts in a range, and the place of the first. Deaths
// with nobody at risk say nothing of a rate, and are dropped.
func (c Counts) within(r AgeRange) (part Counts, first int) {
	for i, group := range c.Ages {
		if !r.has(group) {
			continue
		}
		if part.Ages == nil {
			first = i
		}
		deaths := c.Deaths[i]
		if c.Exposure[i] == 0 {
			deaths = 0
		}
		part.Ages = append(part.Ages, group)
		part.Deaths, part.Exposure = append(part.Deaths, deaths), append(part.Exposure, c.Exposure[i])
	}
	return part, first
}

// need returns an error unless so many ages have people at risk, and so many have deaths.
func (c Counts) need(exposed, withDeaths int) error {
	if n := positives(c.Exposure); n < exposed {
		return fmt.Errorf("%w: the fit needs %d with people at risk, and has %d", ErrTooFewAges, exposed, n)
	}
	if n := positives(c.Deaths); n < withDeaths {
		return fmt.Errorf("%w: the fit needs some at %d ages, and has them at %d", ErrTooFewDeaths, withDeaths, n)
	}
	return nil
}

func positives(values []float64) (n int) {
	for _, x := range values {
		if x > 0 {
			n++
		}
	}
	return n
}

// A Curve is graduated death rates. Outside the ages that were fitted it keeps
// the observed rates, which are NaN where nobody was at risk.
type Curve struct {
	Ages  age.Grid
	Rates []float64
	// Errors are the standard errors of the log rates, and NaN at an observed rate with no deaths.
	Errors []float64

	Fitted   Counts    // the counts that the fit rests on
	Expected []float64 // the deaths that the curve gives there
	Deviance float64
	EDF      float64 // the effective number of parameters

	Lambda     float64     // the weight of the penalty; 0 for a law
	Power      float64     // of age, by which an adaptive penalty grows
	Parameters []Parameter // of a law

	loadings penalised.Loadings
}

// observedCurve returns the rates D/E, with se(ln m) = 1/√D.
func observedCurve(c Counts) *Curve {
	n := len(c.Ages)
	curve := &Curve{Ages: c.Ages, Rates: make([]float64, n), Errors: make([]float64, n)}
	curve.loadings = make(penalised.Loadings, n)
	for i, d := range c.Deaths {
		curve.Rates[i], curve.Errors[i] = math.NaN(), math.NaN()
		if c.Exposure[i] > 0 {
			curve.Rates[i] = d / c.Exposure[i]
		}
		if curve.Rates[i] > 0 {
			curve.Errors[i] = 1 / math.Sqrt(d)
		}
	}
	return curve
}

// overlay puts fitted rates in place of the curve's own, from a place on.
func (c *Curve) overlay(first int, rates []float64, loadings penalised.Loadings) {
	copy(c.Rates[first:], rates)
	copy(c.Errors[first:], loadings.Errors())
	copy(c.loadings[first:], loadings)
}

// restOn records the counts that were fitted, given the fitted rate of each.
func (c *Curve) restOn(fitted Counts, rates []float64) {
	c.Fitted, c.Expected = fitted, make([]float64, len(rates))
	for i, rate := range rates {
		c.Expected[i] = rate * fitted.Exposure[i]
	}
	c.Deviance = poissonDeviance(fitted.Deaths, c.Expected)
}

// poissonDeviance returns 2 Σ (D ln(D/μ) − (D − μ)).
func poissonDeviance(deaths, expected []float64) (sum float64) {
	for i, d := range deaths {
		sum += expected[i] - d
		if d > 0 {
			sum += d * math.Log(d/expected[i])
		}
	}
	return max(2*sum, 0)
}

// StandardErrors returns the standard error of life expectancy at each age of
// a table that was built from the curve's rates with these options, by the delta method.
func (c *Curve) StandardErrors(t *lifetable.Table, opt lifetable.Options) ([]float64, error) {
	return c.loadings.ExpectancyErrors(t, opt, c.Errors)
}

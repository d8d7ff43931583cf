package graduate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/penalised"
	"gonum.org/v1/gonum/floats"
)

// A Criterion chooses the weight of a smoother's penalty.
type Criterion string

// The criteria, with H the penalised information, K coefficients and differences of order k.
const (
	// REML minimises deviance + penalty + ln det H − (K − k) ln λ.
	REML Criterion = "reml"
	// BIC minimises deviance + edf ln n, and smooths more.
	BIC Criterion = "bic"
)

// A Smoother fits log rates at single ages by minimising the Poisson deviance
// plus λ times the sum of the squared differences of its coefficients. The zero
// Smoother is Whittaker-Henderson's, of order 2, with λ chosen by REML (Biessy, 2023).
type Smoother struct {
	// Splines takes cubic B-splines with a knot about every five years, in place
	// of one coefficient an age (Currie, Durban and Eilers, 2004).
	Splines   bool
	Order     int       // of the differences, from 1 to 4; 0 stands for 2
	Lambda    float64   // 0 to have it chosen, between 1e-3 and 1e10
	Criterion Criterion // "" stands for REML
	// Adaptive weights the penalty by a power of age, from 0 to 4, that the
	// criterion chooses. The curve can then bend in youth and stay smooth in old age.
	Adaptive bool
	// Ages are by default all. Age 0 and the open group always keep their observed rates.
	Ages AgeRange
}

const leastSmoothed = 8 // ages

// Fit smooths the rates of the counts.
func (s Smoother) Fit(c Counts) (*Curve, error) {
	s.Order, s.Ages = cmp.Or(s.Order, 2), cmp.Or(s.Ages, AgeRange{0, math.Inf(1)})
	s.Ages.From = max(s.Ages.From, 1)
	if err := cmp.Or(s.validate(), c.Validate()); err != nil {
		return nil, err
	}
	part, first := c.within(s.Ages)
	if i := slices.IndexFunc(part.Ages, func(g age.Group) bool { return g.Width != 1 }); i >= 0 {
		return nil, fmt.Errorf("smoothing needs single years of age, and %s is not one", part.Ages[i])
	}
	if err := part.need(leastSmoothed, s.Order+1); err != nil {
		return nil, err
	}
	best, powers := smoothing{score: math.Inf(1)}, 1
	if s.Adaptive {
		powers = 5
	}
	for power := range powers {
		if next := s.fitAt(part, float64(power)); next.score < best.score {
			best = next
		}
	}
	if best.Fit == nil {
		return nil, ErrNoConvergence
	}
	curve, loadings := observedCurve(c), best.Loadings()
	curve.overlay(first, best.Rates, loadings.Through(best.Basis))
	curve.restOn(part, best.Rates)
	curve.EDF, curve.Lambda, curve.Power = best.EDF(loadings), best.lambda, best.power
	return curve, nil
}

func (s Smoother) validate() error {
	switch {
	case s.Order < 1 || s.Order > 4:
		return fmt.Errorf("the order is %d; it must be from 1 to 4", s.Order)
	case s.Criterion != "" && s.Criterion != REML && s.Criterion != BIC:
		return fmt.Errorf("unknown criterion %q", s.Criterion)
	}
	return validateLambda(s.Lambda)
}

func validateLambda(lambda float64) error {
	if !(lambda >= 0) || math.IsInf(lambda, 0) {
		return fmt.Errorf("lambda is %g; it must be finite and not negative", lambda)
	}
	return nil
}

// A smoothing is a fit with the value of its criterion, which is infinite if it failed.
type smoothing struct {
	*penalised.Fit
	lambda, power, score float64
}

// fitAt fits the counts under a penalty that grows as a power of age.
func (s Smoother) fitAt(c Counts, power float64) smoothing {
	n := len(c.Ages)
	model, size := penalised.Model{Basis: penalised.Identity(n), Deaths: c.Deaths, Exposure: c.Exposure}, n
	if s.Splines {
		model.Basis, size = cubicSplines(n)
	}
	model.Order = s.Order
	if power > 0 {
		model.Stiffness = stiffness(c.Ages, size-s.Order, power)
	}
	level := math.Log(floats.Sum(c.Deaths) / floats.Sum(c.Exposure))
	fit := penalised.Start(model, slices.Repeat([]float64{level}, size))
	score := func(lambda, tolerance float64) float64 {
		switch {
		case !fit.Solve(lambda, tolerance):
			return math.Inf(1)
		case s.Criterion == BIC:
			return fit.Deviance + fit.EDF(fit.Loadings())*math.Log(float64(positives(c.Exposure)))
		}
		return fit.Deviance + fit.Penalty + fit.LogDet() - float64(size-s.Order)*math.Log(lambda)
	}
	lambda := s.Lambda
	if lambda == 0 {
		lambda = chooseLambda(fit, score)
	}
	return smoothing{fit, lambda, power, score(lambda, penalised.Exact)}
}

// stiffness returns n weights that grow as a power of age. Their geometric
// mean is 1, which keeps REML comparable from one power to another.
func stiffness(ages age.Grid, n int, power float64) []float64 {
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = power * math.Log(ages[0].Start+float64(len(ages))*(float64(i)+0.5)/float64(n))
	}
	mean := floats.Sum(weights) / float64(n)
	for i, log := range weights {
		weights[i] = math.Exp(log - mean)
	}
	return weights
}

// chooseLambda scans log₁₀ λ in half steps, as a criterion can have two minima,
// and closes in on the best by golden section.
func chooseLambda(fit *penalised.Fit, score func(lambda, tolerance float64) float64) float64 {
	const lowest, highest, rough = -3.0, 10.0, 0.01
	const hopeless = 100 // a rise that no second minimum makes good
	best, least, coefficients := highest, math.Inf(1), slices.Clone(fit.B)
	for x := highest; x >= lowest; x -= 0.5 {
		if y := score(math.Pow(10, x), rough); y < least {
			best, least = x, y
			copy(coefficients, fit.B)
		} else if y > least+hopeless && !math.IsInf(y, 1) {
			break
		}
	}
	fit.Reset(coefficients)
	at := func(x float64) float64 { return score(math.Pow(10, x), penalised.Exact) }
	low, high := max(best-0.5, lowest), min(best+0.5, highest)
	inner := low + (high-low)/math.Phi
	// The ends change places so that inner always lies nearer to high.
	for least = at(inner); math.Abs(high-low) > 2e-4; {
		x := high - (high-low)/math.Phi
		if y := at(x); y < least {
			high, inner, least = inner, x, y
		} else {
			low, high = high, x
		}
	}
	return math.Pow(10, inner)
}

// cubicSplines returns a basis over n ages and its size. As in Camarda (2012),
// their range is widened by 1% at each end and cut into n/5 intervals.
func cubicSplines(n int) (basis []penalised.Row, size int) {
	intervals, span := max(n/5, 2), float64(n-1)
	for x := range n {
		whole, t := math.Modf((float64(x) + 0.01*span) / (1.02 * span) * float64(intervals))
		u := 1 - t
		basis = append(basis, penalised.Row{First: int(whole), Weights: []float64{
			u * u * u / 6, (3*t*t*t - 6*t*t + 4) / 6, (3*u*u*u - 6*u*u + 4) / 6, t * t * t / 6,
		}})
	}
	return basis, intervals + 3
}

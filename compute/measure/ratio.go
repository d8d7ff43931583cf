package measure

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/internal/root"
	"gonum.org/v1/gonum/mathext"
)

// mostDeaths bounds the counts for which limits are sought.
const mostDeaths = 1e12

func checkExpected(expected, confidence float64) error {
	switch {
	case !(confidence > 0 && confidence < 1):
		return fmt.Errorf("the confidence is %g; it must lie between 0 and 1", confidence)
	case !(expected > 1/mostDeaths && expected < mostDeaths):
		return fmt.Errorf("%g deaths are expected; a ratio needs a number above zero and within reason", expected)
	}
	return nil
}

// MortalityRatio returns the standardised mortality ratio, observed over
// expected deaths, with its exact Poisson limits at a confidence such as 0.95
// (Garwood, 1936). The expected deaths are taken as known.
func MortalityRatio(observed, expected, confidence float64) (ratio, lower, upper float64, err error) {
	if err := checkExpected(expected, confidence); err != nil {
		return 0, 0, 0, err
	}
	if !(observed >= 0 && observed < mostDeaths) {
		return 0, 0, 0, fmt.Errorf("%g deaths are observed; a ratio needs a count", observed)
	}
	tail := (1 - confidence) / 2
	if observed > 0 {
		lower = mathext.GammaIncRegInv(observed, tail)
	}
	upper = mathext.GammaIncRegCompInv(observed+1, tail)
	return observed / expected, lower / expected, upper / expected, nil
}

// FunnelLimits returns the control limits of a funnel plot: with so many deaths
// expected, a ratio lies beyond them just when its limits by [MortalityRatio]
// exclude 1. The lower one is 0 where even no deaths would be within chance.
func FunnelLimits(expected, confidence float64) (lower, upper float64, err error) {
	if err := checkExpected(expected, confidence); err != nil {
		return 0, 0, err
	}
	tail, far := (1-confidence)/2, expected+12*math.Sqrt(expected)+40
	atLeast := func(deaths float64) float64 { return mathext.GammaIncReg(deaths, expected) - tail }
	atMost := func(deaths float64) float64 { return mathext.GammaIncRegComp(deaths+1, expected) - tail }
	upper, found := root.Find(atLeast, 1e-9, far)
	if !found {
		return 0, 0, fmt.Errorf("no control limit was found for %g expected deaths", expected)
	}
	if atMost(0) < 0 {
		lower, _ = root.Find(atMost, 0, far) // it is above zero at the far end
	}
	return lower / expected, upper / expected, nil
}

package graduate_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func danes(t testing.TB, year, sex string) graduate.Counts {
	rows := fixture.Example(t, "denmark/deaths-1974-2012.csv").Where("year", year).Where("sex", sex)
	return graduate.Counts{Ages: age.Regular(1, 99), Deaths: rows.Column("deaths"), Exposure: rows.Column("exposure")}
}

// Deaths that follow a law exactly give its parameters back.
func ExampleLaw_Fit() {
	c := graduate.Counts{Ages: age.Regular(1, 100)}
	for x := range c.Ages {
		c.Exposure = append(c.Exposure, 10000)
		c.Deaths = append(c.Deaths, 10000*0.00002*math.Exp(0.1*(float64(x)+0.5)))
	}
	curve, _ := graduate.Gompertz.Fit(c, graduate.AgeRange{})
	fmt.Printf("a = %.7f, b = %.5f\n", curve.Parameters[0].Value, curve.Parameters[1].Value)
	// Output: a = 0.0000200, b = 0.10000
}

// The penalty leaves the level free, so the fitted deaths add up to those observed.
func TestSmoothersKeepTheTotal(t *testing.T) {
	c := danes(t, "2011", "female")
	c.Exposure[30] = 0
	for _, s := range []graduate.Smoother{{}, {Splines: true}, {Order: 3}, {Adaptive: true}, {Lambda: 1}} {
		curve := fixture.Must(s.Fit(c))
		fixture.Near(t, "fitted deaths", floats.Sum(curve.Expected), floats.Sum(curve.Fitted.Deaths), 1e-3)
		if !(floats.Min(curve.Rates) > 0) || floats.HasNaN(curve.Rates) {
			t.Errorf("%+v leaves an age without a rate", s)
		}
	}
}

// With next to no penalty the rates are the observed ones, and the errors are Chiang's.
func TestErrorsOfLifeExpectancyAreChiangsWithoutSmoothing(t *testing.T) {
	c := danes(t, "1974", "male")
	curve := fixture.Must(graduate.Smoother{Lambda: 1e-6}.Fit(c))
	table := fixture.Must(lifetable.New(lifetable.Input{Ages: c.Ages, M: curve.Rates}, lifetable.Options{}))
	got := fixture.Must(curve.StandardErrors(table, lifetable.Options{}))
	want := fixture.Must(table.StandardErrors(c.Deaths))
	for _, x := range []int{0, 30, 65} { // binomial and Poisson variances differ by q²/4
		fixture.Near(t, "the standard error", got[x], want[x], 0.01*want[x])
	}
}

func TestCountsThatGiveNoCurve(t *testing.T) {
	c := danes(t, "2012", "male")
	_, few := graduate.Smoother{Ages: graduate.AgeRange{From: 60, To: 63}}.Fit(c)
	c.Deaths = make([]float64, 100)
	_, none := graduate.Makeham.Fit(c, graduate.AgeRange{})
	if !errors.Is(few, graduate.ErrTooFewAges) || !errors.Is(none, graduate.ErrTooFewDeaths) {
		t.Errorf("four ages give %v, and no deaths %v", few, none)
	}
	c.Deaths[5] = math.NaN()
	if _, _, err := graduate.Ungroup(c, 0); err == nil {
		t.Error("a count that is no number is taken")
	}
}

// Danish men are drawn afresh from a known curve with a childhood fall and an accident hump.
func TestAnAdaptivePenaltyCoversTheYoungBetter(t *testing.T) {
	const draws = 100
	c := danes(t, "2012", "male")
	truth := fixture.Must(graduate.HeligmanPollard.Fit(danes(t, "2000", "male"), graduate.AgeRange{To: 98})).Rates
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []float64{0.1, 1} {
		drawn := graduate.Counts{Ages: c.Ages, Deaths: make([]float64, 100), Exposure: slices.Clone(c.Exposure)}
		floats.Scale(size, drawn.Exposure)
		var young, old [2]float64
		for range draws {
			for x, rate := range truth {
				drawn.Deaths[x] = distuv.Poisson{Lambda: rate * drawn.Exposure[x], Src: random}.Rand()
			}
			for k, s := range []graduate.Smoother{{}, {Adaptive: true}} {
				curve := fixture.Must(s.Fit(drawn))
				for x := 1; x <= 98; x++ {
					switch covered := math.Abs(math.Log(curve.Rates[x]/truth[x])) <= 1.96*curve.Errors[x]; {
					case covered && x <= 24:
						young[k] += 1.0 / 24 / draws
					case covered && x >= 40:
						old[k] += 1.0 / 59 / draws
					}
				}
			}
		}
		t.Logf("%.0f deaths: plain and adaptive cover %.2f at ages 1-24, and %.2f at 40-98",
			floats.Dot(truth, drawn.Exposure), young, old)
		if young[1] <= young[0] || old[1] < 0.9 {
			t.Error("the adaptive penalty does no better")
		}
	}
}

func BenchmarkWhittaker(b *testing.B) {
	c := danes(b, "2012", "female")
	for b.Loop() {
		fixture.Must(graduate.Smoother{}.Fit(c))
	}
}

package forecast_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/stat/distuv"
)

func choose[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// ragged makes up data that may be short, sparse, uneven and full of holes.
func ragged(random *rand.Rand) string {
	ages := choose(random, []int{0, 1, 5, 10, 15}, []int{60, 65, 70, 75, 80}, []int{0, 1, 2, 3}, []int{70})
	people, holes, gap, rates := choose(random, 30.0, 1000, 1e6), choose(random, 0, 0, 0.03, 0.3), choose(random, 1, 1,
		5), random.IntN(4) == 0
	text := "sex,year,age,deaths,exposure\n"
	if rates {
		text = "sex,year,age,mx\n"
	}
	for t := range choose(random, 2, 3, 4, 6, 14, 25, 25) {
		if random.Float64() < holes {
			continue
		}
		for _, sex := range []string{"male", "female"} {
			for i, age := range ages {
				deaths := distuv.Poisson{Lambda: people * 0.02 * math.Exp(0.6*float64(i)-0.03*float64(t)),
					Src: random}.Rand()
				cells := fmt.Sprint(deaths, ",", people)
				if random.Float64() < holes/3 {
					cells = choose(random, ",", "0,0", ",50")
				}
				if rates {
					cells = fmt.Sprint(deaths / people)
				}
				text += fmt.Sprintf("%s,%d,%d,%s\n", sex, 1880+gap*t, age, cells)
			}
		}
	}
	return text
}

// Whatever the data, a forecast either has its values within its limits, or is refused in the user's terms.
func TestRaggedDataAreForecastOrExplained(t *testing.T) {
	random, made := rand.New(rand.NewPCG(20, 22)), 0
	for range 200 {
		project := small(choose(random,
			"kind: lee-carter", "kind: lee-carter, fit: poisson, jump_off: observed",
			"kind: lee-carter, fit: uncentred, adjust: e0, cohort: {}, paths: 100",
			"kind: lee-carter, index: arima, order: [1, 1, 1]", "kind: lee-carter, index: var, form: levels",
			"kind: lee-carter, missing_years: interpolate, spikes: 1885",
			"kind: li-lee, paths: 100, adjust: deaths", "kind: cairns-blake-dowd", "kind: backtest",
			"kind: backtest, paths: 100, models: {a: {fit: poisson}, b: {kind: li-lee}}",
		), ragged(random))
		loaded, err := config.Load(projecttest.Write(t, project))
		if err != nil {
			t.Fatal(err)
		}
		results, err := analysis.Run(t.Context(), loaded, nil)
		if err != nil {
			for _, sign := range []string{"fault in Graunt", "cannot be computed", "NaN", "Inf", "mat:", "%!"} {
				if strings.Contains(err.Error(), sign) {
					t.Fatalf("%v\n%s", err, project)
				}
			}
			continue
		}
		made++
		if fault := disorder(results[1]); fault != "" {
			t.Fatalf("%s\n%s", fault, project)
		}
	}
	if made < 50 {
		t.Errorf("only %d forecasts were made", made)
	}
}

// disorder returns a check that is badly worded, or a value that lies outside its limits.
func disorder(r *result.Result) string {
	for _, c := range r.Checks {
		if strings.Contains(c.Message.String(), "NaN") || strings.Contains(c.Message.String(), "%!") {
			return c.Message.String()
		}
	}
	for _, table := range r.Tables {
		if !table.Has("lower") || table.Name == "summary" {
			continue
		}
		lower, upper := table.Column("lower").Num, table.Column("upper").Num
		for row, x := range table.Column(table.Values()[0]).Num {
			if slack := 1e-9 * math.Abs(x); x < lower[row]-slack || x > upper[row]+slack {
				return fmt.Sprintf("in %s, %g is not within %g to %g", table.Name, x, lower[row], upper[row])
			}
		}
	}
	return ""
}

package kinds_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"gopkg.in/yaml.v3"
)

// At a constant death rate of 0.02, life expectancy is 50.
const constantRate = `datasets:
  rates: {file: rates.csv, repaired: A digit was settled.}
  printed: {file: printed.csv}
analyses:
  life: {kind: life-table, data: rates, method: constant-hazard, separation: none,
    expect: [{against: printed, within: {ex: 0.005}, %s}]}
  reach: {kind: survival, data: life, reaching: [10]}
-- rates.csv --
age,mx
0,0.02
1,0.02
5,0.02
10,0.02
-- printed.csv --
age,ex
0,%g
`

func TestOutcomesOfAnExpectation(t *testing.T) {
	for _, c := range []struct {
		keys    string
		printed float64
		status  result.Status
		text    string
	}{
		{"because: Rounding.", 50, result.Pass, "Agrees with"},
		{"because: Rounding.", 51, result.Fail, "ex differs"},
		{"not_reproduced: Other curves.", 51, result.Note, "Not reproduced: Other curves. ex differs"},
		{"not_reproduced: Other curves.", 50, result.Warn, "Remove not_reproduced"},
		{"circular: It was fitted.", 50, result.Note, "No independent check: It was fitted."},
		{"circular: It was fitted.", 51, result.Fail, "differs"},
	} {
		r := projecttest.RunFailing(t, fmt.Sprintf(constantRate, c.keys, c.printed))
		r.Says("life", "expect-printed", c.status, c.text)
		r.Says("rates", "repaired", result.Note, "A digit was settled.")
	}
}

// At a constant rate m, those aged x to x+n reach x+n with the chance nm / (exp(nm) − 1).
func TestReachingAnExactAge(t *testing.T) {
	r := projecttest.Run(t, fmt.Sprintf(constantRate, "", 50.0))
	r.Near(0.1/math.Expm1(0.1), 1e-12, "reach.reaching", "chance", "age=5")
	r.Near(0.08/math.Expm1(0.08)*math.Exp(-0.1), 1e-12, "reach.reaching", "chance", "age=1")
}

func TestEveryToleranceOfTheExampleHasItsGround(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(projecttest.Root(t, "content/config"), "*.yaml"))
	if err != nil || len(files) == 0 {
		t.Fatalf("the example's configuration is not found: %v", err)
	}
	for _, file := range files {
		var part struct {
			Analyses map[string]struct {
				Expect []struct{ Name, Because string }
			}
		}
		text, err := os.ReadFile(file)
		if err == nil {
			err = yaml.Unmarshal(text, &part)
		}
		if err != nil {
			t.Fatal(err)
		}
		for name, analysis := range part.Analyses {
			for _, e := range analysis.Expect {
				if e.Because == "" {
					t.Errorf("%s, %s: say under because where the tolerance comes from", name, e.Name)
				}
			}
		}
	}
}

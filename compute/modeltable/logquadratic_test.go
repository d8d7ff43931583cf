package modeltable_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
)

// The values are those of figure 4 in Wilmoth and others (2012).
func TestLogQuadraticAsPublished(t *testing.T) {
	for i, e0 := range []float64{58.9, 62.1, 64.6, 66.6, 68.2, 69.5, 70.6, 71.5, 72.2} {
		family := modeltable.LogQuadratic{Sex: lifetable.Female, K: float64(4 - i)}
		fixture.Near(t, "e0", fixture.Must(family.At(math.Log(0.05))).E[0], e0, 0.05)
	}
}

func TestLogQuadraticAgainstItsAuthorsPrograms(t *testing.T) {
	tables := fixture.Shared(t, "reference/incomplete-data/log-quadratic-tables.csv")
	for _, c := range fixture.Shared(t, "reference/incomplete-data/log-quadratic-cases.csv") {
		given := map[string]float64{}
		for name := range strings.FieldsSeq(c["given"]) {
			given[name] = c.Num(name)
		}
		want := modeltable.Targets{Q5: given["q5"], Q0: given["q1"], Adult: given["q15_45"], E0: given["e0"]}
		model, k, err := modeltable.SolveLogQuadratic(lifetable.Sex(c["sex"]), want)
		if err != nil {
			t.Fatalf("%v: %v", c, err)
		}
		c.Near(t, "k", k, 1e-6)
		c.Near(t, "q5", math.Exp(model.Parameter), 1e-6)
		c.Near(t, "q15_45", fixture.Must(modeltable.Adult.Of(model.Table)), 1e-6)
		c.Near(t, "e0", model.E[0], 1e-6)
		c.Near(t, "e65", model.E[model.Ages.Index(65)], 1e-6)
		for i, row := range tables.Where("case", c["case"]) {
			row.Near(t, "mx", model.M[i], 1e-6*row.Num("mx"))
			row.Near(t, "lx", model.Survivors[i], 1e-6*row.Num("lx"))
		}
	}
}

func TestLogQuadraticRefuses(t *testing.T) {
	for _, want := range []modeltable.Targets{
		{}, {Adult: 0.2}, {Q5: 0.05, Q0: 0.04}, {Q5: 0.05, Adult: 0.2, E0: 60}, {E0: 80, Adult: 0.7},
	} {
		if _, _, err := modeltable.SolveLogQuadratic(lifetable.Male, want); err == nil {
			t.Errorf("%+v gives a table", want)
		}
	}
	_, _, err := modeltable.SolveLogQuadratic(lifetable.Male, modeltable.Targets{Q5: 0.3, E0: 80})
	if beyond := (*modeltable.RangeError)(nil); !errors.As(err, &beyond) || beyond.High > 80 {
		t.Errorf("an e0 out of reach gives %v", err)
	}
}

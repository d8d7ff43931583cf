package lifetable

import (
	"errors"
	"math"
	"slices"
)

// FillGaps completes a printed table. Given Q, Survivors, PersonYears and E at
// every age, it derives each NaN in M, A, Deaths and T, and leaves every other
// value as it is, except that Q is 1 in an open group. All columns must be as long as Ages.
func (t *Table) FillGaps() error {
	for _, column := range [][]float64{t.M, t.Q, t.A, t.Survivors, t.Deaths, t.PersonYears, t.T, t.E} {
		if len(column) != len(t.Ages) || len(column) == 0 {
			return errors.New("each column needs one value for each age group")
		}
	}
	fill := func(cell *float64, value float64) {
		if math.IsNaN(*cell) {
			*cell = value
		}
	}
	for i, group := range t.Ages {
		if group.IsOpen() {
			t.Q[i] = 1
			fill(&t.A[i], t.E[i])
		}
		fill(&t.Deaths[i], t.Survivors[i]*t.Q[i])
		fill(&t.T[i], t.Survivors[i]*t.E[i])
		fill(&t.M[i], t.Deaths[i]/t.PersonYears[i])
		if t.Deaths[i] == 0 {
			fill(&t.A[i], group.Width/2)
		}
		lost := (group.Width*t.Survivors[i] - t.PersonYears[i]) / t.Deaths[i]
		fill(&t.A[i], min(max(group.Width-lost, 0), group.Width))

		broken := func(x float64) bool { return !(x >= 0) || math.IsInf(x, 0) }
		row := []float64{t.M[i], t.Q[i], t.Survivors[i], t.PersonYears[i], t.E[i]}
		if slices.ContainsFunc(row, broken) || t.Q[i] > 1 {
			return &Error{i, group, "a value is missing, negative or out of range"}
		}
	}
	return nil
}

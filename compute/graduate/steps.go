package graduate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Regrouped returns the complete table's q and e in the age groups of the
// abridged one, as far as it can form them. They show how far the formula moved it.
func (r *Result) Regrouped() (q, e []float64) {
	for _, group := range r.Abridged.Ages {
		row := r.Table.Ages.Index(group.Start)
		p, err := r.Table.Survival(group.Start, group.End())
		if row < 0 || err != nil && !group.IsOpen() {
			break
		}
		q, e = append(q, 1-p), append(e, r.Table.E[row])
	}
	return q, e
}

// FormulaQ returns the probabilities of dying that Split implies, from an age to
// 99: d(x) / l(x), with the survivors that Split itself leaves. One that is no
// probability is NaN. The result is nil if Split does not hold that age.
func (r *Result) FormulaQ(from int) []float64 {
	row := from - int(r.Table.Ages[0].Start)
	if row < 0 || row >= len(r.Split) {
		return nil
	}
	q := make([]float64, len(r.Split)-row)
	l := r.Table.Survivors[0] - floats.Sum(r.Split[:row])
	for i, d := range r.Split[row:] {
		q[i] = math.NaN()
		if l > 0 && d >= 0 && d <= l {
			q[i] = d / l
		}
		l -= d
	}
	return q
}

package agesex

import (
	"slices"

	"github.com/graunt/graunt/report/internal/tidy"
)

// Selvaratnam1959 is the study that the adjustments and the projection follow.
const Selvaratnam1959 = "Selvaratnam, S. (1959). Population Projections for Ceylon, 1956-1981."

// ShowPersons has a table's people and events shown as whole numbers, unless
// the counts are small, as they are in thousands. It returns the table.
func ShowPersons(t *tidy.Table) *tidy.Table {
	digits := 2
	people := t.Column("population")
	if people != nil && slices.ContainsFunc(people.Num, func(x float64) bool { return x >= 1000 }) {
		digits = 0
	}
	for _, c := range t.Columns {
		if c.Unit.AddsUp() {
			c.Digits, c.Scale = digits, tidy.AsInputs
		}
	}
	return t
}

// SexesAcross sets the sexes side by side, if the table has several. It returns the table.
func SexesAcross(t *tidy.Table) *tidy.Table {
	if t.Varies("sex") {
		t.Across = "sex"
	}
	return t
}

package projection

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

const ratiosPath = "mortality.ratios"

func (v *variant) readRatios() (err error) {
	m, t := &v.mortality, v.job.Table(v.mortality.Ratios)
	if m.ratios, err = v.assume(msg.T("Survival"), ratiosPath, t, "ratio", "Px"); err != nil {
		return err
	}
	isLifeTable := m.ratios.column == "Px" && hasAny(t, "lx", "Lx")
	if isLifeTable && slices.Contains(t.All().Numbers("age"), 2) {
		return v.errorf(ratiosPath, "%q is a life table by single years, whose Px leads into each age and not "+
			"out of it; name it under tables instead", t.Name)
	}
	return v.job.Need(v.option(ratiosPath), t, "age")
}

// fromRatios returns the survival ratios that a group gives. A whole vector must have them all.
func (v *variant) fromRatios(g tidy.Group, ages age.Grid, whole bool) (survivalVector, error) {
	vector, starts := input.Unknown(len(ages)+2), g.Numbers("age")
	for i, ratio := range g.Numbers(v.mortality.ratios.column) {
		switch place := ratioPlace(g, i, starts, ages); {
		case tidy.IsMissing(ratio):
		case ratio < 0 || ratio > 1:
			return nil, g.Errorf(i, "the survival ratio is %g, and must lie between 0 and 1; correct it", ratio)
		case place < 0 && tidy.IsMissing(starts[i]):
			return nil, g.Errorf(i, "the age is missing; fill it in")
		case place < 0:
			return nil, g.Errorf(i, "no group of the population, which runs from %s to %s, starts at age %g; "+
				"give both the same groups, or set step or open_age", ages[0], ages[len(ages)-1], starts[i])
		case !math.IsNaN(vector[place]):
			return nil, g.Errorf(i, "the survival ratio of age %g is given twice; "+
				"remove one, or mark that of births with births in a column from", starts[i])
		default:
			vector[place] = ratio
		}
	}
	if !whole {
		return vector, nil
	}
	return vector, v.completeRatios(g, vector[:len(vector)-1], ages)
}

// completeRatios lets the last closed group's ratio serve the open group too, and refuses any other gap.
func (v *variant) completeRatios(g tidy.Group, ratios []float64, ages age.Grid) error {
	if open := len(ages); math.IsNaN(ratios[open]) && !math.IsNaN(ratios[open-1]) {
		ratios[open] = ratios[open-1]
		v.job.Check("open-group", nil).In("survival").
			Note("No survival ratio is given for %s, so that of %s stands for the two together.",
				ages[open-1], ages[open-2])
	}
	switch gap := slices.IndexFunc(ratios, math.IsNaN); {
	case gap == 0:
		return g.Errorf(0, "the survival ratio of births is missing; add a row with births in a column from")
	case gap > 0:
		return g.Errorf(0, "the survival ratio of ages %s is missing; add it, or lower open_age", ages[gap-1])
	}
	return nil
}

// ratioPlace returns where a row belongs in a survival vector, or -1. In the layout of an
// abridged life table, age 0 has the ratio of births and age 1 that of ages 0-4.
func ratioPlace(g tidy.Group, i int, starts []float64, ages age.Grid) int {
	from, x := g.Table.Column("from"), starts[i]
	abridged := from == nil && ages[0].Width == 5 && slices.Contains(starts, 1) && !slices.Contains(starts, 2)
	ofBirths := tidy.IsMissing(x) || abridged && x == 0
	if from != nil {
		ofBirths = tidy.Fold(from.Text(g.Rows[i])) == string(fromBirths)
	}
	switch {
	case ofBirths:
		return 0
	case abridged && x == 1:
		return 1
	case ages.Index(x) < 0:
		return -1
	}
	return ages.Index(x) + 1
}

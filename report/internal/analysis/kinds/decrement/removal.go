package decrement

import (
	"errors"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/causes"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// remove returns the life table without the c-th cause, and the years gained at
// each age. If that cause is alone in the open group, the group is widened until
// another acts in it. If none does at any age, there is no table.
func remove(job *analysis.Job, t causes.Table, c int) (without *lifetable.Table, gained []float64, err error) {
	name, ages := msg.Label(t.Causes[c]), t.Life.Ages
	check := job.Check("only-cause", t.Life.Key).In("causes")
	w := len(ages) - 1
	without, err = decrement.Remove(t.Life.Table, t.Shares[c])
	for errors.Is(err, decrement.ErrOnlyCause) {
		if w == 0 {
			check.Warn("%q accounts for every death, so no life table is left without it and no gain is given.", name)
			return nil, nil, nil
		}
		w--
		if t, err = t.Regroup(append(ages[:w:w], age.Open(ages[w].Start))); err == nil {
			without, err = decrement.Remove(t.Life.Table, t.Shares[c])
		}
	}
	if err != nil {
		return nil, nil, err
	}
	if open := ages[len(ages)-1]; t.Life.Ages[w] != open {
		check.Repair().Warn("%q accounts for every death at %s, where people would live for ever without it. "+
			"To remove it, the oldest ages were merged into %s; the gain rests on few other deaths.",
			name, open, t.Life.Ages[w])
	} else {
		checkOpenGroupGain(job, t, c, without.E[w])
	}
	gained = make([]float64, w+1)
	for i := range gained {
		gained[i] = max(without.E[i]-t.Life.E[i], 0) // no more than rounding is cut
	}
	return without, gained, nil
}

// oldestLife is a mean age at death that no removal of a cause could bring.
const oldestLife = 120

// checkOpenGroupGain reports a gain that rests on the constant hazard of the
// open group, given the life expectancy there without the c-th cause.
func checkOpenGroupGain(job *analysis.Job, t causes.Table, c int, e float64) {
	life, w := t.Life, len(t.Life.Ages)-1
	open, share := life.Ages[w], t.Shares[c][w]
	if w == 0 || share <= 0.5 || life.Survivors[w]*(e-life.E[w]) <= 0.01*life.T[0] {
		return
	}
	status := result.Note
	if open.Start >= 60 && open.Start+e > oldestLife {
		status = result.Warn
	}
	job.Check("open-group-gain", life.Key).In("causes").As(status, "%q accounts for %.0f%% of the deaths at %s. "+
		"Without it, life expectancy there is put at %.1f years, as if the other causes ceased to rise with age; "+
		"so its gain is overstated. The option remove can leave it out.", msg.Label(t.Causes[c]), 100*share, open, e)
}

package census

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Among fewPeople person-years at an old age, there may well be no deaths.
const fewPeople = 50

// inLifeTable rebuilds a group's life table, if there is one, with other rates at some
// ages, and returns its columns there. A last age of unstated width takes the table's.
func (s sensitivity) inLifeTable(counts *input.Schedule, rates []float64) ([]tidy.Cells, error) {
	if s.lifeTables == nil {
		return nil, nil
	}
	t, err := s.lifeTables.One(counts.Key)
	if err != nil {
		return nil, err
	}
	ages, last := counts.Ages, len(rates)-1
	from := t.Ages.Index(ages[0].Start)
	to := from + len(rates)
	fits := from >= 0 && to <= len(t.Ages)
	if fits && !counts.StatesWidth(last) && t.Ages[to-1].Start == ages[last].Start {
		ages[last] = t.Ages[to-1]
	}
	if !fits || !slices.Equal(t.Ages[from:to], ages) {
		err := fmt.Errorf("%q does not have the age groups %s to %s; give both the same groups",
			s.opt.LifeTable, ages[0], ages[last])
		// The table of a small population ends where its people run out.
		end := t.Ages[len(t.Ages)-1]
		if to > len(t.Ages) && end.Start >= input.OldAge && counts.Exposure[last] < fewPeople {
			reason := msg.T("The life table ends at %s, short of the ages of the data.", end)
			err = analysis.Sparse(err, counts.Key, reason)
		}
		return nil, err
	}
	in := lifetable.Input{Ages: t.Ages, M: slices.Clone(t.M), Q: slices.Clone(t.Q), A: t.A}
	copy(in.M[from:], rates)
	copy(in.Q[from:], input.Unknown(len(rates)))
	if !ages[last].IsOpen() {
		in.LastE = t.E[len(t.E)-1]
	}
	changed, err := lifetable.New(in,
		lifetable.Options{Method: lifetable.Method(s.opt.Method), Sex: input.Sex(counts.Key), Radix: t.Survivors[0]})
	if err != nil && ages[last].IsOpen() && rates[last] == 0 {
		return nil, analysis.Sparse(err, counts.Key,
			msg.T("Nobody died at ages %s, so the life table cannot be closed.", ages[last]))
	} else if err != nil {
		return nil, err
	}
	return []tidy.Cells{
		tidy.Nums("qx", changed.Q[from:to]), tidy.Nums("dx", changed.Deaths[from:to]),
		tidy.Nums(present.ExpectancyName(t.Ages[0].Start), slices.Repeat(changed.E[:1], len(rates))),
	}, nil
}

package lifetable

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/age"
)

// PoolRates returns death rates on a coarser grid, whose bounds must be bounds
// of from. The rates within a wider group are weighted by the years lived in
// their own life table, so that an open group gets 1/e and keeps its life
// expectancy. A group that is not widened keeps its rate, even a NaN.
func PoolRates(from age.Grid, rates []float64, to age.Grid, opt Options) ([]float64, error) {
	if len(rates) != len(from) {
		return nil, errors.New("there must be one death rate for each age group")
	}
	pooled := make([]float64, len(to))
	for j, group := range to {
		if i := slices.Index(from, group); i >= 0 {
			pooled[j] = rates[i]
			continue
		}
		first := from.Index(group.Start)
		if first < 0 {
			return nil, &Error{j, group, "no group of the rates starts there"}
		}
		end := first + 1
		for end < len(from) && from[end].Start < group.End() {
			end++
		}
		in := Input{Ages: from[first:end], M: rates[first:end]}
		if last := from[end-1]; !last.IsOpen() {
			in.LastE = last.Width // closes the table, and bears on no rate
		}
		t, err := New(in, opt)
		if err == nil {
			t, err = t.Regroup(age.Grid{group})
		}
		if err != nil {
			return nil, err
		}
		pooled[j] = t.M[0]
	}
	return pooled, nil
}

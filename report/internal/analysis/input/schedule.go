package input

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// From OldAge on, an age with nobody in it is usual in a small population, and
// the rate of a closed last group may stand for all older ages. From OldestAge
// on, so few are left that what is done there hardly moves a result.
const (
	OldAge    = 80
	OldestAge = 100
)

// A Schedule is one group's mortality by age. Its Group has one row for each
// of its Ages, which places an error. A column that the data lack is nil.
type Schedule struct {
	tidy.Group
	Ages             age.Grid
	Deaths, Exposure []float64
	Rates            []float64 // as the data give them
}

// Sex returns the sex of a group, for the rules that depend on it.
func Sex(key tidy.Key) lifetable.Sex {
	if sex := lifetable.Sex(key.Text("sex")); sex == lifetable.Male || sex == lifetable.Female {
		return sex
	}
	return lifetable.Both
}

// HasCounts reports whether the schedule has both deaths and exposure.
func (s Schedule) HasCounts() bool { return s.Deaths != nil && s.Exposure != nil }

// PoolCounts adds the counts up on a coarser grid, which may leave ages out at
// either end. The result has no Rates.
func (s Schedule) PoolCounts(grid age.Grid) (Schedule, error) {
	pooled := Schedule{Ages: grid}
	var err error
	if pooled.Deaths, err = age.Pool(s.Deaths[:len(s.Ages)], s.Ages, grid); err == nil {
		pooled.Exposure, err = age.Pool(s.Exposure[:len(s.Ages)], s.Ages, grid)
	}
	if err != nil {
		return s, s.Errorf(0, "%v; give the data age groups that fit into the wider ones", err)
	}
	pooled.Group = OnGrid(s.Group, s.Ages, grid)
	return pooled, nil
}

// AddUp returns the counts of some schedules together, under a key, in the age groups that all can form.
func AddUp(key tidy.Key, parts []Schedule) (Schedule, error) {
	first, grid := parts[0], parts[0].Ages
	for _, s := range parts {
		if !SameSpan(s.Ages, first.Ages) {
			return s, s.Errorf(0, "its ages, %s to %s, are not those of %s, %s to %s; add the missing rows, "+
				"with 0 where nobody was counted", s.Ages[0], s.Ages[len(s.Ages)-1],
				first.Key, first.Ages[0], first.Ages[len(first.Ages)-1])
		} else if !slices.Equal(s.Ages, grid) {
			grid = age.Common(grid, s.Ages)
		}
	}
	whole, err := first.PoolCounts(grid)
	for _, s := range parts[1:] {
		if err == nil && !slices.Equal(s.Ages, grid) {
			s, err = s.PoolCounts(grid)
		}
		if err != nil {
			return whole, err
		}
		floats.Add(whole.Deaths, s.Deaths)
		floats.Add(whole.Exposure, s.Exposure)
	}
	whole.Key = key
	return whole, err
}

// PoolRates returns the Rates on a coarser grid. Rates do not add up, so those
// within a wider group are weighted by the years lived in their own life table.
// That keeps the life expectancy at the start of the open group.
func (s Schedule) PoolRates(grid age.Grid) ([]float64, error) {
	rates, err := lifetable.PoolRates(s.Ages, s.Rates, grid, lifetable.Options{Sex: Sex(s.Key)})
	if err != nil {
		return nil, s.Errorf(0, "the death rates cannot be pooled into wider age groups (%v); "+
			"correct them, or give deaths and population", err)
	}
	return rates, nil
}

// A thin population has under thinExposure person-years in all, or at most
// thinAge in a year of age; at most thinDeaths then fall where nobody was counted.
const (
	thinExposure = 20000
	thinAge      = 50
	thinDeaths   = 5
)

// Thin marks an error about the whole schedule as [analysis.Sparse], with a
// reason to publish, if the population is small enough for chance to explain
// it. In a larger one it is a fault in the data, and is returned as it is.
func (s Schedule) Thin(err error, reason msg.Text) error {
	if !s.HasCounts() {
		return err
	}
	deaths, exposure := floats.Sum(s.Deaths), floats.Sum(s.Exposure)
	if exposure < thinExposure && deaths <= max(thinDeaths, exposure/10) && deaths == math.Trunc(deaths) {
		return analysis.Sparse(err, s.Key, reason)
	}
	return err
}

// FirstUnexposed returns the first row that has deaths and nobody at risk, or -1.
func (s Schedule) FirstUnexposed() int {
	for i, deaths := range s.Deaths {
		if deaths > 0 && s.Exposure[i] == 0 {
			return i
		}
	}
	return -1
}

// NobodyAtRisk returns the error for row i, where the exposure is zero. It is
// [analysis.Sparse] if the ages either side hold few people too. The way out ends the error.
func (s Schedule) NobodyAtRisk(i int, wayOut string) error {
	err := s.Errorf(i, "nobody is at risk at age %s, so its death rate is unknown; %s", s.Ages[i], wayOut)
	if s.Deaths[i] > 0 {
		err = s.Errorf(i, "age %s has %g deaths but nobody at risk; correct the population, or else %s",
			s.Ages[i], s.Deaths[i], wayOut)
	}
	return s.ThinAt(i, err, msg.T("Nobody is at risk at age %s, so its death rate is unknown.", s.Ages[i]))
}

// ThinAt is [Schedule.Thin] for an error about row i, which chance explains if the ages either side hold few people.
func (s Schedule) ThinAt(i int, err error, reason msg.Text) error {
	if !s.IsThinAt(i) {
		return err
	}
	return analysis.Sparse(err, s.Key, reason)
}

// IsThinAt reports whether the nearest ages that hold anybody, on both sides of row i, hold few.
func (s Schedule) IsThinAt(i int) bool {
	few := func(rows []int) bool {
		at := slices.IndexFunc(rows, func(k int) bool { return s.Exposure[k] > 0 })
		return at < 0 || s.Exposure[rows[at]] <= thinAge*min(s.Ages[rows[at]].Width, 5)
	}
	var younger, older []int
	for k := range s.Ages {
		if k < i {
			younger = slices.Insert(younger, 0, k)
		} else if k > i {
			older = append(older, k)
		}
	}
	return !(s.Deaths[i] > thinDeaths) && few(younger) && few(older)
}

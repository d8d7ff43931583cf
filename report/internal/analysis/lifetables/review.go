package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/floats"
)

// Review makes the checks that a demographer would make on a new table. In a
// series, only the latest year can raise a warning: the earlier ones have been published.
// It does so too when it carries on a recent break.
func Review(job *analysis.Job, tables []Table) {
	series := InSeries(tables)
	all := relate(tables, series)
	checkCoverage(job, tables)
	var counted, followed, paired bool
	for i := range all {
		t := &all[i]
		t.checkAgePattern(job)
		if t.Observed != nil {
			counted = true
			t.checkCounts(job)
		}
		if t.before != nil {
			followed = true
			t.checkJump(job)
		}
		if t.female != nil {
			paired = true
			t.checkSexes(job, t.female)
		}
	}
	inspect(job, series)
	job.Check("falling-rates", nil).In("qx").Otherwise("Adult death rates do not fall markedly with age.")
	if counted {
		job.Check("small-counts", nil).Otherwise("Every table rests on at least 5,000 person-years and 50 deaths.")
	}
	if followed {
		job.Check("year-jump", nil).In("e0").Otherwise("No table departs sharply from the one before it.")
	}
	if paired {
		job.Check("sex-ratio", nil).In("qx").Otherwise("Male and female mortality stand in a usual relation.")
	}
}

// checkCoverage finds a table that lacks ages which the fullest one has. A
// mistyped label does that, by moving a row into a group of its own.
func checkCoverage(job *analysis.Job, tables []Table) {
	if len(tables) == 0 {
		return
	}
	fullest := slices.MaxFunc(tables, func(a, b Table) int { return len(a.Ages) - len(b.Ages) })
	for _, t := range tables {
		if first, last := t.Ages[0], t.Ages[len(t.Ages)-1]; first.Start > fullest.Ages[0].Start || len(t.Ages) == 1 &&
			len(fullest.Ages) > 2 {
			job.Check("fewer-ages", t.Key).Warn("This table runs from %s to %s, where that of %s runs from %s to %s. "+
				"A row may be missing, or have a mistyped label.",
				first, last, fullest.Key, fullest.Ages[0], fullest.Ages[len(fullest.Ages)-1])
		}
	}
}

type reviewed struct {
	*Table
	before *reviewed
	female *reviewed     // of a table for males
	status result.Status // of a finding on this table
}

// relate returns the tables, each with the one before it in its series and with its partner among the females.
func relate(tables []Table, series []Series) []reviewed {
	all, places := make([]reviewed, len(tables)), make(map[*lifetable.Table]int, len(tables))
	for i := range tables {
		all[i], places[tables[i].Table] = reviewed{Table: &tables[i], status: result.Warn}, i
	}
	of := func(t Table) *reviewed { return &all[places[t.Table]] }
	females := map[string]Series{}
	for _, s := range series {
		for i, t := range s.Tables[1:] {
			if before := of(s.Tables[i]); !math.IsNaN(before.Year().Num) {
				of(t).before, before.status = before, result.Note
			}
		}
		if input.Sex(s.Key) == lifetable.Female {
			females[s.Key.Without("sex").String()] = s
		}
	}
	for _, s := range series {
		if input.Sex(s.Key) != lifetable.Male {
			continue
		}
		partners := females[s.Key.Without("sex").String()].Tables
		for i, male := range s.Tables {
			sameYear := func(t Table) bool { return t.Year().String() == male.Year().String() }
			if i >= len(partners) || !sameYear(partners[i]) {
				i = slices.IndexFunc(partners, sameYear)
			}
			if i >= 0 {
				of(male).female = of(partners[i])
			}
		}
	}
	return all
}

// reviewedBands is short enough to be inlined, and its bands then take no memory from the heap.
func (t *reviewed) reviewedBands() []band { return t.appendBands(make([]band, 0, 20), reviewedAges) }

func (t *reviewed) checkAgePattern(job *analysis.Job) {
	bands := t.reviewedBands()
	for i := 1; i < len(bands); i++ {
		if young, old := bands[i-1], bands[i]; young.Start >= 35 && young.exceeds(old, 1.1) {
			job.Check("falling-rates", t.Key).In("qx").As(t.status,
				"The death rate falls from %.5f at ages %s to %.5f at %s. Among adults it should rise; "+
					"look for a misreported age or a slip in the data.", young.rate, young.Group, old.rate, old.Group)
			return
		}
	}
}

func (t *reviewed) checkCounts(job *analysis.Job) {
	if deaths, people := floats.Sum(t.Observed), floats.Sum(t.Exposure); people < 5000 || deaths < 50 {
		job.Check("small-counts", t.Key).As(t.status,
			"The table rests on only %.0f deaths in %.0f person-years, so life expectancy is unsteady and its limits "+
				"are too narrow. Pool more years or areas.", deaths, people)
	}
}

// apart returns the first band at which a's rate is over `above` times b's, or b's over `below` times a's.
func apart(a, b *reviewed, above, below float64) (ofA, ofB band, found bool) {
	ours, theirs := a.reviewedBands(), b.reviewedBands()
	for i := range min(len(ours), len(theirs)) {
		if ours[i].Group == theirs[i].Group && (ours[i].exceeds(theirs[i], above) || theirs[i].exceeds(ours[i],
			below)) {
			return ours[i], theirs[i], true
		}
	}
	return band{}, band{}, false
}

func (t *reviewed) checkSexes(job *analysis.Job, female *reviewed) {
	if female.Ages[0].Start != t.Ages[0].Start {
		return
	}
	check := func() analysis.Finding { return job.Check("sex-ratio", t.Key.Without("sex")).In("qx") }
	switch gap := female.E[0] - t.E[0]; {
	case len(t.M) > 4 && len(t.M) == len(female.M) && slices.Equal(t.M[2:], female.M[2:]):
		check().As(t.status, "Males and females have the same death rates. One set may be a copy of the other.")
	case gap < -2:
		check().As(t.status, "Males outlive females by %.1f years, which is rare. The sexes may be swapped.", -gap)
	case gap > 15:
		check().As(t.status, "Females outlive males by %.1f years, which is rare outside wartime.", gap)
	default:
		if male, other, found := apart(t, female, 6, 2); found {
			check().As(t.status, "At ages %s the male death rate is %.5f and the female %.5f. "+
				"The male rate is seldom under half, or over six times, the female.", male.Group, male.rate, other.rate)
		}
	}
}

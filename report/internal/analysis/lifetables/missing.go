package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// An adultLimit bounds the cumulative hazard from age 15 to an age. The limits were set against the United
// Nations' tables for all countries in 1950-2020; docs/kinds/life-table.md says how often those fall below them.
type adultLimit struct {
	end float64
	// female and male are about three quarters of the lowest hazard of any country up to recordYear.
	female, male float64
	// share is the least that the hazard may be of what the log-quadratic system gives for the same 5q0.
	share float64
}

// adultLimits has the widest span first, as old ages vary least between populations.
var adultLimits = []adultLimit{{80, 0.15, 0.30, 0.6}, {70, 0.048, 0.115, 0.55}, {60, 0.019, 0.033, 0.48}}

const (
	adultAge = 15
	// After recordYear the limits fall by a fast pace of progress, so that new records and forecasts pass.
	recordYear, progress = 2020, 0.025
	// Where 5q0 is under lowQ5, adults have lately outrun the model, and the share is lower by lowQ5Margin.
	lowQ5, lowQ5Margin = 0.01, 0.1
	// chanceMargin is how many standard errors are put down to chance.
	chanceMargin = 3
)

// CheckMissingDeaths finds tables whose adult mortality is too low to believe.
// In a series only the latest can raise a warning, and a publisher's projections are passed over.
func CheckMissingDeaths(job *analysis.Job, tables []Table) {
	const name = "missing-deaths"
	advice := msg.T("Deaths may be missing, which would make life expectancy too high. " +
		"The kind completeness estimates the share that is registered, and corrects the table.")
	tested := false
	for _, series := range InSeries(tables) {
		past := series.Past().Tables
		for i, t := range past {
			finding, ok := t.tooLow()
			if tested = tested || ok; finding.IsZero() {
				continue
			}
			status := result.Note
			if i == len(past)-1 {
				status = result.Warn
			}
			job.Check(name, t.Key).In("qx").Say(status, msg.Join(finding, advice))
		}
	}
	if tested {
		job.Check(name, nil).In("qx").Otherwise("Adult mortality is within what has been recorded. " +
			"That does not show that all deaths were registered.")
	}
}

// tooLow says how a table's adult mortality is too low, if it is. It reports whether the table could be tested.
func (t Table) tooLow() (finding msg.Text, tested bool) {
	at := slices.IndexFunc(adultLimits, func(l adultLimit) bool { return t.Ages.Index(l.end) >= 0 })
	if at < 0 || t.Ages.Index(adultAge) < 0 || !t.IsObserved() {
		return finding, false
	}
	limit, sex := adultLimits[at], input.Sex(t.Key)
	bands := t.bands(limit.end)
	// Rates alone do not say how far chance moves them, but a zero among them shows that it is far.
	if t.Observed == nil && slices.ContainsFunc(bands, func(b band) bool { return b.rate == 0 }) {
		return finding, false
	}
	hazard, deaths := cumulate(bands, adultAge, limit.end)
	if hazard == 0 {
		return finding, false
	}
	highest, dying := hazard*byChance(deaths, chanceMargin), -100*math.Expm1(-hazard)
	if year := t.Year().Num; year > recordYear {
		highest *= math.Exp(progress * (year - recordYear))
	}
	if highest < limit.lowest(sex) {
		return msg.T("At these rates only %.1f%% of those aged 15 die before %g, "+
			"which is fewer than any country has recorded.", dying, limit.end), true
	}
	if t.Ages[0].Start != 0 || t.Ages.Index(5) < 0 {
		return finding, true
	}
	_, childDeaths := cumulate(bands, 0, 5)
	q5 := 1 - t.Survivors[t.Ages.Index(5)]/t.Survivors[0]
	least := q5 * byChance(childDeaths, -chanceMargin)
	if least < lowQ5 {
		limit.share -= lowQ5Margin
	}
	if least >= modeltable.LogQuadraticLowestQ5 && highest < limit.share*usualHazard(sex, least, limit.end) {
		usual := -100 * math.Expm1(-usualHazard(sex, q5, limit.end))
		finding = msg.T("At these rates %.0f%% of those aged 15 die before %g. Where, as here, %.1f%% of children "+
			"die before 5, about %.0f%% is usual.", dying, limit.end, 100*q5, usual)
	}
	return finding, true
}

func (l adultLimit) lowest(sex lifetable.Sex) float64 {
	if sex == lifetable.Male {
		return l.male
	}
	return l.female // data that name no sex may be of females
}

// cumulate returns the hazard between two ages, and the count of deaths that would be as exact as it is.
func cumulate(bands []band, from, to float64) (hazard, deaths float64) {
	variance := 0.0
	for _, b := range bands {
		if b.Start >= from && b.End() <= to && b.rate > 0 {
			part := b.Width * b.rate
			hazard, variance = hazard+part, variance+part*part/b.deaths
		}
	}
	return hazard, hazard * hazard / variance
}

// byChance returns the factor that takes a Poisson count to z standard errors above it, or below. Its root is
// nearly normal, with a standard error of one half.
func byChance(deaths, z float64) float64 {
	root := max(1+z/2/math.Sqrt(deaths), 0)
	return root * root
}

// usualHazard returns the hazard from 15 to an age in the log-quadratic table with that 5q0.
func usualHazard(sex lifetable.Sex, q5, end float64) float64 {
	model, err := modeltable.LogQuadratic{Sex: sex}.At(math.Log(min(q5, modeltable.LogQuadraticHighestQ5)))
	if err != nil {
		return 0
	}
	return math.Log(model.Survivors[model.Ages.Index(adultAge)] / model.Survivors[model.Ages.Index(end)])
}

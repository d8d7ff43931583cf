package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"gonum.org/v1/gonum/floats"
)

// An adultSpan is the ages from 15 over which a table is tested.
type adultSpan struct {
	to float64
	// share is the least that the hazard may be of what the log-quadratic system gives for the same 5q0. That to
	// age 80 lies just under the lowest pattern that its authors show, k = -4. The others allow for the wider spread
	// of younger ages. docs/kinds/life-table.md says how often the United Nations' tables fall below them.
	share float64
}

// adultSpans has the widest first, as old ages vary least between populations.
var adultSpans = []adultSpan{{80, 0.6}, {70, 0.55}, {60, 0.48}}

const (
	adultAge = 15
	// A rich district may have as little as districtShare of the lowest national mortality.
	// From nationalSize people on, a population is held to the record of life expectancy too.
	districtShare, nationalSize = 0.75, 1e6
	// A fall to under fallShare of the lowest of fewestBefore earlier tables or more, beyond progress, is sudden.
	// With fewer, they may all be of a war or an epidemic.
	fallShare, fewestBefore = 0.75, 3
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
	tested, usual := false, usualHazards{}
	var sound []adults
	bands := make([]band, 0, 20)
	for _, series := range InSeries(tables) {
		past := series.Past().Tables
		sound = sound[:0]
		for i, t := range past {
			a, ok := t.adults(t.appendBands(bands, recordAge))
			if !ok {
				continue
			}
			tested = true
			fall := a.fallFrom(sound)
			if fall.IsZero() {
				sound = append(sound, a)
			}
			findings := []msg.Text{fall, a.belowChildren(usual), a.belowRecord(), a.aboveBestPractice()}
			findings = slices.DeleteFunc(findings, msg.Text.IsZero)
			if len(findings) == 0 {
				continue
			}
			status := result.Note
			if i == len(past)-1 {
				status = result.Warn
			}
			job.Check(name, t.Key).In("qx").Say(status, msg.Join(findings[0], advice))
		}
	}
	if tested {
		job.Check(name, nil).In("qx").Otherwise("Adult mortality is within what has been recorded. " +
			"That does not show that all deaths were registered.")
	}
}

// adults is a table with its mortality over a span. Each of its tests says how that is too low, or nothing.
type adults struct {
	Table
	span        adultSpan
	childDeaths float64 // under age 5, as [cumulate] counts them
	date        float64 // NaN if it is not known
	// hazard is cumulative, and least and most are what it may be but for chance.
	hazard, least, most float64
}

// adults reports whether a table, which has these bands, can be tested.
func (t Table) adults(bands []band) (a adults, ok bool) {
	at := slices.IndexFunc(adultSpans, func(s adultSpan) bool { return t.Ages.Index(s.to) >= 0 })
	if at < 0 || t.Ages.Index(adultAge) < 0 || !t.IsObserved() {
		return a, false
	}
	a = adults{Table: t, span: adultSpans[at], date: DateOf(t.Key)}
	// Rates alone do not say how far chance moves them, but a zero among them shows that it is far.
	if t.Observed == nil && slices.ContainsFunc(bands, func(b band) bool { return b.rate == 0 }) {
		return a, false
	}
	_, a.childDeaths = cumulate(bands, 0, 5)
	hazard, deaths := cumulate(bands, adultAge, a.span.to)
	a.hazard, a.least, a.most = hazard, hazard*byChance(deaths, -chanceMargin), hazard*byChance(deaths, chanceMargin)
	return a, hazard > 0
}

// dying turns a cumulative hazard into a percentage.
func dying(hazard float64) float64 { return -100 * math.Expm1(-hazard) }

func (a adults) belowRecord() (finding msg.Text) {
	lowest := recordHazard(input.Sex(a.Key), a.date)
	if a.span.to != recordAge || a.most >= districtShare*lowest {
		return finding
	}
	return msg.T("At these rates only %.1f%% of those aged %g die before %g, where the lowest of any country at "+
		"the time was about %.1f%%.", dying(a.hazard), float64(adultAge), a.span.to, dying(lowest))
}

// aboveBestPractice holds a nation to the line of records. Before 2000 some lay above the line, but none above its end.
func (a adults) aboveBestPractice() (finding msg.Text) {
	if a.Errors == nil || a.Ages[0].Start != 0 || a.people() < nationalSize {
		return finding
	}
	if a.E[0]-chanceMargin*a.Errors[0] <= bestPractice(input.Sex(a.Key), max(a.date, 2000)) {
		return finding
	}
	return msg.T("Life expectancy at birth is %.1f years, which is more than any country had reached at the time.", a.E[0])
}

// people returns the size of the population, or 0 if it is not known.
// Person-years of no stated time may be those of many years.
func (a adults) people() float64 {
	if math.IsNaN(a.date) {
		return 0
	}
	first, last := a.Year().Years()
	return floats.Sum(a.Exposure) / (last - first + 1)
}

func (a adults) belowChildren(usual usualHazards) (finding msg.Text) {
	if a.Ages[0].Start != 0 || a.Ages.Index(5) < 0 {
		return finding
	}
	sex, share, q5 := input.Sex(a.Key), a.span.share, 1-a.Survivors[a.Ages.Index(5)]/a.Survivors[0]
	least := q5 * byChance(a.childDeaths, -chanceMargin)
	if least < lowQ5 {
		share -= lowQ5Margin
	}
	if least < modeltable.LogQuadraticLowestQ5 || a.most >= share*usual.atMost(sex, least, a.span.to) {
		return finding
	}
	if a.most < share*usualHazard(sex, least, a.span.to) {
		finding = msg.T("At these rates %.0f%% of those aged 15 die before %g. Where, as here, %.1f%% of children "+
			"die before 5, about %.0f%% is usual.",
			dying(a.hazard), a.span.to, 100*q5, dying(usualHazard(sex, q5, a.span.to)))
	}
	return finding
}

// fallFrom holds the table against the earlier ones of its series that had no such fall themselves.
func (a adults) fallFrom(earlier []adults) (finding msg.Text) {
	if len(earlier) < fewestBefore {
		return finding
	}
	last := earlier[len(earlier)-1]
	share := fallShare * math.Exp(-progress*(a.date-last.date))
	for _, b := range slices.Backward(earlier) {
		if b.span.to != a.span.to || !(a.most < share*b.least) {
			return finding
		}
	}
	return msg.T("At these rates %.0f%% of those aged 15 die before %g, against %.0f%% in %s. "+
		"Mortality seldom falls so fast.", dying(a.hazard), a.span.to, dying(last.hazard), last.Year())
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

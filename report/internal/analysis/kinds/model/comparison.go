package model

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graunt/graunt/compute/compare"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A comparison holds the subjects of one group against one reference, on the same ages.
type comparison struct {
	key       tidy.Key
	distances []distance
	bestFit   msg.Text // the model that a search found, which is then the reference
}

// A distance is that of one subject.
type distance struct {
	subject string
	*compare.Comparison
}

// The verdicts.
const (
	closest      msg.Key = "closest"
	closer       msg.Key = "closer"
	further      msg.Key = "further"
	equallyClose msg.Key = "equally close"
)

// ranked returns the distances, the least first.
func (c comparison) ranked() []distance {
	return slices.SortedStableFunc(slices.Values(c.distances),
		func(a, b distance) int { return cmp.Compare(a.S2, b.S2) })
}

// ties reports whether a distance is no greater than the least, but for rounding.
func (d distance) ties(least distance) bool { return d.S2-least.S2 <= 1e-9*least.S2 }

// verdict words the place of one subject among the others.
func (c comparison) verdict(d distance) msg.Text {
	switch ranked := c.ranked(); {
	case len(ranked) == 1:
		return c.bestFit
	case !d.ties(ranked[0]):
		return msg.T(further)
	case ranked[1].ties(ranked[0]):
		return msg.T(equallyClose)
	case len(ranked) == 2:
		return msg.T(closer)
	}
	return msg.T(closest)
}

// judge says in words which table is closer, and where the distance comes from.
func (c comparison) judge(job *analysis.Job, reference msg.Text) {
	ranked := c.ranked()
	best, name, s2 := ranked[0], msg.Source(ranked[0].subject), meanSquare(ranked[0].S2)
	first, last := best.Ages[0], best.Ages[len(best.Ages)-1]
	var others []msg.Text
	for _, d := range ranked[1:] {
		others = append(others, msg.T("%q (%s)", msg.Source(d.subject), meanSquare(d.S2)))
	}
	var outcome, source msg.Text
	switch {
	case others == nil:
		outcome = msg.T("%q has an s² of %s against %q, over ages %s to %s.", name, s2, reference, first, last)
	case ranked[1].ties(best):
		outcome = msg.T("%q has an s² of %s against %q, and is no closer than %s, over ages %s to %s.",
			name, s2, reference, others[0], first, last)
	default:
		outcome = msg.T("%q is closer to %q (s² %s) than %s, over ages %s to %s.",
			name, reference, s2, msg.And(others), first, last)
	}
	if k := floats.MaxIdx(best.Shares); best.S2 > 0 {
		source = msg.T("Age %s accounts for %.0f%% of its s².", best.Ages[k], 100*best.Shares[k])
	}
	job.Check("closer", c.key).In("s2").Say(result.Note, msg.Join(outcome, source))
}

// A meanSquare is an s² in a sentence.
type meanSquare float64

// In writes two decimals, or three digits of a small one.
func (s2 meanSquare) In(l *locale.Locale) string {
	if s2 < 1 {
		return l.Marks(tidy.FormatNumber(tidy.Significant(float64(s2), 3)))
	}
	return l.Marks(strconv.FormatFloat(float64(s2), 'f', 2, 64))
}

// comparisonTitles are those that name the reference.
type comparisonTitles struct{ s2, differences, figure msg.Text }

func titlesAgainst(reference msg.Text) comparisonTitles {
	return comparisonTitles{
		s2:          msg.T("Mean square difference from %s", reference),
		differences: msg.T("Differences from %s, by age", reference),
		figure:      msg.T("Difference in the probability of dying from %s", reference),
	}
}

var bestFitTitles = comparisonTitles{
	s2:          msg.T("Mean square difference from the model that fits best"),
	differences: msg.T("Differences from the model that fits best, by age"),
	figure:      msg.T("Difference in the probability of dying from the model that fits best"),
}

var (
	subjectColumn = present.Sources("subject", msg.T("Subject"))
	s2Column      = present.Declare("s2", msg.T("s²"), tidy.Statistic, 2)
)

func publishComparisons(job *analysis.Job, comparisons []comparison, titles comparisonTitles) {
	verdicts := present.Phrases("verdict", msg.T("Verdict"))
	summary := present.NewTable("s2", titles.s2, subjectColumn, s2Column,
		present.Declare("groups", msg.T("Age groups"), tidy.Statistic, 0),
		verdicts, present.Heading("largest_at", msg.T("Largest gap at")),
		present.Declare("largest_share", msg.T("Its share of s²"), tidy.Ratio, 2))
	byAge := present.NewTable("differences", titles.differences, subjectColumn,
		present.Declare("reference_qx", msg.T("In the reference"), tidy.Ratio, 5),
		present.Declare("difference", msg.T("Difference in q, per 1,000"), tidy.Ratio, 2),
		present.Declare("share", msg.T("Share of s²"), tidy.Amount, 3))
	for _, c := range comparisons {
		for _, d := range c.distances {
			key, largest := withSubject(c.key, d.subject), floats.MaxIdx(d.Shares)
			summary.Add(key, tidy.Num("groups", float64(len(d.Ages))), tidy.Num("s2", d.S2),
				tidy.Note("verdict", verdicts.Phrases.Add(c.verdict(d))),
				tidy.Note("largest_at", d.Ages[largest].String()), tidy.Num("largest_share", d.Shares[largest]))
			byAge.Add(key, tidy.Ages(d.Ages), tidy.Nums("qx", d.Subject), tidy.Nums("reference_qx", d.Reference),
				tidy.Nums("difference", d.Differences), tidy.Nums("share", d.Shares))
		}
	}
	summary.PublishSummary(job)
	present.Lead(job, "s2", "s2")
	job.Result.Review = append(job.Result.Review, "s2")

	t := byAge.Publish(job)
	gaps := result.Lines("differences", titles.figure, t, "age", "difference")
	gaps.Rules = []float64{0}
	shares := result.Lines("shares", msg.T("Each age's share of s²"), t, "age", "share").As(result.Bars)
	if t.Varies("subject") {
		gaps.Panels, shares.Panels = t.Keys("subject", "age"), t.Keys("subject", "age")
	}
	job.Draw(gaps, shares)
}

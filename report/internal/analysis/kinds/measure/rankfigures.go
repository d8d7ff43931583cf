package measure

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// namedAreas is the most areas whose names a chart lists on the analysis's own page.
const namedAreas = 60

// draw adds two figures of life expectancy: by the names of the areas, and by their ranks.
func (r ranking) draw(ranks, ranges *tidy.Table) {
	e := r.opt.column()
	figure := func(name string, t *tidy.Table, x string) result.Figure {
		caption := r.caption(ranks.Column(e).Label, ranges.Len(), x == r.by)
		f := result.Lines(name, caption, t, x, e).As(result.Points).WithLimits()
		f.Panels = ranks.Keys(r.by)
		if r.opt.Reference != "" && ranges.Len() == 1 {
			f.Rules = ranges.Column("reference").Num
		}
		return f
	}
	byName, byRank := figure("ranking", ranks, r.by), figure("ranks", keyedByRank(ranks, r.by), "rank")
	byName.Horizontal = true
	if countValues(ranks, r.by) > namedAreas {
		r.job.Draw(byRank, byName)
	} else {
		r.job.Draw(byName, byRank)
	}
}

func (r ranking) caption(expectancy msg.Text, panels int, byName bool) msg.Text {
	reference := msg.Label(r.opt.Reference)
	ruled, ordered := panels == 1 && !reference.IsZero(), panels > 1 && byName
	switch limits := r.hasLimits(); {
	case ruled && limits:
		return msg.T("%s, from the highest to the lowest, with its limits; the line marks %s", expectancy, reference)
	case ruled:
		return msg.T("%s, from the highest to the lowest; the line marks %s", expectancy, reference)
	case ordered && limits:
		return msg.T("%s, from the highest to the lowest, with its limits; the first panel sets the order", expectancy)
	case ordered:
		return msg.T("%s, from the highest to the lowest; the first panel sets the order", expectancy)
	case limits:
		return msg.T("%s, from the highest to the lowest, with its limits", expectancy)
	}
	return msg.T("%s, from the highest to the lowest", expectancy)
}

// keyedByRank returns the rows that have a rank, with that as their key and labelled with their area.
func keyedByRank(t *tidy.Table, by string) *tidy.Table {
	ranks := t.Column("rank").Num
	t = t.Take(slices.DeleteFunc(t.Rows(), func(row int) bool { return tidy.IsMissing(ranks[row]) }))
	key, names := t.Column("rank").Renamed("rank"), t.Column(by)
	key.Key, key.Codes, key.Levels = true, names.Codes, names.Levels
	t = t.Without(by, "rank")
	t.Columns = append(t.Columns, key)
	return t
}

package measure

import (
	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// mainAges is the table of the ages that account for most of each gap.
type mainAges struct {
	*present.Table
	words *tidy.Phrases
}

func newMainAges(parts []present.Column) mainAges {
	ages := present.Phrases("ages", msg.T("Ages"))
	columns := append([]present.Column{ages}, parts...)
	return mainAges{present.NewTable("main", msg.T("The ages that account for most of the gap"), columns...),
		ages.Phrases}
}

func (m mainAges) add(p pair, ages age.Grid, years []float64) {
	from, to := measure.Majority(years)
	if from == to || tidy.IsMissing(p.shareOfGap(0)) {
		return
	}
	sum := floats.Sum(years[from:to])
	m.Add(p.key, tidy.Note("ages", m.words.Add(agesInWords(ages[from].Start, ages[to-1]))),
		tidy.Num("contribution", sum), tidy.Num("share", p.shareOfGap(sum)))
}

// agesInWords names the ages from one up to the end of a group, to follow "at ages".
func agesInWords(first float64, last age.Group) msg.Text {
	switch {
	case last.IsOpen():
		return msg.T("%g and over", first)
	case first == 0:
		return msg.T("under %g", last.End())
	case last.End()-first <= 1:
		return msg.T("%g to under %g", first, last.End())
	}
	return msg.T("%g to %g", first, last.End()-1)
}

package life

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[indicatorOptions]{
		Name: "indicators", Run: runIndicators,
		Doc: "What a report quotes from any life table: survivors to chosen ages, " +
			"the median and commonest age at death, and the pace of gain.",
	})
}

type indicatorOptions struct {
	SurvivorsAt []int `yaml:"survivors_at" default:"[20, 65, 85]" min:"1" max:"150" doc:"The ages for which to give the share that lives to reach them."`
	Every       int   `yaml:"every" default:"10" min:"1" max:"100" doc:"The years over which each gain in life expectancy is measured."`
}

const weeksInYear = 365.25 / 7

var (
	indicatorMethod = result.Method{
		Summary: msg.T("Half of the life table's people die before the median age. The commonest age at death is the " +
			"peak of its deaths among adults, found by a parabola through the fullest five years of age and the " +
			"five on either side."),
		References: []string{"Kannisto, V. (2001). Mode and dispersion of the length of life. " +
			"Population: An English Selection 13."},
	}
	paceMethod = result.Method{
		Summary: msg.T("The pace of gain is the change in life expectancy between two tables, " +
			"over the years between them."),
	}
)

func runIndicators(job *analysis.Job, opt *indicatorOptions) error {
	tables, err := lifetables.OfData(job)
	if err != nil {
		return err
	}
	opt.SurvivorsAt = slices.Compact(slices.Sorted(slices.Values(opt.SurvivorsAt)))
	out := indicatorTable(opt.SurvivorsAt)
	for _, t := range tables {
		cells := lifetables.Headline(t)
		for _, x := range opt.SurvivorsAt {
			if i := t.Ages.Index(float64(x)); i > 0 {
				cells = append(cells, tidy.Num(survivorsColumn(x), 100*t.Survivors[i]/t.Survivors[0]))
			}
		}
		// Within the open group, the median would only reflect an assumed hazard.
		median := t.Stationary().MedianAgeAtDeath
		if median > t.Ages[len(t.Ages)-1].Start {
			median = tidy.Missing
		}
		cells = append(cells, tidy.Num("median_age", median), tidy.Num("modal_age", modalAge(t)))
		out.Add(t.Key, lifetables.AppendMark(cells, t, 1)...)
	}
	table := out.PublishSummary(job)
	pace := publishPace(job, tables, float64(opt.Every))
	job.Draw(present.Marked("pace", msg.T("Weeks of life expectancy gained each year, in the span up to each date"),
		pace, result.Bars, "year", "weeks"))
	job.Draw(present.Trend("median", msg.T("The median age at death over the years"), table, "median_age")...)
	job.Method(indicatorMethod, paceMethod.If(pace.Len() > 0))
	return nil
}

// modalAge takes the peak from five-year groups, as that of single years jumps about by chance.
func modalAge(t lifetables.Table) float64 {
	grouped, err := t.Regroup(t.Ages.Coarsen(func(x float64) bool { return math.Mod(x, 5) == 0 }))
	if err != nil { // nobody lives to the last ages
		return tidy.OrMissing(t.ModalAge())
	}
	return tidy.OrMissing(grouped.ModalAge())
}

func survivorsColumn(age int) string { return "survivors_" + strconv.Itoa(age) }

func indicatorTable(ages []int) *present.Table {
	columns := []present.Column{
		present.Declare("median_age", msg.T("Median age at death"), tidy.Years, 1),
		present.Declare("modal_age", msg.T("Commonest age at death"), tidy.Years, 1),
	}
	for _, x := range ages {
		columns = append(columns, present.Declare(survivorsColumn(x), msg.T("Alive at %d, %%", x), tidy.Ratio, 1))
	}
	return present.NewTable("table", msg.T("Length of life and survival"), columns...)
}

// publishPace steps back from the latest table of each series, by at least so many years at a time.
func publishPace(job *analysis.Job, tables []lifetables.Table, every float64) *tidy.Table {
	since := present.Phrases("from", msg.T("Since"))
	out := present.NewTable("pace", msg.T("The pace of gain in life expectancy"),
		present.Heading("year", msg.T("Up to")), since,
		present.Declare("gain", msg.T("Years gained"), tidy.Years, 1),
		present.Declare("weeks", msg.T("Weeks gained each year"), tidy.Statistic, 1))
	for _, s := range lifetables.InSeries(tables) {
		past := s.Past().Tables
		steps := past[len(past)-1:]
		for _, t := range slices.Backward(past) {
			if steps[0].Year().Num-t.Year().Num >= every && t.Ages[0].Start == steps[0].Ages[0].Start {
				steps = append([]lifetables.Table{t}, steps...)
			}
		}
		for i, to := range steps[1:] {
			from := steps[i]
			gain, years := to.E[0]-from.E[0], to.Year().Num-from.Year().Num
			label := from.Year().String()
			since.Phrases.AddAs(label, msg.Name(strings.ReplaceAll(label, "-", "–")))
			out.Add(to.Key, tidy.Note("from", label), tidy.Num("gain", gain),
				tidy.Num("weeks", weeksInYear*gain/years))
		}
	}
	return out.Publish(job)
}

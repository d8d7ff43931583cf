package forecast

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A yearList is an option that names years: 2020, 2020-2022, 1990+, latest-29..latest, or a list of such.
type yearList []yearItem

type yearItem = config.Either[float64, string]

// shocksWord stands in a yearList for the years of unusually high mortality.
const shocksWord = "shocks"

func listYears(years []float64) yearList {
	list := make(yearList, len(years))
	for i := range years {
		list[i].First = &years[i]
	}
	return list
}

func itemText(item yearItem) string {
	if item.First != nil {
		return tidy.FormatNumber(*item.First)
	}
	if item.Second == nil {
		return ""
	}
	return strings.TrimSpace(*item.Second)
}

func (l yearList) String() string {
	texts := make([]string, len(l))
	for i, item := range l {
		texts[i] = itemText(item)
	}
	return strings.Join(texts, ", ")
}

func (l yearList) hasShocks() bool {
	return slices.ContainsFunc(l, func(item yearItem) bool { return itemText(item) == shocksWord })
}

func refuseShocks(job *analysis.Job, option string) error {
	return job.Errorf(option, "%s takes years, and not the word shocks; to leave those out, write omit: shocks", option)
}

// yearRanges are the years of a list, as they are in one timeline.
type yearRanges []config.Range

func (ranges yearRanges) has(year float64) bool {
	return slices.ContainsFunc(ranges, func(r config.Range) bool { return r.Has(year) })
}

// allows is [yearRanges.has] for an option that takes all years by default.
func (ranges yearRanges) allows(year float64) bool { return len(ranges) == 0 || ranges.has(year) }

// in returns the ranges that the list names in a timeline. The shocks are not among them.
func (l yearList) in(job *analysis.Job, option string, line tidy.Timeline) (yearRanges, error) {
	var ranges yearRanges
	for _, item := range l {
		text := itemText(item)
		switch low, high, ok := tidy.ParseRange(text); {
		case ok:
			ranges = append(ranges, config.Range{Low: low, High: high, IsSet: true})
		case tidy.IsRelativeYear(text):
			years, err := line.Resolve(text)
			if err != nil {
				return nil, job.Errorf(option, "%v", err)
			}
			ranges = append(ranges, config.Range{Low: years[0].Num, High: years[len(years)-1].Num, IsSet: true})
		case text != shocksWord:
			return nil, job.Errorf(option, "%q names no years; write a number or a rising range, such as 2020-2022, "+
				"1990+ or latest-29..latest, or under omit the word shocks", text)
		}
	}
	return ranges, nil
}

// checkYears warns of a year that is listed but that no group has, which may be a slip.
func (r *reader) checkYears(data *tidy.Table) error {
	if r.Years.hasShocks() {
		return refuseShocks(r.job, "years")
	}
	warnUnused(r.job, "years", r.Years, data)
	warnUnused(r.job, "omit", r.Omit, data)
	return nil
}

func warnUnused(job *analysis.Job, option string, list yearList, data *tidy.Table) {
	for _, item := range list {
		low, high, ok := tidy.ParseRange(itemText(item))
		if ok && !slices.ContainsFunc(data.Column("year").Num, config.Range{Low: low, High: high, IsSet: true}.Has) {
			job.Check("no-such-year", nil).Warn("The option %s lists %s, but the data have no such year. Correct "+
				"or remove it; a period counts as its midpoint.", msg.Name(option), msg.Name(itemText(item)))
		}
	}
}

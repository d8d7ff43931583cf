package incomplete

import (
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// dateColumn holds times as years with a fraction, on the scale on which 1970.0 is the start of 1970.
var dateColumn = present.Declare("date", msg.T("Date"), tidy.Statistic, 1)

func dateValue(date float64) tidy.Value {
	return tidy.Period(strconv.FormatFloat(date, 'f', 1, 64), date)
}

// labelDates has the dates of a table shown as years are, with no mark for thousands. If none is known, it drops them.
func labelDates(t *tidy.Table) {
	at := slices.IndexFunc(t.Columns, func(c *tidy.Column) bool { return c.Name == dateColumn.Name })
	if at < 0 {
		return
	}
	dates := t.Columns[at].Num
	if !slices.ContainsFunc(dates, isKnown) {
		t.Columns = slices.Delete(t.Columns, at, at+1)
		return
	}
	labelled := tidy.NewColumn(dateColumn.Name, false)
	labelled.Meta = dateColumn.Meta
	for _, date := range dates {
		if isKnown(date) {
			labelled.Append(dateValue(date), 1)
		} else {
			labelled.Append(tidy.Number(tidy.Missing), 1)
		}
	}
	t.Columns[at] = labelled
}

func isKnown(x float64) bool { return !tidy.IsMissing(x) }

package tidy_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// series has a row for each label. One with a star is projected, and one with "South:" of another area.
func series(labels string) *tidy.Table {
	b := tidy.NewBuilder("t", msg.Text{})
	for label := range strings.FieldsSeq(labels) {
		area, projected := "North", 0.0
		if rest, ok := strings.CutPrefix(label, "South:"); ok {
			area, label = "South", rest
		}
		if rest, ok := strings.CutSuffix(label, "*"); ok {
			projected, label = 1, rest
		}
		first, _ := strconv.ParseFloat(label[:4], 64)
		last, _ := strconv.ParseFloat(label[len(label)-4:], 64)
		year := tidy.Number(first)
		if last > first {
			year = tidy.Period(label, (first+last)/2)
		}
		b.Add(tidy.Key{}.With("area", tidy.Text(area)).With("year", year), tidy.Num("projected", projected))
	}
	return b.Table()
}

func TestRelativeYears(t *testing.T) {
	const rolling = "2017-2019 2018-2020 2019-2021 2020-2022 2021-2023"
	for _, c := range []struct{ years, value, want string }{
		{"2023 2013 2022", "latest", "2023"},
		{"2023 2013 2022", "Previous", "2022"},
		{"2023 2013 2022", "first", "2013"},
		{"2023 2013 2022", "latest-10", "2013"},
		{"2013 2022 2023", "latest-5..latest", "2022 2023"},
		{"2013 2022 2023", "2000..previous", "2013 2022"},
		{rolling, "previous", "2018-2020"},
		{rolling, "latest-2", "2019-2021"},
		{"2005-2010 2010-2015 2015-2020", "previous", "2010-2015"},
		{"2009-2014 2010-2015 2012-2017 2015-2020", "previous", "2009-2014"},
		{"2022 2023 2024* 2025*", "latest", "2023"},
		{"2022 South:2023", "latest", "2022"},
		{"2013 2022 2023", "latest-3", `error: no year is "latest-3": the data have 2013, 2022, 2023`},
		{"2020-2022 2021-2023", "previous", "error: there is no previous period"},
		{"2023", "latests", `error: the year "latests" is not understood`},
	} {
		kept, err := series(c.years).Where([]tidy.Condition{
			{Column: "year", Values: []string{c.value}}, {Column: "area", Values: []string{"North"}},
		})
		var got []string
		for row := 0; err == nil && row < kept.Len(); row++ {
			got = append(got, kept.Column("year").Text(row))
		}
		want, wantError := strings.CutPrefix(c.want, "error: ")
		if wantError && (err == nil || !strings.HasPrefix(err.Error(), want)) || !wantError && strings.Join(got,
			" ") != want {
			t.Errorf("%s of %s gives %v, %v; want %s", c.value, c.years, got, err, c.want)
		}
	}
}

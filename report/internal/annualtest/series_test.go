package annualtest_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

type count struct{ deaths, exposure float64 }

func (c count) plus(d count) count { return count{c.deaths + d.deaths, c.exposure + d.exposure} }

// A series is a country's counts by sex, year and single year of age.
type series map[string]map[int][]count

func denmark(t *testing.T) series {
	return readSeries(t, projecttest.Root(t, "content/data/denmark/deaths-1974-2012.csv"))
}

func norway(t *testing.T) series {
	return readSeries(t, projecttest.Shared(t, "field/norway/norway-1900-2023.csv"))
}

func readSeries(t *testing.T, path string) series {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(t, err)
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		must(t, err)
		return x
	}
	s := series{"female": {}, "male": {}}
	for _, row := range rows[1:] {
		year := int(number(row[0]))
		s[row[1]][year] = append(s[row[1]][year], count{number(row[3]), number(row[4])})
	}
	return s
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A period is its first and its last year.
type period struct{ from, to int }

func (p period) String() string {
	if p.from == p.to {
		return strconv.Itoa(p.from)
	}
	return fmt.Sprintf("%d–%d", p.from, p.to)
}

// periods returns those of so many years that start from one year to another, at a step.
func periods(from, to, length, step int) (all []period) {
	for year := from; year <= to; year += step {
		all = append(all, period{year, year + length - 1})
	}
	return all
}

func years(from, to int) []period { return periods(from, to, 1, 1) }

// A cut is the part of a series that an office has.
type cut struct {
	series
	periods   []period
	only      string // one sex, or ""
	firstAge  int
	ratesOnly bool
}

func (c cut) sexes() []string {
	if c.only != "" {
		return []string{c.only}
	}
	return []string{"female", "male"}
}

func (c cut) counts(sex string, p period) []count {
	sum := make([]count, len(c.series[sex][p.from]))
	for year := p.from; year <= p.to; year++ {
		for x, one := range c.series[sex][year] {
			sum[x] = sum[x].plus(one)
		}
	}
	return sum[c.firstAge:]
}

func (c cut) table(sex string, p period) table { return newTable(sex, c.firstAge, c.counts(sex, p)) }

// rows writes a line for each period, sex and age: those three, and then what rest makes of the counts.
func (c cut) rows(rest func(age int, c count) string) string {
	var text strings.Builder
	for _, p := range c.periods {
		for _, sex := range c.sexes() {
			for i, one := range c.counts(sex, p) {
				fmt.Fprintf(&text, "%s,%s,%d,%s\n",
					strings.ReplaceAll(p.String(), "–", "-"), sex, c.firstAge+i, rest(c.firstAge+i, one))
			}
		}
	}
	return text.String()
}

func (c cut) csv() string {
	if c.ratesOnly {
		return "year,sex,age,mx\n" + c.rows(func(_ int, c count) string { return fmt.Sprint(c.deaths / c.exposure) })
	}
	return "year,sex,age,deaths,exposure\n" +
		c.rows(func(_ int, c count) string { return fmt.Sprintf("%.4f,%.4f", c.deaths, c.exposure) })
}

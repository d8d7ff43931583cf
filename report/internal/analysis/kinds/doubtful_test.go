package kinds_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
)

// warnings returns the texts of an analysis's warnings of these names, or of all.
func warnings(r projecttest.Results, analysis string, names ...string) (texts []string) {
	for _, c := range r.Result(analysis).Checks {
		if c.Status == result.Warn && (names == nil || slices.Contains(names, c.Name)) {
			texts = append(texts, c.Name+": "+c.Text().String())
		}
	}
	return texts
}

// inTheUNsLayout projects files laid out as the UN's R packages, which are in thousands, with their options.
func inTheUNsLayout(females, males, migrants, migration string) string {
	people := func(name string) string {
		return projecttest.File(name, "country_code\tname\tage\t2015\t2020", 0, 12, func(i int) string {
			ages := fmt.Sprintf("%d-%d", 5*i, 5*i+4)
			if i == 12 {
				ages = "60+"
			}
			return "1\tUtopia\t" + ages + "\t100.5\t100.5"
		})
	}
	return fmt.Sprintf(`datasets:
  females: {file: popF.txt, %s}
  males: {file: popM.txt, %s}
  migrants: {%s}
  fertility: {file: fertility.csv}
analyses:
  model: {kind: model-table, e0: 70}
  p: {kind: projection, data: [females, males], start: 2020, until: 2025, mortality: model, fertility: fertility,
    migration: {%s: migrants}, compare: [females, males]}
  again: {kind: table, data: p.totals}
-- fertility.csv --
age,fx
20-24,0.2
25-29,0.2
-- own.csv --
year,migration
2020-2025,-50
-- migration.txt --
country_code	name	2015-2020	2020-2025
1	Utopia	-50	-50
`, females, males, migrants, migration) + people("popF.txt") + people("popM.txt")
}

func TestUnitsAreReconciledAndShown(t *testing.T) {
	const declared, un, own = "units: thousands", "file: migration.txt", "file: own.csv"
	left := projecttest.Run(t, inTheUNsLayout("", "", un, "per_step"))
	want := 1000 * left.Value("p.totals", "population", "year=2025")
	left.Near(26*100.5, 1e-9, "p.comparison", "other", "date=2020")
	for table, column := range map[string]string{"p.totals": "males", "p.components": "births", "again": "population"} {
		head := tabular.HeadOf(left.Table(table).Column(column).Meta, false, locale.English())
		if !strings.HasSuffix(head.Label, " (thousands)") {
			t.Errorf("%s of %s is headed %q", column, table, head.Label)
		}
	}
	// Whichever input has its unit declared, the people are the same.
	for _, options := range [][3]string{
		{declared, declared, un}, {declared, "", un}, {"", "", un + ", " + declared}, {"", "", own + ", " + declared},
	} {
		r := projecttest.Run(t, inTheUNsLayout(options[0], options[1], options[2], "per_step"))
		r.Near(want, 1e-9*want, "p.totals", "population", "year=2025")
		r.Near(-50_000, 1e-6, "p.components", "migration")
		r.Says("p", "mixed-units", result.Note, "multiplied by 1,000")
		if head := r.Table("p.totals").Column("population").Heading().String(); head != "Population" {
			t.Errorf("%q: persons are headed %q", options, head)
		}
	}
	if found := warnings(left, "p"); found != nil {
		t.Errorf("one unit throughout: %q", found)
	}
	projecttest.Run(t, inTheUNsLayout("", "", own, "per_step")).Says("p", "mixed-units", result.Warn, "units: ones")
	projecttest.Run(t, inTheUNsLayout("", "", un, "per_year")).Says("p", "migration-period", result.Warn, "per_step")
	projecttest.Run(t, inTheUNsLayout(declared, "units: ones", un, "per_step")).
		Says("p", "base-sex-ratio", result.Warn, "declare the units")
}

// brokenYears is a steady series to 2023 in which a share of the deaths at some ages is kept in some years.
func brokenYears(from, to, youngest, oldest int, share float64) string {
	return `datasets: {d: {file: d.csv}}
analyses:
  tables: {kind: life-table, data: d}
  forecast: {kind: lee-carter, data: d}
` + projecttest.File("d.csv", "year,age,deaths,exposure", 0, 20*19-1, func(i int) string {
		year, age := 2004+i/19, 5*(i%19)
		rate := (0.0004 + 0.00003*math.Exp(0.095*float64(age))) * math.Exp(-0.015*float64(i/19)+0.01*math.Sin(float64(i)))
		if year >= from && year <= to && age >= youngest && age <= oldest {
			rate *= share
		}
		return fmt.Sprintf("%d,%d,%.0f,500000", year, age, 500000*rate)
	})
}

func TestBrokenLastYearsWarn(t *testing.T) {
	for from := 2019; from <= 2023; from++ {
		for _, project := range []string{brokenYears(from, 2023, 10, 20, 0.03), brokenYears(from, 2023, 0, 90, 0.6)} {
			r := projecttest.RunFailing(t, project) // so great a break may leave the model explaining nothing
			r.Says("tables", "year-jump", result.Warn, "Confirm that this is real")
			r.Says("forecast", "year-jump", result.Warn, "Confirm that this is real")
		}
	}
	// One bad year that is over gets a note, and its end is no lasting break.
	r := projecttest.RunFailing(t, brokenYears(2020, 2020, 10, 20, 3))
	r.Says("tables", "year-jump", result.Note, "The death rate at ages 10-14")
	if found := append(warnings(r, "tables"), warnings(r, "forecast", "year-jump")...); found != nil {
		t.Errorf("after a bad year: %q", found)
	}
}

func TestAMovedGroupWarnsAndItsRemedyWorks(t *testing.T) {
	data, err := os.ReadFile(projecttest.Root(t, "content/data/denmark/deaths-1974-2012.csv"))
	if err != nil {
		t.Fatal(err)
	}
	r := projecttest.Run(t, `datasets: {d: {file: d.csv, where: {sex: male, year: 2005}}}
analyses:
  abridged: {kind: life-table, data: d, abridge: true, open_age: 85}
  default: {kind: complete-table, data: abridged}
  beers: {kind: complete-table, data: abridged, method: beers}
-- d.csv --
`+string(data))
	r.Says("default", "group-moved", result.Warn, "ages 10-14")
	r.Says("default", "group-moved", result.Warn, "method: beers")
	r.Near(r.Value("abridged", "qx", "age=10"), 1e-12, "beers.regrouped", "qx_complete", "age=10")
	if found := warnings(r, "beers"); found != nil {
		t.Errorf("with the remedy: %q", found)
	}
}

// Each year since 1950 is in turn the latest of its series, which is the only one that can warn.
func TestOrdinaryYearsRaiseNoWarning(t *testing.T) {
	file := func(name, path string) string {
		return fmt.Sprintf("  %s: {file: %q}\n", name, projecttest.Shared(t, path))
	}
	datasets := "datasets:\n" + file("denmark", "series/denmark-1974-2012.csv") +
		file("norway", "field/norway/norway-1900-2023.csv") +
		file("deaths", "real/hmd/AUS/Deaths_1x1.txt") + file("exposures", "real/hmd/AUS/Exposures_1x1.txt")
	countries := []struct {
		name, data  string
		first, last int
	}{{"dk", "denmark", 1975, 2012}, {"no", "norway", 1953, 2019}, {"au", "[deaths, exposures]", 1953, 2019}}
	analyses := "analyses:\n"
	for _, c := range countries {
		analyses += fmt.Sprintf(`  %[1]s: {kind: table, data: %[2]s, where: {year: %[3]d-%[4]d, sex: [male, female]}}
  %[1]s-abridged: {kind: life-table, data: %[1]s, abridge: true, open_age: 85}
  %[1]s-beers: {kind: complete-table, data: %[1]s-abridged, method: beers}
  %[1]s-default: {kind: complete-table, data: %[1]s-abridged}
`, c.name, c.data, c.first-7, c.last)
		for year := c.first; year <= c.last; year++ {
			analyses += fmt.Sprintf("  %s-%d: {kind: life-table, data: %[1]s, open_age: 99, where: {year: %[3]d-%[2]d}}\n",
				c.name, year, year-7)
		}
	}
	r := projecttest.Run(t, datasets+analyses)
	for _, c := range countries {
		for year := c.first; year <= c.last; year++ {
			if found := warnings(r, fmt.Sprint(c.name, "-", year)); found != nil {
				t.Errorf("%s, %d: %q", c.name, year, found)
			}
		}
		if found := warnings(r, c.name+"-beers"); found != nil {
			t.Errorf("%s, completed by Beers' ordinary formula: %q", c.name, found)
		}
		holdMovedGroups(t, r, c.name+"-default")
	}
}

// holdMovedGroups checks that the tables which warn are just those in which a group's q did move by half.
func holdMovedGroups(t *testing.T, r projecttest.Results, analysis string) {
	t.Helper()
	moved, tables := 0, r.Table(analysis+".regrouped").Groups("age")
	for _, g := range tables {
		before, after := g.Numbers("qx_abridged"), g.Numbers("qx_complete")
		for i := range before {
			if after[i] > 1.5*before[i] || after[i] < 0.5*before[i] {
				moved++
				break
			}
		}
	}
	t.Logf("%s: a group moves by half in %d of %d tables", analysis, moved, len(tables))
	if found := warnings(r, analysis); len(found) != moved {
		t.Errorf("%s: %d tables moved, and the warnings are %q", analysis, moved, found)
	}
}

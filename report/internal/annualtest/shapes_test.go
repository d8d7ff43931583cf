package annualtest_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/projecttest"
)

func TestTitle(t *testing.T) {
	data := cut{series: denmark(t), periods: years(2012, 2012), only: "male", firstAge: 90}.csv()
	for _, c := range []struct{ file, above, given, want string }{
		{"counts.csv", "", `Men's lives: "Jutland" #1`, `Men's lives: "Jutland" #1`},
		{"counts.csv", "", "", "Life tables, 2012"},
		{"south_sudan.csv", "", "", "Life tables for South Sudan, 2012"},
		{"new-mexico.csv", "", "", "Life tables, 2012"},
		{"counts.csv", "Deaths in the United Kingdom\n\n", "", "Life tables for the United Kingdom, 2012"},
		{"counts.csv", "Sterbefälle: Deutschland\n\n", "", "Life tables for Germany, 2012"},
	} {
		file := filepath.Join(t.TempDir(), c.file)
		must(t, os.WriteFile(file, []byte(c.above+data), 0o600))
		p := start(t, "", report.InitOptions{From: []string{file}, Title: c.given}).build()
		if got := p.title(); got != c.want {
			t.Errorf("%+v: the title is %q", c, got)
		}
	}
}

// scaled returns a series with so many times the deaths and the exposure.
func (s series) scaled(deaths, exposure float64) series {
	out := series{"female": {}, "male": {}}
	for sex, byYear := range s {
		for year, counts := range byYear {
			for _, c := range counts {
				out[sex][year] = append(out[sex][year], count{c.deaths * deaths, c.exposure * exposure})
			}
		}
	}
	return out
}

// labelled puts a cell before every line of a file but its header.
func labelled(cell, file string) string {
	_, rows, _ := strings.Cut(strings.TrimSuffix(file, "\n"), "\n")
	return cell + "," + strings.ReplaceAll(rows, "\n", "\n"+cell+",") + "\n"
}

func TestAreas(t *testing.T) {
	s, now := denmark(t), period{2012, 2012}
	area := func(deaths, exposure float64) cut {
		return cut{series: s.scaled(deaths, exposure), periods: years(2011, 2012)}
	}
	low, middle, high, whole := area(1.5, 1), area(1, 1), area(0.5, 1), area(3, 3)
	e0 := func(c cut) float64 { return c.table("female", now).e(0) }
	parts := "district,year,sex,age,deaths,exposure\n" + labelled(`"Hull, City of"`, low.csv()) +
		labelled("King's Lynn", middle.csv()) + labelled(`"The ""Old"" Town"`, high.csv())
	for name, data := range map[string]string{"summed": parts, "with a total": parts + labelled("Total", whole.csv())} {
		t.Run(name, func(t *testing.T) {
			p := publish(t, data)
			p.says("index", f("A girl born in 2012 could expect to live %.1f years", e0(whole)))
			p.says("areas", f("a spread of %.1f years", e0(high)-e0(low)),
				f(`was %.1f years, in The "Old" Town, and the lowest %.1f, in Hull, City of`, e0(high), e0(low)),
				"significantly higher in 1 district, and significantly lower in 1.")
			p.says("each-area/hull-city-of", f("That is %.1f years less than in all districts", e0(whole)-e0(low)))
			p.says("each-area/king-s-lynn", "That does not differ significantly")
		})
	}
}

func TestWithheldRegionsGetNoSentence(t *testing.T) {
	s, data := denmark(t), "district,year,sex,age,deaths,exposure\n"
	for i, district := range []string{"Ash", "Birch", "Cedar", "Damson"} {
		data += labelled(district, cut{series: s.scaled(1+float64(i)/10, 1), periods: years(2012, 2012)}.csv())
	}
	dir := t.TempDir()
	counts, lookup := filepath.Join(dir, "counts.csv"), filepath.Join(dir, "regions.csv")
	must(t, os.WriteFile(counts, []byte(data), 0o600))
	must(t, os.WriteFile(lookup, []byte("district,region\nAsh,Upland\nBirch,Upland\nCedar,Coast\nDamson,Coast\n"), 0o600))
	p := start(t, "", report.InitOptions{From: []string{counts, lookup}}).build()
	p.says("areas", "Upland")

	p.write("config.yaml", p.read("config.yaml")+"disclosure: {least_count: 5}\n")
	if text := p.build().prose("areas"); strings.Contains(text, "[c]") {
		t.Errorf("a sentence has no figures: %s", text)
	}
}

func TestNoSentenceHasAHoleUnderDisclosureControl(t *testing.T) {
	for _, span := range [][]period{years(2012, 2012), years(1990, 2012)} {
		p := start(t, cut{series: denmark(t), periods: span}.csv(), report.InitOptions{})
		p.write("config.yaml", p.read("config.yaml")+"disclosure: {least_count: 10}\n")
		p.build().says("mortality-by-age", "A passage is withheld")
		for _, page := range p.pages() {
			for _, sentence := range p.sentences(page) {
				isFalse := strings.HasPrefix(sentence, "No year is left out") // which is not known
				if isFalse || strings.Contains(sentence, "[c]") && !strings.Contains(sentence, "shown as [c]") ||
					page == "index" && strings.Contains(sentence, "A passage") {
					t.Errorf("%s says: %s", page, sentence)
				}
			}
		}
	}
}

func TestTheOutlookNeedsNoOmit(t *testing.T) {
	p := start(t, cut{series: denmark(t), periods: years(1990, 2012)}.csv(), report.InitOptions{})
	isOmit := func(line string) bool { return strings.Contains(line, "omit:") }
	p.write("config.yaml", strings.Join(slices.DeleteFunc(strings.Split(p.read("config.yaml"), "\n"), isOmit), "\n"))
	p.build().says("outlook", "No year is left out")
}

// Offices publish probabilities of dying up to some great age, with no open group.
func TestProbabilitiesThatStopAt100(t *testing.T) {
	from := []string{projecttest.Shared(t, "field/offices/insee/fe_t69qmort.xlsx")}
	p := start(t, "", report.InitOptions{From: from})
	_, err := report.Build(t.Context(), p.dir, report.BuildOptions{Strict: true})
	must(t, err)
	p.says("outlook", "If the trend of recent years goes on")
}

func TestCountriesWithNoTotal(t *testing.T) {
	s := denmark(t)
	late := series{"male": {2010: s["male"][1980], 2011: s["male"][2011], 2012: s["male"][2000]}}
	a := cut{series: s, periods: years(2010, 2012), only: "male", ratesOnly: true}
	b := cut{series: late, periods: a.periods, only: "male", ratesOnly: true}
	gain := func(c cut) float64 { return c.table("male", c.periods[2]).e(0) - c.table("male", c.periods[0]).e(0) }
	p := publish(t, "country,year,sex,age,mx\n"+labelled("Aland", a.csv())+labelled("Bland", b.csv()))
	p.says("index",
		f("Since 2010, the change for males ran from %.1f years in Aland to %.1f in Bland.", gain(a), gain(b)))
}

// With causes in fixed shares at every age, the chance of dying of each is its share.
func TestCatchAllsAreNotTheLeadingCause(t *testing.T) {
	c := cut{series: denmark(t), periods: years(2011, 2012)}
	byRow := "cause,year,sex,age,deaths,exposure\n"
	for cause, share := range map[string]float64{"Cancer": 0.3, "Stroke": 0.1, "All other causes": 0.6} {
		byRow += labelled(cause, cut{series: c.scaled(share, 1), periods: c.periods}.csv())
	}
	byColumn := "year,sex,age,deaths,exposure,Cancer,Stroke\n" + c.rows(func(_ int, c count) string {
		return f("%.4f,%.4f,%.4f,%.4f", c.deaths, c.exposure, 0.3*c.deaths, 0.1*c.deaths)
	})
	truth := newTruth(c)
	gap := c.table("female", truth.now).e(0) - c.table("male", truth.now).e(0)
	for name, data := range map[string]string{"by row": byRow, "by column": byColumn} {
		t.Run(name, func(t *testing.T) {
			p := publish(t, data)
			p.says("causes", "for females was Cancer: 30% of newborn girls", "the most years was Cancer")
			p.says("what-changed", f("favours females most is Cancer, by %.2f years", 0.3*gap))
			p.says("life-expectancy", "At 65 it "+truth.changeOfAll(c.periods[0], 65))
		})
	}
}

func TestProjectionsAreNotTheLatestYear(t *testing.T) {
	c := cut{series: denmark(t), periods: years(2008, 2012), only: "male"}
	p := start(t, c.csv(), report.InitOptions{Dataset: map[string]string{"projected_from": "2011"}})
	c.periods = years(2008, 2010)
	p.build().holdAgainst(c)
}

func TestCohortsAreNotCalledPeriods(t *testing.T) {
	c := cut{series: denmark(t), periods: years(1974, 1974), only: "female"}
	data := "Denmark, Death rates (cohort 1x1)\tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)\n\n" +
		"Year Age Female\n"
	for x, one := range c.counts("female", c.periods[0]) {
		data += f("1874 %d %.9f\n", x, one.deaths/one.exposure)
	}
	publish(t, data).says("index", "Each table follows the people born in one year",
		f("For females born in 1874, life expectancy at birth was %.1f years.", c.table("female", c.periods[0]).e(0)))
}

func TestEnglandAndWales(t *testing.T) {
	file := projecttest.Shared(t, "field/england-wales/england-wales-2014.csv")
	p := start(t, "", report.InitOptions{From: []string{file}}).build()
	p.says("areas", "The order is not certain.")
	if pages, _ := filepath.Glob(filepath.Join(p.dir, "public", "each-area", "*.html")); len(pages) != 347 {
		t.Errorf("%d areas have a page, want 347", len(pages))
	}
}

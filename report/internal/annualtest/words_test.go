package annualtest_test

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
)

var (
	// finding matches a sentence that has a figure or a direction.
	finding = regexp.MustCompile(`(?i)\d|\b(rose|fell|higher|lower|gained|lost|unchanged|significantly)\b`)
	// onModels matches the sentences on s² in general and on the model tables, which their own tests hold to print.
	onModels = regexp.MustCompile(`^The measure s² says|, with an s² of [\d.,]+\.$`)
)

// holdAgainst checks that the report says what is true of a cut, and that it has no other finding.
func (p project) holdAgainst(c cut) {
	p.t.Helper()
	known := newTruth(c).said
	unsaid := maps.Clone(known)
	for _, page := range slices.DeleteFunc(p.pages(), func(page string) bool { return page == "outlook" }) {
		sentences := p.sentences(page)
		if end := slices.Index(sentences, "What was repaired"); end >= 0 {
			sentences = sentences[:end] // it quotes the checks
		}
		for _, sentence := range sentences {
			delete(unsaid, sentence)
			_, isTrue := known[sentence]
			if !isTrue && finding.MatchString(sentence) && !onModels.MatchString(sentence) {
				p.t.Errorf("%s says what the counts do not bear out: %s", page, sentence)
			}
		}
	}
	for sentence, needed := range unsaid {
		if needed {
			p.t.Errorf("the report does not say: %s", sentence)
		}
	}
	if n := strings.Count(mainPoints.FindString(p.read("public/index.html")), "<li>"); n < 4 || n > 6 {
		p.t.Errorf("there are %d main points, want 4 to 6", n)
	}
}

func TestNorwayThroughEpidemicsAndWar(t *testing.T) {
	s := norway(t)
	for _, span := range []period{
		{1900, 1918}, {1917, 1919}, {1921, 1941}, {1965, 1970}, {1983, 1993}, {2010, 2020}, {2012, 2022}, {2003, 2023},
	} {
		t.Run(span.String(), func(t *testing.T) {
			t.Parallel()
			c := cut{series: s, periods: years(span.from, span.to)}
			publish(t, c.csv()).holdAgainst(c)
		})
	}
}

func TestDenmarkAsTheDataAllow(t *testing.T) {
	s := denmark(t)
	for name, c := range map[string]cut{
		"to 1975":      {periods: years(1974, 1975)},
		"to 1980":      {periods: years(1974, 1980)},
		"to 1993":      {periods: years(1983, 1993)},
		"to 1995":      {periods: years(1974, 1995)},
		"one year":     {periods: years(2012, 2012)},
		"one sex":      {periods: years(2005, 2012), only: "male"},
		"one table":    {periods: years(2012, 2012), only: "female"},
		"rates alone":  {periods: years(1987, 1991), ratesOnly: true},
		"from 60":      {periods: years(2002, 2012), firstAge: 60},
		"overlapping":  {periods: periods(2000, 2010, 3, 1)},
		"five years":   {periods: periods(1978, 2008, 5, 5)},
		"two censuses": {periods: periods(1981, 2001, 1, 20)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.series = s
			publish(t, c.csv()).holdAgainst(c)
		})
	}
}

func TestSmallCountsArePooled(t *testing.T) {
	// A town of some 7,000 people, whose ages end at 92 so that each has someone at risk.
	town := denmark(t)
	for _, byYear := range town {
		for year, counts := range byYear {
			for _, older := range counts[93:] {
				counts[92] = counts[92].plus(older)
			}
			for x, c := range counts {
				counts[x] = count{math.Round(c.deaths/8) / 100, math.Round(c.exposure/8) / 100}
			}
			byYear[year] = counts[:93]
		}
	}
	p := publish(t, cut{series: town, periods: years(2004, 2012)}.csv())
	p.holdAgainst(cut{series: town, periods: periods(2004, 2010, 3, 1)})
}

func TestNextYearNeedsOnlyTheFileAndTheEdition(t *testing.T) {
	// Life expectancy rose in 1992 and fell in 1993.
	s := denmark(t)
	next := cut{series: s, periods: years(1982, 1993)}
	p := start(t, cut{series: s, periods: years(1982, 1992)}.csv(), report.InitOptions{})
	p.write("content/data/"+dataFile, next.csv())
	p.write("config.yaml", strings.Replace(p.read("config.yaml"), `edition: "1992"`, `edition: "1993"`, 1))
	p.build().holdAgainst(next)
	fresh := publish(t, next.csv())
	for _, page := range fresh.pages() {
		if name := "public/" + page + ".html"; p.read(name) != fresh.read(name) {
			t.Errorf("%s differs from that of a project started on the new file", name)
		}
	}
}

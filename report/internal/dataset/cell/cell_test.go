package cell_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/dataset/cell"
)

var numbers = []struct {
	text         string
	point, comma float64 // under each decimal mark; NaN where it is no number
}{
	{"12", 12, 12}, {"-3", -3, -3}, {"−3.5", -3.5, no}, {".5", 0.5, no}, {"2.48e-05", 2.48e-05, no},
	{"2,5E3", no, 2500},
	{"0,0034", no, 0.0034}, {"0.123", 0.123, no}, {"1,234", 1234, 1.234}, {"1.234", 1.234, 1234},
	{"1234,567", no, 1234.567},
	{"100 000", 1e5, 1e5}, {"1\u00a0234,5", no, 1234.5}, {"1'234.5", 1234.5, no}, {"1,234,567", 1234567, no},
	{"1.234.567,8", no, 1234567.8},
	{"12,34,567", 1234567, no}, {"17.8 e", 17.8, no}, {"7.1 bep", 7.1, no}, {"12*", 12, 12},
	{"3.3 (Unreliable)", 3.3, no}, {"１２", 12, 12},
	{"", no, no}, {"NaN", no, no}, {"inf", no, no}, {"1e999", no, no}, {"0x10", no, no}, {"1_000", no, no},
	{"12 34", no, no}, {"31.12.2019", no, no},
	{"1-4", no, no}, {"85+", no, no}, {"5%", no, no}, {"12 k", no, no}, {"3 m", no, no}, {"<5", no, no},
	{"(12)", no, no}, {"1,23,4", no, no},
}

var no = math.NaN()

func TestNumber(t *testing.T) {
	for _, n := range numbers {
		for comma, want := range map[bool]float64{false: n.point, true: n.comma} {
			if got, _, ok := cell.Number(n.text, comma); ok == math.IsNaN(want) || ok && got != want {
				t.Errorf("Number(%q, %v) = %v, %v; want %v", n.text, comma, got, ok, want)
			}
		}
	}
}

// FuzzNumber holds the reader against the standard library's, where both take the text.
func FuzzNumber(f *testing.F) {
	for _, n := range numbers {
		f.Add(n.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, _, ok := cell.Number(text, false)
		if ok && (math.IsNaN(got) || math.IsInf(got, 0) || !cell.ShapeOf(text).IsNumber()) {
			t.Fatalf("%q gives %v", text, got)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text,
			"0123456789.eE+-") == "" && !strings.ContainsAny(text, "xX_") && (!ok || got != want) {
			t.Fatalf("%q gives %v, %v; want %v", text, got, ok, want)
		}
		if other, _, fits := cell.Number(strings.NewReplacer(".", ",", ",",
			".").Replace(text), true); ok && fits && other != got {
			t.Fatalf("%q gives %v, but %v with its marks swapped", text, got, other)
		}
	})
}

// ageLabels gives, for a group, ways of writing it.
var ageLabels = map[age.Group][]string{
	{Start: 0, Width: 1}: {"<1", "< 1 year", "Under 1", "under one year", "Infant", "Less than 1 year", "Y_LT1",
		"AGELT1", "Moins d'un an", "moins de 1 an", "unter 1 Jahr", "Menores de 1 año",
		"Age at time of death, under 1 year"},
	{Start: 5, Width: 5}: {
		"5-9", "5–9", "05 - 09", "5 to 9 years", "Aged 5-9", "Y5-9", "Y5T9", "[5-9]", "[5,10)", "Age05_09",
		"AGEGROUP_YEARS05-09", "5 à 9 ans", "5 bis unter 10 Jahre", "De 5 a 9 años",
		"From 5 to 9 years", "5 and under 10", "5 to 9 years 12", "5-9*",
	},
	age.Open(85): {
		"85+", "85 +", "85+ years", "85 and over", "85 years and older", "85 or more", ">=85", "≥ 85", "Y_GE85",
		"AGE85PLUS", "Age85_over", "85 ans ou plus", "85 Jahre und mehr",
		"85 und älter", "85 y más años", "85-", "Age at time of death, 85 years and over", "85 years and over 3",
	},
	{Start: 7}: {"7", "7.0", "07", "7 years", "Y7", "7 Jahre", "7 ans", "7 años", "Age 7", "X7", "[7]",
		"7-Jährige", "7-year-olds"},
}

func TestAgeLabels(t *testing.T) {
	for want, labels := range ageLabels {
		for _, label := range labels {
			a, err := cell.ParseAge(label)
			if groups, _ := cell.AgeGroups([]cell.Age{a}); err != nil || groups[0] != want {
				t.Errorf("%q is %+v (%v); want %+v", label, groups[0], err, want)
			}
		}
	}
	for want, labels := range map[cell.AgeForm][]string{
		cell.AllAges: {"Total", "All ages", "TOTAL", "[All]", "Insgesamt", "Ensemble", "Todas las edades",
			"Age at time of death, all ages"},
		cell.UnknownAge: {"Unknown", "UNK", "Age not stated", "Non déclaré", "unbekannt", "No consta",
			"Age at time of death, not stated 23"},
		cell.OpenClass: {"Y_OPEN", "Open-ended age class"},
	} {
		for _, label := range labels {
			if a, err := cell.ParseAge(label); err != nil || a.Form != want {
				t.Errorf("%q has the form %d (%v); want %d", label, a.Form, err, want)
			}
		}
	}
	for _, label := range []string{"9-5", "999", "NaN", "1950-1955", "3 months", "0-6 days", "about 5", "5 9",
		"<0", "old"} {
		if a, err := cell.ParseAge(label); err == nil {
			t.Errorf("%q was read as %+v", label, a)
		}
	}
	for _, label := range []string{"4-Jan", "01-Apr", "Oct-14", "05. Sep", "Okt 14", "41913", "1/4/2020",
		"2020-05-09", "2020-05-09 00:00:00"} {
		if _, err := cell.ParseAge(label); !errors.Is(err, cell.ErrDate) {
			t.Errorf("%q: %v; want it known as a date", label, err)
		}
	}
}

func TestLabelsSettleOneAnother(t *testing.T) {
	for labels, want := range map[string]string{
		"0-1 1-2 2-3":             "0:1 1:1 2:1",
		"0-1 1-5 5-10 10-15":      "0:1 1:4 5:5 10:5",
		"0-1 1-4 5-9 10-14 15+":   "0:1 1:4 5:5 10:5 15:+Inf",
		"0-1 2-4 5-9":             "0:2 2:3 5:5",
		"0-4 5-9 9-14 15-19":      "0:5 5:5 9:6 15:5", // an overlap, to be refused
		"0 5-9 10-14":             "0:1 5:5 10:5",     // a gap, to be refused
		"0 1-4 5":                 "0:1 1:4 5:0",
		"80-84 >84":               "80:5 85:+Inf",
		"80-85 >85":               "80:5 85:+Inf",
		"80-84 84+":               "80:5 84:+Inf", // an overlap, to be refused
		"0 1_4 5_9":               "0:1 1:4 5:5",
		"0 1 5 10":                "0:0 1:0 5:0 10:0",
		"0-4 0 1 2 3 4 5-9 5 6 9": "0:5 0:1 1:1 2:1 3:1 4:1 5:5 5:1 6:1 9:0",
	} {
		var ages []cell.Age
		for label := range strings.FieldsSeq(labels) {
			a, err := cell.ParseAge(label)
			if err != nil {
				t.Fatal(err)
			}
			ages = append(ages, a)
		}
		groups, _ := cell.AgeGroups(ages)
		var got []string
		for _, g := range groups {
			got = append(got, strconv.FormatFloat(g.Start, 'g', -1, 64)+":"+strconv.FormatFloat(g.Width, 'g', -1, 64))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %s; want %s", labels, got, want)
		}
	}
}

// FuzzAge checks that a label gives a sound group, which reads back from the way that it is printed.
func FuzzAge(f *testing.F) {
	for _, labels := range ageLabels {
		for _, label := range labels {
			f.Add(label)
		}
	}
	f.Fuzz(func(t *testing.T, label string) {
		cell.ParseHeading(label)
		cell.CutSex(label)
		cell.CutYear(label)
		a, err := cell.ParseAge(label)
		if err != nil || !a.IsNumbered() {
			return
		}
		groups, _ := cell.AgeGroups([]cell.Age{a})
		g := groups[0]
		if !(math.Abs(g.Start) <= 200 && g.Width >= 0) {
			t.Fatalf("%q gives %+v", label, g)
		}
		if again, err := cell.ParseAge(g.String()); g.Start == math.Trunc(g.Start) && (err != nil ||
			again.Low != g.Start) {
			t.Fatalf("%q gives %s, which reads back as %+v (%v)", label, g, again, err)
		}
	})
}

func TestYears(t *testing.T) {
	for label, want := range map[string]cell.Year{
		"1971": {"1971", 1971, 1971}, "1970–72": {"1970-72", 1970, 1972}, "1999/00": {"1999-00", 1999, 2000},
		"2017 to 2019": {"2017-2019", 2017, 2019},
		"X1950.1955":   {"1950-1955", 1950, 1955}, "2020 (provisional)": {"2020", 2020, 2020},
		"2019 [YR2019]": {"2019", 2019, 2019}, "1990+": {"1990+", 1990, 1990},
		"31.12.2019": {"2019", 2019, 2019}, "2019-07-01": {"2019", 2019, 2019},
		"1 de enero de 2020": {"2020", 2020, 2020},
		"43831":              {}, "2019-03": {}, "1955-1950": {}, "1234": {},
	} {
		if got, ok := cell.ParseYear(label); ok != (want.First > 0) || ok && got != want {
			t.Errorf("%q is %+v, %v; want %+v", label, got, ok, want)
		}
	}
}

func TestHeadings(t *testing.T) {
	for want, headings := range map[string][]string{
		"deaths":     {"Number of deaths", "Décès", "Sterbefälle", "Defunciones", "Total deaths"},
		"population": {"Mid-year population", "Bevölkerung", "Población", "Population on 1 January", "POP"},
		"exposure":   {"Exposure to risk", "Personnes-années"},
		"mx": {"nMx", "ₙmₓ", "m(x,n)", "Central death rate m(x,n)", "Taux de mortalité",
			"Age-specific death rate"},
		"qx": {"5qx", "q_x", "Probability of dying between ages x and x + 1",
			"Sterbewahrscheinlichkeit [q(x)]"},
		"Lx": {"nLx", "L(x)", "Person-years lived"},
		"ex": {"e(x)", "Espérance de vie", "Life expectancy (in years) at age x (ex)"},
		"": {"cohort_deaths", "srs_qx", "qx_observed", "ex_lower", "Infant mortality rate",
			"Age-adjusted rate", "Margin of error of the life expectancy (m.e.(ex))", "births_per_1000", "Index",
			"Sex", "Tax"},
	} {
		for _, heading := range headings {
			if got := cell.ParseHeading(heading).Measure; got != want {
				t.Errorf("%q is %q; want %q", heading, got, want)
			}
		}
	}
	for text, want := range map[string]int{
		"per 1,000": -3, "pour 100 000": -5, "je 1.000 Einwohner": -3, "‰": -3, "(thousands)": 3, "('000)": 3,
		"en milliers": 3, "in millions": 6,
		"out of 100,000 born": 0, "in 2000": 0,
	} {
		if got, _ := cell.CutUnit(text); got != want {
			t.Errorf("%q has the power %d; want %d", text, got, want)
		}
	}
}

func TestPlainNumbersAreReadAsByStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		text := fmt.Sprintf("%0*d", 2+random.IntN(16), random.Int64N(int64(math.Pow10(1+random.IntN(17)))))
		if at := random.IntN(len(text)); at > 0 {
			text = text[:at] + "." + text[at:]
		}
		want, err := strconv.ParseFloat(text, 64)
		if got, flagged, ok := cell.Number(text, false); err != nil || got != want || flagged || !ok {
			t.Fatalf("%s is read as %v, %t, %t; want %v", text, got, flagged, ok, want)
		}
	}
}

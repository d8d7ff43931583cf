package modeltable_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"gonum.org/v1/gonum/floats"
)

var near = fixture.Near

func ExampleCoaleDemeny_Level() {
	north := modeltable.CoaleDemeny{Region: modeltable.North, Sex: lifetable.Male, Edition: modeltable.Edition1966}
	table, err := north.Level(20)
	if err != nil {
		panic(err)
	}
	fmt.Printf("e0 %.2f, survivors to age 5: %.0f\n", table.E[0], table.Childhood)
	// Output: e0 63.85, survivors to age 5: [100000 95115 94378 93811 93355 92989]
}

func ExampleSolve() {
	table, err := modeltable.Solve(modeltable.UN{Pattern: modeltable.SouthAsian, Sex: lifetable.Female}, modeltable.E0,
		63.3)
	if err != nil {
		panic(err)
	}
	fmt.Printf("c1 %.4f, q0 %.3f\n", table.Parameter, table.Q[0])
	// Output: c1 -1.3686, q0 0.080
}

func survivorsAt(m *modeltable.Model, x float64) float64 {
	if x <= 5 {
		return m.Childhood[int(x)]
	}
	return m.Survivors[m.Ages.Index(x)]
}

func TestNorthAsPrintedIn1966(t *testing.T) {
	for _, r := range fixture.Example(t, "sri-lanka-1970-72/table-09-child-survivors-and-model-north.csv") {
		m := fixture.Must(modeltable.CoaleDemeny{Region: modeltable.North, Sex: lifetable.Sex(r["sex"]),
			Edition: 1966}.Level(r.Num("model_level")))
		near(t, fmt.Sprint(r), survivorsAt(m, r.Num("age")), r.Num("model_lx"), 1)
	}
}

func TestNorthByTheRulesOf1983(t *testing.T) {
	m := fixture.Must(modeltable.CoaleDemeny{Region: modeltable.North, Sex: lifetable.Male, Edition: 1983}.Level(20))
	near(t, "index", m.Parameter, 59.1688, 0.00005)
	near(t, "e0", m.E[0], 63.850, 0.0005)
	near(t, "l5", m.Childhood[5], 92870.7, 0.05)
}

func TestCoaleDemenyAgainstTabulatedSurvivors(t *testing.T) {
	for _, r := range fixture.Shared(t, "reference/model-tables/coale-demeny-child-survivors.csv").Where("suspect",
		"0") {
		family := modeltable.CoaleDemeny{Region: modeltable.Region(r["region"]), Sex: lifetable.Sex(r["sex"]),
			Edition: modeltable.Edition(r.Num("edition"))}
		tolerance := map[string]float64{"1966": 0.62, "1983": 1.5}[r["edition"]]
		near(t, fmt.Sprint(r), survivorsAt(fixture.Must(family.Level(r.Num("level"))), r.Num("age")), r.Num("lx"),
			tolerance)
	}
}

// The extended tables are a later reworking, and so only a loose check.
func TestAgainstTheExtendedTablesOfTheUN(t *testing.T) {
	for _, r := range fixture.Shared(t, "reference/model-tables/un-extended-model-tables.csv") {
		if r.Num("age") > 80 {
			continue
		}
		system, name, _ := strings.Cut(r["family"], "_")
		var family modeltable.Family = modeltable.UN{Pattern: modeltable.Pattern(strings.ReplaceAll(name, "_",
			"-")), Sex: lifetable.Sex(r["sex"])}
		tolerance := map[bool]float64{false: 80, true: 196}
		if system == "cd" {
			family = modeltable.CoaleDemeny{Region: modeltable.Region(name), Sex: lifetable.Sex(r["sex"]),
				Edition: 1983}
			tolerance = map[bool]float64{false: 141, true: 364}
		}
		m := fixture.Must(modeltable.Solve(family, modeltable.E0, r.Num("e0")))
		near(t, fmt.Sprint(r), math.Round(survivorsAt(m, r.Num("age"))), r.Num("lx"), tolerance[r.Num("e0") == 70])
	}
}

func families() (all []modeltable.Family) {
	for _, sex := range []lifetable.Sex{lifetable.Male, lifetable.Female, lifetable.Both} {
		for _, region := range []modeltable.Region{modeltable.West, modeltable.North, modeltable.East,
			modeltable.South} {
			all = append(all, modeltable.CoaleDemeny{Region: region, Sex: sex, Edition: 1966},
				modeltable.CoaleDemeny{Region: region, Sex: sex, Edition: 1983})
		}
		for _, pattern := range []modeltable.Pattern{modeltable.General, modeltable.LatinAmerican, modeltable.Chilean,
			modeltable.SouthAsian, modeltable.FarEastern} {
			all = append(all, modeltable.UN{Pattern: pattern, Sex: sex})
		}
	}
	west := fixture.Must(modeltable.NewStandard(fixture.Must(all[0].At(55)).Table))
	return append(all, modeltable.Brass{Standard: modeltable.GeneralStandard(), Beta: 1},
		modeltable.Brass{Standard: modeltable.AfricanStandard(), Beta: 0.7},
		modeltable.Brass{Standard: west, Beta: 1.4})
}

// From one bound to the other, every family gives sound tables, and each measure leads back to its table.
func TestEveryFamilyIsSoundAndInvertible(t *testing.T) {
	for i, family := range families() {
		low, high := family.Bounds()
		for _, x := range floats.Span(make([]float64, 31), low, high) {
			m, err := family.At(x)
			if err != nil {
				t.Fatalf("family %d: %v", i, err)
			}
			what := fmt.Sprintf("family %d at %g", i, x)
			near(t, what+": years lived", floats.Sum(m.PersonYears), 100000*m.E[0], 1e-6)
			if !(slices.Min(m.Q) > 0 && slices.Min(m.A) > 0) || len(m.Repairs) > 0 {
				t.Errorf("%s: q %v, a %v", what, m.Q, m.A)
			}
			for _, measure := range []modeltable.Measure{modeltable.E0, modeltable.Q0, modeltable.Q5} {
				back := fixture.Must(modeltable.Solve(family, measure, fixture.Must(measure.Of(m.Table))))
				near(t, what+": by "+string(measure), back.Parameter, x, 1e-7)
			}
		}
	}
}

func TestLevelsLeadBack(t *testing.T) {
	for _, family := range families() {
		if c, ok := family.(modeltable.CoaleDemeny); ok {
			for _, level := range []float64{1, 7.3, 25} {
				near(t, fmt.Sprint(c), fixture.Must(c.LevelAt(fixture.Must(c.Level(level)).Parameter)), level, 1e-8)
			}
		}
	}
}

func TestBothSexesAreABirthCohort(t *testing.T) {
	e0 := func(sex lifetable.Sex) float64 {
		return fixture.Must(modeltable.CoaleDemeny{Region: modeltable.West, Sex: sex, Edition: 1983}.Level(15)).E[0]
	}
	near(t, "e0", e0(lifetable.Both), (1.05*e0(lifetable.Male)+55)/2.05, 1e-8)
}

func TestOutOfReach(t *testing.T) {
	west := modeltable.CoaleDemeny{Region: modeltable.West, Sex: lifetable.Female, Edition: 1983}
	for measure, target := range map[modeltable.Measure]float64{modeltable.E0: 110, modeltable.Q0: 0,
		modeltable.Q5: 0.99} {
		var beyond *modeltable.RangeError
		if _, err := modeltable.Solve(west, measure, target); !errors.As(err, &beyond) || !(beyond.Low < beyond.High) {
			t.Errorf("%s = %g: got %v", measure, target, err)
		}
	}
	for _, family := range []modeltable.Family{modeltable.CoaleDemeny{}, modeltable.UN{}, modeltable.Brass{},
		modeltable.Brass{Standard: modeltable.GeneralStandard()}} {
		if _, err := modeltable.Solve(family, modeltable.E0, 50); err == nil {
			t.Errorf("%T with nothing chosen gave a table", family)
		}
	}
}

func TestFitUN(t *testing.T) {
	q := fixture.Example(t, "india-model-tables/tables-01-02-observed.csv").Column("qx")[:15]
	// The components are those of lm in R.
	for i, want := range [][4]float64{{-1.0202918, 0, 0, 60.82}, {-0.9194021, 0.8602162, 0, 63.31},
		{-0.9215977, 0.8606008, -0.1416484, 63.81}} {
		c := fixture.Must(modeltable.FitUN(modeltable.SouthAsian, lifetable.Female, age.Abridged(70)[:15], q, i+1))
		for k := range c {
			near(t, "component", c[k], want[k], 5e-8)
		}
		m := fixture.Must(modeltable.UN{Pattern: modeltable.SouthAsian, Sex: lifetable.Female, C2: c[1],
			C3: c[2]}.At(c[0]))
		near(t, "e0", m.E[0], want[3], 0.005)
	}
	if _, err := modeltable.FitUN(modeltable.General, lifetable.Male, age.Abridged(70)[:2], q[:2], 3); err == nil {
		t.Error("three components were fitted to two ages")
	}
}

func TestBrassGeneralStandard(t *testing.T) {
	general := modeltable.Brass{Standard: modeltable.GeneralStandard(), Beta: 1}
	for alpha, reported := range map[float64]float64{0.5: 26.86, 0: 43.44, -0.5: 58.94, -1: 70.73} {
		near(t, "e0", fixture.Must(general.At(alpha)).E[0], reported, 0.06)
	}
	m := fixture.Must(general.At(-0.5))
	for x, reported := range map[float64]float64{1: 9390, 5: 9005, 15: 8835, 25: 8539, 35: 8175, 45: 7712, 55: 6971,
		65: 5624, 75: 3242, 85: 751, 95: 27} {
		near(t, fmt.Sprint("l", x), math.Round(survivorsAt(m, x)/10), reported, 1)
	}
}

// The expected values were computed from the same constants independently of this program.
func TestBrassOnAnotherTable(t *testing.T) {
	printed := fixture.Example(t, "sri-lanka-1970-72/table-03-abridged-life-table.csv")
	for sex, want := range map[lifetable.Sex][3]float64{lifetable.Male: {20, 0.0131709, 1.0504880},
		lifetable.Female: {19, -0.0675895, 1.0234524}} {
		north := fixture.Must(modeltable.CoaleDemeny{Region: modeltable.North, Sex: sex, Edition: 1966}.Level(want[0]))
		standard := fixture.Must(modeltable.NewStandard(north.Table))
		rows := printed.Where("sex", string(sex))[1:18]
		l := rows.Column("lx")
		floats.Scale(1e-5, l)
		alpha, beta, err := standard.Fit(rows.Column("age"), l, 0)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "alpha", alpha, want[1], 5e-8)
		near(t, "beta", beta, want[2], 5e-8)
		same := fixture.Must(modeltable.Brass{Standard: standard, Beta: 1}.At(0))
		if !floats.EqualApprox(same.E, north.E, 1e-9) {
			t.Errorf("alpha 0 and beta 1 give e = %v, and the standard has %v", same.E, north.E)
		}
	}
}

func TestBrassPassesThroughTwoAges(t *testing.T) {
	standard := modeltable.GeneralStandard()
	alpha, beta, err := standard.Fit([]float64{5, 60}, []float64{0.9, 0.6}, 0)
	if err != nil {
		t.Fatal(err)
	}
	m := fixture.Must(modeltable.Brass{Standard: standard, Beta: beta}.At(alpha))
	near(t, "l5", survivorsAt(m, 5), 90000, 1e-6)
	near(t, "l60", survivorsAt(m, 60), 60000, 1e-6)
	if _, _, err := standard.Fit([]float64{5, 60}, []float64{0.6, 0.9}, 0); err == nil {
		t.Error("rising survivors were fitted")
	}
}

func BenchmarkSolve(b *testing.B) {
	for name, family := range map[string]modeltable.Family{
		"coale-demeny": modeltable.CoaleDemeny{Region: modeltable.West, Sex: lifetable.Female, Edition: 1983},
		"un":           modeltable.UN{Pattern: modeltable.General, Sex: lifetable.Female},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fixture.Must(modeltable.Solve(family, modeltable.E0, 63.3))
			}
		})
	}
}

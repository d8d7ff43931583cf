package privacy_test

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report"
	"gonum.org/v1/gonum/stat/distuv"
)

// A cell is one row of the invented data. Whoever tries to recover its deaths knows its people.
type cell struct {
	area, sex      string
	year           int
	age            age.Group
	deaths, people float64
}

var abridged = age.Abridged(85)

func inventCells() (cells []cell) {
	random := rand.NewPCG(7, 7)
	for i, yearly := range []float64{60, 150, 300, 700, 1500, 4000, 9000, 30000} {
		for _, sex := range []string{"male", "female"} {
			for year := 2020; year <= 2022; year++ {
				for _, group := range abridged {
					width := min(group.Width, 6)
					x := group.Start + width/2
					people := math.Round(width * (yearly + float64(year-2020)) * math.Exp(-math.Pow(x/85, 6)))
					rate := 0.008*math.Exp(-1.5*x) + 0.0002 + 0.00003*math.Exp(0.095*x)
					deaths := distuv.Poisson{Lambda: rate * people, Src: random}.Rand()
					cells = append(cells, cell{string(rune('A' + i)), sex, year, group, deaths, people})
				}
			}
		}
	}
	return cells
}

const manyViews = `datasets: {d: {file: d.csv}}
analyses:
  counts: {kind: table, data: d}
  all-areas: {kind: table, data: d, sum_over: area}
  some-areas: {kind: table, data: d, sum_over: area, where: {area: [B, C, D, E, F, G, H]}}
  both-sexes: {kind: table, data: d, sum_over: sex}
  all-ages: {kind: table, data: d, sum_over: age}
  yearly: {kind: life-table, data: d}
  pooled: {kind: life-table, data: d, pool: [2, 3]}
  whole: {kind: life-table, data: all-areas}
  again: {kind: life-table, data: yearly}
  copy: {kind: table, data: yearly}
  smooth: {kind: graduation, data: d, method: makeham, where: {year: 2022}}
  ranks: {kind: ranking, data: yearly}
  spread: {kind: disparity, data: yearly}
-- d.csv --
area,sex,year,age,deaths,population
`

// A record is a row of a published CSV file.
type record map[string]string

func (r record) number(name string) float64 {
	x, err := strconv.ParseFloat(r[name], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func records(t *testing.T, text string) (all []record) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		r := record{}
		for i, name := range rows[0] {
			r[name] = row[i]
		}
		all = append(all, r)
	}
	return all
}

func (r record) holds(c cell, file string) bool {
	is := func(name, text string) bool { return r[name] == "" || r[name] == text }
	first, last, _ := strings.Cut(r["year"], "-")
	year := strconv.Itoa(c.year)
	return is("area", c.area) && is("sex", c.sex) && (r["age"] == "" || r.number("age") == c.age.Start) &&
		(is("year", year) || first <= year && year <= last) && (c.area != "A" || !strings.Contains(file, "some-areas"))
}

// rates returns the death rate of a row by every way that it and the next give one.
func rates(r, next record) []float64 {
	n := r.number("n")
	a := r.number("ax")
	if math.IsNaN(a) {
		a = n / 2
	}
	fromQ := func(q float64) float64 { return q / (n - (n-a)*q) }
	all := []float64{
		r.number("mx"), r.number("observed"), r.number("dx") / r.number("Lx"), fromQ(r.number("qx")),
		fromQ(r.number("dx") / r.number("lx")), fromQ(1 - next.number("lx")/r.number("lx")),
		(r.number("lx") - next.number("lx")) / (r.number("Tx") - next.number("Tx")),
	}
	for _, e := range []string{"ex", "ex_lower", "ex_upper"} {
		all = append(all, fromQ(1-(r.number(e)-a)/(next.number(e)+n-a)))
	}
	if r["n"] == "" {
		all = append(all, 1/r.number("ex"))
	}
	return all
}

// An equation is the weights of some cells, whose weighted sum is known.
type equation map[int]float64

// equations returns the sums that the site gives back. The attacker is even told which estimates are right.
func equations(t *testing.T, cells []cell, files map[string]string) (known []equation) {
	t.Helper()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasSuffix(name, ".csv") || strings.Count(name, "/") != 2 {
			continue
		}
		rows := append(records(t, files[name]), record{})
		for i, r := range rows[:len(rows)-1] {
			estimates := slices.DeleteFunc(rates(r, rows[i+1]), math.IsNaN)
			if len(estimates) == 0 && math.IsNaN(r.number("deaths")) {
				continue
			}
			sum, deaths, people := equation{}, 0.0, 0.0
			for k, c := range cells {
				if r.holds(c, name) {
					sum[k], deaths, people = 1, deaths+c.deaths, people+c.people
				}
			}
			hits := func(rate float64) bool { return math.Abs(rate*people-deaths) < 0.5 }
			if r.number("deaths") == deaths || slices.ContainsFunc(estimates, hits) {
				known = append(known, sum)
			}
		}
	}
	return known
}

// solve returns the cells that the equations settle, by Gauss-Jordan
// elimination, and because a sum of zero has nothing but zeros in it.
func solve(cells []cell, known []equation) map[int]bool {
	subtract := func(from, e equation, times float64) {
		for k, weight := range e {
			if from[k] -= times * weight; math.Abs(from[k]) < 1e-9 {
				delete(from, k)
			}
		}
	}
	slices.SortStableFunc(known, func(a, b equation) int { return len(a) - len(b) })
	byPivot := map[int]equation{}
	for _, e := range known {
		for _, k := range slices.Collect(maps.Keys(e)) {
			if byPivot[k] != nil {
				subtract(e, byPivot[k], e[k]/byPivot[k][k])
			}
		}
		if len(e) == 0 {
			continue
		}
		pivot := slices.Min(slices.Collect(maps.Keys(e)))
		for _, other := range byPivot {
			if other[pivot] != 0 {
				subtract(other, e, other[pivot]/e[pivot])
			}
		}
		byPivot[pivot] = e
	}
	settled := map[int]bool{}
	for _, e := range byPivot {
		onlyZeros := true
		for k, weight := range e {
			onlyZeros = onlyZeros && weight > 0 && cells[k].deaths == 0
		}
		for k := range e {
			settled[k] = settled[k] || len(e) == 1 || onlyZeros
		}
	}
	return settled
}

// headlines returns life expectancy at birth and its limits, as they
// would be published for some deaths, with so many steps of the limits to a year.
func headlines(schedule []cell, deaths []float64, steps float64) (shown [3]float64) {
	m := make([]float64, len(deaths))
	for i, c := range schedule {
		m[i] = deaths[i] / c.people
	}
	rules := lifetable.Options{Sex: lifetable.Sex(schedule[0].sex)}
	table, err := lifetable.New(lifetable.Input{Ages: abridged, M: m}, rules)
	if err != nil {
		return shown
	}
	se, err := table.StandardErrors(deaths)
	if err != nil {
		return shown
	}
	e, margin := table.E[0], distuv.UnitNormal.Quantile(0.975)*se[0]
	return [3]float64{
		math.Round(10*e) / 10, math.Floor(steps*(e-margin)) / steps, math.Ceil(steps*(e+margin)) / steps,
	}
}

// hasTwin reports whether other deaths at one age, with others still at the open ones, give the same headlines.
func hasTwin(schedule []cell, at int, open []int, published record) bool {
	deaths := make([]float64, len(schedule))
	for i, c := range schedule {
		deaths[i] = c.deaths
	}
	want := [3]float64{published.number("e0"), published.number("e0_lower"), published.number("e0_upper")}
	steps, random := 10.0, rand.New(rand.NewPCG(1, 1))
	if headlines(schedule, deaths, steps) != want {
		steps = 1
	}
	for try := range 20000 {
		twin := slices.Clone(deaths)
		twin[at] += float64(2*(try%2) - 1)
		for range try / 2 % 12 {
			twin[open[random.IntN(len(open))]] += float64(2*random.IntN(2) - 1)
		}
		if twin[at] != deaths[at] && slices.Min(twin) >= 0 && headlines(schedule, twin, steps) == want {
			return true
		}
	}
	return false
}

func TestSmallCountsCannotBeRecovered(t *testing.T) {
	cells, project := inventCells(), manyViews
	small := 0
	for _, c := range cells {
		project += fmt.Sprintf("%s,%s,%d,%s,%g,%g\n", c.area, c.sex, c.year, c.age, c.deaths, c.people)
		if c.deaths < 5 {
			small++
		}
	}
	recovered := func(settled map[int]bool) (few, others int) {
		for k, c := range cells {
			if settled[k] && c.deaths < 5 {
				few++
			} else if settled[k] {
				others++
			}
		}
		return few, others
	}
	_, files := build(t, project, report.BuildOptions{})
	if few, _ := recovered(solve(cells, equations(t, cells, files))); few != small {
		t.Fatalf("with no control, the attempt recovers only %d of %d small counts", few, small)
	}

	_, files = build(t, "disclosure: {least_count: 5, least_population: 5000}\n"+project, report.BuildOptions{})
	settled := solve(cells, equations(t, cells, files))
	few, others := recovered(settled)
	t.Logf("under control, %d of %d small counts are recovered, and %d of the %d others can be read",
		few, small, others, len(cells)-small)
	if few > 0 || others == 0 {
		t.Errorf("%d small counts are recovered, and %d others are published", few, others)
	}

	tried := 0
	for _, r := range records(t, files["data/yearly/summary.csv"]) {
		first := slices.IndexFunc(cells, func(c cell) bool { return r.holds(c, "") })
		schedule := cells[first : first+len(abridged)]
		var open []int
		for i := range schedule {
			if !settled[first+i] {
				open = append(open, i)
			}
		}
		for _, i := range open {
			if schedule[i].deaths >= 5 || r["e0"] == "[c]" {
				continue
			}
			if tried++; !hasTwin(schedule, i, open, r) {
				t.Errorf("life expectancy and its limits settle %v", schedule[i])
			}
		}
	}
	if t.Logf("%d small counts stand behind a published life expectancy", tried); tried == 0 {
		t.Error("no life expectancy is published")
	}
}

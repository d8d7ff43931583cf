package dataset_test

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An invented holds a life table that is worked out here, from a Siler hazard, with the counts that give it.
type invented struct {
	ages    []int
	columns map[string][]float64
}

// invent returns the table of a level of mortality, about 1 for today's.
func invent(level float64, ages []int) invented {
	alive := func(x float64) float64 {
		return 1e5 * math.Exp(-level*(0.005*(1-math.Exp(-6*x))+0.0002*x)-math.Sqrt(level)*0.0003*(math.Exp(0.095*x)-1))
	}
	lived := func(from, to float64) (years float64) {
		for x := from + 0.005; x < to; x += 0.01 {
			years += 0.01 * alive(x)
		}
		return years
	}
	t := invented{ages, map[string][]float64{}}
	for i, x := range ages {
		start, end := float64(x), 140.0
		if i+1 < len(ages) {
			end = float64(ages[i+1])
		}
		l, d, years, above := alive(start), alive(start)-alive(end), lived(start, end), lived(start, 140)
		people := math.Round(years * (3 + math.Sin(start/9)))
		deaths := math.Round(people * d / years)
		for name, value := range map[string]float64{
			"lx": l, "dx": d, "qx": d / l, "px": 1 - d/l, "mx": d / years, "Lx": years, "Tx": above, "ex": above / l,
			"population": people, "deaths": deaths, "rate": deaths / people,
		} {
			t.columns[name] = append(t.columns[name], value)
		}
	}
	return t
}

func singleAges(to int) (ages []int) {
	for x := range to + 1 {
		ages = append(ages, x)
	}
	return ages
}

var abridgedAges = []int{0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90}

// cells prints a row as offices round it. A role may have a multiple after it: "qx*1000".
func (t invented) cells(row int, roles ...string) string {
	var cells []string
	for _, role := range roles {
		role, multiple, _ := strings.Cut(role, "*")
		times, _ := strconv.ParseFloat(cmp.Or(multiple, "1"), 64)
		digits := map[string]int{"qx": 5, "px": 5, "mx": 5, "rate": 5, "ex": 2}[role]
		cells = append(cells,
			strconv.FormatFloat(times*t.columns[role][row], 'f', digits-int(math.Round(math.Log10(times))), 64))
	}
	return strings.Join(cells, ",")
}

// text prints the table under a header, with a label for each age.
func (t invented) text(header string, label func(i int) string, roles ...string) string {
	text := header + "\n"
	for i := range t.ages {
		text += label(i) + "," + t.cells(i, roles...) + "\n"
	}
	return text
}

func (t invented) plain(i int) string { return strconv.Itoa(t.ages[i]) }

// agrees checks that some rows of a dataset hold these columns of the table, as they were rounded.
func (t invented) agrees(tb *testing.T, got *tidy.Table, roles ...string) {
	tb.Helper()
	if got.Len() != len(t.ages) {
		tb.Fatalf("there are %d rows; want %d", got.Len(), len(t.ages))
	}
	for _, role := range append(roles, "age") {
		role, _, _ = strings.Cut(role, "*")
		c := got.Column(strings.Replace(role, "rate", "mx", 1))
		if c == nil || c.Num == nil {
			tb.Fatalf("there is no %s among %q", role, got.Names())
		}
		for i, x := range c.Num {
			want := float64(t.ages[i])
			if role != "age" {
				want = t.columns[role][i]
			}
			if within := cmp.Or(map[string]float64{"qx": 1e-5, "px": 1e-5, "mx": 1e-5, "rate": 1e-5, "ex": 0.01}[role],
				0.51); !(math.Abs(x-want) <= within) {
				tb.Fatalf("%s at age %d is %g; want %g", role, t.ages[i], x, want)
			}
		}
	}
}

// quiet reads a file that must give no warning.
func quiet(t *testing.T, content, options string) *tidy.Table {
	t.Helper()
	r, err := read(t, "data.csv", content, options)
	if err != nil {
		t.Fatal(err)
	}
	if r.Worst() >= result.Warn {
		t.Errorf("there is a warning:\n%s", checksText(r.Checks))
	}
	return r.Tables[0]
}

func only(t *tidy.Table, column, value string) *tidy.Table {
	return must(t.Where([]tidy.Condition{{Column: column, Values: []string{value}}}))
}

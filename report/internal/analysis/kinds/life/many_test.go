package life_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/projecttest"
)

// Many tables are made in memory that is used again, stored on another core, and share cells with their data.
// Each must still be the table that the library makes of its rates alone, and the data must be as they were.
func TestManyTablesAreEachAsIfAlone(t *testing.T) {
	const areas = 520
	starts := []float64{0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90}
	rate := func(sex lifetable.Sex, area int, x float64) float64 {
		level := 1 + float64(area)/areas + 0.2*float64(6-len(sex))
		return level * (0.02*math.Exp(-2*x) + 0.0005 + 0.00004*math.Exp(0.09*x))
	}
	for name, ages := range map[string]func(area int) []float64{
		"alike":           func(int) []float64 { return starts },
		"of other widths": func(area int) []float64 { return starts[:len(starts)-area%3] },
		"with gaps": func(area int) []float64 {
			if area%200 == 199 {
				return nil // all its rates are zero, and it is left out
			}
			return starts
		},
	} {
		t.Run(name, func(t *testing.T) {
			var project strings.Builder
			project.WriteString("datasets: {male: {file: a.csv}, female: {file: b.csv}}\n" +
				"analyses: {t: {kind: life-table, data: [male, female]}}\n")
			given, want := map[string][]float64{}, map[string][]float64{}
			for i, sex := range []lifetable.Sex{lifetable.Male, lifetable.Female} {
				fmt.Fprintf(&project, "-- %c.csv --\narea,sex,age,mx\n", 'a'+i)
				for area := range areas {
					own, rates := ages(area), []float64(nil)
					for _, x := range own {
						rates = append(rates, rate(sex, area, x))
					}
					if own == nil {
						own, rates = starts, make([]float64, len(starts))
					} else {
						table, err := lifetable.New(lifetable.Input{Ages: age.FromStarts(own...), M: rates},
							lifetable.Options{Sex: sex})
						if err != nil {
							t.Fatal(err)
						}
						for column, values := range map[string][]float64{
							"age": own, "mx": table.M, "qx": table.Q, "ax": table.A, "lx": table.Survivors,
							"dx": table.Deaths, "Lx": table.PersonYears, "Tx": table.T, "ex": table.E,
						} {
							want[column] = append(want[column], values...)
						}
					}
					for k, x := range own {
						fmt.Fprintf(&project, "Area %d,%s,%g,%v\n", area, sex, x, rates[k])
					}
					given[string(sex)] = append(given[string(sex)], rates...)
				}
			}
			r := projecttest.Run(t, project.String())
			for column, values := range want {
				if !slices.Equal(r.Table("t").Column(column).Num, values) {
					t.Errorf("%s is not that of the tables made one by one", column)
				}
			}
			for dataset, rates := range given {
				if !slices.Equal(r.Table(dataset).Column("mx").Num, rates) {
					t.Errorf("the rates of %s have changed", dataset)
				}
			}
			if pos := r.Table("female").Pos(1); !strings.HasSuffix(pos.String(), "b.csv:3") {
				t.Errorf("the second row of the second file is at %s", pos)
			}
			last := r.Table("t", "area=Area 519", "sex=female")
			if got, want := last.Column("mx").Num[0], rate(lifetable.Female, 519, 0); got != want {
				t.Errorf("the last table starts with the rate %g, want %g", got, want)
			}
		})
	}
}

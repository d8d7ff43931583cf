package life_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// thinned returns a life-table project of women under Makeham's law, of whose adult deaths a share is registered.
func thinned(infantRate, level, share, people float64) string {
	file := projecttest.File("d.csv", "age,deaths,population", 0, 90,
		func(age int) string {
			rate := level * (0.0002 + 0.00002*math.Exp(0.095*float64(age)))
			if age >= 5 {
				rate *= share
			} else if age == 0 {
				rate = infantRate
			}
			return fmt.Sprintf("%d,%g,%g", age, math.Round(rate*people), people)
		})
	return projecttest.Single("life-table", "set: {sex: female}", file[len("-- d.csv --\n"):])
}

func TestMissingDeaths(t *testing.T) {
	projecttest.Run(t, thinned(0.06, 2.7, 1, 1e5)).Says("a", "missing-deaths", result.Pass, "within what has been recorded")
	projecttest.Run(t, thinned(0.06, 2.7, 0.5, 1e5)).Says("a", "missing-deaths", result.Warn, "is usual")
	projecttest.Run(t, thinned(0.002, 0.55, 1, 1e5)).Says("a", "missing-deaths", result.Pass, "within what has been recorded")
	projecttest.Run(t, thinned(0.002, 0.55, 0.5, 1e5)).Says("a", "missing-deaths", result.Warn, "kind completeness")
	// Among so few, the same could be chance.
	projecttest.Run(t, thinned(0.06, 2.7, 0.5, 150)).Says("a", "missing-deaths", result.Pass, "within what has been recorded")
}

func TestSoundTablesAreNotSaidToMissDeaths(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  norway: {file: $SHARED/field/norway/norway-1900-2023.csv}
  areas: {file: $SHARED/field/england-wales/england-wales-2014.csv}
  women: {file: $SHARED/field/more/un-wpp/2024-six-countries/mxF5.txt, where: {country: Japan}}
  men: {file: $SHARED/field/more/un-wpp/2024-six-countries/mxM5.txt, where: {country: Japan}}
analyses:
  of-norway: {kind: life-table, data: norway}
  of-areas: {kind: life-table, data: areas}
  of-japan: {kind: life-table, data: [women, men]}`)
	for _, name := range []string{"of-norway", "of-areas", "of-japan"} {
		r.Says(name, "missing-deaths", result.Pass, "within what has been recorded")
	}
}

package compose_test

import (
	"testing"

	"github.com/graunt/graunt/report/internal/locale"
)

// With one open group, life expectancy is the population over the deaths.
func TestFiltersTakeTheWordsOfTheFile(t *testing.T) {
	wantWords(t, `
datasets:
  d: {file: d.csv}
analyses:
  t: {kind: life-table, data: d}
  women: {kind: life-table, data: d, where: {kön: kvinnor, area: NorthEast}}
-- d.csv --
kön,area,age,deaths,population
män,North East,80+,100,700
kvinnor,NorthEast,80+,100,900
`, locale.English(), [][2]string{
		{"value t ex kön=män digits=0", "7"},
		{"value t ex sex=kvinnor area=NorthEast digits=0", "9"},
		{"value women ex kön=kvinnor digits=0", "9"},
	})
}

func TestGroupingNamedLikeASettingIsFiltered(t *testing.T) {
	wantWords(t, `
datasets:
  d: {file: d.csv}
-- d.csv --
absolute,year,e0
true,2020,70
false,2020,80
`, locale.English(), [][2]string{{"value d e0 absolute=false digits=0", "80"}})
}

package kinds_test

import (
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/projecttest"
)

// Two sets of data differ in their small counts alone, and have the same totals by area and by age.
// If their sites are the same to the byte, no sentence, chart or download can tell which was the true one.
func TestNoKindGivesSmallCountsAway(t *testing.T) {
	for _, kind := range analysis.KindNames() {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			build := func(few float64) map[string]string {
				project := "site: {assets: none}\ndisclosure: {least_count: 5, except: [r]}\n" +
					sampleOf(kind).project(kind, scene{few: few})
				built, err := report.Build(t.Context(), projecttest.Write(t, project), report.BuildOptions{})
				if err != nil {
					t.Fatal(err)
				}
				return projecttest.Unpacked(t, built.Out)
			}
			one, other := build(2), build(3)
			for name, text := range one {
				if other[name] != text {
					t.Errorf("%s differs", name)
				}
			}
			told := strings.Contains(one["data/checks.csv"], "\na,disclosure-control,")
			if !told && strings.Contains(one["data/a/table.csv"], "[c]") {
				t.Error("the reader is not told that something is withheld")
			}
		})
	}
}

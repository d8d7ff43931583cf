package dataset_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/tidy"
)

// wideRates writes death rates as the UN does, with 22 ages for each place and 30 periods across.
func wideRates(places int) string {
	var text strings.Builder
	text.WriteString("country_code\tname\tage")
	for year := 1950; year < 2100; year += 5 {
		fmt.Fprintf(&text, "\t%d-%d", year, year+5)
	}
	for place := range places {
		for i := range 22 {
			fmt.Fprintf(&text, "\n%d\tPlace %d\t%d", place, place, max(i*5-5, min(i, 1)))
			for period := range 30 {
				fmt.Fprintf(&text, "\t%.9f", 0.0001*float64((i+1)*(i+1))/float64(period+7))
			}
		}
	}
	return text.String()
}

func longCounts(districts int) string {
	var text strings.Builder
	text.WriteString("district,year,sex,age,deaths,population\n")
	for row := range districts * 10 * 2 * 100 {
		fmt.Fprintf(&text, "District %d,%d,%s,%d,%d,%d\n", row/2000, 2000+row/200%10, []string{"male",
			"female"}[row/100%2], row%100, row%97, 5000+row%1013)
	}
	return text.String()
}

// BenchmarkRead reads files of the size of the UN's rates for all countries, and of ten times that.
func BenchmarkRead(b *testing.B) {
	for _, size := range []int{1, 10} {
		for _, shape := range []string{"wide", "long"} {
			b.Run(fmt.Sprintf("%s/x%d", shape, size), func(b *testing.B) {
				text := wideRates(250 * size)
				if shape == "long" {
					text = longCounts(82 * size)
				}
				path := write(b, "mxF.txt", text)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := readPath(b, path, ""); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkJoin(b *testing.B) {
	for _, files := range [][3]string{{"stack", "mxF.txt", "mxM.txt"}, {"merge", "popF.txt", "mxF.txt"}} {
		b.Run(files[0], func(b *testing.B) {
			var tables []*tidy.Table
			for _, name := range files[1:] {
				r, err := read(b, name, wideRates(250), "")
				if err != nil {
					b.Fatal(err)
				}
				tables = append(tables, r.Tables[0])
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := dataset.Join(tables); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

package dataset_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/tidy"
)

func TestJoin(t *testing.T) {
	hmd := func(country, measure, row string) string {
		return country + ", " + measure + " (period 1x1), \tLast modified: 01 Jan 2020;  Methods Protocol: " +
			"v6 (2017)\n\n Year  Age  Female  Male\n 2000  0+  " + row + "\n"
	}
	for name, c := range map[string]struct {
		files, want []string
		says, fails string
	}{
		"pooled to the coarser grid": {
			files: []string{"age,deaths,crude rate\n90-94,9,0.1\n95-99,6,0.2\n100+,2,0.3\n",
				"age,population\n90-94,90\n95+,32\n"},
			want: []string{"age | deaths population", "90-94 9 90", "95+ 8 32"}, says: "only counts can be pooled: mx",
		},
		"rates are never pooled": {
			files: []string{"age,mx\n0,0.1\n1+,0.2\n", "age,population\n0+,10\n"}, fails: "mx cannot be pooled",
		},
		"ages that one file lacks": {
			files: []string{"age,deaths\n0,1\n1+,2\n", "age,population\n1+,10\n"},
			want:  []string{"age | deaths population", "1+ 2 10"}, says: "warn ages-left-out",
		},
		"counts of 1 January": {
			files: []string{"year,age,deaths\n2000,0+,11\n", "Population on 1 January\nage,2000,2001\n0+,1000,1200\n"},
			want:  []string{"year age | deaths exposure", "2000 0+ 11 1100"}, says: "note years-left-out",
		},
		"a code that one file has alone": {
			files: []string{"area code,area,age,deaths\n1,A,0+,1\n2,B,0+,2\n",
				"area code,age,population\n2,0+,20\n1,0+,10\n"},
			want: []string{"area_code area age | deaths population", "1 A 0+ 1 10", "2 B 0+ 2 20"},
		},
		"units differ, and do not matter": {
			files: []string{"unit,age,deaths\nNumber,0+,1\n", "unit,age,population\nThousands,0+,2\n"},
			want:  []string{"age | deaths population", "0+ 1 2000"},
		},
		"groupings named differently": {
			files: []string{"region,age,deaths\nA,0+,1\nB,0+,2\n", "area,age,population\nA,0+,10\nB,0+,20\n"},
			fails: "columns: {region: area}",
		},
		"one population for two sexes": {
			files: []string{"sex,age,deaths\nm,0+,1\nf,0+,2\n", "age,population\n0+,10\n"}, fails: "used for each sex",
		},
		"two countries are not mixed": {
			files: []string{hmd("Ruritania", "Deaths", "1 2"), hmd("Syldavia", "Exposure to risk",
				"10 20")}, fails: "no group in common",
		},
		"two countries are stacked": {
			files: []string{hmd("Ruritania", "Deaths", "1 2"), hmd("Syldavia", "Deaths", "3 4")},
			want: []string{"country year sex age | deaths", "Ruritania 2000 female 0+ 1", "Ruritania 2000 male 0+ 2",
				"Syldavia 2000 female 0+ 3", "Syldavia 2000 male 0+ 4"},
		},
		"births of further years": {
			files: []string{"year,age,deaths\n2000,0+,1\n", "year,births\n1999,5\n2000,6\n"},
			want:  []string{"year age | deaths births", "2000 0+ 1 6"}, says: "note unmatched-groups",
		},
		"like files are kept apart": {
			files: []string{"age,mx\n0+,0.1\n", "age,mx\n0+,0.2\n"}, want: []string{"source age | mx", "file1 0+ 0.1",
				"file2 0+ 0.2"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			var tables []*tidy.Table
			for i, content := range c.files {
				table := must(read(t, "data.csv", content, "")).Tables[0]
				table.Name, tables = fmt.Sprint("file", i+1), append(tables, table)
			}
			joined, checks, err := dataset.Join(tables)
			if c.fails != "" {
				refused(t, err, c.fails)
				return
			} else if err != nil {
				t.Fatal(err)
			}
			sameTable(t, joined, c.want)
			said := checksText(checks)
			if holds(t, said, c.says); strings.Contains(said, "warn") && !strings.Contains(c.says, "warn") {
				t.Errorf("there is a warning:\n%s", said)
			}
		})
	}
}

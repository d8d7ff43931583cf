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
			files: []string{"region,age,deaths\nA,0+,1\nB,0+,2\n", "area,age,population\nA,0+,10\nC,0+,20\n"},
			fails: "columns: {region: area}",
		},
		"one grouping under two names, in another case": {
			files: []string{"region,age,deaths\nUpper Vale,0+,1\nBay,0+,2\n",
				"area,age,population\nbay,0+,20\nUPPER  VALE,0+,10\n"},
			want: []string{"region age | deaths population", "Upper_Vale 0+ 1 10",
				"Bay 0+ 2 20"}, says: "note labels-merged",
		},
		"no row where nobody died": {
			files: []string{"age,deaths\n0,2\n3,1\n4,1\n6,5\n",
				"age,population\n0,10\n1,11\n2,12\n3,13\n4,14\n5,15\n6,16\n7+,17\n"},
			want: []string{"age | deaths population", "0 2 10", "1 0 11", "2 0 12", "3 1 13", "4 1 14", "5 0 15",
				"6+ 5 33"},
			says: "note absent-rows",
		},
		"no row for the first, a middle and the last group": {
			files: []string{"age,deaths\n1-4,2\n10-14,1\n", "age,population\n0,10\n1-4,11\n5-9,12\n10-14,13\n15+,14\n"},
			want:  []string{"age | deaths population", "0 0 10", "1-4 2 11", "5-9 0 12", "10-14 1 13", "15+ 0 14"},
		},
		"an age that only another group has": {
			files: []string{"sex,age,deaths\nm,0,2\nm,1-4,1\nm,5+,9\nf,0,1\nf,5+,8\n",
				"sex,age,population\nm,0,10\nm,1-4,40\nm,5+,90\nf,0,11\nf,1-4,41\nf,5+,91\n"},
			want: []string{"sex age | deaths", "male 0 2", "male 1-4 1", "male 5+ 9", "female 0 1", "female 1-4 0",
				"female 5+ 8"},
		},
		"a lost row among many deaths is no zero": {
			files: []string{"age,deaths\n0-4,2\n5-9,300\n15+,900\n",
				"age,population\n0-4,10\n5-9,12\n10-14,13\n15+,14\n"},
			fails: "age 10-14 is missing",
		},
		"one row for each death": {
			files: []string{"id,sex,age,town\n1,m,0,A\n2,m,71,B\n3,m,71,A\n4,f,3,B\n5,m,90,C\n",
				"sex,age,population\nm,0,10\nm,1-69,40\nm,70+,90\nf,0,11\nf,1-69,41\nf,70+,91\n"},
			want: []string{"sex age | deaths population", "male 0 1 10", "male 1-69 0 40", "male 70+ 3 90",
				"female 0 0 11", "female 1-69 1 41", "female 70+ 0 91"},
			says: "note deaths-counted",
		},
		"dates of birth and death": {
			files: []string{"narozen,zemrel\n15.06.1950,14.06.2020\n15.06.1950,15.06.2020\n01.01.1930,31.12.2020\n",
				"year,age,population\n2020,0-69,50\n2020,70+,20\n"},
			want: []string{"year age | deaths population", "2020 0-69 1 50", "2020 70+ 2 20"},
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

func TestATableListedTwiceIsKeptApartFromOneBetween(t *testing.T) {
	one := must(read(t, "data.csv", "age,mx\n0+,0.1\n", "")).Tables[0]
	other := must(read(t, "data.csv", "age,mx\n0+,0.2\n", "")).Tables[0]
	one.Name, other.Name = "one", "other"
	joined, _, err := dataset.Join([]*tidy.Table{one, other, one})
	if err != nil {
		t.Fatal(err)
	}
	sameTable(t, joined, []string{"source age | mx", "one 0+ 0.1", "other 0+ 0.2", "one 0+ 0.1"})
}

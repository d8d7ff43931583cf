package dataset_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/tidy"
)

// A plainFile is a tidy CSV file with one header row and odd values.
type plainFile struct {
	header []string
	rows   [][]string
	keys   []string
}

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func newPlainFile(r *rand.Rand) plainFile {
	f := plainFile{rows: [][]string{nil}}
	cross := func(name string, labels []string) {
		var rows [][]string
		for _, row := range f.rows {
			for _, label := range labels {
				rows = append(rows, append(slices.Clone(row), label))
			}
		}
		f.header, f.keys, f.rows = append(f.header, name), append(f.keys, name), rows
	}
	for _, name := range []string{pick(r, "district", "region", "area", "country"), pick(r, "group", "scheme",
		"ethnicity")} {
		if r.IntN(2) == 0 {
			cross(name, pick(r, []string{"A", "B", "M"}, []string{"B"}, []string{"Total", "North"}, []string{"NA",
				"ZA"}, []string{"Male", "Addu"}, []string{"2010", "Kandy"},
				[]string{"01", "02", "010"}, []string{"001"}, []string{"X", "Y"}, []string{"Isle of the Four Winds",
					"Source of the Nile"}, []string{"Unknown", "Age"}, []string{"1", "2a"}, []string{"b", "c", "e"}))
		}
	}
	if r.IntN(3) == 0 {
		cross("year", pick(r, []string{"2010"}, []string{"2010", "2011"}, []string{"2000", "2005", "2010"}))
	}
	if r.IntN(2) == 0 {
		cross("sex", pick(r, []string{"male"}, []string{"female", "male"}))
	}
	values := pick(r, []string{"e0"}, []string{"e0", "q0"}, []string{"births"})
	if r.IntN(5) > 0 || f.keys == nil {
		cross("age", pick(r, []string{"0"}, []string{"0", "1", "2"}, []string{"0", "1", "5", "10"}, []string{"0", "1-4",
			"5+"}, []string{"60", "65"}))
		values = pick(r, []string{"deaths", "population"}, []string{"mx"}, []string{"qx", "lx"}, []string{"deaths",
			"exposure", "weight"}, []string{"population"}, []string{"score", "deaths", "population"})
	}
	gaps, numbers := pick(r, 0, 0, 4, 2), pick(r, []string{"2010", "2011", "2015", "1999", "2005"}, []string{"0", "1",
		"2", "3", "4", "5"}, []string{"1.234", "0.5", "12.5"}, []string{"1.234", "2.345", "5.678"}, []string{"-1", "10",
		"15", "20"}, []string{"123456", "17"})
	for _, name := range values {
		f.header = append(f.header, name)
		for i := range f.rows {
			text := pick(r, numbers...)
			if gaps > 0 && r.IntN(gaps) == 0 {
				text = ""
			}
			f.rows[i] = append(f.rows[i], text)
		}
	}
	if r.IntN(5) == 0 {
		f.header = append(f.header, "note")
		for i := range f.rows {
			f.rows[i] = append(f.rows[i], pick(r, "", "", "revised after the census", "p", "Male", "2010"))
		}
	}
	if r.IntN(3) == 0 {
		r.Shuffle(len(f.rows), func(i, k int) { f.rows[i], f.rows[k] = f.rows[k], f.rows[i] })
	}
	if r.IntN(4) == 0 {
		r.Shuffle(len(f.header), func(i, k int) {
			for _, row := range append(f.rows, f.header) {
				row[i], row[k] = row[k], row[i]
			}
		})
	}
	return f
}

func (f plainFile) String() string {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(append([][]string{f.header}, f.rows...)) // a buffer takes all
	return text.String()
}

// differs says how a table differs from the file, or returns "".
func (f plainFile) differs(table *tidy.Table) string {
	if table.Len() != len(f.rows) || !slices.Equal(slices.Sorted(slices.Values(table.Keys())),
		slices.Sorted(slices.Values(f.keys))) {
		return fmt.Sprintf("there are %d rows with the keys %q", table.Len(), table.Keys())
	}
	for i, name := range f.header {
		for row, cells := range f.rows {
			c, want := table.Column(name), cells[i]
			switch {
			case name == "note":
			case c == nil:
				return fmt.Sprintf("%s is not among %q", name, table.Names())
			case name == "age":
				if start, _, _ := strings.Cut(strings.TrimSuffix(want, "+"),
					"-"); start != strconv.Itoa(int(c.Num[row])) {
					return fmt.Sprintf("age %s became %g", want, c.Num[row])
				}
			case c.Text(row) != want:
				return fmt.Sprintf("%s %q became %q", name, want, c.Text(row))
			}
		}
	}
	return ""
}

func TestPlainFilesAreReadLiterally(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		f := newPlainFile(random)
		r, err := read(t, "data.csv", f.String(), "")
		if err != nil {
			t.Errorf("%v\n%q", err, f)
		} else if fault := f.differs(r.Tables[0]); fault != "" {
			t.Errorf("%s\n%q", fault, f)
		}
	}
}

package dataset_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/tidy"
)

func TestAThousandReadAsOneIsQuestioned(t *testing.T) {
	const counts = "age,deaths\n0-69,910\n70-79,980\n80-89,1.004\n90+,870\n"
	for _, options := range []string{"", "decimal: point"} {
		holds(t, checksText(must(read(t, "data.csv", counts, options)).Checks),
			"warn decimal-mark: On line 4, deaths was read as 1.004")
	}
	sameTable(t, quiet(t, counts, "decimal: comma"),
		[]string{"age | deaths", "0-69 910", "70-79 980", "80-89 1004", "90+ 870"})
	quiet(t, "age,deaths\n0-69,9\n70-79,12.333\n80-89,14\n90+,8\n", "")
}

func TestTheLastDeathsOfAListAreNoFooter(t *testing.T) {
	list := "id,year,sex,age\n"
	for i := range 20 {
		list += fmt.Sprintf("%d,2020,f,%d\n", i+1, 60+i/2)
	}
	_, err := read(t, "data.csv", list+"21,2020,f,999\n", "")
	refused(t, err, `age "999" is not understood`, "Unknown")
	if got := quiet(t, list+"Source: the register\n", "").Len(); got != 20 {
		t.Errorf("there are %d rows above the footer; want 20", got)
	}
}

func TestAListWithChildrenAndNoInfantIsQuestioned(t *testing.T) {
	list := "id,sex,age\n"
	for i := range 120 {
		list += fmt.Sprintf("%d,f,%d\n", i+1, 1+i%12)
	}
	holds(t, checksText(must(read(t, "data.csv", list, "each_row: death")).Checks), "warn no-infants")
	quiet(t, list+"121,f,0\n", "each_row: death")

	people := quiet(t, "sex,age,population\nf,0,900\nf,1+,90000\n", "")
	_, checks, err := dataset.Join([]*tidy.Table{quiet(t, list, ""), people})
	if err != nil {
		t.Fatal(err)
	}
	holds(t, checksText(checks), "warn no-infants")
}

func TestArabicAndPersianDigits(t *testing.T) {
	table := invent(1, abridgedAges)
	for _, zero := range []rune{'٠', '۰'} {
		text := strings.Map(func(r rune) rune {
			if r >= '0' && r <= '9' {
				return zero + r - '0'
			}
			return r
		}, strings.ReplaceAll(table.text("age,deaths,mx", table.plain, "deaths", "mx"), ".", "٫"))
		table.agrees(t, quiet(t, text, ""), "deaths", "mx")
	}
}

func TestAUnitMayFollowTheSex(t *testing.T) {
	table := invent(1, abridgedAges)
	got := quiet(t, table.text("age,qx Maschi (per mille),qx Femmine (per mille)", table.plain,
		"qx*1000", "qx*1000"), "")
	for _, sex := range []string{"male", "female"} {
		table.agrees(t, only(got, "sex", sex), "qx")
	}
}

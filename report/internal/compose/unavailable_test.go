package compose_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/tidy"
)

// sparse returns life tables with a chapter. Islet has none, and Vale has none for males in 2021.
func sparse(t *testing.T, chapter string) compose.Input {
	t.Helper()
	rates, absent := "area,sex,year,age,mx\n", []tidy.Key{}
	for _, area := range []string{"City", "Islet", "Vale"} {
		for _, sex := range []string{"male", "female"} {
			for _, year := range []float64{2020, 2021} {
				if area != "Islet" && (area != "Vale" || sex != "male" || year != 2021) {
					rates += fmt.Sprintf("%s,%s,%g,60-64,0.02\n%[1]s,%[2]s,%[3]g,65+,0.05\n", area, sex, year)
					continue
				}
				absent = append(absent, tidy.Key{}.With("area", tidy.Text(area)).With("sex", tidy.Text(sex)).
					With("year", tidy.Number(year)))
			}
		}
	}
	in := input(t, "datasets: {rates: {file: rates.csv}}\nanalyses: {t: {kind: life-table, data: rates}}\n"+
		"-- rates.csv --\n"+rates+"-- content/a.md --\n"+chapter)
	r := in.Results[1]
	summary := slices.IndexFunc(r.Tables, func(t *tidy.Table) bool { return t.Name == r.Summary })
	r.Unavailable, r.Tables[summary] = absent, r.Tables[summary].WithEmptyRows(absent)
	return in
}

func TestDirectivesOnGroupsThatAreNotAvailable(t *testing.T) {
	const tooSparse = " is not available: the data are too sparse.]"
	for chapter, want := range map[string]string{
		"{{< value t ex area=Islet sex=male year=2021 age=60 >}}":       "not available",
		"{{< value t ex age=60 year=latest area=Vale sex=male >}}":      "not available",
		"{{< value t ex age=60 year=previous area=Vale sex=male >}}":    "22.86",
		"{{< value t ex age=60 year=latest area=City sex=male >}}":      "22.86",
		"{{< value t.summary e65 area=Vale sex=male year=2021 >}}":      "not available",
		"{{< value t year area=Islet year=latest >}}":                   "2021",
		"$e = {{< value t ex area=Islet sex=male year=2021 age=60 >}}$": `e = \text{not available}`,

		"@tbl-x {{< table t area=Islet id=x >}}":                 "1.1<a#tbl-x> [Table 1.1 (Life table: Islet) is",
		"{{< table t.summary area=Islet caption=C >}}":           "[Table 1.1 (C)" + tooSparse,
		"{{< table t.summary year=2021 >}}":                      "\nVale|male|not available\n",
		"{{< table t area=Vale >}}":                              "\nNot available: Vale, male, 2021.]",
		"{{< table t area=City,Islet,Vale >}}":                   "Islet, female, 2021; and 1 more.]",
		"@fig-x {{< figure t qx area=Islet id=x caption=C >}}":   "Figure 1.1<a#fig-x> [Figure 1.1 (C)" + tooSparse,
		"{{< figure t ex area=Vale sex=male year=latest >}}":     "Vale, male, 2021)" + tooSparse,
		"{{< figure t.summary e65 area=Islet >}}":                tooSparse,
		"{{< figure t lx area=City,Islet sex=male year=2020 >}}": "\nNot available: Islet, male, 2020.]",
	} {
		t.Run(chapter, func(t *testing.T) {
			says(t, composed(t, sparse(t, chapter), locale.English()).Chapters[0], want)
		})
	}
}

func TestAMistakeIsStillAnError(t *testing.T) {
	for chapter, want := range map[string]string{
		"{{< value t ex area=Islt sex=male year=2021 age=60 >}}": `no row has area "Islt"`,
		"{{< table t area=Islet,Citty >}}":                       `no row has area "Citty"; did you mean "City"?`,
		"{{< figure t qx area=Islt >}}":                          `no row has area "Islt"`,
		"{{< table t area=Islet sex=mail >}}":                    `no row has sex "mail"; choose from male, female`,
		"{{< figure t qx area=Islet age=61 >}}":                  `no row has age "61"`,
		"{{< value t exx area=Islet >}}":                         `there is no column "exx"`,
		"{{< table t area=Islet columns=exx >}}":                 `there is no column "exx"`,
		"{{< value t ex area=Vale year=2021 age=60 >}}":          "2 rows match, and a value needs one",
	} {
		_, err := compose.Book(sparse(t, chapter), locale.English())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", chapter, err, want)
		}
	}
}

func TestEveryAreaHasItsPage(t *testing.T) {
	for _, each := range []string{"t", "t.table"} {
		b := composed(t, sparse(t, "---\neach: "+each+"\n---\n"+
			"{{< area >}}: {{< value t ex sex=male year=2020 age=60 >}} (@tbl-x)\n\n{{< table t id=x >}}\n"+
			"{{< figure t qx >}}\n"), locale.English())
		if len(b.Areas) != 3 {
			t.Fatalf("each: %s makes %d pages", each, len(b.Areas))
		}
		for _, p := range b.Areas {
			if p.Title == "Islet" {
				says(t, p, "Islet: not available (Table 1<a/islet#tbl-x>)[Table 1 (Life table: Islet) is not available")
			} else {
				says(t, p, p.Title+": 22.86")
			}
		}
		says(t, b.Subjects[0], "|not available\n")
	}
}

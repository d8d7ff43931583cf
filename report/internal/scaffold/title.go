package scaffold

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/textfile"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
)

// title returns the line of configuration with the report's title: its place, if that can be told, and its period.
func (p *proposal) title(given string, o *outline) string {
	if given != "" {
		return "title: " + scalar(given)
	}
	title, remark := "Life tables", " # add the place that they are for"
	if place := p.placeInData(o); place != "" {
		title, remark = title+" for "+place, ""
	} else if place := placeInPath(p.sources[0].path); place != "" {
		title, remark = title+" for "+place, " # the place is a guess from the file's name: check it"
	}
	if o != nil && !p.sources[0].cohorts {
		title += o.Tables.Comma()
	}
	return "title: " + scalar(title) + remark
}

// placeInData returns the one place that the files name, or the total that stands among their areas.
func (p *proposal) placeInData(o *outline) string {
	usable := func(label string) bool {
		return len(label) > 3 && len(label) < 60 && !input.IsTotal("", label) && !strings.ContainsAny(label, "{}")
	}
	for _, a := range p.analyses {
		if o != nil && o.Whole != nil && a.name == o.Whole.Name && a.total != nil {
			if label := a.total[0].String(); usable(label) && label != allAreas {
				return strings.Replace(label, "World", "the world", 1)
			}
		}
	}
	t := p.sources[0].table
	for _, c := range t.Columns {
		_, isPlace := plurals[strings.ToLower(c.Name)]
		if c.IsText() && !t.Varies(c.Name) && usable(c.Text(0)) && (isPlace || slices.Contains(countries(),
			c.Text(0))) {
			return c.Text(0)
		}
	}
	return ""
}

// placeInPath returns the countries in the name of a file, or else in that of its folder, unless that is a user's home.
func placeInPath(path string) string {
	names := []string{filepath.Base(path)}
	if home, _ := os.UserHomeDir(); filepath.Dir(textfile.Absolute(path)) != home {
		names = append(names, filepath.Base(filepath.Dir(textfile.Absolute(path))))
	}
	for _, name := range names {
		words := " " + strings.Join(cell.Words(name), " ") + " "
		var found []string
		for _, country := range countries() {
			if phrase := " " + strings.Join(cell.Words(country), " ") + " "; strings.Contains(words, phrase) {
				found, words = append(found, country), strings.Replace(words, phrase, " ", 1)
			}
		}
		if len(found) > 0 {
			slices.Sort(found)
			return strings.Join(found, " and ")
		}
	}
	return ""
}

// countries returns the English names of countries, the longest first, so that South Sudan is not taken for Sudan.
var countries = sync.OnceValue(func() []string {
	names := []string{"England", "Wales", "Scotland", "Northern Ireland"}
	for code := range 26 * 26 {
		region, err := language.ParseRegion(string([]rune{rune('A' + code/26), rune('A' + code%26)}))
		if err == nil && region.IsCountry() && display.English.Regions().Name(region) != "" {
			names = append(names, display.English.Regions().Name(region))
		}
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	return slices.Compact(names)
})

package scaffold

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/lazy"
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
		title, remark = title+" for "+withArticle(place), ""
	} else if place := placeInPreamble(p.sources[0].preamble); place != "" {
		title, remark = title+" for "+place, " # the place is a guess from the file's title: check it"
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
		if c.IsText() && !t.Varies(c.Name) && usable(c.Text(0)) && (isPlace || isCountry(c.Text(0))) {
			return c.Text(0)
		}
	}
	return ""
}

// placeInPreamble returns the countries in the first line above the data that names any.
// Lines of credit name the publisher's country, which need not be that of the data.
func placeInPreamble(lines []string) string {
	for _, line := range lines {
		if place := placeIn(line); place != "" && !credit().MatchString(line) {
			return place
		}
	}
	return ""
}

var credit = lazy.Regexp(`(?i)©|copyright|source|quelle|fuente|statistics |institut|universit`)

// placeInPath returns the countries in the name of a file, or else in that of its folder, unless that is a user's home.
func placeInPath(path string) string {
	place, folder := placeIn(filepath.Base(path)), filepath.Dir(textfile.Absolute(path))
	if home, _ := os.UserHomeDir(); place == "" && folder != home {
		return placeIn(filepath.Base(folder))
	}
	return place
}

// partOfAnother matches the end of a text after which a country's name is part of another, as in New Mexico.
var partOfAnother = lazy.Regexp(` (new|north|south|east|west)$`)

// placeIn returns the countries that a text names, or "".
func placeIn(text string) string {
	words := spaced(text)
	var found []string
	for _, c := range countries() {
		if before, after, ok := strings.Cut(words, c.words); ok && !partOfAnother().MatchString(before) {
			found, words = append(found, withArticle(c.name)), before+" "+after
		}
	}
	slices.Sort(found)
	return strings.Join(slices.Compact(found), " and ")
}

func spaced(text string) string { return " " + strings.Join(cell.Words(text), " ") + " " }

var takesArticle = lazy.Regexp(`^(United |Netherlands$|Philippines$|Bahamas$|Gambia$|Maldives$)|( Republic| Islands)$`)

func withArticle(place string) string {
	if takesArticle().MatchString(place) {
		return "the " + place
	}
	return place
}

// A country is an English name, and the words of one of the names by which a file may call it.
type country struct{ name, words string }

func isCountry(name string) bool {
	return slices.ContainsFunc(countries(), func(c country) bool { return c.name == name })
}

// countries returns them with the longest words first, so that South Sudan is not taken for Sudan.
var countries = sync.OnceValue(func() []country {
	var all []country
	for _, name := range []string{"England", "Wales", "Scotland", "Northern Ireland", "Great Britain"} {
		all = append(all, country{name, spaced(name)})
	}
	for code := range 26 * 26 {
		region, err := language.ParseRegion(string([]rune{rune('A' + code/26), rune('A' + code%26)}))
		name := display.English.Regions().Name(region)
		if err != nil || !region.IsCountry() || name == "" {
			continue
		}
		all = append(all, country{name, spaced(name)})
		own, _ := language.Compose(region)
		base, _ := own.Base()
		if native := display.Regions(language.Make(base.String())); native != nil && len(native.Name(region)) > 4 {
			all = append(all, country{name, spaced(native.Name(region))})
		}
	}
	all = slices.DeleteFunc(all, func(c country) bool { return strings.TrimSpace(c.words) == "" })
	slices.SortStableFunc(all, func(a, b country) int { return len(b.words) - len(a.words) })
	return all
})

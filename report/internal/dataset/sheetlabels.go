package dataset

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// labelSheets tells apart sheets that hold the same table for different
// groups, by what differs in their names or titles: a sex, a year, a place.
func (r *reader) labelSheets(tables []*tidy.Table, names []string, titles [][]string) error {
	for i, t := range tables {
		if !t.Has("age") || !slices.Equal(t.Names(), tables[0].Names()) || !sameSubject(titles[i],
			titles[0]) || namesUnit(names[i]) {
			return r.unclearSheets(names)
		}
	}
	ofNames, ofTitles := differences(names), make([]string, len(names))
	for i := range titles {
		ofTitles[i] = strings.Join(titles[i], "; ")
	}
	sources := [][]string{ofNames, differences(ofTitles)}
	ids := make([]string, len(names))
	var found []string
	for _, key := range []struct {
		name string
		in   func(string) string
	}{{"sex", sexAmong}, {"year", yearAmong}} {
		for _, texts := range sources {
			labels := make([]string, len(texts))
			for i, text := range texts {
				labels[i] = key.in(text)
			}
			if tables[0].Has(key.name) || slices.Contains(labels, "") {
				continue
			}
			for i, t := range tables {
				t.Columns, ids[i] = slices.Insert(t.Columns, 1,
					constant(key.name, tidy.Text(labels[i]), t.Len())), ids[i]+labels[i]
			}
			found = append(found, key.name)
		}
	}
	if labels, needed := placesOfSheets(ids, names, sources); needed || labels != nil && slices.Contains(found,
		"year") {
		for i, t := range tables {
			t.Columns[0] = constant("sheet", tidy.Text(labels[i]), t.Len())
		}
		found = append(found, "sheet")
	} else {
		for _, t := range tables {
			t.Columns = t.Columns[1:]
		}
	}
	r.note("sheets", "The sheets hold the same table for different groups. Their names and titles give %s.",
		msg.And(found))
	return nil
}

// namesUnit reports whether a sheet is called after a form of its values, such as "Rates", and not after a group.
func namesUnit(name string) bool {
	h := cell.ParseHeading(name)
	return h.Measure == cell.AnyRate || h.Power != 0
}

// sameSubject reports whether the titles of two sheets speak of the same measures in the same units.
func sameSubject(titles, others []string) bool {
	subject := func(titles []string) (said []string) {
		for _, title := range titles {
			measure, _ := cell.MeasureIn(title)
			if power, _ := cell.CutUnit(title); power != 0 || measure != "" {
				said = result.AppendNew(said, measure+strconv.Itoa(power))
			}
		}
		return said
	}
	return slices.Equal(subject(titles), subject(others))
}

// placesOfSheets returns labels that, with the sexes and years, tell the sheets apart, and whether any are needed.
func placesOfSheets(ids, names []string, sources [][]string) (labels []string, needed bool) {
	apart := func(labels []string) bool {
		seen := map[[2]string]bool{}
		for i, label := range labels {
			seen[[2]string{ids[i], label}] = true
		}
		return len(seen) == len(ids)
	}
	needed = !apart(make([]string, len(ids)))
	for _, texts := range sources {
		labels = make([]string, len(texts))
		for i, text := range texts {
			labels[i] = placeAmong(text)
		}
		if !slices.Contains(labels, "") && apart(labels) {
			return labels, needed
		}
	}
	if !needed {
		return nil, false
	}
	return names, true
}

var (
	phraseEnd = lazy.Regexp(`\s+[-–—]\s+|[,;:()（）_]\s*`)
	yearIn    = lazy.Regexp(`[12]\d{3}(?:\s*(?:[-–/]|to)\s*\d{2,4})?`)
)

// differences returns of each text the phrases that not all the others have, with a comma between them.
func differences(texts []string) []string {
	phrases, uses := make([][]string, len(texts)), map[string]int{}
	for i, text := range texts {
		for _, phrase := range phraseEnd().Split(text, -1) {
			if phrase = strings.TrimSpace(phrase); !slices.Contains(phrases[i], phrase) {
				phrases[i], uses[phrase] = append(phrases[i], phrase), uses[phrase]+1
			}
		}
	}
	own := make([]string, len(texts))
	for i := range texts {
		own[i] = strings.Join(slices.DeleteFunc(phrases[i],
			func(p string) bool { return p == "" || uses[p] == len(texts) }), ", ")
	}
	return own
}

func sexAmong(text string) string {
	for phrase := range strings.SplitSeq(text, ", ") {
		if sex := cell.Sex(phrase); sex != "" && len(phrase) > 1 && cell.SexIn(text) == "" {
			return sex
		}
	}
	return cell.SexIn(text)
}

func yearAmong(text string) string {
	if found := yearIn().FindAllString(text, 2); len(found) == 1 && cell.IsYear(found[0]) {
		return found[0]
	}
	return ""
}

// placeAmong returns the phrases that are neither a sex nor numbered, as "Table 1.2" is.
func placeAmong(text string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(text, ", "), func(phrase string) bool {
		return hasDigit(phrase) || sexAmong(phrase) != ""
	}), ", ")
}

// compareSheets warns of a sheet whose groups are not told apart as those of the first are.
func (r *reader) compareSheets(tables []*tidy.Table, names []string) {
	for i, t := range tables {
		own, first := slices.Sorted(slices.Values(t.Keys())), slices.Sorted(slices.Values(tables[0].Keys()))
		if !slices.Equal(own, first) {
			r.warn("sheets-differ", "The sheet %q is grouped by %s, but %q by %s, so some rows lack a label. "+
				"Read each set of sheets as a dataset of its own, with the option sheet.",
				names[i], msg.And(own), names[0], msg.And(first))
			return
		}
	}
}

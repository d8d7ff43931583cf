package releasetest

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"html"
	"maps"
	"math"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
)

const templates = "themes/monograph/templates/"

type manifest struct {
	Edition  string
	Files    []string
	Analyses map[string]struct{ Tables []struct{ File string } }
}

func manifestOf(t *testing.T, site Files) (m manifest) {
	t.Helper()
	check(t, json.Unmarshal(site["manifest.json"], &m))
	if len(m.Files) == 0 || len(m.Analyses) == 0 {
		t.Fatalf("manifest.json lists no files or no analyses:\n%s", site["manifest.json"])
	}
	return m
}

// site returns the files that the release built: the root of its branch, without what publishing adds.
func (r release) site(t *testing.T) Files {
	t.Helper()
	site := r.archive(t, "gh-pages")
	maps.DeleteFunc(site, func(name string, _ []byte) bool { return strings.HasPrefix(name, "editions/") })
	return site
}

// build builds a project strictly, and returns its site.
func build(t *testing.T, project Files, opt report.BuildOptions) Files {
	t.Helper()
	opt.Strict = true
	built, err := report.Build(t.Context(), laidOut(t, project), opt)
	if err != nil {
		t.Fatalf("%v\n%+v", err, built.Findings)
	}
	site, err := ReadFolder(built.Out)
	check(t, err)
	return site
}

func TestProject(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		now := build(t, r.archive(t, "project"), report.BuildOptions{})
		holdSite(t, r.site(t), now)
		holdShown(t, r, now, true)
	})
}

// With no template of the project's own, pages are written by another route.
func TestProjectWithBuiltInTemplates(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		project := r.archive(t, "project")
		maps.DeleteFunc(project, func(name string, _ []byte) bool { return strings.HasPrefix(name, templates) })
		now := build(t, project, report.BuildOptions{})
		holdSite(t, r.site(t), now)
		holdShown(t, r, now, false)
	})
}

func TestProjectThatCopiedEveryTemplate(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		project, then := r.archive(t, "project"), r.site(t)
		for name, content := range r.archive(t, "templates") {
			project[templates+name] = content
		}
		now := build(t, project, report.BuildOptions{Previous: laidOut(t, then)}) // which adds changes.html
		holdSite(t, then, now)
		holdShown(t, r, now, false)
		holdUnchanged(t, now)
	})
}

func TestPrevious(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		project, then := r.archive(t, "project"), r.site(t)
		holdUnchanged(t, build(t, project, report.BuildOptions{Previous: laidOut(t, then)}))

		// Each old table is really read: a figure changed in it is found.
		var altered []string
		for _, analysis := range manifestOf(t, then).Analyses {
			for _, table := range analysis.Tables {
				if strings.HasPrefix(path.Base(table.File), "expect-") {
					continue // it only repeats another table, and is not compared
				}
				records := readCSV(t, then, table.File)
				records[1][len(records[1])-1] = strconv.Itoa(987654 + len(altered))
				altered = append(altered, table.File)
				var text bytes.Buffer
				check(t, csv.NewWriter(&text).WriteAll(records))
				then[table.File] = text.Bytes()
			}
		}
		now := build(t, project, report.BuildOptions{Previous: laidOut(t, then)})
		earlier := column(t, now, "data/edition.changes/figures.csv", "earlier")
		for i, file := range altered {
			if !slices.Contains(earlier, strconv.Itoa(987654+i)) {
				t.Errorf("the figure changed in %s is not among the revisions %v", file, earlier)
			}
		}
	})
}

// A build removes only what the last manifest lists and writes over nothing else, so it must understand the old one.
func TestBuildOverOldSite(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		then := r.site(t)
		then["CNAME"] = []byte("example.org\n")
		holdSite(t, then, build(t, r.archive(t, "project"), report.BuildOptions{Out: laidOut(t, then)}))
	})
}

// holdSite checks that a site has the paths, anchors, numbers and manifest fields of an earlier one.
func holdSite(t *testing.T, then, now Files) {
	t.Helper()
	for _, name := range then.Names() {
		switch _, exists := now[name]; {
		case !exists:
			t.Errorf("%s is gone", name)
		case path.Base(name) == "manifest.json":
			var a, b any
			check(t, json.Unmarshal(then[name], &a))
			check(t, json.Unmarshal(now[name], &b))
			holdFields(t, name, a, b)
		case strings.HasSuffix(name, "data/checks.csv"): // its rows are wording, and may improve
			for _, heading := range readCSV(t, then, name)[0] {
				column(t, now, name, heading)
			}
		case path.Ext(name) == ".csv":
			holdTable(t, then, now, name)
		}
	}
	kept := anchors(now, func(string) bool { return true })
	for _, anchor := range promisedAnchors(t, then) {
		if !slices.Contains(kept, anchor) {
			t.Errorf("the anchor %s is gone", anchor)
		}
	}
}

// holdFields checks that JSON has the fields that it had. A list is judged by its first item.
func holdFields(t *testing.T, at string, then, now any) {
	t.Helper()
	if then != nil && now == nil {
		t.Errorf("%s is gone", at)
		return
	}
	switch then := then.(type) {
	case map[string]any:
		for name, value := range then {
			holdFields(t, at+"/"+name, value, dig(now, name))
		}
	case []any:
		if list, _ := now.([]any); len(list) < len(then) {
			t.Errorf("%s has %d items, and had %d", at, len(list), len(then))
		} else if len(then) > 0 {
			holdFields(t, at+"/0", then[0], list[0])
		}
	}
}

var (
	idAttribute = regexp.MustCompile(`\sid="([^"]+)"`)
	innerLink   = regexp.MustCompile(`\shref="([^":#]*)#([^"]+)"`)
	tag         = regexp.MustCompile(`(?s)<script.*?</script>|<[^>]*>`)
)

// anchors lists some ids of every page, as PAGE#ID.
func anchors(site Files, keep func(id string) bool) (list []string) {
	for name, page := range site {
		for _, id := range idAttribute.FindAllSubmatch(page, -1) {
			if path.Ext(name) == ".html" && keep(string(id[1])) {
				list = append(list, name+"#"+string(id[1]))
			}
		}
	}
	return list
}

// promisedAnchors lists whatever a link points to, and every other id but those of the theme's own workings.
func promisedAnchors(t *testing.T, site Files) []string {
	t.Helper()
	list := anchors(site, func(id string) bool {
		return !strings.HasPrefix(id, "graunt-") && !strings.HasSuffix(id, "--caption")
	})
	for name, page := range site {
		for _, link := range innerLink.FindAllSubmatch(page, -1) {
			target := name
			if len(link[1]) > 0 {
				relative, err := url.PathUnescape(string(link[1]))
				check(t, err)
				target = path.Join(path.Dir(name), relative)
			}
			if path.Ext(name) == ".html" {
				list = append(list, target+"#"+string(link[2]))
			}
		}
	}
	if len(list) == 0 {
		t.Fatal("the release's site has no anchors")
	}
	slices.Sort(list)
	return slices.Compact(list)
}

func readCSV(t *testing.T, site Files, name string) [][]string {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(site[name])).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has no rows: %v", name, err)
	}
	return records
}

func column(t *testing.T, site Files, name, heading string) (cells []string) {
	t.Helper()
	records := readCSV(t, site, name)
	at := slices.Index(records[0], heading)
	if at < 0 {
		t.Fatalf("%s has no column %s", name, heading)
	}
	for _, record := range records[1:] {
		cells = append(cells, record[at])
	}
	return cells
}

// holdTable checks each column that a download had. It may have gained others.
func holdTable(t *testing.T, then, now Files, name string) {
	t.Helper()
	for _, heading := range readCSV(t, then, name)[0] {
		want, got := column(t, then, name, heading), column(t, now, name, heading)
		if !slices.EqualFunc(want, got, agree) {
			t.Errorf("%s: the column %s is\n%v\nand was\n%v", name, heading, got, want)
		}
	}
}

// agree allows numbers the rounding of different processors, as the comparison of editions does.
func agree(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && math.Abs(x-y) <= max(1e-12, 1e-9*math.Abs(x))
}

// holdShown checks the pages for the text in shown.txt.
func holdShown(t *testing.T, r release, site Files, ownTemplates bool) {
	t.Helper()
	for _, line := range readLines(t, r.file("shown.txt")) {
		line, own := strings.CutPrefix(line, "+")
		name, want, _ := strings.Cut(line, " ")
		text := string(site[name])
		if !strings.HasPrefix(want, "<") {
			text = strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(text, ""))), " ")
		}
		if (ownTemplates || !own) && !strings.Contains(text, want) {
			t.Errorf("%s does not show %q", name, want)
		}
	}
}

// holdUnchanged checks that a site's list of changes finds every number and input the same.
// A later release may add options, tables and columns, so an analysis may count as changed.
func holdUnchanged(t *testing.T, now Files) {
	t.Helper()
	if len(now["changes.html"]) == 0 {
		t.Fatal("there is no changes.html")
	}
	const changes = "data/edition.changes/"
	for _, outcome := range column(t, now, changes+"analyses.csv", "outcome") {
		if outcome != "unchanged" && outcome != "changed" {
			t.Errorf("an analysis is %s:\n%s", outcome, now[changes+"analyses.csv"])
		}
	}
	for _, heading := range []string{"new_rows", "rows_dropped", "figures_revised"} {
		counts := column(t, now, changes+"analyses.csv", heading)
		if slices.ContainsFunc(counts, func(n string) bool { return n != "0" }) {
			t.Errorf("%s is %v", heading, counts)
		}
	}
	for _, name := range []string{"figures.csv", "inputs.csv"} {
		if table, ok := now[changes+name]; ok {
			t.Errorf("the changes have %s:\n%s", name, table)
		}
	}
}

package releasetest

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
)

// remoteWith returns a local bare repository whose branch gh-pages holds the files.
func remoteWith(t *testing.T, pages Files) string {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil && os.Getenv("GRAUNT_TEST_ALL") == "" {
		t.Skip("this test needs git")
	}
	for _, setting := range Isolated {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
	remote, work := t.TempDir(), laidOut(t, pages)
	for _, args := range [][]string{
		{"init", "-q", "--bare", remote},
		{"init", "-q", "-b", "gh-pages"},
		{"add", "--force", "."},
		{"commit", "-qm", "Publish"},
		{"push", "-q", remote, "gh-pages"},
	} {
		_, err := Run(work, "git", args...)
		check(t, err)
	}
	return remote
}

// publish publishes a project strictly, and returns what the branch then holds.
func publish(t *testing.T, project Files, remote string) (report.Publication, Files) {
	t.Helper()
	opt := report.PublishOptions{Remote: remote, Strict: true}
	done, findings, err := report.Publish(t.Context(), laidOut(t, project), opt)
	if err != nil {
		t.Fatalf("%v\n%+v", err, findings)
	}
	if len(done.Displaced) > 0 {
		t.Errorf("the release's files are taken for the user's own: %v", done.Displaced)
	}
	pages, err := Published(remote)
	check(t, err)
	return done, pages
}

func TestPublishSameEdition(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		then := r.archive(t, "gh-pages")
		done, now := publish(t, r.archive(t, "project"), remoteWith(t, then))
		if want := []string{manifestOf(t, then).Edition}; !slices.Equal(done.Editions, want) {
			t.Errorf("the editions are %v, want %v", done.Editions, want)
		}
		// An option, table or column that a later release adds is no correction.
		if done.Corrections != "" {
			t.Errorf("the unchanged project is said to correct its edition: %s", done.Corrections)
		}
		holdSite(t, then, now) // at the root and at the permanent address
	})
}

func TestPublishNextEdition(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		then, project := r.archive(t, "gh-pages"), r.archive(t, "project")
		const next = "2999"
		first := manifestOf(t, then).Edition
		project["config.yaml"] = bytes.Replace(project["config.yaml"],
			[]byte(`edition: "`+first+`"`), []byte(`edition: "`+next+`"`), 1)
		done, now := publish(t, project, remoteWith(t, then))

		var listed []string
		check(t, json.Unmarshal(now["editions/editions.json"], &listed))
		if want := []string{next, first}; !slices.Equal(done.Editions, want) || !slices.Equal(listed, want) {
			t.Fatalf("the editions are %v, listed as %v; want %v", done.Editions, listed, want)
		}
		for _, site := range []Files{now, now.Under("editions/" + next + "/")} {
			if got := manifestOf(t, site).Edition; got != next {
				t.Errorf("the edition %s stands where %s should", got, next)
			}
			holdSite(t, r.site(t), site)
			holdUnchanged(t, site)
		}

		was, is := then.Under("editions/"+first+"/"), now.Under("editions/"+first+"/")
		if len(was) == 0 || !slices.Equal(was.Names(), is.Names()) {
			t.Errorf("the old edition has the files\n%v\nand had\n%v", is.Names(), was.Names())
		}
		const switcher = "editions.js" // the one file that a later edition rewrites
		for name, content := range was {
			if name != switcher && !bytes.Equal(is[name], content) {
				t.Errorf("%s of the old edition has changed", name)
			}
		}
		// The old pages' script reads the switcher's list, so that keeps its form and gains the new edition.
		want := []choice{{next, "../" + next + "/", false}, {first, "../" + first + "/", true}}
		list, ok := bytes.CutPrefix(bytes.TrimRight(is[switcher], ";\n"), []byte("window.grauntEditions = "))
		var got []choice
		if !ok || json.Unmarshal(list, &got) != nil || !slices.Equal(got, want) {
			t.Errorf("the old edition's switcher is %s, want the choices %v", is[switcher], want)
		}
	})
}

type choice struct {
	Name, Href string
	Current    bool
}

package output

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"testing"
)

func TestAShellInTheSiteSeesTheNewOne(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("this system cannot exchange two folders")
	}
	dir := filepath.Join(t.TempDir(), "public")
	for _, name := range []string{"old", "new"} {
		if err := Write(t.Context(), dir, edition(name), nil); err != nil {
			t.Fatal(err)
		}
		if name == "old" {
			t.Chdir(dir)
		}
	}
	if seen := snapshot(t, "."); len(seen) != len(edition("")) || seen["folder0/page0.html"] != "new" {
		t.Errorf("%d files are seen from within, and one holds %q", len(seen), seen["folder0/page0.html"])
	}
}

// The superuser may remove anything, so this tests most when another runs it.
func TestAReadOnlyFolderStopsNoBuild(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "public")
	for i := range 3 {
		if err := Write(t.Context(), dir, edition(strconv.Itoa(i)), nil); err != nil {
			t.Fatal(err)
		}
		if i == 0 && os.Chmod(filepath.Join(dir, "folder0"), 0o555) != nil {
			t.Fatal("the folder cannot be made read-only")
		}
	}
	if beside, _ := os.ReadDir(filepath.Dir(dir)); len(beside) != 1 {
		t.Errorf("left beside the site: %v", beside)
	}
}

func TestBuildsAtOnceWithDifferentFiles(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("this system cannot exchange two folders")
	}
	dir := filepath.Join(t.TempDir(), "public")
	var builds sync.WaitGroup
	for _, name := range []string{"a/b/c.html", "d/e/f.html"} {
		files := []File{Bytes(name, nil), Bytes(Manifest, []byte(`{"files": ["`+Manifest+`", "`+name+`"]}`))}
		builds.Add(1)
		go func() {
			defer builds.Done()
			for range 100 {
				if err := Write(t.Context(), dir, files, nil); err != nil {
					t.Error(err)
				}
			}
		}()
	}
	builds.Wait()
	if site := snapshot(t, dir); len(site) != 2 {
		t.Errorf("the site is a mixture: %v", site)
	}
}

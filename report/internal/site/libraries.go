package site

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/output"
)

// A library is a file of ECharts or KaTeX, which pages load and the project does not hold.
type library struct {
	name, version, file, integrity string
}

var (
	echarts = library{"echarts", "5.6.0", "dist/echarts.min.js",
		"sha384-pPi0zxBAoDu6+JXW/C68UZLvBUUtU+7zonhif43rqj7pxsGyqyqzcian2Rj37Rss"}
	katex = library{"katex", "0.19.1", "dist/katex.min.js",
		"sha384-a1WQdjRj162i159OYq041X6I4K8NenkrI09LlPmiHg0YOb7CR+wJOraXwK9abpnE"}
	katexCSS = library{"katex", "0.19.1", "dist/katex.min.css",
		"sha384-WwGtaC6ywCHxA5cstpj/3+xIZvTez8dq2IcBQaXRkenHZ7FVVq1ZROtURwfbtTlG"}
)

// A libraryLink is how a page loads a library. Integrity is empty for a copy within the site.
type libraryLink struct {
	URL, Integrity string
}

func (l library) local() string { return path.Join("assets", l.name, path.Base(l.file)) }

// link returns the library's address from a page, or nil when pages do without it.
func (s *site) link(l library, root string) *libraryLink {
	switch s.Project.Site.Assets {
	case "none":
		return nil
	case "node_modules":
		return &libraryLink{URL: root + l.local()}
	}
	return &libraryLink{"https://cdn.jsdelivr.net/npm/" + l.name + "@" + l.version + "/" + l.file, l.integrity}
}

// copyLibraries puts the libraries, their licences and KaTeX's fonts into the site, if it is to hold them.
func (s *site) copyLibraries() error {
	if s.Project.Site.Assets != "node_modules" {
		return nil
	}
	for _, l := range []library{echarts, katex, katexCSS} {
		home := findPackage(s.Project.Dir, l)
		if home == "" {
			return diag.Errorf(s.Project.Places.At("site.assets"),
				"node_modules has no %s; run npm install %s@%s %s@%s in the project's folder",
				l.name, echarts.name, echarts.version, katex.name, katex.version)
		}
		s.add(output.Copy(l.local(), filepath.Join(home, l.file)))
		for _, pattern := range []string{"LICENSE*", "NOTICE*", "dist/fonts/*.woff2"} {
			files, _ := fs.Glob(os.DirFS(home), pattern) // the patterns are sound, and nothing else is an error
			for _, file := range files {
				to := path.Join("assets", l.name, strings.TrimPrefix(file, "dist/"))
				s.add(output.Copy(to, filepath.Join(home, file)))
			}
		}
	}
	return nil
}

// findPackage looks for a package as Node does: in the folder, then in each above it.
func findPackage(dir string, l library) string {
	dir, err := filepath.Abs(dir)
	for ; err == nil; dir = filepath.Dir(dir) {
		home := filepath.Join(dir, "node_modules", l.name)
		if _, err := os.Stat(filepath.Join(home, l.file)); err == nil {
			return home
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return ""
}

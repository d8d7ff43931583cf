// Package site makes the pages and downloads of a report from its results and
// chapters. It knows nothing of demography.
package site

import (
	"cmp"
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/parallel"
	"github.com/graunt/graunt/report/internal/result"
)

// Input is what a site is made from, beside the chapters and the theme in the project's folder.
type Input struct {
	Project *config.Project
	Results []*result.Result
	// Changes, if not nil, says what differs from an earlier edition. It becomes changes.html.
	Changes *result.Result
	// Permanent is the address to cite, where that is not the site's own.
	Permanent string
	// Version is that of the program, for the manifest.
	Version string
}

type site struct {
	Input
	theme  *theme
	locale *locale.Locale
	byName map[string]*result.Result
	index  rowIndex

	front       *page   // the title page
	chapters    []*page // in order
	areas       []*page // made from the chapters that have `each`
	resultPages []*page
	pageOf      map[*result.Result]*page
	back        []*page // diagnostics and the like
	references  *page   // nil until a work is cited
	targets     map[string]*target
	cited       map[string]bool
	areaLinks   map[*result.Result]*areaIndex
	fragments   sync.Map // of HTML, by fragmentKey

	mutex sync.Mutex // guards files
	files map[string]output.File
}

// Plan resolves everything that can be wrong in the chapters, and returns the
// files of the site. Each is rendered only when it is written.
func Plan(in Input) ([]output.File, error) {
	s := &site{
		Input: in, byName: map[string]*result.Result{}, pageOf: map[*result.Result]*page{},
		targets: map[string]*target{}, cited: map[string]bool{}, areaLinks: map[*result.Result]*areaIndex{}, files: map[string]output.File{},
	}
	for _, r := range in.Results {
		s.byName[r.Name] = r
	}
	if err := s.loadTheme(); err != nil {
		return nil, err
	}
	var errs diag.List
	errs.Add(s.copyLibraries())
	s.planResults()
	errs.Add(s.planChapters())
	if errs.Len() > 0 {
		return nil, errs.Err()
	}
	s.showResults()
	s.planBackMatter()
	for _, p := range s.pages() {
		s.add(output.File{Path: p.Path, Write: func(w io.Writer) error { return s.writePage(w, p) }})
	}
	s.planDownloads()
	return s.listFiles(), nil
}

// pages returns every page that has the theme's layout.
func (s *site) pages() []*page {
	return slices.Concat([]*page{s.front}, s.chapters, s.areas, s.resultPages, s.back)
}

func (s *site) add(f output.File) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.files[f.Path] = f
}

func (s *site) copyFile(path, from string) {
	s.add(output.File{Path: path, Write: func(w io.Writer) error {
		f, err := os.Open(from)
		if err != nil {
			return err
		}
		defer f.Close()
		_, err = io.Copy(w, f)
		return err
	}})
}

// listFiles adds the manifest and returns the files, the downloads first as they take longest.
func (s *site) listFiles() []output.File {
	paths := []string{output.Manifest}
	for path := range s.files {
		paths = append(paths, path)
	}
	slices.Sort(paths)
	s.add(output.File{Path: output.Manifest, Write: func(w io.Writer) error { return s.writeManifest(w, paths) }})
	files := make([]output.File, len(paths))
	for i, path := range paths {
		files[i] = s.files[path]
	}
	rank := func(f output.File) int {
		if strings.HasPrefix(f.Path, "data/") || f.Path == printPath {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(files, func(a, b output.File) int { return cmp.Compare(rank(a), rank(b)) })
	return files
}

// inParallel calls do for each item, and returns the errors in the items' order.
func inParallel[T any](items []T, do func(i int, item T) error) error {
	failures := make([]error, len(items))
	var errs diag.List
	errs.Add(parallel.Each(context.Background(), items, func(i int, item T) error { failures[i] = do(i, item); return nil }))
	for _, err := range failures {
		errs.Add(err)
	}
	return errs.Err()
}

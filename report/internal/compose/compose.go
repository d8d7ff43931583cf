// Package compose makes a book from a project's results and chapters. It runs
// the directives, numbers what they show, resolves references, and words the
// generated pages in one language. It knows nothing of demography or of formats.
package compose

import (
	"context"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/parallel"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Input is what a book is made from, beside the chapters in the project's folder.
// It is only read, so books in several languages may share it.
type Input struct {
	Project *config.Project
	Results []*result.Result
	// Changes, if not nil, says what differs from an earlier edition. It becomes the page [ChangesPage].
	Changes *result.Result
	// Permanent is the address to cite, where that is not the site's own.
	Permanent string
	// Folder, in a site's further language, is the name of the folder within [ContentDir] that
	// has its chapters. Its book lies in a folder of the first, and shares that one's downloads.
	Folder string
}

// ChangesPage is the name of the page that says what differs from an earlier edition.
const ChangesPage = "changes"

type composer struct {
	Input
	locale       *locale.Locale
	byName       map[string]*result.Result
	subjects     map[*result.Result]*book.Subject
	leftOut      map[*result.Result]*tidy.Table // the keys of the groups that are not available
	index        rowIndex
	firstLayouts sync.Map // *tabular.Layout by *markdown.Directive, on the pages of areas

	book       *book.Book
	front      *chapter
	chapters   []*chapter // in order
	areas      []*chapter // made from the chapters that have `each`
	areaPages  map[*result.Result]*areaIndex
	references *book.Page // nil until a work is cited
	targets    map[string]*target
	cited      map[string]bool

	mutex sync.Mutex // guards files
	files map[string]book.File
}

// Book composes the book in a language. It reports all that is wrong in the chapters.
func Book(in Input, l *locale.Locale) (*book.Book, error) {
	c := &composer{
		Input: in, locale: l, book: &book.Book{},
		byName: map[string]*result.Result{}, subjects: map[*result.Result]*book.Subject{},
		leftOut: map[*result.Result]*tidy.Table{}, areaPages: map[*result.Result]*areaIndex{},
		targets: map[string]*target{}, cited: map[string]bool{}, files: map[string]book.File{},
	}
	var errs diag.List
	errs.Add(c.runTitles())
	c.entitleResults()
	c.nameSubjects()
	if c.Changes != nil {
		c.newSubject(c.Changes, ChangesPage)
	}
	if errs.Add(c.composeChapters()); errs.Len() > 0 {
		return nil, errs.Err()
	}
	if err := inParallel(c.Results, func(r *result.Result) error { c.composeSubject(r); return nil }); err != nil {
		return nil, err
	}
	c.composeBack()
	c.composeTitlePage()
	for _, p := range c.book.Body() {
		p.Bound = true
	}
	c.addDownloads()
	for _, path := range slices.Sorted(maps.Keys(c.files)) {
		c.book.Files = append(c.book.Files, c.files[path])
	}
	return c.book, nil
}

// composeBack adds the pages that follow the body of the book.
func (c *composer) composeBack() {
	back := []*book.Page{c.diagnosticsPage()}
	if c.Changes != nil {
		back = append(back, c.subjects[c.Changes].Page)
		c.composeSubject(c.Changes)
	}
	back = append(back, c.downloadsPage())
	if c.references != nil {
		c.composeReferences()
		back = append(back, c.references)
	}
	c.book.Back = append(back, c.glossaryPage())
}

// say returns a sentence or a heading in the language of the book.
func (c *composer) say(format msg.Key, args ...any) string {
	return msg.T(format, args...).In(c.locale)
}

func (c *composer) addFile(path string, write func(w io.Writer) error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.files[path] = book.File{Path: path, Write: write}
}

// inParallel calls do for each item, and returns the errors in the items' order.
func inParallel[T any](items []T, do func(item T) error) error {
	failures := make([]error, len(items))
	var errs diag.List
	errs.Add(parallel.Each(context.Background(), items, func(i int, item T) error {
		failures[i] = do(item)
		return nil
	}))
	for _, err := range failures {
		errs.Add(err)
	}
	return errs.Err()
}

package publish

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/site"
)

// cataloguePath is the file on the branch that keeps the order of the editions.
const cataloguePath = "editions/editions.json"

// A catalogue is the names of the editions on the branch, newest first.
type catalogue []string

// slug returns an edition's name as that of its folder: "2023/24" gives "2023-24".
func slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) && r != '.'
	})
	return strings.Trim(strings.Join(words, "-"), ".-")
}

// folderOf returns the permanent place of an edition on the branch.
func folderOf(name string) string { return "editions/" + slug(name) + "/" }

func escape(path string) string { return (&url.URL{Path: path}).EscapedPath() }

// catalogue lists the editions that the branch holds. The folders decide which
// there are, so one can be withdrawn or restored with git alone.
func (b *branch) catalogue(ctx context.Context) (catalogue, error) {
	var c catalogue
	if text, err := b.read(ctx, cataloguePath); err == nil && json.Unmarshal(text, &c) != nil {
		c = nil // the names give the order again
	}
	c = slices.DeleteFunc(c, func(name string) bool { return !b.has(folderOf(name) + output.Manifest) })
	for _, path := range slices.Sorted(maps.Keys(b.files)) {
		parts := strings.Split(path, "/")
		if len(parts) != 3 || parts[0] != "editions" || parts[2] != output.Manifest || c.find(parts[1]) >= 0 {
			continue
		}
		folder := strings.TrimSuffix(path, output.Manifest)
		if e, err := b.site(ctx, folder); err != nil {
			return nil, err
		} else if e != nil && folderOf(e.Edition) == folder {
			c = c.with(e.Edition)
		}
	}
	return c, nil
}

// find returns the place of the edition with the same folder as this one, or -1.
func (c catalogue) find(name string) int {
	return slices.IndexFunc(c, func(other string) bool { return slug(other) == slug(name) })
}

// with returns the catalogue with an edition in it. One that is there keeps
// its place; a new one goes first, unless its name shows it to be older.
func (c catalogue) with(name string) catalogue {
	c = slices.Clone(c)
	if i := c.find(name); i >= 0 {
		c[i] = name
		return c
	}
	at := 0
	for i, other := range c {
		if older(name, other) {
			at = i + 1
		}
	}
	return slices.Insert(c, at, name)
}

// files returns the catalogue itself, and the switcher's list for the root and for each edition.
func (c catalogue) files() []output.File {
	files := []output.File{
		{Path: cataloguePath, Write: func(w io.Writer) error { return json.NewEncoder(w).Encode(c) }},
		c.switcher("", "editions/", 0),
	}
	for i, name := range c {
		files = append(files, c.switcher(folderOf(name), "../", i))
	}
	return files
}

// switcher returns the list for the site in a folder, from which the editions are reached by a way.
func (c catalogue) switcher(folder, way string, current int) output.File {
	type entry struct {
		Name    string `json:"name"`
		Href    string `json:"href"`
		Current bool   `json:"current"`
	}
	entries := make([]entry, len(c))
	for i, name := range c {
		entries[i] = entry{name, way + escape(slug(name)) + "/", i == current}
	}
	return output.File{Path: folder + site.EditionsPath, Write: func(w io.Writer) error {
		list, err := json.Marshal(entries)
		if err == nil {
			_, err = fmt.Fprintf(w, "window.grauntEditions = %s;\n", list)
		}
		return err
	}}
}

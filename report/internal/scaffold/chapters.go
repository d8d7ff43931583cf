package scaffold

import (
	"bytes"
	"embed"
	"io/fs"
	"path"
	"strings"
	"text/template"

	"github.com/graunt/graunt/report/internal/tidy"
)

// The chapters are templates within [[ ]], which leave a report's own directives as they are.
//
//go:embed chapters
var chapterTemplates embed.FS

var chapterFuncs = template.FuncMap{
	"cap": tidy.Capitalise, "yaml": scalar,
	"final": func(sexes []sex) sex { return sexes[len(sexes)-1] },
	// comma is what stands before the item at a place in a list.
	"comma": func(place int, items []int) string {
		switch place {
		case 0:
			return ""
		case len(items) - 1:
			return " and "
		}
		return ", "
	},
}

// chapters returns those that the outline supports, as Markdown of public directives alone.
func (o *outline) chapters() ([]file, error) {
	names, err := fs.Glob(chapterTemplates, "chapters/*.md")
	if err != nil {
		return nil, err
	}
	var files []file
	for _, name := range names {
		t, err := template.New(path.Base(name)).Delims("[[", "]]").Funcs(chapterFuncs).ParseFS(chapterTemplates, name)
		if err != nil {
			return nil, err
		}
		var text bytes.Buffer
		if err := t.Execute(&text, o); err != nil {
			return nil, err
		}
		if content := strings.TrimSpace(text.String()); content != "" {
			files = append(files, file{path: "content/" + t.Name(), content: []byte(content + "\n"), optional: true})
		}
	}
	return files, nil
}

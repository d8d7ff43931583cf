package site

import (
	"bytes"
	"cmp"
	"errors"
	"html/template"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/textfile"
	"github.com/graunt/graunt/report/internal/tidy"
)

// ContentDir is the folder of a project's chapters.
const ContentDir = "content"

// frontFile is the chapter that stands on the title page.
const frontFile = "index.md"

// reserved are the names at the root of a site that a chapter cannot have.
var reserved = []string{"index", "diagnostics", "results", "references", "glossary", "search", "print", "changes", "404"}

// reservedFolders are those that the pages of areas cannot have.
var reservedFolders = []string{"analyses", "datasets", "data", "figures", "assets", "files", "editions"}

var leadingNumber = lazy.Regexp(`^\d+[a-z]?[-_. ]+`)

// planChapters reads the chapters, numbers what is in them, and resolves their holes.
func (s *site) planChapters() error {
	s.front = &page{Path: "index.html", Title: s.Project.Site.Title, Description: s.Project.Site.Description, body: s.frontBody}
	pages, err := s.readChapters()
	var errs diag.List
	errs.Add(err)
	errs.Add(s.nameChapters(pages))
	if errs.Len() > 0 {
		return errs.Err()
	}
	written := slices.DeleteFunc(slices.Concat([]*page{s.front}, s.chapters), func(p *page) bool { return p.doc == nil })
	for _, p := range s.chapters {
		if p.doc.Front.Each != "" {
			errs.Add(s.planAreas(p))
			written = slices.DeleteFunc(written, func(other *page) bool { return other == p })
		}
	}
	written = append(written, s.areas...)
	errs.Add(inParallel(written, func(_ int, p *page) error { return s.fillDirectives(p) }))
	for _, p := range s.chapters {
		errs.Add(s.declareChapter(p))
	}
	for _, p := range written {
		errs.Add(s.declareTargets(p))
	}
	for _, p := range written {
		errs.Add(s.fillReferences(p))
	}
	return errs.Err()
}

func (s *site) readChapters() ([]*page, error) {
	entries, err := os.ReadDir(s.Project.Path(ContentDir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Errorf(diag.Pos{File: s.Project.Name(ContentDir)}, "%s", textfile.Problem(err))
	}
	var pages []*page
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && strings.EqualFold(path.Ext(name), ".md") && !strings.HasPrefix(name, ".") {
			pages = append(pages, &page{file: path.Join(ContentDir, name)})
		}
	}
	parser := markdown.NewParser(s.Project.Site.RawHTML)
	err = inParallel(pages, func(_ int, p *page) error {
		text, err := textfile.Read(s.Project.Path(p.file), s.Project.Name(p.file))
		if err == nil {
			p.doc, err = parser.Parse(text, s.Project.Name(p.file))
		}
		if p.doc != nil && p.doc.Front.Draft {
			p.doc = nil
			return nil
		}
		return err
	})
	return slices.DeleteFunc(pages, func(p *page) bool { return p.doc == nil }), err
}

func (s *site) nameChapters(pages []*page) error {
	var errs diag.List
	owners := map[string]string{}
	for _, p := range pages {
		front, base := p.doc.Front, path.Base(p.file)
		if base == frontFile {
			s.front.doc, s.front.file = p.doc, p.file
			continue
		}
		stem := strings.TrimSuffix(base, path.Ext(base))
		short := leadingNumber().ReplaceAllString(stem, "")
		name := front.Slug
		if name == "" { // a name that is taken keeps its number, or else is marked as a chapter's
			names := []string{slug(short), slug(stem), "chapter-" + slug(stem)}
			name = names[max(slices.IndexFunc(names, func(n string) bool {
				return config.CheckName(n, diag.Pos{}) == nil && owners[n] == "" && !slices.Contains(reserved, n)
			}), 0)]
		}
		pos := p.doc.Places.At("slug")
		switch lower := strings.ToLower(name); {
		case slices.Contains(reserved, lower) || front.Each != "" && slices.Contains(reservedFolders, lower):
			errs.Addf(pos, "the site needs the name %q for itself; give the chapter another slug", name)
		case owners[lower] != "":
			errs.Addf(pos, "%s has the address %s.html too; give one of them another slug", owners[lower], name)
		default:
			owners[lower] = p.file
			errs.Add(config.CheckName(name, pos))
		}
		p.Path, p.Number = name+".html", strconv.Itoa(len(s.chapters)+1)
		p.Title = cmp.Or(front.Title, tidy.Capitalise(strings.NewReplacer("-", " ", "_", " ").Replace(cmp.Or(short, stem))))
		p.Description, p.Part = front.Description, front.Part
		p.body = s.chapterBody(p)
		s.chapters = append(s.chapters, p)
	}
	return errs.Err()
}

// slug makes any label safe as the name of a file.
func slug(label string) string {
	words := strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) })
	joined := []rune(strings.Join(words, "-"))
	return string(joined[:min(len(joined), 60)])
}

// prose adds a chapter's text with its holes filled.
func (p *page) prose(out *bytes.Buffer, v view) error {
	for i, part := range p.doc.Parts {
		out.WriteString(part.HTML)
		if p.fills[i] == nil {
			continue
		}
		if err := p.fills[i](out, v); err != nil {
			return err
		}
	}
	return nil
}

// chapterData is what chapter.html is given.
type chapterData struct {
	view
	Page, Parent *page
	Text         template.HTML
}

func (s *site) chapterBody(p *page) fill {
	return func(out *bytes.Buffer, v view) error {
		content := p.prose
		if p.fills == nil { // the chapter lists its areas
			content = s.exhibitFill(p.Exhibits[0])
		}
		text := borrow()
		defer release(text)
		if err := content(text, v); err != nil {
			return err
		}
		w := s.theme.splicer(out)
		return s.theme.execute(w, "chapter.html", chapterData{v, p, p.parent, w.hold(text.Bytes())})
	}
}

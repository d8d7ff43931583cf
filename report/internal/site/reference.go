package site

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/markdown"
)

// A target is something that @id can refer to.
type target struct {
	name   string // "Table 3.1"
	page   *page
	anchor string
	pos    diag.Pos
}

var validID = lazy.Regexp(`^[\pL\pN]([\pL\pN_-]*[\pL\pN])?$`)

func (s *site) declare(p *page, id string, t target) error {
	targets := s.targets
	if p.targets != nil {
		targets = p.targets
	}
	switch first := targets[id]; {
	case !validID().MatchString(id):
		return diag.Errorf(t.pos, "the id %q cannot be referred to; use letters, digits and hyphens", id)
	case first != nil:
		return diag.Errorf(t.pos, "the id %q is already used at %s; rename one of the two", id, first.pos)
	}
	t.page, targets[id] = p, &t
	return nil
}

func (s *site) declareChapter(p *page) error {
	if p.doc.Front.ID == "" {
		return nil
	}
	id := "sec-" + strings.TrimPrefix(p.doc.Front.ID, "sec-")
	return s.declare(p, id, target{name: s.locale.T("Chapter") + " " + p.Number, pos: p.doc.Places.At("id")})
}

func (s *site) declareTargets(p *page) error {
	var errs diag.List
	for _, e := range p.Exhibits {
		if id := e.anchor(); id != "" {
			errs.Add(s.declare(p, id, target{name: e.Name, anchor: id, pos: e.pos}))
		}
	}
	for i, section := range p.Sections {
		name := section.Title
		if section.Number != "" {
			name = s.locale.T("Section") + " " + section.Number
		}
		if strings.HasPrefix(section.ID, "sec-") {
			errs.Add(s.declare(p, section.ID, target{name: name, anchor: section.ID, pos: p.doc.Headings[i].Pos}))
		}
	}
	n := 0
	for i, part := range p.doc.Parts {
		if eq, ok := part.Hole.(*markdown.Equation); ok {
			n++
			number := strings.TrimPrefix(p.Number+"."+strconv.Itoa(n), ".")
			errs.Add(s.declare(p, eq.ID, target{name: s.locale.T("Equation") + " " + number, anchor: eq.ID, pos: eq.Pos}))
			p.fills[i] = inline(func(v view) string {
				return `<span class="equation" id="` + html.EscapeString(v.Prefix+eq.ID) + `">(` + number + ")</span>"
			})
		}
	}
	return errs.Err()
}

// fillReferences resolves the holes that point elsewhere.
func (s *site) fillReferences(p *page) error {
	var errs diag.List
	for i, part := range p.doc.Parts {
		var err error
		switch hole := part.Hole.(type) {
		case *markdown.Reference:
			p.fills[i], err = s.reference(p, hole)
			errs.Add(diag.Prefix(err, hole.Pos, ""))
		case *markdown.Link:
			p.fills[i], err = s.localLink(p, hole.Destination)
			errs.Add(diag.Prefix(err, hole.Pos, ""))
		}
	}
	return errs.Err()
}

func (s *site) reference(p *page, ref *markdown.Reference) (fill, error) {
	targets := make([]*target, len(ref.Items))
	cites := false
	for i, item := range ref.Items {
		if targets[i] = cmp.Or(p.targets[item.Key], s.targets[item.Key]); targets[i] != nil {
			continue
		}
		if targets[i] = s.cite(item.Key, ref.Bracketed); targets[i] == nil {
			return nil, s.unknownReference(p, item.Key)
		}
		cites = true
	}
	return inline(func(v view) string {
		parts := make([]string, len(targets))
		for i, t := range targets {
			text := html.EscapeString(t.name)
			if !ref.Plain {
				text = `<a class="reference" href="` + html.EscapeString(s.href(v, t.page, t.anchor)) + `">` + text + "</a>"
			}
			parts[i] = html.EscapeString(ref.Items[i].Before) + text + html.EscapeString(ref.Items[i].After)
		}
		if cites && ref.Bracketed {
			return "(" + strings.Join(parts, "; ") + ")"
		}
		return strings.Join(parts, "; ")
	}), nil
}

func (s *site) unknownReference(p *page, key string) error {
	known := slices.Concat(slices.Sorted(maps.Keys(p.targets)), slices.Sorted(maps.Keys(s.targets)), s.Project.References.Keys())
	advice := `list the work under references in config.yaml, or write \@ for a plain @`
	if kind, id, _ := strings.Cut(key, "-"); kind == "tbl" || kind == "fig" {
		advice = "give the directive id=" + id
	} else if kind == "sec" || kind == "eq" {
		advice = "mark the place with {#" + key + "}"
	}
	if suggestion := diag.Suggest(key, known); strings.HasSuffix(suggestion, "?") {
		advice = suggestion
	}
	return fmt.Errorf("@%s refers to nothing; %s", key, advice)
}

// localLink resolves an address within the project: a chapter, a page or a
// download of the site, or a file beside the chapters, which is then copied in.
func (s *site) localLink(from *page, destination string) (fill, error) {
	address, err := url.Parse(destination)
	if err != nil || destination == "" {
		return nil, fmt.Errorf("the address %q is not understood; correct it", destination)
	}
	name, to := strings.TrimPrefix(path.Clean("./"+address.Path), "./"), from
	if address.Path != "" {
		to = s.findPage(name)
	}
	var href func(v view) string
	switch {
	case to == nil && (slices.Contains(reserved, strings.TrimSuffix(name, ".html")) && path.Ext(name) == ".html" || s.isDownload(name)):
		href = func(v view) string { return v.Root + (&url.URL{Path: name, Fragment: address.Fragment}).String() }
	case to == nil:
		file, err := s.attach(name)
		if err != nil {
			return nil, err
		}
		href = func(v view) string { return v.Root + (&url.URL{Path: file, Fragment: address.Fragment}).String() }
	case address.Fragment != "" && to.doc != nil && !s.Project.Site.RawHTML && !slices.Contains(to.anchors(), address.Fragment):
		return nil, fmt.Errorf("%s has no place #%s; %s", to.file, address.Fragment, diag.Suggest(address.Fragment, to.anchors()))
	default:
		href = func(v view) string { return s.href(v, to, address.Fragment) }
	}
	return inline(func(v view) string { return html.EscapeString(href(v)) }), nil
}

func (s *site) findPage(name string) *page {
	for _, pages := range [][]*page{{s.front}, s.chapters, s.resultPages, s.areas} {
		for _, p := range pages {
			if p.Path == name || p.file == ContentDir+"/"+name {
				return p
			}
		}
	}
	return nil
}

func (p *page) anchors() []string {
	var ids []string
	for _, section := range p.Sections {
		ids = append(ids, section.ID)
	}
	for _, e := range p.Exhibits {
		ids = append(ids, e.ID)
	}
	for _, part := range p.doc.Parts {
		if eq, ok := part.Hole.(*markdown.Equation); ok {
			ids = append(ids, eq.ID)
		}
	}
	return ids
}

// attach copies a file from the content folder into the site, and returns its path there.
func (s *site) attach(name string) (string, error) {
	if path.Ext(name) == ".md" {
		return "", fmt.Errorf("there is no chapter %s; correct the link", name)
	}
	if !filepath.IsLocal(name) {
		return "", fmt.Errorf("%s lies outside the folder %s, so it cannot be published; move it there", name, ContentDir)
	}
	root, err := os.OpenRoot(s.Project.Path(ContentDir))
	if err != nil {
		return "", err
	}
	defer root.Close()
	if info, err := root.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "", errors.New("there is no page or file " + name + " within the folder " + ContentDir + "; correct the link, or add the file")
	}
	s.copyFile("files/"+name, s.Project.Path(ContentDir+"/"+name))
	return "files/" + name, nil
}

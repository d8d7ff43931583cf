package markdown

import (
	"bytes"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
)

// Front is a chapter's front matter.
type Front struct {
	Title       string   `yaml:"title" doc:"The title; by default the first heading."`
	Description string   `yaml:"description" doc:"A sentence for the contents and for search engines."`
	Slug        string   `yaml:"slug" doc:"The name of the page; by default the file's, less its leading number."`
	ID          string   `yaml:"id" doc:"Lets @sec-ID refer to the chapter."`
	Part        string   `yaml:"part" doc:"Starts a part of the book with this title."`
	Draft       bool     `yaml:"draft" doc:"Leaves the chapter out."`
	Each        string   `yaml:"each" doc:"An analysis; the chapter becomes a page for each of its areas."`
	By          []string `yaml:"by" doc:"With each, the columns that name an area; by default all but sex and year."`
}

// frontMatter reads the front matter, and blanks it out so that lines keep their numbers.
func (s *state) frontMatter() error {
	front, end := []byte(nil), 0
	if first, rest, _ := bytes.Cut(s.source, []byte("\n")); string(bytes.TrimSpace(first)) == "---" {
		at := len(first) + 1
		for line := range bytes.Lines(rest) {
			if string(bytes.TrimSpace(line)) == "---" {
				front, end = s.source[len(first):at], at+len(line)
				break
			}
			at += len(line)
		}
		if end == 0 {
			return diag.Errorf(s.pos(0), "the front matter never ends; close it with a line of ---")
		}
	}
	s.source = append(bytes.Repeat([]byte("\n"), bytes.Count(s.source[:end], []byte("\n"))), s.source[end:]...)
	node, err := config.Parse(front, s.file)
	if err != nil {
		return err
	}
	var errs diag.List
	s.doc.Places, err = config.Decode(node, &s.doc.Front)
	errs.Add(err)
	s.doc.Legible = err == nil
	f := &s.doc.Front
	s.doc.title, err = ParsePhrase(f.Title, s.doc.Places.At("title"))
	errs.Add(err)
	s.doc.description, err = ParsePhrase(f.Description, s.doc.Places.At("description"))
	errs.Add(err)
	if HasDirective(f.Part) {
		errs.Addf(s.doc.Places.At("part"), "part is plain text and cannot hold a directive; move that into the title")
	}
	return errs.Err()
}

package site

import (
	"encoding/xml"
	"html"
	"io"
	"strings"

	"github.com/graunt/graunt/report/internal/output"
)

// EditionsPath is the script that lists a site's editions, for the switcher. A
// build leaves the list empty and publishing fills it, newest first, with
// {"name", "href" (from this site's root, ending in a slash), "current"}.
const EditionsPath = "editions.js"

// planHosting adds the files that hosts and search engines look for.
func (s *site) planHosting() {
	s.add(output.Bytes(".nojekyll", nil))
	s.add(output.Bytes(EditionsPath, []byte("window.grauntEditions = [];\n")))
	s.add(output.File{Path: "404.html", Write: func(w io.Writer) error {
		return s.theme.execute(w, "404.html", &s.Project.Site)
	}})
	if s.Project.Site.URL != "" {
		s.add(output.File{Path: "sitemap.xml", Write: s.writeSitemap})
	}
}

func (s *site) writeSitemap(w io.Writer) error {
	var out strings.Builder
	out.WriteString(xml.Header + `<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">` + "\n")
	for _, p := range s.pages {
		out.WriteString("<url><loc>" + html.EscapeString(s.publicURL(p)) + "</loc></url>\n")
	}
	_, err := io.WriteString(w, out.String()+"</urlset>\n")
	return err
}

// publicURL returns a page's public address, or "" when the site has none.
func (s *site) publicURL(p *page) string {
	if s.Project.Site.URL == "" {
		return ""
	}
	return strings.TrimSuffix(s.Project.Site.URL, "/") + "/" + strings.TrimPrefix(p.Href(), "index.html")
}

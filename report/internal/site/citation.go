package site

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
)

// cite records that a work is cited, and returns where and how, or nil when there is no such work.
func (s *site) cite(key string, bracketed bool) *target {
	work, ok := s.Project.References.Get(key)
	if !ok {
		return nil
	}
	if s.references == nil {
		s.references = &page{Path: "references.html", Title: s.locale.T("References"), body: s.referencesBody}
	}
	s.cited[key] = true
	surnames := make([]string, len(work.Authors))
	for i, author := range work.Authors {
		surnames[i], _, _ = strings.Cut(author, ",")
	}
	who, year := s.names(surnames), cmp.Or(work.Year, s.locale.T("no date"))
	if len(surnames) > 2 {
		who = s.locale.Fill("{1} and others", surnames[0])
	}
	name := who + " (" + year + ")"
	if bracketed {
		name = who + ", " + year
	}
	return &target{name: name, page: s.references, anchor: "ref-" + key}
}

// names joins some names as a sentence does: "A, B and C".
func (s *site) names(all []string) string {
	if n := len(all) - 1; n > 0 {
		return s.locale.Fill("{1} and {2}", strings.Join(all[:n], ", "), all[n])
	}
	return strings.Join(all, "")
}

type citedWork struct {
	config.Reference
	Key, Names string
}

// referencesData is what references.html is given.
type referencesData struct {
	view
	Works []citedWork
}

func (s *site) referencesBody(out *bytes.Buffer, v view) error {
	data := referencesData{view: v}
	for _, e := range s.Project.References {
		if s.cited[e.Key] {
			data.Works = append(data.Works, citedWork{e.Value, e.Key, s.names(e.Value.Authors)})
		}
	}
	slices.SortStableFunc(data.Works, func(a, b citedWork) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.Names), strings.ToLower(b.Names)), cmp.Compare(a.Year, b.Year))
	})
	return s.theme.execute(out, "references.html", data)
}

package site

import (
	"bytes"
	"html/template"
	"strings"

	"github.com/graunt/graunt/report/internal/result"
)

// provenanceData is what provenance.html is given: how a result came to be.
type provenanceData struct {
	view
	*result.Result
	Page     *page
	Settings []setting
	Repairs  []repair
	More     int // repairs not listed
	Needs    []*page
}

type setting struct{ Name, Value string }

type repair struct{ Of, Text string }

const maxRepairs = 8

// provenanceHTML renders "How this was computed".
func (s *site) provenanceHTML(v view, r *result.Result) (template.HTML, error) {
	return s.once(fragmentKey{"provenance", s.pageOf[r], v.Root}, func(out *bytes.Buffer, v view) error {
		return s.theme.execute(out, "provenance.html", s.provenanceOf(v, r))
	})
}

func (s *site) provenanceOf(v view, r *result.Result) provenanceData {
	data := provenanceData{view: v, Result: r, Page: s.pageOf[r]}
	for _, option := range r.Options {
		data.Settings = append(data.Settings, setting{option.Name, readable(string(option.Value))})
	}
	for _, name := range r.Uses {
		data.Needs = append(data.Needs, s.pageOf[s.byName[name]])
	}
	// A repair made to an input is as much a part of the result as one of its own.
	seen := map[*result.Result]bool{}
	var visit func(r *result.Result)
	visit = func(r *result.Result) {
		if seen[r] {
			return
		}
		seen[r] = true
		for _, c := range r.Checks {
			if c.Repair && len(data.Repairs) == maxRepairs {
				data.More++
			} else if c.Repair {
				data.Repairs = append(data.Repairs, repair{r.Name, c.Text().String()})
			}
		}
		for _, name := range r.Uses {
			visit(s.byName[name])
		}
	}
	visit(r)
	return data
}

// readable rewrites JSON in the manner of the configuration: {male: 20, female: 19}.
func readable(json string) string {
	var out strings.Builder
	quoted := false
	for i := 0; i < len(json); i++ {
		switch c := json[i]; {
		case c == '\\':
			out.WriteString(json[i : i+2])
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && (c == ',' || c == ':'):
			out.WriteString(string(c) + " ")
		default:
			out.WriteByte(c)
		}
	}
	return strings.NewReplacer(`\u003c`, "<", `\u003e`, ">", `\u0026`, "&", `\"`, `"`).Replace(out.String())
}

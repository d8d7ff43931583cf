package site

import (
	"errors"
	"fmt"
	"html"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/htmltable"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// settings are the keys that each directive reads itself. Any other key is a column to filter on.
var settings = map[string][]string{
	markdown.Value:  {"digits", "scale"},
	markdown.Table:  {"id", "caption", "note", "columns", "across", "digits", "scale", "search"},
	markdown.Figure: {"id", "caption", "note", "x", "log", "mark", "panels", "xlabel", "ylabel"},
}

// A call is a directive being resolved on a page.
type call struct {
	*markdown.Directive
	site       *site
	page       *page
	given      map[string]string
	conditions []tidy.Condition
	errs       diag.List
}

// fillDirectives resolves the holes that depend on no other page.
func (s *site) fillDirectives(p *page) error {
	var errs diag.List
	p.fills, p.Sections = make([]fill, len(p.doc.Parts)), p.numberSections()
	for i, part := range p.doc.Parts {
		switch hole := part.Hole.(type) {
		case markdown.IDPrefix:
			p.fills[i] = inline(func(v view) string { return html.EscapeString(v.Prefix) })
		case *markdown.Section:
			if number := p.Sections[hole.Index].Number; number != "" {
				p.fills[i] = fixed(`<span class="number">` + number + "</span> ")
			}
		case *markdown.Directive:
			var err error
			p.fills[i], err = s.newCall(p, hole).resolve()
			errs.Add(diag.Prefix(err, hole.Pos, hole.Name+": "))
		}
	}
	return errs.Err()
}

func (p *page) numberSections() []section {
	sections := make([]section, len(p.doc.Headings))
	var counts [2]int
	for i, h := range p.doc.Headings {
		sections[i] = section{Level: h.Level, ID: h.ID, Title: h.Text}
		switch {
		case p.Number == "":
		case h.Level == 2:
			counts = [2]int{counts[0] + 1, 0}
			sections[i].Number = fmt.Sprintf("%s.%d", p.Number, counts[0])
		case h.Level == 3 && counts[0] > 0:
			counts[1]++
			sections[i].Number = fmt.Sprintf("%s.%d.%d", p.Number, counts[0], counts[1])
		}
	}
	return sections
}

func (s *site) newCall(p *page, d *markdown.Directive) *call {
	c := &call{Directive: d, site: s, page: p, given: map[string]string{}}
	for _, param := range d.Params {
		if slices.Contains(settings[d.Name], param.Key) {
			c.given[param.Key] = param.Value
			continue
		}
		values := []string{param.Value}
		if !param.Quoted {
			values = strings.Split(param.Value, ",")
		}
		c.conditions = append(c.conditions, tidy.Condition{Column: strings.TrimPrefix(param.Key, "where."), Values: values, Pos: d.Pos})
	}
	return c
}

func (c *call) resolve() (fill, error) {
	if c.Name == markdown.Area {
		if c.page.area == nil {
			return nil, errors.New("this names the area of a page; set each in the front matter, or remove it")
		}
		return fixed(html.EscapeString(c.page.Title)), nil
	}
	switch n := len(c.Words); {
	case n == 0:
		return nil, errors.New("name an analysis or a dataset first")
	case n > 2:
		return nil, fmt.Errorf("%q is not understood; write settings as key=value, with quotes around a value that has spaces", c.Words[2])
	case n == 1 && c.Name == markdown.Value:
		return nil, fmt.Errorf("name the column too, as in {{< value %s ex age=0 >}}", c.Words[0])
	case n == 2 && c.Name == markdown.Table:
		return c.run(c.Words[0] + "." + c.Words[1])
	}
	return c.run(c.Words[0])
}

func (c *call) run(source string) (fill, error) {
	r, t, err := c.site.lookUp(source, c.Pos)
	switch {
	case err != nil:
	case c.Name == markdown.Value:
		return c.value(t)
	case c.Name == markdown.Table:
		err = c.table(r, t)
	default:
		err = c.figure(r, t)
	}
	if err != nil {
		// It keeps its place, so that references to it raise no errors of their own.
		c.page.Exhibits = append(c.page.Exhibits, &exhibit{exhibitData: exhibitData{Kind: c.Name, Page: c.page}, label: c.label()})
		return nil, err
	}
	return c.site.exhibitFill(c.page.Exhibits[len(c.page.Exhibits)-1]), nil
}

// lookUp finds "name" or "name.table".
func (s *site) lookUp(name string, pos diag.Pos) (*result.Result, *tidy.Table, error) {
	ref := config.ParseRef(name, pos)
	r := s.byName[ref.Name]
	if r == nil {
		return nil, nil, diag.Errorf(pos, "there is no analysis or dataset %q; %s", ref.Name, diag.Suggest(ref.Name, slices.Sorted(maps.Keys(s.byName))))
	}
	t, err := r.Table(ref.Table)
	return r, t, diag.Prefix(err, pos, "")
}

// rows returns the rows of a table that the directive, and the page's area, ask for.
func (c *call) rows(t *tidy.Table, conditions []tidy.Condition) (tidy.Group, error) {
	for _, condition := range conditions {
		if _, err := t.Find(condition.Column); err != nil {
			return tidy.Group{}, fmt.Errorf("%q is neither a setting nor a column; %s", condition.Column, diag.Suggest(condition.Column, slices.Concat(t.Names(), settings[c.Name])))
		}
	}
	return c.site.index.where(t, append(c.page.ownArea(t, conditions, c.Pos), conditions...))
}

func (c *call) number(key string, least, most float64) (float64, bool) {
	text, given := c.given[key]
	x, err := strconv.ParseFloat(text, 64)
	if given && (err != nil || !(x >= least && x <= most)) {
		c.errs.Addf(c.Pos, "%s must be a number from %g to %g, but is %q", key, least, most, text)
	}
	return x, given
}

func (c *call) flag(key string, fallback bool) bool {
	text, given := c.given[key]
	if given && text != "true" && text != "false" {
		c.errs.Addf(c.Pos, "%s must be true or false, but is %q", key, text)
	}
	return text == "true" || !given && fallback
}

func (c *call) list(key string) []string {
	return strings.FieldsFunc(c.given[key], func(r rune) bool { return r == ',' })
}

func (c *call) label() label {
	return label{id: c.given["id"], caption: c.given["caption"], note: c.given["note"], pos: c.Pos}
}

// format reads the settings digits and scale.
func (c *call) format() (opt htmltable.Options) {
	opt.Scale, _ = c.number("scale", 1e-12, 1e12)
	if digits, given := c.number("digits", 0, 15); given {
		opt.Digits = new(int(digits))
	}
	return opt
}

func (c *call) table(r *result.Result, t *tidy.Table) error {
	request := tableRequest{label: c.label(), Options: c.format(), searchable: c.flag("search", false)}
	request.Across = c.given["across"]
	if columns := c.list("columns"); len(columns) > 0 {
		request.Columns = columns
	}
	g, err := c.rows(t, c.conditions)
	if c.errs.Add(err); c.errs.Len() > 0 {
		return c.errs.Err()
	}
	return c.site.addTable(c.page, r, g, request)
}

func (c *call) value(t *tidy.Table) (fill, error) {
	column, err := t.Find(c.Words[1])
	c.errs.Add(err)
	format := c.format()
	g, err := c.rows(t, c.conditions)
	if c.errs.Add(err); c.errs.Len() > 0 {
		return nil, c.errs.Err()
	}
	row, l := g.Rows[0], c.site.locale
	if slices.ContainsFunc(g.Rows, func(other int) bool { return other != row && (!column.Key || !column.Same(row, other)) }) {
		differing := t.Varying(t.Keys(), g.Rows)
		if len(differing) == 0 {
			differing = t.Varying(t.Names(), g.Rows)
		}
		choices := make([]string, len(differing))
		for i, name := range differing {
			choices[i] = name + "=" + t.Column(name).Text(row)
		}
		return nil, fmt.Errorf("%d rows match, and a value needs one; choose it, as in %s", len(g.Rows), strings.Join(choices, " "))
	}
	if column.Key || column.Codes != nil {
		return fixed(html.EscapeString(column.Show(row, l))), nil
	}
	x, places := column.Num[row], column.Places(g.Rows)
	if format.Scale != 0 {
		x, places = x*format.Scale, htmltable.ScaledPlaces(places, format.Scale)
	}
	if math.IsNaN(x) {
		return nil, fmt.Errorf("%s is empty for %s; choose another row", column.Name, t.KeyAt(row, t.Keys()))
	}
	if format.Digits != nil {
		places = *format.Digits
	}
	text := l.Number(x, places)
	if c.InMath {
		text = strings.NewReplacer(",", "{,}", "−", "-", "\u00a0", `\,`, "\u202f", `\,`, "’", `\,`).Replace(text)
	}
	return fixed(html.EscapeString(text)), nil
}

package compose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tabular"
	"github.com/graunt/graunt/report/internal/tidy"
)

// askedChoosers reads the setting choose. Of the groupings that it names, each
// must be among those on offer in some layer, and those that vary are returned.
func (c *call) askedChoosers(rows []tidy.Group, onOffer func(layer int) []string) ([]string, error) {
	var keys, all []string
	for i := range rows {
		all = result.AppendNew(all, onOffer(i)...)
	}
	for _, asked := range c.list("choose") {
		i := slices.IndexFunc(all, func(name string) bool { return tidy.Fold(name) == tidy.Fold(asked) })
		switch {
		case i >= 0:
			varies := func(g tidy.Group) bool { return g.Table.Has(all[i]) && len(g.Firsts(all[i])) > 1 }
			if slices.ContainsFunc(rows, varies) {
				keys = result.AppendNew(keys, all[i])
			}
		case asked == "none":
		case all == nil:
			return nil, fmt.Errorf("there is no grouping to choose by, such as %q; remove choose", asked)
		default:
			return nil, fmt.Errorf("%q is no grouping that a reader can choose by here; %s", asked, diag.Suggest(asked, all))
		}
	}
	return keys, nil
}

// tableChoosers returns the keys that the directive names, or else those that save the table from being cut.
func (c *call) tableChoosers(r *result.Result, g tidy.Group, request tableRequest) ([]string, error) {
	if _, asked := c.given["choose"]; asked {
		return c.askedChoosers([]tidy.Group{g}, func(int) []string { return besideAcross(g.Table, request.Across) })
	}
	if !r.Downloads || request.searchable || len(g.Rows) <= maxLines {
		return nil, nil
	}
	keys := besideAcross(g.Table, cmp.Or(request.Across, g.Table.Across))
	if len(g.Firsts(keys...)) <= maxLines {
		return nil, nil
	}
	return withoutAxis(g, keys), nil
}

// besideAcross returns the keys of a table but the one that runs across it.
func besideAcross(t *tidy.Table, across string) []string {
	return slices.DeleteFunc(t.Keys(), func(name string) bool { return tidy.Fold(name) == tidy.Fold(across) })
}

// withoutAxis returns those of the keys that vary, but for the one that should head the lines, or nil.
func withoutAxis(g tidy.Group, keys []string) []string {
	keys = g.Table.Varying(keys, g.Rows)
	if len(keys) < 2 {
		return nil
	}
	axis := slices.Index(keys, g.Table.Axis())
	if axis < 0 {
		axis = len(keys) - 1
	}
	return slices.Delete(keys, axis, axis+1)
}

// tableChoices lets a reader pick among the groups of a table, which all have the columns of its layout.
func (c *composer) tableChoices(t book.Table, g tidy.Group, keys []string, caption func(string) string) *book.Choices {
	p := c.pickAmong(g, keys)
	p.Numbers *= len(g.Table.Values())
	return &book.Choices{Picker: p.Picker, Caption: caption(""), View: func(choice int, room *tabular.Room) book.View {
		one := t
		one.Layout = t.Of(p.group(choice, room.Rows()), room)
		return c.tableView(one, caption(p.words(choice, c)))
	}}
}

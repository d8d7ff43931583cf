package analysis

import (
	"slices"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/gazetteer"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// checkBoundaries holds each dataset of boundaries against the datasets that are about the same areas.
func (g *graph) checkBoundaries() {
	for _, n := range g.nodes {
		if n.result == nil || n.result.Boundaries == nil {
			continue
		}
		for _, other := range g.nodes {
			if r := other.result; r != nil && r.Kind == result.KindDataset && r.Boundaries == nil {
				m := gazetteer.Best(r.Tables[0], r.Tables[0].Areas(), n.result.Tables[0])
				if m.Sound() {
					n.result.Checks = append(n.result.Checks, checkNames(r.Name, m))
				}
			}
		}
		n.err = accept(n.result, n.accepted)
	}
}

// checkNames warns where names are left over on both sides, as a difference in spelling leaves them.
func checkNames(dataset string, m gazetteer.Match) result.Check {
	const most = 40
	c := result.Check{Name: "unmatched-areas"}
	c.Message = msg.T("%d {1|area|areas} of %q {1|has its boundary|have their boundaries}, found by the property %s.",
		msg.Count(len(m.Rows)), dataset, msg.Name(m.Listed))
	m.Unmatched = slices.DeleteFunc(m.Unmatched, cell.IsTotal)
	names := make([]msg.Text, len(m.Unmatched))
	for i, label := range m.Unmatched[:min(len(names), most)] {
		names[i] = msg.T("%q", label)
		if nearest := m.Nearest(label); nearest != "" {
			names[i] = msg.T("%q (perhaps %q)", label, nearest)
		}
	}
	if len(names) > 0 {
		c.Status, c.Message = result.Note, msg.Join(c.Message, msg.T("There is none for %s.", msg.Some(names, most)))
	}
	if len(m.Spare) > 0 {
		spare := make([]msg.Text, len(m.Spare))
		for i, name := range m.Spare {
			spare[i] = msg.T("%q", name)
		}
		c.Status, c.Message = result.Note, msg.Join(c.Message, msg.T("The data lack %s.", msg.Some(spare, most)))
	}
	if len(names) > 0 && len(m.Spare) > 0 {
		c.Status, c.Message = result.Warn, msg.Join(c.Message,
			msg.T("Where these are the same area, give the boundaries the name of the data with recode."))
	}
	return c
}

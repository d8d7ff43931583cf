package lifetables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/dataset/identity"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// try builds a group's table by other rules, and leaves no trace of it.
func (m *Maker) try(g tidy.Group, rules Rules) (Table, *Maker, error) {
	trial := &Maker{job: m.job.Trial(), rules: &rules, counts: m.counts, standards: m.standards, sexes: m.sexes,
		trial: true}
	trial.counts.Job = trial.job
	t, err := trial.Make(g)
	return t, trial, err
}

// curveCloses reports whether close: kannisto gives a group a table.
func (m *Maker) curveCloses(g tidy.Group) bool {
	if m.trial {
		return false
	}
	rules := *m.rules
	rules.Close = "kannisto"
	_, _, err := m.try(g, rules)
	return err == nil
}

// lacksPeopleFrom reports whether no age from row i on has anything to start from, though there are deaths.
func (s *schedule) lacksPeopleFrom(i int) bool {
	for k := i; k < len(s.Ages); k++ {
		if !s.isBlank(k) || !math.IsNaN(at(s.Exposure, k)) {
			return false
		}
	}
	return i > 0
}

// adviseYoungerAges returns the one error for data that give out at row i.
func (m *Maker) adviseYoungerAges(s *schedule, i int) error {
	wayOut, younger := "fill them in, or leave such groups out with where", s.Group
	if younger.Rows = younger.Rows[:i]; m.curveCloses(younger) {
		wayOut = fmt.Sprintf("fill them in, or extend the younger ages by a curve with where: "+
			"{age: %g-%g} and close: kannisto",
			s.Ages[0].Start, s.Ages[i].Start-1)
	}
	return s.errorf(i, "age %s has no value to start from, nor has any older one: a count, "+
		"rate or probability is missing; %s", s.Ages[i], wayOut)
}

// mostTried bounds the columns with no role that are tried in each.
const mostTried = 12

// A naming gives roles to columns that have none.
type naming struct {
	roles, names []string
	power        int
}

func (n naming) String() string {
	pairs := make([]string, len(n.roles))
	for i, role := range n.roles {
		name := n.names[i]
		if strings.ContainsAny(name, ",:{}[]#&*!|>'\"%@`") {
			name = strconv.Quote(name)
		}
		pairs[i] = role + ": " + name
	}
	text := "columns: {" + strings.Join(pairs, ", ") + "}"
	if n.power != 0 {
		text += fmt.Sprintf(" and units: {%s: per %.0f}", n.roles[0], math.Pow10(-n.power))
	}
	return text
}

// adviseColumns says how to go on from data with nothing to start from. It
// offers only the namings that give a table with the mortality of humans.
func (m *Maker) adviseColumns(s *schedule) string {
	if m.trial || m.advice != "" {
		return m.advice
	}
	found, counted := m.stackedCounts(s.Group)
	for _, n := range namings(s.Table) {
		// Deaths by age can pass for rates per 100,000, so what works as a count is not offered as a rate.
		isRate := n.roles[0] == "mx" || n.roles[0] == "qx"
		if isRate && slices.Contains(counted, n.names[0]) || !m.givesHumans(s.Group, n) {
			continue
		}
		if found = append(found, n.String()); !isRate {
			counted = append(counted, n.names...)
		}
	}
	hasPeople := input.AtRisk(s.Table) != ""
	switch {
	case len(found) == 1:
		m.advice = "their numbers give a plausible table with " + found[0]
	case len(found) > 1:
		m.advice = "choose by what they hold, as their numbers give a plausible table with " +
			strings.Join(found[:min(len(found), 4)], ", or with ")
	case s.Table.Has("deaths"):
		m.advice = "join a file of the population"
	case hasPeople:
		m.advice = "join a file of the deaths"
	default:
		m.advice = "if these are counts, name them with measure and join the other file; " +
			"graunt inspect shows how a file was read"
	}
	return m.advice
}

// stackedCounts looks for deaths and population that share the one column of values, under two labels of a
// grouping. It returns the namings of labels that work, and that column if it holds such counts.
func (m *Maker) stackedCounts(g tidy.Group) (found, counted []string) {
	free := freeColumns(g.Table)
	if len(free) != 1 || g.Table.Has("deaths") || input.AtRisk(g.Table) != "" {
		return nil, nil
	}
	for _, key := range g.Table.Keys("age", "sex", "year") {
		labels := g.Table.Column(key)
		if !labels.IsText() || len(labels.Levels) > mostTried {
			continue
		}
		parts := g.Table.Groups("age", key)[0].By(key)
		for _, deaths := range parts {
			for _, people := range parts {
				if !m.areCounts(deaths, people, free[0]) {
					continue
				}
				if counted = free; key == "source" { // two files, whose names are no labels in either
					continue
				}
				names := []string{labels.Text(deaths.Rows[0]), labels.Text(people.Rows[0])}
				found = append(found, naming{roles: []string{"deaths", "population"}, names: names}.String())
			}
		}
	}
	return found, counted
}

// areCounts reports whether the values of one group can be the deaths among those of another.
func (m *Maker) areCounts(deaths, people tidy.Group, values string) bool {
	if len(deaths.Rows) != len(people.Rows) {
		return false
	}
	t := deaths.Table.Take(deaths.Rows)
	t.Columns = append(t.Columns, people.Table.Take(people.Rows).Column(values).Renamed("population"))
	return m.givesHumans(t.Groups("age")[0], naming{roles: []string{"deaths"}, names: []string{values}})
}

// freeColumns returns the columns of numbers that have no role.
func freeColumns(t *tidy.Table) []string {
	var free []string
	for _, c := range t.Columns {
		if !c.Key && c.Num != nil && c.Unit == tidy.Unstated && c.Name != "projected" && len(free) < mostTried {
			free = append(free, c.Name)
		}
	}
	return free
}

// namings returns the ways in which the columns with no role could start a table.
func namings(t *tidy.Table) []naming {
	free := freeColumns(t)
	var all []naming
	for _, name := range free {
		switch {
		case t.Has("deaths"):
			all = append(all, naming{roles: []string{"population"}, names: []string{name}})
		case input.AtRisk(t) != "":
			all = append(all, naming{roles: []string{"deaths"}, names: []string{name}})
		default:
			for _, other := range free {
				all = append(all, naming{roles: []string{"deaths", "population"}, names: []string{name, other}})
			}
		}
	}
	for _, name := range free {
		for _, power := range []int{0, -3, -5} {
			all = append(all, naming{[]string{"mx"}, []string{name}, power},
				naming{[]string{"qx"}, []string{name}, power})
		}
	}
	return all
}

func (m *Maker) givesHumans(g tidy.Group, n naming) bool {
	t := g.Table.Take(g.Rows)
	for i, name := range n.names {
		c := t.Column(name)
		if c == nil {
			return false
		}
		c.Name = n.roles[i]
		floats.Scale(math.Pow10(n.power), c.Num)
		// Counts of deaths fall at the oldest ages, as no rate does.
		if last := c.Num[len(c.Num)-1]; (c.Name == "mx" || c.Name == "qx") && last < floats.Max(c.Num)/2 {
			return false
		}
	}
	named := t.All()
	named.Key = g.Key
	rules := *m.rules
	table, _, err := m.try(named, rules)
	if rules.Close = "kannisto"; err != nil {
		table, _, err = m.try(named, rules)
	}
	return err == nil && identity.IsHuman(table.Ages, table.M)
}

package tidy

import "slices"

// A Partition is the groups of [Group.By] in little memory, for where they are many and are used one at a time.
type Partition struct {
	whole  Group
	runs   []run   // in the order of their groups
	starts []int32 // where the runs of each group start, and where the last end
}

// Partition splits the group by the named columns, in order of first appearance.
func (g Group) Partition(names ...string) Partition {
	k := g.classifier(names)
	defer k.release()
	runs := k.runs(g.Rows)
	p := Partition{g, make([]run, len(runs)), make([]int32, len(k.firsts)+2)}
	for _, r := range runs {
		p.starts[r.place+2]++
	}
	for i := 2; i < len(p.starts); i++ {
		p.starts[i] += p.starts[i-1]
	}
	for _, r := range runs { // which moves each start to the next
		p.runs[p.starts[r.place+1]] = r
		p.starts[r.place+1]++
	}
	p.starts = p.starts[:len(k.firsts)+1]
	return p
}

// Len returns the number of groups.
func (p Partition) Len() int { return len(p.starts) - 1 }

// First returns the first row of a group.
func (p Partition) First(i int) int { return p.whole.Rows[p.runs[p.starts[i]].from] }

// Size returns how many rows a group has.
func (p Partition) Size(i int) (rows int) {
	for _, r := range p.runs[p.starts[i]:p.starts[i+1]] {
		rows += int(r.to - r.from)
	}
	return rows
}

// Group returns a group, with no key. If its rows lie apart, they are put together in room, which may be nil.
func (p Partition) Group(i int, room []int) Group {
	runs := p.runs[p.starts[i]:p.starts[i+1]]
	if r := runs[0]; len(runs) == 1 {
		return Group{Table: p.whole.Table, Rows: p.whole.Rows[r.from:r.to:r.to]}
	}
	room = slices.Grow(room[:0], p.Size(i))
	for _, r := range runs {
		room = append(room, p.whole.Rows[r.from:r.to]...)
	}
	return Group{Table: p.whole.Table, Rows: slices.Clip(room)}
}

package matching

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Blocker finds blocking sets: lines that together meet fewer opposite lines than their own number, so
// that no matching assigns them all (Hall, 1935).
//
// Given a largest matching, the lines that alternating paths reach from unassigned lines are such a set.
// Every opposite line that they meet is the partner of one of them, so they are short by as many lines as
// the search began with (König, 1931). A search takes time linear in the cells of the set.
type Blocker struct {
	unmet   work.Bitset
	members [2][]int32
	roots   []int32
}

// All returns the set reached from all unassigned lines of a side. It lasts until that side's next search.
func (b *Blocker) All(g Graph, m *Matching, side problem.Side) problem.Blocking {
	return b.reach(g, m, side, m.AppendUnassigned(b.members[side][:0], side))
}

// tries is how many unassigned lines of each side Small starts from.
const tries = 8

// Small makes set the smallest that it finds, for people to read. The matching must leave a row out.
func (b *Blocker) Small(g Graph, m *Matching, set *problem.Blocking) {
	set.Members = set.Members[:0]
	for side := range problem.Side(2) {
		if len(m.Mate[side]) > len(m.Mate[rowSide]) {
			continue
		}
		b.roots = m.AppendUnassigned(b.roots[:0], side)
		for _, root := range b.roots[:min(tries, len(b.roots))] {
			found := b.reach(g, m, side, append(b.members[side][:0], root))
			if len(set.Members) == 0 || len(found.Members) < len(set.Members) {
				*set = problem.Blocking{Side: side, Members: append(set.Members[:0], found.Members...)}
			}
		}
	}
}

func (b *Blocker) reach(g Graph, m *Matching, side problem.Side, members []int32) problem.Blocking {
	g.Index(side)
	partner := m.Mate[side.Opposite()]
	b.unmet.ResetFull(len(partner))
	for k := 0; k < len(members); k++ {
		known := len(members)
		members = g.AppendAmong(members, side, members[k], b.unmet)
		for at := known; at < len(members); at++ {
			members[at] = partner[members[at]]
		}
	}
	b.members[side] = members
	return problem.Blocking{Side: side, Members: members}
}

package matching

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Blocker finds blocking sets: k lines with fewer than k neighbours, so that no matching assigns them all (Hall,
// 1935). The difference is the set's deficiency.
//
// Start from some free lines of a maximum matching, and follow alternating paths. The lines reached on that side
// are a blocking set. Each of their neighbours is the partner of one of them, so the deficiency is the number of
// starting lines (König, 1931). A search takes time linear in the cells of the set.
type Blocker struct {
	searches [2]alternatingSearch
	roots    []int32
}

// alternatingSearch is a breadth-first search along alternating paths, from lines of one side.
type alternatingSearch struct {
	side problem.Side
	// members[:done] have been scanned, and unmet holds the opposite lines that are not their neighbours.
	members []int32
	done    int
	unmet   work.Bitset
	met     []int32
}

func (a *alternatingSearch) start(g Graph, m *Matching, side problem.Side, roots []int32) {
	g.Index(side)
	a.side, a.members, a.done = side, append(a.members[:0], roots...), 0
	a.unmet.ResetFull(len(m.Mate[side.Opposite()]))
}

func (a *alternatingSearch) ended() bool { return a.done == len(a.members) }

// advance reads the next layer of members.
func (a *alternatingSearch) advance(g Graph, m *Matching) {
	a.met, a.done = g.AppendAmong(a.met[:0], a.side, a.members[a.done:], a.unmet), len(a.members)
	partners := m.Mate[a.side.Opposite()]
	for _, line := range a.met {
		if partner := partners[line]; partner != None {
			a.members = append(a.members, partner)
		}
	}
}

// rowPreference is how many times smaller a set of columns must be to be preferred, as matrices are slow to
// read by their columns.
const rowPreference = 4

// Widest returns a set of maximum deficiency, which is the number of free rows, and the opposite lines that are not
// its neighbours. The matching must be maximum. Both results last until the next search.
//
// In a square graph the search from the free columns gives the same deficiency. The two searches alternate and the
// first to end wins, so that a few hard columns are reported rather than nearly all the rows.
func (b *Blocker) Widest(g Graph, m *Matching) (set problem.Blocking, unmet work.Bitset) {
	rows, columns := &b.searches[rowSide], &b.searches[columnSide]
	b.roots = m.AppendUnassigned(b.roots[:0], rowSide)
	rows.start(g, m, rowSide, b.roots)
	square := len(m.Mate[rowSide]) == len(m.Mate[columnSide])
	if square {
		b.roots = m.AppendUnassigned(b.roots[:0], columnSide)
		columns.start(g, m, columnSide, b.roots)
	}
	leader := rows
	for !leader.ended() {
		leader = rows
		if square && rowPreference*len(columns.members) < len(rows.members) {
			leader = columns
		}
		leader.advance(g, m)
	}
	return problem.Blocking{Side: leader.side, Members: leader.members}, leader.unmet
}

// smallSetTries is how many unassigned lines of each side Small starts from.
const smallSetTries = 8

// Small makes set the smallest blocking set that a few searches find, for people to read. The matching must be
// maximum, and leave a row free.
func (b *Blocker) Small(g Graph, m *Matching, set *problem.Blocking) {
	set.Members = set.Members[:0]
	for _, side := range problem.Sides {
		if len(m.Mate[side]) > len(m.Mate[rowSide]) {
			continue
		}
		b.roots = m.AppendUnassigned(b.roots[:0], side)
		for k := range min(smallSetTries, len(b.roots)) {
			search := &b.searches[side]
			for search.start(g, m, side, b.roots[k:k+1]); !search.ended(); {
				search.advance(g, m)
			}
			if len(set.Members) == 0 || len(search.members) < len(set.Members) {
				*set = problem.Blocking{Side: side, Members: append(set.Members[:0], search.members...)}
			}
		}
	}
}

package matching

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Blocker finds blocking sets: lines that together meet fewer opposite lines than their own number, so
// that no matching assigns them all (Hall, 1935).
//
// The lines that alternating paths reach from those that a largest matching leaves out are such a set. Every
// opposite line that they meet is the partner of one of them, so they are short by as many lines as the search
// began with (König, 1931). A search takes time linear in the cells of the set.
type Blocker struct {
	searches [2]alternation
	roots    []int32
}

// alternation is a breadth-first search along alternating paths, from lines of one side.
type alternation struct {
	side problem.Side
	// The cells of the first done members have been read, and they met the opposite lines that are not in unmet.
	members []int32
	done    int
	unmet   work.Bitset
	met     []int32
}

func (a *alternation) start(g Graph, m *Matching, side problem.Side, roots []int32) {
	g.Index(side)
	a.side, a.members, a.done = side, append(a.members[:0], roots...), 0
	a.unmet.ResetFull(len(m.Mate[side.Opposite()]))
}

func (a *alternation) ended() bool { return a.done == len(a.members) }

// advance reads the next layer of members.
func (a *alternation) advance(g Graph, m *Matching) {
	a.met, a.done = g.AppendAmong(a.met[:0], a.side, a.members[a.done:], a.unmet), len(a.members)
	partners := m.Mate[a.side.Opposite()]
	for _, line := range a.met {
		if partner := partners[line]; partner != None {
			a.members = append(a.members, partner)
		}
	}
}

// rowsPace is how many times smaller a set of columns must be to be preferred, as matrices are slow to
// read by their columns.
const rowsPace = 4

// Widest returns a set that is short by as many lines as a largest matching leaves rows out, and the opposite
// lines that it does not meet. Both last until the next search.
//
// In a square graph the lines reached from all free columns are short by as many. The two searches race, so
// that a few hard columns are named as such, and not as all the other rows.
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
		if square && rowsPace*len(columns.members) < len(rows.members) {
			leader = columns
		}
		leader.advance(g, m)
	}
	return problem.Blocking{Side: leader.side, Members: leader.members}, leader.unmet
}

// tries is how many unassigned lines of each side Small starts from.
const tries = 8

// Small makes set the smallest that it finds, for people to read. The matching must be a largest one, and
// leave a row out.
func (b *Blocker) Small(g Graph, m *Matching, set *problem.Blocking) {
	set.Members = set.Members[:0]
	for _, side := range problem.Sides {
		if len(m.Mate[side]) > len(m.Mate[rowSide]) {
			continue
		}
		b.roots = m.AppendUnassigned(b.roots[:0], side)
		for k := range min(tries, len(b.roots)) {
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

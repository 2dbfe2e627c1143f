package matching

import "assignq/internal/solver/work"

// pathSearch extends a matching of a Bits graph to a maximum one.
//
// It is the depth-first search with lookahead of Pothen and Fan (1990). The searches of a round share their visited
// columns, so a round takes one sweep of the graph, 64 cells a step, and every round but the last places a row. It
// departs from theirs in one way. A search that fails before any in its round has succeeded proves that its columns
// lead to no free one, so they are dropped for good. That is O(rows² × columns / 64) at worst, and a few rounds in
// practice.
type pathSearch struct {
	// Sets of columns: without a row; not yet dropped; and not yet visited in this round.
	free, live, unvisited work.Bitset
	// lookahead is how far each row has been searched for a free column.
	lookahead []int32
	roots     []int32
	path      []pathStep
}

// pathStep is a row on the path, and the column from which its search goes on.
type pathStep struct{ row, next int32 }

func (s *pathSearch) augment(g *Bits, m *Matching, placed func(row, column int32)) {
	s.free.ResetFull(g.lines[columnSide])
	s.live.ResetFull(g.lines[columnSide])
	for _, column := range m.Mate[rowSide] {
		if column != None {
			s.free.Remove(column)
		}
	}
	clear(work.Resize(&s.lookahead, g.lines[rowSide]))
	for s.roots = m.AppendUnassigned(s.roots[:0], rowSide); len(s.roots) > 0; {
		s.unvisited = append(s.unvisited[:0], s.live...)
		waiting, augmented := s.roots[:0], false
		for _, root := range s.roots {
			switch end := s.findPath(g, m, root); {
			case end != None:
				s.applyPath(m, end)
				if placed != nil {
					placed(root, end)
				}
				augmented = true
			case augmented:
				waiting = append(waiting, root)
			default:
				copy(s.live, s.unvisited)
			}
		}
		s.roots = waiting
	}
}

// findPath returns the free column at the end of a path from an unassigned row, or None.
func (s *pathSearch) findPath(g *Bits, m *Matching, root int32) int32 {
	for s.path = append(s.path[:0], pathStep{row: root}); len(s.path) > 0; {
		g.meter.Spend(16 + len(s.free)/4)
		top := &s.path[len(s.path)-1]
		if top.next == 0 {
			if end := g.Next(rowSide, top.row, s.lookahead[top.row], s.free); end != None {
				s.lookahead[top.row] = end + 1
				return end
			}
			s.lookahead[top.row] = int32(64 * len(s.free))
		}
		column := g.Next(rowSide, top.row, top.next, s.unvisited)
		if column == None {
			s.path = s.path[:len(s.path)-1]
			continue
		}
		top.next = column + 1
		s.unvisited.Remove(column)
		s.path = append(s.path, pathStep{row: m.Mate[columnSide][column]})
	}
	return None
}

func (s *pathSearch) applyPath(m *Matching, end int32) {
	s.free.Remove(end)
	s.unvisited.Remove(end)
	for k, column := len(s.path)-1, end; k >= 0; k-- {
		row := s.path[k].row
		former := m.Mate[rowSide][row]
		m.Link(row, column)
		column = former
	}
	m.Unassigned--
}

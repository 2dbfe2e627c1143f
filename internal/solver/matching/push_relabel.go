package matching

import (
	"math"

	"assignq/internal/solver/work"
)

// pushRelabel makes a matching of a Lists graph as large as it can be.
//
// It is the push-relabel method of Goldberg and Tarjan (1988), in the form that Kaya, Langguth, Manne and
// Uçar (2013) give it for matchings: double pushes, first in first out, and global relabelling. It departs
// from theirs in putting off the first global relabelling, which needs the columns' lists: on a well
// connected graph it ends without one. It takes O(rows × cells) at worst.
type pushRelabel struct {
	// label is at most the number of pairs on any alternating path from each column to a free one.
	label []int32
	// active holds the unassigned rows that may yet be placed.
	active []int32

	// The global relabelling's queue of columns, and the rows that it has met.
	queue []int32
	seen  work.Bitset

	// fetched keeps the compiler from dropping the reads of fetch.
	fetched int32
}

const (
	// unreachable is the label of a column from which no path leads to a free one.
	unreachable = math.MaxInt32 - 1
	// batch is how many lists are asked of memory at once.
	batch = 32
)

func (s *pushRelabel) augment(g *Lists, m *Matching, placed func(row, column int32)) {
	s.active = m.AppendUnassigned(s.active[:0], rowSide)
	work.Resize(&s.label, g.lines[columnSide])
	if !g.indexed[columnSide] {
		for column, row := range m.Mate[columnSide] {
			s.label[column] = min(row+1, 1)
		}
		s.push(g, m, 2*g.lines[rowSide], placed)
	}
	for len(s.active) > 0 {
		s.relabel(g, m)
		s.push(g, m, g.lines[rowSide]/2+1, placed)
	}
}

// push gives active rows their columns of least label, in turn, about so many times. A column's former row
// becomes active in the new one's place.
func (s *pushRelabel) push(g *Lists, m *Matching, pushes int, placed func(row, column int32)) {
	rows, label := g.Side(rowSide), s.label
	columnOf, rowOf := m.Mate[rowSide], m.Mate[columnSide]
	for pushes > 0 && len(s.active) > 0 {
		pushes -= len(s.active)
		waiting := s.active[:0]
		for k, row := range s.active {
			if k%batch == 0 {
				s.fetch(g, rows, s.active[k:min(k+batch, len(s.active))])
			}
			column, next := leastLabels(rows.Line(row), label)
			if column == None {
				continue
			}
			label[column] = min(next+1, unreachable)
			former := rowOf[column]
			columnOf[row], rowOf[column] = column, row
			if former != None {
				columnOf[former] = None
				waiting = append(waiting, former)
				continue
			}
			m.Unassigned--
			if placed != nil {
				placed(row, column)
			}
		}
		s.active = waiting
	}
}

// leastLabels returns the column of least label, or None if all are unreachable, and the next least label.
func leastLabels(columns, label []int32) (best, next int32) {
	first, second := uint64(unreachable)<<32, uint64(unreachable)<<32
	for _, column := range columns {
		key := uint64(label[column])<<32 | uint64(column)
		first, second = min(first, key), min(second, max(first, key))
	}
	if first>>32 == unreachable {
		return None, unreachable
	}
	return int32(first), int32(second >> 32)
}

// relabel makes the labels exact, by a breadth-first search from the free columns. It stops once it has
// met every active row, since no path that they need is longer.
func (s *pushRelabel) relabel(g *Lists, m *Matching) {
	columns, columnOf := g.Side(columnSide), m.Mate[rowSide]
	seen := s.seen.ResetEmpty(len(columnOf))
	work.Fill(s.label, unreachable)
	queue := m.AppendUnassigned(work.Resize(&s.queue, len(s.label)+1)[:0], columnSide)
	unmet, depth := len(s.active), int32(0)
	for done := 0; done < len(queue); depth++ {
		layer := queue[done:]
		done = len(queue)
		for k, column := range layer {
			if k%batch == 0 {
				s.fetch(g, columns, layer[k:min(k+batch, len(layer))])
			}
			s.label[column] = depth
			queue = appendUnseen(queue, columns.Line(column), seen)
		}
		// The rows just met give way to their columns.
		met := queue[done:]
		queue = queue[:done]
		for _, row := range met {
			if column := columnOf[row]; column != None {
				queue = append(queue, column)
			} else {
				unmet--
			}
		}
		if unmet == 0 {
			for column, label := range s.label {
				s.label[column] = min(label, depth+1)
			}
			return
		}
	}
}

// appendUnseen appends the lines that are not in seen, and adds them to it.
func appendUnseen(queue, lines []int32, seen work.Bitset) []int32 {
	for _, line := range lines {
		if !seen.Has(line) {
			seen.Add(line)
			queue = append(queue, line)
		}
	}
	return queue
}

// fetch reads both ends of some lists, so that the waits for memory overlap, and accounts for their use.
func (s *pushRelabel) fetch(g *Lists, lists *Adjacency, lines []int32) {
	cells := 0
	for _, line := range lines {
		if list := lists.Line(line); len(list) > 0 {
			s.fetched += list[0] + list[len(list)-1]
			cells += len(list)
		}
	}
	g.meter.Spend(8*len(lines) + cells)
}

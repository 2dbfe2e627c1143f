package matching

import (
	"math"
	"slices"

	"assignq/internal/solver/work"
)

// pushRelabel extends a matching of a Lists graph to a maximum one.
//
// It is the push-relabel method of Goldberg and Tarjan (1988), in the form that Kaya, Langguth, Manne and Uçar
// (2013) give it for matchings: double pushes, first in first out, and global relabelling. It departs from theirs
// in putting off the first global relabelling, which needs the columns' lists: on a well connected graph it ends
// without one, in 0.6 of the time. It takes O(rows × cells) at worst.
type pushRelabel struct {
	// label[j] is a lower bound on the number of pairs on any alternating path from column j to a free column.
	label []int32
	// active holds the unassigned rows that may yet be placed.
	active []int32

	// The global relabelling's layer of columns, the rows that those meet, and the rows not yet met.
	layer, met []int32
	unmet      work.Bitset
}

const (
	// unreachable is the label of a column from which no path leads to a free one.
	unreachable = math.MaxInt32 - 1

	// The pushes between global relabellings are limited to take about as long as one: 2 × rows before the first,
	// which also builds the columns' lists, and rows / 2 before each later one.
	firstPushesPerRow, rowsPerPush = 2, 2
	// They stop early once cells / cellsPerIdlePush pushes in a row have matched no free column.
	cellsPerIdlePush = 20
)

func (s *pushRelabel) augment(g *Lists, m *Matching, placed func(row, column int32)) {
	s.active = m.AppendUnassigned(s.active[:0], rowSide)
	work.Resize(&s.label, g.lines[columnSide])
	rows := g.lines[rowSide]
	if !g.indexed[columnSide] {
		for column, row := range m.Mate[columnSide] {
			s.label[column] = min(row+1, 1)
		}
		s.push(g, m, firstPushesPerRow*rows, placed)
	}
	for len(s.active) > 0 {
		s.relabel(g, m)
		s.push(g, m, 1+rows/rowsPerPush, placed)
	}
}

// push gives active rows their columns of least label, in turn, about so many times. A column's former row
// becomes active in the new one's place.
func (s *pushRelabel) push(g *Lists, m *Matching, pushes int, placed func(row, column int32)) {
	rows, label := g.Side(rowSide), s.label
	columnOf, rowOf := m.Mate[rowSide], m.Mate[columnSide]
	maxIdle := 1 + len(rows.Opposite)/cellsPerIdlePush
	for idle := 0; pushes > 0 && idle < maxIdle && len(s.active) > 0; {
		pushes, idle = pushes-len(s.active), idle+len(s.active)
		waiting := s.active[:0]
		for k, row := range s.active {
			if k%prefetchBatch == 0 {
				g.prefetch(rows, s.active[k:min(k+prefetchBatch, len(s.active))])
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
			m.Unassigned, idle = m.Unassigned-1, 0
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
// met every active row, since no path that they need is longer. Those that it never meets have no path.
func (s *pushRelabel) relabel(g *Lists, m *Matching) {
	g.Index(columnSide)
	label, columnOf := s.label, m.Mate[rowSide]
	s.unmet.ResetFull(len(columnOf))
	work.Fill(label, unreachable)
	s.layer = m.AppendUnassigned(s.layer[:0], columnSide)
	for depth, sought := int32(0), len(s.active); len(s.layer) > 0; depth++ {
		for _, column := range s.layer {
			label[column] = depth
		}
		s.met, s.layer = g.AppendAmong(s.met[:0], columnSide, s.layer, s.unmet), s.layer[:0]
		for _, row := range s.met {
			if column := columnOf[row]; column != None {
				s.layer = append(s.layer, column)
			} else {
				sought--
			}
		}
		if sought == 0 {
			for column := range label {
				label[column] = min(label[column], depth+1)
			}
			return
		}
	}
	s.active = slices.DeleteFunc(s.active, s.unmet.Has)
}

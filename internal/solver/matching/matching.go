// Package matching finds maximum matchings in bipartite graphs, and the blocking sets that prove them maximum. It
// knows nothing of costs. The vertices are lines (rows and columns) and the edges are cells. Two lines meet if they
// share a cell, and a line is free if it has no partner. A graph has no more rows than columns.
//
//	bits.go, paths.go           a graph as bitsets, matched by depth-first augmenting paths
//	lists.go, push_relabel.go   a graph as adjacency lists, matched by push-relabel
//	blocking.go                 the sets that violate Hall's condition
package matching

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// None stands where a line has no partner.
const None = -1

const (
	rowSide    = problem.RowSide
	columnSide = problem.ColumnSide
)

// Matching is a set of pairs in which no line appears twice.
type Matching struct {
	// Mate[RowSide][i] is row i's column, and Mate[ColumnSide][j] is column j's row, or None.
	Mate [2][]int32
	// Unassigned counts the rows that have no column.
	Unassigned int
}

// Reset gives the matching a shape, and no pairs.
func (m *Matching) Reset(rows, columns int) {
	work.Resize(&m.Mate[rowSide], rows)
	work.Resize(&m.Mate[columnSide], columns)
	m.Clear()
}

// Clear drops every pair.
func (m *Matching) Clear() {
	work.Fill(m.Mate[rowSide], None)
	work.Fill(m.Mate[columnSide], None)
	m.Unassigned = len(m.Mate[rowSide])
}

// Pair adds a pair of lines that have no partners.
func (m *Matching) Pair(row, column int32) {
	m.Link(row, column)
	m.Unassigned--
}

// Link makes two lines partners. The caller must update their former partners, and Unassigned.
func (m *Matching) Link(row, column int32) {
	m.Mate[rowSide][row], m.Mate[columnSide][column] = column, row
}

// Unpair drops a row's pair.
func (m *Matching) Unpair(row int32) {
	m.Mate[columnSide][m.Mate[rowSide][row]] = None
	m.Mate[rowSide][row] = None
	m.Unassigned++
}

// AppendUnassigned appends the lines of a side that have no partner.
func (m *Matching) AppendUnassigned(lines []int32, side problem.Side) []int32 {
	for line, partner := range m.Mate[side] {
		if partner == None {
			lines = append(lines, int32(line))
		}
	}
	return lines
}

// Graph is the cells that a matching may use: Bits if they are many, and Lists if few.
// It is filled from one side, and works out the other when asked to.
type Graph interface {
	// Index must come between filling the graph from one side and reading it from the other.
	Index(side problem.Side)
	// AppendAmong appends to found the neighbours of the given lines that are in among, and removes them from among.
	AppendAmong(found []int32, side problem.Side, lines []int32, among work.Bitset) []int32
	// Add takes cells that the graph lacks, and Remove cells that it has.
	Add(cells []problem.Cell)
	Remove(cells []problem.Cell)
	// Augment extends a matching to a maximum one. It calls placed, unless nil, with the two ends of each
	// augmenting path.
	Augment(m *Matching, placed func(row, column int32))
}

// ends lists a cell's lines by side.
func ends(c problem.Cell) [2]int32 { return [2]int32{c.Row, c.Column} }

package problem

import (
	"cmp"
	"slices"
	"strconv"
)

// Side names the rows or the columns.
type Side uint8

// The two sides.
const (
	RowSide Side = iota
	ColumnSide
)

// Sides lists both sides, for ranging over.
var Sides = [2]Side{RowSide, ColumnSide}

func (s Side) String() string { return s.Noun() + "s" }

// Noun is "row" or "column".
func (s Side) Noun() string {
	if s == RowSide {
		return "row"
	}
	return "column"
}

// Opposite is the other side.
func (s Side) Opposite() Side { return s ^ 1 }

// Cell is a place in the matrix.
type Cell struct{ Row, Column int32 }

// Line is the cell's row or its column.
func (c Cell) Line(side Side) int32 {
	if side == RowSide {
		return c.Row
	}
	return c.Column
}

// Compare orders cells by row, then by column.
func (c Cell) Compare(other Cell) int {
	return cmp.Or(cmp.Compare(c.Row, other.Row), cmp.Compare(c.Column, other.Column))
}

// rank counts the cells of a sorted list that come before a cell. A tree search calls it for each cell that it finds,
// and with slices.BinarySearchFunc a sum of points with forbidden pairs takes 1.3 times the instructions.
func rank(cells []Cell, cell Cell) int {
	key := func(c Cell) int64 { return int64(c.Row)<<32 + int64(c.Column) }
	from, to := 0, len(cells)
	for from < to {
		if middle := int(uint(from+to) / 2); key(cells[middle]) < key(cell) {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}

// Makes reports whether sorted pairs include a cell.
func Makes(pairs []Pair, cell Cell) bool {
	_, found := slices.BinarySearchFunc(pairs, cell, func(pair Pair, cell Cell) int { return pair.Cell().Compare(cell) })
	return found
}

// Holds reports whether a sorted list has a cell.
func Holds(cells []Cell, cell Cell) bool {
	at := rank(cells, cell)
	return at < len(cells) && cells[at] == cell
}

// InRow returns the part of a sorted list that lies in a row.
func InRow(cells []Cell, row int) []Cell {
	from := rank(cells, Cell{Row: int32(row)})
	to := from
	for to < len(cells) && int(cells[to].Row) == row {
		to++
	}
	return cells[from:to]
}

// Names holds what the user calls the lines. Each list is nil, or has an entry for every line of its side.
type Names struct{ RowNames, ColumnNames []string }

// NamesOf returns one side's list.
func (n *Names) NamesOf(side Side) []string {
	if side == RowSide {
		return n.RowNames
	}
	return n.ColumnNames
}

// Label is what people call a line: its name, or else R1, C1 and so on.
func (n *Names) Label(side Side, line int32) string {
	if names := n.NamesOf(side); names != nil && names[line] != "" {
		return names[line]
	}
	return "RC"[side:side+1] + strconv.Itoa(int(line)+1)
}

// RowLabel is a row's Label.
func (n *Names) RowLabel(row int32) string { return n.Label(RowSide, row) }

// ColumnLabel is a column's Label.
func (n *Names) ColumnLabel(column int32) string { return n.Label(ColumnSide, column) }

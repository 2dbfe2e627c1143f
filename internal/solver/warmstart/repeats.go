package warmstart

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/flow"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// Users often repeat a line to give it a capacity. Its copies then fill every shortlist, and rows outbid each other
// from copy to copy by ε at a time. With the copies merged, the sum is a transportation problem, which package flow
// solves several times as fast. Finding them takes one pass.

// repeatShare is how many copies a line must have on average.
const repeatShare = 4

// duplicates groups the equal lines of one side.
type duplicates struct {
	side problem.Side
	// of gives each line's group, and members each group's lines.
	of      []int32
	members [][]int32
}

// SolveRepeats reports whether a dense matrix repeats its rows or its columns, and has then recorded its answer.
// The prices must be the row and column minima.
func SolveRepeats(m *relative.Matrix, circle *bottleneck.Circle) bool {
	if m.Sparse() {
		return false
	}
	for _, side := range problem.Sides {
		k := guessDuplicates(m, side)
		if k == nil {
			continue
		}
		if merged := k.merge(m); merged != nil && k.solve(m, merged) {
			circle.Trace(work.PricesStep, none, none, 0)
			return true
		}
	}
	return false
}

// guessDuplicates groups the lines by a hash of their price and a few cells. It returns nil if the groups are too many.
func guessDuplicates(m *relative.Matrix, side problem.Side) *duplicates {
	const hashedCells = 4
	most := m.Lines(side) / repeatShare
	k, numbers := &duplicates{side: side}, make(map[uint64]int32, most+1)
	v, prices := m.Uncapped(), [2][]float64{m.RowPrices, m.ColumnPrices}[side]
	var at [2]int32
	for line := range int32(m.Lines(side)) {
		hash := math.Float64bits(prices[line] + 0)
		for sample := range hashedCells {
			at[side], at[side.Opposite()] = line, int32(work.Scatter(sample, m.Lines(side.Opposite())))
			hash = (hash ^ hash>>32 ^ math.Float64bits(v.At(at[problem.RowSide], at[problem.ColumnSide]))) * work.GoldenRatio
		}
		if _, known := numbers[hash]; !known {
			numbers[hash] = int32(len(numbers))
		}
		if len(numbers) > most {
			return nil
		}
		k.of = append(k.of, numbers[hash])
	}
	k.members = make([][]int32, len(numbers))
	for line, group := range k.of {
		k.members[group] = append(k.members[group], int32(line))
	}
	return k
}

// merge returns a matrix with a row for each line of the other side, and a column for each group. It returns nil if
// the lines of some group differ after all.
func (k *duplicates) merge(m *relative.Matrix) *problem.Matrix {
	width := len(k.members)
	merged := &problem.Matrix{Rows: m.Lines(k.side.Opposite()), Columns: width}
	work.Reserve(&merged.Cells, merged.Rows*width)
	cells := merged.Cells[:merged.Rows*width]
	var buffer problem.Buffer
	for row := range int32(m.Rows) {
		costs := m.Costs(row)
		m.Meter.Spend(2 * m.Columns)
		if k.side == problem.ColumnSide {
			if !k.mergeColumns(cells[int(row)*width:][:width], costs) {
				return nil
			}
		} else if first := k.members[k.of[row]][0]; first == row {
			for column, cost := range costs {
				cells[column*width+int(k.of[row])] = cost
			}
		} else if !slices.Equal(costs, m.Row(int(first), &buffer).Cells) {
			return nil
		}
	}
	merged.Cells = cells
	return merged
}

// mergeColumns fills one row of the merged matrix, and reports whether all copies agree with it.
func (k *duplicates) mergeColumns(merged, costs []float64) bool {
	for group, members := range k.members {
		merged[group] = costs[members[0]]
	}
	for column, group := range k.of[:len(costs)] {
		if costs[column] != merged[group] {
			return false
		}
	}
	return true
}

// solve solves the merged matrix as a flow, and shares out each group's pairs among its lines, which all get its price.
func (k *duplicates) solve(m *relative.Matrix, merged *problem.Matrix) bool {
	other := k.side.Opposite()
	p := &problem.Problem{Matrix: *merged, Objective: problem.MinSum}
	p.RowMax = slices.Repeat([]int32{1}, merged.Rows)
	for _, members := range k.members {
		p.ColumnMax = append(p.ColumnMax, int32(len(members)))
	}
	if m.Lines(other) == m.Rows {
		p.RowMin = p.RowMax
	}
	if m.Lines(k.side) == m.Rows {
		p.ColumnMin = p.ColumnMax
	}
	answer := flow.Solve(m.Meter, p, p.Costs())
	duals := answer.Certificate.Duals
	if answer.Infeasible || duals == nil {
		return false
	}

	m.Clear()
	prices := [2][]float64{m.RowPrices, m.ColumnPrices}
	clear(prices[other])
	for line, group := range k.of {
		price := duals.Columns[group]
		if k.side == problem.RowSide {
			price += duals.PerPair
		} else if !m.Square() {
			price = min(price, 0) // The flow's duals may be positive on an unused column, but ours may not.
		}
		prices[k.side][line] = price
	}
	var at [2]int32
	for _, pair := range answer.Pairs {
		left := &k.members[pair.Column]
		at[other], at[k.side], *left = pair.Row, (*left)[0], (*left)[1:]
		m.Pair(at[problem.RowSide], at[problem.ColumnSide])
		prices[other][pair.Row] = pair.Cost - prices[k.side][at[k.side]]
	}
	return true
}

// Package relative is the state that the algorithms for a one-to-one sum share: the paper's relative matrix,
// with the pairs made on it so far.
//
// The matrix is never stored. With row prices u and column prices v, which are the duals of the linear program,
//
//	a cell's relative cost, or reduced cost, is  cost(i,j) − u(i) − v(j),
//	and its value to its row is                  cost(i,j) − v(j).
//
// A full assignment is the best one if every row has a cell of least value, and, on a wide matrix, the
// unused columns have the highest price.
package relative

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

const none = matching.None

var infinity = math.Inf(1)

// Matrix is a view of the costs with its prices and pairs. The zero value is ready to open, and one that is
// opened again reuses its memory.
type Matrix struct {
	*view.View
	*matching.Matching
	Meter *work.Meter
	// ColumnOf and RowOf are the two sides of Mate.
	ColumnOf, RowOf         []int32
	RowPrices, ColumnPrices []float64

	lists  shortlists
	buffer problem.Buffer
	ranked []float64
}

// Open takes a view and a matching of its shape. The caller then sets the prices.
func (m *Matrix) Open(meter *work.Meter, v *view.View, pairs *matching.Matching) {
	m.View, m.Matching, m.Meter = v, pairs, meter
	m.ColumnOf, m.RowOf = pairs.Mate[problem.RowSide], pairs.Mate[problem.ColumnSide]
	work.Resize(&m.RowPrices, v.Rows)
	work.Resize(&m.ColumnPrices, v.Columns)
	m.lists.made, m.lists.short = false, nil
}

// Close drops the references to the costs.
func (m *Matrix) Close() {
	if m.View != nil {
		m.View.Close()
	}
	m.lists.made, m.lists.short = false, nil
}

// Costs returns the costs of a dense row. They last until the next call.
func (m *Matrix) Costs(row int32) []float64 { return m.Row(int(row), &m.buffer).Cells }

// PairedCost returns the cost of a row's pair, from its shortlist if it can, which is likelier to be cached.
func (m *Matrix) PairedCost(row int32) float64 {
	column := m.ColumnOf[row]
	if m.lists.made {
		columns, costs, _ := m.Shortlist(row)
		if k := slices.Index(columns, column); k >= 0 {
			return costs[k]
		}
	}
	return m.At(row, column)
}

// DropLoosePairs prices each row at its least value, and drops each pair whose value is more than slack above
// that. The least values may be as much as staleness too high. It needs the shortlists.
func (m *Matrix) DropLoosePairs(slack, staleness float64) {
	m.DealSpares()
	for row, column := range m.ColumnOf {
		best, least, _ := m.Cheapest(int32(row), staleness)
		m.RowPrices[row] = least
		if column != none && column != best && !(m.PairedCost(int32(row))-m.ColumnPrices[column]-least <= slack) {
			m.Unpair(int32(row))
		}
	}
}

// NegligibleSlack is an ε such that an ε-optimal assignment, whose every pair is within ε of its row's least value,
// has a total far within the checker's tolerance. Without it, masses of cells that tie but for rounding would all be
// searched. It goes by the small pairs, so that a few huge ones cannot make it large.
func (m *Matrix) NegligibleSlack() float64 {
	const share = 0x1p-36
	rows, sum, smallest := float64(m.Rows), 0.0, infinity
	for row, column := range m.ColumnOf {
		if column == none {
			continue
		}
		if size := math.Abs(m.PairedCost(int32(row))); size > 0 && size < infinity {
			sum, smallest = sum+size, min(smallest, size)
		}
		m.Meter.Spend(16)
	}
	// The last bound keeps totals of whole costs exact.
	return min(share*min(sum/rows, smallest*rows), 1/(16*rows))
}

// PriceRowsByPairs gives each row the price that makes its pair's reduced cost 0. That drops the rounding
// errors of a search's many updates. Every row must be assigned.
func (m *Matrix) PriceRowsByPairs() {
	for row, column := range m.ColumnOf {
		m.RowPrices[row] = m.PairedCost(int32(row)) - m.ColumnPrices[column]
		m.Meter.Spend(16)
	}
}

package solver

import (
	"math"
	"slices"
)

// Objective says what makes one assignment better than another.
// The numbers are stored with inputs, so they never change.
type Objective uint8

// The five objectives.
const (
	Minimax    Objective = 0 // least worst pair
	Maximin    Objective = 1 // greatest worst pair
	MinSum     Objective = 2 // least total
	MaxSum     Objective = 3 // greatest total
	MinimaxSum Objective = 4 // least total among minimax optima
)

// ObjectiveNames lists the objectives as users write them, indexed by Objective.
var ObjectiveNames = []string{"minimax", "maximin", "min_sum", "max_sum", "minimax_sum"}

func (o Objective) String() string { return ObjectiveNames[o] }

// Maximises reports whether larger costs are better.
func (o Objective) Maximises() bool { return o == Maximin || o == MaxSum }

// Bottleneck reports whether the objective's value is the cost of its worst pair.
func (o Objective) Bottleneck() bool { return o != MinSum && o != MaxSum }

// Forbidden marks a pair that may not be used, under every objective.
var Forbidden = math.Inf(1)

// Matrix holds costs, dense or sparse. It never holds NaN or -Inf.
type Matrix struct {
	Rows, Columns int

	// Costs is row-major when dense, with Forbidden for pairs that may not be used.
	// When sparse it holds the allowed entries row by row, all finite.
	Costs []float64

	// RowStart is nil when dense. Otherwise row i's entries are RowStart[i] to
	// RowStart[i+1] of Costs and ColumnIndex, in strictly rising column order.
	RowStart    []int32
	ColumnIndex []int32
}

// Sparse reports whether only the allowed entries are held.
func (m *Matrix) Sparse() bool { return m.RowStart != nil }

// At returns the cost of a pair, or Forbidden.
func (m *Matrix) At(row, column int) float64 {
	if !m.Sparse() {
		return m.Costs[row*m.Columns+column]
	}
	start, end := m.RowStart[row], m.RowStart[row+1]
	if k, found := slices.BinarySearch(m.ColumnIndex[start:end], int32(column)); found {
		return m.Costs[int(start)+k]
	}
	return Forbidden
}

// Problem is a cost matrix and what is asked of it.
type Problem struct {
	Matrix
	Objective Objective

	// Partial asks for as many pairs as possible rather than a full assignment.
	Partial bool
	// ColumnCapacity is nil, or says for each column how many rows it takes.
	ColumnCapacity []int32
	// UnassignedCost is nil, or what each row that stays out adds to a sum.
	UnassignedCost *float64
}

// Plain reports whether the problem is the one-to-one, full assignment problem.
func (p *Problem) Plain() bool {
	return !p.Partial && p.ColumnCapacity == nil && p.UnassignedCost == nil
}

// Package paper is the operations on matrix as Yang, Nie, Wu and Nie published them in "Modelling
// and Solution for Assignment Problem" (2008), with none of the exact engine's departures.
// docs/method.md states the rules, ties included.
//
// Its answers are assignments, but not always the best ones: the caller must grade them.
// A deflation takes O(n²) steps, or O(n³) if most lines tie, and a circle may hold many.
package paper

import (
	"context"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

const (
	// MaxSize keeps the number of cells within an int32.
	MaxSize = 46_340
	// BytesPerCell covers a cell's entry, its rank and its two bits.
	BytesPerCell = 21
)

// EventSwap follows the last circle of a sum whose last two pairs are better with their columns
// swapped. Row and Column are the last pair's, after the swap.
const EventSwap work.StepKind = 128

// Options tune one solve.
type Options struct {
	// Trace, if not nil, is told of each step.
	Trace func(work.Step)
	// SkipModification starts a new circle after every dead end, to measure what modification gains.
	SkipModification bool
}

// run is the state of one solve.
type run struct {
	ctx     context.Context
	problem *problem.Problem
	options Options
	n       int
	// sign turns costs into ones to minimise.
	sign float64

	// relative is nil for minimax.
	relative *relative
	levels
	covering
	deflation
	// modified holds the cells covered artificially at this level.
	modified []cell
	stats    problem.Covering

	work    int
	stopped bool
}

// cell is a place in the matrix.
type cell struct{ row, column int32 }

// Solve assigns a square matrix without forbidden pairs, of 1 to MaxSize rows, under minimax,
// min_sum or max_sum. The pairs come in the order they were recorded. The only error is ctx's.
func Solve(ctx context.Context, p *problem.Problem, o Options) ([]problem.Pair, problem.Covering, error) {
	r := &run{ctx: ctx, problem: p, options: o, n: p.Rows, sign: 1}
	if p.Objective.Maximises() {
		r.sign = -1
	}
	if !p.Objective.Bottleneck() {
		r.relate()
	}
	if r.rankCells(); r.stopped {
		return nil, problem.Covering{}, ctx.Err()
	}
	if r.coveringCircles(); r.stopped {
		return nil, problem.Covering{}, ctx.Err()
	}
	if r.relative != nil {
		r.swapLastTwo()
	}
	return r.pairs(r.recorded), r.stats, nil
}

// spend counts work done, and reports whether to go on.
func (r *run) spend(work int) bool {
	const betweenPolls = 1 << 14
	if r.work += work; r.work >= betweenPolls {
		r.work, r.stopped = 0, r.ctx.Err() != nil
	}
	return !r.stopped
}

func (r *run) index(c cell) int { return int(c.row)*r.n + int(c.column) }

// cost is a cell's cost in the form to minimise.
func (r *run) cost(c cell) float64 { return r.sign * r.problem.Cells[r.index(c)] }

func (r *run) pairs(cells []cell) []problem.Pair {
	pairs := make([]problem.Pair, len(cells))
	for k, c := range cells {
		pairs[k] = problem.Pair{Row: c.row, Column: c.column, Cost: r.problem.Cells[r.index(c)]}
	}
	return pairs
}

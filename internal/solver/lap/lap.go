// Package lap solves the linear assignment problem: one column for every row, at the least total.
//
// It starts as the paper does, with a circle on the zeros of the relative matrix. Shortest augmenting paths
// (paths.go) place the other rows and leave the prices that prove the total. Where those paths would be long
// (trial.go), package warmstart first estimates the prices. exact.go is the same search in whole numbers of
// any size, for costs that defeat float64. docs/solver-sums.md is the guide.
package lap

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/view"
	"assignq/internal/solver/warmstart"
	"assignq/internal/solver/work"
)

const none = matching.None

var infinity = math.Inf(1)

// Task is a sum to solve. Every line of its smaller side, of which there is at least one, must be assigned.
type Task struct {
	Costs problem.Costs
	// Sign is -1 to maximise, and otherwise 1.
	Sign float64
	// Ceiling forbids the costs that are worse than it: above it, or below it when maximising.
	Ceiling problem.Optional[float64]
	// Cold rules out estimates. That is slow on large problems, but every price is then a sum of costs
	// along a path, and so no larger than it has to be.
	Cold bool
	// Trace, if not nil, is told of each step.
	Trace func(work.Step)
}

// Solver holds one solve and its answer. The zero value is ready, and one that is used again reuses its memory.
type Solver struct {
	view     view.View
	circle   bottleneck.Circle
	relative relative.Matrix
	paths    pathSearch
	auction  warmstart.Auction
}

// Solve finds an assignment of least total, and prices that prove it up to rounding. It returns false if it
// finds none, because there is none or because prices overflowed. Block tells which.
func (s *Solver) Solve(meter *work.Meter, t Task) bool {
	if !t.Cold && s.solveTall(meter, t) {
		return true
	}
	s.open(meter, t)
	m, stats := &s.relative, &s.circle.Stats
	zeros, reached := s.circle.CoverRelative(m.RowPrices, m.ColumnPrices)
	if !reached {
		return false
	}
	stats.BasicLevel, stats.UncoveredBasic = problem.Some(0.0), problem.Some(zeros)
	if s.circle.Run() {
		stats.FinalLevel, stats.UncoveredFinal = stats.BasicLevel, stats.UncoveredBasic
		stats.Levels = problem.Some[int64](1)
		return true
	}
	if t.Cold || m.Rows < estimatedRows || m.Unassigned > 4*fewRows && warmstart.SolveRepeats(m, &s.circle) {
		return s.finish()
	}
	if !s.tryPaths(s.trialBudget(zeros)) {
		return false
	}
	if m.Unassigned > fewRows && !warmstart.Estimate(m, &s.circle, &s.auction, new(Solver).solvePart) {
		return false
	}
	return s.finish()
}

func (s *Solver) open(meter *work.Meter, t Task) {
	s.view.Open(meter, t.Costs, t.Sign)
	if t.Ceiling.Valid {
		s.view.ForbidAbove(t.Sign * t.Ceiling.Number)
	}
	s.circle.Open(meter, &s.view, s.traceWithPrices(t))
	s.relative.Open(meter, &s.view, &s.circle.Matching)
}

func (s *Solver) traceWithPrices(t Task) func(work.Step) {
	if t.Trace == nil {
		return nil
	}
	return func(event work.Step) {
		var duals problem.Duals
		s.Duals(&duals)
		event.RowPrices, event.ColumnPrices, event.Ceiling = duals.Rows, duals.Columns, t.Ceiling
		t.Trace(event)
	}
}

// solvePart serves warmstart, whose samples and blocks are sums in their own right.
func (s *Solver) solvePart(meter *work.Meter, part *problem.Matrix) (*relative.Matrix, bool) {
	return &s.relative, s.Solve(meter, Task{Costs: part, Sign: 1})
}

// finish places all the rows that are left.
func (s *Solver) finish() bool {
	if !s.tryPaths(unlimited) {
		return false
	}
	s.circle.Stats.ResolvedBy = problem.ByRepair
	s.relative.ReturnSpares()
	s.relative.PriceRowsByPairs()
	return true
}

// Block reports whether a task that Solve failed has no assignment at all, and then makes set the proof.
func (s *Solver) Block(set *problem.Blocking) bool {
	if s.circle.AssignableUpTo(math.MaxFloat64) {
		return false
	}
	s.circle.Block(set)
	*set = s.view.CallersBlocking(*set)
	return true
}

// AppendPairs appends the answer's pairs, in the task's terms and in the order of its rows.
func (s *Solver) AppendPairs(pairs []problem.Pair) []problem.Pair {
	return s.view.AppendPairs(pairs, s.circle.Mate)
}

// Duals writes the answer's prices, in the task's terms, in the memory that duals has.
func (s *Solver) Duals(duals *problem.Duals) {
	lists := [2]*[]float64{&duals.Rows, &duals.Columns}
	for side, prices := range [2][]float64{s.relative.RowPrices, s.relative.ColumnPrices} {
		restated := work.Resize(lists[s.view.CallersSide(problem.Side(side))], len(prices))
		for line, price := range prices {
			restated[line] = s.view.CallersCost(price)
		}
	}
}

// Stats describes the circles on the relative matrix, and counts the paths as repairs.
func (s *Solver) Stats() problem.Covering { return s.circle.Stats }

// Close drops the references to the task's costs.
func (s *Solver) Close() { s.relative.Close() }

// MemoryNeeded returns an upper estimate of the most bytes that a Solver holds for a matrix. It goes by the
// shape alone, and allows for slices that grow by doubling.
func MemoryNeeded(m *problem.Matrix) int64 {
	short, long := int64(min(m.Rows, m.Columns)), int64(max(m.Rows, m.Columns))
	cells := m.CellCount()
	lanes := int64(work.MostLanes(int(short), int(cells)))
	// The pairs and prices, the circle, the searches, exact prices and the shortlists.
	need := 512*short + (448+24*lanes)*long + min(512*short, 8*cells)
	switch {
	case m.Sparse():
		// A converted copy, a renumbered one, a transposed one, the covering's lists and a search's queue.
		return need + 80*cells
	case m.Rows > m.Columns:
		// Each column's best cells, and the transposed copy if those do not suffice.
		return need + 1024*long + 15*cells
	case cells <= view.CopiedCells:
		return need + 16*cells
	default:
		// The covering, and a sample, a block or the merged lines with their flow.
		return need + 1024*long + 4*cells
	}
}

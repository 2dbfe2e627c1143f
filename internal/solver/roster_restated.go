package solver

import (
	"iter"
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/work"
)

// A one-to-one roster that leaves rows out can be restated for the plain engines. This file does so for
// unassigned_cost, and roster_split.go for partial. That is 8 to 30 times faster than flow on 200,000 sparse rows,
// and up to 8 times on 4000×4000 rows that are alike. Prices are worked out signed, so that less is better.

// restatedCells is the size from which restating pays.
const restatedCells = 1 << 12

// restatable reports whether a roster is large, stored, and plain but for the rows that may stay out.
func restatable(p *problem.Problem) bool {
	const leavingOut = problem.PartialField | problem.UnassignedCostField
	return p.Uses()&leavingOut != 0 && p.CellCount() >= restatedCells &&
		fitsOneToOne(p, problem.RestrictionFields|leavingOut)
}

// solveRestated returns a checked answer, or leaves the roster to flow.
func (e *engines) solveRestated(p *problem.Problem) (s problem.Solution, solved bool) {
	if !restatable(p) {
		return s, false
	}
	// Free the buffers of solveAsPlain, which the estimate of memory does not count beside the copies.
	e.sum, e.bottleneck = sumEngine{}, bottleneckEngine{}
	switch {
	case p.UnassignedCost != nil:
		s, solved = e.solveWithExits(p)
	case p.Objective == problem.MinimaxSum:
		s, solved = e.solveSplitTwice(p)
	default:
		s, solved = e.solveSplit(p)
	}
	if !solved || p.Objective.Sums() && bigm.Suspected(charges(p, s.Pairs)) {
		return s, false
	}
	return s, e.verify(p, &s) == nil
}

// solveCopy solves restated costs, which it may overwrite. It uses engines of its own, so that the next solve does not
// overwrite the answer.
func (e *engines) solveCopy(costs problem.Matrix, objective problem.Objective) (problem.Solution, bool) {
	apart := engines{Options: Options{Threads: e.Threads}, meter: work.NewMeter(e.meter.Context(), e.Threads)}
	apart.checker.Threads = e.Threads
	unit := 1.0
	if costs.Sparse() && objective.Sums() {
		unit = makeWhole(costs.Cells)
	}
	s, err := apart.solve(&problem.Problem{Matrix: costs, Objective: objective})
	if err != nil || s.Outcome != problem.Optimal {
		return s, false
	}
	// These point into the engines, and would keep all their buffers alive.
	s.Covering = detached(s.Covering)
	s.Certificate.Duals, s.Certificate.Blocking = detached(s.Certificate.Duals), detached(s.Certificate.Blocking)
	if duals := s.Certificate.Duals; duals != nil && unit != 1 {
		for k := range s.Pairs {
			s.Pairs[k].Cost /= unit
		}
		scaleDuals(duals, 1/unit)
	}
	return s, true
}

// makeWhole multiplies costs of up to four decimals by the power of ten that it returns. Their ties then survive
// rounding, which is over 20 times faster on 30,000 sparse rows that cost a few tenths.
func makeWhole(costs []float64) (unit float64) {
	for unit = 1; unit <= 1e4; unit *= 10 {
		if !slices.ContainsFunc(costs, func(cost float64) bool { return math.Round(cost*unit)/unit != cost }) {
			for k, cost := range costs {
				costs[k] = math.Round(cost * unit)
			}
			return unit
		}
	}
	return 1
}

func detached[T problem.Covering | problem.Duals | problem.Blocking](part *T) *T {
	if part == nil {
		return nil
	}
	return new(*part)
}

// solveWithExits takes unassigned_cost. An exit is a dummy column that lets a row stay out at that cost.
// A row whose restated pair is no better than staying out stays out.
func (e *engines) solveWithExits(p *problem.Problem) (problem.Solution, bool) {
	sign := p.Objective.Sign()
	out := sign**p.UnassignedCost + 0
	if bigm.Suspected([]problem.Pair{{Cost: out}}) {
		// Flow keeps so large a cost out of its prices.
		return problem.Solution{}, false
	}
	restate := e.cappedCosts
	if p.Sparse() {
		restate = e.costsWithExits
	}
	plain, solved := e.solveCopy(restate(p, out), problem.MinSum)
	if !solved {
		return plain, false
	}
	pairs := slices.DeleteFunc(plain.Pairs, func(pair problem.Pair) bool { return pair.Cost >= out })
	s, err := restatedSolution(p, pairs, plain.Covering)

	duals := plain.Certificate.Duals
	for row, exit := range duals.Columns[p.Columns:] {
		duals.Rows[row] += exit
	}
	duals.Columns = duals.Columns[:p.Columns]
	// The lines left out have their side's highest price, and a roster's proof wants that to be 0.
	duals.PerPair = min(lowerToZero(duals.Rows)+lowerToZero(duals.Columns), out)
	if len(pairs) < min(p.Rows, p.Columns) {
		// The sum differs from this only by rounding.
		duals.PerPair = out
	}
	s.Certificate.Duals = scaleDuals(duals, sign)
	return s, err == nil
}

// cappedCosts copies dense costs, and lets no cell cost more than staying out.
func (e *engines) cappedCosts(p *problem.Problem, out float64) problem.Matrix {
	capped := problem.Matrix{Rows: p.Rows, Columns: p.Columns}
	work.Resize(&capped.Cells, p.Rows*p.Columns)
	sign := p.Objective.Sign()
	for row, cells := range e.rowsOf(p) {
		to := capped.Row(int(row), nil).Cells
		for column, cost := range cells.Cells {
			to[column] = min(signed(cost, sign), out)
		}
	}
	return capped
}

// costsWithExits copies sparse costs, and gives each row a column of its own at the cost of staying out.
func (e *engines) costsWithExits(p *problem.Problem, out float64) problem.Matrix {
	sign, entries := p.Objective.Sign(), len(p.Cells)+p.Rows
	wide := problem.Matrix{
		Rows: p.Rows, Columns: p.Columns + p.Rows,
		RowStart: make([]int32, 1, p.Rows+1), Cells: make([]float64, 0, entries), ColumnIndex: make([]int32, 0, entries),
	}
	for row, cells := range e.rowsOf(p) {
		for column, cost := range cells.Allowed() {
			if cost = signed(cost, sign); cost < out {
				wide.Cells, wide.ColumnIndex = append(wide.Cells, cost), append(wide.ColumnIndex, column)
			}
		}
		wide.Cells, wide.ColumnIndex = append(wide.Cells, out), append(wide.ColumnIndex, int32(p.Columns)+row)
		wide.RowStart = append(wide.RowStart, int32(len(wide.Cells)))
	}
	return wide
}

// metered is costs whose reading counts as work.
type metered struct {
	problem.Costs
	meter *work.Meter
}

func (m metered) Row(row int, buffer *problem.Buffer) problem.Row {
	cells := m.Costs.Row(row, buffer)
	m.meter.Spend(8 + len(cells.Cells))
	return cells
}

func (e *engines) rowsOf(p *problem.Problem) iter.Seq2[int32, problem.Row] {
	return func(yield func(int32, problem.Row) bool) {
		costs, buffer := metered{p.Costs(), &e.meter}, new(problem.Buffer)
		for row := range p.Rows {
			if !yield(int32(row), costs.Row(row, buffer)) {
				return
			}
		}
	}
}

// signed restates a cost, or turns it back. Adding zero turns -0 into 0.
func signed(cost, sign float64) float64 {
	if cost == problem.Forbidden {
		return cost
	}
	return sign*cost + 0
}

// lowerToZero takes the highest price off them all, and returns it.
func lowerToZero(prices []float64) (highest float64) {
	highest = slices.Max(prices)
	for line := range prices {
		prices[line] -= highest
	}
	return highest
}

// scaleDuals multiplies prices in place, as to turn restated ones into the problem's.
func scaleDuals(duals *problem.Duals, factor float64) *problem.Duals {
	for _, prices := range [...][]float64{duals.Rows, duals.Columns} {
		for line, price := range prices {
			prices[line] = signed(price, factor)
		}
	}
	duals.PerPair = signed(duals.PerPair, factor)
	return duals
}

// restatedSolution gives sorted pairs the problem's own costs, and adds up the work of the solves that made them.
func restatedSolution(p *problem.Problem, pairs []problem.Pair, solves ...*problem.Covering) (problem.Solution, error) {
	costs := p.Costs()
	for k, pair := range pairs {
		pairs[k].Cost = costs.At(int(pair.Row), int(pair.Column))
	}
	s, err := evaluate.Solution(p, pairs)
	s.Covering = new(problem.Covering)
	for _, solve := range solves {
		furthest := max(s.Covering.ResolvedBy, solve.ResolvedBy)
		*s.Covering = addStages(s.Covering, *solve)
		s.Covering.ResolvedBy = furthest
	}
	return s, err
}

// restatedMemory is what solveRestated holds at once: one copy of the costs, and the engine that solves it.
func restatedMemory(p *problem.Problem) int64 {
	const cellBytes, indexBytes, lineBytes = 8, 4, 256
	copied := problem.Problem{Matrix: p.Matrix, Objective: p.Objective}
	switch {
	case p.Partial:
		// A part may be nearly the whole, and tall, which takes most.
		copied.Rows, copied.Columns = max(p.Rows, p.Columns)+1, min(p.Rows, p.Columns)
	case p.Sparse():
		copied.Columns += p.Rows
	}
	// A line's bytes cover its exit, its place in a part, and the other part's answer.
	need := engineMemory(&copied) + cellBytes*p.CellCount() + lineBytes*int64(p.Rows+p.Columns)
	if p.Sparse() {
		need += indexBytes * p.CellCount()
	}
	return need
}
